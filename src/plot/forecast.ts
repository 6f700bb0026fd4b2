// The figure of a forecast: the running total with its prediction interval, and beside it each period's share.
import { unexpected } from '../base/errors.js';
import type { Forecast, ForecastCurves } from '../fit/forecast/index.js';
import { rounded } from '../formats/text.js';
import { grouped, scaleOver, valueScale } from './axis.js';
import type { PlotKind } from './kind.js';
import { type Area, drawBand, drawCurve } from './marks.js';
import { inRows, type NamedScale, panel } from './sheet.js';
import type { Drawing } from './svg.js';

/** Up to this many periods have a gap between their bars. */
const MOST_APART = 60;

export const FORECAST: PlotKind = {
  name: 'a forecast',
  keys: ['times', 'value', 'total', 'lower', 'upper', 'claims'],
  options: ['label'],
  draw(result, { label }, isNarrow) {
    const forecast = checkShape(result as Forecast);
    const { times, axis, claims, level, units, warnings } = forecast;
    const hasCosts = forecast.total.some((cost, p) => cost !== claims.total[p]);
    const last = times.length - 1;
    const x = [`${axis} from now`, scaleOver(0, times[last], 5, times.every(Number.isInteger))] as const;
    const figure = (value: number): string =>
      grouped(Math.abs(value) < 100 ? rounded(value, 3) : value.toFixed(0));
    const [total, lower, upper] = [forecast.total, forecast.lower, forecast.upper].map((list) =>
      figure(list[last]),
    );
    return {
      title: `Forecast for ${grouped(String(units))} ${units === 1 ? 'unit' : 'units'}`,
      subtitle: `Within ${grouped(rounded(times[last]))} ${axis}: ${hasCosts ? `a cost of ${total}` : `${total} claims`} expected; ${lower} to ${upper} with ${rounded(100 * level)}% probability (the band).`,
      body: inRows(
        [
          ...(hasCosts ? panelsOf(forecast, 'Cost', label ?? 'cost', times, x) : []),
          ...panelsOf(claims, 'Claims', (!hasCosts && label) || 'claims', times, x),
        ],
        isNarrow,
      ),
      notes: warnings,
    };
  },
};

function panelsOf(
  { value, total, lower, upper }: ForecastCurves,
  noun: string,
  unit: string,
  times: readonly number[],
  x: NamedScale,
): Drawing[] {
  const xs = [0, ...times];
  const fromNow = (list: readonly number[]) => (n: number) => list[n - 1] ?? 0;
  const gap = times.length <= MOST_APART ? times[0] / 8 : 0;
  const bar = (area: Area, p: number): string => {
    const ends = [xs[p] + gap, xs[p + 1] - gap];
    return drawBand(
      area,
      ends,
      () => 0,
      () => value[p],
      0,
    );
  };
  return [
    panel(
      `${noun}, running total`,
      x,
      [unit, valueScale([[0], lower, total, upper], 5)],
      (area) =>
        drawBand(area, xs, fromNow(lower), fromNow(upper), 0) + drawCurve(area, xs, fromNow(total), 0, false),
    ),
    panel(
      `${noun} expected in each period`,
      x,
      [unit, valueScale([[0], value], 5)],
      (area) =>
        times.map((_, p) => bar(area, p)).join('') +
        drawCurve(
          area,
          times.map((end) => end - times[0] / 2),
          (p) => value[p],
          0,
          times.length === 1,
        ),
    ),
  ];
}

/** A forecast may have come by way of a file. */
function checkShape(forecast: Forecast): Forecast {
  const { times, claims, axis, level, units, warnings } = forecast;
  const isCurve = (list: unknown): boolean =>
    Array.isArray(list) && list.length > 0 && list.length === times?.length && list.every(Number.isFinite);
  const hasCurves = (curves: ForecastCurves | null): boolean =>
    [curves?.value, curves?.total, curves?.lower, curves?.upper].every(isCurve);
  const fits =
    isCurve(times) &&
    times.every((time, p) => time > (times[p - 1] ?? 0)) &&
    [forecast, claims].every(hasCurves) &&
    [level, units].every(Number.isFinite) &&
    Array.isArray(warnings) &&
    [axis, ...warnings].every((words) => typeof words === 'string');
  if (fits) return forecast;
  throw unexpected('result', forecast, 'as forecast gives it');
}

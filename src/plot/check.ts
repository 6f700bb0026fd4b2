// The figure of a check: the records' estimates with their limits, and the model over them.
import { show, unexpected } from '../base/errors.js';
import type { CheckedCurve, CheckedNextState, CheckedSojourn, FitCheck } from '../fit/check/result.js';
import { rounded } from '../formats/text.js';
import { grouped, scaleOver, valueScale } from './axis.js';
import { logTimeScale, percentScale, weibullHeight } from './check-paper.js';
import type { Kind } from './kind.js';
import { withLegend, withLegendBelow } from './legend.js';
import { type Area, drawBand, drawCurve } from './marks.js';
import { inRows, panel, WIDTH } from './sheet.js';
import { type Drawing, fitted as shortened } from './svg.js';

/** Of each kind. */
const MOST_PANELS = 12;
/** The styles of the two curves. */
const [RECORDS, MODEL] = [0, 1];

export const CHECK: Kind = {
  name: 'a check of a fit',
  keys: ['sojourns', 'nextStates', 'jumps', 'warnings', 'notes'],
  options: [],
  draw(result, _, isNarrow) {
    const { sojourns, nextStates, jumps, warnings, notes } = checkShape(result as FitCheck);
    const states = [...new Set(nextStates.map(({ from }) => from))];
    const kinds = [
      sojourns.flatMap(probabilityPlot),
      jumps.map(jumpsPlot),
      states.map((state) => nextStatesPlot(nextStates.filter(({ from }) => from === state))),
    ];
    const panels = kinds.flatMap((kind) => kind.slice(0, MOST_PANELS));
    const left = kinds.flat().length - panels.length;
    return {
      title: 'The model against its records',
      subtitle:
        panels.length === 0
          ? 'There is nothing to draw; the notes below say why.'
          : `${warnings.length > 0 ? 'The model misses; see below.' : 'No miss was found.'} Bands and bars are 95% limits of the records.`,
      body:
        panels.length === 0
          ? { markup: '', width: 2 * WIDTH, height: 0 }
          : (isNarrow ? withLegendBelow : withLegend)(inRows(panels, isNarrow), '', ['records', 'model']),
      notes: [...warnings, ...notes, ...(left > 0 ? [`${left} more panels are not drawn.`] : [])],
    };
  },
};

/** A check may have come by way of a file. */
function checkShape(check: FitCheck): FitCheck {
  const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null;
  const isCurve = (curve: CheckedCurve): boolean =>
    isRecord(curve) &&
    [curve.times, curve.value, curve.lower, curve.upper, curve.fitted].every(
      (list) => Array.isArray(list) && list.length === curve.times.length && list.every(Number.isFinite),
    );
  const isText = (value: unknown): boolean => typeof value === 'string';
  const tests = { sojourns: isCurve, jumps: isCurve, nextStates: isRecord, warnings: isText, notes: isText };
  for (const [key, test] of Object.entries(tests)) {
    const list: unknown = check[key as keyof FitCheck];
    if (!Array.isArray(list) || !list.every(test))
      throw unexpected(`result.${key}`, list, 'as checkFit gives it');
  }
  return check;
}

function probabilityPlot(curve: CheckedSojourn): Drawing[] {
  // The paper has no place for a time of 0, nor for a chance of 0 or 1.
  const shown = [...curve.times.keys()].filter(
    (n) => curve.times[n] > 0 && curve.value[n] > 0 && curve.value[n] < 1,
  );
  if (shown.length === 0) return [];
  const xs = shown.map((n) => Math.log(curve.times[n]));
  const [value, lower, upper, fitted] = [curve.value, curve.upper, curve.lower, curve.fitted].map((chances) =>
    shown.map((n) => weibullHeight(chances[n])),
  );
  const x = logTimeScale(curve.times[shown[0]], curve.times[shown[shown.length - 1]]);
  // A model that is far off may leave the paper, rather than flatten the records.
  const [least, most] = [Math.min(...lower), Math.max(...upper)];
  const y = percentScale(
    Math.max(Math.min(least, ...fitted), least - 2),
    Math.min(Math.max(most, ...fitted), most + 1),
  );
  const onPaper = (height: number): number => (height >= y.low && height <= y.high ? height : NaN);
  return [
    panel(
      `Spells in ${show(curve.from)}${withinOf(curve)}`,
      [curve.axis, x],
      ['ended, on Weibull paper', y],
      (area) => comparison(area, xs, { value, lower, upper, fitted: fitted.map(onPaper) }),
    ),
  ];
}

function jumpsPlot(curve: CheckedCurve): Drawing {
  const x = scaleOver(0, curve.times.at(-1) ?? 1, 4);
  const y = valueScale([[0], curve.upper, curve.fitted], 5);
  return panel(`Cumulative jumps${withinOf(curve)}`, [curve.axis, x], ['jumps (claims) a unit', y], (area) =>
    comparison(area, curve.times, curve),
  );
}

/** A bar and a dot for the records, and across them a line for the model. */
function nextStatesPlot(rows: readonly CheckedNextState[]): Drawing {
  const ticks = rows.map(({ to }, n) => ({ value: n, label: shortened(to, WIDTH / rows.length) }));
  const x = { low: -0.5, high: rows.length - 0.5, ticks };
  const y = valueScale([[0], rows.flatMap(({ upper, fitted }) => [upper, fitted])], 5);
  const { from, axis, time } = rows[0];
  return panel(
    `After ${show(from)}${withinOf({ within: { axis, time } })}`,
    ['next state', x],
    ['probability', y],
    (area) =>
      rows
        .map(({ value, lower, upper, fitted }, n) => {
          const bar = drawBand(
            area,
            [n - 0.14, n + 0.14],
            () => lower,
            () => upper,
            RECORDS,
          );
          return (
            bar +
            drawCurve(area, [n], () => value, RECORDS) +
            drawCurve(area, [n - 0.22, n + 0.22], () => fitted, MODEL, false)
          );
        })
        .join(''),
  );
}

function comparison(
  area: Area,
  xs: readonly number[],
  { value, lower, upper, fitted }: Pick<CheckedCurve, 'value' | 'lower' | 'upper' | 'fitted'>,
): string {
  const dots = xs.map((at, n) => drawCurve(area, [at], () => value[n], RECORDS));
  const band = drawBand(
    area,
    xs,
    (n) => lower[n],
    (n) => upper[n],
    RECORDS,
  );
  return band + drawCurve(area, xs, (n) => fitted[n], MODEL, false) + dots.join('');
}

function withinOf({ within }: Pick<CheckedCurve, 'within'>): string {
  return within ? `, within ${grouped(rounded(within.time, 4))} ${within.axis}` : '';
}

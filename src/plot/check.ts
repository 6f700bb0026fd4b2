// The figure of a check: the records' estimates with their limits, and the model over them.
import { show, unexpected } from '../base/errors.js';
import type {
  CheckedCurve,
  CheckedNextState,
  CheckedSojourn,
  CheckedStress,
  FitCheck,
} from '../fit/check/result.js';
import { rounded } from '../formats/text.js';
import { termsOf } from '../sojourn/covariates.js';
import { grouped, scaleOver, valueScale } from './axis.js';
import { logTimeScale, percentScale, scaleAt, weibullHeight } from './check-paper.js';
import type { PlotKind } from './kind.js';
import { withLegend, withLegendBelow } from './legend.js';
import { type Area, drawBand, drawCurve } from './marks.js';
import { inRows, panel, WIDTH } from './sheet.js';
import { type Drawing, fitted as shortened } from './svg.js';

/** Of each kind. */
const MOST_PANELS = 12;
/** The styles of the two curves. */
const [RECORDS, MODEL] = [0, 1];

/** The bands of more groups than this would hide each other. */
const MOST_BANDS = 4;

interface Style {
  readonly ofRecords: number;
  readonly ofModel: number;
  readonly hasBand: boolean;
}

type StyleOf = (curve: CheckedCurve) => Style;

export const CHECK: PlotKind = {
  name: 'a check of a fit',
  keys: ['sojourns', 'nextStates', 'jumps', 'warnings', 'notes'],
  options: [],
  draw(result, _, isNarrow) {
    const { sojourns, nextStates, jumps, warnings, notes } = checkShape(result as FitCheck);
    const { stresses = [] } = result as FitCheck;
    const groups = [...new Set([...sojourns, ...jumps].flatMap(({ group }) => group ?? []))];
    const styleOf: StyleOf = ({ group }) => {
      const [ofRecords, ofModel] =
        group === undefined ? [RECORDS, MODEL] : [groups.indexOf(group), groups.indexOf(group)];
      return { ofRecords, ofModel, hasBand: groups.length <= MOST_BANDS };
    };
    const kinds = [
      together(sojourns, ({ from, axis }) => [from, axis]).flatMap((curves) =>
        probabilityPlot(curves, styleOf),
      ),
      stresses.map((stress) => stressPlot(stress, groups.length)),
      together(jumps, ({ axis }) => [axis]).map((curves) => jumpsPlot(curves, styleOf)),
      together(nextStates, ({ from, group }) => [from, group]).map(nextStatesPlot),
    ];
    const panels = kinds.flatMap((kind) => kind.slice(0, MOST_PANELS));
    const left = kinds.flat().length - panels.length;
    return {
      title: 'The model against its records',
      subtitle:
        panels.length === 0
          ? 'There is nothing to draw; the notes below say why.'
          : `${warnings.length > 0 ? 'The model misses; see below.' : 'No miss was found.'} ${groups.length > 0 ? 'Dots are the records, and lines the model. ' : ''}Bands and bars are 95% limits of the records.`,
      body:
        panels.length === 0
          ? { markup: '', width: 2 * WIDTH, height: 0 }
          : (isNarrow ? withLegendBelow : withLegend)(
              inRows(panels, isNarrow),
              '',
              groups.length > 0 ? groups : ['records', 'model'],
            ),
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
  const isStress = (stress: CheckedStress): boolean =>
    isRecord(stress) &&
    isRecord(stress.others) &&
    isCurve({ ...stress, times: stress.stresses, standardError: [] });
  const tests = {
    stresses: isStress,
    sojourns: isCurve,
    jumps: isCurve,
    nextStates: isRecord,
    warnings: isText,
    notes: isText,
  };
  for (const [key, test] of Object.entries(tests)) {
    const list: unknown = { stresses: [], ...check }[key as keyof FitCheck];
    if (!Array.isArray(list) || !list.every(test))
      throw unexpected(`result.${key}`, list, 'as checkFit gives it');
  }
  return check;
}

function together<Item>(items: readonly Item[], keyOf: (item: Item) => unknown[]): Item[][] {
  const keys = items.map((item) => JSON.stringify(keyOf(item)));
  return [...new Set(keys)].map((key) => items.filter((_, n) => keys[n] === key));
}

/** Of one state and clock, with a line for each group. */
function probabilityPlot(curves: readonly CheckedSojourn[], styleOf: StyleOf): Drawing[] {
  const lines = curves.flatMap((curve) => {
    // The paper has no place for a time of 0, nor for a chance of 0 or 1.
    const shown = [...curve.times.keys()].filter(
      (n) => curve.times[n] > 0 && curve.value[n] > 0 && curve.value[n] < 1,
    );
    const [value, lower, upper, fitted] = [curve.value, curve.upper, curve.lower, curve.fitted].map(
      (chances) => shown.map((n) => weibullHeight(chances[n])),
    );
    return shown.length > 0
      ? { curve, times: shown.map((n) => curve.times[n]), value, lower, upper, fitted }
      : [];
  });
  if (lines.length === 0) return [];
  const [times, lower, upper, fitted] = (['times', 'lower', 'upper', 'fitted'] as const).map((key) =>
    lines.flatMap((line) => line[key]),
  );
  const x = logTimeScale(Math.min(...times), Math.max(...times));
  // A model that is far off may leave the paper, rather than flatten the records.
  const [least, most] = [Math.min(...lower), Math.max(...upper)];
  const y = percentScale(
    Math.max(Math.min(least, ...fitted), least - 2),
    Math.min(Math.max(most, ...fitted), most + 1),
  );
  const onPaper = (height: number): number => (height >= y.low && height <= y.high ? height : NaN);
  const [first] = curves;
  return [
    panel(
      `Lives in ${show(first.from)}${curves.length > 1 ? '' : withinOf(first)}`,
      [first.axis, x],
      ['probability, Weibull scale', y],
      (area) =>
        lines
          .map((line) =>
            comparison(
              area,
              line.times.map(Math.log),
              { ...line, fitted: line.fitted.map(onPaper) },
              styleOf(line.curve),
            ),
          )
          .join(''),
    ),
  ];
}

/** On the scales that make the model a straight line, and in a style that no group has. */
function stressPlot(stress: CheckedStress, style: number): Drawing {
  const { covariate, effect, stresses, others, share, axis } = stress;
  const xs = stresses.map((value) => (effect === 'arrhenius' ? -1 : 1) * termsOf({ effect }, value)[0]);
  const [value, lower, upper, fitted] = [stress.value, stress.lower, stress.upper, stress.fitted].map(
    (lives) => lives.map(Math.log),
  );
  const lives = [...stress.lower, ...stress.upper, ...stress.fitted];
  const held = Object.entries(others).map(
    ([name, at]) => `, ${name} ${typeof at === 'number' ? rounded(at, 3) : at}`,
  );
  return panel(
    `Life against ${covariate}${held.join('')}`,
    [
      effect === 'linear'
        ? covariate
        : `${covariate}, on ${effect === 'log' ? 'a log' : "Arrhenius's"} scale`,
      scaleAt(
        xs,
        stresses.map((at) => rounded(at, 3)),
      ),
    ],
    [`${axis} until ${rounded(100 * share)}% fail`, logTimeScale(Math.min(...lives), Math.max(...lives))],
    (area) => {
      const bars = xs.map((x, n) =>
        bar(
          area,
          x,
          (xs[xs.length - 1] - xs[0]) / 100,
          { value: value[n], lower: lower[n], upper: upper[n] },
          style,
        ),
      );
      return drawCurve(area, xs, (n) => fitted[n], style || MODEL, false) + bars.join('');
    },
  );
}

function jumpsPlot(curves: readonly CheckedCurve[], styleOf: StyleOf): Drawing {
  const x = scaleOver(0, Math.max(...curves.map(({ times }) => times.at(-1) ?? 1)), 4);
  const y = valueScale([[0], ...curves.flatMap(({ upper, fitted }) => [upper, fitted])], 5);
  return panel(
    `Cumulative failures${curves.length > 1 ? '' : withinOf(curves[0])}`,
    [curves[0].axis, x],
    ['failures (transitions) a unit', y],
    (area) => curves.map((curve) => comparison(area, curve.times, curve, styleOf(curve))).join(''),
  );
}

/** A dot for the records, on a bar for their limits. */
function bar(
  area: Area,
  x: number,
  half: number,
  { value, lower, upper }: Record<'value' | 'lower' | 'upper', number>,
  style: number,
): string {
  return (
    drawBand(
      area,
      [x - half, x + half],
      () => lower,
      () => upper,
      style,
    ) + drawCurve(area, [x], () => value, style)
  );
}

/** A bar and a dot for the records, and across them a line for the model. */
function nextStatesPlot(rows: readonly CheckedNextState[]): Drawing {
  const ticks = rows.map(({ to }, n) => ({ value: n, label: shortened(to, WIDTH / rows.length) }));
  const x = { low: -0.5, high: rows.length - 0.5, ticks };
  const y = valueScale([[0], rows.flatMap(({ upper, fitted }) => [upper, fitted])], 5);
  const { from, axis, time, group } = rows[0];
  return panel(
    `After ${show(from)}${group ? `, ${group}` : ''}${withinOf({ within: { axis, time } })}`,
    ['next state', x],
    ['probability', y],
    (area) =>
      rows
        .map(
          (row, n) =>
            bar(area, n, 0.14, row, RECORDS) +
            drawCurve(area, [n - 0.22, n + 0.22], () => row.fitted, MODEL, false),
        )
        .join(''),
  );
}

function comparison(
  area: Area,
  xs: readonly number[],
  { value, lower, upper, fitted }: Pick<CheckedCurve, 'value' | 'lower' | 'upper' | 'fitted'>,
  { ofRecords, ofModel, hasBand }: Style,
): string {
  const dots = xs.map((at, n) => drawCurve(area, [at], () => value[n], ofRecords));
  const band = drawBand(
    area,
    xs,
    (n) => lower[n],
    (n) => upper[n],
    ofRecords,
  );
  return (hasBand ? band : '') + drawCurve(area, xs, (n) => fitted[n], ofModel, false) + dots.join('');
}

function withinOf({ within }: Pick<CheckedCurve, 'within'>): string {
  return within ? `, within ${grouped(rounded(within.time, 4))} ${within.axis}` : '';
}

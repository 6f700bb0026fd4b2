// The figure of a cost's distribution: the chance of each total, and the chance that it is not passed.
import { unexpected } from '../base/errors.js';
import { rounded } from '../formats/text.js';
import { grouped, scaleOver, valueScale } from './axis.js';
import type { PlotKind } from './kind.js';
import { drawBand, drawCurve } from './marks.js';
import { inRows, panel } from './sheet.js';

/** What is drawn of a `warrantyDistribution`. */
export interface CostDistribution {
  readonly step: number;
  readonly mass: ArrayLike<number>;
  readonly value: number;
  readonly probabilities?: readonly number[];
  readonly quantiles: readonly number[];
  readonly warnings?: readonly string[];
}

/** This much chance may lie beyond each end of the figure. */
const LEFT_OUT = 5e-4;
/** Neighbouring totals share a bar where there would be more. */
const MOST_BARS = 80;

export const DISTRIBUTION: PlotKind = {
  name: 'the distribution of a cost',
  keys: ['step', 'mass', 'quantiles'],
  options: ['label'],
  draw(result, { label = 'total cost' }, isNarrow) {
    const {
      step,
      mass,
      value,
      probabilities = [],
      quantiles,
      warnings,
    } = checkShape(result as CostDistribution);
    let [first, last, before] = [0, mass.length - 1, 0];
    while (first < last && before + mass[first] < LEFT_OUT && (first + 1) * step <= Math.min(...quantiles))
      before += mass[first++];
    for (
      let beyond = 0;
      last > first && beyond + mass[last] < LEFT_OUT && (last - 1) * step >= Math.max(...quantiles);
    )
      beyond += mass[last--];

    const width = Math.ceil((last - first + 1) / MOST_BARS);
    const bars = new Float64Array(Math.ceil((last - first + 1) / width));
    for (let k = first; k <= last; k++) bars[Math.floor((k - first) / width)] += mass[k];
    const edge = (n: number): number => (first + n * width - 0.5) * step;
    const x = [label, scaleOver(edge(0), edge(bars.length), 4, Number.isInteger(step))] as const;
    // The staircase rises at the last total of each bar.
    const rises = Array.from(bars, (_, n) => edge(n + 1) - step / 2);
    const levels = [before];
    bars.forEach((chance, n) => levels.push(levels[n] + chance));

    const figure = (amount: number): string =>
      grouped(Math.abs(amount) < 1000 ? rounded(amount, 4) : amount.toFixed(0));
    const points = probabilities.map(
      (share, n) => `; ${rounded(100 * share)}% point ${figure(quantiles[n])}`,
    );
    return {
      title: `The distribution of the ${label}`,
      subtitle: `Mean ${figure(value)}${points.join('')}.`,
      body: inRows(
        [
          panel(
            width > 1 ? `Chance of each range of ${figure(width * step)}` : 'Chance of each total',
            x,
            ['probability', valueScale([[0], bars], 5)],
            (area) =>
              Array.from(bars, (chance, n) => {
                const gap = (width * step) / 8;
                return chance > 0
                  ? drawBand(
                      area,
                      [edge(n) + gap, edge(n + 1) - gap],
                      () => 0,
                      () => chance,
                      0,
                      0.6,
                    )
                  : '';
              }).join(''),
          ),
          panel('Chance of no more than a total', x, ['probability', scaleOver(0, 1, 5)], (area) => {
            const stairs = rises.map(
              (at, n) =>
                drawCurve(area, [at, rises[n + 1] ?? edge(bars.length)], () => levels[n + 1], 0, false) +
                drawCurve(area, [at, at], (side) => levels[n + side], 0, false),
            );
            return (
              stairs.join('') +
              probabilities.map((share, n) => drawCurve(area, [quantiles[n]], () => share, 1)).join('')
            );
          }),
        ],
        isNarrow,
      ),
      notes: warnings,
    };
  },
};

/** A distribution may have come by way of a file. */
function checkShape(found: CostDistribution): CostDistribution {
  const { step, mass, value, probabilities = [], quantiles, warnings = [] } = found;
  const areNumbers = (list: unknown): list is number[] =>
    (Array.isArray(list) || list instanceof Float64Array) && (list as number[]).every(Number.isFinite);
  const fits =
    [mass, quantiles, probabilities, [step, value]].every(areNumbers) &&
    step > 0 &&
    mass.length > 0 &&
    probabilities.length <= quantiles.length &&
    Array.isArray(warnings) &&
    warnings.every((words) => typeof words === 'string');
  if (fits) return found;
  throw unexpected('result', found, 'as warrantyDistribution gives it');
}

import { accumulate } from '../base/box.js';
import type { Law } from './law.js';
import { pow } from '../math/elementary.js';
import { countBelow, gcd, sumOver, total } from '../math/sums.js';
import { defineLaw, emptyCells, symmetric } from './tables.js';

/** The law with these points. Probabilities are rescaled to sum to 1, and those of a repeated point add up. */
export function tableLaw(at: readonly (readonly number[])[], probabilities: readonly number[]): Law {
  const kept: number[] = [];
  for (let i = 0; i < at.length; i++) if (probabilities[i] > 0) kept.push(i);
  const gather = (value: (i: number) => number): Float64Array => new Float64Array(kept).map(value);
  const sum = total(probabilities);
  return columnLaw(
    at[0].map((_, u) => gather((i) => at[i][u])),
    gather((i) => probabilities[i] / sum),
  );
}

/** The same from one array of coordinates an axis, and positive probabilities that sum to 1. */
export function columnLaw(columns: readonly Float64Array[], probabilities: Float64Array): Law {
  const count = probabilities.length;
  const continuous = columns.map((column) => column.some((x) => !Number.isInteger(x)));
  let draw: ((uniform: number) => number) | undefined;
  let order: { values: Float64Array; draw: (uniform: number) => number } | undefined;

  const knots = (axis: number): number[] =>
    Array.from(columns[axis].slice().sort()).filter((x, i, sorted) => i === 0 || x > sorted[i - 1]);

  const cells: Law['cells'] = (cuts) => {
    const table = emptyCells(cuts);
    // Many points may share a cell, and the rounding errors of a long plain sum add up.
    const lost = count > 1024 ? emptyCells(cuts) : undefined;
    for (let i = 0; i < count; i++) {
      let at = 0;
      for (let u = 0; u < cuts.length; u++)
        at = at * (cuts[u].length + 1) + countBelow(cuts[u], columns[u][i]);
      const term = probabilities[i] - (lost ? lost[at] : 0);
      const sum = table[at] + term;
      if (lost) lost[at] = sum - table[at] - term;
      table[at] = sum;
    }
    return table;
  };

  return defineLaw({
    continuous,
    points: { columns, probabilities },
    cells,
    knots,
    marginal: (axes) =>
      columnLaw(
        axes.map((axis) => columns[axis]),
        probabilities,
      ),
    moment: (powers) =>
      sumOver(count, (i) => {
        let term = probabilities[i];
        for (let u = 0; u < columns.length; u++) term *= pow(columns[u][i], powers[u]);
        return term;
      }),
    covariance() {
      // Measured from the first point, a constant clock has a variance of exactly 0.
      const centred = columns.map((column) => {
        const mean = sumOver(count, (i) => probabilities[i] * (column[i] - column[0]));
        return column.map((x) => x - column[0] - mean);
      });
      return symmetric(columns.length, (u, v) =>
        sumOver(count, (i) => probabilities[i] * centred[u][i] * centred[v][i]),
      );
    },
    lattice(axis) {
      const offset = columns[axis].reduce((least, x) => Math.min(least, x));
      if (continuous[axis]) return columns[axis].every((x) => x === offset) ? { offset, span: 0 } : undefined;
      return { offset, span: columns[axis].reduce((span, x) => (span === 1 ? 1 : gcd(x - offset, span)), 0) };
    },
    quantile(lower) {
      if (!order) {
        const values = Float64Array.from(knots(0));
        const others = columns.slice(1).map(() => new Float64Array(0));
        order = { values, draw: chooser(cells([values.subarray(0, -1), ...others])) };
      }
      return order.values[order.draw(lower)];
    },
    sample(random) {
      const i = (draw ??= chooser(probabilities))(random());
      return columns.map((column) => column[i]);
    },
  });
}

/** Turns a uniform number into an index, drawn in proportion to the weights. */
export function chooser(weights: ArrayLike<number>): (uniform: number) => number {
  const sums = Float64Array.from(weights);
  accumulate(sums, [sums.length - 1]);
  return (uniform) => countBelow(sums, uniform * sums[sums.length - 1]);
}

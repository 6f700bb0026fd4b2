import { nextPoint } from '../base/box.js';
import type { Cuts, Law } from './law.js';
import { pow } from '../math/elementary.js';
import { binomial } from '../math/sums.js';
import { columnLaw } from './table.js';
import { defineLaw } from './tables.js';

/** The law of X + shift. */
export function shiftedLaw(law: Law, shift: readonly number[]): Law {
  if (shift.every((by) => by === 0)) return law;
  const { points, quantile, quickCells, scalar, usage } = law;
  if (points) {
    const columns = points.columns.map((column, u) => column.map((x) => x + shift[u]));
    return columnLaw(columns, points.probabilities);
  }
  const unshifted = (cuts: Cuts): Cuts => cuts.map((axis, u) => axis.map((cut) => cut - shift[u]));
  return defineLaw({
    continuous: law.continuous.map((continuous, u) => continuous || !Number.isInteger(shift[u])),
    isEndless: law.isEndless,
    parts: law.parts?.map((part) => ({ weight: part.weight, law: shiftedLaw(part.law, shift) })),
    scalar: scalar && { family: scalar.family, shift: scalar.shift + shift[0] },
    usage: usage && { ...usage, shift: usage.shift.map((by, u) => by + shift[u]) },
    cells: (cuts) => law.cells(unshifted(cuts)),
    quickCells: quickCells && ((cuts) => quickCells(unshifted(cuts))),
    marginal: (axes) =>
      shiftedLaw(
        law.marginal(axes),
        axes.map((axis) => shift[axis]),
      ),
    moment(powers) {
      const inner = powers.map(() => 0);
      let sum = 0;
      do {
        let weight = 1;
        inner.forEach(
          (power, u) => (weight *= binomial(powers[u], power) * pow(shift[u], powers[u] - power)),
        );
        if (weight !== 0) sum += weight * law.moment(inner);
      } while (nextPoint(inner, powers));
      return Math.max(sum, 0);
    },
    covariance: () => law.covariance(),
    lattice(axis) {
      const lattice = law.lattice(axis);
      return lattice && { offset: lattice.offset + shift[axis], span: lattice.span };
    },
    knots: (axis) => law.knots(axis).map((knot) => knot + shift[axis]),
    quantile: quantile && ((lower, upper) => quantile(lower, upper) + shift[0]),
    sample: (random) => law.sample(random).map((x, u) => x + shift[u]),
  });
}

import { nextPoint, pointIndex } from '../base/box.js';
import type { Law } from './law.js';
import { defineLaw, emptyCells, lastCell } from './tables.js';

/** The law of the listed axes where it has no closed form: the other axes are simply left uncut. */
export function projectedLaw(law: Law, axes: readonly number[]): Law {
  const spread = <T>(values: readonly T[], otherwise: T): T[] =>
    law.continuous.map((_, axis) => values[axes.indexOf(axis)] ?? otherwise);
  const pick = <T>(values: readonly T[]): T[] => axes.map((axis) => values[axis]);
  return defineLaw({
    continuous: pick(law.continuous),
    cells(cuts) {
      const allCuts = spread(cuts, new Float64Array(0));
      const source = law.cells(allCuts);
      if (axes.every((axis, u) => u === 0 || axis > axes[u - 1])) return source;
      const cells = emptyCells(cuts);
      const sourceLast = lastCell(allCuts);
      const last = lastCell(cuts);
      const k = sourceLast.map(() => 0);
      for (const mass of source) {
        cells[pointIndex(pick(k), last)] = mass;
        nextPoint(k, sourceLast);
      }
      return cells;
    },
    marginal: (inner) => law.marginal(inner.map((u) => axes[u])),
    moment: (powers) => law.moment(spread(powers, 0)),
    covariance: () => pick(law.covariance()).map(pick),
    lattice: (u) => law.lattice(axes[u]),
    knots: (u) => law.knots(axes[u]),
    sample: (random) => pick(law.sample(random)),
  });
}

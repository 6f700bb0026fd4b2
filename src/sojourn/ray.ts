import { pointIndex } from '../base/box.js';
import { pow } from '../math/elementary.js';
import { pick } from '../math/lists.js';
import { total } from '../math/sums.js';
import type { Law } from './law.js';
import { defineLaw, emptyCells, lastCell } from './tables.js';

/** The law of `slopes` × L for a continuous one-clock law L. It lies on a line, and has no joint density. */
export function rayLaw(life: Law, slopes: readonly number[]): Law {
  return defineLaw({
    continuous: slopes.map(() => true),
    ray: { life, slopes },
    cells(cuts) {
      // The line passes into a new cell whenever it crosses a cut of any clock.
      const crossings = cuts
        .flatMap((axis, u) => Array.from(axis, (cut) => ({ u, time: timeOf(cut, slopes[u]) })))
        .sort((a, b) => a.time - b.time || 0);
      const cells = emptyCells(cuts);
      const [k, last] = [cuts.map(() => 0), lastCell(cuts)];
      life.cells([Float64Array.from(crossings, ({ time }) => time)]).forEach((mass, n) => {
        cells[pointIndex(k, last)] = mass;
        if (n < crossings.length) k[crossings[n].u]++;
      });
      return cells;
    },
    marginal: (axes) => rayLaw(life, pick(slopes, axes)),
    moment: (powers) =>
      slopes.reduce((product, slope, u) => product * pow(slope, powers[u]), life.moment([total(powers)])),
    covariance() {
      const [[variance]] = life.covariance();
      return slopes.map((row) => slopes.map((column) => row * column * variance));
    },
    lattice: (axis) => (slopes[axis] === 0 ? { offset: 0, span: 0 } : undefined),
    knots: (axis) => [...new Set(life.knots(0).map((knot) => knot * slopes[axis]))],
    sample(random) {
      const [time] = life.sample(random);
      return slopes.map((slope) => slope * time);
    },
  });
}

/** When a clock passes `cut`. One that stands still never passes 0. */
function timeOf(cut: number, slope: number): number {
  return cut < 0 ? -1 : slope > 0 ? cut / slope : Infinity;
}

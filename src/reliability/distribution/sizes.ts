// What one claim may cost, on a grid of amounts.
import { type Atoms, atomsOf, commonUnit, tailStart } from '../../lattice/atoms.js';
import { gaussRule } from '../../math/quadrature.js';
import type { ClaimCost } from '../costs.js';
import { type Masses, momentsOf, shared, trimmed } from './masses.js';

/** By default, the chance of the far tail of a random cost that is cut off. */
export const SIZE_TAIL = 1e-8;
/** No common amount is sought that goes into a cost more often than this. */
const MOST_MULTIPLES = 2 ** 36;

/** The most that a claim costs, but for a chance of `tail`. */
export function dearestOf({ mean, law }: ClaimCost, tail = SIZE_TAIL): number {
  return law ? tailStart(law, 0, mean, Number.MAX_VALUE / 2, tail) : mean;
}

/** Whether the cost takes only separate values. */
export function isDiscrete({ law }: ClaimCost): boolean {
  return !law || atomsOf(law, 0).only;
}

/** The largest amount of which every cost is a multiple, if there is one. */
export function commonAmount(costs: readonly ClaimCost[]): number | undefined {
  if (costs.length === 0) return 1;
  if (!costs.every(isDiscrete)) return undefined;
  const atoms = costs.map(({ mean, law }): Atoms =>
    law ? atomsOf(law, 0) : { only: true, points: [mean], lattices: [] },
  );
  const unit = commonUnit(atoms, Math.max(...costs.map((cost) => dearestOf(cost))), MOST_MULTIPLES);
  if (unit === undefined) return undefined;
  // A third of 0.3 is to be 0.1.
  const short = Number(unit.toPrecision(12));
  return Math.abs(short - unit) <= 4 * Number.EPSILON * unit ? short : unit;
}

/** One claim's cost in steps, with its mean kept. */
export function sizeMasses(cost: ClaimCost, step: number, tail = SIZE_TAIL): Masses {
  const { mean, law } = cost;
  if (!law) return shared([1], Float64Array.of(mean / step));
  // A cost is shared between the nodes beside it in proportion. By parts, a node's share is then a difference of
  // averages of the distribution function over two cells, which Gauss's rule of two points gives.
  const last = Math.ceil(dearestOf(cost, tail) / step);
  const { nodes } = gaussRule(2);
  const cuts = new Float64Array(2 * last);
  for (let n = 0; n < cuts.length; n++) cuts[n] = ((n >> 1) + nodes[n & 1]) * step;
  const cells = law.cells([cuts]);
  const mass = new Float64Array(last + 2);
  for (let k = 0; k <= last; k++)
    mass[k] = cells[2 * k] + ((cells[2 * k - 1] ?? 0) + (cells[2 * k + 1] ?? 0)) / 2;
  return trimmed({ first: 0, mass: withMean(mass, mean / step) }, 0);
}

/** A fleet multiplies any bias, so the little that the rule leaves is mended by moving a share of each mass one step. */
function withMean(mass: Float64Array, mean: number): Float64Array {
  const bias = mean - momentsOf({ first: 0, mass }).mean;
  if (Math.abs(bias) <= 1e-9 * mean) return mass;
  const [towards, share] = bias > 0 ? [1, Math.min(bias, 1)] : [-1, Math.min(-bias / (1 - mass[0]), 1)];
  const moved = mass.slice();
  for (let k = towards > 0 ? 0 : 1; k + 1 < mass.length; k++) {
    moved[k] -= share * mass[k];
    moved[k + towards] += share * mass[k];
  }
  return moved;
}

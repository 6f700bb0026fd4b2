import { nextPoint, pointIndex } from '../base/box.js';
import { mixtureLaw } from './families/mixture.js';
import { integratedMoments } from './integrate.js';
import type { Cuts, Law, Random } from './law.js';
import { projectedLaw } from './project.js';
import { total } from '../math/sums.js';
import { chooser, columnLaw, tableLaw } from './table.js';
import { defineLaw, emptyCells, lastCell } from './tables.js';

export interface Residual {
  /** P(X ≥ elapsed on every clock, and X ≠ elapsed). */
  readonly probability: number;
  /** The law of X − elapsed given that. Where the probability is 0 it is only a placeholder, the point 0. */
  readonly law: Law;
}

/** A point this close to `elapsed`, relatively, is `elapsed` itself: 0.1 + 0.2 must count as 0.3. */
const ROUNDING = 4e-15;
/** Below this probability the cells have begun to underflow. */
const LEAST_PROBABILITY = 1e-290;
/** Down to this probability, draws come from rejecting the sojourns that are too short. */
const LEAST_FOR_REJECTION = 1e-3;

/** What is left of a sojourn that has already lasted for `elapsed`, in the model's units. */
export function residualLaw(law: Law, elapsed: readonly number[]): Residual {
  if (law.isEndless) return { probability: 1, law };
  const found = law.parts
    ? ofMixture(law.parts, elapsed)
    : law.points
      ? ofTable(law.points, elapsed)
      : ofCells(law, elapsed);
  return found ?? { probability: 0, law: tableLaw([elapsed.map(() => 0)], [1]) };
}

function ofMixture(parts: Required<Law>['parts'], elapsed: readonly number[]): Residual | undefined {
  const residuals = parts.map(({ law }) => residualLaw(law, elapsed));
  const weights = parts.map(({ weight }, i) => weight * residuals[i].probability);
  const probability = total(weights);
  if (probability === 0) return undefined;
  const law = mixtureLaw(residuals.map((part, i) => ({ weight: weights[i] / probability, law: part.law })));
  return { probability: Math.min(probability, 1), law };
}

function ofTable(
  { columns, probabilities }: Required<Law>['points'],
  elapsed: readonly number[],
): Residual | undefined {
  const left = columns.map((column, u) => column.map((x) => remainder(x, elapsed[u])));
  const lasts = (_: number, i: number): boolean =>
    left.every((column) => column[i] >= 0) && left.some((column) => column[i] > 0);
  const kept = probabilities.filter(lasts);
  const probability = total(kept);
  if (probability === 0) return undefined;
  const law = columnLaw(
    left.map((column) => column.filter(lasts)),
    kept.map((mass) => mass / probability),
  );
  return { probability: Math.min(probability, 1), law };
}

function remainder(x: number, elapsed: number): number {
  return Math.abs(x - elapsed) <= ROUNDING * elapsed ? 0 : x - elapsed;
}

function ofCells(parent: Law, elapsed: readonly number[]): Residual | undefined {
  const joint = (cuts: Cuts): Float64Array => lastingCells(parent, elapsed, cuts);
  const probability = joint(elapsed.map(() => new Float64Array(0)))[0];
  if (probability < LEAST_PROBABILITY) return undefined;

  const lattices = elapsed.map((since, u) => {
    const lattice = parent.lattice(u);
    if (!lattice) return undefined;
    const { offset, span } = lattice;
    const passed = span > 0 ? Math.max(0, Math.ceil((since * (1 - ROUNDING) - offset) / span)) : 0;
    // On one clock the sojourn must go beyond `elapsed`; on several, another clock may be the one that does.
    const first = remainder(offset + span * passed, since);
    return { offset: first === 0 && elapsed.length === 1 ? span : first, span };
  });
  const moments = integratedMoments(() => law);
  /** A moment of what is left is infinite where that of the whole is, which then says so. */
  const checkFinite = (powers: readonly number[]): void => {
    if (parent.scalar && powers[0] >= parent.scalar.family.heavyFrom) parent.moment(powers);
  };
  const law: Law = defineLaw({
    continuous: parent.continuous.map((continuous, u) => continuous || !Number.isInteger(elapsed[u])),
    cells: (cuts) => joint(cuts).map((mass) => mass / probability),
    marginal: (axes) => projectedLaw(law, axes),
    moment(powers) {
      checkFinite(powers);
      return moments.moment(powers);
    },
    covariance() {
      checkFinite([2]);
      return moments.covariance();
    },
    lattice: (axis) => lattices[axis],
    knots(axis) {
      const least = lattices[axis]?.offset ?? 0;
      return [...new Set(parent.knots(axis).map((knot) => Math.max(remainder(knot, elapsed[axis]), least)))];
    },
    isInstant: () => false,
    sample(random) {
      if (probability < LEAST_FOR_REJECTION) return sampleByNarrowing(law, random);
      for (;;) {
        const left = parent.sample(random).map((x, u) => remainder(x, elapsed[u]));
        if (left.every((x) => x >= 0) && left.some((x) => x > 0)) return left;
      }
    },
  });
  return { probability: Math.min(probability, 1), law };
}

/** The cells of X − elapsed, counting only the sojourns that last. */
function lastingCells(parent: Law, elapsed: readonly number[], cuts: Cuts): Float64Array {
  // Two more cuts on each axis set apart what falls short of `elapsed` (cell 0) and what equals it (cell 1).
  const negative = cuts.map((axis) => axis.filter((cut) => cut < 0).length);
  const parentCuts = cuts.map((axis, u) => {
    const since = elapsed[u];
    const at = parent.lattice(u) ? since * (1 + ROUNDING) : since;
    const moved = new Float64Array(axis.length - negative[u] + 2);
    moved.set([since > 0 ? since * (1 - ROUNDING) : -1, at]);
    for (let i = 2; i < moved.length; i++) moved[i] = Math.max(at, since + axis[negative[u] + i - 2]);
    return moved;
  });
  const source = parent.cells(parentCuts);
  const sourceLast = lastCell(parentCuts);
  source[
    pointIndex(
      elapsed.map(() => 1),
      sourceLast,
    )
  ] = 0;

  const cells = emptyCells(cuts);
  const k = elapsed.map(() => 0);
  for (const mass of source) {
    let at = 0;
    for (let u = 0; u < k.length && at >= 0; u++) {
      at = k[u] === 0 ? -1 : at * (cuts[u].length + 1) + negative[u] + Math.max(k[u] - 2, 0);
    }
    if (at >= 0) cells[at] += mass;
    nextPoint(k, sourceLast);
  }
  return cells;
}

/** Pieces into which each round of `sampleByNarrowing` cuts a range. */
const PIECES = 8;

/** A draw from cells alone: each clock in turn is narrowed down, given the ranges of the others. */
function sampleByNarrowing(law: Law, random: Random): number[] {
  const ranges = law.continuous.map(() => [-1, Infinity]);

  const narrow = (axis: number, inner: readonly number[]): void => {
    const edges = [ranges[axis][0], ...inner, ranges[axis][1]];
    const cuts = ranges.map((range, u) =>
      Float64Array.from(u === axis ? edges : range).filter(Number.isFinite),
    );
    const cells = law.cells(cuts);
    const masses = edges.slice(1).map((_, i) => {
      const k = ranges.map((_, u) => (u === axis ? i + 1 : 1));
      return cells[pointIndex(k, lastCell(cuts))];
    });
    const chosen = chooser(masses)(random());
    ranges[axis] = edges.slice(chosen, chosen + 2);
  };

  return ranges.map((_, axis) => {
    const lattice = law.lattice(axis);
    if (lattice?.span === 0) return lattice.offset;
    narrow(axis, [0, 1]);
    for (;;) {
      const [low, high] = ranges[axis];
      if (high === 0) return 0;
      if (high - low <= (lattice ? Math.max(lattice.span / 2, 1e-14 * low) : 1e-6 * low) || high < 1e-300) {
        if (lattice)
          return (
            lattice.offset + lattice.span * Math.round(((low + high) / 2 - lattice.offset) / lattice.span)
          );
        return law.knots(axis).find((knot) => knot > low && knot <= high) ?? low + (high - low) * random();
      }
      const inner = Array.from({ length: PIECES - 1 }, (_, i) =>
        high === Infinity ? low * (2 << i) : low + ((high - low) * (i + 1)) / PIECES,
      );
      narrow(axis, inner);
    }
  });
}

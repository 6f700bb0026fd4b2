// When a unit's next jump comes, if it is within the limits: its law, cut into cells that each stand at one point.
import { nextPoint, pointIndex } from '../../base/box.js';
import { atomsOf } from '../../lattice/atoms.js';
import { sum } from '../../math/lists.js';
import type { Jump } from '../../chain/model/parts.js';
import { partsOf } from '../../sojourn/families/mixture.js';
import { cannotOutlast, whatRemains } from '../../sojourn/in-service.js';
import type { Law } from '../../sojourn/law.js';
import { lastCell } from '../../sojourn/tables.js';
import { atomsWithin, graded, SLACK } from './nodes.js';
import type { ClaimPath } from './paths.js';

/**
 * A way for the current spell to end. Its `law` is of a time that has already run to `origin`, and only what lies
 * beyond that counts. `probability` multiplies that part, and so may pass 1.
 */
export interface NextJump extends Jump {
  readonly origin: readonly number[];
}

/** A row for each of some times from now on the first clock, and in it each combination of times on the others. */
export interface NextJumps {
  readonly times: readonly number[];
  /** For each other clock that matters, some times from now; to which it adds `drifts` × the time of the row. */
  readonly others: readonly (readonly number[])[];
  readonly drifts: readonly number[];
  /** The probability of combination k, in C order, is `weight` × `cells[offsets[k] + row × stride]`. */
  readonly weight: number;
  readonly cells: Float64Array;
  readonly offsets: readonly number[];
  readonly stride: number;
}

/** For each clock, times from now that no cell may straddle, as what is averaged over the cells steps there. */
export type Stops = readonly (readonly number[])[];

/** The cells of the coarsest division, on the first clock and on each other. */
const CELLS = { first: 12, other: 8 };
/** A clock of atoms alone is followed atom by atom while it has at most this many for each cell allowed. */
const ATOMS_PER_CELL = 8;

/** Quick cells are right to about 1e-14, so they serve where no more than this multiplies them. */
const MOST_MAGNIFIED = 1e4;

export function nextJumps(path: ClaimPath, initial: readonly number[]): NextJump[] {
  const { parts, elapsed } = path;
  const jumps = parts.transitions
    .filter(({ from }) => initial[from] > 0)
    .map(({ from, to, probability, law }) => ({ from, to, probability: initial[from] * probability, law }));
  const origin = elapsed.map((x) => x || 0);
  if (jumps.length === 0 || origin.every((x) => x === 0)) return jumps.map((jump) => ({ ...jump, origin }));

  const state = parts.states[jumps[0].from];
  // One clock needs no law of what remains, which takes longer to make than to use.
  if (elapsed.length === 1 || elapsed.some(Number.isNaN)) {
    const lasting = sum(jumps.map(({ probability, law }) => probability * chanceOfNoClaim(law, path)));
    if (!(lasting > 0)) throw cannotOutlast(origin, state);
    return jumps.map((jump) => ({ ...jump, probability: jump.probability / lasting, origin }));
  }
  const choices = jumps.map(({ probability, law }) => ({ weight: probability, law }));
  return whatRemains(choices, elapsed, state)
    .map(({ weight, law }, n) => ({
      from: jumps[n].from,
      to: jumps[n].to,
      probability: weight,
      law,
      origin: elapsed.map(() => 0),
    }))
    .filter(({ probability }) => probability > 0);
}

/** That the life has outlasted the clocks that were read, or that it ended where no claim could be made. */
function chanceOfNoClaim(law: Law, { elapsed, seen }: ClaimPath): number {
  if (!seen || elapsed.length === 1) {
    const cells = law.cells(elapsed.map((x) => Float64Array.from(x > 0 ? [x * (1 + SLACK)] : [])));
    return cells[cells.length - 1];
  }
  const edges = [Math.min(seen[0], elapsed[0]), ...seen.slice(1)];
  return sum(
    law.cells(edges.map((x) => Float64Array.from(x < Infinity ? [x * (1 + SLACK)] : []))).subarray(1),
  );
}

/**
 * The outcomes of a jump within `left`, which is Infinity on a clock that does not matter. Each cell of the
 * coarsest division is cut into `splits` along each clock; 0 cuts at the `stops` alone.
 */
export function outcomesOf(
  { law, origin, probability }: NextJump,
  stops: Stops,
  left: readonly number[],
  splits: number,
): NextJumps[] {
  if (!partsOf(law).every((part) => part.law.ray))
    return onGrid({ law, origin, probability }, stops, left, splits);
  return partsOf(law).flatMap(({ weight, law: { ray } }) => {
    // A unit that keeps its rate of use moves along a line, and its life is a law on one clock.
    const { life, slopes } = ray as Required<Law>['ray'];
    const reach = Math.min(...left.map((limit, u) => (slopes[u] > 0 ? limit / slopes[u] : Infinity)));
    const own = stops.flatMap((times, u) => times.map((time) => time / slopes[u]));
    const drifts = slopes.filter((_, u) => u > 0 && left[u] < Infinity).map((slope) => slope / slopes[0]);
    return onGrid({ law: life, origin: [0], probability }, [own], [reach], splits).map(
      ({ times, cells, offsets, stride }) => ({
        times: times.map((time) => time * slopes[0]),
        others: drifts.map(() => [0]),
        drifts,
        weight,
        cells,
        offsets,
        stride,
      }),
    );
  });
}

function onGrid(
  { law, origin, probability }: Omit<NextJump, 'from' | 'to'>,
  stops: Stops,
  left: readonly number[],
  splits: number,
): NextJumps[] {
  const axes = left.map((reach, u) => divide(law, u, origin[u], reach, stops[u], splits));
  // On each clock the first cell holds what lies before the origin, and is left out.
  const cuts = axes.map(
    ({ edges }, u) =>
      new Float64Array([
        origin[u] > 0 ? origin[u] * (1 + SLACK / 2) : -1,
        ...edges.map((edge) => origin[u] + edge),
      ]),
  );
  const cells = (probability < MOST_MAGNIFIED && law.quickCells?.(cuts)) || law.cells(cuts);
  const last = axes.map(({ points }, u) => (u === 0 ? 0 : points.length - 1));
  if (last.includes(-1)) return [];
  const [k, shape, offsets] = [last.map(() => 0), lastCell(cuts), [] as number[]];
  do
    offsets.push(
      pointIndex(
        k.map((i) => i + 1),
        shape,
      ),
    );
  while (nextPoint(k, last));

  const others = axes.filter((_, u) => u > 0 && left[u] < Infinity).map(({ points }) => points);
  const stride = cells.length / (shape[0] + 1);
  return [{ times: axes[0].points, others, drifts: others.map(() => 0), weight: 1, cells, offsets, stride }];
}

/** Cells on one clock, counted from `origin`: the upper edge of each, and the point at which it stands. */
function divide(
  law: Law,
  axis: number,
  origin: number,
  reach: number,
  stops: readonly number[],
  splits: number,
): { edges: number[]; points: number[] } {
  if (reach === Infinity) return { edges: [], points: [0] };
  const cells = axis === 0 ? CELLS.first : CELLS.other;
  const slack = SLACK * (origin + reach);
  const all = atomsOf(law, axis);
  const atoms = atomsWithin([all], origin + reach, ATOMS_PER_CELL * cells * Math.max(splits, 1))
    ?.map((time) => time - origin)
    .filter((time) => time > 2 * slack || origin === 0);
  if (atoms && (all.only || reach === 0)) return { edges: atoms.map((time) => time + slack), points: atoms };

  const knots = law.knots(axis).length <= cells ? law.knots(axis).map((time) => time - origin) : [];
  const marks = [...stops, ...(splits > 0 ? [...graded(0, reach, cells), ...knots] : [])].filter(
    (time) => time > slack && time < reach,
  );
  const inner = subdivided([0, ...marks.sort((a, b) => a - b), reach], splits);
  // Edges lie just after their times, so that an atom at one is in the cell that it closes; it also has one just before.
  const around = (atoms ?? []).flatMap((time) => (time > 2 * slack ? [time - 2 * slack, time] : [time]));
  const times = around.length > 0 ? [...new Set([...inner, ...around])].sort((a, b) => a - b) : inner;
  const lattice = law.lattice(axis);
  const middle = (high: number, i: number): number => {
    const low = times[i - 1] ?? 0;
    if (!lattice?.span) return (low + high) / 2;
    // A cell of many atoms stands at one of them; of two in the middle, at the lower and the upper in turn.
    const upTo = (time: number): number =>
      Math.floor((origin + time + slack - lattice.offset) / lattice.span);
    return lattice.offset + lattice.span * Math.floor((upTo(low) + 1 + upTo(high) + (i % 2)) / 2) - origin;
  };
  return { edges: times.map((time) => time + slack), points: times.map(middle) };
}

/** The ascending `marks` but the first, with each gap cut into `splits`, evenly in the root of the time. */
function subdivided(marks: readonly number[], splits: number): number[] {
  const times: number[] = [];
  for (let i = 1; i < marks.length; i++) {
    const [low, high] = [Math.sqrt(marks[i - 1]), Math.sqrt(marks[i])];
    for (let k = 1; k < splits && low < high; k++) times.push((low + ((high - low) * k) / splits) ** 2);
    if (marks[i] > marks[i - 1] || i === 1) times.push(marks[i]);
  }
  return times;
}

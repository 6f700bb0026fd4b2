// A chain under a tilt. Give each path to the exit its probability times 2^(slopes · T), and let h_i be the total from
// state i. With each jump from i to j weighted by h_j / h_i, the paths form a proper chain again (Doob's transform), in
// which the times near the tilt's aim are the likely ones. Solved by transforms, it has errors of 1e-16 there; taken
// back, those are 1e-16 of Chernoff's bound M × 2^(−slopes · k), where M is the total from the start.
import { pointCount } from '../../../base/box.js';
import { sum } from '../../../math/lists.js';
import type { Settings } from '../../../algebra/options.js';
import { FLUSHED, STEEPEST } from '../../../algebra/relative/tilt.js';
import type { MatrixSequence } from '../../../algebra/sequence.js';
import type { SparseKernel, SparseTerm } from '../../../algebra/sparse/index.js';
import { resized } from '../../../algebra/termwise.js';
import type { ChainParts } from '../../../chain/model/parts.js';
import { eliminate, expectedTotals } from '../../../chain/moments/elimination.js';
import { atOrigin } from '../../../chain/solving/columns.js';
import { movingProbabilities } from '../../../chain/solving/equation.js';
import { type LawTables, listed } from '../../../chain/solving/law-tables.js';
import { stages } from '../../../chain/solving/progress.js';
import { productOn, solveOn } from '../../../chain/solving/sides.js';
import { tiltedTable } from './tilted-tables.js';

/** A chain until it leaves a set of states, cut to a box. The last column of `jumps` is the exit. */
export interface ExitProblem {
  readonly horizon: readonly number[];
  readonly initial: readonly number[];
  readonly jumps: SparseKernel;
}

export function exitProblem(
  { states, initial, transitions, exits }: ChainParts,
  tables: LawTables,
  horizon: readonly number[],
): ExitProblem {
  const count = states.length;
  const jumps = listed(
    [...transitions, ...exits.map((jump) => ({ ...jump, to: count }))],
    count,
    count + 1,
    (law) => {
      const table = tables.mass(law);
      const within = table.horizon.map((last, u) => Math.min(last, horizon[u]));
      return pointCount(within) < table.data.length ? resized(table, within) : table;
    },
  );
  return { horizon, initial, jumps };
}

/** Whether a tilt can do without the care that nearly certain jumps of zero time need. */
export function canTilt(parts: ChainParts, tables: LawTables): boolean {
  const moving = movingProbabilities(parts, tables);
  const instant = parts.transitions.map((jump) => ({
    ...jump,
    probability: jump.probability * tables.mass(jump.law).data[0],
  }));
  return expectedTotals(
    eliminate(instant, moving),
    moving.map(() => 1),
  ).every((visits) => visits < 1e4);
}

/** The bits in M, and in each h_i with a last 0 for the exit. M is infinite where the tilt is too steep for a cycle. */
export interface TiltedTotals {
  readonly bits: number;
  readonly levels: Float64Array;
}

const DIVERGES = new RangeError('The tilted totals are infinite.');

/** From the bits in each tilted table. `ends` are the bits in a further way to end from each state. */
export function totalsOf(
  { jumps, initial }: ExitProblem,
  tableBits: readonly number[],
  ends?: readonly number[],
): TiltedTotals {
  const count = jumps.rows;
  const steps = jumps.terms.map(({ from, to, weight, table }) => ({
    from,
    to,
    bits: Math.log2(weight) + tableBits[table],
  }));
  ends?.forEach((bits, from) => steps.push({ from, to: count, bits }));
  const levels = heaviestPaths(steps, count);
  if (!levels) return { bits: Infinity, levels: new Float64Array(count + 1) };

  // Measured against its heaviest path, each total is a number that a double can hold.
  const [leak, direct] = [new Float64Array(count).fill(1), new Float64Array(count)];
  const moves = [];
  for (const { from, to, bits } of steps) {
    if (bits + levels[to] === -Infinity) continue;
    const probability = 2 ** (bits + levels[to] - levels[from]);
    if (to === count) direct[from] += probability;
    else {
      leak[from] -= probability;
      moves.push({ from, to, probability });
    }
  }
  try {
    expectedTotals(
      eliminate(moves, leak, () => DIVERGES),
      direct,
    ).forEach((total, i) => (levels[i] += Math.log2(total)));
  } catch (error) {
    if (error !== DIVERGES) throw error;
    return { bits: Infinity, levels };
  }
  const starts = initial.map((probability, i) =>
    probability > 0 ? Math.log2(probability) + levels[i] : -Infinity,
  );
  const highest = Math.max(...starts);
  const bits =
    highest > -Infinity ? highest + Math.log2(sum(starts.map((start) => 2 ** (start - highest)))) : highest;
  return { bits: Number.isNaN(bits) ? Infinity : bits, levels };
}

/** The bits in the heaviest path from each state to the exit, by Bellman and Ford. Undefined if a cycle gains. */
function heaviestPaths(
  steps: { from: number; to: number; bits: number }[],
  exit: number,
): Float64Array | undefined {
  const levels = new Float64Array(exit + 1).fill(-Infinity, 0, exit);
  // Going to and fro settles a line of states in two passes, whichever way it is numbered.
  for (let pass = 0; pass <= exit; pass++, steps.reverse()) {
    let hasRisen = false;
    for (const { from, to, bits } of steps) {
      if (!(bits + levels[to] > levels[from])) continue;
      levels[from] = bits + levels[to];
      hasRisen = true;
    }
    if (!hasRisen) return levels;
  }
  return undefined;
}

/** The solution under a tilt. The true law of T is `exits` × 2^(bits − slopes · k), and `entries` are h_i times too large. */
export interface TiltedExit extends TiltedTotals {
  readonly entries: MatrixSequence;
  readonly exits: MatrixSequence;
}

/** `nearBits` are roughly those in the tilted tables. Undefined where M is 0 or infinite. */
export function solveTilted(
  problem: ExitProblem,
  slopes: readonly number[],
  nearBits: readonly number[],
  settings: Settings,
  ends?: readonly number[],
): TiltedExit | undefined {
  const { horizon, initial, jumps } = problem;
  const tables = jumps.tables.map((table, n) => tiltedTable(table, slopes, nearBits[n], FLUSHED));
  const { bits, levels } = totalsOf(
    problem,
    tables.map(({ data }, n) => nearBits[n] + Math.log2(sum(data))),
    ends,
  );
  if (!Number.isFinite(bits)) return undefined;

  const count = jumps.rows;
  const terms = jumps.terms.flatMap((term): SparseTerm[] => {
    const weight = term.weight * 2 ** (nearBits[term.table] + levels[term.to] - levels[term.from]);
    return weight > FLUSHED ? [{ ...term, weight }] : [];
  });
  const staying = { rows: count, cols: count, tables, terms: terms.filter(({ to }) => to < count) };
  const leaving = {
    rows: count,
    cols: 1,
    tables,
    terms: terms.flatMap((term) => (term.to < count ? [] : [{ ...term, to: 0 }])),
  };
  const start = initial.map((probability, i) => probability && probability * 2 ** (levels[i] - bits));
  const [solving, multiplying] = stages({ ...settings, accuracy: 'absolute' }, [3, 1]);
  const entries = solveOn('rows', staying, atOrigin(horizon.length, 1, count, start), horizon, solving);
  return { bits, levels, entries, exits: productOn('rows', leaving, entries, horizon, multiplying) };
}

/** The slope of this sign, or 0, at which a convex function is least, by golden sections. It may be infinite further out. */
export function bestSlope(bound: (slope: number) => number, sign: 1 | -1, length: number): number {
  // The search is on a scale of logarithms, as a slope that matters lies anywhere from 1 / length up.
  const slopeAt = (place: number): number => (sign * Math.expm1(place)) / length;
  const golden = (Math.sqrt(5) - 1) / 2;
  let [near, far] = [0, Math.log1p(STEEPEST * length)];
  let [first, second] = [far - golden * far, golden * far];
  let [atFirst, atSecond] = [bound(slopeAt(first)), bound(slopeAt(second))];
  while (far - near > (sign > 0 ? 1e-4 : 3e-3)) {
    if (atFirst <= atSecond) {
      [far, second, atSecond] = [second, first, atFirst];
      first = far - golden * (far - near);
      atFirst = bound(slopeAt(first));
    } else {
      [near, first, atFirst] = [first, second, atSecond];
      second = near + golden * (far - near);
      atSecond = bound(slopeAt(second));
    }
  }
  return slopeAt(near);
}

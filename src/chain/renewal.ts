// The solutions of a chain's renewal equations: u, U, P, g and G. Results are new sequences without labels.
// `start` is a distribution of the first state and gives one row; left out, there is a row for each state.
import { accumulate, pointCount } from '../base/box.js';
import { overOwnDiagonal, timesDiagonal } from '../algebra/diagonal.js';
import type { Settings } from '../algebra/options.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { resized } from '../algebra/termwise.js';
import type { Grid } from '../sojourn/law.js';
import { atOrigin, clamp, column, fromColumns, row } from './solving/columns.js';
import {
  mostlyInstant,
  movingProbabilities,
  renewalEquation,
  solveColumns,
  solveRows,
  taboo,
} from './solving/equation.js';
import { sum } from '../math/lists.js';
import { type ChainParts } from './model/parts.js';
import { equalStages, stages } from './solving/progress.js';
import { byState, chainSupport, mass, originOf, sojournComplement } from './solving/tables.js';

/** The states of a first passage. Each one left out stands for all. */
export interface Ends {
  readonly from?: number;
  readonly to?: number;
}

/** u = (I − q)⁽⁻¹⁾. It is a probability unless jumps of zero time let it count several visits at once. */
export function renewalDensity(parts: ChainParts, grid: Grid, start?: readonly number[]): MatrixSequence {
  const instant = byState(parts, originOf(grid), mass).data.some((probability) => probability > 0);
  return clamp(
    resized(sharedDensity(parts, grid, start, parts.settings), grid.horizon),
    instant ? Infinity : 1,
  );
}

/** U = dg(1) * u. */
export function renewalFunction(parts: ChainParts, grid: Grid, start?: readonly number[]): MatrixSequence {
  const u = resized(sharedDensity(parts, grid, start, parts.settings), grid.horizon);
  return clamp(summed(u), Infinity);
}

/** P = u * H̃. In a restricted chain, the probability of being in each state without having left. */
export function transitionFunction(parts: ChainParts, grid: Grid, start?: readonly number[]): MatrixSequence {
  const [solving, multiplying] = stages(parts.settings, [2, 1]);
  const u = sharedDensity(parts, grid, start, solving);
  const p =
    byDepartures(parts, grid, u, multiplying) ??
    timesDiagonal(u, sojournComplement(parts, grid), multiplying);
  if (parts.exits.length === 0) rescaleRows(p, start ? sum(start) : 1);
  return clamp(p);
}

/** With more visits than this in a row of U, the difference below would come near the promised 1e-12. */
const MOST_VISITS = 256;

/**
 * P = dg(1) * (u − u * h): arrivals less departures. On several clocks H̃ fills the box even where the sojourns are
 * short, so this product is far smaller. Undefined where it is not, or would cost too many digits.
 */
function byDepartures(
  parts: ChainParts,
  grid: Grid,
  u: MatrixSequence,
  settings: Settings,
): MatrixSequence | undefined {
  if (grid.horizon.length === 1 || settings.accuracy === 'relative' || parts.exits.length > 0)
    return undefined;
  const short = chainSupport(parts, grid);
  if (4 * pointCount(short.horizon) > pointCount(grid.horizon) || mostVisits(u) > MOST_VISITS)
    return undefined;
  const staying = byState(parts, short, mass);
  const { data, rows } = staying;
  for (let at = 0; at < data.length; at++) data[at] = (at < rows ? 1 : 0) - data[at];
  return summed(timesDiagonal(u, staying, settings));
}

function mostVisits({ data, rows, cols }: MatrixSequence): number {
  let most = 0;
  for (let i = 0; i < rows; i++) {
    let visits = 0;
    for (let start = i * cols; start < data.length; start += rows * cols) {
      for (let at = start; at < start + cols; at++) visits += data[at];
    }
    most = Math.max(most, visits);
  }
  return most;
}

/** g, the law of the first passage; on the diagonal, of the first return. */
export function firstPassage(parts: ChainParts, grid: Grid, ends: Ends = {}): MatrixSequence {
  return clamp(passageMass(parts, grid, ends));
}

/** G = dg(1) * g. The sum comes before the clamp, as rounding errors of one sign would add up. */
export function firstPassageCdf(parts: ChainParts, grid: Grid, ends: Ends = {}): MatrixSequence {
  return clamp(summed(passageMass(parts, grid, ends)));
}

/** On a longer axis than this, dividing by dg(u), which does not decay, costs too many digits. */
const LONGEST_QUOTIENT = 1024;

function passageMass(parts: ChainParts, grid: Grid, ends: Ends): MatrixSequence {
  const quotientServes =
    ends.to === undefined &&
    parts.settings.accuracy === 'absolute' &&
    Math.max(...grid.horizon) <= LONGEST_QUOTIENT &&
    !mostlyInstant(movingProbabilities(parts, grid));
  return quotientServes ? passageByQuotient(parts, grid, ends.from) : passageByTaboo(parts, grid, ends);
}

/** g = (u − I) * dg(u)⁽⁻¹⁾: one solve serves every target. */
function passageByQuotient(parts: ChainParts, grid: Grid, from: number | undefined): MatrixSequence {
  const [solving, dividing] = stages(parts.settings, [1, 1]);
  const u = sharedDensity(parts, grid, undefined, solving);
  return rowOrAll(overOwnDiagonal(u, dividing), from);
}

/** g_ij = q_ij + Σ_{r≠j} q_ir * g_rj: a solve for each target, and nothing subtracted. */
function passageByTaboo(parts: ChainParts, grid: Grid, { from, to }: Ends): MatrixSequence {
  const equation = renewalEquation(parts, grid);
  const targets = to === undefined ? [...parts.states.keys()] : [to];
  const each = equalStages(parts.settings, targets.length);
  return fromColumns(grid.horizon, from === undefined ? parts.states.length : 1, targets.length, (n) => {
    const forbidden = parts.states.map((_, j) => j === targets[n]);
    const arrival = column(equation.kernel, targets[n]);
    return rowOrAll(solveColumns(taboo(equation, forbidden), arrival, each[n]), from);
  });
}

export function rowOrAll(a: MatrixSequence, from: number | undefined): MatrixSequence {
  return from === undefined ? a : row(a, from);
}

/** The last u, for the calls that follow at the same horizon. One for all chains, so that many chains hold no more. */
let last: { transitions: ChainParts['transitions']; key: string; u: MatrixSequence } | undefined;

/** A u of more numbers than this is let go as soon as the caller's code gives way to the event loop. */
const MOST_KEPT = 2 ** 20;

/** u, or `start` u. It is shared: read it, and never write to it or hand it out. */
export function sharedDensity(
  parts: ChainParts,
  grid: Grid,
  start: readonly number[] | undefined,
  settings: Settings,
): MatrixSequence {
  const key = JSON.stringify([grid.horizon, grid.steps, start, settings.accuracy, settings.backend]);
  if (last?.transitions === parts.transitions && last.key === key) return last.u;
  forgetDensity();

  const equation = renewalEquation(parts, grid);
  const count = parts.states.length;
  const u = start
    ? solveRows(equation, atOrigin(grid.horizon.length, 1, count, start), settings)
    : solveColumns(
        equation,
        MatrixSequence.identity({ horizon: originOf(grid).horizon, rows: count }),
        settings,
      );

  last = { transitions: parts.transitions, key, u };
  if (u.data.length > MOST_KEPT) void Promise.resolve().then(forgetDensity);
  return u;
}

export function forgetDensity(): void {
  last = undefined;
}

function summed(a: MatrixSequence): MatrixSequence {
  accumulate(a.data, a.horizon, a.rows * a.cols);
  return a;
}

/**
 * The rounded kernel sums to 1 ± 1e-16, so after n jumps a row of P has drifted by n times that, every entry by the
 * same factor. Scaling the row back to its known total removes the drift.
 */
function rescaleRows({ data, cols }: MatrixSequence, total: number): void {
  for (let start = 0; start < data.length; start += cols) {
    let found = 0;
    for (let at = start; at < start + cols; at++) found += data[at];
    if (found > 0) for (let at = start; at < start + cols; at++) data[at] = (data[at] / found) * total;
  }
}

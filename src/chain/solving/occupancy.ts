// The product u * H̃, which turns entries into a state into the probability of being there.
import { pointCount } from '../../base/box.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import { denseOf, type SparseKernel } from '../../algebra/sparse/index.js';
import type { Law } from '../../sojourn/law.js';
import { type ChainParts, outgoing } from '../model/parts.js';
import { atOrigin, copied, summed } from './columns.js';
import { type LawTables, listed, scalar } from './law-tables.js';
import { productOn } from './sides.js';

/** The state that a column of u stands for, and the column of the result that it counts towards. */
export interface Placing {
  readonly state: number;
  readonly column: number;
}

export function occupancy(
  parts: ChainParts,
  tables: LawTables,
  u: MatrixSequence,
  placings: readonly Placing[],
): MatrixSequence {
  const { horizon } = tables.grid;
  const times = (kernel: SparseKernel): MatrixSequence =>
    productOn('rows', kernel, u, horizon, parts.settings);
  if (!departuresServe(parts, tables, u)) return times(sojournTails(parts, tables, placings));
  // P = dg(1) * (u − u * h): arrivals less departures.
  const never = (): MatrixSequence => atOrigin(horizon.length, 1, 1, [1]);
  return summed(times(bySojourn(parts, placings, (law) => unitLess(tables.mass(law)), never)));
}

/** H̃, as a column. */
export function sojournComplement(parts: ChainParts, tables: LawTables): MatrixSequence {
  const placings = parts.states.map((_, state) => ({ state, column: 0 }));
  return denseOf(sojournTails(parts, tables, placings), tables.grid.horizon);
}

function sojournTails(parts: ChainParts, tables: LawTables, placings: readonly Placing[]): SparseKernel {
  return bySojourn(parts, placings, tables.complement, () => {
    const ones = scalar(tables.grid.horizon);
    ones.data.fill(1);
    return ones;
  });
}

/** A row for each placing: the mixture of `tableOf` over the state's jumps, or `endless` for an absorbing state. */
function bySojourn(
  parts: ChainParts,
  placings: readonly Placing[],
  tableOf: (law: Law) => MatrixSequence,
  endless: () => MatrixSequence,
): SparseKernel {
  const leaving = outgoing(parts);
  const jumps = placings.flatMap(({ state, column }, from) =>
    leaving[state].map((jump) => ({ ...jump, from, to: column })),
  );
  const cols = 1 + Math.max(...placings.map(({ column }) => column));
  const kernel = listed(jumps, placings.length, cols, tableOf);
  const absorbing = placings.flatMap(({ state, column }, from) =>
    leaving[state].length > 0 ? [] : [{ from, to: column, weight: 1, table: kernel.tables.length }],
  );
  if (absorbing.length === 0) return kernel;
  return { ...kernel, tables: [...kernel.tables, endless()], terms: [...kernel.terms, ...absorbing] };
}

/** With more visits than this in a row of U, a difference of them would come near the promised 1e-12. */
const MOST_VISITS = 256;

/** On several clocks H̃ fills the box even where the sojourns are short, and a product with h is then far smaller. */
function departuresServe(
  { transitions, exits, settings }: ChainParts,
  tables: LawTables,
  u: MatrixSequence,
): boolean {
  const { horizon } = tables.grid;
  return (
    horizon.length > 1 &&
    settings.accuracy === 'absolute' &&
    exits.length === 0 &&
    transitions.every(({ law }) => 4 * pointCount(tables.support(law).horizon) <= pointCount(horizon)) &&
    mostVisits(u) <= MOST_VISITS
  );
}

function unitLess(table: MatrixSequence): MatrixSequence {
  const difference = copied(table);
  const { data } = difference;
  for (let at = 0; at < data.length; at++) data[at] = (at === 0 ? 1 : 0) - data[at];
  return difference;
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

/**
 * The rounded kernel sums to 1 ± 1e-16, so after n jumps a row of P has drifted by n times that, every entry by the
 * same factor. Scaling the row back to its known total removes the drift.
 */
export function rescaleRows({ data, cols }: MatrixSequence, total: number): void {
  for (let start = 0; start < data.length; start += cols) {
    let found = 0;
    for (let at = start; at < start + cols; at++) found += data[at];
    if (found > 0) for (let at = start; at < start + cols; at++) data[at] = (data[at] / found) * total;
  }
}

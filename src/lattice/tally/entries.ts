// One row solve serves every tally. The entries into each state after the start are v = α q + v * q, for the initial
// probabilities α. Jumps are then v * q, and the presence in a state is v * H̃, with H̃ the tail of its sojourn. Neither
// subtracts anything, so a tiny result keeps its digits.
import { accumulate, copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import { denseOf, solveSparseRows, sparseProductRows } from '../../algebra/sparse/index.js';
import { oncePerLaw } from '../../chain/model/parts.js';
import { silent } from '../../chain/solving/progress.js';
import { sum } from '../../math/lists.js';
import { total } from '../../math/sums.js';
import type { Law } from '../../sojourn/law.js';
import { complementOf } from '../../sojourn/tables.js';
import { NEGLIGIBLE, type Ruler } from '../clock.js';
import type { Job } from '../inquiry.js';
import { directWork, drift, kernelOf, summing, type KernelTerm, written } from '../kernel.js';
import type { KeptJump } from '../problem.js';
import { SHARES, type Slices } from '../slices.js';
import { type NodeTable, tabulate } from '../tabulate.js';

export interface EntriesJob extends Pick<Job, 'problem' | 'settings' | 'cellsOf'> {
  /** The jumps into states whose entries are needed. */
  readonly entering: readonly KeptJump[];
  readonly precision: LawPrecision;
}

/** `quick` has the laws' quick cells. `tiny` has their far tails, and direct sums where those do not take too long. */
export type LawPrecision = 'quick' | 'usual' | 'tiny';

/** What to find at each node: the expected number of some jumps there, or else the presence in some states. */
export interface EntriesRequest {
  /** For a presence, all the jumps out of `states`. */
  readonly jumps: readonly KeptJump[];
  readonly states?: readonly number[];
  /** Those of the jumps that count as first jumps too. If there is a list at all, so does the first sojourn in `states`. */
  readonly firsts?: readonly KeptJump[];
}

/** A number at each node. */
export interface LatticeField {
  readonly values: Float64Array;
  /** How far the transforms, and dropping the far tails of the laws, may have moved each of them. */
  readonly noise: number;
}

export interface EntriesSolution {
  /** A new field, for the request at this place. */
  field(request: number): LatticeField;
  /** The relative error that rounding may have left. */
  readonly drift: number;
  /** How far quick cells may have moved a probability, or a count for each unit of it. */
  readonly quickError: number;
  /** Whether a lattice √2 times finer would be too much for direct sums. */
  readonly exhausted: boolean;
}

/** Direct sums may take this many products on a lattice: about a second. */
const MOST_DIRECT = 1e10;
/** The error of a transform, relative to the norms of its factors. On smooth rulers any more shows between lattices. */
const NOISE = { exact: 1e-14, smooth: 1e-15 };
/** For each sojourn: a hundred times what quick cells promise. */
const QUICK_ERROR = 1e-12;

export function solveRequests(
  job: EntriesJob,
  rulers: readonly Ruler[],
  requests: readonly EntriesRequest[],
): EntriesSolution {
  const { problem, entering, cellsOf } = job;
  const { initial, staying } = problem;
  const isTiny = job.precision === 'tiny';
  const horizon = rulers.map(({ last }) => last);
  const slicesOf = oncePerLaw((law) => rulers.map((ruler) => ruler.slices(law, 1)));
  // A tail needs every share of the last slices, and those reach past the last node.
  const tableOf = oncePerLaw((law) =>
    tabulate(
      law,
      slicesOf(law),
      horizon.map((last) => last + SHARES),
      cellsOf,
    ),
  );
  const tailOf = oncePerLaw((law) => tail(law, slicesOf(law), tableOf(law), horizon));

  const entered = new Set(entering.map(({ to }) => to));
  /** The terms of jumps that follow an entry, in the column `to` or else in their own. */
  const later = (jumps: readonly KeptJump[], factorOf: typeof tableOf, to?: number): KernelTerm[] =>
    jumps
      .filter(({ from }) => entered.has(from))
      .map((jump) => ({
        from: jump.from,
        to: to ?? jump.to,
        weight: jump.probability,
        table: factorOf(jump.law),
      }));
  /** The same for jumps from the start, as one row. */
  const first = (jumps: readonly KeptJump[], factorOf: typeof tableOf, to?: number): KernelTerm[] =>
    jumps
      .filter(({ from }) => initial[from] > 0)
      .map((jump) => ({
        from: 0,
        to: to ?? jump.to,
        weight: initial[jump.from] * jump.probability,
        table: factorOf(jump.law),
      }));

  const count = initial.length;
  const kernel = kernelOf(later(entering, tableOf), count, count);
  const outputs = requests.map(({ jumps, states }, n) => later(jumps, states ? tailOf : tableOf, n));
  const reading = kernelOf(outputs.flat(), count, requests.length);
  const work = directWork(kernel, horizon) + directWork(reading, horizon);
  const direct = isTiny && work <= MOST_DIRECT;
  const settings = summing(job.settings, direct);
  const share = drift(kernel, horizon, settings);

  const entries = solveSparseRows(
    kernel,
    written(kernelOf(first(entering, tableOf), 1, count), horizon),
    horizon,
    settings,
  );
  const products = sparseProductRows(entries, reading, horizon, silent(settings));
  const smooth = rulers.filter((ruler) => ruler.smooth).length;
  const size = norm(entries.data);
  const noise = direct ? 0 : NOISE[smooth > 0 ? 'smooth' : 'exact'] * size;
  // Every sojourn may have lost a few stretches of its far tail. The square root turns a norm into a bound on the sum.
  const dropped = isTiny ? 0 : 10 * NEGLIGIBLE.usual * (1 + size * Math.sqrt(entries.data.length));
  const normOf = new Map(reading.tables.map(({ data }) => [data, norm(data)]));

  /** The tail of a sojourn that does not end in time is 1 throughout, so its product is a running sum. */
  const stayingIn = (states: readonly number[], fromStart: boolean): Float64Array => {
    const sums = new Float64Array(pointCount(horizon));
    if (fromStart) sums[0] = sum(states.map((state) => initial[state] * staying[state]));
    for (const state of states) addColumn(sums, entries.data, state, staying[state]);
    accumulate(sums, horizon);
    return sums;
  };

  return {
    field(n) {
      const { jumps, states, firsts } = requests[n];
      const { data: values } = denseOf(
        kernelOf(first(firsts ?? [], states ? tailOf : tableOf, 0), 1, 1),
        horizon,
      );
      addColumn(values, products.data, n, 1);
      const lasting = (states ?? []).filter((state) => staying[state] > 0);
      if (lasting.length > 0) addColumn(values, stayingIn(lasting, firsts !== undefined), 0, 1);
      const sizes = [
        ...outputs[n].map(({ weight, table }) => weight * ((table && normOf.get(table.values)) ?? 0)),
        ...lasting.map((state) => (entered.has(state) ? staying[state] * Math.sqrt(values.length) : 0)),
      ];
      return { values, noise: noise * norm(sizes) + (jumps.length > 0 ? dropped : 0) };
    },
    drift: share,
    quickError: job.precision === 'quick' ? QUICK_ERROR * (1 + Math.abs(total(entries.data))) : 0,
    exhausted: isTiny && smooth > 0 && work * 2 ** smooth > MOST_DIRECT,
  };
}

/** At each node k, the share of a law that the lattice does not put at or below k. */
function tail(
  law: Law,
  slices: readonly Slices[],
  table: NodeTable | undefined,
  horizon: readonly number[],
): NodeTable {
  const missing = 1 - (table ? total(table.values) : 0);
  // What is missing is known to more digits if it is just what lies beyond the last cuts, as on most rulers.
  const beyond = total(law.cells(slices.map(({ cuts }) => cuts.slice(-1))).subarray(1));
  const lost = Math.abs(missing - beyond) < 1e-12 ? beyond : missing;
  const endsEarly = lost === 0 && horizon.length === 1;
  const box = horizon.map((last, u) => Math.max(table?.horizon[u] ?? 0, endsEarly ? 0 : last));
  const cells = allocate(pointCount(shapeOf(box)), 'The table of a sojourn distribution');
  if (table) copyOverlap(cells, shapeOf(box), table.values, table.horizon, 1);
  cells[cells.length - 1] = lost;
  return { horizon: box, values: complementOf(cells, box) };
}

/** Adds `weight` times one column of `rows`, which has a row for each number of `target`. */
function addColumn(target: Float64Array, rows: Float64Array, column: number, weight: number): void {
  const width = rows.length / target.length;
  for (let node = 0; node < target.length; node++) target[node] += weight * rows[node * width + column];
}

function norm(values: ArrayLike<number>): number {
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += values[at] * values[at];
  return Math.sqrt(squares);
}

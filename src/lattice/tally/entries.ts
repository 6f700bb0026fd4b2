// One row solve serves every tally. The entries into each state after the start are v = α q + v * q, for the initial
// probabilities α. Jumps are then v * q, and the presence in a state is v * H̃, with H̃ the tail of its sojourn. Neither
// subtracts anything, so a tiny result keeps its digits.
import { accumulate, copyOverlap, pointCount, shapeOf } from '../../base/box.js';
import { allocate } from '../../base/limits.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { resized } from '../../algebra/termwise.js';
import { oncePerLaw } from '../../chain/model/parts.js';
import { silent } from '../../chain/solving/progress.js';
import { total } from '../../math/sums.js';
import type { Law } from '../../sojourn/law.js';
import { complementOf } from '../../sojourn/tables.js';
import type { Ruler } from '../clock.js';
import { assemble, directWork, drift, multiply, solve } from '../kernel.js';
import type { KeptJump, Problem } from '../problem.js';
import { SHARES, type Slices } from '../slices.js';
import { type CellSource, type Table, tabulate } from '../tabulate.js';

export interface Job {
  readonly problem: Problem;
  /** The jumps into states whose entries are needed. */
  readonly entering: readonly KeptJump[];
  readonly settings: Settings;
  readonly cellsOf: CellSource;
  /** Whether to use direct sums, where they do not take too long. */
  readonly tiny: boolean;
}

/** A number at each node. */
export interface Field {
  readonly values: Float64Array;
  /** How far the transforms may have moved each of them. */
  readonly noise: number;
}

/** With `fromStart`, the first sojourn counts too. */
export interface Entries {
  /** The expected number of these jumps at each node. */
  flow(jumps: readonly KeptJump[], fromStart: boolean): Field;
  /** The probability of being in `states` once each node is past. `jumps` are all those out of them. */
  presence(states: readonly number[], jumps: readonly KeptJump[], fromStart: boolean): Field;
  /** The relative error that rounding may have left. */
  readonly drift: number;
  /** Whether a lattice √2 times finer would be too much for direct sums. */
  readonly exhausted: boolean;
}

/** Direct sums may take this many products a solve: a second or two. */
const MOST_DIRECT = 2e10;
/** The error of a transform, relative to the norms of its factors. On smooth rulers any more shows between lattices. */
const NOISE = { exact: 1e-14, smooth: 1e-15 };

export function solveEntries(job: Job, rulers: readonly Ruler[]): Entries {
  const { problem, entering, settings, cellsOf } = job;
  const { initial, staying } = problem;
  const horizon = rulers.map(({ last }) => last);
  const nodes = pointCount(horizon);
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

  const isEntered = new Set(entering.map(({ to }) => to));
  const kernel = entering
    .filter(({ from }) => isEntered.has(from))
    .map(({ from, to, probability, law }) => ({
      row: to,
      col: from,
      weight: probability,
      table: tableOf(law),
    }));
  const firsts = entering
    .filter(({ from }) => initial[from] > 0)
    .map(({ from, to, probability, law }) => ({
      row: to,
      col: 0,
      weight: initial[from] * probability,
      table: tableOf(law),
    }));
  const later = problem.jumps.filter(({ from }) => isEntered.has(from));
  const work = job.tiny
    ? directWork(
        later.map(({ law }) => ({ table: tableOf(law) })),
        horizon,
      )
    : Infinity;
  const arithmetic = { horizon, settings, direct: work <= MOST_DIRECT };

  const forcing = assemble(firsts, initial.length, 1, horizon.length);
  const { data: entries } =
    kernel.length > 0 ? solve(kernel, forcing, arithmetic) : resized(forcing, horizon);
  const noise = arithmetic.direct ? 0 : NOISE[rulers.some(({ smooth }) => smooth) ? 'smooth' : 'exact'];
  const size = norm(entries);

  /** The sum of weight × (the entries into `from`) over `terms`, convolved with `table` or else summed up. */
  const product = (terms: readonly Weighted[], table: Table | undefined, fromStart: boolean): Field => {
    const mixed = new Float64Array(nodes);
    let [heaviest, start] = [0, 0];
    for (const { from, probability } of terms) {
      if (fromStart) start += probability * initial[from];
      if (!isEntered.has(from)) continue;
      for (let node = 0; node < nodes; node++)
        mixed[node] += probability * entries[node * initial.length + from];
      heaviest = Math.max(heaviest, probability);
    }
    mixed[0] += start;
    const scale = noise * (heaviest * size + start);
    if (!table) {
      accumulate(mixed, horizon);
      return { values: mixed, noise: scale * Math.sqrt(nodes) };
    }
    const factor =
      heaviest > 0
        ? scalar({ horizon, values: mixed })
        : scalar({ horizon: horizon.map(() => 0), values: mixed.slice(0, 1) });
    const { data } = multiply(factor, scalar(table), { ...arithmetic, settings: silent(settings) });
    return { values: data, noise: scale * norm(table.values) };
  };
  const counts =
    (fromStart: boolean) =>
    ({ from }: Weighted): boolean =>
      isEntered.has(from) || (fromStart && initial[from] > 0);
  /** One product for each law, however many jumps have it. */
  const byLaw = (
    jumps: readonly KeptJump[],
    factorOf: (law: Law) => Table | undefined,
    fromStart: boolean,
  ): Field => {
    const listOf = oncePerLaw((): KeptJump[] => []);
    const counted = jumps.filter(counts(fromStart));
    for (const jump of counted) listOf(jump.law).push(jump);
    let field: Field = { values: new Float64Array(nodes), noise: 0 };
    for (const law of new Set(counted.map(({ law }) => law))) {
      const table = factorOf(law);
      if (table) field = added(field, product(listOf(law), table, fromStart));
    }
    return field;
  };

  return {
    flow: (jumps, fromStart) => byLaw(jumps, tableOf, fromStart),
    presence(states, jumps, fromStart) {
      const passing = byLaw(jumps, tailOf, fromStart);
      const lasting = states
        .filter((from) => staying[from] > 0)
        .map((from) => ({ from, probability: staying[from] }));
      return lasting.length > 0 ? added(passing, product(lasting, undefined, fromStart)) : passing;
    },
    drift: drift(
      kernel.map((term) => ({ ...term, row: term.col, col: term.row })),
      initial.length,
      arithmetic,
    ),
    exhausted: job.tiny && work * 2 ** rulers.filter(({ smooth }) => smooth).length > MOST_DIRECT,
  };
}

type Weighted = Pick<KeptJump, 'from' | 'probability'>;

/** At each node k, the share of a law that the lattice does not put at or below k. */
function tail(
  law: Law,
  slices: readonly Slices[],
  table: Table | undefined,
  horizon: readonly number[],
): Table {
  const missing = 1 - (table ? total(table.values) : 0);
  // What is missing is known to more digits if it is just what lies beyond the last cuts, as on most rulers.
  const beyond = total(law.cells(slices.map(({ cuts }) => cuts.slice(-1))).subarray(1));
  const lost = Math.abs(missing - beyond) < 1e-12 ? beyond : missing;
  const endsEarly = lost === 0 && horizon.length === 1;
  const box = horizon.map((last, u) => Math.max(table?.horizon[u] ?? 0, endsEarly ? 0 : last));
  const cells = allocate(pointCount(shapeOf(box)), 'The table of a sojourn law');
  if (table) copyOverlap(cells, shapeOf(box), table.values, table.horizon, 1);
  cells[cells.length - 1] = lost;
  return { horizon: box, values: complementOf(cells, box) };
}

function scalar({ horizon, values }: Table): MatrixSequence {
  return MatrixSequence.create(horizon, 1, 1, {}, values);
}

/** Takes over `field`. */
export function added(field: Field, other: Field): Field {
  const { values } = field;
  for (let at = 0; at < values.length; at++) values[at] += other.values[at];
  return { values, noise: field.noise + other.noise };
}

function norm(values: Float64Array): number {
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += values[at] * values[at];
  return Math.sqrt(squares);
}

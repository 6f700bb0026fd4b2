// How often each transition happens.
import type { ByName } from '../base/clocks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { parseCall } from '../chain/call.js';
import type { ChainSource } from '../chain/chain.js';
import { checkRepair } from '../chain/model/assumptions.js';
import { type ChainParts, stateIndex } from '../chain/model/parts.js';
import { checkElapsed, parseStart } from '../chain/model/start.js';
import { rectangle } from '../lattice/index.js';
import { pointsOf } from '../lattice/tally/question.js';
import { pick } from '../math/lists.js';
import {
  atOneTime,
  type MeasureSurface,
  type MeasureValue,
  surface,
  transitionsAt,
  type Warned,
  type When,
} from './at/index.js';
import { FLOOR } from './at/probabilities.js';
import { judged } from './at/result.js';
import { expectedTransitionsOnGrid } from './grid/index.js';
import {
  type AtOptions,
  type ForecastOptions,
  type Given,
  parseGrid,
  parseWhen,
  type TimesOptions,
  WHEN_KEYS,
} from './options.js';
import { otherReading } from './per-unit/index.js';
import { minimalFailures } from './warranty/minimal.js';

interface Selection {
  /** Counts only the transitions out of this state, by name or index. The result then has that row alone. */
  readonly from?: string | number;
  /** Counts only those into this state. The result then has that column alone. */
  readonly to?: string | number;
}

export interface TransitionCountOptions extends ForecastOptions, Selection {}

/** The expected number of jumps from each state (the row) to each state (the column) up to a time. */
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<TransitionCountOptions>,
): MatrixSequence;
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<Selection & AtOptions>,
): Warned<MeasureValue<number[][]>>;
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<Selection & TimesOptions>,
): Warned<MeasureSurface>;
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<TransitionCountOptions>,
): MatrixSequence;
export function expectedTransitions(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue<number[][]> | MeasureSurface {
  const { whole, given } = parseCall(chain, options, [...WHEN_KEYS, 'from', 'to']);
  const [rows, cols] = ['from', 'to'].map((key) =>
    given[key] === undefined ? [...whole.states.keys()] : [stateIndex(whole.states, given[key], key)],
  );
  const start = parseStart(whole, given);
  const when = parseWhen(whole, given);
  if (!when) {
    const grid = parseGrid(start.parts, given, Math.max(rows.length * cols.length, start.original.length));
    return expectedTransitionsOnGrid(start, grid, rows, cols);
  }
  const { cells, ...counts } =
    whole.repair === 'minimal' ? minimalCounts(whole, given, when) : transitionsAt(start, when, rows, cols);
  const doubts = otherReading(
    whole,
    counts.estimates,
    ['a count'],
    (perUnit, precision) =>
      transitionsAt(parseStart(perUnit, given), { ...when, ...precision }, rows, cols).estimates,
  );
  const found = { ...counts, warnings: [...(counts.warnings ?? []), ...doubts] };
  const names = { rowNames: pick(whole.states, rows), colNames: pick(whole.states, cols) };
  if (!when.single) return surface(whole, when, found, names, cells);
  return atOneTime(whole, found, (counts) => {
    const matrix = rows.map(() => cols.map(() => 0));
    cells.forEach((cell, n) => (matrix[Math.floor(cell / cols.length)][cell % cols.length] = counts[n]));
    return matrix;
  });
}

/** Under minimal repair, the one transition of a model of one state is counted by its cumulative hazard. */
function minimalCounts(whole: ChainParts, { elapsed }: Given, when: When): ReturnType<typeof transitionsAt> {
  checkRepair(whole, 'minimal');
  const failures = minimalFailures(whole, elapsed === undefined ? undefined : checkElapsed(whole, elapsed));
  const terms = { rates: whole.axes.map(() => 0), variance: false, tolerance: when.tolerance };
  const found = pointsOf(when.times).map(
    (k) => failures([rectangle(k.map((i, u) => when.times[u][i]))], terms)[0],
  );
  const estimate = {
    values: Float64Array.from(found, ({ value }) => value),
    errors: Float64Array.from(found, ({ error }) => error),
  };
  return { ...judged([estimate], when, FLOOR.many), cells: [0] };
}

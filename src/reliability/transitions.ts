// How often each transition happens.
import { checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import { chainParts, type ChainSource } from '../chain/chain.js';
import { gridOf, stateIndex } from '../chain/model/parts.js';
import { parseStart, START_KEYS } from '../chain/model/start.js';
import { pick } from '../math/lists.js';
import { atOneTime, type MeasureSurface, type MeasureValue, surface, transitionsAt } from './at/index.js';
import { expectedTransitionsOnGrid } from './grid/index.js';
import { type AtOptions, type ForecastOptions, parseWhen, type TimesOptions, WHEN_KEYS } from './options.js';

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
): MeasureValue<number[][]>;
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<Selection & TimesOptions>,
): MeasureSurface;
export function expectedTransitions(
  chain: ChainSource,
  options: ByName<TransitionCountOptions>,
): MatrixSequence;
export function expectedTransitions(
  chain: ChainSource,
  options: unknown,
): MatrixSequence | MeasureValue<number[][]> | MeasureSurface {
  const whole = chainParts(chain);
  const given = checkRecord(options, 'options', [...WHEN_KEYS, 'from', 'to', ...START_KEYS]);
  const [rows, cols] = ['from', 'to'].map((key) =>
    given[key] === undefined ? [...whole.states.keys()] : [stateIndex(whole.states, given[key], key)],
  );
  const start = parseStart(whole, given);
  const when = parseWhen(whole, given);
  if (!when) {
    const grid = gridOf(whole, given.horizon, Math.max(rows.length * cols.length, start.original.length));
    return expectedTransitionsOnGrid(start, grid, rows, cols);
  }
  const { cells, ...found } = transitionsAt(start, when, rows, cols);
  const names = { rowNames: pick(whole.states, rows), colNames: pick(whole.states, cols) };
  if (!when.single) return surface(whole, when, found, names, cells);
  return atOneTime(whole, found, (counts) => {
    const matrix = rows.map(() => cols.map(() => 0));
    cells.forEach((cell, n) => (matrix[Math.floor(cell / cols.length)][cell % cols.length] = counts[n]));
    return matrix;
  });
}

// From the arguments of a chain's method to a labelled sequence: the checks before the work, and the names after it.
import { checkRecord } from '../base/checks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import type { Grid } from '../sojourn/law.js';
import { type ChainParts, gridOf, labelled, pointMass, stateIndex } from './model/parts.js';
import { clamp } from './solving/columns.js';
import type { Ends } from './solving/solver.js';
import type { LawTable } from './solving/tables.js';
import { checkTail, type Tail } from './solving/tails.js';

export type Compute = (parts: ChainParts, grid: Grid, ends: Ends) => MatrixSequence;
type Layout = (parts: ChainParts, grid: Grid, table: LawTable, from?: number) => MatrixSequence;
type Solve = (parts: ChainParts, grid: Grid, start?: readonly number[]) => MatrixSequence;

/** A table of the sojourn laws with a column for each next state. */
export function tabulateByTransition(
  parts: ChainParts,
  layout: Layout,
  table: LawTable,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from } = checkEnds(parts, options, ['from']);
  return sequence(parts, horizon, namesOf(parts, from), parts.states, (grid) =>
    clamp(layout(parts, grid, table, from)),
  );
}

/** A table of the sojourn laws with one column. */
export function tabulateByState(
  parts: ChainParts,
  layout: Layout,
  table: LawTable,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from } = checkEnds(parts, options, ['from']);
  return sequence(parts, horizon, namesOf(parts, from), undefined, (grid) =>
    clamp(layout(parts, grid, table, from)),
  );
}

/** A solution that takes the option `from`. */
export function fromStart(
  parts: ChainParts,
  solve: Solve,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from } = checkEnds(parts, options, ['from']);
  const start = from === undefined ? undefined : pointMass(parts, from);
  return sequence(parts, horizon, namesOf(parts, from), parts.states, (grid) => solve(parts, grid, start));
}

/** A solution that takes the options `from` and `to`. */
export function betweenStates(
  parts: ChainParts,
  solve: Compute,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const ends = checkEnds(parts, options, ['from', 'to']);
  return sequence(parts, horizon, namesOf(parts, ends.from), namesOf(parts, ends.to), (grid) =>
    solve(parts, grid, ends),
  );
}

export function checkEnds({ states }: ChainParts, options: unknown, keys: readonly (keyof Ends)[]): Ends {
  const { from, to } = checkRecord(options, 'options', keys);
  return {
    from: from === undefined ? undefined : stateIndex(states, from, 'from'),
    to: to === undefined ? undefined : stateIndex(states, to, 'to'),
  };
}

export function takeTail(options: unknown, others: readonly string[]): [Tail, Record<string, unknown>] {
  const { tail, ...rest } = checkRecord(options, 'options', [...others, 'tail']);
  return [checkTail(tail), rest];
}

function sequence(
  parts: ChainParts,
  horizon: unknown,
  rows: readonly string[],
  cols: readonly string[] | undefined,
  compute: (grid: Grid) => MatrixSequence,
): MatrixSequence {
  const grid = gridOf(parts, horizon, rows.length * (cols?.length ?? 1));
  return labelled(parts, compute(grid), rows, cols);
}

function namesOf({ states }: ChainParts, state: number | undefined): readonly string[] {
  return state === undefined ? states : [states[state]];
}

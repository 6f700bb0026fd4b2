// From the arguments of a chain's method to a labelled sequence: the checks before the work, and the names and warnings after it.
import { checkRecord } from '../base/checks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import type { Grid } from '../sojourn/law.js';
import { jumpsFrom, warnIfCoarse } from './coarse.js';
import { checkRenews } from './model/assumptions.js';
import { type ChainParts, gridOf, labelled, pointMass, stateIndex } from './model/parts.js';
import { clamp } from './solving/columns.js';
import type { Ends } from './solving/solver.js';
import { byTransition, givenTransition, type LawTable } from './solving/tables.js';
import { checkTail, type Tail } from './solving/tails.js';

export type Compute = (parts: ChainParts, grid: Grid, ends: Ends) => MatrixSequence;
type TableLayout = (parts: ChainParts, grid: Grid, table: LawTable, from?: number) => MatrixSequence;
type Solve = (parts: ChainParts, grid: Grid, start?: readonly number[], to?: number) => MatrixSequence;

/** A table of the sojourn laws, with a column for each next state or with one, as its layout has. */
export function tabulate(
  parts: ChainParts,
  layout: TableLayout,
  table: LawTable,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from } = checkEnds(parts, options, ['from']);
  const cols = layout === byTransition || layout === givenTransition ? parts.states : undefined;
  const result = sequence(parts, horizon, namesOf(parts, from), cols, (grid) =>
    clamp(layout(parts, grid, table, from)),
  );
  const jumps = parts.transitions.filter((jump) => jump.from === (from ?? jump.from));
  return warnIfCoarse(result, parts, jumps);
}

/** u, U or P, with the options `from` and `to`. */
export function fromStart(
  parts: ChainParts,
  solve: Solve,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from, to } = checkEnds(checkRenews(parts, 'A renewal sequence'), options, ['from', 'to']);
  const start = from === undefined ? undefined : pointMass(parts, from);
  const result = sequence(parts, horizon, namesOf(parts, from), namesOf(parts, to), (grid) =>
    solve(parts, grid, start, to),
  );
  return warnIfCoarse(result, parts, start ? jumpsFrom(parts, start) : parts.transitions);
}

/** A law of a first passage, with the options `from` and `to`. */
export function betweenStates(
  parts: ChainParts,
  solve: Compute,
  horizon: unknown,
  options: unknown,
): MatrixSequence {
  const { from, to } = checkEnds(checkRenews(parts, 'A renewal sequence'), options, ['from', 'to']);
  const result = sequence(parts, horizon, namesOf(parts, from), namesOf(parts, to), (grid) =>
    solve(parts, grid, { from, to }),
  );
  return warnIfCoarse(
    result,
    parts,
    from === undefined ? parts.transitions : jumpsFrom(parts, pointMass(parts, from), to),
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

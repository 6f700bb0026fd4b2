import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { checkFinite, resultAxes } from '../../algebra/operands.js';
import { type MatrixSequence, setWarnings } from '../../algebra/sequence.js';
import { atOrigin } from './columns.js';
import { renewalEquation, solveColumns } from './equation.js';
import { warnIfCoarse } from '../coarse.js';
import { lawTables } from './law-tables.js';
import { type ChainParts, gridOf, labelled } from '../model/parts.js';

/** L = G + q * L for a caller's G, which must be on the chain's states and grid. */
export function solveGiven(parts: ChainParts, forcing: MatrixSequence, horizon: unknown): MatrixSequence {
  const { states, axes } = parts;
  if (forcing.rows !== states.length || forcing.horizon.length !== axes.length) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `forcing has ${forcing.rows} rows and horizon ${show(forcing.horizon)}, but needs a row for each of ${states.length} states and a number for each of ${axes.length} axes.`,
    );
  }
  if (forcing.rowNames?.some((name, i) => name !== states[i])) {
    throw unexpected('forcing.rowNames', forcing.rowNames, `the states ${show(states)}`, 'SHAPE_MISMATCH');
  }
  resultAxes(labelled(parts, atOrigin(axes.length, 1, 1, [0])), forcing);
  checkFinite(forcing, 'forcing');
  const grid = gridOf(parts, horizon ?? forcing.horizon, forcing.rows * forcing.cols);
  const solution = solveColumns(
    renewalEquation(parts, lawTables(grid, parts.settings)),
    forcing,
    parts.settings,
  );
  const result = setWarnings(labelled(parts, solution, states, forcing.colNames), forcing.warnings);
  return warnIfCoarse(result, parts, parts.transitions);
}

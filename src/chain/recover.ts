import { checkRecord } from '../base/checks.js';
import { add, convolve, diagonalPart, inverse, subtract } from '../algebra/index.js';
import { checkConformable } from '../algebra/operands.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions } from '../algebra/options.js';
import { checkSequence, checkSquare, MatrixSequence } from '../algebra/sequence.js';
import { clamp } from './solving/columns.js';
import { stages } from './solving/progress.js';

/**
 * The kernel q = I − (I + g * dg(u))⁽⁻¹⁾, recovered from the first passage law g and the diagonal of the renewal density u.
 * The formula subtracts, so its errors are absolute whatever `accuracy` says.
 */
export function kernelFromPassage(
  firstPassage: MatrixSequence,
  renewalDensity: MatrixSequence,
  options: ComputeOptions = {},
): MatrixSequence {
  const settings = checkSettings(checkRecord(options, 'options', COMPUTE_KEYS));
  const g = checkSequence(firstPassage, 'firstPassage');
  const u = checkSequence(renewalDensity, 'renewalDensity');
  checkSquare(g, 'firstPassage');
  checkSquare(u, 'renewalDensity');
  checkConformable(g, u, ['firstPassage', 'renewalDensity']);

  const [multiplying, inverting] = stages({ ...settings, accuracy: 'absolute' }, [1, 2]);
  const revisits = convolve(g, diagonalPart(u), multiplying);
  const identity = MatrixSequence.identity({ horizon: revisits.horizon, rows: g.rows });
  return clamp(subtract(identity, inverse(add(identity, revisits), inverting)));
}

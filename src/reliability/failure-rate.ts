import { checkChoice } from '../base/checks.js';
import type { MatrixSequence } from '../algebra/sequence.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { axisIndex } from '../chain/model/parts.js';
import { failureRateOnGrid } from './grid/index.js';
import { type MeasureOptions, parseMeasure } from './options.js';

export interface FailureRateOptions extends MeasureOptions {
  /** The clock that takes the step, by name or index. It may be left out if there is only one. */
  readonly axis?: string | number;
  /** `'bmp'` (the default) is 1 − R(k)/R(k − e), after Barlow, Marshall and Proschan; `'rg'` is −log of that ratio, after Roy and Gupta. */
  readonly kind?: 'bmp' | 'rg';
}

/**
 * The failure rate over one step e along an axis, with R = 1 before the origin. It is right to 1e-6 however small R is,
 * and `NaN` where R(k − e) is 0 or has underflowed.
 */
export function failureRate(chain: MarkovRenewalChain, options: FailureRateOptions): MatrixSequence {
  const { parts, up, grid, given } = parseMeasure(chain, options, ['axis', 'kind']);
  const axis = axisIndex(parts.axes, given.axis, 'axis');
  const { kind = 'bmp' } = given;
  return failureRateOnGrid(parts, up, grid, axis, checkChoice(kind, 'kind', ['bmp', 'rg']));
}

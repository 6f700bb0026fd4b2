// The first failure and the first repair: their laws and their moments.
import type { MatrixSequence } from '../algebra/sequence.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import { hittingMoments, type PassageMoments } from '../chain/moments/moments.js';
import { failureProbabilityOnGrid, maintainabilityOnGrid, reliabilityOnGrid } from './grid/index.js';
import { type MeasureOptions, opposite, parseMeasure, parseQuestion, type UpOptions } from './options.js';

/** R(k) = 1 − P(T ≤ k), for the time vector T of the first entry into a down state, which is 0 if it starts there. */
export function reliability(chain: MarkovRenewalChain, options: MeasureOptions): MatrixSequence {
  const { parts, up, grid } = parseMeasure(chain, options);
  return reliabilityOnGrid(parts, up, grid);
}

/** P(T ≤ k) = 1 − R(k), right to a relative 1e-6 or better however small it is. */
export function failureProbability(chain: MarkovRenewalChain, options: MeasureOptions): MatrixSequence {
  const { parts, up, grid } = parseMeasure(chain, options);
  return failureProbabilityOnGrid(parts, up, grid);
}

/** P(T′ ≤ k), for the time vector T′ of the first entry into an up state. Give it a down state as `initial`. */
export function maintainability(chain: MarkovRenewalChain, options: MeasureOptions): MatrixSequence {
  const { parts, up, grid } = parseMeasure(chain, options);
  return maintainabilityOnGrid(parts, opposite(up), grid);
}

/** The moments of T, in the model's own units. They are infinite unless the unit surely fails. */
export function timeToFailure(chain: MarkovRenewalChain, options: UpOptions): PassageMoments {
  const { parts, up } = parseQuestion(chain, options);
  return hittingMoments(parts, opposite(up));
}

/** The moments of T′. Give it a down state as `initial`: from an up state, T′ is 0. */
export function timeToRepair(chain: MarkovRenewalChain, options: UpOptions): PassageMoments {
  const { parts, up } = parseQuestion(chain, options);
  return hittingMoments(parts, up);
}

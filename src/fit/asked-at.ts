// `bootstrap` and `likelihoodInterval` take `covariates` as a fit does, so the values to ask at have an option of their own.
import { show, unexpected } from '../base/errors.js';
import { type Notice, noticesOf } from '../base/notice.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import type { CovariateValues } from '../sojourn/covariates.js';
import type { Tally } from './tally.js';

export interface AskedAt {
  /** With `covariates`, their values in the chain that the quantity is given, such as `{ temp: 130 }`. */
  readonly at?: CovariateValues;
}

/** The chain checks the values themselves. */
export function checkAskedAt(at: unknown, { covariates }: Tally): CovariateValues | undefined {
  if (at === undefined) return undefined;
  if (covariates.length === 0)
    throw unexpected('options.at', at, 'left out, as there is no options.covariates');
  const lacking = covariates.find(({ name }) => typeof at !== 'object' || at === null || !(name in at));
  if (lacking)
    throw unexpected('options.at', at, `an object with a value for the covariate ${show(lacking.name)}`);
  return at as CovariateValues;
}

/** Of values outside those seen. */
export function warningsAt(chain: MarkovRenewalChain, at: CovariateValues | undefined): Notice[] {
  return at ? noticesOf(chain.warnings) : [];
}

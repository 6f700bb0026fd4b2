// `bootstrap` and `likelihoodInterval` take `covariates` as a fit does, so the values to ask at have an option of their own.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { type Notice, noticeOf, noticesOf, refusal } from '../base/notice.js';
import type { MarkovRenewalChain } from '../chain/chain.js';
import type { CovariateValues } from '../sojourn/covariates.js';
import type { Quantity } from './quantity.js';
import type { SpellTally } from './tally.js';

export interface AskedAt {
  /** With `covariates`, their values in the chain that the quantity is given, such as `{ temp: 130 }`. */
  readonly at?: CovariateValues;
}

/** The chain checks the values themselves. */
export function checkAskedAt(at: unknown, { covariates }: SpellTally): CovariateValues | undefined {
  if (at === undefined) return undefined;
  if (covariates.length === 0)
    throw unexpected('options.at', at, 'left out, as there is no options.covariates');
  const lacking = covariates.find(({ name }) => typeof at !== 'object' || at === null || !(name in at));
  if (lacking)
    throw unexpected('options.at', at, `an object with a value for the covariate ${show(lacking.name)}`);
  return at as CovariateValues;
}

/** The chain that a quantity is given refuses without values, in the words of a measure's own option. */
export function withAdviceOnValues(quantity: Quantity): Quantity {
  if (typeof quantity !== 'function') return quantity;
  return (chain) => {
    try {
      return quantity(chain);
    } catch (error) {
      if (!(error instanceof MarkovRenewalError) || noticeOf(error).code !== 'no-covariates') throw error;
      throw refusal(error.code, {
        text: 'The quantity depends on the covariates, so give options.at a value for each.',
        option: 'at',
      });
    }
  };
}

/** Those of values outside the ones seen. At a level with no failure the life is no estimate, so it has no limits. */
export function warningsAt(chain: MarkovRenewalChain, at: CovariateValues | undefined): Notice[] {
  const notices = at ? noticesOf(chain.warnings) : [];
  const unfailed = notices.find(({ code }) => code === 'level-without-failures');
  if (!unfailed) return notices;
  throw refusal('UNSUPPORTED', {
    text: `${unfailed.text} So there is no interval at options.at; merge that level with another, or choose a continuous effect.`,
    option: 'at',
  });
}

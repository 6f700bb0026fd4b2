// The whole distribution of the cost of a warranty, for one unit or a fleet.
import { checkInteger, checkNumber } from '../../base/checks.js';
import { MarkovRenewalError, unexpected } from '../../base/errors.js';
import { asWarnings, type Notice } from '../../base/notice.js';
import { stage } from '../../algebra/options.js';
import { chainOf, type ChainSource } from '../../chain/chain.js';
import { estimateOf } from '../../lattice/index.js';
import { fleetCost, fromZero } from '../distribution/index.js';
import { costOfUnit } from './chances.js';
import { parsePricing, type WarrantyOptions, type WarrantyTerms } from './options.js';
import { swappedTerms, warningsOf } from './price.js';
import { cannotGoTogether, parseCover } from './terms.js';

export interface WarrantyDistributionOptions extends Omit<
  WarrantyOptions,
  'discount' | 'proRata' | 'variance'
> {
  /** How many independent units share the total: 1 by default. */
  readonly units?: number;
  /** Those of the quantiles, each above 0 and below 1: by default 0.5, 0.95 and 0.99. */
  readonly probabilities?: readonly number[];
  /**
   * The amount between two points of the distribution. By default the largest of which every cost is a multiple, or for
   * costs with a density about a hundredth of the standard deviation.
   */
  readonly step?: number;
}

/** Of the total cost of all the units. */
export interface WarrantyDistribution {
  readonly step: number;
  /** `mass[k]` is the chance of k × `step`. A total between two such is shared between them, so as to keep the mean. */
  readonly mass: number[];
  readonly probabilities: number[];
  /** For each of `probabilities`, the least total that suffices with that probability. */
  readonly quantiles: number[];
  /** How far each may be from the truth, the rounding to `step` included. */
  readonly quantileErrors: number[];
  /** The mean. Neither it nor the variance depends on `step`. */
  readonly value: number;
  readonly variance: number;
  /** The area between the distribution function, before any rounding, and the true one. `value` is out by no more. */
  readonly error: number;
  readonly varianceError: number;
  /** Whether `error` is within the tolerance, relative to `value`. */
  readonly converged: boolean;
  readonly warnings: string[];
}

/** Worth a warning: the error of a quantile, beside the standard deviation or the quantile itself. */
const NOTABLE_ERROR = 0.1;

/** The distribution of the total cost of the claims of some units, and its quantiles. With no costs, that of their number. */
export function warrantyDistribution(
  chain: ChainSource,
  options: WarrantyTerms<WarrantyDistributionOptions>,
): WarrantyDistribution {
  const pricing = parsePricing(chain, options, ['limits', 'region', 'units', 'probabilities', 'step']);
  const { whole, given, contract, terms } = pricing;
  if (contract.proRata || terms.rates.some(Boolean)) {
    const reason =
      'the amount of a claim then depends on its time; ask for the mean and the variance of the cost instead';
    throw cannotGoTogether('A distribution', `options.${contract.proRata ? 'proRata' : 'discount'}`, reason);
  }
  const region = parseCover(given, whole.axes, contract);
  const units = given.units === undefined ? 1 : checkInteger(given.units, 'units', 1);
  const probabilities = parseProbabilities(given.probabilities);
  const asked =
    given.step === undefined ? undefined : checkNumber(given.step, 'step', 'an amount above 0', (x) => x > 0);

  const { settings } = whole;
  const { kinds, unit } = costOfUnit(
    { ...pricing, whole: { ...whole, settings: stage(settings, 0, 0.9) } },
    region,
  );
  const { step, masses, quantileAt } = fleetCost(kinds, unit, { units, step: asked, settings });
  const quantiles = probabilities.map(quantileAt);
  const variance = units * unit.variance;

  const estimates = [
    estimateOf([{ value: unit.mean, error: unit.error }]),
    estimateOf([{ value: unit.variance, error: unit.varianceError }]),
  ];
  const warnings: (Notice | string)[] = [
    ...swappedTerms(pricing, region[0].limits),
    ...warningsOf(pricing, [region], estimates),
  ];
  const rough = quantiles.findIndex(
    ({ value, error }) =>
      error >
      NOTABLE_ERROR *
        Math.max(Math.min(Math.sqrt(variance), value), ...kinds.costs.map(({ mean }) => mean / 10)),
  );
  if (rough >= 0) {
    warnings.push(
      `The quantile at ${probabilities[rough]} may be out by ${Number(quantiles[rough].error.toPrecision(2))}; a smaller options.step or options.tolerance may narrow that.`,
    );
  }
  if (isFitted(chain)) {
    warnings.push({
      code: 'chance-alone',
      text: 'The distribution covers chance alone, as if the fitted parameters were exact, so a reserve taken from it is too small, and the more so the larger the fleet;',
      advice: 'the upper limit of a forecast adds their uncertainty.',
    });
  }
  settings.onProgress?.(1);
  return {
    step,
    mass: fromZero(masses),
    probabilities,
    quantiles: quantiles.map(({ value }) => value),
    quantileErrors: quantiles.map(({ error }) => error),
    value: units * unit.mean,
    variance,
    error: units * unit.error,
    varianceError: units * unit.varianceError,
    converged: unit.error <= terms.tolerance * unit.mean,
    warnings: asWarnings(warnings),
  };
}

function parseProbabilities(value: unknown = [0.5, 0.95, 0.99]): number[] {
  if (!Array.isArray(value)) throw unexpected('probabilities', value, 'an array, such as [0.5, 0.99]');
  return Array.from(value, (item, n) =>
    checkNumber(item, `probabilities[${n}]`, 'a probability above 0 and below 1', (p) => p > 0 && p < 1),
  );
}

/** A model with a user's own distribution has no JSON, and comes of no fit. */
function isFitted(source: ChainSource): boolean {
  try {
    return chainOf(source).toJSON().uncertainty !== undefined;
  } catch (error) {
    if (error instanceof MarkovRenewalError) return false;
    throw error;
  }
}

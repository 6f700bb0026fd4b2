import { nextPoint } from '../../base/box.js';
import { asWarnings } from '../../base/notice.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainSource } from '../../chain/chain.js';
import { rectangle, type Region } from '../../lattice/index.js';
import type { Warned } from '../at/index.js';
import { parseLimitLists } from '../limits.js';
import {
  parsePricing,
  type WarrantyOptions,
  type WarrantySurfaceOptions,
  type WarrantyTerms,
} from './options.js';
import { price, swappedTerms, warningsOf } from './price.js';
import { parseCover, underContract } from './terms.js';

export interface WarrantyCost {
  /** The expected cost. */
  readonly value: number;
  /** How far `value` may be from the truth, in the same units. It holds whether or not `converged` does. */
  readonly error: number;
  /** With `variance: true`, the variance of the cost of one unit. */
  readonly variance?: number;
  readonly varianceError?: number;
  /** Whether each error is within the tolerance. */
  readonly converged: boolean;
  /** What to know before relying on it, a sentence each. Every result has the list. */
  readonly warnings?: readonly string[];
}

/** As `WarrantyCost`, for many limits: `value.get([i, j])` is for `limits[0][i]` and `limits[1][j]`. */
export interface WarrantySurface {
  readonly limits: number[][];
  readonly value: MatrixSequence;
  readonly error: MatrixSequence;
  readonly variance?: MatrixSequence;
  readonly varianceError?: MatrixSequence;
  /** Whether every error is within the tolerance, relative to the largest value on the surface. */
  readonly converged: boolean;
  /** What to know before relying on it, a sentence each. Every result has the list. */
  readonly warnings?: readonly string[];
}

/** The expected cost of the jumps that a warranty covers. Limits are in the model's own units, and need no step. */
export function warrantyCost(
  chain: ChainSource,
  options: WarrantyTerms<WarrantyOptions> & { readonly variance: true },
): Required<WarrantyCost>;
export function warrantyCost(
  chain: ChainSource,
  options: WarrantyTerms<WarrantyOptions>,
): Warned<WarrantyCost>;
export function warrantyCost(chain: ChainSource, options: WarrantyTerms<WarrantyOptions>): WarrantyCost {
  const pricing = parsePricing(chain, options, ['limits', 'region', 'variance']);
  const { whole, given, contract } = pricing;
  const region = parseCover(given, whole.axes, contract);
  const { estimates, converged } = price(pricing, [region]);
  const warnings = warningsOf(pricing, [region], estimates);
  const [mean, variance] = estimates;
  return {
    value: mean.values[0],
    error: mean.errors[0],
    ...(variance && { variance: variance.values[0], varianceError: variance.errors[0] }),
    converged,
    warnings: asWarnings([...swappedTerms(pricing, region[0].limits), ...warnings]),
  };
}

/** The cost for every combination of the limits listed, all read from the same solves. */
export function warrantySurface(
  chain: ChainSource,
  options: WarrantyTerms<WarrantySurfaceOptions> & { readonly variance: true },
): Required<WarrantySurface>;
export function warrantySurface(
  chain: ChainSource,
  options: WarrantyTerms<WarrantySurfaceOptions>,
): Warned<WarrantySurface>;
export function warrantySurface(
  chain: ChainSource,
  options: WarrantyTerms<WarrantySurfaceOptions>,
): WarrantySurface {
  const pricing = parsePricing(chain, options, ['limits', 'variance']);
  const { whole, given, contract } = pricing;
  const limits = parseLimitLists(given.limits, 'limits', whole.axes, 'limit');
  const horizon = limits.map((list) => list.length - 1);
  const regions: Region[] = [];
  const k = horizon.map(() => 0);
  do regions.push(underContract([rectangle(k.map((i, u) => limits[u][i]))], contract));
  while (nextPoint(k, horizon));

  const { estimates, converged } = price(pricing, regions);
  const warnings = warningsOf(pricing, regions, estimates);
  const [mean, variance] = estimates;
  const longest = limits.map((list) => list.reduce((most, limit) => Math.max(most, limit)));
  const labels = { axes: whole.axes.map(({ name }) => ({ name })) };
  const sequence = (data: Float64Array): MatrixSequence => MatrixSequence.create(horizon, 1, 1, labels, data);
  return {
    limits,
    value: sequence(mean.values),
    error: sequence(mean.errors),
    ...(variance && { variance: sequence(variance.values), varianceError: sequence(variance.errors) }),
    converged,
    warnings: asWarnings([...swappedTerms(pricing, longest), ...warnings]),
  };
}

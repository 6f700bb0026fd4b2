import { chainParts, type MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainInput } from '../../chain/model/model.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Fit } from '../result.js';
import { totalCount } from '../tally.js';
import { slopesOf, spreadOf } from '../uncertainty/spread.js';
import { assumptions } from './cautions.js';
import { type FleetForecastOptions, parseRequest, type Request } from './options.js';
import { costLimits, countLimits, FEW_CLAIMS, type Limits, link, type Total } from './prediction.js';
import { fleetTotals, type Totals } from './totals.js';

/** Each array has a number for each period. */
export interface ForecastCurves {
  /** What is expected within the period. */
  readonly value: number[];
  /** What is expected from now to its end. */
  readonly total: number[];
  /** The prediction interval of `total`: the fleet's actual total lies within it, ends included, at `level`. */
  readonly lower: number[];
  readonly upper: number[];
  /** An estimate of the numerical error of `total`. */
  readonly error: number[];
}

/** The cost of a fleet's claims, as plain JSON. */
export interface Forecast extends ForecastCurves {
  /** The same for their number. Without `costs` the two are equal. */
  readonly claims: ForecastCurves;
  /** The time from now to the end of each period, on the clock `axis`. */
  readonly times: number[];
  readonly axis: string;
  /** How many units may claim: those that start in time and are not known to have passed a limit. */
  readonly units: number;
  readonly level: number;
  /** What was assumed or approximated that can change the answer, a sentence each. */
  readonly warnings: string[];
}

/** A numerical error is worth a warning where it passes these shares of the total and of the interval's width. */
const NOTABLE_ERROR = { ofTotal: 2e-3, ofWidth: 0.05 };

/**
 * The claims of a fleet and their cost in each coming period. The interval covers chance and, given a fit or a model
 * with `uncertainty`, the parameters too.
 */
export function forecast(
  fitOrChain: Fit | MarkovRenewalChain | ChainInput,
  options: FleetForecastOptions,
): Forecast {
  const spread = spreadOf(fitOrChain);
  const parts = chainParts(spread.chain);
  const request = parseRequest(parts, options, spread);
  const { terms, sizes, level } = request;
  const { totals, errors, roughly } = fleetTotals(parts, request.units, terms);
  const units = Math.round(totalCount(request.units));

  const count = terms.rewards.length;
  const mosts = claimsOnce(parts, request) ? [units, units * sizes[1]] : [Infinity, Infinity];
  const isSigned = (r: number): boolean => r === 1 && sizes[0] < 0;
  const linked = (all: Totals): number[] =>
    Array.from({ length: all.length / 2 }, (_, n) =>
      isSigned(n % count) ? all[2 * n] : link(all[2 * n], mosts[n % count]),
    );
  // The totals count as half of the work, and their slopes as the rest.
  let passes = 0;
  const slopes = slopesOf(spread, (chain) => {
    parts.settings.onProgress?.(0.5 + passes++ / (4 * spread.dimensions));
    return linked(roughly(chainParts(chain)));
  });
  parts.settings.onProgress?.(1);

  const totalsOf = (r: number): Total[] => {
    let least = 0;
    return terms.ends.map((_, p) => {
      const n = p * count + r;
      // Interpolation can leave a total a little below the one before it.
      const mean = isSigned(r) ? totals[2 * n] : (least = Math.min(Math.max(totals[2 * n], least), mosts[r]));
      const deviation = Math.hypot(...slopes.map((slope) => slope[n]).filter(Number.isFinite));
      return { mean, variance: Math.max(totals[2 * n + 1], 0), spread: deviation, most: mosts[r] };
    });
  };
  const errorsOf = (r: number): number[] => terms.ends.map((_, p) => errors[2 * (p * count + r)]);
  const counts = totalsOf(0);
  const claims = curvesOf(counts, errorsOf(0), (total) => countLimits(total, level));
  const cost =
    count === 1
      ? scaled(claims, sizes[0])
      : curvesOf(totalsOf(1), errorsOf(1), (total, p) => costLimits(total, counts[p], sizes, level));

  const warnings = [...spread.warnings, ...request.warnings, ...assumptions(parts, request)];
  if (!spread.isKnown) {
    warnings.push(
      'The interval covers chance alone, as if the model were exact; the fit of a family, or the model that it saves, adds the uncertainty of the parameters.',
    );
    // An empirical fit has no uncertainty to carry its warnings, such as that on how far its tables hold.
    if ('warnings' in fitOrChain && Array.isArray(fitOrChain.warnings)) warnings.push(...fitOrChain.warnings);
  }
  if (count > 1 && claims.upper[0] <= FEW_CLAIMS) {
    warnings.push(
      `Where there may be ${FEW_CLAIMS} claims or fewer, the limits of their cost are rough, as they rest on its mean and variance alone.`,
    );
  }
  const error = Math.max(relativeError(claims), relativeError(cost));
  if (error > NOTABLE_ERROR.ofTotal) {
    warnings.push(
      `The numerical error of the totals may reach ${(100 * error).toPrecision(2)}%, which the interval leaves out.`,
    );
  }
  return { ...cost, claims, times: [...terms.ends], axis: parts.axes[0].name, units, level, warnings };
}

/** Whether no unit can jump twice. */
function claimsOnce({ transitions }: ChainParts, { terms }: Request): boolean {
  const goesOn = new Set(transitions.map(({ from }) => from));
  return terms.repair === 'none' || !transitions.some(({ to }) => goesOn.has(to));
}

function curvesOf(
  totals: readonly Total[],
  error: number[],
  limitsOf: (total: Total, p: number) => Limits,
): ForecastCurves {
  const total = totals.map(({ mean }) => mean);
  const limits = totals.map(limitsOf);
  return {
    value: total.map((mean, p) => mean - (total[p - 1] ?? 0)),
    total,
    lower: limits.map(([lower]) => lower),
    upper: limits.map(([, upper]) => upper),
    error,
  };
}

function scaled({ value, total, lower, upper, error }: ForecastCurves, size: number): ForecastCurves {
  const times = (list: readonly number[]): number[] => list.map((x) => x * size);
  return {
    value: times(value),
    total: times(total),
    lower: times(lower),
    upper: times(upper),
    error: times(error),
  };
}

/** The largest error that is notable beside its interval, as a share of its total or of a hundredth of the largest. */
function relativeError({ total, error, lower, upper }: ForecastCurves): number {
  const floor = Math.max(...total.map(Math.abs)) / 100;
  const share = (x: number, p: number): number =>
    floor > 0 && x > NOTABLE_ERROR.ofWidth * (upper[p] - lower[p])
      ? x / Math.max(Math.abs(total[p]), floor)
      : 0;
  return Math.max(...error.map(share));
}

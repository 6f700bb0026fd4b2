import { checkRecord } from '../../base/checks.js';
import { asWarnings, type Notice } from '../../base/notice.js';
import type { ChainSource, MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { findUnitRate } from '../../chain/model/unit-rate.js';
import type { Estimate } from '../../lattice/index.js';
import { otherReading } from '../../reliability/per-unit/index.js';
import { totalCount } from '../tally.js';
import { stepsUp } from '../uncertainty/differences.js';
import { type Spread, spreadOf } from '../uncertainty/spread.js';
import { assumptions } from './cautions.js';
import { extrapolations, type FleetModel, fleetModel } from './model.js';
import { FORECAST_KEYS, type ForecastTerms, parseRequest } from './options.js';
import { type Outlook, outlookOf, rewardsOf } from './outlook.js';
import { type PredictionLimits, limitsOf } from './limits.js';
import { link, type Total } from './prediction.js';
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
  /** The same for their number. Without costs or a discount the two are equal. */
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

/** The rough totals are smooth in the parameters, so this share of a long step, to one side, gives their slopes. */
const SLOPE_STEP = 1 / 16;

/**
 * The claims of a fleet and their cost in each coming period. The interval covers chance and, given a fit or a model
 * with `uncertainty`, the parameters too.
 */
export function forecast(source: ChainSource, options: ForecastTerms): Forecast {
  const given = checkRecord(options, 'options', FORECAST_KEYS);
  const spread = spreadOf(source, given.covariates);
  const request = parseRequest(spread, given);
  const { parts, terms, level } = request;
  const modelOf = (chain: MarkovRenewalChain, usageRate = parts.usageRate): FleetModel =>
    fleetModel(chain, request.units, terms, { usageRate });
  const model = modelOf(spread.chain);
  const found = fleetTotals(model, request.units, terms, rewardsOf(request));
  const outlook = outlookOf(request);

  const totals = withSpreads(spread, outlook, found.totals, (chain, done) => {
    // The totals count as half of the work, and their slopes as the rest.
    parts.settings.onProgress?.((1 + done) / 2);
    return found.roughly(modelOf(chain));
  });
  const { limits, warnings: approximations } = limitsOf(model, found.sample, request, totals);
  const [claims, cost] = totals.map((own, k) => curvesOf(own, limits[k], outlook[k].errorsOf(found)));
  parts.settings.onProgress?.(1);

  const warnings = [
    ...spread.warnings,
    ...extrapolations(spread.chain, request.units),
    ...request.warnings,
    ...assumptions(request),
    ...(terms.repair === 'replace'
      ? ifRatesAreKept(parts, outlook[1], (usageRate) =>
          found.roughly(modelOf(spread.chain, usageRate), true),
        )
      : []),
    ...approximations,
  ];
  if (!spread.isKnown) {
    warnings.push(
      'The interval covers chance alone, as if the model were exact; the fit of a family, or the model that it saves, adds the uncertainty of the parameters.',
    );
    // An empirical fit has no uncertainty to carry its warnings, such as that on how far its tables hold.
    if ('warnings' in source && Array.isArray(source.warnings)) warnings.push(...source.warnings);
  }
  const error = Math.max(relativeError(claims), relativeError(cost));
  if (error > NOTABLE_ERROR.ofTotal) {
    warnings.push(
      `The numerical error of the totals may reach ${(100 * error).toPrecision(2)}%, which the interval leaves out.`,
    );
  }
  const times = terms.ends.filter((_, n) => (n + 1) % request.partsOfPeriod === 0);
  const units = Math.round(totalCount(request.units));
  return { ...cost, claims, times, axis: parts.axes[0].name, units, level, warnings: asWarnings(warnings) };
}

/** Each outlook's totals, with the standard errors that the parameters give them. `done` is a share of the calls. */
function withSpreads(
  spread: Spread,
  outlook: readonly Outlook[],
  totals: Totals,
  roughly: (chain: MarkovRenewalChain, done: number) => Totals,
): Total[][] {
  let calls = 0;
  const linkedAt = (chain: MarkovRenewalChain): number[] => {
    const rough = roughly(chain, calls++ / (spread.dimensions + 1));
    return outlook.flatMap(({ meansOf, range }) => meansOf(rough).map((mean) => link(mean, range)));
  };
  const here = spread.dimensions > 0 ? linkedAt(spread.chain) : [];
  const neighbours = stepsUp(spread, linkedAt, SLOPE_STEP);
  return outlook.map(({ meansOf, variancesOf, range }, k) => {
    const variances = variancesOf(totals);
    return meansOf(totals).map((mean, p) => {
      const n = k * variances.length + p;
      const slopes = neighbours.map(({ step, up }) => (up[n] - here[n]) / step);
      return { mean, variance: variances[p], spread: Math.hypot(...slopes.filter(Number.isFinite)), range };
    });
  });
}

function curvesOf(
  totals: readonly Total[],
  limits: readonly PredictionLimits[],
  error: number[],
): ForecastCurves {
  const total = totals.map(({ mean }) => mean);
  const [lower, upper] = [0, 1].map((side) => limits.map((pair) => pair[side]));
  return { value: total.map((mean, p) => mean - (total[p - 1] ?? 0)), total, lower, upper, error };
}

/** The warning, if the last total depends on a `usageRate` that the model does not state. */
function ifRatesAreKept(
  parts: ChainParts,
  { meansOf, variancesOf }: Outlook,
  totalsUnder: (usageRate: ChainParts['usageRate']) => Totals,
): Notice[] {
  if (
    parts.usageRate !== undefined ||
    parts.transitions.length === 0 ||
    typeof findUnitRate(parts) === 'string'
  )
    return [];
  const lastOf = (assumed: ChainParts): Estimate[] => {
    const totals = totalsUnder(assumed.usageRate);
    return [meansOf, variancesOf].map((read) => ({
      values: Float64Array.from(read(totals).slice(-1)),
      errors: new Float64Array(1),
    }));
  };
  return otherReading(parts, lastOf(parts), ['the last total', 'its variance by chance'], lastOf);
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

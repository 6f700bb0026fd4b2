// What a warranty costs: for one unit with its interval, for a fleet by period, and at each shorter limit.
import { MarkovRenewalError } from '../../base/errors.js';
import { noticesOf } from '../../base/notice.js';
import { forecast, interval, likelihoodInterval } from '../../fit/index.js';
import {
  MarkovRenewalChain,
  warrantyCost,
  warrantyDistribution,
  type WarrantyOptions,
  warrantySurface,
} from '../../index.js';
import { DISTRIBUTION } from '../../plot/distribution.js';
import { FORECAST } from '../../plot/forecast.js';
import { forecastCsv, salesOf } from '../../report/forecast.js';
import { steepDiscount } from '../../report/slips.js';
import {
  type PageClaims,
  type PageFigure,
  type Input,
  isCount,
  type PageModel,
  type TaskOutput,
  type PagePricing,
  type Reserve,
  type PageTerms,
  type PageUnit,
} from '../protocol.js';
import { figureOf, pictureOf } from './drawing.js';
import { withModesMerged, withReplacement } from './model.js';
import { spellsOf } from './records.js';
import { clocksOf, gridOf, TOLERANCE } from './times.js';

/** The most parts that a continuous limit is cut into, by the number of clocks drawn. */
const PARTS = [250, 80];
const PROBABILITIES = [0.5, 0.9, 0.95, 0.99];

interface CostQuestion<Options> {
  readonly model: PageModel;
  readonly options: Options &
    Pick<WarrantyOptions, 'costs' | 'repair' | 'covariates'> & { limits: number[]; initial?: string };
}

export function price(pricing: PagePricing): TaskOutput<'price'> {
  const { model, options } = contractOf(pricing);
  const chain = new MarkovRenewalChain(model, { covariates: options.covariates });
  const { value, error, warnings } = warrantyCost(chain, { ...options, tolerance: TOLERANCE / 10 });
  const slips = steepDiscount(chain, options.discount);
  return { value, error, notices: [...noticesOf(slips), ...noticesOf(warnings)] };
}

export async function costInterval({
  unit,
  contract,
  refit,
}: Input<'interval'>): Promise<TaskOutput<'interval'>> {
  const cost = (chain: MarkovRenewalChain): number => {
    const { model, options } = contractOf({ unit: { ...unit, model: chain.toJSON() }, contract });
    return warrantyCost(model, { ...options, tolerance: TOLERANCE }).value;
  };
  const { lower, upper, warnings } = refit
    ? likelihoodInterval(await spellsOf(refit.records), cost, { ...refit.options, at: unit.covariates })
    : interval(unit.model, cost, { covariates: unit.covariates });
  return { lower, upper, notices: noticesOf(warnings) };
}

export function costSurface(input: Input<'surface'>): PageFigure {
  const { model, options } = contractOf(input);
  const chain = new MarkovRenewalChain(model, { covariates: options.covariates });
  const clocks = clocksOf(chain, options.limits, input.drawn, PARTS);
  const limits = clocks.all.map(({ times }) => times);
  const surface = warrantySurface(chain, { ...options, limits, tolerance: TOLERANCE });
  return figureOf(gridOf(surface, clocks, input.unit), isCount(input.contract) ? 'claims' : 'cost');
}

export function reserve(input: Input<'reserve'>): Reserve {
  const { model, options } = contractOf(input);
  const asked = {
    ...options,
    discount: undefined,
    units: input.units,
    step: input.step,
    probabilities: PROBABILITIES,
    tolerance: TOLERANCE,
  };
  const found = warrantyDistribution(model, asked);
  const { value, quantiles, quantileErrors, warnings } = found;
  return {
    mean: value,
    picture: pictureOf(DISTRIBUTION, found, isCount(input.contract) ? 'claims' : 'cost'),
    quantiles: PROBABILITIES.map((probability, n) => ({
      probability,
      value: quantiles[n],
      error: quantileErrors[n],
    })),
    notices: noticesOf(warnings),
  };
}

export async function fleetForecast({ unit, terms, fleet, records }: Input<'forecast'>): Promise<PageClaims> {
  const { model, options } = questionOf(unit, terms);
  const { initial, ...cover } = options;
  const { units, sales, period, periods } = fleet;
  const counts = Array.from({ length: periods }, (_, p) => (p === 0 ? units : sales));
  const running = records ? [await spellsOf(records)] : [];
  const found = forecast(model, {
    ...cover,
    period,
    periods,
    fleet: [...running, ...salesOf(counts, period, initial)],
  });
  return {
    forecast: found,
    picture: pictureOf(FORECAST, found),
    csv: forecastCsv(found, !isCount(terms)),
    notices: noticesOf(found.warnings),
  };
}

function contractOf({
  unit,
  contract,
}: PagePricing): CostQuestion<Pick<WarrantyOptions, 'discount' | 'proRata' | 'renewing' | 'excluding'>> {
  const { model, options } = questionOf(unit, contract);
  const { discount: rate, proRata, renewing, excluding } = contract;
  return {
    model,
    options: { ...options, discount: rate > 0 ? { axis: 0, rate } : undefined, proRata, renewing, excluding },
  };
}

/** The library takes a kind of repair for one state. For failure modes it is written into the model. */
function questionOf(
  { model, initial, covariates }: PageUnit,
  { limits, costs, repair }: PageTerms,
): CostQuestion<object> {
  const options = { limits: [...limits], costs, initial, ...(covariates && { covariates }) };
  if (model.states.length === 1) return { model, options: { ...options, repair } };
  if (repair === undefined || repair === 'none') return { model, options };
  if (repair === 'replace') return { model: withReplacement(model), options };
  const [{ from, cost }] = costs;
  if (costs.some((other) => other.cost !== cost) || model.transitions.some(({ after }) => !after)) {
    const message =
      'Minimal repair of failure modes needs them to be competing risks, with one cost for all.';
    throw new MarkovRenewalError('UNSUPPORTED', message);
  }
  return {
    model: withModesMerged(model),
    options: { ...options, initial: undefined, costs: [{ from, to: from, cost }], repair },
  };
}

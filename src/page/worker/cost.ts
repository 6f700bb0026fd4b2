// What a warranty costs: for one unit with its interval, for a fleet by period, and at each shorter limit.
import { forecast, interval } from '../../fit/index.js';
import {
  type MarkovRenewalChain,
  type TransitionCost,
  warrantyCost,
  type WarrantyOptions,
  warrantySurface,
} from '../../index.js';
import { plot } from '../../plot/index.js';
import { fleetOf, forecastCsv, salesOf } from '../../report/forecast.js';
import { jumpKey, jumpsOf } from '../../report/jumps.js';
import { costFacts, discountFacts, repairFact, startFacts } from '../../report/question.js';
import { steepDiscount, swappedTimes } from '../../report/slips.js';
import { formatLimit } from '../format.js';
import {
  type Claims,
  type Figure,
  MIXED,
  type Model,
  type Price,
  type Question,
  type RecordsInput,
} from '../protocol.js';
import { attempt } from './attempt.js';
import { guessedClaims } from './question.js';
import { readRecords } from './records.js';
import { clocksOf, figureOf, TOLERANCE } from './times.js';

/** The most parts that a continuous limit is cut into, by the number of clocks drawn. */
const PARTS = [250, 80];
const NO_INTERVAL = 'none: the parameters are taken as exact, as they do not come from the fit of a family';

export function priceOf(model: Model, chain: MarkovRenewalChain, question: Question<number>): Price {
  const terms = termsOf(model, question);
  const limits = [...question.limits.values()];
  const { value, error, converged } = warrantyCost(chain, { ...terms, limits, tolerance: TOLERANCE / 10 });
  return {
    value,
    error,
    isCount: isCount(question) && question.discount === 0,
    limits: [...question.limits].map(([name, limit]) => `${name} = ${formatLimit(limit)}`).join(', '),
    facts: [
      ...startFacts(chain, terms),
      ...costFacts(chain, terms.costs),
      repairFact(chain, terms.repair),
      ...discountFacts(chain, terms.discount),
    ],
    warnings: [
      ...guessedClaims(model, question),
      ...swappedTimes(chain, limits),
      ...steepDiscount(chain, terms.discount),
      ...(converged || error <= TOLERANCE * Math.abs(value)
        ? []
        : [`The cost has a numerical error of up to ${error.toPrecision(2)}.`]),
    ],
  };
}

export function withInterval(price: Price, model: Model, question: Question<number>): Price {
  if (model.uncertainty === undefined) return { ...price, interval: NO_INTERVAL };
  const options = {
    ...termsOf(model, question),
    limits: [...question.limits.values()],
    tolerance: TOLERANCE,
  };
  const found = attempt(() => interval(model, (chain) => warrantyCost(chain, options).value));
  if (typeof found === 'string') return { ...price, interval: `none. ${found}` };
  return {
    ...price,
    interval: { lower: found.lower, upper: found.upper },
    warnings: [...price.warnings, ...found.warnings],
  };
}

export function claimsOf(
  model: Model,
  question: Question<number>,
  records: RecordsInput | undefined,
): Claims {
  const { units, sales, period, periods } = question;
  const { costs, repair, initial } = termsOf(model, question);
  const later = salesOf(
    Array.from({ length: periods }, (_, p) => (p > 0 ? sales : 0)),
    period,
    initial,
  );
  const fleet =
    records && question.fleet === 'records'
      ? fleetOf(readRecords(records), later)
      : [{ count: units, initial }, ...later];
  const found = forecast(model, {
    fleet,
    period,
    periods,
    limits: [...question.limits.values()],
    costs,
    repair,
  });
  return {
    forecast: found,
    svg: plot({ ...found, warnings: [] }),
    csv: forecastCsv(found, !isCount(question)),
    isCount: isCount(question),
  };
}

export function costFigure(model: Model, chain: MarkovRenewalChain, question: Question<number>): Figure {
  const clocks = clocksOf(chain, question, PARTS);
  const limits = clocks.map(({ times }) => times);
  const surface = warrantySurface(chain, { ...termsOf(model, question), limits, tolerance: TOLERANCE });
  return { ...figureOf(surface, clocks, question), from: question.initial };
}

function termsOf(
  model: Model,
  { initial, costs, discount, repair }: Question<number>,
): Pick<WarrantyOptions, 'costs' | 'discount' | 'repair'> & { initial?: string } {
  const priced = jumpsOf(model).map((pair): TransitionCost => ({
    ...pair,
    cost: costs.get(jumpKey(pair)) ?? 0,
  }));
  return {
    initial: initial === MIXED ? undefined : initial,
    costs: priced.some(({ cost }) => cost !== 0) ? priced.filter(({ cost }) => cost !== 0) : priced,
    discount: discount > 0 ? { axis: 0, rate: discount } : undefined,
    repair: model.states.length === 1 ? repair : undefined,
  };
}

function isCount({ costs }: Question<number>): boolean {
  return [...costs.values()].every((cost) => cost === 0 || cost === 1);
}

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
import { costFacts, discountFacts, repairFact, startFacts, swappedTimes } from '../../report/question.js';
import { formatLimit } from '../format.js';
import {
  type Claims,
  type Figure,
  type Model,
  pairKey,
  pairsOf,
  type Price,
  type Question,
  type RecordsInput,
} from '../protocol.js';
import { attempt } from './attempt.js';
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
      ...swappedTimes(chain, limits),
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
  const { from: initial, units, sales, period, periods } = question;
  const { costs, repair } = termsOf(model, question);
  const present = records && question.fleet === 'records' ? readRecords(records) : { count: units, initial };
  const later = Array.from({ length: sales > 0 ? periods - 1 : 0 }, (_, p) => ({
    count: sales,
    initial,
    startsIn: (p + 1) * period,
  }));
  const fleet = [present, ...later];
  const found = forecast(model, {
    fleet,
    period,
    periods,
    limits: [...question.limits.values()],
    costs,
    repair,
  });
  return { forecast: found, svg: plot({ ...found, warnings: [] }), isCount: isCount(question) };
}

export function costFigure(model: Model, chain: MarkovRenewalChain, question: Question<number>): Figure {
  const clocks = clocksOf(chain, question, PARTS);
  const limits = clocks.map(({ times }) => times);
  return figureOf(
    warrantySurface(chain, { ...termsOf(model, question), limits, tolerance: TOLERANCE }),
    clocks,
    question,
  );
}

function termsOf(
  model: Model,
  { from, costs, discount, repair }: Question<number>,
): Pick<WarrantyOptions, 'initial' | 'costs' | 'discount' | 'repair'> {
  const priced = pairsOf(model).map((pair): TransitionCost => ({
    ...pair,
    cost: costs.get(pairKey(pair)) ?? 0,
  }));
  return {
    initial: from,
    costs: priced.some(({ cost }) => cost !== 0) ? priced.filter(({ cost }) => cost !== 0) : priced,
    discount: discount > 0 ? { axis: 0, rate: discount } : undefined,
    repair: model.states.length === 1 ? repair : undefined,
  };
}

function isCount({ costs }: Question<number>): boolean {
  return [...costs.values()].every((cost) => cost === 0 || cost === 1);
}

// Warnings of a question that has an answer, but is probably not the one that was meant.
import { MarkovRenewalError, show } from '../base/errors.js';
import type { MarkovRenewalChain } from '../index.js';
import { type Discount, discountedClock, type Times, timesInWords } from './question.js';

const IN_A_YEAR = new Map([
  ['hour', 8766],
  ['day', 365.25],
  ['week', 365.25 / 7],
  ['month', 12],
  ['year', 1],
]);
/** Above this rate a year, a percentage or a yearly rate is the likelier meaning. */
const STEEPEST_RATE = 0.3;

/** A warning where a clock is named for a unit of time, and the rate on it is beyond any cost of money. */
export function steepDiscount(chain: MarkovRenewalChain, discount: Discount | undefined): string[] {
  if (!discount) return [];
  const clock = discountedClock(chain, discount);
  const perYear = IN_A_YEAR.get(clock.toLowerCase().replace(/s$/, ''));
  if (perYear === undefined || discount.rate * perYear <= STEEPEST_RATE) return [];
  const short = (value: number): number => Number(value.toPrecision(3));
  return [
    `The discount of ${discount.rate} per unit of ${show(clock)} is a rate of ${short(100 * discount.rate * perYear)}% a year; for 5% a year it is ${short(Math.log(1.05) / perYear)}.`,
  ];
}

/** A warning where two times are far from the scale of the sojourns, and would be near it in the other order. */
export function swappedTimes(chain: MarkovRenewalChain, times: Times): string[] {
  const [first, second] = times;
  if (times.length !== 2 || !first || !second) return [];
  const usual = usualRatio(chain);
  const decadesOff = (ratio: number): number => Math.abs(Math.log10(ratio / usual));
  if (!(decadesOff(second / first) > 2 && decadesOff(first / second) < 1)) return [];
  const [a, b] = chain.axes.map(({ name }) => show(name));
  return [
    `The times are read as ${timesInWords(chain, times)}, but the model has about ${Number(usual.toPrecision(2))} of ${b} for each of ${a}; are they the wrong way round?`,
  ];
}

/** The mean sojourn on the second clock over that on the first. NaN where a mean cannot be had. */
function usualRatio(chain: MarkovRenewalChain): number {
  const from = chain.toJSON().transitions[0]?.from;
  try {
    return chain.sojournRawMoment(from, [0, 1]) / chain.sojournRawMoment(from, [1, 0]);
  } catch (error) {
    if (error instanceof MarkovRenewalError) return NaN;
    throw error;
  }
}

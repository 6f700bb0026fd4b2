// Warnings of a question that has an answer, but is probably not the one that was meant.
import { show } from '../base/errors.js';
import type { MarkovRenewalChain } from '../index.js';
import { type Discount, discountedClock } from './question.js';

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

// What transitions cost and how that is discounted, with the checks.
import { checkNumber, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { axisIndex, type ChainParts, stateIndex } from '../chain/model/parts.js';

export interface TransitionCost {
  readonly from: string | number;
  readonly to: string | number;
  readonly cost: number;
}

/** A pair that is not a transition is allowed: a chain fitted to a resample may lack a rare one. */
export function parseCosts(states: readonly string[], value: unknown): (from: number, to: number) => number {
  if (value === undefined) return () => 1;
  if (!Array.isArray(value)) throw unexpected('costs', value, 'an array of { from, to, cost }');
  const listed = new Map<number, { place: string; cost: number }>();
  for (const [n, item] of value.entries()) {
    const place = `costs[${n}]`;
    const fields = checkRecord(item, place, ['from', 'to', 'cost']);
    const [from, to] = ['from', 'to'].map((key) => stateIndex(states, fields[key], `${place}.${key}`));
    const earlier = listed.get(from * states.length + to);
    if (earlier) {
      throw new MarkovRenewalError(
        'INVALID_ARGUMENT',
        `${place} goes from ${show(states[from])} to ${show(states[to])} as ${earlier.place} does, but a pair may appear only once.`,
      );
    }
    listed.set(from * states.length + to, { place, cost: checkNumber(fields.cost, `${place}.cost`) });
  }
  return (from, to) => listed.get(from * states.length + to)?.cost ?? 0;
}

/** The rate on each clock. */
export function parseDiscount({ axes }: ChainParts, value: unknown): number[] {
  const rates = axes.map(() => 0);
  if (value === undefined) return rates;
  const { axis, rate } = checkRecord(value, 'discount', ['axis', 'rate']);
  const u = axisIndex(axes, axis, 'discount.axis');
  rates[u] = checkNumber(rate, 'discount.rate', 'a finite number, 0 or more', (r) => r >= 0);
  return rates;
}

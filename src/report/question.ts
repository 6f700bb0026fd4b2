// A question in words, so that an answer can repeat what it took the question to be.
import { chainParts, optionsOf } from '../chain/chain.js';
import type { MarkovRenewalChain, StartOptions, TransitionCost, WarrantyOptions } from '../index.js';
import { jumpKey, jumpsInWords, jumpsOf } from './jumps.js';
import { NO_LIMIT } from './typed.js';

/** A heading and what stands under it. */
export type Fact = readonly [heading: string, words: string];

export type AskedTimes = readonly (number | null)[];

export type Discount = NonNullable<WarrantyOptions['discount']>;

const REPAIRS: Record<NonNullable<WarrantyOptions['repair']>, string> = {
  replace: 'replacement: a unit is as good as new after a failure',
  minimal: 'minimal: a unit is as old after a failure as it was before',
  none: 'none: only the first failure counts',
};

const USAGE_RATES = {
  'per-unit': 'per unit: a unit keeps its rate for good',
  'per-life': 'per life: each life draws a new rate',
};

/** Such as "months = 36, miles = 60000". */
export function timesInWords(chain: MarkovRenewalChain, times: AskedTimes): string {
  const inWords = (time: number | null): string =>
    time === null || time === Infinity ? NO_LIMIT : String(time);
  return chain.axes.map(({ name }, u) => `${name} = ${inWords(times[u])}`).join(', ');
}

export function startFacts(chain: MarkovRenewalChain, { initial, elapsed }: StartOptions): Fact[] {
  const first = initial ?? chain.toJSON().initial ?? chain.states[0];
  const shares =
    typeof first === 'string' ? [first] : Object.entries(first).map((share) => share.join(' = '));
  const values = Object.entries(optionsOf(chain).covariates ?? {}).map((value) => value.join(' = '));
  const { usageRate } = chainParts(chain);
  return [
    ...(values.length > 0 ? [['covariates', values.join(', ')] as const] : []),
    ...(usageRate ? [['usage rate', USAGE_RATES[usageRate]] as const] : []),
    ...(chain.states.length > 1 ? [['start', shares.join(', ')] as const] : []),
    ...(elapsed === undefined ? [] : [['elapsed', timesInWords(chain, [elapsed].flat())] as const]),
  ];
}

/** Which transitions are paid for, and at what price. */
export function costFacts(chain: MarkovRenewalChain, costs: readonly TransitionCost[] | undefined): Fact[] {
  const jumps = jumpsOf(chain.toJSON());
  if (chain.states.length === 1 && jumps.length === 1 && (costs?.length ?? 1) === 1)
    return [costs ? ['priced', `each failure at ${costs[0].cost}`] : ['counted', 'each failure']];
  if (!costs) return [['counted', jumpsInWords(jumps)]];
  const priced = new Set(costs.map(jumpKey));
  const free = jumps.filter((jump) => !priced.has(jumpKey(jump)));
  return [
    ['priced', jumpsInWords(costs)],
    ...(free.length > 0 ? [['free', jumpsInWords(free)] as const] : []),
  ];
}

export function discountFacts(chain: MarkovRenewalChain, discount: Discount | undefined): Fact[] {
  if (!discount) return [];
  return [['discount', `${discount.rate} per unit of ${discountedClock(chain, discount)}`]];
}

export function discountedClock(chain: MarkovRenewalChain, { axis = 0 }: Discount): string {
  return typeof axis === 'string' ? axis : chain.axes[axis].name;
}

export function repairFact(
  chain: MarkovRenewalChain,
  repair: WarrantyOptions['repair'] = chainParts(chain).repair ?? 'replace',
): Fact {
  return ['repair', chain.states.length > 1 ? 'as the states of the model describe it' : REPAIRS[repair]];
}

// A question in words, so that an answer can repeat what it took the question to be.
import { MarkovRenewalError, show } from '../base/errors.js';
import type { MarkovRenewalChain, StartOptions, TransitionCost, WarrantyOptions } from '../index.js';

/** A heading and what stands under it. */
export type Fact = readonly [heading: string, words: string];

type Times = readonly (number | null)[];

const MOST_JUMPS_LISTED = 12;

const REPAIRS: Record<NonNullable<WarrantyOptions['repair']>, string> = {
  replace: 'replacement: a unit is as good as new after a failure',
  minimal: 'minimal: a unit is as old after a failure as it was before',
  none: 'none: only the first failure counts',
};

/** Such as "months = 36, miles = 60000". */
export function timesInWords(chain: MarkovRenewalChain, times: Times): string {
  const inWords = (time: number | null): string =>
    time === null || time === Infinity ? 'no limit' : String(time);
  return chain.axes.map(({ name }, u) => `${name} = ${inWords(times[u])}`).join(', ');
}

export function startFacts(chain: MarkovRenewalChain, { initial, elapsed }: StartOptions): Fact[] {
  const first = initial ?? chain.toJSON().initial ?? chain.states[0];
  const shares =
    typeof first === 'string' ? [first] : Object.entries(first).map((share) => share.join(' = '));
  return [
    ...(chain.states.length > 1 ? [['start', shares.join(', ')] as const] : []),
    ...(elapsed === undefined ? [] : [['elapsed', timesInWords(chain, [elapsed].flat())] as const]),
  ];
}

/** Which jumps are paid for, and at what price. */
export function costFacts(chain: MarkovRenewalChain, costs: readonly TransitionCost[] | undefined): Fact[] {
  const pairs = jumpsOf(chain);
  const priced = costs ?? pairs.map((pair) => ({ ...pair, cost: 1 }));
  const isPriced = new Set(priced.map(({ from, to }) => JSON.stringify([from, to])));
  const free = pairs.filter(({ from, to }) => !isPriced.has(JSON.stringify([from, to])));
  const listed = priced.map(({ from, to, cost }) => `${from} to ${to}${costs ? ` at ${cost}` : ''}`);
  return [
    [costs ? 'priced' : 'counted', shortList(listed)],
    ...(free.length > 0
      ? [['free', shortList(free.map(({ from, to }) => `${from} to ${to}`))] as const]
      : []),
  ];
}

export function discountFacts(chain: MarkovRenewalChain, discount: WarrantyOptions['discount']): Fact[] {
  if (!discount) return [];
  const { axis = 0, rate } = discount;
  return [['discount', `${rate} per unit of ${typeof axis === 'string' ? axis : chain.axes[axis].name}`]];
}

export function repairFact(chain: MarkovRenewalChain, repair: WarrantyOptions['repair'] = 'replace'): Fact {
  return ['repair', chain.states.length > 1 ? 'as the states of the model describe it' : REPAIRS[repair]];
}

/** The different pairs of states between which the chain can jump. */
export function jumpsOf(chain: MarkovRenewalChain): { from: string; to: string }[] {
  const pairs = chain
    .toJSON()
    .transitions.map(({ from, to }) => [JSON.stringify([from, to]), { from, to }] as const);
  return [...new Map(pairs).values()];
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

function shortList(items: readonly string[]): string {
  const more = items.length - MOST_JUMPS_LISTED;
  return items.slice(0, MOST_JUMPS_LISTED).join('; ') + (more > 0 ? `; and ${more} more` : '');
}

// Checks what the user asked, and fills in the rest so that any model opens with something worth seeing.
import { withoutNoise } from '../../formats/table.js';
import type { MarkovRenewalChain } from '../../index.js';
import { type Jump, jumpKey, jumpsInWords, jumpsOf, soundsDown } from '../../report/jumps.js';
import { meansNoLimit, NO_LIMIT } from '../../report/typed.js';
import { MIXED, type Model, type Question, startsMixed, type Typed } from '../protocol.js';
import { roundUp } from '../rounding.js';
import { attempt } from './attempt.js';

const MOST_PERIODS = 500;
/** About the most steps in a default limit, by the number of clocks. */
const MOST_STEPS = [2000, 200, 30];

export function completeQuestion(
  model: Model,
  chain: MarkovRenewalChain,
  isDiscrete: readonly boolean[],
  wish: Partial<Question>,
  hasRecords: boolean,
): Question<number> {
  const { states } = chain;
  const clocks = chain.axes.map(({ name }) => name);
  const known = (state: string | undefined): string | undefined => states.find((name) => name === state);

  const from = known(wish.initial) ?? likeliestStart(model);
  const kept = wish.up?.filter(known);
  const up = kept && (kept.length > 0 || wish.up?.length === 0) ? kept : defaultUp(model, from);
  const down = states.filter((state) => !up.includes(state));
  const drawn = [...new Set([...(wish.drawn ?? []), ...clocks])].filter((name) => clocks.includes(name));

  const limits = clocks.map((name, u): [string, number] => {
    const limit = wish.limits?.get(name) ?? defaultLimit(chain, u, isDiscrete[u]);
    return [
      name,
      meansNoLimit(limit)
        ? Infinity
        : checked(limit, `limits[${u}]`, `a number above 0, or “${NO_LIMIT}”`, (t) => t > 0),
    ];
  });
  const costs = jumpsOf(model).map((pair, n): [string, number] => {
    const cost = wish.costs?.get(jumpKey(pair)) ?? defaultCost(pair, up, states);
    return [jumpKey(pair), checked(cost, `costs[${n}]`, 'a number', () => true)];
  });
  return {
    initial: known(wish.initial) ?? (startsMixed(model) ? MIXED : from),
    from,
    to: known(wish.to) ?? down[0] ?? from,
    up,
    drawn: drawn.slice(0, 2),
    limits: new Map(limits),
    costs: new Map(costs),
    discount: checked(
      fromPercent(wish.discount || 0),
      'discount',
      'a rate, 0 or more, such as 0.004 or 0.4%',
      (rate) => rate >= 0,
    ),
    repair: wish.repair ?? 'replace',
    fleet: hasRecords ? (wish.fleet ?? 'records') : 'new',
    ...completePeriods(
      wish,
      limits[0][1] < Infinity ? limits[0][1] : defaultLimit(chain, 0, isDiscrete[0]),
      isDiscrete[0],
    ),
  };
}

/** A warning while the costs are the page's own guess at which jumps of several are claims. */
export function guessedClaims(model: Model, { costs, up }: Question<number>): string[] {
  const jumps = jumpsOf(model);
  const claims = jumps.filter((jump) => costs.get(jumpKey(jump)) === 1);
  const isGuess = jumps.every((jump) => costs.get(jumpKey(jump)) === defaultCost(jump, up, model.states));
  if (!isGuess || claims.length === jumps.length) return [];
  return [
    `The claims are taken to be these jumps alone: ${jumpsInWords(claims) || 'none'}. Under “Warranty cost”, give a cost to each jump that is a claim.`,
  ];
}

/** 1 for a failure, which is any jump where no state is down. */
function defaultCost({ from, to }: Jump, up: readonly string[], states: readonly string[]): number {
  return Number(up.length === states.length || (up.includes(from) && !up.includes(to)));
}

/** By default the forecast runs for about `span`, in round periods. */
function completePeriods(
  wish: Partial<Question>,
  span: number,
  isDiscrete: boolean,
): Pick<Question<number>, 'units' | 'sales' | 'period' | 'periods'> {
  const whole = (
    key: 'units' | 'sales' | 'periods',
    byDefault: number,
    least: number,
    most: number,
  ): number =>
    checked(
      wish[key] ?? byDefault,
      key,
      `a whole number from ${least} to ${most.toLocaleString('en')}`,
      (n) => Number.isInteger(n) && n >= least && n <= most,
    );
  const period = checked(
    wish.period ?? Math.max(roundUp(span / 20), Number(isDiscrete)),
    'period',
    'a number above 0',
    (t) => t > 0,
  );
  const periods = whole('periods', Math.min(Math.ceil(withoutNoise(span / period)), 24), 1, MOST_PERIODS);
  return { units: whole('units', 1000, 0, 1e9), sales: whole('sales', 0, 0, 1e9), period, periods };
}

function fromPercent(typed: Typed): Typed {
  const percent = typeof typed === 'string' ? /^(\d*\.?\d+) ?%$/.exec(typed) : null;
  return percent === null ? typed : withoutNoise(Number(percent[1]) / 100);
}

function checked(value: Typed, place: string, expected: string, accepts: (x: number) => boolean): number {
  if (typeof value === 'number' && accepts(value)) return value;
  throw new Error(`${place} is ${JSON.stringify(value)}, but must be ${expected}.`);
}

function likeliestStart({ initial, states }: Model): string {
  if (typeof initial !== 'object') return initial ?? states[0];
  const weight = (written: Typed): number => {
    const [above, below = 1] = String(written).split('/').map(Number);
    return above / below;
  };
  return Object.entries(initial).reduce((best, next) => (weight(next[1]) > weight(best[1]) ? next : best))[0];
}

/** States are down by their names or by being absorbing. Failing that the last is, unless it is plainly a working one. */
function defaultUp({ states, transitions }: Model, start: string): string[] {
  const left = new Set(transitions.map(({ from }) => from));
  const others = states.filter((state) => state !== start && state !== 'working');
  const named = others.filter((state) => soundsDown(state) || !left.has(state));
  const down = named.length > 0 ? named : others.slice(-1);
  return states.filter((state) => !down.includes(state));
}

/** Time for a few of the longest stays, unless that takes too many of the clock's own steps. */
function defaultLimit(chain: MarkovRenewalChain, u: number, isDiscrete: boolean): number {
  const longest = Math.max(0, ...meanStays(chain, u).filter(Number.isFinite));
  const limit = roundUp(2.5 * longest || 1);
  return isDiscrete ? Math.min(Math.max(limit, 5), roundUp(MOST_STEPS[chain.axes.length - 1] ?? 5)) : limit;
}

/** For each state, on one clock; none if a law refuses its mean. */
function meanStays(chain: MarkovRenewalChain, u: number): number[] {
  const powers = chain.axes.map((_, v) => Number(u === v));
  const means = attempt(() => chain.states.map((state) => chain.sojournRawMoment(state, powers)));
  return typeof means === 'string' ? [] : means;
}

// Checks what the user asked, and fills in the rest so that any model opens with something worth seeing.
import type { MarkovRenewalChain } from 'markov-renewal';
import { type Model, pairKey, type Question, type Typed } from '../protocol.js';
import { roundUp } from '../rounding.js';
import { attempt } from './attempt.js';

const DOWN = /down|fail|repair|broken|dead/i;
/** About the most steps in a default limit, by the number of clocks. */
const MOST_STEPS = [2000, 200, 30];

export function completeQuestion(
  model: Model,
  chain: MarkovRenewalChain,
  isDiscrete: readonly boolean[],
  wish: Partial<Question>,
): Question<number> {
  const { states } = chain;
  const clocks = chain.axes.map(({ name }) => name);
  const known = (state: string | undefined): string | undefined => states.find((name) => name === state);

  const from = known(wish.from) ?? likeliestStart(model);
  const kept = wish.up?.filter(known);
  const up = kept && (kept.length > 0 || wish.up?.length === 0) ? kept : defaultUp(states, from);
  const down = states.filter((state) => !up.includes(state));
  const drawn = [...new Set([...(wish.drawn ?? []), ...clocks])].filter((name) => clocks.includes(name));

  const limits = new Map<string, number>();
  const steps = new Map<string, number>();
  clocks.forEach((name, u) => {
    const step = wish.steps?.get(name) ?? '';
    if (step !== '')
      steps.set(
        name,
        checked(step, `steps[${u}]`, 'a number above 0', (h) => h > 0),
      );
    const limit = wish.limits?.get(name) ?? defaultLimit(chain, u, isDiscrete[u]);
    limits.set(
      name,
      checked(limit, `limits[${u}]`, 'a number above 0', (t) => t > 0),
    );
  });
  const costs = model.transitions.map((jump, n): [string, number] => {
    const isFailure = down.length === 0 || (up.includes(jump.from) && down.includes(jump.to));
    const cost = wish.costs?.get(pairKey(jump)) ?? Number(isFailure);
    return [pairKey(jump), checked(cost, `costs[${n}]`, 'a number', () => true)];
  });
  const to = known(wish.to) ?? down[0] ?? from;
  return { from, to, up, drawn: drawn.slice(0, 2), limits, steps, costs: new Map(costs) };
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

function defaultUp(states: readonly string[], from: string): string[] {
  const others = states.filter((state) => state !== from);
  const named = others.filter((state) => DOWN.test(state));
  const down = named.length > 0 ? named : others.slice(-1);
  return states.filter((state) => !down.includes(state));
}

/** Time for a few of the longest stays, unless that takes too many of the clock's own steps. */
function defaultLimit(chain: MarkovRenewalChain, u: number, isDiscrete: boolean): number {
  const longest = Math.max(0, ...meanStays(chain, u).filter(Number.isFinite));
  const limit = roundUp(2.5 * longest || 1);
  const step = isDiscrete ? 1 : chain.axes[u].step;
  if (step === undefined) return limit;
  return Math.min(
    Math.max(limit, roundUp(5 * step)),
    roundUp((MOST_STEPS[chain.axes.length - 1] ?? 5) * step),
  );
}

/** For each state, on one clock; none if a law refuses its mean. */
export function meanStays(chain: MarkovRenewalChain, u: number): number[] {
  const powers = chain.axes.map((_, v) => Number(u === v));
  const means = attempt(() => chain.states.map((state) => chain.sojournRawMoment(state, powers)));
  return typeof means === 'string' ? [] : means;
}

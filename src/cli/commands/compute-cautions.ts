// Requests whose result is right by its definition, but unlikely to be what was meant.
import { show } from '../../base/errors.js';
import { type MarkovRenewalChain, MarkovRenewalError } from '../../index.js';

/** Sojourns are rounded to the grid, so most stays that are shorter than a step count as taking no time. */
export function coarseSteps(chain: MarkovRenewalChain): string[] {
  return chain.axes.flatMap(({ name, step }, u) => {
    if (step === undefined) return [];
    const stays = chain.states.map((state) => ({ state, mean: meanStay(chain, state, u) }));
    const [shortest] = stays.filter(({ mean }) => mean > 0 && mean < step).sort((a, b) => a.mean - b.mean);
    if (!shortest) return [];
    const mean = Number(shortest.mean.toPrecision(3));
    return `The step ${step} on the clock ${show(name)} is longer than the mean stay in ${show(shortest.state)}, ${mean}, so the time in that state can be far off; give a shorter one with --steps.`;
  });
}

/** NaN where the mean cannot be had, which must not stop a result that does not need it. */
function meanStay(chain: MarkovRenewalChain, state: string, axis: number): number {
  const powers = chain.axes.map((_, u) => Number(u === axis));
  try {
    return chain.sojournRawMoment(state, powers);
  } catch (error) {
    if (error instanceof MarkovRenewalError) return NaN;
    throw error;
  }
}

/** A model fitted to lives has one state, and a replacement does not leave it. */
export function neverDown(chain: MarkovRenewalChain, up: unknown): string[] {
  if (up === undefined || chain.states.length > 1) return [];
  const tail = chain.axes.length > 1 ? ' with --tail any' : '';
  return [
    `--up names the only state, so the unit is never down; the chance of no jump so far is sojourn-survival${tail}.`,
  ];
}

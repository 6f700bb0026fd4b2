// The cost of every warranty up to the limits. It takes no grid step: the library refines its own.
import { type MarkovRenewalChain, warrantySurface } from 'markov-renewal';
import { type Clock, type Figure, type Model, pairKey, type Question } from '../protocol.js';
import { tidy } from '../rounding.js';
import { plane, splitClocks } from './grid.js';

/** About what the read-out shows, and much quicker than the default. */
const TOLERANCE = 1e-4;
/** The most parts that a continuous limit is cut into, by the number of clocks drawn. */
const PARTS = [250, 80];
const ROUND_STEPS = [1, 2, 2.5, 5, 10, 20, 25];

export function costFigure(
  model: Model,
  chain: MarkovRenewalChain,
  isDiscrete: readonly boolean[],
  { from, drawn, limits, costs }: Question<number>,
): Figure {
  const clocks = [...limits].map(([name, limit], u): Clock => {
    const times = drawn.includes(name) ? timesUpTo(limit, isDiscrete[u], PARTS[drawn.length - 1]) : [limit];
    return { name, times, isDiscrete: isDiscrete[u] };
  });
  const { value, error, converged } = warrantySurface(chain, {
    limits: clocks.map(({ times }) => times),
    costs: model.transitions.map((jump) => ({
      from: jump.from,
      to: jump.to,
      cost: costs.get(pairKey(jump)) ?? 0,
    })),
    initial: from,
    tolerance: TOLERANCE,
  });
  return {
    from,
    ...splitClocks(clocks, drawn),
    layers: [{ values: plane(value, clocks, drawn), errors: plane(error, clocks, drawn) }],
    note: converged ? undefined : 'Less accurate where the read-out has a ± bound.',
  };
}

function timesUpTo(limit: number, isDiscrete: boolean, parts: number): number[] {
  const last = isDiscrete ? Math.floor(limit) : limit;
  const count = isDiscrete ? Math.min(last, 3 * parts) : roundParts(limit, parts);
  const round = isDiscrete ? Math.round : tidy;
  return Array.from({ length: count + 1 }, (_, k) => round((k * last) / Math.max(count, 1)));
}

/** Parts of a round length where the limit allows, so that a policy such as 3 years is among the times. */
function roundParts(limit: number, most: number): number {
  const unit = 10 ** Math.floor(Math.log10(limit / most));
  const counts = ROUND_STEPS.map((step) => tidy(limit / (step * unit)));
  return counts.find((count) => Number.isInteger(count) && count <= most && count >= most / 3) ?? most;
}

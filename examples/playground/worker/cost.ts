// The cost of every warranty up to the limits. It takes no grid step: the library refines its own.
import { type MarkovRenewalChain, warrantySurface } from 'markov-renewal';
import { type Clock, type Figure, type Model, pairKey, type Question } from '../protocol.js';
import { plane, splitClocks, tidy } from './grid.js';

/** About what the read-out shows, and much quicker than the default. */
const TOLERANCE = 1e-4;
const MAX_POINTS = 100_000;
/** How many parts a limit is cut into, by the number of clocks drawn. */
const PARTS = [200, 60];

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
    // On discrete clocks alone the answer is exact, on the model's own lattice.
    maxPoints: isDiscrete.every(Boolean) ? undefined : MAX_POINTS,
  });
  return {
    from,
    ...splitClocks(clocks, drawn),
    layers: [{ values: plane(value, clocks, drawn), errors: plane(error, clocks, drawn) }],
    note: converged ? undefined : 'Refinement was cut short: mind the ± bound.',
  };
}

function timesUpTo(limit: number, isDiscrete: boolean, parts: number): number[] {
  if (!isDiscrete) return Array.from({ length: parts + 1 }, (_, k) => tidy((k * limit) / parts));
  const last = Math.floor(limit);
  const count = Math.min(last, 4 * parts);
  return Array.from({ length: count + 1 }, (_, k) => Math.round((k * last) / Math.max(count, 1)));
}

import { usageCells } from './families/usage-flows.js';
import { integratedMoments } from './integrate.js';
import type { Law, Usage } from './law.js';
import { projectedLaw } from './project.js';
import { rayLaw } from './ray.js';
import { defineLaw } from './tables.js';

/**
 * The least and the largest ratio of usage to age that a sojourn can have, but for a `tail` at each end. Undefined unless it
 * is a usage law or what is left of one, with the age on its first axis.
 */
export function rateRange({ usage, ray }: Law, tail: number): number[] | undefined {
  if (ray) return [ray.slopes[1] / ray.slopes[0], ray.slopes[1] / ray.slopes[0]];
  if (usage?.ageAxis !== 0 || usage.shift.some((by) => by !== 0)) return undefined;
  const { family, shift } = usage.rate;
  return [shift + family.quantile(tail), shift + family.quantile(1 - tail, tail)];
}

/** The law of (age, usage − `base` × age), for a `base` below the law's `rateRange`. Its cells are the quick ones. */
export function shearedLaw(law: Law, base: number): Law {
  const shear = ([age, used]: readonly number[]): number[] => [age, used - base * age];
  if (law.ray) return rayLaw(law.ray.life, shear(law.ray.slopes));
  const sheared: Law = defineLaw({
    continuous: [true, true],
    cells: usageCells(law.usage as Usage, base).quickCells,
    marginal: (axes) => projectedLaw(sheared, axes),
    ...integratedMoments(() => sheared),
    lattice: () => undefined,
    knots: (axis) => (axis === 0 ? law.knots(0) : [0]),
    sample: (random) => shear(law.sample(random)),
  });
  return sheared;
}

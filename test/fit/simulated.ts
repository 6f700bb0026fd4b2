// Made-up records and likelihoods written out in full, which share no code with the fit's.
import { expect } from 'vitest';
import { createRandom } from '../../src/sojourn/random.js';
import { sum } from './helpers.js';

export function drawer(seed) {
  const uniform = createRandom(seed);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    /** The age at failure of a unit that has reached `age`. */
    weibull: (shape, scale, age = 0) => scale * ((age / scale) ** shape - Math.log(uniform())) ** (1 / shape),
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

export const weibullSurvival = (x, shape, scale) => Math.exp(-((x / scale) ** shape));
export const weibullDensity = (x, shape, scale) =>
  (shape / scale) * (x / scale) ** (shape - 1) * weibullSurvival(x, shape, scale);

/** A spell's log-likelihood on one clock, from the survival function and the density of its life. */
export function logChanceOf(
  { to, duration: [x], entry, upper, truncation, count = 1, weight = 1 },
  survival,
  density,
) {
  const chance = to === null ? survival(x) : upper ? survival(x) - survival(upper[0]) : density(x);
  const admitted = survival(entry?.[0] ?? 0) - (truncation ? survival(truncation[0]) : 0);
  return count * weight * Math.log(chance / admitted);
}

/**
 * The fit has the log-likelihood that `logLikelihood` gives for its estimates, no slope there, and the curvature that
 * its standard errors say: moving one estimate, with the others as their covariance has it, costs half the square.
 */
export function expectMaximum({ parameters, logLikelihood: top, model }, logLikelihood) {
  const at = (moves) =>
    logLikelihood(Object.fromEntries(parameters.map(({ name, estimate }, n) => [name, estimate + moves[n]])));
  expect(at(parameters.map(() => 0))).toBeCloseTo(top, 7);
  const [{ covariance }] = model.uncertainty.blocks;
  expect(covariance).toHaveLength(parameters.length);
  const step = 0.002;
  parameters.forEach(({ name, standardError }, n) => {
    const [down, up] = [-step, step].map((by) =>
      at(covariance[n].map((entry) => (by * entry) / standardError)),
    );
    expect(Math.abs(up - down) / (2 * step), name).toBeLessThan(2e-3);
    expect((2 * top - up - down) / step ** 2, name).toBeCloseTo(1, 1);
  });
}

export const total = (spells, logOf) => sum(spells.spells.map(logOf));

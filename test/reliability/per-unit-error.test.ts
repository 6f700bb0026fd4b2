// The error of an average over the rate, held to a quadrature of series on seeded hard cases.
import { expect, it } from 'vitest';
import { warrantyCost } from '../../src/index.js';
import { draws, renewal } from './units.js';

/** P(Poisson(x) ≥ n). */
function atLeast(n, x) {
  let [term, total] = [Math.exp(-x), 0];
  for (let k = 0; k < n || (x <= n && term > 1e-18 * total); term *= x / ++k)
    if (k < n === x > n) total += term;
  return x > n ? 1 - total : total;
}

/** E N and E N² up to x, for gamma lives of a whole shape and a scale of 1. Far out they are their asymptotes. */
function moments(shape, x) {
  const mean = x / shape + (1 - shape) / (2 * shape);
  if (x > 300) return [mean, mean ** 2 + (x + (shape ** 2 - 1) / 12) / shape ** 2];
  for (let [n, first, second] = [1, 0, 0]; ; n++) {
    const chance = atLeast(n * shape, x);
    [first, second] = [first + chance, second + (2 * n - 1) * chance];
    if (chance <= 1e-17 * first) return [first, second];
  }
}

/** E f(Z) for a standard normal Z, by Boole's rule on each side of a kink. */
function average(f, kink) {
  const totals = [0, 0];
  for (const [from, to] of [
    [-12, kink],
    [kink, 14],
  ]) {
    const step = (to - from) / 1200;
    for (let i = 0; i <= 1200; i++) {
      const [z, weight] = [from + i * step, i % 1200 === 0 ? 14 : [28, 64, 24, 64][i % 4]];
      f(z).forEach(
        (x, n) => (totals[n] += (x * weight * step * Math.exp((-z * z) / 2)) / (45 * Math.sqrt(2 * Math.PI))),
      );
    }
  }
  return totals;
}

const { uniform } = draws(7);
const cases = Array.from({ length: 30 }, (_, n) => ({
  shape: [1, 2, 3, 6, 12][n % 5],
  sdLog: [0.02, 0.2, 0.5, 0.9][n % 4],
  exponent: [0, 0.5, 1, 1.3, 1, 0.8][n % 6],
  life: 3 * Math.exp(3 * uniform() - 1.5),
  limits: [n % 7 === 0 ? Infinity : 3, n % 7 === 3 ? Infinity : 60_000 * Math.exp(3 * uniform() - 1.5)],
}));

it.each(cases)('covers the truth for %j', { tags: ['sweep'] }, ({ shape, sdLog, exponent, life, limits }) => {
  const age = { family: 'gamma', shape, scale: life / shape };
  const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog };
  const model = renewal(
    { family: 'accelerated-usage', age, rate, reference: 20_000, exponent },
    { usageRate: 'per-unit' },
  );
  const [years, km] = limits;
  const wear = (speed) => (Math.min(years, km / 20_000 / speed) * speed ** exponent) / age.scale;
  const kink = Math.max(-12, Math.min(12, Math.log(km / 20_000 / years) / sdLog));
  const [mean, square] = average((z) => moments(shape, wear(Math.exp(sdLog * z))), kink);
  for (const tolerance of [1e-6, 1e-3]) {
    const cost = warrantyCost(model, { limits, variance: true, tolerance });
    expect(cost.converged).toBe(true);
    expect(Math.abs(cost.value - mean)).toBeLessThanOrEqual(cost.error + 1e-11 * mean);
    expect(Math.abs(cost.variance - square + mean ** 2)).toBeLessThanOrEqual(
      cost.varianceError + 1e-11 * square,
    );
  }
});

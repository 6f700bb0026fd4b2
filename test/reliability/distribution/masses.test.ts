import { describe, expect, it } from 'vitest';
import { checkSettings } from '../../../src/algebra/options.js';
import { incompleteGamma, logPoissonMass } from '../../../src/math/gamma.js';
import { parseClaimCosts } from '../../../src/reliability/costs.js';
import { momentsOf, quantileOf, sizeMasses, sumOf } from '../../../src/reliability/distribution/index.js';

const settings = checkSettings({});
const poisson = (mean) => ({
  first: 0,
  mass: Float64Array.from({ length: 30 }, (_, k) => Math.exp(logPoissonMass(k, mean))),
});

describe('sumOf', () => {
  it('adds units that differ', () => {
    const parts = Array.from({ length: 50 }, (_, n) => ({ count: n * n, masses: poisson(0.01 * (n + 1)) }));
    const mean = parts.reduce((total, { count }, n) => total + count * 0.01 * (n + 1), 0);
    const { first, mass } = sumOf(parts, settings);
    const worst = Math.max(...mass.map((p, k) => Math.abs(p - Math.exp(logPoissonMass(first + k, mean)))));
    expect(worst).toBeLessThan(1e-12);
  });

  it('finds a quantile of a billion units', () => {
    const k = quantileOf(sumOf([{ count: 1e9, masses: poisson(0.001) }], settings), 0.99);
    expect(incompleteGamma(k + 1, 1e6, true)).toBeGreaterThanOrEqual(0.99);
    expect(incompleteGamma(k, 1e6, true)).toBeLessThan(0.99);
  });

  it('keeps the mean, and nearly the variance, on a coarser grid', () => {
    const { mean, variance } = momentsOf(sumOf([{ count: 1e9, masses: poisson(2) }], settings, 8));
    expect((mean * 256) / 2e9).toBeCloseTo(1, 10);
    expect((variance * 256 ** 2) / 2e9).toBeCloseTo(1, 4);
  });

  it('is 0 for no units', () => {
    expect(sumOf([], settings)).toEqual({ first: 0, mass: Float64Array.of(1) });
  });
});

describe('sizeMasses', () => {
  it.each([
    [{ family: 'gamma', shape: 0.3, scale: 1000 }, 300],
    [{ family: 'lognormal', meanLog: Math.log(333), sdLog: 1e-4 }, 333 * Math.exp(5e-9)],
    [{ family: 'table', at: [12.5, 987], probabilities: [0.5, 0.5] }, 499.75],
  ])('keeps the mean of %j', (cost, mean) => {
    const masses = sizeMasses(parseClaimCosts(['up'], { cost })(0, 0), 10);
    expect((10 * momentsOf(masses).mean) / mean).toBeCloseTo(1, 8);
  });
});

import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/fit/index.js';
import { warrantyCost, warrantyDistribution } from '../../../src/index.js';
import { incompleteGamma, logPoissonMass } from '../../../src/math/gamma.js';
import { lives } from '../../fit/helpers.js';
import reference from '../../reference/contracts.json';
import { downton, expectCovers, perUnit, unit, varianceOf } from './contracts.js';
import { exponential, fixed, gamma, weibull } from './truths.js';

const poisson = (k, mean) => Math.exp(logPoissonMass(k, mean));

/** The area between two distribution functions. */
function area(mass, truth, length = mass.length + 20) {
  let [gap, total] = [0, 0];
  for (let k = 0; k < length; k++) total += Math.abs((gap += (mass[k] ?? 0) - truth(k)));
  return total;
}

describe.each([
  ['a rate for each unit', perUnit, reference.ratePerUnit],
  ['Downton’s distribution', downton, reference.downton],
])('the count under %s', (_, model, truth) => {
  const { limits, units } = truth;

  it('has the masses of one unit', () => {
    const found = warrantyDistribution(model, { limits });
    expect([found.step, found.converged, found.warnings]).toEqual([1, true, []]);
    expect(area(found.mass, (k) => truth.mass[k], truth.mass.length)).toBeLessThanOrEqual(found.error);
    expectCovers(found, truth.value);
    expectCovers(varianceOf(found), truth.variance, 1e-5);
    expect(structuredClone(found)).toEqual(found);
  });

  it('has the quantiles of a fleet', () => {
    const probabilities = Object.keys(truth.quantiles).map(Number);
    const found = warrantyDistribution(model, { limits, units, probabilities, cost: 900 });
    expect(found.quantiles).toEqual(Object.values(truth.quantiles).map((count) => 900 * count));
    expect(found.quantileErrors).toEqual([0, 0, 0]);
    expectCovers(found, 900 * units * truth.value);
  });
});

describe('warrantyDistribution', () => {
  it('follows the heavy users where mileage has no limit', { tags: ['sweep'] }, () => {
    const found = warrantyDistribution(perUnit, { limits: { years: 3 } });
    expectCovers(found, reference.ratePerUnit.noMileageLimit.value);
    expectCovers(varianceOf(found), reference.ratePerUnit.noMileageLimit.variance, 1e-4);
  });

  it('asks for the seventh spare', () => {
    expect(
      warrantyDistribution(unit(weibull(3, 1000)), { limits: 5000, probabilities: [0.95] }).quantiles,
    ).toEqual([7]);
  });

  it.each([
    [0.3, 4, 1e-2],
    [0.3, 4, 1e-6],
    [6, 40, 1e-3],
    [50, 173, 1e-6],
    [2, 1e-3, 1e-6],
  ])(
    'covers the error for gamma lives of shape %s to %s, at a tolerance of %s',
    (shape, limit, tolerance) => {
      const { mass, error, converged } = warrantyDistribution(unit(gamma(shape, 1)), {
        limits: limit,
        tolerance,
      });
      const atLeast = (n) => (n === 0 ? 1 : incompleteGamma(n * shape, limit));
      expect(area(mass, (n) => atLeast(n) - atLeast(n + 1))).toBeLessThanOrEqual(error + 1e-14);
      expect(converged).toBe(true);
    },
  );

  it.each([
    [{ limits: 6 }, 3],
    [{ limits: 6, excluding: 2.5 }, 1.75],
    [{ limits: 6, elapsed: 10 }, 3],
    [{ limits: 200, units: 3 }, 300],
  ])('is Poisson for exponential lives, given %j', (options, mean) => {
    for (const repair of ['replace', 'minimal']) {
      const { mass, error } = warrantyDistribution(unit(exponential(2)), {
        ...options,
        repair,
        tolerance: 1e-5,
      });
      expect(area(mass, (k) => poisson(k, mean))).toBeLessThanOrEqual(error + 1e-11);
      expect(error).toBeLessThan(1e-5 * mean);
    }
  });

  it('counts fixed lives exactly, and nothing where all is free', () => {
    expect(warrantyDistribution(unit(fixed(0.1)), { limits: 0.3, units: 2 }).mass).toEqual([
      0, 0, 0, 0, 0, 0, 1,
    ]);
    for (const repair of ['replace', 'minimal'])
      expect(warrantyDistribution(unit(exponential(1)), { limits: 3, cost: 0, repair })).toMatchObject({
        mass: [1],
        value: 0,
      });
  });

  it('has rare large claims among many small ones', () => {
    const { units, claimsAUnit, sizes, shares, quantiles } = reference.compoundPoisson;
    const options = { limits: claimsAUnit, units, probabilities: Object.keys(quantiles).map(Number) };
    const cost = { family: 'table', at: sizes, probabilities: shares };
    const drawn = warrantyDistribution(unit(exponential(1)), { ...options, cost });
    expect([drawn.step, drawn.quantiles]).toEqual([100, Object.values(quantiles)]);

    const transitions = ['small', 'large'].flatMap((mode, n) => [
      { from: 'up', to: mode, probability: shares[n], sojourn: exponential(1) },
      { from: mode, to: 'up', probability: 1, sojourn: fixed(0) },
    ]);
    const costs = ['small', 'large'].map((to, n) => ({ from: 'up', to, cost: sizes[n] }));
    const modes = warrantyDistribution(
      { states: ['up', 'small', 'large'], axes: ['t'], transitions },
      { ...options, costs },
    );
    expect(modes.quantiles).toEqual(drawn.quantiles);
  });

  it.each([1, 300, 1e6])('has the quantiles of gamma claims for %s units, within their errors', (units) => {
    const found = warrantyDistribution(unit(exponential(1)), { limits: 2, cost: gamma(0.7, 900), units });
    const mean = 2 * units;
    const cdf = (x) => {
      const [first, last] = [-8, 12].map((z) => Math.max(Math.round(mean + z * Math.sqrt(mean)), 0));
      let total = 0;
      for (let n = first; n <= last; n++)
        total += poisson(n, mean) * (n === 0 ? 1 : incompleteGamma(0.7 * n, x / 900));
      return total;
    };
    found.quantiles.forEach((total, n) => {
      const error = found.quantileErrors[n];
      expect(cdf(total - error)).toBeLessThan(found.probabilities[n]);
      expect(cdf(total + error)).toBeGreaterThan(found.probabilities[n]);
      expect(error).toBeLessThan(0.05 * Math.sqrt(found.variance));
    });
    expectCovers(varianceOf(found), mean * 0.7 * 1.7 * 900 ** 2, 1e-4);
    expect(found.mass.reduce((total, p, k) => total + p * k * found.step, 0) / found.value).toBeCloseTo(1, 7);
    expect(found.warnings).toEqual([]);
  });

  it('puts the totals on any step', () => {
    const options = { limits: 1, cost: 900, repair: 'none' };
    const failed = -Math.expm1(-1);
    const fine = warrantyDistribution(unit(exponential(1)), { ...options, step: 300 });
    expect(fine.mass).toEqual([1 - failed, 0, 0, failed].map((p) => expect.closeTo(p, 8)));
    const coarse = warrantyDistribution(unit(exponential(1)), { ...options, step: 1000 });
    expect(coarse.mass).toEqual([1 - 0.9 * failed, 0.9 * failed].map((p) => expect.closeTo(p, 8)));
    expect(coarse.warnings).toEqual([expect.stringMatching(/may be out by 1000; a smaller options.step/)]);
    expectCovers(coarse, warrantyCost(unit(exponential(1)), options).value);
  });

  it('refuses too many points, with a step that does', () => {
    const options = { limits: [3, 60_000], cost: 899.99, units: 1e9 };
    let step;
    try {
      warrantyDistribution(downton, options);
    } catch (error) {
      expect(error.code).toBe('LIMIT_EXCEEDED');
      step = Number(/options.step to (\d+)/.exec(error.message)[1]);
    }
    const found = warrantyDistribution(downton, { ...options, step: 10 * step, probabilities: [0.5] });
    expect(Math.abs(found.quantiles[0] - 899.99e9 * reference.downton.value)).toBeLessThan(
      found.quantileErrors[0],
    );
  });

  it('says that it leaves out the uncertainty of a fit', () => {
    const fitted = fit(lives([3.5, 5.1, 8.2, 9.7, 12.3]), { family: 'weibull' });
    expect(warrantyDistribution(fitted, { limits: 4 }).warnings).toContainEqual(
      expect.stringMatching(/chance alone/),
    );
  });

  it.each([
    [{ proRata: true }, /distribution cannot go with options.proRata/],
    [{ discount: { rate: 0.1 } }, /distribution cannot go with options.discount/],
    [{ cost: -1 }, /A cost is -1/],
    [{ cost: { family: 'loglogistic', shape: 1.5, scale: 100 } }, /The variance of cost is Infinity/],
    [{ cost: { family: 'loglogistic', shape: 0.8, scale: 100 } }, /The mean of cost is Infinity/],
    [{ units: 1.5 }, /units is 1.5/],
    [{ probabilities: [1] }, /probabilities\[0\] is 1/],
    [{ probabilities: 0.5 }, /an array/],
    [{ step: 0 }, /step is 0/],
    [{ limits: 1e6, repair: 'minimal' }, /too many to follow/],
  ])('refuses %j', (options, message) => {
    expect(() => warrantyDistribution(unit(exponential(1)), { limits: 1, ...options })).toThrow(message);
  });
});

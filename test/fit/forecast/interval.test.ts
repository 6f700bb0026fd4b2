import { describe, expect, it } from 'vitest';
import { fit, forecast } from '../../../src/fit/index.js';
import { MarkovRenewalChain } from '../../../src/index.js';
import { expectRelative, lives, weibull } from '../helpers.js';
import { coverage } from './coverage.js';
import { renewing } from './helpers.js';

/** The 95% limits of outcomes given as [value, probability]. */
function limitsOf(outcomes) {
  const sorted = [...outcomes].sort((a, b) => a[0] - b[0]);
  return [0.025, 0.975].map((share) => {
    let reached = 0;
    return sorted.find(([, probability]) => (reached += probability) >= share)[0];
  });
}

/** The law on 0, 1, … `last` whose neighbouring probabilities have this `ratio`. */
function counts(first, ratio, last) {
  let probability = first;
  return Array.from({ length: last + 1 }, (_, k) => [k, k === 0 ? first : (probability *= ratio(k))]);
}
const poisson = (mean) => counts(Math.exp(-mean), (k) => mean / k, Math.ceil(3 * mean + 20));

describe('the interval of a known model', () => {
  it.each([1, 3, 40, 300])('is binomial for the first failures of %i like units', (count) => {
    const options = { fleet: [{ count }], period: 1, periods: 20, repair: 'none' };
    const { lower, upper, warnings } = forecast(renewing(weibull(2, 15)), options);
    lower.forEach((_, p) => {
      const lasting = Math.exp(-(((p + 1) / 15) ** 2));
      const law = counts(lasting ** count, (k) => ((count - k + 1) / k) * (1 / lasting - 1), count);
      expect([lower[p], upper[p]]).toEqual(limitsOf(law));
    });
    expect(warnings).toEqual([expect.stringMatching(/covers chance alone/)]);
  });

  it('is Poisson under minimal repair, in whole claims times their cost', () => {
    const costs = [{ from: 'working', to: 'working', cost: 250 }];
    const options = { fleet: [{ count: 4 }], period: 1, periods: 30, repair: 'minimal', costs };
    const { lower, upper, claims } = forecast(renewing(weibull(3, 10)), options);
    lower.forEach((_, p) => {
      const limits = limitsOf(poisson(4 * ((p + 1) / 10) ** 3));
      expect([claims.lower[p], claims.upper[p]]).toEqual(limits);
      expect([lower[p], upper[p]]).toEqual(limits.map((count) => 250 * count));
    });
  });

  it('is that of a compound Poisson cost, where few claims have two sizes', () => {
    const sojourn = { family: 'exponential', mean: 20 };
    const states = ['minor', 'major'];
    const pairs = states.flatMap((from) => states.map((to) => ({ from, to })));
    const chain = new MarkovRenewalChain({
      states,
      axes: ['months'],
      transitions: pairs.map((pair) => ({ ...pair, probability: pair.to === 'major' ? 0.1 : 0.9, sojourn })),
    });
    const costs = pairs.map((pair) => ({ ...pair, cost: pair.to === 'major' ? 5000 : 130 }));
    const { lower, upper } = forecast(chain, { fleet: [{ count: 2 }], period: 4, periods: 12, costs });
    lower.forEach((_, p) => {
      const mean = 0.4 * (p + 1);
      const law = poisson(0.1 * mean).flatMap(([major, a]) =>
        poisson(0.9 * mean).map(([minor, b]) => [5000 * major + 130 * minor, a * b]),
      );
      limitsOf(law).forEach((limit, side) => expectRelative([lower, upper][side][p], limit, 5e-3));
    });
  });

  it('follows `level`', () => {
    const options = { fleet: [{ count: 1e6 }], period: 10, periods: 1, repair: 'minimal', level: 0.8 };
    const { lower, upper } = forecast(renewing(weibull(2, 10)), options);
    expect(Math.abs(lower[0] - (1e6 - 1281.55))).toBeLessThan(1);
    expect(Math.abs(upper[0] - (1e6 + 1281.55))).toBeLessThan(1);
  });
});

describe('the interval of a fit', () => {
  // An exponential rate from 25 failures in 1,000 months has a standard error of 1/5 in its logarithm.
  const fitted = fit(lives(Array(25).fill(10.5), [737.5]), { family: 'exponential' });
  const options = { fleet: [{ count: 1e9 }], period: 2, periods: 1, repair: 'minimal' };

  it('is that of the parameters, where a fleet is too large for chance to matter', () => {
    const { total, lower, upper, warnings } = forecast(fitted, options);
    expectRelative(total[0], 5e7, 1e-6);
    expectRelative(lower[0], 5e7 * Math.exp(-1.959964 / 5), 2e-3);
    expectRelative(upper[0], 5e7 * Math.exp(1.959964 / 5), 2e-3);
    expect(warnings.join()).not.toMatch(/chance alone/);
  });

  it('is the same from the saved model, and is of chance alone once that has been edited', () => {
    const saved = JSON.parse(JSON.stringify(fitted.model));
    expect(forecast(new MarkovRenewalChain(saved), options)).toEqual(forecast(fitted, options));
    saved.transitions[0].sojourn = weibull(1, 40);
    const { upper, warnings } = forecast(saved, options);
    expectRelative(upper[0], 5e7 + 1.959964 * Math.sqrt(5e7), 1e-6);
    expect(warnings.join()).toMatch(/edited after the fit.*chance alone/);
  });

  it.each([0.5, 4, 8])('follows the hazard of first failures, at %d', (hazard) => {
    const count = 1e9;
    const { lower } = forecast(fitted, {
      fleet: [{ count }],
      period: 40 * hazard,
      periods: 1,
      repair: 'none',
    });
    expectRelative(-Math.log(1 - lower[0] / count), hazard * Math.exp(-1.959964 / 5), 0.01);
  });

  it('never has more first failures than units', () => {
    const { total, upper } = forecast(fitted, {
      fleet: [{ count: 1000 }],
      period: 40,
      periods: 8,
      repair: 'none',
    });
    upper.forEach((limit, p) => expect(limit >= total[p] && limit <= 1000).toBe(true));
  });

  it.each([
    { repair: 'none', fleets: 30, size: 150 },
    { repair: 'minimal', fleets: 30, size: 150 },
    { repair: 'replace', fleets: 8, size: 150 },
  ])('holds the later claims of cars 90% to 99% of the time: %j', { tags: ['sweep'] }, (fleets) => {
    for (const share of coverage(fleets)) {
      expect(share).toBeGreaterThan(0.9);
      expect(share).toBeLessThan(0.99);
    }
  });
});

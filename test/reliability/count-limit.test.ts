import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { jumpCountLimit } from '../../src/reliability/count-limit.js';

const renewing = (sojourn, more = {}) => ({
  states: ['up'],
  axes: ['years', 'km'],
  transitions: [{ from: 'up', to: 'up', probability: 1, sojourn }],
  ...more,
});
const downton = renewing({ family: 'downton', means: [4, 80_000], correlation: 0.6 });

describe('jumpCountLimit', () => {
  it('has both clocks of Downton’s distribution along its means', () => {
    const { rate, axes, covariance } = jumpCountLimit(downton, { direction: [4, 80_000] });
    expect(rate).toBeCloseTo(1, 12);
    expect(axes).toEqual(['years', 'km']);
    [1, 0.6, 0.6, 1].forEach((entry, n) => expect(covariance.flat()[n]).toBeCloseTo(entry, 12));
  });

  it('has only the clock that runs out first', () => {
    for (const direction of [[4, 40_000], { km: 40_000 }]) {
      const { rate, axes, covariance } = jumpCountLimit(downton, { direction });
      expect([rate, axes, covariance.length]).toEqual([0.5, ['km'], 1]);
      expect(covariance[0][0]).toBeCloseTo(0.5, 12);
    }
  });

  it('counts the dependence between successive sojourns', () => {
    // Sojourns of exactly (1, 3) or (3, 1), by a state that changes with probability p: the variance of their sum is
    // (1 − p) / p a jump, and the two clocks move in opposite ways.
    const p = 0.2;
    const from = (state, other, at) =>
      [state, other].map((to) => ({
        from: state,
        to,
        probability: to === state ? 1 - p : p,
        sojourn: { family: 'table', at: [at], probabilities: [1] },
      }));
    const transitions = [...from('a', 'b', [1, 3]), ...from('b', 'a', [3, 1])];
    const chain = new MarkovRenewalChain({ states: ['a', 'b'], axes: ['x', 'y'], transitions });
    const { rate, covariance } = jumpCountLimit(chain, { direction: [6, 6] });
    expect(rate).toBeCloseTo(3, 12);
    const variance = (3 * (1 - p)) / p / 4;
    [1, -1, -1, 1].forEach((sign, n) => expect(covariance.flat()[n]).toBeCloseTo(sign * variance, 10));
  });

  it('warns of a reversed direction, and of covariates beyond those seen', () => {
    const warningsFor = (model, options) => jumpCountLimit(model, options).warnings;
    expect(warningsFor(downton, { direction: [80_000, 4] })).toEqual([
      expect.stringMatching(/wrong way round/),
    ]);
    for (const direction of [[4, 80_000], [80_000, null], { years: 80_000, km: 4 }])
      expect(warningsFor(downton, { direction })).toEqual([]);
    const covariates = [{ name: 'load', effect: 'linear', coefficients: [1], range: [0, 1] }];
    const loaded = renewing({ family: 'exponential', mean: 1, covariates }, { axes: ['years'] });
    expect(warningsFor(loaded, { direction: 1, covariates: { load: 2 } })).toEqual([
      expect.stringMatching(/"load" is 2/),
    ]);
  });

  it('refuses a count that has no such limit', () => {
    const age = { family: 'weibull', shape: 2, scale: 5 };
    const usage = { family: 'usage-rate', age, rate: age };
    const refuses = (model, direction, message) =>
      expect(() => jumpCountLimit(model, { direction })).toThrow(message);
    refuses(renewing(usage, { usageRate: 'per-unit' }), [1, 1], /usageRate "per-unit"/);
    refuses(renewing(usage, { repair: 'minimal' }), [1, 1], /repair "minimal"/);
    const transitions = [{ from: 'up', to: 'down', probability: 1, sojourn: usage }];
    refuses(renewing(usage, { states: ['up', 'down'], transitions }), [1, 1], /stops jumping in "down"/);
    refuses(downton, [0, 1], /direction\[0\] is 0/);
    refuses(downton, [null, null], /one clock or more/);
    refuses(downton, undefined, /direction is missing/);
  });
});

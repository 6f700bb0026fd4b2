import { describe, expect, it } from 'vitest';
import { compareFamilies, fit } from '../../src/fit/index.js';
import { expectRefusal, lives, lognormal, simulateLives, weibull } from './helpers.js';

describe('a comparison of families', () => {
  it('puts the true family first, and lists those that cannot be fitted', () => {
    const spells = simulateLives(lognormal(1, 0.8), { count: 800, reach: [15] });
    const late = { family: 'gamma', shift: 2 };
    const { fits, failures } = compareFamilies(spells, [
      'exponential',
      'weibull',
      late,
      'lognormal',
      'gamma',
    ]);
    expect(fits.map(({ family }) => family)).toEqual(['lognormal', 'gamma', 'weibull', 'exponential']);
    expect(fits[2]).toEqual({
      family: 'weibull',
      ...fit(spells, { family: 'weibull' }),
      deltaAic: fits[2].aic - fits[0].aic,
    });
    expect(failures).toEqual([
      { family: late, code: 'INVALID_DATA', message: expect.stringMatching(/impossible/) },
    ]);
  });

  it('reads censored spells in one way for all families', () => {
    const truth = { family: 'usage-rate', age: weibull(1.5, 60), rate: lognormal(8, 0.2) };
    const spells = simulateLives(truth, { count: 100, reach: [200, 0], censoring: 'proportional' });
    const { fits } = compareFamilies(spells, ['independent', 'usage-rate']);
    expect(fits.map(({ family, censoring }) => [family, censoring])).toEqual([
      ['usage-rate', 'proportional'],
      ['independent', 'proportional'],
    ]);
  });

  it('sets discrete against continuous families only where they describe the same events', () => {
    const spells = lives([1, 4, 2, 7], [3]);
    const families = ['geometric', 'exponential'];
    expectRefusal(() => compareFamilies(spells, families), 'UNSUPPORTED', /roundingMode "up"/);
    expect(compareFamilies(spells, families, { roundingMode: 'up' }).fits[1].deltaAic).toBeCloseTo(0, 9);
  });

  it('does not take a mistake in the request for a failed fit', () => {
    const spells = lives([5.5]);
    expectRefusal(() => compareFamilies(spells, ['exponential', 'gama']), 'UNKNOWN_NAME', /families\[1\]/);
    expectRefusal(() => compareFamilies(spells, []), 'INVALID_ARGUMENT', /one family or more/);
    expectRefusal(() => compareFamilies(spells, ['weibull']), 'NOT_CONVERGED', /no maximum/);
  });
});

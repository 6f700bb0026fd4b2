import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { bootstrap, fit } from '../../src/fit/index.js';
import { warrantyCost } from '../../src/reliability/index.js';
import { createRandom } from '../../src/sojourn/random.js';
import { expectRefusal, expectRelative, gamma, lives, rows, simulateLives, sum, weibull } from './helpers.js';

const meanLife = (chain) => chain.passageMoments('working', 'working').mean[0];
const sojournOf = (chain) => chain.toJSON().transitions[0].sojourn;
const sample = simulateLives(gamma(2, 5), { count: 100, reach: [1e9] });
const durations = sample.spells.map(({ duration }) => duration[0]);
const mean = sum(durations) / 100;
const errorOfMean = Math.sqrt(sum(durations.map((x) => (x - mean) ** 2))) / 100;

describe('the bootstrap', () => {
  it('gives the standard error and interval of a sample mean', () => {
    const found = bootstrap(sample, meanLife, {
      family: 'exponential',
      seed: 1,
      replicates: 999,
      level: 0.9,
    });
    expectRelative(found.estimate, mean, 1e-7);
    expectRelative(found.standardError, errorOfMean, 0.07);
    expectRelative(found.upper - found.lower, 2 * 1.645 * errorOfMean, 0.1);
    const sorted = [...found.values].sort((a, b) => a - b);
    expectRelative(found.lower, sorted[49], 1e-12);
    expectRelative(found.upper, sorted[949], 1e-12);
    expect(found).toMatchObject({
      failed: 0,
      warnings: [],
      level: 0.9,
      fit: fit(sample, { family: 'exponential' }),
    });
  });

  it('resamples whole units, so that copies within a unit add no precision', () => {
    const spells = rows(
      durations.flatMap((x, unit) => new Array(9).fill(['working', 'working', x, `u${unit}`])),
    );
    const found = bootstrap(spells, meanLife, { family: 'exponential', seed: 2, replicates: 500 });
    expectRelative(found.standardError, errorOfMean, 0.1);
  });

  it.each([0.5, -0.1])(
    'finds for each resample what a fresh fit does, at a correlation of %d',
    { tags: ['sweep'] },
    (parameter) => {
      const truth = {
        family: 'copula',
        copula: 'gaussian',
        parameter,
        margins: [weibull(2, 5), weibull(3, 9)],
      };
      const spells = simulateLives(truth, { count: 60, reach: [10, 15] });
      const options = { family: 'clayton' };
      const read = ({ parameter, margins }) => [parameter, margins[0].shape, margins[1].scale];
      const found = bootstrap(spells, (chain) => read(sojournOf(chain)), {
        ...options,
        seed: 3,
        replicates: 20,
        level: 0.8,
      });
      const random = createRandom(3);
      expect(found.values).toHaveLength(20);
      for (const values of found.values) {
        const drawn = spells.spells.map(() => spells.spells[Math.floor(random() * 60)]);
        const fresh = read(fit({ ...spells, spells: drawn }, options).model.transitions[0].sojourn);
        fresh.forEach((value, i) =>
          expect(Math.abs(values[i] - value)).toBeLessThan(0.01 * found.standardError[i]),
        );
      }
    },
  );

  it('covers the truth about as often as its level says', { tags: ['sweep'] }, () => {
    let covered = 0;
    for (let seed = 0; seed < 60; seed++) {
      const spells = simulateLives(weibull(2, 10), { count: 60, reach: [25], seed });
      const { lower, upper } = bootstrap(spells, (chain) => sojournOf(chain).scale, {
        family: 'weibull',
        seed,
        replicates: 39,
        level: 0.8,
      });
      if (lower < 10 && upper > 10) covered++;
    }
    expect(Math.abs(covered - 48)).toBeLessThan(3 * Math.sqrt(60 * 0.8 * 0.2));
  });

  it(
    'takes two-clock records through to a warranty cost, with an interval round the true one',
    { tags: ['sweep'] },
    () => {
      const truth = { family: 'downton', means: [50, 1.5e5], correlation: 0.6 };
      const cost = (chain) => warrantyCost(chain, { limits: [60, 2e5], tolerance: 1e-2 }).value;
      const transitions = [{ from: 'working', to: 'working', probability: 1, sojourn: truth }];
      const trueCost = cost(new MarkovRenewalChain({ states: ['working'], axes: ['t1', 't2'], transitions }));
      const spells = simulateLives(truth, { count: 200, reach: [100, 3e5] });
      const { lower, upper } = bootstrap(spells, cost, { family: 'downton', seed: 1, replicates: 39 });
      expect(lower).toBeLessThan(trueCost);
      expect(upper).toBeGreaterThan(trueCost);
      expect(upper / lower).toBeLessThan(1.6);
    },
  );

  it('repeats with its seed, reports progress, and can be cancelled', () => {
    const options = { family: 'empirical', steps: 1, seed: 7, replicates: 40 };
    const fractions = [];
    const first = bootstrap(sample, meanLife, { ...options, onProgress: (done) => fractions.push(done) });
    expect(fractions).toEqual(Array.from({ length: 40 }, (_, n) => (n + 1) / 40));
    expect(bootstrap(sample, meanLife, options)).toEqual(first);
    expect(bootstrap(sample, meanLife, { ...options, seed: 8 }).values).not.toEqual(first.values);
    const onProgress = () => {
      throw new Error('stop');
    };
    expect(() => bootstrap(sample, meanLife, { ...options, onProgress })).toThrow('stop');
  });

  it('keeps a rare transition that a resample misses, with probability 0', () => {
    const spells = rows([...durations.map((x) => ['a', 'b', x]), ['a', 'c', 3.5], ['a', null, 4]]);
    const found = bootstrap(spells, (chain) => chain.toJSON().transitions[1].probability, {
      family: 'exponential',
      seed: 1,
      replicates: 60,
    });
    expect(found).toMatchObject({ lower: 0, failed: 0 });
    expect(found.upper).toBeGreaterThan(0.015);
  });

  it('counts the resamples without a maximum, and refuses when they are many', { tags: ['sweep'] }, () => {
    const options = { family: 'weibull', seed: 1 };
    const found = bootstrap(lives([1.5, 2.5, 4.5, 7.5]), meanLife, { ...options, replicates: 400 });
    expect(found.failed).toBeGreaterThan(0);
    expect(found.values).toHaveLength(400 - found.failed);
    expect(found.warnings.join()).toMatch(/only 4 units.*could not be fitted/);
    expectRefusal(() => bootstrap(lives([1.5, 2.5]), meanLife, options), 'NOT_CONVERGED', /nine in ten/);
  });

  it('resamples the spells of a lone unit, and says so', () => {
    const spells = rows(durations.map((x) => ['working', 'working', x, 'only']));
    const found = bootstrap(spells, meanLife, { family: 'exponential', seed: 1 });
    expectRelative(found.standardError, errorOfMean, 0.15);
    expect(found.warnings).toEqual([expect.stringMatching(/one unit/)]);
  });

  it.each([
    [meanLife, { seed: undefined }, /options\.seed is missing/],
    [meanLife, { level: 95 }, /options\.level is 95/],
    [meanLife, { replicates: 10 }, /from 39/],
    ['mean', {}, /a function of a chain/],
    [() => ({ value: 1 }), {}, /The value of quantity is an object/],
    [() => NaN, {}, /The value of quantity is NaN/],
  ])('refuses bad input, case %#', (quantity, options, message) => {
    expectRefusal(
      () => bootstrap(sample, quantity, { family: 'exponential', seed: 1, ...options }),
      'INVALID_ARGUMENT',
      message,
    );
  });
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bootstrap, fit, likelihoodInterval, readSpells } from '../../src/fit/index.js';
import { expectRefusal, expectRelative, lives, spellsOf, sum } from './helpers.js';
import { drawer, times } from './simulated.js';

/** Half the χ²₁ quantiles at 0.95 and 0.9. */
const [DROP_95, DROP_90] = [1.920729410347062, 1.352771727047707];
const sojournOf = (chain) => chain.toJSON().transitions[0].sojourn;
const lifeAt = ({ shape, scale }, share) => scale * (-Math.log1p(-share)) ** (1 / shape);

/** The greatest value of a function with one peak between two points. */
function highest(f, low, high) {
  for (let n = 0; n < 100; n++) {
    const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (f(a) < f(b)) low = a;
    else high = b;
  }
  return f(low);
}

describe('a likelihood interval', () => {
  it.each([5, 2000, 500_000])(
    'of a B-life ends where the profile has fallen, with %d suspensions',
    (count) => {
      const failures = [230.5, 334, 423, 990, 1510];
      const spells = spellsOf([
        ...failures.map((duration) => ({ duration })),
        { duration: 1600, to: null, count },
      ]);
      const top = fit(spells, { family: 'weibull' }).logLikelihood;
      const profile = (life) =>
        highest(
          (logShape) => {
            const shape = Math.exp(logShape);
            const hazard = (x) => -Math.log(0.9) * (x / life) ** shape;
            return (
              sum(failures.map((x) => Math.log((shape * hazard(x)) / x) - hazard(x))) - count * hazard(1600)
            );
          },
          -4,
          3,
        );
      const found = likelihoodInterval(spells, (chain) => lifeAt(sojournOf(chain), 0.1), {
        family: 'weibull',
      });
      for (const end of [found.lower, found.upper]) expect(top - profile(end)).toBeCloseTo(DROP_95, 3);
      expect(found.lower).toBeLessThan(found.estimate);
      expect(found).toMatchObject({ level: 0.95, warnings: [] });
    },
  );

  it('has one side when asked, and takes arrays', () => {
    const spells = lives([1.5, 2.5, 4], [12]);
    const both = (chain) => [sojournOf(chain).mean, 1 / sojournOf(chain).mean];
    const { lower, upper, bound } = likelihoodInterval(spells, both, {
      family: 'exponential',
      bound: 'lower',
    });
    const height = (mean) => -3 * Math.log(mean) - 20 / mean;
    for (const mean of [lower[0], 1 / lower[1]])
      expect(height(20 / 3) - height(mean)).toBeCloseTo(DROP_90, 5);
    expect(lower[0]).toBeLessThan(1 / lower[1]);
    expect({ upper, bound }).toEqual({ upper: [Infinity, Infinity], bound: 'lower' });
  });

  it('of a transition probability is that of a binomial share', () => {
    const spells = spellsOf(times(12, (n) => ({ duration: 1.5 + n, to: n < 3 ? 'a' : 'b' })));
    const found = likelihoodInterval(spells, (chain) => chain.toJSON().transitions[0].probability, {
      family: 'exponential',
    });
    const height = (p) => 3 * Math.log(p) + 9 * Math.log(1 - p);
    for (const end of [found.lower, found.upper]) expect(height(0.25) - height(end)).toBeCloseTo(DROP_95, 4);
  });

  it('is asked at values of the covariates', () => {
    const groups = { A: [1.5, 2.5, 4, 9], B: [7, 11, 30] };
    const spells = spellsOf(
      Object.entries(groups).flatMap(([plant, own]) =>
        own.map((duration) => ({ duration, covariates: { plant } })),
      ),
    );
    const mean = (chain) => chain.sojournMoments(0).mean[0];
    const found = likelihoodInterval(spells, mean, {
      family: 'exponential',
      covariates: { plant: 'factor' },
      at: { plant: 'B' },
    });
    const alone = likelihoodInterval(lives(groups.B), mean, { family: 'exponential', rounding: 0 });
    for (const key of ['estimate', 'lower', 'upper']) expectRelative(found[key], alone[key], 1e-5);
  });

  it('reaches the end of a range that the data allow, from either side', () => {
    const cure = (chain) => sojournOf(chain).cure;
    for (const last of [1, 6]) {
      const found = likelihoodInterval(lives([1.5, 2.5, 3.1, 4.7], [last]), cure, {
        family: 'exponential',
        cure: true,
      });
      expect(found.lower).toBeCloseTo(0, 4);
      expect(found.upper).toBeGreaterThan(0.3);
    }
  });

  it('of a threshold follows a long and bent ridge', () => {
    const spells = readSpells(readFileSync('test/records/files/threshold.csv'), {
      axes: ['kilocycles'],
      event: 'failed',
    });
    const options = { family: 'weibull', threshold: true };
    const { lower, upper } = likelihoodInterval(spells, (chain) => sojournOf(chain).shift, options);
    const heightAt = (shift) => fit(spells, { family: { family: 'weibull', shift } }).logLikelihood;
    for (const end of [lower, upper])
      expect(fit(spells, options).logLikelihood - heightAt(end)).toBeCloseTo(DROP_95, 3);
  });

  it('says where a side is open', () => {
    const returned = spellsOf([1.5, 2.5, 3, 7].map((duration) => ({ duration, truncation: [10] })));
    const loose = likelihoodInterval(returned, (chain) => sojournOf(chain).mean, { family: 'exponential' });
    expect(loose.upper).toBeGreaterThan(1e20);
    expect(loose.warnings).toContainEqual(expect.stringMatching(/do not rule out values beyond a limit/));
  });

  it('of a whole number is not a single point, nor is that of an infinite one', () => {
    const spells = lives([1.5, 2.5, 4], [12]);
    const mean = likelihoodInterval(spells, (chain) => sojournOf(chain).mean, { family: 'exponential' });
    const both = (chain) => [Math.round(sojournOf(chain).mean / 2), sojournOf(chain).mean > 5 ? Infinity : 1];
    expect(likelihoodInterval(spells, both, { family: 'exponential' })).toMatchObject({
      lower: [Math.round(mean.lower / 2), 0],
      upper: [Math.round(mean.upper / 2), Infinity],
    });
  });

  it('needs a family', () => {
    expectRefusal(
      () => likelihoodInterval(lives([1, 2]), () => 1, { family: 'empirical' }),
      'UNSUPPORTED',
      /bootstrap/,
    );
  });
});

it("a bootstrap's bound on one side is the limit of an interval with twice the tail", () => {
  const { weibull } = drawer(1);
  const spells = lives(times(40, () => weibull(2, 10)));
  const run = (options) =>
    bootstrap(spells, (chain) => sojournOf(chain).scale, {
      family: 'weibull',
      seed: 1,
      replicates: 59,
      ...options,
    });
  expect(run({ bound: 'upper' })).toMatchObject({
    lower: -Infinity,
    upper: expect.closeTo(run({ level: 0.9 }).upper, 10),
    bound: 'upper',
  });
});

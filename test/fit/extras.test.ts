// A cure share, a threshold, right truncation and weights.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bootstrap, fit, readSpells } from '../../src/fit/index.js';
import { estimates, expectRecovered, expectRefusal, expectRelative, lives, spellsOf } from './helpers.js';
import {
  drawer,
  expectMaximum,
  logChanceOf,
  times,
  total,
  weibullDensity,
  weibullSurvival,
} from './simulated.js';

const read = (name, options) => readSpells(readFileSync(`test/records/files/${name}.csv`), options);
const scaleOf = (chain) => chain.toJSON().transitions[0].sojourn.scale;
const plainWeibull = (spells) => (p) =>
  total(spells, (spell) =>
    logChanceOf(
      spell,
      (x) => weibullSurvival(x, p.shape, p.scale),
      (x) => weibullDensity(x, p.shape, p.scale),
    ),
  );

describe('a cure share', () => {
  const { uniform, normal, weibull } = drawer(1);
  const fleet = (count, readingsOf) =>
    spellsOf(
      times(count, (n) => {
        const [life, end] = [uniform() < 0.6 ? Infinity : weibull(1.5, 10), 50 * uniform()];
        const duration = readingsOf(Math.min(life, end));
        const isLate = n % 4 === 0 && duration.length === 1 && duration[0] > 2;
        return { duration, to: life < end ? 'working' : null, ...(isLate && { entry: 2 }) };
      }),
    );

  it('maximises the likelihood, with late entry', () => {
    const spells = fleet(200, (age) => [age]);
    expectMaximum(fit(spells, { family: 'weibull', cure: true }), ({ shape, scale, cure }) =>
      total(spells, (spell) =>
        logChanceOf(
          spell,
          (x) => cure + (1 - cure) * weibullSurvival(x, shape, scale),
          (x) => (1 - cure) * weibullDensity(x, shape, scale),
        ),
      ),
    );
  });

  it('on two clocks leaves cured units their rate of use', () => {
    const fitted = fit(
      fleet(500, (age) => [age, age * Math.exp(2 + 0.3 * normal())]),
      { family: 'usage-rate', cure: true },
    );
    const truth = { 'age.shape': 1.5, 'age.scale': 10, 'rate.meanLog': 2, 'rate.sdLog': 0.3, cure: 0.6 };
    expectRecovered(fitted.parameters, ({ name }) => truth[name]);
  });

  it('is 0 where every life ended, and stays as a family gives it', () => {
    const spells = lives([1.5, 2.5, 3.1, 4.7, 6.2], [1.1]);
    expect(fit(spells, { family: 'weibull', cure: true }).parameters[2]).toMatchObject({
      name: 'cure',
      estimate: 0,
      standardError: null,
    });
    expect(fit(spells, { family: { family: 'weibull', cure: 0.2 }, cure: true }).parameterCount).toBe(2);
  });

  it('is refused where it cannot be told to which next state it belongs', () => {
    const spells = spellsOf([
      { duration: 1.5, to: 'a' },
      { duration: 2, to: 'b' },
      { duration: 9, to: null },
    ]);
    expectRefusal(
      () => fit(spells, { family: 'exponential', cure: true }),
      'UNSUPPORTED',
      /options\.competing/,
    );
  });
});

describe('a threshold', () => {
  it("is that of R's optim", () => {
    const fitted = fit(read('threshold', { axes: ['kilocycles'], event: 'failed' }), {
      family: 'weibull',
      threshold: true,
    });
    expect(fitted.logLikelihood).toBeCloseTo(-384.752418028622, 6);
    const expected = { shape: 2.94037960325, scale: 144.118248517221, shift: 140.23742551374 };
    for (const { name, estimate } of fitted.parameters) expectRelative(estimate, expected[name], 1e-4);
    expect(fitted.warnings).toEqual([]);
  });

  const sample = (shape, unit = 1) =>
    lives(times(80, (n) => unit * (5 + 10 * (-Math.log((n + 0.5) / 80)) ** (1 / shape))));

  it.each([
    ['weibull', 0.7],
    ['exponential', 1],
  ])('has no proper peak under %s with the shape %d', (family, shape) => {
    expectRefusal(
      () => fit(sample(shape), { family, threshold: true }),
      'NOT_CONVERGED',
      /no proper peak in the threshold/,
    );
  });

  it.each([1e-6, 1e7])('does not depend on the unit of time, %d, and warns below a shape of 2', (unit) => {
    const fitted = fit(sample(1.6, unit), { family: 'weibull', threshold: true, rounding: 0 });
    expectRelative(
      estimates(fitted).shift / unit,
      estimates(fit(sample(1.6), { family: 'weibull', threshold: true })).shift,
      1e-5,
    );
    expect(fitted.warnings).toContainEqual(expect.stringMatching(/standard errors do not hold/));
  });

  it('is stretched by a covariate with the rest of the life', () => {
    const { spells } = sample(2.5);
    const both = [1, 3].flatMap((factor) =>
      spells.map(({ duration: [x] }) => ({ duration: factor * x, covariates: { factor } })),
    );
    const found = estimates(
      fit(spellsOf(both), { family: 'weibull', threshold: true, covariates: { factor: 'log' } }),
    );
    const expected = { ...estimates(fit(sample(2.5), { family: 'weibull', threshold: true })), factor: 1 };
    for (const name in expected) expectRelative(found[name], expected[name], 1e-4);
  });

  it('is refused for a discrete family', () => {
    expectRefusal(() => fit(lives([2, 3]), { family: 'poisson', threshold: true }), 'UNSUPPORTED', /"shift"/);
  });
});

describe('right truncation', () => {
  const { uniform, weibull } = drawer(2);
  const returned = (count, draw) =>
    spellsOf(times(count, draw).filter(({ duration, truncation }) => duration <= truncation[0]));

  it("gives the fit of R's optim", () => {
    const spells = read('returns-only', { axes: ['age'], event: 'failed', truncation: ['truncation time'] });
    const { shape, scale } = estimates(fit(spells, { family: 'weibull' }));
    expectRelative(shape, 1.50703, 1e-5);
    expectRelative(scale, 23.404, 1e-5);
  });

  it('goes with late entry, and through the bootstrap', () => {
    const spells = returned(400, (n) => ({
      entry: n % 2,
      duration: weibull(2, 10, n % 2),
      truncation: [2 + 30 * uniform()],
    }));
    const found = bootstrap(spells, scaleOf, { family: 'weibull', seed: 1 });
    expectMaximum(found.fit, plainWeibull(spells));
    expectRelative(found.standardError, found.fit.parameters[1].standardError, 0.25);
  });

  it('in whole units admits all that is rounded to the bound', () => {
    const spells = returned(20_000, (n) => ({
      duration: Math.floor(weibull(2, 4)),
      truncation: [2 + (n % 5)],
    }));
    expectRecovered(
      fit(spells, { family: 'weibull', roundingMode: 'down' }).parameters,
      ({ name }) => ({ shape: 2, scale: 4 })[name],
    );
  });

  it.each([true, false])('takes in every next state, with competing %s', (competing) => {
    const spells = returned(1500, () => {
      const own = { a: weibull(1, 4), b: weibull(1, 8) };
      const to = (competing ? own.a < own.b : uniform() < 0.3) ? 'a' : 'b';
      return { to, duration: own[to], truncation: [1 + 20 * uniform()] };
    });
    const truth = { a: { mean: 4, probability: 0.3 }, b: { mean: 8, probability: 0.7 } };
    expectRecovered(
      fit(spells, { family: 'exponential', competing }).parameters,
      ({ to, name }) => truth[to][name],
    );
  });

  it('is refused on a spell that is still running', () => {
    const spells = spellsOf([{ duration: 1.5 }, { duration: 2, to: null, truncation: [5] }]);
    expectRefusal(
      () => fit(spells, { family: 'exponential' }),
      'UNSUPPORTED',
      /spells\[1\].*only a spell that ended/,
    );
  });
});

describe('weights', () => {
  const spells = read('weights', { axes: ['t'], event: 'failed', weight: 'w' });

  it("give survreg's fit, and say what the standard errors take them for", () => {
    const fitted = fit(spells, { family: 'weibull' });
    expectRelative(estimates(fitted).shape, 1.38555, 1e-5);
    expectRelative(estimates(fitted).scale, 1205.64, 1e-5);
    expectMaximum(fitted, plainWeibull(spells));
    expect(fitted.warnings).toContainEqual(expect.stringMatching(/take a weight for so many like spells/));
  });

  it('stay with their rows in a resample, so that their common size does not matter', () => {
    const scaled = {
      ...spells,
      spells: spells.spells.map((spell) => ({ ...spell, weight: 8 * (spell.weight ?? 1) })),
    };
    const [once, eightfold] = [spells, scaled].map((own) =>
      bootstrap(own, scaleOf, { family: 'weibull', seed: 3, replicates: 40 }),
    );
    expectRelative(eightfold.lower, once.lower, 1e-5);
    expect(once.lower).toBeLessThan(1205);
    expect(once.upper).toBeGreaterThan(1206);
  });
});

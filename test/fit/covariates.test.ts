import { describe, expect, it } from 'vitest';
import { bootstrap, compareFamilies, fit, likelihoodInterval } from '../../src/fit/index.js';
import { MarkovRenewalChain } from '../../src/index.js';
import { sojournAt } from '../../src/sojourn/covariates.js';
import { pointLaw } from '../../src/sojourn/likelihood/of-model.js';
import { logRay } from '../../src/sojourn/likelihood/ray.js';
import { estimates, expectRecovered, expectRefusal, expectRelative, spellsOf } from './helpers.js';
import {
  drawer,
  expectMaximum,
  logChanceOf,
  times,
  total,
  weibullDensity,
  weibullSurvival,
} from './simulated.js';

const arrhenius = (celsius) => 11604.518 / (celsius + 273.15);
const EFFECTS = { volts: 'log', load: 'linear', plant: 'factor' };

/** Exact, censored, left-censored, inspected, late and weighted lives, all in one file. */
function mixed(count, seed = 1) {
  const { uniform, weibull } = drawer(seed);
  return spellsOf(
    times(count, (n) => {
      const covariates = { volts: 0.5 + 2 * uniform(), load: uniform() - 0.5, plant: 'ABC'[n % 3] };
      const scale = 10 * covariates.volts ** -0.7 * Math.exp(0.8 * covariates.load + 0.3 * (n % 3));
      const entry = n % 7 === 0 ? 2 * uniform() : 0;
      const [life, end] = [weibull(1.6, scale, entry), entry + 30 * uniform()];
      const spell = { covariates, entry, weight: n % 11 === 0 ? 1.5 : 1 };
      if (life > end) return { ...spell, duration: end, to: null };
      if (n % 5 > 0 || entry > 0) return { ...spell, duration: life };
      return { ...spell, duration: 3 * Math.floor(life / 3), upper: 3 * Math.ceil(life / 3) };
    }),
  );
}

const effectOf = (p, { volts, load, plant }) =>
  p.volts * Math.log(volts) + p.load * load + (p[`plant=${plant}`] ?? 0);

/** The log-likelihood of a fitted model, spell by spell, at the sojourn that a chain has for its covariates. */
function byModel({ model }, spells) {
  return total(spells, (spell) => {
    const law = pointLaw(sojournAt(model.transitions[0].sojourn, spell.covariates));
    const { to, duration } = spell;
    if (duration.length > 1) return to === null ? logRay(law, duration) : law.logBox(duration, duration);
    const chance = (low, high) => Math.exp(law.logBox([low || -1], [high]));
    return logChanceOf(
      spell,
      (x) => chance(x, Infinity),
      (x) => chance(x, x),
    );
  });
}

describe('covariates', () => {
  const spells = mixed(240);

  it.each(['wasm', 'ts'])('maximise the likelihood under every kind of censoring, on %s', (backend) => {
    const fitted = fit(spells, { family: 'weibull', covariates: EFFECTS, backend });
    expect(fitted.parameters.map(({ name }) => name)).toEqual([
      'shape',
      'scale',
      'volts',
      'load',
      'plant=B',
      'plant=C',
    ]);
    expectMaximum(fitted, (p) =>
      total(spells, (spell) => {
        const scale = p.scale * Math.exp(effectOf(p, spell.covariates));
        return logChanceOf(
          spell,
          (x) => weibullSurvival(x, p.shape, scale),
          (x) => weibullDensity(x, p.shape, scale),
        );
      }),
    );
  });

  it('also move a further parameter', () => {
    const covariates = { ...EFFECTS, load: { effect: 'linear', also: ['shape'] } };
    expectMaximum(fit(spells, { family: 'loglogistic', covariates }), (p) =>
      total(spells, (spell) => {
        const shape = p.shape * Math.exp(p['shape(load)'] * spell.covariates.load);
        const odds = (x) => (x / p.scale / Math.exp(effectOf(p, spell.covariates))) ** shape;
        return logChanceOf(
          spell,
          (x) => 1 / (1 + odds(x)),
          (x) => ((shape / x) * odds(x)) / (1 + odds(x)) ** 2,
        );
      }),
    );
  });

  it.each([
    ['lognormal', { load: { effect: 'linear', also: ['sdLog'] } }, {}],
    ['exponential', EFFECTS, {}],
    ['gamma', { load: 'linear' }, {}],
    ['gamma', { plant: { effect: 'factor', also: ['shape'] } }, {}],
    ['weibull', { load: 'linear' }, { cure: true }],
    [{ family: 'weibull', scale: 12 }, { volts: 'log' }, {}],
  ])('are written as the likelihood had them: %j with %j %j', (family, covariates, more) => {
    const fitted = fit(spells, { family, covariates, ...more });
    expect(byModel(fitted, spells)).toBeCloseTo(fitted.logLikelihood, 7);
    expect(fitted.model.transitions[0].sojourn).toMatchObject(
      typeof family === 'string' ? { family } : family,
    );
  });

  it('slide many terms along one curve', () => {
    const many = mixed(1200);
    const options = { covariates: { load: 'linear' } };
    const [found, exact] = [{ family: 'generalized-gamma', q: 1 }, 'weibull'].map((family) =>
      fit(many, { family, ...options }),
    );
    expect(found.logLikelihood).toBeCloseTo(exact.logLikelihood, 6);
    expectRelative(estimates(found).load, estimates(exact).load, 1e-5);
  });

  it.each(['weibull', 'gamma'])('are each tested against the %s fit without them', (family) => {
    const { volts, plant } = EFFECTS;
    const heightWith = (covariates) => fit(spells, { family, covariates }).logLikelihood;
    const { logLikelihood, covariateTests } = fit(spells, { family, covariates: { volts, plant } });
    expect(covariateTests).toMatchObject([
      {
        covariate: 'volts',
        degreesOfFreedom: 1,
        statistic: expect.closeTo(2 * (logLikelihood - heightWith({ plant })), 3),
      },
      {
        covariate: 'plant',
        degreesOfFreedom: 2,
        statistic: expect.closeTo(2 * (logLikelihood - heightWith({ volts })), 3),
      },
    ]);
    expectRelative(covariateTests[1].pValue, Math.exp(-covariateTests[1].statistic / 2), 1e-10);
  });

  it('give back an activation energy, and a chain at any temperature', () => {
    const { weibull } = drawer(2);
    const scaleAt = (temp) => 2e-6 * Math.exp(0.8 * arrhenius(temp));
    const test = spellsOf(
      times(300, (n) => {
        const temp = [150, 180, 220][n % 3];
        const life = weibull(3, scaleAt(temp));
        return { covariates: { temp }, ...(life < 3000 ? { duration: life } : { duration: 3000, to: null }) };
      }),
    );
    const fitted = fit(test, { family: 'weibull', covariates: { temp: 'arrhenius' } });
    expectRecovered(
      fitted.parameters.filter(({ name }) => name !== 'scale'),
      ({ name }) => ({ shape: 3, temp: 0.8 })[name],
    );
    const chain = new MarkovRenewalChain(JSON.parse(JSON.stringify(fitted.model)), {
      covariates: { temp: 170 },
    });
    expectRelative(chain.sojournMoments(0).mean[0], 0.893 * scaleAt(170), 0.1);
  });

  it.each(['accelerated-usage', 'downton', 'gaussian'])('stretch both clocks of %s', (family) => {
    const { uniform, normal, weibull } = drawer(3);
    const fleet = spellsOf(
      times(80, (n) => {
        const [life, end, rate] = [weibull(1.3, n % 2 ? 30 : 10), 80 * uniform(), Math.exp(0.6 * normal())];
        const age = Math.min(life, end);
        return { duration: [age, rate * age], to: life < end ? 'working' : null, covariates: { hot: n % 2 } };
      }),
    );
    const fitted = fit(fleet, { family, covariates: { hot: 'linear' }, censoring: 'proportional' });
    expect(byModel(fitted, fleet)).toBeCloseTo(fitted.logLikelihood, 6);
    const { estimate, standardError } = fitted.parameters.at(-1);
    expect(Math.abs(estimate - Math.log(3))).toBeLessThan(3 * standardError);
  });

  it.each(['poisson', 'geometric', 'negative-binomial'])('multiply the mean of %s', (family) => {
    const counts = { A: [1, 2, 9, 3, 14, 1], B: [4, 30, 11, 2, 25, 18] };
    const steps = spellsOf(
      Object.entries(counts).flatMap(([plant, own]) =>
        own.map((duration) => ({ duration, covariates: { plant } })),
      ),
    );
    expectRelative(
      estimates(fit(steps, { family, covariates: { plant: 'factor' } }))['plant=B'],
      Math.log(90 / 30),
      1e-5,
    );
  });

  it.each([true, false])('give each transition its own effect, with competing %s', (competing) => {
    const { uniform, weibull } = drawer(4);
    const modes = spellsOf(
      times(500, (n) => {
        const lives = { a: weibull(2, n % 2 ? 20 : 10), b: weibull(1.2, n % 2 ? 9 : 18) };
        const to = (competing ? lives.a < lives.b : uniform() < 0.4) ? 'a' : 'b';
        const end = 40 * uniform();
        return {
          duration: Math.min(lives[to], end),
          to: lives[to] < end ? to : null,
          covariates: { hot: n % 2 },
        };
      }),
    );
    const fitted = fit(modes, { family: 'weibull', competing, covariates: { hot: 'linear' } });
    const effects = fitted.parameters.filter(({ name }) => name === 'hot');
    expect(effects).toHaveLength(2);
    for (const { to, estimate, standardError } of effects)
      expect(Math.abs(estimate - Math.log(to === 'a' ? 2 : 0.5))).toBeLessThan(3 * standardError);
    const pooled = fit(modes, { family: 'weibull', competing }).logLikelihood;
    expect(fitted.covariateTests).toMatchObject([
      { degreesOfFreedom: 2, statistic: expect.closeTo(2 * (fitted.logLikelihood - pooled), 3) },
    ]);
  });

  it('go through a comparison and a bootstrap, which asks at given values', () => {
    const options = { covariates: { load: 'linear' } };
    expect(
      compareFamilies(spells, ['lognormal', 'weibull'], { covariates: EFFECTS }).fits.map(
        ({ family }) => family,
      ),
    ).toEqual(['weibull', 'lognormal']);
    const mean = (chain) => chain.sojournMoments(0).mean[0];
    const found = bootstrap(spells, mean, {
      family: 'exponential',
      ...options,
      at: { load: 1 },
      seed: 1,
      replicates: 40,
    });
    const p = estimates(found.fit);
    expectRelative(found.estimate, p.mean * Math.exp(p.load), 1e-12);
    expect(found.warnings).toEqual([expect.stringMatching(/"load" is 1, which is 0\.50\d* above/)]);
  });
});

describe('a level with no failure', () => {
  const lives = (plant, list) =>
    list.map((duration) => ({ duration, covariates: { plant, heat: plant.charCodeAt(0) } }));
  const failed = [...lives('B', [3.1, 5.2, 6.3, 8.4, 9.5]), ...lives('C', [1.1, 2.2, 2.9, 3.4, 5.5])];
  const spells = spellsOf([...lives('A', [7, 7, 7]).map((spell) => ({ ...spell, to: null })), ...failed]);
  const options = { family: 'weibull', covariates: { plant: 'factor' } };

  it('leaves the other levels their own fit, with a warning', () => {
    const [fitted, rest] = [spells, spellsOf(failed)].map((records) => fit(records, options));
    expect(fitted.logLikelihood).toBeCloseTo(rest.logLikelihood, 8);
    expectRelative(estimates(fitted)['plant=C'], estimates(rest)['plant=C'], 1e-8);
    expect(fitted.parameters[2]).toMatchObject({ name: 'plant=A', standardError: null });
    expect(fitted.warnings).toContainEqual(expect.stringMatching(/no failure at "plant=A"/));
    const pooled = fit(spells, { family: 'weibull' }).logLikelihood;
    expect(fitted.covariateTests[0].statistic).toBeCloseTo(2 * (fitted.logLikelihood - pooled), 6);
  });

  it.each([likelihoodInterval, (...[records, of, given]) => bootstrap(records, of, { ...given, seed: 1 })])(
    'has no interval, and a missing `at` is named',
    (limitsOf) => {
      const mean = (chain) => chain.sojournMoments(0).mean[0];
      expectRefusal(
        () => limitsOf(spells, mean, { ...options, at: { plant: 'A' } }),
        'UNSUPPORTED',
        /level "A".*no interval/,
      );
      expect(() => limitsOf(spells, mean, options)).toThrow(/give options\.at a value/);
    },
  );

  it('is kept with each distribution, as its range is, whether a state was not seen there or a mode never won', () => {
    const warningsAt = (records, given, covariates) =>
      new MarkovRenewalChain(
        JSON.parse(JSON.stringify(fit(records, { family: 'weibull', ...given }).model)),
        { covariates },
      ).warnings;
    const first = [...lives('A', [2.5, 4, 7]), ...failed].map((spell) => ({ ...spell, to: 'down' }));
    const states = spellsOf([...first, ...failed.map((spell) => ({ ...spell, from: 'down' }))]);
    const race = spellsOf([...first, ...failed.map((spell) => ({ ...spell, to: 'other' }))]);
    const unfailed = [expect.stringMatching(/level "A" of "plant" for some transition/)];
    expect(warningsAt(states, options, { plant: 'A' })).toEqual(unfailed);
    expect(warningsAt(race, { ...options, competing: true }, { plant: 'A' })).toEqual(unfailed);
    expect(warningsAt(states, options, { plant: 'B' })).toEqual([]);
    expect(warningsAt(states, { covariates: { heat: 'linear' } }, { heat: 65 })).toEqual([
      expect.stringMatching(/1 below the values seen in some state, 66 to 67/),
    ]);
  });

  it('is no trouble under a continuous effect', () => {
    const { parameters, warnings } = fit(spells, { family: 'weibull', covariates: { heat: 'linear' } });
    expect(parameters[2].standardError).toBeGreaterThan(0);
    expect(warnings.join()).not.toMatch(/no failure/);
  });
});

describe('bad covariates', () => {
  const spells = spellsOf(
    times(150, (n) => ({
      duration: 1.5 + (n % 17),
      line: n + 2,
      covariates: {
        x: n % 5,
        y: n % 3,
        both: 2 * (n % 5) - (n % 3),
        one: 7,
        id: `u${n}`,
        year: 1e5 + (n % 17),
        ...(n !== 9 && { gap: n }),
      },
    })),
  );

  it.each([
    [{ gap: 'linear' }, 'INVALID_DATA', /line 11 has no value for the covariate "gap"/],
    [{ x: 'log' }, 'INVALID_DATA', /line 2 has 0 for the covariate "x".*above 0/],
    [{ id: 'linear' }, 'INVALID_DATA', /line 2 has "u0" for the covariate "id".*"factor"/],
    [{ id: 'factor' }, 'INVALID_DATA', /line 102 has "u100" for the covariate "id".*100/],
    [{ one: 'linear' }, 'INVALID_DATA', /"one" is the same for every spell/],
    [{ one: 'factor' }, 'INVALID_DATA', /"one" is the same for every spell/],
    [{ x: 'linear', y: 'linear', both: 'linear' }, 'INVALID_DATA', /"both" follows from "x" and "y"/],
    [{ year: 'linear' }, 'INVALID_DATA', /"year" is 0, as that lies too far from the data/],
    [{ z: 'linear' }, 'UNKNOWN_NAME', /unknown column "z"/],
    [{ x: 'square' }, 'INVALID_ARGUMENT', /"linear", "log", "arrhenius", "factor"/],
    [{ x: { effect: 'linear', also: ['scale'] } }, 'INVALID_ARGUMENT', /"scale".*has "shape"/],
    [{ x: { effect: 'linear', also: ['shap'] } }, 'UNKNOWN_NAME', /did you mean "shape"/],
    [['x'], 'INVALID_ARGUMENT', /an effect for each column/],
  ])('%j are refused', (covariates, code, message) => {
    expectRefusal(() => fit(spells, { family: 'weibull', covariates }), code, message);
  });

  it.each([
    ['discrete-uniform', 'UNSUPPORTED', /no scale of time/],
    ['empirical', 'INVALID_ARGUMENT', /left out for an empirical fit/],
  ])('are refused under %s', (family, code, message) => {
    const steps = spellsOf(times(9, (n) => ({ duration: 1 + n, covariates: { x: n % 2 } })));
    expectRefusal(() => fit(steps, { family, covariates: { x: 'linear' } }), code, message);
  });
});

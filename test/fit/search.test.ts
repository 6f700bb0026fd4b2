import { describe, expect, it } from 'vitest';
import { compareFamilies, fit } from '../../src/fit/index.js';
import { logChance, outlasting } from '../../src/fit/likelihood/evidence.js';
import { pointLaw } from '../../src/sojourn/likelihood/of-model.js';
import { termsOf } from '../../src/fit/likelihood/terms.js';
import {
  estimates,
  expectRecovered,
  expectRelative,
  gamma,
  lives,
  lognormal,
  simulateLives,
  spellsOf,
  valueAt,
  weibull,
} from './helpers.js';

describe('censored spells that either of two transitions may take', () => {
  /** Both next states come early, and many spells are still running much later. */
  const stays = (early, late) =>
    spellsOf([
      ...early.map((duration) => ({ duration, to: 'b' })),
      ...late.map((duration) => ({ duration, to: 'c' })),
      { duration: 20, to: null, count: 12 },
    ]);
  const options = { family: 'exponential', competing: false };

  /** Nearly the peak at which all the censored spells are bound for the `taker`. */
  function peak(other, taker) {
    const total = (list) => list.reduce((a, b) => a + b);
    const [m, n] = [other.length, taker.length];
    const share = m / (m + n + 12);
    const laws = -m * Math.log(total(other) / m) - n * Math.log((total(taker) + 240) / n) - m - n;
    return laws + m * Math.log(share) + (n + 12) * Math.log(1 - share);
  }

  it('go to the one that gives the higher peak, though the other is more frequent', () => {
    const [many, few] = [Array.from({ length: 30 }, (_, n) => 0.5 + n / 10), [0.2, 0.3, 0.4, 0.5, 0.6, 0.7]];
    const tiny = few.map((x) => x / 1000);
    for (const late of [few, tiny]) {
      const best = Math.max(peak(many, late), peak(late, many));
      expect(fit(stays(many, late), options).logLikelihood).toBeCloseTo(best, 2);
    }
    expect(peak(many, few)).toBeGreaterThan(peak(few, many));
    expect(peak(many, tiny)).toBeLessThan(peak(tiny, many));
  });

  it('give a warning where the peaks are close', () => {
    const early = [0.3, 0.8, 1.1, 1.6, 2.2, 0.5];
    const late = early.map((x) => 1.2 * x);
    const fitted = fit(stays(early, late), options);
    expect(fitted.logLikelihood).toBeCloseTo(peak(early, late), 5);
    const gap = (peak(early, late) - peak(late, early)).toPrecision(3);
    expect(fitted.warnings).toContainEqual(
      expect.stringContaining(`another peak only ${gap} lower, where mean`),
    );
    expect(fitted.model.uncertainty.warnings.join()).toMatch(/fitted peak only/);
  });
});

describe('a mean far beyond the data', () => {
  it('gives a warning', () => {
    const warningsWith = (count) =>
      fit(
        spellsOf([
          { duration: 5.5, count: 10 },
          { duration: 10, to: null, count },
        ]),
        { family: 'exponential' },
      ).warnings;
    expect(warningsWith(20)).toEqual([]);
    expect(warningsWith(200)).toEqual([
      expect.stringMatching(/a mean of 20[56] on "t1", far beyond the longest spell, 10/),
    ]);
  });
});

describe('a discrete Weibull law', () => {
  const quantiles = (beta) =>
    lives(Array.from({ length: 50 }, (_, n) => Math.ceil(40 * (-Math.log((n + 0.5) / 50)) ** (1 / beta))));

  it.each([
    [2, 'q'],
    [8, 'q'],
    [12, 'scale'],
  ])('of shape %d is written with %s, and is the Weibull law rounded up', (beta, key) => {
    const fitted = fit(quantiles(beta), { family: 'discrete-weibull' });
    const plain = fit(quantiles(beta), { family: 'weibull', roundingMode: 'up' });
    const { shape, scale } = estimates(plain);
    expect(fitted.parameters.map(({ name }) => name)).toEqual(['beta', key]);
    expect(fitted.model.transitions[0].sojourn).toEqual({ family: 'discrete-weibull', ...estimates(fitted) });
    expectRelative(estimates(fitted).beta, shape, 1e-6);
    if (key === 'q') expectRelative(-Math.log(estimates(fitted).q), scale ** -shape, 1e-3);
    else expectRelative(estimates(fitted).scale, scale, 1e-7);
    expect(fitted.warnings).toEqual([]);
  });

  it('keeps a q or a scale that is given', () => {
    for (const given of [{ q: 0.999 }, { scale: 40 }]) {
      const family = { family: 'discrete-weibull', ...given };
      const { sojourn } = fit(quantiles(2), { family }).model.transitions[0];
      expect(sojourn).toEqual({ ...family, beta: expect.closeTo(1.95, 0) });
    }
  });
});

describe('accelerated usage', () => {
  const truth = {
    family: 'accelerated-usage',
    age: weibull(3, 80),
    rate: weibull(4, 3400),
    reference: 3000,
    exponent: 1.2,
  };

  it('is given back, at a round reference near the median rate', () => {
    const spells = simulateLives(truth, { count: 800, reach: [200, 0], censoring: 'proportional' });
    const fitted = fit(spells, { family: { family: 'accelerated-usage', rate: 'weibull' } });
    expect(fitted).toMatchObject({ censoring: 'proportional', parameterCount: 5 });
    expect(fitted.model.transitions[0].sojourn.reference).toBe(3000);
    expectRecovered(fitted.parameters, ({ name }) => valueAt(truth, name));
    const other = fit(spells, { family: { family: 'accelerated-usage', rate: 'weibull', reference: 1000 } });
    expect(other.logLikelihood).toBeCloseTo(fitted.logLikelihood, 6);
  });
});

describe('what an AIC is comparable with', () => {
  const finished = [
    [15, 25],
    [31, 22],
    [44, 91],
    [28, 30],
    [9, 20],
  ];
  const basis = (spells, options) => fit(spells, { family: 'independent', ...options }).comparableWith;

  it('names the rounding, the censoring, the leading clock and the limits', () => {
    const spells = lives(finished, [[20, 30]]);
    expect(basis(spells, { censoring: 'proportional', rounding: [1, 0], limits: [null, 100] })).toBe(
      'fits to the same spells with t1 rounded to 1, t2 exact, proportional censoring led by t1, t2 limited to 100',
    );
    const choices = [{}, { censoring: 'horizon' }, { rounding: 0 }, { roundingMode: 'down' }];
    expect(new Set(choices.map((options) => basis(spells, options))).size).toBe(4);
  });

  it('leaves out what makes no difference', () => {
    expect(basis(lives(finished), {})).toBe(basis(lives(finished), { family: 'usage-rate' }));
  });
});

describe('progress', () => {
  const spells = simulateLives(gamma(2, 5), { count: 50, reach: [30] });

  it('rises to 1, and a throw cancels the fit', () => {
    const fractions = [];
    compareFamilies(spells, ['gamma', 'weibull', { family: 'gamma', shift: 20 }], {
      onProgress: (done) => fractions.push(done),
    });
    expect(fractions.length).toBeGreaterThan(10);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const onProgress = () => {
      throw new Error('stop');
    };
    expect(() => fit(spells, { family: 'weibull', onProgress })).toThrow('stop');
  });
});

describe('many terms on one curve', () => {
  it.each([
    weibull(0.4, 3),
    weibull(60, 5),
    gamma(2000, 0.002),
    lognormal(1, 0.01),
    { ...gamma(0.5, 2), shift: 1.3 },
  ])('are those worked out one by one, under %j', (model) => {
    const readings = Array.from({ length: 400 }, (_, n) => [0.01 + (n * n) / 25_000]);
    const evidence = readings.flatMap((x) => [outlasting(x), { kind: 'box', low: x, high: x, logWidth: -2 }]);
    const law = pointLaw(model);
    const observe = ({ add }) => evidence.forEach((item) => add(0, 1, item));
    const terms = termsOf(observe, { clocks: 1, isSmooth: true, onlyStretches: true }).under({
      base: law,
      of: () => law,
    });
    evidence.forEach((item, n) => {
      const exact = logChance(item, law);
      if (exact === -Infinity) expect(terms[n]).toBe(exact);
      else expect(Math.abs(terms[n] - exact)).toBeLessThan(1e-11 * (1 + Math.abs(exact)));
    });
  });
});

import { describe, expect, it } from 'vitest';
import { fit, readSpells } from '../../src/fit/index.js';
import reference from '../reference/smmr-fit.json';
import {
  estimates,
  expectRefusal,
  expectRelative,
  lives,
  rows,
  simulateLives,
  sum,
  weibull,
} from './helpers.js';

const repeat = (value, count) => new Array(count).fill(value);

/** The censored Weibull estimate, from the equation of its profile likelihood. */
function weibullByProfile(finished, censored) {
  const all = [...finished, ...censored];
  const exposure = (shape) => sum(all.map((x) => x ** shape));
  const meanLog = sum(finished.map(Math.log)) / finished.length;
  let shape = 32;
  for (let step = 16; step > 1e-13; step /= 2) {
    shape +=
      sum(all.map((x) => x ** shape * Math.log(x))) / exposure(shape) - meanLog > 1 / shape ? -step : step;
  }
  return { shape, scale: (exposure(shape) / finished.length) ** (1 / shape) };
}

describe('a fit agrees with closed forms', () => {
  const [finished, censored] = [
    [0.7, 2.2, 3.1, 5.9, 8.4, 1.5],
    [4.5, 9.1, 0],
  ];

  it('for the censored exponential law, with its standard error and criteria', () => {
    const fitted = fit(lives(finished, censored), { family: 'exponential' });
    const mean = sum([...finished, ...censored]) / 6;
    const logLikelihood = -6 * Math.log(mean) - 6;
    expectRelative(fitted.parameters[0].estimate, mean, 1e-8);
    expectRelative(fitted.parameters[0].standardError, mean / Math.sqrt(6), 1e-4);
    expectRelative(fitted.logLikelihood, logLikelihood, 1e-12);
    expectRelative(fitted.aic, 2 - 2 * logLikelihood, 1e-12);
    expectRelative(fitted.bic, Math.log(9) - 2 * logLikelihood, 1e-12);
    expect(fitted.rounding).toEqual([0]);
  });

  it('for the lognormal law, with its standard errors', () => {
    const logs = finished.map(Math.log);
    const mean = sum(logs) / 6;
    const sd = Math.sqrt(sum(logs.map((x) => (x - mean) ** 2)) / 6);
    const [meanLog, sdLog] = fit(lives(finished), { family: 'lognormal' }).parameters;
    expectRelative(meanLog.estimate, mean, 1e-7);
    expectRelative(sdLog.estimate, sd, 1e-7);
    expectRelative(meanLog.standardError, sd / Math.sqrt(6), 1e-4);
    expectRelative(sdLog.standardError, sd / Math.sqrt(12), 1e-4);
  });

  it.each([
    ['mixed durations', finished, [4.5, 9.1]],
    ['25 tied failures and 75 units censored later', repeat(10, 25), repeat(20, 75)],
    ['25 tied failures and 75 units censored just after', repeat(100, 25), repeat(103, 75)],
    ['one failure among many running units', [3], repeat(50, 10_000)],
  ])('for the Weibull law on %s', (_, ended, running) => {
    const found = estimates(fit(lives(ended, running), { family: 'weibull', rounding: 0 }));
    const expected = weibullByProfile(ended, running);
    expectRelative(found.shape, expected.shape, 1e-6);
    expectRelative(found.scale, expected.scale, 1e-5);
  });

  it.each([
    'exponential',
    'weibull',
    'gamma',
    'lognormal',
    'geometric',
    'poisson',
    'negative-binomial',
    'discrete-weibull',
  ])('and %s takes 25 tied failures with 75 units censored later', (family) => {
    const { parameters, warnings } = fit(lives(repeat(10, 25), repeat(20, 75)), { family });
    for (const { standardError } of parameters) expect(standardError).toBeGreaterThan(0);
    expect(warnings).toEqual([]);
  });

  it('for exponential durations rounded up, which are geometric', () => {
    const spells = lives([1, 1, 2, 5, 3, 9], [4, 0, 7]);
    const p = 6 / 32;
    expectRelative(estimates(fit(spells, { family: 'geometric' })).p, p, 1e-7);
    expectRelative(
      estimates(fit(spells, { family: 'exponential', roundingMode: 'up' })).mean,
      -1 / Math.log(1 - p),
      1e-7,
    );
  });

  it('for a Weibull law with its shape held fixed', () => {
    const fitted = fit(lives(finished, censored), { family: { family: 'weibull', shape: 2 } });
    expect(fitted.parameterCount).toBe(1);
    expect(fitted.model.transitions[0].sojourn.shape).toBe(2);
    expectRelative(
      estimates(fitted).scale,
      Math.sqrt(sum([...finished, ...censored].map((x) => x * x)) / 6),
      1e-7,
    );
  });

  it('for a discrete uniform law whose censored spells call for more than the longest', () => {
    // The likelihood is n⁻² (1 − 10/n)⁸, which is greatest at n = 50.
    expect(estimates(fit(lives([3, 7], repeat(10, 8)), { family: 'discrete-uniform' })).n).toBe(50);
  });

  it('for a law with nothing left to estimate', () => {
    const fitted = fit(lives([1.5], [2.5]), { family: { family: 'exponential', mean: 2 } });
    expect(fitted.parameterCount).toBe(0);
    expectRelative(fitted.logLikelihood, -Math.log(2) - 2, 1e-14);
  });

  it('for a censored spell that may end in either of two states', () => {
    const spells = rows([
      ['a', 'b', 1.5],
      ['a', 'b', 0.5],
      ['a', 'c', 8.5],
      ['a', null, 6],
    ]);
    const families = [{ to: 'b', family: { family: 'exponential', mean: 1 } }];
    const fitted = fit(spells, { family: { family: 'exponential', mean: 10 }, families });
    const at = (p) =>
      2 * Math.log(p) -
      2 +
      Math.log((1 - p) / 10) -
      0.85 +
      Math.log(p * Math.exp(-6) + (1 - p) * Math.exp(-0.6));
    const best = Math.max(...Array.from({ length: 99_999 }, (_, n) => at((n + 1) / 1e5)));
    expect(fitted.logLikelihood).toBeCloseTo(best, 8);
    expect(at(fitted.model.transitions[0].probability)).toBeCloseTo(best, 8);
  });
});

describe("on smmR's path", () => {
  it('the parametric fit is at least as likely, with the same parameters', () => {
    const { model, logLikelihood } = reference.parametric;
    const families = model.transitions.map(({ from, to, sojourn: { family, shift } }) => ({
      from,
      to,
      family: { family, shift },
    }));
    const fitted = fit(readSpells(reference.path, { lastSpell: 'drop' }), { families });
    expect(fitted.logLikelihood).toBeGreaterThanOrEqual(logLikelihood - 1e-6);
    expect(fitted.logLikelihood).toBeLessThan(logLikelihood + 1e-3);
    expect(fitted.model.initial).toEqual(model.initial);
    for (const { from, to, probability, sojourn } of model.transitions) {
      const found = fitted.model.transitions.find(
        (transition) => transition.from === from && transition.to === to,
      );
      expect(found.probability).toBeCloseTo(probability, 14);
      for (const key of ['p', 'lambda', 'q', 'beta'].filter((name) => name in sojourn)) {
        expectRelative(found.sojourn[key], sojourn[key], sojourn.family === 'discrete-weibull' ? 2e-3 : 1e-7);
      }
    }
  });
});

describe('a maximum at the end of a range', () => {
  const opposed = {
    family: 'copula',
    copula: 'gaussian',
    parameter: -0.6,
    margins: [weibull(1, 5), weibull(1, 9)],
  };

  it.each([
    ['clayton', 'parameter', 0],
    ['gumbel', 'parameter', 1],
    ['downton', 'correlation', 0],
  ])('is found exactly for %s', (family, name, end) => {
    const spells = simulateLives(opposed, { count: 200, reach: [10, 20] });
    const fitted = fit(spells, { family });
    expect(fitted.parameters.at(-1)).toMatchObject({ name, estimate: end, standardError: null });
    expect(fitted.warnings.join()).toMatch(/at the end of its range/);
    const margins = family === 'downton' ? ['exponential', 'exponential'] : undefined;
    expect(fitted.logLikelihood).toBeCloseTo(
      fit(spells, { family: { family: 'independent', margins } }).logLikelihood,
      6,
    );
  });

  it('is found exactly for discrete laws', () => {
    expect(estimates(fit(lives([1, 1, 1]), { family: 'geometric' }))).toEqual({ p: 1 });
    expect(estimates(fit(lives([1, 1, 1]), { family: { family: 'poisson', shift: 1 } }))).toEqual({
      lambda: 0,
    });
    const found = estimates(
      fit(
        lives([
          [1, 3],
          [4, 4],
          [2, 5],
          [7, 9],
          [0, 1],
        ]),
        { family: 'bivariate-poisson' },
      ),
    );
    expect(found.alpha).toBe(0);
    expectRelative(found.gamma, 14 / 5, 1e-6);
    expectRelative(found.beta, 8 / 5, 1e-6);
  });
});

describe('a likelihood without a maximum says so', () => {
  const onLine = lives([1.1, 2.3, 3.2, 4.7, 5.1, 6.9, 8.4].map((x) => [x, 3 * x]));
  it.each([
    ...['weibull', 'gamma', 'lognormal'].flatMap((family) => [
      ['one exact spell', family, lives([5.5])],
      ['one rounded spell', family, lives([5])],
      ['tied spells, with none censored later', family, lives(repeat(7.5, 30), [2, 3])],
      ['two neighbouring whole numbers', family, lives([...repeat(7, 30), ...repeat(8, 10)])],
      ['a single probability', family, lives(repeat(0, 25), repeat(0.5, 75)), { rounding: 1 }],
    ]),
    ['less spread than a Poisson law has', 'negative-binomial', lives([4, 5, 5, 6, 5, 4, 6, 5])],
    ['one value', 'discrete-weibull', lives([3, 3, 3])],
    ['durations that are all 0', 'exponential', lives([0, 0, 0])],
    ...['weibull', 'clayton', 'gumbel', 'frank', 'usage-rate'].map((family) => [
      'clocks in proportion',
      family,
      onLine,
    ]),
    [
      'components that cannot be told apart',
      { family: 'mixture', components: ['exponential', 'exponential'] },
      lives([4.1, 5.2, 5.5, 6.3]),
    ],
  ])('for %s under %j', (_, family, spells, options) => {
    expectRefusal(() => fit(spells, { family, ...options }), 'NOT_CONVERGED', /found no maximum/);
  });

  it('and names the transition', () => {
    const spells = rows([
      ['a', 'b', 1.2],
      ['a', 'b', 2.9],
      ['b', 'a', 3.3],
    ]);
    expectRefusal(
      () => fit(spells, { family: 'weibull' }),
      'NOT_CONVERGED',
      /"weibull" for the sojourns in "b" before "a" \(1 finished\)/,
    );
  });
});

describe('an impossible spell is never skipped', () => {
  it.each([
    ['geometric', [2, 0, 3], {}, /spells\[1\], of duration 0, is impossible/],
    ['poisson', [2, 2.5], {}, /spells\[1\].*whole numbers only/],
    ['weibull', [2.5, 0, 3], {}, /spells\[1\].*options\.rounding/],
    ['lognormal', [2, 0, 3], { rounding: 0 }, /options\.rounding/],
    ['gamma', [2, 0, 3], { roundingMode: 'up' }, /rounded up is never 0/],
    [{ family: 'weibull', shift: 3 }, [4.5, 7, 2.5], {}, /spells\[2\].*"shift"/],
    [
      'usage-rate',
      [
        [1.5, 2.5],
        [0, 3],
        [4, 4],
      ],
      {},
      /spells\[1\], of duration \[0, 3\]/,
    ],
  ])('under %j', (family, durations, options, message) => {
    expectRefusal(() => fit(lives(durations), { family, ...options }), 'INVALID_DATA', message);
  });

  it('if it is censored, or comes from a file', () => {
    const family = { family: 'discrete-uniform', n: 5 };
    expectRefusal(() => fit(lives([2], [5]), { family }), 'INVALID_DATA', /censored at 5/);
    expectRefusal(
      () =>
        fit(
          rows([
            ['a', 'b', 1],
            ['a', 'c', 2],
            ['a', null, 6],
          ]),
          { family },
        ),
      'INVALID_DATA',
      /censored at 6/,
    );
    expectRefusal(
      () => fit(readSpells('days\n3\n0\n', { axes: ['days'] }), { family: 'geometric' }),
      'INVALID_DATA',
      /line 3/,
    );
  });
});

describe('scant records', () => {
  it('of one spell fit a law with one parameter, with a warning', () => {
    const fitted = fit(lives([5.5]), { family: 'exponential' });
    expectRelative(estimates(fitted).mean, 5.5, 1e-7);
    expect(fitted.warnings.join()).toMatch(/few failures.*likelihoodInterval/);
  });

  it.each(['exponential', 'empirical'])('make a state that is never left absorbing, under %s', (family) => {
    const fitted = fit(
      rows([
        ['up', '__proto__', 2],
        ['__proto__', null, 9],
        ['up', '__proto__', 4],
      ]),
      { family },
    );
    expect(fitted.model.transitions.map(({ from }) => from)).toEqual(['up']);
    expect(fitted.warnings[0]).toMatch(/"__proto__" was never seen to be left/);
    expect(fitted.logLikelihood).toBe(fit(lives([2, 4]), { family }).logLikelihood);
  });

  it('with no finished spell are refused', () => {
    expectRefusal(
      () => fit(lives([], [1, 2]), { family: 'weibull' }),
      'INVALID_DATA',
      /at least one that finished/,
    );
  });

  it.each(['outlasted', 'horizon', 'proportional'])(
    'gain nothing from a spell censored at 0, as %s',
    (censoring) => {
      const finished = [
        [1.5, 2.5],
        [3.1, 2.2],
        [4.4, 9.1],
        [2.8, 3],
      ];
      const [plain, more] = [[], [[0, 0]]].map((censored) =>
        fit(lives(finished, censored), { family: 'usage-rate', censoring }),
      );
      expect(more.logLikelihood).toBeCloseTo(plain.logLikelihood, 9);
    },
  );

  it('take a life of 0 whole months with some miles', () => {
    const spells = lives(
      [
        [0, 900],
        [14, 40_100],
        [31, 80_500],
        [22, 71_000],
        [9, 30_300],
      ],
      [
        [0, 1200],
        [40, 110_000],
      ],
    );
    for (const family of ['usage-rate', 'weibull'])
      expect(fit(spells, { family }).logLikelihood).toBeGreaterThan(-100);
  });
});

describe('bad input is refused', () => {
  const one = lives([1.5, 2.5, 4]);
  const two = lives(
    [
      [1, 2],
      [3, 1],
      [4, 7],
    ],
    [[1, 1]],
  );
  const withSpell = (spell) => ({ ...one, spells: [{ ...one.spells[0], ...spell }] });
  it.each([
    [one, undefined, 'INVALID_ARGUMENT', /options is missing/],
    [one, {}, 'INVALID_ARGUMENT', /options\.family is missing/],
    [one, { famly: 'weibull' }, 'UNKNOWN_NAME', /did you mean "family"/],
    [one, { family: 'wiebull' }, 'UNKNOWN_NAME', /did you mean "weibull"/],
    [one, { family: 'constructor' }, 'UNKNOWN_NAME', /unknown family/],
    [one, { family: { family: 'weibull', shap: 2 } }, 'UNKNOWN_NAME', /did you mean "shape"/],
    [one, { family: { family: 'weibull', shape: -2 } }, 'INVALID_MODEL', /options\.family\.shape is -2/],
    [
      one,
      { family: { family: 'discrete-weibull', beta: 'x' } },
      'INVALID_MODEL',
      /options\.family\.beta is "x"/,
    ],
    [one, { family: 'downton' }, 'SHAPE_MISMATCH', /two clocks/],
    [one, { family: 'table' }, 'UNSUPPORTED', /"empirical"/],
    [
      one,
      { family: { family: 'mixture', components: ['poisson', 'gamma'] } },
      'UNSUPPORTED',
      /all discrete or all continuous/,
    ],
    [one, { family: 'weibull', dependsOn: 'state' }, 'INVALID_ARGUMENT', /options\.dependsOn/],
    [one, { family: 'weibull', rounding: -1 }, 'INVALID_ARGUMENT', /options\.rounding is -1/],
    [one, { family: 'poisson', rounding: 10 }, 'INVALID_ARGUMENT', /discrete/],
    [one, { family: 'empirical', rounding: 1 }, 'INVALID_ARGUMENT', /left out for an empirical fit/],
    [one, { families: [{ from: 'workin', family: 'gamma' }] }, 'UNKNOWN_NAME', /did you mean "working"/],
    [
      one,
      { families: [{ to: 'working', family: 'gamma' }], dependsOn: 'from' },
      'INVALID_ARGUMENT',
      /left out/,
    ],
    [
      rows([
        ['a', 'b', 1],
        ['b', 'a', 1],
      ]),
      { families: [{ from: 'a', family: 'geometric' }] },
      'INVALID_ARGUMENT',
      /No rule.*"b"/,
    ],
    [two, { family: 'weibull', rounding: [1] }, 'SHAPE_MISMATCH', /one for each clock/],
    [two, { family: { family: 'copula', margins: ['weibull'] } }, 'INVALID_ARGUMENT', /2 families/],
    [two, { family: { family: 'copula', copula: 'gumble' } }, 'UNKNOWN_NAME', /did you mean "gumbel"/],
    [two, { family: { family: 'usage-rate', age: 'poisson' } }, 'INVALID_MODEL', /age\.family/],
    [two, { family: 'bivariate-poisson', censoring: 'proportional' }, 'UNSUPPORTED', /discrete/],
    [one.spells, { family: 'weibull' }, 'INVALID_ARGUMENT', /readSpells/],
    [{ ...one, spells: [] }, { family: 'weibull' }, 'INVALID_DATA', /one spell or more/],
    [
      withSpell({ duration: [-1] }),
      { family: 'weibull' },
      'INVALID_DATA',
      /spells\[0\]\.duration\[0\] is -1/,
    ],
    [withSpell({ duration: [NaN] }), { family: 'weibull' }, 'NOT_FINITE', /NaN/],
    [withSpell({ duration: [1, 2] }), { family: 'weibull' }, 'SHAPE_MISMATCH', /duration/],
    [withSpell({ to: undefined }), { family: 'weibull' }, 'INVALID_DATA', /null if censored/],
    [withSpell({ to: 'gone' }), { family: 'weibull' }, 'UNKNOWN_NAME', /"gone"/],
  ])('case %#', (spells, options, code, message) => {
    expectRefusal(() => fit(spells, options), code, message);
  });
});

describe('a fit', () => {
  it('leaves its input as it was, and writes the steps into the model', () => {
    const spells = lives(
      [
        [1.5, 2],
        [3, 1.2],
        [4, 7],
        [2.2, 2.4],
        [6, 5],
      ],
      [[1, 1]],
    );
    const options = {
      family: { family: 'frank', margins: [{ family: 'weibull', shape: 2 }, 'gamma'] },
      steps: [0.5, 0.1],
    };
    const before = structuredClone([spells, options]);
    const { model, warnings } = fit(spells, options);
    expect([spells, options]).toEqual(before);
    expect(model.axes).toEqual([
      { name: 't1', step: 0.5 },
      { name: 't2', step: 0.1 },
    ]);
    expect(warnings.at(-1)).toMatch(/"proportional"/);
  });

  it('has standard errors as large as the spread of estimates between samples', () => {
    const fits = Array.from({ length: 200 }, (_, seed) =>
      fit(simulateLives(weibull(2, 10), { count: 150, reach: [25], seed }), { family: 'weibull' }),
    );
    [2, 10].forEach((truth, n) => {
      const squares = fits.map(
        ({ parameters }) => ((parameters[n].estimate - truth) / parameters[n].standardError) ** 2,
      );
      expectRelative(Math.sqrt(sum(squares) / squares.length), 1, 0.15);
    });
  });
});

import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { fit } from '../../src/fit/index.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';
import { expectRecovered, gamma, lognormal, rows, simulateLives, valueAt, weibull } from './helpers.js';

function expectFamilyRecovered(truth, family, simulation, options = {}) {
  const spells = simulateLives(truth, { count: 1000, ...simulation });
  const censored = spells.spells.filter(({ to }) => to === null).length / spells.spells.length;
  expect(censored).toBeGreaterThan(0.15);
  const fitted = fit(spells, { family, ...options });
  expectRecovered(fitted.parameters, ({ name }) => valueAt(truth, name));
  expect(JSON.parse(JSON.stringify(fitted))).toStrictEqual(fitted);
  expect(new MarkovRenewalChain(fitted.model).toJSON()).toStrictEqual(fitted.model);
  expect(fitted.model.version).toBe(1);
  return fitted;
}

describe('on one clock, censored draws give back the parameters', () => {
  it.each([
    [{ family: 'exponential', mean: 3e-7 }, 8e-7],
    [weibull(0.3, 40), 200],
    [weibull(25, 2e5), 5e5],
    [gamma(0.4, 10), 10],
    [gamma(300, 0.1), 70],
    [lognormal(-3, 1.5), 0.3],
    [{ family: 'poisson', lambda: 10_000 }, 30_000],
    [{ family: 'poisson', lambda: 0.8 }, 3],
    [{ family: 'geometric', p: 1e-4 }, 30_000],
    [{ family: 'negative-binomial', size: 2.5, p: 0.2 }, 30],
    [{ family: 'discrete-weibull', q: 0.98, beta: 1.8 }, 20],
  ])('of %j', (truth, reach) => {
    expectFamilyRecovered(truth, truth.family, { reach: [reach] });
  });

  it('of the discrete uniform law', () => {
    const fitted = fit(simulateLives({ family: 'discrete-uniform', n: 17 }, { count: 500, reach: [30] }), {
      family: 'discrete-uniform',
    });
    expect(fitted.parameters).toMatchObject([{ name: 'n', estimate: 17, standardError: null }]);
  });

  it('of a shifted law', () => {
    expectFamilyRecovered({ ...gamma(2, 3), shift: 10 }, { family: 'gamma', shift: 10 }, { reach: [40] });
  });

  it.each([
    [[weibull(0.9, 3), weibull(5, 40)], [0.3, 0.7], 'mixture'],
    [
      [{ family: 'exponential', mean: 1 }, lognormal(2.3, 0.2), gamma(40, 1)],
      [0.3, 0.3, 0.4],
    ],
    [
      [
        { family: 'poisson', lambda: 3 },
        { family: 'poisson', lambda: 25 },
      ],
      [0.25, 0.75],
    ],
  ])('of the mixture of %j', (components, weights, name) => {
    const family = name ?? { family: 'mixture', components: components.map((part) => part.family) };
    expectFamilyRecovered({ family: 'mixture', components, weights }, family, { reach: [90] });
  });

  it.each([
    ['nearest', Math.round],
    ['down', Math.floor],
  ])('of durations and readings rounded %s, many to 0', (roundingMode, round) => {
    const simulation = { count: 5000, reach: [10], record: (x) => round(x) };
    const fitted = expectFamilyRecovered(weibull(1.3, 4), 'weibull', simulation, { roundingMode });
    expect(fitted.rounding).toEqual([1]);
  });

  it('of failures found at the next inspection', () => {
    const inspected = { family: 'discrete-weibull', q: Math.exp(-(4 ** -1.3)), beta: 1.3 };
    const fitted = fit(simulateLives(inspected, { count: 5000, reach: [10] }), {
      family: 'weibull',
      roundingMode: 'up',
    });
    expectRecovered(fitted.parameters, ({ name }) => weibull(1.3, 4)[name]);
  });
});

describe('on several clocks, censored draws give back the parameters', { tags: ['sweep'] }, () => {
  const margins = [weibull(2.5, 60), weibull(1.6, 2e5)];
  const copula = (name, parameter, inner = margins) => ({
    family: 'copula',
    copula: name,
    parameter,
    margins: inner,
  });
  const usage = { family: 'usage-rate', age: weibull(2.5, 60), rate: lognormal(8, 0.3) };
  const joint = [
    [{ family: 'independent', margins }, 'independent'],
    [copula('gaussian', 0.7), 'weibull'],
    [copula('gaussian', -0.5), 'gaussian'],
    [copula('clayton', 2), 'clayton'],
    [copula('gumbel', 2), 'gumbel'],
    [copula('frank', 6), 'frank'],
    [copula('frank', -5), 'frank'],
    [{ family: 'downton', means: [50, 1.5e5], correlation: 0.6 }, 'downton'],
    [usage, 'usage-rate'],
  ];

  it.each(joint)('of %j where spells outlast their readings', (truth, family) => {
    expectFamilyRecovered(truth, family, { count: 600, reach: [100, 3e5] }, { censoring: 'outlasted' });
  });

  it.each(joint)('of %j where watching ends at a horizon', (truth, family) => {
    expectFamilyRecovered(
      truth,
      family,
      { count: 600, reach: [300, 1e6], censoring: 'horizon' },
      { censoring: 'horizon' },
    );
  });

  it('of the usage-rate family where watching ends on a date, in whole months and miles', () => {
    const fitted = expectFamilyRecovered(usage, 'usage-rate', {
      reach: [120, 0],
      censoring: 'proportional',
      record: (x) => Math.round(x),
    });
    expect(fitted).toMatchObject({ censoring: 'proportional', rounding: [1, 1] });
  });

  it('of a copula where watching ends on a date', () => {
    const simulation = { count: 250, reach: [200, 0], censoring: 'proportional' };
    expectFamilyRecovered(copula('gaussian', 0.7), 'weibull', simulation, { censoring: 'proportional' });
  });

  it.each(['outlasted', 'horizon'])('of the bivariate Poisson law, censored as %s', (censoring) => {
    const truth = { family: 'bivariate-poisson', alpha: 6, beta: 4, gamma: 5, shift: [1, 1] };
    const reach = censoring === 'horizon' ? [50, 50] : [20, 20];
    expectFamilyRecovered(
      truth,
      { family: truth.family, shift: [1, 1] },
      { reach, censoring },
      { censoring },
    );
  });

  it('of a copula where the horizon lies far beyond one clock', () => {
    const truth = copula('frank', 5, [{ family: 'poisson', lambda: 4000 }, gamma(2, 10)]);
    const simulation = { count: 400, reach: [1e5, 80], censoring: 'horizon' };
    expectFamilyRecovered(truth, { family: 'frank', margins: ['poisson', 'gamma'] }, simulation, {
      censoring: 'horizon',
    });
  });

  it('of a copula on a discrete and a rounded clock', () => {
    const truth = copula('clayton', 2, [{ family: 'negative-binomial', size: 3, p: 0.3 }, gamma(3, 40)]);
    const family = { family: 'clayton', margins: ['negative-binomial', 'gamma'] };
    expectFamilyRecovered(truth, family, { reach: [12, 250], record: (x) => Math.round(x) });
  });

  it.each([
    ['gaussian', 0.6],
    ['gumbel', 2],
  ])('of a %s copula on three clocks', (name, parameter) => {
    expectFamilyRecovered(copula(name, parameter, [...margins, weibull(1, 5)]), name, {
      count: 500,
      reach: [80, 2e5, 5],
    });
  });

  it('of a mixture of usage-rate laws', () => {
    const components = [{ ...usage, age: weibull(1.5, 8), rate: lognormal(7, 0.3) }, usage];
    const family = { family: 'mixture', components: ['usage-rate', 'usage-rate'] };
    expectFamilyRecovered({ family: 'mixture', components, weights: [0.3, 0.7] }, family, {
      count: 500,
      reach: [150, 0],
      censoring: 'proportional',
    });
  });
});

describe('with several states, censored paths give back the parameters', () => {
  const states = ['a', 'b', 'c'];
  const chances = { a: { b: 0.7, c: 0.3 }, b: { a: 0.5, c: 0.5 }, c: { a: 0.4, b: 0.6 } };
  const scales = {
    transition: (from, to) => 1 + 2 * states.indexOf(from) + 4 * states.indexOf(to),
    from: (from) => 2 + 3 * states.indexOf(from),
    to: (_, to) => 2 + 5 * states.indexOf(to),
    none: () => 5,
  };

  it.each([
    ['transition', 15],
    ['from', 9],
    ['to', 9],
    ['none', 5],
  ])('where the law depends on %s', (dependsOn, parameterCount) => {
    const random = createRandom(5);
    const list = [];
    for (let unit = 0; unit < 600; unit++) {
      for (let from = states[unit % 3], left = 35 * random(); left > 0;) {
        const [[first, chance], [second]] = Object.entries(chances[from]);
        const to = random() < chance ? first : second;
        const [x] = parseSojourn(weibull(1.8, scales[dependsOn](from, to)), 'sojourn', 1).law.sample(random);
        list.push([from, x < left ? to : null, Math.min(x, left), `u${unit}`]);
        [from, left] = [to, left - x];
      }
    }
    const fitted = fit(rows(list), { family: 'weibull', dependsOn });
    expect(fitted.parameterCount).toBe(parameterCount);
    expect(fitted.model.initial).toEqual({ a: 1 / 3, b: 1 / 3, c: 1 / 3 });
    expectRecovered(fitted.parameters, ({ from, to, name }) =>
      name === 'probability' ? chances[from][to] : name === 'shape' ? 1.8 : scales[dependsOn](from, to),
    );
  });
});

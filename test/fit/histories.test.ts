// Fits in which a unit's spells bear on one another: running readings that were rounded, and a rate that it keeps.
import { describe, expect, it } from 'vitest';
import { fit, readSpells } from '../../src/fit/index.js';
import { observedOf } from '../../src/fit/observed.js';
import {
  estimates,
  expectRecovered,
  expectRefusal,
  expectRelative,
  lives,
  spellsOf,
  sum,
} from './helpers.js';
import { drawer, times } from './simulated.js';

const ROUNDINGS = { down: Math.floor, nearest: Math.round, up: Math.ceil };

/** A log of each unit's failures and its last reading. `next` gives the age at a failure from that at the one before. */
function logOf(units, { next, round, rateOf, repair }) {
  const { uniform } = drawer(9);
  const rows = times(units, (unit) => {
    const [age, rate] = [round === Math.ceil ? Math.ceil(40 * uniform()) : 1 + 39 * uniform(), rateOf?.()];
    const row = (at, failed) => ({ unit, age: round(at), ...(rate && { miles: round(at * rate) }), failed });
    const own = [];
    for (let at = next(0, rate); at < age; at = next(at, rate)) own.push(row(at, 1));
    return [...own, row(age, 0)];
  });
  const axes = rateOf ? ['age', 'miles'] : ['age'];
  return readSpells(rows.flat(), { axes, event: 'failed', unit: 'unit', cumulative: true, repair });
}

describe.each(Object.entries(ROUNDINGS))('running ages rounded %s', (roundingMode, round) => {
  const { weibull } = drawer(1);

  it.each([
    [1.8, 6],
    [0.6, 8],
  ])('give back lives of shape %d', (shape, scale) => {
    const spells = logOf(4000, { next: (at) => at + weibull(shape, scale), round });
    expectRecovered(
      fit(spells, { family: 'weibull', roundingMode }).parameters,
      ({ name }) => ({ shape, scale })[name],
    );
  });

  it('give back a falling intensity under minimal repair', () => {
    const spells = logOf(6000, { next: (at) => weibull(0.5, 20, at), round, repair: 'minimal' });
    expectRecovered(
      fit(spells, { family: 'weibull', roundingMode }).parameters,
      ({ name }) => ({ shape: 0.5, scale: 20 })[name],
    );
  });
});

it('minimal repair in whole months has the likelihood of Poisson counts', () => {
  const rows = [1, 1, 1, 2, 5, 5, 9].map((age) => ({ unit: 'a', age, failed: 1 }));
  const spells = readSpells([...rows, { unit: 'a', age: 12, failed: 0 }], {
    axes: ['age'],
    event: 'failed',
    unit: 'unit',
    cumulative: true,
    repair: 'minimal',
  });
  const fitted = fit(spells, { family: 'weibull', roundingMode: 'up' });
  const { shape, scale } = estimates(fitted);
  const mean = (age) => (age / scale) ** shape;
  expect(fitted.logLikelihood).toBeCloseTo(
    sum(rows.map(({ age }) => Math.log(mean(age) - mean(age - 1)))) - mean(12),
    9,
  );
});

describe('a rate that stays with the unit', () => {
  const { normal, uniform, weibull } = drawer(2);
  const family = { family: 'accelerated-usage', reference: 1000 };
  const truth = { 'age.scale': 20, 'rate.meanLog': 7, 'rate.sdLog': 0.5, exponent: 0.8 };
  const rateOf = () => Math.exp(7 + 0.5 * normal());
  const scaleAt = (rate) => 20 * (rate / 1000) ** -0.8;

  it('counts once, as total usage over total age', () => {
    const units = times(40, () => times(3, () => weibull(2, 20)).map((age) => [age, age * rateOf()]));
    const spells = spellsOf(
      units.flatMap((own, n) =>
        own.map((duration, k) => ({ duration, unit: `u${n}`, to: k < 2 ? 'working' : null })),
      ),
    );
    const fitted = fit(spells, { family: 'usage-rate', usageRate: 'per-unit' });
    const rates = lives(
      units.map((own) => sum(own.map(([, miles]) => miles)) / sum(own.map(([age]) => age))),
    );
    const ages = lives(
      units.flatMap(([a, b]) => [a[0], b[0]]),
      units.map((own) => own[2][0]),
    );
    const alone = [
      ...fit(ages, { family: 'weibull' }).parameters,
      ...fit(rates, { family: 'lognormal' }).parameters,
    ];
    fitted.parameters.forEach(({ estimate, standardError }, n) => {
      expectRelative(estimate, alone[n].estimate, 1e-5);
      expectRelative(standardError, alone[n].standardError, 1e-4);
    });
    expect(fitted.model.usageRate).toBe('per-unit');
  });

  it('is not biased towards heavy users, who have more lives', { tags: ['sweep'] }, () => {
    const spells = logOf(900, {
      next: (at, rate) => at + weibull(2, scaleAt(rate)),
      round: Math.floor,
      rateOf,
    });
    const fitted = fit(spells, { family, roundingMode: 'down', usageRate: 'per-unit' });
    expectRecovered(fitted.parameters, ({ name }) => truth[name] ?? 2);
    expect(estimates(fit(spells, { family, roundingMode: 'down' }))['rate.meanLog']).toBeGreaterThan(7.08);
  });

  it(
    'is taken from all its readings under minimal repair, where ages are rounded',
    { tags: ['sweep'] },
    () => {
      const spells = logOf(2500, {
        next: (at, rate) => weibull(0.6, scaleAt(rate), at),
        round: Math.floor,
        rateOf,
        repair: 'minimal',
      });
      expectRecovered(
        fit(spells, { family, roundingMode: 'down' }).parameters,
        ({ name }) => truth[name] ?? 0.6,
      );
    },
  );

  it('has one distribution in a model of several transitions', () => {
    const rows = times(30, (n) => {
      const rate = rateOf();
      return ['a', 'b', 'a'].map((from, k) => {
        const age = weibull(2, from === 'a' ? 20 : 5) * (k < 2 ? 1 : uniform());
        return { from, to: ['b', 'a', null][k], duration: [age, age * rate], unit: `u${n}` };
      });
    });
    const fitted = fit(
      { states: ['a', 'b'], axes: ['age', 'miles'], spells: rows.flat() },
      { family: 'usage-rate', usageRate: 'per-unit' },
    );
    const [first, second] = fitted.model.transitions.map(({ sojourn }) => sojourn.rate);
    expect(second).toEqual(first);
    expectRelative(
      first.meanLog,
      sum(rows.map(([{ duration }]) => Math.log(duration[1] / duration[0]))) / 30,
      1e-6,
    );
    expect(fitted.parameterCount).toBe(6);
    expect(fitted.model.uncertainty.blocks[0].parameters[2]).toEqual(
      [0, 1].map((n) => `/transitions/${n}/sojourn/rate/meanLog`),
    );
  });

  it.each([
    [{ family: 'gaussian' }, /have a rate to keep/],
    [{ family: 'usage-rate', censoring: 'outlasted' }, /"proportional"/],
  ])('is refused with %j', (options, message) => {
    expectRefusal(() => fit(lives([[1, 2]]), { ...options, usageRate: 'per-unit' }), 'UNSUPPORTED', message);
  });
});

describe('what a fitted model says of its records', () => {
  const spells = { ...lives([3, 5, 8, 13], [9]), cumulative: 'from-zero', dateUnit: 'weeks' };
  const { model } = fit(spells, { family: 'weibull', roundingMode: 'down', limits: [20] });

  it('is all that a later step needs, after a trip through JSON', () => {
    expect(observedOf(JSON.parse(JSON.stringify(model)), 1)).toEqual({
      rounding: [1],
      roundingMode: 'down',
      censoring: 'outlasted',
      limits: [20],
      cumulative: 'from-zero',
      dateUnit: 'weeks',
    });
    expect(fit(spells, { family: 'empirical' }).model.observed).toEqual({
      cumulative: 'from-zero',
      dateUnit: 'weeks',
    });
  });

  it('is the same where the options name their clocks', () => {
    const named = { rounding: { t1: 1 }, limits: { t1: 20 }, steps: { t1: 2 } };
    const other = fit(spells, { family: 'weibull', roundingMode: 'down', ...named }).model;
    expect(other).toEqual({ ...model, axes: [{ name: 't1', step: 2 }] });
  });

  it('is read from the uncertainty of an older model', () => {
    expect(observedOf({ uncertainty: model.uncertainty }, 1)).toEqual({
      rounding: [1],
      roundingMode: 'down',
      limits: [20],
    });
  });
});

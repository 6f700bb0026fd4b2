// From simulated records to a forecast, under each mix of assumptions, which must all survive every step.
import { describe, expect, it } from 'vitest';
import { checkFit, fit, forecast, readSpells } from '../../../src/fit/index.js';
import { weibull } from '../helpers.js';
import { dice } from './helpers.js';

const [SHAPE, SCALE, REFERENCE] = [2, 24, 1300];
const RATE = { family: 'lognormal', meanLog: 7.2, sdLog: 0.5 };
const [SEEN, COVER] = [
  [20, 30_000],
  [48, 70_000],
];
const [PERIOD, PERIODS, FUTURES] = [4, 2, 30];

/** A car's failures after `state`, up to the first past `months`. A state has the readings now, and the part's age and rate. */
function* failuresAfter({ uniform, rate }, { repair, rates }, { months, miles, age, speed }) {
  for (;;) {
    const scale = SCALE * (rates === 'one clock' ? 1 : REFERENCE / speed);
    const wait = scale * ((age / scale) ** SHAPE - Math.log(uniform())) ** (1 / SHAPE) - age;
    [months, miles] = [months + wait, miles + wait * speed];
    age = repair === 'minimal' ? age + wait : 0;
    if (rates === 'per-life' && repair !== 'minimal') speed = rate();
    yield { months, miles, age, speed };
  }
}

const isWithin = ({ rates }, { months, miles }, limits) =>
  months <= limits[0] && (rates === 'one clock' || miles <= limits[1]);

/** The rows of one car, and its true state now. */
function carOf(draws, mix, car) {
  const exact = 1 + 35 * draws.uniform();
  const now = mix.rounding === 'up' ? Math.round(exact) : exact;
  let state = { months: 0, miles: 0, age: 0, speed: draws.rate() };
  let failures = 0;
  const seen = [];
  for (const next of failuresAfter(draws, mix, state)) {
    if (next.months > now) break;
    if (!mix.limits || isWithin(mix, next, SEEN)) seen.push(next);
    [state, failures] = [next, failures + 1];
  }
  const since = now - state.months;
  state = { ...state, months: now, miles: state.miles + since * state.speed, age: state.age + since };
  const read = { exact: (x) => x, down: Math.floor, up: Math.ceil }[mix.rounding];
  const rows = [...seen, state].map(({ months, miles }, n) => {
    const start = (mix.layout === 'lives' && seen[n - 1]) || { months: 0, miles: 0 };
    return {
      car,
      months: read(months - start.months),
      miles: miles - start.miles,
      failed: Number(n < seen.length),
    };
  });
  return { rows, state, failures };
}

function claimsToCome(draws, mix, { state, failures }) {
  let claims = 0;
  if (mix.repair === 'none' && failures > 0) return 0;
  for (const next of failuresAfter(draws, mix, state)) {
    if (next.months > state.months + PERIOD * PERIODS || !isWithin(mix, next, COVER)) break;
    if (++claims > 0 && mix.repair === 'none') break;
  }
  return claims;
}

const MIXES = ['one clock', 'per-life', 'per-unit'].flatMap((rates) =>
  ['replace', 'minimal', 'none'].flatMap((repair, r) =>
    [false, true].flatMap((limits) => {
      const records = [
        ['lives', 'exact'],
        ['log', 'down'],
        ['lives', 'down'],
        ['log', 'up'],
        ['log', 'exact'],
      ];
      // The kinds of records take turns: three to a mix, or one on two clocks, which take longer.
      const turn = (2 * r + Number(limits) + (rates === 'per-unit' ? 1 : 0)) % records.length;
      const some =
        rates === 'one clock' ? [0, 1, 3].map((k) => records[(turn + k) % records.length]) : [records[turn]];
      return some.map(([layout, rounding]) => ({ rates, repair, limits, layout, rounding }));
    }),
  ),
);

describe('a forecast from records holds to the simulation', { tags: ['sweep'] }, () => {
  const alarms = [];
  it.each(MIXES)('%j', (mix) => {
    const clocks = mix.rates === 'one clock' ? 1 : 2;
    const draws = dice(1 + MIXES.indexOf(mix));
    const cars = Array.from({ length: clocks === 1 ? 4000 : 1200 }, (_, n) => carOf(draws, mix, `car ${n}`));
    const fleet = readSpells(
      cars.flatMap(({ rows }) => rows),
      {
        axes: ['months', 'miles'].slice(0, clocks),
        event: 'failed',
        unit: 'car',
        cumulative: mix.layout === 'log',
        ...(mix.repair === 'minimal' && { repair: 'minimal' }),
      },
    );
    const life = { family: 'accelerated-usage', reference: REFERENCE, exponent: 1 };
    const fitted = fit(fleet, {
      family:
        clocks === 1 ? 'weibull' : { ...life, age: { family: 'weibull' }, rate: { family: 'lognormal' } },
      ...(mix.rounding !== 'exact' && { roundingMode: mix.rounding }),
      ...(mix.limits && { limits: SEEN.slice(0, clocks) }),
      ...(clocks === 2 && { usageRate: mix.rates }),
    });
    const saved = JSON.parse(JSON.stringify(fitted.model));
    const options = { fleet, period: PERIOD, periods: PERIODS, limits: COVER.slice(0, clocks), level: 0.999 };
    const totalOf = (model) => {
      const { total, lower, upper } = forecast(model, {
        ...options,
        ...(mix.repair === 'none' && { repair: 'none' }),
      });
      return [total, lower, upper].map((list) => list[PERIODS - 1]);
    };

    let claims = 0;
    for (let n = 0; n < FUTURES; n++)
      for (const car of cars) claims += claimsToCome(draws, mix, car) / FUTURES;
    const [total, lower, upper] = totalOf(fitted);
    expect(claims).toBeGreaterThan(lower);
    expect(claims).toBeLessThan(upper);
    expect(totalOf(saved)).toEqual([total, lower, upper]);

    // With the true life in the saved model, only the forecast's own reading of the records is left to err.
    const age = weibull(SHAPE, SCALE);
    saved.transitions[0].sojourn = clocks === 1 ? age : { ...life, age, rate: RATE };
    // Past the limits, which cars have failed unseen is a matter of chance too.
    const chance = Math.sqrt(claims * (1 / FUTURES + (mix.limits ? 0.25 : 0)));
    expect(Math.abs(totalOf(saved)[0] - claims)).toBeLessThan(3 * chance + 0.01 * claims);
    alarms.push(...checkFit(fleet, saved).warnings);
    // A check of the true model may give a false alarm, one time in twenty.
    expect(alarms.length, alarms.join('\n')).toBeLessThanOrEqual(1);
  });
});

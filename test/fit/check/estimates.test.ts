import { describe, expect, it } from 'vitest';
import { meanCumulative, productLimit } from '../../../src/fit/index.js';
import { MarkovRenewalChain, warrantyCost } from '../../../src/index.js';
import { expectClose, expectRefusal, expectRelative, range, reference, total } from '../../chain/helpers.js';
import { DESIGNS, illness } from './designs.js';
import { fleetOf, livesOf } from './helpers.js';

const survival = reference('survival');

describe('productLimit', () => {
  it.each(['plain', 'entering'])("equals R's survfit on %s lives with counts and ties", (name) => {
    const { rows, times, ...expected } = survival[name];
    const spells = livesOf(
      rows.map(([entry, time, ended, count]) => [time, ended, { entry: [entry], count }]),
    );
    const found = productLimit(spells, { times });
    for (const key of Object.keys(expected)) expectRelative(found[key], expected[key], 1e-12);
  });

  it('is 1 before the first failure, and unknown past the last spell unless none is left', () => {
    expect(
      productLimit(
        livesOf([
          [2, 1],
          [3, 0],
        ]),
        { times: [4, 3, 1] },
      ).value,
    ).toEqual([NaN, 0.5, 1]);
    const { warnings, ...ended } = productLimit(
      livesOf([
        [0, 1],
        [3, 1],
      ]),
      { times: [4] },
    );
    expect([ended, warnings]).toEqual([{ value: [0], standardError: [0], lower: [0], upper: [0] }, []]);
  });

  it('is the life table of units that are inspected together', () => {
    const spells = livesOf([
      [0, 1, { upper: [5], count: 2 }],
      [5, 0, { count: 4 }],
      [5, 1, { upper: [9] }],
      [9, 0, { count: 3 }],
    ]);
    const { value } = productLimit(spells, { times: [5, 9, 7] });
    expectClose(value.slice(0, 2), [0.8, 0.6]);
    expect(value[2]).toBeNaN();
  });

  it('says what it assumes of late entry and of a second clock', () => {
    expect(productLimit(livesOf([[5, 1, { entry: [2] }]]), { times: [3] }).warnings).toEqual([
      expect.stringContaining('before 2'),
    ]);
    const [engines] = DESIGNS['two clocks'](1, 20);
    expect(productLimit(engines, { times: [3] }).warnings).toEqual([]);
    expect(productLimit(engines, { times: [3], axis: 'miles' }).warnings).toEqual([
      expect.stringContaining('independent'),
    ]);
  });

  it('takes a weight as a count', () => {
    const rows = (key) =>
      livesOf([
        [1, 1, { [key]: 2 }],
        [2, 0, { [key]: 3 }],
        [3, 1],
        [4, 0, { [key]: 5 }],
      ]);
    expect(productLimit(rows('weight'), { times: [1, 3] })).toEqual(
      productLimit(rows('count'), { times: [1, 3] }),
    );
  });

  it("is Lynden-Bell's under right truncation", () => {
    // Backwards in time, 2 are at risk at 4, then 3 at 3, and 2 at 2.
    const rows = [
      [4, 5],
      [3, 5],
      [2, 3],
      [1, 3],
    ].map(([time, end]) => [time, 1, { truncation: [end] }]);
    const { value, warnings } = productLimit(livesOf(rows), { times: [3.5, 2.5, 1.5] });
    expectClose(value, [1 - 1 / 2, 1 - 1 / 3, 1 - 1 / 6], 1e-8);
    expect(warnings.join()).toMatch(/units that fail by 5/);
  });

  it("is Turnbull's under left censoring, with the error of a share where that is all there is", () => {
    // Units that are each inspected once: the shares found failed, with the two that fall pooled.
    const found = [
      [1, 100],
      [2, 400],
      [3, 300],
      [4, 800],
    ];
    const rows = found.flatMap(([time, failed]) => [
      [0, 1, { upper: [time], count: failed }],
      [time, 0, { count: 1000 - failed }],
    ]);
    const { value, standardError } = productLimit(livesOf(rows), { times: [1, 2, 3, 4, 1.5] });
    expectClose(value.slice(0, 4), [0.9, 0.65, 0.65, 0.2], 1e-6);
    expect(value[4]).toBeNaN();
    expect(standardError[3] / Math.sqrt(0.16 / 1000)).toBeCloseTo(1, 0.4);
  });

  it('refuses what it cannot place, by name', () => {
    const [claims] = DESIGNS['mileage for claims only'](1, 20);
    expectRefusal(
      () => productLimit(claims, { times: [1], axis: 1 }),
      'UNSUPPORTED',
      'no reading of "miles"',
    );
    const patients = fleetOf(illness, 1, 10, [9, 9]);
    for (const from of [undefined, 'dead']) {
      expectRefusal(
        () => productLimit(patients, { times: [1], from }),
        'INVALID_ARGUMENT',
        '["well", "ill"]',
      );
    }
    expectRefusal(() => productLimit(claims, { times: [-1] }), 'INVALID_ARGUMENT', 'options.times[0]');
  });
});

describe('meanCumulative', () => {
  it.each([undefined, 'minimal'])(
    "equals R's survfit on a log with late entry, under repair %s",
    (repair) => {
      const { rows, times, ...expected } = survival.recurrent;
      const spells = rows.map(([unit, start, stop, ended], n) =>
        repair || unit !== rows[n - 1]?.[0]
          ? [stop, ended, { unit: `${unit}`, entry: [start] }]
          : [stop - start, ended, { unit: `${unit}` }],
      );
      const found = meanCumulative({ ...livesOf(spells), repair }, { times });
      for (const key of Object.keys(expected)) expectRelative(found[key], expected[key], 1e-12);
    },
  );

  it("is Aalen and Johansen's estimate where every jump is into an absorbing state", () => {
    const { rows, times, ...expected } = survival.competing;
    // The second clock tells the causes apart, so that a limit on it counts the first alone.
    const spells = rows.map(([time, cause, count]) => ({
      from: 'up',
      to: cause ? 'down' : null,
      duration: [time, cause],
      count,
    }));
    const found = meanCumulative(
      { states: ['up', 'down'], axes: ['t', 'cause'], spells },
      { times: times.map((time) => [time, 1]) },
    );
    for (const key of Object.keys(expected)) expectRelative(found[key], expected[key], 1e-10);
  });

  it('is the plain average, with its standard error, where nothing is censored early', () => {
    const [records] = DESIGNS['two clocks with renewals'](3, 60);
    const counts = range(60).map((unit) => {
      let [months, miles] = [0, 0];
      const own = records.spells.filter((spell) => spell.unit === `u${unit}` && spell.to);
      return own.filter(({ duration }) => (months += duration[0]) <= 38 && (miles += duration[1]) <= 150_000)
        .length;
    });
    const mean = total(counts) / 60;
    expect(mean).toBeGreaterThan(0);
    const { value, standardError } = meanCumulative(records, { times: [[38, 150_000]] });
    expectRelative(
      [value, standardError],
      [mean, Math.sqrt(total(counts.map((count) => (count - mean) ** 2))) / 60],
    );
  });

  it('estimates the warranty cost of a model in which units die', { tags: ['sweep'] }, () => {
    const { value, standardError } = meanCumulative(fleetOf(illness, 5, 2000, [3, 12]), { times: [9] });
    const cost = warrantyCost(new MarkovRenewalChain(illness), { limits: 9, tolerance: 1e-3 }).value;
    expect(Math.abs(value[0] - cost)).toBeLessThan(5 * standardError[0]);
    expect(standardError[0]).toBeLessThan(0.02 * cost);
  });

  it("has the jackknife's standard error where jumps both recur and end a unit", () => {
    const records = fleetOf(illness, 1, 120, [5, 12]);
    const without = range(120).map((n) => {
      const spells = records.spells.filter(({ unit }) => unit !== `u${n}`);
      return meanCumulative({ ...records, spells }, { times: [7] }).value[0];
    });
    const jackknife = Math.sqrt(total(without.map((value) => (value - total(without) / 120) ** 2)));
    expectRelative(meanCumulative(records, { times: [7] }).standardError, [jackknife], 0.03);
  });

  it('counts like spells of a unit one after another, and jumps at once together', () => {
    const unit = { unit: 'a' };
    const spells = livesOf([
      [0.1, 1, { ...unit, count: 3 }],
      [0, 1, { ...unit, count: 1e12 }],
      [1, 0, unit],
      [2, 0, { count: 3 }],
    ]);
    const { value } = meanCumulative(spells, { times: [0.1, 0.2, 0.3, null, 2.5] });
    expect(value).toEqual([0.25, 0.5, 0.75 + 0.25e12, 0.75 + 0.25e12, NaN]);
  });

  it('refuses what it cannot place, by name', () => {
    const ask =
      (spells, times = [1]) =>
      () =>
        meanCumulative(spells, { times });
    expectRefusal(
      ask(
        livesOf([
          [1, 1],
          [2, 0],
        ]),
      ),
      'UNDEFINED_QUANTITY',
      'unit',
      'productLimit',
    );
    expectRefusal(ask(livesOf([[1, 1, { upper: [2] }]])), 'UNSUPPORTED', 'spells[0]', 'interval');
    expectRefusal(ask(livesOf([[1, 1, { unit: 'a', count: 1e9 }]])), 'LIMIT_EXCEEDED', 'spells[0]');
    const unread = {
      states: ['up', 'down'],
      axes: ['t', 'km'],
      spells: [{ from: 'up', to: 'down', duration: [1, NaN], unknown: [1] }],
    };
    expect(ask(unread, [[1, null]])().value).toEqual([1]);
    expectRefusal(ask(unread, [[1, 5]]), 'UNSUPPORTED', 'unknown reading of "km"');
    expectRefusal(ask(unread, [1]), 'SHAPE_MISMATCH', 'options.times[0]');
  });
});

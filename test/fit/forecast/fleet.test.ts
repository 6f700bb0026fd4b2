import { describe, expect, it } from 'vitest';
import { thin } from '../../../src/fit/forecast/thinning.js';
import { fit, forecast, readSpells } from '../../../src/fit/index.js';
import { expectRefusal, expectRelative, sum, weibull } from '../helpers.js';
import { alternating, CAR, carLife, CLOCKS, dice, fixed, renewing } from './helpers.js';

const cars = renewing(carLife(), CLOCKS);
const terms = { period: 6, periods: 3, limits: [36, 60_000], repair: 'none' };
const totalOf = (fleet, options) => forecast(cars, { fleet, ...terms, ...options }).total;
const expectSame = (actual, expected) =>
  actual.forEach((total, p) => expectRelative(total, expected[p], 1e-12));
/** A car's cumulative hazard. */
const hazard = (age) => (age / CAR.scale) ** CAR.shape;

describe('a fleet from records', () => {
  const lives = 'car,months,miles,failed\na,10,30000,1\na,5,9000,0\nb,20,21000,0\nc,7,,0\nd,3,4000,1';
  const read = { axes: CLOCKS, event: 'failed', unit: 'car' };
  const listed = [
    { count: 1, elapsed: [5, 9000], used: [15, 39_000] },
    { count: 1, elapsed: [20, 21_000] },
    { count: 1, elapsed: [7, null] },
  ];

  it("has each unit's running spell, with its earlier ones counted towards the limits", () => {
    const replace = { repair: 'replace' };
    expectSame(totalOf(readSpells(lives, read), replace), totalOf(listed, replace));
    expectSame(totalOf(JSON.parse(JSON.stringify(readSpells(lives, read)))), totalOf(listed.slice(1)));
  });

  it('matches clocks by name, and may stand in a list', () => {
    const swapped = readSpells(lives, { ...read, axes: ['miles', 'months'] });
    const sales = { count: 9, startsIn: 2 };
    expectSame(totalOf([swapped, sales]), totalOf([...listed.slice(1), sales]));
    const undriven = readSpells('months,n,failed\n7,40,0', { axes: ['months'], event: 'failed', count: 'n' });
    expectSame(totalOf(undriven), totalOf([{ count: 40, elapsed: [7, null] }]));
  });

  it('is patched if it was read so, at the rate of its last known reading', () => {
    const spells = [
      { from: 'working', to: 'working', unit: 'a', duration: [10, 20_000] },
      { from: 'working', to: null, unit: 'a', entry: [10, null], duration: [15, null], unknown: [1] },
    ];
    const fleet = { states: ['working'], axes: CLOCKS, spells, repair: 'minimal' };
    // At 2,000 miles a month the warranty ends at 30 months.
    expectSame(
      totalOf(fleet, { repair: undefined }),
      [21, 27, 30].map((age) => hazard(age) - hazard(15)),
    );
  });

  const saved = (spells, options) => JSON.parse(JSON.stringify(fit(spells, options).model));
  const REPAIRS = 'car,months,failed\na,10,1\na,6,1\na,4,0\nb,14,1\nb,3,1\nb,2,0\nc,7,0';
  const byCar = { axes: ['months'], event: 'failed', unit: 'car' };
  const next = { period: 1, periods: 1 };

  it('is half a unit older where the fit was to completed months, unless it is read more finely', () => {
    const model = saved(readSpells(REPAIRS, byCar), { family: 'weibull', roundingMode: 'down' });
    const { shape, scale } = model.transitions[0].sojourn;
    const claimsFrom = (ages) =>
      sum(ages.map((age) => ((age + 1) / scale) ** shape - (age / scale) ** shape));
    const found = (text) => forecast(model, { fleet: readSpells(text, byCar), ...next, repair: 'minimal' });
    expectRelative(found(REPAIRS).total[0], claimsFrom([4.5, 2.5, 7.5]), 1e-9);
    expect(found(REPAIRS).warnings.join()).toMatch(/rounded down/);
    expectRelative(found('car,months,failed\na,3,0\nb,7.25,0').total[0], claimsFrom([3, 7.25]), 1e-9);
  });

  it('says so where it has no first lives, and the model has', () => {
    const started = readSpells(REPAIRS, { ...byCar, start: 'new' });
    const model = saved(started, { family: 'exponential' });
    const warningsOf = (fleet) => forecast(model, { fleet, ...next }).warnings.join();
    expect(warningsOf(readSpells(REPAIRS, byCar))).toMatch(/start in "new".*options\.start/);
    expect(warningsOf(started)).not.toMatch(/options\.(start|costs)/);
  });

  it('says which units it leaves out', () => {
    const warningsOf = (options) =>
      forecast(cars, {
        fleet: readSpells(lives, { ...read, ...options }),
        ...terms,
        repair: 'minimal',
      }).warnings.join();
    expect(warningsOf({})).toMatch(/leaves out 1 unit whose records end on a failure/);
    expect(warningsOf({ unit: undefined })).toMatch(/name no units.*2 failures/);
  });

  it('of warranty claims counts the cars that may have failed unseen, past the mileage limit', () => {
    const { rate, failure } = dice(3);
    const limits = [36, 30_000];
    const spells = Array.from({ length: 150 }, () => {
      const speed = rate();
      const life = failure(speed);
      return life < 30 && life * speed < limits[1]
        ? { from: 'working', to: 'working', duration: [life, life * speed] }
        : { from: 'working', to: null, duration: [30, null], unknown: [1] };
    });
    // All but the scale is held fixed.
    const family = { ...carLife(), age: { family: 'weibull', shape: CAR.shape } };
    const fitted = fit({ states: ['working'], axes: CLOCKS, spells }, { family, limits });
    const scale = fitted.parameters[0].estimate;
    /** The chance of a claim by this age, by the midpoint rule in the rate's normal score. */
    const claimed = (age) =>
      sum(
        Array.from({ length: 4000 }, (_, n) => {
          const z = (n + 0.5) / 250 - 8;
          const end = Math.min(age, limits[1] / Math.exp(CAR.meanLog + CAR.sdLog * z));
          return (
            (-Math.expm1(-((end / scale) ** CAR.shape)) * Math.exp((-z * z) / 2)) /
            Math.sqrt(2 * Math.PI) /
            250
          );
        }),
      );
    const options = {
      fleet: [{ count: 1, elapsed: [30, null] }],
      period: 6,
      periods: 1,
      limits,
      repair: 'none',
    };
    const { total, warnings } = forecast(JSON.parse(JSON.stringify(fitted.model)), options);
    expectRelative(total[0], (claimed(36) - claimed(30)) / (1 - claimed(30)), 1e-5);
    expect(warnings.join()).toMatch(/no claim was made within the fit's limits/);
    expect(forecast(fitted, { ...options, limits: [48, 60_000] }).warnings.join()).toMatch(
      /goes beyond the fit's limits/,
    );
  });
});

describe('a large fleet', () => {
  const { uniform, rate } = dice(1);
  const drawn = (count) =>
    Array.from({ length: count }, (_, n) => {
      const [age, earlier] = [24 * uniform(), n % 4 === 0 ? 12 * uniform() : 0];
      const elapsed = [age, age * rate()];
      return { count: 1 + (n % 3), elapsed, used: [age + earlier, elapsed[1] + earlier * rate()] };
    });

  it('is thinned to some of its own units, with the same totals of quadratics', () => {
    const initial = [1];
    const units = drawn(3000).map(({ count, elapsed, used }) => {
      const before = used.map((x, u) => x - elapsed[u]);
      return { count, elapsed, before, initial, wait: 0 };
    });
    const sample = thin(units, 200);
    expect(sample.length).toBeLessThan(250);
    const own = new Set(units.map(({ elapsed }) => elapsed));
    expect(sample.every(({ count, elapsed }) => count > 0 && own.has(elapsed))).toBe(true);
    for (const f of [() => 1, ({ elapsed }) => elapsed[0] * elapsed[1], ({ before }) => before[1] ** 2]) {
      const [whole, part] = [units, sample].map((list) => sum(list.map((unit) => unit.count * f(unit))));
      expectRelative(part, whole, 1e-8);
    }
  });

  it('of 100,000 has the sum of its first failures, within `error`', { tags: ['sweep'] }, () => {
    const fleet = drawn(100_000);
    const { total, error } = forecast(cars, { fleet, ...terms, period: 1, periods: 24 });
    total.forEach((claims, p) => {
      const chances = fleet.map(({ count, elapsed: [age, miles], used }) => {
        const left = Math.min(p + 1, 36 - used[0], ((60_000 - used[1]) * age) / miles);
        return left > 0 ? -count * Math.expm1(hazard(age) - hazard(age + left)) : 0;
      });
      expectRelative(claims, sum(chances), 1e-3);
      expect(Math.abs(claims - sum(chances))).toBeLessThan(error[p]);
    });
  });
});

describe('what is assumed is said', () => {
  const independent = renewing({ family: 'independent', margins: [weibull(2, 20), weibull(2, 9e4)] }, CLOCKS);
  it.each([
    [cars, { used: [5, 100] }, /taken to have just begun for 2 units/],
    [cars, { elapsed: [2, null], used: [5, 100] }, /usage since the last claim is not known/],
    [cars, { elapsed: [2, 900], used: [5, null] }, /usage before the last claim is not known/],
    [cars, { elapsed: [0, 300] }, /some usage at an age of 0/],
    [cars, { elapsed: [5, 0] }, /taken for no use at all/],
    [cars, { elapsed: [5, 60_001] }, /No unit of the fleet can claim/],
    [independent, { elapsed: [5, 900] }, /not a rate of use that the unit keeps/],
  ])('%#', (chain, units, words) => {
    const { warnings, total } = forecast(chain, { fleet: [{ count: 2, ...units }], ...terms });
    expect(warnings.join('\n')).toMatch(words);
    expect(total.every(Number.isFinite)).toBe(true);
  });

  it('that the numerical error is large beside the interval', () => {
    const options = { fleet: [{ count: 1e6 }], period: 7, periods: 40 };
    const { warnings } = forecast(renewing(weibull(300, 3)), options);
    expect(warnings.join()).toMatch(/numerical error of the totals may reach/);
  });

  it('that the end of a repair counts, without costs', () => {
    const { warnings } = forecast(alternating(fixed(3), fixed(1)), {
      fleet: [{ count: 1 }],
      period: 1,
      periods: 2,
    });
    expect(warnings.join()).toMatch(/every transition among .* counts as a claim/);
  });
});

describe('a forecast refuses', () => {
  const machine = alternating(fixed(3), fixed(1));
  const spells = (axes, ...list) => ({ states: ['up'], axes, spells: list });
  it.each([
    [cars, { fleet: undefined }, 'INVALID_ARGUMENT', /^fleet is/],
    [cars, { fleet: [] }, 'INVALID_ARGUMENT', /^fleet is/],
    [cars, { fleet: [{ elapsed: [1, 1] }] }, 'INVALID_ARGUMENT', /^fleet\[0\].count/],
    [cars, { fleet: [{ count: 1, age: 3 }] }, 'UNKNOWN_NAME', /fleet\[0\] has the unknown key "age"/],
    [cars, { fleet: [{ count: 1, elapsed: 3 }] }, 'SHAPE_MISMATCH', /^fleet\[0\].elapsed/],
    [cars, { fleet: [{ count: 1, elapsed: [null, 5] }] }, 'INVALID_ARGUMENT', /first clock is the calendar/],
    [
      cars,
      { fleet: [{ count: 1, elapsed: [3, 5], used: [2, 5] }] },
      'INVALID_ARGUMENT',
      /no less than elapsed/,
    ],
    [cars, { fleet: [{ count: 1, startsIn: -1 }] }, 'INVALID_ARGUMENT', /^fleet\[0\].startsIn/],
    [cars, { period: 0 }, 'INVALID_ARGUMENT', /^period is 0/],
    [cars, { periods: 2.5 }, 'INVALID_ARGUMENT', /^periods is 2.5/],
    [cars, { level: 95 }, 'INVALID_ARGUMENT', /level is 95/],
    [cars, { limits: 36 }, 'SHAPE_MISMATCH', /^limits/],
    [machine, { repair: 'minimal' }, 'UNSUPPORTED', /needs a model of one state/],
    [
      machine,
      { fleet: [{ count: 1 }, { count: 1, elapsed: 4 }] },
      'UNDEFINED_QUANTITY',
      /^fleet\[1\]: elapsed/,
    ],
    [machine, { fleet: [{ count: 1, elapsed: 0.5 }] }, 'INVALID_ARGUMENT', /a whole number/],
    [
      machine,
      { fleet: [{ count: 1, elapsed: 1, initial: { up: 0.5, down: 0.5 } }] },
      'INVALID_ARGUMENT',
      /the one state/,
    ],
    [
      machine,
      { fleet: spells(['months'], { from: 'up', to: 'down', duration: [3] }) },
      'INVALID_DATA',
      /no suspension/,
    ],
    [
      machine,
      { fleet: spells(['months'], { from: 'idle', to: null, duration: [1], line: 7 }) },
      'UNKNOWN_NAME',
      /line 7.*"idle"/,
    ],
    [
      machine,
      { fleet: spells(['days', 'km'], { from: 'up', to: null, duration: [1, 1] }) },
      'SHAPE_MISMATCH',
      /the model's clocks/,
    ],
  ])('%#', (chain, options, code, words) => {
    expectRefusal(
      () => forecast(chain, { fleet: [{ count: 1 }], period: 1, periods: 2, ...options }),
      code,
      words,
    );
  });
});

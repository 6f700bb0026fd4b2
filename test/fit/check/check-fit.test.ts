import { describe, expect, it } from 'vitest';
import { checkFit, fit, meanCumulative, productLimit } from '../../../src/fit/index.js';
import { MarkovRenewalChain } from '../../../src/index.js';
import { expectClose, expectRefusal, expectRelative, fixed, modelOf, range } from '../../chain/helpers.js';
import { DESIGNS, illness } from './designs.js';
import { firstSpells, fleetOf, livesOf, renewing, usage, weibull } from './helpers.js';

const engine = (sojourn) => renewing(sojourn, ['months', 'miles']);
const saying = (...words) => words.map((text) => expect.stringContaining(text));

describe("a check's curves", () => {
  it("are the records' estimates and the model's closed forms, as plain JSON", () => {
    const model = renewing({ family: 'gamma', shape: 2, scale: 4 });
    const records = fleetOf(model, 1, 80, [10, 40]);
    const check = checkFit(records, new MarkovRenewalChain(model));
    const [[sojourn], [jumps]] = [check.sojourns, check.jumps];
    const { warnings: _, ...estimates } = productLimit(records, { times: sojourn.times });
    expect(sojourn).toMatchObject({ from: 'up', axis: 't', ...estimates });
    expectRelative(
      sojourn.fitted,
      sojourn.times.map((t) => (1 + t / 4) * Math.exp(-t / 4)),
    );
    expect(jumps).toMatchObject(meanCumulative(records, { times: jumps.times }));
    expectClose(
      jumps.fitted,
      jumps.times.map((t) => t / 8 - (1 - Math.exp(-t / 2)) / 4),
      0.01,
    );
    expect(JSON.parse(JSON.stringify(check))).toStrictEqual(check);
  });

  it.each(Object.keys(DESIGNS))('follow the true model under %s', { tags: ['sweep'] }, (name) => {
    const { sojourns, nextStates, jumps, warnings } = checkFit(...DESIGNS[name](1, 4000));
    expect(warnings).toEqual([]);
    const points = [...sojourns, ...jumps].flatMap(({ value, standardError, fitted }) =>
      value.map((_, n) => ({ value: value[n], standardError: standardError[n], fitted: fitted[n] })),
    );
    for (const { value, standardError, fitted } of [...points, ...nextStates]) {
      // Rounding shifts a curve by a part of one unit of time.
      const allowed = /rounded|completed/.test(name) ? 0.06 * Math.max(fitted, 1) : 0.005 + 0.01 * fitted;
      expect(Math.abs(value - fitted)).toBeLessThan(4 * standardError + allowed);
    }
  });
});

describe('false alarms', () => {
  // The two designs that are left out need a solve on two clocks for each check.
  it.each(Object.keys(DESIGNS).filter((name) => !/with renewals|repeat claims/.test(name)))(
    'come at most one time in ten under %s',
    { tags: ['sweep'] },
    (name) => {
      const alarms = range(60).filter((seed) => checkFit(...DESIGNS[name](seed + 1, 60)).warnings.length > 0);
      expect(alarms.length).toBeLessThanOrEqual(6);
    },
  );

  it.each(['censored lives', 'late entry'])('are as rare where the model is fitted to %s', (name) => {
    const alarms = range(20).filter((seed) => {
      const [records] = DESIGNS[name](seed + 1, 60);
      return checkFit(records, fit(records, { family: 'weibull' })).warnings.length > 0;
    });
    expect(alarms.length).toBeLessThanOrEqual(2);
  });

  it('are not raised by a saved model of completed months, nor by differences of them', () => {
    const exact = fleetOf(renewing(weibull(1.5, 4)), 1, 2000, [2, 9]);
    const ages = new Map();
    const differences = exact.spells.map((spell) => {
      const before = ages.get(spell.unit) ?? 0;
      ages.set(spell.unit, before + spell.duration[0]);
      return { ...spell, duration: [Math.floor(before + spell.duration[0]) - Math.floor(before)] };
    });
    const model = renewing(weibull(1.5, 4));
    const cumulative = { ...exact, spells: differences, cumulative: 'from-zero' };
    expect(checkFit(cumulative, { model, roundingMode: 'down' }).warnings).toEqual([]);
    const floored = firstSpells(cumulative);
    const saved = JSON.parse(JSON.stringify(fit(floored, { family: 'weibull', roundingMode: 'down' }).model));
    expect(checkFit(floored, saved).warnings).toEqual([]);
    const told = checkFit(floored, { model: saved, roundingMode: 'up' });
    expect(told.notes[0]).toMatch(/roundingMode to be "up", where the model's fit had "down"/);
  });

  it('are not raised by an empirical fit', () => {
    const records = fleetOf(illness, 2, 150, [3, 12]);
    expect(checkFit(records, fit(records, { family: 'empirical', steps: 0.1 })).warnings).toEqual([]);
  });

  it('are not raised where heavy users are observed briefly, which a note explains', () => {
    const model = engine(usage(1));
    const spells = firstSpells(fleetOf(model, 1, 400, [400, 400])).spells.map((spell) => {
      const [months, miles] = spell.duration;
      const end = miles / months > 3000 ? 15 : 80;
      return months <= end ? spell : { ...spell, to: null, duration: [end, (miles * end) / months] };
    });
    const { warnings, notes } = checkFit({ states: model.states, axes: model.axes, spells }, model);
    expect(warnings.filter((sentence) => sentence.includes('misses when'))).toEqual([]);
    expect(notes).toContainEqual(expect.stringContaining("given each one's rate"));
  });
});

describe('a check warns', () => {
  it.each([
    'censored lives',
    'coarsely rounded lives',
    'late entry',
    'inspections at their own times',
    'left censoring',
    'right truncation',
  ])('of a wrong shape under %s', (name) => {
    const [records, told] = DESIGNS[name](1, 500);
    const model = renewing(weibull(1, 14));
    expect(checkFit(records, { rounding: told.rounding, model }).warnings).toEqual(
      saying('when lives in "up" end'),
    );
  });

  it('with the counts behind it', () => {
    const records = livesOf([
      [1.5, 1, { count: 30 }],
      [1.5, 0, { count: 70 }],
    ]);
    expect(checkFit(records, renewing(weibull(1, 15))).warnings).toEqual([
      'The model misses when lives in "up" end: 30 ended, where it expects 10.',
    ]);
  });

  it('where usage shortens life and the fit says that it does not', { tags: ['sweep'] }, () => {
    const [records] = DESIGNS['two clocks'](1, 300);
    expect(checkFit(records, fit(records, { family: 'usage-rate' })).warnings).toContainEqual(
      expect.stringContaining('the miles of lives in "up"'),
    );
  });

  it('where the next state depends on the length of a spell and the fit says that it does not', () => {
    const records = fleetOf(illness, 1, 300, [30, 30]);
    expect(checkFit(records, fit(records, { family: 'weibull', dependsOn: 'from' })).warnings).toContainEqual(
      expect.stringContaining('where lives in "well" lead'),
    );
  });

  it('where first lives are longer than later ones', () => {
    const records = fleetOf(
      modelOf([
        ['new', 'up', 1, weibull(2, 20)],
        ['up', 'up', 1, weibull(2, 5)],
      ]),
      1,
      100,
      [20, 40],
    );
    const pooled = {
      ...records,
      states: ['up'],
      spells: records.spells.map((spell) => ({ ...spell, from: 'up' })),
    };
    expect(checkFit(pooled, fit(pooled, { family: 'weibull' })).warnings).toContainEqual(
      expect.stringContaining('number of failures'),
    );
    expect(checkFit(records, fit(records, { family: 'weibull' })).warnings).toEqual([]);
  });

  it('where pooled groups differ, and not where they are alike', () => {
    const pooled = (scale) => {
      const spells = [10, scale].flatMap((own, k) =>
        firstSpells(fleetOf(renewing(weibull(3, own)), k + 1, 60, [30, 30])).spells.map((spell) => ({
          ...spell,
          covariates: { plant: 'AB'[k] },
        })),
      );
      const records = { states: ['up'], axes: ['t'], spells };
      return checkFit(records, fit(records, { family: 'weibull' })).warnings;
    };
    expect(pooled(16)).toEqual(saying('differ by "plant"'));
    expect(pooled(10)).toEqual([]);
  });

  it("where a unit's successive rates of use contradict usageRate", () => {
    const model = engine(usage(0));
    const fresh = fleetOf(model, 1, 60, [100, 200]);
    const rates = new Map();
    const spells = fresh.spells.map(({ duration: [months, miles], ...spell }) => {
      if (!rates.has(spell.unit)) rates.set(spell.unit, miles / months);
      return { ...spell, duration: [months, months * rates.get(spell.unit)] };
    });
    const onRates = (records, usageRate) =>
      checkFit(records, { ...model, usageRate }).warnings.filter((text) => text.includes('successive'));
    expect(onRates({ ...fresh, spells }, undefined)).toEqual(saying('correlation of 1.00'));
    expect(onRates({ ...fresh, spells }, 'per-unit')).toEqual([]);
    expect(onRates(fresh, 'per-unit')).toEqual(saying('"per-life"'));
    expect(onRates(fresh, 'per-life')).toEqual([]);
  });

  it('of spells that the model cannot give', () => {
    const warningsOf = (rows, model) => checkFit(livesOf(rows), model).warnings;
    expect(
      warningsOf(
        [
          [3, 1],
          [4, 0],
        ],
        renewing(fixed(3)),
      ),
    ).toEqual(saying('no chance to 1 of the lives in "up", such as one that was still running at 4 t'));
    expect(warningsOf([[1.5, 1]], renewing({ ...weibull(1, 1), shift: 2 }))).toEqual(
      saying('ended in "up" at 1.5 t'),
    );
    expect(warningsOf([[1.5, 1]], { states: ['up'], axes: ['t'], transitions: [] })).toEqual(
      saying('no chance'),
    );
  });
});

describe('a check says what it leaves out', () => {
  it.each([
    ['censored lives', ['name no units']],
    ['inspections at their own times', ['name no units']],
    ['renewals', []],
  ])('under %s', (name, words) => {
    expect(checkFit(...DESIGNS[name](1, 30)).notes).toEqual(saying(...words));
  });

  it('of censoring that need not go by the first clock', () => {
    const [records, model] = DESIGNS['two clocks'](1, 20);
    expect(checkFit(records, { model, censoring: 'outlasted' }).notes).toEqual(
      saying('by "months" alone', 'units'),
    );
  });

  it('where units are not followed past their failure', () => {
    const [records, model] = DESIGNS['censored lives'](1, 50);
    const named = { ...records, spells: records.spells.map((spell, n) => ({ ...spell, unit: `${n}` })) };
    expect(checkFit(named, model)).toMatchObject({ jumps: [], notes: saying('past its first failure') });
  });

  it('where observation ends at a mileage that it was not told of', () => {
    const [records, { model }] = DESIGNS['claims within limits'](1, 100);
    expect(checkFit(records, model)).toMatchObject({
      sojourns: [],
      warnings: [],
      notes: saying('150000 on "miles"', 'units'),
    });
    expect(checkFit(records, { model, limits: [60, 150_000] }).sojourns).toHaveLength(2);
  });
});

it('a check refuses a model of other clocks or states', () => {
  const [records, model] = DESIGNS['two clocks'](1, 5);
  expectRefusal(
    () => checkFit(records, { ...model, axes: ['miles', 'months'] }),
    'SHAPE_MISMATCH',
    'in that order',
  );
  expectRefusal(() => checkFit(livesOf([[1, 1]]), illness), 'UNKNOWN_NAME', '"up"');
  expectRefusal(() => checkFit(records), 'INVALID_ARGUMENT', 'fit is missing');
});

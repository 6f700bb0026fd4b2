// Random histories, written in each layout and spelling, and read back.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSpells } from '../../src/records/index.js';
import { sketch, warningsOf } from './helpers.js';

const STATES = ['up', 'worn', 'down'];
const DAY = 86_400_000;
const length = fc.integer({ min: 1, max: 4000 });
const stay = fc.record({
  days: length,
  km: length,
  step: fc.constantFrom(1, 2),
  count: fc.integer({ min: 1, max: 5 }),
  key: fc.nat(),
});

/** Each unit's spells, the last of them censored, with the readings at their start and end. */
const fleet = fc
  .array(fc.array(stay, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 5 })
  .map((units) =>
    units.flatMap((stays, n) => {
      let [state, day, odometer] = [0, 0, 0];
      return stays.map(({ days, km, step, count, key }, at) => ({
        unit: `U${n}`,
        from: STATES[state],
        to: at === stays.length - 1 ? null : STATES[(state = (state + step) % 3)],
        start: day,
        end: (day += days),
        odometer: (odometer += km / 4),
        days,
        km: km / 4,
        count,
        key,
      }));
    }),
  );

const style = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
  decimal: fc.constantFrom('.', ','),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  isQuoted: fc.boolean(),
  encoding: fc.constantFrom('utf8', 'utf16le'),
  status: fc.constantFrom(
    ['1', '0'],
    ['TRUE', 'FALSE'],
    ['Failed', 'Suspended'],
    ['dead', 'alive'],
    ['F', 'S'],
  ),
  date: fc.constantFrom(
    (date) => date.toISOString().slice(0, 10),
    (date) => date.toUTCString().slice(5, 16),
    (date) => `${date / DAY + 25569}`,
  ),
  time: fc.constantFrom(
    (days) => days,
    (days) => `${days} days`,
    (days) => `${24 * days}:00`,
    (days) => `${days - 1} days 24:00:00`,
  ),
});

function write(rows, { delimiter, decimal, lineEnd, isQuoted, encoding }) {
  const cell = (value) => {
    const text = typeof value === 'number' ? String(value).replace('.', decimal) : (value ?? 'NA');
    return isQuoted || text.includes(delimiter) ? `"${text}"` : text;
  };
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) =>
    row.map(cell).join(delimiter),
  );
  return Buffer.from('\ufeff' + lines.join(lineEnd), encoding);
}

const shuffled = (spells) => [...spells].sort((a, b) => a.key - b.key);
const dateOf = (day, { date }) => date(new Date(Date.UTC(2001, 0, 1) + day * DAY));
const STATE_OPTIONS = { unit: 'unit', from: 'from', to: 'to', axes: ['days', 'km'] };
const whole = ({ unit, from, to, days, km }) => `${unit}: ${from}>${to ?? ''} ${days},${km}`;
const life = ({ to }) => (to === null ? 'running' : 'failed');

/** For each layout: the rows of a fleet, the options that read them, and the sketch of each spell. */
const LAYOUTS = {
  spells: [
    (spells, { time }) =>
      spells.map(({ unit, from, to, days, km }) => ({ unit, from, to, days: time(days), km })),
    STATE_OPTIONS,
    whole,
  ],
  'equal states for censored': [
    (spells) => spells.map(({ unit, from, to, days, km }) => ({ unit, from, to: to ?? from, days, km })),
    { ...STATE_OPTIONS, sameState: 'censored' },
    whole,
  ],
  dates: [
    (spells, how) =>
      spells.map(({ unit, from, to, start, end, km }) => ({
        unit,
        from,
        to,
        a: dateOf(start, how),
        b: dateOf(end, how),
        km,
      })),
    { ...STATE_OPTIONS, dates: ['a', 'b'], axes: ['km'] },
    whole,
  ],
  'cumulative readings': [
    (spells) =>
      shuffled(spells).map(({ unit, from, to, end, odometer }) => ({
        unit,
        from,
        to,
        days: end,
        km: odometer,
      })),
    { ...STATE_OPTIONS, cumulative: true },
    whole,
  ],
  'a shuffled log': [
    (spells, how) =>
      shuffled(spells).flatMap(({ unit, from, to, start, end, odometer }) => [
        { unit, on: dateOf(end, how), state: to ?? 'censored', km: odometer },
        ...(start === 0 ? [{ unit, on: dateOf(0, how), state: from, km: 0 }] : []),
      ]),
    { unit: 'unit', date: 'on', state: 'state', axes: ['km'] },
    whole,
  ],
  'at-risk': [
    (spells, { status }) =>
      STATES.flatMap((risk) =>
        spells.flatMap(({ unit, from, to, days, km }) =>
          risk === from ? [] : { unit, from, to: risk, days, km, e: status[to === risk ? 0 : 1] },
        ),
      ),
    { ...STATE_OPTIONS, layout: 'at-risk', event: 'e' },
    whole,
  ],
  'counts, late entry and a blank clock': [
    (spells, { status }) =>
      spells.map(({ to, start, end, odometer, count }) => ({
        a: start,
        t: end,
        b: start && 0.25,
        km: to && odometer,
        count,
        e: status[to ? 0 : 1],
      })),
    { axes: ['t', 'km'], entry: ['a', 'b'], count: 'count', event: 'e' },
    (spell) =>
      `${life(spell)} ${spell.end},${spell.to ? spell.odometer : NaN}` +
      (spell.start > 0 ? ` entry ${spell.start},${spell.to ? 0.25 : NaN}` : '') +
      (spell.count > 1 ? ` ×${spell.count}` : ''),
  ],
  intervals: [
    (spells) =>
      spells.map(({ to, start, end }) => (to === null ? { a: end, b: null } : { a: start || null, b: end })),
    { axes: ['a'], upper: ['b'] },
    ({ to, start, end }) => (to === null ? `running ${end}` : `failed ${start}..${end}`),
  ],
  'failure modes': [
    (spells) => spells.map(({ to, km }) => ({ km, mode: to })),
    { axes: ['km'], to: 'mode' },
    ({ to, km }) => (to === null ? `running ${km}` : `working>${to} ${km}`),
  ],
  'minimal repair': [
    (spells, { status }) =>
      spells.map(({ unit, to, odometer }) => ({ unit, km: odometer, e: status[to ? 0 : 1] })),
    { unit: 'unit', axes: ['km'], event: 'e', cumulative: true, repair: 'minimal' },
    (spell) =>
      `${spell.unit}: ${life(spell)} ${spell.odometer}${spell.start > 0 ? ` entry ${spell.odometer - spell.km}` : ''}`,
  ],
};

const JUNK = [
  '"',
  ',',
  ';',
  '\t',
  '\n',
  ' ',
  '-',
  '.',
  ':',
  '0',
  '9e99',
  'NA',
  'Inf',
  'F',
  ' h',
  '\0',
  'é',
  '',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom(...JUNK)), {
  minLength: 1,
  maxLength: 4,
});

function expectSpellsOrRefusal(file, changes, options) {
  const damaged = changes.reduce((text, [place, cut, junk]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + junk + text.slice(at + cut);
  }, file);
  let records;
  try {
    records = readSpells(damaged, options);
  } catch (error) {
    return expect(error.name, error.stack).toBe('MarkovRenewalError');
  }
  for (const { duration, unknown = [], entry, upper, count = 1 } of records.spells) {
    const isSound = (x, u) =>
      unknown.includes(u) ? Number.isNaN(x) : x >= (entry?.[u] ?? 0) && x <= (upper?.[u] ?? Number.MAX_VALUE);
    expect(duration.every(isSound) && Number.isInteger(count) && count > 0).toBe(true);
  }
}

describe.each(Object.entries(LAYOUTS))('%s', (_, [rowsOf, options, sketchOf]) => {
  it('gives back the spells that were written', () => {
    const property = fc.property(fleet, style, (spells, how) => {
      expect(sketch(write(rowsOf(spells, how), how), options).sort()).toEqual(spells.map(sketchOf).sort());
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
  });

  it('meets damage with sound spells or its own error', { tags: ['sweep'] }, () => {
    const property = fc.property(fleet, style, edits, (spells, how, changes) => {
      expectSpellsOrRefusal(
        String(write(rowsOf(spells, how), { ...how, encoding: 'utf8' })),
        changes,
        options,
      );
    });
    fc.assert(property, { numRuns: 600, seed: 1 });
  });
});

describe('a Nevada chart', () => {
  const triangle = fc
    .integer({ min: 2, max: 6 })
    .chain((size) =>
      fc.tuple(
        ...Array.from({ length: size }, (_, row) =>
          fc.array(fc.nat(9), { minLength: size - row, maxLength: size - row }),
        ),
      ),
    );
  const rowsOf = (returns, isByAge) =>
    returns.map((counts, row) => ({
      month: `2020-0${row + 1}`,
      shipped: 100,
      ...Object.fromEntries(
        returns.map((_, at) =>
          isByAge ? [`age ${at + 1}`, counts[at]] : [`2020-0${at + 2}`, counts[at - row]],
        ),
      ),
    }));

  it('gives back the returns that were written', () => {
    const property = fc.property(triangle, fc.boolean(), style, (returns, isByAge, how) => {
      const { spells } = readSpells(write(rowsOf(returns, isByAge), how), { layout: 'nevada' });
      const expected = returns.flatMap((counts) => [
        ...counts.flatMap((count, at) => (count > 0 ? [['working', at + 1, count]] : [])),
        [null, counts.length, counts.reduce((left, count) => left - count, 100)],
      ]);
      expect(spells.map(({ to, duration, count = 1 }) => [to, duration[0], count])).toEqual(expected);
    });
    fc.assert(property, { numRuns: 60, seed: 1 });
  });

  it('meets damage with sound spells or its own error', { tags: ['sweep'] }, () => {
    const property = fc.property(triangle, fc.boolean(), style, edits, (returns, isByAge, how, changes) => {
      const file = String(write(rowsOf(returns, isByAge), { ...how, encoding: 'utf8' }));
      expectSpellsOrRefusal(file, changes, { layout: 'nevada' });
    });
    fc.assert(property, { numRuns: 1500, seed: 1 });
  });
});

describe('look-alikes', () => {
  // Lengths come from a plain generator: those of fast-check favour ties and extremes, which records do not.
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const simulate = (units) =>
    Array.from({ length: units }, (_, n) => {
      let [state, time] = [0, 0];
      const size = 1 + Math.floor(4 * random());
      return Array.from({ length: size }, (_, at) => {
        const [from, t] = [STATES[state], Math.ceil(-100 * Math.log(random()))];
        const to = at === size - 1 ? null : STATES[(state = Math.floor(3 * random()))];
        return {
          id: n + 1,
          number: 0,
          weight: 70 + n,
          from,
          to,
          t,
          start: time,
          end: (time += t),
          e: Number(to !== null),
        };
      });
    })
      .flat()
      .map((row, at) => ({ ...row, number: at + 1 }));
  const LIVES = { axes: ['t'], event: 'e' };
  const STAYS = { axes: ['t'], from: 'from', to: 'to' };

  it('are not seen in clean files', () => {
    for (let run = 0; run < 40; run++) {
      const rows = simulate(15 + run);
      const sorted = [...rows].sort((a, b) => a.t - b.t);
      const log = rows.map(({ id, to, end }) => ({ id, state: to ?? 'censored', time: end }));
      expect([
        ...warningsOf(rows, LIVES),
        ...warningsOf(sorted, { ...LIVES, unit: 'id' }),
        ...warningsOf(rows, { ...STAYS, unit: 'id' }),
        ...warningsOf(
          rows.filter(({ to }) => to !== null),
          STAYS,
        ),
        ...warningsOf(log, { axes: ['time'], state: 'state', unit: 'id', start: 'up', sameState: 'jump' }),
      ]).toEqual([]);
    }
  });

  it('are seen in cumulative readings with the newest first', () => {
    const rows = simulate(12).map(({ id, end, e }) => ({ id, t: end, e }));
    expect(warningsOf(rows.reverse(), LIVES)).toEqual([
      expect.stringMatching(/last row up.*options\.cumulative/),
    ]);
  });

  it.each([
    [
      'cumulative readings',
      ({ id, end, e }) => ({ id, t: end, e }),
      LIVES,
      /"t" only rises within each "id".*options\.cumulative/,
    ],
    [
      'equal states',
      ({ id, from, to, t }) => ({ id, from, to: to === from ? 'other' : (to ?? from), t }),
      STAYS,
      /"to".*options\.sameState/,
    ],
    [
      'late entry',
      ({ start, end, e }) => ({ 'Entry age': start, t: end, e }),
      LIVES,
      /"Entry age".*options\.entry/,
    ],
    ['counts', ({ t, e }) => ({ t, e, Qty: 1 + (t % 3) }), LIVES, /"Qty".*options\.count/],
    ['a status', ({ t, e }) => ({ t, Status: e }), { axes: ['t'] }, /"Status".*options\.event/],
    [
      'a word for the end',
      ({ from, to, t }) => ({ from, to: to ?? 'Suspended', t }),
      STAYS,
      /options\.end to "Suspended"/,
    ],
  ])('are seen in %s', (_, rowOf, options, message) => {
    expect(warningsOf(simulate(12).map(rowOf), options)).toEqual([expect.stringMatching(message)]);
  });
});

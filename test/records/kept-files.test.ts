// The files of ./files. Their expected fits are from R's survival 3.5-3; test/fit/records.test.ts has the others.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fit, readSpells } from '../../src/fit/index.js';
import { expectRefusal, read } from './helpers.js';

const file = (name) => readFileSync(`test/records/files/${name}`);
const OPTIONS = { axes: ['hours'], event: 'status' };
const REFERENCE = String(file('reference.csv'))
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number))
  .map(([hours, status]) => ['working', status === 1 ? 'working' : null, hours]);

const lawOf = (records, options) => fit(records, options).model.transitions[0].sojourn;
const warns = (name, options, pattern) =>
  expect(readSpells(file(name), options).warnings).toEqual([expect.stringMatching(pattern)]);

describe('the same 24 lives', () => {
  it('have a known fit', () => {
    const { shape, scale } = lawOf(readSpells(file('reference.csv'), OPTIONS), { family: 'weibull' });
    expect(shape).toBeCloseTo(1.68612, 5);
    expect(scale).toBeCloseTo(1072.03, 2);
  });

  it.each([
    ['reference.csv', OPTIONS],
    ['status-F-S.csv', OPTIONS],
    ['status-Failed-Suspended.csv', OPTIONS],
    ['status-Failed-Suspended.csv', { axes: ['hours'], censored: 'status' }],
    ['status-1-2.csv', { ...OPTIONS, eventValues: [2] }],
    ['status-F-T.csv', { ...OPTIONS, eventValues: ['F'] }],
    ['weibullpp.csv', { axes: ['State End Time'], event: 'State F or S', count: 'Number in State' }],
    ['censor-means-failed.csv', { axes: ['hours'], event: 'censor' }],
    ['start-end-dates.csv', { dates: ['installed', 'removed'], event: 'status' }],
    ['r-write-table.txt', OPTIONS],
  ])('are read from %s with no warning', (name, options) => {
    expect(read(file(name), options)).toEqual(REFERENCE);
    expect(readSpells(file(name), options).warnings).toEqual([]);
  });

  it('are half an hour longer in duration-h-mm.csv', () => {
    expect(read(file('duration-h-mm.csv'), OPTIONS)).toEqual(
      REFERENCE.map(([from, to, x]) => [from, to, x + 0.5]),
    );
  });

  it('are 30 times as long in units-in-cells.csv', () => {
    const options = { axes: ['km'], event: 'status' };
    expect(read(file('units-in-cells.csv'), options)).toEqual(
      REFERENCE.map(([from, to, x]) => [from, to, 30 * x]),
    );
    warns('units-in-cells.csv', options, /"10,260".*read as 10260.*options\.decimal/);
  });

  it('need their coding named in status-1-2.csv, and are in doubt in status-F-T.csv', () => {
    expectRefusal(file('status-1-2.csv'), OPTIONS, 'INVALID_DATA', /^Line 3.*options\.eventValues/);
    warns('status-F-T.csv', OPTIONS, /"status", F was read as false.*options\.eventValues/);
  });
});

describe('other kinds', () => {
  it('quantity.csv holds 209 lives in 6 rows', () => {
    const { spells } = readSpells(file('quantity.csv'), { ...OPTIONS, count: 'quantity' });
    expect(spells.map(({ count = 1 }) => count)).toEqual([1, 2, 1, 3, 2, 200]);
    warns('quantity.csv', OPTIONS, /"Quantity".*options\.count/);
  });

  it('unlabelled-sum.csv ends in a sum', () => {
    warns('unlabelled-sum.csv', { axes: ['hours'] }, /line 26, column "hours".*sum/);
    const mended = readSpells(String(file('unlabelled-sum.csv')).replace(',19506', ''), { axes: ['hours'] });
    expect(mended.warnings).toEqual([]);
    expect(lawOf(mended, { family: 'weibull' }).shape).toBeCloseTo(1.77985, 5);
  });

  it('path-blank-cells.csv has a gap', () => {
    warns('path-blank-cells.csv', { layout: 'path', state: 'weather' }, /empty rows.*line 6/);
  });

  it('date-mmm-yy.csv has months for dates', () => {
    const options = { unit: 'unit', date: 'date', dateUnit: 'months', lastSpell: 'drop' };
    const lives = read(file('date-mmm-yy.csv'), options).map((spell) => spell[2]);
    expect(lives.reduce((a, b) => a + b) / 4).toBeCloseTo(8.51745, 5);
  });

  it('log-newest-first.csv has three spells', () => {
    const { spells, warnings } = readSpells(file('log-newest-first.csv'), {
      unit: 'unit',
      date: 'date',
      lastSpell: 'drop',
    });
    expect([spells.map(({ duration }) => duration[0]), warnings]).toEqual([[213, 245, 334], []]);
  });

  it('at-risk.csv has two spells in four rows', () => {
    const options = { axes: ['time'], from: 'from', to: 'to', event: 'status' };
    warns('at-risk.csv', options, /"to".*options\.layout to "at-risk"/);
    const records = readSpells(file('at-risk.csv'), { ...options, layout: 'at-risk' });
    expect(lawOf(records, { family: 'exponential', dependsOn: 'from' }).mean).toBeCloseTo(6, 6);
  });

  it('late-entry-log.csv has units that were already old', () => {
    const options = { unit: 'asset', state: 'state', axes: ['age'] };
    warns('late-entry-log.csv', options, /late entry.*"age" in options\.entry/);
    const { spells, warnings } = readSpells(file('late-entry-log.csv'), { ...options, entry: ['age'] });
    expect(warnings).toEqual([]);
    expect(spells.map(({ unit, entry, duration }) => `${unit} ${entry ?? 0} ${duration}`).sort()).toEqual([
      'A 30.5 32.5',
      'B 20.5 27.5',
      'C 10.5 25.5',
      'D 0 14.5',
      'E 25.5 40.5',
    ]);
  });

  it('intervals.csv has bounds', () => {
    warns('intervals.csv', { axes: ['lo'] }, /"hi".*options\.upper/);
    warns('intervals.csv', { axes: ['hi'] }, /"lo".*options\.upper/);
    const { spells } = readSpells(file('intervals.csv'), { axes: ['lo'], upper: ['hi'] });
    expect(spells[2]).toMatchObject({ duration: [200], upper: [2000] });
  });

  it('no-miles.csv has no mileage where there was no claim', () => {
    const options = { axes: ['months', 'miles'], event: 'claim' };
    warns('no-miles.csv', options, /"miles" is blank in 4 of 9 rows/);
    expect(readSpells(file('no-miles.csv'), options).spells[5]).toMatchObject({
      duration: [12, NaN],
      unknown: [1],
    });
  });

  it('visits.csv is panel data', () => {
    warns(
      'visits.csv',
      { unit: 'subject', state: 'state', axes: ['time'], lastSpell: 'drop' },
      /"state".*panel data/,
    );
  });
});

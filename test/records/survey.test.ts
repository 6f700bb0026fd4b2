import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openRecordsFile } from '../../src/formats/records-file.js';
import { propose } from '../../src/records/propose.js';
import { readRecords } from '../../src/records/read-spells.js';
import { survey } from '../../src/records/survey.js';

const open = async (name, sheet) =>
  (await openRecordsFile(readFileSync(`test/records/files/${name}`), { sheet })).records;
const lives = (records, options) =>
  readRecords(records, options).spells.map(({ to, duration }) => [to, ...duration]);
const HOURS = { axes: ['hours'], event: 'status' };

describe('the header', () => {
  it.each([
    ['hours\n1,5\n2,25', 1, ['hours']],
    ['Pumps\nhours\n15\n22', 2, ['hours']],
    ['Report date,2024-06-30\nRows,2\nunit,hours\nA,1\nB,2\nSigned,Tom', 3, ['unit', 'hours']],
    ['a;b\n1,5;2,5\n3,5;4', 1, ['a', 'b']],
    ['  t   e\n1.5  F\n2  S', 1, ['t', 'e']],
    ['km\n12 km\n14 km', 1, ['km']],
    ['Returns\nlot,shipped,1,2\nx,100,3,3\ny,140,2', 2, ['lot', 'shipped', '1', '2']],
    ['weather\ndry\nwet\ndry', 1, ['weather']],
    ['1,F\n2,S\n3,F', 0, ['A', 'B']],
  ])('of %j is found with no names', (text, line, headings) => {
    const { headerLine, columns } = survey(text);
    expect([headerLine, columns.map(({ heading }) => heading)]).toEqual([line, headings]);
  });

  it('may be named, or said to be missing', () => {
    const text = 't,e\n9,1\n\nt,e\n5,1\n7,0';
    expect(lives(text, { axes: ['t'], event: 'e', headerLine: 4 })).toEqual([
      ['working', 5],
      [null, 7],
    ]);
    expect(lives('5;1\n7;0', { axes: ['A'], event: 'B', headerLine: 0 })).toEqual([
      ['working', 5],
      [null, 7],
    ]);
    expect(survey(text, { headerLine: 4 }).columns[0].values).toEqual(['5', '7']);
    expect(() => lives(text, { axes: ['t'], headerLine: 3 })).toThrow(/^options\.headerLine is 3/);
    expect(() => lives(text, { axes: ['t'], headerLine: 2 })).toThrow(
      /no column "t" in the header on line 2/,
    );
  });

  it('is shown with the title, the first rows and the last', () => {
    const { lines } = survey(`Title\nt\n${'1\n'.repeat(98)}`);
    expect(lines.map(({ line }) => line)).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 98, 99, 100,
    ]);
  });
});

describe('the proposal', () => {
  it.each([
    ['status-F-S.csv'],
    ['status-1-2.csv'],
    ['r-write-table.txt'],
    ['weibullpp.csv'],
    ['start-end-dates.csv'],
    ['units-in-cells.csv', 30],
    ['page/year.csv', 30],
    ['page/actuations.csv', 30],
    ['page/dates-repairh.csv'],
    ['page/claimstatus.csv'],
    ['page/inservice.csv'],
    ['page/title.csv'],
    ['page/side-note.xlsx'],
    ['page/numbers-first.xlsx', 1, 'Data'],
    ['page/nohead-words.csv'],
    ['page/two-fail-words.csv'],
    ['page/total.csv'],
  ])('for %s gives the reference lives', async (name, scale = 1, sheet = undefined) => {
    const records = await open(name, sheet);
    const expected = lives(await open('reference.csv'), HOURS).map(([to, hours]) => [to, scale * hours]);
    expect(lives(records, propose(survey(records)))).toEqual(expected);
  });

  it.each([
    ['page/count-nobearings.csv', { axes: ['Hours'], event: 'Status', count: 'No. of bearings' }],
    ['page/int-fromh.csv', { axes: ['From (h)'], upper: ['To (h)'], count: 'Qty' }],
    ['page/km-install.csv', { axes: ['km at installation'], event: 'Status', unit: 'Serial' }],
    ['page/lifetable.csv', { axes: ['Hours'] }],
    ['no-miles.csv', { axes: ['months', 'miles'], event: 'claim' }],
    ['path-blank-cells.csv', { layout: 'path', state: 'weather' }],
    ['late-entry-log.csv', { unit: 'asset', state: 'state', axes: ['age'] }],
    ['date-mmm-yy.csv', { unit: 'unit', date: 'date' }],
    ['start-stop.csv', { unit: 'id', axes: ['tstop'], entry: ['tstart'], event: 'failed' }],
    ['nevada-cover.csv', { layout: 'nevada', count: 'shipped', axes: ['months'] }],
  ])('for %s', async (name, options) =>
    expect(propose(survey(await open(name)))).toEqual({ headerLine: 1, ...options }),
  );

  it.each([
    [
      'bus,engine,start,months,miles,replaced\n71,1,1977-03,47,166100,1\n71,2,1981-02,12,21925,0\n72,1,1977-03,44,153400,0\n73,1,1977-05,9,900,0',
      { unit: 'bus', axes: ['months', 'miles'], event: 'replaced' },
    ],
    [
      'hours,zustand\n1,kaputt\n2,heil\n3,kaputt\n4,heil\n6,heil',
      { axes: ['hours'], event: 'zustand', eventValues: ['kaputt'] },
    ],
    ['dis,mileage,status\n424,6674,1\n646,NA,0', { axes: ['dis', 'mileage'], event: 'status' }],
    ['hours;Censored\n1,5;1\n2;0', { axes: ['hours'], censored: 'Censored' }],
    ['L,R,n\nNA,186,5\n186,NA,73', { axes: ['L'], upper: ['R'], count: 'n' }],
    ['distance,failure_mode\n67,seal\n69,censored', { axes: ['distance'], to: 'failure_mode' }],
  ])('for %j', (text, options) => expect(propose(survey(text))).toEqual({ headerLine: 1, ...options }));
});

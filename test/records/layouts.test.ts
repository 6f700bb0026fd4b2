import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSpells } from '../../src/records/index.js';
import { expectRefusal, read } from './helpers.js';

describe('a row for each spell', () => {
  const STATES = { axes: ['t'], from: 'a', to: 'b' };

  it('has one state without from and to, and keeps a duration of 0', () => {
    const file = 'bus,Months,miles,replaced\n7,0,2836,1\n7,12,40000,0';
    expect(readSpells(file, { axes: ['months', 'miles'], event: 'replaced', unit: 'bus' })).toStrictEqual({
      states: ['working'],
      axes: ['months', 'miles'],
      spells: [
        { from: 'working', to: 'working', duration: [0, 2836], unit: '7', line: 2 },
        { from: 'working', to: null, duration: [12, 40000], unit: '7', line: 3 },
      ],
      warnings: [],
    });
  });

  it('censors by an empty next state, by a word, or by a flag', () => {
    expect(read('a,b,t\nx,,1\nx,Censored,2', STATES)).toEqual([
      ['x', null, 1],
      ['x', null, 2],
    ]);
    expect(read('a,b,t\n1,0,1', { ...STATES, end: '0' })).toEqual([['1', null, 1]]);
    expect(read('a,b,t,e\nx,x,1,0\nx,x,2,1', { ...STATES, event: 'e' })).toEqual([
      ['x', null, 1],
      ['x', 'x', 2],
    ]);
  });

  it('lists states as they first appear', () => {
    expect(readSpells('a,b,t\nz,y,1\nx,z,2', STATES).states).toEqual(['z', 'y', 'x']);
  });

  it('refuses a missing state, and an end word that never occurs', () => {
    expectRefusal('a,b,t\n,x,1', STATES, 'INVALID_DATA', /Line 2, column "a", is missing/);
    expectRefusal(
      'a,b,t,e\nx,,1,1',
      { ...STATES, event: 'e' },
      'INVALID_DATA',
      /Line 2, column "b".*marked as ended/,
    );
    expectRefusal('a,b,t\nx,ended,1', { ...STATES, end: 'end' }, 'UNKNOWN_NAME', /options\.end/);
  });
});

describe('an array of objects', () => {
  it('takes values or text, and keys that some records lack', () => {
    const records = Object.freeze([
      { A: 1, t: 2.5 },
      {},
      { A: '2', b: 1, t: '3.125' },
      { A: 1, b: null, t: 4n },
    ]);
    expect(read(records, { axes: ['t'], from: 'a', to: 'b' })).toEqual([
      ['1', null, 2.5],
      ['2', '1', 3.125],
      ['1', null, 4],
    ]);
  });

  it('takes dates and booleans', () => {
    const records = [
      { on: new Date('2020-01-01'), failed: false },
      { on: new Date('2020-01-11'), failed: true },
    ];
    expect(read(records, { date: 'on', event: 'failed' })).toEqual([['working', 'working', 10]]);
  });

  it.each([NaN, -1, null, true, [1]])('names the record with the duration %j', (t) => {
    expectRefusal([{ t: 1 }, {}, { t, x: 1 }], { axes: ['t'] }, 'INVALID_DATA', /^records\[2\]\.t is/);
  });
});

describe('an event log', () => {
  const LOG =
    'unit,on,state,km\nA,2020-01-01,up,1000.1\nB,2020-01-05,up,0\nA,2020-01-11,down,1000.3\nA,2020-01-12,up,1000.3\n';
  const ENDED = LOG + 'B,2020-01-25,sold,70\nA,2020-02-01,sold,1500.3\n';
  const DATES = { unit: 'unit', state: 'state', date: 'on' };
  const BOTH = { ...DATES, axes: ['km'], end: 'sold' };

  it('gives the differences between the rows of each unit', () => {
    expect(readSpells(ENDED, BOTH)).toEqual({
      states: ['up', 'down'],
      axes: ['days', 'km'],
      spells: [
        { from: 'up', to: 'down', duration: [10, 0.2], unit: 'A', line: 4 },
        { from: 'down', to: 'up', duration: [1, 0], unit: 'A', line: 5 },
        { from: 'up', to: null, duration: [20, 500], unit: 'A', line: 7 },
        { from: 'up', to: null, duration: [20, 70], unit: 'B', line: 6 },
      ],
      cumulative: 'from-first-row',
      dateUnit: 'days',
      warnings: [],
    });
  });

  it('censors at a closing date the units that had not left before', () => {
    const spells = read(LOG + 'B,2020-01-25,censored,70', { ...DATES, until: '2020-01-31' });
    expect(spells.slice(2)).toEqual([
      ['up', null, 19],
      ['up', null, 20],
    ]);
    expect(read(LOG, { ...DATES, until: '2020-01-11' })).toEqual([
      ['up', 'down', 10],
      ['down', null, 0],
      ['up', null, 6],
    ]);
    expectRefusal(LOG, { ...DATES, until: 'soon' }, 'INVALID_ARGUMENT', /options\.until/);
  });

  it('asks how watching ended', () => {
    expectRefusal(ENDED, DATES, 'AMBIGUOUS_DATA', /options\.end.*options\.lastSpell/);
    expect(read(LOG, { ...DATES, lastSpell: 'drop' })).toEqual([
      ['up', 'down', 10],
      ['down', 'up', 1],
    ]);
  });

  it('reads replacements by odometer, from new, past readings that are no jump', () => {
    const file = 'bus,km,new\n1,50,0\n1,80,1\n1,90,0\n1,110,0\n2,40,0\n3,0,1\n3,5,1';
    expect(
      read(file, { layout: 'events', unit: 'bus', axes: ['km'], event: 'new', start: 'running' }),
    ).toEqual([
      ['running', 'running', 80],
      ['running', 'running', 5],
      ['running', null, 30],
      ['running', null, 40],
    ]);
  });

  it.each([
    [
      'a reading that goes backwards',
      ENDED.replace('1500.3', '999'),
      /^Line 7, column "km", is "999".*"1000.3" \(line 5/,
    ],
    [
      'a date that goes backwards while the odometer goes on',
      ENDED.replace('01-12,up,1000.3', '01-10,up,1000.4'),
      /^Line 4, column "km".*line 5/,
    ],
    ['a row after the end', ENDED + 'B,2020-03-01,up,80', /^Line 8.*"sold" \(line 6/],
    ['a unit with one row', ENDED + 'C,2020-03-01,up,80', /^Line 8.*only reading/],
    ['a unit with only an end', ENDED + 'C,2020-03-01,sold,80', /^Line 8, column "state"/],
    ['a missing unit', ENDED.replace('\nB', '\n'), /^Line 3, column "unit", is missing/],
  ])('refuses %s', (_, file, message) => expectRefusal(file, BOTH, 'INVALID_DATA', message));

  it('warns of a lone date that goes backwards, which may be mistyped', () => {
    const { warnings } = readSpells(ENDED.replace('01-12', '01-10'), BOTH);
    expect(warnings.slice(0, 1)).toEqual([
      expect.stringMatching(/sorted by "on", which goes backwards at line 5/),
    ]);
  });

  it('refuses a change of state that is marked as censored', () => {
    expectRefusal(
      's,t,e\nup,0,1\ndown,5,0',
      { state: 's', axes: ['t'], event: 'e' },
      'INVALID_DATA',
      /Line 3.*marked as censored/,
    );
  });
});

describe('a path', () => {
  const RUNS = [
    ['a', 'b', 2],
    ['b', 'a', 1],
    ['a', null, 2],
  ];

  it('has outlasted one step less than its last run', () => {
    expect(read([...'aabaaa'])).toEqual(RUNS);
    expect(read([...'aabaaa'], { lastSpell: 'drop' })).toEqual(RUNS.slice(0, 2));
    expect(readSpells([1, 2], { axes: ['weeks'] })).toMatchObject({ states: ['1', '2'], axes: ['weeks'] });
  });

  it.each(['a\na\nb\na\na\na\n', 'a,a,b,a,a,a\n', 'a a b a a a', '"a";"a";"b";"a";"a";"a";'])(
    'is read from the text %j',
    (text) => expect(read(text, { layout: 'path' })).toEqual(RUNS),
  );

  it('does not take a header for a state', () => {
    expectRefusal('wind\na\na\nb', { layout: 'path' }, 'AMBIGUOUS_DATA', /"wind".*options\.state/);
    expect(read('wind\na\na\nb\na\na\na', { layout: 'path', state: 'wind' })).toEqual(RUNS);
  });

  it('keeps units apart', () => {
    const options = { layout: 'path', state: 's', unit: 'u' };
    expect(read('u,s\n1,a\n2,a\n1,a\n2,b', options)).toEqual([
      ['a', 'b', 1],
      ['a', null, 1],
      ['b', null, 0],
    ]);
  });

  it('refuses a gap', () => expectRefusal(['a', null, 'b'], {}, 'INVALID_DATA', /records\[1\] is missing/));

  it("gives the counts behind smmR's empirical kernel", () => {
    const { path, empirical } = JSON.parse(readFileSync('test/reference/smmr-fit.json', 'utf8'));
    const spells = read(path, { lastSpell: 'drop' });
    const kernel = empirical.kernel.data.map(() => 0);
    for (const [from, to, k] of spells) {
      kernel[9 * k + 3 * (from - 1) + (to - 1)] += 1 / spells.filter((spell) => spell[0] === from).length;
    }
    kernel.forEach((value, at) => expect(value).toBeCloseTo(empirical.kernel.data[at], 13));
  });
});

describe('arguments', () => {
  it.each([
    [{}, /options\.axes is missing/],
    [{ axes: 't' }, /an array of column names/],
    [{ axes: ['t', 't'] }, /repeats/],
    [{ axes: ['t'], event: 't' }, /twice/],
    [{ axes: ['t'], from: 'a' }, /options\.to is missing/],
    [{ axes: ['t'], event: 'a', censored: 'b' }, /left out/],
    [{ axes: ['t'], start: 'up' }, /"events" for options\.start/],
    [{ axes: ['t'], date: 'a', until: '2020-01-01' }, /readings on that day/],
    [{ axes: ['t'], delimiter: 'tab' }, /one character/],
  ])('refuses the options %j', (options, message) =>
    expectRefusal('t,a,b\n1,1,1', options, 'INVALID_ARGUMENT', message),
  );

  it('suggests the option that was meant', () => {
    expectRefusal('t\n1', { axis: ['t'] }, 'UNKNOWN_NAME', /did you mean "axes"/);
  });

  it('refuses what is not records', () => {
    expectRefusal('lives.csv', { axes: ['t'] }, 'INVALID_ARGUMENT', /rather than its name/);
    expectRefusal(new Float64Array(3), { axes: ['t'] }, 'INVALID_ARGUMENT', /bytes or text/);
    expectRefusal([[1, 2]], { axes: ['t'] }, 'INVALID_DATA', /records\[0\]/);
  });
});

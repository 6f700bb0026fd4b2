// Files as R and databases export them. The expected fits are from R's survival, or its optim on the written likelihood.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { noticeOf, noticesOf } from '../../src/base/notice.js';
import { checkFit, fit, forecast, readSpells } from '../../src/fit/index.js';
import { MarkovRenewalChain, reliability } from '../../src/index.js';
import { groupingsOf } from '../../src/records/groupings.js';
import { expectRefusal, sketch, warningsOf } from './helpers.js';

const file = (name) => readFileSync(`test/records/files/${name}.csv`);
const noticed = (records, options) => noticesOf(warningsOf(records, options));
const codes = (records, options) => noticed(records, options).map(({ code }) => code);
const T = { axes: ['t'] };
const TE = { ...T, event: 'e' };

function expectWeibull(spells, expected, options = {}) {
  const fitted = fit(spells, { family: 'weibull', ...options });
  expected.forEach((value, n) =>
    expect(Math.abs(fitted.parameters[n].estimate / value - 1)).toBeLessThan(3e-5),
  );
  return fitted;
}

const claimsOf = (fitted, fleet, limits, more = {}) =>
  forecast(fitted, { fleet, limits: [limits], period: 100, periods: 1, ...more });

describe('start and stop rows', () => {
  const ROWS = { axes: ['tstop'], entry: ['tstart'], unit: 'id' };
  const U = { ...TE, entry: ['s'], unit: 'u' };

  it('are joined into lives', () => {
    const spells = readSpells(file('start-stop'), { ...ROWS, event: 'failed' });
    expect(spells.warnings).toEqual([]);
    const fitted = expectWeibull(spells, [2.6084, 555.235]);
    expect(spells.spells.filter(({ to, duration }) => to === null && duration[0] < 800)).toHaveLength(13);
    expect(claimsOf(fitted, spells, 800, { repair: 'none' }).claims.value[0]).toBeCloseTo(3.6805, 3);
  });

  it('ask for their units', () => {
    expect(
      noticed(file('start-stop'), { axes: ['tstop'], entry: ['tstart'], event: 'failed' }),
    ).toMatchObject([{ code: 'start-stop', remedy: { unit: 'id' } }]);
  });

  it('keep their ages under minimal repair', () => {
    const spells = readSpells(file('recurrent-start-stop'), { ...ROWS, event: 'status', repair: 'minimal' });
    expect(spells.warnings).toEqual([]);
    const fitted = expectWeibull(spells, [1.29818, 254.593]);
    expect(claimsOf(fitted, spells, 1000).claims.value[0]).toBeCloseTo(16.802, 2);
  });

  it('start a new life at a failure, in any order and across a gap, and say so', () => {
    const rows = ['A,0,4,0', 'A,4,10.1,1', 'A,10.1,12,0', 'A,12,13,0', 'A,15,20.3,1', 'B,2,3,0', 'B,3,5,0'];
    const lives = ['A: failed 10.1', 'A: running 2.9', 'A: failed 10.2 entry 4.9', 'B: running 5 entry 2'];
    for (const order of [rows, [...rows].reverse()]) {
      expect(sketch(['u,s,t,e', ...order].join('\n'), U).sort()).toEqual([...lives].sort());
    }
    const text = ['u,s,t,e', ...rows].join('\n');
    expect(codes(text, U)).toEqual(['start-stop-repair']);
    expect(codes(text, { ...U, repair: 'replace' })).toEqual([]);
    expect(sketch(text, { ...U, repair: 'minimal' }).slice(0, 3)).toEqual([
      'A: failed 10.1',
      'A: running 13 entry 10.1',
      'A: failed 20.3 entry 15',
    ]);
    expectRefusal(`${text}\nB,4,6,1`, U, 'INVALID_DATA', /line 9 starts at 4.*stops, at 5/);
  });

  it('count each stay from its start, in a row for each risk too', () => {
    const text = 'u,a,b,s,t,e\n1,x,y,0,4,1\n1,x,z,0,4,0\n1,y,z,4,9,1';
    expect(sketch(text, { ...U, from: 'a', to: 'b', layout: 'at-risk' })).toEqual(['1: x>y 4', '1: y>z 5']);
  });

  it('stay apart where a covariate changes, or where each life has its own clock', () => {
    const text = 'u,s,t,e,x\nA,0,4,0,1\nA,4,6,0,1\nA,6,9,1,2\nA,0,3,0,2';
    expect(sketch(text, { ...U, covariates: ['x'], start: 'new' })).toEqual([
      'A: new> 6',
      'A: new>working 9 entry 6',
      'A: running 3',
    ]);
  });

  it('of dates are joined by the start of their life, and are in doubt without it', () => {
    const text = 'u,new,a,b,e\nA,2020-01-01,2020-01-01,2020-01-05,0\nA,2020-01-01,2020-01-05,2020-01-09,1';
    expect(codes(text, { unit: 'u', event: 'e', dates: ['a', 'b'] })).toEqual(['abutting-dates']);
    expect(sketch(text, { unit: 'u', event: 'e', dates: ['new', 'b'], entry: ['a'] })).toEqual([
      'A: failed 8',
    ]);
  });

  it('are not parted by a second spelling of their unit', () => {
    const text = 'u,s,t,e\nA,0,4,0\nA,4,6,0\na,6,9,1';
    expectRefusal(text, U, 'AMBIGUOUS_DATA', /^Line 4.*options\.similarNames/);
    expect(sketch(text, { ...U, similarNames: 'same' })).toEqual(['A: failed 9']);
  });

  it('are not seen in lives that merely share a site', () => {
    expect(sketch('u,s,t,e\nA,1,5,1\nA,2,7,0\nA,3,4,1', U)).toEqual([
      'A: failed 5 entry 1',
      'A: running 7 entry 2',
      'A: failed 4 entry 3',
    ]);
  });
});

describe('only what is known to mean so is a running unit', () => {
  const X = { axes: ['x'] };

  it('reads a code for left censoring', () => {
    for (const status of [{ censored: 'c' }, { event: 'c', eventValues: [0] }]) {
      const spells = readSpells(file('left-code'), { ...X, ...status, leftValues: [-1] });
      expect(spells.warnings).toEqual([]);
      expectWeibull(spells, [1.98134, 94.3131]);
    }
    expectRefusal(
      file('left-code'),
      { ...X, event: 'c', skipInvalid: true },
      'INVALID_DATA',
      /^Line 5[^;]*options\.leftValues[^;]*$/,
    );
    expect(codes(file('left-code'), { ...X, event: 'c', eventValues: [0] })).toEqual(['mixed-survivors']);
    expect(codes(file('left-code'), { ...X, event: 'c', leftValues: [-1] })).toEqual(['doubtful-flags']);
  });

  it("reads R's interval codes, and left censoring after a late entry", () => {
    const options = { ...TE, upper: ['b'], eventValues: [1, 3], leftValues: [2] };
    expect(sketch('t,b,e\n5,,0\n6,6,1\n7,,2\n8,9,3', options)).toEqual([
      'running 5',
      'failed 6',
      'failed 0..7',
      'failed 8..9',
    ]);
    const found = { dates: ['a', 'b'], event: 'e', leftValues: ['L'], until: '2020-01-05' };
    expectRefusal('a,b,e\n2020-01-01,2020-01-09,L', found, 'INVALID_DATA', /may have failed before/);
    expect(sketch('t,s,e\n5,2,L', { ...TE, entry: ['s'], leftValues: ['l'] })).toEqual([
      'failed 2..5 entry 2',
    ]);
  });

  it('reads a word for survivors among the modes, or in a status', () => {
    const options = { axes: ['hours'], to: 'outcome' };
    expect(warningsOf(file('survivor-word'), options)).toEqual([
      expect.stringMatching(/^Nothing is censored.*"Unrevised".*options\.censoredValues/),
    ]);
    expect(codes(file('survivor-word'), { ...options, censoredValues: [] })).toEqual([]);
    const spells = readSpells(file('survivor-word'), { ...options, censoredValues: ['unrevised'] });
    const chain = new MarkovRenewalChain(fit(spells, { family: 'weibull', competing: true }).model);
    expect(reliability(chain, { at: [1000], up: ['working'] }).value).toBeCloseTo(0.278859, 5);
    expect(sketch('t,e\n1,Leaked\n2,Fine\n3,Seized', { ...TE, censoredValues: ['fine'] })).toEqual([
      'failed 1',
      'running 2',
      'failed 3',
    ]);
  });

  it.each(['#REF!', '#N/A', '#BEZUG!', '#¿NOMBRE?', 'Err:502', '#####', '?'])(
    'refuses %s where a blank would mean something',
    (cell) => {
      for (const [text, options] of [
        [`a,b\n2020-01-01,${cell}`, { dates: ['a', 'b'], until: '2021-01-01' }],
        [`t,b\n1,${cell}`, { ...T, to: 'b' }],
        [`t,b\n1,${cell}`, { ...T, upper: ['b'] }],
        [`t,b\n1,${cell}`, { ...T, entry: ['b'] }],
        [`t,b\n1,${cell}`, { ...T, event: 'b', eventValues: [1] }],
        [`sold,a,b\n9,1,${cell}\n9,,1`, { layout: 'nevada' }],
      ]) {
        expectRefusal(text, options, 'INVALID_DATA', /^Line 2, column "b".*not known/);
      }
      expect(sketch(`t,km,m,e\n1,${cell},${cell},0`, { axes: ['t', 'km'], to: 'm', event: 'e' })).toEqual([
        'running 1,NaN',
      ]);
    },
  );

  it.each(['1899-12-30', '1/1/1900', '1904-01-01'])(
    'refuses the zero date %s, unless it is among its like',
    (zero) => {
      expectRefusal(
        `a,b\n${zero},2020-01-01`,
        { dates: ['a', 'b'] },
        'INVALID_DATA',
        /^Line 2, column "a".*how a 0 looks/,
      );
      expect(sketch(`a,b\n${zero},1910-01-01`, { dates: ['a', 'b'] })).toHaveLength(1);
    },
  );

  it('says what it made of a blank column of modes', () => {
    const text = 't,m,e\n1,,1\n2,,0';
    expect(sketch(text, { ...TE, to: 'm' })).toEqual(['failed 1', 'running 2']);
    for (const options of [TE, T]) expect(codes(text, { ...options, to: 'm' })).toEqual(['blank-column']);
  });
});

describe('a state that a log repeats', () => {
  it('may be one stay', () => {
    const [text, options] = ['t,s\n0,up\n2,up\n5,down\n6,up\n9,censored', { ...T, state: 's' }];
    expect(noticed(text, options)).toMatchObject([{ code: 'repeated-state', line: 3 }]);
    expect(sketch(text, { ...options, sameState: 'censored' })).toEqual(['up>down 5', 'down>up 1', 'up> 3']);
    for (const sameState of ['censored', 'jump']) expect(codes(text, { ...options, sameState })).toEqual([]);
  });

  it('may be a fault within another, which sameState would misread', () => {
    const options = { axes: ['hours'], state: 'state', end: 'end' };
    expect(codes(file('overlap'), { ...options, sameState: 'censored' })).toEqual(['overlapping-faults']);
    const [{ remedy }] = noticed(file('overlap'), options);
    const spells = readSpells(file('overlap'), { ...options, ...remedy });
    expect(spells.warnings).toEqual([]);
    const [up, down] = fit(spells, { family: 'exponential' }).parameters.map(({ estimate }) => estimate);
    expect(up / (up + down)).toBeCloseTo(0.870676, 5);
  });

  it('may mark the end of observation', () => {
    const options = { axes: ['time'], state: 'state', unit: 'id' };
    expectRefusal(file('log-last-repeat'), options, 'AMBIGUOUS_DATA', /options\.sameState to "censored"/);
    expect(codes(file('log-last-repeat'), { ...options, lastSpell: 'drop' })).toEqual(['repeated-state']);
    const spells = readSpells(file('log-last-repeat'), { ...options, sameState: 'censored' });
    const { model } = fit(spells, { family: 'exponential', competing: true });
    expect(reliability(new MarkovRenewalChain(model), { at: [4], up: ['1'] }).value).toBeCloseTo(0.32319, 5);
  });

  it('is panel data at irregular visits too, whatever sameState says', () => {
    const rows = Array.from({ length: 60 }, (_, n) => ({
      u: n % 6,
      t: 1.07 ** n - 1.07 ** (n % 6),
      s: 1 + Math.floor((n + 7 * (n % 6)) / 40),
    }));
    for (const how of [{ lastSpell: 'drop' }, { sameState: 'censored' }]) {
      expect(codes(rows, { ...T, unit: 'u', state: 's', ...how })).toEqual(['panel']);
    }
  });
});

describe('the end of observation', () => {
  const DATES = { dates: ['installed', 'removed'], until: '2022-09-27' };

  it.each([
    ['past-cutoff', DATES, 'after-until'],
    ['placeholder-end', { ...DATES, event: 'status' }, 'placeholder'],
  ])('censors the late ends of %s', (name, options, code) => {
    for (const text of [String(file(name)), String(file(name)).replaceAll('9999', '2099')]) {
      expect(codes(text, options)).toEqual([code]);
      expectWeibull(readSpells(text, options), [1.7573, 1320.15]);
    }
  });

  it('is needed for a placeholder, which is never a failure', () => {
    const text = 'a,b,e\n2020-01-01,2099-12-31,1\n2020-01-01,2021-01-01,1';
    expectRefusal(text, { dates: ['a', 'b'], skipInvalid: true }, 'INVALID_DATA', /^Line 2.*options\.until/);
    expectRefusal(
      text,
      { dates: ['a', 'b'], event: 'e', until: '2022-01-01' },
      'INVALID_DATA',
      /^Line 2.*marked as ended/,
    );
    expectRefusal(
      'd\n2020-01-01\n9999-12-31',
      { date: 'd', lastSpell: 'drop' },
      'INVALID_DATA',
      /^Line 3.*options\.until/,
    );
    expect(warningsOf('a,b\n2040-01-01,2050-01-01', { dates: ['a', 'b'] })).toEqual([]);
  });

  it('takes in the whole of its day', () => {
    const options = { ...DATES, until: '2024-06-30', dateUnit: 'hours' };
    expect(sketch(file('until-same-day'), options)).toEqual([
      `failed ${181 * 24 + 6}`,
      `running ${181 * 24 - 8}`,
    ]);
    expect(sketch(file('until-same-day'), { ...options, until: '2024-06-30 12:00' })[0]).toBe(
      `running ${181 * 24 + 4}`,
    );
  });

  it('leaves out units that start later, and knows no other clock on that day', () => {
    const text = 'a,b,km\n2020-01-01,2020-03-01,70\n2020-02-01,2020-02-02,5';
    const options = { dates: ['a', 'b'], axes: ['km'], until: '2020-01-11' };
    expect(sketch(text, options)).toEqual(['running 10,NaN']);
    expect(codes(text, options)).toEqual(['after-until', 'after-until', 'unknown-clock']);
  });
});

describe('a Nevada chart', () => {
  const NEVADA = { layout: 'nevada' };

  it('that is older than its cover is censored there', () => {
    expect(codes(file('nevada-cover'), NEVADA)).toEqual(['chart-cover']);
    expectWeibull(readSpells(file('nevada-cover'), NEVADA), [1.42615, 71.5778], { roundingMode: 'up' });
    const zeros = String(file('nevada-cover')).replace(/,+$/gm, (commas) => ',0'.repeat(commas.length));
    expect(noticed(zeros, NEVADA)).toMatchObject([{ code: 'chart-cover', option: 'limits' }]);
  });

  it.each(['month,Jul,Aug,shipped\nJun,3,4,100\nJul,,2,140', 'M1,M2,Total,sold,Note\n3,4,7,100\n,2,2,140'])(
    'may have its shipments last, as in %j',
    (text) => expect(sketch(text, NEVADA)).toEqual(sketch('sold,a,b\n100,3,4\n140,,2', NEVADA)),
  );
});

describe('truncation and weights', () => {
  it('are read, and asked for', () => {
    const returns = { axes: ['age'], event: 'failed' };
    const [{ remedy }] = noticed(file('returns-only'), returns);
    expect(remedy).toEqual({ truncation: ['truncation time'] });
    expectWeibull(readSpells(file('returns-only'), { ...returns, ...remedy }), [1.50703, 23.404]);

    const lives = { ...T, event: 'failed' };
    expect(noticed(file('weights'), lives)).toMatchObject([{ remedy: { weight: 'w' } }]);
    expectRefusal(file('weights'), { ...lives, count: 'w' }, 'INVALID_DATA', /options\.weight/);
    expectWeibull(readSpells(file('weights'), { ...lives, weight: 'w' }), [1.38555, 1205.64]);
  });

  it('may be a date, blank or 0', () => {
    const text =
      'a,b,c,w\n2020-01-01,2020-01-03,2020-01-11,2.5\n2020-01-01,2020-01-04,,1\n2020-01-01,2020-01-05,,0';
    expect(readSpells(text, { dates: ['a', 'b'], truncation: ['c'], weight: 'w' }).spells).toEqual([
      { from: 'working', to: 'working', duration: [2], truncation: [10], weight: 2.5, line: 2 },
      { from: 'working', to: 'working', duration: [3], line: 3 },
    ]);
  });

  it.each([
    ['5,1,4', { truncation: ['x'] }, /no earlier than the end/],
    ['5,0,9', { truncation: ['x'] }, /still running/],
    ['5,1,-1', { weight: 'x' }, /a weight/],
    ['5,1,', { weight: 'x' }, /a weight/],
    ['5,1,NA', { covariates: ['x'] }, /is a covariate/],
  ])('refuse %j under %j', (row, options, message) => {
    expectRefusal(
      `t,e,x\n${row}`,
      { ...TE, ...options },
      'INVALID_DATA',
      new RegExp(`^Line 2, column "x".*${message.source}`),
    );
  });
});

it('many repairs of a few units raise no alarm', () => {
  const spells = readSpells(file('many-repairs'), {
    axes: ['hours'],
    event: 'failed',
    unit: 'line',
    cumulative: true,
    repair: 'minimal',
  });
  expect(checkFit(spells, expectWeibull(spells, [1.054714, 2.980745])).warnings).toEqual([]);
});

it('a threshold is fitted', () => {
  const spells = readSpells(file('threshold'), { axes: ['kilocycles'], event: 'failed' });
  const { parameters } = fit(spells, { family: 'weibull', threshold: true });
  expect(parameters.find(({ name }) => name === 'shift').estimate).toBeCloseTo(140.2374, 2);
});

it('says where every point may part thousands', () => {
  expect(codes('t,e\n34.000,1\n950,0', TE)).toEqual(['doubtful-point']);
  expect(codes('t,e\n34.000,1\n950,0', { ...TE, decimal: '.' })).toEqual([]);
  expect(codes('t,e\n34.000,1\n0.950,0', TE)).toEqual([]);
});

it('says where a word for a missing end stands beside empty cells', () => {
  const options = { dates: ['a', 'b'], until: '2021-01-01' };
  expect(noticed('a,b\n2020-01-01,\n2020-01-01,n/a', options)).toMatchObject([
    { code: 'mixed-blanks', line: 3 },
  ]);
  expect(codes('a,b\n2020-01-01,NA\n2020-01-01,NA', options)).toEqual([]);
});

describe('covariates', () => {
  const valuesOf = (text, options) => readSpells(text, options).spells.map(({ covariates }) => covariates);

  it('are numbers or names, under the names that the option gives', () => {
    expect(
      valuesOf('t;Temp C;Plant\n1;-2,5;A\n2;1.200,0;007\n3;hot;2', { ...T, covariates: ['temp_c', 'Plant'] }),
    ).toEqual([
      { temp_c: -2.5, Plant: 'A' },
      { temp_c: 1200, Plant: '007' },
      { temp_c: 'hot', Plant: 2 },
    ]);
    expect(valuesOf('t,x\n1,(2.5)\n2,3-\n3,(none)', { ...T, covariates: ['x'] })).toEqual([
      { x: -2.5 },
      { x: -3 },
      { x: '(none)' },
    ]);
    expectRefusal('t,p\n1,A\n2,a', { ...T, covariates: ['p'] }, 'AMBIGUOUS_DATA', /options\.similarNames/);
  });

  it("are those at a spell's start in a log, and must last through a life of running readings", () => {
    const log = 't,s,x\n0,up,1\n5,down,2\n7,censored,';
    expect(valuesOf(log, { ...T, state: 's', covariates: ['x'] })).toEqual([{ x: 1 }, { x: 2 }]);
    const options = { ...TE, cumulative: true, covariates: ['x'] };
    expect(valuesOf('t,e,x\n2,0,1\n5,1,1\n7,0,2', options)).toEqual([{ x: 1 }, { x: 2 }]);
    expectRefusal(
      't,e,x\n2,0,1\n5,1,2',
      { ...TE, cumulative: true, weight: 'x' },
      'INVALID_DATA',
      /same life/,
    );
    expectRefusal('t,e,x\n2,0,1\n5,1,2', options, 'INVALID_DATA', /^Line 3, column "x".*same life/);
  });

  it('are offered to the check where no option names them', () => {
    const rows = [
      ['t', 'temp', 'fate', 'note'],
      [1, 150, 'Running', ''],
      ['x', 150, 'Seized', ''],
      [3, 170, 'Seized', 'a'],
    ];
    const objects = rows
      .slice(1)
      .map((row) => Object.fromEntries(row.map((cell, at) => [rows[0][at], cell])));
    for (const records of [rows.join('\n'), objects]) {
      expect([...groupingsOf(readSpells(records, { ...T, skipInvalid: true }))]).toEqual([
        ['temp', ['150', '170']],
      ]);
    }
  });
});

describe('choosing rows', () => {
  const TEXT = 'plant,line,t,e\nA,1.0,5,1\nB,1,junk,1\na,2,6,0\n,1,7,1';

  it('keeps those that `where` lists, and reads no other', () => {
    expect(sketch(TEXT, { ...TE, where: { plant: 'A' } })).toEqual(['failed 5', 'running 6']);
    expect(sketch(TEXT, { ...TE, where: { Plant: ['a', ''], line: 1, e: [1] } })).toEqual([
      'failed 5',
      'failed 7',
    ]);
    const erring = [TEXT.replace('\n,1', '\n#REF!,1'), { ...TE, where: { plant: ['A', ''] } }];
    expect([sketch(...erring).length, codes(...erring)]).toEqual([2, ['unknown-value']]);
    expect(codes(TEXT, { ...TE, where: { plant: ['A', 'C'] } })).toEqual(['absent-value']);
    expectRefusal(TEXT, { ...TE, where: { plant: 'C' } }, 'INVALID_DATA', /No row has "C".*"a", "b"/);
    expectRefusal(TEXT, { ...TE, where: { site: 'A' } }, 'UNKNOWN_NAME', /no column "site"/);
    expectRefusal(TEXT, { ...TE, where: { plant: [] } }, 'INVALID_ARGUMENT', /^options\.where\["plant"\]/);
  });

  it('leaves out invalid ones of every kind, with one warning', () => {
    const text = 'u,t,e\nA,5,1\nB,-1,1\nC,,0\nD,1,200,1\nE,6,pending\nF,7,#REF!\n,8,1\nG,9,0\nTotal,35,1';
    const options = { ...TE, unit: 'u', skipInvalid: true };
    expect(sketch(text, options)).toEqual(['A: failed 5', 'G: running 9']);
    expect(warningsOf(text, options)).toEqual([
      expect.stringMatching(
        /^7 of 9 rows were left out as invalid, on lines 3, 4, 5, 6, 7, 8, 10;.*Line 3, column "t", is "-1"/,
      ),
    ]);
    expect(warningsOf([{ t: 1 }, { t: 'x' }], { ...T, skipInvalid: true })).toEqual([
      expect.stringMatching(/index 1;/),
    ]);
  });

  it('leaves out a reading that runs backwards in a log', () => {
    const text = 'd,km,e\n2020-01-01,10,0\n2020-01-02,3,1\n2020-02-30,11,1\n2020-01-05,20,1';
    expect(sketch(text, { date: 'd', axes: ['km'], event: 'e', skipInvalid: true })).toEqual(['failed 4,10']);
  });

  it.each([
    ['t,e\n1,1\n2,2', TE, /options\.eventValues/],
    ['a,b\n2020-01-01,2020-02-01\n2020-01-01,', { dates: ['a', 'b'] }, /options\.until/],
    ['t\nx\ny', T, /^Line 2/],
  ])('still refuses %j, which needs an option or has no valid row', (text, options, message) =>
    expectRefusal(text, { ...options, skipInvalid: true }, 'INVALID_DATA', message),
  );

  it('offers to skip a footer', () => {
    const options = { axes: ['hours'], event: 'status' };
    let error;
    try {
      readSpells(file('page/total'), options);
    } catch (caught) {
      error = caught;
    }
    expect(noticeOf(error)).toMatchObject({ code: 'summary-row', line: 26, remedy: { skipLines: [26, 27] } });
    expect(sketch(file('page/total'), { ...options, skipLines: [26, 27] })).toEqual(
      sketch(file('reference'), options),
    );
  });
});

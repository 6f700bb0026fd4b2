import { describe, expect, it } from 'vitest';
import { expectRefusal, read } from './helpers.js';

const column = (cells, delimiter = ';') =>
  [`t${delimiter}x`, ...cells.map((cell) => `"${cell}"${delimiter}x`)].join('\n');
const numbers = (cells, options = {}, delimiter = ';') =>
  read(column(cells, delimiter), { axes: ['t'], ...options }).map((spell) => spell[2]);

describe('numbers', () => {
  it.each([
    [
      ['1,234', '0,5'],
      [1.234, 0.5],
    ],
    [
      ['1,234', '0.5'],
      [1234, 0.5],
    ],
    [
      ['1.234', '1.234.567'],
      [1234, 1234567],
    ],
    [
      ['1,234', '1,23,456'],
      [1234, 123456],
    ],
    [
      ['0,123', '1234,567'],
      [0.123, 1234.567],
    ],
    [
      ["1'234.5", '+3', '.5', '2.', '1.5E+03', '-0'],
      [1234.5, 3, 0.5, 2, 1500, 0],
    ],
  ])('%j are %j', (cells, values) => expect(numbers(cells)).toEqual(values));

  it('asks which mark is the decimal one where no cell shows it', () => {
    expectRefusal(
      column(['12', '1,234'], ','),
      { axes: ['t'] },
      'AMBIGUOUS_DATA',
      /Line 3.*"1,234".*options\.decimal/,
    );
    expectRefusal(column(['12', '1.234']), { axes: ['t'] }, 'AMBIGUOUS_DATA', /options\.decimal/);
    expect(numbers(['1,234'], { decimal: '.' })).toEqual([1234]);
    expect(numbers(['1,234'], { decimal: ',' })).toEqual([1.234]);
  });

  it('takes 1.234 as written in a comma-separated file', () => {
    expect(numbers(['1.234'], {}, ',')).toEqual([1.234]);
  });

  it('refuses a column with both marks, or against the option', () => {
    expectRefusal(column(['1,5', '2.5']), { axes: ['t'] }, 'INVALID_DATA', /Line 3.*"1,5" \(line 2/);
    expectRefusal(column(['1,5']), { axes: ['t'], decimal: '.' }, 'INVALID_DATA', /decimal mark "\."/);
  });

  it.each([
    '',
    'NA',
    '-3',
    '−3',
    '-1,234',
    'Infinity',
    '1e999',
    '0x10',
    '12 km',
    '1 2',
    '1,2,3',
    '5%',
    '1:30',
  ])('refuses %j with its line and column', (cell) =>
    expectRefusal(column(['1', cell]), { axes: ['t'] }, 'INVALID_DATA', /^Line 3, column "t", is/),
  );
});

const LOG = { date: 't', lastSpell: 'drop' };
const gap = (cells, options = {}) => read(column(cells), { ...LOG, ...options })[0][2];

describe('dates', () => {
  // 3 February to 25 March 2020 is 26 + 25 days.
  it.each([
    ['2020-02-03', '2020-03-25'],
    ['2020/2/3', '2020.03.25'],
    ['20200203', '20200325'],
    ['03/02/2020', '25/03/2020'],
    ['2/3/2020', '3/25/2020'],
    ['2/3/20', '3/25/20'],
    ['3.2.2020', '25. 3. 2020'],
    ['03-Feb-20', '25MAR2020'],
    ['February 3rd, 2020', 'Wed, Mar 25, 2020'],
    ['3 février 2020', '25. März 2020'],
    ['2020年2月3日', '25 de marzo de 2020'],
    ['43864', '2020-03-25'],
    ['2020-02-03 00:00:00', '3/25/2020 12:00 AM'],
    ['2020-02-03T13:30:00.000Z', '2020-03-25 8:30 am -05:00'],
    ['2020-02-03 13:30', '2020-03-25 1:30:00 PM'],
  ])('%s to %s is 51 days', (...cells) => expect(gap(cells)).toBe(51));

  it('reads a month as its first day', () => expect(gap(['2020-02', 'Mar 2020'])).toBe(29));

  it('crosses the century with two-digit years', () => expect(gap(['12/31/99', '01/01/00'])).toBe(1));

  it('gives time in the unit asked for', () => {
    expect(gap(['2020-01-01 23:00', '2020-01-02 00:30'], { dateUnit: 'hours' })).toBe(1.5);
    expect(gap(['2020-01-01', '2024-01-01'], { dateUnit: 'months' })).toBe(48);
  });

  it('asks for the order where no date shows it', () => {
    const cells = ['03/04/2020', '05/04/2020'];
    expectRefusal(
      column(cells),
      LOG,
      'AMBIGUOUS_DATA',
      /Line 2.*2020-04-03 if options\.dateOrder.*2020-03-04/,
    );
    expectRefusal(column(['20-03-25', '21-03-25']), LOG, 'AMBIGUOUS_DATA', /"ymd"/);
    expect(gap(cells, { dateOrder: 'dmy' })).toBe(2);
    expect(gap(cells, { dateOrder: 'mdy' })).toBe(61);
  });

  it('refuses a column of two orders, or with and without zones', () => {
    expectRefusal(
      column(['25/03/2020', '04/26/2020']),
      LOG,
      'INVALID_DATA',
      /Line 3.*day, month, year.*line 2/,
    );
    expectRefusal(column(['2020-01-01 10:00Z', '2020-01-02 10:00']), LOG, 'INVALID_DATA', /with a zone/);
  });

  it.each(['', '2021-02-29', '2021-13-01', '2021-01-01 25:00', '3 jui 2021', 'Mar-21', '2021', '########'])(
    'refuses %j',
    (cell) => expectRefusal(column(['2020-01-01', cell]), LOG, 'INVALID_DATA', /^Line 3, column "t".*a date/),
  );
});

describe('yes and no', () => {
  const ends = (file, key) => read(file, { axes: ['t'], [key]: 'e' }).map((spell) => spell[1]);

  it.each([
    ['1', '0'],
    ['1.0', '0.0'],
    ['TRUE', 'False'],
    ['Yes', 'no'],
    ['Y', 'N'],
    ['WAHR', 'FALSCH'],
  ])('%s and %s', (yes, no) => {
    expect(ends(`t,e\n1,${yes}\n2,${no}`, 'event')).toEqual(['working', null]);
    expect(ends(`t,e\n1,${yes}\n2,${no}`, 'censored')).toEqual([null, 'working']);
  });

  it.each(['', '2', 'maybe'])('refuses %j', (cell) => {
    expectRefusal(`t,e\n1,${cell}`, { axes: ['t'], event: 'e' }, 'INVALID_DATA', /^Line 2, column "e"/);
  });
});

describe('names', () => {
  it.each(['Up', 'up.'])('asks whether %j is the state "up"', (twin) => {
    const path = ['up', twin, 'down'];
    expectRefusal(path, {}, 'AMBIGUOUS_DATA', /records\[1\].*options\.similarNames/);
    expect(read(path, { similarNames: 'same' })[0]).toEqual(['up', 'down', 2]);
    expect(read(path, { similarNames: 'distinct' })[0]).toEqual(['up', twin, 1]);
  });

  it('takes 2.0 for the state 2', () => {
    expect(read('a,b,t\n1,2.0,5\n2,,6', { from: 'a', to: 'b', axes: ['t'] })).toEqual([
      ['1', '2', 5],
      ['2', null, 6],
    ]);
  });

  it('has no reserved names', () => {
    expect(read(['__proto__', 'constructor'])[0]).toEqual(['__proto__', 'constructor', 1]);
  });
});

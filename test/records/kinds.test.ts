import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkSpell } from '../../src/records/check-spell.js';
import { readSpells } from '../../src/records/index.js';
import { expectRefusal, sketch, warningsOf } from './helpers.js';

const T = { axes: ['t'] };
const TE = { ...T, event: 'e' };
const only = (pattern) => [expect.stringMatching(pattern)];

describe('counts', () => {
  it('are kept as they are, and a count of 0 is no spell', () => {
    expect(sketch('t,n\n1,1\n2,0\n3,"1,200"\n4,9e12', { ...T, count: 'n' })).toEqual([
      'failed 1',
      'failed 3 ×1200',
      'failed 4 ×9000000000000',
    ]);
  });

  it.each(['', '1.5', '-1', '2 km'])('refuses %j', (cell) =>
    expectRefusal(
      `t,n\n1,${cell}`,
      { ...T, count: 'n' },
      'INVALID_DATA',
      /^Line 2, column "n".*whole number/,
    ),
  );

  it('may be blank on a running reading', () =>
    expect(sketch('t,e,n\n5,0,', { ...TE, count: 'n', cumulative: true })).toEqual(['running 5']));

  it.each([{ cumulative: true }, { layout: 'events', start: 'working' }])(
    'are jumps at once under %j',
    (how) => {
      const options = { ...T, unit: 'u', count: 'n', ...how };
      const file = 'u,t,n\nA,5,3\nA,7,0\nA,9,1\nA,12,0';
      expect(sketch(file, options)).toEqual(['A: failed 5', 'A: failed 0 ×2', 'A: failed 4', 'A: running 3']);
      expect(sketch(file, { ...options, repair: 'minimal' })).toEqual([
        'A: failed 5',
        'A: failed 5 entry 5 ×2',
        'A: failed 9 entry 5',
        'A: running 12 entry 9',
      ]);
    },
  );
});

describe('a status', () => {
  it.each([
    ['F', 'C'],
    ['dead', 'ALIVE'],
    ['Replacement', 'End'],
    ['failure', 'right-censored'],
    ['Failed', 'In_service'],
  ])('may be %s and %s', (failed, running) => {
    for (const key of ['event', 'censored']) {
      expect(sketch(`t,e\n1,${failed}\n2,${running}`, { ...T, [key]: 'e' })).toEqual([
        'failed 1',
        'running 2',
      ]);
    }
  });

  it.each([
    ['1', 'suspended'],
    ['S', 'N'],
    ['C', 'S'],
    ['Failed', 'Sold'],
  ])('is not guessed from %s and %s', (a, b) =>
    expectRefusal(`t,e\n1,${a}\n2,${b}`, TE, 'INVALID_DATA', /options\.eventValues/),
  );

  it('follows eventValues, and warns of one that never occurs', () => {
    const file = 't,e\n1,2.0\n2,\n3,Worn\n4,1';
    expect(sketch(file, { ...TE, eventValues: [2, 'worn'] })).toEqual([
      'failed 1',
      'running 2',
      'failed 3',
      'running 4',
    ]);
    expect(warningsOf(file, { ...TE, eventValues: ['wron'] })).toEqual(only(/No row has "wron".*"worn"/));
  });
});

describe('late entry and intervals', () => {
  const BOUNDS = { axes: ['a'], upper: ['b'] };

  it('reads no lower bound as 0, no upper bound as running, and equal bounds as exact', () => {
    expect(sketch('a,b\n,5\n2,5\n5,5\n7,\n8,Inf', BOUNDS)).toEqual([
      'failed 0..5',
      'failed 2..5',
      'failed 5',
      'running 7',
      'running 8',
    ]);
    expect(sketch('a,b,e\n,5,S\n6,6,S\n,7,F', { ...BOUNDS, event: 'e' })).toEqual([
      'running 5',
      'running 6',
      'failed 0..7',
    ]);
    expect(sketch('a,b,s\n,5,2\n3,5,\n6,,4', { ...BOUNDS, entry: ['s'] })).toEqual([
      'failed 2..5 entry 2',
      'failed 3..5',
      'running 6 entry 4',
    ]);
  });

  it('has a bound, none or no reading on each clock', () => {
    const options = { axes: ['a', 'x'], upper: ['b', 'y'] };
    expect(sketch('a,b,x,y\n1,2,30,\n1,2,,', options)).toEqual([
      'failed 1,30..2,Infinity',
      'failed 1,NaN..2,NaN',
    ]);
  });

  it.each([
    ['a,b\n5,4', BOUNDS, /column "b".*at least the lower bound/],
    ['a,b,c\n,,1', BOUNDS, /column "a", is missing/],
    ['a,b,e\n4,,1', { ...BOUNDS, event: 'e' }, /column "b".*marked as ended/],
    ['a,b,e\n4,5,0', { ...BOUNDS, event: 'e' }, /column "b".*still running/],
    ['t,s\n4,5', { ...T, entry: ['s'] }, /column "s".*no later than/],
    ['t,k,s,r\n4,9,1,', { axes: ['t', 'k'], entry: ['s', 'r'] }, /column "r", is missing/],
  ])('refuses %j', (file, options, message) => expectRefusal(file, options, 'INVALID_DATA', message));

  it("takes a log's entry from a column of its own", () => {
    const file = 'd,e,age\n2020-01-01,0,100\n2020-01-11,1,\n2020-01-14,0,';
    expect(sketch(file, { date: 'd', event: 'e', entry: ['age'] })).toEqual([
      'failed 110 entry 100',
      'running 3',
    ]);
  });
});

describe('start and end dates', () => {
  const DATES = { dates: ['a', 'b'] };

  it('settle the order of day and month together, and become the first clock', () => {
    const { axes, spells } = readSpells('a,b,km\n01/02/2020,15/02/2020,70', {
      ...DATES,
      axes: ['km'],
      dateUnit: 'weeks',
    });
    expect([axes, spells[0].duration]).toEqual([
      ['weeks', 'km'],
      [2, 70],
    ]);
  });

  it('run to `until` where the end is blank', () => {
    const file = 'a,b,seen\n2020-01-01,2020-01-05,2019-06-01\n2020-01-01,,2020-01-03';
    expect(sketch(file, { ...DATES, until: '2020-01-31', entry: ['seen'] })).toEqual([
      'failed 4',
      'running 30 entry 2',
    ]);
    expectRefusal(file, DATES, 'INVALID_DATA', /^Line 3, column "b".*options\.until/);
    expect(sketch(file, { ...DATES, until: '2020-01-04' })).toEqual(['running 3', 'running 3']);
    expectRefusal('a,b\n2020-01-02,2020-01-01', DATES, 'INVALID_DATA', /no earlier than the start/);
  });
});

describe('units in cells', () => {
  const values = (heading, cells, options) =>
    readSpells([heading, ...cells].join('\n'), { axes: [heading], ...options }).spells.map(
      ({ duration }) => duration[0],
    );

  it.each([
    ['hours', ['1:30', '2:00:36', '3', '1 day', '2h 15m'], {}, [1.5, 2.01, 3, 24, 2.25]],
    ['t', ['14 days 06:00:00', '1 day, 12:00:00', '12:00:00'], { dateUnit: 'days' }, [14.25, 1.5, 0.5]],
    ['t', ['1:30'], { dateUnit: 'minutes' }, [90]],
    ['Age (years)', ['18 months', '2,5 y'], {}, [1.5, 2.5]],
    ['t', ['12 km', '1 200km', '0'], {}, [12, 1200, 0]],
    ['t', ['3 h', '4.5 hrs'], {}, [3, 4.5]],
  ])('reads %s from %j', (heading, cells, options, expected) => {
    expect(values(heading, cells, options)).toEqual(expected);
    expect(warningsOf([heading, ...cells].join('\n'), { axes: [heading], ...options })).toEqual([]);
  });

  it.each([
    ['t', ['1:30'], /in hours.*options\.dateUnit/],
    ['t', ['2 days', '12 h'], /in days/],
    ['minutes', ['3:30'], /taken for minutes/],
    ['miles', ['12 km'], /"miles" was read in km/],
  ])('says how it read %s from %j', (heading, cells, message) =>
    expect(warningsOf([heading, ...cells].join('\n'), { axes: [heading] })).toEqual(only(message)),
  );

  it.each(['5 mi', '5 h', '5k', '5 Mar', '1:75', '-1:30'])('refuses %j after 12 km', (cell) =>
    expectRefusal(`t\n12 km\n${cell}`, T, 'INVALID_DATA', /^Line 3, column "t"/),
  );
});

describe('states', () => {
  it('are failure modes where there is no `from`', () => {
    const file = 't,m\n1,seal\n2,\n3,Suspended\n4,C';
    expect(sketch(file, { ...T, to: 'm' })).toEqual([
      'working>seal 1',
      'running 2',
      'running 3',
      'working>C 4',
    ]);
    expect(readSpells(file, { ...T, to: 'm' }).states).toEqual(['working', 'seal', 'C']);
  });

  it('give a first life its own', () => {
    const options = { ...TE, unit: 'u', start: 'new' };
    const file = 'u,t,e\nA,1,1\nB,2,0\nA,3,1';
    expect(sketch(file, options)).toEqual(['A: new>working 1', 'B: new> 2', 'A: failed 3']);
    expect(readSpells(file, options).states).toEqual(['new', 'working']);
  });

  it('stay one under minimal repair, where the times between failures add up', () => {
    const options = { ...TE, unit: 'u', repair: 'minimal' };
    expect(sketch('u,t,e\nA,0.1,1\nA,0.2,0', options)).toEqual(['A: failed 0.1', 'A: running 0.3 entry 0.1']);
    expect(readSpells('u,t,e\nA,1,1', options).repair).toBe('minimal');
    expectRefusal(
      'u,t,e,a,b\nA,1,1,x,y\nA,1,1,y,x',
      { ...options, from: 'a', to: 'b' },
      'UNSUPPORTED',
      /one state/,
    );
  });

  it('end a spell once in the at-risk layout', () => {
    const options = { ...TE, layout: 'at-risk', to: 'b', unit: 'u' };
    expect(sketch('u,b,t,e\n1,x,5,0\n2,x,5,0\n1,y,5,1\n2,y,5,0', options)).toEqual([
      '1: working>y 5',
      '2: running 5',
    ]);
    expectRefusal('u,b,t,e\n1,x,5,1\n1,y,5,1', options, 'INVALID_DATA', /^Line 3.*already ended/);
  });
});

describe('a log', () => {
  const LOG = { date: 'd', state: 's', unit: 'u', lastSpell: 'drop' };

  it('leaves a clock unknown on both sides of a blank', () => {
    const file = 'u,d,s,km\nA,2020-01-01,a,0\nA,2020-01-02,b,\nA,2020-01-04,a,7\nA,2020-01-08,b,9';
    expect(sketch(file, { ...LOG, axes: ['km'] })).toEqual(['A: a>b 1,NaN', 'A: b>a 2,NaN', 'A: a>b 4,2']);
  });

  it('keeps jumps of one day in their order when the newest is first, and warns when shuffled', () => {
    const rows = ['A,2020-01-05,a', 'A,2020-01-03,c', 'A,2020-01-03,b', 'A,2020-01-01,a'];
    expect(sketch(['u,d,s', ...rows].join('\n'), LOG)).toEqual(['A: a>b 2', 'A: b>c 0', 'A: c>a 2']);
    expect(warningsOf(['u,d,s', ...rows.slice(1), rows[0]].join('\n'), LOG)).toEqual(
      only(/two transitions.*a guess/),
    );
  });

  it('warns where several units were sorted into one', () => {
    const file = 'pump,d\nA,2020-01-01\nA,2020-03-01\nB,2020-02-01\nB,2020-04-01';
    expect(warningsOf(file, { date: 'd', lastSpell: 'drop' })).toEqual([
      expect.stringMatching(/sorted.*options\.unit/),
      expect.stringMatching(/"pump".*options\.unit/),
    ]);
  });
});

describe('a Nevada chart', () => {
  const NEVADA = { layout: 'nevada' };
  const SPELLS = [
    'failed 1 ×3',
    'failed 2 ×3',
    'failed 3 ×5',
    'running 3 ×89',
    'failed 1 ×2',
    'failed 2 ×4',
    'running 2 ×134',
    'failed 1 ×4',
    'running 1 ×146',
  ];

  it.each(
    Object.entries({
      'named months': 'month,shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,,2,4\nAug,150,,,4',
      'dates and a total':
        'Returns\nmonth;Units sold;Jul-10;Aug-10;Sep-10;Total\nJun-10;100;3;3;5;11\nJul-10;140;-;2;4;6\nAug-10;150;-;-;4;4',
      'what is left, and a rate':
        'month,shipped,Jul,Aug,Sep,In service,Rate\nJun,100,3,3,5,89,11%\nJul,140,,2,4,134,4%\nAug,150,,,4,146,3%',
      'all the returns first': 'shipped,Returned,a,b,c\n100,11,3,3,5\n140,6,,2,4\n150,4,,,4',
      'a semicolon in a heading': 'month; UK,shipped,2,3,4\n1,100,3,3,5\n2,140,,2,4\n3,150,,,4',
      'zeros and no labels': 'shipped,a,b,c\n100,3,3,5\n140,0,2,4\n150,0,0,4',
      'numbered periods': 'period,qty,2,3,4\n1,100,3,3,5\n2,140,,2,4\n3,150,,,4',
      'periods in service': 'lot,shipped,1,2,3\n1,100,3,3,5\n2,140,2,4\n3,150,4',
      'the newest first': 'lot,shipped,a,b,c\nz,150,,,4\ny,140,,2,4\nx,100,3,3,5',
      'the newest first, by age': 'lot,shipped,1,2,3\nz,150,4,,\ny,140,2,4,\nx,100,3,3,5',
      objects: [
        { lot: 'x', shipped: 100, 1: 3, 2: 3, 3: 5 },
        { lot: 'y', shipped: 140, 2: 2, 3: 4 },
        { lot: 'z', shipped: 150, 3: 4 },
      ],
    }),
  )('is read with %s', (_, file) => {
    expect(sketch(file, NEVADA).sort()).toEqual([...SPELLS].sort());
    expect(warningsOf(file, NEVADA)).toEqual([]);
  });

  it.each([
    [
      'month,shipped,Jul,Aug,Sep,Oct,Nov\nJun,100,3,3,5,,\nJul,140,,2,4,,\nAug,150,,,4,,',
      /from "Oct" on are blank/,
    ],
    ['lot,shipped,3,6,9\n1,100,3,3,5\n2,140,2,4\n3,150,4', /the clock counts their periods/],
  ])('says how it has read %j', (file, warning) => {
    expect(sketch(file, NEVADA)).toEqual(SPELLS);
    expect(warningsOf(file, NEVADA)).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    ['month,produced,sold,Jul,Aug\nJun,200,100,3,3\nJul,200,140,,2', /"sold".*options\.count/],
    ['month,shipped,Jul,Aug\nJun,100,3,3\nJul,140,,2\nJun,90,1,2\nJul,150,,4', /periods in service.*blank/],
    ['shipped,1,2,3,4,5\n99,3,6,11,15,22\n99,2,5,9,16\n99,3,6,11\n99,2,6\n99,4', /running totals/],
  ])('doubts %j', (file, warning) => {
    expect(warningsOf(file, NEVADA)).toContainEqual(expect.stringMatching(warning));
  });

  it.each([
    ['month,shipped,Jul,Aug\nJun,100,3,3\nJul,140,,2\n,240,3,5', /line 4.*sum of the others/],
    ['month,shipped,Jul,Aug\nAll,240,3,5\nJun,100,3,3\nJul,140,,2', /line 2.*sum of the others/],
    ['lot,shipped,3,6,12\n1,100,3,3,5\n2,140,2,4\n3,150,4', /periods must be equal/],
  ])('refuses %j', (file, message) => {
    expect(() => readSpells(file, NEVADA)).toThrow(message);
  });

  it('follows its dates past a month with no shipments', () => {
    const file = 'm,out,2020-02,2020-03,2020-04\n2020-01,10,,1,\n2020-03,20,,,2\n2020-04,30';
    const options = { ...NEVADA, count: 'out', axes: ['months'] };
    expect(sketch(file, options)).toEqual([
      'failed 2',
      'running 3 ×9',
      'failed 1 ×2',
      'running 1 ×18',
      'running 0 ×30',
    ]);
    expect(readSpells(file, options).axes).toEqual(['months']);
  });

  it.each([
    ['m,sold,Jan,Feb\nJan,9,1,2\nFeb,9,,3', /period of their shipment/, 'failed 2 ×2'],
    ['sold,a,b,c\n9,1,2,3\n9,,,3', /consecutive periods/, 'running 2 ×6'],
    ['sold,1,2\n9,1,2\n9,3,0', /as the zeros suggest/, 'running 1 ×6'],
  ])('says what it assumed of %j', (file, message, spell) => {
    expect(warningsOf(file, NEVADA)).toEqual(only(message));
    expect(sketch(file, NEVADA)).toContain(spell);
  });

  it.each([
    ['sold,a,b\n3,2,2', 'INVALID_DATA', /4 returns/],
    ['m,sold,2020-02,2020-03\n2020-03,9,1,', 'INVALID_DATA', /had not been shipped/],
    ['m,sold,2020-05,2020-06\n2020-01,9,1,1', 'INVALID_DATA', /before the first column/],
    ['m,sold,2020-02,2020-03,2020-06\n2020-01,9,1,1,1', 'INVALID_DATA', /equal periods/],
    ['m,x,a,b\n1,9,1,1', 'INVALID_ARGUMENT', /options\.count/],
  ])('refuses %j', (file, code, message) => expectRefusal(file, NEVADA, code, message));
});

describe('columns parted by spaces', () => {
  it('may be aligned, and have no blank cells', () => {
    expect(sketch('   t    e\n 1.250  F \n12      S', TE)).toEqual(['failed 1.25', 'running 12']);
    expectRefusal('u t e\n1 5 F\n6 S', TE, 'INVALID_DATA', /Line 3 has 2 cells.*NA/);
  });
});

it('refuses a file that will not fit in the heap', () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=32');
  onTestFinished(() => void vi.unstubAllEnvs());
  expectRefusal(
    't\n' + '7\n'.repeat(500_000),
    T,
    'OUT_OF_MEMORY',
    /500000 rows.*room for 24.*max-old-space-size/,
  );
});

describe('a spell built by a program', () => {
  const SPELL = { from: 'a', to: 'a', duration: [1, 2] };

  it('comes back from JSON as it was read', () => {
    const { spells } = readSpells('a,b,x,y\n1,2,30,\n1,2,,', { axes: ['a', 'x'], upper: ['b', 'y'] });
    expect(JSON.parse(JSON.stringify(spells)).map((spell) => checkSpell(spell, 'spell', 2))).toEqual(spells);
  });

  it('loses bounds that say nothing', () => {
    expect(checkSpell({ ...SPELL, entry: [0, 0], upper: [1, 2] }, 'spell', 2)).toStrictEqual(SPELL);
  });

  it.each([
    { count: 0 },
    { count: 1.5 },
    { entry: [2, 0] },
    { upper: [0, 3] },
    { upper: [2] },
    { upper: [2, 3], to: null },
    { unknown: [0, 1] },
    { duration: [1, NaN] },
  ])('is refused with %j', (fault) =>
    expect(() => checkSpell({ ...SPELL, ...fault }, 'spell', 2)).toThrow(`spell.${Object.keys(fault)[0]}`),
  );
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { regrouped } from '../../src/cli/values.js';
import { sink, twoStates, workFolder } from './helpers.js';

const kept = (name) => readFileSync(`test/records/files/${name}`);
const { command, json, output, path } = workFolder({
  'fleet.csv':
    'plant,age in days,km,state\nA,1.5,10,Leaked\nA,2.5,30,Worn out\nB,4,20,Leaked\nC,x,9,Fine\nA,3,50,Fine\nB,y,1,Fine\n',
  'dated.csv': 'a,b\n2020-01-01,2020-07-01\n2020-01-01,2021-03-01\n2020-01-01,2021-11-01\n2020-01-01,\n',
  'scratch.xlsx': kept('page/numbers-first.xlsx'),
  'old.xls': Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0),
  'two.json': twoStates(),
  'reversed.json': twoStates('\u202eup'),
});

describe('the records of a command', () => {
  it('are chosen by --where and --skip-invalid', async () => {
    const args = ['fit', path('fleet.csv'), '--axes', 'age in days', '--family', 'exponential', '--json'];
    const status = ['--event', 'state', '--censored-values', 'fine'];
    const { out, err } = await command([...args, ...status, '--where', 'plant=A,B', '--skip-invalid']);
    expect(JSON.parse(out).parameters[0].estimate).toBeCloseTo((1.5 + 2.5 + 4 + 3) / 3, 6);
    expect(err).toContain('1 of 5 rows was left out as invalid, on line 7;');
  });

  it('are read in the unit of dates that the model has', async () => {
    const dates = '--dates a,b --until 2022-01-01';
    await command(`fit dated.csv ${dates} --date-unit months --family exponential -o months.json`);
    const [stated, left] = await Promise.all(
      ['--date-unit months', ''].map((flag) =>
        command(`check months.json dated.csv ${dates} ${flag} --json`),
      ),
    );
    expect(left).toEqual({ ...stated, status: 0 });
  });

  it('may be on another sheet, or in a workbook that cannot be read', async () => {
    expect((await command('fit scratch.xlsx --axes hours --family weibull')).err).toMatch(
      /no column "hours".*"Data".*--sheet/,
    );
    expect((await command('fit old.xls --axes hours --family weibull')).err).toContain(
      'save it as .xlsx with no password',
    );
  });
});

describe('a list whose commas PowerShell has made spaces', () => {
  const bothWays = async (line, lists) => {
    const run = (joint) =>
      command([
        ...line,
        ...Object.entries(lists).flatMap(([flag, items]) => [flag, items.join(joint)]),
        '--json',
      ]);
    const expected = await run(',');
    expect(expected.status).toBe(0);
    expect(await run(' ')).toEqual(expected);
  };

  it('is parted by the names of the file', () =>
    bothWays(['fit', path('fleet.csv'), '--event', 'state', '--skip-invalid', '--family', 'usage-rate'], {
      '--axes': ['age in days', 'km'],
      '--event-values': ['worn out', 'Leaked'],
      '--where': ['plant=A', 'B'],
    }));

  it('is parted into numbers, assignments and states', async () => {
    await bothWays(['warranty', path('vehicle.json')], { '--limits': ['years=1', 'km=20000'] });
    await bothWays(['warranty', path('two.json'), '--limits', '9'], { '--cost': ['up', 'down=3'] });
    await bothWays(['compute', 'reliability', path('paper.json')], { '--at': [3, 4], '--up': [1, 2] });
    await bothWays(['summary', path('two.json')], { '--up': ['up', 'down'] });
  });

  it('stays whole where it is a name, or some part is none', () => {
    expect(regrouped(['a b'], ['a', 'b', 'a b'])).toEqual(['a b']);
    expect(regrouped(['a c'], ['a', 'b'])).toEqual(['a c']);
  });
});

it('keeps characters that reverse text from the terminal', async () => {
  for (const format of ['text', 'json']) {
    const out = await output(`summary reversed.json --format ${format}`, { stdout: sink({ isTTY: true }) });
    expect([out.includes('\u202e'), out.includes('\\u202eup')]).toEqual([false, true]);
  }
  expect((await json('summary reversed.json')).states[0]).toBe('\u202eup');
});

// From records to a forecast. An exponential life makes every figure a closed form.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { expectNear, rowsOf, workFolder } from './helpers.js';

// The quantiles of an exponential law of mean 50, suspended at 60: 140 failures, and 60 units that still run.
const LIVES = Array.from({ length: 200 }, (_, n) => Math.min(60, -50 * Math.log(1 - (n + 0.5) / 200)));
const csvOf = (lives) =>
  `unit,months,status\n${lives.map((life, n) => `U${n},${life},${life < 60 ? 'Failed' : 'Suspended'}\n`).join('')}`;
const FAILURES = LIVES.filter((life) => life < 60).length;
const RATE = FAILURES / LIVES.reduce((a, b) => a + b);
const RUNNING = 200 - FAILURES;

const { command, output, json, read, write } = workFolder({
  'fleet.csv': csvOf(LIVES),
  'running.csv': csvOf(LIVES.filter((life) => life === 60)),
  'worn.csv': csvOf(LIVES.map((life) => 60 * (life / 60) ** 0.25)),
  'counted.csv': 'hours,status,quantity\n100,F,2\n300,F,1\n500,S,197\n',
});
const FIT = '--axes months --event status --family exponential --rounding 0';
beforeAll(() => output(`fit fleet.csv ${FIT} -o model.json`));

describe('a fitted model', () => {
  // The logarithm of the rate has the standard error 1 / √failures.
  const spread = (z) => [-z, z].map((side) => Math.exp(side / Math.sqrt(FAILURES)));

  it('gives a cost its interval from the file alone', async () => {
    const { value, interval } = await json('warranty model.json --limits 12 --cost 100');
    expectNear([value / (1200 * RATE)], [1], 1e-6);
    expectNear([interval.lower / value, interval.upper / value], spread(1.959964), 1e-3);
    expect(await output('warranty model.json --limits 12 --cost 100')).toMatch(
      /\n95% interval +\S+ to \S+, from the fit\n/,
    );
  });

  it('adds columns to a table only on request', async () => {
    const line = 'warranty model.json --limits 12 --cost 100 --format csv';
    expect(await output(line)).toMatch(/^value,error\n/);
    const [{ value, lower, upper }] = rowsOf(await output(`${line} --level 0.9`));
    expectNear([lower / value, upper / value], spread(1.644854), 1e-3);
  });

  it('gives a measure its interval', async () => {
    const { value, interval } = await json('compute failure-quantile model.json --probability 0.1');
    expectNear([(value * RATE) / -Math.log(0.9)], [1], 1e-6);
    expectNear([interval.lower / value, interval.upper / value], spread(1.959964), 1e-3);
  });

  it('loses its interval, with a warning, once it is edited', async () => {
    const model = JSON.parse(read('model.json'));
    model.transitions[0].sojourn.mean = 10;
    write('edited.json', model);
    const { status, out, err } = await command('warranty edited.json --limits 12');
    expect([status, err]).toEqual([0, expect.stringMatching(/warning: .*uncertainty/)]);
    expect(out).not.toContain('interval');
  });
});

describe('check', () => {
  it('sets the records beside the model', async () => {
    expect(await output('check model.json fleet.csv --event status --rounding 0')).toMatch(
      /still in working[^]*do not contradict/,
    );
    const [{ times, fitted }] = (await json('check model.json fleet.csv --event status --rounding 0'))
      .sojourns;
    expectNear(
      fitted,
      times.map((time) => Math.exp(-RATE * time)),
      1e-6,
    );
    await output('check model.json fleet.csv --event status --rounding 0 -o check.svg');
    expect(read('check.svg')).toContain('<svg');
  });

  it('is run by fit, which warns of wear-out under an exponential law', async () => {
    const { status, err } = await command(`fit worn.csv ${FIT} -o worn.json`);
    expect([status, err]).toEqual([0, expect.stringContaining('warning: ')]);
    await output(`fit worn.csv ${FIT} --no-check -o worn.json`);
  });
});

it('fit says when its check had to pass over the spells', async () => {
  write('gaps.csv', 'months,miles,failed\n5,,1\n,900,1\n7,400,1\n3,700,1\n9,1500,1\n4,200,1\n');
  const { status, err } = await command(
    'fit gaps.csv --axes months,miles --event failed --family independent -o gaps.json',
  );
  expect([status, err]).toEqual([0, expect.stringMatching(/The check is incomplete.*no clock was read/)]);
});

describe('forecast', () => {
  const line = 'forecast model.json running.csv --event status --unit unit --period 3 --periods 2';

  it('counts the claims of the units that still run, up to their limit', async () => {
    const rows = rowsOf(await output(`${line} --limits months=64 --cost 10 --format csv`));
    expect(rows.map(({ months }) => months)).toEqual(['3', '6']);
    expectNear(
      rows.map(({ value }) => value / (10 * RUNNING * RATE)),
      [3, 1],
      1e-3,
    );
    expectNear(
      rows.map(({ claims }) => claims / (RUNNING * RATE)),
      [3, 1],
      1e-3,
    );
  });

  it('adds the units still to be sold', async () => {
    const { value } = await json(`${line} --sales 100,20`);
    expectNear(
      value.map((claims) => claims / (3 * RATE)),
      [RUNNING + 100, RUNNING + 120],
      0.05,
    );
  });

  it('counts the sales alone where no unit of the records still runs', async () => {
    write('ended.csv', csvOf(LIVES.filter((life) => life < 60)));
    const ended = line.replace('running', 'ended');
    expect(await command(ended)).toMatchObject({
      status: 1,
      err: expect.stringContaining('new units with --sales'),
    });
    const { value } = await json(`${ended} --sales 100,0`);
    expectNear(
      value.map((claims) => claims / (3 * RATE)),
      [100, 100],
      0.05,
    );
  });

  const warned = async (asked) => JSON.parse((await command(`${asked} --json`)).out);

  it('takes a discount, a random cost and a region', async () => {
    const cost = '{"family":"exponential","mean":10}';
    const { total, question } = await warned(
      `${line} --limits 62 --limits 64 --region rectangles --discount 0.01 --cost ${cost}`,
    );
    expectNear([total[1] / (10 * RUNNING * RATE)], [-Math.expm1(-0.04) / 0.01], 2e-3);
    expect(question).toMatchObject({ region: 'rectangles', discount: '0.01 per unit of months' });
  });

  it('patches the replaced parts of a fitted model at their own age, and gives sales their covariates', async () => {
    const sojourn = {
      family: 'weibull',
      shape: 2,
      scale: 10,
      covariates: [{ name: 'load', effect: 'log', coefficients: [-1] }],
    };
    const transitions = [{ from: 'working', to: 'working', probability: 1, sojourn }];
    write(
      'loaded.json',
      JSON.stringify({ states: ['working'], axes: ['months'], transitions, observed: {} }),
    );
    write('bus.csv', 'unit,months,status,load\na,112,Failed,2\na,2,Suspended,2\n');
    const asked =
      'forecast loaded.json bus.csv --event status --unit unit --period 3 --periods 1 --repair minimal';
    const { total } = await warned(`${asked} --sales 1 --covariates load=1`);
    expectNear(total, [(25 - 4) / 25 + 9 / 100], 1e-9);
  });

  it('prints a table with its question, or draws it', async () => {
    expect(await output(line)).toMatch(
      /^months ahead .* 95% interval\n[^]*\nunits +60 that may claim\nlimits +months = no limit/,
    );
    await output(`${line} -o forecast.svg`);
    expect(read('forecast.svg')).toContain('60 that may claim');
  });
});

describe('records', () => {
  const line =
    'fit counted.csv --axes hours --event status --family exponential --rounding 0 --no-check -o c.json';

  it('are weighed by their counts', async () => {
    expect((await command(`${line} --count quantity`)).out).toMatch(
      /200, of which 197 censored[^]*mean +33000 /,
    );
  });

  it('get one warning, in the words of the command, where the counts are left out', async () => {
    expect((await command(line)).err.match(/"quantity".*--count/g)).toHaveLength(1);
  });
});

it('a workbook is fitted as its CSV file is', async () => {
  const input = readFileSync('test/records/files/book.xlsx');
  const { out } = await command('fit - --axes hours --event status --family weibull --json', { input });
  const { shape, scale } = JSON.parse(out).model.transitions[0].sojourn;
  expectNear([shape / 1.68612, scale / 1072.03], [1, 1], 1e-5);
});

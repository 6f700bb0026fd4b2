// The page's fit, check, price and forecast of records.
import { describe, expect, it } from 'vitest';
import { warrantyCost } from '../../src/index.js';
import { expectNear, workFolder } from '../cli/helpers.js';
import { ENGINES, Visitor } from './visitor.js';

async function confirmed(text, wanted) {
  const user = await Visitor.opening('lives.csv', text, wanted);
  await user.press('Yes, fit it');
  return user;
}

it('ranks distributions by AIC, and takes the one chosen with the limits as they were', async () => {
  // Four failures in 1,000 hours at risk.
  const user = await confirmed('hours,status\n100.5,F\n149.5,F\n200.5,F\n249.5,F\n140.5,S\n159.5,S\n', [
    'price',
    'compare',
  ]);
  await user.set('limit', 'hours', 77);
  await user.set('open', 'compare', true);
  const { aic } = user.result('compare').rows.find(({ family }) => family === 'exponential');
  expect(aic).toBeCloseTo(2 - 2 * (4 * Math.log(0.004) - 4), 6);
  await user.press('Use exponential');
  expect(user.price).toBeCloseTo(77 * 0.004, 5);
});

it('gives the interval by the profile likelihood, where that is asked for', async () => {
  const user = await confirmed('hours,status\n100.5,F\n149.5,F\n200.5,F\n249.5,F\n140.5,S\n159.5,S\n', [
    'price',
    'interval',
  ]);
  await user.set('option', 'family', 'exponential');
  await user.set('limit', 'hours', 1000);
  await user.set('option', 'likelihoodInterval', true);
  // Of m claims where 4 were seen, the deviance is 2 (4 log(4 / m) − 4 + m). At the limits it is χ² at 95%.
  const { lower, upper } = user.result('interval');
  expectNear(
    [lower, upper].map((m) => 2 * (4 * Math.log(4 / m) - 4 + m)),
    [3.8415, 3.8415],
    0.01,
  );
  expect([lower < 4, upper > 4]).toEqual([true, true]);
});

it('does not pass a fit whose lives the check had to leave out', async () => {
  const user = await confirmed('months,miles,failed\n5,,1\n,900,1\n7,400,1\n3,700,1\n9,1500,1\n4,200,1\n', [
    'check',
  ]);
  await user.set('option', 'family', 'independent');
  expect(user.text('fitting-tile')).toContain('Not fully checked');
});

describe('a covariate', () => {
  /** Exponential means of 100 at a load of 1, and 25 at a load of 2: so 100 / load², and 400 at a load of 1/2. */
  const RECORDS = 'hours,load,failed\n50.5,1,1\n100,1,1\n49.5,1,0\n10.5,2,1\n30.5,2,1\n9,2,0';
  async function fitted(wanted) {
    const user = await Visitor.opening('loads.csv', RECORDS, wanted);
    await user.set('role', 'load', 'covariate');
    await user.press('Yes, fit it');
    await user.set('option', 'family', 'exponential');
    await user.set('effect', 'load', 'log');
    await user.set('limit', 'hours', 200);
    return user;
  }

  it('gives no result until its value is given, and warns of one beyond those seen', async () => {
    const user = await fitted(['price', 'measures']);
    expect([Object.keys(user.marked), user.text('price')]).toEqual([['covariate load'], '']);
    await user.set('covariate', 'load', 0.5);
    expectNear([user.price, user.result('measures').mttf[0].value / 400], [0.5, 1], 1e-4);
    expect(user.text('warnings')).toMatch(/load.*(outside|beyond|below)/);
    expect(user.text('fit')).toContain('load has no effect that these records show');
    await user.set('effect', 'load', 'factor');
    expect(Object.keys(user.marked)).toEqual(['covariate load']);
    await user.set('covariate', 'load', '2');
    expectNear([user.price], [8], 1e-3);
  });

  it(
    'goes with each unit into the forecast, and into the interval, the check and the figure',
    { tags: ['sweep'] },
    async () => {
      const user = await fitted(['price', 'interval', 'forecast', 'check', 'surface']);
      for (const args of [
        ['covariate', 'load', 1],
        ['units', 3],
        ['period', 'hours', 50],
        ['periods', 1],
      ])
        await user.set(...args);
      // Four units at a load of 1, and one at 2. The two failures at a load of 1 leave a variance of 1/2 in its log rate.
      expectNear(user.result('forecast').forecast.total, [4 * 0.5 + 2], 1e-3);
      const { lower, upper } = user.result('interval');
      expectNear(
        [lower, upper],
        [-1, 1].map((side) => 2 * Math.exp(side * 1.96 * Math.SQRT1_2)),
        0.01,
      );
      expectNear([user.result('surface').layers[0].values.at(-1)], [2], 1e-3);
      expect(user.text('warnings')).not.toContain('was not checked');
      await user.set('option', 'likelihoodInterval', true);
      expect(user.result('interval').lower).toBeLessThan(lower);
    },
  );
});

it('fits a share that never fails', async () => {
  // Half fail early, and the rest have run for a thousand times as long.
  const user = await confirmed('hours,failed\n0.5,1\n1.5,1\n1000.5,0\n1000.5,0', ['price']);
  await user.set('option', 'family', 'exponential');
  await user.set('option', 'cure', true);
  await user.set('limit', 'hours', 50);
  await user.set('repair', 'none');
  expectNear([user.price], [0.5], 1e-4);
});

it('fits a failure-free time, before which nothing is claimed', async () => {
  // The quantiles of 100 more than a Weibull life of shape 2.5 and scale 50.
  const lives = Array.from({ length: 200 }, (_, n) => 100 + 50 * (-Math.log((n + 0.5) / 200)) ** 0.4);
  const user = await confirmed(['hours', ...lives.map((life) => life.toFixed(4))].join('\n'), ['price']);
  await user.set('option', 'threshold', true);
  await user.set('limit', 'hours', 95);
  expectNear([Number(user.value('model', 'transitions', '0', 'sojourn', 'shift'))], [100], 3);
  expect(user.price).toBe(0);
});

it('prices a unit that keeps its rate of use as the library does', { tags: ['sweep'] }, async () => {
  const user = await Visitor.of(ENGINES, ['price']);
  const perLife = user.price;
  await user.set('option', 'usageRate', 'per-unit');
  const model = JSON.parse(user.value('model'));
  expect([model.usageRate, user.price === perLife]).toEqual(['per-unit', false]);
  expectNear([user.price], [warrantyCost(model, { limits: [84, 250_000], cost: 4200 }).value], 0.05);
});

describe('the page and the command', () => {
  const { command } = workFolder();

  it.each([
    ['replace', 'replace'],
    ['minimal', 'minimal'],
    ['replace', 'minimal'],
    ['replace', 'none'],
  ])('agree on records read with %s and priced with %s', { tags: ['sweep'] }, async (read, repair) => {
    const user = await Visitor.of(ENGINES, ['check', 'price', 'interval', 'forecast']);
    const edits = [
      ['role', 'miles', ''],
      ['option', 'usageRate', ''],
      ['option', 'repair', read],
      ['limit', 'months', 150],
      ['cost', 'working', 'working', 1],
      ['repair', repair],
      ['period', 'months', 12],
      ['periods', 2],
    ];
    for (const args of edits) await user.set(...args);

    const reading = 'lives.csv --axes months --event replaced --unit unit';
    const terms = `--limits 150 --repair ${repair} --json`;
    const runs = [
      await command(`fit ${reading} --repair ${read} --family weibull -o model.json`),
      await command(`warranty model.json ${terms}`),
      await command(`forecast model.json ${reading} --period 12 --periods 2 ${terms}`),
    ];
    const [cost, forecast] = runs.slice(1).map(({ out }) => JSON.parse(out));
    const figuresOf = (value, { lower, upper }, { total }) => [value, lower, upper, ...total];
    const shown = figuresOf(user.price, user.result('interval'), user.result('forecast').forecast);
    expectNear(shown, figuresOf(cost.value, cost.interval, forecast), 1e-3);
    // Each face has its own words for an option, but the rest of a warning is the same.
    const said = runs.flatMap(({ err }) => err.match(/(?<=warning: ).*/g) ?? []);
    for (const sentence of said) expect(user.text('warnings')).toContain(sentence.split(/ --|[;:]/)[0]);
  });
});

// What a model file states holds in each form of the command's answers.
import { expect, it } from 'vitest';
import { renewal, workFolder } from './helpers.js';

const life = { family: 'weibull', shape: 2, scale: 5 };
const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.6 };
const age = { family: 'exponential', mean: 2 };
const byTheMile = renewal(['years', 'km'], {
  family: 'accelerated-usage',
  age,
  rate,
  reference: 20_000,
  exponent: 1,
});
const covariates = [
  { name: 'load', effect: 'log', coefficients: [-1], range: [1, 4] },
  { name: 'size', effect: 'factor', levels: ['<=20', '020'], coefficients: [Math.log(3)] },
];
const { command } = workFolder({
  'minimal.json': { ...renewal([{ name: 'years', step: 0.5 }], life), repair: 'minimal' },
  'unstated.json': byTheMile,
  'taxi.json': { ...byTheMile, usageRate: 'per-unit' },
  'loaded.json': renewal(['years'], { ...life, covariates }),
  'cured.json': renewal(['years'], { ...life, cure: 0.25 }),
});

/** The value in the last row of a table. */
async function lastValue(line) {
  const { status, out, err } = await command(`${line} --format csv`);
  expect(status, err).toBe(0);
  const rows = out
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return Number(rows.at(-1)[rows[0].indexOf('value')]);
}

it.each([
  'warranty minimal.json --limits 10',
  'warranty minimal.json --limits 10 --surface 2',
  'compute expected-transitions minimal.json --at 10',
  'compute expected-transitions minimal.json --times 5,10 --marginal years',
  'compute expected-transitions minimal.json --horizon 10',
])('%s is the cumulative hazard', async (line) => {
  expect(await lastValue(line)).toBeCloseTo(4, 10);
});

it.each([
  'warranty taxi.json --limits years=2',
  'compute expected-transitions taxi.json --at years=2',
  'compute expected-transitions taxi.json --marginal years --times 2',
])('%s averages over the rate', async (line) => {
  expect(await lastValue(line)).toBeCloseTo(Math.exp(0.18), 5);
});

it('takes the values of covariates, and repeats them', async () => {
  const line = 'compute reliability loaded.json --at 5 --covariates';
  expect(await lastValue(`${line} load=2,size=<=20`)).toBeCloseTo(Math.exp(-4), 9);
  expect(await lastValue(`${line} load=3,size=020`)).toBeCloseTo(Math.exp(-1), 9);
  expect((await command(`${line} load=3,size=020`)).out).toMatch(/covariates +load = 3, size = 020/);
});

it.each([
  ['compute expected-transitions unstated.json --times 2 --times none --tolerance 1e-3', 0, 'no usageRate'],
  ['compute renewal-function minimal.json --horizon 10', 1, 'repair "minimal"'],
  ['compute cost-rate taxi.json --axis years', 1, 'usageRate "per-unit"'],
  ['summary loaded.json', 1, 'give --covariates a value for each'],
  ['compute reliability loaded.json --at 1 --covariates load=2,size=big', 1, 'unknown level "big"'],
  ['compute reliability loaded.json --at 1 --covariates load', 1, 'each with a value'],
  ['simulate loaded.json --seed 1 --horizon 1 --covariates load=5,size=020', 0, '1 above the values seen'],
  [
    'compute sojourn-cdf loaded.json --horizon 5 --steps 1 --covariates load=5,size=020',
    0,
    '1 above the values seen',
  ],
])('%s ends with %d, and says why', async (line, status, words) => {
  expect(await command(line)).toMatchObject({ status, err: expect.stringContaining(words) });
});

it.each([
  ['cured.json', 'The moments are infinite'],
  ['minimal.json', 'repair "minimal"'],
  ['taxi.json', 'usageRate "per-unit"'],
])('summary %s notes what the model lacks', async (file, words) => {
  expect(await command(`summary ${file}`)).toMatchObject({ status: 0, out: expect.stringContaining(words) });
});

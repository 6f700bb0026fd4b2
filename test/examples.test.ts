// The programs in examples/, run as a user runs them, on the built package.
import erfc from '@stdlib/math-base-special-erfc';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { total } from './chain/helpers.js';

function run(name) {
  const program = fileURLToPath(new URL(`../examples/${name}.mjs`, import.meta.url));
  const output = execFileSync(process.execPath, [program], { encoding: 'utf8', timeout: 100_000 });
  expect(output).not.toMatch(/NaN|Infinity|undefined|\[object/);
  return output;
}

const numbersIn = (line) => line.match(/\d+(\.\d+)?/g).map(Number);

it('the machine has the mean life and the long-run availability of its closed forms', () => {
  const output = run('machine');
  // Weibull means are scale × Γ(1 + 1/shape), and a repair takes 9 days on average.
  const life = 0.85 * (150 * 0.8929795116 + 70 * 0.8862269255) + 0.15 * 60;
  expect(output).toContain(`when new: ${life.toFixed(1)} days and ${(10 * life).toFixed(0)} hours`);
  expect(output).toContain(`working order: ${(life / (life + 9)).toFixed(4)}`);
  const forecasts = output.match(/^By .*/gm).map(numbersIn);
  expect(forecasts).toHaveLength(3);
  for (const [, , reliability, availability, failures] of forecasts) {
    expect(availability).toBeGreaterThan(reliability);
    expect(failures).toBeGreaterThan(1 - reliability);
  }
});

it('the crop ripens after the sum of its stages, and is always in one of them', { tags: ['sweep'] }, () => {
  const output = run('crop');
  expect(output).toContain(`Ripe after ${12 + 55 + 45}.0 days and ${120 + 700 + 650} degree-days`);
  const days = output.match(/^Day .*/gm).map((line) => numbersIn(line).slice(2));
  expect(days).toHaveLength(4);
  for (const shares of days) expect(total(shares)).toBeCloseTo(1, 2);
  expect(days.map((shares) => shares.indexOf(Math.max(...shares)))).toEqual([1, 2, 2, 3]);
  // A season has 180 / 30 cuts of variance 1 / 30 each by its days, and 2400 / 400 of variance 1 / 60 by its warmth.
  expect(output).toContain('6.00 cuts, set by days (variance 0.200) and degree-days (variance 0.100)');
  const [exact, ...estimates] = output.match(/0\.\d+(?= by the model| from the trial)/g).map(Number);
  expect(estimates).toHaveLength(2);
  for (const estimate of estimates) expect(Math.abs(estimate - exact)).toBeLessThan(0.04);
});

it('the two failure modes have their closed forms', () => {
  const output = run('failure-modes');
  // The pump lasts with exp(−t / 40,000 − (t / 20,000)²), and its seal fails at a constant rate.
  const life = 10_000 * Math.sqrt(Math.PI) * Math.exp(1 / 16) * erfc(1 / 4);
  expect(output).toContain(`MTTF ${life.toFixed(0)} hours`);
  expect(output).toContain(`seal fails in ${(life / 40_000).toFixed(4)}`);
  expect(output).toContain(
    `B10 life ${(20_000 * (Math.sqrt(1 / 16 - Math.log(0.9)) - 1 / 4)).toFixed(0)} hours`,
  );
  expect(output).toContain(`At 10000 hours: working ${Math.exp(-0.5).toFixed(4)}`);
});

it('the redundant pair has the mean life of its closed form', () => {
  const output = run('redundant-pair');
  const life = 500 / -Math.expm1(-0.024) + 1000;
  expect(output).toContain(`MTTF ${life.toFixed(0)} hours`);
  // A life made of many short cycles is nearly exponential.
  expect(numbersIn(output).at(-1)).toBeCloseTo(Math.exp(-8760 / life), 2);
});

it('the best replacement age solves h(T) ∫ S − F(T) = 1 / 4', () => {
  expect(run('age-replacement')).toContain('Replace at 493.047 hours, for 0.00346204 an hour');
});

const others = readdirSync(new URL('../examples', import.meta.url))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -'.mjs'.length))
  .filter(
    (name) => !['machine', 'crop', 'failure-modes', 'redundant-pair', 'age-replacement'].includes(name),
  );

it.each(others)('%s runs to its end and prints figures', { tags: ['sweep'] }, (name) => {
  expect(run(name)).toMatch(/\d\.\d/);
});

// The programs in examples/, run as a user runs them, on the built package.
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
});

const others = readdirSync(new URL('../examples', import.meta.url))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -'.mjs'.length))
  .filter((name) => !['machine', 'crop'].includes(name));

it.each(others)('%s runs to its end and prints figures', { tags: ['sweep'] }, (name) => {
  expect(run(name)).toMatch(/\d\.\d/);
});

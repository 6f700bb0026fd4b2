import { describe, expect, it } from 'vitest';
import { roundedUp } from '../../src/formats/text.js';
import { expectNear, renewal, rowsOf, twoStates, workFolder } from './helpers.js';

const { command, output, json } = workFolder({
  'two.json': twoStates(),
  'poisson.json': renewal(['years'], { family: 'exponential', mean: 2 }),
  // The jumps come at (2, 3), (4, 6), (6, 9) and so on.
  'steady.json': renewal(['weeks', 'cycles'], { family: 'table', at: [[2, 3]], probabilities: [1] }),
});

describe('warranty', () => {
  it('gives the mean and the variance of a Poisson process, as text, CSV and JSON', async () => {
    const line = 'warranty poisson.json --limits 3 --cost 100 --variance';
    const { value, error, variance, varianceError } = await json(line);
    expectNear([value / 150, variance / 15_000], [1, 1], 1e-6);
    expect(await output(`${line} --format csv`)).toBe(
      `value,error,variance,varianceError\n${[value, error, variance, varianceError]}\n`,
    );
    const text = await output(line);
    const [, shown, bound] = /^expected cost +(\S+) +± (\S+)$/m.exec(text);
    expect(Math.abs(shown - 150)).toBeLessThanOrEqual(Number(bound));
    expect(text).toMatch(/standard deviation +122\.474/);
  });

  it('never rounds a bound down', () => {
    const bounds = [1.21e-7, 1.29e-7, 0.0991, 0.25, 0].map((bound) => roundedUp(bound, 2));
    expect(bounds).toEqual(['1.3e-7', '1.3e-7', '0.1', '0.25', '0']);
  });

  // In 10 days the unit is up at the start of a day this many times, and otherwise down.
  const daysUp = 50 / 6 + (1 - 0.4 ** 10) / 3.6;
  const [failures, repairs] = [0.1 * daysUp, 0.5 * (10 - daysUp)];

  it.each([
    ['two.json --limits 10', failures + repairs],
    ['two.json --limits 10 --cost up,down=7', 7 * failures],
    ['two.json --limits 10 --cost 2 --cost up,down=7', 7 * failures + 2 * repairs],
    ['two.json --limits 1 --initial down', 0.5],
    ['poisson.json --limits 3 --discount 0.1', 5 * (1 - Math.exp(-0.3))],
    ['poisson.json --limits 3 --pro-rata', 0.75],
    ['poisson.json --limits 3 --excluding 2', 0.5],
    ['poisson.json --limits 3 --renewing', Math.expm1(1.5)],
    ['poisson.json --limits 3 --cost {"family":"gamma","shape":2,"scale":50}', 150],
    ['two.json --limits 10 --cost up,down={"family":"poisson","lambda":7}', 7 * failures],
    ['poisson.json --budget 150 --cost 100', 3],
    ['steady.json --limits weeks=20 --axis cycles --budget 2', 8],
    ['steady.json --limits 10,10', 3],
    ['steady.json --limits 10,none', 5],
    ['steady.json --limits 10,10 --elapsed 1,2', 4],
    ['steady.json --limits 13,13 --region triangle', 2],
    ['steady.json --limits 100,4 --limits 5,100 --region rectangles', 2],
    ['steady.json --limits 0,20 --limits 7,10 --limits 8,0 --region boundary', 3],
    ['steady.json --limits 4,none --discount cycles=0.1', Math.exp(-0.3) + Math.exp(-0.6)],
  ])('%s costs %f', async (flags, expected) => {
    expectNear([(await json(`warranty ${flags}`)).value / expected], [1], 1e-6);
  });

  it('gives a surface with a row for each choice of limits', async () => {
    const line = 'warranty steady.json --limits 12,10 --surface 3,2';
    const rows = rowsOf(await output(line));
    expect(rows.map(({ weeks, cycles }) => `${weeks} ${cycles}`).join()).toBe('4 5,4 10,8 5,8 10,12 5,12 10');
    expectNear(
      rows.map(({ value }) => value),
      [1, 2, 1, 3, 1, 3],
    );
    expectNear((await json(line)).value.data, [1, 2, 1, 3, 1, 3]);
    expect((await command(`${line} --format npy`)).out).toContain("'shape': (3, 2, 1, 1)");
  });

  it('gives the distribution of a total, as text, CSV and JSON', async () => {
    const line = 'warranty poisson.json --limits 1 --cost 100 --units 4 --probabilities 0.5,0.99';
    expect((await json(line)).quantiles).toEqual([200, 600]);
    expect(await output(line)).toMatch(/^99% quantile +600$/m);
    expect(await output(`${line} --format svg`)).toContain('<svg');
    const [none, one] = rowsOf(await output(`${line} --format csv`));
    expectNear([none.probability, one.total, one.cumulative], [Math.exp(-2), 100, 3 * Math.exp(-2)], 1e-6);
  });

  it('states the limit that meets a budget', async () => {
    expect(await output('warranty poisson.json --budget 1.5')).toMatch(
      /^limit on years +3 +±[^]*^limits +years = 3$/m,
    );
  });

  it.each([
    ['', '--limits is missing'],
    ['--limits 3 --pro-rata --excluding 2', '--pro-rata cannot go with --excluding, as'],
    ['--limits 3 --units 2 --discount 0.1', 'cannot go with --discount, as'],
    ['--limits 3 --units 1e9 --cost 9', 'set --step to 2000 or more'],
    ['--limits 3 --units 2 --surface 3', 'cannot be used with'],
    ['--limits 3 --axis years', 'only with --budget'],
    ['--budget 2 --repair none', 'No limit meets the budget of 2'],
    ['--limits 3 --cost {family}', 'valid JSON'],
  ])('refuses "%s"', async (flags, message) => {
    const { status, out, err } = await command(`warranty poisson.json ${flags}`.trim());
    expect([status, out, err]).toEqual([1, '', expect.stringContaining(message)]);
  });

  it.each([
    ['vehicle.json --limits 60000,3', /way round/],
    ['vehicle.json --limits 60000,3 --surface 2 --variance --json --tolerance 0.01', /way round/],
  ])('passes on the library’s warning for %s', async (flags, warning) => {
    expect((await command(`warranty ${flags}`)).err).toMatch(warning);
  });

  it.each([
    ['vehicle.json --limits 3,60000 --tolerance 1e-12 --max-points 300', /tolerance was not reached/],
    ['two.json --limits 3 --cost up,up=1', /no transition from "up" to "up"/],
  ])('warns of %s, and still answers', async (flags, warning) => {
    const { status, out, err } = await command(`warranty ${flags}`);
    expect([status, out, err]).toEqual([0, expect.stringContaining('±'), expect.stringMatching(warning)]);
  });
});

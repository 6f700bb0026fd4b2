import { describe, expect, it } from 'vitest';
import { expectNear, renewal, rowsOf, workFolder } from './helpers.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const { command, output, json, read } = workFolder({
  'pump.json': {
    states: ['up', 'down'],
    axes: ['hours'],
    transitions: [
      { from: 'up', to: 'down', probability: 1, sojourn: exponential(1000) },
      { from: 'down', to: 'up', probability: 1, sojourn: exponential(4) },
    ],
  },
  'life.json': renewal(['years'], { family: 'weibull', shape: 2, scale: 5 }),
  'pair.json': renewal(['years', 'km'], {
    family: 'independent',
    margins: [exponential(2), exponential(40_000)],
  }),
});

// The pump is a Markov process.
const [RATE, SHARE] = [1 / 1000 + 1 / 4, 4 / 1004];
const down = (t) => SHARE * (1 - Math.exp(-RATE * t));
const downtime = (t) => SHARE * t - down(t) / RATE;
const expectRelative = (found, truths, tolerance = 1e-6) =>
  expectNear(
    truths.map((truth, n) => [found].flat(2)[n] / truth),
    truths.map(() => 1),
    tolerance,
  );

describe('compute --at', () => {
  it.each([
    ['availability pump.json --up down --at 10', [down(10)]],
    ['state-probabilities pump.json --at hours=10', [1 - down(10), down(10)]],
    ['expected-transitions pump.json --at 100 --from down --to up', [downtime(100) / 4]],
    ['time-in-states pump.json --at 100', [100 - downtime(100), downtime(100)]],
    ['cost-rate pump.json --cost up,down=502', [0.5]],
    ['reliability life.json --at 3 --elapsed 1', [Math.exp(-15 / 25)]],
    ['failure-rate life.json --at 3', [6 / 25]],
    ['failure-quantile life.json --probability 0.1', [5 * Math.sqrt(-Math.log(0.9))]],
    ['failure-probability pair.json --at km=40000,years=1', [(1 - Math.exp(-0.5)) * (1 - Math.exp(-1))]],
    ['failure-probability pair.json --at km=40000', [1 - Math.exp(-1)]],
    ['time-in-states pair.json --at years=3 --discount 0.1', [10 * (1 - Math.exp(-0.3))]],
  ])('gives the closed form of %s', async (line, truths) => {
    expectRelative((await json(`compute ${line}`)).value, truths);
  });

  it('prints an error that covers the truth, and repeats the question', async () => {
    const text = await output('compute availability pump.json --up down --at 10');
    const [, shown, bound] = /^availability +(\S+) +± (\S+)$/m.exec(text);
    expect(Math.abs(shown - down(10))).toBeLessThanOrEqual(Number(bound));
    expect(text).toMatch(/\nat +hours = 10\nup +down\nstart +up\n$/);
  });

  it('has a row for each jump of the model', async () => {
    const rows = rowsOf(await output('compute expected-transitions pump.json --at 100 --format csv'));
    expect(rows.map(({ from, to }) => `${from} ${to}`)).toEqual(['up down', 'down up']);
    expectRelative(
      rows.map(({ value }) => value),
      [(100 - downtime(100)) / 1000, downtime(100) / 4],
    );
  });
});

describe('a continuous clock needs no step', () => {
  it('for a measure up to a horizon', async () => {
    const rows = rowsOf(await output('compute availability pump.json --up down --horizon 50'));
    expect([rows.length, rows[0].hours, rows[100].hours]).toEqual([101, '0', '50']);
    for (const { hours, value, error } of rows)
      expect(Math.abs(value - down(hours))).toBeLessThanOrEqual(Number(error) + 1e-16);
  });

  it('for listed times, whichever clock is named first', async () => {
    const rows = rowsOf(
      await output('compute failure-probability pair.json --times km=40000 --times years=2,1'),
    );
    expect(rows.map(({ years, km }) => `${years} ${km}`)).toEqual(['2 40000', '1 40000']);
    expectRelative(
      rows.map(({ value }) => value),
      [1, 0.5].map((x) => (1 - Math.exp(-x)) * (1 - Math.exp(-1))),
    );
  });

  it("for the paper's quantities, which end at the horizon", async () => {
    const rows = rowsOf(await output('compute sojourn-cdf life.json --horizon 5'));
    expectRelative([rows.at(-1).years, rows.at(-1).value], [5, 1 - Math.exp(-1)], 1e-12);
    const { err } = await command('compute transition-function pump.json --horizon 50000');
    expect(err).toMatch(/warning: The step .* is coarse/);
  });

  it('for a map', async () => {
    await output('compute reliability pair.json --horizon 4,80000 -o map.svg');
    expect(read('map.svg')).toMatch(/<image[^]*>km</);
  });
});

describe('warranty', () => {
  it('repeats its question', async () => {
    const { status, out, err } = await command('warranty pump.json --limits hours=100 --cost 5');
    expect([status, err]).toEqual([0, expect.stringMatching(/^[^\n]*prices the return to service[^\n]*\n$/)]);
    expect(out).toMatch(
      /\nlimits +hours = 100\npriced +up to down at 5; down to up at 5\nrepair .*\nstart +up\n$/,
    );
    const { question } = await json('warranty pair.json --limits years=1 --repair none');
    expect(question).toMatchObject({
      limits: 'years = 1, km = no limit',
      repair: expect.stringMatching(/^none/),
    });
  });

  it.each([
    ['minimal', 9 / 25],
    ['none', 1 - Math.exp(-9 / 25)],
  ])('prices the repair %s', async (repair, truth) => {
    expectRelative((await json(`warranty life.json --limits 3 --repair ${repair}`)).value, [truth]);
  });

  it('asks whether limits are the wrong way round', async () => {
    const { status, err } = await command('warranty pair.json --limits 60000,3 --repair none');
    expect([status, err]).toEqual([0, expect.stringMatching(/years = 60000, km = 3, .* wrong way round\?/)]);
  });
});

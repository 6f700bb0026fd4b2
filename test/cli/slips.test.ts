import { expect, it } from 'vitest';
import { renewal, twoStates, workFolder } from './helpers.js';

const margins = [40, 100_000].map((mean) => ({ family: 'exponential', mean }));
const { command } = workFolder({
  'two.json': twoStates(),
  'life.json': renewal(['months'], margins[0]),
  'car.json': renewal(['months', 'miles'], { family: 'independent', margins }),
});

it.each([
  ['warranty two.json --limits 30 --cost 100 --format csv', 'prices the return to service "down to up"'],
  ['compute cost-rate two.json --cost 100', 'prices the return to service'],
  ['warranty life.json --limits 36 --discount 0.05', 'a rate of 60% a year; for 5% a year it is 0.00407'],
  ['compute time-in-states life.json --at 36 --discount 0.05', 'a rate of 60% a year'],
  ['compute reliability car.json --times 50000,60000 --times 36', 'the wrong way round?'],
  ['compute sojourn-cdf car.json --horizon 60000,36 --steps 6000,6', 'the wrong way round?'],
  ['compute maintainability two.json --up up --at 3', 'name a down state with --initial'],
])('%s is answered, with a warning', async (line, words) => {
  expect(await command(line)).toMatchObject({ status: 0, err: expect.stringContaining(words) });
});

it.each([
  'warranty two.json --limits 30 --cost 100 --cost down,up=0',
  'warranty life.json --limits 36 --discount 0.004',
  'compute reliability car.json --times 36 --times 50000,60000',
  'compute maintainability two.json --up up --at 3 --initial down',
])('%s needs none', async (line) => {
  expect(await command(line)).toMatchObject({ status: 0, err: '' });
});

import { expect, it } from 'vitest';
import { expectNear, renewal, workFolder } from './helpers.js';

const { command, output, json } = workFolder({
  'wear.json': renewal(['hours'], { family: 'weibull', shape: 2.5, scale: 1000 }),
  'downton.json': renewal(['years', 'km'], { family: 'downton', means: [4, 80_000], correlation: 0.6 }),
});

it('gives the best replacement, or says that none pays', async () => {
  const line = 'replacement wear.json --planned 1 --failure 5';
  expectNear((await json(line)).limits, [493.047], 1e-3);
  expect(await output(line)).toMatch(/^replace at +hours = 493\.05\n.* 0\.003462043 +±.*\n.* 0\.005635302$/m);
  const { status, out, err } = await command('replacement wear.json --planned 5 --failure 5');
  expect([status, out, err]).toEqual([
    0,
    expect.stringMatching(/hours = no/),
    expect.stringMatching(/No limit pays/),
  ]);
});

it('gives the limit laws of the count', async () => {
  const line = 'count-limit downton.json --direction km=80000,years=4';
  expectNear((await json(line)).covariance.flat(), [1, 0.6, 0.6, 1]);
  expect(await output(line)).toMatch(/^transitions per unit of t +1\nrunning out first +years, km$/m);
});

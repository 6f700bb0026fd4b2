import { describe, expect, it } from 'vitest';
import { rowsOf, twoStates, workFolder } from './helpers.js';

const { output, json } = workFolder({ 'two.json': twoStates() });

describe('simulate', () => {
  const line = 'simulate paper.json --horizon 40,20 --paths 5';

  it('gives the same paths for a seed, in CSV and in JSON, and others for another', async () => {
    const csv = await output(`${line} --seed 1`);
    const rows = (await json(`${line} --seed 1`)).flatMap(({ states, times }, path) =>
      states.map((state, jump) => [path + 1, jump, state, ...times[jump]].join()),
    );
    expect(csv).toBe(`path,jump,state,t1,t2\n${rows.join('\n')}\n`);
    expect(await output(`${line} --seed 2`)).not.toBe(csv);
  });

  it.each([
    ['every', ([a, b]) => a > 40 && b > 20],
    ['any', ([a, b]) => a > 40 || b > 20],
  ])('ends a path when %s clock is past the horizon', async (until, isPast) => {
    const paths = await json(`${line} --seed 1 --until ${until}`);
    expect(paths.map(({ times }) => times.findIndex(isPast) - times.length)).toEqual([-1, -1, -1, -1, -1]);
  });

  it('draws from the law of the state that --initial names', async () => {
    const rows = rowsOf(await output('simulate two.json --seed 3 --horizon 0 --paths 4000 --initial down'));
    const stays = rows.filter(({ jump }) => jump === '1').map(({ days }) => Number(days));
    expect(stays).toHaveLength(4000);
    expect(Math.abs(stays.reduce((a, b) => a + b) / 4000 - 2)).toBeLessThan(4 * Math.sqrt(2 / 4000));
  });
});

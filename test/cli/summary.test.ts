import { describe, expect, it } from 'vitest';
import { expectNear, reference, twoStates, workFolder } from './helpers.js';

const { output, json } = workFolder({ 'two.json': twoStates() });

describe('summary', () => {
  it("gives the paper's stationary vector and moments", async () => {
    const paper = reference('paper-example');
    expectNear((await json('summary paper.json')).stationary, paper.stationary);
    for (const { from, to, mean, covariance } of paper.passageMoments) {
      const [found] = (await json(`summary paper.json --from ${from} --to ${to}`)).passageMoments;
      expectNear([...found.mean, ...found.covariance.flat()], [...mean, ...covariance.flat()], 1e-9);
    }
  });

  it('gives the availability and the mean times to failure and to repair', async () => {
    const text = await output('summary two.json --up up');
    expect(text).toMatch(/^ +availability +0\.833333$/m);
    expect(text).toMatch(/^ +failure +10 +9\.48683$/m);
    expect(text).toMatch(/^ +repair from down +2 +1\.41421$/m);
  });

  it('says what a model with two absorbing states does not have', async () => {
    const sojourn = { family: 'geometric', p: 0.5 };
    const transitions = ['b', 'c'].map((to) => ({ from: 'a', to, probability: 0.5, sojourn }));
    const input = JSON.stringify({ states: ['a', 'b', 'c'], axes: ['days'], transitions });
    const { stationary, limitDistribution, notes } = await json('summary -', { input });
    expect([stationary, limitDistribution]).toEqual([null, [[0, 0.5, 0.5]]]);
    const text = await output('summary - --up a,b', { input });
    expect(text).toContain(notes[0]);
    expect(text).toMatch(/^ +failure +infinite .* 0\.5$/m);
    expect(text).not.toMatch(/NaN|undefined|null/);
  });

  it('does not pass control characters in a name to the terminal', async () => {
    const text = await output('summary -', { input: JSON.stringify(twoStates('\x1b[2Jup')) });
    expect(text).toContain('\\x1b[2Jup');
    expect(text).not.toContain('\x1b');
  });
});

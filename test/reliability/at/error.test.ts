// `error` must cover the distance to the truth at any tolerance, and when refinement is cut short.
// AT_CASES=200 runs that many cases of each kind.
import { describe, expect, it } from 'vitest';
import * as library from '../../../src/index.js';
import { draws } from '../warranty/cases.js';
import { ANY_CLOCKS, ONE_CLOCK } from './cases.js';

const ASKED = Number(process.env.AT_CASES ?? 0);
const MAKERS = { ...ANY_CLOCKS, ...ONE_CLOCK };

/** Half of the time, the point is read from lattices that are made for later ones. */
function ask(chain, measure, options, { among, between }) {
  if (['timeInStates', 'failureQuantile'].includes(measure) || among(true, false))
    return library[measure](chain, options);
  const times = [options.at].flat().map((time) => [time, time * between(1, 3)]);
  const { value, error, converged } = library[measure](chain, { ...options, at: undefined, times });
  const first = ({ data, rows, cols }) => [...data.subarray(0, rows * cols)];
  return { value: first(value), error: first(error), converged };
}

/** Whether each check of a case converged. */
function expectCovered(name, axes, seed, precision) {
  const draw = draws(1000 * seed + name.length);
  const { model, checks } = MAKERS[name](draw, axes);
  const chain = new library.MarkovRenewalChain(model);
  return checks.map(([measure, options, truth, trust]) => {
    const { value, error, converged } = ask(chain, measure, { ...options, ...precision(draw) }, draw);
    const [values, errors, truths] = [value, error, truth].map((numbers) => [numbers].flat(2));
    expect(values).toHaveLength(truths.length);
    truths.forEach((truth, n) => {
      // On too few points R can be lost in its error, and the hazard is then unknown.
      if (errors[n] === Infinity) return expect(converged).toBe(false);
      expect
        .soft(Math.abs(values[n] - truth), `${measure}, seed ${seed}`)
        .toBeLessThanOrEqual(errors[n] + trust);
    });
    return converged;
  });
}

describe.each([
  { axes: 1, makers: MAKERS, cases: 6, points: [30, 3000] },
  { axes: 2, makers: ANY_CLOCKS, cases: 2, points: [800, 8000] },
])('on $axes clocks, the error covers the truth', ({ axes, makers, cases, points }) => {
  it.each(Object.keys(makers))('for %s', { tags: ['sweep'], timeout: 120_000 + 10_000 * ASKED }, (name) => {
    for (let seed = 0; seed < (ASKED || cases); seed++) {
      expectCovered(name, axes, seed, ({ among, between }) => ({
        tolerance: among(1e-2, 1e-3, 1e-4, 1e-6, 1e-8),
        maxPoints: Math.round(between(...points)),
      }));
    }
  });
});

describe('the default tolerance is reached', () => {
  it.each(Object.keys(MAKERS))('on one clock for %s', { tags: ['sweep'] }, (name) => {
    expect(expectCovered(name, 1, 3, () => ({}))).not.toContain(false);
  });

  it.each(Object.keys(ANY_CLOCKS).filter((name) => !name.startsWith('late')))(
    'on two clocks for %s',
    { tags: ['sweep'] },
    (name) => {
      expect(expectCovered(name, 2, 0, () => ({}))).not.toContain(false);
    },
  );
});

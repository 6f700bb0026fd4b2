import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { empiricalKernel, fit, readSpells } from '../../src/fit/index.js';
import reference from '../reference/smmr-fit.json';
import { expectRefusal, lives, rows } from './helpers.js';

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, at) => expect(Math.abs(actual[at] - value)).toBeLessThan(1e-12));
}

describe('the empirical kernel', () => {
  it.each([
    ['empirical', 'drop'],
    ['empiricalCensored', 'censored'],
  ])("is smmR's %s one", (key, lastSpell) => {
    const spells = { ...readSpells(reference.path, { lastSpell }), states: ['1', '2', '3'] };
    const { horizon, data } = reference[key].kernel;
    const kernel = empiricalKernel(spells);
    expect(kernel.horizon).toEqual(horizon);
    expectClose(kernel.data, data);
    const { model, logLikelihood } = fit(spells, { family: 'empirical' });
    expectClose(new MarkovRenewalChain(model).kernel(horizon).data, data);
    if (key === 'empirical') expect(logLikelihood).toBeCloseTo(reference.empirical.logLikelihood, 9);
  });

  it('is the product-limit estimate, with a spell censored at a jump still at risk of it', () => {
    const spells = lives([1, 3, 3, 5], [0, 3, 4, 6]);
    const masses = [0, 1 / 7, 0, 2 / 7, 0, 2 / 7, 0];
    expectClose(empiricalKernel(spells).data, masses);
    expectClose(empiricalKernel(spells, { horizon: 3 }).data, masses.slice(0, 4));
    const fitted = fit(spells, { family: 'empirical' });
    expectClose(new MarkovRenewalChain(fitted.model).kernel(7).data, [...masses, 2 / 7]);
    expect(fitted.warnings).toEqual([expect.stringMatching(/0\.286.*only up to 6/)]);
    expect(fitted.logLikelihood).toBeCloseTo(Math.log((1 / 7) * (2 / 7) ** 4 * (4 / 7) ** 2), 12);
    expect(fitted.parameterCount).toBe(3);
  });

  it('rounds several clocks to their steps', () => {
    const spells = lives([
      [0.31, 1400],
      [0.26, 600],
      [0.04, 2600],
      [0.15, 1500],
    ]);
    const options = { steps: [0.1, 1000] };
    const kernel = empiricalKernel(spells, options);
    expect(kernel.horizon).toEqual([3, 3]);
    expect(
      [
        [3, 1],
        [0, 3],
        [1, 1],
      ].map((k) => kernel.get(k, 'working', 'working')),
    ).toEqual([0.5, 0.25, 0.25]);
    const chain = new MarkovRenewalChain(fit(spells, { family: 'empirical', ...options }).model);
    expect(chain.axes).toEqual(kernel.axes);
    expectClose(chain.kernel([3, 3]).data, kernel.data);
  });

  it.each([
    [
      'from',
      [
        [1, 2],
        [1 / 3, 2 / 3],
      ],
    ],
    [
      'to',
      [
        [1, 4],
        [0.5, 0.5],
      ],
    ],
    [
      'none',
      [
        [1, 2, 4],
        [0.25, 0.5, 0.25],
      ],
    ],
  ])('pools the durations where the law depends on %s', (dependsOn, [at, probabilities]) => {
    const spells = rows([
      ['a', 'b', 1],
      ['a', 'c', 2],
      ['a', 'c', 2],
      ['c', 'b', 4],
    ]);
    const [first] = fit(spells, { family: 'empirical', dependsOn }).model.transitions;
    expect(first).toMatchObject({ from: 'a', to: 'b', probability: 1 / 3, sojourn: { at } });
    expectClose(first.sojourn.probabilities, probabilities);
  });

  it('refuses what it cannot estimate', () => {
    const outlasted = () => empiricalKernel(lives([[1, 2]], [[2, 2]]), { censoring: 'outlasted' });
    expectRefusal(outlasted, 'UNSUPPORTED', /spells\[1\].*"proportional" or "horizon"/);
    expectRefusal(() => empiricalKernel(lives([1.5])), 'INVALID_ARGUMENT', /options\.steps is missing/);
    expectRefusal(() => empiricalKernel(lives([[2e5, 3e5]])), 'LIMIT_EXCEEDED', /GiB/);
    expectRefusal(
      () => fit(lives([1], [2]), { family: 'empirical', dependsOn: 'to' }),
      'UNSUPPORTED',
      /next state is unknown/,
    );
  });
});

describe('the empirical kernel of censored spells on two clocks', () => {
  const massAt = (kernel, points) => points.map((k) => kernel.get(k, 0, 0));
  // prettier-ignore
  const [seen, censored] = [[[1, 5], [3, 1], [3, 4], [5, 2]], [[2, 9], [2, 2], [4, 4]]];

  it('weighs each finished spell by the product-limit jump of the first clock', () => {
    const kernel = empiricalKernel(lives(seen, censored), { censoring: 'proportional' });
    // Of 7, one fails at 1 and two leave at 2; of 4, two fail at 3; the last fails at 5.
    expectClose(massAt(kernel, seen), [1 / 7, 3 / 14, 3 / 14, 3 / 7]);
    expect(kernel.warnings).toEqual([]);
    const assumed = empiricalKernel(lives(seen, censored));
    expect(assumed.data).toEqual(kernel.data);
    expect(assumed.warnings).toEqual([expect.stringMatching(/"proportional".*"horizon"/)]);
  });

  it('maximises the likelihood under horizons', () => {
    // prettier-ignore
    const limits = [[3, 4], [3, 4], [4, 5], [2, 2]];
    const masses = massAt(empiricalKernel(lives(seen, limits), { censoring: 'horizon' }), seen);
    // The likelihood is p₁ p₂ p₃ p₄ (p₁ + p₄)² p₄, so p₁ + p₄ = 5/7, shared as 1 to 2.
    [5 / 21, 1 / 7, 1 / 7, 10 / 21].forEach((mass, n) => expect(masses[n]).toBeCloseTo(mass, 11));
  });

  it('leaves out the spells that outlast all that were seen, and a model puts them past the limits', () => {
    const spells = lives(seen, new Array(6).fill([6, 6]));
    expectClose(massAt(empiricalKernel(spells, { censoring: 'horizon' }), seen), [0.1, 0.1, 0.1, 0.1]);
    const { model, warnings, logLikelihood } = fit(spells, { family: 'empirical', censoring: 'horizon' });
    expect(new MarkovRenewalChain(model).kernel([7, 7]).get([7, 7], 0, 0)).toBeCloseTo(0.6, 12);
    expect(warnings).toEqual([expect.stringMatching(/0\.6 .*only up to 6 and 6/)]);
    expect(logLikelihood).toBeCloseTo(4 * Math.log(0.1) + 6 * Math.log(0.6), 10);
  });

  it.each(['proportional', 'horizon'])('recovers a kernel of two exits under %s censoring', (censoring) => {
    // Every outcome meets every end of watching, in exact proportion.
    // prettier-ignore
    const outcomes = [['b', [1, 3], 2], ['c', [2, 1], 1], ['b', [3, 2], 3], ['c', [4, 4], 4]];
    // prettier-ignore
    const watches = [[1, 4], [3, 1], [2, 3], [4, 4]];
    const spells = outcomes.flatMap(([to, duration, count]) =>
      watches.map((limits) => {
        const isSeen = duration[0] <= limits[0] && (censoring !== 'horizon' || duration[1] <= limits[1]);
        return isSeen ? { from: 'a', to, duration, count } : { from: 'a', to: null, duration: limits, count };
      }),
    );
    const kernel = empiricalKernel({ axes: ['x', 'y'], states: ['a', 'b', 'c'], spells }, { censoring });
    for (const [to, k, count] of outcomes) expect(kernel.get(k, 'a', to)).toBeCloseTo(count / 10, 10);
  });
});

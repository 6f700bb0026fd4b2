import { describe, expect, it } from 'vitest';
import { chainParts } from '../../../src/chain/chain.js';
import { pointMass } from '../../../src/chain/model/parts.js';
import { MarkovRenewalChain } from '../../../src/chain/index.js';
import { hittingMoments } from '../../../src/chain/moments/moments.js';
import {
  alternating,
  chainOf,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  randomModel,
  range,
  table,
  total,
} from '../helpers.js';
import { outcomes } from '../naive.js';

describe('sojourn moments', () => {
  it.each(range(9))('are sums over the table, by state and by transition, for random model %i', (seed) => {
    const model = randomModel(seed, { irreducible: true, axes: 2 });
    const chain = new MarkovRenewalChain(model);
    const all = outcomes(model)[0];
    for (const to of [undefined, all[0].to]) {
      const ways = all.filter((way) => to === undefined || way.to === to);
      const weighted = (value) => total(ways.map(({ at, probability }) => probability * value(at)));
      const moment = (a, b) => weighted(([x, y]) => x ** a * y ** b) / weighted(() => 1);
      const { mean, secondMoment, covariance } = chain.sojournMoments(0, { to });
      expectRelative(mean, [moment(1, 0), moment(0, 1)]);
      expectRelative(secondMoment, [moment(2, 0), moment(1, 1), moment(1, 1), moment(0, 2)]);
      expectClose(covariance[0][1], moment(1, 1) - moment(1, 0) * moment(0, 1));
      expectRelative(chain.sojournRawMoment(0, [5, 3], { to }), moment(5, 3));
    }
  });

  it('count the mass beyond any horizon', () => {
    const chain = alternating(geometric(1e-6), fixed(1));
    expectRelative(chain.sojournMoments('up').mean, [1e6]);
    expectRelative(chain.passageMoments('up', 'up').covariance, [(1 - 1e-6) * 1e12]);
  });

  it('are infinite in an absorbing state, and refused for a transition that cannot happen', () => {
    const chain = chainOf([['a', 'end', 1, fixed(1)]]);
    expect(chain.sojournMoments('end').mean).toEqual([Infinity]);
    expect(chain.sojournRawMoment('end', 2)).toBe(Infinity);
    expectRefusal(() => chain.sojournMoments('a', { to: 'a' }), 'UNDEFINED_QUANTITY', '"a"');
  });
});

describe('passage moments', () => {
  const branching = chainOf([
    ['start', 'a', 0.25, fixed(1)],
    ['start', 'end', 0.75, fixed(1)],
    ['a', 'b', 1, geometric(0.5)],
    ['b', 'a', 1, fixed(3)],
  ]);

  it('are infinite, with the probability, where the target may be missed', () => {
    expect(branching.passageMoments('start', 'b')).toEqual({
      probability: 0.25,
      mean: [Infinity],
      secondMoment: [[Infinity]],
      covariance: [[Infinity]],
      correlation: [[NaN]],
    });
    expect(branching.passageMoments('end', 'end').probability).toBe(0);
    expect(branching.passageMoments('start', 'start').probability).toBe(0);
  });

  it('are finite in a reducible chain wherever the target is sure', () => {
    const { probability, mean, covariance } = branching.passageMoments('a', 'a');
    expectRelative([probability, mean[0], covariance[0][0]], [1, 5, 2]);
  });

  it('are infinite however small the chance of missing the target', () => {
    const chain = chainOf([
      ['a', 'b', 1, fixed(1)],
      ['a', 'lost', 1e-200, fixed(1)],
    ]);
    const { probability, mean } = chain.passageMoments('a', 'b');
    expect(probability).toBeLessThan(1);
    expect(mean).toEqual([Infinity]);
  });

  const rare = (p) =>
    chainOf([
      ['a', 'b', 1, fixed(1)],
      ['b', 'a', 1 - p, fixed(2)],
      ['b', 'failed', p, fixed(2)],
    ]);

  it.each([1e-3, 1e-12, 1e-15, 1e-30, 1e-100])(
    'keep their digits when a cycle fails with probability %d',
    (p) => {
      const { mean, covariance } = rare(p).passageMoments('a', 'failed');
      expectRelative([mean[0], covariance[0][0]], [3 / p, (9 * (1 - p)) / p ** 2]);
    },
  );

  it('are refused where they overflow', () => {
    expectRefusal(() => rare(1e-200).passageMoments('a', 'failed'), 'OVERFLOW', '"t"');
  });

  it('keep a small variance beside a large mean, and give a fixed time none', () => {
    const chain = alternating(table([[1e9, 0.1], 0.5], [[1e9 + 1, 0.1], 0.5]), fixed(1e9, 0.7), ['x', 'y']);
    const { covariance, correlation } = chain.passageMoments('up', 'up');
    expectRelative(covariance, [0.25, 0, 0, 0]);
    expect(correlation).toEqual([
      [1, NaN],
      [NaN, NaN],
    ]);
  });
});

describe('hitting a set', () => {
  it("has the gambler's ruin probabilities to a relative 1e-12, down to 1e-190", () => {
    const steps = range(199).flatMap((n) => [
      [`${n + 1}`, `${n + 2}`, 0.1, fixed(1)],
      [`${n + 1}`, `${n}`, 0.9, fixed(1)],
    ]);
    const chain = chainOf(steps);
    const wins = (state) => (9 ** Number(state) - 1) / (9 ** 200 - 1);
    const target = chain.states.map((state) => state === '200');
    expectRelative(
      chain.states.map((_, i) => hittingMoments(chainParts(chain), target, pointMass(chain, i)).probability),
      chain.states.map(wins),
      1e-12,
    );
    expectRelative(chain.passageMoments('1', '200').probability, wins('1'), 1e-12);
  });

  it('takes no time from within the set', () => {
    const parts = chainParts(alternating(fixed(4), fixed(1)));
    expect(hittingMoments(parts, [false, true], [0.5, 0.5])).toMatchObject({ mean: [2], covariance: [[4]] });
    expect(hittingMoments(parts, [true, true])).toMatchObject({ probability: 1, mean: [0] });
    expect(hittingMoments(parts, [false, false])).toMatchObject({ probability: 0, mean: [Infinity] });
  });
});

import { describe, expect, it } from 'vitest';
import { classify, MarkovRenewalChain } from '../../../src/chain/index.js';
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
import { naive } from '../naive.js';

const branching = chainOf([
  ['start', 'start', 0.2, fixed(5)],
  ['start', 'a', 0.2, fixed(1)],
  ['start', 'end', 0.6, fixed(1)],
  ['a', 'b', 1, fixed(1)],
  ['b', 'a', 1, fixed(3)],
]);

describe('classification', () => {
  it('finds transient, recurrent and absorbing classes', () => {
    expect(classify(branching)).toEqual({
      classes: [
        { states: ['start'], kind: 'transient', period: [5] },
        { states: ['a', 'b'], kind: 'recurrent', period: [4] },
        { states: ['end'], kind: 'absorbing', period: [0] },
      ],
      irreducible: false,
      recurrent: false,
      positiveRecurrent: false,
      period: [4],
      ergodic: false,
    });
  });

  it('gives the period of each clock, not that of the jumps', () => {
    const up = table([[1, 2, 1, 0], 0.5], [[3, 8, 2, 0], 0.5]);
    const chain = alternating(up, fixed(1, 1, 1, 0), ['w', 'x', 'y', 'z']);
    expect(classify(chain)).toMatchObject({ period: [2, 3, 1, 0], positiveRecurrent: true, ergodic: false });
    expect(classify(chain.marginal('y'))).toMatchObject({ period: [1], ergodic: true });
  });

  it('counts a sojourn with a density as aperiodic', () => {
    expect(classify(alternating({ family: 'exponential', mean: 2 }, fixed(2))).ergodic).toBe(true);
  });

  it.each([1 / 3, 1 / 12, 1 / 365.25, 0.1, Math.PI])(
    'has a period in multiples of %f, if all times are',
    (unit) => {
      for (const seed of range(60)) {
        const model = randomModel(seed, { axes: 1 });
        const periodsIn = (size) => {
          model.transitions.forEach((transition, n) => {
            transition.sojourn = fixed((1 + (seed % 3)) * (1 + ((37 * seed + 101 * n * n) % 500)) * size);
          });
          return classify(new MarkovRenewalChain(model)).classes.map(({ period }) => period[0]);
        };
        expectRelative(
          periodsIn(unit),
          periodsIn(1).map((period) => period * unit),
          1e-8,
        );
      }
    },
  );

  it.each([
    [1, Math.SQRT2],
    [Math.PI, 100],
    [0.5, 1e10],
    [1e10, 0.5],
  ])('is aperiodic with returns after %f and %f', (first, second) => {
    const chain = chainOf([
      ['a', 'a', 0.5, fixed(first)],
      ['a', 'b', 0.5, fixed(0)],
      ['b', 'a', 0.5, fixed(second)],
      ['b', 'b', 0.5, fixed(700)],
    ]);
    expect(classify(chain).period).toEqual([1]);
  });

  it.each(range(30))(
    'has the greatest common divisor of the return times as period, for random model %i',
    (seed) => {
      const model = randomModel(seed, { axes: 1 });
      model.transitions.forEach((transition, n) => {
        const least = 2 + ((seed + n * n) % 3) * (1 + (seed % 2));
        transition.sojourn = table([[least], 0.5], [[least + 6 * (n % 2)], 0.5]);
      });
      const count = model.states.length;
      const u = naive.renewalDensity(model, [150]);
      const divisor = (a, b) => (b === 0 ? a : divisor(b, a % b));
      for (const { states, period } of classify(new MarkovRenewalChain(model)).classes) {
        const i = model.states.indexOf(states[0]);
        const returns = range(151).filter((k) => u[(k * count + i) * count + i] > 0);
        expect(period).toEqual([returns.reduce(divisor, 0)]);
      }
    },
  );
});

describe('the stationary vector', () => {
  it('exists for a periodic chain, and is 0 on transient states', () => {
    const chain = chainOf([
      ['start', 'a', 1, fixed(1)],
      ['a', 'b', 1, fixed(1)],
      ['b', 'a', 1, fixed(1)],
    ]);
    expect(chain.stationary()).toEqual([0, 0.5, 0.5]);
  });

  it('is refused where it is not unique', () => {
    expectRefusal(() => branching.stationary(), 'UNDEFINED_QUANTITY', '"a"', '"end"');
  });

  it.each(['rising', 'falling'])('is relatively accurate down to 1e-238, with the states %s', (order) => {
    const levels = order === 'rising' ? range(250) : range(250).reverse();
    const chain = chainOf(
      levels.flatMap((n) => [
        [`${n}`, `${Math.min(n + 1, 249)}`, 0.1, fixed(1)],
        [`${n}`, `${Math.max(n - 1, 0)}`, 0.9, fixed(1)],
      ]),
    );
    expectRelative(
      chain.stationary(),
      levels.map((n) => 8 / 9 ** (n + 1)),
      1e-12,
    );
  });

  it('is relatively accurate for a chain that nearly falls apart', () => {
    const chain = chainOf([
      ['a', 'a', 1, fixed(1)],
      ['a', 'b', 1e-40, fixed(1)],
      ['b', 'b', 1, fixed(1)],
      ['b', 'a', 3e-40, fixed(1)],
    ]);
    expectRelative(chain.stationary(), [0.75, 0.25], 1e-15);
  });

  it.each(range(12))('solves ν = ν p for random model %i', (seed) => {
    const chain = new MarkovRenewalChain(randomModel(seed, { irreducible: true }));
    const [nu, p] = [chain.stationary(), chain.transitionMatrix()];
    expectRelative(
      nu.map((_, j) => total(nu.map((share, i) => share * p[i][j]))),
      nu,
      1e-14,
    );
    expectClose(total(nu), 1, 1e-15);
  });
});

describe('the limit distribution', () => {
  it('is what the transition function of a clock tends to', () => {
    const chain = new MarkovRenewalChain(randomModel(4, { irreducible: true, axes: 2 }));
    expect(chain.states.length).toBeGreaterThan(1);
    for (const axis of ['t0', 't1']) {
      const late = chain.marginal(axis).transitionFunction(1000).toNested()[1000][0];
      expectClose(chain.limitDistribution({ axis }), late);
    }
  });

  it('weighs the classes that are never left by the chance of entering them', () => {
    expectClose(branching.limitDistribution(), [0, 1 / 16, 3 / 16, 3 / 4]);
    expectClose(branching.limitDistribution({ initial: { b: 0.5, end: 0.5 } }), [0, 1 / 8, 3 / 8, 1 / 2]);
  });

  it('is refused on a clock that stands still', () => {
    const chain = alternating(fixed(1, 0), fixed(3, 0), ['days', 'miles']);
    expect(chain.limitDistribution({ axis: 'days' })).toEqual([0.25, 0.75]);
    expectRefusal(() => chain.limitDistribution({ axis: 'miles' }), 'UNDEFINED_QUANTITY', '"miles"');
  });

  it('keeps the digits of a tiny share', () => {
    expectRelative(alternating(geometric(1e-15), fixed(1)).limitDistribution()[1], 1e-15);
  });
});

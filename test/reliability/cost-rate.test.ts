import { describe, it } from 'vitest';
import { costRate, MarkovRenewalChain } from '../../src/index.js';
import {
  alternating,
  chainOf,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  randomModel,
  range,
  total,
} from '../chain/helpers.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const pair = ({ value, variance }) => [value, variance];

/** Var C(t) and E C(t), from the first two moments of the cost by a recursion over time. Sojourns are tables of 1 or more. */
function costMoments({ states, transitions }, costOf, last) {
  const [first, second] = [0, 1].map(() =>
    range(last + 1).map(() => Object.fromEntries(states.map((state) => [state, 0]))),
  );
  for (let t = 1; t <= last; t++) {
    for (const { from, to, probability, sojourn } of transitions) {
      sojourn.at.forEach(([x], n) => {
        if (x > t) return;
        const [p, c] = [probability * sojourn.probabilities[n], costOf(from, to)];
        first[t][from] += p * (c + first[t - x][to]);
        second[t][from] += p * (c * c + 2 * c * first[t - x][to] + second[t - x][to]);
      });
    }
  }
  return (t) => [first[t][states[0]], second[t][states[0]] - first[t][states[0]] ** 2];
}

describe('the cost rate', () => {
  it('is 1/μ and σ²/μ³ for a renewal process, on the clock named', () => {
    const chain = chainOf(
      [['a', 'a', 1, independent({ family: 'gamma', shape: 3, scale: 2 }, geometric(0.25))]],
      ['x', 'y'],
    );
    expectRelative(pair(costRate(chain, { axis: 'x' })), [1 / 6, 12 / 216], 1e-14);
    expectRelative(pair(costRate(chain, { axis: 1 })), [1 / 4, 12 / 64], 1e-14);
    expectRefusal(() => costRate(chain), 'INVALID_ARGUMENT', 'axis');
  });

  it('is that of the cycle for a stiff unit that fails and is repaired', () => {
    const costs = [
      { from: 'up', to: 'down', cost: 500 },
      { from: 'down', to: 'up', cost: -100 },
    ];
    const mean = 1e9 + 4;
    expectRelative(pair(costRate(alternating(exponential(1e9), fixed(4)), { costs })), [
      400 / mean,
      (400 ** 2 * 1e18) / mean ** 3,
    ]);
    expectClose(pair(costRate(alternating(fixed(3), fixed(5)), { costs })), [50, 0], 1e-20);
  });

  it('prices age replacement', () => {
    const chain = new MarkovRenewalChain({
      states: ['new', 'failed'],
      axes: ['hours'],
      transitions: [
        { from: 'new', to: 'failed', after: { family: 'weibull', shape: 2.5, scale: 1000 } },
        { from: 'new', to: 'new', after: fixed(493.047) },
        { from: 'failed', to: 'new', probability: 1, sojourn: fixed(0) },
      ],
    });
    const costs = [
      { from: 'new', to: 'new', cost: 1 },
      { from: 'new', to: 'failed', cost: 5 },
    ];
    expectClose(costRate(chain, { costs }).value, 0.00346204, 5e-9);
  });

  it.each(range(8))('is the slope of the mean and the variance of the cost, for random model %i', (seed) => {
    const model = randomModel(40 + seed, { irreducible: true, axes: 1 });
    for (const { sojourn } of model.transitions) {
      sojourn.at = [...sojourn.at.map(([x]) => [x + 1]), [1], [2]];
      sojourn.probabilities = [...sojourn.probabilities.map((p) => p / 2), 0.25, 0.25];
    }
    const costOf = (from, to) => 3 * Math.sin(1 + Number(from[1]) + 2 * Number(to[1]));
    const costs = model.transitions.map(({ from, to }) => ({ from, to, cost: costOf(from, to) }));
    const at = costMoments(model, costOf, 601);
    expectClose(
      pair(costRate(new MarkovRenewalChain(model), { costs })),
      at(601).map((value, n) => value - at(600)[n]),
      1e-7,
    );
  });

  describe('of a chain with several final classes', () => {
    const chain = chainOf([
      ['start', 'quick', 0.25, fixed(1)],
      ['start', 'steady', 0.75, fixed(5)],
      ['quick', 'quick', 1, exponential(2)],
      ['steady', 'steady', 1, fixed(4)],
      ['doomed', 'scrap', 1, fixed(1)],
    ]);

    it('weighs them by the start, with no finite variance where their rates differ', () => {
      expectClose(pair(costRate(chain)), [0.25 / 2 + 0.75 / 4, Infinity]);
      expectClose(pair(costRate(chain, { initial: 'quick', elapsed: 1 })), [0.5, 0.5]);
      expectClose(pair(costRate(chain, { initial: 'doomed' })), [0, 0]);
      expectClose(pair(costRate(chain, { initial: { doomed: 0.5, steady: 0.5 } })), [0.125, Infinity]);
    });

    it('weighs their variances too where their rates agree', () => {
      const costs = [
        { from: 'quick', to: 'quick', cost: 1 },
        { from: 'steady', to: 'steady', cost: 2 },
      ];
      expectClose(pair(costRate(chain, { costs })), [0.5, 0.25 * 0.5]);
    });
  });

  it('is refused on a clock that stands still, and for costs beyond a double', () => {
    const chain = chainOf([['a', 'a', 1, independent(geometric(0.5), fixed(0))]], ['x', 'y']);
    expectRefusal(() => costRate(chain, { axis: 'y' }), 'UNDEFINED_QUANTITY', 'cost rate', '"y"');
    expectRefusal(
      () => costRate(chain, { axis: 'x', costs: [{ from: 'a', to: 'a', cost: 1e200 }] }),
      'OVERFLOW',
    );
  });

  it('counts the jumps of a ring of 2,000 states', () => {
    const means = range(2000).map((i) => 1 + (i % 3));
    const chain = chainOf(means.map((mean, i) => [`s${i}`, `s${(i + 1) % 2000}`, 1, exponential(mean)]));
    const cycle = total(means);
    expectRelative(pair(costRate(chain)), [
      2000 / cycle,
      (2000 ** 2 * total(means.map((mean) => mean ** 2))) / cycle ** 3,
    ]);
  });
});

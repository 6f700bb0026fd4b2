import { describe, expect, it } from 'vitest';
import { MatrixSequence } from '../../src/algebra/sequence.js';
import { chainParts } from '../../src/chain/chain.js';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { gridOf, restrict } from '../../src/chain/model/parts.js';
import { transitionFunction } from '../../src/chain/renewal.js';
import {
  alternating,
  box,
  chainOf,
  example,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  modelOf,
  randomModel,
  range,
  reference,
  table,
  total,
} from './helpers.js';
import { naive, solve } from './naive.js';

const HORIZONS = [[40], [9, 12], [4, 3, 5]];

describe('u, U, P, g and G', () => {
  it.each(range(36))(
    'are those of the recursion, whole, by row and by column, for random model %i',
    (seed) => {
      const model = randomModel(seed);
      const horizon = HORIZONS[model.axes.length - 1];
      const count = model.states.length;
      const [from, to] = [seed % count, (seed >> 1) % count];
      for (const [name, compute] of Object.entries(naive)) {
        const whole = compute(model, horizon);
        const row = whole.filter((_, at) => Math.floor(at / count) % count === from);
        for (const [accuracy, compare] of [
          ['absolute', expectClose],
          ['relative', expectRelative],
        ]) {
          const chain = new MarkovRenewalChain(model, { accuracy });
          compare(chain[name](horizon), whole);
          compare(chain[name](horizon, { from }), row);
          const isInColumn = (_, at) => at % count === to;
          compare(chain[name](horizon, { to }), whole.filter(isInColumn));
          compare(chain[name](horizon, { from, to }), row.filter(isInColumn));
        }
      }
    },
  );

  it.each(range(12))('have rows of P that sum to 1, for random model %i', (seed) => {
    const chain = new MarkovRenewalChain(randomModel(200 + seed));
    const horizon = [[500], [60, 45], [12, 15, 10]][chain.axes.length - 1];
    const sums = chain.transitionFunction(horizon).toNested().flat(horizon.length).map(total);
    expectClose(
      sums,
      sums.map(() => 1),
      1e-14,
    );
  });

  it('are right at horizon 0, on axes of one point, and on five clocks', () => {
    const model = randomModel(3, { irreducible: true, axes: 5 });
    for (const horizon of [
      [0, 0, 0, 0, 0],
      [3, 0, 2, 0, 4],
      [2, 3, 2, 3, 2],
    ]) {
      for (const [name, compute] of Object.entries(naive))
        expectClose(new MarkovRenewalChain(model)[name](horizon), compute(model, horizon));
    }
  });

  it('stay put in a chain with no transitions', () => {
    const chain = new MarkovRenewalChain({ states: ['only'], axes: ['t'], transitions: [] });
    expectClose(chain.transitionFunction(2), [1, 1, 1]);
    expectClose(chain.renewalDensity(2), [1, 0, 0]);
    expectClose(chain.firstPassageCdf(2), [0, 0, 0]);
    expectClose(chain.firstPassageSurvival(2), [1, 1, 1]);
  });

  it.each([1e-2, 1e-9, 1e-30])('keep their digits when only a share %d of the jumps takes time', (share) => {
    const law = table([0, 1 - share], [1, share]);
    const chain = alternating(law, law);
    // The jumps up to the first that takes time are geometric in number, so odd with this probability.
    const odd = 1 / (2 - share);
    const stays = (k) => 0.5 + 0.5 * (1 - 2 * odd) ** k * (2 * odd - 1);
    const entry = (name, to) => range(6).map((k) => chain[name](5).get(k, 'up', to));
    expectClose(entry('transitionFunction', 'up'), range(6).map(stays));
    expectRelative(chain.renewalDensity(5).get(0, 'up', 'up'), odd / share);
    expectClose(entry('firstPassage', 'up'), [
      (1 - share) ** 2,
      2 * share * (1 - share),
      share ** 2,
      0,
      0,
      0,
    ]);
  });

  it('are not spoilt by what the caller does to an earlier result, or by other chains in between', () => {
    const chain = new MarkovRenewalChain(example.model);
    const other = new MarkovRenewalChain(randomModel(1, { axes: 2 }));
    for (const name of Object.keys(naive)) {
      chain.renewalDensity([20, 16]).data.fill(7);
      expectClose(chain[name]([20, 16]), example[name]);
      other.renewalDensity([20, 16]);
      expectClose(chain[name]([20, 16]), example[name]);
    }
  });

  it('give the reliability of smmR in a chain restricted to its up states', () => {
    for (const { model, up, reliability } of reference('smmr')) {
      const whole = chainParts(new MarkovRenewalChain(model));
      const parts = restrict(
        whole,
        whole.states.map((state) => up.includes(state)),
      );
      const p = transitionFunction(parts, gridOf(parts, 100), parts.initial);
      expectClose(
        p.toNested().map(([row]) => total(row)),
        reliability,
      );
    }
  });
});

describe('a chain of 50 states with few transitions', () => {
  const model = modelOf(
    range(50).flatMap((i) => [
      [`s${i}`, `s${(i + 1) % 50}`, 0.7, table([[1, 1 + (i % 2)], 0.6], [[2, 0], 0.4])],
      [`s${i}`, `s${(i * 7 + 13) % 50 === (i + 1) % 50 ? i : (i * 7 + 13) % 50}`, 0.3, table([[1, 2], 1])],
    ]),
    ['x', 'y'],
  );
  const chain = new MarkovRenewalChain(model);

  it('has the P and G of the recursion', () => {
    for (const name of ['transitionFunction', 'firstPassageCdf'])
      expectClose(chain[name]([9, 9]), naive[name](model, [9, 9]));
  });

  it('gives one row, or one target, where the whole matrix would take over a gigabyte', () => {
    const row = chain.transitionFunction([255, 255], { from: 's0' });
    const column = chain.firstPassageCdf([255, 255], { to: 's3' });
    // The second clock gains at most 2 a jump and the first at least 1, so it is the first that runs out.
    const alone = chain.marginal('x');
    const [p, g] = [alone.transitionFunction(100), alone.firstPassageCdf(100)];
    expectClose(
      chain.states.map((to) => row.get([100, 255], 's0', to)),
      chain.states.map((to) => p.get(100, 's0', to)),
    );
    expectClose(
      chain.states.map((from) => column.get([100, 255], from, 's3')),
      chain.states.map((from) => g.get(100, from, 's3')),
    );
  });
});

describe("a chain's own renewal equation", () => {
  const model = randomModel(4, { irreducible: true, axes: 2 });
  const chain = new MarkovRenewalChain(model);
  const rows = model.states.length;

  it('is solved for a forcing term of either sign, which is zero beyond its horizon', () => {
    const term = ([x, y], i, j) => (x > 3 || y > 2 ? 0 : Math.sin(1 + x + 2 * y + 3 * i + 5 * j));
    const forcing = MatrixSequence.fromFunction({ horizon: [3, 2], rows }, term);
    const part = (sign) => solve(model, [8, 6], (k, i, j) => Math.max(0, sign * term(k, i, j)));
    const [plus, minus] = [part(1), part(-1)];
    expectClose(
      chain.solveRenewal(forcing, { horizon: [8, 6] }),
      plus.map((value, at) => value - minus[at]),
    );
    expect(chain.solveRenewal(forcing)).toMatchObject({ horizon: [3, 2], rowNames: model.states });
  });

  it('refuses a forcing term of another shape, on another grid, or with NaN', () => {
    const ones = (shape) => MatrixSequence.ones({ horizon: [2, 2], rows, cols: 1, ...shape });
    expectRefusal(() => chain.solveRenewal(ones({ rows: rows + 1 })), 'SHAPE_MISMATCH', 'forcing');
    expectRefusal(() => chain.solveRenewal(ones({ horizon: 2 })), 'SHAPE_MISMATCH', 'forcing');
    expectRefusal(
      () => chain.solveRenewal(ones({ rowNames: [...model.states].reverse() })),
      'SHAPE_MISMATCH',
      'rowNames',
    );
    expectRefusal(
      () => chain.solveRenewal(ones({ axes: [{ name: 'a', step: 2 }, { name: 'b' }] })),
      'SHAPE_MISMATCH',
      'step',
    );
    const spoilt = ones({});
    spoilt.data[rows] = NaN;
    expectRefusal(() => chain.solveRenewal(spoilt), 'NOT_FINITE', 'forcing at time [0, 1]');
  });
});

describe('continuous clocks', () => {
  const exponential = (mean) => ({ family: 'exponential', mean });

  it('give P at the time that an index stands for, with an error of the order of the step squared', () => {
    const error = (step, k) => {
      const p = alternating(exponential(1), exponential(0.5), [{ name: 't', step }]).transitionFunction(k);
      expectClose(p.timeAt(k), [1.05]);
      return p.get(k, 'up', 'up') - (2 + Math.exp(-3 * 1.05)) / 3;
    };
    const [coarse, fine] = [error(0.1, 10), error(0.1 / 3, 31)];
    expect(Math.abs(coarse)).toBeLessThan(1e-3);
    expect(coarse / fine).toBeCloseTo(9, 0);
  });

  it('mix with discrete ones', () => {
    const axes = ['starts', { name: 'hours', step: 0.01 }];
    const visits = chainOf([['on', 'on', 1, independent(fixed(1), exponential(1))]], axes).renewalFunction([
      2, 150,
    ]);
    const [, t] = visits.timeAt([2, 150]);
    expectClose(visits.get([2, 150]), 1 + (1 - Math.exp(-t)) + (1 - Math.exp(-t) * (1 + t)), 1e-5);
  });

  it('need a step for a sequence, and none for moments', () => {
    const chain = alternating(exponential(3), exponential(4), ['years']);
    expectRefusal(() => chain.transitionFunction(10), 'UNSUPPORTED', '"years"', 'step');
    expectRelative(chain.passageMoments('up', 'up').covariance, [25]);
  });

  it('refuse a step so coarse that every sojourn rounds to 0', () => {
    const chain = alternating(fixed(0.1), fixed(0.2), [{ name: 't', step: 1 }]);
    expectRefusal(() => chain.transitionFunction(5), 'INVALID_MODEL', 'smaller steps');
  });
});

describe('progress', () => {
  const law = independent(geometric(0.1), geometric(0.2));
  const names = [...Object.keys(naive), 'firstPassageSurvival'];

  it.each(names)('of %s only rises, and ends at 1', (name) => {
    const seen = [];
    alternating(law, law, ['x', 'y'], { onProgress: (fraction) => seen.push(fraction) })[name]([150, 150]);
    expect(seen).toEqual([...seen].sort((a, b) => a - b));
    expect(seen[0]).toBeGreaterThanOrEqual(0);
    expect(seen.at(-1)).toBe(1);
  });

  it('cancels a call by throwing, and the next call works', () => {
    let cancel = true;
    const onProgress = () => {
      if (cancel) throw new RangeError('enough');
    };
    const chain = new MarkovRenewalChain(example.model, { onProgress });
    expect(() => chain.transitionFunction([100, 100])).toThrow(RangeError);
    cancel = false;
    const p = chain.transitionFunction([100, 100]);
    expectClose(
      box([20, 16, 2, 2]).map(([x, y, i, j]) => p.get([x, y], i, j)),
      example.transitionFunction,
    );
  });
});

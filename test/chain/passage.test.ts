import { describe, expect, it } from 'vitest';
import { MatrixSequence } from '../../src/algebra/sequence.js';
import { kernelFromPassage, MarkovRenewalChain, passageExpectation } from '../../src/chain/index.js';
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
  randomModel,
  range,
  total,
} from './helpers.js';
import { atMost, beyondEveryAxis, chance, equal, naive, notYetPassed, outcomes, tabulate } from './naive.js';

const paper = new MarkovRenewalChain(example.model);
const HORIZONS = [[20], [6, 8], [3, 2, 4]];

describe('first passage', () => {
  it.each(range(12))('solves g_ij = q_ij + Σ q_ir * g_rj over r ≠ j, for random model %i', (seed) => {
    const model = randomModel(300 + seed);
    const horizon = HORIZONS[model.axes.length - 1];
    const g = new MarkovRenewalChain(model).firstPassage(horizon);
    const ways = outcomes(model);
    const firstStep = (k, i, j) =>
      chance(ways[i], ({ to, at }) => to === j && equal(at, k)) +
      total(
        ways[i]
          .filter(({ to, at }) => to !== j && atMost(at, k))
          .map(
            ({ to, at, probability }) =>
              probability *
              g.get(
                k.map((x, u) => x - at[u]),
                to,
                j,
              ),
          ),
      );
    expectClose(g, tabulate(horizon, ways.length, ways.length, firstStep));
  });

  it('gives one target, or one pair, as the whole matrix has it', () => {
    for (const name of ['firstPassage', 'firstPassageCdf', 'firstPassageSurvival']) {
      const whole = paper[name]([12, 9]).data;
      const column = paper[name]([12, 9], { to: '3' });
      expect(column).toMatchObject({ rowNames: paper.states, colNames: ['3'] });
      expectClose(
        column,
        whole.filter((_, at) => at % 3 === 2),
      );
      expectClose(
        paper[name]([12, 9], { from: '2', to: '3' }),
        whole.filter((_, at) => at % 9 === 5),
      );
    }
  });

  it.each(range(12))('has the closed forms of the recurrence moments, for random model %i', (seed) => {
    const model = randomModel(400 + seed, { irreducible: true });
    const chain = new MarkovRenewalChain(model);
    const nu = chain.stationary();
    const average = (value) =>
      total(outcomes(model).flatMap((ways, i) => ways.map((way) => nu[i] * way.probability * value(way))));
    nu.forEach((share, j) => {
      const rest = nu.map((_, r) => chain.passageMoments(r, j).mean.map((mean) => (r === j ? 0 : mean)));
      const { mean, secondMoment } = chain.passageMoments(j, j);
      for (const [u, v] of box([mean.length - 1, mean.length - 1])) {
        expectRelative(mean[u], average(({ at }) => at[u]) / share);
        const product = average(({ at, to }) => at[u] * at[v] + at[u] * rest[to][v] + at[v] * rest[to][u]);
        expectRelative(secondMoment[u][v], product / share);
      }
    });
  });
});

describe('the tails of a passage time', () => {
  it.each(range(24))('are those of their definitions, for random model %i', (seed) => {
    const model = randomModel(seed);
    const chain = new MarkovRenewalChain(model);
    const horizon = HORIZONS[model.axes.length - 1];
    const count = model.states.length;
    const beyond = beyondEveryAxis(model, horizon);
    const g = naive.firstPassage(model, horizon);
    const atLeast = tabulate(horizon, count, count, (k, i, j) =>
      beyond(
        k.map((x) => x - 1),
        i,
        j,
      ),
    );
    expectClose(chain.firstPassageSurvival(horizon), tabulate(horizon, count, count, beyond));
    expectClose(chain.firstPassageSurvival(horizon, { tail: 'any' }), notYetPassed(model, horizon));
    expectClose(
      chain.firstPassageSurvival(horizon, { tail: 'partial-order' }),
      atLeast.map((value, at) => value - g[at]),
    );
  });

  it('keep their digits when tiny, with relative accuracy', () => {
    const law = independent(geometric(0.9), geometric(0.8));
    const chain = alternating(law, law, ['x', 'y'], { accuracy: 'relative' });
    // A return is the second success on each clock.
    const tail = (p, k) => (k < 2 ? 1 : (1 - p) ** k + k * p * (1 - p) ** (k - 1));
    const mass = (p, k) => (k < 2 ? 0 : (k - 1) * p * p * (1 - p) ** (k - 2));
    const check = (kind, value) =>
      expectRelative(
        chain.firstPassageSurvival([60, 70], { from: 'up', to: 'up', tail: kind }),
        box([60, 70]).map(value),
      );
    check('every', ([x, y]) => tail(0.9, x) * tail(0.8, y));
    check('any', ([x, y]) => tail(0.9, x) + tail(0.8, y) * (1 - tail(0.9, x)));
    check('partial-order', ([x, y]) => tail(0.9, x - 1) * tail(0.8, y - 1) - mass(0.9, x) * mass(0.8, y));
  });

  it('allow a clock that never moves', () => {
    const chain = alternating(fixed(1, 0), fixed(1, 0), ['days', 'miles']);
    const tail = (kind) => chain.firstPassageSurvival([2, 0], { from: 'up', to: 'up', tail: kind });
    expectClose(tail('every'), [0, 0, 0]);
    expectClose(tail('partial-order'), [1, 1, 0]);
  });

  it('are refused on too many axes, but for the tail "any"', () => {
    const [ones, zeros] = [1, 0].map((value) => range(9).map(() => value));
    const chain = chainOf([['a', 'a', 1, fixed(...ones)]], range(9).map(String));
    expectRefusal(() => chain.firstPassageSurvival(zeros), 'LIMIT_EXCEEDED', '9 axes', '"any"');
    expectClose(chain.firstPassageSurvival(zeros, { tail: 'any' }), [1]);
  });
});

describe('the expectation of a function of the passage time', () => {
  const chain = alternating(geometric(0.2), geometric(0.2));

  it('counts the passages within the horizon', () => {
    const within = MatrixSequence.from(example.firstPassageCdf).get([20, 16], 0, 2);
    expectClose(
      passageExpectation(paper, () => 1, { from: '1', to: '3', horizon: [20, 16] }),
      within,
    );
    const { secondMoment } = example.passageMoments.find(({ from, to }) => from === '1' && to === '3');
    expectRelative(
      passageExpectation(paper, ([x, y]) => x * y, { from: '1', to: '3', horizon: [250, 250] }),
      secondMoment[0][1],
      1e-8,
    );
  });

  it('is right for a function that is huge where the passage is unlikely', () => {
    const generating = (z) => ((0.2 * z) / (1 - 0.8 * z)) ** 2;
    for (const z of [0.9, 1.1])
      expectRelative(
        passageExpectation(chain, ([t]) => z ** t, { from: 'up', to: 'up', horizon: 2000 }),
        generating(z),
      );
  });

  it('needs a finite value only at times that can occur', () => {
    expectRelative(
      passageExpectation(chain, ([t]) => 1 / t, { from: 'up', to: 'down', horizon: 2000 }),
      -0.25 * Math.log(0.2),
    );
    expectRefusal(
      () => passageExpectation(chain, ([t]) => 1 / (t - 3), { from: 'up', to: 'down', horizon: 9 }),
      'NOT_FINITE',
      'phi([3])',
    );
    expectRefusal(
      () => passageExpectation(chain, () => '1', { from: 'up', to: 'down', horizon: 9 }),
      'INVALID_ARGUMENT',
      'phi([0])',
    );
  });

  it('is in the units of a continuous clock', () => {
    const smooth = alternating({ family: 'gamma', shape: 4, scale: 0.5 }, fixed(1), [
      { name: 't', step: 0.01 },
    ]);
    expectRelative(
      passageExpectation(smooth, ([t]) => t, { from: 'up', to: 'up', horizon: 3000 }),
      3,
      1e-8,
    );
  });
});

describe('the kernel from the passage law', () => {
  it.each(range(9))('is that of random model %i', (seed) => {
    const chain = new MarkovRenewalChain(randomModel(seed));
    const horizon = HORIZONS[chain.axes.length - 1];
    const kernel = kernelFromPassage(chain.firstPassage(horizon), chain.renewalDensity(horizon));
    expectClose(kernel, chain.kernel(horizon));
    expect(kernel).toMatchObject({ rowNames: chain.states, colNames: chain.states, axes: chain.axes });
  });

  it('needs whole matrices of one size', () => {
    const u = paper.renewalDensity([3, 3]);
    expectRefusal(
      () => kernelFromPassage(paper.firstPassage([3, 3], { to: '1' }), u),
      'SHAPE_MISMATCH',
      'firstPassage',
    );
  });
});

import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../../src/chain/index.js';
import {
  alternating,
  expectClose,
  expectRelative,
  geometric,
  independent,
  randomModel,
  range,
} from '../helpers.js';
import { atMost, chance, equal, outcomes, tabulate, TAILS } from '../naive.js';

describe('the tables of a chain', () => {
  it.each(range(24))('are those of their definitions, for random model %i', (seed) => {
    const model = randomModel(seed);
    const chain = new MarkovRenewalChain(model);
    const horizon = [2, 4, 1].slice(0, model.axes.length);
    const ways = outcomes(model);
    const count = ways.length;
    const p = (i, j) => chance(ways[i], ({ to }) => to === j);
    const joint = (when) => (k, i, j) => chance(ways[i], ({ to, at }) => to === j && when(at, k));
    const given = (when) => (k, i, j) => p(i, j) && joint(when)(k, i, j) / p(i, j);
    const inState = (when, absorbed) => (k, i) =>
      ways[i].length === 0 ? absorbed : chance(ways[i], ({ at }) => when(at, k));
    const check = (name, cols, value, options = {}) => {
      expectClose(chain[name](horizon, options), tabulate(horizon, count, cols, value), 1e-15);
      const row = chain[name](horizon, { ...options, from: count - 1 });
      expectClose(
        row,
        tabulate(horizon, 1, cols, (k, _, j) => value(k, count - 1, j)),
        1e-15,
      );
    };

    expectClose(
      chain.transitionMatrix(),
      tabulate([0], count, count, (_, i, j) => p(i, j)),
    );
    check('kernel', count, joint(equal));
    check('cumulativeKernel', count, joint(atMost));
    check('conditionalSojournMass', count, given(equal));
    check('conditionalSojournCdf', count, given(atMost));
    check('sojournMass', 1, inState(equal, 0));
    check('sojournCdf', 1, inState(atMost, 0));
    check('sojournSurvival', 1, inState(TAILS.every, 1));
    for (const [tail, beyond] of Object.entries(TAILS)) {
      check('survivalKernel', count, joint(beyond), { tail });
      check('sojournSurvival', 1, inState(beyond, 1), { tail });
    }
  });

  it('keep the digits of tiny tails, which lie beyond the horizon', () => {
    const law = independent(geometric(0.9), geometric(0.99));
    const chain = alternating(law, law, ['x', 'y']);
    const at = (tail) => chain.sojournSurvival([60, 20], { tail }).get([60, 20], 'up');
    expectRelative(at('every'), 1e-100);
    expectRelative(at('any'), 1e-40 + 1e-60);
    expectRelative(at('partial-order'), 1e-97 * (1 - 0.9 * 0.99));
  });

  it('carry the names of states and axes', () => {
    const chain = alternating(geometric(0.5), geometric(0.25));
    const states = ['up', 'down'];
    expect(chain.kernel(2)).toMatchObject({ rowNames: states, colNames: states, axes: [{ name: 't' }] });
    expect(chain.sojournMass(2, { from: 'down' })).toMatchObject({ rowNames: ['down'], colNames: undefined });
    expectClose(chain.kernel(2, { from: 'down' }).get(1, 'down', 'up'), 0.25);
  });
});

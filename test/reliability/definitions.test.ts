// Random chains of tables on one to three clocks, with jumps of zero time, against point-by-point definitions.
import { describe, expect, it } from 'vitest';
import {
  availability,
  expectedTransitions,
  failureProbability,
  failureRate,
  maintainability,
  MarkovRenewalChain,
  reliability,
  stateProbabilities,
} from '../../src/index.js';
import { box, expectClose, expectRelative, randomModel, range, total, uniforms } from '../chain/helpers.js';
import { atMost, chance, naive, solve, TAILS } from '../chain/naive.js';

const HORIZONS = [[25], [7, 5], [3, 4, 2]];

/** The model with a state "now" that has what is left of the sojourn in `state`; undefined if nothing is. */
function inService(model, state, elapsed) {
  const ways = model.transitions
    .filter(({ from }) => from === state)
    .flatMap(({ to, probability, sojourn }) => {
      const kept = range(sojourn.at.length).filter((n) => TAILS['partial-order'](sojourn.at[n], elapsed));
      const at = kept.map((n) => sojourn.at[n].map((x, u) => x - elapsed[u]));
      const probabilities = kept.map((n) => probability * sojourn.probabilities[n]);
      return kept.length > 0 ? [{ from: 'now', to, sojourn: { at, probabilities } }] : [];
    });
  if (ways.length === 0) return undefined;
  const probability = 1 / total(ways.flatMap(({ sojourn }) => sojourn.probabilities));
  const transitions = [...model.transitions, ...ways.map((way) => ({ ...way, probability }))];
  return { ...model, states: [...model.states, 'now'], transitions };
}

/** Every measure of `model` from the distribution `weights`, where "now" counts as the state `current`. */
function definitions(model, weights, up, horizon, current?) {
  const { states } = model;
  const names = states.map((state) => (state === 'now' ? current : state));
  const points = box(horizon);
  const mixed = (table, point, counts) =>
    total(
      range(states.length).flatMap((i) =>
        range(states.length).map((j) =>
          counts(names[j])
            ? (weights[states[i]] ?? 0) * table[(point * states.length + i) * states.length + j]
            : 0,
        ),
      ),
    );
  const stoppedIn = (stops) =>
    naive.transitionFunction(
      { ...model, transitions: model.transitions.filter(({ from }) => !stops(names[states.indexOf(from)])) },
      horizon,
    );
  const [isUp, isDown] = [(state) => up.includes(state), (state) => !up.includes(state)];
  const curve = (table, counts) => points.map((_, point) => mixed(table, point, counts));
  const p = naive.transitionFunction(model, horizon);
  const own = states.filter((state) => state !== 'now');
  const jumps = own.map((from) =>
    solve(model, horizon, (k, i, j, ways) =>
      names[i] === from ? chance(ways, ({ to, at }) => to === j && atMost(at, k)) : 0,
    ),
  );
  return {
    stateProbabilities: points.map((_, point) =>
      own.map((state) => mixed(p, point, (name) => name === state)),
    ),
    availability: curve(p, isUp),
    reliability: curve(stoppedIn(isDown), isUp),
    failureProbability: curve(stoppedIn(isDown), isDown),
    maintainability: curve(stoppedIn(isUp), isUp),
    expectedTransitions: points.map((_, point) =>
      jumps.map((table) => own.map((to) => mixed(table, point, (name) => name === to))),
    ),
  };
}

function cases(seed) {
  const model = randomModel(seed, { irreducible: seed % 2 === 0 });
  const random = uniforms(seed + 1000);
  const horizon = HORIZONS[model.axes.length - 1];
  const up = model.states.filter(() => random() < 0.65);
  const shares = model.states.map(() => 0.1 + random());
  const initial = Object.fromEntries(model.states.map((state, i) => [state, shares[i] / total(shares)]));
  const elapsed = horizon.map(() => Math.floor(2 * random()));
  const used = inService(model, 's0', elapsed);
  const found = [{ start: { initial } as object, expected: definitions(model, initial, up, horizon) }];
  if (used)
    found.push({
      start: { initial: 's0', elapsed },
      expected: definitions(used, { now: 1 }, up, horizon, 's0'),
    });
  return found.map((each) => ({ ...each, model, up, horizon }));
}

describe.each(['absolute', 'relative'] as const)('with %s accuracy', (accuracy) => {
  it.each(range(36))(
    'every sequence of random model %i follows its definition',
    { tags: ['sweep'] },
    (seed) => {
      for (const { model, up, horizon, start, expected } of cases(seed)) {
        const chain = new MarkovRenewalChain(model, { accuracy });
        const agree = accuracy === 'relative' ? expectRelative : expectClose;
        const options = { up, horizon, ...start };
        agree(stateProbabilities(chain, { horizon, ...start }), expected.stateProbabilities);
        agree(expectedTransitions(chain, { horizon, ...start }), expected.expectedTransitions);
        agree(availability(chain, options), expected.availability);
        agree(reliability(chain, options), expected.reliability);
        agree(maintainability(chain, options), expected.maintainability);
        expectRelative(failureProbability(chain, options), expected.failureProbability, 1e-9);

        const points = box(horizon);
        const at = (k) =>
          k.includes(-1) ? 1 : expected.reliability[points.findIndex((l) => `${l}` === `${k}`)];
        horizon.forEach((_, axis) => {
          const ratios = points.map((k) => at(k) / at(k.map((index, u) => index - Number(u === axis))));
          const known = (values) => Array.from(values, (value) => (Number.isNaN(value) ? -1 : value));
          const rates = (kind) => known(failureRate(chain, { ...options, axis, kind }).data);
          expectClose(rates('bmp'), known(ratios.map((ratio) => 1 - ratio)), 1e-9);
          expectClose(rates('rg'), known(ratios.map((ratio) => -Math.log(ratio))), 1e-9);
        });
      }
    },
  );
});

it('has units in service among those random cases', () => {
  expect(range(12).filter((seed) => cases(seed).length === 2).length).toBeGreaterThan(6);
});

import { describe, expect, it } from 'vitest';
import {
  availability,
  classify,
  failureRate,
  mapSojourn,
  MarkovRenewalChain,
  reliability,
  simulate,
  timeToFailure,
  warrantyCost,
} from '../../../src/index.js';
import { parseSojourn } from '../../../src/sojourn/parse.js';
import { createRandom } from '../../../src/sojourn/random.js';
import {
  chainOf,
  expectClose,
  expectMean,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
} from '../helpers.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });

/** A model from rows of [from, to, after]. */
const raceModel = (rows, axes: unknown[] = ['t']) => ({
  states: [...new Set(rows.flatMap(([from, to]) => [from, to]))],
  axes,
  transitions: rows.map(([from, to, after]) => ({ from, to, after })),
});
const raceOf = (rows, axes?) => new MarkovRenewalChain(raceModel(rows, axes));

/** Two ways to fail and a planned replacement, then repairs of a fixed, a discrete and a continuous length. */
const workshop = raceOf([
  ['up', 'broken', weibull(0.7, 30)],
  ['up', 'worn', weibull(3, 9)],
  ['up', 'service', fixed(8)],
  ['broken', 'up', geometric(0.5)],
  ['broken', 'service', exponential(3)],
  ['worn', 'up', exponential(2)],
  ['service', 'up', fixed(0.5)],
]);

describe('a chain with races', () => {
  it.each([
    ['discrete', geometric(0.1), geometric(0.2), 0.1 / 0.28, geometric(0.28), 't'],
    ['continuous', exponential(3), exponential(6), 2 / 3, exponential(2), { name: 't', step: 0.25 }],
  ])(
    'has the sequences and moments of its %s twin with probabilities',
    (_, first, second, p, either, axis) => {
      const race = raceOf(
        [
          ['a', 'b', first],
          ['a', 'c', second],
          ['b', 'a', second],
          ['c', 'a', first],
        ],
        [axis],
      );
      const twin = chainOf(
        [
          ['a', 'b', p, either],
          ['a', 'c', 1 - p, either],
          ['b', 'a', 1, second],
          ['c', 'a', 1, first],
        ],
        [axis],
      );
      for (const name of ['kernel', 'survivalKernel']) expectRelative(race[name](400), twin[name](400));
      for (const name of ['transitionFunction', 'firstPassageCdf'])
        expectClose(race[name](400), twin[name](400));
      expectRelative(race.transitionMatrix(), twin.transitionMatrix(), 1e-13);
      expectRelative(race.passageMoments('b', 'c').covariance, twin.passageMoments('b', 'c').covariance);
      expect(classify(race)).toEqual(classify(twin));
    },
  );

  it('joins two failure modes with the same next state', () => {
    const chain = raceOf([
      ['up', 'down', weibull(2, 3)],
      ['up', 'down', weibull(2, 4)],
    ]);
    expect(chain.transitionMatrix()[0]).toEqual([0, 1]);
    expectRelative(chain.sojournMoments('up', { to: 'down' }).secondMoment, [2.4 ** 2]);
    const { value, error } = warrantyCost(chain, { limits: 2 });
    expect(Math.abs(value + Math.expm1(-((2 / 2.4) ** 2)))).toBeLessThanOrEqual(error);
  });

  it.each([1e3, 1e12])('gives a redundant pair with lives of %d and a fixed repair its mean life', (life) => {
    const pair = raceOf([
      ['both', 'one', exponential(life / 2)],
      ['one', 'both', fixed(24)],
      ['one', 'none', exponential(life)],
    ]);
    const second = -Math.expm1(-24 / life);
    expectRelative(timeToFailure(pair, { up: ['both', 'one'] }).mean, [life / 2 / second + life], 1e-12);
  });

  it('has the reliability and hazard of a part that is renewed at a fixed age', () => {
    const chain = raceOf([
      ['up', 'down', weibull(3, 10)],
      ['up', 'down', exponential(50)],
      ['up', 'up', fixed(8)],
    ]);
    const hazard = (age) => (age / 10) ** 3 + age / 50;
    const found = [reliability, failureRate].map((measure) => measure(chain, { up: 'up', at: 25 }));
    [Math.exp(-3 * hazard(8) - hazard(1)), 0.003 + 0.02].forEach((truth, n) => {
      expect(found[n].converged).toBe(true);
      expect(Math.abs(found[n].value - truth)).toBeLessThanOrEqual(found[n].error);
    });
  });

  it('leaves out an entrant that can never win', () => {
    const chain = raceOf([
      ['a', 'a', fixed(2)],
      ['a', 'b', { ...exponential(1), shift: 2 }],
    ]);
    expect(chain.passageMoments('a', 'b').probability).toBe(0);
    expect(chain.toJSON().transitions).toHaveLength(2);
  });

  it('is saved as it was written, and reopens to the same bits', () => {
    const saved = JSON.parse(JSON.stringify(workshop));
    expect(saved.transitions[0]).toEqual({ from: 'up', to: 'broken', after: weibull(0.7, 30) });
    for (const copy of [new MarkovRenewalChain(saved), workshop.marginal('t')]) {
      expect(copy.toJSON()).toEqual(saved);
      expect(copy.passageMoments('up', 'up')).toEqual(workshop.passageMoments('up', 'up'));
    }
  });

  it('maps the sojourn of a discrete race', () => {
    const chain = raceOf([
      ['a', 'a', geometric(0.1)],
      ['a', 'b', geometric(0.2)],
    ]);
    expectRelative(mapSojourn(chain, ([k]) => k * k).sojournMoments('a').mean, [1.72 / 0.28 ** 2]);
  });

  it('starts a unit in service with each time conditioned on having lasted', { tags: ['sweep'] }, () => {
    const chain = raceOf([
      ['up', 'a', weibull(2, 10)],
      ['up', 'b', exponential(5)],
      ['up', 'c', fixed(43)],
    ]);
    const survival = (t) => Math.exp(-((t / 10) ** 2) - t / 5);
    const costs = [{ from: 'up', to: 'c', cost: 1 }];
    const { value } = warrantyCost(chain, { limits: 5, elapsed: 40, costs });
    expectRelative(value, survival(43) / survival(40), 1e-9);
    const paths = simulate(chain, { seed: 2, horizon: 5, elapsed: 40, paths: 300 });
    expectMean(
      paths.map((path) => +(path.sojourns[1][0] > 1)),
      survival(41) / survival(40),
    );
  });

  it('agrees with a race that is run by drawing every time', { tags: ['sweep'] }, () => {
    const count = 8000;
    const { transitions } = workshop.toJSON();
    const draws = transitions.map(({ after }, seed) => {
      const [{ law }, random] = [parseSojourn(after, 'after', 1), createRandom(seed)];
      return () => law.sample(random)[0];
    });
    const naive = Array.from({ length: count }, () => {
      for (let [state, time, jumps] = ['up', 0, 0]; ; jumps++) {
        const times = transitions.map(({ from }, n) => (from === state ? draws[n]() : Infinity));
        if ((time += Math.min(...times)) > 17) return { state, jumps };
        state = transitions[times.indexOf(Math.min(...times))].to;
      }
    });
    const paths = simulate(workshop, { seed: 1, horizon: 17, paths: count });
    const jumps = warrantyCost(workshop, { limits: 17, tolerance: 1e-4 }).value;
    expectMean(
      naive.map((end) => end.jumps),
      jumps,
    );
    expectMean(
      paths.map((path) => path.jumpCount(17)),
      jumps,
    );
    const stepped = new MarkovRenewalChain({ ...workshop.toJSON(), axes: [{ name: 't', step: 1 / 64 }] });
    const up = availability(stepped, { up: 'up', horizon: 17 * 64 }).get(17 * 64);
    expectMean(
      naive.map(({ state }) => +(state === 'up')),
      up,
    );
  });
});

describe('a race is refused', () => {
  const entrant = { from: 'a', to: 'a', after: fixed(1) };
  const open =
    (transitions, axes = ['t']) =>
    () =>
      new MarkovRenewalChain({ states: ['a', 'b'], axes, transitions });

  it('on two clocks', () => {
    expectRefusal(
      open([{ ...entrant, after: fixed(1, 1) }], ['t', 'u']),
      'UNSUPPORTED',
      'transitions[0]',
      'one clock',
    );
  });

  it('in a state that also has a probability', () => {
    const drawn = { from: 'a', to: 'b', probability: 1, sojourn: fixed(1) };
    expectRefusal(open([drawn, entrant]), 'INVALID_MODEL', 'transitions[1] has after', 'from "a"');
    expect(open([entrant, { ...drawn, from: 'b' }])().transitionMatrix()).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  it('with the keys of both kinds', () => {
    expectRefusal(open([{ ...entrant, probability: 1 }]), 'INVALID_MODEL', 'transitions[0].probability');
    expectRefusal(open([{ ...entrant, sojourn: fixed(1) }]), 'INVALID_MODEL', 'transitions[0].sojourn');
  });

  it('with a bare number for a time', () => {
    expectRefusal(
      open([{ ...entrant, after: 24 }]),
      'INVALID_MODEL',
      'transitions[0].after is 24',
      'at: [24]',
    );
  });

  it('where it is always won in zero time', () => {
    const rival = { from: 'a', to: 'b', after: exponential(1) };
    expectRefusal(open([rival, { ...entrant, after: fixed(0) }]), 'INVALID_MODEL', 'zero time');
  });

  it('as JSON, if a time is a law of your own', () => {
    const chain = open([{ ...entrant, after: { axes: 1, probability: ([k]) => +(k === 1) } }])();
    expectRefusal(() => chain.toJSON(), 'UNSUPPORTED', 'transitions[0].after');
  });
});

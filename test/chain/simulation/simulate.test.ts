import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, simulate } from '../../../src/chain/index.js';
import { samplePaths } from '../../../src/chain/simulation/simulate.js';
import {
  alternating,
  box,
  chainOf,
  example,
  expectMean,
  expectRefusal,
  fixed,
  randomModel,
  range,
} from '../helpers.js';

const chain = new MarkovRenewalChain(example.model);

describe('a simulated path', () => {
  const [path] = simulate(alternating(fixed(2, 1), fixed(1, 0), ['days', 'miles']), {
    seed: 1,
    horizon: [3, 2],
  });

  it('has J, S and X, until every clock has passed the horizon', () => {
    expect(path.states).toEqual(['up', 'down', 'up', 'down', 'up', 'down']);
    expect(path.times.join(' ')).toBe('0,0 2,1 3,1 5,2 6,2 8,3');
    expect(path.sojourns.join(' ')).toBe('0,0 2,1 1,0 2,1 1,0 2,1');
    expect(path.visitTimes('down').join(' ')).toBe('2,1 5,2 8,3');
  });

  it('counts jumps and visits, jointly and on each clock', () => {
    expect([path.jumpCount([2, 2]), path.stateAt([2, 2]), path.visitCount('up', [2, 2])]).toEqual([
      1,
      'down',
      1,
    ]);
    const miles = path.marginal('miles');
    expect([miles.jumpCount(2), miles.stateAt(2), miles.visitCount('up', 2)]).toEqual([4, 'up', 3]);
  });

  it('refuses a time that it does not reach, unless it was absorbed', () => {
    expectRefusal(() => path.stateAt([8, 3]), 'UNDEFINED_QUANTITY', '[8, 3]');
    const [ended] = simulate(chainOf([['a', 'end', 1, fixed(1)]]), { seed: 1, horizon: 10 });
    expect([ended.absorbed, ended.stateAt(1e9), ended.jumpCount(1e9)]).toEqual([true, 'end', 1]);
  });

  it('can end with the first clock past the horizon', () => {
    const slow = alternating(fixed(2, 1), fixed(1, 0), ['days', 'miles']);
    expect(simulate(slow, { seed: 1, horizon: [3, 1e12], until: 'any' })[0].times.at(-1)).toEqual([5, 2]);
  });

  it('does not wait for a clock that has stopped for good', () => {
    const parked = alternating(fixed(1, 0), fixed(1, 0), ['days', 'miles']);
    expect(simulate(parked, { seed: 1, horizon: [2, 2] })[0].times.at(-1)).toEqual([3, 0]);
  });

  it('keeps continuous times unrounded, and needs no step', () => {
    const poisson = chainOf([['on', 'on', 1, { family: 'exponential', mean: 0.5 }]]);
    const paths = simulate(poisson, { seed: 3, horizon: 1.7, paths: 5000 });
    expectMean(
      paths.map((each) => each.jumpCount(1.7)),
      3.4,
    );
  });
});

describe('simulate', () => {
  const options = { seed: 7, horizon: [30, 30], paths: 3 };

  it('gives the same paths for a seed, however many are asked for, and others for another', () => {
    const paths = simulate(chain, options);
    expect(simulate(chain, { ...options, paths: 5 }).slice(0, 3)).toEqual(paths);
    expect([...samplePaths(chain, options)]).toEqual(paths);
    expect(simulate(chain, { ...options, seed: 8 })).not.toEqual(paths);
  });

  it('keeps the path of a seed, whatever the platform', () => {
    // A recorded path: what is tested is that it never changes.
    const [{ states, times }] = simulate(chain, options);
    expect([states.join(''), times.join(' ')]).toEqual(['131312', '0,0 13,9 22,16 31,25 38,30 43,33']);
  });

  it('starts as the model says, or as the call does', () => {
    const mixed = new MarkovRenewalChain({ ...example.model, initial: { 2: 0.3, 3: 0.7 } });
    const starts = (more) =>
      simulate(mixed, { seed: 1, horizon: [0, 0], paths: 4000, ...more }).map(({ states }) => states[0]);
    expectMean(
      starts().map((state) => state === '2'),
      0.3,
    );
    expect(new Set(starts())).toEqual(new Set(['2', '3']));
    expect(new Set(starts({ initial: '1' }))).toEqual(new Set(['1']));
  });

  it('refuses faulty options, and at once a run that would not fit in memory', () => {
    expectRefusal(() => simulate(chain, { horizon: [1, 1] }), 'INVALID_ARGUMENT', 'seed', 'missing');
    expectRefusal(() => simulate(chain, { ...options, horizon: [1, -1] }), 'INVALID_ARGUMENT', 'horizon[1]');
    expectRefusal(() => simulate(chain, { ...options, horizon: 1 }), 'SHAPE_MISMATCH', 'horizon');
    expectRefusal(() => simulate(chain, { ...options, paths: 1.5 }), 'INVALID_ARGUMENT', 'paths', '1.5');
    expectRefusal(() => simulate(chain, { ...options, path: 1 }), 'UNKNOWN_NAME', '"paths"');
    expectRefusal(() => simulate({}, options), 'INVALID_ARGUMENT', 'chain');
    expectRefusal(() => simulate(chain, { ...options, paths: 1e9 }), 'LIMIT_EXCEEDED', 'about', '4000000');
    expectRefusal(() => simulate(chain, { ...options, horizon: [1e12, 1] }), 'LIMIT_EXCEEDED', 'about');
  });

  it.each(range(9))('agrees with P, U, G and Ḡ for random model %i', (seed) => {
    const random = new MarkovRenewalChain(randomModel(100 + seed));
    const k = [6, 5, 7].slice(0, random.axes.length);
    const paths = simulate(random, { seed, horizon: k, paths: 3000 });
    for (const to of random.states) {
      const passages = paths.map(
        ({ states, times }) => times[states.indexOf(to, 1)] ?? k.map(() => Infinity),
      );
      const check = (name, draws) => expectMean(draws, random[name](k).get(k, 0, to));
      check(
        'transitionFunction',
        paths.map((path) => path.stateAt(k) === to),
      );
      check(
        'renewalFunction',
        paths.map((path) => path.visitCount(to, k)),
      );
      check(
        'firstPassageCdf',
        passages.map((time) => time.every((value, u) => value <= k[u])),
      );
      check(
        'firstPassageSurvival',
        passages.map((time) => time.every((value, u) => value > k[u])),
      );
    }
  });

  it("agrees with the recurrence moments of the paper's example", () => {
    const [path] = simulate(chain, { seed: 11, horizon: [400_000, 0] });
    for (const state of chain.states) {
      const visits = path.visitTimes(state);
      const cycles = visits.slice(1).map((time, n) => time.map((value, u) => value - visits[n][u]));
      const { mean, secondMoment } = chain.passageMoments(state, state);
      for (const [u, v] of box([1, 1])) {
        expectMean(
          cycles.map((cycle) => cycle[u]),
          mean[u],
        );
        expectMean(
          cycles.map((cycle) => cycle[u] * cycle[v]),
          secondMoment[u][v],
        );
      }
    }
  });
});

describe('a simulated unit in service', () => {
  const chain = chainOf([
    ['up', 'early', 0.5, { family: 'exponential', mean: 1 }],
    ['up', 'late', 0.5, { family: 'weibull', shape: 2, scale: 4 }],
    ['early', 'up', 1, fixed(1)],
    ['late', 'up', 1, fixed(1)],
  ]);
  const paths = simulate(chain, { seed: 3, horizon: 20, initial: 'up', elapsed: 2, paths: 3000 });
  const lasting = (t) => Math.exp(-t) + Math.exp(-((t / 4) ** 2));

  it('has what is left of its sojourn, with the next state that this makes likely', () => {
    expectMean(
      paths.map(({ sojourns }) => +(sojourns[1][0] > 1.5)),
      lasting(3.5) / lasting(2),
    );
    expectMean(
      paths.map(({ states }) => +(states[1] === 'early')),
      Math.exp(-2) / lasting(2),
    );
  });

  it('is new from its first jump on', () => {
    expectMean(
      paths.map(({ states }) => +(states[3] === 'early')),
      0.5,
    );
  });

  it("knows only the chain's own states", () => {
    expect([paths[0].stateAt(0), paths[0].visitCount(0, 0)]).toEqual(['up', 1]);
    expectRefusal(() => paths[0].visitCount(3, 0), 'INVALID_ARGUMENT', 'from 0 to 2');
  });
});

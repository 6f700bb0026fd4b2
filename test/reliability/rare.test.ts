// Tilted solves against the direct sums of `accuracy: 'relative'`, and against closed forms on larger boxes.
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { solveOn } from '../../src/chain/solving/sides.js';
import { failureProbability, failureRate } from '../../src/index.js';
import { solveTilted } from '../../src/reliability/grid/rare/tilted-chain.js';
import {
  box,
  chainOf,
  expectClose,
  expectRelative,
  geometric,
  independent,
  range,
  total,
  uniforms,
} from '../chain/helpers.js';

vi.mock('../../src/chain/solving/sides.js', { spy: true });
vi.mock('../../src/reliability/grid/rare/tilted-chain.js', { spy: true });
beforeEach(() => void vi.clearAllMocks());

const poisson = (lambda) => ({ family: 'poisson', lambda });
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const up = ['a', 'b'];
const axesOf = (horizon) => horizon.map((_, u) => ({ name: `t${u}`, step: 1 }));
const cycle = (first, second, risk) => [
  ['a', 'b', 1, first],
  ['b', 'a', 1 - risk, second],
  ['b', 'down', risk, second],
];
const inSeries = (first, second) => [
  ['a', 'b', 1, first],
  ['b', 'down', 1, second],
];

/** The most points of a solve that was held to direct sums. */
const largestDirect = () =>
  Math.max(
    0,
    ...vi
      .mocked(solveOn)
      .mock.calls.map(([, , , horizon, { accuracy }]) => (accuracy === 'relative' ? box(horizon).length : 0)),
  );

/** P(X = k) for a Poisson law, for k up to `last`. */
function poissonMass(lambda, last) {
  let term = Math.exp(-lambda);
  return range(last + 1).map((k) => (k === 0 ? term : (term *= lambda / k)));
}

describe('a failure that is rare over a whole surface', () => {
  it('has its probability to six digits, with direct sums only along the axes', () => {
    const stage = independent(poisson(160), poisson(140));
    const found = failureProbability(chainOf(inSeries(stage, stage), ['x', 'y']), {
      up,
      horizon: [250, 200],
    });
    const [x, y] = [poissonMass(320, 250), poissonMass(280, 200)].map((mass) =>
      mass.map((_, k) => total(mass.slice(0, k + 1))),
    );
    expect(found.get([250, 200])).toBeLessThan(1e-10);
    expectRelative(
      found,
      box([250, 200]).map(([i, j]) => x[i] * y[j]),
      1e-7,
    );
    expect(largestDirect()).toBeLessThan((251 * 201) / 4);
  });
});

describe('a failure rate on a surface where R is tiny', () => {
  it('is right along the second axis, with no direct sums', () => {
    const stage = independent(poisson(35), poisson(30));
    const horizon = [200, 170];
    const found = failureRate(chainOf(inSeries(stage, stage), ['x', 'y']), { up, horizon, axis: 1 });
    const [x, y] = [70, 60]
      .map((lambda) => poissonMass(lambda, 500))
      .map((mass) => range(202).map((k) => (k === 0 ? 1 : total(mass.slice(k)))));
    const r = (i, j) => x[i + 1] + y[j + 1] - x[i + 1] * y[j + 1];
    expect(r(200, 170)).toBeLessThan(1e-30);
    expectClose(
      found,
      box(horizon).map(([i, j]) => 1 - r(i, j) / r(i, j - 1)),
      1e-7,
    );
    expect(largestDirect()).toBe(0);
  });

  it('counts both clocks where R is only just below 1e-6', { tags: ['sweep'] }, () => {
    const stage = independent(geometric(0.11), geometric(0.11));
    const horizon = [155, 155];
    const [tilted, exact] = ['absolute', 'relative'].map((accuracy) =>
      failureRate(chainOf(inSeries(stage, stage), ['x', 'y'], { accuracy }), { up, horizon, axis: 0 }),
    );
    expect(solveTilted).toHaveBeenCalledTimes(2);
    expectClose(tilted, exact, 1e-7);
  });
});

/** A law on these axes with means near `share` of each. */
function randomLaw(random, horizon, share) {
  const margin = (last) => {
    const mean = last * share * (0.6 + random());
    return [
      poisson(mean),
      geometric(Math.min(0.9, 1 / mean)),
      weibull(0.7 + 5 * random(), mean),
      { family: 'lognormal', meanLog: Math.log(mean), sdLog: 0.1 + 0.6 * random() },
      { ...weibull(2, mean), shift: Math.floor(mean / 3) },
    ][Math.floor(5 * random())];
  };
  if (horizon.length === 1) return margin(horizon[0]);
  const margins = horizon.map(margin);
  return horizon.length === 2 && random() < 0.4
    ? { family: 'copula', copula: 'clayton', parameter: 8 * random(), margins }
    : independent(...margins);
}

describe('tilts', () => {
  const horizons = [[150, 130], [60, 400], [26, 30, 28], [20_000]];

  it.each(range(24))('agree with direct sums on random chain %i', { tags: ['sweep'] }, (seed) => {
    const random = uniforms(900 + seed);
    const horizon = horizons[seed % 4];
    const both = (measure, rows, options) =>
      ['absolute', 'relative'].map(
        (accuracy) => measure(chainOf(rows, axesOf(horizon), { accuracy }), { up, horizon, ...options }).data,
      );
    const rows = (share, risk) =>
      cycle(randomLaw(random, horizon, share), randomLaw(random, horizon, share), risk);

    const initial = seed % 5 === 0 ? { a: 0.5, b: 0.5, down: 1e-12 } : 'a';
    expectRelative(...both(failureProbability, rows(0.1 + random(), 1e-12 ** random()), { initial }), 1e-7);
    const [tilted, exact] = both(failureRate, rows(0.02 + 0.05 * random(), 0.6 + 0.4 * random()), {
      axis: seed % horizon.length,
    });
    expectClose(
      ...[tilted, exact].map((rates) => rates.map((rate) => (Number.isNaN(rate) ? -1 : rate))),
      1e-7,
    );
  });
});

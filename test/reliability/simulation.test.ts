// Each measure against seeded paths, whose times are not rounded to the grid. A unit in service is a path whose first
// sojourn happened to outlast `elapsed`; under a usage family, to outlast its age, and then given the rate that it shows.
import { describe, expect, it } from 'vitest';
import { samplePaths } from '../../src/chain/simulation/simulate.js';
import {
  availability,
  expectedTransitions,
  failureProbability,
  failureRate,
  maintainability,
  reliability,
  stateProbabilities,
  steadyStateAvailability,
  timeToFailure,
  timeToRepair,
} from '../../src/index.js';
import { chainOf, expectMean, geometric, independent, range, total } from '../chain/helpers.js';
import { atMost, TAILS } from '../chain/naive.js';

const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const gamma = (shape, scale) => ({ family: 'gamma', shape, scale });
const poisson = (lambda, shift = 0) => ({ family: 'poisson', lambda, shift });
const pair = (alpha, beta, common, shift) => ({
  family: 'bivariate-poisson',
  alpha,
  beta,
  gamma: common,
  shift,
});
const usage = (age) => ({
  family: 'usage-rate',
  age,
  rate: { family: 'lognormal', meanLog: 9.8, sdLog: 0.4 },
});
const clayton = (...margins) => ({ family: 'copula', copula: 'clayton', parameter: 2, margins });

/** Two up states and two down, with a sojourn law for the wear, the failures and the repairs. */
const machine = (axes, wear, failure, repair) =>
  chainOf(
    [
      ['new', 'worn', 0.7, wear],
      ['new', 'failed', 0.3, failure],
      ['worn', 'new', 0.2, repair],
      ['worn', 'failed', 0.8, failure],
      ['failed', 'waiting', 0.4, repair],
      ['failed', 'new', 0.6, repair],
      ['waiting', 'worn', 1, wear],
    ],
    axes,
  );
const up = ['new', 'worn'];

const CASES = [
  {
    name: 'two discrete clocks',
    chain: machine(
      ['weeks', 'cycles'],
      pair(3, 2, 2, [1, 0]),
      pair(5, 6, 1, [0, 0]),
      independent(geometric(0.4), poisson(1)),
    ),
    horizon: [24, 20],
    elapsed: [4, 3],
  },
  {
    name: 'three discrete clocks',
    chain: machine(
      ['weeks', 'cycles', 'starts'],
      clayton(poisson(4, 1), geometric(0.25), poisson(3)),
      independent(poisson(6), { family: 'discrete-weibull', q: 0.7, beta: 0.7 }, geometric(0.3)),
      independent(geometric(0.5), poisson(1), poisson(0.5)),
    ),
    horizon: [18, 16, 14],
    elapsed: [3, 2, 1],
  },
  {
    name: 'years and kilometres by usage rate, with a Weibull shape below 1',
    chain: machine(
      [
        { name: 'years', step: 0.025 },
        { name: 'km', step: 500 },
      ],
      usage(weibull(2, 1)),
      usage(weibull(0.7, 1.2)),
      independent(gamma(2, 0.15), gamma(2, 1500)),
    ),
    horizon: [120, 120],
    elapsed: [0.5, 8000],
    byRate: 'new',
  },
  {
    name: 'two continuous clocks and a discrete one, with a Weibull shape below 1',
    chain: machine(
      [{ name: 'years', step: 0.06 }, { name: 'hours', step: 60 }, 'starts'],
      clayton(gamma(3, 0.3), weibull(2, 900), poisson(2)),
      independent(weibull(0.8, 1), gamma(2, 500), geometric(0.5)),
      independent(gamma(3, 0.15), gamma(3, 100), poisson(0.5)),
    ),
    horizon: [44, 44, 8],
    elapsed: [0.3, 250, 1],
  },
];

/** Histories as `{ state, time }` from now on, followed far enough past `end` for each to hold a failure and a repair. */
function histories(chain, start, end, seed, byRate) {
  const elapsed = start.elapsed ?? end.map(() => 0);
  const found = [];
  const horizon = end.map((time, u) => 5 * time + elapsed[u]);
  for (const path of samplePaths(chain, { seed, horizon, paths: 1e6, initial: start.initial })) {
    const drawn = path.sojourns[1];
    const first =
      start.elapsed && start.initial === byRate ? elapsed.map((t) => (t * drawn[0]) / elapsed[0]) : drawn;
    if (start.elapsed && !TAILS['partial-order'](first, elapsed)) continue;
    found.push(
      path.states.map((state, n) => ({
        state,
        time: path.times[n].map((t, u) => (n === 0 ? 0 : t + (first[u] - drawn[u]) - elapsed[u])),
      })),
    );
    if (found.length === 8000) break;
  }
  return found;
}

const firstEntry = (history, isUp) => history.find(({ state }) => up.includes(state) === isUp).time;

function expectMoments(moments, times) {
  expect(moments.probability).toBe(1);
  moments.mean.forEach((mean, u) => {
    expectMean(
      times.map((time) => time[u]),
      mean,
    );
    moments.mean.forEach((other, v) =>
      expectMean(
        times.map((time) => (time[u] - mean) * (time[v] - other)),
        moments.covariance[u][v],
      ),
    );
  });
}

describe.each(CASES)('on $name', ({ chain, horizon, elapsed, byRate }) => {
  it.each([
    ['a distribution', { initial: { new: 0.5, worn: 0.2, failed: 0.3 } }],
    ['a working unit in service', { initial: 'new', elapsed }],
    [
      'a repair under way',
      {
        initial: 'failed',
        elapsed: elapsed.map((time) => (time > 100 || time < 1 ? time / 4 : Math.floor(time / 2))),
      },
    ],
  ])('every measure from %s agrees with simulation', { tags: ['sweep'] }, (_, start) => {
    const options = { up, horizon, ...start };
    const [r, f, a, m] = [reliability, failureProbability, availability, maintainability].map((call) =>
      call(chain, options),
    );
    const p = stateProbabilities(chain, { horizon, ...start });
    const jumps = expectedTransitions(chain, { horizon, ...start });
    const sample = histories(chain, start, r.timeAt(horizon), 7, byRate);
    const failures = sample.map((history) => firstEntry(history, false));
    const repairs = sample.map((history) => firstEntry(history, true));
    const share = (items, event, expected) =>
      expectMean(
        items.map((item) => Number(event(item))),
        expected,
      );

    for (const k of [horizon, horizon.map((last, u) => Math.round(last / (3 - (u % 2))))]) {
      const time = r.timeAt(k);
      const seen = sample.map((history) =>
        history.filter((entry) => atMost(entry.time, time)).map(({ state }) => state),
      );
      share(failures, (t) => !atMost(t, time), r.get(k));
      share(failures, (t) => atMost(t, time), f.get(k));
      share(repairs, (t) => atMost(t, time), m.get(k));
      share(seen, (states) => up.includes(states.at(-1)), a.get(k));
      for (const from of chain.states) {
        share(seen, (states) => states.at(-1) === from, p.get(k, from));
        for (const to of chain.states) {
          share(
            seen,
            (states) => states.filter((state, n) => state === to && states[n - 1] === from).length,
            jumps.get(k, from, to),
          );
        }
      }
    }

    if (start.initial !== 'failed') {
      // One step of a fine grid holds too few failures, so the rates are compounded over half of the axis.
      horizon.forEach((last, axis) => {
        const at = (index) => horizon.map((end, u) => (u === axis ? index : end));
        const first = Math.floor(last / 4);
        const steps = range(Math.floor(last / 2)).map((n) => at(first + 1 + n));
        const kind = axis % 2 === 0 ? 'bmp' : 'rg';
        const rates = failureRate(chain, { ...options, axis, kind });
        const logRatios = steps.map((k) => (kind === 'bmp' ? Math.log1p(-rates.get(k)) : -rates.get(k)));
        const atRisk = failures.filter((t) => !atMost(t, r.timeAt(at(first))));
        share(atRisk, (t) => !atMost(t, r.timeAt(steps.at(-1))), Math.exp(total(logRatios)));
      });
    }
    expectMoments(timeToFailure(chain, { up, ...start }), failures);
    expectMoments(timeToRepair(chain, { up, ...start }), repairs);
  });

  it("the steady-state availability is the up states' share of each clock on long paths", () => {
    const end = reliability(chain, { up, horizon })
      .timeAt(horizon)
      .map((time) => 200 * time);
    const paths = [...samplePaths(chain, { seed: 3, horizon: end, paths: 60 })];
    chain.axes.forEach(({ name }, u) => {
      const shares = paths.map(
        ({ states, sojourns, times }) =>
          total(sojourns.map((x, n) => (up.includes(states[n - 1]) ? x[u] : 0))) / times.at(-1)[u],
      );
      expectMean(shares, steadyStateAvailability(chain, { up, axis: name }));
    });
  });
});

import { describe, expect, it, vi } from 'vitest';
import * as library from '../../../src/index.js';
import { kernelsOf } from '../../../src/kernels/backends.js';
import {
  exponential,
  fixed,
  gamma,
  independent,
  renewalModel,
  repairModel,
  weibull,
} from '../warranty/truths.js';

const {
  availability,
  expectedTransitions,
  failureProbability,
  failureQuantile,
  failureRate,
  maintainability,
} = library;
const { MarkovRenewalChain, reliability, simulate, stateProbabilities, timeInStates, timeToFailure } =
  library;

const lives = (sojourn, axes = 1) => new MarkovRenewalChain(renewalModel(sojourn, axes));
const repaired = (life, repair, axes = 1, settings = {}) =>
  new MarkovRenewalChain(repairModel(life, repair, axes), settings);
const geometric = (p) => ({ family: 'geometric', p });

/** The truths are within `error`, and that is within the default tolerance. */
function expectFound({ value, error, converged }, truths) {
  const [values, errors] = [value, error].map((numbers) =>
    [numbers.data ? [...numbers.data] : numbers].flat(3),
  );
  expect(values).toHaveLength([truths].flat(3).length);
  [truths].flat(3).forEach((truth, n) => {
    if (!Number.isFinite(truth)) return expect(values[n]).toBe(truth);
    expect(Math.abs(values[n] - truth), `entry ${n}`).toBeLessThanOrEqual(errors[n] + 1e-14 * truth);
    expect(errors[n], `entry ${n}`).toBeLessThanOrEqual(1e-6 * Math.max(truth, 1e-12));
  });
  expect(converged).toBe(true);
}

describe('a model of one state needs no up', () => {
  const chain = lives(weibull(8, 5));
  const times = [9, 0, 0.025, 5];
  const exposures = times.map((time) => (time / 5) ** 8);

  it('has both tails of its life, however small', () => {
    expectFound(
      reliability(chain, { times }),
      exposures.map((x) => Math.exp(-x)),
    );
    expectFound(
      failureProbability(chain, { times }),
      exposures.map((x) => -Math.expm1(-x)),
    );
  });

  it('has its hazard where R is 1e-48, and none once R has underflowed', () => {
    expectFound(failureRate(chain, { times: [...times, 20] }), [
      ...times.map((time) => 1.6 * (time / 5) ** 7),
      NaN,
    ]);
  });

  it('counts from now for a unit in service', () => {
    expectFound(reliability(chain, { at: 1, elapsed: 4 }), Math.exp(0.8 ** 8 - 1));
    expectFound(failureRate(chain, { times: [0, 1], elapsed: 4 }), [1.6 * 0.8 ** 7, 1.6]);
  });

  it('has the same meaning on a grid and in its moments', () => {
    const counted = lives(geometric(0.1));
    expect(reliability(counted, { horizon: 2 }).get(2)).toBeCloseTo(0.81, 14);
    expect(failureProbability(counted, { horizon: 2, elapsed: 5 }).get(2)).toBeCloseTo(0.19, 14);
    expect(failureRate(counted, { horizon: 2 }).get(2)).toBeCloseTo(0.1, 14);
    expect(timeToFailure(counted).mean[0]).toBeCloseTo(10, 12);
  });

  it('is never down if its state is named as up', () => {
    expectFound(reliability(chain, { up: 0, at: 9 }), 1);
  });
});

describe('the hazard at time 0 is its limit from the right', () => {
  it.each([
    [0.5, Infinity],
    [0.99, Infinity],
    [1, 0.2],
    [1.05, 0],
    [3, 0],
  ])('for a Weibull shape of %d', (shape, hazard) => {
    expectFound(failureRate(lives(weibull(shape, 5)), { at: 0 }), hazard);
  });

  it('for a constant mode beside one that wears out', () => {
    const transitions = [exponential(10), weibull(1.2, 1)].map((after) => ({ from: 'up', to: 'up', after }));
    expectFound(
      failureRate(new MarkovRenewalChain({ states: ['up'], axes: ['t'], transitions }), { at: 0 }),
      0.1,
    );
  });

  it('on either of two clocks', () => {
    const chain = lives(independent(exponential(2), exponential(5)), 2);
    const [first, second] = [(x) => -Math.expm1(-x / 2), (y) => -Math.expm1(-y / 5)];
    const times = [
      [0, 1],
      [3, 0, 4],
    ];
    const each = (hazard) =>
      times[0].map((x) => times[1].map((y) => hazard(x, y) / (1 - first(x) * second(y))));
    expectFound(
      failureRate(chain, { times, axis: 0 }),
      each((x, y) => (Math.exp(-x / 2) / 2) * second(y)),
    );
    expectFound(
      failureRate(chain, { times, axis: 1 }),
      each((x, y) => (Math.exp(-y / 5) / 5) * first(x)),
    );
  });
});

describe('fixed times', () => {
  it('make the hazard infinite', () => {
    expectFound(failureRate(lives(fixed(1.5)), { times: [1, 1.5, 2] }), [0, Infinity, NaN]);
  });

  it('have passed at the moment they end', () => {
    const chain = repaired(exponential(100), fixed(0.3));
    const options = { up: 0, initial: chain.states[1], times: [0, 0.29, 0.1 + 0.2, null] };
    expectFound(maintainability(chain, options), [0, 0, 1, 1]);
    const cycle = repaired(fixed(0.2), fixed(0.1));
    expectFound(availability(cycle, { up: 0, times: [0.2, 0.3, 0.85, 0.9] }), [0, 1, 0, 1]);
    expectFound(timeInStates(cycle, { at: 0.85 }), [0.6, 0.25]);
  });
});

describe('on discrete clocks the grid is exact, and `times` agrees with it', () => {
  const life = { family: 'bivariate-poisson', alpha: 2, beta: 1, gamma: 1 };
  const chain = repaired(life, fixed(2, 0), 2, { accuracy: 'relative' });
  const times = [
    [12, 0, 3.5],
    [1, 9],
  ];
  const starts = [{ initial: { [chain.states[0]]: 0.7, [chain.states[1]]: 0.3 } }, { elapsed: [2, 1] }];

  it.each([
    ['reliability', { up: 0 }],
    ['failureProbability', { up: 0 }],
    ['availability', { up: 0 }],
    ['maintainability', { up: 0 }],
    ['failureRate', { up: 0, axis: 0 }],
    ['failureRate', { up: 0, axis: 1, kind: 'rg' }],
    ['stateProbabilities', {}],
    ['expectedTransitions', {}],
    ['expectedTransitions', { to: 0 }],
  ])('%s with %j', (name, options) => {
    for (const start of starts) {
      const grid = library[name](chain, { ...options, ...start, horizon: [12, 9] });
      const found = library[name](chain, { ...options, ...start, times });
      const width = grid.rows * grid.cols;
      const term = (x, y) => [...grid.data.subarray((10 * Math.floor(x) + y) * width).subarray(0, width)];
      expectFound(
        found,
        times[0].map((x) => times[1].map((y) => term(x, y))),
      );
      expect(found.times).toEqual(times);
      for (const key of ['rows', 'cols', 'rowNames', 'colNames', 'axes'])
        expect(found.value[key]).toEqual(grid[key]);
    }
  });
});

describe('a unit that starts down', () => {
  it('has the failure rates of a grid: 1 in the first step, and then none', () => {
    const chain = repaired(geometric(0.3), fixed(1));
    const { value } = failureRate(chain, { up: 'up', initial: 'down', times: [0, 1, 5] });
    expect([...value.data]).toEqual([1, NaN, NaN]);
  });

  it.each([{ up: 'up', initial: 'down' }, { up: [] }])('has no hazard later on, with %j', (options) => {
    const found = failureRate(repaired(weibull(2, 1), fixed(1)), { ...options, at: 1 });
    expect(found).toEqual({ value: NaN, error: 0, converged: true, warnings: [] });
  });
});

describe('timeInStates', () => {
  it('is the whole period where no jump can come in time', () => {
    expectFound(timeInStates(repaired(fixed(3), exponential(1)), { at: 2 }), [2, 0]);
  });

  it('integrates between the ticks of a discrete clock, with a discount', () => {
    const chain = repaired(geometric(0.3), fixed(2));
    const present = stateProbabilities(chain, { horizon: 7 });
    const worth = (k) => (Math.exp(-0.1 * k) - Math.exp(-0.1 * Math.min(k + 1, 7.5))) / 0.1;
    const truths = [0, 1].map((j) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce((total, k) => total + worth(k) * present.get(k, j), 0),
    );
    expectFound(timeInStates(chain, { at: 7.5, discount: 0.1 }), truths);
  });

  it('needs no end under a discount, and counts one clock of several', () => {
    const chain = repaired(
      independent(geometric(0.5), exponential(1000)),
      independent(fixed(0), exponential(4)),
      2,
    );
    const down = 0.001 / (1e-5 * (1e-5 + 0.001 + 0.25));
    expectFound(timeInStates(chain, { at: null, axis: 1, discount: { axis: 1, rate: 1e-5 } }), [
      1e5 - down,
      down,
    ]);
  });
});

describe('failureQuantile', () => {
  it.each([1e-9, 0.1, 0.5, 0.999999])('inverts a Weibull life at %d', (probability) => {
    for (const shape of [0.2, 2.5]) {
      expectFound(
        failureQuantile(lives(weibull(shape, 1000)), { probability }),
        1000 * (-Math.log1p(-probability)) ** (1 / shape),
      );
    }
  });

  it('inverts a life of two stages, on the clock asked for', () => {
    const stages = [0.4, 0.6].map((shape, from) => ({
      from: `${from}`,
      to: `${from + 1}`,
      probability: 1,
      sojourn: independent(geometric(0.5), gamma(shape, 300)),
    }));
    const chain = new MarkovRenewalChain({
      states: ['0', '1', '2'],
      axes: ['starts', 'hours'],
      transitions: stages,
    });
    expectFound(
      failureQuantile(chain, { up: [0, 1], probability: 0.1, axis: 'hours' }),
      -300 * Math.log(0.9),
    );
    expectFound(failureQuantile(chain, { up: [0, 1], probability: 0.5, axis: 'starts' }), 3);
  });

  it('is the time of a step that reaches the probability', () => {
    expectFound(failureQuantile(lives(geometric(0.1)), { probability: 0.1 }), 1);
    expectFound(
      failureQuantile(lives(geometric(1e-7)), { probability: 0.1 }),
      Math.ceil(Math.log(0.9) / Math.log1p(-1e-7)),
    );
    expect(failureQuantile(lives(fixed(1.5)), { probability: 0.1 }).value).toBe(1.5);
    const chain = repaired(exponential(1), exponential(1));
    expectFound(
      failureQuantile(chain, {
        up: 0,
        probability: 0.1,
        initial: { [chain.states[0]]: 0.9, [chain.states[1]]: 0.1 },
      }),
      0,
    );
  });

  it.each([exponential(1), geometric(0.5)])(
    'is infinite where too few ever fail, under $family lives',
    (sojourn) => {
      const transitions = [
        ['sound', 0.7],
        ['failed', 0.3],
      ].map(([to, probability]) => ({ from: 'new', to, probability, sojourn }));
      const chain = new MarkovRenewalChain({ states: ['new', 'sound', 'failed'], axes: ['t'], transitions });
      const quantile = (probability) => failureQuantile(chain, { up: [0, 1], probability });
      expectFound(quantile(0.2), sojourn.mean ? Math.log(3) : 2);
      expect(quantile(0.3)).toEqual({ value: Infinity, error: Infinity, converged: false, warnings: [] });
      expect(quantile(0.4)).toEqual({ value: Infinity, error: 0, converged: true, warnings: [] });
    },
  );
});

describe('stiff and large models', () => {
  it('a machine that runs 2 hours and idles 6 has its R, down to 1e-10', () => {
    const transitions = [
      { from: 'run', to: 'idle', probability: 0.9998, sojourn: exponential(2) },
      { from: 'run', to: 'down', probability: 0.0002, sojourn: exponential(2) },
      { from: 'idle', to: 'run', probability: 1, sojourn: exponential(6) },
    ];
    const chain = new MarkovRenewalChain({ states: ['run', 'idle', 'down'], axes: ['hours'], transitions });
    // The two rates of decay have the sum 1/2 + 1/6 and the product 0.0002 / 12, and R falls at 0.0001 at first.
    const fast = 1 / 3 + Math.sqrt(1 / 9 - 0.0002 / 12);
    const slow = 0.0002 / 12 / fast;
    const times = [8760, 876_000];
    expectFound(
      reliability(chain, { up: [0, 1], times }),
      times.map((t) => ((fast - 0.0001) / (fast - slow)) * Math.exp(-slow * t)),
    );
  });

  it('a ring of 500 states has Poisson probabilities', { tags: ['sweep'] }, () => {
    const states = Array.from({ length: 500 }, (_, i) => `s${i}`);
    const sojourn = exponential(1);
    const transitions = states.map((from, i) => ({
      from,
      to: states[(i + 1) % 500],
      probability: 1,
      sojourn,
    }));
    const chain = new MarkovRenewalChain({ states, axes: ['t'], transitions });
    let mass = Math.exp(-20);
    expectFound(
      stateProbabilities(chain, { at: 20 }),
      states.map((_, k) => (k === 0 ? mass : (mass *= 20 / k))),
    );
    expectFound(library.warrantyCost(chain, { limits: 20 }), 20);
  });
});

describe.each([
  [
    'a usage rate',
    { family: 'usage-rate', age: weibull(1.6, 2), rate: gamma(4, 5000) },
    fixed(0.1, 0),
    [3, 60_000],
    [1, 15_000],
  ],
  [
    'a discrete clock beside a continuous one',
    independent(geometric(0.2), weibull(0.7, 9)),
    independent(fixed(1), gamma(2, 1)),
    [14, 30],
    [2, 4],
  ],
])('simulation agrees under %s', (_, life, repair, at, elapsed) => {
  it.each([{}, { elapsed }])('from %j', { tags: ['sweep'] }, (start) => {
    const chain = repaired(life, repair, 2);
    const paths = simulate(chain, { seed: 1, paths: 20_000, horizon: at, ...start });
    const jumps = paths.map((path) => path.jumpCount(at));
    const options = { at, tolerance: 1e-4, ...start };
    for (const [found, of] of [
      [availability(chain, { up: 0, ...options }).value, (count) => 1 - (count % 2)],
      [reliability(chain, { up: 0, ...options }).value, (count) => Number(count === 0)],
      [expectedTransitions(chain, options).value[0][1], (count) => Math.ceil(count / 2)],
    ]) {
      const mean = (power) => jumps.reduce((total, count) => total + of(count) ** power, 0) / jumps.length;
      expect(Math.abs(found - mean(1))).toBeLessThan(4 * Math.sqrt((mean(2) - mean(1) ** 2) / jumps.length));
    }
  });
});

describe('the settings of the chain', () => {
  const unavailability = (t) => (0.004 / 1.004) * -Math.expm1(-0.251 * t);

  it.each(['wasm', 'ts'])('choose the backend %s', (backend) => {
    const spies = ['wasm', 'ts'].map((name) => vi.spyOn(kernelsOf(name), 'run'));
    const chain = repaired(exponential(1000), exponential(4), 1, { backend });
    expectFound(availability(chain, { up: 1, at: 10 }), unavailability(10));
    expect(spies.map((spy) => spy.mock.calls.length > 0)).toEqual([backend === 'wasm', backend === 'ts']);
    vi.restoreAllMocks();
  });

  it.each([
    ['availability', { up: 0, times: [0, 1, 50] }],
    ['failureRate', { up: 0, times: [0, 1, 50_000] }],
    ['failureQuantile', { up: 0, probability: 0.1 }],
    ['timeInStates', { at: 50 }],
  ])('get progress from %s that only rises, and reaches 1 once', (name, options) => {
    const seen = [];
    library[name](
      repaired(exponential(1000), exponential(4), 1, { onProgress: (done) => seen.push(done) }),
      options,
    );
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.indexOf(1)).toBe(seen.length - 1);
  });
});

describe('bad input is refused', () => {
  const [one, two] = [repaired(exponential(9), fixed(1)), repaired(fixed(2, 3), fixed(1, 0), 2)];
  const up = 0;
  it.each([
    [availability, one, { up, at: -1 }, 'INVALID_ARGUMENT', 'at[0] is -1'],
    [availability, one, { up, times: [1, NaN] }, 'NOT_FINITE', 'times[0][1] is NaN'],
    [availability, one, { up, times: [] }, 'INVALID_ARGUMENT', 'one time or more'],
    [availability, one, { up, at: [1, 2] }, 'SHAPE_MISMATCH', 'a list goes in times'],
    [availability, two, { up, at: 5 }, 'SHAPE_MISMATCH', 'a time for each axis, 2 in all'],
    [availability, two, { up, times: [1, 2] }, 'INVALID_ARGUMENT', 'times[0] is 1'],
    [availability, one, { up }, 'INVALID_ARGUMENT', 'so are at and times'],
    [availability, one, { up, at: 1, horizon: 1 }, 'INVALID_ARGUMENT', 'both horizon and at'],
    [
      availability,
      two,
      { up, horizon: [1, 1], tolerance: 0.1 },
      'INVALID_ARGUMENT',
      'tolerance goes with at or times',
    ],
    [availability, one, { up, at: 1, tolerance: 0 }, 'INVALID_ARGUMENT', 'tolerance is 0'],
    [availability, one, { up, at: null }, 'UNDEFINED_QUANTITY', 'jumps recur for ever'],
    [availability, one, { up, at: 1e300 }, 'INACCURATE', '1e15 jumps'],
    [availability, lives(exponential(1)), { at: 1 }, 'INVALID_ARGUMENT', 'up is missing'],
    [reliability, one, { at: 1 }, 'INVALID_ARGUMENT', 'up is missing'],
    [failureRate, two, { up, at: [null, 1], axis: 0 }, 'INVALID_ARGUMENT', 'taken along it'],
    [failureQuantile, one, { up, probability: 10 }, 'INVALID_ARGUMENT', 'probability is 10'],
    [failureQuantile, two, { up, probability: 0.1 }, 'INVALID_ARGUMENT', 'axis is missing'],
    [timeInStates, one, { at: null }, 'INVALID_ARGUMENT', 'there is no discount'],
    [timeInStates, one, { at: 1, discount: -1 }, 'INVALID_ARGUMENT', 'discount.rate is -1'],
    [timeInStates, two, { at: 1, axis: 0, discount: { axis: 1, rate: 1 } }, 'UNSUPPORTED', 'discount.axis'],
  ])('case %#', (measure, chain, options, code, message) => {
    expect(() => measure(chain, options)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(message) }),
    );
  });
});

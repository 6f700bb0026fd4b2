import { describe, expect, it } from 'vitest';
import {
  availability,
  costRate,
  expectedTransitions,
  failureProbability,
  failureQuantile,
  failureRate,
  MarkovRenewalChain,
  reliability,
  simulate,
  stateProbabilities,
  steadyStateAvailability,
  timeInStates,
  timeToFailure,
  warrantyCost,
  warrantySurface,
} from '../../src/index.js';
import { expectRefusal } from '../chain/helpers.js';
import { draws, expectMean, expectMoments, renewal } from './units.js';

const PER_UNIT = { usageRate: 'per-unit' };
const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.6 };
const wearing = (age, exponent = 1, reference = 20_000) => ({
  family: 'accelerated-usage',
  age,
  rate,
  reference,
  exponent,
});
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const byTheMile = wearing({ family: 'gamma', shape: 3, scale: 0.5 });
const taxi = renewal(byTheMile, PER_UNIT);

function expectWithin({ value, error }, truth, largest = truth) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-12);
  expect(error).toBeLessThanOrEqual(1e-6 * largest);
}

// Series in the incomplete gamma function, and quadrature over the rate to 1e-12.
const BOTH = { value: 1.3239840474742777, variance: 0.8227257415165481 };
const YEARS = { value: 2.06173969416091, variance: 3.3510091089626375 };

describe('a rate that stays with the unit, against series', () => {
  it.each([
    [{ years: 3, km: 60_000 }, BOTH],
    [{ years: 3 }, YEARS],
  ])('prices %j', (limits, truth) => {
    const cost = warrantyCost(taxi, { limits, variance: true });
    expectWithin(cost, truth.value);
    expectWithin({ value: cost.variance, error: cost.varianceError }, truth.variance);
    expect(cost).toMatchObject({ converged: true, warnings: [] });
  });

  it('prices a surface', () => {
    const { value, error } = warrantySurface(taxi, {
      limits: [
        [3, 5],
        [60_000, 100_000, null],
      ],
    });
    const largest = value.get([1, 2]);
    const at = (k) => ({ value: value.get(k), error: error.get(k) });
    expectWithin(at([0, 0]), BOTH.value, largest);
    expectWithin(at([0, 2]), YEARS.value, largest);
    expectWithin(at([1, 1]), BOTH.value + 1.1037957109652599, largest);
  });

  it('counts transitions', () => {
    const { value, error } = expectedTransitions(taxi, { at: [3, 60_000] });
    expectWithin({ value: value[0][0], error: error[0][0] }, BOTH.value);
  });

  it('holds in a marginal, once saved, and with the clocks the other way round', () => {
    const chain = new MarkovRenewalChain(taxi);
    expectWithin(warrantyCost(chain.marginal('years').toJSON(), { limits: 3 }), YEARS.value);
    expectWithin(warrantyCost(chain.marginal(['km', 'years']), { limits: [60_000, 3] }), BOTH.value);
  });

  it('gives a unit in service the rate that its readings show, for good', () => {
    // Exponential lives of mean 2 years at 20,000 km a year fail twice a year at 80,000.
    const model = renewal(wearing({ family: 'exponential', mean: 2 }), PER_UNIT);
    const cost = warrantyCost(model, {
      limits: [3, 200_000],
      elapsed: { years: 0.5, km: 40_000 },
      variance: true,
    });
    expectWithin(cost, 5);
    expect(cost.variance).toBeCloseTo(5, 5);
    expect(costRate(model, { axis: 'years', elapsed: [0.5, 40_000] }).value).toBeCloseTo(2, 10);
  });

  it('allows a transition that takes no time', () => {
    const transitions = [
      {
        from: 'down',
        to: 'up',
        probability: 1,
        sojourn: { family: 'table', at: [[0, 0]], probabilities: [1] },
      },
      { from: 'up', to: 'down', probability: 1, sojourn: byTheMile },
    ];
    const model = { ...taxi, states: ['up', 'down'], transitions };
    const costs = [{ from: 'down', to: 'up', cost: 1 }];
    const inService = { limits: [3, 60_000], elapsed: [1, 30_000] };
    expectWithin(warrantyCost(model, { limits: [3, 60_000], costs }), BOTH.value);
    expectWithin(
      warrantyCost(new MarkovRenewalChain(model).marginal('years'), { limits: 3, costs }),
      YEARS.value,
    );
    expect(warrantyCost(model, { ...inService, costs }).value).toBeCloseTo(
      warrantyCost(taxi, inService).value,
      5,
    );
  });

  it('mixes distributions of the rate', () => {
    const slow = { family: 'gamma', shape: 4, scale: 2000 };
    const mixed = { family: 'mixture', components: [rate, slow], weights: [0.3, 0.7] };
    const model = renewal({ ...wearing({ family: 'exponential', mean: 2 }), rate: mixed }, PER_UNIT);
    const meanRate = 0.3 * 20_000 * Math.exp(0.18) + 0.7 * 8000;
    expectWithin(warrantyCost(model, { limits: { years: 1 } }), meanRate / 40_000);
  });
});

describe('a rate that stays with the unit, against a simulation', () => {
  const laws = {
    good: wearing(weibull(2, 1.5)),
    worn: wearing(weibull(1.5, 1), 0.5, 30_000),
    down: wearing(weibull(3, 0.4), 0),
  };
  const next = { good: 'worn', worn: 'down', down: 'good' };
  const states = Object.keys(laws);
  const transitions = states.map((from) => ({ from, to: next[from], probability: 1, sojourn: laws[from] }));
  const model = { states, axes: ['years', 'km'], transitions, ...PER_UNIT };
  const random = draws(1);
  const units = Array.from({ length: 20_000 }, () => {
    const [speed, jumps] = [random.lognormal(rate), []];
    for (let [state, years] = ['good', 0]; years < 12; state = next[state]) {
      const { age, reference, exponent } = laws[state];
      const began = years;
      years += random.weibull(age) * (speed / reference) ** -exponent;
      jumps.push({ from: state, began, years, km: speed * years });
    }
    return { speed, jumps };
  });
  const stateAt = ({ jumps }, [years, km]) => jumps.find((jump) => jump.years > years || jump.km > km).from;
  const failure = ({ jumps }) => jumps[1] ?? { years: Infinity, km: 1e9 };
  const rough = { tolerance: 1e-3 };
  const up = ['good', 'worn'];
  const at = [3, 60_000];

  it.each([
    [
      'a discounted triangle',
      { triangle: [6, 120_000] },
      0.2,
      ({ years, km }) => years / 6 + km / 120_000 <= 1,
    ],
    [
      'an L',
      {
        rectangles: [
          [2, 200_000],
          [6, 40_000],
        ],
      },
      0,
      ({ years, km }) => (years <= 2 && km <= 2e5) || (years <= 6 && km <= 4e4),
    ],
    [
      'a boundary',
      {
        boundary: [
          [2, 90_000],
          [5, 30_000],
        ],
      },
      0,
      ({ years, km }) => years <= 5 && km <= Math.min(9e4, 13e4 - 2e4 * years),
    ],
  ])('prices %s', (_, region, discount, isCovered) => {
    const cost = warrantyCost(model, {
      region,
      cost: 10,
      discount: { axis: 'years', rate: discount },
      variance: true,
      ...rough,
    });
    const paid = ({ jumps }) =>
      jumps.filter(isCovered).reduce((total, { years }) => total + 10 * Math.exp(-discount * years), 0);
    expectMoments(cost, units.map(paid));
  });

  it('gives the probabilities of states and of a failure', { tags: ['sweep'] }, () => {
    expectMean(
      availability(model, { up, at, ...rough }).value,
      units.map((unit) => +(stateAt(unit, at) !== 'down')),
    );
    expectMean(
      stateProbabilities(model, { at, ...rough }).value[1],
      units.map((unit) => +(stateAt(unit, at) === 'worn')),
    );
    expectMean(
      reliability(model, { up, at, ...rough }).value,
      units.map(failure).map(({ years, km }) => +(years > 3 || km > 6e4)),
    );
  });

  it('gives a quantile and the time in a state on one clock', { tags: ['sweep'] }, () => {
    const median = failureQuantile(model, { up, probability: 0.5, axis: 'years', ...rough }).value;
    expectMean(
      0.5,
      units.map((unit) => +(failure(unit).years <= median)),
    );
    const driven = ({ speed, jumps }) =>
      jumps
        .filter(({ from }) => from === 'worn')
        .reduce((total, { began, km }) => total + Math.max(Math.min(km, 4e4) - speed * began, 0), 0);
    expectMean(timeInStates(model, { at: 40_000, axis: 'km', ...rough }).value[1], units.map(driven));
  });

  it('gives the hazard as the slope of the failure probability', { tags: ['sweep'] }, () => {
    const stretched = {
      ...model,
      transitions: transitions.map((each) => ({ ...each, sojourn: { ...each.sojourn, exponent: 0.7 } })),
    };
    const failed = (km) => failureProbability(stretched, { up, at: [3, km], tolerance: 1e-9 }).value;
    const hazard = (failed(60_100) - failed(59_900)) / 200 / (1 - failed(60_000));
    expect(failureRate(stretched, { up, at, axis: 'km' }).value / hazard).toBeCloseTo(1, 4);
  });

  it('is simulated', () => {
    const paths = simulate(taxi, { seed: 1, paths: 20_000, horizon: { years: 3, km: 0 } });
    expectMoments(
      YEARS,
      paths.map((path) => path.marginal('years').jumpCount(3)),
    );
  });
});

describe('what cannot honour a rate that stays with the unit', () => {
  const axes = [
    { name: 'years', step: 0.1 },
    { name: 'km', step: 2000 },
  ];
  const chain = new MarkovRenewalChain({ ...taxi, axes });

  it.each([
    () => chain.renewalFunction([5, 5]),
    () => chain.firstPassage([5, 5]),
    () => chain.passageMoments(0, 0),
    () => expectedTransitions(chain, { horizon: [5, 5] }),
    () => costRate(chain, { axis: 0 }),
    () => steadyStateAvailability(chain, { up: 0, axis: 0 }),
    () => warrantyCost(chain.marginal('years'), { limits: 3, elapsed: 1 }),
  ])('refuses: %s', (call) => expectRefusal(call, 'UNSUPPORTED', 'ask '));

  it('still answers for the first life', () => {
    const fresh = renewal(byTheMile, {}, axes);
    expect(reliability(chain, { horizon: [5, 5] }).data).toEqual(
      reliability(fresh, { horizon: [5, 5] }).data,
    );
    expect(timeToFailure(chain)).toEqual(timeToFailure(fresh));
  });

  it.each([
    [{ family: 'downton', means: [1, 2], correlation: 0.5 }, 'has no rate'],
    [{ ...byTheMile, shift: [1, 0] }, 'has a shift'],
    [
      {
        family: 'mixture',
        components: [byTheMile, { ...byTheMile, rate: weibull(2, 1e4) }],
        weights: [0.5, 0.5],
      },
      'another distribution',
    ],
  ])('is no model: %j', (sojourn, words) => {
    expectRefusal(
      () => new MarkovRenewalChain(renewal(sojourn, PER_UNIT)),
      'INVALID_MODEL',
      'usageRate',
      words,
    );
  });
});

describe('a model without usageRate', () => {
  const options = { limits: { years: 3 }, variance: true, tolerance: 1e-3 };

  it('draws a new rate for each life, and warns where that matters', () => {
    const { warnings, ...cost } = warrantyCost(renewal(byTheMile), options);
    expect(warrantyCost(renewal(byTheMile, { usageRate: 'per-life' }), options)).toEqual({
      ...cost,
      warnings: [],
    });
    const higher = Math.round(100 * (YEARS.value / cost.value - 1));
    expect(warnings).toEqual([
      expect.stringContaining(`the cost would be ${higher}% higher and the variance`),
    ]);
    expect(warnings[0]).toContain('usageRate');
    expect(
      expectedTransitions(renewal(byTheMile), { at: { years: 3 }, tolerance: 1e-3 }).warnings,
    ).toHaveLength(1);
  });

  it('warns where the other reading has no finite cost', { tags: ['sweep'] }, () => {
    // The slowest drivers take for ever to reach a limit on distance alone: E[1 / R] is infinite.
    const slow = renewal({ family: 'usage-rate', age: weibull(1, 1), rate: weibull(1, 1) });
    const { warnings } = warrantyCost(slow, { limits: { km: 1 }, tolerance: 1e-3 });
    expect(warnings).toEqual([expect.stringContaining('usageRate')]);
  });

  it('is silent where it does not', () => {
    const rare = renewal({ family: 'usage-rate', age: weibull(2, 5), rate });
    expect(warrantyCost(rare, { ...options, limits: [3, 60_000] }).warnings).toEqual([]);
    expect(warrantyCost(renewal(byTheMile), { ...options, repair: 'none' }).warnings).toEqual([]);
  });
});

import { describe, expect, it } from 'vitest';
import {
  failureQuantile,
  MarkovRenewalChain,
  reliability,
  simulate,
  timeToFailure,
  warrantyCost,
} from '../../src/index.js';
import { expectRefusal } from '../chain/helpers.js';
import { draws, expectMean, expectMoments, renewal } from './units.js';

const temp = { name: 'temp', effect: 'arrhenius', coefficients: [0.8], range: [150, 220] };
const plant = {
  name: 'plant',
  effect: 'factor',
  levels: ['A', 'B', '3'],
  coefficients: [0.5, -1],
  also: { shape: [Math.log(1.5), 0] },
};
const life = { family: 'weibull', shape: 2, scale: Math.exp(-13), covariates: [temp, plant] };
const model = renewal(life, {}, [{ name: 'hours', step: 10 }]);
const scaleAt = (celsius, level = 0) => Math.exp(-13 + (0.8 * 11604.518) / (celsius + 273.15) + level);
const load = (coefficient, more = {}) => [
  { name: 'load', effect: 'linear', coefficients: [coefficient], ...more },
];

describe('a model with covariates', () => {
  it('stretches the life, and moves a further parameter', () => {
    const covariates = { temp: 170, plant: 'B' };
    const chain = new MarkovRenewalChain(model, { covariates });
    const truth = Math.exp(-((3000 / scaleAt(170, 0.5)) ** 3));
    expect(reliability(chain, { at: 3000 }).value).toBeCloseTo(truth, 10);
    expect(reliability(model, { at: 3000, covariates })).toEqual(reliability(chain, { at: 3000 }));
    const other = reliability(chain, { at: 500, covariates: { temp: 150, plant: 3 } });
    expect(other.value).toBeCloseTo(Math.exp(-((500 / scaleAt(150, -1)) ** 2)), 10);
    expect(other.warnings).toEqual([]);
  });

  it('is saved whole, with values or without', () => {
    const saved = { version: 1, ...model };
    expect(new MarkovRenewalChain(model).toJSON()).toEqual(saved);
    expect(new MarkovRenewalChain(model, { covariates: { temp: 170, plant: 'A' } }).toJSON()).toEqual(saved);
  });

  it.each([
    (chain) => reliability(chain, { at: 1 }),
    (chain) => warrantyCost(chain, { limits: 1 }),
    (chain) => timeToFailure(chain),
    (chain) => simulate(chain, { seed: 1, horizon: 1 }),
    (chain) => chain.kernel(3),
    (chain) => chain.marginal(0).sojournMoments(0),
  ])('gives no number without values: %s', (ask) => {
    expectRefusal(
      () => ask(new MarkovRenewalChain(model)),
      'INVALID_ARGUMENT',
      '["temp", "plant"]',
      'covariates',
    );
  });

  it.each([
    [{ temp: 170 }, 'INVALID_ARGUMENT', 'covariates.plant is missing'],
    [{ temp: '170', plant: 'A' }, 'INVALID_ARGUMENT', 'covariates.temp is "170"'],
    [{ temp: -300, plant: 'A' }, 'INVALID_ARGUMENT', 'above -273.15'],
    [{ temp: -273, plant: 'A' }, 'OVERFLOW', 'temp = -273'],
    [{ temp: 170, plant: 'C' }, 'UNKNOWN_NAME', 'unknown level "C"'],
    [{ temp: 170, plant: 'A', volts: 1 }, 'UNKNOWN_NAME', '"volts"'],
    [[170, 'A'], 'INVALID_ARGUMENT', 'an object'],
  ])('refuses the values %j', (covariates, code, words) => {
    expectRefusal(() => new MarkovRenewalChain(model, { covariates }), code, words);
  });

  it('warns of a value outside those seen, in every result', () => {
    const chain = new MarkovRenewalChain(model, { covariates: { temp: 130, plant: 'A' } });
    const results = [
      chain,
      chain.sojournCdf(5),
      reliability(chain, { horizon: 5 }),
      reliability(chain, { times: [5] }),
      failureQuantile(chain, { probability: 0.1 }),
      timeToFailure(chain),
      warrantyCost(chain.marginal(0), { limits: 5 }),
    ];
    for (const { warnings } of results)
      expect(warnings).toEqual([expect.stringContaining('20 below the values seen, 150 to 220')]);
  });

  it.each([
    [{ ...temp, coefficients: [1, 2] }, 'coefficients'],
    [{ ...temp, effect: 'power' }, 'effect'],
    [{ ...temp, effect: 'log', range: [0, 5] }, 'range'],
    [{ ...plant, levels: ['A', 'A', 'B'] }, 'different from'],
    [{ ...plant, also: { shap: [1, 2] } }, '"shap"'],
  ])('is refused with %j', (covariate, words) => {
    const faulty = renewal({ ...life, covariates: [covariate] }, {}, ['hours']);
    expectRefusal(
      () => new MarkovRenewalChain(faulty),
      'INVALID_MODEL',
      'transitions[0].sojourn.covariates[0]',
      words,
    );
  });
});

it('refuses values for a model that has no covariates', () => {
  const plain = renewal({ family: 'exponential', mean: 1 }, {}, ['t']);
  expectRefusal(
    () => reliability(plain, { at: 1, covariates: { temp: 1 } }),
    'UNKNOWN_NAME',
    'no covariates',
  );
});

it('warns of a level at which the fit saw no failure', () => {
  const covariates = [{ name: 'plant', effect: 'factor', levels: ['A', 'B'], coefficients: [50] }];
  const unfailing = renewal({ family: 'exponential', mean: 1, covariates }, {}, ['t']);
  const cost = (level) => warrantyCost(unfailing, { limits: 1, covariates: { plant: level } });
  expect(cost('A').warnings).toEqual([]);
  expect(cost('B').warnings).toEqual([expect.stringContaining('No failure was seen at the level "B"')]);
});

it('multiplies the mean of a discrete family', () => {
  const counted = renewal({ family: 'geometric', p: '1/10', covariates: load(Math.log(3)) }, {}, ['days']);
  expect(timeToFailure(counted, { covariates: { load: 1 } }).mean[0]).toBeCloseTo(30, 10);
});

it('stretches both clocks, and keeps the covariates in a marginal', () => {
  const margins = [4, 80_000].map((scale) => ({ family: 'weibull', shape: 1, scale }));
  const covariates = load(Math.log(2), { also: { 'margins[1].shape': [Math.log(2)] } });
  const both = new MarkovRenewalChain(renewal({ family: 'independent', margins, covariates }));
  const given = { covariates: { load: 1 } };
  expect(timeToFailure(both, given).mean[0]).toBeCloseTo(8, 10);
  expect(reliability(both.marginal('km').toJSON(), { at: 80_000, ...given }).value).toBeCloseTo(
    Math.exp(-0.25),
    10,
  );
});

it('agrees with a simulation of units that keep their rates', () => {
  const [age, rate] = [
    { family: 'weibull', shape: 2, scale: 3 },
    { family: 'lognormal', meanLog: 10, sdLog: 0.4 },
  ];
  const sojourn = {
    family: 'accelerated-usage',
    age,
    rate,
    reference: 20_000,
    exponent: 1,
    covariates: load(-0.5),
  };
  const random = draws(3);
  const claims = Array.from({ length: 20_000 }, () => {
    const speed = random.lognormal(rate);
    const next = () => (random.weibull(age) * Math.exp(-1) * 20_000) / speed;
    let count = 0;
    for (let years = next(); years <= Math.min(3, 80_000 / speed); years += next()) count++;
    return count;
  });
  const options = { limits: [3, 80_000], variance: true, covariates: { load: 2 } };
  expectMoments(warrantyCost(renewal(sojourn, { usageRate: 'per-unit' }), options), claims);
});

it('agrees with a simulation of a race whose entrants have their own coefficients', () => {
  const [wear, shock] = [
    { family: 'weibull', shape: 3, scale: 10 },
    { family: 'weibull', shape: 1, scale: 8 },
  ];
  const transitions = [
    { from: 'up', to: 'worn', after: { ...wear, covariates: load(-0.7) } },
    { from: 'up', to: 'broken', after: { ...shock, covariates: load(0.2) } },
  ];
  const chain = new MarkovRenewalChain(
    { states: ['up', 'worn', 'broken'], axes: ['t'], transitions },
    { covariates: { load: 1 } },
  );
  const random = draws(4);
  const worn = Array.from(
    { length: 20_000 },
    () => +(random.weibull(wear) * Math.exp(-0.7) < random.weibull(shock) * Math.exp(0.2)),
  );
  expectMean(chain.transitionMatrix()[0][1], worn);
});

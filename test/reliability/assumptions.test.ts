// What a model states travels to whatever is computed from it, and a call may be written in any of the usual ways.
import { describe, expect, it } from 'vitest';
import {
  costRate,
  expectedTransitions,
  mapSojourn,
  MarkovRenewalChain,
  reliability,
  simulate,
  stateProbabilities,
  timeInStates,
  warrantyCost,
  warrantySurface,
} from '../../src/index.js';
import { expectRefusal } from '../chain/helpers.js';
import { expectMean, expectMoments, renewal } from './units.js';

const life = { family: 'weibull', shape: 2, scale: 5 };
const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.4 };
const wearing = { family: 'accelerated-usage', age: life, rate, reference: 20_000, exponent: 1 };

describe.each([
  ['as a key', { repair: 'minimal' }],
  [
    'as an earlier fit wrote it',
    { uncertainty: { fingerprint: '0', blocks: [], repair: 'minimal', warnings: [] } },
  ],
])('minimal repair %s', (_, stated) => {
  const model = renewal(life, stated, [{ name: 'years', step: 0.1 }]);
  const chain = new MarkovRenewalChain(model);

  it('is the default of a price and of a count, which are the cumulative hazard', () => {
    expect(warrantyCost(model, { limits: 10 }).value).toBeCloseTo(4, 12);
    expect(warrantyCost(chain.marginal(0).toJSON(), { limits: 10 }).value).toBeCloseTo(4, 12);
    expect(warrantySurface(chain, { limits: [[5, 10]] }).value.get(1)).toBeCloseTo(4, 12);
    expect(expectedTransitions(chain, { times: [5], elapsed: 5 }).value.get(0)).toBeCloseTo(3, 12);
    expect(warrantyCost(model, { limits: 10, repair: 'replace' }).value).toBeLessThan(2);
  });

  it('is simulated as a Poisson process', () => {
    const paths = simulate(chain, { seed: 1, horizon: 5, elapsed: 5, paths: 5000 });
    expectMoments(
      { value: 3, variance: 3 },
      paths.map((path) => path.jumpCount(5)),
    );
  });

  it('is refused where each jump must renew, but leaves the first failure as it is', () => {
    for (const call of [
      () => chain.renewalFunction(9),
      () => expectedTransitions(chain, { horizon: 9 }),
      () => costRate(chain),
    ])
      expectRefusal(call, 'UNSUPPORTED', 'repair "minimal"');
    expect(reliability(chain, { at: 5 }).value).toBeCloseTo(Math.exp(-1), 9);
    expect(reliability(chain, { horizon: 50 }).get(50)).toBeCloseTo(Math.exp(-(1.01 ** 2)), 12);
  });

  it('is saved as it was written', () => expect(chain.toJSON()).toEqual({ version: 1, ...model }));

  it('follows each unit at its own rate, in a marginal too', () => {
    const both = new MarkovRenewalChain(renewal(wearing, stated));
    // The hazard at the rate R is (t R / 100,000)², and E Rᵖ is 20,000ᵖ exp(0.08 p²).
    const value = 4 * Math.exp(0.32);
    expect(warrantyCost(both.marginal('years').toJSON(), { limits: 10 }).value).toBeCloseTo(value, 7);
    const paths = simulate(both, { seed: 2, horizon: [10, 0], paths: 4000 });
    expectMean(
      value,
      paths.map((path) => path.marginal(0).jumpCount(10)),
    );
  });
});

it('refuses minimal repair among several states, but for the first failure', () => {
  const transitions = [
    ['up', 'down'],
    ['down', 'up'],
  ].map(([from, to]) => ({ from, to, probability: 1, sojourn: life }));
  const model = { states: ['up', 'down'], axes: ['years'], repair: 'minimal', transitions };
  expect(reliability(model, { up: 'up', at: 5 }).value).toBeCloseTo(Math.exp(-1), 9);
  for (const ask of [expectedTransitions, stateProbabilities, timeInStates])
    expectRefusal(() => ask(model, { at: 5 }), 'UNSUPPORTED', 'a model of one state');
});

it('keeps minimal repair through mapSojourn', () => {
  const model = renewal({ family: 'geometric', p: 0.5 }, { repair: 'minimal' }, ['days']);
  expect(mapSojourn(model, ([days]) => 2 * days).toJSON().repair).toBe('minimal');
});

describe('a call', () => {
  const model = renewal({ family: 'downton', means: [4, 80_000], correlation: 0.6 });
  const listed = warrantyCost(new MarkovRenewalChain(model), { limits: [3, 60_000] });

  it('takes a model or a fit, and clocks by name', () => {
    expect(listed.value).toBeCloseTo(0.4519308958792952, 6);
    expect(warrantyCost(model, { limits: { km: 60_000, years: 3 } })).toEqual(listed);
    expect(warrantyCost({ model }, { region: { rectangles: [{ years: 3, km: 60_000 }] } })).toEqual(listed);
    expect(warrantyCost(model, { limits: { years: 3 } }).value).toBeCloseTo(0.75, 6);
    expect(reliability(model, { times: { km: [80_000] } }).value.get([0, 0])).toBeCloseTo(Math.exp(-1), 6);
  });

  it('refuses a name that is no clock, and a reading that is left out', () => {
    expectRefusal(() => warrantyCost(model, { limits: { year: 3 } }), 'UNKNOWN_NAME', 'did you mean "years"');
    expectRefusal(() => warrantyCost(model, { limits: {} }), 'INVALID_ARGUMENT', 'limits');
    expectRefusal(
      () => reliability(model, { at: [1, 1], elapsed: { km: 3 } }),
      'INVALID_ARGUMENT',
      'elapsed.years is missing',
    );
  });

  it('warns of a list in the wrong order, and takes names at their word', () => {
    const warned = [expect.stringContaining('the wrong way round')];
    const rough = { tolerance: 0.1 };
    expect(listed.warnings).toEqual([]);
    expect(warrantyCost(model, { limits: [60_000, 3], ...rough }).warnings).toEqual(warned);
    expect(warrantyCost(model, { limits: [null, 3], ...rough }).warnings).toEqual(warned);
    expect(warrantySurface(model, { limits: [[60_000], [1, 3]], ...rough }).warnings).toEqual(warned);
    expect(reliability(model, { at: [60_000, 3], ...rough }).warnings).toEqual(warned);
    expect(warrantyCost(model, { limits: { years: 60_000, km: 3 }, ...rough }).warnings).toEqual([]);
    expect(warrantyCost(model, { limits: [0.01, 60_000], ...rough }).warnings).toEqual([]);
  });

  it.each(['replace', 'minimal'])('takes a distribution for a cost, under the repair %s', (repair) => {
    // A compound Poisson sum: its mean is λ E c, and its variance λ E c².
    const poisson = renewal({ family: 'exponential', mean: 2 }, {}, ['years']);
    const cost = { family: 'gamma', shape: 4, scale: 25 };
    const total = warrantyCost(poisson, { limits: 6, cost, repair, variance: true });
    expect(total.value / 300).toBeCloseTo(1, 6);
    expect(total.variance / (3 * 12_500)).toBeCloseTo(1, 6);
    expect(costRate(poisson, { costs: [{ from: 0, to: 0, cost }] }).variance).toBeCloseTo(12_500 / 2, 6);
    expectRefusal(() => warrantyCost(poisson, { limits: 6, cost: 1, costs: [] }), 'INVALID_ARGUMENT', 'both');
  });
});

import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { alternating, chainOf, fixed, geometric, independent, range, table } from './helpers.js';

const { MarkovRenewalChain, MatrixSequence } = library;
const exponential = (mean) => ({ family: 'exponential', mean });
const hours = (step) => [{ name: 'hours', step }];
const warningsOf = (law, step, horizon = 1000) =>
  chainOf([['a', 'b', 1, law]], hours(step)).kernel(horizon).warnings;

describe('a coarse step', () => {
  // Rounded, an exponential time of mean 1 has the mean h / (2 sinh(h / 2)).
  it.each([0.05, 0.4, 0.6, 1, 6, 1e6])(
    'of %d warns just if it moves an exponential mean by over 1%, and says how far',
    (step) => {
      const percent = 100 * (1 - step / 2 / Math.sinh(step / 2));
      const warnings = warningsOf(exponential(1), step);
      expect(warnings.length).toBe(Number(percent > 1));
      for (const warning of warnings) {
        expect(Math.abs(Number(/about ([\d.]+)% shorter/.exec(warning)[1]) - percent)).toBeLessThan(
          0.2 + 0.02 * percent,
        );
      }
    },
  );

  it('warns of fixed times off the grid, and not of those on it', () => {
    expect(warningsOf(fixed(4), 2)).toEqual([]);
    expect(warningsOf(fixed(0.3), 0.1)).toEqual([]);
    expect(warningsOf(fixed(0), 5)).toEqual([]);
    expect(warningsOf(table([0, 0.999], [10, 0.001]), 5)).toEqual([]);
    expect(warningsOf(fixed(100.4), 1)).toEqual([]);
    expect(warningsOf(fixed(4), 5)[0]).toContain('25% longer');
    expect(warningsOf(table(...range(20).map((k) => [k + 0.4, 0.05])), 1)[0]).toMatch(
      /about (3.9|4|4.1)% shorter/,
    );
    expect(warningsOf(geometric(0.5), 7).length).toBe(1);
    // Every odd time goes down by 1, and the mean from 10.5 to 10.
    expect(warningsOf({ family: 'discrete-uniform', n: 20 }, 2)[0]).toMatch(/about 4.[6-9]% shorter/);
  });

  it('raises no alarm over mass beyond the horizon', () => {
    expect(warningsOf(exponential(1000), 1, 0)).toEqual([]);
    expect(warningsOf(exponential(20), 1, 3)).toEqual([]);
    expect(warningsOf(fixed(10.4), 1, 5)).toEqual([]);
    expect(warningsOf(table([0.3, 0.5], [1e6, 0.5]), 1, 5)).toEqual([]);
    expect(warningsOf({ family: 'lognormal', meanLog: 2, sdLog: 3 }, 1, 10)).toEqual([]);
  });

  it('is judged on each clock, and counts the other states that it moves', () => {
    const law = independent(exponential(1), exponential(100));
    const axes = [
      { name: 'years', step: 0.01 },
      { name: 'km', step: 500 },
    ];
    const { warnings } = alternating(law, law, axes).transitionFunction([5, 5]);
    expect(warnings).toEqual([expect.stringMatching(/step 500 on the clock "km".*"up".*1 more state,/)]);
  });
});

describe('a repair of 4 hours on a step of 24', () => {
  const chain = alternating(exponential(1000), exponential(4), hours(24));
  const [up, horizon] = ['up', 20];
  const warning = [expect.stringMatching(/step 24 on the clock "hours".*"down" about 70% shorter/)];

  it('marks every sequence of the chain', () => {
    const others =
      /^(constructor|toJSON|marginal|transitionMatrix|stationary|limitDistribution|solveRenewal)$|Moment/;
    const names = Object.getOwnPropertyNames(MarkovRenewalChain.prototype).filter(
      (name) => !others.test(name),
    );
    expect(names.length).toBe(14);
    for (const name of names) expect(chain[name](horizon).warnings, name).toEqual(warning);
    expect(chain.solveRenewal(MatrixSequence.ones({ horizon, rows: 2 })).warnings).toEqual(warning);
  });

  it('marks the measures that rest on the repair', () => {
    expect(library.availability(chain, { up, horizon }).warnings).toEqual(warning);
    expect(library.maintainability(chain, { up, horizon, initial: 'down' }).warnings).toEqual(warning);
    expect(library.stateProbabilities(chain, { horizon }).warnings).toEqual(warning);
    expect(library.expectedTransitions(chain, { horizon }).warnings).toEqual(warning);
  });

  it('leaves alone what is over before a repair begins', () => {
    for (const name of ['reliability', 'failureProbability', 'failureRate']) {
      expect(library[name](chain, { up, horizon }).warnings).toEqual([]);
      expect(library[name](chain, { up: 'down', initial: 'down', horizon }).warnings).toEqual(warning);
    }
    expect(chain.firstPassageCdf(horizon, { from: 'up', to: 'down' }).warnings).toEqual([]);
    expect(chain.sojournCdf(horizon, { from: 'up' }).warnings).toEqual([]);
  });
});

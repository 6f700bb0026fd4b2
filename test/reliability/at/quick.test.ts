// Laws with quick cells, which cannot resolve a tiny probability.
import { describe, expect, it } from 'vitest';
import { availability, failureProbability, MarkovRenewalChain } from '../../../src/index.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const rate = { family: 'lognormal', meanLog: 0, sdLog: 0.3 };
const distance = { family: 'weibull', shape: 2, scale: 1 };

// The limit on the second clock is all but never reached, so two exponential stages have Erlang's law.
describe.each([
  ['usage-rate', (mean) => ({ family: 'usage-rate', age: exponential(mean), rate })],
  [
    'a Clayton copula',
    (mean) => ({
      family: 'copula',
      copula: 'clayton',
      parameter: 0.5,
      margins: [exponential(mean), distance],
    }),
  ],
])('two stages under %s', (_, stage) => {
  it.each([1, 1e5])('of mean %d have their chance to the tolerance', { tags: ['sweep'] }, (mean) => {
    const chain = new MarkovRenewalChain({
      states: ['new', 'worn', 'failed'],
      axes: ['years', 'km'],
      transitions: [
        { from: 'new', to: 'worn', probability: 1, sojourn: stage(mean) },
        { from: 'worn', to: 'failed', probability: 1, sojourn: stage(mean) },
      ],
    });
    const x = 1 / mean;
    const truth = mean === 1 ? 1 - 2 / Math.E : (x * x) / 2 - x ** 3 / 3 + x ** 4 / 8;
    const question = { at: [1, 12], tolerance: 1e-5 };
    for (const { value, error, converged } of [
      failureProbability(chain, { up: ['new', 'worn'], ...question }),
      availability(chain, { up: 'failed', ...question }),
    ]) {
      expect(converged).toBe(true);
      expect(Math.abs(value - truth)).toBeLessThanOrEqual(error);
    }
  });
});

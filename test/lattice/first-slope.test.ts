// The hazard of a single life needs no lattice, so it reaches the tolerance however few points are allowed.
import { describe, expect, it } from 'vitest';
import { failureRate, MarkovRenewalChain } from '../../src/index.js';
import { gamma, gammaCdf, independent, renewalModel, weibull } from '../reliability/warranty/truths.js';

/** `truth` gives the hazard at a time. */
function expectMap(sojourn, options, truth) {
  const chain = new MarkovRenewalChain(renewalModel(sojourn, options.times.length));
  const { value, error, converged } = failureRate(chain, { ...options, maxPoints: 10 });
  expect(converged).toBe(true);
  const [first, second = [0]] = options.times;
  first
    .flatMap((t) => second.map((u) => truth(t, u ?? Infinity)))
    .forEach((rate, r) => expect(Math.abs(value.data[r] - rate)).toBeLessThanOrEqual(error.data[r]));
}

const survival = (shape, t) => Math.exp(-(t ** shape));
const density = (shape, t) => shape * t ** (shape - 1) * survival(shape, t);

describe('the hazard of a single life', () => {
  it.each([0.3, 1, 3.5])('is that of a Weibull shape of %d, at times that nearly coincide too', (shape) => {
    const times = [[2, 0.05, 1 - 1e-9, 1, 1 + 3e-6, 1]];
    for (const elapsed of [0, 0.7])
      expectMap(weibull(shape, 1), { times, elapsed }, (t) => shape * (t + elapsed) ** (shape - 1));
  });

  it('is not misled by rounding, just after a long time in service', { tags: ['sweep'] }, () => {
    const chain = new MarkovRenewalChain(renewalModel(weibull(2, 1), 1));
    for (let at = 1e-9; at < 0.01; at *= 1.1) {
      const { value, error } = failureRate(chain, { at, elapsed: 0.7, maxPoints: 50 });
      expect(Math.abs(value - 2 * (0.7 + at)), `at ${at}`).toBeLessThanOrEqual(error);
    }
  });

  it('runs along the second of two clocks', () => {
    const times = [
      [0.01, 1, 2],
      [0.02, 0.5, 3],
    ];
    expectMap(independent(weibull(2, 1), weibull(0.6, 1)), { times, axis: 1 }, (t, u) => {
      const failed = -Math.expm1(-t * t);
      return (failed * density(0.6, u)) / (1 - failed * (1 - survival(0.6, u)));
    });
  });

  it('keeps its digits far from the ridge of a usage rate', () => {
    // So early in a life, the distribution function is the average of min(t, u / R) over the mean, to 18 digits.
    const [shape, mean] = [12, 1e9];
    const sojourn = {
      family: 'usage-rate',
      age: { family: 'exponential', mean },
      rate: gamma(shape, 1 / shape),
    };
    const times = [
      [0.1, 1, 5],
      [0.1, 1, 5, null],
    ];
    expectMap(sojourn, { times, axis: 0 }, (t, u) => {
      const within = (less) => gammaCdf(shape - less, 1 / shape, u / t);
      const exposure = t * within(0) + (u < Infinity ? (u * (1 - within(1)) * shape) / (shape - 1) : 0);
      return (Math.exp(-t / mean) * within(0)) / (mean - exposure);
    });
  });

  it('is not taken for smooth where the life begins', () => {
    const chain = new MarkovRenewalChain(renewalModel(gamma(1, 1, 2), 1));
    const { value, error, converged } = failureRate(chain, { at: 2 + 1e-6, maxPoints: 100 });
    expect(converged).toBe(false);
    expect(Math.abs(value - 1)).toBeLessThanOrEqual(error);
  });
});

// A plain simulation of units, which shares no code with the library.
import { expect } from 'vitest';

/** Seeded draws, by the generator mulberry32. */
export function draws(seed) {
  const uniform = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return (((t ^ (t >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return {
    uniform,
    lognormal: ({ meanLog, sdLog }) => Math.exp(meanLog + sdLog * normal()),
    weibull: ({ shape, scale }) => scale * (-Math.log(uniform())) ** (1 / shape),
  };
}

/** That `value` is within four standard errors of the mean of `values`, and that those are few enough to tell. */
export function expectMean(value, values) {
  const mean = values.reduce((total, x) => total + x, 0) / values.length;
  const error = Math.sqrt(values.reduce((total, x) => total + (x - mean) ** 2, 0)) / values.length;
  expect(error).toBeLessThan(0.03 * Math.abs(mean));
  expect(Math.abs(value - mean), `${value} for ${mean} ± ${error}`).toBeLessThan(4 * error);
}

/** The same for a result with a variance. */
export function expectMoments({ value, variance }, values) {
  expectMean(value, values);
  expectMean(
    variance,
    values.map((x) => (x - value) ** 2),
  );
}

export const renewal = (sojourn, more = {}, axes = ['years', 'km']) => ({
  states: ['new'],
  axes,
  transitions: [{ from: 'new', to: 'new', probability: 1, sojourn }],
  ...more,
});

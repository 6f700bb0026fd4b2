// Models, and a simulation of contracts that shares nothing with the solver but the draws of a sojourn.
import { expect } from 'vitest';
import { chainParts } from '../../../src/chain/chain.js';
import { parseSojourn } from '../../../src/sojourn/parse.js';
import { createRandom } from '../../../src/sojourn/random.js';
import reference from '../../reference/contracts.json';

export function unit(sojourn, axes = ['hours'], more = {}) {
  return { states: ['up'], axes, transitions: [{ from: 'up', to: 'up', probability: 1, sojourn }], ...more };
}

export const perUnit = unit(reference.ratePerUnit.sojourn, ['years', 'km'], { usageRate: 'per-unit' });
export const downton = unit(reference.downton.sojourn, ['years', 'km']);

/** The result is within its own error of the truth, and that error within the share `most` of it. */
export function expectCovers({ value, error }, truth, most = 1e-6) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-12 * Math.abs(truth));
  expect(error).toBeLessThanOrEqual(most * Math.abs(truth));
}

export const varianceOf = ({ variance, varianceError }) => ({ value: variance, error: varianceError });

/** The costs of so many units. Minimal repair and a rate per unit need one `accelerated-usage` life. */
export function simulated(model, options, count) {
  const { transitions, states } = chainParts(model);
  const random = createRandom(7);
  const { excluding, proRata, renewing, discount, repair } = options;
  const limits = options.limits.map((limit) => limit ?? Infinity);
  const sizeOf = (cost) => {
    const law = typeof cost === 'number' ? undefined : parseSojourn(cost, 'cost', 1).law;
    return () => (law ? law.sample(random)[0] : cost);
  };
  const sizes = transitions.map(({ from, to }) => {
    const listed = options.costs?.find((item) => item.from === states[from] && item.to === states[to]);
    return sizeOf(options.costs ? (listed?.cost ?? 0) : (options.cost ?? 1));
  });
  const { usage } = transitions[0].law;

  return Array.from({ length: count }, () => {
    const rate = usage?.rate.family.sample(random);
    let [state, total, hazard] = [0, 0, 0];
    let [time, since] = [limits.map(() => 0), limits.map(() => 0)];
    for (;;) {
      let left = random();
      const n = transitions.findIndex((jump) => jump.from === state && (left -= jump.probability) < 0);
      if (n < 0) return total;
      const atRate = (age) =>
        [1, rate].map((slope) => slope * age * (rate / usage.reference) ** -usage.exponent);
      if (repair === 'minimal') {
        hazard -= Math.log(random());
        time = atRate(usage.age.family.quantile(-Math.expm1(-hazard), Math.exp(-hazard)));
      } else {
        const keeps = model.usageRate === 'per-unit';
        const sojourn = keeps ? atRate(usage.age.family.sample(random)) : transitions[n].law.sample(random);
        time = time.map((t, u) => t + sojourn[u]);
      }
      const used = Math.max(...time.map((t, u) => (t - since[u]) / limits[u]));
      if (used > 1) return total;
      const size = sizes[n]();
      const share = excluding?.every((limit, u) => time[u] <= (limit ?? Infinity))
        ? 0
        : proRata
          ? 1 - used
          : 1;
      total += size * share * (discount ? Math.exp(-discount.rate * time[discount.axis]) : 1);
      if (repair === 'none') return total;
      if (renewing && size > 0) since = time;
      state = transitions[n].to;
    }
  });
}

/** The average of `draws` is within four and a half standard errors of `value`. */
export function expectAverage(draws, value) {
  const mean = draws.reduce((a, b) => a + b) / draws.length;
  const scatter = draws.reduce((total, x) => total + (x - mean) ** 2, 0) / draws.length;
  expect(Math.abs(mean - value)).toBeLessThanOrEqual(
    4.5 * Math.sqrt(scatter / draws.length) + 1 / draws.length,
  );
}

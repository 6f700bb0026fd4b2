import { MarkovRenewalChain, warrantyCost } from '../../../src/index.js';
import { lognormal, weibull } from '../helpers.js';

export const CLOCKS = ['months', 'miles'];
export const fixed = (time) => ({ family: 'table', at: [[time]], probabilities: [1] });

export const renewing = (sojourn, axes = ['months']) =>
  new MarkovRenewalChain({
    states: ['working'],
    axes,
    transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
  });

export const alternating = (life, repair, axes = ['months']) =>
  new MarkovRenewalChain({
    states: ['up', 'down'],
    axes,
    transitions: [
      { from: 'up', to: 'down', probability: 1, sojourn: life },
      { from: 'down', to: 'up', probability: 1, sojourn: repair },
    ],
  });

/** A car's life: Weibull months, shorter under heavy use if `exponent` is above 0, and lognormal miles a month. */
export const CAR = { shape: 1.8, scale: 50, meanLog: 7.2, sdLog: 0.5, reference: 1300 };
export const carLife = (exponent = 0) => ({
  family: exponent === 0 ? 'usage-rate' : 'accelerated-usage',
  age: weibull(CAR.shape, CAR.scale),
  rate: lognormal(CAR.meanLog, CAR.sdLog),
  ...(exponent !== 0 && { reference: CAR.reference, exponent }),
});

/** Draws that share no code with the library. */
export function dice(seed) {
  const uniform = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), seed | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return (((t ^ (t >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const rate = () => Math.exp(CAR.meanLog + CAR.sdLog * normal());
  /** The age at the next failure of a car of this rate and age. */
  const failure = (perMonth, exponent = 0, age = 0) => {
    const scale = CAR.scale * (perMonth / CAR.reference) ** -exponent;
    return scale * ((age / scale) ** CAR.shape - Math.log(uniform())) ** (1 / CAR.shape);
  };
  return { uniform, rate, failure };
}

/** A car's failures as [months, miles] since its start, up to the first after `months`, which ends the list. */
export function carHistory({ rate, failure }, months, { exponent = 0, repair = 'replace' } = {}) {
  const failures = [];
  for (let [age, miles, perMonth] = [0, 0, rate()]; age <= months;) {
    const life = repair === 'minimal' ? failure(perMonth, exponent, age) - age : failure(perMonth, exponent);
    failures.push([(age += life), (miles += life * perMonth)]);
    if (repair !== 'minimal') perMonth = rate();
  }
  return failures;
}

/** The cost of these units up to `time`, with a solve for each. */
export function unitByUnit(chain, fleet, time, { limits, ...options }) {
  let [value, variance] = [0, 0];
  for (const { count, initial, elapsed, used = elapsed, startsIn = 0 } of fleet) {
    const left = limits.map((limit, u) => (limit ?? Infinity) - (used?.[u] ?? 0));
    left[0] = Math.min(left[0], time - startsIn);
    if (left.some((limit) => limit < 0)) continue;
    const asked = { limits: left, initial, elapsed, variance: true, tolerance: 1e-5, maxPoints: 20_000 };
    const one = warrantyCost(chain, { ...asked, ...options });
    value += count * one.value;
    variance += count * one.variance;
  }
  return { value, variance };
}

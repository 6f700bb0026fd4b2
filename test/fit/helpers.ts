import { expect } from 'vitest';
import { MarkovRenewalError } from '../../src/base/errors.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';

export const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
export const lognormal = (meanLog, sdLog) => ({ family: 'lognormal', meanLog, sdLog });
export const gamma = (shape, scale) => ({ family: 'gamma', shape, scale });

/** One-state spells from finished and censored durations. */
export function lives(finished, censored = []) {
  const spell = (to) => (duration) => ({ from: 'working', to, duration: [duration].flat() });
  const spells = [...finished.map(spell('working')), ...censored.map(spell(null))];
  return { states: ['working'], axes: spells[0].duration.map((_, u) => `t${u + 1}`), spells };
}

/** Spells of a unit that is working, and by default renewed. On one clock a reading may be a bare number. */
export function spellsOf(list) {
  const spells = list.map((spell) => {
    const readings = ['duration', 'entry', 'upper']
      .filter((key) => key in spell)
      .map((key) => [key, [spell[key]].flat()]);
    return { from: 'working', to: 'working', ...spell, ...Object.fromEntries(readings) };
  });
  const states = [...new Set(['working', ...spells.flatMap(({ to }) => to ?? [])])];
  return { states, axes: spells[0].duration.map((_, u) => `t${u + 1}`), spells };
}

/** Spells from rows of from, to, duration and perhaps unit. */
export function rows(list) {
  const spells = list.map(([from, to, duration, unit]) => ({ from, to, duration: [duration].flat(), unit }));
  const states = [...new Set(spells.flatMap(({ from, to }) => (to === null ? [from] : [from, to])))];
  return { states, axes: spells[0].duration.map((_, u) => `t${u + 1}`), spells };
}

/**
 * Draws from a law, censored as the scheme says at limits that are drawn, on each clock, evenly up to `reach`.
 * `record` rounds what is written down.
 */
export function simulateLives(
  sojourn,
  { count, reach, censoring = 'outlasted', seed = 1, record = (x) => x },
) {
  const { law } = parseSojourn(sojourn, 'sojourn', reach.length);
  const random = createRandom(seed);
  const [finished, censored] = [[], []];
  for (let n = 0; n < count; n++) {
    const x = law.sample(random);
    let limit = reach.map((most, u) => (law.continuous[u] ? most * random() : Math.floor(most * random())));
    if (censoring === 'proportional') limit = x.map((value) => (value * limit[0]) / x[0]);
    const passes = x.map((value, u) => value > limit[u]);
    if (censoring === 'horizon' ? passes.some(Boolean) : passes.every(Boolean))
      censored.push(limit.map(record));
    else finished.push(x.map(record));
  }
  return lives(finished, censored);
}

export function valueAt(model, name) {
  return name.split(/[.[\]]+/).reduce((part, key) => (key === '' ? part : part[key]), model);
}

/** Each estimate lies within four standard errors of the truth, and those are small enough for that to mean something. */
export function expectRecovered(parameters, truthOf) {
  expect(parameters.length).toBeGreaterThan(0);
  for (const parameter of parameters) {
    const { name, estimate, standardError } = parameter;
    const truth = truthOf(parameter);
    expect(Math.abs(estimate - truth), name).toBeLessThanOrEqual(4 * standardError);
    expect(standardError, name).toBeLessThan(0.17 * Math.abs(truth));
  }
}

export function estimates({ parameters }) {
  return Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));
}

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export function expectRefusal(call, code, message) {
  let error;
  try {
    call();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(MarkovRenewalError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

export const sum = (values) => values.reduce((a, b) => a + b, 0);

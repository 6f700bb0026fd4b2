import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { MarkovRenewalError } from '../../src/base/errors.js';
import { MarkovRenewalChain } from '../../src/chain/index.js';

export const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));

export const example = reference('paper-example');

export const fixed = (...at) => ({ family: 'table', at: [at], probabilities: [1] });
export const table = (...pairs) => ({
  family: 'table',
  at: pairs.map(([at]) => at),
  probabilities: pairs.map(([, probability]) => probability),
});
export const geometric = (p) => ({ family: 'geometric', p });
export const independent = (...margins) => ({ family: 'independent', margins });

/** A model from rows of [from, to, probability, sojourn]. States come in the order in which they first appear. */
export function modelOf(rows, axes: unknown[] = ['t']) {
  return {
    states: [...new Set([...rows.map(([from]) => from), ...rows.map(([, to]) => to)])],
    axes,
    transitions: rows.map(([from, to, probability, sojourn]) => ({ from, to, probability, sojourn })),
  };
}

export const chainOf = (rows, axes?, options?) => new MarkovRenewalChain(modelOf(rows, axes), options);

/** Two states that alternate. */
export const alternating = (up, down, axes?, options?) =>
  chainOf(
    [
      ['up', 'down', 1, up],
      ['down', 'up', 1, down],
    ],
    axes,
    options,
  );

const flat = (value) => (typeof value === 'number' ? [value] : (value.data ?? value.flat?.(3) ?? value));

/** The largest error, in units of `scale(expected value)`. NaN if any is. */
export function largestError(actual, expected, scale = (_value) => 1) {
  const [found, wanted] = [flat(actual), flat(expected)];
  expect(found.length).toBe(wanted.length);
  let largest = 0;
  for (let at = 0; at < wanted.length; at++) {
    if (found[at] !== wanted[at])
      largest = Math.max(largest, Math.abs(found[at] - wanted[at]) / scale(wanted[at]));
  }
  return largest;
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(largestError(actual, expected)).toBeLessThanOrEqual(tolerance);
}

/** Zeros must be exact, and values below 1e-280 count as that. */
export function expectRelative(actual, expected, tolerance = 1e-10) {
  const scale = (value) => value && Math.max(Math.abs(value), 1e-280);
  expect(largestError(actual, expected, scale)).toBeLessThanOrEqual(tolerance);
}

/** Asserts a refusal with this code, whose message has each of `words`. */
export function expectRefusal(call, code, ...words) {
  let error;
  try {
    call();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(MarkovRenewalError);
  expect(error.code, error.message).toBe(code);
  for (const word of words) expect(error.message).toContain(word);
}

/** Asserts that the mean of independent draws is within five standard errors of `expected`. */
export function expectMean(draws, expected) {
  const mean = total(draws) / draws.length;
  const variance = total(draws.map((x) => (x - mean) ** 2)) / (draws.length - 1);
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(
    5 * Math.sqrt(variance / draws.length) + 3 / draws.length,
  );
}

export const total = (values) => Array.from(values, Number).reduce((a, b) => a + b, 0);
export const range = (count) => Array.from({ length: count }, (_, n) => n);

/** The time vectors of a box, in C order. */
export const box = (horizon) =>
  horizon.reduce((points, last) => points.flatMap((k) => range(last + 1).map((x) => [...k, x])), [[]]);

/** Seeded uniform numbers that owe nothing to the library: Park and Miller's generator. */
export function uniforms(seed) {
  let state = (seed * 2654435761 + 12345) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/**
 * A model of small tables, with self-transitions and jumps of zero time. Unless it is to be `irreducible`, it may have
 * several classes and absorbing states.
 */
export function randomModel(seed, { irreducible = false, axes: axisCount = 1 + (seed % 3) } = {}) {
  const random = uniforms(seed);
  const below = (count) => Math.floor(random() * count);
  const shares = (count) => {
    const weights = range(count).map(() => 0.2 + random());
    return weights.map((weight) => weight / total(weights));
  };
  const sojourn = () => {
    const at = range(1 + below(3)).map(() => range(axisCount).map(() => below(3)));
    at.push(range(axisCount).map(() => 1 + below(3)));
    return { family: 'table', at, probabilities: shares(at.length) };
  };
  const states = range(1 + below(5)).map((i) => `s${i}`);
  const transitions = states.flatMap((from, i) => {
    const targets = states.filter((_, j) => random() < 0.4 || (irreducible && j === (i + 1) % states.length));
    const probabilities = shares(targets.length);
    return targets.map((to, n) => ({ from, to, probability: probabilities[n], sojourn: sojourn() }));
  });
  return { states, axes: range(axisCount).map((u) => `t${u}`), transitions };
}

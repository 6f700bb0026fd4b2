import { expect, test } from 'vitest';
import { bisect, findRoot, leastReaching } from '../../src/math/roots.js';

test('halving ends at the least double, or whole number, that is reached', () => {
  expect(bisect((x) => x >= Math.PI, 0, 10)).toBe(Math.PI);
  expect(leastReaching((x) => x * x >= 1e6 + 1, 0, true)).toBe(1001);
  expect(bisect((x) => x >= 0.3, 0, 1, { width: 0.25 })).toBe(0.5);
});

test.each([
  ['a smooth function', (x) => x ** 3 - 2, Math.cbrt(2), 15],
  ['a root far from the start', (x) => Math.atan(x + 1000), -1000, 40],
  ['values that are infinite on one side', (x) => (x <= 0 ? -Infinity : Math.log(x) + 9), Math.exp(-9), 40],
  ['a step', (x) => (x < 0.7 ? -1 : 1), 0.7, 60],
])('the root of %s is found to rounding, in few steps', (_, f, root, most) => {
  let calls = 0;
  const found = findRoot((x) => (calls++, f(x)), 0);
  expect(Math.abs(found / root - 1)).toBeLessThan(3e-15);
  expect(calls).toBeLessThanOrEqual(most);
});

test('a function with no root has it at infinity', () => {
  expect(findRoot(() => -1, 0)).toBe(Infinity);
});

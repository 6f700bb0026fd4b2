// The kernels for distributions, on both backends, against the engine's functions and @stdlib's.
import erfc from '@stdlib/math-base-special-erfc';
import gammainc from '@stdlib/math-base-special-gammainc';
import { describe, expect, it } from 'vitest';
import { expColumn, logColumn } from '../../src/kernels/laws/elementary.js';
import { withColumns } from '../../src/kernels/laws/kernels.js';
import { packTail, tails } from '../../src/kernels/laws/tails.js';
import { parseSojourn } from '../../src/sojourn/parse.js';

const spaced = (from, to, count) =>
  Array.from({ length: count }, (_, n) => from + ((to - from) * n) / (count - 1));

function expectNear(found, expected, tolerance) {
  expect(found).toHaveLength(expected.length);
  const misses = expected.filter(
    (value, n) =>
      !Object.is(found[n], value) && !(Math.abs(found[n] - value) <= tolerance * Math.abs(value) + 1e-300),
  );
  expect(misses).toEqual([]);
}

describe.each(['wasm', 'ts'])('on %s', (backend) => {
  /** The column has an odd length, and its neighbour must not be touched. */
  const inPlace = (points, work) =>
    withColumns(backend, points.length + 1, (columns) => {
      expect(columns.backend).toBe(backend);
      const column = columns.column([...points, 7]);
      work(columns, column);
      expect(column.at(-1)).toBe(7);
      return [...column].slice(0, -1);
    });

  it('exp and log are right to rounding, at the ends of the range too', () => {
    const powers = [...spaced(-690, 709, 2001), 0, -1e-300, -800, 710, Infinity, -Infinity, NaN, 1];
    const apply = (kernel, points) =>
      inPlace(points, (columns, x) => columns.run(kernel, x, x, points.length));
    expectNear(apply(expColumn, powers), powers.map(Math.exp), 5e-16);
    const numbers = [...powers.map(Math.exp), 5e-324, 1.7e308, -1, 1 + 1e-15];
    expectNear(apply(logColumn, numbers), numbers.map(Math.log), 5e-16);
  });

  const gammaTail = (shape, x, upper) => (x === Infinity ? Number(!upper) : gammainc(x, shape, true, upper));
  const prentice = (q) => [
    { family: 'generalized-gamma', mu: 1, sigma: 0.5, q },
    (x, upper) => gammaTail(q ** -2, (x / Math.E) ** (q / 0.5) / q ** 2, upper === q > 0),
  ];
  it.each([
    [
      { family: 'weibull', shape: 2.5, scale: 3 },
      (x, upper) => (upper ? Math.exp(-((x / 3) ** 2.5)) : -Math.expm1(-((x / 3) ** 2.5))),
    ],
    [
      { family: 'lognormal', meanLog: 1, sdLog: 0.2 },
      (x, upper) => erfc(((upper ? 1 : -1) * (Math.log(x) - 1)) / 0.2 / Math.SQRT2) / 2,
    ],
    [{ family: 'loglogistic', shape: 30, scale: 3 }, (x, upper) => 1 / (1 + (x / 3) ** (upper ? 30 : -30))],
    ...[0.01, 1, 4.5, 80].map((shape) => [
      { family: 'gamma', shape, scale: 2 },
      (x, upper) => gammaTail(shape, x / 2, upper),
    ]),
    prentice(0.6),
    prentice(-1.5),
  ])('both tails of %j keep their digits', (model, exact) => {
    const { family } = parseSojourn(model, 'life', 1).law.scalar;
    const points = [0, ...spaced(-8, 8, 999).map(Math.exp), Infinity];
    for (const upper of [false, true]) {
      const found = inPlace(points, (columns, x) => {
        const { packed, at } = packTail(columns, family, 0, upper);
        columns.run(tails, packed, x, x, points.length, at);
      });
      expectNear(
        found,
        points.map((x) => exact(x, upper) + 0),
        2e-12,
      );
    }
  });

  it('gives room to work that is nested, or larger than the scratch space', () => {
    withColumns(backend, 2, (outer) => {
      const kept = outer.column([1, 2]);
      for (const size of [2, 3e6])
        withColumns(backend, size, (inner) => {
          expect(inner.backend).toBe(backend);
          inner.column(size).fill(9);
        });
      expect([...kept]).toEqual([1, 2]);
    });
  });
});

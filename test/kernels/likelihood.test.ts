// The kernels of the location-scale likelihood, on both backends, against the definitions and their differences.
import erfc from '@stdlib/math-base-special-erfc';
import { describe, expect, it } from 'vitest';
import { withColumns } from '../../src/kernels/laws/kernels.js';
import { logTimeColumn, logTimeSums, TERM_KINDS } from '../../src/kernels/laws/likelihood.js';
import { createRandom } from '../../src/sojourn/random.js';

const STANDARDS = {
  extreme: {
    cdf: (z) => -Math.expm1(-Math.exp(z)),
    survival: (z) => Math.exp(-Math.exp(z)),
    density: (z) => Math.exp(z - Math.exp(z)),
  },
  normal: {
    cdf: (z) => erfc(-z / Math.SQRT2) / 2,
    survival: (z) => erfc(z / Math.SQRT2) / 2,
    density: (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI),
  },
  logistic: {
    cdf: (z) => 1 / (1 + Math.exp(-z)),
    survival: (z) => 1 / (1 + Math.exp(z)),
    density: (z) => 1 / (2 + 2 * Math.cosh(z)),
  },
};

describe.each(['wasm', 'ts'])('on %s', (backend) => {
  it('runs there', () => expect(withColumns(backend, 1, (columns) => columns.backend)).toBe(backend));

  describe.each(Object.entries(STANDARDS))('%s', (standard, { cdf, survival, density }) => {
    it('gives each term, relatively accurate in both tails', () => {
      const logs = Float64Array.from({ length: 101 }, (_, n) => 1 + 0.5 * (-30 + 0.36 * n));
      for (const kind of ['at', 'beyond']) {
        const values = new Float64Array(logs.length);
        logTimeColumn(backend, { standard, location: 1, spread: 0.5 }, kind, logs, values);
        logs.forEach((log, n) => {
          const z = (log - 1) / 0.5;
          const expected =
            kind === 'at' ? Math.log(density(z) / 0.5) : z < 0 ? Math.log1p(-cdf(z)) : Math.log(survival(z));
          expect(Math.abs(values[n] / expected - 1)).toBeLessThan(1e-12);
        });
      }
    });

    // The rows fill one block and part of another.
    it.each(TERM_KINDS)('sums terms %s with their score and information', (kind) => {
      const random = createRandom(1);
      const column = (make) => Float64Array.from({ length: 523 }, make);
      const [x, y, low] = [0, 1, 2].map(() => column(() => 2 * random() - 1));
      const [weights, high] = [column(() => 3 * random() - 1), column((_, n) => low[n] + 0.01 + random())];
      const naive = (b) =>
        weights.reduce((sum, weight, n) => {
          const spread = Math.exp(b[3] + b[4] * y[n]);
          const [from, to] = [low[n], high[n]].map(
            (log) => (log - b[0] - b[1] * x[n] - b[2] * y[n]) / spread,
          );
          const chances = {
            at: density(from) / spread,
            beyond: survival(from),
            within: survival(from) - survival(to),
            below: cdf(to),
          };
          return sum + weight * Math.log(chances[kind]);
        }, 0);
      const rows = { kind, weights, low, high, design: [undefined, x, y, undefined, y] };
      const sumsAt = (coefficients) => logTimeSums(backend, { standard, locations: 3, coefficients }, [rows]);
      const point = [0.1, 0.4, -0.3, -0.2, 0.25];
      const slope = (f, j) => {
        const [down, up] = [-1e-5, 1e-5].map((by) =>
          f(point.map((value, i) => (i === j ? value + by : value))),
        );
        return (up - down) / 2e-5;
      };
      const sums = sumsAt(point);
      expect(sums[0]).toBeCloseTo(naive(point), 8);
      point.forEach((_, j) => {
        expect(sums[1 + j]).toBeCloseTo(slope(naive, j), 4);
        for (let k = 0; k <= j; k++)
          expect(sums[6 + 5 * j + k]).toBeCloseTo(
            slope((b) => sumsAt(b)[1 + k], j),
            4,
          );
      });
    });
  });
});

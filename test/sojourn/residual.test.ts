import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/sojourn/random.js';
import { residualLaw } from '../../src/sojourn/residual.js';
import { expectClose, expectSimulationAgrees, gridOf, lawOf, range, sum } from './helpers.js';
import { copula, MODELS, smallGrid } from './models.js';

test.each(MODELS)(
  'what is left of %s agrees with the draws that last',
  { tags: ['sweep'] },
  (_, axes, model) => {
    const parent = lawOf(model, axes);
    const elapsed = [2, 1, 1].slice(0, axes);
    const { probability, law } = residualLaw(parent, elapsed);
    const random = createRandom(3);
    const draws = range(4000).map(() => parent.sample(random));
    const lasting = draws.filter(
      (x) => x.every((t, u) => t >= elapsed[u]) && x.some((t, u) => t > elapsed[u]),
    );
    expect(Math.abs(lasting.length / 4000 - probability)).toBeLessThan(5 * Math.sqrt(probability / 4000));
    expectSimulationAgrees(law, smallGrid(law), 2000);
  },
);

test('memoryless laws start afresh, even with a probability of 1e-100', () => {
  const exponential = lawOf({ family: 'exponential', mean: 2 });
  const geometric = lawOf({ family: 'geometric', p: 1e-6 });
  for (const [parent, elapsed, expected, step] of [
    [exponential, 460, Math.exp(-230), 0.5],
    [geometric, 2.3e8, Math.exp(2.3e8 * Math.log1p(-1e-6)), 3e5],
  ] as const) {
    const { probability, law } = residualLaw(parent, [elapsed]);
    const grid = gridOf([8], [step]);
    expectClose(probability, expected, 1e-12);
    expectClose(law.mass(grid), parent.mass(grid), 1e-11);
    expectClose([law.moment([1]), law.moment([2])], [parent.moment([1]), parent.moment([2])], 1e-10);
    expectClose(law.covariance(), parent.covariance(), 1e-10);
    expectSimulationAgrees(law, grid, 1500);
  }
});

test.each([0, 1e-3, 5, 1e6])('a Weibull law of shape 0.3 has its mean residual life after %d', (elapsed) => {
  const { law } = residualLaw(lawOf({ family: 'weibull', shape: 0.3, scale: 1 }), [elapsed]);
  const hazard = elapsed ** 0.3;
  const expected = (Math.exp(gammaln(1 / 0.3) + hazard) * gammainc(hazard, 1 / 0.3, true, true)) / 0.3;
  expectClose(law.moment([1]), expected, 1e-10);
});

test.each([[[0, 0]], [[2, 1]], [[40, 35]]])(
  'on two discrete clocks only the point %j itself is left out',
  (elapsed) => {
    const parent = lawOf({ family: 'bivariate-poisson', alpha: 2, beta: 1, gamma: 1 }, 2);
    const all = parent.mass(gridOf([99, 99]));
    const left = range(2500).map((at) =>
      at ? all[100 * (Math.floor(at / 50) + elapsed[0]) + (at % 50) + elapsed[1]] : 0,
    );
    const { probability, law } = residualLaw(parent, elapsed);
    const masses = left.map((p) => p / sum(left));
    expectClose(probability, sum(left), 1e-13);
    expectClose(law.mass(gridOf([49, 49])), masses, 1e-12);
    expectClose(law.complement(gridOf([0, 1])), [1, 1 - masses[1]], 1e-12);
    expectClose(law.moment([1, 1]), sum(masses.map((p, at) => p * Math.floor(at / 50) * (at % 50))), 1e-11);
    expectSimulationAgrees(law, gridOf([2, 2]), 300);
  },
);

test('a discrete and a continuous clock, far into their joint tail', () => {
  const model = copula('clayton', 2, { family: 'geometric', p: 0.5 }, { family: 'exponential', mean: 1 });
  const { probability, law } = residualLaw(lawOf(model, 2), [61, 40]);
  // Clayton's density is 1 + θ at its upper corner, so there the clocks are independent.
  expectClose(probability, 3 * 2 ** -60 * Math.exp(-40), 1e-12);
  expectClose([law.moment([1, 0]), law.moment([0, 1]), law.moment([1, 1])], [1, 1, 1], 1e-9);
  expectSimulationAgrees(law, gridOf([2, 2], [1, 0.5]), 1000);
});

test('a sojourn that cannot last has probability 0, and rounding does not hide a tie', () => {
  expect(residualLaw(lawOf({ family: 'discrete-uniform', n: 4 }), [4]).probability).toBe(0);
  const table = lawOf({ family: 'table', at: [0.2, 1], probabilities: [0.75, 0.25], shift: 0.1 });
  expect(residualLaw(table, [0.3]).probability).toBe(0.25);
  expectClose(
    residualLaw(lawOf({ family: 'poisson', lambda: 1, shift: 0.1 }), [1.1]).probability,
    1 - 2 / Math.E,
    1e-14,
  );
});

import erfc from '@stdlib/math-base-special-erfc';
import { describe, expect, it } from 'vitest';
import { runRace } from '../../src/sojourn/race/race.js';
import {
  cutsOf,
  expectClose,
  expectSimulationAgrees,
  gridOf,
  lawOf,
  range,
  refusal,
  sum,
} from './helpers.js';

const race = (...models) => runRace(models.map((model, n) => ({ law: lawOf(model), place: `entrant ${n}` })));
const chances = (wins) => wins.map(({ weight }) => weight);
const exponential = (mean, shift = 0) => ({ family: 'exponential', mean, shift });
const weibull = (shape, scale, shift = 0) => ({ family: 'weibull', shape, scale, shift });
const geometric = (p, shift = 0) => ({ family: 'geometric', p, shift });
const lognormal = (meanLog, sdLog) => ({ family: 'lognormal', meanLog, sdLog });
const fixed = (time) => ({ family: 'table', at: [time], probabilities: [1] });
const mixture = (weight, a, b) => ({ family: 'mixture', components: [a, b], weights: [weight, 1 - weight] });

/** Holds a law to a family's own, in its far tails too. */
function expectLaw(law, model) {
  const expected = lawOf(model);
  const tails = [1e-30, 1e-6, 0.01, 0.3];
  const cuts = cutsOf([
    ...tails.map((tail) => expected.quantile(tail, 1 - tail)),
    ...tails.toReversed().map((tail) => expected.quantile(1 - tail, tail)),
  ]);
  expectClose(law.cells(cuts), expected.cells(cuts), 1e-11, 'cells');
  for (const power of [1, 2, 3]) expectClose(law.moment([power]), expected.moment([power]), 1e-9, 'moment');
  expectClose(law.covariance(), expected.covariance(), 1e-9, 'variance');
}

describe('a race of times with densities', () => {
  it.each([
    [1, [1000, 4, 250], 0],
    [2.5, [1000, 1500], 0],
    [0.3, [1e-6, 5e-6], 0],
    [0.3, [2, 50], 100],
    [0.08, [1, 1000], 0],
    [60, [1e9, 1.01e9], 0],
    [4, [1, 1e50], 0],
  ])(
    'of Weibull shape %d and scales %j, after %d, is won in proportion to the hazards',
    (shape, scales, shift) => {
      const wins = race(...scales.map((scale) => weibull(shape, scale, shift)));
      const hazards = scales.map((scale) => (scale / scales[0]) ** -shape);
      expectClose(
        chances(wins),
        hazards.map((hazard) => hazard / sum(hazards)),
        1e-12,
      );
      for (const { law } of wins)
        expectLaw(law, weibull(shape, scales[0] * sum(hazards) ** (-1 / shape), shift));
    },
  );

  it.each([
    [0, 1, 0.5, 2],
    [5, 0.001, 0, 3],
    [9, 0.3, 0, 0.1],
    [30, 1, 0, 1e-4],
  ])('of lognormal(%d, %d) and lognormal(%d, %d) has a normal probability', (m, s, n, t) => {
    const z = (m - n) / Math.hypot(s, t) / Math.SQRT2;
    expectClose(chances(race(lognormal(m, s), lognormal(n, t))), [erfc(z) / 2, erfc(-z) / 2], 1e-10);
  });

  it.each([0.001, 0.5, 7, 400])('of gamma shape %d and an exponential has its Laplace transform', (shape) => {
    const [first] = race({ family: 'gamma', shape, scale: 3 }, exponential(6));
    expectClose(first.weight, 1.5 ** -shape, 1e-11);
    expectClose([first.law.moment([1]), first.law.covariance()[0][0]], [2 * shape, 4 * shape], 1e-10);
  });

  it('sees a rare and narrow component of a rival', () => {
    const narrow = { family: 'gamma', shape: 1e8, scale: 1e-11 };
    const [first] = race(exponential(1), mixture(1e-7, narrow, exponential(1)));
    expectClose(first.weight, 0.5 * (1 - 1e-7) + 1e-7 * -Math.expm1(-1e8 * Math.log1p(1e-11)), 1e-13);
  });

  it('sees an early component of a rival where its own density or a moment has next to no weight', () => {
    const rival = mixture(0.5, exponential(1e-4), fixed(1e6));
    const [rising] = race({ family: 'gamma', shape: 2, scale: 1 }, rival);
    expectClose(rising.weight, 0.5 + 0.5 * 10_001 ** -2, 1e-13);
    const [flat] = race(exponential(1), rival);
    expectClose(flat.weight * flat.law.moment([1]), 0.5 + 0.5 * 10_001 ** -2, 1e-13);
  });

  it('gives a head start to the entrant that can come sooner', () => {
    const [late, early] = race(exponential(2, 300), exponential(1));
    expectClose([late.weight, early.weight], [Math.exp(-300) / 3, 1], 1e-12);
    expectLaw(late.law, exponential(2 / 3, 300));
  });
});

describe('a race of whole numbers', () => {
  it.each([0.3, 0.01, 1e-4, 1e-9, 1e-18])(
    'of geometric times near %d gives a tie to the first listed',
    (p) => {
      const wins = race(geometric(p), geometric(2 * p));
      const either = p * (3 - 2 * p);
      expectClose(chances(wins), [p / either, (2 * p * (1 - p)) / either], 1e-12);
      if (p > 1e-18) for (const { law } of wins) expectLaw(law, geometric(either));
    },
  );

  it('equals the sum over all outcomes', () => {
    const weekly = { axes: 1, probability: ([k]) => (k > 0 && k % 7 === 0 ? 0.5 ** (k / 7) : 0) };
    const models = [
      { family: 'table', at: [0, 7, 3, 7, 30], probabilities: [0.1, 0.1, 0.2, 0.1, 0.5] },
      weekly,
      { family: 'poisson', lambda: 9 },
      mixture(0.5, { family: 'discrete-uniform', n: 12 }, geometric(0.1, -1)),
    ];
    const grid = gridOf([30]);
    const masses = models.map((model) => lawOf(model).mass(grid));
    const tails = models.map((model) => lawOf(model).survival(grid));
    race(...models).forEach(({ weight, law }, j) => {
      const unbeaten = (t) =>
        tails.reduce((g, tail, k) => g * (k === j ? 1 : tail[t] + (k > j ? masses[k][t] : 0)), 1);
      expectClose(
        law.mass(grid).map((mass) => weight * mass),
        range(31).map((t) => masses[j][t] * unbeaten(t)),
        1e-13,
      );
    });
  });

  it('ties fixed times that differ by a rounding error', () => {
    expect(chances(race(fixed(0.1 + 0.2), fixed(0.3)))).toEqual([1, 0]);
    expect(chances(race(fixed(0), fixed(0)))).toEqual([1, 0]);
    expectClose(chances(race(geometric(0.5, 0.1), fixed(2.1))), [0.75, 0.25], 1e-15);
    expectClose(chances(race(fixed(2.1), geometric(0.5, 0.1))), [0.5, 0.5], 1e-15);
  });

  it('knows the lattice of a time that can win at one point only', () => {
    expect(race(geometric(0.5), fixed(1))[0].law.lattice(0)).toEqual({ offset: 1, span: 0 });
  });
});

describe('a race of mixed kinds', () => {
  it.each([
    [0.5, 0.7, 0],
    [0.01, 0.002, 0.25],
    [1e-4, 3e-4, 0.6],
    [1e-9, 1e-9, 0],
    [1e-12, 40, 0],
  ])('of geometric(%d) and an exponential of rate %d, after %d, has geometric sums', (p, rate, shift) => {
    const [counted, timed] = race(geometric(p, shift), exponential(1 / rate));
    const either = -Math.expm1(Math.log1p(-p) - rate);
    const chance = (p * Math.exp(-rate * (1 + shift))) / either;
    expectClose([counted.weight, timed.weight], [chance, 1 - chance], 1e-12);
    expectClose(counted.law.moment([1]), shift + 1 / either, 1e-11);
    // The exponential ends the race at its rate for as long as the race lasts.
    const mean = sum([counted, timed].map(({ weight, law }) => weight * law.moment([1])));
    expectClose(mean * rate, 1 - chance, 1e-11);
  });

  it.each([1e-40, 493, 9000])('of a life and a fixed age of %d cuts the life off there', (age) => {
    const [failed, planned] = race(weibull(2.5, 1000), fixed(age));
    const hazard = (t) => (t / 1000) ** 2.5;
    expectClose([failed.weight, planned.weight], [-Math.expm1(-hazard(age)), Math.exp(-hazard(age))], 1e-12);
    const [before, , after] = failed.law.cells(cutsOf([age / 9, age]));
    expectClose([before * failed.weight, after], [-Math.expm1(-hazard(age / 9)), 0], 1e-12);
    expect(failed.law.knots(0)).toEqual([0, age]);
  });

  it('gives no chance to an entrant that can never win', () => {
    expect(chances(race(exponential(1, 5), fixed(5), geometric(0.5, 4), fixed(6)))).toEqual([0, 1, 0, 0]);
  });

  it.each([
    ['common', [weibull(0.6, 5), mixture(0.3, fixed(2), exponential(6)), geometric(0.2)], 1],
    ['rare', [weibull(3, 1e30), geometric(1e-60), exponential(3)], 1],
    [
      'late',
      [{ family: 'gamma', shape: 60, scale: 2 }, { family: 'poisson', lambda: 90 }, exponential(0.3)],
      4,
    ],
  ])('draws %s winners as their tables say', (_, models, step) => {
    for (const { law } of race(...models)) expectSimulationAgrees(law, gridOf([8], [step]), 2000);
  });
});

describe('a race is refused', () => {
  it('where doubles cannot order the times', () => {
    const crowded = { family: 'gamma', shape: 1e-4, scale: 1 };
    expect(refusal(() => race(crowded, crowded))).toMatch(/^INACCURATE: entrant 0 and a rival/);
  });

  it('for a marginal with no closed form', () => {
    const sojourn = { family: 'usage-rate', age: weibull(2, 1), rate: weibull(2, 1) };
    const usage = { family: 'marginal', sojourn, axes: [1] };
    expect(refusal(() => race(fixed(1), usage))).toMatch(/^UNSUPPORTED: entrant 1 is the marginal/);
  });

  it('for a law of your own that does not die away', () => {
    const heavy = { axes: 1, probability: ([k]) => 1 / (k + 1) / (k + 2), survival: ([k]) => 1 / (k + 2) };
    expect(refusal(() => race(heavy, exponential(1)))).toMatch(
      /^LIMIT_EXCEEDED: entrant 0 has a probability/,
    );
  });
});

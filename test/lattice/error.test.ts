// `error` must cover the distance to the truth at any tolerance, and when refinement is cut short.
// WARRANTY_CASES=500 runs that many cases of each kind, and prints how near the error came to failing.
import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, warrantyCost } from '../../src/index.js';
import { ANY_CLOCKS, draws, TWO_CLOCKS } from '../reliability/warranty/cases.js';
import { ONE_CLOCK_CHAINS, TWO_CLOCK_CHAINS } from '../reliability/warranty/chain-cases.js';

const ASKED = Number(process.env.WARRANTY_CASES ?? 0);
/** How far the truths themselves can be trusted. */
const TRUTH = 1e-12;

describe.each([
  { axes: 1, makers: ANY_CLOCKS, cases: 12, points: [200, 20_000] },
  { axes: 1, makers: ONE_CLOCK_CHAINS, cases: 80, points: [200, 2000] },
  { axes: 2, makers: { ...ANY_CLOCKS, ...TWO_CLOCKS, ...TWO_CLOCK_CHAINS }, cases: 2, points: [800, 10_000] },
  { axes: 3, makers: ANY_CLOCKS, cases: 1, points: [25_000, 60_000] },
])('on $axes clocks, the error covers the truth', ({ axes, makers, cases, points }) => {
  it.each(Object.keys(makers))('for %s', { tags: ['sweep'], timeout: 120_000 + 10_000 * ASKED }, (name) => {
    const shares = [];
    for (let seed = 0; seed < (ASKED || cases); seed++) {
      const draw = draws(1000 * seed + name.length);
      const { model, options, value, variance } = makers[name](draw, axes);
      const tolerance = draw.among(1e-2, 1e-3, 1e-4, 1e-6, 1e-8);
      const maxPoints = Math.round(draw.between(...points));
      const found = warrantyCost(new MarkovRenewalChain(model), {
        ...options,
        tolerance,
        maxPoints,
        variance: variance !== undefined,
      });
      const gaps = [[found.value - value, found.error + TRUTH * Math.abs(value)]];
      if (variance !== undefined)
        gaps.push([found.variance - variance, found.varianceError + TRUTH * (Math.abs(value) + variance)]);
      for (const [gap, error] of gaps) {
        expect.soft(Math.abs(gap), `seed ${seed}`).toBeLessThanOrEqual(error);
        shares.push(Math.abs(gap) / error || 0);
      }
      if (found.converged) expect(found.error).toBeLessThanOrEqual(tolerance * Math.abs(found.value));
    }
    if (ASKED) console.log(`${axes} clocks, ${name}: at most ${Math.max(...shares).toFixed(2)} of the error`);
  });
});

describe('the default tolerance is reached', () => {
  const everyday = [
    'smooth lives',
    'gamma shapes below 1',
    'Weibull lives',
    'limits far below a life',
    'a short repair beside a long life',
    'a discount',
    'a triangle',
  ];
  it.each([
    ...Object.keys(ANY_CLOCKS)
      .filter((name) => name !== 'shifts that add up to the limit')
      .map((name) => [1, name]),
    ...[
      ...everyday,
      'an L',
      'an L with long thin arms',
      'three states with their own costs',
      'a copula, and then a wait on one clock',
      'a polygon',
      'a unit in service',
      'a discrete clock beside a continuous one',
    ].map((name) => [2, name]),
  ])('on %i clocks for %s', { tags: ['sweep'] }, (axes, name) => {
    const { model, options, value } = { ...ANY_CLOCKS, ...TWO_CLOCKS, ...TWO_CLOCK_CHAINS }[name](
      draws(7),
      axes,
    );
    const found = warrantyCost(new MarkovRenewalChain(model), options);
    expect(found.converged).toBe(true);
    expect(Math.abs(found.value - value)).toBeLessThanOrEqual(1e-6 * Math.abs(value));
  });
});

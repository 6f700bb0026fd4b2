// Times on, just before and just after a sum of fixed times, against series of gamma distribution functions.
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { draws } from '../reliability/warranty/cases.js';
import {
  countMoments,
  fixed,
  gamma,
  gammaCdf,
  repairModel,
  weibull,
} from '../reliability/warranty/truths.js';

const CASES = Number(process.env.AT_CASES ?? 12);
const FEW = { maxPoints: 5000 };

function expectCovered({ value, error }, truth, label?) {
  expect.soft(Math.abs(value - truth), label).toBeLessThanOrEqual(error + 1e-12 * truth);
}

/** Gamma lives that may be shifted, and fixed repairs. */
function repaired(shape, shift, repair, t, discount = 0) {
  // A sum that is the time itself, but for rounding, leaves no time for the gammas.
  const left = (time) => (Math.abs(t - time) < 1e-14 * t ? 0 : t - time);
  const over = (lives, repairs) => {
    const time = lives * shift + repairs * repair;
    const factor = Math.exp(-discount * time) * (1 + discount) ** (-lives * shape);
    return factor * gammaCdf(lives * shape, 1 / (1 + discount), left(time));
  };
  return {
    chain: new library.MarkovRenewalChain(repairModel(gamma(shape, 1, shift), fixed(repair), 1)),
    failures: countMoments((n) => over(n, n - 1)),
    repairs: countMoments((n) => over(n, n)),
  };
}

const costs = [{ from: 'up', to: 'down', cost: 1 }];

describe('on a kink, a few points reach the default tolerance', { tags: ['sweep'] }, () => {
  it.each([
    [0.5, 0.1, 0.1],
    [0.3, 0.25, 0.5],
  ])('for the shape %d and a repair of %d, at %d', (shape, repair, at) => {
    const { chain, failures, repairs } = repaired(shape, 0, repair, at);
    const down = library.availability(chain, { up: 'down', at, ...FEW });
    const claims = library.warrantyCost(chain, { limits: at, costs, ...FEW });
    expect([down.converged, claims.converged]).toEqual([true, true]);
    expectCovered(down, failures.value - repairs.value);
    expectCovered(claims, failures.value);
  });

  it('at a replacement age, where the hazard is that just before, and its error tells of the step', () => {
    const chain = new library.MarkovRenewalChain({
      states: ['up', 'down'],
      axes: ['t'],
      transitions: [
        { from: 'up', to: 'up', after: fixed(0.5) },
        { from: 'up', to: 'down', after: weibull(2, 1) },
      ],
    });
    const surviving = library.reliability(chain, { up: 'up', at: 1, ...FEW });
    expect(surviving.converged).toBe(true);
    expectCovered(surviving, Math.exp(-0.5));
    const rate = library.failureRate(chain, { up: 'up', at: 1, ...FEW });
    expect(rate.value).toBeCloseTo(1, 7);
    expect(rate.converged).toBe(false);
    expectCovered(rate, 0);
  });
});

it('the error covers the truth about a kink', { tags: ['sweep'] }, () => {
  for (let seed = 0; seed < CASES; seed++) {
    const { between, among } = draws(seed);
    const [shape, repair, shift] = [between(0.1, 3), between(0.01, 1), among(0, 1) * between(0.01, 1)];
    const cycles = among(1, 2, 3, 6);
    const kink = cycles * (repair + shift) + among(0, shift);
    const at = kink * (1 + among(0, 0, -1, 1) * between(1e-9, 0.03));
    const precision = { tolerance: among(1e-4, 1e-6, 1e-9), maxPoints: Math.round(between(600, 6000)) };
    const { chain, failures, repairs } = repaired(shape, shift, repair, at);
    const label = `seed ${seed}`;

    const times = [at, at * between(1, 3)];
    const { value, error } = library.availability(chain, { up: 'down', times, ...precision });
    expectCovered({ value: value.get(0), error: error.get(0) }, failures.value - repairs.value, label);

    const terms = { limits: at, costs, ...precision };
    const claims = library.warrantyCost(chain, { ...terms, variance: true });
    expectCovered(claims, failures.value, label);
    expectCovered({ value: claims.variance, error: claims.varianceError }, failures.variance, label);

    const rate = between(0.01, 3);
    const discounted = repaired(shape, shift, repair, at, rate).failures.value;
    expectCovered(library.warrantyCost(chain, { ...terms, discount: { rate } }), discounted, label);
  }
});

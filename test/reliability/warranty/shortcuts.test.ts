import { expect, it } from 'vitest';
import { MarkovRenewalChain, warrantyCost, warrantySurface } from '../../../src/index.js';
import { draws } from './cases.js';
import { inTurn } from './chain-cases.js';
import { gamma, weibull } from './truths.js';
import { gaussRule } from '../../../src/math/quadrature.js';

// Two exponential lives in turn, each at its own gamma rate of mean 1. Given the rates, the second ends within the
// limits with a probability that is an integral of exponentials.
function bothEnd(first, second, [x, y], rates) {
  const end = Math.min(x, y / rates[0]);
  const turn = Math.min(Math.max((y - rates[1] * x) / (rates[0] - rates[1]) || 0, 0), end);
  const { nodes, weights } = RULE;
  const stretch = (from, to) =>
    nodes.reduce((sum, node, k) => {
      const t = from + (to - from) * node;
      const left = Math.min(x - t, (y - rates[0] * t) / rates[1]);
      return sum + weights[k] * (to - from) * first * Math.exp(-first * t) * -Math.expm1(-second * left);
    }, 0);
  return stretch(0, turn) + stretch(turn, end);
}
const RULE = gaussRule(12);

/** E f(R) for a narrow gamma rate of mean 1, where f has kinks. */
function overRate(shape, f, kinks) {
  const edges = [-9, -6, -4, -2, 0, 2, 4, 6, 8, 12].map((z) => 1 + z / Math.sqrt(shape));
  edges.push(...kinks.filter((r) => r > edges[0] && r < edges[9]));
  edges.sort((a, b) => a - b);
  let [sum, mass] = [0, 0];
  edges.slice(1).forEach((to, i) =>
    RULE.nodes.forEach((node, k) => {
      const r = edges[i] + (to - edges[i]) * node;
      const weight =
        (RULE.weights[k] * (to - edges[i]) * Math.exp(shape * (Math.log1p(r - 1) - (r - 1)))) / r;
      sum += weight * f(r);
      mass += weight;
    }),
  );
  return sum / mass;
}

function narrowCase(shape, exponent) {
  const life = (mean) => ({
    family: 'accelerated-usage',
    age: weibull(1, mean),
    rate: gamma(shape, 1 / shape),
    reference: 1,
    exponent,
  });
  const { model, costs } = inTurn([life(1), life(2)], 2);
  const truth = ([x, y]) =>
    overRate(
      shape,
      (r) => overRate(shape, (s) => bothEnd(r ** exponent, s ** exponent / 2, [x, y], [r, s]), [y / x]),
      [y / x],
    );
  return { chain: new MarkovRenewalChain(model), costs, truth };
}

it('a narrow rate with the corner on its ridge needs no fine lattice', () => {
  const { chain, costs, truth } = narrowCase(1e4, 0);
  const found = warrantyCost(chain, { costs, limits: [2, 2], maxPoints: 30_000, tolerance: 1e-5 });
  expect(found.converged).toBe(true);
  expect(Math.abs(found.value - truth([2, 2]))).toBeLessThanOrEqual(found.error);
});

it.each([0, 1, 2, 3])('the error covers the truth at narrow rates, seed %i', { tags: ['sweep'] }, (seed) => {
  const { between, among } = draws(seed);
  const shape = between(400, 1e8);
  const { chain, costs, truth } = narrowCase(shape, among(0, between(0.1, 1.5)));
  const x = between(0.3, 4);
  const limits = [
    [x, x / 2, Infinity],
    [x * (1 + between(0.01, 3) / Math.sqrt(shape)), x / 2, 0, 9 * x],
  ];
  const found = warrantySurface(chain, {
    costs,
    limits,
    variance: true,
    tolerance: among(1e-2, 1e-4),
    maxPoints: 10_000,
  });
  for (const k of [
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 3],
  ]) {
    const p = k[1] === 2 ? 0 : truth(k.map((i, u) => Math.min(limits[u][i], 99)));
    expect(Math.abs(found.value.get(k) - p), `${k}`).toBeLessThanOrEqual(found.error.get(k) + 1e-11 * p);
    expect(Math.abs(found.variance.get(k) - p * (1 - p))).toBeLessThanOrEqual(
      found.varianceError.get(k) + 1e-11 * p,
    );
  }
});

it('a discount on usage counts the same at a narrow rate as its equal on age', () => {
  const sojourn = {
    family: 'usage-rate',
    age: weibull(2, 1),
    rate: { family: 'lognormal', meanLog: Math.log(50), sdLog: 1e-9 },
  };
  const { model, costs } = inTurn([sojourn, sojourn], 2);
  const chain = new MarkovRenewalChain(model);
  const found = warrantyCost(chain, {
    costs,
    limits: [2, 100],
    discount: { axis: 1, rate: 0.01 },
    tolerance: 1e-4,
  });
  const alone = warrantyCost(chain.marginal([0]), { costs, limits: 2, discount: { rate: 0.5 } });
  expect(Math.abs(found.value - alone.value)).toBeLessThanOrEqual(found.error + alone.error + 1e-8);
});

const steep = [weibull(50, 1), weibull(40, 1)];

it.each([
  { family: 'usage-rate', age: steep[0], rate: gamma(200, 0.005) },
  { family: 'accelerated-usage', age: steep[0], rate: weibull(30, 1), reference: 1, exponent: 0.8 },
  { family: 'copula', copula: 'gaussian', parameter: 0.5, margins: steep },
  { family: 'copula', copula: 'gumbel', parameter: 2, margins: steep },
])('quick cells see the few short lives of a steep $family law', { tags: ['sweep'] }, (life) => {
  const chain = new MarkovRenewalChain(inTurn([life], 2).model);
  for (const limits of [
    [0.4, 0.4],
    [0.9, 0.3],
  ]) {
    // With no discount the one jump comes from the law's careful cells; the least discount puts it on the lattice.
    const { value } = warrantyCost(chain, { limits });
    const found = warrantyCost(chain, {
      limits,
      discount: { axis: 0, rate: 1e-30 },
      tolerance: 1e-2,
      maxPoints: 20_000,
    });
    expect(Math.abs(found.value - value)).toBeLessThanOrEqual(found.error);
    expect(found.error).toBeLessThan(value);
  }
});

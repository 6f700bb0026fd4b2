// The kernels that tabulate distributions, through the tables that they make. Each backend is held to a closed form or a
// naive sum, and must be the one that ran.
import erfc from '@stdlib/math-base-special-erfc';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { MarkovRenewalChain, warrantyCost } from '../../src/index.js';
import { addFlows, cornerRates } from '../../src/kernels/laws/flows.js';
import { withColumns } from '../../src/kernels/laws/kernels.js';
import { integratePanel } from '../../src/kernels/laws/panel.js';
import { addProducts, normalCells, scaleAbove } from '../../src/kernels/laws/products.js';
import { shareAxis } from '../../src/kernels/laws/share.js';
import { tails } from '../../src/kernels/laws/tails.js';
import { gaussRule } from '../../src/math/quadrature.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { quickLaw } from '../../src/sojourn/quick.js';
import { cutsOf, expectClose, range } from '../sojourn/helpers.js';

afterEach(() => vi.restoreAllMocks());

/** What `work` gives, once it is known that these kernels ran on this backend and not on the other. */
function ranOn(backend, kernels, work) {
  const twins = kernels.map((kernel) => vi.spyOn(kernel, 'twin'));
  const wasm = vi.spyOn(withColumns('wasm', 0, Object.getPrototypeOf), 'run');
  const result = work();
  const inWasm = new Set(wasm.mock.calls.map(([kernel]) => kernel));
  expect(twins.map((twin) => twin.mock.calls.length > 0)).toEqual(kernels.map(() => backend === 'ts'));
  if (backend === 'ts') expect(inWasm.size).toBe(0);
  else expect(kernels.filter((kernel) => !inWasm.has(kernel))).toEqual([]);
  return result;
}

const lognormal = (sdLog) => ({ family: 'lognormal', meanLog: 0, sdLog });
const USAGE = { family: 'usage-rate', age: lognormal(0.8), rate: lognormal(0.6) };
const COPULA = {
  family: 'copula',
  copula: 'gaussian',
  parameter: 0.8,
  margins: [lognormal(0.8), lognormal(1)],
};

/** Both models are of logarithms that are jointly normal. This is a cell of theirs, by Gauss's rule along the first. */
function cell([a, b], [c, d]) {
  const between = (low, high) =>
    low > 0
      ? (erfc(low / Math.SQRT2) - erfc(high / Math.SQRT2)) / 2
      : (erfc(-high / Math.SQRT2) - erfc(-low / Math.SQRT2)) / 2;
  const [from, to] = [Math.max(Math.log(a) / 0.8, -14), Math.min(Math.log(b) / 0.8, 14)];
  const { nodes, weights } = gaussRule(12);
  let sum = 0;
  for (const piece of range(40)) {
    nodes.forEach((x, k) => {
      const z = from + ((to - from) * (piece + x)) / 40;
      const given = between((Math.log(c) - 0.8 * z) / 0.6, (Math.log(d) - 0.8 * z) / 0.6);
      sum += (weights[k] * (to - from) * given * Math.exp((-z * z) / 2)) / 40 / Math.sqrt(2 * Math.PI);
    });
  }
  return sum;
}

describe.each(['wasm', 'ts'] as const)('on %s', (backend) => {
  const axes = [
    [0.02, 0.5, 0.9, 1, 3, 30],
    [0.01, 0.3, 0.6, 0.7, 0.8, 1, 1.1, 1.2, 2, 5, 90],
  ];
  const spans = axes.map((cuts) => [0, ...cuts].map((cut, n) => [cut, cuts[n] ?? Infinity]));
  const expected = spans[0].flatMap((first) => spans[1].map((second) => cell(first, second)));

  it.each([
    ['a usage family', USAGE, [cornerRates, integratePanel, addFlows]],
    ['a Gaussian copula', COPULA, [normalCells, addProducts, scaleAbove]],
  ])('the cells of %s are right, the quick ones to the total and the others each', (_, model, kernels) => {
    const { law } = parseSojourn(model, 'life', 2, backend);
    const [careful, quick] = ranOn(backend, kernels, () => [
      law.cells(cutsOf(...axes)),
      law.quickCells(cutsOf(...axes)),
    ]);
    expectClose(careful, expected, 1e-11);
    expect(Math.max(...expected.map((mass, at) => Math.abs(quick[at] - mass)))).toBeLessThan(2e-14);
  });

  it.each([
    ['the median among them', 30_001, 1e-3],
    ['all below the median', 40, 1e-9],
    ['all above it', 41, 2],
  ])('the quick cells of a life with many cuts, %s, are right to their total', (_, count, step) => {
    const { law } = parseSojourn({ family: 'exponential', mean: 1 }, 'life', 1, backend);
    const cuts = range(count).map((n) => step * (n + 1));
    const cells = ranOn(backend, backend === 'wasm' ? [tails] : [], () => quickLaw(law).cells(cutsOf(cuts)));
    const exact = [0, ...cuts].map((cut, n) => Math.exp(-cut) * -Math.expm1(cut - (cuts[n] ?? Infinity)));
    const gaps = exact.map((mass, n) => Math.abs(cells[n] - mass)).slice(0, -1);
    expect(Math.max(...gaps)).toBeLessThan(1e-14 * -Math.expm1(-cuts.at(-1)));
    expectClose(cells.at(-1), exact.at(-1), 1e-13);
  });

  it('a table of many blocks of cuts adds up to its margin', () => {
    const { law } = parseSojourn(USAGE, 'life', 2, backend);
    const cuts = range(201).map((n) => 0.03 * (n + 1));
    const cells = law.quickCells(cutsOf(cuts, cuts));
    const found = range(202).map((j) => range(202).reduce((sum, i) => sum + cells[i * 202 + j], 0));
    const margin = [0, ...cuts].map((cut, n) => cell([0, Infinity], [cut, cuts[n] ?? Infinity]));
    expectClose(found, margin, 1e-10);
  });

  it("a chain's backend reaches its tables, and their sharing among the nodes", () => {
    const sojourn = { family: 'usage-rate', age: { family: 'exponential', mean: 2 }, rate: lognormal(0.5) };
    const transitions = [{ from: 'new', to: 'new', probability: 1, sojourn }];
    const chain = new MarkovRenewalChain({ states: ['new'], axes: ['age', 'use'], transitions }, { backend });
    // Far more usage is covered than any unit runs up, so the claims are those of a Poisson process.
    const { value, error } = ranOn(backend, [integratePanel, shareAxis], () =>
      warrantyCost(chain, { limits: [3, 200], tolerance: 1e-4 }),
    );
    expect(Math.abs(value - 1.5)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(2e-4);
  });
});

it('a careful table of several bands has the cells of a small one', { tags: ['sweep'] }, () => {
  const { law } = parseSojourn(USAGE, 'life', 2);
  const [ages, usages] = [2100, 1023].map((count) => range(count).map((n) => 0.003 * (n + 1)));
  const cells = law.cells(cutsOf(ages, usages));
  const edges = [0, ...ages, Infinity];
  // A band has 1,024 rows.
  for (const i of [1, 1023, 1024, 1025, 2047, 2048, 2100])
    expectClose(
      cells[i * 1024 + 700],
      cell([edges[i], edges[i + 1]], [usages[699], usages[700]]),
      1e-9,
      `row ${i}`,
    );
});

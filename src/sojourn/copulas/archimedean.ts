// A cell's probability is a mixed difference of ψ, one difference for each axis. Taken plainly, those cancel in small
// cells and in the tails. So a step that is short on ψ's own scale is taken by Taylor's series instead.
import { nextPoint } from '../../base/box.js';
import type { Random } from '../law.js';
import { exp, expm1, log, logAdd } from '../../math/elementary.js';
import { emptyCells } from '../tables.js';
import type { Copula, Expansion, Generator, Percentile, Partition } from './copula.js';

export function archimedean(generator: Generator): Copula {
  return {
    form: { generator },
    cells: (axes) => archimedeanCells(generator, axes),
    quickCells: (axes) => plainDifferences(generator, axes) ?? archimedeanCells(generator, axes),
    // Marshall and Olkin's method.
    sample(axes: number, random: Random): Percentile[] {
      const logFrailty = generator.logFrailty(random);
      return Array.from({ length: axes }, () => {
        const { logValue } = generator.at(log(-log(random())) - logFrailty);
        return { lower: exp(logValue), upper: -expm1(logValue) };
      });
    },
  };
}

/** log(φ(u) − φ(u + mass)), the ends of the interval included. */
export function logDrop(generator: Generator, before: number, mass: number, after: number): number {
  return mass === 0 ? -Infinity : before === 0 ? Infinity : generator.logDrop(before, mass, after);
}

/** Differences of the copula itself; undefined where the dependence is so strong that φ leaves the range of doubles. */
function plainDifferences(generator: Generator, axes: readonly Partition[]): Float64Array | undefined {
  const logEnds = axes.map(({ below, above }) => below.map((u, i) => logDrop(generator, u, above[i], 0)));
  if (logEnds.some((axis) => axis.some((end) => Number.isFinite(end) && Math.abs(end) > 700)))
    return undefined;
  const cells = emptyCells(axes.map(({ masses }) => masses.subarray(1)));
  // The sums of φ grow by one axis at a time, from the end of the table so as not to overwrite those still needed.
  let count = 1;
  for (const ends of logEnds.map((axis) => axis.map(exp))) {
    for (let row = count - 1; row >= 0; row--) {
      const sum = cells[row];
      for (let i = 0; i < ends.length; i++) cells[row * ends.length + i] = sum + ends[i];
    }
    count *= ends.length;
  }
  for (let at = 0; at < count; at++) cells[at] = generator.value(cells[at]);
  let block = count;
  for (const { length } of logEnds) {
    const stride = block / length;
    for (let start = 0; start < count; start += block)
      for (let at = start + block - 1; at >= start + stride; at--) cells[at] -= cells[at - stride];
    block = stride;
  }
  return cells;
}

function archimedeanCells(generator: Generator, axes: readonly Partition[]): Float64Array {
  const logEnds = axes.map(({ below, above }) => below.map((u, i) => logDrop(generator, u, above[i], 0)));
  const logSteps = axes.map(({ masses, below, above }) =>
    masses.map((mass, i) => logDrop(generator, i > 0 ? below[i - 1] : 0, mass, above[i])),
  );
  const cells = emptyCells(axes.map(({ masses }) => masses.subarray(1)));
  const last = axes.map(({ masses }) => masses.length - 1);
  const k = last.map(() => 0);
  const steps = new Float64Array(axes.length);
  if (axes.length === 2) fillShortCells(cells, generator, logEnds, logSteps);
  for (let at = 0; at < cells.length; at++, nextPoint(k, last)) {
    if (cells[at] > 0) continue;
    let logS = -Infinity;
    for (let u = 0; u < k.length; u++) {
      logS = logAdd(logS, logEnds[u][k[u]]);
      let place = u;
      for (; place > 0 && steps[place - 1] > logSteps[u][k[u]]; place--) steps[place] = steps[place - 1];
      steps[place] = logSteps[u][k[u]];
    }
    if (steps[0] > -Infinity)
      cells[at] = difference(generator, logS, generator.at(logS), steps, steps.length);
  }
  return cells;
}

/** The series about a cell's middle is used up to this half-width, on ψ's scale. It then needs 13 terms. */
const SHORT_HALF_WIDTH = 0.25;

/**
 * Most cells of a fine grid on two axes, several times faster than `difference`; the others are left at 0. About the
 * middle m of a cell with steps a and b, the difference is Σ 2 ψ⁽²ᵏ⁾(m) (p²ᵏ − q²ᵏ) / (2k)! with p, q = (a ± b) / 2.
 */
function fillShortCells(
  cells: Float64Array,
  generator: Generator,
  logEnds: readonly Float64Array[],
  logSteps: readonly Float64Array[],
): void {
  const [rowSteps, columnSteps] = logSteps.map((axis) => axis.map(plain));
  const [rowMiddles, columnMiddles] = [rowSteps, columnSteps].map((axis, u) =>
    axis.map((step, i) => exp(logEnds[u][i]) + step / 2),
  );
  for (let i = 0, at = 0; i < rowSteps.length; i++) {
    for (let j = 0; j < columnSteps.length; j++, at++) {
      const middle = rowMiddles[i] + columnMiddles[j];
      if (!(middle < Infinity)) continue;
      const psi = generator.at(log(middle));
      const shrink = exp(-psi.logScale);
      const a = rowSteps[i] * shrink;
      const b = columnSteps[j] * shrink;
      if (a + b < 2 * SHORT_HALF_WIDTH) cells[at] = exp(psi.logValue) * centralDifference(psi, a, b);
    }
  }
}

/** A step from its logarithm, or NaN where it is too near the ends of a double's range. */
function plain(logStep: number): number {
  return Math.abs(logStep) < 300 ? exp(logStep) : NaN;
}

function centralDifference(psi: Expansion, a: number, b: number): number {
  const outer = ((a + b) * (a + b)) / 4;
  const inner = ((a - b) * (a - b)) / 4;
  let sum = psi.derivative(2);
  // `gap` is (p²ᵏ − q²ᵏ) / ab, built up without a subtraction, and `order` is 2k.
  for (
    let order = 4, gap = 1, power = 1, factorial = 1, term = sum;
    term > 1e-15 * sum && order < 40;
    order += 2
  ) {
    power *= inner;
    gap = gap * outer + power;
    factorial *= order * (order - 1);
    term = (psi.derivative(order) * gap) / factorial;
    sum += term;
  }
  return a * b * sum;
}

/** Taylor's series is used while its terms shrink by at least this ratio. */
const SHORT_STEP = 0.1;

/** The mixed difference of ψ from s over the first `count` of the ascending `logSteps`. */
function difference(
  generator: Generator,
  logS: number,
  psi: Expansion,
  logSteps: Float64Array,
  count: number,
): number {
  const value = exp(psi.logValue);
  if (value === 0) return 0;
  const longest = logSteps[count - 1];
  const ratio = count * Math.max(count / 2, 1) * exp(longest - psi.logScale);
  if (ratio < SHORT_STEP) return value * taylorDifference(psi, logSteps, count, ratio);
  if (longest === Infinity)
    return count === 1 ? value : difference(generator, logS, psi, logSteps, count - 1);
  const logFar = logAdd(logS, longest);
  const far = generator.at(logFar);
  if (count === 1) return value * Math.max(-expm1(far.logValue - psi.logValue), 0);
  const near = difference(generator, logS, psi, logSteps, count - 1);
  return Math.max(near - difference(generator, logFar, far, logSteps, count - 1), 0);
}

/** Room for the derivatives of one series, on up to 16 axes. */
const derivatives = /* @__PURE__ */ new Float64Array(40);

/** Each step turns the derivatives of a function into those of its difference. */
function taylorDifference(psi: Expansion, logSteps: Float64Array, count: number, ratio: number): number {
  let terms = 1;
  for (let size = ratio; size > 1e-15; size *= ratio) terms++;
  for (let m = 0; m < terms; m++) derivatives[m] = psi.derivative(count + m);
  let product = 1;
  for (let u = count - 1; u >= 0; u--) {
    const step = exp(logSteps[u] - psi.logScale);
    product *= step;
    for (let m = 0; m < (u > 0 ? terms : 1); m++) {
      let sum = 0;
      for (let n = terms - 1; n >= m; n--) sum = derivatives[n] - (step / (n - m + 2)) * sum;
      derivatives[m] = sum;
    }
  }
  return product * derivatives[0];
}

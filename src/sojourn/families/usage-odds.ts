// The one integral behind the usage-rate family: how usage R·T is distributed within a range of ages.
import type { Law, Univariate } from '../law.js';
import { exp, log } from '../special/elementary.js';
import { gaussRule } from '../special/quadrature.js';
import { NEGLIGIBLE } from '../tables.js';

export type Scalar = Required<Law>['scalar'];

/** Quantiles from one far tail to the other, the median in the middle: no narrow peak can hide between two of them. */
function landmarks(family: Univariate): number[] {
  const tails = [NEGLIGIBLE, 1e-100, 1e-30, 1e-12, 1e-3];
  const upper = tails.map((tail) => family.quantile(1 - tail, tail)).reverse();
  const all = [...tails.map((tail) => family.quantile(tail)), family.quantile(0.5), ...upper];
  return all.map((x) => Math.min(Math.max(x, 1e-300), 1e300));
}

/** A stretch of log age: P(usage is at most the cut) and P(it is more) within it, and the error of each. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly below: number;
  readonly above: number;
  readonly belowError: number;
  readonly aboveError: number;
}

/** Refinement stops here even if rounding errors keep two rules from agreeing. */
const MAX_PIECES = 200;

/**
 * For a range of ages and its probability, the log-odds of R·T ≤ y as a function of log y. The integral runs over
 * the logarithm of the unshifted age, in which every family's density is smooth.
 */
export function usageOdds(
  age: Scalar,
  rate: Scalar,
): (youngest: number, oldest: number, mass: number) => (logUsage: number) => number {
  const rules = [gaussRule(4), gaussRule(6)];
  const ageMarks = landmarks(age.family).map(log);
  const rateMarks = landmarks(rate.family);
  const medianRate = rateMarks[rateMarks.length >> 1];

  return (youngest, oldest, mass) => {
    const start = Math.max(log(Math.max(youngest - age.shift, 0)), ageMarks[0]);
    const end = Math.max(Math.min(log(oldest - age.shift), ageMarks[ageMarks.length - 1]), start);
    const logMass = log(mass);
    // With a tiny shape, some probability lies at ages too small for a double.
    const atOnce = youngest > age.shift ? 0 : age.family.cdf(exp(start)) / mass;
    const nodesOf = (from: number, to: number): Nodes[] =>
      rules.map(({ nodes, weights }) => {
        const logAges = nodes.map((x) => from + (to - from) * x);
        const density = (v: number): number => exp(age.family.logDensity(exp(v)) + v - logMass);
        return {
          ages: logAges.map((v) => age.shift + exp(v)),
          weights: logAges.map((v, k) => weights[k] * (to - from) * density(v)),
        };
      });
    const wholeRow = nodesOf(start, end);
    const first = age.shift + exp(start);
    const last = age.shift + exp(end);

    return (logUsage) => {
      const usage = exp(logUsage);
      const sum = ({ ages, weights }: Nodes): [below: number, above: number] => {
        let below = 0;
        let above = 0;
        for (let k = 0; k < ages.length; k++) {
          const x = usage / ages[k] - rate.shift;
          const tail = x < medianRate ? rate.family.cdf(x) : rate.family.survival(x);
          below += weights[k] * (x < medianRate ? tail : 1 - tail);
          above += weights[k] * (x < medianRate ? 1 - tail : tail);
        }
        return [below, above];
      };
      const piece = (from: number, to: number): Piece => {
        const [rough, fine] = from === start && to === end ? wholeRow : nodesOf(from, to);
        const [roughBelow, roughAbove] = sum(rough);
        const [below, above] = sum(fine);
        const belowError = Math.abs(below - roughBelow);
        return { from, to, below, above, belowError, aboveError: Math.abs(above - roughAbove) };
      };

      const edges = [start, end];
      for (const v of ageMarks) if (v > start && v < end) edges.push(v);
      for (const mark of rateMarks) {
        const time = usage / (mark + rate.shift);
        if (time > first && time < last) edges.push(log(time - age.shift));
      }
      edges.sort((a, b) => a - b);
      const pieces = edges.slice(1).map((to, k) => piece(edges[k], to));
      const lump = start === end ? 1 : atOnce;
      const [lumpBelow, lumpAbove] = lump > NEGLIGIBLE ? sum({ ages: [first], weights: [lump] }) : [0, 0];

      for (;;) {
        let below = lumpBelow;
        let above = lumpAbove;
        for (const part of pieces) [below, above] = [below + part.below, above + part.above];
        // Where the integrand is smooth the finer rule is far better than the gap between the two suggests.
        let worst = -1;
        let gap = rate.shift > 0 ? 1e-13 : 1e-10;
        pieces.forEach((part, k) => {
          const error = Math.max(
            part.belowError / (below + NEGLIGIBLE),
            part.aboveError / (above + NEGLIGIBLE),
          );
          if (error > gap) [worst, gap] = [k, error];
        });
        if (Math.min(below, above) < 1e-295 * (below + above)) return below < above ? -Infinity : Infinity;
        if (worst < 0 || pieces.length >= MAX_PIECES) return log(below / above);
        const { from, to } = pieces[worst];
        pieces.splice(worst, 1, piece(from, (from + to) / 2), piece((from + to) / 2, to));
      }
    };
  };
}

/** Ages with their quadrature weights, the density included. */
interface Nodes {
  readonly ages: readonly number[];
  readonly weights: readonly number[];
}

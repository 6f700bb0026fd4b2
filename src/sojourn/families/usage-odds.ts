// The cells of a usage law whose age does not depend on its rate. Each row is then a law of usage, smooth enough to
// interpolate, so that a row of a million cells takes a few hundred integrals.
import type { Cuts, Law, Scalar, Univariate } from '../law.js';
import { tabulateIncreasing } from '../../math/interpolate.js';
import { exp, log } from '../../math/elementary.js';
import { gaussRule, type Rule } from '../../math/quadrature.js';
import { emptyCells, NEGLIGIBLE } from '../tables.js';

/** Of (T, R·T), for an independent age T and rate R. */
export function cellsByRows(age: Law, rate: Scalar): Law['cells'] {
  let oddsGivenAge: ReturnType<typeof usageOdds> | undefined;
  return (cuts: Cuts) => {
    oddsGivenAge ??= usageOdds(age.scalar as Scalar, rate);
    const [ages, usages] = cuts;
    const cells = emptyCells(cuts);
    const logUsages = usages.map((usage) => log(Math.max(usage, 0)));
    const width = usages.length + 1;
    for (const [i, mass] of age.cells([ages]).entries()) {
      if (mass < NEGLIGIBLE) continue;
      // Within a row the log-odds of usage is smooth in log usage, and gives both tails accurately.
      const odds = tabulateIncreasing(oddsGivenAge(ages[i - 1] ?? 0, ages[i] ?? Infinity, mass), logUsages);
      fillRow(cells.subarray(i * width, (i + 1) * width), odds, mass);
    }
    return cells;
  };
}

/** Shares `mass` among the cells, from the log-odds of being at or below each cut. */
function fillRow(cells: Float64Array, odds: Float64Array, mass: number): void {
  let below = 0;
  let above = 1;
  for (let j = 0; j < odds.length; j++) {
    const smaller = 1 / (1 + exp(Math.abs(odds[j])));
    const nextBelow = odds[j] < 0 ? smaller : 1 - smaller;
    const nextAbove = odds[j] < 0 ? 1 - smaller : smaller;
    cells[j] = mass * Math.max(odds[j] < 0 ? nextBelow - below : above - nextAbove, 0);
    below = nextBelow;
    above = nextAbove;
  }
  cells[odds.length] = mass * above;
}

/** Quantiles from one far tail to the other, the median in the middle: no narrow peak can hide between two of them. */
function landmarks(family: Univariate): number[] {
  const tails = [NEGLIGIBLE, 1e-100, 1e-30, 1e-12, 1e-3];
  const upper = tails.map((tail) => family.quantile(1 - tail, tail)).reverse();
  const all = [...tails.map((tail) => family.quantile(tail)), family.quantile(0.5), ...upper];
  return all.map((x) => Math.min(Math.max(x, 1e-300), 1e300));
}

/** Ages with their quadrature weights, the density included. */
interface Nodes {
  readonly ages: readonly number[];
  readonly weights: readonly number[];
}

/** Within some ages, P(usage is at most the cut) and P(it is more). */
interface Shares {
  readonly below: number;
  readonly above: number;
}

/** A stretch of log age with its shares, by the finer and by the rougher of two rules. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly fine: Shares;
  readonly rough: Shares;
}

const TOLERANCE = 1e-13;
/** Refinement stops here even if rounding errors keep two rules from agreeing. */
const MAX_PIECES = 200;
/** A range of log age shorter than this is tried first as one piece, with few nodes. */
const NARROW = 0.05;

/**
 * For a range of ages and its probability, the log-odds of R·T ≤ y as a function of log y. The integral runs over
 * the logarithm of the unshifted age, in which every family's density is smooth.
 */
function usageOdds(
  age: Scalar,
  rate: Scalar,
): (youngest: number, oldest: number, mass: number) => (logUsage: number) => number {
  const rules = [gaussRule(10), gaussRule(13)];
  const shortRules = [gaussRule(3), gaussRule(4)];
  const ageMarks = landmarks(age.family).map(log);
  const rateMarks = landmarks(rate.family);
  const medianRate = rateMarks[rateMarks.length >> 1];
  // A shifted rate puts a kink in the integrand.
  const smooth = rate.shift === 0;

  const sharesOf = ({ ages, weights }: Nodes, usage: number): Shares => {
    let below = 0;
    let above = 0;
    for (let k = 0; k < ages.length; k++) {
      const x = usage / ages[k] - rate.shift;
      const tail = x < medianRate ? rate.family.cdf(x) : rate.family.survival(x);
      below += weights[k] * (x < medianRate ? tail : 1 - tail);
      above += weights[k] * (x < medianRate ? 1 - tail : tail);
    }
    return { below, above };
  };

  return (youngest, oldest, mass) => {
    const start = Math.max(log(Math.max(youngest - age.shift, 0)), ageMarks[0]);
    const end = Math.max(Math.min(log(oldest - age.shift), ageMarks[ageMarks.length - 1]), start);
    const logMass = log(mass);
    const nodesOf = ({ nodes, weights }: Rule, from: number, to: number): Nodes => {
      const logAges = nodes.map((x) => from + (to - from) * x);
      const density = (v: number): number => exp(age.family.logDensity(exp(v)) + v - logMass);
      return {
        ages: logAges.map((v) => age.shift + exp(v)),
        weights: logAges.map((v, k) => weights[k] * (to - from) * density(v)),
      };
    };
    const first = age.shift + exp(start);
    const last = age.shift + exp(end);
    // With a tiny shape, some probability lies at ages too small for a double.
    const lump = start === end ? 1 : youngest > age.shift ? 0 : age.family.cdf(exp(start)) / mass;
    const innerMarks = ageMarks.filter((v) => v > start && v < end);
    const narrow = end - start < NARROW && lump === 0 && innerMarks.length === 0;
    const [fewest, few] = shortRules.map((rule) => nodesOf(rule, start, end));
    const wholeRow = rules.map((rule) => nodesOf(rule, start, end));

    return (logUsage) => {
      const usage = exp(logUsage);
      const edges = [start, end];
      for (const mark of rateMarks) {
        const time = usage / (mark + rate.shift);
        if (time > first && time < last) edges.push(log(time - age.shift));
      }
      if (narrow && edges.length === 2) {
        const fine = sharesOf(few, usage);
        if (gapBetween(fine, sharesOf(fewest, usage), fine, smooth) <= TOLERANCE / 10) return logOdds(fine);
      }
      const piece = (from: number, to: number): Piece => {
        const [rough, fine] =
          from === start && to === end ? wholeRow : rules.map((rule) => nodesOf(rule, from, to));
        return { from, to, fine: sharesOf(fine, usage), rough: sharesOf(rough, usage) };
      };
      edges.push(...innerMarks);
      edges.sort((a, b) => a - b);
      const pieces = edges.slice(1).map((to, k) => piece(edges[k], to));
      const lumped =
        lump > NEGLIGIBLE ? sharesOf({ ages: [first], weights: [lump] }, usage) : { below: 0, above: 0 };
      return refinedOdds(pieces, piece, lumped, smooth);
    };
  };
}

/** Halves the worst piece until the two rules agree on all of them. */
function refinedOdds(
  pieces: Piece[],
  piece: (from: number, to: number) => Piece,
  lumped: Shares,
  smooth: boolean,
): number {
  for (;;) {
    const whole = { ...lumped };
    for (const { fine } of pieces) {
      whole.below += fine.below;
      whole.above += fine.above;
    }
    const odds = logOdds(whole);
    const gaps = pieces.map(({ fine, rough }) => gapBetween(fine, rough, whole, smooth));
    const gap = Math.max(...gaps);
    if (!(gap > TOLERANCE) || !Number.isFinite(odds) || pieces.length >= MAX_PIECES) return odds;
    const worst = gaps.indexOf(gap);
    const { from, to } = pieces[worst];
    pieces.splice(worst, 1, piece(from, (from + to) / 2), piece((from + to) / 2, to));
  }
}

/** How far two estimates differ, relative to the `whole` of each share. */
function gapBetween(fine: Shares, rough: Shares, whole: Shares, smooth: boolean): number {
  return Math.max(
    doubt(fine.below, rough.below, whole.below, smooth),
    doubt(fine.above, rough.above, whole.above, smooth),
  );
}

/** Once two rules agree to many digits on a smooth integrand, the finer is far better than their gap suggests. */
function doubt(fine: number, rough: number, whole: number, smooth: boolean): number {
  const gap = Math.abs(fine - rough);
  return (smooth && gap < 1e-9 * fine ? gap / 1000 : gap) / (whole + NEGLIGIBLE);
}

function logOdds({ below, above }: Shares): number {
  if (Math.min(below, above) < 1e-295 * (below + above)) return below < above ? -Infinity : Infinity;
  return log(below / above);
}

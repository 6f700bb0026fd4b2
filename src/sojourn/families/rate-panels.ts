// Integrals of a monotone function of the usage rate against the rate's density, between many points at once.
//
// The variable is the logarithm of the unshifted rate, in which every family's density is smooth. Its range is cut into
// panels, each halved until the integrand is a polynomial there; a stretch then costs one evaluation of that polynomial.
import { exp, log, sinPi } from '../../math/elementary.js';
import { countBelow } from '../../math/sums.js';
import type { Univariate } from '../law.js';
import { NEGLIGIBLE } from '../tables.js';
import { fillCells } from '../univariate.js';

const DEGREE = 20;
/** The size allowed to a polynomial's last two terms, relative to the values that matter. */
const TOLERANCE = 1e-13;
/** Where an integrand changes by more than this factor, rounding alone spoils its smaller values. */
const MOST_RANGE = 500;
/** The first panels end at the median and where either tail has these probabilities. */
const TAILS = [NEGLIGIBLE, 1e-100, 1e-40, 1e-17, 1e-7, 1e-2];

/** The integrand is the density times `monotone`(cut × factor), with a factor for each rate. */
export interface Integrand {
  readonly monotone: (x: number) => number;
  readonly cut: number;
}

/**
 * The integrals over the stretches into which ascending `points` divide the range, each to a relative 1e-13. Given the
 * stretches that `matter`, from the first up to the second, they are right only to that share of the total of those.
 */
export type RateIntegrator = (
  integrand: Integrand,
  points: Float64Array,
  matter?: readonly [from: number, to: number],
) => Float64Array;

interface Panel {
  readonly from: number;
  readonly to: number;
  /** The probability of the rates in it. */
  readonly mass: number;
  /** At its Chebyshev points, from `from` to `to`: the factor, and the density scaled to integrate to `mass`. */
  readonly factors: Float64Array;
  readonly densities: Float64Array;
  halves?: readonly Panel[];
}

/** `factorAt` takes the unshifted rate. The panels are kept, so that the density is worked out once for all integrals. */
export function rateIntegrator(rate: Univariate, factorAt: (rate: number) => number): RateIntegrator {
  const { nodes, weights, transform } = (chebyshev ??= chebyshevTables());
  const panelOf = (from: number, to: number, mass: number): Panel => {
    const logRates = nodes.map((x) => from + ((to - from) * (1 + x)) / 2);
    const logDensities = logRates.map((v) => rate.logDensity(exp(v)) + v);
    const peak = Math.max(...logDensities);
    const shape = logDensities.map((value) => (Number.isFinite(peak) ? exp(value - peak) : 1));
    const area = shape.reduce((total, value, k) => total + weights[k] * value, 0);
    const factors = logRates.map((v) => factorAt(exp(v)));
    return { from, to, mass, factors, densities: shape.map((value) => (value / area) * mass) };
  };
  const panelsBetween = (edges: readonly number[], isWhole: boolean): Panel[] => {
    const masses = fillCells(new Float64Array(edges.length + 1), rate, edges.map(exp));
    // With a tiny shape, some probability lies at rates too small for a double. The end panels take it.
    if (isWhole) [masses[1], masses[edges.length - 1]] = withEnds(masses);
    return edges.slice(1).map((to, k) => panelOf(edges[k], to, masses[k + 1]));
  };
  const roots = panelsBetween(firstEdges(rate), true);
  const [values, series] = [new Float64Array(DEGREE + 1), new Float64Array(DEGREE + 3)];

  return ({ monotone, cut }, points, matter) => {
    const integrals = new Float64Array(points.length + 1);
    /** The total so far of the stretches that matter. */
    let found = 0;

    const visit = (panel: Panel, atStart: number, atEnd: number): void => {
      const { from, to, mass, factors, densities } = panel;
      const [first, last] = [countBelow(points, from), countBelow(points, to)];
      const bound = mass * Math.max(atStart, atEnd);
      let scale = Math.max(found, first === last ? integrals[first] : 0);
      if (bound <= 1e-4 * TOLERANCE * scale + NEGLIGIBLE) return;

      // Rounding the logarithm of a rate moves the integrand by about this share.
      const noise = (2e-15 * (1 + Math.abs(from))) / (to - from);
      const asWhole = first === last || (matter !== undefined && first >= matter[0] && last < matter[1]);
      const [start, end] = [densities[0] * atStart, densities[DEGREE] * atEnd];
      const steep = Math.max(start, end) > MOST_RANGE * (Math.min(start, end) + scale + NEGLIGIBLE);
      if (asWhole || !steep || noise > 1e-3) {
        let [least, whole] = [Infinity, 0];
        for (let k = 0; k <= DEGREE; k++) {
          const known = k === 0 || atStart === atEnd ? atStart : k === DEGREE ? atEnd : undefined;
          values[k] = densities[k] * (known ?? monotone(cut * factors[k]));
          least = Math.min(least, values[k]);
          whole += weights[k] * values[k];
        }
        scale += asWhole ? whole : least;
        const miss =
          Math.abs(termOf(values, transform, DEGREE)) + Math.abs(termOf(values, transform, DEGREE - 1));
        if (!(miss > TOLERANCE * scale + noise * whole + NEGLIGIBLE)) {
          if (first === last) add(first, whole);
          else addStretches(panel, first, last, antiderivative(values, transform, series, scale));
          return;
        }
      }
      const [left, right] = (panel.halves ??= panelsBetween([from, (from + to) / 2, to], false));
      const middle = monotone(cut * right.factors[0]);
      // The larger part goes first, so that the smaller may turn out not to matter.
      const leftFirst = left.mass * Math.max(atStart, middle) >= right.mass * Math.max(middle, atEnd);
      if (leftFirst) visit(left, atStart, middle);
      visit(right, middle, atEnd);
      if (!leftFirst) visit(left, atStart, middle);
    };
    const add = (stretch: number, value: number): void => {
      integrals[stretch] += value;
      if (matter && stretch >= matter[0] && stretch < matter[1]) found += value;
    };
    const addStretches = ({ from, to }: Panel, first: number, last: number, degree: number): void => {
      for (let stretch = first, start = from; stretch <= last; stretch++) {
        const end = stretch < last ? points[stretch] : to;
        const [x, y] = [(2 * (start - from)) / (to - from) - 1, (2 * (end - from)) / (to - from) - 1];
        add(stretch, ((end - start) / (to - from)) * slopeBetween(series, degree, x, y));
        start = end;
      }
    };

    const ends = [roots[0].factors[0], ...roots.map(({ factors }) => factors[DEGREE])].map((factor) =>
      monotone(cut * factor),
    );
    const bounds = roots.map(({ mass }, k) => mass * Math.max(ends[k], ends[k + 1]));
    for (const k of [...roots.keys()].sort((a, b) => bounds[b] - bounds[a]))
      visit(roots[k], ends[k], ends[k + 1]);
    return integrals;
  };
}

function withEnds(masses: Float64Array): [number, number] {
  const last = masses.length - 1;
  return [masses[0] + masses[1], masses[last - 1] + masses[last]];
}

function firstEdges(rate: Univariate): number[] {
  const upper = TAILS.map((tail) => rate.quantile(1 - tail, tail)).reverse();
  const marks = [...TAILS.map((tail) => rate.quantile(tail)), rate.quantile(0.5), ...upper].map((x) =>
    log(Math.min(Math.max(x, 1e-300), 1e300)),
  );
  return [...new Set([marks[0] - 1e-12, ...marks, marks[marks.length - 1] + 1e-12])];
}

interface Chebyshev {
  /** Ascending from −1 to 1, with Clenshaw and Curtis's weights for the average. */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** Row m takes the values at the nodes to term m of their Chebyshev series. */
  readonly transform: Float64Array;
}

let chebyshev: Chebyshev | undefined;

function chebyshevTables(): Chebyshev {
  const cosine = (k: number): number => {
    const angle = Math.abs((k % (2 * DEGREE)) / DEGREE - 1) - 0.5;
    return Math.sign(angle) * sinPi(Math.abs(angle));
  };
  const share = (k: number): number => (k % DEGREE === 0 ? 0.5 : 1);
  const nodes = Float64Array.from({ length: DEGREE + 1 }, (_, k) => cosine(DEGREE - k));
  const transform = Float64Array.from({ length: (DEGREE + 1) ** 2 }, (_, at) => {
    const [m, k] = [Math.floor(at / (DEGREE + 1)), at % (DEGREE + 1)];
    return (2 * share(m) * share(k) * cosine(m * (DEGREE - k))) / DEGREE;
  });
  const weights = nodes.map((_, k) => {
    let weight = 0;
    for (let m = DEGREE; m >= 0; m -= 2) weight += transform[m * (DEGREE + 1) + k] / (1 - m * m);
    return weight;
  });
  return { nodes, weights, transform };
}

/** The nodes are symmetric, and a term is even or odd. */
function termOf(values: Float64Array, transform: Float64Array, m: number): number {
  const [row, sign] = [m * (DEGREE + 1), m % 2 === 0 ? 1 : -1];
  let sum = transform[row + DEGREE / 2] * values[DEGREE / 2];
  for (let k = 0; k < DEGREE / 2; k++) sum += transform[row + k] * (values[k] + sign * values[DEGREE - k]);
  return sum;
}

/** Writes the Chebyshev series of an antiderivative, and gives its degree without the terms lost beside `scale`. */
function antiderivative(
  values: Float64Array,
  transform: Float64Array,
  series: Float64Array,
  scale: number,
): number {
  let before = 2 * termOf(values, transform, 0);
  let own = termOf(values, transform, 1);
  let degree = 1;
  for (let m = 1; m <= DEGREE + 1; m++) {
    const after = m < DEGREE ? termOf(values, transform, m + 1) : 0;
    series[m] = (before - after) / (2 * m);
    if (Math.abs(before - after) > 1e-3 * TOLERANCE * scale) degree = m;
    before = own;
    own = after;
  }
  return degree;
}

/** (P(y) − P(x)) / (y − x) for a Chebyshev series P, by Clenshaw's recurrence for it, which does not cancel. */
function slopeBetween(series: Float64Array, degree: number, x: number, y: number): number {
  let value = 0;
  let valueAfter = 0;
  let slope = 0;
  let slopeAfter = 0;
  for (let m = degree; m > 0; m--) {
    const nextSlope = 2 * value - slopeAfter + 2 * x * slope;
    const nextValue = series[m] - valueAfter + 2 * y * value;
    slopeAfter = slope;
    slope = nextSlope;
    valueAfter = value;
    value = nextValue;
  }
  return value + x * slope - slopeAfter;
}

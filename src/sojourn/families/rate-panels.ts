// Integrals of a monotone function of the usage rate against the rate's density, between many points at once.
//
// The variable is the logarithm of the unshifted rate, in which every family's density is smooth. Its range is cut into
// panels, each halved until the integrand is a polynomial there; a stretch then costs one evaluation of that polynomial.
import { chebyshevTables, DEGREE, Polynomial } from '../../math/chebyshev.js';
import { exp, log } from '../../math/elementary.js';
import { countBelow } from '../../math/sums.js';
import type { Univariate } from '../law.js';
import { NEGLIGIBLE } from '../tables.js';
import { fillCells } from '../univariate.js';

/** Where an integrand changes by more than this factor, rounding alone spoils its smaller values. */
const MOST_RANGE = 500;
/** The first panels end at the median and where either tail has these probabilities. */
const TAILS = [NEGLIGIBLE, 1e-100, 1e-40, 1e-17, 1e-7, 1e-2];

interface Panel {
  readonly from: number;
  readonly to: number;
  /** The probability of the rates in it. */
  readonly mass: number;
  /** At its Chebyshev points, from `from` to `to`: the factor, and the density scaled to average `mass`. */
  readonly factors: Float64Array;
  readonly densities: Float64Array;
  halves?: readonly Panel[];
}

/** A rate's law with a factor for each rate. Panels are kept, so that both are worked out once for all integrals. */
export class RatePanels {
  readonly roots: readonly Panel[];

  /** `factorAt` takes the unshifted rate. */
  constructor(
    private readonly rate: Univariate,
    private readonly factorAt: (rate: number) => number,
  ) {
    const edges = firstEdges(rate);
    const masses = this.massesAbout(edges);
    // With a tiny shape, some probability lies at rates too small for a double. The end panels take it.
    masses[1] += masses[0];
    masses[edges.length - 1] += masses[edges.length];
    this.roots = edges.slice(1).map((to, k) => this.panelOf(edges[k], to, masses[k + 1]));
  }

  halvesOf(panel: Panel): readonly Panel[] {
    if (panel.halves) return panel.halves;
    const edges = [panel.from, (panel.from + panel.to) / 2, panel.to];
    const masses = this.massesAbout(edges);
    return (panel.halves = [0, 1].map((k) => this.panelOf(edges[k], edges[k + 1], masses[k + 1])));
  }

  private massesAbout(edges: readonly number[]): Float64Array {
    return fillCells(new Float64Array(edges.length + 1), this.rate, edges.map(exp));
  }

  private panelOf(from: number, to: number, mass: number): Panel {
    const { nodes, weights } = chebyshevTables();
    const logRates = nodes.map((x) => from + ((to - from) * (1 + x)) / 2);
    const logDensities = logRates.map((v) => this.rate.logDensity(exp(v)) + v);
    const peak = Math.max(...logDensities);
    const shape = logDensities.map((value) => (Number.isFinite(peak) ? exp(value - peak) : 1));
    const area = shape.reduce((total, value, k) => total + weights[k] * value, 0);
    const factors = logRates.map((v) => this.factorAt(exp(v)));
    return { from, to, mass, factors, densities: shape.map((value) => (value / area) * mass) };
  }
}

function firstEdges(rate: Univariate): number[] {
  const upper = TAILS.map((tail) => rate.quantile(1 - tail, tail)).reverse();
  const marks = [...TAILS.map((tail) => rate.quantile(tail)), rate.quantile(0.5), ...upper].map((x) =>
    log(Math.min(Math.max(x, 1e-300), 1e300)),
  );
  return [...new Set([marks[0] - 1e-12, ...marks, marks[marks.length - 1] + 1e-12])];
}

/**
 * Integrals of the density times `monotone`(cut × factor) over the stretches into which ascending `points` divide the
 * range, each relatively accurate. Given the stretches that `matter`, from the first up to the second, they are
 * accurate only relative to the total of those.
 */
export class RateIntegrals {
  private readonly integrals: Float64Array;
  private readonly polynomial = new Polynomial();
  private cut = 0;
  /** The total so far of the stretches that matter. */
  private found = 0;

  constructor(
    private readonly panels: RatePanels,
    private readonly monotone: (x: number) => number,
    private readonly points: Float64Array,
    /** The relative size allowed to a polynomial's last two terms. */
    private readonly tolerance: number,
    private readonly matter: readonly [from: number, to: number] = [0, 0],
  ) {
    this.integrals = new Float64Array(points.length + 1);
  }

  /** For the `points` as they are at this call. The next call overwrites the result. */
  at(cut: number): Float64Array {
    const { roots } = this.panels;
    this.cut = cut;
    this.found = 0;
    this.integrals.fill(0);
    const ends = roots.map(({ factors }) => this.monotone(cut * factors[0]));
    ends.push(this.monotone(cut * roots[roots.length - 1].factors[DEGREE]));
    // The largest go first, here and in `visit`, so that the smaller may turn out not to matter.
    const bounds = roots.map(({ mass }, k) => mass * Math.max(ends[k], ends[k + 1]));
    for (const k of roots.map((_, k) => k).sort((a, b) => bounds[b] - bounds[a]))
      this.visit(roots[k], ends[k], ends[k + 1]);
    return this.integrals;
  }

  /** `atStart` and `atEnd` are the values of the monotone function at the ends of the panel. */
  private visit(panel: Panel, atStart: number, atEnd: number): void {
    if (this.tryWhole(panel, atStart, atEnd)) return;
    const [left, right] = this.panels.halvesOf(panel);
    const middle = this.monotone(this.cut * right.factors[0]);
    const leftFirst = left.mass * Math.max(atStart, middle) >= right.mass * Math.max(middle, atEnd);
    if (leftFirst) this.visit(left, atStart, middle);
    this.visit(right, middle, atEnd);
    if (!leftFirst) this.visit(left, atStart, middle);
  }

  /** Adds the panel's integrals, unless it needs halving. */
  private tryWhole(panel: Panel, atStart: number, atEnd: number): boolean {
    const { from, to, mass, factors, densities } = panel;
    const { points, matter, polynomial, monotone, cut, tolerance } = this;
    const first = countBelow(points, from);
    const last = countBelow(points, to);
    const known = Math.max(this.found, first === last ? this.integrals[first] : 0);
    if (mass * Math.max(atStart, atEnd) <= 1e-17 * known + NEGLIGIBLE) return true;

    // Rounding the logarithm of a rate moves the integrand by about this share.
    const noise = (2e-15 * (1 + Math.abs(from))) / (to - from);
    const countsWhole = first === last || (first >= matter[0] && last < matter[1]);
    const start = densities[0] * atStart;
    const end = densities[DEGREE] * atEnd;
    const isSteep = Math.max(start, end) > MOST_RANGE * (Math.min(start, end) + known + NEGLIGIBLE);
    if (isSteep && !countsWhole && noise < 1e-3) return false;

    const { weights } = chebyshevTables();
    let least = Infinity;
    let whole = 0;
    for (let k = 0; k <= DEGREE; k++) {
      const own = k === DEGREE ? atEnd : k === 0 || atStart === atEnd ? atStart : monotone(cut * factors[k]);
      const value = (polynomial.values[k] = densities[k] * own);
      least = Math.min(least, value);
      whole += weights[k] * value;
    }
    const scale = known + (countsWhole ? whole : least);
    if (polynomial.miss() > tolerance * scale + noise * whole + NEGLIGIBLE) return false;
    if (first === last) this.add(first, whole);
    else this.addStretches(panel, first, last, 1e-3 * tolerance * scale);
    return true;
  }

  private addStretches({ from, to }: Panel, first: number, last: number, negligible: number): void {
    const { points, polynomial } = this;
    polynomial.integrate(negligible);
    const perUnit = 1 / (to - from);
    for (let stretch = first, start = from, x = -1; stretch <= last; stretch++) {
      const end = stretch < last ? points[stretch] : to;
      const y = 2 * (end - from) * perUnit - 1;
      this.add(stretch, (end - start) * perUnit * polynomial.average(x, y));
      start = end;
      x = y;
    }
  }

  private add(stretch: number, value: number): void {
    this.integrals[stretch] += value;
    if (stretch >= this.matter[0] && stretch < this.matter[1]) this.found += value;
  }
}

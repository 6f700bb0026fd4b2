// Integrals of a tail of the life against the density of the usage rate, between many points at once.
//
// The variable is the logarithm of the unshifted rate, in which every family's density is smooth. Its range is cut into
// panels, each halved until the integrand is a polynomial there.
import type { Columns } from '../../kernels/laws/kernels.js';
import { DEGREE, integratePanel, NODES, type PanelJob } from '../../kernels/laws/panel.js';
import { chebyshevTables } from '../../math/chebyshev.js';
import { exp, log } from '../../math/elementary.js';
import type { Univariate } from '../law.js';
import { NEGLIGIBLE } from '../tables.js';
import { fillCells } from '../univariate.js';

/** The first panels end at the median and where either tail has these probabilities. */
const TAILS = [NEGLIGIBLE, 1e-100, 1e-40, 1e-17, 1e-7, 1e-2];

interface RatePanel {
  readonly from: number;
  readonly to: number;
  /** The probability of the rates in it. */
  readonly mass: number;
  /** At its Chebyshev points, from `from` to `to`: each of the factors, and the density scaled to average `mass`. */
  readonly factors: readonly Float64Array[];
  readonly densities: Float64Array;
  halves?: readonly RatePanel[];
}

/** A rate's law with some factors for each rate. Panels are kept, so that these are worked out once for all integrals. */
export class RatePanels {
  private readonly roots: readonly RatePanel[];

  /** Each of `factorsAt` takes the unshifted rate. */
  constructor(
    private readonly rate: Univariate,
    private readonly factorsAt: readonly ((rate: number) => number)[],
  ) {
    const edges = firstEdges(rate);
    const masses = this.massesAbout(edges);
    // With a tiny shape, some probability lies at rates too small for a double. The end panels take it.
    masses[1] += masses[0];
    masses[edges.length - 1] += masses[edges.length];
    this.roots = edges.slice(1).map((to, k) => this.panelOf(edges[k], to, masses[k + 1]));
  }

  /** Fills the job's integrals for its first `count` cuts, with the factor `which`. */
  integrate(columns: Columns, job: PanelJob, which: number, count: number): void {
    const visit = (panels: readonly RatePanel[], pending: number): void => {
      // The largest go first, as one of the cuts has them, so that the smaller may turn out not to matter.
      const cut = job.cuts[job.pending[pending >> 1]];
      const bounds = panels.map(({ mass, factors }) => {
        const own = factors[which];
        return mass * Math.max(job.tailAt(cut * own[0]), job.tailAt(cut * own[DEGREE]));
      });
      for (const k of [...panels.keys()].sort((a, b) => bounds[b] - bounds[a])) {
        const { from, to, mass, factors, densities } = panels[k];
        job.factors.set(factors[which]);
        job.densities.set(densities);
        const left = columns.run(integratePanel, job, from, to, mass, pending);
        if (left > 0) visit(this.halvesOf(panels[k]), left);
      }
    };
    job.integrals.fill(0);
    job.found.fill(0);
    for (let n = 0; n < count; n++) job.pending[n] = n;
    visit(this.roots, count);
  }

  private halvesOf(panel: RatePanel): readonly RatePanel[] {
    if (panel.halves) return panel.halves;
    const edges = [panel.from, (panel.from + panel.to) / 2, panel.to];
    const masses = this.massesAbout(edges);
    return (panel.halves = [0, 1].map((k) => this.panelOf(edges[k], edges[k + 1], masses[k + 1])));
  }

  private massesAbout(edges: readonly number[]): Float64Array {
    return fillCells(new Float64Array(edges.length + 1), this.rate, edges.map(exp));
  }

  private panelOf(from: number, to: number, mass: number): RatePanel {
    const { nodes, weights } = chebyshevTables(DEGREE);
    const factors = this.factorsAt.map(() => new Float64Array(NODES));
    const densities = new Float64Array(NODES);
    let peak = -Infinity;
    for (let k = 0; k < NODES; k++) {
      const logRate = from + ((to - from) * (1 + nodes[Math.min(k, DEGREE)])) / 2;
      const rate = exp(logRate);
      for (let n = 0; n < factors.length; n++) factors[n][k] = this.factorsAt[n](rate);
      densities[k] = this.rate.logDensity(rate) + logRate;
      peak = Math.max(peak, densities[k]);
    }
    let area = 0;
    for (let k = 0; k < NODES; k++) {
      densities[k] = Number.isFinite(peak) ? exp(densities[k] - peak) : 1;
      if (k <= DEGREE) area += weights[k] * densities[k];
    }
    for (let k = 0; k < NODES; k++) densities[k] = (densities[k] / area) * mass;
    return { from, to, mass, factors, densities };
  }
}

function firstEdges(rate: Univariate): number[] {
  const upper = TAILS.map((tail) => rate.quantile(1 - tail, tail)).reverse();
  const marks = [...TAILS.map((tail) => rate.quantile(tail)), rate.quantile(0.5), ...upper].map((x) =>
    log(Math.min(Math.max(x, 1e-300), 1e300)),
  );
  return [...new Set([marks[0] - 1e-12, ...marks, marks[marks.length - 1] + 1e-12])];
}

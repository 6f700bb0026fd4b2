// Integrates the branches, and mends whichever part of the error is too large.
import { stage } from '../../algebra/options.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { unitOnLine, unitRateOf } from '../../chain/model/unit-rate.js';
import type { Estimate, Region } from '../../lattice/index.js';
import { chebyshevTables } from '../../math/chebyshev.js';
import { dot } from '../../math/lists.js';
import {
  addPanels,
  type Branch,
  halve,
  type BranchPanel,
  planStretches,
  type ScoreStretch,
  widen,
} from './branches.js';
import { faceAlong } from './faces.js';
import { type GroupSolver, readingOf, sample } from './sampling.js';

export interface UnitQuestion {
  /** A chain that `keepsRate`, as `parseStart` gives it. */
  readonly parts: ChainParts;
  /** For each number wanted, the regions that it depends on. */
  readonly places: readonly (readonly Region[])[];
  /** The discount on each of the model's clocks. */
  readonly rates: readonly number[];
  readonly tolerance: number;
  /** For each figure and place, the error that will do. By default the tolerance, relative to each value. */
  allowed?(estimates: readonly Estimate[]): readonly Float64Array[];
}

/** What one panel adds to one figure of a stretch's place, and the errors that come with it. */
interface RateTerm {
  readonly stretch: ScoreStretch;
  readonly panel: BranchPanel;
  readonly figure: number;
  readonly value: number;
  /** Of the polynomial, of the solves, and of the lower and the upper tail where the panel borders on one. */
  readonly errors: { rule: number; solver: number; tails: number[] };
}

const MOST_ROUNDS = 12;
/** The share of the tolerance that the solves get. */
const SOLVER_SHARE = 0.4;
/** A single error is mended where it takes more than this share of what its place is allowed. */
const BLAME = 0.03;

/** For each figure that `solve` gives, its average over the units, with a number for each place. */
export function averageOverUnits(question: UnitQuestion, solve: GroupSolver): Estimate[] {
  const { parts, places, rates, tolerance } = question;
  if (parts.line) {
    const { parts: own, slopes } = unitOnLine(parts, parts.line);
    const facesOf = (regions: readonly Region[]): ReturnType<typeof faceAlong>[] =>
      regions.map((region) => faceAlong(region, slopes));
    const units = places.map((regions) => readingOf(facesOf(regions), slopes));
    return [...solve({ parts: own, discount: dot(rates, slopes), tolerance, units })];
  }
  const degree = tolerance < 1e-3 ? 16 : tolerance <= 1e-2 ? 8 : 6;
  const stretches = planStretches(unitRateOf(parts), places, tolerance);
  const branches = [...new Set(stretches.map(({ branch }) => branch))];
  // Where each rate needs a solve of its own, many branches must be sampled at the same rates.
  if (branches.length > 4 && !sharesSolves(branches[0], rates))
    for (const branch of branches) branch.bounds = [-Infinity, Infinity];

  let aim = SOLVER_SHARE * tolerance;
  for (let round = 0; ; round++) {
    stretches.forEach(addPanels);
    const fresh = branches.flatMap(({ panels }) => panels.filter(({ samples }) => !samples));
    const settings = stage(parts.settings, 1 - 0.2 ** round, 1 - 0.2 ** (round + 1));
    sample(fresh, { degree, tolerance: aim, rates, settings }, solve);
    const terms = stretches.flatMap((stretch) => termsOf(stretch, degree));
    const estimates = addUp(terms, places.length);
    const allowed =
      question.allowed?.(estimates) ??
      estimates.map(({ values }) => values.map((value) => tolerance * Math.abs(value)));
    const faulty = terms.filter(
      ({ figure, stretch: { place } }) => estimates[figure].errors[place] > allowed[figure][place],
    );
    const shareOf = (error: number, { figure, stretch }: RateTerm): number =>
      error / allowed[figure][stretch.place];
    if (faulty.length === 0 || round === MOST_ROUNDS) return estimates;
    if (mendPanels(faulty, shareOf)) continue;

    // A solve is right relative to its largest figure, which may dwarf the average. It is asked again, once.
    if (aim < SOLVER_SHARE * tolerance) return estimates;
    aim /=
      10 *
      Math.min(
        faulty.reduce((most, term) => Math.max(most, shareOf(term.errors.solver, term)), 1),
        100,
      );
    for (const term of faulty) if (shareOf(term.errors.solver, term) > BLAME) term.panel.samples = undefined;
  }
}

function sharesSolves({ unitAt }: Branch, rates: readonly number[]): boolean {
  const [low, high] = [unitAt(0), unitAt(1)];
  const [first, second] = [dot(rates, low.slopes), dot(rates, high.slopes)];
  return low.parts === high.parts && Math.abs(first - second) <= 1e-14 * first;
}

/** Halves the panels that are too rough, and takes in the tails that weigh too much. False if there are none. */
function mendPanels(terms: readonly RateTerm[], shareOf: (error: number, term: RateTerm) => number): boolean {
  // The noise of the solves shows in the last terms of a series, and halving would not lessen it.
  const isRough = (term: RateTerm): boolean =>
    shareOf(term.errors.rule, term) > BLAME && term.errors.rule > term.errors.solver;
  const rough = new Set(terms.filter(isRough).map(({ panel }) => panel));
  rough.forEach(halve);
  const cut = ([0, 1] as const).map((side) => {
    const heavy = terms.filter((term) => shareOf(term.errors.tails[side], term) > BLAME);
    for (const stretch of new Set(heavy.map((term) => term.stretch))) widen(stretch, side);
    return heavy.length > 0;
  });
  return rough.size > 0 || cut.includes(true);
}

function termsOf(stretch: ScoreStretch, degree: number): RateTerm[] {
  const { transform } = chebyshevTables(degree);
  const row = (m: number): Float64Array => transform.subarray(m * (degree + 1), (m + 1) * (degree + 1));
  const { covered } = stretch;
  return stretch.branch.panels.flatMap((panel) => {
    const [from, to] = [Math.max(panel.from, covered[0]), Math.min(panel.to, covered[1])];
    if (from >= to) return [];
    const weights = weightsBetween(panel, from, to, degree);
    const hasTail = [from === covered[0] && from > stretch.from, to === covered[1] && to < stretch.to];
    return (panel.samples ?? []).map(({ values, errors }, figure): RateTerm => {
      const weighted = (list: Float64Array): number => list.reduce((total, x, k) => total + x * values[k], 0);
      const lastTerms = Math.abs(weighted(row(degree))) + Math.abs(weighted(row(degree - 1)));
      return {
        stretch,
        panel,
        figure,
        value: weighted(weights),
        errors: {
          rule: (to - from) * lastTerms,
          solver: weights.reduce((total, weight, k) => total + Math.abs(weight) * errors[k], 0),
          // Past a score z the density falls at the rate z. The figure may rise at half of that.
          tails: hasTail.map((isCut, side) =>
            isCut ? Math.abs((2 * values[side * degree]) / covered[side]) : 0,
          ),
        },
      };
    });
  });
}

/** The weights of a panel's nodes in the integral of their polynomial between two scores. */
function weightsBetween(panel: BranchPanel, from: number, to: number, degree: number): Float64Array {
  const { transform, weights: whole } = chebyshevTables(degree);
  const width = panel.to - panel.from;
  if (to - from === width) return whole.map((weight) => weight * width);
  const [first, last] = [from, to].map((score) => Math.acos((2 * (score - panel.from)) / width - 1));
  // With x = cos θ, ∫ Tₘ dx = cos((m + 1)θ) / 2(m + 1) − cos((m − 1)θ) / 2(m − 1).
  const rise = (m: number): number => (m === 0 ? 0 : (Math.cos(m * last) - Math.cos(m * first)) / (2 * m));
  const weights = new Float64Array(degree + 1);
  for (let m = 0; m <= degree; m++) {
    const integral = (width / 2) * (rise(m + 1) - rise(m - 1));
    for (let k = 0; k <= degree; k++) weights[k] += integral * transform[m * (degree + 1) + k];
  }
  return weights;
}

function addUp(terms: readonly RateTerm[], places: number): Estimate[] {
  const estimates: Estimate[] = [];
  for (const { stretch, figure, value, errors } of terms) {
    estimates[figure] ??= { values: new Float64Array(places), errors: new Float64Array(places) };
    estimates[figure].values[stretch.place] += value;
    estimates[figure].errors[stretch.place] +=
      errors.rule + errors.solver + errors.tails[0] + errors.tails[1];
  }
  return estimates;
}

// The whole distribution of what the claims within a region come to. Each kind of claim adds to a path's outcome, so the
// outcomes are taken in ascending order. If a paths arrive at one, they enter the states at e = a + e * q₀ by the jumps
// that are no claims, and leave it by a claim of kind j at e * q_j. With one kind, these are the powers of q.
import { pointCount } from '../base/box.js';
import { MarkovRenewalError } from '../base/errors.js';
import { largestOf } from '../algebra/operands.js';
import { MatrixSequence } from '../algebra/sequence.js';
import { solveSparseRows, sparseProductRows } from '../algebra/sparse/index.js';
import { sum } from '../math/lists.js';
import type { Ruler } from './clock.js';
import { firstRewards, forTheRest, needsLattice } from './first-jump.js';
import type { Inquiry, Job, Reader } from './inquiry.js';
import { sampleLevel, totalReader } from './level.js';
import { planGroups, planLevels } from './plan.js';
import type { Question } from './question.js';
import { type Estimate, isWithin, refine } from './refine.js';
import { rectangle, type Region } from './region.js';
import { isPlain, nodeWeights } from './reward.js';
import { careFor, type Density, type Factor, kernelsOn, startOf } from './solve.js';
import { weightedJumps } from './weighted.js';

/** The claims that the paths make, in an order of their own. The same list may serve several questions. */
export class Claims {
  /** For each, the outcome of the claims before it, and its kind. */
  readonly listed: { readonly before: readonly number[]; readonly kind: number }[] = [];
  private readonly places = new Map<string, number>();

  /** A claim of kind j adds `adds[j]` to an outcome. None of that is negative, and not all of it 0. */
  constructor(readonly adds: readonly (readonly number[])[]) {
    adds.forEach((own, kind) =>
      this.placeOf(
        own.map(() => 0),
        kind,
      ),
    );
  }

  after(before: readonly number[], kind: number): number[] {
    return before.map((x, n) => x + this.adds[kind][n]);
  }

  placeOf(before: readonly number[], kind: number): number {
    const key = `${before.join()} ${kind}`;
    const place = this.places.get(key) ?? this.listed.push({ before, kind }) - 1;
    this.checkRoom(place + 1);
    this.places.set(key, place);
    return place;
  }

  checkRoom(count: number): void {
    if (count <= MOST_CLAIMS) return;
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `One unit's claims add up in over ${MOST_CLAIMS} ways, which is too many to follow; use shorter limits, or costs that are small multiples of one amount.`,
    );
  }
}

const MOST_CLAIMS = 2 ** 16;
/** No lattice is made finer once its nodes times its products pass this, which takes about half a second. */
const MOST_WORK = 1.2e7;
/** A product takes about as long to set up as so many nodes do. */
const CALL_WORK = 500;
/** An outcome is followed no further once its chance, beside that of any claim, is this share of the tolerance. */
const FOLLOWED = 1e-3;

/**
 * For each of `claims.listed`, the chance that it is made within each region. A jump with a reward, which must be above 0,
 * is a claim of the kind `jump.kind`, and the tolerance is relative to the expected total. There is no discount or taper,
 * and no `asFirst` where a cover starts late.
 */
export function claimChances(
  question: Question,
  regions: readonly Region[],
  claims: Claims,
): { estimates: Estimate[]; converged: boolean } {
  const { jumps, tolerance, rates, isRough } = question;
  const factors = claims.adds.map(
    (_, kind): Factor =>
      (jump) =>
        Number(jump.reward !== 0 && (jump.kind ?? 0) === kind),
  );
  const rewards = factors.map((isOwn) => jumps.find(isOwn)?.reward ?? 0);
  const least = Math.max(
    (FOLLOWED * tolerance * Math.min(...rewards.filter(Boolean))) / Math.max(...rewards),
    1e-18,
  );
  const isLate = !regions.every(isPlain);
  const covers = regions.map((region) => region.filter(({ isRemoved }) => !isRemoved));

  let work = 0;
  const inquiry: Inquiry = {
    groups: needsLattice(question) ? planGroups(forTheRest(question), covers, isLate) : [],
    clocks: rates.length,
    places: regions.length,
    known: factors.map((isOwn) => firstRewards(question, 1, regions.length, isOwn)),
    ignoresEdges: isRough,
    *solve(job, rulers) {
      // A path past every limit is followed no further. A sloping edge reads nodes out there.
      const isBoxed = job.regions.flat().every(({ slopes }) => !slopes);
      const weights = isBoxed ? nodeWeights(rulers, [rectangle(job.problem.limits)]) : undefined;
      const follow = sweeper(job, rulers, { claims, factors, least, weights });
      function* read(regionOf: (place: number) => Region, covered?: MatrixSequence[]): Iterable<Reader> {
        for (const { quantity, ...density } of follow(covered)) {
          work += density.values.length + CALL_WORK;
          yield totalReader(quantity, density, rulers, regionOf);
        }
      }
      if (!isLate) return yield* read((place) => job.regions[place]);
      // Covers that start late each have paths of their own.
      const coveredBy = weightedJumps(job, rulers, 1, factors);
      for (const [own, cover] of job.regions.entries())
        if (cover.length > 0) yield* read((place) => (place === own ? cover : []), coveredBy(cover));
    },
    flows: (job, rulers) => sweeper(job, rulers, { claims, factors, least })(),
  };

  const allowed = (found: readonly Estimate[]): Float64Array[] =>
    allowedForClaims(found, claims, rewards, tolerance);
  const estimates = refine({
    ladder: planLevels(forTheRest(question), inquiry.groups),
    settings: question.parts.settings,
    solve(cells, settings) {
      work = 0;
      const { samples, unseen } = sampleLevel(inquiry, cells, settings);
      return { readings: samples.map((own) => own.reading(() => 0)), unseen, exhausted: work > MOST_WORK };
    },
    allowed,
  });
  return { estimates, converged: isWithin(estimates, allowed(estimates)) };
}

/**
 * For each claim and region, the error that will do. Times the `rewards` of their kinds, the errors of a region may add
 * up to the tolerance of the largest expected total. Half of that is shared equally, and half as the errors are.
 */
export function allowedForClaims(
  chances: readonly Estimate[],
  claims: Claims,
  rewards: readonly number[],
  tolerance: number,
): Float64Array[] {
  const weights = chances.map((_, n) => rewards[claims.listed[n].kind]);
  const totals = (key: keyof Estimate): Float64Array =>
    (chances[0]?.values ?? new Float64Array(0)).map((_, r) =>
      sum(chances.map((own, n) => weights[n] * own[key][r])),
    );
  const [most, all] = [tolerance * largestOf(totals('values')), totals('errors')];
  return chances.map(({ errors }, n) =>
    errors.map((error, r) =>
      all[r] <= most ? Infinity : (most / 2) * (error / all[r] + 1 / (chances.length * weights[n])),
    ),
  );
}

interface Sweep {
  readonly claims: Claims;
  /** For each kind, 1 for its jumps and 0 for the others. */
  readonly factors: readonly Factor[];
  /** The chance, beside that of any claim, down to which an outcome is followed. */
  readonly least: number;
  /** How much each node counts in that chance; by default all count in full. */
  readonly weights?: Float64Array;
}

/** The density of each claim on one lattice. `covered` has, for each kind, all the claims after a late start. */
function sweeper(
  job: Job,
  rulers: readonly Ruler[],
  { claims, factors, least, weights }: Sweep,
): (covered?: readonly MatrixSequence[]) => Iterable<Density & { quantity: number }> {
  const { matrix, first, horizon } = kernelsOn(job, rulers, 1);
  const { settings, share, noise } = careFor(
    job,
    rulers,
    matrix(() => 1),
  );
  const [free, kernels] = [
    matrix(({ reward }) => Number(reward === 0)),
    factors.map((isOwn) => matrix(isOwn)),
  ];
  const nextClaims = (arrivals: MatrixSequence): MatrixSequence[] => {
    const entries = free.terms.length > 0 ? solveSparseRows(free, arrivals, horizon, settings) : arrivals;
    return kernels.map((kernel) => sparseProductRows(entries, kernel, horizon, settings));
  };
  /** The first of the covered claims are those that follow none of the others. */
  const firstOf = (covered: readonly MatrixSequence[]): MatrixSequence[] =>
    nextClaims(covered.reduce((a, b) => added(a, b))).map((later, kind) => added(covered[kind], later, -1));

  return function* (covered) {
    const waiting = new Map<string, Reached>();
    const [counts, lasts] = [factors.map(() => 0), [...factors.keys()]];
    let [anyClaim, dropped] = [0, 0];
    let before = claims.adds[0].map(() => 0);
    let rows = covered ? firstOf(covered) : nextClaims(startOf(job));
    for (let isFirst = true; ; isFirst = false) {
      for (const [kind, row] of rows.entries()) {
        const { values, size, whole } = overStates(row, weights);
        if (whole === 0) continue;
        counts[kind] += size;
        if (isFirst) anyClaim += size;
        if (isFirst && !covered) first(factors[kind])?.forEach((term, at) => (values[at] -= term));
        lasts[kind] = claims.placeOf(before, kind);
        yield { quantity: lasts[kind], values, rounding: (share + noise) * whole };
        const outcome = claims.after(before, kind);
        const other = waiting.get(outcome.join());
        waiting.set(outcome.join(), {
          outcome,
          total: sum(outcome),
          row: other ? added(other.row, row) : row,
          size: size + (other?.size ?? 0),
        });
      }
      let next = takeLeast(waiting);
      for (; next && next.size <= least * Math.min(anyClaim, 1); next = takeLeast(waiting))
        dropped += next.size;
      if (!next) break;
      [before, rows] = [next.outcome, nextClaims(next.row)];
    }
    // A path that was dropped might have made as many more claims as one that has just begun to.
    for (const [kind, quantity] of dropped > 0 ? lasts.entries() : []) {
      const rounding = 2 * dropped * (1 + counts[kind] / Math.min(anyClaim, 1));
      yield { quantity, values: new Float64Array(pointCount(horizon)), rounding };
    }
  };
}

/** The paths that arrive at an outcome, by node and state. */
interface Reached {
  readonly outcome: number[];
  readonly total: number;
  readonly row: MatrixSequence;
  readonly size: number;
}

function takeLeast(waiting: Map<string, Reached>): Reached | undefined {
  let least: Reached | undefined;
  for (const reached of waiting.values()) if (!least || reached.total < least.total) least = reached;
  if (least) waiting.delete(least.outcome.join());
  return least;
}

function added({ horizon, cols, data }: MatrixSequence, other: MatrixSequence, sign = 1): MatrixSequence {
  return MatrixSequence.create(
    horizon,
    1,
    cols,
    {},
    data.map((x, at) => x + sign * other.data[at]),
  );
}

/** The sum at each node; and the total of the magnitudes, both with the `weights` of the nodes and `whole`. */
function overStates(
  { cols, data }: MatrixSequence,
  weights?: Float64Array,
): { values: Float64Array; size: number; whole: number } {
  const values = new Float64Array(data.length / cols);
  let size = 0;
  let whole = 0;
  for (let node = 0, at = 0; node < values.length; node++) {
    const weight = weights ? Math.abs(weights[node]) : 1;
    for (let j = 0; j < cols; j++, at++) {
      values[node] += data[at];
      size += weight * Math.abs(data[at]);
      whole += Math.abs(data[at]);
    }
  }
  return { values, size, whole };
}

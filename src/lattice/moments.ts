// The expected total of the rewards within regions, and its variance.
import { MarkovRenewalError } from '../base/errors.js';
import { largestOf } from '../algebra/operands.js';
import { solveSparseRows, sparseProductRows } from '../algebra/sparse/index.js';
import { sum } from '../math/lists.js';
import { DISCOUNT_SPAN, type Ruler } from './clock.js';
import { firstRewards, forTheRest, needsLattice } from './first-jump.js';
import type { Inquiry, Job, Reader } from './inquiry.js';
import { summing } from './kernel.js';
import { type SampledLevel, sampleLevel, totalReader } from './level.js';
import { planGroups, planLevels } from './plan.js';
import { amountOf, type Question } from './question.js';
import { type Estimate, isWithin, type Level, refine } from './refine.js';
import type { Region } from './region.js';
import { isPlain, rewardOn } from './reward.js';
import { type Factor, kernelsOn, solveDensities } from './solve.js';
import { weightedJumps } from './weighted.js';

export interface Answer {
  /** The mean and, if it was asked for, the variance, with a number for each region. */
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
}

/** The expected total of the rewards of the jumps within each region. All regions are read from the same solves. */
export function totalRewards(question: Question, regions: readonly Region[]): Answer {
  const { settings } = question.parts;
  // Rewards in units of the largest keep their squares far from the ends of the range of doubles.
  const largest = question.jumps.reduce((most, { reward }) => Math.max(most, Math.abs(reward)), 0);
  const unit = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  const jumps = question.jumps.map((jump) => ({
    ...jump,
    reward: jump.reward / unit,
    rewardVariance: (jump.rewardVariance ?? 0) / unit / unit,
  }));
  const { estimates, converged } = converge({ ...question, jumps }, regions);
  const answer = estimates.map(({ values, errors }, moment) => {
    const restore = (x: number): number => checkRange(moment === 0 ? x * unit : x * unit * unit, question);
    // A variance, or a sum of rewards that are not negative, is below 0 only by its error.
    const signed = moment === 0 && jumps.some(({ reward }) => reward < 0);
    return {
      values: values.map((value) => restore(signed ? value : Math.max(value, 0))),
      errors: errors.map(restore),
    };
  });
  settings.onProgress?.(1);
  return { estimates: answer, converged };
}

function converge(question: Question, regions: readonly Region[]): Answer {
  const planned = regions.every(isPlain) ? forTheRest(question) : question;
  const inquiry = momentsInquiry(planned, regions);
  const estimates = refine({
    ladder: planLevels(planned, inquiry.groups),
    settings: question.parts.settings,
    solve: (cells, settings) => centred(question, inquiry, sampleLevel(inquiry, cells, settings)),
    allowed: (found) => allowedOf(found, question.tolerance),
  });
  return { estimates, converged: isConverged(estimates, question.tolerance) };
}

/** Of a mean and perhaps a variance. */
export function isConverged(estimates: readonly Estimate[], tolerance: number): boolean {
  return isWithin(estimates, allowedOf(estimates, tolerance));
}

function allowedOf(estimates: readonly Estimate[], tolerance: number): Float64Array[] {
  return scalesOf(estimates).map((scale, n) => estimates[n].errors.map(() => tolerance * scale));
}

/** What the tolerance is relative to. A variance can be 0, so it counts as at least a millionth of the squared mean. */
export function scalesOf(estimates: readonly Estimate[]): number[] {
  const sizes = estimates.map(({ values }) => largestOf(values));
  return sizes.map((size, moment) => (moment === 0 ? size : Math.max(size, 1e-6 * sizes[0] ** 2)));
}

/** The quantities are E C and, for the variance, E C². */
function momentsInquiry(question: Question, regions: readonly Region[]): Inquiry {
  const { variance, rates, isRough } = question;
  const hasPairs = variance && !regions.every(isPlain);
  const whole = variance ? 'whole' : undefined;
  return {
    groups: needsLattice(question) ? planGroups(question, regions, hasPairs) : [],
    clocks: rates.length,
    places: regions.length,
    known: (variance ? [1, 2] : [1]).map((power) =>
      firstRewards(question, power, regions.length, (jump) => amountOf(jump, power)),
    ),
    // A share that tapers has no step, so whatever a lattice misplaces shows as a change between lattices.
    ignoresEdges: isRough || regions.some(([piece]) => piece?.tapers),
    *solve(job, rulers) {
      if (hasPairs) yield* pairsOfJumps(job, rulers);
      if (job.blurred !== undefined) return;
      const rewards = job.regions.map((region) => rewardOn(rulers, region));
      yield* solveDensities(job, rulers, hasPairs ? 'squares' : whole).map((density, moment) =>
        totalReader(moment, density, rulers, (place) => rewards[place].share(moment + 1)),
      );
    },
    flows(job, rulers) {
      const jumps = job.problem.jumps.map((jump) => ({ ...jump, reward: Math.abs(jump.reward) }));
      const gross = solveDensities({ ...job, problem: { ...job.problem, jumps } }, rulers, whole);
      return gross.map(({ values }, quantity) => ({ quantity, values }));
    },
  };
}

/** 2 Σ_{k<n} c_k cₙ where a region pays a share: the earlier jump is weighed on the lattice, and the later when read. */
function* pairsOfJumps(job: Job, rulers: readonly Ruler[]): Iterable<Reader> {
  if (job.regions.flat().every(({ isRemoved }) => isRemoved)) return;
  const amount: Factor = ({ reward }) => reward;
  const earlierIn = weightedJumps(job, rulers, 2, [amount]);
  const { matrix, horizon } = kernelsOn(job, rulers, 1);
  const [kernel, earning] = [matrix(() => 1), matrix((jump) => 2 * amount(jump), 1)];
  const settings = summing(job.settings, false);
  for (const [place, region] of job.regions.entries()) {
    const { cover } = rewardOn(rulers, region);
    if (cover.length === 0) continue;
    const entries = solveSparseRows(kernel, earlierIn(region)[0], horizon, settings);
    const values = sparseProductRows(entries, earning, horizon, settings).data;
    const rounding = PAIR_ROUNDING * sum(values.map(Math.abs));
    yield totalReader(1, { values, rounding }, rulers, (other) => (other === place ? cover : []));
  }
}

/** Of two solves and a subtraction. */
const PAIR_ROUNDING = 1e-11;

/** From E C and E C² to the mean and the variance. */
function centred(
  { rates }: Question,
  { groups, ignoresEdges }: Inquiry,
  { samples, slacks, unseen }: SampledLevel,
): Level {
  const means = samples[0].values();
  const addCentring = (errors: Float64Array[]): Float64Array[] => {
    errors[1]?.forEach((_, r) => (errors[1][r] += 2 * Math.abs(means[r]) * errors[0][r]));
    return errors;
  };
  addCentring(samples.map(({ rounding }) => rounding));
  if (samples[1]) samples[0].data.forEach((mean, at) => (samples[1].data[at] -= mean * mean));

  const unlimited = rates.map((_, u) => groups.some(({ problem }) => problem.limits[u] === Infinity));
  /** `size` is that of the moment about 0, which an error in the laws' means scales where no edge has shown it. */
  const slackError = (size: number): number =>
    sum(
      slacks.map((slack, u) => {
        if (ignoresEdges) return slack * size * DISCOUNT_SPAN;
        if (rates[u] === 0) return 0;
        return unlimited[u] ? slack * size * DISCOUNT_SPAN + Math.exp(-DISCOUNT_SPAN) : slack * size;
      }),
    );
  return {
    readings: samples.map((own, moment) =>
      own.reading((value, r) => slackError(Math.abs(value) + moment * means[r] ** 2)),
    ),
    unseen: () => addCentring(unseen()),
  };
}

function checkRange(value: number, { noun }: Question): number {
  if (Number.isFinite(value)) return value;
  throw new MarkovRenewalError(
    'OVERFLOW',
    `The total of the ${noun}s, or its variance, is too large for a double.`,
  );
}

/** From a mean and perhaps a variance to the mean and the mean square, which can be added up and averaged. */
export function aboutZero(estimates: readonly Estimate[]): Estimate[] {
  return withSquaredMean(estimates, 1);
}

/** The way back. */
export function aboutMean(moments: readonly Estimate[]): Estimate[] {
  return withSquaredMean(moments, -1);
}

function withSquaredMean([mean, second]: readonly Estimate[], sign: number): Estimate[] {
  if (!second) return [mean];
  const values = second.values.map((value, r) => Math.max(value + sign * mean.values[r] ** 2, 0));
  const errors = second.errors.map((error, r) => error + 2 * Math.abs(mean.values[r]) * mean.errors[r]);
  return [mean, { values, errors }];
}

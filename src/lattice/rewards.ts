// The expected total of the rewards within regions, and its variance.
import { MarkovRenewalError } from '../base/errors.js';
import { largestOf } from '../algebra/operands.js';
import type { Settings } from '../algebra/options.js';
import { sum } from '../math/lists.js';
import { combinations, DISCOUNT_SPAN } from './clock.js';
import { firstRewards, needsLattice } from './first-jump.js';
import { summed, totalOver } from './integrate.js';
import { approaches, approaching } from './kinks.js';
import { type Level, Samples } from './level.js';
import { type Group, planGroups, planLevels } from './plan.js';
import type { Question } from './question.js';
import { type Estimate, isWithin, refine } from './refine.js';
import type { Region } from './region.js';
import { solveDensities } from './solve.js';
import { rememberCells } from './tabulate.js';
import { addUnseen } from './unseen.js';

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
  const jumps = question.jumps.map((jump) => ({ ...jump, reward: jump.reward / unit }));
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
  const groups = needsLattice(question) ? planGroups(question, regions) : [];
  const allowed = (estimates: readonly Estimate[]): Float64Array[] =>
    scalesOf(estimates).map((scale) => new Float64Array(regions.length).fill(question.tolerance * scale));
  const estimates = refine({
    ladder: planLevels(question, groups),
    settings: question.parts.settings,
    solve: (cells, settings) => solveLevel(question, groups, regions.length, cells, settings),
    allowed,
  });
  return { estimates, converged: isWithin(estimates, allowed(estimates)) };
}

/** What the tolerance is relative to. A variance can be 0, so it counts as at least a millionth of the squared mean. */
function scalesOf(estimates: readonly Estimate[]): number[] {
  const sizes = estimates.map(({ values }) => largestOf(values));
  return sizes.map((size, moment) => (moment === 0 ? size : Math.max(size, 1e-6 * sizes[0] ** 2)));
}

function solveLevel(
  question: Question,
  groups: readonly Group[],
  count: number,
  cells: number,
  settings: Settings,
): Level {
  const { variance, rates } = question;
  const cellsOf = rememberCells();
  const moments = variance ? [0, 1] : [0];
  const firsts = moments.map((moment) => firstRewards(question, moment, count));
  const samples = firsts.map(({ values }) => {
    const own = new Samples(count, rates.length);
    const width = own.data.length / count;
    values.forEach((value, r) => own.data.fill(value, r * width, (r + 1) * width));
    return own;
  });
  const rounding = firsts.map(({ errors }) => errors);
  const solved = groups.map((group) => {
    const job = { problem: group.problem, variance, discounted: rates.some(Boolean), settings, cellsOf };
    const divisions = group.clocks.map((clock) => clock.divide(cells));
    const approach = approaches(group.problem, divisions, cells);
    const ways = group.regions.map(([piece, other]) =>
      piece && !other && !piece.slopes ? approach(piece.limits) : undefined,
    );
    for (const { sign, rulers } of combinations(divisions)) {
      solveDensities(job, rulers).forEach((density, moment) => {
        const lattice = summed(rulers, density.values);
        group.regions.forEach((region, r) => {
          const way = rulers.some(({ smooth }) => smooth) ? ways[r] : undefined;
          const read = (axis: number, shift: number): number =>
            totalOver(
              lattice,
              region,
              rulers.map((_, u) => (u === axis ? shift : 0)),
            );
          samples[moment].add(r, rulers, sign, approaching(way, read));
          for (const piece of region) rounding[moment][r] += Math.abs(piece.sign) * density.rounding;
        });
      });
    }
    return { group, job, divisions, ways };
  });

  const means = rounding[0].map((_, r) => samples[0].value(r));
  /** From errors of E C and E C² to those of the mean and the variance. */
  const centred = (errors: Float64Array[]): Float64Array[] =>
    errors.map((own, moment) =>
      moment === 0 ? own : own.map((error, r) => error + 2 * Math.abs(means[r]) * errors[0][r]),
    );
  if (variance) samples[0].data.forEach((mean, at) => (samples[1].data[at] -= mean * mean));

  const slacks = rates.map((_, u) => Math.max(0, ...solved.map(({ divisions }) => divisions[u].slack)));
  const unlimited = rates.map((_, u) => groups.some(({ problem }) => problem.limits[u] === Infinity));
  /** `size` is that of the moment about 0, which an error in the discount scales. */
  const discountError = (size: number): number =>
    sum(
      slacks.map((slack, u) => {
        if (rates[u] === 0) return 0;
        return unlimited[u] ? slack * size * DISCOUNT_SPAN + Math.exp(-DISCOUNT_SPAN) : slack * size;
      }),
    );

  return {
    readings: centred(rounding).map((noise, moment) => {
      const values = means.map((_, r) => samples[moment].value(r));
      const local = means.map(
        (mean, r) =>
          samples[moment].localError(r, cells, slacks) +
          discountError(Math.abs(values[r]) + moment * mean * mean),
      );
      return { values, local, rounding: noise };
    }),
    unseen() {
      const bounds = moments.map(() => new Float64Array(count));
      for (const { group, job, divisions, ways } of solved)
        addUnseen(bounds, group.regions, ways, job, divisions, cells);
      return centred(bounds);
    },
  };
}

function checkRange(value: number, { noun }: Question): number {
  if (Number.isFinite(value)) return value;
  throw new MarkovRenewalError(
    'OVERFLOW',
    `The total of the ${noun}s, or its variance, is too large for a double.`,
  );
}

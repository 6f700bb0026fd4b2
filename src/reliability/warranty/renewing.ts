// A warranty that starts afresh at each claim. The claims then form a Markov chain of their own, whose step from a state
// is the first claim within the cover, if there is one. With one state that makes F / (1 − F) claims.
import type { MarkovRenewalError } from '../../base/errors.js';
import { type Notice, refusal } from '../../base/notice.js';
import { largestOf } from '../../algebra/operands.js';
import { type ChainParts, pointMass } from '../../chain/model/parts.js';
import { type UnitAtRate, unitRateOf } from '../../chain/model/unit-rate.js';
import { eliminate, expectedTotals, type Move } from '../../chain/moments/elimination.js';
import { silent } from '../../chain/solving/progress.js';
import {
  aboutMean,
  aboutZero,
  amountOf,
  type Answer,
  claimChances,
  type Claims,
  type Estimate,
  estimateOf,
  isConverged,
  type Question,
  reachAlong,
  rectangle,
  type Region,
  type RewardedJump,
  scalesOf,
} from '../../lattice/index.js';
import { sum } from '../../math/lists.js';
import { columnLaw } from '../../sojourn/table.js';

type ClaimSolver = (question: Question, regions: readonly Region[]) => Answer;

/** A step of the chain of claims. Its states are the start of the unit, and then those that a claim leads to. */
interface ClaimStep {
  readonly from: number;
  readonly to: number;
  readonly claim: RewardedJump;
  /** The question in which this step earns 1, and nothing follows any claim. */
  readonly question: Question;
}

/** The share of the tolerance that the chance of a claim gets at first. A long run of claims magnifies its error. */
const FIRST_SHARE = 0.2;
/** No lattice reaches a smaller tolerance. */
const FINEST = 1e-12;

export function renewingCosts(question: Question, regions: readonly Region[], plain: ClaimSolver): Answer {
  const { tolerance } = question;
  let couldBeFiner = true;
  const attempt = (share: number): Answer => {
    const estimates = momentsOf(question, regions, (own, paid) => {
      const found = plain({ ...own, tolerance: Math.max(share * tolerance, FINEST) }, paid);
      couldBeFiner &&= found.converged;
      return found;
    });
    return { estimates, converged: isConverged(estimates, tolerance) };
  };
  let answer = attempt(FIRST_SHARE);
  // Where the chances were as exact as asked, their errors were magnified too far.
  if (!answer.converged && couldBeFiner) {
    const { estimates } = answer;
    const reached = Math.max(
      ...scalesOf(estimates).map((scale, n) => largestOf(estimates[n].errors) / scale),
    );
    answer = attempt((FIRST_SHARE ** 3 * tolerance) / reached);
  }
  question.parts.settings.onProgress?.(1);
  return answer;
}

/**
 * With d the discount at the first claim, s the share paid of its cost c, and C′ the total from there on, the total is
 * C = d (s c + C′). So E C and E C² each solve a linear system over the steps.
 */
function momentsOf(question: Question, regions: readonly Region[], solve: ClaimSolver): Estimate[] {
  const { steps, states } = stepsOf(question);
  const { variance } = question;
  const tapers = regions.some(([piece]) => piece.tapers);
  const covers = regions.map((region) => (tapers ? [rectangle(region[0].limits)] : region));
  /** For each step, the expectation of d to the power `times`, times the share of `paid`, all to the `power`. */
  const worth = (times: number, paid: readonly Region[], power = 1): Estimate[] =>
    steps.map((step) => {
      const rates = question.rates.map((rate) => times * rate);
      return aboutZero(solve({ ...step.question, rates, variance: power > 1 }, paid).estimates)[power - 1];
    });
  const d = worth(1, covers);
  const ds = tapers ? worth(1, regions) : d;
  const dd = variance && question.rates.some(Boolean) ? worth(2, covers) : d;
  const [dds, ddss] = variance && tapers ? [worth(2, regions), worth(1, regions, 2)] : [dd, dd];

  /** Within region r, with every expectation moved by `by` times its error. */
  const momentsAt = (r: number, by: number, rewardOf: (reward: number) => number): number[] => {
    const at = (list: readonly Estimate[], n: number): number => list[n].values[r] + by * list[n].errors[r];
    const totals = (
      onward: readonly Estimate[],
      term: (step: ClaimStep, n: number) => number,
    ): Float64Array => {
      const moves = steps.map(({ from, to }, n) => ({ from, to, probability: at(onward, n) }));
      const terms = new Float64Array(states);
      steps.forEach((step, n) => (terms[step.from] += term(step, n)));
      return expectedTotals(eliminate(moves, leaksOf(moves, states), neverEnds), terms);
    };
    const means = totals(d, ({ claim }, n) => at(ds, n) * rewardOf(claim.reward));
    const square = ({ claim, to }: ClaimStep, n: number): number =>
      at(ddss, n) * amountOf(claim, 2) + 2 * at(dds, n) * rewardOf(claim.reward) * means[to];
    return variance ? [means[0], totals(dd, square)[0]] : [means[0]];
  };
  const found = regions.map((_, r) => {
    const [gross, most] = [momentsAt(r, 0, Math.abs), momentsAt(r, 1, Math.abs)];
    return momentsAt(r, 0, Number).map((value, n) => ({ value, error: most[n] - gross[n] }));
  });
  return aboutMean(found[0].map((_, n) => estimateOf(found.map((moments) => moments[n]))));
}

/** As `claimChances`. The chain of claims is put to the lattice as one whose jumps take no time. */
export function renewingChances(
  question: Question,
  regions: readonly Region[],
  claims: Claims,
  solve: ClaimSolver,
): Estimate[] {
  const { steps, states } = stepsOf(question);
  const tolerance = Math.max(question.tolerance * FIRST_SHARE ** 3, FINEST);
  const chances = steps.map((step) => solve({ ...step.question, tolerance }, regions).estimates[0]);
  const law = columnLaw([Float64Array.of(0)], Float64Array.of(1));
  const names = new Array<string>(states + 1).fill('');
  const parts = {
    states: names,
    initial: pointMass({ states: names }, 0),
    settings: silent(question.parts.settings),
  };
  const chancesAt = (r: number, by: number): Estimate[] => {
    const made = steps.map(({ from, to, claim: { reward, kind } }, n) => {
      return { from, to, law, reward, kind, probability: chances[n].values[r] + by * chances[n].errors[r] };
    });
    const ends = Array.from(leaksOf(made, states), (probability, from) => ({
      from,
      to: states,
      law,
      reward: 0,
      probability,
    }));
    const own = { ...question, parts, jumps: [...made, ...ends], rates: [0] };
    return claimChances(own, [[rectangle([Infinity])]], claims).estimates;
  };
  const found = regions.map((_, r) => [chancesAt(r, 0), chancesAt(r, 1)]);
  return claims.listed.map((_, n) =>
    estimateOf(
      found.map(([own, most]) => {
        const value = own[n]?.values[0] ?? 0;
        return { value, error: most[n] ? Math.abs(most[n].values[0] - value) + most[n].errors[0] : 0 };
      }),
    ),
  );
}

/** The chance of the most extreme rates that doubles can follow, and that of outlasting a cover which counts as none. */
const [RAREST_RATE, NO_CHANCE] = [1e-300, 1e-12];

/**
 * The warning for a chain that `keepsRate`, where units of an extreme rate are as good as sure to claim within a cover.
 * F / (1 − F) may then grow faster than such rates become rare, too far out for any average to meet it.
 */
export function endlessRates(parts: ChainParts, regions: readonly Region[]): Notice[] {
  const { components, at } = unitRateOf(parts);
  const extremes = components.flatMap(({ rate: { family, shift } }) =>
    [family.quantile(RAREST_RATE, 1), family.quantile(1, RAREST_RATE)].map((rate) => at(shift + rate)),
  );
  const neverEnding = ({ parts: { transitions }, slopes }: UnitAtRate): boolean => {
    const origin = slopes.map(() => 0);
    const end = regions.reduce((most, region) => Math.max(most, reachAlong(region, origin, slopes)), 0);
    return transitions.every(
      ({ law }) => law.cells([Float64Array.of(Math.min(end, Number.MAX_VALUE))])[1] < NO_CHANCE,
    );
  };
  if (!extremes.some(neverEnding)) return [];
  const text =
    'Units at the most extreme rates of use would renew this warranty almost for ever, so the true mean and variance may be infinite, and this result leaves those rare units out; a limit on both clocks usually prevents that.';
  return [{ code: 'endless-rates', text }];
}

function stepsOf(question: Question): { steps: ClaimStep[]; states: number } {
  const { parts, jumps } = question;
  const keyOf = ({ to, reward, rewardVariance, kind }: RewardedJump): string =>
    [to, reward, rewardVariance, kind].join();
  const claims = [
    ...new Map(jumps.filter(({ reward }) => reward !== 0).map((jump) => [keyOf(jump), jump])).values(),
  ];
  // A unit that starts in one state shares its first step with the claims that lead there.
  const targets = [...new Set([parts.initial.indexOf(1), ...claims.map(({ to }) => to)])];
  const ended = parts.states.length;
  const steps = targets.flatMap((state, from) => {
    const initial = [...(state < 0 ? parts.initial : pointMass(parts, state)), 0];
    return claims.map((claim) => ({
      from,
      to: targets.indexOf(claim.to),
      claim,
      question: {
        ...question,
        parts: { states: [...parts.states, ''], initial, settings: silent(parts.settings) },
        jumps: jumps.map((jump) =>
          jump.reward === 0
            ? jump
            : { ...jump, to: ended, reward: Number(keyOf(jump) === keyOf(claim)), rewardVariance: 0 },
        ),
      },
    }));
  });
  return { steps, states: targets.length };
}

/** For each state, the chance that the cover runs out with no claim. Where a claim is sure, errors may leave it below 0. */
function leaksOf(moves: readonly Move[], states: number): Float64Array {
  const leaks = Float64Array.from({ length: states }, (_, state) =>
    Math.max(1 - sum(moves.flatMap(({ from, probability }) => (from === state ? probability : []))), 0),
  );
  // Only the elimination can tell whether some states are then never left.
  eliminate(moves, leaks, neverEnds);
  return leaks;
}

function neverEnds(): MarkovRenewalError {
  return refusal('UNDEFINED_QUANTITY', {
    code: 'endless-cost',
    text: 'A claim within the limits is sure, or too nearly so to tell, so a renewing warranty never ends; use shorter limits.',
  });
}

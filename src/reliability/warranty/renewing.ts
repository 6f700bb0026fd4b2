// A warranty that starts afresh at each claim. The claims then form a Markov chain of their own, whose step from a state
// is the first claim within the cover, if there is one. With one state that makes F / (1 − F) claims.
import type { MarkovRenewalError } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { largestOf } from '../../algebra/operands.js';
import { pointMass } from '../../chain/model/parts.js';
import { eliminate, expectedTotals } from '../../chain/moments/elimination.js';
import { silent } from '../../chain/solving/progress.js';
import {
  amountOf,
  type Answer,
  claimChances,
  type Claims,
  type Estimate,
  isConverged,
  type Question,
  rectangle,
  type Region,
  type RewardedJump,
  scalesOf,
} from '../../lattice/index.js';
import { sum } from '../../math/lists.js';
import { columnLaw } from '../../sojourn/table.js';

type Solver = (question: Question, regions: readonly Region[]) => Answer;

/** A step of the chain of claims. Its states are the start of the unit, and then those that a claim leads to. */
interface Step {
  readonly from: number;
  readonly to: number;
  readonly claim: RewardedJump;
  /** The question in which this step earns 1, and nothing follows any claim. */
  readonly question: Question;
}

/** The share of the tolerance that the chance of a claim gets at first. A long run of claims magnifies its error. */
const FIRST_SHARE = 0.2;

export function renewingCosts(question: Question, regions: readonly Region[], plain: Solver): Answer {
  const { steps, states } = stepsOf(question);
  const tapers = regions.some(([piece]) => piece.tapers);
  const covers = regions.map((region) => (tapers ? [rectangle(region[0].limits)] : region));
  return untilConverged(question, plain, (solve) => {
    /** For each step, the expected discount, taken `times` over, times the share paid within `paid` to the `power`. */
    const worth = (times: number, paid: readonly Region[], power = 1): Estimate[] =>
      steps.map((step) => {
        const rates = question.rates.map((rate) => times * rate);
        const [mean, spread] = solve({ ...step.question, rates, variance: power > 1 }, paid).estimates;
        if (!spread) return mean;
        const errors = spread.errors.map((error, r) => error + 2 * mean.values[r] * mean.errors[r]);
        return { values: spread.values.map((value, r) => value + mean.values[r] ** 2), errors };
      });
    const goesOn = worth(1, covers);
    const paid = tapers ? worth(1, regions) : goesOn;
    const goesOnTwice = question.variance && question.rates.some(Boolean) ? worth(2, covers) : goesOn;
    const [paidTwice, squared] =
      question.variance && tapers ? [worth(2, regions), worth(1, regions, 2)] : [goesOnTwice, goesOnTwice];

    /** E C and E C², with every chance moved by `by` times its error. */
    const momentsAt = (r: number, by: number, rewardOf: (reward: number) => number): number[] => {
      const at = (list: readonly Estimate[], n: number): number => list[n].values[r] + by * list[n].errors[r];
      const totals = (
        chances: readonly Estimate[],
        term: (step: Step, n: number) => number,
      ): Float64Array => {
        const moves = steps.map(({ from, to }, n) => ({ from, to, probability: at(chances, n) }));
        const terms = new Float64Array(states);
        steps.forEach((step, n) => (terms[step.from] += term(step, n)));
        return expectedTotals(eliminate(moves, leaksOf(moves, states), neverEnds), terms);
      };
      const means = totals(goesOn, ({ claim }, n) => at(paid, n) * rewardOf(claim.reward));
      if (!question.variance) return [means[0]];
      const square = ({ claim, to }: Step, n: number): number =>
        at(squared, n) * amountOf(claim, 2) + 2 * at(paidTwice, n) * rewardOf(claim.reward) * means[to];
      return [means[0], totals(goesOnTwice, square)[0]];
    };
    const found = regions.map((_, r) => {
      const [[mean, square], gross, most] = [
        momentsAt(r, 0, Number),
        momentsAt(r, 0, Math.abs),
        momentsAt(r, 1, Math.abs),
      ];
      const [error, squareError] = most.map((moment, n) => moment - gross[n]);
      return {
        values: [mean, Math.max(square - mean * mean, 0)],
        errors: [error, squareError + 2 * Math.abs(mean) * error],
      };
    });
    return (question.variance ? [0, 1] : [0]).map((n) => ({
      values: Float64Array.from(found, ({ values }) => values[n]),
      errors: Float64Array.from(found, ({ errors }) => errors[n]),
    }));
  });
}

/** As `claimChances`. The chain of claims is put to the lattice as one whose jumps take no time. */
export function renewingChances(
  question: Question,
  regions: readonly Region[],
  claims: Claims,
  solve: Solver,
): Estimate[] {
  const { steps, states } = stepsOf(question);
  const tolerance = Math.max(question.tolerance * FIRST_SHARE ** 3, 1e-12);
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
  return claims.listed.map((_, n) => ({
    values: Float64Array.from(found, ([own]) => own[n]?.values[0] ?? 0),
    errors: Float64Array.from(found, ([own, most]) =>
      most[n] ? Math.abs(most[n].values[0] - (own[n]?.values[0] ?? 0)) + most[n].errors[0] : 0,
    ),
  }));
}

function stepsOf(question: Question): { steps: Step[]; states: number } {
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
function leaksOf(
  moves: readonly { from: number; to: number; probability: number }[],
  states: number,
): Float64Array {
  const leaks = Float64Array.from({ length: states }, (_, state) =>
    Math.max(1 - sum(moves.flatMap(({ from, probability }) => (from === state ? probability : []))), 0),
  );
  // Only the elimination can tell whether some states are then never left.
  eliminate(moves, leaks, neverEnds);
  return leaks;
}

/** Tries once more where the chances were as exact as asked, but their errors were magnified too far. */
function untilConverged(
  { tolerance, parts }: Question,
  solve: Solver,
  attempt: (solve: Solver) => Estimate[],
): Answer {
  let couldBeFiner = true;
  const at = (share: number): Answer => {
    const estimates = attempt((question, regions) => {
      const found = solve({ ...question, tolerance: Math.max(share * tolerance, 1e-12) }, regions);
      couldBeFiner &&= found.converged;
      return found;
    });
    return { estimates, converged: isConverged(estimates, tolerance) };
  };
  let answer = at(FIRST_SHARE);
  if (!answer.converged && couldBeFiner) {
    const reached = Math.max(
      ...scalesOf(answer.estimates).map((scale, n) => largestOf(answer.estimates[n].errors) / scale),
    );
    answer = at((FIRST_SHARE ** 3 * tolerance) / reached);
  }
  parts.settings.onProgress?.(1);
  return answer;
}

function neverEnds(): MarkovRenewalError {
  return refusal('UNDEFINED_QUANTITY', {
    code: 'endless-cost',
    text: 'A claim within the limits is sure, or too nearly so to tell, so a renewing warranty never ends; use shorter limits.',
  });
}

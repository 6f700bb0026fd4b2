// What a path's first jump earns, taken from its law. In a warranty that is often most of the total, and it is the
// roughest part: on a line or a narrow ridge it has a kink wherever that meets a corner of the region.
import { accumulate, pointCount } from '../base/box.js';
import { oncePerLaw } from '../chain/model/parts.js';
import { discountedRise } from '../math/integral.js';
import { dot, sum } from '../math/lists.js';
import { partsOf } from '../sojourn/families/mixture.js';
import type { Law } from '../sojourn/law.js';
import { cornersOf, hasAtoms } from './corners.js';
import { boxCuts, onWayToReward } from './problem.js';
import type { Question, RewardedJump } from './question.js';
import { type Estimate, estimateOf, type ValueWithError } from './refine.js';
import { reachAlong, type Region } from './region.js';
import { expectedShare } from './reward.js';
import { LAW_ERROR } from './tabulate.js';

/** A table with more cells than this, for the corners of all the regions, may take longer than it saves. */
const MOST_CELLS = 2 ** 17;

/** The same question with `asFirst` on each jump from the start whose law can give it. */
export function withFirstJumps(question: Question, regions: readonly Region[]): Question {
  const { parts, rates, variance, tolerance } = question;
  const powers = variance ? [1, 2] : [1];
  const tapers = regions.some(([piece]) => piece?.tapers);
  // One clock has no ridges, and its lattices can be more exact than a law's own probabilities.
  const inBoxes = rates.length > 1 && !rates.some(Boolean) ? boxReader(regions) : undefined;
  const sharesOf = (power: number, within: (plain: Region) => ValueWithError): Estimate =>
    estimateOf(regions.map((region) => expectedShare(region, power, within, { tolerance: tolerance / 1e3 })));
  const asFirst = oncePerLaw((law): Estimate[] | undefined => {
    const { ray, isEndless } = law;
    if (isEndless) return undefined;
    if (ray)
      return powers.map((power) => sharesOf(power, alongRay(ray, power * dot(rates, ray.slopes), tolerance)));
    if (!inBoxes || rates.some((_, u) => hasAtoms(law, u))) return undefined;
    const within = tapers ? ([{ limits }]: Region): number => law.cells(boxCuts(limits))[0] : inBoxes(law);
    return powers.map((power) =>
      sharesOf(power, (plain) => {
        const value = within(plain);
        return { value, error: LAW_ERROR * value };
      }),
    );
  });
  const jumps = question.jumps.flatMap((jump) =>
    parts.initial[jump.from] === 0 || jump.reward === 0
      ? jump
      : partsOf(jump.law).map(({ weight, law }) => ({
          ...jump,
          probability: jump.probability * weight,
          law,
          asFirst: asFirst(law),
        })),
  );
  return { ...question, jumps };
}

/** The part of a total of `amount` × worth to this power that the jumps with `asFirst` earn as the first. */
export function firstRewards(
  { parts, jumps }: Question,
  power: number,
  regions: number,
  amount: (jump: RewardedJump) => number,
): Estimate {
  const [values, errors] = [new Float64Array(regions), new Float64Array(regions)];
  for (const jump of jumps) {
    const weight = parts.initial[jump.from] * jump.probability * amount(jump);
    const first = jump.asFirst?.[power - 1];
    first?.values.forEach((value, r) => {
      values[r] += weight * value;
      errors[r] += Math.abs(weight) * first.errors[r];
    });
  }
  return { values, errors };
}

/** Where the first jumps are known without a lattice, the rest is often under a tenth of the total. */
const REST_OF_TOTAL = 12;

/** The question to plan for. Its lattices start as for the rest alone, and are refined as far as the true one needs. */
export function forTheRest(question: Question): Question {
  const knowsFirsts = question.rates.length > 1 && question.jumps.some(({ asFirst }) => asFirst);
  return knowsFirsts ? { ...question, tolerance: REST_OF_TOTAL * question.tolerance } : question;
}

/** Whether anything can be earned beyond that. */
export function needsLattice(question: Question): boolean {
  const jumps = onWayToReward(question.jumps, question.parts.initial);
  const entered = new Set(jumps.map(({ to }) => to));
  return jumps.some(({ from, reward, asFirst }) => reward !== 0 && (!asFirst || entered.has(from)));
}

function alongRay(
  { life, slopes }: Required<Law>['ray'],
  rate: number,
  tolerance: number,
): (region: Region) => ValueWithError {
  const ended = (time: number): number => life.cells([Float64Array.of(time)])[0];
  const terms = { rate, knots: life.knots(0), tolerance: tolerance / 1e4 };
  const origin = slopes.map(() => 0);
  return (region) => {
    const { value, error } = discountedRise(ended, { ...terms, end: reachAlong(region, origin, slopes) });
    return { value, error: error + LAW_ERROR * value };
  };
}

/** The probability of each region under a law with no atoms; undefined unless all are made of a few boxes. */
function boxReader(regions: readonly Region[]): ((law: Law) => (region: Region) => number) | undefined {
  const pieces = regions.flat();
  const { last, placeOf, cellsOf } = cornersOf(
    pieces[0].limits.map((_, u) => pieces.map(({ limits }) => limits[u])),
  );
  if (pieces.some(({ slopes }) => slopes) || pointCount(last) > MOST_CELLS) return undefined;
  return (law) => {
    const within = cellsOf(law);
    accumulate(within, last);
    return (region) => sum(region.map(({ sign, limits }) => sign * within[placeOf(limits)]));
  };
}

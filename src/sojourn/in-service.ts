// What the readings of a unit in service say about the rest of its sojourn.
//
// Under a usage law they reveal the unit's rate, which it keeps. Under any other law they say only that the sojourn
// has outlasted them. Where a state has laws of both kinds, the rate decides among the usage laws alone.
import { MarkovRenewalError, show } from '../base/errors.js';
import { exp, log } from '../math/elementary.js';
import { sum } from '../math/lists.js';
import { mixtureLaw, partsOf } from './families/mixture.js';
import type { Law, Part, Usage } from './law.js';
import { rayLaw } from './ray.js';
import { residualLaw } from './residual.js';
import { shiftedLaw } from './shift.js';
import { univariateLaw } from './univariate.js';
import { logDensityOfRate, posterior, sinceShift, slopesAt, stretchAt } from './usage.js';

/** The probability of outlasting the readings, and what is then left; no law if the sojourn never ends. */
interface Remainder {
  readonly probability: number;
  readonly law?: Law;
}

/**
 * For a sojourn in `state` that is one of `choices` and has lasted for `elapsed`: how likely each choice has become,
 * and what is left of it. The weights sum to 1, or are all 0 if the sojourn will never end.
 */
export function whatRemains(choices: readonly Part[], elapsed: readonly number[], state: string): Part[] {
  const shareOf = sharesGivenRate(choices, elapsed);
  const known = new Map<Law, Remainder>();
  const remainderOf = (law: Law): Remainder => {
    const found = known.get(law) ?? remainder(law, elapsed);
    known.set(law, found);
    return found;
  };
  const remains = choices.map((choice) =>
    componentsOf(choice.law)
      .map(({ weight, law }) => ({ weight: choice.weight * weight * shareOf(law), law }))
      .filter(({ weight }) => weight > 0)
      .map(({ weight, law }) => ({
        weight: weight * remainderOf(law).probability,
        law: remainderOf(law).law,
      }))
      .filter(({ weight }) => weight > 0),
  );
  const all = remains.flat();
  if (choices.length > 0 && all.length === 0) throw cannotLast(choices, elapsed, state);
  if (all.some(({ law }) => law) && !all.every(({ law }) => law)) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `elapsed is ${show(elapsed)}, a usage rate of 0 at which some sojourns in ${show(state)} never end and others do; give a usage above 0.`,
    );
  }
  const lasting = sum(all.map(({ weight }) => weight));
  return remains.map((own, n) => {
    const parts = own.filter((part): part is Part => part.law !== undefined);
    const weight = sum(parts.map((part) => part.weight));
    if (weight === 0) return { weight, law: choices[n].law };
    const law = mixtureLaw(parts.map((part) => ({ weight: part.weight / weight, law: part.law })));
    return { weight: weight / lasting, law };
  });
}

/** A mixture is taken apart only where a component needs it. */
function componentsOf(law: Law): readonly Part[] {
  return partsOf(law).some((part) => part.law.usage) ? partsOf(law) : [{ weight: 1, law }];
}

/** The rate that the readings reveal: undefined while the unit is new or within the law's shift, NaN if none fits. */
export function revealedRate(usage: Usage, elapsed: readonly number[]): number | undefined {
  const [age, used] = sinceShift(usage, elapsed);
  if ((age <= 0 && used <= 0) || elapsed.every((reading) => reading === 0)) return undefined;
  return age > 0 && used >= 0 ? used / age : NaN;
}

/** How many times likelier the revealed rate makes each law. The usage laws together keep their weight. */
function sharesGivenRate(choices: readonly Part[], elapsed: readonly number[]): (law: Law) => number {
  const read = new Map<Law, { weight: number; logDensity: number }>();
  for (const choice of choices) {
    for (const { weight, law } of partsOf(choice.law)) {
      const rate = law.usage && revealedRate(law.usage, elapsed);
      if (!law.usage || rate === undefined || choice.weight === 0) continue;
      // The density of the usage at the age read is that of the rate, divided by the age.
      const [age] = sinceShift(law.usage, elapsed);
      const logDensity = rate >= 0 ? logDensityOfRate(law.usage.rate, rate) - log(age) : -Infinity;
      read.set(law, { weight: (read.get(law)?.weight ?? 0) + choice.weight * weight, logDensity });
    }
  }
  const weights = [...read.values()].map(({ weight }) => weight);
  const { logWeights } = posterior(
    weights,
    [...read.values()].map(({ logDensity }) => logDensity),
  );
  const together = sum(weights);
  const shares = new Map(
    [...read.keys()].map((law, k) => [law, (together * exp(logWeights[k])) / weights[k]]),
  );
  return (law) => shares.get(law) ?? 1;
}

function remainder(law: Law, elapsed: readonly number[]): Remainder {
  const { usage } = law;
  if (!usage || law.isEndless) return residualLaw(law, elapsed);
  const rate = revealedRate(usage, elapsed);
  if (rate === undefined) {
    const back = elapsed.map((reading) => -reading);
    return { probability: 1, law: shiftedLaw(law, back) };
  }
  const stretch = stretchAt(usage, rate);
  if (stretch === Infinity) return { probability: 1 };
  if (stretch === 0) return { probability: 0 };
  const whole = shiftedLaw(univariateLaw(usage.age.family), [usage.age.shift]);
  const left = residualLaw(whole, [sinceShift(usage, elapsed)[0] / stretch]);
  const slopes = slopesAt(usage, rate).map((slope) => slope * stretch);
  return { probability: left.probability, law: rayLaw(left.law, slopes) };
}

function cannotLast(choices: readonly Part[], elapsed: readonly number[], state: string): MarkovRenewalError {
  const usages = choices.flatMap(({ law }) => partsOf(law).flatMap((part) => part.law.usage ?? []));
  const fits = (usage: Usage): boolean => (revealedRate(usage, elapsed) ?? Infinity) >= usage.rate.shift;
  return usages.length > 0 && !usages.some(fits) ? noSuchRate(elapsed, state) : cannotOutlast(elapsed, state);
}

export function noSuchRate(elapsed: readonly number[], state: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    `elapsed is ${show(elapsed)}, but its usage divided by its age, each less any shift, must be a rate that a unit in ${show(state)} can have.`,
  );
}

export function cannotOutlast(elapsed: readonly number[], state: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    `elapsed is ${show(elapsed)}, but must be a time that a sojourn in ${show(state)} can outlast; the probability of that is 0, or too small for a double.`,
  );
}

// Maximum likelihood, block by block.
import type { SojournModel } from '../../sojourn/model.js';
import { checkStated } from '../family/regression.js';
import { spellingOf } from '../family/spelling.js';
import type { Vector } from '../optimise/matrices.js';
import type { SearchOutcome } from '../optimise/maximise.js';
import { findMaximumAgain, findPeaks, isPeak, type Peak } from '../optimise/search.js';
import type { FitSettings } from '../options.js';
import type { FittedTransition } from '../result.js';
import { caseAt } from '../table.js';
import type { SpellTally } from '../tally.js';
import { type BlockLikelihood, blockLikelihood } from './block-likelihood.js';
import {
  type LikelihoodBlock,
  findBlocks,
  finishedCount,
  type SourceState,
  type StateCases,
  type Unknown,
} from './blocks.js';
import { parametersAt } from './parameters.js';
import { checkSupported, impossibleSpell, noMaximum } from './refusals.js';

/** The peaks of each block of the records themselves, from which the searches for resamples start. */
export type Maxima = Map<string, Peak[]>;

export interface Solved {
  readonly block: LikelihoodBlock;
  readonly likelihood: BlockLikelihood;
  readonly best: Peak;
  /** Where the other searches ended, if elsewhere; the highest first. */
  readonly others: readonly SearchOutcome[];
}

export interface BlockSolution {
  readonly sources: readonly SourceState[];
  readonly solved: readonly Solved[];
}

/** `maxima` is filled by the first call and read by later ones. */
export function solve(
  states: readonly StateCases[],
  settings: FitSettings,
  tally: SpellTally,
  maxima: Maxima,
): BlockSolution {
  const isFirst = maxima.size === 0;
  const { sources, blocks } = findBlocks(states, settings, tally);
  for (const source of sources) checkSupported(source, settings, tally);
  const solved = blocks.map((block, n): Solved => {
    const likelihood = blockLikelihood(block, settings, tally);
    const starts = (): Vector[] => checkedStarts(likelihood, settings, tally);
    const onProgress = (share: number): void => settings.onProgress?.((n + share) / blocks.length);
    const known = maxima.get(keyOf(block));
    const [best, ...others]: SearchOutcome[] = known
      ? [findMaximumAgain(likelihood, known, starts)]
      : findPeaks(likelihood, starts(), onProgress);
    if (!isPeak(best)) throw noMaximum(block, parametersAt(block, likelihood, best.point).parameters, tally);
    // Another peak may be a resample's highest. Those of a mixture alone would change the meaning of its components.
    if (isFirst) maxima.set(keyOf(block), [best, ...(block.tied.length > 0 ? others.filter(isPeak) : [])]);
    const { laws } = likelihood.unpack(best.point);
    block.laws.forEach(({ form: { regression } }, i) => regression && checkStated(regression, laws[i]));
    return { block, likelihood, best, others };
  });
  return { sources, solved };
}

/** The model at a point of each block. `sharesOf` gives the probabilities of the exits that are in no block. */
export function transitionsAt(
  { sources, solved }: BlockSolution,
  points: readonly Vector[],
  sharesOf: (source: SourceState) => Vector,
  { competing }: FitSettings,
): { sojourns: Map<Unknown, SojournModel>; transitions: FittedTransition[] } {
  const sojourns = new Map<Unknown, SojournModel>();
  const probabilities = new Map<SourceState, Vector>();
  solved.forEach(({ block, likelihood }, n) => {
    const found = likelihood.unpack(points[n]);
    block.laws.forEach((law, i) =>
      sojourns.set(law, spellingOf(law.form, found.laws[i], finishedCount(law)).model),
    );
    block.tied.forEach((source, s) => probabilities.set(source, found.probabilities[s]));
  });
  const transitions = sources.flatMap((source) => {
    const shares = probabilities.get(source) ?? sharesOf(source);
    return source.exits.map(({ to }, j) => {
      const [ends, law] = [{ from: source.from, to }, sojourns.get(source.laws[j]) as SojournModel];
      return competing ? { ...ends, after: law } : { ...ends, probability: shares[j], sojourn: law };
    });
  });
  return { sojourns, transitions };
}

/** Blocks with one key have the same coordinates. */
function keyOf({ laws, tied, races }: LikelihoodBlock): string {
  const lists = [laws, ...[...tied, ...races].map((source) => source.laws)];
  const levels = laws.map(({ form }) =>
    form.regression?.effects.map(({ column, place }) => [column.level, place]),
  );
  return JSON.stringify([lists.map((list) => list.map((law) => law.key)), levels]);
}

/** The starts at which every spell is possible. Starts are broad, so a spell that has none is outside the family. */
function checkedStarts(likelihood: BlockLikelihood, settings: FitSettings, tally: SpellTally): Vector[] {
  const starts = likelihood.starts();
  const usable = starts.filter((start) => likelihood.objective(start) > -Infinity);
  if (usable.length > 0) return usable;
  const found = likelihood.impossible(starts[0]);
  if (!found) return starts;
  throw impossibleSpell(caseAt(tally.table, found.spell), found.law, settings, tally);
}

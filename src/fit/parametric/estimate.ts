// Maximum likelihood, block by block.
import { sum } from '../../math/lists.js';
import type { SojournModel } from '../../sojourn/model.js';
import { spellingOf } from '../family/spelling.js';
import type { Vector } from '../optimise/matrices.js';
import type { Outcome } from '../optimise/maximise.js';
import { findMaximumAgain, findPeaks, isPeak, type Peak } from '../optimise/search.js';
import type { Settings } from '../options.js';
import type { Estimate } from '../result.js';
import type { Departures, Tally } from '../tally.js';
import { type BlockLikelihood, blockLikelihood } from './block-likelihood.js';
import { type Block, exitCounts, findBlocks, finishedCount, type Source, type Unknown } from './blocks.js';
import { describe, type Solved } from './describe.js';
import { frequenciesOf, parametersAt } from './parameters.js';
import { checkSupported, impossibleSpell, noMaximum } from './refusals.js';

/** The peaks of each block of the records themselves, from which the searches for resamples start. */
export type Maxima = Map<string, Peak[]>;

/** `maxima` is filled by the first call and read by later ones. */
export function estimateParametric(
  states: readonly Departures[],
  settings: Settings,
  tally: Tally,
  maxima: Maxima,
): Estimate {
  const isFirst = maxima.size === 0;
  const { sources, blocks } = findBlocks(states, settings, tally);
  for (const source of sources) checkSupported(source, settings, tally);

  const sojourns = new Map<Unknown, SojournModel>();
  const probabilities = new Map<Source, Vector>();
  const solved = blocks.map((block, n): Solved => {
    const likelihood = blockLikelihood(block, settings);
    const starts = (): Vector[] => checkedStarts(likelihood, settings, tally);
    const onProgress = (share: number): void => settings.onProgress?.((n + share) / blocks.length);
    const known = maxima.get(keyOf(block));
    const [best, ...others]: Outcome[] = known
      ? [findMaximumAgain(likelihood, known, starts)]
      : findPeaks(likelihood, starts(), onProgress);
    if (!isPeak(best)) throw noMaximum(block, parametersAt(block, likelihood, best.point).parameters, tally);
    // Another peak may be a resample's highest. Those of a mixture alone would change the meaning of its components.
    if (isFirst) maxima.set(keyOf(block), [best, ...(block.tied.length > 0 ? others.filter(isPeak) : [])]);

    const found = likelihood.unpack(best.point);
    block.laws.forEach((law, i) =>
      sojourns.set(law, spellingOf(law.form, found.laws[i], finishedCount(law)).model),
    );
    block.tied.forEach((source, s) => probabilities.set(source, found.probabilities[s]));
    return { block, likelihood, best, others };
  });

  let logLikelihood = sum(solved.map(({ best }) => best.value));
  let parameterCount = sum(solved.map(({ best }) => best.point.length));
  for (const source of sources.filter(({ kind }) => kind === 'apart')) {
    const shares = frequenciesOf(source);
    probabilities.set(source, shares);
    exitCounts(source).forEach((count, j) => (logLikelihood += count * Math.log(shares[j])));
    parameterCount += shares.length - 1;
  }
  const transitions = sources.flatMap((source) =>
    source.exits.map(({ to }, j) => {
      const [ends, law] = [{ from: source.from, to }, sojourns.get(source.laws[j]) as SojournModel];
      if (settings.competing) return { ...ends, after: law };
      return { ...ends, probability: (probabilities.get(source) as Vector)[j], sojourn: law };
    }),
  );
  return {
    transitions,
    logLikelihood,
    parameterCount,
    describe: () => describe(solved, sources, sojourns, transitions, settings, tally),
  };
}

function keyOf({ laws, tied, races }: Block): string {
  const lists = [laws, ...[...tied, ...races].map((source) => source.laws)];
  return JSON.stringify(lists.map((list) => list.map((law) => law.key)));
}

/** The starts at which every spell is possible. Starts are broad, so a spell that has none is outside the family. */
function checkedStarts(likelihood: BlockLikelihood, settings: Settings, tally: Tally): Vector[] {
  const starts = likelihood.starts();
  const usable = starts.filter((start) => likelihood.objective(start) > -Infinity);
  if (usable.length > 0) return usable;
  const found = likelihood.impossible(starts[0]);
  if (!found) return starts;
  throw impossibleSpell(found.spell, found.law, settings, tally);
}

// The estimate of a chain within a family.
import { sum } from '../../math/lists.js';
import type { CovariateColumn } from '../covariates.js';
import type { FitSettings } from '../options.js';
import type { ChainEstimate } from '../result.js';
import type { SpellTally } from '../tally.js';
import { exitCounts } from './blocks.js';
import { covariateTests } from './covariate-tests.js';
import { describe } from './describe.js';
import { frequenciesOf } from './parameters.js';
import { type BlockSolution, solve, transitionsAt } from './solution.js';

export function estimateOf(solution: BlockSolution, settings: FitSettings, tally: SpellTally): ChainEstimate {
  const { sources, solved } = solution;
  let logLikelihood = sum(solved.map(({ best }) => best.value));
  let parameterCount = sum(solved.map(({ best }) => best.point.length));
  for (const source of sources.filter(({ kind }) => kind === 'apart')) {
    const shares = frequenciesOf(source);
    exitCounts(source).forEach((count, j) => (logLikelihood += count * Math.log(shares[j])));
    parameterCount += shares.length - 1;
  }
  const { sojourns, transitions } = transitionsAt(
    solution,
    solved.map(({ best }) => best.point),
    frequenciesOf,
    settings,
  );
  const refit = (dropped: CovariateColumn): number => {
    const covariates = tally.covariates.filter((covariate) => covariate !== dropped);
    const reduced = solve(
      sources,
      { ...settings, onProgress: undefined },
      { ...tally, covariates },
      new Map(),
    );
    return sum(reduced.solved.map(({ best }) => best.value));
  };
  return {
    transitions,
    logLikelihood,
    parameterCount,
    describe: () => ({
      ...describe(solved, sources, sojourns, transitions, settings, tally),
      ...(tally.covariates.length > 0 && { covariateTests: covariateTests(solved, tally.covariates, refit) }),
    }),
  };
}

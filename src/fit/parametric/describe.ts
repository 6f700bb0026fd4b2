// What a fit reports besides its model: the estimates with their errors, and what to know before relying on them.
import type { SojournModel } from '../../sojourn/model.js';
import type { FitSettings } from '../options.js';
import type { Description, FittedTransition } from '../result.js';
import type { SpellTally } from '../tally.js';
import { pointerTo } from '../uncertainty/saved.js';
import type { SourceState, Unknown } from './blocks.js';
import {
  doubtsOnCensoring,
  doubtsOnExponent,
  doubtsOnModes,
  doubtsOnRounding,
  farMeans,
  fewSpells,
  rivalPeak,
  tooFewForIntervals,
  withoutErrors,
} from './cautions.js';
import {
  blockGroup,
  frequenciesOf,
  frequencyGroup,
  type ParameterGroup,
  parametersAt,
} from './parameters.js';
import { type BlockSolution, type Solved, transitionsAt } from './solution.js';
import {
  levelsWithoutFailures,
  doubtsOnThreshold,
  doubtsOnUnitRates,
  doubtsOnWeights,
} from './assumptions.js';

export function describe(
  solved: readonly Solved[],
  sources: readonly SourceState[],
  sojourns: ReadonlyMap<Unknown, SojournModel>,
  transitions: readonly FittedTransition[],
  settings: FitSettings,
  tally: SpellTally,
): Description {
  const groups = [
    ...solved.map(({ block, likelihood, best }) =>
      blockGroup(block, likelihood, best.point, best.metric.covariance),
    ),
    ...sources.filter(({ kind, exits }) => kind === 'apart' && exits.length > 1).map(frequencyGroup),
  ];
  const parameters = groups.flatMap(({ parameters, covariance }) =>
    parameters.map(({ scope: { from, to }, name, estimate }, n) => ({
      ...(from !== undefined && { from: tally.states[from] }),
      ...(to !== undefined && { to: tally.states[to] }),
      name,
      estimate,
      standardError: covariance[n][n] > 0 ? Math.sqrt(covariance[n][n]) : null,
    })),
  );
  const laws = [...sojourns.keys()];
  const rivals = rivalPeaks(solved, tally);
  const unsure = doubtsOnErrors(sojourns, tally);
  // A level's coefficient has no range to be at the end of.
  const all = groups.flatMap((group) => group.parameters);
  const fixed = parameters.filter(
    ({ standardError }, n) => standardError === null && all[n].path?.[0] !== 'covariates',
  );
  return {
    parameters,
    continuous: tally.axes.map((_, u) => laws.every(({ form }) => form.continuous[u])),
    warnings: [
      ...fewSpells(laws, tally),
      ...withoutErrors(fixed),
      ...rivals,
      ...unsure,
      ...farMeans(sojourns, sources, tally),
      ...doubtsOnUnitRates(settings, tally),
      ...doubtsOnModes(sources, settings, tally),
      ...doubtsOnRounding(sources, transitions, settings, tally),
      ...doubtsOnCensoring(sources, settings, tally),
    ],
    spread: {
      blocks: savedBlocks(groups, sources, settings),
      warnings: [
        ...tooFewForIntervals(laws, sources, tally),
        ...fixed.map(({ name }) => `The interval takes ${name} as known, as it has no standard error.`),
        ...unsure,
        ...rivals.map(forInterval),
      ],
    },
  };
}

/** The warnings of an interval that hold where it comes from the likelihood itself. */
export function doubtsOnLikelihood(
  solution: BlockSolution,
  settings: FitSettings,
  tally: SpellTally,
): string[] {
  const { sojourns } = transitionsAt(
    solution,
    solution.solved.map(({ best }) => best.point),
    frequenciesOf,
    settings,
  );
  return [...doubtsOnErrors(sojourns, tally), ...rivalPeaks(solution.solved, tally).map(forInterval)];
}

function doubtsOnErrors(sojourns: ReadonlyMap<Unknown, SojournModel>, tally: SpellTally): string[] {
  const laws = [...sojourns.keys()];
  return [
    ...doubtsOnExponent(laws, tally),
    ...doubtsOnThreshold(sojourns, tally),
    ...doubtsOnWeights(tally),
    ...levelsWithoutFailures(laws, tally),
  ];
}

function rivalPeaks(solved: readonly Solved[], tally: SpellTally): string[] {
  return solved.flatMap(({ block, likelihood, best, others }) =>
    rivalPeak(block, best, others, (point) => parametersAt(block, likelihood, point).parameters, tally),
  );
}

function forInterval(rival: string): string {
  return `${rival} The interval allows for the fitted peak only.`;
}

/** The covariances, with each parameter named by where it stands in the model. */
function savedBlocks(
  groups: readonly ParameterGroup[],
  sources: readonly SourceState[],
  { competing }: FitSettings,
): NonNullable<Description['spread']>['blocks'] {
  let count = 0;
  const firsts = new Map(
    sources.map((source) => {
      const first = count;
      count += source.exits.length;
      return [source, first];
    }),
  );
  return groups.flatMap(({ parameters, covariance }) => {
    const kept = [...parameters.keys()].filter((n) => covariance[n][n] > 0);
    if (kept.length === 0) return [];
    const pointers = kept.map((n) => {
      const { uses, path } = parameters[n];
      const within = path ? [competing ? 'after' : 'sojourn', ...path] : ['probability'];
      return uses.map(({ source, exit }) => pointerTo((firsts.get(source) as number) + exit, within));
    });
    // Adding 0 turns −0, which JSON cannot hold, into 0.
    return [{ parameters: pointers, covariance: kept.map((m) => kept.map((n) => covariance[m][n] + 0)) }];
  });
}

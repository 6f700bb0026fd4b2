// From the optimiser's coordinates to the numbers of the model, with their covariance.
import { dot, sum } from '../../math/lists.js';
import type { KeyPath } from '../family/form.js';
import { spellingOf } from '../family/spelling.js';
import { moved } from '../optimise/derivatives.js';
import { type Matrix, times, type Vector } from '../optimise/matrices.js';
import { isRegular } from '../optimise/search.js';
import type { Scope } from '../options.js';
import type { BlockLikelihood } from './block-likelihood.js';
import { type LikelihoodBlock, exitCounts, finishedCount, type SourceState, type Unknown } from './blocks.js';

export interface NamedParameter {
  readonly scope: Scope;
  readonly name: string;
  readonly estimate: number;
  /** The transitions in which it stands. */
  readonly uses: Unknown['uses'];
  /** Its place in their law; none for a probability. */
  readonly path?: KeyPath;
}

/** Estimates that are independent of all others. */
export interface ParameterGroup {
  readonly parameters: readonly NamedParameter[];
  readonly covariance: Matrix;
}

/** The parameters at a `point` of a block, and their values near it, less a constant where that keeps more digits. */
export function parametersAt(
  { laws, tied }: LikelihoodBlock,
  { unpack, places }: BlockLikelihood,
  point: Vector,
): { parameters: NamedParameter[]; near(point: Vector): number[] } {
  const found = unpack(point);
  const sharesRate = new Set(places.flat()).size < places.flat().length;
  const spellings = laws.map((law, i) => spellingOf(law.form, found.laws[i], finishedCount(law)));
  // A rate that units keep is that of every law, and is stated once.
  const isShared = (path: KeyPath): boolean => sharesRate && path[0] === 'rate';
  const ofLaws = laws.flatMap(({ scope, uses }, i) =>
    spellings[i].estimates.map(({ path, name, estimate }): NamedParameter | undefined => {
      if (!isShared(path)) return { scope, name, estimate, uses, path };
      return i > 0 ? undefined : { scope: {}, name, estimate, uses: laws.flatMap((law) => law.uses), path };
    }),
  );
  const ofExits = tied.flatMap((source, s) => probabilitiesOf(source, found.probabilities[s]));
  return {
    parameters: [...ofLaws.filter((parameter) => parameter !== undefined), ...ofExits],
    near(other) {
      const { laws: coordinates, probabilities } = unpack(other);
      const values = spellings.flatMap(({ near }, i) => near(coordinates[i]));
      return [...values.filter((_, n) => ofLaws[n]), ...probabilities.flat()];
    },
  };
}

function probabilitiesOf(source: SourceState, estimates: Vector): NamedParameter[] {
  return source.exits.map(({ to }, exit) => ({
    scope: { from: source.from, to },
    name: 'probability',
    estimate: estimates[exit],
    uses: [{ source, exit }],
  }));
}

const NUDGE = 1e-5;

/** The delta method. A parameter that no regular coordinate moves has no variance. */
export function blockGroup(
  block: LikelihoodBlock,
  likelihood: BlockLikelihood,
  point: Vector,
  covariance: Matrix,
): ParameterGroup {
  const { parameters, near } = parametersAt(block, likelihood, point);
  const nudged = likelihood.kinds.map((kind, i) =>
    [NUDGE, -NUDGE].map((by) => near(isRegular(kind, point[i]) ? moved(point, i, by) : point)),
  );
  const slopes = parameters.map((_, n) => nudged.map(([up, down]) => (up[n] - down[n]) / (2 * NUDGE)));
  const images = slopes.map((row) => times(covariance, row));
  return {
    parameters,
    covariance: slopes.map((_, m) =>
      slopes.map((_, n) => dot(slopes[Math.min(m, n)], images[Math.max(m, n)])),
    ),
  };
}

/** Where no open spell bears on them, the probabilities of a state's exits are their frequencies. */
export function frequenciesOf(source: SourceState): number[] {
  const counts = exitCounts(source);
  const total = sum(counts);
  return counts.map((count) => count / total);
}

export function frequencyGroup(source: SourceState): ParameterGroup {
  const [shares, total] = [frequenciesOf(source), sum(exitCounts(source))];
  return {
    parameters: probabilitiesOf(source, shares),
    covariance: shares.map((p, m) => shares.map((q, n) => (p * (Number(m === n) - q)) / total)),
  };
}

// All the parameters of a fit as one point, in standard errors from the estimates along independent directions.
import { sum } from '../../math/lists.js';
import { shares } from '../family/form.js';
import { along, eigenpairs, type Matrix, type Vector } from '../optimise/matrices.js';
import type { FitSettings } from '../options.js';
import type { FittedTransition } from '../result.js';
import { exitCounts, type SourceState } from './blocks.js';
import { type BlockSolution, transitionsAt } from './solution.js';

export interface NearFit {
  readonly dimensions: number;
  /** How far the log-likelihood lies below its top. */
  loss(deviates: Vector): number;
  transitionsAt(deviates: Vector): FittedTransition[];
}

/** Coordinates that share no term of the likelihood with any others. */
interface NearPart {
  readonly point: Vector;
  readonly covariance: Matrix;
  objective(point: Vector): number;
}

export function nearFit(solution: BlockSolution, settings: FitSettings): NearFit {
  const apart = solution.sources.filter(({ kind }) => kind === 'apart');
  const parts: NearPart[] = [
    ...solution.solved.map(({ likelihood, best }) => ({
      ...best,
      ...best.metric,
      objective: likelihood.objective,
    })),
    ...apart.map(exitsPart),
  ];
  const tops = parts.map(({ objective, point }) => objective(point));
  const directions = parts.map(({ covariance }) => principalMoves(covariance));
  const pointsAt = (deviates: Vector): Vector[] => {
    let used = 0;
    return parts.map(({ point }, n) =>
      directions[n].reduce((here, move) => along(here, move, deviates[used++]), point),
    );
  };
  return {
    dimensions: sum(directions.map(({ length }) => length)),
    loss: (deviates) => sum(pointsAt(deviates).map((point, n) => tops[n] - parts[n].objective(point))),
    transitionsAt(deviates) {
      const points = pointsAt(deviates);
      const sharesOf = (source: SourceState): Vector =>
        shares(points[solution.solved.length + apart.indexOf(source)] ?? []);
      return transitionsAt(solution, points, sharesOf, settings).transitions;
    },
  };
}

/** The log-odds of a state's exits against its first, where those are plain frequencies. */
function exitsPart(source: SourceState): NearPart {
  const counts = exitCounts(source);
  const [first, ...others] = counts;
  return {
    point: others.map((count) => Math.log(count / first)),
    covariance: others.map((count, i) => others.map((_, j) => 1 / first + (i === j ? 1 / count : 0))),
    objective: (point) => sum(shares(point).map((share, j) => counts[j] * Math.log(share))),
  };
}

/** One standard error along each principal axis of the correlations. A whole number has none, and stays as it is. */
function principalMoves(covariance: Matrix): Vector[] {
  const errors = covariance.map((row, i) => Math.sqrt(row[i]));
  const correlations = covariance.map((row, i) =>
    row.map((entry, j) => entry / (errors[i] * errors[j]) || 0),
  );
  return eigenpairs(correlations)
    .filter(({ value }) => value > 1e-12)
    .map(({ value, vector }) => vector.map((entry, i) => Math.sqrt(value) * entry * errors[i]));
}

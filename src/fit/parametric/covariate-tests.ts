// Whether each covariate matters: the fit against the best one without it.
import { incompleteGamma } from '../../math/gamma.js';
import { dot, pick, sum } from '../../math/lists.js';
import { NEVER_FAILS } from '../../sojourn/covariates.js';
import type { CovariateColumn } from '../covariates.js';
import { along, invertInformation, times, type Vector } from '../optimise/matrices.js';
import type { SearchOutcome } from '../optimise/maximise.js';
import { isPeak, maximiseHolding } from '../optimise/search.js';
import type { CovariateTest } from '../result.js';
import type { Solved } from './solution.js';

/** `refit` gives the greatest log-likelihood of all blocks without a covariate, from scratch. */
export function covariateTests(
  solved: readonly Solved[],
  covariates: readonly CovariateColumn[],
  refit: (without: CovariateColumn) => number,
): CovariateTest[] {
  return covariates.map((covariate) => {
    const effects = solved
      .flatMap(({ block }) => block.laws.flatMap(({ form }) => form.regression?.effects ?? []))
      .filter(({ column }) => column.covariate === covariate && column.held !== 0);
    // A level that never failed has no coordinate to hold at 0.
    const isEndless = effects.some(({ column }) => column.held === NEVER_FAILS);
    const reduced = isEndless ? refit(covariate) : sum(solved.map((own) => heightWithout(covariate, own)));
    const statistic = Math.max(2 * (sum(solved.map(({ best }) => best.value)) - reduced), 0);
    const degreesOfFreedom = effects.length;
    const isTested = statistic > 0 && degreesOfFreedom > 0;
    const pValue = isTested ? incompleteGamma(degreesOfFreedom / 2, statistic / 2, true, false) : 1;
    return { covariate: covariate.name, statistic, degreesOfFreedom, pValue };
  });
}

/** Within this loss of log-likelihood the normal approximation is a good start. */
const SLIGHT = 10;

/** The greatest log-likelihood of a block with the covariate's coefficients held at 0. */
function heightWithout(covariate: CovariateColumn, { block, likelihood, best }: Solved): number {
  const dropped = block.laws.flatMap(({ form }, i) =>
    (form.regression?.effects ?? []).flatMap(({ column, place }) =>
      column.covariate === covariate && place !== undefined ? likelihood.places[i][place] : [],
    ),
  );
  const { point, metric } = best;
  const among = dropped.map((i) => pick(metric.covariance[i], dropped));
  const pulls = times(invertInformation(among).covariance, pick(point, dropped));
  const near = along(
    point,
    metric.covariance.map((row) => dot(pulls, pick(row, dropped))),
    -1,
  );
  const loss = dot(pulls, pick(point, dropped)) / 2;
  const isHeld = (i: number): boolean => dropped.includes(i) || likelihood.kinds[i] === 'whole';
  const from = (start: Vector): SearchOutcome =>
    maximiseHolding(
      likelihood,
      start.map((x, i) => (dropped.includes(i) ? 0 : x)),
      isHeld,
      1e-9 + 3e-4 * loss,
    );
  // With exact derivatives there is one peak. Otherwise a strong effect leaves the fit's own far behind.
  const first = loss < SLIGHT || likelihood.derivatives ? from(near) : undefined;
  if (first && isPeak(first)) return first.value;
  return Math.max(first?.value ?? -Infinity, ...likelihood.starts().map((start) => from(start).value));
}

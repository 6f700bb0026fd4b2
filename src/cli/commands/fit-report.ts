import type { Comparison, CovariateTest, Fit, Spells } from '../../fit/index.js';
import { aligned, paragraphs, printable, rounded } from '../../formats/text.js';
import { countSpells, failuresInWords, familyName, lawNames } from '../../report/fit.js';
import type { LimitRow } from './fit-limits.js';

/** What was read and what was found. `inFlags` rewords a sentence of the library's for the command. */
export function fitReport(
  spells: Spells,
  best: Fit,
  comparison: Comparison | undefined,
  limits: readonly LimitRow[] | undefined,
  inFlags: (sentence: string) => string,
): string {
  const { states, axes } = spells;
  const { all, censored } = countSpells(spells);
  const reading = censored > 0 && axes.length > 1 && best.parameters.length > 0 ? ` (${best.censoring})` : '';
  const facts = [
    ['spells', `${all}, of which ${censored} censored${reading}`],
    ['states', states.join(', ')],
    [
      'clocks',
      axes
        .map((name, u) => (best.rounding[u] ? `${name} (rounded to ${best.rounding[u]})` : name))
        .join(', '),
    ],
    ['family', lawNames(best.model)],
    ...(best.model.repair === 'minimal' ? [['repair', 'minimal']] : []),
    ...(best.model.usageRate ? [['usage rate', best.model.usageRate]] : []),
    ['log-likelihood', best.logLikelihood.toFixed(2)],
    ['AIC', best.aic.toFixed(2)],
    ['BIC', best.bic.toFixed(2)],
    ['compare with', best.comparableWith],
  ];
  return paragraphs([
    comparison && ranking(comparison),
    comparison &&
      failuresInWords(comparison)
        .map((sentence) => printable(inFlags(sentence)))
        .join('\n'),
    aligned(facts, 2),
    best.parameters.length > 0 && estimates(best, states.length > 1),
    best.covariateTests && tests(best.covariateTests),
    limits && intervals(limits),
  ]);
}

function tests(list: readonly CovariateTest[]): string {
  const rows = list.map(({ covariate, statistic, degreesOfFreedom, pValue }) => [
    covariate,
    statistic.toFixed(2),
    degreesOfFreedom,
    rounded(pValue, 2),
  ]);
  return aligned([['covariate', 'likelihood ratio', 'degrees of freedom', 'p-value'], ...rows]);
}

function intervals(limits: readonly LimitRow[]): string {
  const rows = limits.map(({ name, estimate, lower, upper }) => [
    name,
    ...[estimate, lower, upper].map((x) => rounded(x, 5)),
  ]);
  return aligned([
    [`likelihood limits, ${rounded(100 * limits[0].level, 6)}%`, 'estimate', 'lower', 'upper'],
    ...rows,
  ]);
}

function ranking({ fits }: Comparison): string {
  const rows = fits.map(({ family, parameterCount, logLikelihood, aic, deltaAic, bic }) => [
    familyName(family),
    parameterCount,
    ...[logLikelihood, aic, deltaAic, bic].map((value) => value.toFixed(2)),
  ]);
  return aligned([['family', 'parameters', 'log-likelihood', 'AIC', 'above best', 'BIC'], ...rows]);
}

function estimates({ parameters }: Fit, withStates: boolean): string {
  const rows = [
    ['from', 'to', 'parameter', 'estimate', 'standard error'],
    ...parameters.map(({ from = 'any', to = 'any', name, estimate, standardError }) => [
      from,
      to,
      name,
      estimate,
      rounded(standardError ?? NaN, 3),
    ]),
  ];
  return withStates ? aligned(rows, 3) : aligned(rows.map((row) => row.slice(2)));
}

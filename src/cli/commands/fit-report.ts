import type { Comparison, Family, Fit, Spells } from '../../fit/index.js';
import { aligned, paragraphs, printable, rounded } from '../../formats/text.js';

/** What was read and what was found. `inFlags` rewords a sentence of the library's for the command. */
export function fitReport(
  { spells, states, axes }: Spells,
  best: Fit,
  comparison: Comparison | undefined,
  inFlags: (sentence: string) => string,
): string {
  const censored = spells.reduce((count, { to }) => count + Number(to === null), 0);
  const reading = censored > 0 && axes.length > 1 && best.parameters.length > 0 ? ` (${best.censoring})` : '';
  const laws = new Set(best.model.transitions.map(({ sojourn }) => lawName(sojourn)));
  const facts = [
    ['spells', `${spells.length}, of which ${censored} censored${reading}`],
    ['states', states.join(', ')],
    [
      'clocks',
      axes
        .map((name, u) => (best.rounding[u] ? `${name} (rounded to ${best.rounding[u]})` : name))
        .join(', '),
    ],
    ['family', [...laws].join('; ')],
    ['log-likelihood', best.logLikelihood.toFixed(2)],
    ['AIC', best.aic.toFixed(2)],
    ['BIC', best.bic.toFixed(2)],
  ];
  return paragraphs([
    comparison && ranking(comparison),
    comparison?.failures
      .map(({ family, message }) => printable(`${familyName(family)} was not fitted. ${inFlags(message)}`))
      .join('\n'),
    aligned(facts, 2),
    best.parameters.length > 0 && estimates(best, states.length > 1),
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

function familyName(family: Family): string {
  return typeof family === 'string' ? family : JSON.stringify(family);
}

type Law = Fit['model']['transitions'][number]['sojourn'];

/** Such as "gaussian copula(weibull, weibull)": a bare name on the command line leaves these parts unsaid. */
function lawName(law: Law): string {
  const list = (parts: readonly Law[]): string => parts.map(lawName).join(', ');
  if (law.family === 'copula') return `${law.copula} copula(${list(law.margins)})`;
  if (law.family === 'independent') return `independent(${list(law.margins)})`;
  if (law.family === 'mixture') return `mixture(${list(law.components)})`;
  if (law.family === 'usage-rate') return `usage-rate(${list([law.age, law.rate])})`;
  return law.family;
}

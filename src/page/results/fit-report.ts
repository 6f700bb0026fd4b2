// A fit's estimates, its check against the records, and the ranking of families.
import type { Recipe } from '../../report/guess-recipe.js';
import { hint } from '../controls/fields.js';
import { inLabels } from '../controls/labels.js';
import { headings, html, picture, table } from '../dom.js';
import { formatNumber } from '../format.js';
import type { Check, Fitted, Ranking } from '../protocol.js';

const MAX_PARAMETERS = 100;

export function fitReport({
  model,
  laws,
  logLikelihood,
  aic,
  parameters,
  comparableWith,
}: Fitted): HTMLElement[] {
  const clocks = model.axes.map((axis) => (typeof axis === 'string' ? axis : axis.name));
  const label = (name: string): string =>
    name.replace(/margins\[(\d+)\]/, (_, u: string) => clocks[Number(u)]);
  const rows = parameters
    .slice(0, MAX_PARAMETERS)
    .map(({ from, to, name, estimate, standardError }) => [
      model.states.length > 1 ? `${from ?? 'any'} → ${to ?? 'any'}: ${label(name)}` : label(name),
      formatNumber(estimate),
      formatNumber(standardError ?? NaN, 2),
    ]);
  const summary = `${laws}: log-likelihood ${logLikelihood.toFixed(2)}, AIC ${aic.toFixed(2)}.`;
  return [
    html('p', {}, summary),
    hint(`These compare only with ${comparableWith}.`),
    ...(rows.length > 0 ? [table('Estimates', headings('Parameter', 'Estimate', 'Std error'), rows)] : []),
  ];
}

export function checkReport({ svg, notes }: Check): HTMLElement[] {
  return [
    ...(svg ? [picture(svg, 'The model beside the records')] : []),
    ...notes.map((note) => hint(inLabels(note))),
  ];
}

/** `choose` gets what makes a family the page's, under the censoring that it was ranked with. */
export function rankingTable(ranking: Ranking | string, choose?: (patch: Recipe) => void): HTMLElement[] {
  if (typeof ranking === 'string') return [html('p', { class: 'warning' }, inLabels(ranking))];
  const { rows, failures, censoring, comparableWith } = ranking;
  const body = rows.map(({ family, aic, deltaAic }) => {
    const button = html('button', { type: 'button', 'aria-label': `Use ${family}` }, 'Use');
    button.onclick = () => choose?.({ family, ...(censoring && { censoring }) });
    return [family, aic.toFixed(2), deltaAic.toFixed(2), html('td', {}, button)];
  });
  return [
    table('Families by AIC', headings('Family', 'AIC', 'Above best', ''), body),
    hint(`All are ${comparableWith}. Within 2 of the best is as good.`),
    ...failures.map((sentence) => hint(inLabels(sentence))),
  ];
}

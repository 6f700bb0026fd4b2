import { headings, html, table } from '../dom.js';
import { formatNumber } from '../format.js';
import type { Fitted } from '../protocol.js';

const MAX_PARAMETERS = 100;

export function fitReport({
  model,
  spells,
  censored,
  logLikelihood,
  aic,
  parameters,
  warnings,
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
  const count = `${formatNumber(spells)} ${spells === 1 ? 'spell' : 'spells'}`;
  const summary =
    `${count}, ${censored === 0 ? 'none' : formatNumber(censored)} censored. ` +
    `Log-likelihood ${logLikelihood.toFixed(2)}, AIC ${aic.toFixed(2)}.`;
  return [
    html('p', {}, summary),
    ...(rows.length > 0 ? [table('Estimates', headings('Parameter', 'Estimate', 'Std error'), rows)] : []),
    ...warnings.map((warning) => html('p', { class: 'warning' }, warning)),
  ];
}

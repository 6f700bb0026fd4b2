// What is fitted, its estimates, its check against the records, and its rivals.
import type { Fit } from '../../fit/index.js';
import { lawNames } from '../../report/fit.js';
import { columnsWith } from '../document/columns.js';
import { fittedFamilies, hasUsageRate, parametersOf } from '../document/laws.js';
import { clocksOf } from '../document/model-text.js';
import { FAMILY, FITTING } from '../document/options.js';
import { isEdited } from '../document/results.js';
import { key, option, YES } from '../document/work.js';
import { formatNumber } from '../format.js';
import type { Ranking, PageSurvey } from '../protocol.js';
import { type MenuChoice, type PageForm, named, pairs, row } from './form.js';
import { inLabels, LABELS } from './labels.js';
import { editedNote } from './model.js';
import { button, type Content, h, hint, picture, table, type Tag } from './nodes.js';
import { shownAs, step } from './outcome.js';

const MAX_PARAMETERS = 100;
const EFFECTS: readonly MenuChoice[] = [
  ['linear', 'log-linear'],
  ['log', 'inverse power'],
  ['arrhenius', 'Arrhenius, in °C'],
  ['factor', 'a group of its own'],
];
/** Below this p-value a covariate is said to matter. */
const SIGNIFICANT = 0.05;

export function fitPanel(form: PageForm, survey: PageSurvey): Tag | undefined {
  const { read, fit, check, compare } = form.results.outcomes;
  if (read?.latest === undefined) return undefined;
  const clocks = read.latest.clocks.map(({ name }) => name);
  const byClock = clocks.flatMap((clock) => [
    form.text(`${LABELS.rounding}, ${clock}`, key('rounding', clock), { placeholder: '0 if exact' }),
    form.text(`${LABELS.limits}, ${clock}`, key('seen', clock), { placeholder: 'no limit' }),
  ]);
  const family = form.shown(option('family'));
  const others: MenuChoice[] = [['', 'nothing else'], ...named(parametersOf(family))];
  const effects = columnsWith('covariate', form.results.shown, survey).map(({ heading }) =>
    row(
      form.select(`Effect of ${heading} on life`, key('effect', heading), EFFECTS),
      form.select('and on', key('also', heading), others),
    ),
  );
  // An option that has been set stays in sight, even where it no longer applies.
  const controls = [
    row(form.select(FAMILY.family.label, option('family'), named(fittedFamilies(clocks.length)))),
    (hasUsageRate(family) || form.shown(option('usageRate')) !== '') &&
      row(form.option('usageRate', FAMILY.usageRate)),
    effects,
    (read.latest.states.length > 1 || form.shown(option('competing')) === YES) &&
      row(
        form.check(`${FAMILY.competing.label}: the first mode to strike ends the life`, option('competing')),
      ),
    form.options('fitting', 'Fitting options', FITTING, pairs(byClock)),
    form.fold(
      'compare',
      'Compare distributions',
      shownAs({ id: 'comparison' }, compare, (ranking) => rankingTable(form, ranking)),
    ),
    form.unmarked(fit?.fault),
  ];
  const results = [
    isEdited(form.results)
      ? editedNote(form)
      : shownAs({ id: 'fit' }, { ...fit, fault: undefined }, (fitted) => estimates(fitted.fit)),
    shownAs({ id: 'check' }, check, (found) => [
      found.picture && [
        h('h3', {}, 'The model against its records'),
        hint('Bands and bars are 95% limits of the records.'),
        picture(found.picture, 'The model against its records'),
      ],
      found.notes.map((note) => hint(inLabels(note))),
    ]),
  ];
  return step('fitting', 'Fit and check', controls, results);
}

function estimates({
  model,
  logLikelihood,
  aic,
  parameters,
  comparableWith,
  covariateTests = [],
}: Fit): Content {
  const clocks = clocksOf(model);
  const label = (name: string): string =>
    name.replace(/margins\[(\d+)\]/, (_, u: string) => clocks[Number(u)]);
  const rows = parameters
    .slice(0, MAX_PARAMETERS)
    .map(({ from, to, name, estimate, standardError }) => [
      model.states.length > 1 ? `${from ?? 'any'} → ${to ?? 'any'}: ${label(name)}` : label(name),
      formatNumber(estimate),
      formatNumber(standardError ?? NaN, 2),
    ]);
  return [
    h('p', {}, `${lawNames(model)}: log-likelihood ${logLikelihood.toFixed(2)}, AIC ${aic.toFixed(2)}.`),
    hint(`These compare only with ${comparableWith}.`),
    rows.length > 0 && table('Estimates', ['Parameter', 'Estimate', 'Std error'], rows),
    covariateTests.map(({ covariate, pValue }) =>
      hint(
        pValue < SIGNIFICANT ? `${covariate} matters` : `${covariate} has no effect that these records show`,
        `: p = ${formatNumber(pValue, 2)}, by the likelihood ratio.`,
      ),
    ),
  ];
}

/** To use a family is to take it under the censoring that it was ranked with. */
function rankingTable({ app }: PageForm, { rows, failures, censoring, comparableWith }: Ranking): Content {
  const body = rows.map(({ family, aic, deltaAic }) => {
    const use = (): void =>
      app.edit({ [option('family')]: family, ...(censoring && { [option('censoring')]: censoring }) });
    return [
      family,
      aic.toFixed(2),
      deltaAic.toFixed(2),
      h('td', {}, button('Use', use, { 'aria-label': `Use ${family}` })),
    ];
  });
  return [
    table('Distributions by AIC', [FAMILY.family.label, 'AIC', 'Above best', ''], body),
    hint(`All are ${comparableWith}. Within 2 of the best is as good.`),
    failures.map((sentence) => hint(inLabels(sentence))),
  ];
}

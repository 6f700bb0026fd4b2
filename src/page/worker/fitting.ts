// From records to a fit, its check, and its rivals.
import { noticesOf } from '../../base/notice.js';
import { compareFamilies, type Family, fit } from '../../fit/index.js';
import { readableJson } from '../../formats/json.js';
import { CHECK } from '../../plot/check.js';
import { failuresInWords, familyName, verdictOn } from '../../report/fit.js';
import { parametersOf } from '../document/laws.js';
import type { Check, Fitted, Input, TaskProgress, Ranking } from '../protocol.js';
import { pictureOf } from './drawing.js';
import { spellsOf } from './records.js';

/** Families whose likelihoods can be set side by side. */
const RIVALS: Record<string, readonly Family[]> = {
  discrete: ['geometric', 'poisson', 'negative-binomial', 'discrete-weibull'],
  continuous: ['weibull', 'lognormal', 'loglogistic', 'gamma', 'exponential'],
  usage: ['usage-rate', 'accelerated-usage', 'weibull', 'lognormal'],
};

export async function fitRecords(
  { records, options }: Input<'fit'>,
  onProgress: TaskProgress,
): Promise<Fitted> {
  const found = fit(await spellsOf(records), { ...options, onProgress });
  return { fit: found, text: readableJson(found.model), notices: noticesOf(found.warnings) };
}

export async function checkRecords({ records, fit: found }: Input<'check'>): Promise<Check> {
  const { check, outcome, warnings } = verdictOn(await spellsOf(records), found);
  // The page lists the notes itself, as text.
  const picture = check && pictureOf(CHECK, check);
  return { outcome, picture, notes: check?.notes ?? [], notices: noticesOf(warnings) };
}

export async function compareOnRecords(input: Input<'compare'>, onProgress: TaskProgress): Promise<Ranking> {
  const spells = await spellsOf(input.records);
  const { family = 'weibull', ...options } = input.options;
  const continuous = spells.axes.length === 2 ? RIVALS.usage : RIVALS.continuous;
  const rivals = RIVALS.discrete.includes(family as Family) ? RIVALS.discrete : continuous;
  // A rival must have each parameter that a covariate is on.
  const also = Object.values(options.covariates ?? {}).flatMap(
    (effect) => (typeof effect === 'object' && effect.also) || [],
  );
  const able = rivals.filter((rival) => also.every((name) => parametersOf(String(rival)).includes(name)));
  const families = new Set([...able, ...(family === 'empirical' ? [] : [family])]);
  const comparison = compareFamilies(spells, [...families], { ...options, onProgress });
  const { fits } = comparison;
  return {
    rows: fits.map(({ family: name, aic, deltaAic }) => ({ family: familyName(name), aic, deltaAic })),
    failures: failuresInWords(comparison),
    comparableWith: fits[0].comparableWith,
    censoring: spells.axes.length > 1 ? fits[0].censoring : undefined,
  };
}

// What is said of a fit. Options are named as the library spells them, and each face puts its own words in their place.
import { MarkovRenewalError } from '../base/errors.js';
import { noticesOf } from '../base/notice.js';
import {
  checkFit,
  type Comparison,
  type Family,
  type Fit,
  type FitCheck,
  type ReadOptions,
  type Spells,
} from '../fit/index.js';

const ALL_FINISHED =
  'Every spell was taken as finished; if some were still running, name the column that says so with options.event or options.censored.';

/** What the check of a fit comes to. */
export interface Verdict {
  readonly outcome: 'agrees' | 'misses' | 'incomplete';
  /** Where the model misses, and what could not be checked: silence would pass for agreement. */
  readonly warnings: readonly string[];
}

/** There is no `check` where it was refused, which leaves the fit as good as it was. */
export function verdictOn(spells: Spells, fit: Fit): Verdict & { readonly check?: FitCheck } {
  try {
    const check = checkFit(spells, fit);
    const gaps = noticesOf(check.notes).flatMap(({ code, text }) => (code === 'untested' ? text : []));
    const outcome = check.warnings.length > 0 ? 'misses' : gaps.length > 0 ? 'incomplete' : 'agrees';
    const warnings = [...check.warnings, ...gaps.map((note) => `The check is incomplete. ${note}`)];
    return { check, outcome, warnings };
  } catch (error) {
    if (!(error instanceof MarkovRenewalError)) throw error;
    return { outcome: 'incomplete', warnings: [`The fit was not checked. ${error.message}`] };
  }
}

/** Why each family of a comparison is missing from its ranking. */
export function failuresInWords({ failures }: Comparison): string[] {
  return failures.map(({ family, message }) => `${familyName(family)} was not fitted. ${message}`);
}

/** A forgotten `event` makes lives look short, and nothing else would show it. Other layouts have their own rules. */
export function censoringWarnings(reading: ReadOptions, others: readonly string[] = []): string[] {
  // The reader names the column itself where it finds one that looks like a status.
  if (noticesOf(others).some(({ code }) => code === 'unread-status')) return [];
  const { layout = 'spells', event, censored, to, state, date, upper, until, truncation } = reading;
  const isSilent = [event, censored, to, state, date, upper, until, truncation].every(
    (option) => option === undefined,
  );
  return layout === 'spells' && isSilent ? [ALL_FINISHED] : [];
}

/** How many spells the records stand for, and how many of them were still running. */
export function countSpells({ spells }: Spells): { all: number; censored: number } {
  const counts = { all: 0, censored: 0 };
  for (const { to, count = 1 } of spells) {
    counts.all += count;
    if (to === null) counts.censored += count;
  }
  return counts;
}

export function familyName(family: Family): string {
  return typeof family === 'string' ? family : JSON.stringify(family);
}

type ReportedLaw = Fit['model']['transitions'][number]['sojourn'];

/** The different laws of a model, by name. */
export function lawNames({ transitions }: Fit['model']): string {
  return [...new Set(transitions.map(({ after, sojourn }) => lawName(after ?? sojourn)))].join('; ');
}

/** Such as "gaussian copula(weibull, weibull)": a family's bare name leaves these parts unsaid. */
function lawName(law: ReportedLaw): string {
  const list = (parts: readonly ReportedLaw[]): string => parts.map(lawName).join(', ');
  if (law.family === 'copula') return `${law.copula} copula(${list(law.margins)})`;
  if (law.family === 'independent') return `independent(${list(law.margins)})`;
  if (law.family === 'mixture') return `mixture(${list(law.components)})`;
  if ('rate' in law) return `${law.family}(${list([law.age, law.rate])})`;
  return law.family;
}

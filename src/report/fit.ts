// What is said of a fit. Options are named as the library spells them, and each face puts its own words in their place.
import type { Family, Fit, ReadOptions, Spells } from '../fit/index.js';

const ALL_FINISHED =
  'Every spell was taken as finished; if some were still running, name the column that says so with options.event or options.censored.';

/** All that is to be known before relying on a fit: of its records, its search, and its `check` if it has had one. */
export function fitWarnings(
  reading: ReadOptions,
  fit: Pick<Fit, 'warnings'>,
  check?: { readonly warnings: readonly string[] },
): string[] {
  return [
    ...new Set([...censoringWarnings(reading, fit.warnings), ...fit.warnings, ...(check?.warnings ?? [])]),
  ];
}

/** A forgotten `event` makes lives look short, and nothing else would show it. Other layouts have their own rules. */
export function censoringWarnings(reading: ReadOptions, others: readonly string[] = []): string[] {
  // The reader names the column itself where it finds one that looks like a status.
  if (others.some((warning) => warning.includes('options.censored'))) return [];
  const { layout = 'spells', event, censored, to, state, date, upper, until } = reading;
  const isSilent = [event, censored, to, state, date, upper, until].every((option) => option === undefined);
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

type Law = Fit['model']['transitions'][number]['sojourn'];

/** The different laws of a model, by name. */
export function lawNames({ transitions }: Fit['model']): string[] {
  return [...new Set(transitions.map(({ after, sojourn }) => lawName(after ?? sojourn)))];
}

/** Such as "gaussian copula(weibull, weibull)": a family's bare name leaves these parts unsaid. */
export function lawName(law: Law): string {
  const list = (parts: readonly Law[]): string => parts.map(lawName).join(', ');
  if (law.family === 'copula') return `${law.copula} copula(${list(law.margins)})`;
  if (law.family === 'independent') return `independent(${list(law.margins)})`;
  if (law.family === 'mixture') return `mixture(${list(law.components)})`;
  if ('rate' in law) return `${law.family}(${list([law.age, law.rate])})`;
  return law.family;
}

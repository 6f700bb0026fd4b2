// From records to a fit and its check.
import { compareFamilies, type Family, type Fit, fit, readSpells, type Spells } from '../../fit/index.js';
import { plot } from '../../plot/index.js';
import {
  censoringWarnings,
  countSpells,
  failuresInWords,
  familyName,
  fitWarnings,
  lawNames,
  verdictOn,
} from '../../report/fit.js';
import { doubtIn } from '../../report/guess-doubts.js';
import { type Doubt, fittingOf, readingOf } from '../../report/guess-recipe.js';
import type { Check, Question, Ranking, RecordsInput, Send } from '../protocol.js';
import { roundUp } from '../rounding.js';
import { attempt } from './attempt.js';
import { ROWS_SHOWN } from './files.js';

/** Families whose likelihoods can be set side by side. */
const RIVALS: Record<string, readonly Family[]> = {
  discrete: ['geometric', 'poisson', 'negative-binomial', 'discrete-weibull'],
  continuous: ['weibull', 'lognormal', 'gamma', 'exponential'],
  usage: ['usage-rate', 'accelerated-usage', 'weibull', 'lognormal'],
};

export function readRecords({ text, recipe }: RecordsInput): Spells {
  const reading = readingOf(recipe);
  if ((reading.axes ?? reading.dates ?? reading.date ?? reading.layout) === undefined) {
    throw new Error('No column is marked as a clock or as dates, but one must be.');
  }
  return readSpells(recipe.skipLine === undefined ? text : withoutLine(text, recipe.skipLine), reading);
}

export function fitRecords(
  input: RecordsInput & { answered: readonly string[] },
  send: Send,
): Doubt | undefined {
  const { recipe, answered } = input;
  const records = attempt(() => readRecords(input));
  const doubt = doubtIn(typeof records === 'string' ? [records] : (records.warnings ?? []), recipe, answered);
  if (doubt !== undefined) return doubt;
  if (typeof records === 'string') throw new Error(records);

  const reading = readingOf(recipe);
  const { axes, states, spells } = records;
  const { all, censored } = countSpells(records);
  const warnings = [...censoringWarnings(reading, records.warnings), ...(records.warnings ?? [])];
  send({
    kind: 'preview',
    preview: { axes, states, first: spells.slice(0, ROWS_SHOWN), spells: all, censored, warnings },
  });

  const found = fit(records, { ...fittingOf(recipe), onProgress: progressTo(send) });
  const laws = lawNames(found.model);
  send({
    kind: 'fit',
    fitted: { ...found, warnings: fitWarnings(reading, found), laws, wish: suggestions(records) },
  });
  send({ kind: 'check', check: checkOf(records, found) });
  return undefined;
}

export function compareOnRecords(input: RecordsInput, send: Send): Ranking {
  const records = readRecords(input);
  const { family = 'weibull', ...options } = fittingOf(input.recipe);
  const kind = RIVALS.discrete.includes(family as Family)
    ? 'discrete'
    : records.axes.length === 2
      ? 'usage'
      : 'continuous';
  const families = new Set([...RIVALS[kind], ...(family === 'empirical' ? [] : [family])]);
  const comparison = compareFamilies(records, [...families], {
    ...options,
    onProgress: progressTo(send),
  });
  const { fits } = comparison;
  return {
    rows: fits.map(({ family: name, aic, deltaAic }) => ({ family: familyName(name), aic, deltaAic })),
    failures: failuresInWords(comparison),
    comparableWith: fits[0].comparableWith,
    censoring: records.axes.length > 1 ? fits[0].censoring : undefined,
  };
}

/** The other lines keep their numbers. */
function withoutLine(text: string, line: string): string {
  const lines = text.split('\n');
  if (!/^[1-9]\d*$/.test(line) || Number(line) > lines.length) {
    throw new Error(
      `options.skipLine is ${JSON.stringify(line)}, but must be the number of a line of the file.`,
    );
  }
  return lines.fill('', Number(line) - 1, Number(line)).join('\n');
}

function progressTo(send: Send): (fraction: number) => void {
  let sent = 0;
  return (fraction) => fraction >= sent + 0.01 && send({ kind: 'progress', fraction: (sent = fraction) });
}

function checkOf(records: Spells, found: Fit): Check {
  const { check, ...verdict } = verdictOn(records, found);
  // The page lists the notes itself, as text.
  return { ...verdict, svg: check && plot({ ...check, notes: [] }), notes: check?.notes ?? [] };
}

/** Round limits just past most of the records, so that their running units are still covered, and their kind of repair. */
function suggestions({ axes, spells, repair }: Spells): Partial<Question> {
  const limits = axes.flatMap((name, u): [string, number][] => {
    const lengths = Float64Array.from(spells, ({ duration, upper }) => upper?.[u] ?? duration[u])
      .filter((x) => x > 0 && x < Infinity)
      .sort();
    return lengths.length === 0 ? [] : [[name, roundUp(lengths[Math.floor(0.9 * lengths.length)])]];
  });
  return { limits: new Map(limits), repair, fleet: spells.some(({ to }) => to === null) ? 'records' : 'new' };
}

// The flags that say how to read a file of records, and the reading.
import { type Command, Option } from 'commander';
import { unexpected } from '../base/errors.js';
import { noticeOf, noticesOf, refusal } from '../base/notice.js';
import { covariatesOf } from '../chain/chain.js';
import { observedOf } from '../fit/observed.js';
import { isWorkbook, openRecordsFile } from '../formats/records-file.js';
import { type MarkovRenewalChain, MarkovRenewalError } from '../index.js';
import { appliesTo, layoutOf, type ReadOptions } from '../records/options.js';
import { readRecords } from '../records/read-spells.js';
import type { Sheet } from '../records/sheet.js';
import { DATE_UNITS, type Spells } from '../records/spells.js';
import { foldValue } from '../records/status.js';
import { survey } from '../records/survey.js';
import { foldHeading } from '../records/table.js';
import { flag } from './flags.js';
import { openChain, readInput } from './input.js';
import { mistake } from './messages.js';
import type { Session } from './session.js';
import { readNames, readNumber, readNumbers, regrouped } from './values.js';

export interface RecordFlags extends ReadOptions {
  readonly sheet?: string;
}

export const RECORDS_HELP = 'a CSV file or an .xlsx workbook, or - for standard input';

/** Typed so that the compiler asks for a flag for every option of `readSpells`. */
function recordFlags(): Record<keyof RecordFlags, Option> {
  return {
    axes: flag('--axes <COLUMNS>', 'a column for each clock: durations, or readings in a log', readNames),
    event: flag('--event <COLUMN>', 'the status: 1 or failed for a failure, 0 or suspended for a suspension'),
    eventValues: flag('--event-values <VALUES>', 'the values of that column that mean a failure', readNames),
    leftValues: flag(
      '--left-values <VALUES>',
      'those that mean that it had already failed (left censoring)',
      readNames,
    ),
    censoredValues: flag(
      '--censored-values <VALUES>',
      'the values of --to, or of the status, that mean still running',
      readNames,
    ),
    censored: flag('--censored <COLUMN>', 'a status the other way round: 1 for a suspension'),
    count: flag('--count <COLUMN>', 'how many like lives a row stands for'),
    weight: flag('--weight <COLUMN>', 'weights, which need not be whole'),
    covariates: flag('--covariates <COLUMNS>', 'columns to keep with each life', readNames),
    entry: flag('--entry <COLUMNS>', 'late entry: the readings from which a life was seen', readNames),
    upper: flag('--upper <COLUMNS>', 'intervals: a life ended between --axes and these', readNames),
    truncation: flag(
      '--truncation <COLUMNS>',
      'right truncation: a unit is there only because it failed by these',
      readNames,
    ),
    dates: flag(
      '--dates <COLUMNS>',
      'the start date and the end date, which become the first clock',
      readNames,
    ),
    cumulative: new Option('--cumulative', "a unit's readings run on from row to row"),
    from: flag('--from <COLUMN>', 'the state that was left'),
    to: flag('--to <COLUMN>', 'the state entered next, or the failure mode'),
    sameState: flag('--same-state <HOW>', 'a row that repeats its state: jump (default) or censored'),
    unit: flag('--unit <COLUMN>', 'the unit that a row belongs to'),
    repair: flag(
      '--repair <KIND>',
      "what a failure leaves: replace, a new unit; minimal, one as old (default: the model's, or replace)",
    ),
    layout: flag('--layout <LAYOUT>', 'what the rows are: spells, events, path, at-risk or nevada'),
    state: flag('--state <COLUMN>', 'logs and paths: the state'),
    end: flag('--end <WORD>', 'the state that marks the end of observation (default: censored)'),
    start: flag('--start <STATE>', "the state of each unit's first life"),
    date: flag('--date <COLUMN>', 'logs: dates, which become the first clock'),
    dateUnit: flag(
      '--date-unit <UNIT>',
      "seconds, minutes, hours, days, weeks, months or years (default: the model's, or days)",
    ),
    until: flag('--until <DATE>', 'the day on which observation ended'),
    lastSpell: flag('--last-spell <HOW>', "a unit's unfinished life: censored (default) or drop"),
    where: new Option(
      '--where <COLUMN=VALUES>',
      'read only the rows with one of these values; may be repeated',
    ).argParser(readWhere),
    skipInvalid: new Option('--skip-invalid', 'leave out rows that would be refused, with a warning'),
    skipLines: flag('--skip-lines <LINES>', 'lines to leave out, such as totals', readNumbers),
    headerLine: flag(
      '--header-line <LINE>',
      'the line of the header; 0 for none, with columns A, B and so on',
      readNumber,
    ),
    dateOrder: flag('--date-order <ORDER>', 'dmy, mdy or ymd, where the dates do not show it'),
    decimal: flag('--decimal <MARK>', '. or , where the numbers do not show it'),
    similarNames: flag('--similar-names <HOW>', 'whether "up" and "Up" are the same or distinct'),
    delimiter: flag(
      '--delimiter <CHARACTER>',
      'between cells, if not a comma, semicolon, tab or bar',
      (text) => (text === '\\t' ? '\t' : text),
    ),
    encoding: flag('--encoding <NAME>', 'such as windows-1251, if not Unicode or Windows-1252'),
    sheet: flag('--sheet <NAME>', "a workbook's sheet, by name or number (default: the first)"),
  };
}

/** As in `plant=A,B`, or `plant=A,line=2` for two columns. */
function readWhere(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const where = new Map(Object.entries(earlier));
  let column: string | undefined;
  for (const item of readNames(text, '--where')) {
    const at = item.indexOf('=');
    if (at > 0) column = item.slice(0, at).trim();
    if (column === undefined) throw unexpected('--where', text, 'a column and its values, as in plant=A,B');
    where.set(column, [...(where.get(column) ?? []), item.slice(at + 1).trim()]);
  }
  return Object.fromEntries(where);
}

/** A flag that the command has already keeps its own help. */
export function addRecordFlags(command: Command): Command {
  command.optionsGroup('Reading the records:');
  const own = command.options.map(({ long }) => long);
  for (const option of Object.values(recordFlags()))
    if (!own.includes(option.long)) command.addOption(option);
  return command;
}

/** The spells of a file. */
export async function openRecords(path: string, given: RecordFlags, session: Session): Promise<Spells> {
  const keys = Object.keys(recordFlags());
  const { sheet, ...reading }: RecordFlags = Object.fromEntries(
    Object.entries(given).filter(([key]) => keys.includes(key)),
  );
  const bytes = await readInput(path, session);
  session.progress.announce('Reading');
  if (sheet !== undefined && !isWorkbook(bytes))
    throw mistake('--sheet is given, but the records are not a workbook.');
  const { records, notices } = await openRecordsFile(bytes, { sheet, encoding: reading.encoding });
  session.warn(...notices);
  try {
    const spells = readRecords(records, withListsRegrouped(reading, records));
    session.warn(...noticesOf(spells.warnings));
    return spells;
  } catch (error) {
    // The column may be on another sheet.
    const others = notices.find(({ code }) => code === 'other-sheets');
    if (!others || !(error instanceof MarkovRenewalError) || error.code !== 'UNKNOWN_NAME') throw error;
    throw refusal(error.code, { ...noticeOf(error), text: `${error.message} ${others.text}` });
  }
}

/** The options, with each list that PowerShell has made one name parted again, as the file's headings and values show. */
function withListsRegrouped(options: ReadOptions, records: string | Sheet): ReadOptions {
  const { where = {}, event, censored, to } = options;
  const lists = [...Object.values(options), ...Object.values(where)];
  if (!lists.some((list) => Array.isArray(list) && list.length === 1 && String(list[0]).includes(' ')))
    return options;

  const { columns } = survey(records, options);
  const headings = columns.map(({ heading }) => heading);
  const valuesIn = (name: string | undefined, list: unknown): readonly string[] => {
    const column = columns.find(({ heading }) => foldHeading(heading) === foldHeading(name ?? ''));
    return regrouped(list as string[], [...(column?.values ?? []), ...(column?.cells ?? [])], foldValue);
  };
  const parted = {
    ...options,
    where: Object.fromEntries(Object.entries(where).map(([name, list]) => [name, valuesIn(name, list)])),
  };
  for (const key of ['axes', 'entry', 'upper', 'truncation', 'dates', 'covariates'] as const) {
    parted[key] &&= regrouped(parted[key], headings, foldHeading);
  }
  for (const key of ['eventValues', 'leftValues'] as const)
    parted[key] &&= valuesIn(event ?? censored, parted[key]);
  parted.censoredValues &&= valuesIn(to ?? event ?? censored, parted.censoredValues);
  return parted;
}

/**
 * A model, and records that are read as those of its fit were, where the flags do not say otherwise. `assumed` is the
 * repair to read them under if the model was not fitted.
 */
export async function openModelAndRecords(
  model: string,
  records: string,
  given: RecordFlags,
  session: Session,
  assumed?: 'minimal',
): Promise<{ chain: MarkovRenewalChain; spells: Spells }> {
  if (model === '-' && records === '-') {
    throw mistake('The model and the records are both "-", but standard input can hold only one of them.');
  }
  const chain = await openChain(model, session);
  const defaults = readingFor(chain, given, assumed);
  return { chain, spells: await openRecords(records, { ...defaults, ...given }, session) };
}

/** The columns of clocks and covariates are named as in the model, and a clock of dates is named after its unit. */
function readingFor(chain: MarkovRenewalChain, given: RecordFlags, assumed?: 'minimal'): ReadOptions {
  const { unit, cumulative, count, start, upper, leftValues, truncation } = given;
  const clocks = chain.axes.map(({ name }) => name);
  const model = chain.toJSON();
  const observed = observedOf(model, clocks.length);
  const repair = observed.repair ?? ((model.observed ?? model.uncertainty) ? undefined : assumed);
  const dateUnit = observed.dateUnit ?? DATE_UNITS.find((name) => name === clocks[0]);
  const layout = layoutOf(given);
  const isDated = (given.date ?? given.dates) !== undefined;
  const covariates = appliesTo(layout, 'covariates')
    ? [...new Set(covariatesOf(chain).map(({ name }) => name))]
    : [];
  // A unit's age runs on through its rows, if there is something to join them.
  const areJoined = cumulative || (unit !== undefined && count === undefined);
  const hasHistories =
    layout === 'events' ||
    (layout === 'spells' && areJoined && !(start ?? upper ?? leftValues ?? truncation));
  return {
    ...(isDated ? { dateUnit } : { axes: clocks }),
    ...(covariates.length > 0 && { covariates }),
    ...(hasHistories && { repair }),
  };
}

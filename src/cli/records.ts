// The flags that say how to read a file of records, and the reading.
import { type Command, Option } from 'commander';
import { unexpected } from '../base/errors.js';
import { noticesOf } from '../base/notice.js';
import { isWorkbook, openRecordsFile } from '../formats/records-file.js';
import type { MarkovRenewalChain } from '../index.js';
import type { ReadOptions } from '../records/options.js';
import { readRecords } from '../records/read-spells.js';
import type { Spells } from '../records/spells.js';
import { flag } from './flags.js';
import { openChain, readInput } from './input.js';
import { mistake } from './messages.js';
import type { Session } from './session.js';
import { readNames, readNumber, readNumbers } from './values.js';

export interface RecordFlags extends ReadOptions {
  readonly sheet?: string;
}

export const RECORDS_HELP = 'a CSV file or an .xlsx workbook, or - for standard input';

/** Typed so that the compiler asks for a flag for every option of `readSpells`. */
function recordFlags(): Record<keyof RecordFlags, Option> {
  return {
    axes: flag('--axes <COLUMNS>', 'a column for each clock: durations, or readings in a log', readNames),
    event: flag(
      '--event <COLUMN>',
      'the status: 1 or failed where a spell ended, 0 or suspended where it ran on',
    ),
    eventValues: flag(
      '--event-values <VALUES>',
      'the values of that column that mean that it ended',
      readNames,
    ),
    leftValues: flag(
      '--left-values <VALUES>',
      'those that mean that it had already ended (left censoring)',
      readNames,
    ),
    censoredValues: flag(
      '--censored-values <VALUES>',
      'the values of --to, or of the status, that mean still running',
      readNames,
    ),
    censored: flag('--censored <COLUMN>', 'a status the other way round: 1 where a spell ran on'),
    count: flag('--count <COLUMN>', 'how many like spells a row stands for'),
    weight: flag('--weight <COLUMN>', 'weights, which need not be whole'),
    covariates: flag('--covariates <COLUMNS>', 'columns to keep with each spell', readNames),
    entry: flag('--entry <COLUMNS>', 'late entry: the readings from which a spell was seen', readNames),
    upper: flag('--upper <COLUMNS>', 'intervals: a spell ended between --axes and these', readNames),
    truncation: flag(
      '--truncation <COLUMNS>',
      'right truncation: a spell is there only because it ended by these',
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
      'what a failure leaves: replace (default), a new unit; minimal, one as old',
    ),
    layout: flag('--layout <LAYOUT>', 'what the rows are: spells, events, path, at-risk or nevada'),
    state: flag('--state <COLUMN>', 'logs and paths: the state'),
    end: flag('--end <WORD>', 'the state that marks the end of observation (default: censored)'),
    start: flag('--start <STATE>', "the state of each unit's first spell"),
    date: flag('--date <COLUMN>', 'logs: dates, which become the first clock'),
    dateUnit: flag('--date-unit <UNIT>', 'seconds, minutes, hours, days (default), weeks, months or years'),
    until: flag('--until <DATE>', 'the day on which observation ended'),
    lastSpell: flag('--last-spell <HOW>', "a unit's unfinished spell: censored (default) or drop"),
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
  const spells = readRecords(records, reading);
  session.warn(...noticesOf(spells.warnings));
  return spells;
}

/** A model, and records on its clocks. Where no flag gives a clock, the columns are those named as the model's clocks. */
export async function openModelAndRecords(
  model: string,
  records: string,
  given: RecordFlags,
  session: Session,
): Promise<{ chain: MarkovRenewalChain; spells: Spells }> {
  if (model === '-' && records === '-') {
    throw mistake('The model and the records are both "-", but standard input can hold only one of them.');
  }
  const chain = await openChain(model, session);
  const hasClock = given.axes ?? given.date ?? given.dates;
  const axes = hasClock ? given.axes : chain.axes.map(({ name }) => name);
  return { chain, spells: await openRecords(records, { ...given, axes }, session) };
}

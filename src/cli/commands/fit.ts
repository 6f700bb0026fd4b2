import type { Command, Option } from 'commander';
import { unexpected } from '../../base/errors.js';
import {
  compareFamilies,
  type Family,
  type FamilyRule,
  fit,
  type FitOptions,
  type ReadOptions,
  readSpells,
} from '../../fit/index.js';
import { examples, flag, jsonFlag, outputFlag, repeatedFlag } from '../flags.js';
import { readableJson } from '../../formats/json.js';
import { readInput } from '../input.js';
import { mistake, withFlags } from '../messages.js';
import { parseModelFile } from '../../formats/model-file.js';
import { openOutput } from '../output.js';
import type { Session } from '../session.js';
import { readNames, readNumbers, splitAssignment } from '../values.js';
import { fitReport } from './fit-report.js';

interface Flags extends ReadOptions, Pick<FitOptions, 'dependsOn' | 'censoring' | 'roundingMode'> {
  readonly family: readonly string[];
  readonly rounding?: readonly number[];
  readonly steps?: readonly number[];
  readonly json?: boolean;
  readonly output?: string;
}

const ALL_FINISHED =
  'Every spell was taken as finished; if some were still running, name the column that says so with --event or --censored.';

/** Typed so that the compiler asks for a flag for every option of `readSpells`. */
function readingFlags(): Record<keyof ReadOptions, Option> {
  return {
    axes: flag('--axes <COLUMNS>', 'a column for each clock: durations, or readings in a log', readNames),
    event: flag('--event <COLUMN>', '1 where a spell ended, and 0 where it was still running'),
    censored: flag('--censored <COLUMN>', 'the same the other way round'),
    from: flag('--from <COLUMN>', 'the state that was left'),
    to: flag('--to <COLUMN>', 'the state entered next'),
    unit: flag('--unit <COLUMN>', 'the unit that a row belongs to'),
    layout: flag('--layout <LAYOUT>', 'what the rows are: spells, events or path'),
    state: flag('--state <COLUMN>', 'logs and paths: the state'),
    end: flag('--end <WORD>', 'the state that marks the end of watching (default: censored)'),
    start: flag('--start <STATE>', 'logs: the state in which every unit began, at 0'),
    date: flag('--date <COLUMN>', 'logs: dates, which become the first clock'),
    dateUnit: flag('--date-unit <UNIT>', 'seconds, minutes, hours, days (default), weeks, months or years'),
    until: flag('--until <DATE>', 'logs: the day up to which all units were watched'),
    lastSpell: flag('--last-spell <HOW>', "a unit's unfinished spell: censored (default) or drop"),
    dateOrder: flag('--date-order <ORDER>', 'dmy, mdy or ymd, where the dates do not show it'),
    decimal: flag('--decimal <MARK>', '. or , where the numbers do not show it'),
    similarNames: flag('--similar-names <HOW>', 'whether "up" and "Up" are the same or distinct'),
    delimiter: flag(
      '--delimiter <CHARACTER>',
      'between cells, if not a comma, semicolon, tab or bar',
      (text) => (text === '\\t' ? '\t' : text),
    ),
    encoding: flag('--encoding <NAME>', 'such as windows-1251, if not Unicode or Windows-1252'),
  };
}

export function addFit(program: Command, session: Session): void {
  const familyHelp =
    'a family such as weibull, or empirical; several, to compare them and keep the best; ' +
    'FROM,TO=FAMILY for one transition; or JSON, to fix some parameters; may be repeated';
  const command = program
    .command('fit')
    .description('a model from a spreadsheet of lives, repairs or events')
    .argument('<RECORDS>', 'a CSV file, or - for standard input')
    .addOption(repeatedFlag('--family <FAMILY>', familyHelp).makeOptionMandatory())
    .addOption(
      flag('--depends-on <WHAT>', 'what has a law of its own: transition (default), from, to or none'),
    )
    .addOption(flag('--censoring <KIND>', 'what a censored spell shows: outlasted, horizon or proportional'))
    .addOption(
      flag('--rounding <UNITS>', 'the unit to which durations were rounded; 0 for exact', readNumbers),
    )
    .addOption(flag('--rounding-mode <MODE>', 'nearest (default), down or up'))
    .addOption(flag('--steps <STEPS>', 'the grid step on each clock, to write into the model', readNumbers))
    .addOption(jsonFlag('write the report as JSON, with the model inside it'))
    .addOption(outputFlag('write the model to this file, and the report to standard output'))
    .optionsGroup('Reading the records:');
  for (const option of Object.values(readingFlags())) command.addOption(option);
  command
    .addHelpText(
      'after',
      examples(
        'fit lives.csv --axes months,miles --event replaced --family weibull -o model.json',
        'fit lives.csv --axes miles --event replaced --family weibull,gamma,lognormal -o best.json',
        'fit log.csv --unit pump --state state --date date --until 2024-12-31 --family weibull --family down,up=lognormal',
      ),
    )
    .action((path: string, given: Flags) => fitRecords(path, given, command, session));
}

async function fitRecords(path: string, given: Flags, command: Command, session: Session): Promise<void> {
  const {
    family,
    dependsOn,
    censoring,
    rounding,
    roundingMode,
    steps,
    json,
    output: file,
    ...reading
  } = given;
  const { candidates, families } = readFamilies(family);
  const options = {
    families,
    dependsOn,
    censoring,
    rounding: oneOrEach(rounding),
    roundingMode,
    steps: oneOrEach(steps),
  };
  if (/\.(csv|tsv|xlsx?|npy|svg)$/i.test(file ?? '')) {
    throw unexpected('--output', file, 'a name such as model.json, since the model is JSON');
  }
  const modelOutput = await openOutput(file, [path], session);
  const bytes = await readInput(path, session);
  session.progress.announce('Reading');
  const spells = readSpells(bytes, reading);
  session.progress.announce('Fitting');
  const comparison = candidates.length > 1 ? compareFamilies(spells, candidates, options) : undefined;
  const best = comparison?.fits[0] ?? fit(spells, { ...options, family: candidates[0] });
  session.progress.clear();

  const inFlags = (sentence: string): string => withFlags(sentence, command);
  const report = json ? readableJson(comparison ?? best) : fitReport(spells, best, comparison, inFlags);
  if (modelOutput.isFile || !json) await modelOutput.write([readableJson(best.model)]);
  if (modelOutput.isFile || json) await (await openOutput(undefined, [], session)).write([report]);
  else session.streams.stderr.write(report);
  if (hasNoWordOnCensoring(reading)) session.warn(ALL_FINISHED);
  for (const warning of best.warnings) session.warn(inFlags(warning));
}

/** A forgotten `--event` makes lives look short, and nothing else would show it. Logs and paths have their own rules. */
function hasNoWordOnCensoring({ layout = 'spells', event, censored, to, state, date }: ReadOptions): boolean {
  return layout === 'spells' && [event, censored, to, state, date].every((column) => column === undefined);
}

/** The families to try for every sojourn, and the rules for some. */
function readFamilies(texts: readonly string[]): { candidates: Family[]; families?: FamilyRule[] } {
  const candidates: Family[] = [];
  const rules: FamilyRule[] = [];
  for (const text of texts) {
    const brace = text.search(/(?<=^|=)\s*\{/);
    const { subject, value } = splitAssignment(brace < 0 ? text : text.slice(0, brace));
    const listed = (
      brace < 0 ? readNames(value, '--family') : [parseModelFile(Buffer.from(text.slice(brace)), '--family')]
    ) as Family[];
    if (subject === undefined) {
      candidates.push(...listed);
      continue;
    }
    const [from, to, ...more] = readNames(subject, '--family');
    if (more.length > 0 || listed.length > 1 || !(from || to)) {
      throw unexpected('--family', text, 'one family for some jumps, as in up,down=weibull or up=weibull');
    }
    rules.push({ from: from || undefined, to: to || undefined, family: listed[0] });
  }
  if (candidates.length + rules.length > 1 && (candidates as unknown[]).includes('empirical')) {
    throw mistake('--family has "empirical" among others, but it can only be fitted alone.');
  }
  return { candidates, families: rules.length > 0 ? rules : undefined };
}

function oneOrEach(numbers: readonly number[] | undefined): number | readonly number[] | undefined {
  return numbers?.length === 1 ? numbers[0] : numbers;
}

import { type Command, Option } from 'commander';
import { show, unexpected } from '../../base/errors.js';
import { noticesOf } from '../../base/notice.js';
import { compareFamilies, type Family, type FamilyRule, fit, type FitOptions } from '../../fit/index.js';
import { readableJson } from '../../formats/json.js';
import { parseModelFile } from '../../formats/model-file.js';
import { censoringWarnings, verdictOn } from '../../report/fit.js';
import { examples, flag, jsonFlag, outputFlag, repeatedFlag } from '../flags.js';
import { mistake, withFlags } from '../messages.js';
import { addObservationFlags, type ObservationFlags, readObservation } from '../observation.js';
import { openOutput } from '../output.js';
import { forEveryClock, type PerClock, readPerClock } from '../per-clock.js';
import { addRecordFlags, openRecords, type RecordFlags, RECORDS_HELP } from '../records.js';
import type { Session } from '../session.js';
import { readNames, splitAssignment } from '../values.js';
import { readCovariates } from '../start.js';
import { addLimitFlags, type LimitFlags, likelihoodLimits } from './fit-limits.js';
import { fitReport } from './fit-report.js';

type ModelFlags = Pick<FitOptions, 'dependsOn' | 'competing' | 'cure' | 'threshold' | 'usageRate'>;

interface FitFlags extends Omit<RecordFlags, 'covariates'>, ObservationFlags, ModelFlags, LimitFlags {
  readonly family?: readonly string[];
  readonly covariates?: ReadonlyMap<string, string>;
  readonly also?: readonly ReadonlyMap<string, string>[];
  readonly steps?: PerClock;
  readonly check: boolean;
  readonly json?: boolean;
  readonly output?: string;
}

const NO_FAMILY =
  '--family is missing; try --family weibull,lognormal,gamma to compare distributions on one clock, or --family usage-rate,accelerated-usage for age and usage.';

export function addFit(program: Command, session: Session): void {
  const familyHelp =
    'a family such as weibull, or empirical; several, to compare them and keep the best; ' +
    'FROM,TO=FAMILY for one transition; or JSON, to fix some parameters; may be repeated';
  const command = program
    .command('fit')
    .description('a model from a spreadsheet of lives, repairs or events')
    .argument('<RECORDS>', RECORDS_HELP)
    .addOption(repeatedFlag('--family <FAMILY>', familyHelp))
    .addOption(
      new Option('--competing', 'competing risks: each next state has its own life, and the first wins'),
    )
    .addOption(
      flag(
        '--depends-on <WHAT>',
        'what has a distribution of its own: transition (default), from, to or none',
      ),
    )
    .addOption(
      flag(
        '--covariates <EFFECTS>',
        'columns that stretch each life, as linear, log, arrhenius or factor: temp=arrhenius,plant=factor',
        readCovariates,
      ),
    )
    .addOption(
      repeatedFlag(
        '--also <PARAMETERS>',
        'a further parameter that a covariate moves: plant=shape; may be repeated',
        readCovariates,
      ),
    )
    .addOption(new Option('--cure', 'estimate a share of lives that never end'))
    .addOption(new Option('--threshold', 'estimate a time before which no life ends'))
    .addOption(
      flag(
        '--usage-rate <KIND>',
        'per-unit: a unit keeps its rate of use; per-life (default): each life draws one',
      ),
    )
    .addOption(flag('--steps <STEPS>', 'the grid step on each clock, to write into the model', readPerClock))
    .addOption(new Option('--no-check', 'do not compare the fitted model with the records'))
    .addOption(jsonFlag('write the report as JSON, with the model inside it'))
    .addOption(outputFlag('write the model to this file, and the report to standard output'));
  addRecordFlags(addObservationFlags(addLimitFlags(command)))
    .addHelpText(
      'after',
      examples(
        'fit lives.csv --axes months,miles --event replaced --family usage-rate -o model.json',
        'fit lives.csv --axes miles --event replaced --family weibull,gamma,lognormal -o best.json',
        'fit motors.csv --axes hours --event failed --family weibull --covariates temp=arrhenius --likelihood-interval B10 --at temp=130 -o motor.json',
        'fit log.csv --unit pump --state state --date date --until 2024-12-31 --family weibull --family down,up=lognormal',
      ),
    )
    .action((path: string, given: FitFlags) => fitRecords(path, given, command, session));
}

async function fitRecords(path: string, given: FitFlags, command: Command, session: Session): Promise<void> {
  const { family, dependsOn, competing, cure, threshold, usageRate, json, output: file } = given;
  if (!family) throw mistake(NO_FAMILY);
  const { candidates, families } = readFamilies(family);
  if (/\.(csv|tsv|xlsx?|npy|svg)$/i.test(file ?? '')) {
    throw unexpected('--output', file, 'a name such as model.json, since the model is JSON');
  }
  const modelOutput = await openOutput(file, [path], session);
  const covariates = readEffects(given);
  const reading = { ...given, covariates: covariates && Object.keys(covariates) };
  const spells = await openRecords(path, reading, session);
  const options = {
    ...readObservation(given, spells.axes),
    families,
    dependsOn,
    competing,
    covariates,
    cure,
    threshold,
    usageRate,
    steps: given.steps && forEveryClock(given.steps, spells.axes),
    onProgress: session.progress.listener('Fitting'),
  };
  const comparison = candidates.length > 1 ? compareFamilies(spells, candidates, options) : undefined;
  const best = comparison?.fits[0] ?? fit(spells, { ...options, family: candidates[0] });
  const limits = likelihoodLimits(
    spells,
    best,
    {
      ...options,
      family: comparison?.fits[0].family ?? candidates[0],
      censoring: options.censoring ?? (comparison && best.censoring),
    },
    given,
  );
  session.progress.clear();

  const inFlags = (sentence: string): string => withFlags(sentence, command);
  const report = json
    ? readableJson({ ...(comparison ?? best), likelihoodIntervals: limits?.rows })
    : fitReport(spells, best, comparison, limits?.rows, inFlags);
  if (modelOutput.isFile || !json) await modelOutput.write([readableJson(best.model)]);
  if (modelOutput.isFile || json) await (await openOutput(undefined, [], session)).write([report]);
  else session.streams.stderr.write(report);
  session.warn(
    ...censoringWarnings(reading, best.warnings),
    ...noticesOf(best.warnings),
    ...noticesOf(limits?.warnings),
  );
  if (!given.check) return;
  // The model is safely written before the check, which can take longer than the fit.
  session.progress.announce('Checking');
  session.warn(...verdictOn(spells, best).warnings);
}

/** The library checks the names of the effects. */
function readEffects({ covariates, also = [] }: FitFlags): FitOptions['covariates'] {
  const stray = also.flatMap((names) => [...names.keys()]).find((name) => !covariates?.has(name));
  if (stray !== undefined) throw mistake(`--also names ${show(stray)}, which is not among --covariates.`);
  const effectOf = ([name, effect]: [string, string]): [string, unknown] => {
    const further = also.flatMap((names) => names.get(name) ?? []);
    return [name, further.length > 0 ? { effect, also: further } : effect];
  };
  return covariates && (Object.fromEntries([...covariates].map(effectOf)) as FitOptions['covariates']);
}

/** The families to try for every sojourn, and the rules for some. */
function readFamilies(texts: readonly string[]): { candidates: Family[]; families?: FamilyRule[] } {
  const candidates: Family[] = [];
  const rules: FamilyRule[] = [];
  for (const text of texts) {
    const brace = text.search(/(?<=^|=)\s*\{/);
    const { subject, value } = splitAssignment(brace < 0 ? text : text.slice(0, brace));
    const listed = (
      brace < 0
        ? readNames(value, '--family').flatMap((name) => name.split(' '))
        : [parseModelFile(Buffer.from(text.slice(brace)), '--family')]
    ) as Family[];
    if (subject === undefined) {
      candidates.push(...listed);
      continue;
    }
    const [from, to, ...more] = readNames(subject, '--family');
    if (more.length > 0 || listed.length > 1 || !(from || to)) {
      throw unexpected(
        '--family',
        text,
        'one family for some transitions, as in up,down=weibull or up=weibull',
      );
    }
    rules.push({ from: from || undefined, to: to || undefined, family: listed[0] });
  }
  if (candidates.length + rules.length > 1 && (candidates as unknown[]).includes('empirical')) {
    throw mistake('--family has "empirical" among others, but it can only be fitted alone.');
  }
  return { candidates, families: rules.length > 0 ? rules : undefined };
}

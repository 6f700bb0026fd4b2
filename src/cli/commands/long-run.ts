// The commands `replacement` and `count-limit`, which are about the long run.
import type { Command } from 'commander';
import { noticesOf } from '../../base/notice.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, rounded } from '../../formats/text.js';
import { bestReplacement, jumpCountLimit, type ReplacementOptions } from '../../index.js';
import * as question from '../../report/question.js';
import { factsText, withError } from '../answer.js';
import * as flags from '../flags.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import { byNameIfNamed, inClockOrder, type PerClock, readPerClockOrNone } from '../per-clock.js';
import type { Session } from '../session.js';
import { covariatesFlag, openAsked, readStart, type StartFlags } from '../start.js';
import { readNumber } from '../values.js';

type ReplacementFlags = OutputFlags & StartFlags & Omit<ReplacementOptions, 'covariates'>;
type CountFlags = OutputFlags & StartFlags & { readonly direction: PerClock<number | null> };

export function addLongRun(program: Command, session: Session): void {
  const { flag } = flags;
  const replacement = program
    .command('replacement')
    .description('the best age, or age and usage, at which to replace a unit before it fails')
    .addOption(
      flag('--planned <COST>', 'the cost of a replacement at a limit', readNumber).makeOptionMandatory(),
    )
    .addOption(flag('--failure <COST>', 'the whole cost of a failure', readNumber).makeOptionMandatory())
    .addOption(
      flag(
        '--repair <KIND>',
        "after a failure: replace, or minimal, as old as it was (default: the model's)",
      ),
    )
    .addHelpText(
      'after',
      flags.examples(
        'replacement model.json --planned 900 --failure 4200',
        'replacement model.json --planned 4200 --failure 900 --repair minimal --json',
      ),
    )
    .action((path: string, given: ReplacementFlags) => writeReplacement(path, given, session));
  const count = program
    .command('count-limit')
    .description(
      'how fast the number of transitions grows, and how it scatters, as all limits grow in proportion',
    )
    .addOption(
      flag(
        '--direction <TIMES>',
        'how far each clock runs in one unit of t, or none',
        readPerClockOrNone,
      ).makeOptionMandatory(),
    )
    .addOption(flags.initialFlag())
    .addHelpText(
      'after',
      flags.examples(
        'count-limit vehicle.json --direction years=1,km=20000',
        'count-limit vehicle.json --direction 1,none --json',
      ),
    )
    .action((path: string, given: CountFlags) => writeCountLimit(path, given, session));
  for (const command of [replacement, count]) {
    command
      .argument('<MODEL>', flags.MODEL_HELP)
      .addOption(covariatesFlag())
      .addOption(flags.formatFlag('text or json'))
      .addOption(flags.jsonFlag())
      .addOption(flags.outputFlag());
  }
}

async function writeReplacement(path: string, given: ReplacementFlags, session: Session): Promise<void> {
  const format = chooseFormat(given, ['text', 'json']);
  const output = await openOutput(given.output, [path], session, format);
  const chain = await openAsked(path, given, session);
  const { planned, failure, repair } = given;
  const best = bestReplacement(chain, { planned, failure, repair });
  session.warn(...noticesOf(best.warnings));
  const facts = [
    ['priced', `a planned replacement at ${planned}; a failure at ${failure}`] as const,
    question.repairFact(chain, repair),
    ...question.startFacts(chain, {}),
  ];
  if (format === 'json')
    return output.write([readableJson({ ...best, question: Object.fromEntries(facts) })]);
  const limits = best.limits.map((limit) => Number(limit.toPrecision(5)));
  const rows = [
    ['replace at', question.timesInWords(chain, limits)],
    [`cost per unit of ${chain.axes[0].name}`, withError(best.value, best.error).join('  ')],
    ['running to failure', rounded(best.runToFailure, 7)],
  ];
  return output.write([paragraphs([aligned(rows, 2), factsText(facts)])]);
}

async function writeCountLimit(path: string, given: CountFlags, session: Session): Promise<void> {
  const format = chooseFormat(given, ['text', 'json']);
  const output = await openOutput(given.output, [path], session, format);
  const chain = await openAsked(path, given, session);
  const [direction, start] = [inClockOrder(given.direction, chain.axes, null), readStart(given, chain)];
  const found = jumpCountLimit(chain, {
    direction: byNameIfNamed(given.direction, direction, chain),
    ...start,
  });
  session.warn(...noticesOf(found.warnings));
  const facts = [
    ['direction', question.timesInWords(chain, direction)] as const,
    ...question.startFacts(chain, start),
  ];
  if (format === 'json')
    return output.write([readableJson({ ...found, question: Object.fromEntries(facts) })]);
  const { rate, axes, covariance } = found;
  const summary = [
    ['transitions per unit of t', rounded(rate, 7)],
    ['running out first', axes.join(', ')],
  ];
  const table = [['covariance per unit of t', ...axes], ...covariance.map((row, u) => [axes[u], ...row])];
  return output.write([paragraphs([aligned(summary, 2), aligned(table), factsText(facts)])]);
}

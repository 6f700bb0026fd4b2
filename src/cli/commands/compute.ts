import type { Command } from 'commander';
import { unknownName } from '../../base/checks.js';
import { show, unexpected } from '../../base/errors.js';
import { aligned } from '../../formats/text.js';
import * as flags from '../flags.js';
import { mistake } from '../messages.js';
import { chooseFormat, openOutput } from '../output.js';
import { readPerClockOrNone } from '../per-clock.js';
import type { Session } from '../session.js';
import { covariatesFlag, openAsked, readStart } from '../start.js';
import { TABULAR_FORMATS, writeTabular } from '../tabular.js';
import { readNames, readNumber, regrouped } from '../values.js';
import { ANSWER_FORMATS, answerAt } from './compute-at.js';
import { upToHorizon } from './compute-grid.js';
import type { ComputeFlags, ComputeJob } from './compute-request.js';
import { onTimes, readTimes, rising } from './compute-times.js';
import { QUANTITIES, type CommandQuantity } from './quantities.js';

/** The field's own names for what goes by another here. */
const ELSEWHERE: readonly (readonly [RegExp, string])[] = [
  [/^mtt[fr]$/i, 'markov-renewal summary gives it with --up, and for one state as the mean sojourn'],
  [/^mtbf$/i, 'it is 1 over the cost-rate with a --cost of 1 on each failure, as in --cost up,down=1'],
  [/^b\d+(-life)?$/i, 'use failure-quantile, with --probability 0.1 for the B10 life'],
  [/^hazard(-rate)?$/i, 'use failure-rate'],
  [/^(down|up)time$/i, 'use time-in-states'],
];

export function addCompute(program: Command, session: Session): void {
  const { flag } = flags;
  const quantities = aligned(
    Object.entries(QUANTITIES).map(([name, { meaning }]) => [`  ${name}`, meaning]),
    2,
  );
  program
    .command('compute')
    .description('reliability, availability and the like: at one time, or as a table or a figure')
    .argument('<QUANTITY>', 'one of those below')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(
      flag('--at <TIMES>', "one time on each clock, in the model's units, or none", readPerClockOrNone),
    )
    .addOption(flags.repeatedFlag('--times <TIMES>', 'a list of times; given once for each clock'))
    .addOption(flags.horizonFlag())
    .addOption(
      flag('--steps <STEPS>', "the grid step on each clock; none keeps the model's", readPerClockOrNone),
    )
    .addOption(flag('--marginal <CLOCKS>', 'keep only these clocks, in this order', readNames))
    .addOption(flags.upFlag())
    .addOption(covariatesFlag())
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flag('--from <STATE>', 'only the values from this state'))
    .addOption(flag('--to <STATE>', 'only the values to this state'))
    .addOption(flag('--axis <CLOCK>', 'the clock of a rate, a quantile or a time in states'))
    .addOption(flag('--probability <SHARE>', 'failure-quantile: 0.1 for the B10 life', readNumber))
    .addOption(flags.costFlag())
    .addOption(flags.discountFlag())
    .addOption(flag('--kind <KIND>', 'failure-rate: bmp (default) or rg'))
    .addOption(
      flag('--tail <TAIL>', 'survivals: beyond on every clock (default), on any, or by partial-order'),
    )
    .addOption(flag('--forcing <FILE>', 'solve-renewal: G, as --format json writes a sequence'))
    .addOption(flag('--accuracy <KIND>', 'absolute (default), or relative: slower, but right in tiny values'))
    .addOption(flags.toleranceFlag())
    .addOption(flags.maxPointsFlag())
    .addOption(flags.levelFlag())
    .addOption(flags.threadsFlag())
    .addOption(flags.formatFlag('csv, json, npy or svg; for one answer text, csv or json'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText('after', `\nQuantities:\n${quantities}`)
    .addHelpText(
      'after',
      flags.examples(
        'compute availability machine.json --up good,worn --at 365',
        'compute failure-quantile model.json --probability 0.1 --axis miles',
        'compute transition-function paper.json --horizon 32,32 -o p.csv',
        'compute availability machine.json --up good,worn --horizon 200 -o figure.svg',
        'compute renewal-function model.json --horizon 60,200000 --steps 1,2000 -o u.npy',
      ),
    )
    .action((name: string, path: string, given: ComputeFlags) => compute(name, path, given, session));
}

async function compute(name: string, path: string, given: ComputeFlags, session: Session): Promise<void> {
  const quantity = findQuantity(name, given);
  checkWhen(name, quantity, given);
  if (path === '-' && given.forcing === '-') {
    throw mistake('The model and --forcing are both "-", but standard input can hold only one of them.');
  }
  const openJob = async (): Promise<ComputeJob> => {
    const { accuracy, threads, marginal } = given;
    const whole = await openAsked(path, given, session, {
      accuracy,
      threads,
      onProgress: session.progress.listener('Computing'),
    });
    const clocks = whole.axes.map((axis) => axis.name);
    const chain = marginal ? whole.marginal(regrouped(marginal, clocks)) : whole;
    const up = given.up && regrouped(given.up, chain.states);
    const job = { name, quantity, chain, given: { ...given, up }, session };
    checkUp(job);
    checkStart(job);
    return job;
  };

  const { horizon, times } = given;
  if (!horizon && !times) {
    const format = chooseFormat(given, ANSWER_FORMATS, 'a figure needs --horizon or --times');
    const output = await openOutput(given.output, [path], session);
    return output.write([answerAt(await openJob(), format)]);
  }
  const format = chooseFormat(given, TABULAR_FORMATS);
  const output = await openOutput(given.output, [path, given.forcing], session, format);
  const job = await openJob();
  if (horizon) return writeTabular(output, format, await upToHorizon(job, horizon, format === 'svg'));
  const lists = readTimes(times ?? [], job.chain);
  return writeTabular(output, format, onTimes(job, format === 'svg' ? rising(lists) : lists));
}

/** The quantity, once it is clear that no flag would be passed over and none is lacking. */
function findQuantity(name: string, given: ComputeFlags): CommandQuantity {
  const advice = ELSEWHERE.find(([known]) => known.test(name))?.[1];
  if (advice) throw mistake(`compute has no quantity ${show(name)}; ${advice}.`);
  if (!Object.hasOwn(QUANTITIES, name))
    throw unknownName('compute', 'quantity', name, Object.keys(QUANTITIES));
  const quantity = QUANTITIES[name];
  const takes = quantity.hasTargets ? [...new Set([...quantity.takes, 'to' as const])] : quantity.takes;
  const stray = Object.values(QUANTITIES)
    .flatMap((other) => other.takes)
    .find((key) => given[key] !== undefined && !takes.includes(key));
  if (stray) {
    throw mistake(
      `--${stray} does not apply to ${name}, which takes ${takes.map((key) => `--${key}`).join(', ')}.`,
    );
  }
  if (takes.includes('forcing') && !given.forcing)
    throw unexpected('--forcing', undefined, 'a file that holds G');
  return quantity;
}

/** Exactly one way of saying when, which the quantity has, and no flag that goes with another. */
function checkWhen(
  name: string,
  { isTimeless, at, atTimes, onGrid }: CommandQuantity,
  given: ComputeFlags,
): void {
  const ways = { at: at && !isTimeless, times: atTimes, horizon: onGrid };
  const keys = Object.keys(ways) as (keyof typeof ways)[];
  const offered = keys
    .filter((key) => ways[key])
    .map((key) => `--${key}`)
    .join(' or ');
  const [way, other] = keys.filter((key) => given[key]);
  if (other) throw mistake(`--${way} and --${other} are both given, but only one of them may be.`);
  if (way && !ways[way])
    throw mistake(`--${way} does not apply to ${name}, which takes ${offered || 'no time'}.`);
  if (!way && offered) throw mistake(`The time is missing: ${name} needs ${offered}.`);
  if (given.steps && way !== 'horizon') throw mistake('--steps applies only with --horizon.');
  if (given.accuracy && way !== 'horizon')
    throw mistake('--accuracy applies only with --horizon; see --tolerance.');
  if (given.level !== undefined && way && way !== 'at')
    throw mistake('--level applies only to one answer, as with --at.');
}

/** A model fitted to lives has one state, and a replacement does not leave it. */
function checkUp({ quantity, chain, given, session }: ComputeJob): void {
  const hasOneState = chain.states.length === 1;
  if (quantity.takes.includes('up') && !given.up && !(quantity.isOfLife && hasOneState))
    throw unexpected('--up', undefined, 'the states in which the unit works');
  if (given.up && hasOneState) {
    session.warn(
      '--up names the only state, so the unit is never down; the chance of no failure so far is reliability without --up.',
    );
  }
}

/** A unit that starts up has nothing to repair, so its maintainability is 1 at any time. */
function checkStart({ name, chain, given, session }: ComputeJob): void {
  if (name !== 'maintainability') return;
  const { initial = chain.toJSON().initial ?? chain.states[0] } = readStart(given, chain);
  const starts = typeof initial === 'object' ? Object.keys(initial) : [String(initial)];
  if (starts.every((state) => given.up?.includes(state))) {
    session.warn('The unit starts up, so its maintainability is 1; name a down state with --initial.');
  }
}

import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { asWarnings, type Notice, noticesOf } from '../base/notice.js';
import { addCheck } from './commands/check.js';
import { addCompute } from './commands/compute.js';
import { addFit } from './commands/fit.js';
import { addForecast } from './commands/forecast.js';
import { addLongRun } from './commands/long-run.js';
import { addPage } from './commands/page.js';
import { addSimulate } from './commands/simulate.js';
import { addSummary } from './commands/summary.js';
import { addWarranty } from './commands/warranty.js';
import { examples } from './flags.js';
import { printable } from '../formats/text.js';
import { explain, isMistake, withFlags } from './messages.js';
import { ProgressBar } from './progress.js';
import type { Session } from './session.js';
import type { Streams } from './streams.js';

const NAME = 'markov-renewal';

/** Runs the command, and gives its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const progress = new ProgressBar(streams.stderr);
  const say = (sentence: string): void => {
    progress.clear();
    streams.stderr.write(`${NAME}: ${printable(sentence)}\n`);
  };
  // A write of results hears of its own failure. Help or a message that nobody reads needs no answer.
  for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});

  const running = (): Command =>
    program.commands.find((known) => known.name() === program.args[0]) ?? program;
  // Warnings come last, where they are seen.
  const warnings: (Notice | string)[] = [];
  const warn: Session['warn'] = (...more) => void warnings.push(...more);
  const sayWarnings = (): void => {
    for (const notice of noticesOf(asWarnings(warnings))) say(`warning: ${withFlags(notice, running())}`);
  };

  const program = createProgram({ streams, progress, warn });
  try {
    // For an unknown name, commander's own `help` would print the whole page and no reason.
    const isUnknown = args[0] === 'help' && !program.commands.some((known) => known.name() === args[1]);
    await program.parseAsync(isUnknown && args.length > 1 ? args.slice(1) : args, { from: 'user' });
    sayWarnings();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError && (error.exitCode === 0 || error.code === 'commander.help')) {
      return error.exitCode;
    }
    // A misread file often explains why a fit fails, but never a mistake in the flags.
    if (!isMistake(error)) sayWarnings();
    say(explain(error, running()));
    return 1;
  } finally {
    progress.clear();
  }
}

export function createProgram(session: Session): Command {
  const { stdout, stderr } = session.streams;
  const { version } = createRequire(import.meta.url)(`${NAME}/package.json`) as { version: string };
  const program = new Command(NAME)
    .description('Reliability and warranty figures from Markov renewal chains on one or more clocks.')
    .version(version, '--version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [COMMAND]', "show a command's options and examples")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: () => {},
    });
  for (const add of [
    addFit,
    addCheck,
    addWarranty,
    addForecast,
    addLongRun,
    addCompute,
    addSummary,
    addSimulate,
    addPage,
  ])
    add(program, session);
  return program.addHelpText(
    'after',
    examples(
      'fit lives.csv --axes months,miles --event replaced --family usage-rate -o model.json',
      'warranty model.json --limits months=36,miles=100000 --cost 4200',
      'compute availability machine.json --up good,worn --horizon 200 -o figure.svg',
    ),
  );
}

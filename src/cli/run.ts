import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addCompute } from './commands/compute.js';
import { addFit } from './commands/fit.js';
import { addSimulate } from './commands/simulate.js';
import { addSummary } from './commands/summary.js';
import { addWarranty } from './commands/warranty.js';
import { examples } from './flags.js';
import { printable } from '../formats/text.js';
import { explain } from './messages.js';
import { Progress } from './progress.js';
import type { Session } from './session.js';
import type { Streams } from './streams.js';

const NAME = 'markov-renewal';

/** Runs the command, and gives its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const progress = new Progress(streams.stderr);
  const say = (sentence: string): void => {
    progress.clear();
    streams.stderr.write(`${NAME}: ${printable(sentence)}\n`);
  };
  // A write of results hears of its own failure. Help or a message that nobody reads needs no answer.
  for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});

  const program = createProgram({ streams, progress, warn: (sentence) => say(`warning: ${sentence}`) });
  try {
    // For an unknown name, commander's own `help` would print the whole page and no reason.
    const isUnknown = args[0] === 'help' && !program.commands.some((known) => known.name() === args[1]);
    await program.parseAsync(isUnknown && args.length > 1 ? args.slice(1) : args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError && (error.exitCode === 0 || error.code === 'commander.help')) {
      return error.exitCode;
    }
    const command = program.commands.find((candidate) => candidate.name() === program.args[0]);
    say(explain(error, command ?? program));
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
  for (const add of [addSummary, addCompute, addWarranty, addSimulate, addFit]) add(program, session);
  return program.addHelpText(
    'after',
    examples(
      'fit lives.csv --axes months,miles --event replaced --family weibull -o model.json',
      'warranty model.json --limits 36,100000 --cost 4200',
      'compute availability machine.json --up good,worn --horizon 200 -o figure.svg',
    ),
  );
}

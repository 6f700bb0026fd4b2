import type { Command } from 'commander';
import { type SamplePath, simulate, type SimulateOptions } from '../../index.js';
import * as flags from '../flags.js';
import { inChunks } from '../../formats/chunks.js';
import { csvHeader, csvNumber, csvText } from '../../formats/csv.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import type { Session } from '../session.js';
import { inClockOrder, type PerClock } from '../per-clock.js';
import { covariatesFlag, openAsked, readStart, type StartFlags } from '../start.js';
import { readNumber } from '../values.js';

interface SimulateFlags extends OutputFlags, StartFlags, Pick<SimulateOptions, 'seed' | 'paths' | 'until'> {
  readonly horizon: PerClock;
}

export function addSimulate(program: Command, session: Session): void {
  const { flag } = flags;
  program
    .command('simulate')
    .description('seeded sample paths, with a row for each entry into a state')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(
      flag(
        '--seed <N>',
        'any whole number; the same one gives the same paths',
        readNumber,
      ).makeOptionMandatory(),
    )
    .addOption(flags.horizonFlag().makeOptionMandatory())
    .addOption(flag('--paths <N>', 'how many paths (default: 1)', readNumber))
    .addOption(
      flag('--until <WHICH>', 'end a path once every clock (default) or any clock is past the horizon'),
    )
    .addOption(covariatesFlag())
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flags.formatFlag('csv or json'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText(
      'after',
      flags.examples(
        'simulate paper.json --seed 1 --horizon 100,100 --paths 1000 -o paths.csv',
        'simulate vehicle.json --seed 7 --horizon 5,100000 --until any --json',
      ),
    )
    .action((path: string, given: SimulateFlags) => writePaths(path, given, session));
}

async function writePaths(path: string, given: SimulateFlags, session: Session): Promise<void> {
  const format = chooseFormat(given, ['csv', 'json']);
  const output = await openOutput(given.output, [path], session, format);
  const chain = await openAsked(path, given, session, {
    onProgress: session.progress.listener('Simulating'),
  });
  const paths = simulate(chain, {
    seed: given.seed,
    horizon: inClockOrder(given.horizon, chain.axes),
    paths: given.paths,
    until: given.until,
    ...readStart(given, chain),
  });
  const clocks = chain.axes.map(({ name }) => name);
  const entries = paths.reduce((count, { states }) => count + states.length, 0);
  await output.write(
    format === 'csv'
      ? inChunks(pathLines(paths, clocks), entries, output.onProgress)
      : inChunks(pathsJson(paths), paths.length, output.onProgress),
  );
}

function* pathLines(paths: readonly SamplePath[], clocks: readonly string[]): Generator<string> {
  yield csvHeader(clocks, [], ['path', 'jump', 'state']);
  for (const [n, { states, times }] of paths.entries()) {
    for (const [jump, state] of states.entries()) {
      yield `${n + 1},${jump},${csvText(state)},${times[jump].map(csvNumber).join(',')}\n`;
    }
  }
}

function* pathsJson(paths: readonly SamplePath[]): Generator<string> {
  yield '[';
  for (const [n, path] of paths.entries()) yield `${n > 0 ? ',' : ''}\n${JSON.stringify(path)}`;
  yield '\n]\n';
}

import type { Command } from 'commander';
import { unknownName } from '../../base/checks.js';
import { show, unexpected } from '../../base/errors.js';
import { type ComputeOptions, MarkovRenewalChain, MatrixSequence, type SequenceData } from '../../index.js';
import { checkClockCount } from '../../plot/figure.js';
import * as flags from '../flags.js';
import { sequenceTable } from '../../formats/table.js';
import { TABULAR_FORMATS, writeTabular } from '../tabular.js';
import { aligned } from '../../formats/text.js';
import { openChain, openJson } from '../input.js';
import { mistake } from '../messages.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import type { Session } from '../session.js';
import { forEachClock, readNames, readNumbersOrNone, readStart, type StartFlags } from '../values.js';
import { coarseSteps, neverDown } from './compute-cautions.js';
import { QUANTITIES, type Quantity, type Request, type RequestKey } from './quantities.js';

interface Flags extends OutputFlags, StartFlags, Pick<ComputeOptions, 'accuracy' | 'threads'> {
  readonly horizon: readonly number[];
  readonly steps?: readonly (number | null)[];
  readonly marginal?: readonly string[];
  readonly to?: string;
  readonly forcing?: string;
}

type Given = Flags & Partial<Record<RequestKey, unknown>>;

export function addCompute(program: Command, session: Session): void {
  const { flag } = flags;
  const quantities = aligned(
    Object.entries(QUANTITIES).map(([name, { meaning }]) => [`  ${name}`, meaning]),
    2,
  );
  program
    .command('compute')
    .description('a quantity at every time up to a horizon, as a table or a figure')
    .argument('<QUANTITY>', 'one of those below')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(flags.horizonFlag())
    .addOption(
      flag('--steps <STEPS>', "the grid step on each clock; none keeps the model's", readNumbersOrNone),
    )
    .addOption(flag('--marginal <CLOCKS>', 'keep only these clocks, in this order', readNames))
    .addOption(flags.upFlag())
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flag('--from <STATE>', 'only the values from this state'))
    .addOption(flag('--to <STATE>', 'only the values to this state'))
    .addOption(flag('--axis <CLOCK>', 'failure-rate: the clock that takes the step'))
    .addOption(flag('--kind <KIND>', 'failure-rate: bmp (default) or rg'))
    .addOption(
      flag('--tail <TAIL>', 'survivals: beyond on every clock (default), on any, or by partial-order'),
    )
    .addOption(flag('--forcing <FILE>', 'solve-renewal: G, as --format json writes a sequence'))
    .addOption(flag('--accuracy <KIND>', 'absolute (default), or relative: slower, but right in tiny values'))
    .addOption(flags.threadsFlag())
    .addOption(flags.formatFlag('csv, json, npy or svg'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText('after', `\nQuantities:\n${quantities}`)
    .addHelpText(
      'after',
      flags.examples(
        'compute transition-function paper.json --horizon 32,32 -o p.csv',
        'compute availability machine.json --up good,worn --horizon 200 -o figure.svg',
        'compute renewal-function model.json --horizon 60,200000 --steps 1,2000 -o u.npy',
      ),
    )
    .action((name: string, path: string, given: Given) => compute(name, path, given, session));
}

async function compute(name: string, path: string, given: Given, session: Session): Promise<void> {
  const quantity = findQuantity(name, given);
  if (path === '-' && given.forcing === '-') {
    throw mistake('The model and --forcing are both "-", but standard input can hold only one of them.');
  }
  const format = chooseFormat(given, TABULAR_FORMATS);
  const output = await openOutput(given.output, [path, given.forcing], session, format);
  const { accuracy, threads } = given;
  const settings = { accuracy, threads, onProgress: session.progress.listener('Computing') };
  const chain = onGrid(await openChain(path, session, settings), given, settings);
  const horizon = lastIndices(chain, given.horizon);
  if (format === 'svg') checkClockCount(horizon.filter(Boolean).length, 'choose among them with --marginal');
  const { to } = given;
  if (to !== undefined && !chain.states.includes(to)) throw unknownName('--to', 'state', to, chain.states);

  const forcing =
    given.forcing === undefined
      ? undefined
      : await openJson(given.forcing, session, (value) => MatrixSequence.from(value as SequenceData));
  const values = { ...given, ...readStart(given, chain), forcing };
  const request = { horizon, ...Object.fromEntries(quantity.takes.map((key) => [key, values[key]])) };
  const whole = quantity.compute(chain, request as Partial<Request> as Request);
  const sequence = to === undefined ? whole : oneColumn(whole, to);
  for (const caution of [...coarseSteps(chain), ...neverDown(chain, given.up)]) session.warn(caution);

  const title = name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ').replace('cdf', 'CDF');
  await writeTabular(output, format, {
    sequence,
    table: sequenceTable(sequence, quantity),
    caption: { title, subtitle: quantity.meaning, unit: quantity.unit },
  });
}

/** The quantity, once it is clear that no flag would be passed over and none is lacking. */
function findQuantity(name: string, given: Given): Quantity {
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
  if (takes.includes('up') && !given.up)
    throw unexpected('--up', undefined, 'the states in which the unit works');
  if (takes.includes('forcing') && !given.forcing)
    throw unexpected('--forcing', undefined, 'a file that holds G');
  return quantity;
}

/** The chain on the clocks of `--marginal`, with the steps of `--steps`. */
function onGrid(
  whole: MarkovRenewalChain,
  { marginal, steps }: Flags,
  settings: ComputeOptions,
): MarkovRenewalChain {
  const chain = marginal ? whole.marginal(marginal) : whole;
  if (!steps) return chain;
  const each = steps.length === 1 ? chain.axes.map(() => steps[0]) : forEachClock(steps, '--steps', chain);
  const bad = each.find((step) => step !== null && !(step > 0 && step < Infinity));
  if (bad !== undefined) throw unexpected('A step in --steps', bad, 'a number above 0');
  const axes = chain.axes.map(({ name, step }, u) => ({ name, step: each[u] ?? step }));
  return new MarkovRenewalChain({ ...chain.toJSON(), axes }, settings);
}

/** On a clock with a step h, index k stands for the time (k + ½)h: the last is the first to reach the horizon. */
function lastIndices(chain: MarkovRenewalChain, horizon: readonly number[]): number[] {
  return forEachClock(horizon, '--horizon', chain).map((time, u) => {
    const { name, step } = chain.axes[u];
    const place = `--horizon on the clock ${show(name)}`;
    if (!(time >= 0 && time / (step ?? 1) < 2 ** 53)) throw unexpected(place, time, 'from 0 to 2^53 steps');
    if (step !== undefined) return Math.max(0, Math.ceil(time / step - 0.5 - 1e-9));
    if (Number.isInteger(time)) return time;
    throw unexpected(place, time, 'a whole number, unless --steps gives that clock a step');
  });
}

function oneColumn(sequence: MatrixSequence, name: string): MatrixSequence {
  const { horizon, rows, cols, rowNames, colNames = [], axes, data } = sequence;
  if (cols === 1) return sequence;
  const column = MatrixSequence.zeros({ horizon, rows, cols: 1, rowNames, colNames: [name], axes });
  const j = colNames.indexOf(name);
  for (let at = 0; at < column.data.length; at++) column.data[at] = data[at * cols + j];
  return column;
}

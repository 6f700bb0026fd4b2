import { type Command, Option } from 'commander';
import { show } from '../../base/errors.js';
import {
  type MarkovRenewalChain,
  type TransitionCost,
  warrantyCost,
  type WarrantyCost,
  type WarrantyOptions,
  type WarrantySurface,
  warrantySurface,
} from '../../index.js';
import { checkClockCount } from '../../plot/figure.js';
import * as flags from '../flags.js';
import { csvNumber } from '../../formats/csv.js';
import { readableJson } from '../../formats/json.js';
import { TABULAR_FORMATS, type Tabular, writeTabular } from '../tabular.js';
import { aligned, paragraphs, rounded, roundedUp } from '../../formats/text.js';
import { openChain } from '../input.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import type { Session } from '../session.js';
import {
  forEachClock,
  readNumber,
  readNumbers,
  readNumbersOrNone,
  readStart,
  type StartFlags,
} from '../values.js';
import { type Limits, readCosts, readCover, readDiscount, surfaceLimits } from './warranty-terms.js';

interface Flags
  extends OutputFlags, StartFlags, Pick<WarrantyOptions, 'variance' | 'tolerance' | 'maxPoints'> {
  readonly limits: readonly Limits[];
  readonly region?: string;
  readonly surface?: readonly number[];
  readonly cost?: readonly string[];
  readonly discount?: string;
  readonly threads?: number;
}

const ESTIMATES = ['value', 'error', 'variance', 'varianceError'] as const;
const NOT_CONVERGED =
  'The tolerance was not reached, though the stated error holds; a larger --max-points may reach it.';

export function addWarranty(program: Command, session: Session): void {
  const { flag, repeatedFlag } = flags;
  program
    .command('warranty')
    .description('the expected cost of the jumps that a warranty covers')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(
      repeatedFlag(
        '--limits <TIMES>',
        "the limit on each clock, in the model's units, or none",
        readNumbersOrNone,
      ).makeOptionMandatory(),
    )
    .addOption(
      flag(
        '--region <SHAPE>',
        'triangle: under the line between the limits; rectangles: within any of several --limits; boundary: under the line through them',
      ),
    )
    .addOption(
      flag(
        '--surface <COUNTS>',
        'give the cost at so many equal steps up to each limit',
        readNumbers,
      ).conflicts('region'),
    )
    .addOption(
      repeatedFlag(
        '--cost <COST>',
        'FROM,TO=COST for one transition, or a bare cost for all others; may be repeated (default: each jump costs 1)',
      ),
    )
    .addOption(flag('--discount <RATE>', 'CLOCK=RATE: a cost at time t counts exp(-RATE t) times'))
    .addOption(new Option('--variance', 'give the variance of the cost of one unit too'))
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flag('--tolerance <ERROR>', 'the relative error to aim for (default: 1e-6)', readNumber))
    .addOption(flag('--max-points <N>', 'the largest grid to try (default: about a million)', readNumber))
    .addOption(flags.threadsFlag())
    .addOption(flags.formatFlag('text, csv or json; for a surface csv, json, npy or svg'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText(
      'after',
      flags.examples(
        'warranty vehicle.json --limits 3,60000',
        'warranty vehicle.json --limits 5,none --cost 900 --cost new,new=2500 --discount years=0.05',
        'warranty vehicle.json --limits 2,100000 --limits 5,40000 --region rectangles',
        'warranty vehicle.json --limits 6,120000 --surface 24 -o cost.svg',
      ),
    )
    .action((path: string, given: Flags) =>
      given.surface ? writeSurface(path, given, given.surface, session) : writeCost(path, given, session),
    );
}

async function writeCost(path: string, given: Flags, session: Session): Promise<void> {
  const format = chooseFormat(given, ['text', 'csv', 'json']);
  const output = await openOutput(given.output, [path], session, format);
  const { chain, cover, terms } = await readWarranty(path, given, session);
  const cost = warrantyCost(chain, { ...cover, ...terms });
  if (!cost.converged) session.warn(NOT_CONVERGED);
  const write = { text: costText, csv: costCsv, json: readableJson }[format];
  await output.write([write(cost, nameOf(given))]);
}

async function writeSurface(
  path: string,
  given: Flags,
  counts: readonly number[],
  session: Session,
): Promise<void> {
  const format = chooseFormat(given, TABULAR_FORMATS);
  const output = await openOutput(given.output, [path], session, format);
  const { chain, terms } = await readWarranty(path, given, session);
  const limits = surfaceLimits(given.limits[0], counts, chain);
  if (format === 'svg')
    checkClockCount(limits.filter((list) => list.length > 1).length, 'give the others a limit of none');
  const surface = warrantySurface(chain, { limits, ...terms });
  if (!surface.converged) session.warn(NOT_CONVERGED);
  if (format === 'json') await output.write([`${JSON.stringify(surface)}\n`]);
  else await writeTabular(output, format, tabular(surface, chain, nameOf(given)));
}

async function readWarranty(
  path: string,
  given: Flags,
  session: Session,
): Promise<{
  chain: MarkovRenewalChain;
  cover: WarrantyOptions;
  terms: Omit<WarrantyOptions, 'limits' | 'region'>;
}> {
  const { threads, variance, tolerance, maxPoints } = given;
  const cover = readCover(given.limits, given.region);
  const chain = await openChain(path, session, {
    threads,
    onProgress: session.progress.listener('Computing'),
  });
  for (const limits of given.limits) forEachClock(limits, '--limits', chain);
  const costs = given.cost && readCosts(given.cost, chain);
  const discount = given.discount === undefined ? undefined : readDiscount(given.discount, chain);
  warnOfIdleCosts(costs ?? [], chain, session);
  return {
    chain,
    cover,
    terms: { costs, discount, variance, tolerance, maxPoints, ...readStart(given, chain) },
  };
}

/** The library allows them, but on a command line a pair written the wrong way round is the likelier cause. */
function warnOfIdleCosts(
  costs: readonly TransitionCost[],
  chain: MarkovRenewalChain,
  session: Session,
): void {
  const jumps = new Set(chain.toJSON().transitions.map(({ from, to }) => JSON.stringify([from, to])));
  for (const { from, to } of costs) {
    const isKnown = [from, to].every((state) => chain.states.includes(String(state)));
    if (!isKnown || jumps.has(JSON.stringify([from, to]))) continue;
    session.warn(
      `The model has no transition from ${show(from)} to ${show(to)}, so its --cost adds nothing.`,
    );
  }
}

function nameOf({ cost, discount }: Flags): string {
  return `expected ${discount === undefined ? '' : 'discounted '}${cost ? 'cost' : 'number of jumps'}`;
}

function costText({ value, error, variance, varianceError = 0 }: WarrantyCost, name: string): string {
  const rows = [[name, ...withError(value, error)]];
  if (variance !== undefined) {
    rows.push(['variance', ...withError(variance, varianceError)]);
    rows.push(['standard deviation', rounded(Math.sqrt(variance)), '']);
  }
  return paragraphs([aligned(rows, 3)]);
}

/** The error shown also covers the digits that are not. */
function withError(value: number, error: number): string[] {
  const shown = rounded(value, 7);
  return [shown, `± ${roundedUp(error + Math.abs(Number(shown) - value), 2)}`];
}

function costCsv(cost: WarrantyCost): string {
  const keys = ESTIMATES.filter((key) => cost[key] !== undefined);
  return `${keys.join()}\n${keys.map((key) => csvNumber(cost[key] ?? NaN)).join()}\n`;
}

function tabular(surface: WarrantySurface, chain: MarkovRenewalChain, unit: string): Tabular {
  const clocks = surface.limits.map((list, u) => ({
    name: chain.axes[u].name,
    count: list.length,
    time: (index: number) => list[index],
  }));
  const columns = ESTIMATES.flatMap((name) => (surface[name] ? [{ name, data: surface[name].data }] : []));
  return {
    sequence: surface.value,
    table: { clocks, categories: [], columns, converged: surface.converged },
    caption: { title: 'Warranty cost', subtitle: `The ${unit} for each choice of limits`, unit },
  };
}

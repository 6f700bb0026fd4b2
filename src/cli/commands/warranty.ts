import { type Command, Option } from 'commander';
import { csvNumber } from '../../formats/csv.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, rounded } from '../../formats/text.js';
import {
  type MarkovRenewalChain,
  warrantyCost,
  type WarrantyCost,
  type WarrantyOptions,
  type WarrantySurface,
  warrantySurface,
} from '../../index.js';
import { checkClockCount } from '../../plot/figure.js';
import * as question from '../../report/question.js';
import { swappedTimes } from '../../report/slips.js';
import {
  type Confidence,
  confidenceOf,
  factsText,
  inShapeOf,
  intervalName,
  intervalText,
  NOT_CONVERGED,
  withError,
} from '../answer.js';
import * as flags from '../flags.js';
import { openChain } from '../input.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import { inClockOrder, type PerClock, readPerClock, readPerClockOrNone } from '../per-clock.js';
import type { Session } from '../session.js';
import { readStart, type StartFlags } from '../start.js';
import { TABULAR_FORMATS, type Tabular, writeTabular } from '../tabular.js';
import { type Limits, readCosts, readCover, readDiscount, surfaceLimits } from '../terms.js';

interface Flags
  extends OutputFlags, StartFlags, Pick<WarrantyOptions, 'variance' | 'repair' | 'tolerance' | 'maxPoints'> {
  readonly limits: readonly PerClock<number | null>[];
  readonly region?: string;
  readonly surface?: PerClock;
  readonly cost?: readonly string[];
  readonly discount?: string;
  readonly level?: number;
  readonly threads?: number;
}

interface Warranty {
  readonly chain: MarkovRenewalChain;
  /** Each `--limits`, in the order of the clocks. */
  readonly corners: readonly Limits[];
  readonly cover: WarrantyOptions;
  readonly terms: Omit<WarrantyOptions, 'limits' | 'region'>;
  /** The question, in words. */
  readonly facts: readonly question.Fact[];
}

const ESTIMATES = ['value', 'error', 'variance', 'varianceError'] as const;

export function addWarranty(program: Command, session: Session): void {
  const { flag, repeatedFlag } = flags;
  program
    .command('warranty')
    .description('the expected cost of the jumps that a warranty covers')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(
      repeatedFlag(
        '--limits <TIMES>',
        "the limit on each clock, in the model's units, or none: 3,60000 or years=3,km=60000",
        readPerClockOrNone,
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
        readPerClock,
      ).conflicts('region'),
    )
    .addOption(flags.costFlag())
    .addOption(flags.repairFlag())
    .addOption(flags.discountFlag())
    .addOption(new Option('--variance', 'give the variance of the cost of one unit too'))
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flags.levelFlag().conflicts('surface'))
    .addOption(flags.toleranceFlag())
    .addOption(flags.maxPointsFlag())
    .addOption(flags.threadsFlag())
    .addOption(flags.formatFlag('text, csv or json; for a surface csv, json, npy or svg'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText(
      'after',
      flags.examples(
        'warranty vehicle.json --limits years=3,km=60000',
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
  const format = chooseFormat(
    given,
    ['text', 'csv', 'json'],
    'one cost makes no figure; add --surface 20 to draw the cost against the limits',
  );
  const output = await openOutput(given.output, [path], session, format);
  const { chain, cover, terms, facts } = await readWarranty(path, given, session);
  const cost = warrantyCost(chain, { ...cover, ...terms });
  if (!cost.converged) session.warn(NOT_CONVERGED);
  const mean = (model: MarkovRenewalChain): number[] => [
    warrantyCost(model, { ...cover, ...terms, variance: false }).value,
  ];
  // A table gains columns only on request, since programs read it by position.
  const wantsInterval = format !== 'csv' || given.level !== undefined;
  const confidence = wantsInterval ? confidenceOf(chain, mean, given.level, session) : undefined;
  if (format === 'text')
    return output.write([paragraphs([costText(cost, nameOf(given), confidence), factsText(facts)])]);
  if (format === 'csv') return output.write([costCsv(cost, confidence)]);
  const interval = confidence && inShapeOf(cost.value, confidence);
  return output.write([readableJson({ ...cost, interval, question: Object.fromEntries(facts) })]);
}

async function writeSurface(path: string, given: Flags, counts: PerClock, session: Session): Promise<void> {
  const format = chooseFormat(given, TABULAR_FORMATS);
  const output = await openOutput(given.output, [path], session, format);
  const { chain, corners, terms, facts } = await readWarranty(path, given, session);
  const limits = surfaceLimits(corners[0], counts, chain);
  if (format === 'svg')
    checkClockCount(limits.filter((list) => list.length > 1).length, 'give the others a limit of none');
  const surface = warrantySurface(chain, { limits, ...terms });
  if (!surface.converged) session.warn(NOT_CONVERGED);
  await writeTabular(output, format, tabular(surface, chain, nameOf(given), facts));
}

async function readWarranty(path: string, given: Flags, session: Session): Promise<Warranty> {
  const { threads, region, variance, repair, tolerance, maxPoints } = given;
  const chain = await openChain(path, session, {
    threads,
    onProgress: session.progress.listener('Computing'),
  });
  const corners = given.limits.map((limits) => inClockOrder(limits, chain.axes, null));
  const cover = readCover(corners, region);
  if (corners.length === 1) session.warn(...swappedTimes(chain, corners[0]));
  const costs = given.cost && readCosts(given.cost, chain, session);
  const discount = given.discount === undefined ? undefined : readDiscount(given.discount, chain, session);
  const start = readStart(given, chain);
  const limits = corners.map((corner) => question.timesInWords(chain, corner)).join('; ');
  return {
    chain,
    corners,
    cover,
    terms: { costs, discount, variance, repair, tolerance, maxPoints, ...start },
    facts: [
      ['limits', start.elapsed === undefined ? limits : `${limits}, from now`],
      ...(region ? [['region', region] as const] : []),
      ...question.costFacts(chain, costs),
      question.repairFact(chain, repair),
      ...question.discountFacts(chain, discount),
      ...question.startFacts(chain, start),
    ],
  };
}

function nameOf({ cost, discount }: Flags): string {
  return `expected ${discount === undefined ? '' : 'discounted '}${cost ? 'cost' : 'number of jumps'}`;
}

function costText(
  { value, error, variance, varianceError = 0 }: WarrantyCost,
  name: string,
  confidence?: Confidence,
): string {
  const rows = [[name, ...withError(value, error)]];
  if (variance !== undefined) {
    rows.push(['variance', ...withError(variance, varianceError)]);
    rows.push(['standard deviation', rounded(Math.sqrt(variance)), '']);
  }
  const interval =
    confidence &&
    `\n${intervalName(confidence.level).padEnd(name.length)}  ${intervalText(confidence, 0)}, from the fit`;
  return aligned(rows, 3) + (interval ?? '');
}

function costCsv(cost: WarrantyCost, confidence?: Confidence): string {
  const all = [
    ...ESTIMATES.map((key) => [key, cost[key]] as const),
    ['lower', confidence?.lower[0]] as const,
    ['upper', confidence?.upper[0]] as const,
  ];
  const columns = all.filter(([, value]) => value !== undefined);
  return `${columns.map(([key]) => key).join()}\n${columns.map(([, value]) => csvNumber(value ?? NaN)).join()}\n`;
}

function tabular(
  surface: WarrantySurface,
  chain: MarkovRenewalChain,
  unit: string,
  facts: readonly question.Fact[],
): Tabular {
  const clocks = surface.limits.map((list, u) => ({
    name: chain.axes[u].name,
    count: list.length,
    time: (index: number) => list[index],
  }));
  const columns = ESTIMATES.flatMap((name) => (surface[name] ? [{ name, data: surface[name].data }] : []));
  return {
    sequence: surface.value,
    json: { ...surface, question: Object.fromEntries(facts) },
    table: { clocks, categories: [], columns, converged: surface.converged },
    caption: {
      title: 'Warranty cost',
      subtitle: `The ${unit} for each choice of limits`,
      unit,
      notes: facts.slice(1).map((fact) => fact.join(': ')),
    },
  };
}

import { type Command, Option } from 'commander';
import { noticesOf } from '../../base/notice.js';
import { csvNumber } from '../../formats/csv.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, rounded } from '../../formats/text.js';
import {
  type MarkovRenewalChain,
  warrantyCost,
  type WarrantyCost,
  type WarrantySurface,
  warrantySurface,
} from '../../index.js';
import { checkClockCount } from '../../plot/figure.js';
import type { Fact } from '../../report/question.js';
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
import { mistake } from '../messages.js';
import { chooseFormat, openOutput } from '../output.js';
import { byNameIfNamed, type PerClock, readPerClock, readPerClockOrNone } from '../per-clock.js';
import type { Session } from '../session.js';
import { covariatesFlag } from '../start.js';
import { TABULAR_FORMATS, type Tabular, writeTabular } from '../tabular.js';
import { claimCostFlag, surfaceLimits } from '../terms.js';
import { readNumber, readNumbers } from '../values.js';
import { writeDistribution } from './warranty-distribution.js';
import { writeLimit } from './warranty-limit.js';
import { readWarranty, type WarrantyFlags as Flags } from './warranty-question.js';

const ESTIMATES = ['value', 'error', 'variance', 'varianceError'] as const;

export function addWarranty(program: Command, session: Session): void {
  const { flag, repeatedFlag } = flags;
  const ofDistribution = (option: Option): Option =>
    option.implies({ distribution: true }).conflicts(['surface', 'budget', 'level']);
  program
    .command('warranty')
    .description(
      'the cost of a warranty: its mean, its quantiles for a fleet, or the limit that meets a budget',
    )
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(
      repeatedFlag(
        '--limits <TIMES>',
        "the limit on each clock, in the model's units, or none: 3,60000 or years=3,km=60000",
        readPerClockOrNone,
      ),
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
    .addOption(
      flag(
        '--excluding <TIMES>',
        'price an extension: leave out the claims within these earlier limits',
        readPerClockOrNone,
      ),
    )
    .addOption(new Option('--pro-rata', 'pay a share of each claim that falls to nothing at the limits'))
    .addOption(new Option('--renewing', 'start the warranty afresh at each claim'))
    .addOption(
      ofDistribution(new Option('--distribution', 'give the distribution of the total, and its quantiles')),
    )
    .addOption(
      ofDistribution(flag('--units <N>', 'the same for the total of so many units (default: 1)', readNumber)),
    )
    .addOption(
      ofDistribution(
        flag('--probabilities <SHARES>', 'those of the quantiles (default: 0.5,0.95,0.99)', readNumbers),
      ),
    )
    .addOption(
      ofDistribution(
        flag('--step <AMOUNT>', 'the amount between two points of the distribution', readNumber),
      ),
    )
    .addOption(
      flag(
        '--budget <COST>',
        'find the limit at which one unit is expected to cost so much',
        readNumber,
      ).conflicts(['surface', 'region', 'variance']),
    )
    .addOption(flag('--axis <CLOCK>', 'the clock of that limit (default: the one that has none)'))
    .addOption(claimCostFlag())
    .addOption(flags.repairFlag())
    .addOption(flags.discountFlag())
    .addOption(new Option('--variance', 'give the variance of the cost of one unit too'))
    .addOption(covariatesFlag())
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(flags.levelFlag().conflicts('surface'))
    .addOption(flags.toleranceFlag())
    .addOption(flags.maxPointsFlag())
    .addOption(flags.threadsFlag())
    .addOption(
      flags.formatFlag('text, csv or json; for a distribution svg too; for a surface csv, json, npy or svg'),
    )
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText(
      'after',
      flags.examples(
        'warranty vehicle.json --limits years=3,km=60000',
        'warranty vehicle.json --limits 5,none --cost 900 --cost new,new=2500 --discount years=0.05',
        'warranty vehicle.json --limits 2,100000 --limits 5,40000 --region rectangles',
        'warranty vehicle.json --limits 6,120000 --surface 24 -o cost.svg',
        'warranty vehicle.json --limits 5,100000 --excluding 3,60000 --units 1000 --probabilities 0.95',
        'warranty vehicle.json --limits years=3 --cost 900 --budget 300',
      ),
    )
    .action((path: string, given: Flags) => {
      if (given.budget !== undefined) return writeLimit(path, given, given.budget, session);
      if (given.axis !== undefined) throw mistake('--axis is given, but goes only with --budget.');
      if (given.distribution) return writeDistribution(path, given, session);
      return given.surface
        ? writeSurface(path, given, given.surface, session)
        : writeCost(path, given, session);
    });
}

async function writeCost(path: string, given: Flags, session: Session): Promise<void> {
  const format = chooseFormat(
    given,
    ['text', 'csv', 'json'],
    'one cost makes no figure; add --surface 20 to draw the cost against the limits',
  );
  const output = await openOutput(given.output, [path], session, format);
  const { chain, cover, terms, facts } = await readWarranty(path, given, session);
  const cost = warrantyCost(chain, { ...cover, ...terms, variance: given.variance });
  session.warn(...noticesOf(cost.warnings));
  if (!cost.converged) session.warn(NOT_CONVERGED);
  const mean = (model: MarkovRenewalChain): number[] => [warrantyCost(model, { ...cover, ...terms }).value];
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
  const lists = given.limits ? byNameIfNamed(given.limits[0], limits, chain) : limits;
  const surface = warrantySurface(chain, { limits: lists, ...terms, variance: given.variance });
  session.warn(...noticesOf(surface.warnings));
  if (!surface.converged) session.warn(NOT_CONVERGED);
  await writeTabular(output, format, tabular(surface, chain, nameOf(given), facts));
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
  facts: readonly Fact[],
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

import type { Command } from 'commander';
import { unexpected } from '../../base/errors.js';
import { noticesOf } from '../../base/notice.js';
import { type FleetForecastOptions, type FleetUnits, forecast, type Forecast } from '../../fit/index.js';
import { someParts } from '../../fit/uncertainty/spread.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, rounded } from '../../formats/text.js';
import { frame } from '../../plot/frame.js';
import { FORECAST } from '../../plot/forecast.js';
import { censoringWarnings } from '../../report/fit.js';
import { fleetOf, forecastCsv, salesOf } from '../../report/forecast.js';
import * as question from '../../report/question.js';
import { factsText, intervalName } from '../answer.js';
import * as flags from '../flags.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import { byNameIfNamed, inClockOrder, type PerClock, readPerClockOrNone } from '../per-clock.js';
import { addRecordFlags, openModelAndRecords, type RecordFlags, RECORDS_HELP } from '../records.js';
import type { Session } from '../session.js';
import { covariatesFlag, covariateValues, type StartFlags } from '../start.js';
import { claimCostFacts, claimCostFlag, readClaimCosts, readCover, readDiscount } from '../terms.js';
import { readNumber, readNumbers } from '../values.js';

interface ForecastFlags
  extends
    OutputFlags,
    Omit<RecordFlags, 'repair' | 'covariates'>,
    Pick<StartFlags, 'covariates'>,
    Pick<FleetForecastOptions, 'period' | 'periods' | 'repair' | 'level'> {
  readonly limits?: readonly PerClock<number | null>[];
  readonly region?: string;
  readonly discount?: string;
  readonly cost?: readonly string[];
  readonly sales?: readonly number[];
}

export function addForecast(program: Command, session: Session): void {
  const { flag } = flags;
  const command = program
    .command('forecast')
    .description("a fleet's claims and cost in each coming period, with a prediction interval")
    .argument('<MODEL>', flags.MODEL_HELP)
    .argument('<RECORDS>', `the fleet, as the units still running in ${RECORDS_HELP}`)
    .addOption(
      flag('--period <TIME>', 'the length of a period, on the first clock', readNumber).makeOptionMandatory(),
    )
    .addOption(flag('--periods <N>', 'how many periods', readNumber).makeOptionMandatory())
    .addOption(
      flags.repeatedFlag(
        '--limits <TIMES>',
        "the warranty's limits, from each unit's own start: months=36,miles=60000",
        readPerClockOrNone,
      ),
    )
    .addOption(flag('--region <SHAPE>', 'triangle, rectangles or boundary, of the --limits, as for warranty'))
    .addOption(claimCostFlag())
    .addOption(flags.discountFlag())
    .addOption(covariatesFlag())
    .addOption(flags.repairFlag())
    .addOption(
      flag(
        '--sales <COUNTS>',
        'new units at the start of each period: one number, or one for each',
        readNumbers,
      ),
    )
    .addOption(flags.levelFlag())
    .addOption(flags.formatFlag('text, csv, json or svg'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag());
  addRecordFlags(command)
    .addHelpText(
      'after',
      flags.examples(
        'forecast model.json lives.csv --event replaced --unit unit --period 3 --periods 8 --limits months=60,miles=200000 --cost 4200',
        'forecast model.json lives.csv --event replaced --unit unit --period 1 --periods 12 --sales 20 -o forecast.svg',
      ),
    )
    .action((model: string, records: string, given: ForecastFlags) =>
      writeForecast(model, records, given, session),
    );
}

async function writeForecast(
  model: string,
  records: string,
  given: ForecastFlags,
  session: Session,
): Promise<void> {
  const { period, periods, repair, level } = given;
  const format = chooseFormat(given, ['text', 'csv', 'json', 'svg']);
  const output = await openOutput(given.output, [model, records], session, format);
  // Those two flags are about the units to come. The records are read as the model says.
  const { repair: _, covariates: __, ...reading } = given;
  const { chain, spells } = await openModelAndRecords(
    model,
    records,
    reading,
    session,
    repair === 'minimal' ? repair : undefined,
  );
  session.warn(...censoringWarnings(reading, spells.warnings));
  const corners = given.limits?.map((limits) => inClockOrder(limits, chain.axes, null)) ?? [
    chain.axes.map(() => null),
  ];
  const shape = readCover(corners, given.region);
  const cover =
    shape.limits && given.limits ? { limits: byNameIfNamed(given.limits[0], corners[0], chain) } : shape;
  const costs = given.cost && readClaimCosts(given.cost, chain, session);
  const discount =
    given.discount === undefined
      ? undefined
      : readDiscount(given.discount, chain, session, chain.axes[0].name);
  const covariates = covariateValues(given.covariates, chain);
  const sales = readSales(given);
  session.progress.announce('Forecasting');
  const fleet = fleetOf(spells, sales);
  const found = forecast(chain, {
    fleet,
    period,
    periods,
    ...cover,
    costs,
    discount,
    covariates,
    repair,
    level,
  });
  session.warn(...noticesOf(found.warnings));

  const sold = sales.reduce((all, { count = 0 }) => all + count, 0);
  const facts: question.Fact[] = [
    [
      'units',
      `${rounded(found.units, 9)} that may claim${sold > 0 ? `, of which ${sold} are still to be sold` : ''}`,
    ],
    [
      'limits',
      `${corners.map((corner) => question.timesInWords(chain, corner)).join('; ')}, from each unit's start`,
    ],
    ...(given.region ? [['region', given.region] as const] : []),
    ...claimCostFacts(chain, costs),
    ...question.discountFacts(chain, discount),
    question.repairFact(chain, repair ?? someParts(chain).repair ?? 'replace'),
  ];
  const hasCosts = costs !== undefined || discount !== undefined;
  const write = {
    text: () => paragraphs([text(found, hasCosts), factsText(facts)]),
    csv: () => forecastCsv(found, hasCosts),
    json: () => readableJson({ ...found, question: Object.fromEntries(facts) }),
    svg: () => {
      const figure = FORECAST.draw(found, {});
      return frame({ ...figure, notes: [...facts.map((fact) => fact.join(': ')), ...(figure.notes ?? [])] });
    },
  }[format];
  await output.write([write()]);
}

function readSales({ sales, period, periods }: ForecastFlags): FleetUnits[] {
  if (!sales) return [];
  if (
    ![1, periods].includes(sales.length) ||
    !sales.every((count) => Number.isInteger(count) && count >= 0)
  ) {
    throw unexpected('--sales', sales.join(), `one whole number, or one for each of the ${periods} periods`);
  }
  // The library refuses a number of periods that is too large, but only after this list has been made.
  const length = Math.min(periods, 10_000);
  return salesOf(
    Array.from({ length }, (_, n) => sales[n] ?? sales[0]),
    period,
  );
}

function text({ axis, times, claims, level, ...cost }: Forecast, hasCosts: boolean): string {
  const money = (value: number): string => (Math.abs(value) < 1000 ? rounded(value, 4) : value.toFixed(0));
  const rows = times.map((time, n) => [
    rounded(time, 9),
    ...(hasCosts ? [money(claims.value[n])] : []),
    money(cost.value[n]),
    money(cost.total[n]),
    `${money(cost.lower[n])} to ${money(cost.upper[n])}`,
  ]);
  const headings = [
    `${axis} ahead`,
    'claims',
    ...(hasCosts ? ['cost'] : []),
    `${hasCosts ? 'cost' : 'claims'} so far`,
  ];
  return aligned([[...headings, intervalName(level)], ...rows], 0);
}

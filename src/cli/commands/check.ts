import type { Command } from 'commander';
import { noticesOf } from '../../base/notice.js';
import { checkFit, type FitCheck } from '../../fit/index.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, printable, rounded } from '../../formats/text.js';
import { plot } from '../../plot/index.js';
import { censoringWarnings } from '../../report/fit.js';
import { intervalText } from '../answer.js';
import * as flags from '../flags.js';
import { addObservationFlags, type ObservationFlags, readObservation } from '../observation.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import { addRecordFlags, openModelAndRecords, type RecordFlags, RECORDS_HELP } from '../records.js';
import type { Session } from '../session.js';

type CheckFlags = OutputFlags & RecordFlags & ObservationFlags;

/** How many of a curve's times the table shows. */
const TIMES_SHOWN = 4;

export function addCheck(program: Command, session: Session): void {
  const command = program
    .command('check')
    .description("a model beside the records' own estimates, as a table or a figure")
    .argument('<MODEL>', flags.MODEL_HELP)
    .argument('<RECORDS>', RECORDS_HELP)
    .addOption(flags.formatFlag('text, json or svg'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag());
  addRecordFlags(addObservationFlags(command))
    .addHelpText(
      'after',
      flags.examples(
        'check model.json lives.csv --event replaced --unit unit',
        'check model.json lives.csv --event replaced --unit unit -o check.svg',
      ),
    )
    .action(async (model: string, records: string, given: CheckFlags) => {
      const format = chooseFormat(given, ['text', 'json', 'svg']);
      const output = await openOutput(given.output, [model, records], session, format);
      const { chain, spells } = await openModelAndRecords(model, records, given, session);
      session.progress.announce('Checking');
      const check = checkFit(spells, { model: chain.toJSON(), ...readObservation(given, spells.axes) });
      session.warn(...censoringWarnings(given, spells.warnings), ...noticesOf(check.warnings));
      await output.write([{ text, json: readableJson, svg: plot }[format](check)]);
    });
}

function text({ sojourns, nextStates, jumps, stresses = [], warnings, notes }: FitCheck): string {
  const inGroup = (name: string, group?: string): string => (group ? `${name}, ${group}` : name);
  const curveRows = (name: string, curve: FitCheck['jumps'][number]): string[][] => {
    const { axis, times, value, fitted, group } = curve;
    const shown = Array.from(
      { length: TIMES_SHOWN },
      (_, part) => Math.ceil((times.length * (part + 1)) / TIMES_SHOWN) - 1,
    );
    return [...new Set(shown)]
      .filter((n) => n >= 0)
      .map((n) => [
        inGroup(name, group),
        `${axis} = ${rounded(times[n])}`,
        rounded(value[n], 3),
        intervalText(curve, n),
        rounded(fitted[n], 3),
      ]);
  };
  const rows = [
    ...sojourns.flatMap((curve) => curveRows(`still in ${curve.from}`, curve)),
    ...nextStates.map(({ from, to, time, value, lower, upper, fitted, group }) => [
      inGroup(`left ${from} for ${to}`, group),
      `${sojourns[0]?.axis ?? 'time'} = ${rounded(time)}`,
      rounded(value, 3),
      intervalText({ lower: [lower], upper: [upper] }, 0),
      rounded(fitted, 3),
    ]),
    ...jumps.flatMap((curve) => curveRows('jumps of a unit', curve)),
    ...stresses.flatMap((life) =>
      life.stresses.map((stress, n) => [
        `${life.axis} until ${rounded(100 * life.share)}% leave ${life.from}`,
        `${life.covariate} = ${rounded(stress)}`,
        rounded(life.value[n], 3),
        intervalText(life, n),
        rounded(life.fitted[n], 3),
      ]),
    ),
  ];
  return paragraphs([
    rows.length > 0 && aligned([['', 'at', 'records', '95% interval', 'model'], ...rows], 2),
    notes.map(printable).join('\n'),
    rows.length > 0 && warnings.length === 0 && 'The records do not contradict the model.',
  ]);
}

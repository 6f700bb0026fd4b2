// A unit of a log begins at its first row. Where that row has it already some way into its life, the log is told so.
import { show } from '../../base/errors.js';
import { wordsOf } from '../headings.js';
import type { ReadSettings } from '../options.js';
import type { Status } from '../status.js';
import { citeCell, type Table } from '../table.js';
import type { ClockColumns } from './clocks.js';

const AGE = /^(age|ages|alter|âge|edad|life|tsn)$/;
/** Unlike a time, which may be counted from any day, these run from when the unit was new. */
const METER = /^(hours|hrs|km|miles|mileage|odometer|cycles|usage)$/;

/** `firsts` are the units' first rows. */
export function warnOfLateStart(
  { warnings }: Table,
  { axes, start, entry, date, repair }: ReadSettings,
  clocks: readonly ClockColumns[],
  firsts: readonly number[],
  statusAt: ((row: number) => Status) | undefined,
): void {
  if (start !== undefined || entry !== undefined) return;
  for (const { column, readings } of date === undefined ? clocks : clocks.slice(1)) {
    const late = firsts.filter((row) => readings[row] > 0);
    const words = wordsOf(column.heading);
    const runsFromNew =
      date === undefined &&
      (words.some((word) => METER.test(word)) ||
        repair === 'minimal' ||
        late.some((row) => statusAt?.(row) === 'ended'));
    if (late.length === 0 || !(runsFromNew || words.some((word) => AGE.test(word)))) continue;
    const text =
      `${late.length} of ${firsts.length} units begin above 0, as at ${citeCell(column, late[0])}, and their first ` +
      `lives were counted from there. If they were already that old, this is late entry: name ${show(column.heading)} ` +
      `in options.entry too.${date === undefined ? ' If they were observed from 0, set options.start.' : ''}`;
    const remedy = date === undefined ? { entry: axes } : undefined;
    warnings.add({ code: 'late-start', text, option: 'entry', remedy, column: column.heading });
    return;
  }
}

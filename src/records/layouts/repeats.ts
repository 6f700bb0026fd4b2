// Rows of a log that repeat their unit's state. Each may be a renewal, a mere reading, a second fault, or a visit in a panel study.
import { show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { ReadSettings } from '../options.js';
import { citePlace, type Column } from '../table.js';

/** From one marked row of a unit to its next. */
export interface LogStep {
  readonly row: number;
  readonly unit: string | undefined;
  readonly from: string;
  readonly to: string;
  /** On the first clock. */
  readonly length: number;
  isLast: boolean;
}

const FEWEST_VISITS = 6;
const FEWEST_OVERLAPPED = 2;

export function noticeOfRepeats(
  { sameState, skipLines = [] }: ReadSettings,
  column: Column,
  steps: readonly LogStep[],
): Notice | undefined {
  // A state that is never left for another can only be renewed.
  const left = new Set<string>();
  for (const { from, to } of steps) if (from !== to) left.add(from);
  const repeats = steps.filter(({ from, to }) => from === to && left.has(from));
  if (repeats.length === 0) return undefined;
  const found = `The column ${show(column.heading)} repeats its state in ${repeats.length} of ${steps.length} rows`;
  const where = { column: column.heading, line: column.place(repeats[0].row).line };

  const inner = sameState === 'jump' || left.size > 2 ? [] : overlappedRows(steps);
  if (inner.length >= FEWEST_OVERLAPPED) {
    const text =
      `${found}, as where faults overlap and each has its own start and end. A unit was read as back in service at the ` +
      `first end. If it is not until the last, remove the rows that lie within another fault, first ${citePlace(column, inner[0])}.`;
    const lines = inner.flatMap((row) => column.place(row).line ?? []);
    return {
      code: 'overlapping-faults',
      text,
      remedy: lines.length > 0 ? { skipLines: [...skipLines, ...lines] } : undefined,
      ...where,
    };
  }
  // A last row may repeat the state only to end observation.
  const earlier = steps.filter(({ isLast }) => !isLast).length;
  const share = repeats.filter(({ isLast }) => !isLast).length / earlier;
  const isPanel = (share >= 1 / 4 && areRegular(steps)) || (share >= 1 / 2 && sameState !== 'jump');
  if (earlier >= FEWEST_VISITS && isPanel) {
    const text =
      `${found}. These look like panel data: visits, between which the transitions were not seen. Each change was taken to ` +
      'happen at its visit, which is wrong for those, and panel data cannot be fitted. Only if the state is known at ' +
      'every time step, set options.layout to "path".';
    return { code: 'panel', text, ...where };
  }
  if (sameState !== undefined) return undefined;
  const text =
    `${found}, first at ${citePlace(column, repeats[0].row)}, and each is read as a renewal. If the stay only went ` +
    'on, set options.sameState to "censored"; "jump" confirms this reading. Neither is right for visits (panel data).';
  return { code: 'repeated-state', text, option: 'sameState', remedy: { sameState: 'censored' }, ...where };
}

/** Where the rows that leave each unit's first state and those that return to it pair off like brackets, the inner ones. */
function overlappedRows(steps: readonly LogStep[]): number[] {
  const units = new Map<string | undefined, { home: string; open: number }>();
  const inner: number[] = [];
  for (const { unit, row, from, to } of steps) {
    const faults = units.get(unit) ?? { home: from, open: 0 };
    units.set(unit, faults);
    const before = faults.open;
    faults.open += to === faults.home ? -1 : 1;
    if (faults.open < 0) return [];
    if (Math.min(before, faults.open) > 0) inner.push(row);
  }
  const unclosed = [...units.values()].reduce((count, { open }) => count + Math.max(open - 1, 0), 0);
  return 4 * unclosed < inner.length ? inner : [];
}

/** A visit may be missed, or the schedule be halved. */
function areRegular(steps: readonly LogStep[]): boolean {
  const lengths = Float64Array.from(steps, ({ length }) => length).sort();
  const median = lengths[lengths.length >> 1];
  const onTime = lengths.filter((length) =>
    [0.5, 1, 2].some((times) => Math.abs(length / (times * median) - 1) <= 0.1),
  );
  return onTime.length >= 0.7 * lengths.length;
}

// Rows of a log that repeat their unit's state. Each may be a renewal, a mere reading, or a visit in a panel study.
import { show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { Settings } from '../options.js';
import { citePlace, type Column } from '../table.js';

/** From one marked row of a unit to its next. */
export interface Step {
  readonly row: number;
  readonly from: string;
  readonly to: string;
  /** On the first clock. */
  readonly length: number;
  isLast: boolean;
}

const FEWEST_VISITS = 6;

export function noticeOfRepeats(
  { sameState }: Settings,
  column: Column,
  steps: readonly Step[],
): Notice | undefined {
  // A state that is never left for another can only be renewed.
  const left = new Set<string>();
  for (const { from, to } of steps) if (from !== to) left.add(from);
  const repeats = steps.filter(({ from, to }) => from === to && left.has(from));
  if (repeats.length === 0) return undefined;
  const found = `The column ${show(column.heading)} repeats its state in ${repeats.length} of ${steps.length} rows`;
  const where = { column: column.heading, line: column.place(repeats[0].row).line };

  const share = repeats.filter(({ isLast }) => !isLast).length / steps.length;
  const isPanel = (share >= 1 / 4 && areRegular(steps)) || (share >= 2 / 5 && sameState !== 'jump');
  if (steps.length >= FEWEST_VISITS && isPanel) {
    const text =
      `${found}. These look like panel data: visits, between which the jumps were not seen. Each change was taken to ` +
      'happen at its visit, which is wrong for those, and panel data cannot be fitted. Only if the state is known at ' +
      'every time step, set options.layout to "path".';
    return { code: 'panel', text, ...where };
  }
  if (sameState !== undefined) return undefined;
  const text =
    `${found}, first at ${citePlace(column, repeats[0].row)}, and each is read as a renewal. If the stay only went ` +
    'on, set options.sameState to "censored"; "jump" confirms this reading.';
  return { code: 'repeated-state', text, option: 'sameState', remedy: { sameState: 'censored' }, ...where };
}

/** A visit may be missed, or the schedule be halved. */
function areRegular(steps: readonly Step[]): boolean {
  const lengths = Float64Array.from(steps, ({ length }) => length).sort();
  const median = lengths[lengths.length >> 1];
  const onTime = lengths.filter((length) =>
    [0.5, 1, 2].some((times) => Math.abs(length / (times * median) - 1) <= 0.1),
  );
  return onTime.length >= 0.7 * lengths.length;
}

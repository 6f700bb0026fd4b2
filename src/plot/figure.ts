// The figure of a table: curves on one clock, heat maps on two.
import { MarkovRenewalError } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { type TableClock, errorsOf, type OutputTable } from '../formats/table.js';
import { roundedUp } from '../formats/text.js';
import { drawCurves } from './curves.js';
import type { Figure } from './frame.js';
import { drawHeatMaps } from './heat-maps.js';
import { MAX_CURVES } from './marks.js';

const MAX_PANELS = 36;

export interface Caption extends Pick<Figure, 'title' | 'subtitle' | 'notes'> {
  /** What the values are, such as "probability". */
  readonly unit: string;
}

/** Times must rise on each clock. A clock with a single time is not drawn, and a note gives that time. */
export function tableFigure(table: OutputTable, { unit, ...heading }: Caption): Figure {
  const { clocks, categories } = table;
  const running = clocks.filter(({ count }) => count > 1);
  checkClockCount(running.length, 'give the others a single time, or compute it on a marginal chain');
  const sizes = categories.map(({ names }) => names.length);
  const curves = running.length === 2 ? 1 : (sizes.pop() ?? 1);
  checkRoom(curves, MAX_CURVES, 'curves in a panel');
  checkRoom(
    sizes.reduce((a, b) => a * b, 1),
    MAX_PANELS,
    'panels',
  );

  const drawn = running.length > 0 ? running : [clocks[0]];
  const body = (drawn.length === 2 ? drawHeatMaps : drawCurves)({ ...table, clocks: drawn }, unit);
  const notes = clocks.filter((clock) => !drawn.includes(clock)).map(heldNote);
  if (table.converged === false) notes.push(errorNote(table));
  return { ...heading, body, notes: [...(heading.notes ?? []), ...notes, ...(table.warnings ?? [])] };
}

export function checkClockCount(count: number, advice: string): void {
  if (count <= 2) return;
  throw new MarkovRenewalError(
    'UNSUPPORTED',
    `A figure shows one clock or two, but the result has ${count}; ${advice}.`,
  );
}

function checkRoom(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw refusal('LIMIT_EXCEEDED', {
    code: 'too-many-panels',
    text: `The figure needs ${count} ${what}, but the limit is ${limit};`,
    advice: 'choose fewer with options.rows or options.cols.',
  });
}

function heldNote({ name, time }: TableClock): string {
  return time(0) === Infinity ? `With no limit on ${name}.` : `With ${name} at ${time(0)}.`;
}

function errorNote(table: OutputTable): string {
  const largest = errorsOf(table)?.reduce((most, error) => (error > most ? error : most), 0) ?? NaN;
  return `The tolerance was not reached: the largest error is ${roundedUp(largest, 2)}.`;
}

import type { Table } from '../formats/table.js';
import { mistake } from '../cli/messages.js';
import { drawCurves, MAX_CURVES } from './curves.js';
import { drawHeatMaps } from './heat-maps.js';
import { element, escape, INK, MUTED, text, textWidth } from './svg.js';

const MARGIN = 20;
const HEADING_HEIGHT = 72;
const MAX_PANELS = 36;

export interface Caption {
  readonly title: string;
  readonly subtitle: string;
  /** What the values are, such as "probability". */
  readonly unit: string;
}

/** An SVG document: curves on one clock, heat maps on two. A clock with a single time does not count. */
export function figure(table: Table, { title, subtitle, unit }: Caption): string {
  const { categories } = table;
  const [{ data }] = table.columns;
  const running = table.clocks.filter(({ count }) => count > 1);
  checkClockCount(running.length);
  const sizes = categories.map(({ names }) => names.length);
  const curves = running.length === 2 ? 1 : (sizes.pop() ?? 1);
  checkRoom(curves, MAX_CURVES, 'curves in a panel');
  checkRoom(
    sizes.reduce((a, b) => a * b, 1),
    MAX_PANELS,
    'panels',
  );

  const body =
    running.length === 2
      ? drawHeatMaps(running, categories, data, unit)
      : drawCurves(running[0] ?? table.clocks[0], categories, data, unit);
  const width = Math.ceil(2 * MARGIN + Math.max(body.width, textWidth(subtitle), textWidth(title, 17)));
  const height = Math.ceil(HEADING_HEIGHT + body.height + MARGIN / 2);
  const content = [
    element('title', {}, escape(`${title}. ${subtitle}`)),
    element('rect', { width, height, fill: '#fff' }),
    text(MARGIN, 32, title, { 'font-size': 17, 'font-weight': 600 }),
    text(MARGIN, 52, subtitle, { 'font-size': 13, fill: MUTED }),
    element('g', { transform: `translate(${MARGIN} ${HEADING_HEIGHT})` }, `\n${body.markup}`),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    fill: INK,
  };
  return element('svg', attributes, `\n${content.join('')}`);
}

export function checkClockCount(count: number, advice = 'give the others a limit of none'): void {
  if (count > 2) throw mistake(`A figure shows one clock or two, but the result has ${count}; ${advice}.`);
}

function checkRoom(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw mistake(
    `The figure needs ${count} ${what}, but the limit is ${limit}; choose a state with --from or --to.`,
  );
}

// The first rows of the records, as they were understood.
import type { Spell } from '../../fit/index.js';
import { hint } from '../controls/fields.js';
import { headings, html, table } from '../dom.js';
import { formatNumber, shorten } from '../format.js';
import type { Preview, Sheet } from '../protocol.js';

type Column = readonly [heading: string, cellOf: (spell: Spell) => string | undefined];

/** Until the columns are settled there are only the file's own lines to show. */
export function previewTable(preview: Preview | Sheet['lines']): HTMLElement[] {
  if (!('first' in preview)) {
    const [head, ...rows] = preview.map((line) => line.map((cell) => shorten(cell, 30)));
    return [hint('The first rows, as they are written.'), table('The first rows', headings(...head), rows)];
  }
  const { axes, states, first } = preview;
  const hasStates = states.length > 1;
  const columns: Column[] = [
    ['Line', ({ line }) => String(line ?? '')],
    ['Unit', ({ unit }) => unit],
    ['In', ({ from }) => (hasStates ? from : undefined)],
    ['Outcome', ({ to }) => (to === null ? 'still running' : hasStates ? `went to ${to}` : 'failed')],
    ...axes.map((name, u): Column => [name, (spell) => lengthOf(spell, u)]),
    ['Seen from', ({ entry }) => entry?.map(reading).join(', ')],
    ['Count', ({ count }) => (first.some((spell) => spell.count) ? formatNumber(count ?? 1) : undefined)],
  ];
  const used = columns.filter(([, cellOf]) => first.some((spell) => cellOf(spell) !== undefined));
  const rows = first.map((spell) => used.map(([, cellOf]) => cellOf(spell) ?? ''));
  return [
    html('p', {}, `${spellsInWords(preview)}. The first, as they were understood:`),
    table('The first spells', headings(...used.map(([heading]) => heading)), rows),
  ];
}

export function spellsInWords({ spells, censored }: Preview): string {
  return `${formatNumber(spells)} ${spells === 1 ? 'spell' : 'spells'}, ${censored === 0 ? 'none' : formatNumber(censored)} censored`;
}

function lengthOf({ duration, upper }: Spell, u: number): string {
  const [least, most = least] = [duration[u], upper?.[u]];
  if (!(most > least)) return reading(least);
  return most === Infinity ? `over ${reading(least)}` : `${reading(least)} to ${reading(most)}`;
}

function reading(value: number): string {
  return Number.isNaN(value) ? 'unknown' : formatNumber(value, 7);
}

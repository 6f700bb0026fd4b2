// The records as they were understood: in a sentence, and their first rows.
import type { Spell } from '../../fit/index.js';
import { countOf, formatNumber, listOf } from '../format.js';
import type { PageReading, PageSummary } from '../protocol.js';
import { table, type Tag } from './nodes.js';

/** Such as "24 units, 18 failed and 6 running". */
export function countsInWords({ states, ends, running, units, hasStays }: PageSummary): string {
  const ended = ends.reduce((sum, count) => sum + count, 0);
  const all = ended + running;
  const lives = hasStays ? countOf(all, 'stay') : countOf(all, 'life', 'lives');
  const whole =
    units < all ? `${lives} of ${countOf(units, 'unit')}` : hasStays ? lives : countOf(all, 'unit');
  const byEnd = states.flatMap((state, n) =>
    ends[n] > 0 ? `${formatNumber(ends[n])} ${hasStays ? 'to ' : ''}${state}` : [],
  );
  const detail = states.length > 1 && ended > 0 ? ` (${listOf(byEnd)})` : '';
  return `${whole}, ${formatNumber(ended)} ${hasStays ? 'ended' : 'failed'}${detail} and ${running > 0 ? formatNumber(running) : 'none'} running`;
}

export function readingInWords(summary: PageSummary, { options, origins }: PageReading): string {
  const {
    axes = [],
    layout,
    count,
    dates,
    upper,
    entry,
    truncation,
    cumulative,
    weight,
    where = {},
  } = options;
  const [start, end] = origins ? [origins[0], axes[0]] : (dates ?? []);
  const clocks = summary.clocks.map(({ name, least, most }, u) => {
    const source = u === 0 && start ? ` from ${start} to ${end}` : '';
    return `in ${name}${source}, ${formatNumber(least)} to ${formatNumber(most)}`;
  });
  const parts = [
    countsInWords(summary),
    `${summary.hasStays ? 'time' : 'life'} ${clocks.join(', and ')}`,
    layout === 'nevada' &&
      `a Nevada chart, with shipments in ${count} and returns in the other columns of numbers`,
    layout === 'at-risk' && 'a row for each transition that could have happened',
    upper && `failures lie between ${axes[0]} and ${upper[0]}`,
    entry && `seen only from ${entry[0]} on`,
    truncation && `listed only if failed by ${truncation[0]}`,
    cumulative && 'readings run on from row to row',
    summary.repair && 'a repair leaves a unit as old as it was',
    weight && `weighted by ${weight}`,
    ...Object.entries(where).map(
      ([heading, kept]) =>
        `only where ${heading} is ${listOf(
          [kept].flat().map((value) => String(value) || 'blank'),
          'disjunction',
        )}`,
    ),
  ];
  return `${parts.filter(Boolean).join('; ')}.`;
}

export function understoodTable({ clocks, states, first, hasStays }: PageSummary): Tag {
  const reading = (value: number): string => (Number.isNaN(value) ? 'unknown' : formatNumber(value, 7));
  const lengthOf = ({ duration, upper }: Spell, u: number): string => {
    const [least, most = least] = [duration[u], upper?.[u]];
    if (!(most > least)) return reading(least);
    return most === Infinity ? `over ${reading(least)}` : `${reading(least)} to ${reading(most)}`;
  };
  const ending = (to: string): string =>
    hasStays ? `went to ${to}` : states.length > 1 ? `failed: ${to}` : 'failed';
  type Column = readonly [heading: string, cellOf: (spell: Spell) => string | undefined];
  const columns: Column[] = [
    ['Line', ({ line }) => String(line ?? '')],
    ['Unit', ({ unit }) => unit],
    ['In', ({ from }) => (hasStays ? from : undefined)],
    ['Outcome', ({ to }) => (to === null ? 'still running' : ending(to))],
    ...clocks.map(({ name }, u): Column => [name, (spell) => lengthOf(spell, u)]),
    ['Seen from', ({ entry }) => entry?.map(reading).join(', ')],
    ['Quantity', ({ count }) => (first.some((spell) => spell.count) ? formatNumber(count ?? 1) : undefined)],
  ];
  const used = columns.filter(([, cellOf]) => first.some((spell) => cellOf(spell) !== undefined));
  const rows = first.map((spell) => used.map(([, cellOf]) => cellOf(spell) ?? ''));
  return table(
    'The first rows, as understood',
    used.map(([heading]) => heading),
    rows,
  );
}

// The records as they are written, with a role over each column, and the reading in words for the user to confirm.
import type { Notice } from '../../base/notice.js';
import type { Spell } from '../../fit/index.js';
import {
  columnsWith,
  confirming,
  countsSteps,
  failedValues,
  givingRole,
  isConfirmed,
  ofSheet,
  option,
  remedying,
  type Role,
} from '../document/reading.js';
import { key, NO, YES } from '../document/work.js';
import { countOf, formatLimit, formatNumber, listOf, shorten } from '../format.js';
import type { Summary, Survey } from '../protocol.js';
import { type Choice, type Form, named, pairs, row } from './form.js';
import { inLabels, LABELS, type Option, READING, ROLES } from './labels.js';
import { button, type Content, h, hint, scroller, table, type Tag, type View, warning } from './nodes.js';
import { shownAs } from './outcome.js';

const ROLE_CHOICES: readonly Choice[] = [['', 'not used'], ...Object.entries(ROLES)];
/** Of the rows under the header, once the reading is confirmed. */
const FEW_ROWS = 4;

export function recordsPanel(form: Form, survey: Survey): Tag {
  const { app, results } = form;
  const { read } = results.outcomes;
  const isAsking = !isConfirmed(app.work.entries);
  const unused = columnsWith('', results.shown, survey);
  const controls = [
    isAsking &&
      hint(
        'This is a proposal. Check what each column holds, and the sentence under the table. Nothing is fitted until you confirm it.',
      ),
    placeFields(form, survey),
    rawTable(form, survey, isAsking),
    failedFields(form, survey),
    optionsFold(form, 'reading', 'Reading options', READING),
  ];
  const faults = form.unmarked(read?.fault);
  const confirm = (): void => app.edit(confirming(app.work.entries, survey));
  return h(
    'section',
    { id: 'records', class: 'panel whole step' },
    h('h2', {}, isAsking ? 'Is this file read rightly?' : 'Records'),
    controls,
    faults,
    read?.fault && remedy(form, read.fault, survey),
    shownAs({ id: 'reading' }, { ...read, fault: undefined }, (summary) => [
      h('p', { class: 'sentence' }, `${readingInWords(summary, form, survey)}.`),
      unused.length > 0 && hint(`Not used: ${listOf(unused)}.`),
      isAsking && summary.notices.map((notice) => warning(inLabels(notice), remedy(form, notice, survey))),
      form.fold('understood', 'The first rows, as they were understood', understoodTable(summary)),
    ]),
    isAsking && row(button('Yes, fit it', confirm, { id: 'confirm', class: 'main', disabled: !read?.value })),
  );
}

/** A button that makes the setting which a warning or a refusal asks for. */
export function remedy(form: Form, notice: Notice, survey: Survey | undefined): Content {
  const changes = survey && notice.remedy && remedying(notice.remedy, form.results.shown, survey);
  return changes && [' ', button('Read it so', () => form.app.edit(changes))];
}

/** The heading counts those that are set, as a proposal or a remedy may have set one. */
export function optionsFold(
  form: Form,
  name: string,
  title: string,
  options: readonly Option[],
  more: Content = [],
): Tag {
  const fields = options.map(([optionName, label, values]) =>
    typeof values === 'object'
      ? form.select(label, option(optionName), [['', 'default'], ...values])
      : form.text(label, option(optionName), { placeholder: values }),
  );
  const count = options.filter(([optionName]) => form.shown(option(optionName)) !== '').length;
  return form.fold(
    name,
    count === 0 ? title : `${title} (${count} set)`,
    h('div', { class: 'options' }, more, pairs(fields)),
  );
}

/** Such as "24 units, 18 failed and 6 running". */
export function countsInWords({ states, ends, running, units, hasStays }: Summary): string {
  const ended = ends.reduce((sum, count) => sum + count, 0);
  const all = ended + running;
  const stays = hasStays ? countOf(all, 'stay') : countOf(all, 'life', 'lives');
  const whole =
    all === units && !hasStays
      ? countOf(all, 'unit')
      : units < all
        ? `${stays} of ${countOf(units, 'unit')}`
        : stays;
  const byEnd = states.flatMap((state, n) =>
    ends[n] > 0 ? `${formatNumber(ends[n])} ${hasStays ? 'to ' : ''}${state}` : [],
  );
  const detail = states.length > 1 && ended > 0 ? ` (${listOf(byEnd)})` : '';
  return `${whole}, ${formatNumber(ended)} ${hasStays ? 'ended' : 'failed'}${detail} and ${running > 0 ? formatNumber(running) : 'none'} running`;
}

function readingInWords(summary: Summary, form: Form, survey: Survey): string {
  const column = (role: Role): string | undefined => columnsWith(role, form.results.shown, survey)[0];
  const [start, end] = column('origin1')
    ? [column('origin1'), column('clock1')]
    : [column('startDate'), column('endDate')];
  const clocks = summary.clocks.map(({ name, least, most }, u) => {
    const source = u === 0 && start ? ` from ${start} to ${end}` : '';
    return `in ${name}${source}, ${formatLimit(least)} to ${formatLimit(most)}`;
  });
  const notes = [
    column('upper1') && `failures lie between ${column('clock1')} and ${column('upper1')}`,
    column('entry1') && `seen only from ${column('entry1')} on`,
    summary.repair && 'a repair leaves a unit as old as it was',
  ];
  return [countsInWords(summary), `${summary.hasStays ? 'time' : 'life'} ${clocks.join(', and ')}`, ...notes]
    .filter(Boolean)
    .join('; ');
}

/** Where in the file the records are. */
function placeFields(form: Form, { sheets, sheet, lines }: Survey): View[] {
  const { entries } = form.app.work;
  const header = ofSheet(entries, 'header');
  const lineChoices = lines.map(({ line }): Choice => [String(line), `line ${line}`]);
  return row(
    sheets.length > 1 &&
      form.select(LABELS.sheet, key('sheet'), named(sheets), {
        value: entries[key('sheet')] || sheet,
        change: (name) => ({ [key('sheet')]: name === sheets[0] ? undefined : name }),
      }),
    form.select(LABELS.headerLine, header, [['0', 'no line'], ...lineChoices], {
      change: (line) => ({ [header]: line, [ofSheet(entries, 'confirmed')]: undefined }),
    }),
    form.text(LABELS.skipLines, ofSheet(entries, 'skip'), { placeholder: 'none' }),
    countsSteps(form.shown(option('layout'))) &&
      form.text('A step is called', option('clockName'), { placeholder: 'time' }),
  );
}

function rawTable(form: Form, survey: Survey, isWhole: boolean): Content {
  const { columns, headerLine } = survey;
  const { shown } = form.results;
  const skipped = form.shown(ofSheet(shown, 'skip')).split(/\D+/).map(Number);
  const menus = columns.map(({ heading }) =>
    form.select(heading, key('role', heading), ROLE_CHOICES, {
      change: (role) => givingRole(heading, role as Role, shown, survey),
    }),
  );
  const classOf = (c: number): string | undefined =>
    shown[key('role', columns[c].heading)] ? undefined : 'unused';
  const lines = isWhole
    ? survey.lines
    : survey.lines.filter(({ line }) => line > headerLine).slice(0, FEW_ROWS);
  const rows = lines.map(({ line, cells }, n) => {
    const kind =
      line === headerLine ? 'header' : line < headerLine || skipped.includes(line) ? 'skipped' : 'record';
    const isAfterGap = n > 0 && lines[n - 1].line > headerLine && line > lines[n - 1].line + 1;
    return [
      isAfterGap && h('tr', { class: 'gap' }, h('th', {}, '⋮'), h('td', { colspan: columns.length })),
      h(
        'tr',
        { class: kind },
        h('th', { scope: 'row' }, String(line)),
        columns.map(({ at }, c) => h('td', { class: classOf(c) }, shorten(cells[at] ?? '', 30))),
      ),
    ];
  });
  const head = h(
    'tr',
    {},
    h('th', { scope: 'col' }, 'Line'),
    menus.map(([menu], c) => h('th', { scope: 'col', class: classOf(c) }, menu)),
  );
  return [
    scroller(
      'The rows as they are written',
      h('table', { id: 'raw' }, h('thead', {}, head), h('tbody', {}, rows)),
    ),
    menus.map(([, note]) => note),
  ];
}

function failedFields(form: Form, survey: Survey): Content {
  const [heading] = columnsWith('event', form.results.shown, survey);
  const column = survey.columns.find((other) => other.heading === heading);
  if (column === undefined || column.values.length === 0) return undefined;
  const place = key('failed', heading);
  const failed = failedValues(form.results.shown, column) ?? column.failed ?? [];
  const values = column.values.filter((value) => value !== '');
  const boxes = values.map((value) =>
    form.check(value, key('failed', heading, value), {
      value: failed.includes(value) ? YES : NO,
      change: (tick) => ({
        [place]: JSON.stringify(
          values.filter((other) => (other === value ? tick === YES : failed.includes(other))),
        ),
      }),
    }),
  );
  const [marks, note] = form.mark(LABELS.eventValues, place);
  const rest = values.length < column.values.length ? 'The others, and blanks, are' : 'The others are';
  const legend = h('legend', {}, `Values of ${heading} that mean failed. ${rest} still running.`);
  return [
    h('fieldset', { class: 'checks', 'data-place': place, tabindex: -1, ...marks }, legend, boxes),
    note,
  ];
}

function understoodTable({ clocks, states, first, hasStays }: Summary): Tag {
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

// The rows as they are written, with a menu of roles over each column, and the meanings of a column's values.
import { foldStatus } from '../../records/status.js';
import {
  givingRole,
  type ColumnMeaning,
  meaningsAsked,
  ofSheet,
  type Role,
  valuesThatMean,
} from '../document/columns.js';
import { linesOf } from '../document/reading.js';
import { key, NO, YES } from '../document/work.js';
import { shorten } from '../format.js';
import type { PageColumn, PageSurvey } from '../protocol.js';
import { type PageForm, row } from './form.js';
import { ROLES } from './labels.js';
import { type Content, h, scroller } from './nodes.js';

/** Of the rows under the header, once the reading is confirmed. */
const FEW_ROWS = 4;
const LONGEST_CELL = 30;
const MEANINGS: Record<ColumnMeaning, (heading: string) => string> = {
  failed: (heading) => `Values of ${heading} that mean failed. Any other, or a blank, is still running.`,
  left: (heading) => `Values of ${heading} that mean found failed, at some time before (left censored)`,
  unfailed: (heading) => `Values of ${heading} that mean still running, besides a blank`,
  kept: (heading) => `Read only the rows with these values of ${heading}`,
};

export function rawTable(form: PageForm, survey: PageSurvey, isWhole: boolean): Content {
  const { columns, headerLine } = survey;
  const { shown } = form.results;
  const skipped = linesOf(form.shown(ofSheet(shown, 'skip')));
  const menus = columns.map(({ heading }) =>
    form.select(heading, key('role', heading), Object.entries(ROLES), {
      change: (role) => givingRole(heading, role as Role, shown, survey),
    }),
  );
  const classes = columns.map(({ heading }) => (shown[key('role', heading)] ? undefined : 'unused'));
  const lines = isWhole
    ? survey.lines
    : survey.lines.filter(({ line }) => line > headerLine).slice(0, FEW_ROWS);
  const rows = lines.map(({ line, cells }, n) => {
    const isSkipped = line < headerLine || skipped.includes(line);
    const isAfterGap = n > 0 && lines[n - 1].line > headerLine && line > lines[n - 1].line + 1;
    const own = columns.map(({ at }, c) =>
      h('td', { class: classes[c] }, shorten(cells[at] ?? '', LONGEST_CELL)),
    );
    return [
      isAfterGap && h('tr', {}, h('th', {}, '⋮'), h('td', { colspan: columns.length })),
      h(
        'tr',
        { class: isSkipped ? 'skipped' : line === headerLine && 'header' },
        h('th', { scope: 'row' }, String(line)),
        own,
      ),
    ];
  });
  const head = [
    h('th', { scope: 'col' }, 'Line'),
    menus.map(([menu], c) => h('th', { scope: 'col', class: classes[c] }, menu)),
  ];
  const table = h('table', { id: 'raw' }, h('thead', {}, h('tr', {}, head)), h('tbody', {}, rows));
  return [scroller('The rows as they are written', table), menus.map(([, note]) => note)];
}

export function meaningFields(form: PageForm, survey: PageSurvey): Content {
  return meaningsAsked(form.results.shown, survey).map(([meaning, column]) =>
    column.values.length > 0 ? ticks(form, meaning, column) : typedValues(form, meaning, column),
  );
}

function ticks(form: PageForm, meaning: ColumnMeaning, column: PageColumn): Content {
  const place = key(meaning, column.heading);
  const ticked =
    valuesThatMean(meaning, column, form.results.shown) ?? (meaning === 'failed' ? column.failed : []) ?? [];
  const values = column.values.filter((value) => value !== '' || meaning === 'kept');
  const box = (value: string): Content =>
    form.check(value || 'blank', key(meaning, column.heading, value), {
      value: ticked.includes(value) ? YES : NO,
      change: (tick) => ({
        [place]: JSON.stringify(
          tick === YES
            ? [...ticked, value]
            : ticked.filter((other) => foldStatus(other) !== foldStatus(value)),
        ),
      }),
    });
  const [marks, note] = form.mark(column.heading, place);
  const attributes = { class: 'checks', key: place, 'data-place': place, tabindex: -1, ...marks };
  return [
    h('fieldset', attributes, h('legend', {}, MEANINGS[meaning](column.heading)), values.map(box)),
    note,
  ];
}

function typedValues(form: PageForm, meaning: ColumnMeaning, { heading }: PageColumn): Content {
  const place = key(meaning, heading);
  const value = (JSON.parse(form.shown(place) || 'null') ?? []).join(';');
  const change = (text: string): Record<string, string> => ({
    [place]: JSON.stringify(text ? text.split(';') : null),
  });
  return h(
    'div',
    { class: 'options' },
    row(
      form.text(MEANINGS[meaning](heading), place, {
        value,
        change,
        placeholder: 'with semicolons between them',
      }),
    ),
  );
}

// The records as they are written, with a role over each column, and the reading in words for the user to confirm.
import type { Notice } from '../../base/notice.js';
import {
  columnsWith,
  confirming,
  countsSteps,
  isConfirmed,
  movingHeader,
  ofSheet,
  remedying,
} from '../document/columns.js';
import { READING } from '../document/options.js';
import { key, option } from '../document/work.js';
import { listOf } from '../format.js';
import type { PageSurvey } from '../protocol.js';
import { meaningFields, rawTable } from './columns.js';
import { type MenuChoice, type PageForm, named, row } from './form.js';
import { inLabels, LABELS } from './labels.js';
import { button, type Content, h, hint, type Tag, type View, warning } from './nodes.js';
import { shownAs } from './outcome.js';
import { readingInWords, understoodTable } from './understood.js';

export function recordsPanel(form: PageForm, survey: PageSurvey): Tag {
  const { app, results } = form;
  const { read } = results.outcomes;
  const isAsking = !isConfirmed(app.work.entries);
  const unused = columnsWith('', results.shown, survey).map(({ heading }) => heading);
  const controls = [
    isAsking &&
      hint(
        'This is a proposal. Look at what each column holds, and at the sentence under the table. Nothing is fitted until you confirm it.',
      ),
    placeFields(form, survey),
    isAsking && survey.notices.map((notice) => hint(inLabels(notice))),
    rawTable(form, survey, isAsking),
    meaningFields(form, survey),
    form.options(
      'reading',
      'Reading options',
      READING,
      form.check('A log begins with the ages at entry', option('beginsLate')),
    ),
  ];
  const faults = form.unmarked(...(isAsking ? results.faults : [read?.fault]));
  const confirm = (): void => app.edit(confirming(app.work.entries, survey));
  return h(
    'section',
    { id: 'records', class: 'panel whole step' },
    h('h2', {}, isAsking ? 'Check how the file is read' : 'Records'),
    controls,
    faults,
    read?.fault && remedy(form, read.fault, survey),
    shownAs({ id: 'reading' }, { ...read, fault: undefined }, (summary) => [
      h('p', { class: 'sentence' }, results.reading && readingInWords(summary, results.reading)),
      unused.length > 0 && form.shown(option('layout')) !== 'nevada' && hint(`Not used: ${listOf(unused)}.`),
      form.fold('understood', 'The first rows, as they were understood', understoodTable(summary)),
      isAsking && summary.notices.map((notice) => warning(inLabels(notice), remedy(form, notice, survey))),
    ]),
    isAsking && row(button('Yes, fit it', confirm, { id: 'confirm', class: 'main', disabled: !read?.value })),
  );
}

/** A button that makes the setting which a warning or a refusal asks for. */
export function remedy(form: PageForm, notice: Notice, survey: PageSurvey | undefined): Content {
  const changes = survey && notice.remedy && remedying(notice.remedy, form.results.shown, survey);
  return changes && [' ', button('Read it so', () => form.app.edit(changes))];
}

/** Where in the file the records are. */
function placeFields(form: PageForm, { sheets, sheet, lines }: PageSurvey): View[] {
  const { entries } = form.app.work;
  const header = ofSheet(entries, 'header');
  const lineChoices = lines.map(({ line }): MenuChoice => [String(line), `line ${line}`]);
  return row(
    sheets.length > 1 &&
      form.select(LABELS.sheet, key('sheet'), named(sheets), {
        value: entries[key('sheet')] || sheet,
        change: (name) => ({ [key('sheet')]: name === sheets[0] ? undefined : name }),
      }),
    form.select(LABELS.headerLine, header, [['0', 'no line'], ...lineChoices], {
      change: (line) => movingHeader(entries, line),
    }),
    form.text(LABELS.skipLines, ofSheet(entries, 'skip'), { placeholder: 'none' }),
    countsSteps(form.shown(option('layout'))) &&
      form.text('A step is called', option('clockName'), { placeholder: 'time' }),
  );
}

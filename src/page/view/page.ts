// The whole page, from the open document and its results.
import type { App } from '../app.js';
import { isConfirmed } from '../document/columns.js';
import { NEW_MODEL, untouched } from '../examples.js';
import { answerPanel } from './answer.js';
import { conditionsPanel } from './conditions.js';
import { explorePanel } from './explore.js';
import { fitPanel } from './fit.js';
import { forecastPanel } from './forecast.js';
import { PageForm } from './form.js';
import { modelPanel } from './model.js';
import { button, h, type Tag } from './nodes.js';
import { recordsPanel } from './records.js';
import { reliabilityPanel } from './reliability.js';
import { statusBar } from './status.js';
import { warrantyPanel } from './warranty.js';

export function pageView(app: App): Tag[] {
  const form = new PageForm(app);
  const { survey, text, description } = app.results;
  const isAsking = survey !== undefined && !isConfirmed(app.work.entries);
  const panels = [
    survey && recordsPanel(form, survey),
    survey && !isAsking && fitPanel(form, survey),
    text !== undefined && modelPanel(form, text),
    description && conditionsPanel(form, description.covariates),
    description &&
      [warrantyPanel, forecastPanel, reliabilityPanel, explorePanel].map((panel) =>
        panel(form, description.model),
      ),
  ];
  // The answer comes first on the page, but repeats the faults that the panels have marked.
  const answer = !isAsking && answerPanel(form);
  return [
    statusBar(app),
    h('main', {}, sources(app), h('div', { key: app.index }, answer, panels), footer(app)),
  ];
}

function sources(app: App): Tag {
  const oninput = ({ target }: Event): void => app.show(Number((target as HTMLSelectElement).value));
  const titles = app.works.map(({ title }, n) => h('option', { value: String(n) }, title));
  const list = h('select', { id: 'works', value: String(app.index), oninput }, titles);
  return h(
    'section',
    { id: 'source', class: 'row', 'aria-label': 'What is open' },
    h('label', { class: 'field' }, h('span', {}, 'Example or open file'), list),
    button([h('b', {}, 'Open a file'), h('span', {}, 'CSV, .xlsx or model')], app.host.chooseFile, {
      id: 'choose',
      title: 'Or drop it anywhere. It stays on your machine.',
    }),
    button([h('b', {}, 'Build a model'), h('span', {}, 'with no records')], () => app.add(NEW_MODEL), {
      id: 'build',
    }),
  );
}

function footer(app: App): Tag {
  const { host, work, results } = app;
  const model = results.outcomes.describe?.value?.model;
  const saveModel = (): void =>
    host.download('model.json', 'application/json', [`${JSON.stringify(model, undefined, 2)}\n`]);
  return h(
    'footer',
    { class: 'row' },
    button('Download the model', saveModel, { id: 'save', disabled: model === undefined }),
    button('Save this page', () => host.savePage(work), { id: 'keep' }),
    button('Start again', () => app.add(untouched(work)), {
      title: 'Opens this file anew. Your work stays in the list at the top.',
    }),
    h(
      'p',
      { class: 'caption' },
      'The saved page holds the open file and your choices, and can be mailed. Nothing is sent anywhere.',
    ),
  );
}

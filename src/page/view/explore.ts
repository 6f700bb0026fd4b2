// The curves and maps of a model, its moments, and the time that they take.
import { clocksOf } from '../document/model-text.js';
import { upStates } from '../document/terms.js';
import { key } from '../document/work.js';
import { formatNumber } from '../format.js';
import {
  exploredOf,
  type PageGrid,
  type PageModel,
  type MomentRow,
  type PageQuantity,
  type Timing,
} from '../protocol.js';
import { figureCard } from './figure.js';
import { type PageForm, named, row } from './form.js';
import { guessedStatesNote } from './guesses.js';
import { inLabels } from './labels.js';
import { type Content, h, hint, table, type Tag } from './nodes.js';
import { shownAs } from './outcome.js';

export function explorePanel(form: PageForm, model: PageModel): Tag {
  const { outcomes, shown } = form.results;
  const summary = [
    h('h2', {}, 'Curves and moments'),
    ' ',
    h('span', { class: 'caption' }, 'reliability, availability, state probabilities, visits, first passage'),
  ];
  const cards = exploredOf(model, upStates(shown, model)).map((quantity) =>
    figureCard(form, quantity, (grid) => captionOf(quantity, grid, model)),
  );
  const drawn = [shown[key('across')], shown[key('upwards')]];
  const card = (title: string, caption: string, content: Content): Tag =>
    h(
      'section',
      { class: 'card' },
      h('header', {}, h('h3', {}, title)),
      h('p', { class: 'caption' }, caption),
      content,
    );
  const content = outcomes.moments && [
    model.states.length > 1 && row(form.select('Target state', key('target'), named(model.states))),
    guessedStatesNote(form),
    h('div', { id: 'figures', class: 'cards' }, cards),
    h(
      'div',
      { class: 'tables' },
      card(
        'Moments',
        'From the distributions themselves: no limit cuts them off.',
        shownAs({ id: 'moments' }, outcomes.moments, (rows) => momentsTable(rows, clocksOf(model), drawn)),
      ),
      card(
        'Time taken',
        'From the model to the values of these figures: the best of repeated runs.',
        shownAs({ id: 'timing' }, outcomes.timing, timingBars),
      ),
    ),
  ];
  return form.fold('explore', summary, content, { id: 'explore', class: 'panel' });
}

function captionOf(
  quantity: PageQuantity,
  { from, layers }: PageGrid,
  { states, repair }: PageModel,
): string {
  const failures = `1 more than the mean number of failures, under ${repair === 'minimal' ? 'minimal repair' : 'replacement'}.`;
  if (states.length === 1) return quantity === 'R' ? 'Chance of no failure yet.' : failures;
  const start = from === '' ? '' : `, from “${from}”`;
  const target = layers.length === 1 ? layers[0].to : undefined;
  const to = target === undefined ? 'each state' : `“${target}”`;
  const mayReturn = target === undefined || target === from || from === '';
  return {
    R: `Chance of no failure yet${start}.`,
    A: `Chance of being up${start}.`,
    P: `Chance of being in ${to}${start}.`,
    U: `Mean entries into ${to}${start}${mayReturn ? ', counting the start' : ''}.`,
    G: `Chance of having entered ${to}${start}${mayReturn ? ', not counting the start' : ''}.`,
  }[quantity];
}

/** The mean and spread on every clock, and the correlation between the two that are drawn. */
function momentsTable(rows: readonly MomentRow[], clocks: readonly string[], drawn: readonly string[]): Tag {
  const [u, v] = drawn.map((name) => clocks.indexOf(name));
  const pair = clocks.length > 2 ? `\n${drawn.join(' and ')}` : '';
  const head = [
    'Time',
    'Chance\nit ends',
    ...clocks.flatMap((clock) => [`Mean\n${clock}`, `SD\n${clock}`]),
    ...(v < 0 ? [] : [`Correlation${pair}`]),
  ];
  const body = rows.map(({ label, moments }) => {
    if (typeof moments === 'string')
      return [label, h('td', { colspan: head.length - 1, class: 'reason' }, inLabels(moments))];
    const { probability, mean, covariance, correlation } = moments;
    const spreads = mean.flatMap((value, w) => [value, Math.sqrt(covariance[w][w])]);
    const numbers = [probability, ...spreads, ...(v < 0 ? [] : [correlation[u]?.[v] ?? NaN])];
    return [label, ...numbers.map((value) => formatNumber(value))];
  });
  return table('Moments', head, body);
}

function timingBars({ points, wasm, ts, difference }: Timing): Content {
  const longest = Math.max(ts, wasm ?? 0) || 1;
  const bar = (backend: string, label: string, time: number | undefined): Tag =>
    h(
      'div',
      { class: `time ${backend}` },
      h('span', {}, label),
      h('b', {}, time === undefined ? 'not available here' : `${formatNumber(time, 3)} ms`),
      h('i', { style: `width: ${(100 * (time ?? 0)) / longest}%` }),
    );
  const gap = difference ? `differ by at most ${formatNumber(difference, 2)}` : 'are identical';
  return [
    bar('wasm', 'WebAssembly', wasm),
    bar('ts', 'TypeScript', ts),
    hint(
      `On ${formatNumber(points)} points, in this browser.`,
      difference !== undefined && ` The results ${gap}.`,
    ),
  ];
}

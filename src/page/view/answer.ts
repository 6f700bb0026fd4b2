// The panel at the top: the answer in a few lines, what must be corrected, what is only guessed, and every warning.
import { lawNames } from '../../report/fit.js';
import { clocksOf } from '../document/model-text.js';
import { isEdited, type TaskOutcome } from '../document/results.js';
import { asUnit, countOf, formatNumber } from '../format.js';
import type { Check, PageModel, Noted } from '../protocol.js';
import type { PageForm } from './form.js';
import { guessedCostsNote, guessedStatesNote, strandedNotes } from './guesses.js';
import { inLabels } from './labels.js';
import { button, type Content, h, type Tag, warning } from './nodes.js';
import { remedy } from './records.js';
import { countsInWords } from './understood.js';
import { countsClaims, coverInWords, furtherTerms } from './warranty.js';

const VERDICTS: Record<Check['outcome'], string> = {
  agrees: 'No lack of fit found',
  misses: 'Misses the records',
  incomplete: 'Not fully checked',
};
/** The digits of a number whose uncertainty is given beside it. */
const DIGITS = 3;

interface Tile {
  readonly title: string;
  readonly value: Content;
  readonly beside?: Content;
  readonly words: string;
}

export function answerPanel(form: PageForm): Tag {
  const { app, results } = form;
  const model = results.description?.model;
  form.unmarked(...results.faults);
  const faults = form.marked.map(({ place, words }) =>
    h(
      'p',
      { class: 'error' },
      words,
      place !== undefined && [' ', button('Show the input', () => app.host.reveal(place))],
    ),
  );
  const tiles = [
    costTile(form, model),
    forecastTile(form),
    results.survey ? fitTile(form) : lifeTile(form, model),
  ];
  return h(
    'section',
    { id: 'answer', class: 'panel', 'aria-label': 'The answer' },
    h('div', { id: 'tiles' }, tiles),
    h('div', { id: 'faults' }, faults),
    h(
      'div',
      { id: 'warnings' },
      guessedStatesNote(form),
      model && [guessedCostsNote(form, model), strandedNotes(form, model)],
      warnings(form),
    ),
  );
}

/** A sentence that comes from several tasks is shown once. */
function warnings(form: PageForm): Content {
  const { read, fit, check, price, measures, interval, forecast } = form.results.outcomes;
  const sources: (TaskOutcome<Noted> | undefined)[] = [
    read,
    isEdited(form.results) ? undefined : fit,
    check,
    price,
    measures,
    interval,
    forecast,
  ];
  const said = new Set<string>();
  return sources.map((outcome) =>
    (isComing(form, outcome) ? outcome?.latest : outcome?.value)?.notices.map((notice) => {
      const sentence = inLabels(notice);
      if (said.has(sentence)) return undefined;
      said.add(sentence);
      return h(
        'div',
        { class: outcome?.value ? undefined : 'outdated' },
        warning(sentence, outcome === read && remedy(form, notice, form.results.survey)),
      );
    }),
  );
}

function costTile(form: PageForm, model: PageModel | undefined): Tag {
  const { outcomes, contract } = form.results;
  const bounds = outcomes.interval?.value;
  return tile(form, 'cost', 'Warranty cost', outcomes.price, ({ value }) => ({
    title: contract && countsClaims(contract) ? 'Claims a unit' : 'Warranty cost a unit',
    value: formatNumber(value, outcomes.interval ? DIGITS : 4),
    beside: [bounds && range(bounds.lower, bounds.upper), costMark(form)],
    words: model && contract ? coverInWords(form, model, contract) : '',
  }));
}

function forecastTile(form: PageForm): Tag {
  return tile(form, 'forecast', 'Forecast', form.results.outcomes.forecast, ({ forecast }) => {
    const { total, lower, upper, times, axis, units, claims } = forecast;
    const last = times.length - 1;
    const isPlain = furtherTerms(form).length === 0;
    return {
      title: total[last] === claims.total[last] ? 'Claims of the fleet' : 'Cost of the fleet',
      value: formatNumber(total[last], DIGITS),
      beside: [range(lower[last], upper[last]), costMark(form)],
      words: `${countOf(units, 'unit')} under cover, over the next ${formatNumber(times[last])} ${asUnit(axis)}${isPlain ? '' : ', without the further terms'}`,
    };
  });
}

function fitTile(form: PageForm): Tag {
  const { outcomes, description } = form.results;
  const source = outcomes.read?.latest && countsInWords(outcomes.read.latest);
  const isByHand = isEdited(form.results);
  return tile(form, 'fitting', 'Fit', outcomes.check, ({ outcome }) => ({
    title: isByHand ? 'Your edited model' : 'The fit',
    value: h('span', { class: outcome === 'misses' ? 'bad' : undefined }, VERDICTS[outcome]),
    words: `${description ? lawNames(description.model) : ''}; ${source}`,
  }));
}

function lifeTile(form: PageForm, model: PageModel | undefined): Tag {
  const clocks = model ? clocksOf(model) : [];
  const beside = Boolean(form.results.guesses?.states.length) && h('mark', {}, 'guessed up states');
  return tile(form, 'reliability', 'Reliability', form.results.outcomes.measures, ({ steady, mttf }) => {
    const life =
      typeof mttf === 'string' ? 'not found' : `${formatNumber(mttf[0].value, 4)} ${asUnit(clocks[0])}`;
    if (typeof steady !== 'object')
      return { title: 'Mean time to failure', value: life, beside, words: 'Of a new unit' };
    return {
      title: 'Availability in the long run',
      value: formatNumber(steady[0].value),
      beside,
      words: `Mean time to failure ${life}`,
    };
  });
}

/** It links to its step. */
function tile<T>(
  form: PageForm,
  id: string,
  name: string,
  outcome: TaskOutcome<T> | undefined,
  read: (value: T) => Tile,
): Tag {
  const isLate = isComing(form, outcome);
  const found = isLate ? outcome?.latest : outcome?.value;
  const waiting = isLate ? 'Computing' : form.app.isStopped ? 'Stopped' : 'Waits for the correction below';
  const none = {
    title: name,
    value: isLate ? '…' : '–',
    words: outcome?.fault ? inLabels(outcome.fault) : waiting,
  };
  const shown: Tile = found ? read(found) : none;
  return h(
    'a',
    { href: `#${id}`, id: `${id}-tile`, class: isLate ? 'tile outdated' : 'tile' },
    h('h2', {}, shown.title),
    h('p', {}, h('b', {}, shown.value), ' ', shown.beside),
    h('p', { class: 'caption' }, shown.words),
  );
}

function costMark({ results: { guesses } }: PageForm): Content {
  return Boolean(guesses?.costs.length) && [' ', h('mark', {}, 'guessed costs')];
}

/** An earlier result stays, greyed out, only while the next is on its way. */
function isComing({ app }: PageForm, outcome: TaskOutcome<unknown> | undefined): boolean {
  return !outcome?.value && !outcome?.fault && app.runner.next !== undefined && !app.isStopped;
}

function range(lower: number, upper: number): Tag {
  return h('span', {}, `95%: ${formatNumber(lower, DIGITS)} to ${formatNumber(upper, DIGITS)}`);
}

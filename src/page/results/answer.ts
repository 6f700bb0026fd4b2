// The panel at the top: the question that must be answered first, or else the answer in a few lines, and every warning.
import type { Doubt, Recipe } from '../../report/guess-recipe.js';
import type { ErrorNote } from '../controls/error-note.js';
import { inLabels } from '../controls/labels.js';
import { byId, type Child, html } from '../dom.js';
import { formatNumber } from '../format.js';
import type { Check, Claims, Preview, Price } from '../protocol.js';
import { spellsInWords } from './preview.js';

const ORIGINS = ['file', 'fit', 'check', 'price', 'claims'] as const;
const VERDICTS: Record<Check['outcome'], string> = {
  agrees: 'No misfit found',
  misses: 'Misses the records',
  incomplete: 'Not fully checked',
};
/** The digits of a number whose uncertainty is given beside it. */
const DIGITS = 3;

export class Answer {
  readonly #warnings = new Map<(typeof ORIGINS)[number], readonly string[]>();
  #records = '';
  #laws = '';

  /** Shows a question in place of the answer, until `clearFit`. */
  ask({ text, answers }: Doubt, take: (patch: Recipe) => void): void {
    const buttons = answers.map(({ text: words, patch }) => {
      const button = html('button', { type: 'button' }, words);
      button.onclick = () => take(patch);
      return button;
    });
    const panel = byId('doubt');
    panel.replaceChildren(html('h2', {}, text), html('div', { class: 'row' }, ...buttons));
    panel.hidden = false;
  }

  /** Repeats a mistake here, as its input may be far down the page. With no arguments it takes that away. */
  notice(message = '', note?: ErrorNote): void {
    const button = html('button', { type: 'button' }, 'Show the input');
    button.onclick = () => note?.reveal();
    byId('notice').replaceChildren(`${message} `, button);
    byId('notice').hidden = note === undefined;
  }

  /** A sentence that comes from several places is shown once. */
  warn(origin: (typeof ORIGINS)[number], sentences: readonly string[]): void {
    this.#warnings.set(origin, sentences);
    const all = new Set(ORIGINS.flatMap((name) => this.#warnings.get(name) ?? []));
    byId('warnings').replaceChildren(
      ...[...all].map((sentence) => html('p', { class: 'warning' }, inLabels(sentence))),
    );
  }

  clearFit(): void {
    byId('doubt').hidden = true;
    byId('fit-tile').replaceChildren();
    this.notice();
    this.warn('fit', []);
    this.warn('check', []);
  }

  clearSolved(): void {
    for (const id of ['cost-tile', 'forecast-tile']) byId(id).replaceChildren();
    this.warn('price', []);
    this.warn('claims', []);
  }

  showRecords(preview: Preview): void {
    this.#records = spellsInWords(preview);
  }

  showFit(laws: string): void {
    this.#laws = laws;
    tile('fit-tile', 'Fit', 'Checking…', `${laws}, from ${this.#records}`);
  }

  showCheck({ outcome }: Check): void {
    tile(
      'fit-tile',
      'Fit',
      html('span', { class: outcome === 'misses' ? 'bad' : '' }, VERDICTS[outcome]),
      `${this.#laws}, from ${this.#records}`,
    );
  }

  /** Keeps the places of the answers to a first question, so that the page does not jump as they come. */
  expect(): void {
    if (byId('cost-tile').hasChildNodes()) return;
    tile('cost-tile', 'Warranty cost', '…', 'Computing');
    tile('forecast-tile', 'Forecast', '…', 'Computing');
  }

  showPrice(price: Price | string): void {
    this.warn('price', typeof price === 'string' ? [] : price.warnings);
    if (typeof price === 'string') return tile('cost-tile', 'Warranty cost', 'None found', inLabels(price));
    const { value, interval, isCount, limits } = price;
    const title = isCount ? 'Claims a unit' : 'Warranty cost a unit';
    const bounds = typeof interval === 'object' ? [range(interval.lower, interval.upper)] : [];
    tile(
      'cost-tile',
      title,
      formatNumber(value, bounds.length > 0 ? DIGITS : 4),
      `Within ${limits}`,
      ...bounds,
    );
  }

  showClaims(claims: Claims | string): void {
    this.warn('claims', typeof claims === 'string' ? [] : claims.forecast.warnings);
    if (typeof claims === 'string') return tile('forecast-tile', 'Forecast', 'None found', inLabels(claims));
    const { total, lower, upper, times, axis, units } = claims.forecast;
    const last = times.length - 1;
    const words = `${formatNumber(units)} ${units === 1 ? 'unit' : 'units'} under cover, over the next ${formatNumber(times[last])} ${axis}`;
    tile(
      'forecast-tile',
      claims.isCount ? 'Claims of the fleet' : 'Cost of the fleet',
      formatNumber(total[last], DIGITS),
      words,
      range(lower[last], upper[last]),
    );
  }
}

function range(lower: number, upper: number): string {
  return `95%: ${formatNumber(lower, DIGITS)} to ${formatNumber(upper, DIGITS)}`;
}

function tile(id: string, title: string, value: Child, words: string, ...bounds: string[]): void {
  byId(id).replaceChildren(
    html('h2', {}, title),
    html('p', {}, html('b', {}, value), ...bounds.flatMap((text) => [' ', html('span', {}, text)])),
    html('p', { class: 'caption' }, words),
  );
  byId(id).classList.remove('outdated');
}

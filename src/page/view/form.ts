// Controls. Each shows one entry of the document and writes it back, and has beside it any fault that is its own.
import type { App } from '../app.js';
import { type Option, type PageReadOptions, optionsSet } from '../document/options.js';
import type { Results } from '../document/results.js';
import { ambiguityOf, type Fault } from '../document/values.js';
import { type Changes, key, NO, option, YES } from '../document/work.js';
import { inLabels, placeOfFault } from './labels.js';
import { type NodeAttributes, type Content, flattened, h, type Tag, tagsIn, type View } from './nodes.js';

export type MenuChoice = readonly [value: string, text: string];

export interface ControlOptions {
  /** In place of the entry with the control's key, and of writing to it. */
  readonly value?: string;
  readonly change?: (text: string) => Changes;
  readonly placeholder?: string;
  readonly isGuess?: boolean;
}

/** Serves for one drawing of the page. */
export class PageForm {
  readonly results: Results;
  /** The faults that have been drawn, and where. */
  readonly marked: { readonly fault: Fault; readonly place?: string; readonly words: string }[] = [];

  constructor(readonly app: App) {
    this.results = app.results;
  }

  shown(place: string): string {
    return this.results.shown[place] ?? '';
  }

  text(label: string, place: string, options: ControlOptions = {}): View[] {
    const { value = this.shown(place), placeholder } = options;
    const attributes = { type: 'text', value, placeholder, autocomplete: 'off', spellcheck: 'false' };
    return this.#field(label, place, options, 'input', attributes);
  }

  select(label: string, place: string, choices: readonly MenuChoice[], options: ControlOptions = {}): View[] {
    const { value = this.shown(place) } = options;
    // A value that is not on offer is still in force, so it must be seen.
    const all = choices.some(([other]) => other === value) ? choices : [...choices, [value, value]];
    const items = all.map(([other, text]) => h('option', { value: other }, text));
    return this.#field(label, place, options, 'select', { value }, items);
  }

  check(label: string, place: string, options: ControlOptions = {}): Content {
    const { value = this.shown(place), change = (text) => ({ [place]: text }) } = options;
    const oninput = ({ target }: Event): void =>
      this.app.edit(change((target as HTMLInputElement).checked ? YES : NO));
    const [marks, note] = this.mark(label, place);
    const input = h('input', {
      ...marks,
      type: 'checkbox',
      'data-place': place,
      checked: value === YES,
      oninput,
    });
    return [
      h(
        'label',
        { class: options.isGuess ? 'check guess' : 'check', key: place },
        input,
        h('span', {}, label),
      ),
      note,
    ];
  }

  /** Unless told otherwise it is the entry for the library's option of that name. */
  option(
    name: string,
    { label, isSwitch, choices, words = choices, placeholder }: Option,
    place = option(name),
    options: ControlOptions = {},
  ): Content {
    if (isSwitch) return this.check(label, place, options);
    if (choices === undefined) return this.text(label, place, { ...options, placeholder });
    const own = choices.map((choice, n): MenuChoice => [choice, words?.[n] ?? choice]);
    return this.select(label, place, choices.includes('') ? own : [['', 'default'], ...own], options);
  }

  /** A fold of options. Its heading counts those that are set, as a proposal or a remedy may have set one. */
  options(name: string, title: string, options: PageReadOptions, more: Content = []): Tag {
    const all = Object.entries(options);
    const [switches, fields] = [true, undefined].map((kind) =>
      all.filter(([, { isSwitch }]) => isSwitch === kind).map((entry) => this.option(...entry)),
    );
    const count = Object.keys(optionsSet(this.results.shown, options)).length;
    const content = h('div', { class: 'options' }, switches, more, pairs(fields));
    return this.fold(name, count === 0 ? title : `${title} (${count} set)`, content);
  }

  /** A part that folds. It unfolds to show a fault. */
  fold(
    name: string,
    summary: Content,
    content: Content,
    attributes: NodeAttributes = {},
    byDefault = NO,
  ): Tag {
    const place = key('open', name);
    const wasOpen = (this.shown(place) || byDefault) === YES;
    const open = wasOpen || tagsIn(content).some((tag) => tag.attributes.role === 'alert');
    const ontoggle = ({ target }: Event): void => {
      const isOpen = (target as HTMLDetailsElement).open;
      if (isOpen !== wasOpen) this.app.edit({ [place]: isOpen ? YES : NO });
    };
    const own = { key: place, 'data-place': place, open, ontoggle, ...attributes };
    return h('details', own, h('summary', {}, summary), content);
  }

  /** The attributes that mark a control as at fault, and the note that says why; or neither. */
  mark(label: string, place: string, text = ''): [NodeAttributes, Tag?] {
    const fault = this.results.faults.find((other) => this.#isNew(other) && placeOfFault(other) === place);
    if (fault === undefined) return [{}];
    const words = ambiguityOf(text) ?? inLabels(fault, label);
    const id = `fault-${this.marked.length}`;
    this.marked.push({ fault, place, words: words.includes(label) ? words : `“${label}”: ${words}` });
    return [
      { 'aria-invalid': 'true', 'aria-describedby': id },
      h('p', { id, class: 'error', role: 'alert' }, words),
    ];
  }

  /** Notes for those of these faults that no control has taken. */
  unmarked(...faults: (Fault | undefined)[]): Tag[] {
    return faults.flatMap((fault) => {
      if (fault === undefined || !this.#isNew(fault)) return [];
      this.marked.push({ fault, words: inLabels(fault) });
      return h('p', { class: 'error', role: 'alert' }, inLabels(fault));
    });
  }

  #isNew(fault: Fault): boolean {
    return !this.marked.some((other) => other.fault === fault);
  }

  #field(
    label: string,
    place: string,
    options: ControlOptions,
    tag: string,
    attributes: NodeAttributes,
    items: Content = [],
  ): View[] {
    const { change = (text) => ({ [place]: text }) } = options;
    const oninput = ({ target }: Event): void => this.app.edit(change((target as HTMLInputElement).value));
    const [marks, note] = this.mark(label, place, String(attributes.value));
    const control = h(tag, { ...attributes, ...marks, 'data-place': place, oninput }, items);
    const words = h('span', {}, label, options.isGuess && h('mark', {}, 'guess'));
    return flattened([h('label', { class: 'field', key: place }, words, control), note]);
  }
}

/** Fields side by side. The notes of their faults go under the row. */
export function row(...content: Content[]): View[] {
  const all = flattened(content);
  const isNote = (view: View): boolean => typeof view !== 'string' && view.attributes.role === 'alert';
  const fields = all.filter((view) => !isNote(view));
  if (fields.length === 0) return all;
  return [
    h('div', { class: 'row', key: tagsIn(fields[0])[0]?.attributes.key }, fields),
    ...all.filter(isNote),
  ];
}

/** Fields two to a row. */
export function pairs(fields: readonly Content[]): View[] {
  return fields.flatMap((_, n) => (n % 2 === 0 ? row(fields.slice(n, n + 2)) : []));
}

export function named(names: readonly string[]): MenuChoice[] {
  return names.map((name) => [name, name]);
}

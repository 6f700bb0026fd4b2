// Labelled controls. A control's `place` is what a refusal calls it, so that the message can be put beside it.
import { NO_LIMIT, typedNumber } from '../../report/typed.js';
import { html } from '../dom.js';
import type { Typed } from '../protocol.js';

export type Choice = readonly [value: string, text: string];

export function textField(
  label: string,
  place: string,
  value: string,
  set: (text: string, control: HTMLElement) => void,
  placeholder?: string,
): HTMLElement {
  const input = html('input', { type: 'text', value, placeholder, autocomplete: 'off', spellcheck: 'false' });
  input.oninput = () => set(input.value.trim(), input);
  return field(label, place, input);
}

/** It takes text, as a probability may be a fraction. */
export function numberField(
  label: string,
  place: string,
  value: Typed,
  set: (value: Typed) => void,
): HTMLElement {
  const isLarge = typeof value === 'number' && Number.isInteger(value) && value >= 1e4 && value < 1e15;
  const shown = value === Infinity ? NO_LIMIT : isLarge ? value.toLocaleString('en') : String(value);
  return textField(label, place, shown, (text) => set(typedNumber(text)));
}

export function selectField(
  label: string,
  place: string,
  choices: readonly Choice[],
  value: string,
  set: (value: string, control: HTMLElement) => void,
): HTMLElement {
  const select = html('select', {}, ...choices.map(([key, text]) => html('option', { value: key }, text)));
  select.value = value;
  select.oninput = () => set(select.value, select);
  return field(label, place, select);
}

export function checkField(
  label: string,
  place: string,
  isChecked: boolean,
  set: (isChecked: boolean) => void,
): HTMLElement {
  const input = html('input', { type: 'checkbox', 'data-place': place, checked: isChecked ? '' : undefined });
  input.oninput = () => set(input.checked);
  return html('label', { class: 'check' }, input, html('span', {}, label));
}

export function named(names: readonly string[]): Choice[] {
  return names.map((name) => [name, name]);
}

/** Fields side by side. An error in one of them goes under the row. */
export function row(...fields: HTMLElement[]): HTMLElement {
  return html('div', { class: 'row' }, ...fields);
}

export function hint(text: string): HTMLElement {
  return html('p', { class: 'hint' }, text);
}

function field(label: string, place: string, control: HTMLElement): HTMLElement {
  control.dataset.place = place;
  return html('label', { class: 'field' }, html('span', {}, label), control);
}

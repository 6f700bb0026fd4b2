// Labelled controls. A control's `place` is what a refusal calls it, so that the message can be put beside it.
import { html } from '../dom.js';
import type { Typed } from '../protocol.js';

export type Choice = readonly [value: string, text: string];

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function textField(
  label: string,
  place: string,
  value: string,
  set: (text: string) => void,
): HTMLElement {
  const input = html('input', { type: 'text', value, autocomplete: 'off', spellcheck: 'false' });
  input.oninput = () => set(input.value.trim());
  return field(label, place, input);
}

/** It takes text, as a probability may be a fraction. */
export function numberField(
  label: string,
  place: string,
  value: Typed,
  set: (value: Typed) => void,
): HTMLElement {
  return textField(label, place, String(value), (text) =>
    set(NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text),
  );
}

export function selectField(
  label: string,
  place: string,
  choices: readonly Choice[],
  value: string,
  set: (value: string) => void,
): HTMLElement {
  const select = html('select', {}, ...choices.map(([key, text]) => html('option', { value: key }, text)));
  select.value = value;
  select.oninput = () => set(select.value);
  return field(label, place, select);
}

export function checkField(
  label: string,
  isChecked: boolean,
  set: (isChecked: boolean) => void,
): HTMLElement {
  const input = html('input', { type: 'checkbox', checked: isChecked ? '' : undefined });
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

function field(label: string, place: string, control: HTMLElement): HTMLElement {
  control.dataset.place = place;
  return html('label', { class: 'field' }, html('span', {}, label), control);
}

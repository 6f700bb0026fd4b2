// A menu of families and a field for each number of a distribution, found by walking its JSON: so a new family needs
// nothing here.
import type { JSONPath } from 'jsonc-parser';
import { choicesOf, familiesOn, withFamily } from '../document/laws.js';
import { clocksOf, type Draft, type ModelFields, isFields, placeOf } from '../document/model-text.js';
import { numberOrText } from '../document/values.js';
import type { Changes } from '../document/work.js';
import { type PageForm, named, row } from './form.js';
import { type Content, h, hint, type View } from './nodes.js';

export interface Editor {
  readonly form: PageForm;
  readonly draft: Draft;
  /** The changes to the document that this edit of the model makes. */
  changing(edit: (draft: Draft) => void): Changes;
}

const MAX_LIST = 8;
const NOT_PARAMETERS = ['family', 'description', 'axes', 'covariates'];
/** Lists with an item for each clock. A table's points are such lists too. */
const BY_CLOCK = ['margins', 'means', 'shift'];
/** The distributions within another that are on all its clocks. Any other is on one. */
const ON_ALL_CLOCKS = ['components'];
/** What any distribution on one clock may have, and need not. */
const OPTIONAL = ['shift', 'cure'];

export function setAt(draft: Draft, path: JSONPath, value: unknown): void {
  const owner = valueAt(draft, path.slice(0, -1)) as object;
  if (value === undefined) Reflect.deleteProperty(owner, path[path.length - 1]);
  else Reflect.set(owner, path[path.length - 1], value);
}

/** It takes any text, as a probability may be a fraction, and a slip is the library's to explain. */
export function numberField(
  { form, draft, changing }: Editor,
  label: string,
  path: JSONPath,
  ifBlank?: string,
): View[] {
  return form.text(label, placeOf(path), {
    value: String(valueAt(draft, path) ?? ''),
    placeholder: ifBlank,
    change: (text) =>
      changing((model) => setAt(model, path, ifBlank && text.trim() === '' ? undefined : numberOrText(text))),
  });
}

export function lawFields(editor: Editor, title: string, path: JSONPath, clocks: number): Content {
  const { form, draft, changing } = editor;
  const found = valueAt(draft, path);
  const law: ModelFields = isFields(found) ? found : {};
  const menu = form.select(title, placeOf([...path, 'family']), named(familiesOn(clocks)), {
    value: String(law.family ?? ''),
    change: (family) => changing((model) => setAt(model, path, withFamily(law, family, clocks))),
  });
  const optional =
    clocks === 1 && path.length === 3 ? OPTIONAL.filter((name) => typeof law[name] !== 'object') : [];
  const names = Object.keys(law).filter((name) => !NOT_PARAMETERS.includes(name) && !optional.includes(name));
  const isPlain = (name: string): boolean => typeof law[name] !== 'object';
  const plain = names.filter(isPlain).map((name) => {
    const choices = choicesOf(law, name);
    if (choices === undefined) return numberField(editor, name, [...path, name]);
    const change = (choice: string): Changes => changing((model) => setAt(model, [...path, name], choice));
    return form.select(name, placeOf([...path, name]), named(choices), { value: String(law[name]), change });
  });
  const extras = optional.map((name) => numberField(editor, name, [...path, name], 'none'));
  const nested = names
    .filter((name) => !isPlain(name))
    .map((name) => partFields(editor, name, [...path, name], ON_ALL_CLOCKS.includes(name) ? clocks : 1));
  return h(
    'div',
    { class: 'law', key: placeOf(path) },
    row(menu, plain, extras),
    nested,
    law.covariates !== undefined && hint('Its covariates are in the JSON.'),
  );
}

/** A number, a distribution, or a list of such. */
function partFields(editor: Editor, label: string, path: JSONPath, clocks: number): Content {
  const value = valueAt(editor.draft, path);
  if (isFields(value)) return lawFields(editor, label, path, clocks);
  if (!Array.isArray(value)) return numberField(editor, label, path);
  if (value.length > MAX_LIST) return hint(`The ${value.length} items of “${label}” are in the JSON.`);
  const names = clocksOf(editor.draft);
  const last = path[path.length - 1];
  const isByClock = value.length === names.length && (typeof last === 'number' || BY_CLOCK.includes(last));
  const items = value.map((_, n) => {
    const name = last === 'margins' ? names[n] : `${label}, ${isByClock ? names[n] : n + 1}`;
    return partFields(editor, name ?? label, [...path, n], clocks);
  });
  return value.some((item) => typeof item === 'object') ? items : row(items);
}

function valueAt(draft: Draft, path: JSONPath): unknown {
  return path.reduce<unknown>((owner, step) => Reflect.get(Object(owner), step), draft);
}

// The model is its JSON text. A form edits that text too, so the two cannot disagree.
import { applyEdits, findNodeAtLocation, type JSONPath, modify, parseTree } from 'jsonc-parser';
import { noticeOf } from '../../base/notice.js';
import { parseModelFile } from '../../formats/model-file.js';
import { lineAt } from '../../records/text.js';
import { type Fault, fractionOf } from './values.js';
import {
  type Changes,
  type Entries,
  key,
  NAMING_A_CLOCK,
  NAMING_A_STATE,
  OF_A_CLOCK,
  OF_STATES,
  partsOf,
} from './work.js';

export type ModelFields = Record<string, unknown>;

/** Enough of a model for forms to be drawn from. Any value in it may be wrong. */
export interface Draft extends ModelFields {
  states: string[];
  axes: (string | { name: string })[];
  transitions: (ModelFields & { from: string; to: string })[];
}

export interface ModelNames {
  readonly states: readonly string[];
  readonly clocks: readonly string[];
}

export interface Parsed {
  readonly value?: unknown;
  readonly draft?: Draft;
  readonly fault?: Fault;
}

const recent = new Map<string, Parsed>();

/** The page is drawn far more often than its model changes, so the last few results are kept. */
export function parsed(text: string): Parsed {
  const result = recent.get(text) ?? parsedAfresh(text);
  if (recent.size > 3) recent.clear();
  recent.set(text, result);
  return result;
}

function parsedAfresh(text: string): Parsed {
  try {
    const value = parseModelFile(new TextEncoder().encode(text), 'The JSON');
    return { value, draft: isDraft(value) ? value : undefined };
  } catch (error) {
    return { fault: { ...noticeOf(error as Error), place: key('model') } };
  }
}

export function isFields(value: unknown): value is ModelFields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function clocksOf({
  axes,
}: {
  readonly axes: readonly (string | { readonly name: string })[];
}): string[] {
  return axes.map((axis) => (typeof axis === 'string' ? axis : axis.name));
}

/** The key of the control for a part of the model. */
export function placeOf(path: JSONPath): string {
  return key('model', ...path.map(String));
}

/** The library's refusal of a model starts with the path to the fault. This finds its control and its line. */
export function located(fault: Fault, text: string): Fault {
  const [start] = fault.text.split(' ');
  const named = start.split(/[.[\]]+/).flatMap((step) => (/^\d+$/.test(step) ? Number(step) : step || []));
  const tree = parseTree(text);
  const nodeAt = (path: JSONPath): { offset: number } | undefined => tree && findNodeAtLocation(tree, path);
  let path: JSONPath = nodeAt(named.slice(0, 1)) ? named : unbalanced(parsed(text).draft);
  const place = placeOf(path);
  while (path.length > 0 && !nodeAt(path)) path = path.slice(0, -1);
  return { ...fault, place, line: path.length > 0 ? lineAt(text, nodeAt(path)?.offset ?? 0) : undefined };
}

/** The text after an edit of what it holds. Comments and layout stay wherever the value does. */
export function edited(text: string, edit: (draft: Draft) => void): string {
  const before = parsed(text).draft as Draft;
  const after = structuredClone(before);
  edit(after);
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  return differences(before, after, []).reduce(
    (result, [path, value]) =>
      applyEdits(
        result,
        modify(result, path, value, isLeaf(path, value, before) ? {} : { formattingOptions }),
      ),
    text,
  );
}

/** The names to which the other entries refer: those of the model, or what they were before a slip in its text. */
export function knownNames(entries: Entries, text: string): ModelNames {
  const { states = [], axes = [] } = parsed(text).draft ?? {};
  return JSON.parse(entries[key('names')] ?? 'null') ?? { states, clocks: clocksOf({ axes }) };
}

/** Replaces the model's text. What was entered about a state or a clock follows it to a new name. */
export function replacing(entries: Entries, before: string, after: string): Changes {
  const old = knownNames(entries, before);
  const { draft } = parsed(after);
  const names: ModelNames = draft
    ? { states: settled(old.states, draft.states), clocks: settled(old.clocks, clocksOf(draft)) }
    : old;
  return {
    ...renamed(entries, old.states, names.states, OF_STATES, NAMING_A_STATE),
    ...renamed(entries, old.clocks, names.clocks, OF_A_CLOCK, NAMING_A_CLOCK),
    [key('model')]: after,
    [key('names')]: JSON.stringify(names),
  };
}

/** A name that is blank or repeated is on its way to being another, and counts as what it was. */
function settled(old: readonly string[], names: readonly string[]): readonly string[] {
  if (old.length !== names.length) return names;
  const isSound = (name: string): boolean => name !== '' && names.indexOf(name) === names.lastIndexOf(name);
  return names.map((name, n) => (isSound(name) ? name : old[n]));
}

/** One new name in the place of an old one is a renaming. Several at once are another model. */
function renamed(
  entries: Entries,
  old: readonly string[],
  names: readonly string[],
  about: readonly string[],
  naming: readonly string[],
): Changes {
  const moved = [...old.keys()].filter((n) => old[n] !== names[n]);
  if (old.length !== names.length || moved.length !== 1) return {};
  const [from, to] = [old[moved[0]], names[moved[0]]];
  const changes: Record<string, string | undefined> = {};
  for (const [place, text] of Object.entries(entries)) {
    const [kind, ...subjects] = partsOf(place);
    if (naming.includes(kind) && text === from) changes[place] = to;
    if (!about.includes(kind) || !subjects.includes(from)) continue;
    changes[place] = undefined;
    changes[key(kind, ...subjects.map((name) => (name === from ? to : name)))] = text;
  }
  return changes;
}

function isDraft(value: unknown): value is Draft {
  const isText = (item: unknown): boolean => typeof item === 'string';
  const all = (list: unknown, test: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && list.every(test);
  return (
    isFields(value) &&
    all(value.states, isText) &&
    all(value.axes, (axis) => isText(isFields(axis) ? axis.name : axis)) &&
    all(value.transitions, (item) => isFields(item) && isText(item.from) && isText(item.to))
  );
}

/** The path to the last probability out of the first state whose probabilities do not sum to 1. */
function unbalanced(draft: Draft | undefined): JSONPath {
  const sums = new Map<string, { total: number; last: number }>();
  draft?.transitions.forEach(({ from, probability }, last) => {
    sums.set(from, { total: (sums.get(from)?.total ?? 0) + fractionOf(probability), last });
  });
  const found = [...sums.values()].find(({ total }) => Math.abs(total - 1) > 1e-4);
  return found ? ['transitions', found.last, 'probability'] : [];
}

function differences(before: unknown, after: unknown, path: JSONPath): [JSONPath, unknown][] {
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  if (Array.isArray(before) && Array.isArray(after) && before.length <= after.length)
    return after.flatMap((item, n) => differences(before[n], item, [...path, n]));
  if (!isFields(before) || !isFields(after) || before.family !== after.family) return [[path, after]];
  const [olds, news] = [before, after].map((fields) => new Map(Object.entries(fields)));
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((name) =>
    differences(olds.get(name), news.get(name), [...path, name]),
  );
}

/** Whether a plain value takes the place of another, so that its line needs no new layout. */
function isLeaf(path: JSONPath, value: unknown, root: Draft): boolean {
  const old = path.reduce<unknown>((owner, step) => Reflect.get(owner as object, step), root);
  return [old, value].every((item) => item !== undefined && typeof item !== 'object');
}

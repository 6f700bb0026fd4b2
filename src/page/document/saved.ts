// The document as a file. A page that any release has saved opens whole in every later one.
import type { PageFile } from '../../formats/page-file.js';
import { readableJson } from '../../formats/json.js';
import { type Entries, key, NO, option, type Work, YES } from './work.js';

/** What the first pages saved: a recipe for the records, and every term, whether it was typed or not. */
interface FirstChoices {
  readonly sheet?: string;
  readonly recipe?: Readonly<Record<string, string>>;
  readonly model?: object;
  readonly wish?: {
    readonly limits?: readonly [clock: string, limit: number | string][];
    /** By the JSON of `[from, to]`. */
    readonly costs?: readonly [jump: string, cost: number | string][];
    readonly up?: readonly string[];
    readonly drawn?: readonly string[];
  } & Partial<Record<'initial' | 'to' | 'repair' | 'fleet', string>> &
    Partial<Record<'discount' | 'units' | 'sales' | 'period' | 'periods', number | string>>;
}

const FIRST_ROLES =
  /^((clock|entry|upper)\d|startDate|endDate|event|censored|count|from|to|unit|state|date)$/;

export function pageFileOf({ file, entries }: Work): PageFile {
  return { ...file, choices: JSON.stringify({ entries }) };
}

export function workOf({ name, bytes, choices = '{}' }: PageFile): Work {
  const saved: FirstChoices & { readonly entries?: Entries } = JSON.parse(choices);
  return { title: name, file: { name, bytes }, entries: saved.entries ?? upgraded(saved) };
}

function upgraded({ sheet, recipe, model, wish = {} }: FirstChoices): Entries {
  const entries: Record<string, string> = {};
  const set = (place: string, value: number | string | undefined): void => {
    if (value !== undefined) entries[place] = String(value);
  };
  const clocks = wish.limits?.map(([clock]) => clock) ?? [];
  const jumps = wish.costs?.map(([jump]): [string, string] => JSON.parse(jump)) ?? [];
  const states = new Set([...jumps.flat(), ...(wish.up ?? [])]);

  set(key('sheet'), sheet);
  set(key('model'), model && readableJson(model));
  for (const [clock, limit] of wish.limits ?? []) set(key('limit', clock), limit);
  wish.costs?.forEach(([, cost], n) => set(key('cost', ...jumps[n]), cost));
  if (wish.up) for (const state of states) set(key('up', state), wish.up.includes(state) ? YES : NO);
  set(key('initial'), wish.initial);
  set(key('target'), wish.to);
  set(key('across'), wish.drawn?.[0]);
  set(key('upwards'), wish.drawn?.[1]);
  set(key('sales'), wish.sales);
  set(key('periods'), wish.periods);
  set(key('period', clocks[0]), wish.period);
  set(key('discount', clocks[0]), wish.discount || undefined);
  // New units were an alternative to those of the records, and several states had no choice of repair.
  set(key('running'), wish.fleet && (wish.fleet === 'records' ? YES : NO));
  if (wish.fleet !== 'records') set(key('units'), wish.units);
  if (states.size > 1) set(key('repair'), 'none');
  else if (wish.repair !== (recipe?.repair ?? 'replace')) set(key('repair'), wish.repair);
  if (recipe === undefined) return entries;

  const { eventValues, rounding, limits, skipLine, competing = NO, ...others } = recipe;
  const hasSteps = recipe.layout === 'nevada' || recipe.layout === 'path';
  for (const [name, value] of Object.entries({ ...others, competing })) {
    if (name === 'clock1' && hasSteps) set(option('clockName'), value);
    else if (FIRST_ROLES.test(name)) set(key('role', value), name);
    else set(option(name), value);
  }
  const failed = eventValues?.split(eventValues.includes(';') ? ';' : ',').map((value) => value.trim());
  // Null leaves the meaning of the values to the reader, as it was left then.
  if (recipe.event) set(key('failed', recipe.event), JSON.stringify(failed ?? null));
  const dated = (recipe.startDate ?? recipe.date) ? (recipe.dateUnit ?? 'days') : undefined;
  const read = [dated, recipe.clock1, recipe.clock2, recipe.clock3].filter((clock) => clock !== undefined);
  const [units, seen] = [rounding, limits].map((list) => list?.split(/;|,\s/).map((item) => item.trim()));
  (clocks.length > 0 ? clocks : read).forEach((clock, u) => {
    set(key('rounding', clock), units?.[u] ?? units?.[0]);
    set(key('seen', clock), seen?.[u]);
  });
  set(key('skip', sheet ?? ''), skipLine);
  // A page that has terms had its questions answered, and was fitted.
  if (clocks.length > 0) set(key('confirmed', sheet ?? ''), YES);
  return entries;
}

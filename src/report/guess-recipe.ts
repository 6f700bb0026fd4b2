// A recipe says how to read records and fit them, in plain words under flat keys, so that a form can edit it, an answer
// can patch it and a file can keep it.
import { unexpected } from '../base/errors.js';
import type { FitOptions } from '../fit/index.js';
import type { ReadOptions } from '../records/index.js';
import { meansNoLimit, typedNumber } from './typed.js';

const CLOCKS = [1, 2, 3] as const;

/** What a column can hold. Those that are not a place in a list are the options of `readSpells` by that name. */
export const ROLES = [
  ...(['clock', 'entry', 'upper'] as const).flatMap((list) => CLOCKS.map((u) => `${list}${u}` as const)),
  ...(['startDate', 'endDate', 'event', 'censored', 'count', 'from', 'to', 'unit', 'state', 'date'] as const),
];
const READING = [
  ...(['layout', 'end', 'start', 'dateUnit', 'until', 'lastSpell', 'sameState', 'repair'] as const),
  ...(['decimal', 'dateOrder', 'similarNames'] as const),
];
const FITTING = ['family', 'dependsOn', 'censoring', 'roundingMode'] as const;

export type Role = (typeof ROLES)[number];
export type RecipeKey =
  | Role
  | (typeof READING)[number]
  | (typeof FITTING)[number]
  /** Lists, parted by semicolons. */
  | 'eventValues'
  | 'rounding'
  | 'limits'
  /** Switches, which are on if `'yes'`. `beginsLate`: a log's first readings are the ages at which its units entered. */
  | 'cumulative'
  | 'competing'
  | 'beginsLate'
  /** The number of a line to leave out. */
  | 'skipLine';

/** For a role, the heading of its column. */
export type Recipe = Partial<Record<RecipeKey, string>>;

/** A question whose answer changes the fit. */
export interface Doubt {
  /** Under this name it is remembered to have been answered. */
  readonly id: string;
  readonly text: string;
  readonly answers: readonly { readonly text: string; readonly patch: Recipe }[];
}

/** Changes a recipe in place. An empty value removes its key, and a column has one role at most. */
export function patchRecipe(recipe: Recipe, patch: Recipe): void {
  for (const [key, value] of Object.entries(patch) as [RecipeKey, string][]) {
    const former = ROLES.includes(key as Role) ? roleIn(recipe, value) : undefined;
    if (former !== undefined) delete recipe[former];
    if (value === '') delete recipe[key];
    else recipe[key] = value;
  }
}

export function roleIn(recipe: Recipe, heading: string): Role | undefined {
  return ROLES.find((role) => recipe[role] === heading);
}

export function readingOf(recipe: Recipe): ReadOptions {
  const listed = (keys: readonly Role[]): string[] | undefined => {
    const headings = keys.flatMap((key) => recipe[key] ?? []);
    return headings.length > 0 ? headings : undefined;
  };
  const [axes, entry, upper] = (['clock', 'entry', 'upper'] as const).map((list) =>
    listed(CLOCKS.map((u) => `${list}${u}` as const)),
  );
  return {
    ...picked(recipe, [...ROLES.slice(ROLES.indexOf('event')), ...READING]),
    axes,
    entry: recipe.beginsLate ? axes : entry,
    upper,
    dates: listed(['startDate', 'endDate']),
    eventValues: recipe.event === undefined ? undefined : items(recipe.eventValues),
    cumulative: recipe.cumulative ? true : undefined,
  };
}

export function fittingOf(recipe: Recipe): FitOptions {
  const [rounding, limits] = (['rounding', 'limits'] as const).map((key) => numbersOf(recipe, key));
  return {
    ...picked(recipe, FITTING),
    ...(rounding && { rounding: rounding.length === 1 ? rounding[0] : rounding }),
    ...(limits && { limits }),
    ...(recipe.competing && { competing: true }),
  };
}

/** A comma with no space after it never parts two numbers, so that 1,000 is not read as 1 and 0. */
function numbersOf(recipe: Recipe, key: 'rounding' | 'limits'): number[] | undefined {
  return recipe[key]?.split(/;|,\s/).map((item) => {
    const typed = typedNumber(item.trim());
    if (typeof typed === 'number') return typed;
    if (meansNoLimit(typed)) return Infinity;
    throw unexpected(`options.${key}`, recipe[key], 'a number for each clock, with semicolons between them');
  });
}

/** The library checks the values. */
function picked(recipe: Recipe, keys: readonly RecipeKey[]): object {
  return Object.fromEntries(keys.flatMap((key) => (recipe[key] === undefined ? [] : [[key, recipe[key]]])));
}

function items(list: string | undefined): string[] | undefined {
  return list?.split(list.includes(';') ? ';' : ',').map((item) => item.trim());
}

// Values that a caller gives for each clock: as a list in the model's order, or by name.
import { unknownName } from './checks.js';
import { unexpected } from './errors.js';

/** Something for each clock: a list in the order of the axes, or an object keyed by their names. */
export type ByClock<Value> = readonly Value[] | Readonly<Record<string, Value>>;

/** A number for each clock. On one clock a bare number will do. */
export type ClockTimes = number | ByClock<number>;

type ClockKey = 'horizon' | 'elapsed' | 'at' | 'times' | 'limits' | 'rounding' | 'steps';
type Keyed<List> = List extends readonly (infer Item)[] ? Readonly<Record<string, Item>> : never;

/**
 * The same options, in which a list for the clocks may also be an object keyed by their names. The named types of
 * options keep to lists, so that a program can read them without a test.
 */
export type ByName<Options> = {
  [Key in keyof Options]: Options[Key] | (Key extends ClockKey ? Keyed<Options[Key]> : never);
};

/** The axes of a model or of records. */
export type Clocks = readonly (string | { readonly name: string })[];

/**
 * An unchecked item for each clock, from a list, by name or on one clock from a bare number. A clock that is not named gets `missing`; without that,
 * all must be named. `what` is one item in words.
 */
export function perAxis(
  value: unknown,
  place: string,
  axes: Clocks,
  what: string,
  missing?: unknown,
): unknown[] {
  const list = typeof value === 'number' ? [value] : inClockOrder(value, place, axes, missing);
  if (Array.isArray(list) && list.length === axes.length) return Array.from<unknown>(list);
  const code = Array.isArray(list) ? 'SHAPE_MISMATCH' : 'INVALID_ARGUMENT';
  throw unexpected(place, value, `an array with ${what} for each axis, ${axes.length} in all`, code);
}

/** The list that an object keyed by the names of clocks stands for. Any other value is given back as it is. */
export function inClockOrder(value: unknown, place: string, axes: Clocks, missing?: unknown): unknown {
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const names = axes.map((axis) => (typeof axis === 'string' ? axis : axis.name));
  const given = new Map(Object.entries(value as object));
  for (const key of given.keys()) if (!names.includes(key)) throw unknownName(place, 'axis', key, names);
  if (given.size === 0) throw unexpected(place, value, 'a list, or an object that names one axis or more');
  return names.map((name) => {
    const item: unknown = given.get(name) === undefined ? missing : given.get(name);
    if (item === undefined) throw unexpected(`${place}.${name}`, item, 'given, as every axis needs one');
    return item;
  });
}

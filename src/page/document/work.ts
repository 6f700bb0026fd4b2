// The page's one document: a file, and all that the user has typed, ticked and unfolded, mistakes included. Defaults
// and proposals are never written into it, so they follow whatever they were derived from.

export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The text of each control, by its `key`. */
export type Entries = Readonly<Record<string, string>>;

/** Undefined takes an entry away. */
export type Changes = Readonly<Record<string, string | undefined>>;

export interface Work {
  readonly title: string;
  readonly file: Upload;
  readonly entries: Entries;
}

export const [YES, NO] = ['yes', 'no'];

/** The kinds of entry that are about states, and about a clock. The second have that clock's units. */
export const OF_STATES = ['up', 'cost'] as const;
export const OF_A_CLOCK = ['limit', 'excluding', 'at', 'discount', 'period', 'rounding', 'seen'] as const;
/** The kinds of entry whose text is the name of a state, and of a clock. */
export const NAMING_A_STATE = ['initial', 'target'] as const;
export const NAMING_A_CLOCK = ['across', 'upwards'] as const;

type WorkKind =
  | (typeof OF_STATES | typeof OF_A_CLOCK | typeof NAMING_A_STATE | typeof NAMING_A_CLOCK)[number]
  /** Of the file, and of one of its sheets. */
  | ('sheet' | 'header' | 'skip' | 'confirmed')
  /** Of a column. */
  | ('role' | 'failed' | 'left' | 'unfailed' | 'kept' | 'effect' | 'also' | 'covariate')
  /** Of an option of the reader, the fit or the warranty, by its name there. */
  | 'option'
  /** The model's JSON once it is edited, and the names in it to which the other entries refer. */
  | ('model' | 'names')
  | ('repair' | 'running' | 'units' | 'sales' | 'periods' | 'batch')
  /** Of a part of the page that folds. */
  | 'open';

/** An entry is keyed by what it is about, so that it cannot outlive that and apply to something else. Keys are saved. */
export function key(kind: WorkKind, ...about: string[]): string {
  return JSON.stringify([kind, ...about]);
}

export function option(name: string): string {
  return key('option', name);
}

export function partsOf(entryKey: string): [kind: WorkKind, ...about: string[]] {
  return JSON.parse(entryKey);
}

export function changed(entries: Entries, changes: Changes): Entries {
  const all = Object.entries({ ...entries, ...changes });
  return Object.fromEntries(all.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

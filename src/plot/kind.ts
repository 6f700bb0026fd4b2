// What `plot` knows of each kind of result, and the options that it passes on.
import { checkRecord } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import type { Figure } from './frame.js';

export interface PlotOptions {
  /** The heading of the figure. */
  readonly title?: string;
  /** What the values are, such as "probability". It stands beside their scale. */
  readonly label?: string;
  /** Of a sequence of matrices, only these rows, by name or index. */
  readonly rows?: readonly (string | number)[];
  /** The same for columns. */
  readonly cols?: readonly (string | number)[];
}

export interface PlotKind {
  /** As a refusal lists it, such as "a warranty surface". */
  readonly name: string;
  /** A result is known by having these keys, so that its JSON form or a copy from a worker is drawn too. */
  readonly keys: readonly string[];
  /** The options that apply, besides `title`. Any other is refused. */
  readonly options: readonly (keyof PlotOptions)[];
  /** Only the presence of `keys` has been checked. `isNarrow` asks for panels in one column, as for a phone. */
  draw(result: object, options: PlotOptions, isNarrow?: boolean): Figure;
}

export function checkOptions(options: unknown, kind: PlotKind): PlotOptions {
  const given = checkRecord(options, 'options', ['title', ...kind.options]);
  for (const key of ['title', 'label']) {
    const words = given[key];
    if (words !== undefined && typeof words !== 'string') throw unexpected(key, words, 'a string');
  }
  for (const key of ['rows', 'cols']) {
    const list = given[key];
    if (list !== undefined && !(Array.isArray(list) && list.length > 0))
      throw unexpected(key, list, 'a list of one or more names or indices');
  }
  return given;
}

// A sheet of a workbook, with the types of its cells kept.
import { isDate } from './table.js';

/** A duration is text such as `342:30:00`, an error is its name such as `#REF!`, and a date's UTC fields are those shown. */
export type SheetCell = string | number | boolean | Date | undefined;

export interface Sheet {
  readonly kind: 'sheet';
  /** Row 1 is at 0. An empty row may be missing. */
  readonly rows: readonly (readonly SheetCell[] | undefined)[];
  /** The time, in milliseconds since 1970, that a serial number of 0 stands for. */
  readonly epoch: number;
}

/** Like an error's name, these stand in cells that look empty but are not known to be. */
export const UNCALCULATED = '#UNCALCULATED!';
export const MERGED = '#MERGED!';

export function isSheet(value: unknown): value is Sheet {
  return (value as Sheet | undefined)?.kind === 'sheet';
}

/** A cell as a person sees it. */
export function cellText(cell: unknown): string {
  if (isDate(cell)) return (cell.toJSON() ?? 'Invalid Date').replace(/(T00:00:00)?\.000Z$/, '');
  return cell === MERGED ? '' : String(cell ?? '').trim();
}

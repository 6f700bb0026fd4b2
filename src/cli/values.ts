// The text of a flag to a value. Ranges and names are for the library to check.
import { unexpected } from '../base/errors.js';

/** Leading zeros are refused, so that 60,000 is never read as the two numbers 60 and 0. */
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function isNumber(text: string): boolean {
  return NUMBER.test(text.trim());
}

export function readNumber(text: string, flag: string): number {
  if (isNumber(text)) return Number(text);
  throw unexpected(flag, text, 'a number such as 60000 or 0.5');
}

export function readNumbers(text: string, flag: string): number[] {
  const items = withCommas(text).split(',');
  if (items.every(isNumber)) return items.map(Number);
  throw unexpected(flag, text, 'numbers such as 0.5,60000, with commas only between them');
}

/** Names between commas. One that holds a comma, or a space at an end, is in double quotes as in CSV. */
export function readNames(text: string, flag: string): string[] {
  const item = /\s*(?:"((?:[^"]|"")*)"\s*|([^,"][^,]*|))(,|$)/y;
  const names: string[] = [];
  const list = withCommas(text);
  for (let match = item.exec(list); match; match = item.exec(list)) {
    names.push(match[1]?.replaceAll('""', '"') ?? match[2].trim());
    if (match[3] === '') return names;
  }
  throw unexpected(flag, text, 'names between commas, with every opening quote closed');
}

/**
 * PowerShell passes the list a,b on as "a b". Numbers and assignments show by themselves where the commas were, but for
 * one such as 60 000, whose thousands may be parted by a space.
 */
function withCommas(text: string): string {
  const items = text.trim().split(/ +/);
  const isItem = (item: string): boolean => isNumber(item) || item === 'none' || /^[^=]+=[^=]+$/.test(item);
  return !/[,"]/.test(text) && items.every(isItem) ? items.join(',') : text;
}

/** Names may hold spaces, so a lone one is parted into a list only where it is none of `known`, and all its parts are. */
export function regrouped(
  names: readonly string[],
  known: readonly string[],
  fold = (name: string): string => name,
): readonly string[] {
  const folded = new Set(known.map(fold));
  const words = names.length === 1 ? names[0].split(' ') : [];
  // For each word, the names that the words from there on make up; the longest name is tried first.
  const lists: (string[] | undefined)[] = [];
  lists[words.length] = [];
  for (let start = words.length - 1; start >= 0; start--) {
    for (let end = words.length; end > start; end--) {
      const [name, rest] = [words.slice(start, end).join(' '), lists[end]];
      if (rest && folded.has(fold(name))) lists[start] ??= [name, ...rest];
    }
  }
  return lists[0]?.length ? lists[0] : names;
}

/** `subject=value` or a bare value. Only the subject may hold "=". */
export function splitAssignment(text: string): { subject?: string; value: string } {
  const at = text.lastIndexOf('=');
  return at < 0 ? { value: text } : { subject: text.slice(0, at), value: text.slice(at + 1) };
}

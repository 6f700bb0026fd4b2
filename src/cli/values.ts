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
  const items = text.split(',');
  if (items.every(isNumber)) return items.map(Number);
  throw unexpected(flag, text, 'numbers such as 0.5,60000, with commas only between them');
}

/** Names between commas. One that holds a comma, or a space at an end, is in double quotes as in CSV. */
export function readNames(text: string, flag: string): string[] {
  const item = /\s*(?:"((?:[^"]|"")*)"\s*|([^,"][^,]*|))(,|$)/y;
  const names: string[] = [];
  for (let match = item.exec(text); match; match = item.exec(text)) {
    names.push(match[1]?.replaceAll('""', '"') ?? match[2].trim());
    if (match[3] === '') return names;
  }
  throw unexpected(flag, text, 'names between commas, with every opening quote closed');
}

/** `subject=value` or a bare value. Only the subject may hold "=". */
export function splitAssignment(text: string): { subject?: string; value: string } {
  const at = text.lastIndexOf('=');
  return at < 0 ? { value: text } : { subject: text.slice(0, at), value: text.slice(at + 1) };
}

import { expect } from 'vitest';
import { MarkovRenewalError } from '../../src/base/errors.js';
import { readSpells } from '../../src/records/index.js';

/** Each spell as [from, to, ...duration]. */
export function read(records, options?) {
  return readSpells(records, options).spells.map(({ from, to, duration }) => [from, to, ...duration]);
}

export function expectRefusal(records, options, code, message) {
  let error;
  try {
    readSpells(records, options);
  } catch (caught) {
    error = caught;
  }
  expect(error).toBeInstanceOf(MarkovRenewalError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

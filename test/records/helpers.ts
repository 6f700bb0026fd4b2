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

/** Each spell in a few words, such as "A: up>down 5,70 entry 1,2 ×3". */
export function sketch(records, options?) {
  return readSpells(records, options).spells.map(({ unit, from, to, duration, upper, entry, count }) =>
    [
      unit && `${unit}:`,
      from === 'working' && (to ?? from) === from ? (to ? 'failed' : 'running') : `${from}>${to ?? ''}`,
      upper ? `${duration}..${upper}` : `${duration}`,
      entry && `entry ${entry}`,
      count && `×${count}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

export function warningsOf(records, options?) {
  return readSpells(records, options).warnings;
}

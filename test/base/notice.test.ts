import { expect, test } from 'vitest';
import { asWarnings, noticeOf, noticesOf, refusal, sentenceOf } from '../../src/base/notice.js';

const notice = {
  code: 'far',
  text: 'The cell "options.until" is far;',
  advice: 'set options.until.',
  line: 3,
};

test('warnings are plain sentences, whose data can be had back', () => {
  const warnings = asWarnings([notice, 'Plain.', notice]);
  expect(structuredClone(warnings)).toEqual([
    'The cell "options.until" is far; set options.until.',
    'Plain.',
  ]);
  warnings.unshift('Added.');
  expect(noticesOf(warnings)).toEqual([{ text: 'Added.' }, notice, { text: 'Plain.' }]);
  expect(noticeOf(refusal('INVALID_DATA', notice))).toBe(notice);
});

test("a face names the options and gives its own advice, but leaves the user's text", () => {
  const option = (key) => `--${key}`;
  expect(sentenceOf(notice, { option })).toBe('The cell "options.until" is far; set --until.');
  const advice = { far: 'see row 3.' };
  expect(sentenceOf(notice, { option, advice })).toBe('The cell "options.until" is far; see row 3.');
});

import { runInNewContext } from 'node:vm';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { decode } from '../../src/records/encodings.js';
import { forEachRow } from '../../src/records/rows.js';
import { expectRefusal, read } from './helpers.js';

const OPTIONS = { axes: ['t'], from: 'a', to: 'b' };
const FILE = 'a,b,t\n"arrêté",up,2\n';
const SPELLS = [['arrêté', 'up', 2]];

describe('a runtime without TextDecoder, TextEncoder or Buffer', () => {
  const strip = () =>
    ['TextDecoder', 'TextEncoder', 'Buffer'].forEach((name) => vi.stubGlobal(name, undefined));
  const stripped = (task) => {
    strip();
    try {
      return task();
    } finally {
      vi.unstubAllGlobals();
    }
  };
  afterEach(() => vi.unstubAllGlobals());

  it.each([
    ['text', FILE],
    ['UTF-8', Buffer.from('\ufeff' + FILE)],
    ['UTF-16LE', Buffer.from('\ufeff' + FILE, 'utf16le')],
    ['UTF-16BE', Buffer.from(FILE, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(FILE, 'latin1')],
  ])('reads %s', (_, file) => expect(stripped(() => read(file, OPTIONS))).toEqual(SPELLS));

  it('blames the runtime for an encoding that it cannot decode', () => {
    const file = Buffer.from(FILE, 'latin1');
    vi.stubGlobal('TextDecoder', undefined);
    expectRefusal(file, { ...OPTIONS, encoding: 'windows-1251' }, 'UNSUPPORTED', /has no TextDecoder/);
    expectRefusal(file, { ...OPTIONS, encoding: 'UTF-8' }, 'INVALID_DATA', /line 2/);
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be'])('accepts and decodes %s as TextDecoder does', (encoding) => {
    const edges = [
      0, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xc1, 0xc2, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4, 0xf5,
    ];
    const piece = fc.oneof(
      fc.constantFrom(...edges).map((byte) => [byte]),
      fc.string({ unit: 'binary', maxLength: 2 }).map((text) => [...Buffer.from(text)]),
    );
    for (const pieces of fc.sample(fc.array(piece, { maxLength: 5 }), { numRuns: 1000, seed: 1 })) {
      const bytes = Uint8Array.from([0x41, 0x41, ...pieces.flat()]);
      expect(stripped(() => decode(bytes, encoding))).toBe(decode(bytes, encoding));
    }
  });
});

describe('values from another realm', () => {
  it('takes dates, in records and in options', () => {
    const [records, until] = runInNewContext(
      `[[{ on: new Date('2020-01-01') }, { on: new Date('2020-01-11') }], new Date('2020-01-14')]`,
    );
    expect(read(records, { date: 'on', until })).toEqual([
      ['working', 'working', 10],
      ['working', null, 3],
    ]);
  });

  it.each(['Uint8Array.from(bytes)', 'Uint8Array.from(bytes).buffer'])('takes %s', (code) => {
    expect(read(runInNewContext(code, { bytes: Buffer.from(FILE) }), OPTIONS)).toEqual(SPELLS);
  });
});

it('splits text into the rows and cells that csv-parse finds', () => {
  const cell = fc.constantFrom(
    'a',
    '',
    ' b ',
    '12" pipe',
    '"c"',
    ' "d, ""e""" ',
    '"f\n, "',
    '""',
    '"g',
    '"h"i',
  );
  const filled = (rows) =>
    rows.map((row) => row.map((text) => text.trim())).filter((row) => row.some(Boolean));
  const attempt = (task) => {
    try {
      return filled(task());
    } catch {
      return 'refused';
    }
  };
  const files = fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 3 });
  for (const rows of fc.sample(files, { numRuns: 500, seed: 1 })) {
    const text = rows.map((row) => row.join(',')).join('\n');
    const found = attempt(() => {
      const all = [];
      forEachRow(text, ',', 1, (row) => all.push(row));
      return all;
    });
    const lax = { relax_column_count: true, relax_quotes: true, trim: true };
    expect(found, text).toEqual(attempt(() => parse(text, lax)));
  }
});

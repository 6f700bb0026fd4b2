import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseModelFile } from '../../src/formats/model-file.js';

const MODEL = { states: ['up', 'arrêté', 'http://a/*b*/'], transitions: [{ probability: 0.25, to: null }] };
const TEXT = JSON.stringify(MODEL, null, 2);
const parse = (file) => parseModelFile(Buffer.from(file), 'model.json');
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

describe('a model file', () => {
  it.each(
    Object.entries({
      plain: TEXT,
      'a BOM': '\ufeff' + TEXT,
      'UTF-16LE': Buffer.from('\ufeff' + TEXT, 'utf16le'),
      'UTF-16BE': Buffer.from('\ufeff' + TEXT, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(TEXT, 'latin1'),
      CRLF: TEXT.replaceAll('\n', '\r\n'),
      comments: '/* a\nmodel */' + TEXT.replaceAll('\n', ' // note\n'),
      'trailing commas': TEXT.replace(/\n *[\]}]/g, ',$&'),
      'no-break spaces': TEXT.replaceAll('  ', '\u00a0\u00a0'),
    }),
  )('is read with %s', (_, file) => expect(parse(file)).toStrictEqual(MODEL));

  it('agrees with JSON.parse on any JSON', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 6, stringUnit: 'binary' }), (text) => {
        expect(parse(text)).toEqual(JSON.parse(text));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([
    ['{\r\n"a": 1\r\n"b": 2}', /^model\.json, line 3, column 1, .*a comma/],
    ["{\n 'a': 1}", /line 2, column 2, .*double quotes/],
    ['{"a":\nNaN}', /line 2, column 1, has "NaN"/],
    ['{"a": [1,\n2', /line 2, column 2, is the end of the file/],
    ['{"a": "b\n}', /line 1, .*closed on the same line/],
    ['{"a": 0,5}', /line 1, column 9/],
    ['{}\n{}', /line 2, .*must have the end of the file/],
    ['// nothing', /end of the file/],
    ['{"a": {"a": 1},\n"\\u0061": 2}', /line 2, column 1, repeats the key "a"/],
    ['PK\x03\x04', /^model\.json is a workbook/],
  ])('refuses %j', (file, message) => expect(() => parse(file)).toThrow(refusal('INVALID_MODEL', message)));

  it('keeps __proto__ as an own key', () => {
    const value = parse('{"__proto__": {"states": []}, "constructor": 1}');
    expect(Object.entries(value)).toEqual([
      ['__proto__', { states: [] }],
      ['constructor', 1],
    ]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  it('refuses absurd nesting, size and numbers', () => {
    expect(() => parse('['.repeat(1e6))).toThrow(refusal('LIMIT_EXCEEDED', /limit of 100/));
    expect(() => parseModelFile(new Uint8Array(2 ** 26 + 1), 'big')).toThrow(
      refusal('LIMIT_EXCEEDED', /64 MiB/),
    );
    expect(() => parse('[1e999]')).toThrow(refusal('NOT_FINITE', /"1e999"/));
  });
});

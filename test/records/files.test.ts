import { readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readSpells } from '../../src/records/index.js';
import { expectRefusal, read } from './helpers.js';

const OPTIONS = { axes: ['hours', 'km'], from: 'from', to: 'to' };
const CLEAN = 'from,to,hours,km\nup,arrêté,1200.5,15300\narrêté,up,12.25,0\nup,,88,950\n';
const SPELLS = [
  ['up', 'arrêté', 1200.5, 15300],
  ['arrêté', 'up', 12.25, 0],
  ['up', null, 88, 950],
];
const GERMAN = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const quoted = (text) => text.replace(/[^,\n]+/g, '"$&"');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('a file as people save it gives the spells of the clean one', () => {
  it.each(
    Object.entries({
      text: CLEAN,
      'UTF-8': Buffer.from(CLEAN),
      'an ArrayBuffer': new TextEncoder().encode(CLEAN).buffer,
      'UTF-8 with a BOM': Buffer.from('\ufeff' + quoted(CLEAN)),
      'text with a BOM': '\ufeff' + quoted(CLEAN),
      'UTF-16LE': utf16('\ufeff' + CLEAN),
      'UTF-16BE': utf16('\ufeff' + CLEAN).swap16(),
      'UTF-16LE without a BOM': utf16(CLEAN),
      'UTF-16BE without a BOM': utf16(CLEAN).swap16(),
      'Windows-1252': latin1(CLEAN),
      'UTF-8 with a stray byte': Buffer.concat([
        Buffer.from('\ufeffa'),
        latin1('\xb0\n'),
        Buffer.from(CLEAN),
      ]),
      'two encodings': Buffer.concat([Buffer.from(CLEAN.slice(0, 30)), latin1(CLEAN.slice(30))]),
      'decomposed accents': CLEAN.replace('arrêté', 'arrêté'.normalize('NFD')),
      'full-width characters': CLEAN.replace('up', 'ｕｐ').replace('1200.5', '１２００．５'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'mixed line ends': CLEAN.replace('\n', '\r\n').replace('300\n', '300\r'),
      'no last line end': CLEAN.trim(),
      'an end-of-file mark': CLEAN + '\x1a',
      tabs: CLEAN.replaceAll(',', '\t'),
      'tabs and quotes': quoted(CLEAN).replaceAll(',', '\t'),
      bars: CLEAN.replaceAll(',', '|'),
      'semicolons and decimal commas': GERMAN,
      'points between thousands': GERMAN.replace('1200', '1.200').replace('15300', '15.300'),
      'spaces between thousands': GERMAN.replace('1200', '1\u202f200').replace('15300', '15 300'),
      'commas between thousands': CLEAN.replace('1200.5', '"1,200.5"').replace('15300', '"15,300"'),
      'a sep line': 'sep=;\n' + GERMAN,
      'a title': '"Pumps, 12" bore; 2024\nhours\n\n' + CLEAN,
      'empty rows': '\n' + CLEAN.replaceAll('\n', '\n\n,,,\n  \n'),
      'untidy headings': CLEAN.replace('from,to,hours,km', '# From , TO,"Hours\n",\u00a0Km'),
      'spaces round cells': CLEAN.replaceAll(',', ' , '),
      'spaces round quotes': quoted(CLEAN).replaceAll(',', ' , '),
      'a delimiter after each row': CLEAN.replaceAll('\n', ',\n'),
      'a delimiter after each record': CLEAN.replace(/(\d)\n/g, '$1,\n'),
      'a column of notes': CLEAN.replace('km', 'km,note')
        .replace('300', '300,12" pipe')
        .replace('950', '950,"a,\nb"'),
      'the header again': CLEAN.replace('up,,', '\ufefffrom,to,hours,km\nup,,'),
      'NA for no next state': CLEAN.replace(',,', ',NA,'),
    }),
  )('%s', (_, file) => expect(read(file, OPTIONS)).toEqual(SPELLS));

  it('knows the part of Windows-1252 that is not Latin-1', () => {
    expect(read(latin1('from,to,hours,km\nc\x9cur,\x80,1,2'), OPTIONS)).toEqual([['cœur', '€', 1, 2]]);
  });

  it('asks for the name of another code page', () => {
    const file = latin1('from,to,hours,km\n\xee\xf2\xea\xe0\xe7,up,1,2');
    expectRefusal(file, OPTIONS, 'AMBIGUOUS_DATA', /line 2.*options\.encoding/);
    expect(read(file, { ...OPTIONS, encoding: 'windows-1251' })).toEqual([['отказ', 'up', 1, 2]]);
    expectRefusal(file, { ...OPTIONS, encoding: 'utf-8' }, 'INVALID_DATA', /line 2/);
    expectRefusal(file, { ...OPTIONS, encoding: 'klingon' }, 'INVALID_ARGUMENT', /options\.encoding/);
  });

  it('does not take Shift JIS for Windows-1252', () => {
    const file = latin1('from,to,hours,km\n\x83O\x83Y,up,1,2');
    expectRefusal(file, OPTIONS, 'AMBIGUOUS_DATA', /options\.encoding/);
    expect(read(file, { ...OPTIONS, encoding: 'shift_jis' })).toEqual([['グズ', 'up', 1, 2]]);
  });

  it('takes any other delimiter as an option', () => {
    expect(read(CLEAN.replaceAll(',', ':'), { ...OPTIONS, delimiter: ':' })).toEqual(SPELLS);
  });

  it('needs no Buffer', () => {
    vi.stubGlobal('Buffer', undefined);
    try {
      expect(read(new TextEncoder().encode(quoted(CLEAN)), OPTIONS)).toEqual(SPELLS);
    } finally {
      vi.unstubAllGlobals();
    }
  });
});

describe('no row is lost or shifted in silence', () => {
  it.each([
    ['an unquoted thousands comma', CLEAN.replace('15300', '15,300'), /Line 2 has 5 cells/],
    [
      'the same before an empty cell',
      'from,to,hours,km,note\na,b,1,200,3,\na,b,1,2,\n',
      /Line 2 has 6 cells/,
    ],
    ['a cut last row', CLEAN + 'up,up,3', /Line 5, column "km", is missing/],
    ['a quote never closed', CLEAN + '\nup,"up,3,4\nup,up,3,4', /Line 6, column 2, opens a double quote/],
    ['ditto marks', 'from,to,hours,km,note\na,b,1,2,"\na,b,3,4,"\n', /Line 2, column 5.*down to line 3/],
    ['a record above the header', 'up,up,3,4\n' + CLEAN, /Line 1 looks like a record/],
    ['a row of totals', CLEAN + 'Total,,1300.75,16250', /Line 5 starts with "Total"/],
    ['two columns of one name', 'from,to,hours,km,km\na,b,1,2,3', /Columns 4 and 5/],
    ['no records', 'from,to,hours,km\n', /no records/],
    ['nothing', new Uint8Array(), /empty/],
    ['a workbook', latin1('PK\x03\x04abc'), /workbook/],
    ['zero bytes', CLEAN + '\0\0', /line 5 has a zero byte/],
  ])('%s', (_, file, message) => expectRefusal(file, OPTIONS, 'INVALID_DATA', message));

  it('lists the headings when a column is not there', () => {
    const file = 'Pumps\n' + CLEAN.replace('km', 'miles');
    expectRefusal(file, OPTIONS, 'UNKNOWN_NAME', /no column "km" in the header on line 2, only .*"miles"/);
  });

  it('keeps count of lines through a long file with line breaks in cells', () => {
    const rows = Array.from({ length: 6000 }, (_, i) => `${i},"${'note\r\n'.repeat(9)}"\r\n\r\n`);
    const { spells } = readSpells('Title\r\nt,note\r\n' + rows.join(''), { axes: ['t'] });
    expect(spells.map(({ duration, line }) => [duration[0], line])).toEqual(
      rows.map((_, i) => [i, 3 + 11 * i]),
    );
  });

  it('meets any damage with spells or with its own error', () => {
    const junk = fc.constantFrom('"', '""', ',', ';', '\t', '\n', '\r', ' ', '-', '.', 'é', '1', '\0');
    const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), junk), { maxLength: 6 });
    fc.assert(
      fc.property(edits, (list) => {
        const file = list.reduce((text, [at, piece]) => text.slice(0, at) + piece + text.slice(at), CLEAN);
        try {
          return read(latin1(file), OPTIONS).length >= SPELLS.length;
        } catch (error) {
          return error.name === 'MarkovRenewalError';
        }
      }),
      { numRuns: 2000, seed: 1 },
    );
  });
});

describe('size', () => {
  it('reads 200,000 rows', () => {
    const { spells } = readSpells('t\n' + '7\n'.repeat(200_000), { axes: ['t'] });
    expect(spells).toHaveLength(200_000);
    expect(spells.at(-1)).toEqual({ from: 'working', to: 'working', duration: [7], line: 200_001 });
  });

  it('refuses too many bytes, rows or states', () => {
    expectRefusal(new Uint8Array(2 ** 28 + 1), OPTIONS, 'LIMIT_EXCEEDED', /256 MiB/);
    expectRefusal(
      't\n' + '7\n'.repeat(4_000_001),
      { axes: ['t'] },
      'LIMIT_EXCEEDED',
      /4000001 rows.*4000000/,
    );
    expectRefusal(
      Array.from({ length: 3000 }, (_, i) => i),
      {},
      'LIMIT_EXCEEDED',
      /2048 states/,
    );
  });
});

describe('the sample file', () => {
  const sample = readFileSync('examples/data/engine-lives.csv', 'utf8').replaceAll('\r', '');

  it('is what its script prints, and says that it is simulated', () => {
    expect(execFileSync(process.execPath, ['examples/data/simulate-engine-lives.mjs']).toString()).toBe(
      sample,
    );
    expect(sample).toMatch(/^Simulated/);
  });

  it('has one censored life for each vehicle', () => {
    const { spells } = readSpells(sample, { axes: ['months', 'miles'], event: 'replaced', unit: 'unit' });
    expect(spells).toHaveLength(sample.trim().split('\n').length - 2);
    expect(spells.filter(({ to }) => to === null)).toHaveLength(150);
  });
});

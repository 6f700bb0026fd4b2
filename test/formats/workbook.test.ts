import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { isWorkbook, readWorkbook } from '../../src/formats/workbook.js';
import { read } from '../records/helpers.js';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const date = (serial) => ({ serial, style: 1 });
const hours = (count) => ({ serial: count / 24, style: 2 });

function cellXml(cell, address) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${address}" s="${cell.style ?? 0}"><v>${cell.serial ?? cell}</v></c>`;
}

/** A workbook from its sheets, each a list of rows or else XML. */
function workbook(sheets, properties = '') {
  const names = Object.keys(sheets);
  const rowXml = (row, r) =>
    `<row r="${r + 1}">${row.map((cell, c) => cellXml(cell, 'ABCDE'[c] + (r + 1))).join('')}</row>`;
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}"><workbookPr ${properties}/><sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Type="${RELATION}/worksheet" Target="worksheets/${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, n) => {
    parts[`xl/worksheets/${n}.xml`] =
      `<worksheet><sheetData>${Array.isArray(rows) ? rows.map(rowXml).join('') : rows}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 0,
  });
}

const textOf = async (...input) => (await readWorkbook(workbook(...input))).text;
const refusal = (code, message) => ({
  name: 'MarkovRenewalError',
  code,
  message: expect.stringMatching(message),
});

describe('a workbook', () => {
  const book = readFileSync('test/records/files/book.xlsx');

  it('gives the spells of the same sheet saved as CSV', async () => {
    const csv = readFileSync('test/records/files/reference.csv');
    const options = { axes: ['hours'], event: 'status' };
    expect([isWorkbook(book), isWorkbook(csv)]).toEqual([true, false]);
    expect(read((await readWorkbook(book)).text, options)).toEqual(read(csv, options));
  });

  it('has its sheet chosen by name or number, and says which it took by default', async () => {
    const bytes = workbook({ Empty: [], Pumps: [['t'], [1.234]], Fans: [['t'], [2]] });
    const first = await readWorkbook(bytes);
    expect(first).toMatchObject({
      sheet: 'Pumps',
      sheets: ['Pumps', 'Fans'],
      warnings: [expect.stringMatching(/options\.sheet/)],
    });
    expect(read(first.text, { axes: ['t'] })).toEqual([['working', 'working', 1.234]]);
    for (const sheet of ['fans', '3'])
      expect(await readWorkbook(bytes, { sheet })).toMatchObject({ sheet: 'Fans', warnings: [] });
    await expect(readWorkbook(bytes, { sheet: 'Pump' })).rejects.toMatchObject(
      refusal('UNKNOWN_NAME', /"Pumps"/),
    );
    await expect(readWorkbook(bytes, { sheet: 'Empty' })).rejects.toMatchObject(
      refusal('INVALID_DATA', /empty/),
    );
  });

  it.each([
    ['1900', '', 0],
    ['1904', 'date1904="1"', 1462],
  ])('has real dates and durations under the epoch of %s', async (_, properties, shift) => {
    const rows = [
      ['a', 'b', 'h'],
      [date(43864 - shift), date(43915.75 - shift), hours(342.5)],
    ];
    expect(await textOf({ S: rows }, properties)).toBe('a,b,h\n2020-02-03,2020-03-25T18:00:00,342:30:00\n');
  });

  it('keeps each record on the line of its row', async () => {
    const rows = [['Title\nin two lines'], [], ['note', 't'], ['12" pipe, bent', 0.1 + 0.2], [null, 5]];
    expect(await textOf({ S: rows })).toBe('Title in two lines,\n,\nnote,t\n"12"" pipe, bent",0.3\n,5\n');
  });

  it('is refused where it would unpack past the limit', async () => {
    const bytes = Buffer.from(workbook({ S: [['t'], [1]] }));
    bytes.writeUInt32LE(2 ** 27 + 1, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(readWorkbook(bytes)).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', /128 MiB/));
  });

  it.each(['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', '<row r="900000000"/>'])(
    'is refused where it spans too many cells, as with %s',
    async (xml) =>
      expect(readWorkbook(workbook({ S: xml }))).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', /stray/)),
  );

  it('is told from another archive, and meets damage with text or its own error', async () => {
    await expect(readWorkbook(zipSync({ 'a.csv': strToU8('t\n1') }))).rejects.toMatchObject(
      refusal('INVALID_DATA', /zip/),
    );
    for (const [at, byte] of fc.sample(fc.tuple(fc.nat(book.length - 1), fc.nat(255)), {
      numRuns: 60,
      seed: 1,
    })) {
      const outcome = await readWorkbook(Uint8Array.from(book).fill(byte, at, at + 1)).then(
        () => 'text',
        (error) => error.name,
      );
      expect(['text', 'MarkovRenewalError']).toContain(outcome);
    }
  });
});

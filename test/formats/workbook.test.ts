import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fit } from '../../src/fit/index.js';
import { isWorkbook, openRecordsFile } from '../../src/formats/records-file.js';
import { readRecords } from '../../src/records/read-spells.js';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const date = (serial) => ({ serial, style: 1 });
const hours = (count) => ({ serial: count / 24, style: 2 });

function cellXml(cell, address) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${address}" s="${cell.style ?? 0}"><v>${cell.serial ?? cell}</v></c>`;
}

/** A workbook from its sheets, each a list of rows or else XML. */
function workbook(sheets, properties = '', more = {}) {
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
  Object.assign(parts, more);
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 0,
  });
}

const rowsOf = async (...input) => (await openRecordsFile(workbook(...input))).records.rows;
const read = (records, options) => readRecords(records, options).spells;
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
    expect(read((await openRecordsFile(book)).records, options)).toEqual(read(csv, options));
  });

  it('has its sheet chosen by name or number, and says which it took by default', async () => {
    const bytes = workbook({ Empty: [], Pumps: [['t'], [1.234]], Fans: [['t'], [2]] });
    const first = await openRecordsFile(bytes);
    expect(first).toMatchObject({
      sheet: 'Pumps',
      sheets: ['Pumps', 'Fans'],
      notices: [{ code: 'other-sheets', option: 'sheet' }],
    });
    expect(read(first.records, { axes: ['t'] })).toMatchObject([{ duration: [1.234] }]);
    for (const sheet of ['fans', '3'])
      expect(await openRecordsFile(bytes, { sheet })).toMatchObject({ sheet: 'Fans', notices: [] });
    await expect(openRecordsFile(bytes, { sheet: 'Pump' })).rejects.toMatchObject(
      refusal('UNKNOWN_NAME', /"Pumps"/),
    );
    await expect(openRecordsFile(bytes, { sheet: 'Empty' })).rejects.toMatchObject(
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
    expect((await rowsOf({ S: rows }, properties))[1]).toEqual([
      new Date('2020-02-03'),
      new Date('2020-03-25T18:00Z'),
      '342:30:00',
    ]);
  });

  it('keeps each record on the line of its row', async () => {
    const rows = [['Title\nin two lines'], [], ['note', 't'], ['12" pipe, bent', 0.1 + 0.2], [null, 5]];
    const { records } = await openRecordsFile(workbook({ S: rows }));
    expect(read(records, { axes: ['t'] })).toMatchObject([
      { duration: [0.3], line: 4 },
      { duration: [5], line: 5 },
    ]);
    const path = await openRecordsFile(workbook({ S: [['dry'], ['dry'], ['wet']] }));
    expect(read(path.records, { layout: 'path' })[0]).toMatchObject({
      from: 'dry',
      to: 'wet',
      duration: [2],
    });
  });

  it('is refused where it would unpack past the limit', async () => {
    const bytes = Buffer.from(workbook({ S: [['t'], [1]] }));
    bytes.writeUInt32LE(2 ** 29 + 1, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(openRecordsFile(bytes)).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', /512 MiB/));
  });

  it.each(['<row r="1"><c r="ZZZZZZ1"><v>1</v></c></row>', '<row r="900000000"><c><v>1</v></c></row>'])(
    'is refused where it spans too many cells, as with %s',
    async (xml) =>
      expect(openRecordsFile(workbook({ S: xml }))).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', /stray/)),
  );

  it('is refused where a sheet is cut off', () => {
    const cut = { 'xl/worksheets/0.xml': '<worksheet><sheetData><row><c><v>1</v></c></row>' };
    return expect(rowsOf({ S: [] }, '', cut)).rejects.toMatchObject(refusal('INVALID_DATA', /damaged/));
  });

  it('is told from another archive, and meets damage with text or its own error', async () => {
    await expect(openRecordsFile(zipSync({ 'a.csv': strToU8('t\n1') }))).rejects.toMatchObject(
      refusal('INVALID_DATA', /zip/),
    );
    for (const [at, byte] of fc.sample(fc.tuple(fc.nat(book.length - 1), fc.nat(255)), {
      numRuns: 60,
      seed: 1,
    })) {
      const outcome = await openRecordsFile(Uint8Array.from(book).fill(byte, at, at + 1)).then(
        () => 'text',
        (error) => error.name,
      );
      expect(['text', 'MarkovRenewalError']).toContain(outcome);
    }
  });
});

describe('the XML of any writer', () => {
  const row = (cells) => `<row>${cells}</row>`;

  it('may have prefixes, comments, entities, runs of text and no addresses', async () => {
    const strings =
      '<x:sst><x:si/><x:si><x:r><x:t>a &amp; </x:t></x:r><x:r><x:t>&#xe9;_x0009_&#223;</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:si></x:sst>';
    const sheet = `<x:row>\n <!-- <c><v>9</v></c> --><x:c x:note='a > "b"' t = 's'>\n<x:v>1</x:v></x:c><x:c s="1"/>
      <x:c t="b"><x:v>1</x:v></x:c><x:c t="inlineStr"><x:is><x:t><![CDATA[<故障>]]></x:t></x:is></x:c></x:row>`;
    expect(await rowsOf({ S: sheet }, '', { 'XL\\SharedStrings.xml': strings })).toEqual([
      ['a & é\tß', undefined, true, '<故障>'],
    ]);
  });

  it('has its numbers read to the 15 digits that a spreadsheet shows', async () => {
    const doubles = fc.sample(fc.double({ min: 0, max: 1e9, noNaN: true }), { numRuns: 200, seed: 1 });
    const texts = [
      '29.100000000000001',
      '0.99999999999999989',
      '1.5E-3',
      '-2.5',
      '1234567890123456',
      '.5',
      ' 7 ',
    ];
    texts.push(...doubles.map(String), ...doubles.map((_, n) => String(Math.exp(n / 10 - 9))));
    const [cells] = await rowsOf({ S: row(texts.map((text) => `<c><v>${text}</v></c>`).join('')) });
    expect(cells.slice(0, 7)).toEqual([29.1, 1, 0.0015, -2.5, 1234567890123456, 0.5, 7]);
    cells.forEach((cell, n) => expect(Math.abs(cell - texts[n])).toBeLessThanOrEqual(6e-15 * Math.abs(cell)));
  });

  it.each([
    ['0.0 &quot;days&quot;', 1.5],
    ['[Red]#,##0\\ \\h', 1.5],
    ['General', 1.5],
    ['[$-409]d\\-mmm\\-yy;@', new Date('1899-12-31T12:00Z')],
    ['[mm]:ss', '36:00:00'],
    ['h:mm:ss.0', '36:00:00'],
  ])('has the format %s understood', async (code, expected) => {
    const styles = `<styleSheet><numFmts><numFmt numFmtId="170" formatCode="${code}"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="170"/></cellXfs></styleSheet>`;
    expect(await rowsOf({ S: row('<c><v>1.5</v></c>') }, '', { 'xl/styles.xml': styles })).toEqual([
      [expected],
    ]);
  });

  it('tells a formula that gave nothing from one that was never calculated', async () => {
    const sheet = row('<c t="str"><f>""</f><v></v></c><c><f>1</f></c><c><f>0</f><v>0</v></c>');
    expect(await rowsOf({ S: sheet })).toEqual([[undefined, '#UNCALCULATED!', 0]]);
  });

  it('reads a serial number with no format by the epoch of the workbook', async () => {
    const { records } = await openRecordsFile(
      workbook(
        {
          S: [
            ['a', 'b'],
            [date(42735), 42745],
          ],
        },
        'date1904="true"',
      ),
    );
    expect(read(records, { dates: ['a', 'b'] })[0].duration).toEqual([10]);
  });

  it('never takes a cell under a merge for an empty one, and says where it repeated a number or read a hidden row', async () => {
    const rows =
      '<row><c t="str"><v>t</v></c><c t="str"><v>mode</v></c></row><row><c><v>5</v></c></row><row hidden="1"><c r="C3"><v>1</v></c></row>';
    const { records, notices } = await openRecordsFile(workbook({ S: `${rows}<mergeCell ref="A2:B3"/>` }));
    expect(notices.map(({ code }) => code)).toEqual(['merged-values', 'hidden-rows']);
    expect(() => read(records, { axes: ['t'], to: 'mode' })).toThrow(/^Line 2, column "mode".*under a merge/);
  });

  it.each([Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), '<html><table><tr><td>1'])(
    'is asked for in place of %s',
    (file) =>
      expect(openRecordsFile(file)).rejects.toMatchObject(
        refusal('INVALID_DATA', /save it as \.xlsx with no password/),
      ),
  );
});

// The expected fits are from R's survival.
describe('the kept workbooks', () => {
  const HOURS = { axes: ['hours'], event: 'status' };
  const DATES = { dates: ['installed', 'removed'], until: '2024-06-30' };
  const spellsOf = async (name, options) => {
    const { records } = await openRecordsFile(readFileSync(`test/records/files/workbooks/${name}.xlsx`));
    return readRecords(records, options);
  };
  const lives = ({ spells }) => spells.map(({ to, duration }) => [to, ...duration]);
  const expectFit = ({ parameters }, ...values) =>
    values.forEach((value, n) => expect(parameters[n].estimate / value).toBeCloseTo(1, 5));

  it.each(['plain', 'hidden-sheet', 'chart-sheet', 'title-date'])('%s has the plain fit', async (name) => {
    const spells = await spellsOf(name, HOURS);
    expect(spells.warnings).toEqual([]);
    expectFit(fit(spells, { family: 'weibull' }), 1.78763, 772.925);
  });

  it('keep their numbers beside a text with a decimal comma', async () => {
    const spells = await spellsOf('numbers-and-one-text', { axes: ['years'], event: 'status' });
    expectFit(fit(spells, { family: 'weibull' }), 4.56046, 1.87861);
  });

  it('have the same dates and durations under either epoch', async () => {
    const expected = lives(await spellsOf('dates-1900', DATES));
    expect(expected.filter(([to]) => to === null)).toHaveLength(7);
    expect(expected[0]).toEqual(['working', 342]);
    expect(lives(await spellsOf('dates-1904-libreoffice', DATES))).toEqual(expected);
    expect(lives(await spellsOf('dur-1904-libreoffice', HOURS))).toEqual(
      lives(await spellsOf('plain', HOURS)).map(([to, hours]) => [to, hours + 0.5]),
    );
  });

  it('have the same ISO dates in any time zone', async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const zone of ['UTC', 'America/New_York', 'Pacific/Auckland']) {
      vi.stubEnv('TZ', zone);
      const { records } = await openRecordsFile(
        readFileSync('test/records/files/workbooks/iso-datetime.xlsx'),
      );
      expect(records.rows[2]).toEqual([new Date('2021-01-14T08:00Z'), new Date('2024-06-01T08:00Z')]);
    }
  });

  it('have a merged mode on each of its rows', async () => {
    const spells = await spellsOf('merged-mode', { axes: ['hours'], to: 'mode' });
    expect(lives(spells).filter(([to]) => to === null)).toEqual([]);
    expectFit(fit(spells, { family: 'weibull', competing: true }), 1.91749, 1126.81);
  });

  it.each([
    ['formula-uncached', DATES, /^Line 2, column "removed".*never calculated/],
    ['formula-xlsxwriter', HOURS, /^Line 2, column "status".*never calculated/],
    ['error-end-date', DATES, /^Line 2, column "removed", is "#REF!"/],
    ['zero-date', DATES, /^Line 5, column "installed", is 0, but must be a date/],
  ])('%s is refused', (name, options, message) =>
    expect(spellsOf(name, options)).rejects.toMatchObject(refusal('INVALID_DATA', message)),
  );
});

// The command's fit of many lives, from a workbook and from the same rows as CSV.
import { strToU8, zipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once, showRatio, showTime, table } from './timing.mjs';

const ROWS = 800_000;
const ROUNDS = 3;
const COMMAND = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REPORT_MEMORY = `import { peakMemory } from '${new URL('process.mjs', import.meta.url)}';
  process.on('exit', () => console.error('peak', peakMemory()));`;

function lives() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const rows = Array.from({ length: ROWS }, (_, n) => {
    const [life, watched] = [1000 * Math.sqrt(-Math.log(random())), 2000 * random()];
    return [`U${n}`, Math.ceil(10 * Math.min(life, watched)) / 10, life < watched ? 'Failed' : 'Suspended'];
  });
  return [['unit', 'hours', 'status'], ...rows];
}

/** As Excel writes one: with shared strings, an address on each cell, and numbers of 17 digits. */
function workbookOf(rows) {
  const strings = new Map();
  const cellXml = (cell, address) => {
    if (typeof cell === 'number')
      return `<c r="${address}"><v>${cell % 1 ? cell.toPrecision(17) : cell}</v></c>`;
    if (!strings.has(cell)) strings.set(cell, strings.size);
    return `<c r="${address}" t="s"><v>${strings.get(cell)}</v></c>`;
  };
  const rowXml = (row, n) =>
    `<row r="${n + 1}" spans="1:3">${row.map((cell, at) => cellXml(cell, 'ABC'[at] + (n + 1))).join('')}</row>`;
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="Lives" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst>${Array.from(strings.keys(), (text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 1,
  });
}

function fitFile(path) {
  const flags = ['--axes', 'hours', '--event', 'status', '--family', 'weibull', '--json'];
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`;
  let run;
  const time = once(() => {
    run = spawnSync(process.execPath, ['--import', preload, COMMAND, 'fit', path, ...flags], {
      encoding: 'utf8',
    });
  });
  if (run.status !== 0) throw new Error(run.stderr);
  return { time, memory: /peak (\d+)/.exec(run.stderr)[1] / 2 ** 20, fit: run.stdout };
}

export function workbookAgainstCsv() {
  const folder = mkdtempSync(join(tmpdir(), 'markov-renewal-'));
  try {
    const rows = lives();
    const files = [join(folder, 'lives.csv'), join(folder, 'lives.xlsx')];
    writeFileSync(files[0], rows.join('\n'));
    writeFileSync(files[1], workbookOf(rows));
    const runs = Array.from({ length: ROUNDS }, () => files.map(fitFile));
    if (runs[0][0].fit !== runs[0][1].fit)
      throw new Error('The workbook and the CSV file give different fits.');
    const row = (name, key) => {
      const [csv, workbook] = files.map((_, n) => Math.min(...runs.map((pair) => pair[n][key])));
      return [name, showTime(csv), showTime(workbook), showRatio(workbook / csv)];
    };
    return table(
      [`${ROWS.toLocaleString('en-US')} lives`, 'CSV', 'workbook', 'ratio'],
      [row('time, ms', 'time'), row('peak memory, MiB', 'memory')],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

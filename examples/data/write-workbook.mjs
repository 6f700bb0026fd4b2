// Writes engine-lives.xlsx from engine-lives.csv: node examples/data/write-workbook.mjs
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import writeExcelFile from 'write-excel-file/node';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const lines = readFileSync(beside('engine-lives.csv'), 'utf8').trim().split('\n');
const rows = lines.map((line) => line.split(',').map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));
await writeExcelFile(rows, { sheet: 'engines' }).toFile(beside('engine-lives.xlsx'));

import type { MatrixSequence } from '../index.js';
import { type Caption, tableFigure } from '../plot/figure.js';
import { frame } from '../plot/frame.js';
import type { Output } from './output.js';
import { inChunks } from '../formats/chunks.js';
import { csvLines } from '../formats/csv.js';
import { sequenceJson } from '../formats/json.js';
import { npyChunks } from '../formats/npy.js';
import type { OutputTable } from '../formats/table.js';

export const TABULAR_FORMATS = ['csv', 'json', 'npy', 'svg'] as const;

export interface Tabular {
  readonly sequence: MatrixSequence;
  /** What the format json holds, if more than the sequence. */
  readonly json?: object;
  readonly table: OutputTable;
  readonly caption: Caption;
}

export function writeTabular(
  output: Output,
  format: (typeof TABULAR_FORMATS)[number],
  { sequence, json, table, caption }: Tabular,
): Promise<void> {
  if (format === 'svg') return output.write([frame(tableFigure(table, caption))]);
  if (format === 'npy') return output.write(npyChunks(sequence, output.onProgress));
  if (format === 'json' && json) return output.write([`${JSON.stringify(json)}\n`]);
  const pieces = format === 'csv' ? csvLines(table) : sequenceJson(sequence);
  return output.write(inChunks(pieces, sequence.data.length, output.onProgress));
}

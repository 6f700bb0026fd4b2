// NumPy's array format, version 1.0: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html
import type { MatrixSequence } from '../algebra/sequence.js';
import { latin1 } from './bytes.js';

const MAGIC = '\x93NUMPY\x01\x00';
const ALIGNMENT = 64;
const CHUNK_BYTES = 2 ** 20;

/** An array of shape (k₁ + 1, …, k_d + 1, rows, cols). */
export function* npyChunks(
  { horizon, rows, cols, data }: MatrixSequence,
  onProgress?: (fraction: number) => void,
): Generator<Uint8Array> {
  const shape = [...horizon.map((last) => last + 1), rows, cols];
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const type = isLittleEndian ? '<f8' : '>f8';
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const start = MAGIC.length + 2;
  const length = ALIGNMENT * Math.ceil((start + fields.length + 1) / ALIGNMENT) - start;
  const header = latin1(`${MAGIC}\0\0${fields.padEnd(length - 1)}\n`);
  new DataView(header.buffer).setUint16(MAGIC.length, length, true);
  yield header;

  for (let at = 0; at < data.byteLength; at += CHUNK_BYTES) {
    yield new Uint8Array(data.buffer, data.byteOffset + at, Math.min(CHUNK_BYTES, data.byteLength - at));
    onProgress?.(at / data.byteLength);
  }
}

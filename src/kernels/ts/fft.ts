// The scalar twin of assembly/fft.ts.
import { type Heap, RADICES } from '../kernels.js';
import { BACKWARD, FORWARD } from './butterflies.js';

const CACHE = 4096;

/** The remaining forward passes of `count` blocks of `size` doubles. */
// prettier-ignore
export function forward(heap: Heap, at: number, size: number, count: number, table: number, pass: number, blocks: number, block: number): void {
  const radix = heap.words[2 * table + pass];
  if (radix === 0) return;
  const part = (size / radix) | 0;
  FORWARD[radix](heap.doubles, at, at + size * count, part, twiddlesOf(table, radix, blocks, block));
  const together = size <= CACHE ? count * radix : 1;
  for (let c = 0; c < count * radix; c += together) {
    forward(heap, at + c * part, part, together, table, pass + 1, blocks * radix, block * radix + c);
  }
}

/** Undoes `forward`, but for a factor of the blocks' length. */
// prettier-ignore
export function backward(heap: Heap, at: number, size: number, count: number, table: number, pass: number, blocks: number, block: number): void {
  const radix = heap.words[2 * table + pass];
  if (radix === 0) return;
  const part = (size / radix) | 0;
  const together = size <= CACHE ? count * radix : 1;
  for (let c = 0; c < count * radix; c += together) {
    backward(heap, at + c * part, part, together, table, pass + 1, blocks * radix, block * radix + c);
  }
  BACKWARD[radix](heap.doubles, at, at + size * count, part, twiddlesOf(table, radix, blocks, block));
}

export function twiddlesOf(table: number, radix: number, blocks: number, block: number): number {
  return table + RADICES + 2 * (blocks - 1 + block * (radix - 1));
}

// The FFT along one axis, in place. It goes forward into scrambled order and comes back from it, unnormalised: a
// product does not care about the order of frequencies. Radix 2 is the base; pairs of its stages are merged into
// radix 4, and radices 3 and 5 fill the gaps between powers of two.
//
// A table lists the radix of each pass and then, pass by pass, the twiddles of each block. A block is named by the
// `pass` that is next for it, the number of `blocks` that the whole axis has by then, and its own index among them.
import {
  backward2,
  backward3,
  backward4,
  backward5,
  forward2,
  forward3,
  forward4,
  forward5,
} from './butterflies';
import { COMPLEX, word } from './complex';

/** Bytes that the radices take at the head of a table. A radix of 0 ends the list. */
const RADICES: usize = 128;
/** A block that fits the first-level cache goes through all its passes at once; a larger one is split first. */
export const CACHE: usize = 32768;

/** One forward pass over `count` blocks of `size` bytes. */
export function forwardPass(
  at: usize,
  size: usize,
  count: usize,
  table: usize,
  pass: usize,
  blocks: usize,
  block: usize,
): void {
  const radix = word(table, pass);
  const twiddles = twiddlesOf(table, radix, blocks, block);
  const end = at + size * count;
  if (radix == 4) forward4(at, end, size / 4, twiddles);
  else if (radix == 2) forward2(at, end, size / 2, twiddles);
  else if (radix == 3) forward3(at, end, size / 3, twiddles);
  else forward5(at, end, size / 5, twiddles);
}

/** Undoes `forwardPass`, but for a factor of the radix. */
export function backwardPass(
  at: usize,
  size: usize,
  count: usize,
  table: usize,
  pass: usize,
  blocks: usize,
  block: usize,
): void {
  const radix = word(table, pass);
  const twiddles = twiddlesOf(table, radix, blocks, block);
  const end = at + size * count;
  if (radix == 4) backward4(at, end, size / 4, twiddles);
  else if (radix == 2) backward2(at, end, size / 2, twiddles);
  else if (radix == 3) backward3(at, end, size / 3, twiddles);
  else backward5(at, end, size / 5, twiddles);
}

/** All the remaining forward passes of `count` blocks of `size` bytes. */
export function forward(
  at: usize,
  size: usize,
  count: usize,
  table: usize,
  pass: usize,
  blocks: usize,
  block: usize,
): void {
  const radix = word(table, pass);
  if (radix == 0) return;
  forwardPass(at, size, count, table, pass, blocks, block);
  const part = size / radix;
  if (size <= CACHE) {
    forward(at, part, count * radix, table, pass + 1, blocks * radix, block * radix);
  } else {
    for (let c: usize = 0; c < radix; c++) {
      forward(at + c * part, part, 1, table, pass + 1, blocks * radix, block * radix + c);
    }
  }
}

/** Undoes `forward`, but for a factor of the blocks' length. */
export function backward(
  at: usize,
  size: usize,
  count: usize,
  table: usize,
  pass: usize,
  blocks: usize,
  block: usize,
): void {
  const radix = word(table, pass);
  if (radix == 0) return;
  const part = size / radix;
  if (size <= CACHE) {
    backward(at, part, count * radix, table, pass + 1, blocks * radix, block * radix);
  } else {
    for (let c: usize = 0; c < radix; c++) {
      backward(at + c * part, part, 1, table, pass + 1, blocks * radix, block * radix + c);
    }
  }
  backwardPass(at, size, count, table, pass, blocks, block);
}

/** A pass has radix − 1 twiddles a block, so all the earlier passes have blocks − 1 between them. */
export function twiddlesOf(table: usize, radix: usize, blocks: usize, block: usize): usize {
  return table + RADICES + (blocks - 1 + block * (radix - 1)) * COMPLEX;
}

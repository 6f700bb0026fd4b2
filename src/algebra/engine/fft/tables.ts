// Twiddle tables, laid out as assembly/fft.ts and assembly/exchange.ts read them.
import { ELEMENT, RADICES } from '../../../kernels/kernels.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { memoize } from '../memo.js';

/** The passes of a length with no factor but 2, 3 and 5. The first has radix 4. */
export function radicesOf(length: number, isRow = false): number[] {
  const radices: number[] = [];
  const last = isRow ? lastRadixOf(length) : 1;
  length /= last;
  for (const radix of [4, 2, 3, 5]) for (; length % radix === 0; length /= radix) radices.push(radix);
  // The last passes have the shortest loops, so those should do the most work in each turn.
  const middle = radices.slice(1).sort((a, b) => (a === 4 ? 6 : a) - (b === 4 ? 6 : b));
  return [radices[0], ...middle, ...(last > 1 ? [last] : [])];
}

/** The pass of a row that is merged with its move into the strips. Radix 2 gains most, as it has the least to do. */
export function lastRadixOf(length: number): number {
  let rest = length / 4;
  if (rest % 2 !== 0) return 1;
  while (rest % 4 === 0) rest /= 4;
  return rest % 2 === 0 ? 2 : 4;
}

/** The table of the transform modulo x^length − 1 (`cyclic`) or x^length − i. */
export function storeTransform(workspace: Workspace, length: number, cyclic: boolean): number {
  const { radices, twiddles } = memoize('twiddles', [length, Number(cyclic)], 2 * length, () =>
    factorModulus(length, cyclic),
  );
  const at = workspace.allocate(RADICES + twiddles.length);
  workspace.words.set(radices, 2 * at);
  workspace.doubles.set(twiddles, at + RADICES);
  return at;
}

/** The rows that share a coarse weight: even, and near the square root so that the two tables are small. */
export function twistPeriod(rows: number): number {
  return 2 * Math.ceil(Math.sqrt(rows) / 2);
}

/** The weights of an axis that is folded into `rows` rows, each transformed at `length`. */
export function storeTwist(workspace: Workspace, length: number, rows: number): number {
  const period = twistPeriod(rows);
  const size = 2 * length * (period + Math.ceil(rows / period));
  const table = memoize('twist', [length, rows], size, () => {
    const weights = new Float64Array(size);
    factorModulus(length, false).angles.forEach((angle, f) => {
      for (let m = 0; m < period; m++) {
        putRoot(weights, ((m >> 1) * length + f) * ELEMENT + (m & 1), 2, m * angle, 4 * length * rows);
      }
      for (let n = 0; n * period < rows; n++) {
        putRoot(weights, 2 * ((period + n) * length + f), 1, n * period * angle, 4 * length * rows);
      }
    });
    return weights;
  });
  const at = workspace.allocate(size);
  workspace.doubles.set(table, at);
  return at;
}

/**
 * Splits the modulus pass by pass. Among n blocks, one with modulus xᵐ − ζ is known by the angle of ζ, counted in
 * 4n-ths of a turn. `angles` are those of the last blocks: the frequencies, in the order that the transform leaves.
 */
function factorModulus(
  length: number,
  cyclic: boolean,
): { radices: Int32Array; twiddles: Float64Array; angles: number[] } {
  const radices = radicesOf(length, !cyclic);
  const twiddles = new Float64Array(2 * (length - 1));
  let angles = [cyclic ? 0 : 1];
  let at = 0;
  for (const radix of radices) {
    const turn = 4 * angles.length;
    const next: number[] = [];
    for (const angle of angles) {
      for (let t = 1; t < radix; t++, at += 2) putRoot(twiddles, at, 1, t * angle, turn * radix);
      for (let c = 0; c < radix; c++) next.push(angle + c * turn);
    }
    angles = next;
  }
  if (!cyclic && lastRadixOf(length) > 1) radices.pop();
  return { radices: Int32Array.of(...radices, 0), twiddles, angles };
}

/** Stores exp(2πi × part / whole), its two parts `apart`. Whole quarter turns are taken off exactly first. */
export function putRoot(table: Float64Array, at: number, apart: number, part: number, whole: number): void {
  const quarters = Math.round((4 * part) / whole);
  const angle = ((4 * part - quarters * whole) / whole) * (Math.PI / 2);
  const sign = quarters & 2 ? -1 : 1;
  table[at] = sign * (quarters & 1 ? -Math.sin(angle) : Math.cos(angle));
  table[at + apart] = sign * (quarters & 1 ? Math.cos(angle) : Math.sin(angle));
}

// The tables of a chain's laws under a tilt: term k is multiplied by 2^(slopes · k), and the table scaled back to a total
// of 1. Sizes are given in bits, as logarithms to base 2, since they pass the range of a double.
import { nextPoint } from '../../../base/box.js';
import { Tilt } from '../../../algebra/relative/tilt.js';
import { MatrixSequence } from '../../../algebra/sequence.js';

/** Multiplies term k of a 1×1 sequence by 2^(shift + slopes · k), into `target`, with 0 for what is below `least`. */
export function weighBox(
  target: Float64Array,
  { horizon, data }: MatrixSequence,
  slopes: readonly number[],
  shift: number,
  least = 0,
): void {
  const lines = horizon.slice(0, -1);
  const length = horizon[lines.length] + 1;
  const tilt = new Tilt(slopes[lines.length]);
  const k = lines.map(() => 0);
  for (let start = 0; start < data.length; start += length, nextPoint(k, lines)) {
    const before = k.reduce((bits, index, u) => bits + slopes[u] * index, shift);
    tilt.weigh(target.subarray(start, start + length), data.subarray(start, start + length), before, least);
  }
}

/** A table under `slopes`, divided by 2^`bits`. Those need only be near its total. */
export function tiltedTable(
  table: MatrixSequence,
  slopes: readonly number[],
  bits: number,
  least = 0,
): MatrixSequence {
  const tilted = MatrixSequence.create(table.horizon, 1, 1);
  if (bits > -Infinity) weighBox(tilted.data, table, slopes, -bits, least);
  return tilted;
}

/** The sums of a 1×1 sequence over all axes but one. */
export function marginOf({ horizon, data }: MatrixSequence, axis: number): Float64Array {
  const margin = new Float64Array(horizon[axis] + 1);
  const run = horizon.slice(axis + 1).reduce((count, last) => count * (last + 1), 1);
  for (let at = 0; at < data.length;) {
    for (let k = 0; k < margin.length; k++) {
      let total = margin[k];
      for (const end = at + run; at < end; at++) total += data[at];
      margin[k] = total;
    }
  }
  return margin;
}

/** A search for a tilt needs no finer picture of a table than this many bins. */
const BINS = 512;

/** The bits in the total of a margin, roughly, as a function of a further slope. */
export function bitsUnderSlope(margin: Float64Array): (slope: number) => number {
  const width = Math.ceil(margin.length / BINS);
  const [heights, centres]: number[][] = [[], []];
  for (let start = 0; start < margin.length; start += width) {
    let [mass, moment] = [0, 0];
    for (let k = start; k < Math.min(start + width, margin.length); k++) {
      mass += margin[k];
      moment += k * margin[k];
    }
    if (mass === 0) continue;
    heights.push(Math.log2(mass));
    centres.push(moment / mass);
  }
  return (slope) => {
    let highest = -Infinity;
    for (let n = 0; n < heights.length; n++) highest = Math.max(highest, heights[n] + slope * centres[n]);
    let total = 0;
    for (let n = 0; n < heights.length; n++) {
      const below = heights[n] + slope * centres[n] - highest;
      if (below > -60) total += Math.exp(Math.LN2 * below);
    }
    return highest + Math.log2(total);
  };
}

// The norms of a line's runs of terms, from which the size of any piece under any tilt follows without a pass over it.
import { endOf, type Line } from './line.js';
import { RUN } from './tilt.js';

export interface Norms {
  readonly first: number;
  /** The logarithm, to base 2, of each run's Euclidean norm. */
  readonly bits: Float64Array;
}

export function normsOf({ first, values }: Line): Norms {
  const bits = new Float64Array(Math.ceil(values.length / RUN));
  for (let run = 0; run < bits.length; run++) {
    const [start, end] = [run * RUN, Math.min((run + 1) * RUN, values.length)];
    let largest = 1e-308;
    for (let k = start; k < end; k++) if (values[k] > largest) largest = values[k];
    const scale = 1 / largest;
    let squares = 0;
    for (let k = start; k < end; k++) squares += values[k] * scale * (values[k] * scale);
    bits[run] = Math.log2(largest * Math.sqrt(squares));
  }
  return { first, bits };
}

/**
 * The logarithm of the norm of a piece of the line, under a tilt whose weight is 1 at the piece's first term. Each run
 * is weighed at its middle, so the truth may be higher by |slope| × RUN / 2.
 */
export function tiltedBits({ first, bits }: Norms, piece: Line, slope: number): number {
  const [low, high] = [Math.floor((piece.first - first) / RUN), Math.ceil((endOf(piece) - first) / RUN)];
  const offset = first + RUN / 2 - piece.first;
  let highest = -Infinity;
  for (let run = low; run < high; run++)
    highest = Math.max(highest, bits[run] + slope * (offset + run * RUN));
  let squares = 0;
  for (let run = low; run < high; run++) {
    const below = bits[run] + slope * (offset + run * RUN) - highest;
    if (below > -12) squares += Math.exp(2 * Math.LN2 * below);
  }
  return highest + Math.log2(squares) / 2;
}

import type { Cuts } from './law.js';
import { emptyCells, NEGLIGIBLE } from './tables.js';

/** Terms that go into the table in one pass, since a pass costs more in memory traffic than in arithmetic. */
const BATCH = 8;
/** 2¹⁰⁰⁰. Sums are formed this much too large, so that no product of two small factors is subnormal. */
const LIFT = 1.0715086071862673e301;

/**
 * The cells of a mixture of independent laws: Σ weights[n] × the outer product of one factor for each axis.
 * `fill` writes the cells of term n on one axis.
 */
export function sumOfProducts(
  cuts: Cuts,
  weights: readonly number[],
  fill: (factor: Float64Array, axis: number, n: number) => void,
): Float64Array {
  const cells = emptyCells(cuts);
  const last = cuts.length - 1;
  const width = cuts[last].length + 1;
  // For each axis, the factors of a batch interleaved, and the product of the weights and the axes before it.
  const factors = cuts.map((axis) => new Float64Array(axis.length + 1));
  const batches = factors.map((factor) => new Float64Array(BATCH * factor.length));
  const scales = cuts.map(() => new Float64Array(BATCH));
  const peaks = new Float64Array(width);
  let from = 0;
  let to = 0;

  const addRows = (u: number, row: number): void => {
    const scale = scales[u];
    const batch = batches[u];
    if (u === last) {
      let largest = 0;
      for (let b = 0; b < BATCH; b++) if (scale[b] > largest) largest = scale[b];
      const least = (LIFT * NEGLIGIBLE) / largest;
      let end = to;
      while (end > from && peaks[end - 1] < least) end--;
      addRun(cells, row * width, batch, scale, from, end);
      // The cell beyond the last cut can be large after a stretch of zeros.
      return addRun(cells, row * width, batch, scale, width - 1, width);
    }
    const next = scales[u + 1];
    for (let i = 0, count = factors[u].length; i < count; i++) {
      let matters = false;
      for (let b = 0; b < BATCH; b++) {
        const product = scale[b] * batch[BATCH * i + b];
        next[b] = product > LIFT * NEGLIGIBLE ? product : 0;
        matters ||= next[b] > 0;
      }
      if (matters) addRows(u + 1, row * count + i);
    }
  };

  for (let first = 0; first < weights.length; first += BATCH) {
    scales[0].fill(0);
    peaks.fill(0);
    for (let b = 0; b < BATCH && first + b < weights.length; b++) {
      scales[0][b] = LIFT * weights[first + b];
      factors.forEach((factor, u) => {
        fill(factor, u, first + b);
        const batch = batches[u];
        for (let i = 0; i < factor.length; i++) {
          batch[BATCH * i + b] = factor[i] > NEGLIGIBLE ? factor[i] : 0;
          if (u === last && factor[i] > peaks[i]) peaks[i] = factor[i];
        }
      });
    }
    for (from = 0; from < width - 1 && peaks[from] < NEGLIGIBLE;) from++;
    for (to = width - 1; to > from && peaks[to - 1] < NEGLIGIBLE;) to--;
    addRows(0, 0);
  }
  for (let at = 0; at < cells.length; at++)
    if (cells[at] !== 0) cells[at] = cells[at] > LIFT * NEGLIGIBLE ? cells[at] * (1 / LIFT) : 0;
  return cells;
}

function addRun(
  cells: Float64Array,
  start: number,
  batch: Float64Array,
  scale: Float64Array,
  from: number,
  to: number,
): void {
  const s0 = scale[0];
  const s1 = scale[1];
  const s2 = scale[2];
  const s3 = scale[3];
  const s4 = scale[4];
  const s5 = scale[5];
  const s6 = scale[6];
  const s7 = scale[7];
  for (let j = from, at = BATCH * from; j < to; j++, at += BATCH) {
    const early = s0 * batch[at] + s1 * batch[at + 1] + (s2 * batch[at + 2] + s3 * batch[at + 3]);
    const late = s4 * batch[at + 4] + s5 * batch[at + 5] + (s6 * batch[at + 6] + s7 * batch[at + 7]);
    cells[start + j] += early + late;
  }
}

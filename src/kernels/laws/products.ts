// The cells of a mixture of independent distributions, a batch of its terms at a time.
import { normalCdf } from '../../math/normal.js';
import type { Kernel } from './kernels.js';

/** Terms that go into a table in one pass, since a pass costs more in memory traffic than in arithmetic. */
export const BATCH = 8;

/**
 * Adds Σ scales[b] × left[b][i] × right[b][j] over the batch to cell j of row i, for `height` rows of `width` cells. A
 * product of the first two that is no more than `least` is left out.
 */
export const addProducts: Kernel<
  [
    cells: Float64Array,
    scales: Float64Array,
    left: Float64Array,
    height: number,
    right: Float64Array,
    width: number,
    least: number,
  ]
> = {
  name: 'addProducts',
  twin(cells, scales, left, height, right, width, least) {
    // The cell beyond the last cut can be large after a stretch of zeros.
    let [from, to] = [0, width - 1];
    while (from < to && isEmpty(right, from, width)) from++;
    while (to > from && isEmpty(right, to - 1, width)) to--;
    for (let i = 0; i < height; i++) {
      let matters = false;
      for (let b = 0; b < BATCH; b++) {
        const product = scales[b] * left[b * height + i];
        row[b] = product > least ? product : 0;
        matters ||= product > least;
      }
      if (!matters) continue;
      addRun(cells, i * width, right, width, from, to);
      addRun(cells, i * width, right, width, width - 1, width);
    }
  },
};

const row = /* @__PURE__ */ new Float64Array(BATCH);

function isEmpty(right: Float64Array, j: number, width: number): boolean {
  for (let b = 0; b < BATCH; b++) if (right[b * width + j] !== 0) return false;
  return true;
}

// prettier-ignore
function addRun(cells: Float64Array, start: number, right: Float64Array, width: number, from: number, to: number): void {
  const s0 = row[0], s1 = row[1], s2 = row[2], s3 = row[3], s4 = row[4], s5 = row[5], s6 = row[6], s7 = row[7];
  for (let j = from, k = from + 4 * width; j < to; j++, k++) {
    const early = s0 * right[j] + s1 * right[j + width] + (s2 * right[j + 2 * width] + s3 * right[j + 3 * width]);
    const late = s4 * right[k] + s5 * right[k + width] + (s6 * right[k + 2 * width] + s7 * right[k + 3 * width]);
    cells[start + j] += early + late;
  }
}

/** Multiplies `count` values by `factor`, and makes 0 of those that were no more than `least`. */
export const scaleAbove: Kernel<[values: Float64Array, count: number, least: number, factor: number]> = {
  name: 'scaleAbove',
  twin(values, count, least, factor) {
    for (let n = 0; n < count; n++)
      if (values[n] !== 0) values[n] = values[n] > least ? values[n] * factor : 0;
  },
};

/**
 * The `count` + 1 cells of a normal distribution between ascending cuts, each as a difference within the smaller tail.
 * Tails past `farthest` standard deviations count as 0.
 */
export const normalCells: Kernel<
  [cuts: Float64Array, count: number, mean: number, deviation: number, farthest: number, cells: Float64Array]
> = {
  name: 'normalCells',
  twin(cuts, count, mean, deviation, farthest, cells) {
    let before = 0;
    let wasAbove = false;
    for (let n = 0; n <= count; n++) {
      const z = n < count ? (cuts[n] - mean) / deviation : Infinity;
      const tail = Math.abs(z) > farthest ? 0 : normalCdf(-Math.abs(z));
      cells[n] = Math.max(wasAbove ? before - tail : z > 0 ? 1 - tail - before : tail - before, 0);
      before = tail;
      wasAbove = z > 0;
    }
  },
};

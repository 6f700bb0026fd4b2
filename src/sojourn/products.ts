import { pointCount } from '../base/box.js';
import { type BackendChoice, type Columns, MOST_COPIED, withColumns } from '../kernels/laws/kernels.js';
import { addProducts, BATCH, scaleAbove } from '../kernels/laws/products.js';
import { sum } from '../math/lists.js';
import type { Cuts } from './law.js';
import { emptyCells, lastCell, NEGLIGIBLE } from './tables.js';

/** 2¹⁰⁰⁰. Sums are formed this much too large, so that no product of two small factors is subnormal. */
const LIFT = 1.0715086071862673e301;

/** Writes the cells of term n on one axis, whose `cuts` are among the `columns` as the factor is. */
type Fill = (factor: Float64Array, axis: number, n: number, on: { columns: Columns; cuts: Cuts }) => void;

/** The cells of a mixture of independent laws, on two axes or more: Σ weights[n] × the outer product of its factors. */
export function sumOfProducts(
  cuts: Cuts,
  weights: readonly number[],
  fill: Fill,
  backend: BackendChoice = 'ts',
): Float64Array {
  const widths = cuts.map((axis) => axis.length + 1);
  const size = pointCount(lastCell(cuts));
  const last = cuts.length - 1;
  return withColumns(size > MOST_COPIED ? 'ts' : backend, size + (BATCH + 1) * sum(widths), (columns) => {
    const cells = columns.backend === 'ts' ? emptyCells(cuts) : columns.column(size);
    const on = { columns, cuts: cuts.map((axis) => columns.reach(axis)) };
    // For each axis, the factors of a batch one after another, and the product of the weights and the axes before it.
    const batches = widths.map((width) => columns.column(BATCH * width));
    const factors = batches.map((batch, u) =>
      Array.from({ length: BATCH }, (_, b) => batch.subarray(b * widths[u], (b + 1) * widths[u])),
    );
    const scales = widths.map(() => columns.column(BATCH));

    const addRows = (u: number, row: number): void => {
      if (u === last - 1) {
        const plane = cells.subarray(row * widths[u] * widths[last]);
        return columns.run(
          addProducts,
          plane,
          scales[u],
          batches[u],
          widths[u],
          batches[last],
          widths[last],
          LIFT * NEGLIGIBLE,
        );
      }
      for (let i = 0; i < widths[u]; i++) {
        for (let b = 0; b < BATCH; b++) scales[u + 1][b] = scales[u][b] * factors[u][b][i];
        if (scales[u + 1].some((scale) => scale > LIFT * NEGLIGIBLE)) addRows(u + 1, row * widths[u] + i);
      }
    };

    for (let first = 0; first < weights.length; first += BATCH) {
      scales[0].fill(0);
      for (let b = 0; b < BATCH && first + b < weights.length; b++) {
        scales[0][b] = LIFT * weights[first + b];
        for (let u = 0; u <= last; u++) fill(factors[u][b], u, first + b, on);
      }
      for (const batch of batches) columns.run(scaleAbove, batch, batch.length, NEGLIGIBLE, 1);
      addRows(0, 0);
    }
    columns.run(scaleAbove, cells, size, LIFT * NEGLIGIBLE, 1 / LIFT);
    return columns.keep(cells);
  });
}

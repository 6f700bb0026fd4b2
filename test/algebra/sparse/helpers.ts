// Sparse kernels, and their definition.
import { MatrixSequence } from '../../../src/index.js';
import { uniform } from '../helpers.js';

/** Positive values that sum to 1. `atOrigin` of that lies at time zero. */
export function randomTable(next, horizon, atOrigin = 0) {
  const table = MatrixSequence.fromFunction({ horizon }, (k) => (k.some(Boolean) ? 0.1 + next() : 0));
  const total = table.data.reduce((sum, value) => sum + value);
  table.data.forEach(
    (value, at) => (table.data[at] = at === 0 ? atOrigin : (value * (1 - atOrigin)) / total),
  );
  return table;
}

/** Up to three transitions a state, in no order, with repeats, absorbing states, a short table and an unused one. */
export function randomSparse(seed, rows, horizon, atOrigin = 0, cols = rows) {
  const next = uniform(seed);
  const pick = (count) => Math.floor(next() * count);
  const horizons = [horizon, horizon.map((last) => last + 2), horizon.map((last) => last >> 2), horizon];
  const tables = horizons.map((each) => randomTable(next, each, atOrigin));
  const terms = Array.from({ length: rows }, (_, from) => {
    const count = from === 0 ? 3 : pick(4);
    return Array.from({ length: count }, () => ({ from, to: pick(cols), weight: 1 / count, table: pick(3) }));
  });
  return { rows, cols, tables, terms: terms.flat().reverse() };
}

export function naiveDense({ rows, cols, tables, terms }, horizon) {
  const valueAt = (table, k) => (k.every((index, u) => index <= table.horizon[u]) ? table.get(k) : 0);
  return MatrixSequence.fromFunction({ horizon, rows, cols }, (k, i, j) =>
    terms.reduce(
      (sum, { from, to, weight, table }) =>
        from === i && to === j ? sum + weight * valueAt(tables[table], k) : sum,
      0,
    ),
  );
}

/** A walk on a square of states, which fills in under elimination. Every sojourn has the one table. */
export function gridKernel(side, table) {
  const terms = Array.from({ length: side * side }, (_, from) => {
    const [row, col] = [Math.floor(from / side), from % side];
    const around = [[row - 1, col], [row + 1, col], [row, col - 1], [row, col + 1]]; // prettier-ignore
    const inside = around.filter((place) => place.every((index) => index >= 0 && index < side));
    return inside.map(([i, j]) => ({ from, to: i * side + j, weight: 1 / inside.length, table: 0 }));
  });
  return { rows: side * side, cols: side * side, tables: [table], terms: terms.flat() };
}

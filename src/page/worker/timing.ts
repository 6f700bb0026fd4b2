// Times the same job on both backends, from the model to the values of every figure.
import { activeBackend } from '../../index.js';
import { exploredOf, type Exploring, type PageGrid, type Timing } from '../protocol.js';
import { GRIDS } from './figures.js';

/**
 * A round starts only if no more than this has been spent. The first includes the browser's compiling, and a
 * small job needs many before the TypeScript is optimised.
 */
const BUDGETS_MS = [Infinity, 5000, ...Array<number>(28).fill(600)];

export function timeBackends(question: Exploring): Timing {
  const backends = activeBackend() === 'wasm' ? (['ts', 'wasm'] as const) : (['ts'] as const);
  const best: { ts: number; wasm?: number } = { ts: Infinity };
  const results: PageGrid[][] = [];
  const began = performance.now();
  for (const budget of BUDGETS_MS) {
    if (performance.now() - began > budget) break;
    backends.forEach((backend, b) => {
      const start = performance.now();
      results[b] = exploredOf(question.unit.model, question.up).map((name) => GRIDS[name](question, backend));
      best[backend] = Math.min(best[backend] ?? Infinity, performance.now() - start);
    });
  }
  const [onTs, onWasm] = results.map((figures) =>
    figures.flatMap(({ layers }) => layers.map(({ values }) => values)),
  );
  const gaps = onWasm?.map((data, n) =>
    data.reduce((most, value, at) => Math.max(most, Math.abs(value - onTs[n][at])), 0),
  );
  return { points: onTs[0].length, ...best, difference: gaps && Math.max(...gaps) };
}

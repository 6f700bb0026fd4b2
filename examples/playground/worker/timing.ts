// Times the same job on both backends, from the model to P, U, G and reliability.
import { activeBackend, MarkovRenewalChain } from 'markov-renewal';
import type { Question, Timing } from '../protocol.js';
import type { Grid } from './grid.js';
import { SEQUENCES } from './sequences.js';

/** The first rounds include the browser's compiling, so the best is kept. */
const MAX_ROUNDS = 5;
const BUDGET_MS = 600;

export function timeBackends({ model, horizon, points }: Grid, question: Question<number>): Timing {
  const backends = activeBackend() === 'wasm' ? (['ts', 'wasm'] as const) : (['ts'] as const);
  const best: { ts: number; wasm?: number } = { ts: Infinity };
  const results: Float64Array[][] = [];
  const began = performance.now();
  for (let round = 0; round < MAX_ROUNDS && performance.now() - began < BUDGET_MS; round++) {
    backends.forEach((backend, b) => {
      const start = performance.now();
      const chain = new MarkovRenewalChain(model, { backend });
      results[b] = Object.values(SEQUENCES).map((compute) => compute(chain, horizon, question).data);
      best[backend] = Math.min(best[backend] ?? Infinity, performance.now() - start);
    });
  }
  const [onTs, onWasm] = results;
  const gaps = onWasm?.map((data, n) =>
    data.reduce((most, value, at) => Math.max(most, Math.abs(value - onTs[n][at])), 0),
  );
  return { points, ...best, difference: gaps && Math.max(...gaps) };
}

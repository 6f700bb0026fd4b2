import { nextPoint } from '../base/box.js';
import { checkNumber } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import type { Grid } from '../sojourn/law.js';
import type { ChainParts } from './parts.js';
import { type Ends, firstPassage } from './renewal.js';

/** E[φ(T); T ≤ horizon] = Σ φ(k) g(k), with k in the model's own units. */
export function passageExpectation(
  parts: ChainParts,
  grid: Grid,
  ends: Required<Ends>,
  phi: (time: number[]) => number,
): number {
  if (typeof phi !== 'function') throw unexpected('phi', phi, 'a function');
  const k = grid.horizon.map(() => 0);
  let total = 0;
  for (const probability of firstPassage(parts, grid, ends).data) {
    if (probability > 0) {
      const time = k.map((index, u) => index * grid.steps[u]);
      const value = phi(time);
      total += probability * (Number.isFinite(value) ? value : checkNumber(value, `phi(${show(time)})`));
    }
    nextPoint(k, grid.horizon);
  }
  return total;
}

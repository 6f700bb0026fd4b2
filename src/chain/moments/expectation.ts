import { nextPoint, pointAt, pointCount, type TimeVector } from '../../base/box.js';
import { checkNumber, checkRecord } from '../../base/checks.js';
import type { ByName } from '../../base/clocks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { allocate } from '../../base/limits.js';
import type { Grid } from '../../sojourn/law.js';
import { chainParts, type ChainSource } from '../chain.js';
import { checkRenews } from '../model/assumptions.js';
import { gridOf, stateIndex } from '../model/parts.js';
import { stages } from '../solving/progress.js';
import { firstPassage } from '../renewal.js';

/** The rounding error of a typical term of g, however small the term, unless `accuracy` is `'relative'`. */
const NOISE = 1e-17;
/** The share of Σ |φ| g that those errors may come to. */
const TOLERANCE = 1e-9;

export interface PassageOptions {
  /** The starting state and the target, by name or index. */
  readonly from: string | number;
  readonly to: string | number;
  readonly horizon: TimeVector;
}

/**
 * E[φ(T); T ≤ horizon] = Σ φ(k) g(k) for the time T of a first passage, which φ gets in the model's own units. φ is
 * tried on the whole box. Where it is large while g is tiny, g is computed to relative accuracy, which is slower.
 */
export function passageExpectation(
  chain: ChainSource,
  phi: (time: number[]) => number,
  options: ByName<PassageOptions>,
): number {
  const parts = checkRenews(chainParts(chain), 'An expectation of a passage');
  const { from, to, horizon } = checkRecord(options, 'options', ['from', 'to', 'horizon']);
  const ends = { from: stateIndex(parts.states, from, 'from'), to: stateIndex(parts.states, to, 'to') };
  const grid = gridOf(parts, horizon, parts.states.length);
  const values = tabulate(phi, grid);
  const [quick, careful] = stages(parts.settings, [1, 1]);
  if (quick.accuracy === 'absolute') {
    const g = firstPassage({ ...parts, settings: quick }, grid, ends).data;
    let [total, size, noise] = [0, 0, 0];
    values.forEach((value, at) => {
      total += value * g[at];
      size += Math.abs(value) * g[at];
      noise += Math.abs(value) * NOISE;
    });
    if (size < Infinity && noise <= TOLERANCE * size) {
      careful.onProgress?.(1);
      return total;
    }
  }
  const g = firstPassage({ ...parts, settings: { ...careful, accuracy: 'relative' } }, grid, ends).data;
  return sumWherePossible(values, g, grid);
}

function tabulate(phi: unknown, grid: Grid): Float64Array {
  if (typeof phi !== 'function') throw unexpected('phi', phi, 'a function');
  const values = allocate(pointCount(grid.horizon), 'The values of phi');
  const k = grid.horizon.map(() => 0);
  for (let at = 0; at < values.length; at++, nextPoint(k, grid.horizon)) {
    const value = (phi as (time: number[]) => unknown)(timeOf(k, grid));
    values[at] = typeof value === 'number' ? value : checkNumber(value, `phi(${show(timeOf(k, grid))})`);
  }
  return values;
}

/** φ need not be finite at a time that cannot occur, as 1 / T is not at 0. */
function sumWherePossible(values: Float64Array, g: Float64Array, grid: Grid): number {
  let total = 0;
  values.forEach((value, at) => {
    if (g[at] === 0) return;
    if (!Number.isFinite(value)) checkNumber(value, `phi(${show(timeOf(pointAt(at, grid.horizon), grid))})`);
    total += value * g[at];
  });
  if (Number.isFinite(total)) return total;
  throw new MarkovRenewalError('OVERFLOW', 'The expectation of phi is too large for a double.');
}

/** The middle of the cell of times that round to k. */
function timeOf(k: readonly number[], grid: Grid): number[] {
  return k.map((index, u) => index * grid.steps[u]);
}

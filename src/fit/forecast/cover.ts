// What is left of a unit's cover, as a signed sum of boxes.
import { reachAlong, type Region } from '../../lattice/index.js';
import { readingsOf, type Unit } from './unit.js';

export interface CoverBox {
  readonly sign: number;
  /** On each clock; on an unread one, from the start of the current life. */
  readonly left: readonly number[];
}

/** The steps that stand for a sloping edge, at the coarsest and at the finest. */
const [STEPS, MOST_STEPS] = [4, 64];

/** Up to `horizon` from now. An edge that slopes, which it may only on two clocks, becomes a staircase. */
export function boxesLeft(
  region: Region,
  unit: Pick<Unit, 'before' | 'elapsed'>,
  horizon: number,
  splits: number,
): CoverBox[] {
  const now = readingsOf(unit);
  const box = (sign: number, limits: readonly number[]): CoverBox => ({
    sign,
    left: limits.map((limit, u) => limit - now[u]),
  });
  if (!region.some(({ slopes }) => slopes)) return region.map(({ sign, limits }) => box(sign, limits));

  const span = Math.min(reachAlong(region, now, [1, 0]), horizon);
  const count = Math.min(STEPS * splits, MOST_STEPS);
  // With a step where the unit's own line meets the edge, its next failure is covered exactly.
  const meets = reachAlong(region, now, [1, unit.elapsed[1] / unit.elapsed[0] || 0]);
  const corners = region.flatMap(({ limits, after = 0 }) => [limits[0] - now[0], after - now[0]]);
  const even = Array.from({ length: count }, (_, k) => (span * (k + 1)) / count);
  const waits = [...new Set([...even, meets, ...corners])]
    .filter((wait) => wait > 0 && wait <= span)
    .sort((a, b) => a - b);
  return waits.flatMap((wait, k) => {
    const [from, to] = [now[0] + (waits[k - 1] ?? 0), now[0] + wait];
    const height = reachAlong(region, [(from + to) / 2, 0], [0, 1]);
    return [box(1, [to, height]), ...(k > 0 ? [box(-1, [from, height])] : [])];
  });
}

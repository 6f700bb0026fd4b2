// Where a monotone condition starts to hold, and where a smooth function is 0.

/**
 * The least x in (`low`, `high`] at which `reached` holds, by halving. It must not hold at `low`, and is taken to hold at
 * `high`. The search ends at neighbouring doubles, or whole numbers, or once the two are within `width`.
 */
export function bisect(
  reached: (x: number) => boolean,
  low: number,
  high: number,
  { whole = false, width = 0 }: { whole?: boolean; width?: number } = {},
): number {
  for (;;) {
    const middle = whole ? Math.floor((low + high) / 2) : (low + high) / 2;
    if (!(middle > low && middle < high && high - low > width)) return high;
    if (reached(middle)) high = middle;
    else low = middle;
  }
}

/** The least x ≥ `least` ≥ 0 at which a monotone condition holds, by doubling and then halving. */
export function leastReaching(reached: (x: number) => boolean, least: number, whole: boolean): number {
  if (reached(least)) return least;
  let low = least;
  let high = least + 1;
  while (high < Infinity && !reached(high)) [low, high] = [high, 2 * high];
  return bisect(reached, low, high, { whole });
}

/** A point and the function's value there. */
export type Probe = readonly [x: number, value: number];

/** The root of an increasing function, sought from `start` by steps that double. It is ±Infinity where there is none. */
export function findRoot(
  f: (x: number) => number,
  start: number,
  { step = 1, width = 0 }: { step?: number; width?: number } = {},
): number {
  let near: Probe = [start, f(start)];
  for (let move = near[1] < 0 ? step : -step; near[1] !== 0; move *= 2) {
    const x = near[0] + move;
    if (!Number.isFinite(x)) return x;
    const far: Probe = [x, f(x)];
    if (far[1] < 0 !== near[1] < 0) return rootBetween(f, near, far, width);
    near = far;
  }
  return near[0];
}

/**
 * The root between two points whose values have opposite signs, to within `width` or a rounding error. This is
 * Chandrupatla's method (1997): an inverse parabola through the last three points where that is monotone, else halving.
 */
export function rootBetween(f: (x: number) => number, first: Probe, second: Probe, width = 0): number {
  let [newest, opposite] = [first, second];
  for (let share = 0.5; ;) {
    const x = newest[0] + share * (opposite[0] - newest[0]);
    const probe: Probe = [x, f(x)];
    const isSameSide = probe[1] < 0 === newest[1] < 0;
    const [c, fc] = isSameSide ? newest : opposite;
    if (!isSameSide) opposite = newest;
    newest = probe;

    const [[a, fa], [b, fb]] = [newest, opposite];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (Number.EPSILON * Math.abs(best) + width / 2 + Number.MIN_VALUE) / Math.abs(b - a);
    if (fa === 0 || !(least < 0.5)) return best;
    const [along, rise] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const isMonotone = rise * rise < along && (1 - rise) * (1 - rise) < 1 - along;
    const parabola =
      (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb));
    share = Math.min(Math.max(isMonotone ? parabola : 0.5, least), 1 - least);
  }
}

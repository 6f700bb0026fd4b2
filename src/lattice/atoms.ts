// The single times that a sojourn takes with positive probability. A total jumps at their sums, so they get exact care.
import { MarkovRenewalError } from '../base/errors.js';
import { partsOf } from '../sojourn/families/mixture.js';
import type { Law } from '../sojourn/law.js';

/** Times this close, relatively, are the same time: three sojourns of 0.1 end within a limit of 0.3. */
export const SAME_TIME = 1e-12;

const MAX_ATOMS = 2 ** 21;

export interface Atoms {
  /** Whether they hold all of the probability. */
  readonly only: boolean;
  /** Single points. */
  readonly points: readonly number[];
  /** Endless rows of them. */
  readonly lattices: readonly { readonly offset: number; readonly span: number }[];
}

export function atomsOf(law: Law, axis: number): Atoms {
  let only = true;
  let points: readonly number[] = [];
  const lattices: Atoms['lattices'][number][] = [];
  for (const { law: part } of partsOf(law.marginal([axis]))) {
    const lattice = part.lattice(0);
    if (part.points) points = points.concat(part.knots(0));
    else if (!lattice) only = false;
    else if (lattice.span === 0) points = points.concat(lattice.offset);
    else lattices.push(lattice);
  }
  return { only, points, lattices };
}

export function hasAtomWithin({ points, lattices }: Atoms, limit: number): boolean {
  return [...points, ...lattices.map(({ offset }) => offset)].some((time) => time <= justAfter(limit));
}

/** The atoms below `reach`, ascending. Rows end where the law's tail is lost in rounding. */
export function listAtoms(law: Law, axis: number, reach: number): number[] {
  const { points, lattices } = atomsOf(law, axis);
  const times = points.filter((time) => time < reach);
  for (const { offset, span } of lattices) {
    const end = tailStart(law, axis, offset + span, reach);
    if ((end - offset) / span > MAX_ATOMS) {
      throw new MarkovRenewalError(
        'LIMIT_EXCEEDED',
        `A discrete sojourn on the continuous axis ${axis} has about ${Math.round((end - offset) / span)} values to follow, but the limit is ${MAX_ATOMS}.`,
      );
    }
    for (let k = 0; offset + k * span < end; k++) times.push(offset + k * span);
  }
  times.sort((a, b) => a - b);
  return times.filter((time, i) => i === 0 || justBefore(time) > justAfter(times[i - 1]));
}

/** A time from `least` to `most` after which a law has next to no probability left, or else `most`. */
export function tailStart(law: Law, axis: number, least: number, most: number, negligible = 1e-30): number {
  const margin = law.marginal([axis]);
  for (let time = least; time < most; time *= 1.25) {
    const [, within, beyond] = margin.cells([Float64Array.of(0, time / 1.25)]);
    if (beyond <= negligible * within) return time;
  }
  return most;
}

/** The longest time of which every atom within `limit` is a multiple, if it goes into the limit at most `most` times. */
export function commonUnit(all: readonly Atoms[], limit: number, most: number): number | undefined {
  const reached = (time: number): boolean => time <= justAfter(limit);
  const times = all
    .flatMap(({ points, lattices }) => [
      ...points,
      ...lattices.flatMap(({ offset, span }) => (reached(offset + span) ? [offset, span] : [offset])),
    ])
    .filter((time) => time > 0 && reached(time));
  if (times.length === 0) return 2 * limit || 1;
  let parts = 1;
  for (const time of times) {
    parts *= denominator((time * parts) / times[0]);
    if (!((limit * parts) / times[0] <= most)) return undefined;
  }
  return times[0] / parts;
}

/** The least whole q that makes q × ratio whole, from the continued fraction. */
function denominator(ratio: number): number {
  let [before, q] = [0, 1];
  for (let rest = ratio; Math.abs(q * ratio - Math.round(q * ratio)) > 1e-14 * q * ratio;) {
    rest = 1 / (rest - Math.floor(rest));
    [before, q] = [q, Math.floor(rest) * q + before];
    if (!(q < 2 ** 53)) return Infinity;
  }
  return q;
}

export function justAfter(time: number): number {
  return time * (1 + SAME_TIME);
}

export function justBefore(time: number): number {
  return time > 0 ? time * (1 - SAME_TIME) : -1;
}

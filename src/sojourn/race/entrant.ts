// An entrant is the time of one transition in a race. It is taken apart into what can be evaluated at any point:
// families with a density, families on whole numbers, and single points.
import { accumulate } from '../../base/box.js';
import { MarkovRenewalError } from '../../base/errors.js';
import { countBelow } from '../../math/sums.js';
import { partsOf } from '../families/mixture.js';
import type { Law, Univariate } from '../law.js';

/** A component of an entrant: shift + X, for X from a one-clock family. */
export interface RaceTerm {
  readonly weight: number;
  readonly family: Univariate;
  readonly shift: number;
}

export interface RacePoint {
  readonly time: number;
  readonly mass: number;
}

export interface Entrant {
  readonly densities: readonly RaceTerm[];
  readonly lattices: readonly RaceTerm[];
  /** In order of time. */
  readonly points: readonly RacePoint[];
  /** The probability of the points and lattices after a time. */
  atomsAfter(time: number): number;
  /** The times, in no order, at which a component starts or ends. */
  readonly knots: readonly number[];
}

/** Times this close, relatively, are tied: 0.1 + 0.2 must tie with 0.3. */
const TIED = 1e-14;
/** A law of the user's own is tabulated until its tail is lost to a double, or else to this many points. */
const MOST_TABULATED = 2 ** 20;

export function readEntrant(whole: Law, place: string): Entrant {
  const terms = partsOf(whole).flatMap(({ weight, law }) => (law.scalar ? [{ weight, ...law.scalar }] : []));
  const lattices = terms.filter(({ family }) => !family.continuous);
  const points = partsOf(whole)
    .flatMap(({ weight, law }) =>
      law.scalar ? [] : pointsOf(law, place).map(({ time, mass }) => ({ time, mass: weight * mass })),
    )
    .sort((a, b) => a.time - b.time);
  const times = points.map(({ time }) => time);
  const tails = Float64Array.from([...points.map(({ mass }) => mass), 0]).reverse();
  accumulate(tails, [points.length]);
  tails.reverse();

  return {
    densities: terms.filter(({ family }) => family.continuous),
    lattices,
    points,
    atomsAfter(time) {
      // The least double changes nothing but 0, so that a point at 0 is not after 0.
      let chance = tails[countBelow(times, time + Number.MIN_VALUE)];
      for (const { weight, family, shift } of lattices) chance += weight * family.survival(time - shift);
      return chance;
    },
    knots: [...times, ...terms.flatMap(({ family, shift }) => [shift + family.least, shift + family.most])],
  };
}

/**
 * The chance that no rival of entrant `index` beats the time origin + x. A tie goes to the one listed first.
 * Measuring x from a law's own start keeps its digits where the law is steepest.
 */
export function unbeaten(entrants: readonly Entrant[], index: number, origin: number, x: number): number {
  const time = origin + x;
  let chance = 1;
  for (let k = 0; k < entrants.length; k++) {
    if (k === index) continue;
    const last = k < index ? time * (1 + TIED) : time > 0 ? time * (1 - TIED) : -0.5;
    chance *= densityAfter(entrants[k], origin, x) + entrants[k].atomsAfter(last);
  }
  return chance;
}

/** The same for a time that has a density, as a smooth function of x from `from` up to the rivals' next atom. */
export function unbeatenFrom(
  rivals: readonly Entrant[],
  origin: number,
  from: number,
): (x: number) => number {
  const atoms = rivals.map((rival) => rival.atomsAfter((origin + from) * (1 + TIED)));
  return (x) => {
    let chance = 1;
    for (let k = 0; k < rivals.length; k++) chance *= densityAfter(rivals[k], origin, x) + atoms[k];
    return chance;
  };
}

function densityAfter({ densities }: Entrant, origin: number, x: number): number {
  let chance = 0;
  for (const { weight, family, shift } of densities) chance += weight * family.survival(x + (origin - shift));
  return chance;
}

/** The points of a table, or of a law of the user's own. */
function pointsOf(law: Law, place: string): RacePoint[] {
  if (law.points) {
    const { columns, probabilities } = law.points;
    return Array.from(probabilities, (mass, i) => ({ time: columns[0][i], mass }));
  }
  const offset = law.continuous[0] ? law.lattice(0)?.offset : 0;
  if (offset === undefined) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${place} is the marginal of a distribution on several clocks and has no closed form, but a time in a race must be a one-clock family, a table, a distribution of your own or a mixture of those.`,
    );
  }
  const beyond = (count: number): number => law.cells([Float64Array.of(offset + count - 0.5)])[1];
  let count = 64;
  while (count < MOST_TABULATED && beyond(count) > 1e-300) count *= 4;
  const left = beyond(count);
  if (left > 1e-20) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} has a probability of ${left} beyond its first ${count} points, but a distribution of your own in a race may leave at most 1e-20 there.`,
    );
  }
  const masses = law.cells([Float64Array.from({ length: count }, (_, k) => offset + k + 0.5)]);
  return Array.from(masses, (mass, k) => ({ time: offset + k, mass })).filter(({ mass }) => mass > 0);
}

// E[g(X); X wins] over a range of X, for one component of an entrant: ∫ g G dF, where G is the chance that no rival
// comes first. All terms are positive and each range is held to a tolerance relative to its own total, so a chance of
// 1e-200 keeps its digits.
import { MarkovRenewalError } from '../../base/errors.js';
import { pow } from '../../math/elementary.js';
import { countBelow } from '../../math/sums.js';
import type { Univariate } from '../law.js';

/** g(x) = |x − centre|^power. */
interface Power {
  readonly centre: number;
  readonly power: number;
}

/** What differs between a family with a density and one on whole numbers. A stretch is (from, to]. */
export interface Integrand {
  readonly family: Univariate;
  /** The family lies in (start, ∞). */
  readonly start: number;
  /** Ascending: where G changes abruptly. No stretch crosses one. */
  readonly breaks: readonly number[];
  /** The most and the least that G is on a stretch. */
  bounds(from: number, to: number): readonly [most: number, least: number];
  /** The average of g G over a stretch of probability `own`, if it can be had within `allowed` without dividing it. */
  average(
    from: number,
    to: number,
    own: number,
    g: (x: number) => number,
    allowed: number,
  ): number | undefined;
  /** Where to divide a stretch. */
  middle(from: number, to: number): number;
}

type Integral = (from: number, to: number, weight?: Power) => number;

interface RaceStretch {
  readonly from: number;
  readonly to: number;
  /** P(from < X ≤ to). */
  readonly own: number;
  /** Bounds on its integral. */
  readonly most: number;
  readonly least: number;
}

/** How closely two rules must agree, relative to the total. The finer one, which is taken, is far closer. */
const AGREEMENT = 1e-12;
/** Bounds this close, relative to the total, need no rule. */
const TIGHT = 1e-15;
/** Smaller probabilities have begun to underflow. */
export const LEAST_PROBABILITY = 1e-290;
/** The most probability that may be left undecided between two neighbouring doubles. */
const MOST_UNDECIDED = 1e-10;

const ONE: Power = { centre: 0, power: 0 };

/** The probability of a stretch, from the smaller tail, and where to divide one that may be endless. */
export function dividing({
  family,
  middle,
}: Integrand): Record<'chance' | 'middle', (from: number, to: number) => number> {
  const median = Math.max(family.quantile(0.5), family.continuous ? 1e-300 : 1);
  return {
    chance: (from, to) =>
      Math.max(
        to <= median ? family.cdf(to) - family.cdf(from) : family.survival(from) - family.survival(to),
        0,
      ),
    middle: (from, to) => (to < Infinity ? middle(from, to) : Math.max(2 * from, median)),
  };
}

export function integralOf(integrand: Integrand, place: string): Integral {
  const { breaks } = integrand;
  const { chance, middle } = dividing(integrand);

  return (start, end, { centre, power } = ONE) => {
    const g = (x: number): number => pow(Math.abs(x - centre), power);
    /** What the total is known to reach. Tolerances are relative to it. */
    let floor = LEAST_PROBABILITY;

    const measure = (from: number, to: number): RaceStretch => {
      const own = chance(from, to);
      const [most, least] = own > 0 ? integrand.bounds(from, to) : [0, 0];
      if (own * most === 0) return { from, to, own, most: 0, least: 0 };
      // An endless stretch is judged by g a little way along it: once that is negligible, so is the rest.
      const [first, last] = [g(from), g(to < Infinity ? to : middle(from, to))];
      const lower = own * least * (from < centre && centre < to && power > 0 ? 0 : Math.min(first, last));
      floor = Math.max(floor, lower);
      return { from, to, own, most: own * most * Math.max(first, last), least: lower };
    };

    const integrate = ({ from, to, own, most, least }: RaceStretch): number => {
      const between = (most + least) / 2;
      if (most === Infinity || (to < Infinity ? most - least : most) <= TIGHT * floor) return between;
      // As in `average`, a step of G shows less where g is small.
      const visible = power > 0 ? Math.min(g(from) / g(to), g(to) / g(from)) : 1;
      const allowed = (AGREEMENT * floor * visible) / own;
      const mean = to < Infinity ? integrand.average(from, to, own, g, allowed) : undefined;
      if (mean !== undefined) return own * mean;
      const cut = middle(from, to);
      if (!(cut > from && cut < to)) {
        if (power > 0 || most - least <= MOST_UNDECIDED) return between;
        throw new MarkovRenewalError(
          'INACCURATE',
          `${place} and a rival crowd together more closely than doubles can tell apart, so the race cannot be decided to 1e-10.`,
        );
      }
      // The larger half first, as it raises the floor for the other.
      const [early, late] = [measure(from, cut), measure(cut, to)];
      return early.most >= late.most
        ? integrate(early) + integrate(late)
        : integrate(late) + integrate(early);
    };

    let [total, from] = [0, start];
    for (let n = countBelow(breaks, start); n < breaks.length && breaks[n] < end; n++) {
      total += integrate(measure(from, breaks[n]));
      floor = Math.max(floor, total);
      from = breaks[n];
    }
    return total + integrate(measure(from, end));
  };
}

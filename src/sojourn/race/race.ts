// A race on one clock: independent times T_j, of which the earliest is taken. Entrant j wins at t with
// q_j(dt) = F_j(dt) Π_{k≠j} S_k(t). The chain needs its total, p_j, and the law q_j / p_j of the sojourn given that win.
import { total } from '../../math/sums.js';
import { exp } from '../../math/elementary.js';
import { mixtureLaw } from '../families/mixture.js';
import type { Law, Part, Random } from '../law.js';
import { tableLaw } from '../table.js';
import { defineLaw, emptyCells, infiniteMoment } from '../tables.js';
import { winningDraw } from './draw.js';
import { type Entrant, type RacePoint, readEntrant, type RaceTerm, unbeaten } from './entrant.js';
import { integralOf, LEAST_PROBABILITY } from './integral.js';
import { densityIntegrand, latticeIntegrand } from './integrands.js';

/** One entrant among its rivals. `place` is for messages. */
interface RaceRunner {
  readonly entrants: readonly Entrant[];
  readonly index: number;
  readonly place: string;
}

/** A family on whole numbers that can win at no more points than this becomes a table. */
const MOST_LISTED = 1024;

/** For each time, its chance of winning and the law of the sojourn given that it does. */
export function runRace(times: readonly { readonly law: Law; readonly place: string }[]): Part[] {
  if (times.length === 1) return [{ weight: 1, law: times[0].law }];
  const entrants = times.map(({ law, place }) => readEntrant(law, place));
  const wins = times.map(({ place }, index) => waysToWin({ entrants, index, place }));
  const chances = wins.map((parts) => total(parts.map(({ weight }) => weight)));
  const all = total(chances);
  return wins.map((parts, j) => {
    if (parts.length === 0) return { weight: 0, law: times[j].law };
    const shares = parts.map(({ weight, law }) => ({ weight: weight / chances[j], law }));
    return { weight: chances[j] / all, law: mixtureLaw(shares) };
  });
}

/** A part for each component of the entrant that can win, so that densities and atoms stay apart. */
function waysToWin(runner: RaceRunner): Part[] {
  const { densities, lattices, points } = runner.entrants[runner.index];
  const end = lastTime(runner.entrants);
  const few = lattices.filter(
    ({ family, shift }) => Math.min(family.most, end - shift) - family.least < MOST_LISTED,
  );
  const terms = [...densities, ...lattices.filter((term) => !few.includes(term))];
  return [
    ...terms.map((term) => winningTerm(term, runner, end)),
    winningPoints([...points, ...few.flatMap((term) => pointsUpTo(term, end + 1))], runner),
  ].filter((part) => part !== undefined);
}

/** The time by which the race is surely over. */
function lastTime(entrants: readonly Entrant[]): number {
  return Math.min(...entrants.map(({ knots }) => knots.reduce((last, knot) => Math.max(last, knot))));
}

function pointsUpTo({ weight, family, shift }: RaceTerm, end: number): RacePoint[] {
  const points: RacePoint[] = [];
  for (let k = family.least; k <= family.most && shift + k <= end; k++) {
    points.push({ time: shift + k, mass: weight * exp(family.logDensity(k)) });
  }
  return points;
}

function winningPoints(points: readonly RacePoint[], { entrants, index }: RaceRunner): Part | undefined {
  const masses = points.map(({ time, mass }) => mass * unbeaten(entrants, index, time, 0));
  const weight = total(masses);
  if (weight < LEAST_PROBABILITY) return undefined;
  const at = points.map(({ time }) => [time]);
  return { weight, law: tableLaw(at, masses) };
}

function winningTerm(term: RaceTerm, { entrants, index, place }: RaceRunner, end: number): Part | undefined {
  const { family, shift } = term;
  const { continuous, least } = family;
  const rivals = entrants.filter((_, k) => k !== index);
  const integrand = continuous ? densityIntegrand(term, rivals) : latticeIntegrand(term, entrants, index);
  const { start } = integrand;
  const integral = integralOf(integrand, place);
  const chance = integral(start, Infinity);
  if (term.weight * chance < LEAST_PROBABILITY) return undefined;

  const known = new Map<string, number>();
  // Tails that fall as powers of the time multiply, so the orders at which their moments end add up.
  const heavyFrom = rivals.reduce(
    (order, { densities, lattices }) =>
      order + Math.min(...[...densities, ...lattices].map((part) => part.family.heavyFrom)),
    family.heavyFrom,
  );
  const momentAbout = (centre: number, power: number): number => {
    if (power >= heavyFrom)
      throw infiniteMoment([power], 'a race', 'no entrant has a tail that is light enough');
    const key = `${centre} ${power}`;
    const value = known.get(key) ?? integral(start, Infinity, { centre: centre - shift, power }) / chance;
    known.set(key, value);
    return value;
  };
  let knots: number[] | undefined;
  let draw: ((random: Random) => number) | undefined;
  const law: Law = defineLaw({
    continuous: [continuous || !Number.isInteger(shift)],
    cells([cuts]) {
      const cells = emptyCells([cuts]);
      for (let i = 0, from = start; i < cells.length; i++) {
        const x = i < cuts.length ? cuts[i] - shift : Infinity;
        const to = Math.max(continuous ? x : Math.floor(x), from);
        cells[i] = to > from ? integral(from, to) / chance : 0;
        from = to;
      }
      return cells;
    },
    marginal: () => law,
    moment: ([power]) => momentAbout(0, power),
    covariance: () => [[momentAbout(momentAbout(0, 1), 2)]],
    lattice: () => (continuous ? undefined : { offset: shift + least, span: 1 }),
    knots: () => (knots ??= knotsOf(term, entrants, index, end)),
    sample(random) {
      draw ??= winningDraw(integrand, (x) => unbeaten(entrants, index, shift, x), chance);
      return [shift + draw(random)];
    },
  });
  return { weight: term.weight * chance, law };
}

/**
 * A term's start, and its rivals' knots until the race is over. A density also steps at each atom of a rival's lattice.
 * Where there are more of those than can be listed, the steps are small or come late.
 */
function knotsOf(term: RaceTerm, entrants: readonly Entrant[], index: number, end: number): number[] {
  const { family, shift } = term;
  const rivals = entrants.filter((_, k) => k !== index);
  const first = shift + family.least;
  const atoms = rivals
    .flatMap(({ lattices }) => (family.continuous ? lattices : []))
    .flatMap((lattice) => {
      const from = Math.max(lattice.family.quantile(1e-17), Math.ceil(first - lattice.shift));
      return Array.from({ length: MOST_LISTED }, (_, k) => lattice.shift + from + k);
    })
    .filter((time) => family.survival(time - shift) * unbeaten(entrants, index, time, 0) > 1e-20);
  const later = [...rivals.flatMap(({ knots }) => knots), ...atoms, shift + family.most].filter(
    (time) => time > first && time <= end && time < Infinity,
  );
  return [...new Set([first, ...later])].sort((a, b) => a - b);
}

// The empirical kernel on several clocks where each censored spell was watched up to some limits, and is known only to
// have ended outside them. Its maximum likelihood is found by sharing each such spell among the seen points that it
// allows, in proportion to their masses, until nothing moves: Turnbull's self-consistency.
import { accumulate, pointCount, pointIndex } from '../base/box.js';
import { MarkovRenewalError } from '../base/errors.js';
import { allocate } from '../base/limits.js';
import { sum } from '../math/lists.js';
import { countBelow } from '../math/sums.js';
import type { Frequencies } from './frequencies.js';
import { CENSORED, type Counted, groupBy, totalCount } from './tally.js';

/** The sharing ends once no mass moves by this share of itself. */
const SETTLED = 1e-13;
/** In sums, which is some seconds. */
const MOST_WORK = 2e9;

/** Of cases on a grid, none of which entered late. */
export function frequenciesWithinHorizons(cases: readonly Counted[]): Frequencies {
  const groups = [...groupBy(cases, ({ to, duration }) => `${to} ${duration.join()}`).values()];
  const alike = groups.map((same) => ({ ...same[0], count: totalCount(same) }));
  const [seen, censored] = [
    alike.filter(({ to }) => to !== CENSORED),
    alike.filter(({ to }) => to === CENSORED),
  ];

  // Only the order of a point among the limits matters, so sums over boxes are taken on the grid of the limits' ranks.
  const edges = cases[0].duration.map((_, u) =>
    [...new Set(censored.map(({ duration }) => duration[u]))].sort((a, b) => a - b),
  );
  const last = edges.map(({ length }) => length);
  const nodeOf = ({ duration }: Counted): number =>
    pointIndex(
      duration.map((k, u) => countBelow(edges[u], k)),
      last,
    );
  const [points, corners] = [seen.map(nodeOf), censored.map(nodeOf)];
  const grid = allocate(pointCount(last), 'The table of the limits of suspensions');
  /** For each censored spell, the total of `masses` within its limits. */
  const withinLimits = (masses: readonly number[]): number[] => {
    grid.fill(0);
    points.forEach((node, n) => (grid[node] += masses[n]));
    accumulate(grid, last);
    return corners.map((node) => grid[node]);
  };
  /** For each point, the total of `weights` over the censored spells whose limits hold it. */
  const holding = (weights: readonly number[]): number[] => {
    grid.fill(0);
    corners.forEach((node, n) => (grid[grid.length - 1 - node] += weights[n]));
    accumulate(grid, last);
    return points.map((node) => grid[grid.length - 1 - node]);
  };

  // Where limits hold every seen point, their spells need one more, which lies beyond all limits.
  const hasBeyond = withinLimits(seen.map(() => 1)).includes(seen.length);
  const spells = totalCount(cases);
  let masses = seen.map(({ count }) => count / (hasBeyond ? spells : totalCount(seen)));
  let left = hasBeyond ? totalCount(censored) / spells : 0;
  for (let work = 0; work < MOST_WORK; work += 4 * last.length * grid.length + 50 * alike.length + 500) {
    const outside = withinLimits(masses).map((within) => 1 - within);
    const weights = censored.map(({ count }, n) => count / outside[n]);
    const [all, refusing, before] = [sum(weights), holding(weights), masses];
    masses = seen.map(({ count }, n) => (count + before[n] * (all - refusing[n])) / spells);
    left *= all / spells;
    if (masses.some((mass, n) => Math.abs(mass - before[n]) > SETTLED * mass)) continue;
    const terms = [...masses, ...outside].map(
      (chance, n) => (seen[n] ?? censored[n - seen.length]).count * Math.log(chance),
    );
    return {
      atoms: seen.map(({ to, duration }, n) => ({ to, at: duration, mass: masses[n] })),
      left,
      longest: edges.map((own) => own[own.length - 1]),
      logLikelihood: sum(terms),
    };
  }
  throw new MarkovRenewalError(
    'NOT_CONVERGED',
    `The empirical kernel did not settle, with ${censored.length} different limits among the suspensions; use longer options.steps, or fit a family.`,
  );
}

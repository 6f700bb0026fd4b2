// A life on one clock, as a replacement policy needs it: the chance of lasting to any age, and the mean time until then.
import { meanOn } from '../../chain/moments/moments.js';
import { atomsOf, justAfter, listAtoms } from '../../lattice/atoms.js';
import { LAW_ERROR } from '../../lattice/tabulate.js';
import { exp } from '../../math/elementary.js';
import { normalQuantile } from '../../math/normal.js';
import { gaussRule } from '../../math/quadrature.js';
import { countBelow } from '../../math/sums.js';
import { type LogSurvival, logSurvivalOf } from '../../sojourn/hazard.js';
import type { Law } from '../../sojourn/law.js';

export interface LifeTable {
  /** A failure at exactly this age has happened. */
  readonly logSurvival: LogSurvival;
  /** The mean of the lesser of the life and this age. */
  meanUpTo(age: number): number;
  /** The relative error of that. */
  readonly error: number;
  /** Ascending ages, between two of which the life is smooth and changes little. */
  readonly ages: readonly number[];
  /** Those of them at which it may end with a probability of their own. */
  readonly atoms: readonly number[];
}

/** From one age to the next, the normal score of the life rises by at most so much, and counts up to so much either way. */
const SCORES = { step: 0.4, last: 8 };
const MOST_HALVINGS = 50;

export function lifeOf(law: Law): LifeTable {
  const plain = logSurvivalOf([{ weight: 1, law }]);
  const atoms = listAtoms(law, 0, Number.MAX_VALUE / 2);
  const logSurvival: LogSurvival = atoms.length > 0 ? (age) => plain(justAfter(age)) : plain;
  const isStepped = atomsOf(law, 0).only;
  const smooth = isStepped ? [] : agesOf(law);
  const ages = [...new Set([0, ...atoms, ...law.knots(0), ...smooth])]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);

  const { nodes, weights } = gaussRule(isStepped ? 1 : 8);
  /** The integral of the survival function from each edge to the next. */
  const integrals = (edges: readonly number[]): number[] => {
    const lengths = edges.slice(1).map((to, n) => to - edges[n]);
    const points = lengths.flatMap((length, n) => nodes.map((x) => edges[n] + length * x));
    const lasting = law.scalar ? points.map((age) => exp(plain(age))) : tailsAt(law, points).above;
    return lengths.map(
      (length, n) =>
        length * weights.reduce((total, weight, k) => total + weight * lasting[n * nodes.length + k], 0),
    );
  };
  const halves = integrals(ages.flatMap((age, n) => (n > 0 ? [(ages[n - 1] + age) / 2, age] : age)));
  const means = [0];
  let missed = 0;
  let error = 0;
  integrals(ages).forEach((whole, n) => {
    means.push(means[n] + halves[2 * n] + halves[2 * n + 1]);
    missed += Math.abs(whole - halves[2 * n] - halves[2 * n + 1]);
    error = Math.max(error, (4 * missed) / means[n + 1] || 0);
  });
  const mean = meanOn(law, 0);
  return {
    logSurvival,
    meanUpTo(age) {
      if (age === Infinity) return mean;
      const n = Math.max(countBelow(ages, age) - 1, 0);
      return means[n] + integrals([ages[n], age])[0];
    },
    error: error + LAW_ERROR,
    ages,
    atoms,
  };
}

/** Powers of 16 over the life's range, halved in their logarithm until it changes little from one to the next. */
function agesOf(law: Law): number[] {
  let ages = Array.from({ length: 101 }, (_, n) => 16 ** (n - 50));
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const { below, above } = tailsAt(law, ages);
    const scores = ages.map((_, n) =>
      Math.max(Math.min(normalQuantile(below[n], above[n]), SCORES.last), -SCORES.last),
    );
    const rises = scores.map((score, n) => score - scores[n - 1] || 0);
    const isLong = (n: number): boolean =>
      rises[n] > SCORES.step || (rises[n] > 1e-12 && ages[n] > 4 * ages[n - 1]);
    const kept = ages.flatMap((age, n) => {
      if (isLong(n)) return [Math.sqrt(ages[n - 1] * age), age];
      return rises[n] > 1e-12 || rises[n + 1] > 1e-12 ? age : [];
    });
    if (!ages.some((_, n) => isLong(n))) return kept;
    ages = kept;
  }
  return ages;
}

/** The chances of ending by each of some ascending ages, and of lasting past it. */
function tailsAt(law: Law, ages: readonly number[]): { below: Float64Array; above: Float64Array } {
  const below = law.cells([Float64Array.from(ages)]);
  const above = below.slice(1);
  for (let n = 1; n < ages.length; n++) below[n] += below[n - 1];
  for (let n = ages.length - 2; n >= 0; n--) above[n] += above[n + 1];
  return { below, above };
}

/** The limit of the hazard, told from its averages over the last two doublings of age that doubles can follow. */
export function finalHazard(logSurvival: LogSurvival, typical: number): number {
  let age = typical;
  for (let n = 0; n < 200 && logSurvival(2 * age) > -Infinity; n++) age *= 2;
  const [before, last] = [age / 2, age].map((to) => (logSurvival(to / 2) - logSurvival(to)) / (to / 2));
  if (Math.abs(last - before) <= 1e-6 * last) return last;
  return last > before || logSurvival(2 * age) === -Infinity ? Infinity : 0;
}

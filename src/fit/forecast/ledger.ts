// What is added up over a unit's claims. A row of a ledger holds the expected figures for one period. They are linear:
// over the ways that a unit may go, and over the signed pieces of its cover.
import type { Jump } from '../../chain/model/parts.js';
import { claimChances, type Question, type Region, withFirstJumps } from '../../lattice/index.js';
import { incompleteGamma } from '../../math/gamma.js';
import { sum } from '../../math/lists.js';
import type { ClaimCosts } from '../../reliability/costs.js';
import type { ClaimKinds } from '../../reliability/distribution/index.js';
import { solveCosts } from '../../reliability/warranty/shortcuts.js';

export type Row = number[];

export interface Ledger {
  emptyRow(): Row;
  /** For a unit that starts afresh, each figure within each region. */
  solve(
    question: Omit<Question, 'jumps' | 'variance'>,
    jumps: readonly Jump[],
    regions: readonly Region[],
  ): Float64Array[];
  /** Adds a jump that has this `chance`, and `after`: any figures from the state entered, times that chance. */
  addJump(row: Row, jump: Jump, chance: number, after: Row): void;
  /** Adds, with this `weight`, a Poisson number of the jumps of a model of one state. */
  addPoisson(row: Row, weight: number, mean: number): void;
  /**
   * The figures of the claims that are in `late` and not in `early`. Their means are exact. For the rest they are taken
   * to be as those of `like`, each kept or repeated at the odds that give those means; exact if a unit claims once.
   */
  between(early: Row, late: Row, like: Row): Row;
}

/** For each of `rewards` in turn, the mean of its total and the mean square. The first must count the claims. */
export function momentLedger(rewards: readonly ClaimCosts[], hasSquares = true): Ledger {
  return {
    emptyRow: () => new Array<number>(2 * rewards.length).fill(0),
    solve: (question, transitions, regions) =>
      rewards.flatMap((costOf) => {
        const jumps = transitions.map((jump) => {
          const { mean, variance } = costOf(jump.from, jump.to);
          return { ...jump, reward: mean, rewardVariance: variance };
        });
        const [means, variances] = solveCosts(
          { ...question, jumps, variance: hasSquares },
          regions,
        ).estimates;
        return [means.values, means.values.map((mean, n) => (variances?.values[n] ?? 0) + mean * mean)];
      }),
    addJump(row, { from, to }, chance, after) {
      for (let r = 0; r < rewards.length; r++) {
        const { mean, variance } = rewards[r](from, to);
        const [later, square] = after.length > 0 ? [after[2 * r], after[2 * r + 1]] : [0, 0];
        row[2 * r] += chance * mean + later;
        row[2 * r + 1] += chance * (mean * mean + variance) + 2 * mean * later + square;
      }
    },
    addPoisson(row, weight, claims) {
      for (let r = 0; r < rewards.length; r++) {
        const { mean, variance } = rewards[r](0, 0);
        row[2 * r] += weight * claims * mean;
        row[2 * r + 1] += weight * claims * (mean * mean * (1 + claims) + variance);
      }
    },
    between(early, late, like) {
      const means = rewards.map((_, r) => late[2 * r] - early[2 * r]);
      // Where `like` has no claims, those between are taken to come singly.
      if (!(like[0] > 0)) return means.flatMap((mean) => [mean, means[0] > 0 ? (mean * mean) / means[0] : 0]);
      const [ratio, pairs] = [means[0] / like[0], like[1] - like[0]];
      return means.flatMap((mean, r) => {
        const ofPairs = pairs * (like[2 * r] / like[0]) ** 2;
        return [mean, ratio * (like[2 * r + 1] + (ratio - 1) * ofPairs)];
      });
    },
  };
}

/** A claim that is this much less likely than the first is left out of a Poisson number. */
const NEGLIGIBLE = 1e-12;
/** So many claims of one unit are followed under minimal repair. Only its rarest rates of use may pass that. */
const MOST_POISSON = 1000;

/** The chance of each of the claims that `kinds` lists, from which the whole distribution of a cost follows. */
export function chanceLedger({ claims, kindOf }: ClaimKinds, costOf: ClaimCosts): Ledger {
  const add = (row: Row, place: number, chance: number): void => {
    while (row.length <= place) row.push(0);
    row[place] += chance;
  };
  // For each kind of a first claim: what each claim of the unit that it leaves becomes.
  const afterFirst = claims.adds.map((): number[] => []);
  const placeAfter = (first: number, place: number): number => {
    const { before, kind } = claims.listed[place];
    return (afterFirst[first][place] ??= claims.placeOf(claims.after(before, first), kind));
  };
  const kinds = new Map<ReturnType<ClaimCosts>, number>();
  const kindOfJump = ({ from, to }: Jump): number => {
    const cost = costOf(from, to);
    if (!kinds.has(cost)) kinds.set(cost, cost.mean > 0 ? kindOf(cost) : -1);
    return kinds.get(cost) ?? -1;
  };
  return {
    emptyRow: () => [],
    solve(question, transitions, regions) {
      const jumps = transitions.map((jump) => ({
        ...jump,
        reward: costOf(jump.from, jump.to).mean,
        kind: kindOfJump(jump),
      }));
      const asked = withFirstJumps({ ...question, jumps, variance: false }, regions);
      return claimChances(asked, regions, claims).estimates.map(({ values }) => values);
    },
    addJump(row, jump, chance, after) {
      const first = kindOfJump(jump);
      if (first >= 0) add(row, first, chance);
      for (let place = 0; place < after.length; place++)
        add(row, first < 0 ? place : placeAfter(first, place), after[place]);
    },
    addPoisson(row, weight, mean) {
      const least = NEGLIGIBLE * Math.min(mean, 1);
      for (let n = 1, place = 0; n <= MOST_POISSON; n++) {
        const chance = incompleteGamma(n, mean);
        if (!(chance > least)) return;
        add(row, place, weight * chance);
        place = placeAfter(0, place);
      }
    },
    between(early, late, like) {
      const ratio = (sum(late) - sum(early)) / sum(like) || 0;
      return like.map((chance, place) =>
        Math.min(chance * (place < claims.adds.length ? ratio : ratio * ratio), 1),
      );
    },
  };
}

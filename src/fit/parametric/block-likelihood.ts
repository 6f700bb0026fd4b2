// The log-likelihood of one block. Its coordinates are those of each law, then the log-odds of each tied state's exits.
import { logAdd } from '../../math/elementary.js';
import { sum } from '../../math/lists.js';
import { weightedTotal } from '../../math/sums.js';
import { shares, sideBySide } from '../family/form.js';
import { orImpossible } from '../likelihood/point-law.js';
import { logFinish } from '../likelihood/race.js';
import type { Terms } from '../likelihood/terms.js';
import type { Vector } from '../optimise/matrices.js';
import type { Kind, Search } from '../optimise/search.js';
import type { Settings } from '../options.js';
import { type Counted, totalCount } from '../tally.js';
import { type Block, exitCounts, type Source, type Unknown } from './blocks.js';
import { type Candidate, lawLikelihood } from './law-likelihood.js';
import { finishes, spreadsOf, startingSample } from './observations.js';

export interface BlockLikelihood extends Search {
  /** The coordinates of each law, and the probabilities of each tied state's exits. */
  unpack(point: Vector): { laws: Vector[]; probabilities: number[][] };
  starts(): Vector[];
  /** A spell that has no chance at `point`, with its law. */
  impossible(point: Vector): { spell: Counted; law: Unknown } | undefined;
}

/** The terms that involve all the laws of a state. */
interface Joint extends Pick<Terms, 'spells' | 'weights'> {
  readonly source: Source;
  under(laws: readonly Candidate[], probabilities: Vector): Float64Array;
}

export function blockLikelihood({ laws, tied, races }: Block, settings: Settings): BlockLikelihood {
  const parts = laws.map((law) => lawLikelihood(law, settings));
  const counts = tied.map(exitCounts);
  const joints = [
    ...tied.map((source) => tiedTerms(source, parts[laws.indexOf(source.laws[0])].open.get(source) as Terms)),
    ...races.map((source) => raceTerms(source, settings)),
  ];
  const places = joints.map(({ source }) => source.laws.map((law) => laws.indexOf(law)));

  const unpack: BlockLikelihood['unpack'] = (point) => {
    let used = 0;
    const take = (count: number): Vector => point.slice(used, (used += count));
    return {
      laws: laws.map(({ form }) => take(form.kinds.length)),
      probabilities: tied.map(({ exits }) => shares(take(exits.length - 1))),
    };
  };

  const evaluate = (point: Vector): { value: number; spell?: () => Counted | undefined; law?: Unknown } => {
    const { laws: coordinates, probabilities } = unpack(point);
    const candidates: Candidate[] = [];
    for (const [i, part] of parts.entries()) {
      const found = part.at(coordinates[i]);
      if (!found.law) return { value: -Infinity, spell: found.impossible, law: laws[i] };
      candidates.push(found);
    }
    let value = sum(candidates.map((candidate) => candidate.sum));
    for (const [s, { source, spells, weights, under }] of joints.entries()) {
      const terms = under(
        places[s].map((place) => candidates[place]),
        probabilities[s],
      );
      value += weightedTotal(weights, terms);
      if (!Number.isFinite(value)) {
        return { value: -Infinity, spell: () => spells[terms.indexOf(-Infinity)], law: source.laws[0] };
      }
    }
    counts.forEach((row, s) => row.forEach((count, j) => (value += count * Math.log(probabilities[s][j]))));
    return { value: orImpossible(value) };
  };

  /** The starts in which the `taker` has all the censored spells of its states; with none, they are shared out. */
  const startsFor = (taker?: Unknown): Vector[] => {
    const takes = (source: Source): boolean => taker !== undefined && source.laws.includes(taker);
    const shareOf = (source: Source, exit: number): number => {
      if (takes(source)) return Number(source.laws[exit] === taker);
      const row = counts[tied.indexOf(source)];
      return row[exit] / sum(row);
    };
    const ofLaws = laws.map((law, i) => {
      const sample = startingSample(law, shareOf);
      const starts = law.form.starts(sample);
      if (settings.censoring !== 'horizon' || law.form.continuous.length === 1) return starts;
      // Readings at a horizon are not lower bounds on every clock, and can be far off on some.
      const others = law.form.starts(sample.filter(({ finished }) => finished));
      const height = (start: Vector): number => {
        const found = parts[i].at(start);
        return found.law ? found.sum : -Infinity;
      };
      return starts.map((start, n) => (height(others[n]) > height(start) ? others[n] : start));
    });
    const ofExits = tied.map((source, s) => {
      const taken = takes(source) ? totalCount(source.censored) : 0;
      const [first, ...others] = counts[s].map((count, j) => count + taken * shareOf(source, j));
      return [others.map((count) => Math.log(count / first))];
    });
    return sideBySide([...ofLaws, ...ofExits]);
  };

  return {
    kinds: [
      ...laws.flatMap(({ form }) => form.kinds),
      ...tied.flatMap(({ exits }) => exits.slice(1).map((): Kind => 'open')),
    ],
    unpack,
    objective: (point) => evaluate(point).value,
    // The peaks differ in which transition takes the censored spells, so there is a start for each.
    starts() {
      const takers = new Set(tied.flatMap((source) => (source.censored.length > 0 ? source.laws : [])));
      return [...startsFor(), ...Array.from(takers, (taker) => startsFor(taker)[0])];
    },
    impossible(point) {
      const { spell: find, law } = evaluate(point);
      const spell = find?.();
      return spell && law && { spell, law };
    },
  };
}

/** Below this a sum of chances has lost digits to underflow. */
const TINY = 1e-290;

/** log Σ p_j S_j for each open spell. */
function tiedTerms(source: Source, { spells, weights }: Terms): Joint {
  const under: Joint['under'] = (laws, probabilities) => {
    const tails = laws.flatMap(({ open }) => open.get(source) ?? []);
    const terms = new Float64Array(spells.length);
    tails.forEach(({ chances }, j) => {
      for (let n = 0; n < terms.length; n++) terms[n] += probabilities[j] * chances[n];
    });
    const byLogs = (n: number): number =>
      tails.reduce((total, { logs }, j) => logAdd(total, Math.log(probabilities[j]) + logs[n]), -Infinity);
    for (let n = 0; n < terms.length; n++) terms[n] = terms[n] > TINY ? Math.log(terms[n]) : byLogs(n);
    return terms;
  };
  return { source, spells, weights, under };
}

/** The races that ended within an interval. */
function raceTerms(source: Source, settings: Settings): Joint {
  const wide = Array.from(finishes(source, settings)).flatMap(({ spell, interval }) =>
    interval ? [{ spell, interval }] : [],
  );
  const [spread] = spreadsOf(source.exits.flatMap(({ cases }) => cases));
  const [isContinuous] = source.laws[0].form.continuous;
  return {
    source,
    spells: wide.map(({ spell }) => spell),
    weights: wide.map(({ spell }) => spell.count),
    under(laws) {
      const entrants = laws.map(({ law }) => law);
      return Float64Array.from(wide, ({ interval }) =>
        orImpossible(logFinish(entrants, interval, isContinuous, spread)),
      );
    },
  };
}

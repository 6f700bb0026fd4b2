// The log-likelihood of one block. Its coordinates are those of each law, then the log-odds of each tied state's exits.
import { pick, sum } from '../../math/lists.js';
import { weightedTotal } from '../../math/sums.js';
import { orImpossible } from '../../sojourn/likelihood/point-law.js';
import { shares, sideBySide } from '../family/form.js';
import { logTimeLikelihood } from '../likelihood/log-time.js';
import type { LikelihoodTerms } from '../likelihood/terms.js';
import { once } from '../once.js';
import type { Derivatives, ObjectiveSurface } from '../optimise/derivatives.js';
import type { Vector } from '../optimise/matrices.js';
import type { CoordinateKind, Search } from '../optimise/search.js';
import type { FitSettings } from '../options.js';
import type { SpellTally } from '../tally.js';
import { type LikelihoodBlock, exitCounts, type SourceState, type Unknown } from './blocks.js';
import { raceTerms, tiedTerms } from './joint-terms.js';
import { type Candidate, lawLikelihood } from './law-likelihood.js';
import { addOwnSpells, startingSample } from './observations.js';

export interface BlockLikelihood extends Search {
  /** For each law, where its coordinates stand among the block's. */
  readonly places: readonly (readonly number[])[];
  /** The coordinates of each law, and the probabilities of each tied state's exits. */
  unpack(point: Vector): { laws: Vector[]; probabilities: number[][] };
  starts(): Vector[];
  /** A spell that has no chance at `point`, with its law. */
  impossible(point: Vector): { spell: number; law: Unknown } | undefined;
}

export function blockLikelihood(
  block: LikelihoodBlock,
  settings: FitSettings,
  tally: SpellTally,
): BlockLikelihood {
  const { laws, tied } = block;
  const { places, kinds: ofLaws } = placesOf(laws, settings);
  const counts = tied.map(exitCounts);
  const races = block.races
    .map((source) => raceTerms(source, settings, tally))
    .filter(({ spells }) => spells.length > 0);
  // Where the derivatives are exact, these are seldom needed.
  const parts = once(() =>
    laws.map((law) => lawLikelihood(law, settings, tally.groups(), laws.length === 1)),
  );
  const joints = once(() =>
    [
      ...tied.map((source) =>
        tiedTerms(source, parts()[laws.indexOf(source.laws[0])].open.get(source) as LikelihoodTerms),
      ),
      ...races,
    ].map((joint) => ({ ...joint, entrants: joint.source.laws.map((law) => laws.indexOf(law)) })),
  );

  const unpack: BlockLikelihood['unpack'] = (point) => {
    let used = ofLaws.length;
    return {
      laws: places.map((own) => pick(point, own)),
      probabilities: tied.map(({ exits }) => {
        const first = used;
        used += exits.length - 1;
        return shares(point.slice(first, used));
      }),
    };
  };

  const evaluate = (point: Vector): { value: number; spell?: () => number | undefined; law?: Unknown } => {
    const { laws: coordinates, probabilities } = unpack(point);
    const candidates: Candidate[] = [];
    for (const [i, part] of parts().entries()) {
      const found = part.at(coordinates[i]);
      if (!found.laws) return { value: -Infinity, spell: found.impossible, law: laws[i] };
      candidates.push(found);
    }
    let value = sum(candidates.map((candidate) => candidate.sum));
    for (const [s, { source, spells, weights, under, entrants }] of joints().entries()) {
      const terms = under(pick(candidates, entrants), probabilities[s]);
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
    const takes = (source: SourceState): boolean => taker !== undefined && source.laws.includes(taker);
    const shareOf = (source: SourceState, exit: number): number => {
      if (takes(source)) return Number(source.laws[exit] === taker);
      const row = counts[tied.indexOf(source)];
      return row[exit] / sum(row);
    };
    const starts = laws.map((law, i) => {
      const sample = startingSample(law, shareOf);
      const own = law.form.starts(sample);
      if (settings.censoring !== 'horizon' || law.form.continuous.length === 1) return own;
      // Readings at a horizon are not lower bounds on every clock, and can be far off on some.
      const others = law.form.starts(sample.filter(({ finished }) => finished));
      const height = (start: Vector): number => {
        const found = parts()[i].at(start);
        return found.laws ? found.sum : -Infinity;
      };
      return own.map((start, n) => (height(others[n]) > height(start) ? others[n] : start));
    });
    const ofExits = tied.map((source, s) => {
      const taken = takes(source) ? source.censored.total : 0;
      const [first, ...others] = counts[s].map((count, j) => count + taken * shareOf(source, j));
      return [others.map((count) => Math.log(count / first))];
    });
    // A coordinate that laws share starts where the first of them puts it.
    const all = places.flat();
    return sideBySide([...starts, ...ofExits]).map((start) =>
      start.filter((_, k) => k >= all.length || all.indexOf(all[k]) === k),
    );
  };

  const derivatives = tied.length + races.length === 0 ? exactDerivatives(laws, places, settings) : undefined;
  return {
    kinds: [...ofLaws, ...tied.flatMap(({ exits }) => exits.slice(1).map((): CoordinateKind => 'open'))],
    places,
    unpack,
    objective: (point) => derivatives?.(point)?.value ?? evaluate(point).value,
    derivatives,
    // The peaks differ in which transition takes the censored spells, so there is a start for each.
    starts() {
      const takers = new Set(tied.flatMap((source) => (source.censored.length > 0 ? source.laws : [])));
      return [...startsFor(), ...Array.from(takers, (taker) => startsFor(taker)[0])];
    },
    impossible(point) {
      const { spell: find, law } = evaluate(point);
      const spell = find?.();
      return spell === undefined ? undefined : law && { spell, law };
    },
  };
}

/** Where units keep their rate, every law has the first one's coordinates for it. */
function placesOf(
  laws: readonly Unknown[],
  { keepsRate }: FitSettings,
): { places: number[][]; kinds: CoordinateKind[] } {
  const kinds: CoordinateKind[] = [];
  const places: number[][] = [];
  for (const { form } of laws) {
    const shared = keepsRate && places.length > 0 ? pick(places[0], laws[0].form.ofRate ?? []) : [];
    places.push(form.kinds.map((kind, i) => shared[form.ofRate?.indexOf(i) ?? -1] ?? kinds.push(kind) - 1));
  }
  return { places, kinds };
}

/** Of laws that no term joins, where each has them. */
function exactDerivatives(
  laws: readonly Unknown[],
  places: BlockLikelihood['places'],
  settings: FitSettings,
): ObjectiveSurface['derivatives'] {
  const each = laws.flatMap(
    (law) => logTimeLikelihood(law.form, (sink) => addOwnSpells(law, settings, sink), settings.backend) ?? [],
  );
  if (each.length < laws.length) return undefined;
  // A start is tried before the search from it begins.
  let last: { point: Vector; found: Derivatives | undefined } | undefined;
  const at = (point: Vector): Derivatives | undefined => {
    const parts = each.flatMap((own, i) => own(pick(point, places[i])) ?? []);
    if (parts.length < each.length) return undefined;
    return {
      value: sum(parts.map(({ value }) => value)),
      slope: parts.flatMap(({ slope }) => slope),
      information: parts.flatMap(({ information }, i) =>
        information.map((row) => places.flatMap((own, other) => (other === i ? row : own.map(() => 0)))),
      ),
    };
  };
  return (point) => {
    if (!last?.point.every((x, i) => x === point[i])) last = { point, found: at(point) };
    return last?.found;
  };
}

// The log-likelihood of one block. Its coordinates are those of each law, then the log-odds of each tied state's exits.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { parseSojourn } from '../sojourn/parse.js';
import { logAdd } from '../math/elementary.js';
import { sumOver } from '../math/sums.js';
import type { Block, Source, Unknown } from './blocks.js';
import { shares, sideBySide } from './family/form.js';
import { covariance, type Sample } from './family/sample.js';
import { pointLaw } from './likelihood/laws.js';
import { orImpossible } from './likelihood/point-law.js';
import { censoredTerm, finishedTerm } from './likelihood/terms.js';
import type { Vector } from './optimise/matrices.js';
import type { Kind, Search } from './optimise/search.js';
import type { Observing } from './options.js';
import { CENSORED, type Counted, totalCount } from './tally.js';

export interface BlockLikelihood extends Search {
  /** The coordinates of each law, and the probabilities of each tied state's exits. */
  unpack(point: Vector): { laws: Vector[]; probabilities: number[][] };
  starts(): Vector[];
  /** A spell that has no chance at `point`, with its law. */
  impossible(point: Vector): { spell: Counted; law: Unknown } | undefined;
}

export function blockLikelihood({ laws, tied }: Block, how: Observing): BlockLikelihood {
  const parts = laws.map((law) => lawLikelihood(law, tied, how));
  const exitCounts = tied.map(({ exits }) => exits.map(({ cases }) => totalCount(cases)));
  const places = tied.map((source) => source.laws.map((law) => laws.indexOf(law)));

  const unpack: BlockLikelihood['unpack'] = (point) => {
    let used = 0;
    const take = (count: number): Vector => point.slice(used, (used += count));
    return {
      laws: laws.map(({ form }) => take(form.kinds.length)),
      probabilities: tied.map(({ exits }) => shares(take(exits.length - 1))),
    };
  };
  /** log Σ p_j S_j for each censored spell of tied state s. */
  const tiedTerm = (values: readonly LawValue[], s: number, logShares: Vector): ((n: number) => number) => {
    const tails = places[s].map((place) => values[place].tails[s]);
    return (n) => tails.reduce((sum, tail, j) => logAdd(sum, logShares[j] + tail[n]), -Infinity);
  };

  return {
    kinds: [
      ...laws.flatMap(({ form }) => form.kinds),
      ...tied.flatMap(({ exits }) => exits.slice(1).map((): Kind => 'open')),
    ],
    unpack,
    objective(point) {
      const { laws: coordinates, probabilities } = unpack(point);
      const values = parts.map((part, i) => part.at(coordinates[i]));
      let sum = values.reduce((total, value) => total + value.sum, 0);
      for (let s = 0; s < tied.length && sum > -Infinity; s++) {
        const { censored } = tied[s];
        const logShares = probabilities[s].map(Math.log);
        const term = tiedTerm(values, s, logShares);
        sum += sumOver(censored.length, (n) => censored[n].count * term(n));
        sum += sumOver(logShares.length, (j) => exitCounts[s][j] * logShares[j]);
      }
      return orImpossible(sum);
    },
    starts: () =>
      sideBySide([
        ...parts.map((part) => part.starts()),
        ...exitCounts.map(([first, ...others]) => [others.map((count) => Math.log(count / first))]),
      ]),
    impossible(point) {
      const { laws: coordinates, probabilities } = unpack(point);
      const values = parts.map((part, i) => part.at(coordinates[i]));
      for (const [i, { impossible }] of values.entries())
        if (impossible) return { spell: impossible, law: laws[i] };
      if (values.some(({ sum }) => sum === -Infinity)) return undefined;
      for (const [s, source] of tied.entries()) {
        const term = tiedTerm(values, s, probabilities[s].map(Math.log));
        const spell = source.censored.find((_, n) => term(n) === -Infinity);
        if (spell) return { spell, law: source.laws[0] };
      }
      return undefined;
    },
  };
}

interface LawValue {
  /** Over the spells that surely follow the law. */
  readonly sum: number;
  /** For each tied state, the logarithm of the law's chance of each of its censored spells. */
  readonly tails: readonly Vector[];
  readonly impossible?: Counted;
}

/** A difference moves one or two coordinates, so the other laws of a block are found here. */
const REMEMBERED = 64;

function lawLikelihood(
  law: Unknown,
  tied: readonly Source[],
  observing: Observing,
): { at(point: Vector): LawValue; starts(): Vector[] } {
  const { form } = law;
  const axes = form.continuous.length;
  const how = {
    ...observing,
    rounding: observing.rounding.map((unit, u) => (form.continuous[u] ? unit : 0)),
  };
  const cases = law.cases.flat();
  const shared = tied.map((source) => (source.laws.includes(law) ? source.censored : []));
  if (shared.some((run) => run.length > 0) || cases.some(({ to }) => to === CENSORED))
    checkCensoring(law, how);

  const own = sampleOf(cases, 1);
  const spreads = form.continuous.map((_, u) => Math.sqrt(covariance(own, u, u)));
  const terms = cases.map(({ to, duration }) =>
    to === CENSORED ? censoredTerm(duration, how) : finishedTerm(duration, how, spreads),
  );
  const tailTerms = shared.map((run) => run.map(({ duration }) => censoredTerm(duration, how)));

  const evaluate = (point: Vector): LawValue => {
    const model = form.model(point);
    try {
      parseSojourn(model, 'sojourn', axes);
    } catch (error) {
      // A parameter has left the range that the model format allows.
      if (error instanceof MarkovRenewalError) return { sum: -Infinity, tails: [] };
      throw error;
    }
    const candidate = pointLaw(model, axes);
    let impossible: Counted | undefined;
    const sum = sumOver(cases.length, (n) => {
      const term = impossible ? 0 : orImpossible(terms[n](candidate));
      if (term === -Infinity) impossible = cases[n];
      return cases[n].count * term;
    });
    if (impossible) return { sum: -Infinity, tails: [], impossible };
    return { sum, tails: tailTerms.map((run) => run.map((term) => orImpossible(term(candidate)))) };
  };

  const memory = new Map<string, LawValue>();
  return {
    at(point) {
      const key = point.join();
      const value = memory.get(key) ?? evaluate(point);
      memory.delete(key);
      memory.set(key, value);
      if (memory.size > REMEMBERED) memory.delete(memory.keys().next().value as string);
      return value;
    },
    starts() {
      const sample = [own, ...shared.map((run, s) => sampleOf(run, shareOf(law, tied[s])))].flat();
      const starts = form.starts(sample);
      if (how.censoring !== 'horizon' || axes === 1) return starts;
      // Readings at a horizon are not lower bounds on every clock, and can be far off on some.
      const others = form.starts(sample.filter(({ finished }) => finished));
      return starts.map((start, n) => (evaluate(others[n]).sum > evaluate(start).sum ? others[n] : start));
    },
  };
}

function sampleOf(cases: readonly Counted[], share: number): Sample {
  return cases.map(({ to, duration, count }) => ({
    duration,
    weight: count * share,
    finished: to !== CENSORED,
  }));
}

/** The share of a state's finished spells that follow `law`. */
function shareOf(law: Unknown, { exits, laws }: Source): number {
  const counts = exits.map(({ cases }) => totalCount(cases));
  return (counts[laws.indexOf(law)] ?? 0) / counts.reduce((a, b) => a + b);
}

function checkCensoring({ form }: Unknown, { censoring }: Observing): void {
  if (censoring !== 'proportional' || form.continuous.length === 1 || form.continuous.every(Boolean)) return;
  const expected = `"outlasted" or "horizon" for a ${show(form.name)} family that is discrete on some clock`;
  throw unexpected('options.censoring', censoring, expected, 'UNSUPPORTED');
}

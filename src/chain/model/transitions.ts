// A model's transitions, of either kind, and the jumps that they come to.
import { checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import { curedLaw, cureOf } from '../../sojourn/cure.js';
import { mixtureLaw } from '../../sojourn/families/mixture.js';
import type { Law, Part } from '../../sojourn/law.js';
import type { Probability, Sojourn, SojournModel } from '../../sojourn/model.js';
import { parseProbability } from '../../sojourn/parse.js';
import { runRace } from '../../sojourn/race/race.js';
import { checkTotal, optionalText, stateFinder } from './fields.js';
import type { Jump } from './parts.js';
import type { OwnLaw, SojournReader } from './sojourns.js';

export interface Transition<S = SojournModel | Sojourn> {
  readonly from: string;
  readonly to: string;
  /** Those out of a state must sum to 1 within 1e-4, and are rescaled to 1. */
  readonly probability: Probability;
  /** The law of the time spent in `from` before this jump. */
  readonly sojourn: S;
  /** Where a saved or fitted transition has this, it is in a race, and has no `probability` or `sojourn`. */
  readonly after?: S;
  readonly description?: string;
}

/** An entrant in a race, on one clock. It is apart from `Transition`, whose keys a program may read without a test. */
export interface RaceTransition<S = SojournModel | Sojourn> {
  readonly from: string;
  readonly to: string;
  /** Its own time, independent of the others out of `from`. The earliest is taken; of tied ones, the first listed. */
  readonly after: S;
  readonly description?: string;
}

export type CheckedTransition = Transition<SojournModel | OwnLaw> | RaceTransition<SojournModel | OwnLaw>;

/** A transition with its states as indices. */
interface TransitionEntry {
  readonly place: string;
  readonly from: number;
  readonly to: number;
  /** Of the sojourn, or of the transition's own time in a race. */
  readonly law: Law;
  readonly joint?: Jump['joint'];
  /** As written; none in a race. */
  readonly probability?: number;
}

const TRANSITION_KEYS = ['from', 'to', 'probability', 'sojourn', 'after', 'description'];

/** The transitions as they were written, and the jumps of positive probability in the same order. */
export function parseTransitions(
  value: unknown,
  states: readonly string[],
  axes: number,
  readSojourn: SojournReader,
): { written: CheckedTransition[]; jumps: Jump[] } {
  if (!Array.isArray(value)) throw unexpected('transitions', value, 'an array', 'INVALID_MODEL');
  const find = stateFinder(states);
  const entries: TransitionEntry[] = [];

  const written = Array.from(value, (item: unknown, n): CheckedTransition => {
    const place = `transitions[${n}]`;
    const fields = checkRecord(item, place, TRANSITION_KEYS, 'INVALID_MODEL');
    const [from, to] = [find(fields.from, `${place}.from`), find(fields.to, `${place}.to`)];
    const ends = { from: states[from], to: states[to] };
    const description = optionalText(fields.description, `${place}.description`);
    if (fields.after !== undefined) {
      checkEntrant(fields, place, axes);
      const { law, sojourn } = readSojourn(fields.after, `${place}.after`);
      entries.push({ place, from, to, law });
      return { ...ends, after: sojourn, description };
    }
    const probability = parseProbability(fields.probability, `${place}.probability`);
    const { law, joint, sojourn } = readSojourn(fields.sojourn, `${place}.sojourn`);
    entries.push({ place, from, to, law, joint, probability });
    return { ...ends, probability: fields.probability as Probability, sojourn, description };
  });

  const rows = states.map((): TransitionEntry[] => []);
  for (const entry of entries) rows[entry.from].push(entry);
  const race = raceRunner();
  const outcomes = rows.map((row) =>
    isRace(row, states) ? byRace(row, race(row)) : byProbability(row, states),
  );
  const jumps = entries.flatMap((entry) => {
    const { weight = 0, law = entry.law } = outcomes[entry.from].get(entry) ?? {};
    const { from, to, joint } = entry;
    return weight > 0 ? [{ from, to, probability: weight, law, ...(joint && { joint }) }] : [];
  });
  return { written, jumps };
}

function checkEntrant(fields: Record<string, unknown>, place: string, axes: number): void {
  for (const key of ['probability', 'sojourn']) {
    if (fields[key] === undefined) continue;
    throw unexpected(
      `${place}.${key}`,
      fields[key],
      'left out where after is given, as the race decides it',
      'INVALID_MODEL',
    );
  }
  if (axes === 1) return;
  throw new MarkovRenewalError(
    'UNSUPPORTED',
    `${place} has after in a model of ${axes} axes, but a race needs one clock to say which time is the earliest; give each transition a probability and a sojourn.`,
  );
}

/** Whether the transitions out of one state race. They all do, or none does. */
function isRace(row: readonly TransitionEntry[], states: readonly string[]): boolean {
  const racing = row.find(({ probability }) => probability === undefined);
  const drawn = row.find(({ probability }) => probability !== undefined);
  if (!racing || !drawn) return racing !== undefined;
  throw new MarkovRenewalError(
    'INVALID_MODEL',
    `${racing.place} has after and ${drawn.place} has a probability, but the transitions from ${show(states[racing.from])} must all have after, or none.`,
  );
}

/** The probability and the sojourn of each jump out of one state, under the transition that stands for it. */
type StateOutcomes = Map<TransitionEntry, Part>;

function byProbability(row: readonly TransitionEntry[], states: readonly string[]): StateOutcomes {
  if (row.length === 0) return new Map();
  const from = show(states[row[0].from]);
  for (const [first, second] of byTarget(row)) {
    if (!second) continue;
    throw new MarkovRenewalError(
      'INVALID_MODEL',
      `${second.place} goes from ${from} to ${show(states[second.to])} as ${first.place} does, but a pair may appear only once; the family "mixture" joins several distributions.`,
    );
  }
  const probabilities = row.map(({ probability = 0 }) => probability);
  const total = checkTotal(probabilities, `The probabilities of the transitions from ${from}`);
  return new Map(row.map((entry, n) => [entry, { weight: probabilities[n] / total, law: entry.law }]));
}

/** Entrants with the same next state, such as two failure modes, make one jump: either may bring it about. */
function byRace(row: readonly TransitionEntry[], wins: readonly Part[]): StateOutcomes {
  const outcomes: StateOutcomes = new Map();
  for (const same of byTarget(row)) {
    const parts = same.map((entry) => wins[row.indexOf(entry)]);
    const weight = Math.min(sum(parts.map((part) => part.weight)), 1);
    if (weight === 0) continue;
    const shares = parts.map((part) => ({ ...part, weight: part.weight / weight }));
    outcomes.set(same[0], { weight, law: parts.length === 1 ? parts[0].law : mixtureLaw(shares) });
  }
  return outcomes;
}

function byTarget(row: readonly TransitionEntry[]): Iterable<TransitionEntry[]> {
  const groups = new Map<number, TransitionEntry[]>();
  for (const entry of row) if (!groups.get(entry.to)?.push(entry)) groups.set(entry.to, [entry]);
  return groups.values();
}

/** Runs each race once, so that states with the same entrants share their laws. */
function raceRunner(): (row: readonly TransitionEntry[]) => readonly Part[] {
  const numbers = new Map<Law, number>();
  const known = new Map<string, readonly Part[]>();
  return (row) => {
    for (const { law } of row) if (!numbers.has(law)) numbers.set(law, numbers.size);
    const key = row.map(({ law }) => numbers.get(law)).join();
    const wins = known.get(key) ?? raceOf(row);
    known.set(key, wins);
    return wins;
  };
}

/** Where every entrant has a cure share, the race may never end, whichever would have won it. */
function raceOf(row: readonly TransitionEntry[]): readonly Part[] {
  const wins = runRace(row.map(({ law, place }) => ({ law, place: `${place}.after` })));
  const never = row.length > 1 ? row.reduce((chance, { law }) => chance * cureOf(law), 1) : 0;
  return wins.map(({ weight, law }) => ({ weight, law: curedLaw(law, never) }));
}

// Which spells bear on a law, and how.
import type { Form } from '../family/form.js';
import { covariance, type Sample, sampleOf } from '../family/sample.js';
import { ended, entered, outlasting, running } from '../likelihood/evidence.js';
import { type Finish, outrun } from '../likelihood/race.js';
import type { Observation } from '../likelihood/terms.js';
import type { Observing, Settings } from '../options.js';
import { type Counted, joined } from '../tally.js';
import type { Source, Unknown } from './blocks.js';

function observing({ continuous }: Form, settings: Settings): Observing {
  return {
    ...settings,
    continuous,
    rounding: settings.rounding.map((unit, u) => (continuous[u] ? unit : 0)),
  };
}

/** The spells of a state whose next state is open: the censored ones, and all that entered late, as they were then. */
export function* openSpells(source: Source, form: Form, settings: Settings): Generator<Observation> {
  const how = observing(form, settings);
  for (const spell of source.censored) {
    yield { spell, weight: spell.count, evidence: running(spell.duration, spell.cover, how) };
  }
  for (const spell of source.late) yield { spell, weight: -spell.count, evidence: entered(spell, how) };
}

/** The terms that involve one law and no other. */
export function* ownSpells(law: Unknown, settings: Settings): Generator<Observation> {
  const { form, uses } = law;
  const how = observing(form, settings);
  const isRounded = how.rounding.some((unit) => unit > 0);
  const spreads = isRounded
    ? spreadsOf(joined(uses.map(({ source, exit }) => source.exits[exit].cases)))
    : [];
  for (const { source, exit } of uses) {
    if (source.kind === 'race') yield* racingSpells(source, exit, settings);
    else {
      for (const spell of source.exits[exit].cases) {
        yield { spell, weight: spell.count, evidence: ended(spell, how, spreads) };
      }
    }
    if (source.kind === 'race' || (source.kind === 'apart' && exit === 0)) {
      yield* openSpells(source, form, settings);
    }
  }
}

/** A race that ended at a known time is a failure of its winner, and a suspension of each other entrant. */
function* racingSpells(source: Source, entrant: number, settings: Settings): Generator<Observation> {
  const [isContinuous] = source.laws[0].form.continuous;
  for (const { winner, interval, ...observation } of finishes(source, settings)) {
    const { evidence } = observation;
    if (interval) continue;
    if (winner === entrant || evidence.kind !== 'box') yield observation;
    else
      yield {
        ...observation,
        evidence: outlasting([outrun(evidence.low[0], entrant, winner, isContinuous)]),
      };
  }
}

/** The finished spells of a race, with an `interval` where the time of the end is not known. */
export function* finishes(
  source: Source,
  settings: Settings,
): Generator<Observation & { winner: number; interval?: Finish }> {
  const how = observing(source.laws[0].form, settings);
  const spreads = spreadsOf(source.exits.flatMap(({ cases }) => cases));
  for (const [winner, { cases }] of source.exits.entries()) {
    for (const spell of cases) {
      const evidence = ended(spell, how, spreads);
      const [low, high] = evidence.kind === 'box' ? [evidence.low[0], evidence.high[0]] : [0, 0];
      yield {
        spell,
        weight: spell.count,
        evidence,
        winner,
        interval: low < high ? { winner, low, high } : undefined,
      };
    }
  }
}

/** The standard deviation of finished spells on each clock. */
export function spreadsOf(cases: readonly Counted[]): number[] {
  const sample = sampleOf(cases, 1);
  return cases[0].duration.map((_, u) => Math.sqrt(covariance(sample, u, u)));
}

/** The spells from which a law's search starts. It gets the `shareOf` each tied state's censored ones. */
export function startingSample({ uses }: Unknown, shareOf: (source: Source, exit: number) => number): Sample {
  const parts = uses.map(({ source, exit }) => {
    const { kind, exits, censored } = source;
    const own = sampleOf(exits[exit].cases, 1);
    if (kind === 'tied') return own.concat(sampleOf(censored, shareOf(source, exit)));
    if (kind === 'apart') return exit === 0 ? own.concat(sampleOf(censored, 1)) : own;
    const lost = exits.flatMap(({ cases }, other) => (other === exit ? [] : sampleOf(cases, 1)));
    return own.concat(
      sampleOf(censored, 1),
      lost.map((item) => ({ ...item, finished: false })),
    );
  });
  return joined(parts);
}

// Which spells bear on a law, and how.
import type { Form } from '../family/form.js';
import { covariance, type Sample, sampleOf } from '../family/sample.js';
import { type Evidence, outlasting } from '../likelihood/evidence.js';
import { outrun } from '../likelihood/race.js';
import type { AddTerm } from '../likelihood/terms.js';
import {
  evidenceOfAdmission,
  evidenceOfEnd,
  evidenceOfRate,
  evidenceOfSuspension,
} from '../likelihood/unit.js';
import type { Observing, Settings } from '../options.js';
import { type Counted, joined } from '../tally.js';
import type { Source, Unknown } from './blocks.js';

/** `finished` are the spells whose spread tells how fine the rounding is. */
function observing(
  { continuous }: Form,
  settings: Settings,
  finished: readonly (readonly Counted[])[],
): Observing {
  const { censoring, roundingMode, isMinimal } = settings;
  const rounding = settings.rounding.map((unit, u) => (continuous[u] ? unit : 0));
  const sample = rounding.some(Boolean) ? joined(finished.map((cases) => sampleOf(cases, 1))) : [];
  const spreads = rounding.map((_, u) => Math.sqrt(covariance(sample, u, u)));
  return { censoring, rounding, roundingMode, continuous, isMinimal, spreads };
}

export function observingOf(source: Source, form: Form, settings: Settings): Observing {
  return observing(
    form,
    settings,
    source.exits.map(({ cases }) => cases),
  );
}

/** The spells of a state whose next state is open: the censored ones, and all as they were when they came into the records. */
export function addOpenSpells(source: Source, form: Form, settings: Settings, add: AddTerm): void {
  const how = observingOf(source, form, settings);
  for (const spell of source.censored) add(spell, spell.count, evidenceOfSuspension(spell, how));
  const admitted = source.kind === 'race' ? [] : source.truncated;
  for (const spell of [...source.late.filter(({ truncation }) => !truncation), ...admitted])
    add(spell, -spell.count, evidenceOfAdmission(spell, how));
}

/** The terms that involve one law and no other. */
export function addOwnSpells({ form, uses }: Unknown, settings: Settings, add: AddTerm): void {
  const how = observing(
    form,
    settings,
    uses.map(({ source, exit }) => source.exits[exit].cases),
  );
  for (const { source, exit } of uses) {
    if (source.kind === 'race') addRacingSpells(source, exit, settings, add);
    else for (const spell of source.exits[exit].cases) add(spell, spell.count, evidenceOfEnd(spell, how));
    if (source.kind === 'race' || (source.kind === 'apart' && exit === 0))
      addOpenSpells(source, form, settings, add);
    if (settings.usageRate === 'per-unit') addRates(source.exits[exit].cases, how, add);
    if (settings.usageRate === 'per-unit' && exit === 0) addRates(source.censored, how, add);
  }
}

/** All laws share that of the rate, so any of them may take a unit's. */
function addRates(cases: readonly Counted[], how: Observing, add: AddTerm): void {
  for (const spell of cases) {
    if (spell.rate?.share) add(spell, spell.count * spell.rate.share, evidenceOfRate(spell.rate, how));
  }
}

/** When a spell ended, if that is known. */
function timeOf(evidence: Evidence): number | undefined {
  if (evidence.kind === 'intensity') return evidence.point[0];
  return evidence.kind === 'box' && evidence.low[0] === evidence.high[0] ? evidence.low[0] : undefined;
}

/** A race that ended at a known time is a failure of its winner, and a suspension of each other entrant. */
function addRacingSpells(source: Source, entrant: number, settings: Settings, add: AddTerm): void {
  const how = observingOf(source, source.laws[0].form, settings);
  source.exits.forEach(({ cases }, winner) => {
    for (const spell of cases) {
      const evidence = evidenceOfEnd(spell, how);
      const time = timeOf(evidence);
      if (time === undefined) continue;
      add(
        spell,
        spell.count,
        winner === entrant ? evidence : outlasting([outrun(time, entrant, winner, how.continuous[0])]),
      );
    }
  });
}

/** A term that involves every entrant of a race. It has no `winner` where any will do. */
export interface Finish {
  readonly spell: Counted;
  readonly weight: number;
  readonly evidence: Evidence;
  readonly winner?: number;
}

/** The spells that ended at an unknown time, and those that are in the records only because they ended. */
export function finishesOf({ exits, truncated }: Source, how: Observing): Finish[] {
  const ends = exits.flatMap(({ cases }, winner) =>
    cases.flatMap((spell): Finish[] => {
      const evidence = evidenceOfEnd(spell, how);
      return timeOf(evidence) === undefined ? [{ spell, weight: spell.count, evidence, winner }] : [];
    }),
  );
  return ends.concat(
    truncated.map((spell) => ({ spell, weight: -spell.count, evidence: evidenceOfAdmission(spell, how) })),
  );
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

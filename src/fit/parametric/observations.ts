// Which spells bear on a law, and how.
import type { Form } from '../family/form.js';
import { covariance, type Sample, sampleOf } from '../family/sample.js';
import { type Evidence, outlasting } from '../likelihood/evidence.js';
import { outrun } from '../likelihood/race.js';
import type { AddTerm, Sink } from '../likelihood/terms.js';
import {
  evidenceOfAdmission,
  evidenceOfEnd,
  evidenceOfRate,
  evidenceOfSuspension,
} from '../likelihood/unit.js';
import type { Observing, FitSettings } from '../options.js';
import type { Reach } from '../../sojourn/likelihood/point-law.js';
import { type Cases, isPlain } from '../table.js';
import type { SourceState, Unknown } from './blocks.js';

/** `finished` are the spells whose spread tells how fine the rounding is. */
function observing({ continuous }: Form, settings: FitSettings, finished: readonly Cases[]): Observing {
  const { censoring, roundingMode, isMinimal, keepsRate } = settings;
  const rounding = settings.rounding.map((unit, u) => (continuous[u] ? unit : 0));
  const sample = rounding.some(Boolean) ? finished.flatMap((cases) => sampleOf(cases, 1)) : [];
  const spreads = rounding.map((_, u) => Math.sqrt(covariance(sample, u, u)));
  return { censoring, rounding, roundingMode, continuous, isMinimal, keepsRate, spreads };
}

export function observingOf(source: SourceState, form: Form, settings: FitSettings): Observing {
  return observing(
    form,
    settings,
    source.exits.map(({ cases }) => cases),
  );
}

function addCases(cases: Cases, reach: Reach, how: Observing, { add, addPlain }: Sink): void {
  if (addPlain && isPlain(cases.table) && how.rounding[0] === 0) return addPlain(cases, reach);
  const evidenceOf = reach === 'at' ? evidenceOfEnd : evidenceOfSuspension;
  cases.forEach((item) => add(item.spell, item.count, evidenceOf(item, how)));
}

/** The spells of a state whose next state is open: the censored ones, and all as they were when they came into the records. */
export function addOpenSpells(source: SourceState, form: Form, settings: FitSettings, sink: Sink): void {
  const how = observingOf(source, form, settings);
  const { add } = sink;
  addCases(source.censored, 'beyond', how, sink);
  // Truncation involves all the entrants of a race at once.
  const admitted = [
    source.late.filter(({ truncation }) => !truncation),
    ...(source.kind === 'race' ? [] : [source.truncated]),
  ];
  for (const cases of admitted)
    cases.forEach((item) => add(item.spell, -item.count, evidenceOfAdmission(item, how)));
}

/** The terms that involve one law and no other. */
export function addOwnSpells({ form, uses }: Unknown, settings: FitSettings, sink: Sink): void {
  const { add } = sink;
  const how = observing(
    form,
    settings,
    uses.map(({ source, exit }) => source.exits[exit].cases),
  );
  for (const { source, exit } of uses) {
    if (source.kind === 'race') addRacingSpells(source, exit, settings, add);
    else addCases(source.exits[exit].cases, 'at', how, sink);
    if (source.kind === 'race' || (source.kind === 'apart' && exit === 0))
      addOpenSpells(source, form, settings, sink);
    if (!settings.keepsRate || exit > 0) continue;
    // All laws share that of the rate, so a state's first takes the rates of the units that start there.
    source.all.forEach(({ spell, count, rate }) => {
      if (rate?.share) add(spell, count * rate.share, evidenceOfRate(rate, how));
    });
  }
}

/** When a spell ended, if that is known. */
function timeOf(evidence: Evidence): number | undefined {
  if (evidence.kind === 'intensity') return evidence.point[0];
  return evidence.kind === 'box' && evidence.low[0] === evidence.high[0] ? evidence.low[0] : undefined;
}

/** A race that ended at a known time is a failure of its winner, and a suspension of each other entrant. */
function addRacingSpells(source: SourceState, entrant: number, settings: FitSettings, add: AddTerm): void {
  const how = observingOf(source, source.laws[0].form, settings);
  source.exits.forEach(({ cases }, winner) =>
    cases.forEach((item) => {
      const evidence = evidenceOfEnd(item, how);
      const time = timeOf(evidence);
      if (time === undefined) return;
      const outlasted = outrun(time, entrant, winner, how.continuous[0]);
      add(item.spell, item.count, winner === entrant ? evidence : outlasting([outlasted]));
    }),
  );
}

/** A term that involves every entrant of a race. It has no `winner` where any will do. */
export interface Finish {
  readonly spell: number;
  readonly weight: number;
  readonly evidence: Evidence;
  readonly winner?: number;
}

/** The spells that ended at an unknown time, and those that are in the records only because they ended. */
export function finishesOf({ exits, truncated }: SourceState, how: Observing): Finish[] {
  const finishes: Finish[] = [];
  exits.forEach(({ cases }, winner) =>
    cases.forEach((item) => {
      const evidence = evidenceOfEnd(item, how);
      if (timeOf(evidence) === undefined)
        finishes.push({ spell: item.spell, weight: item.count, evidence, winner });
    }),
  );
  truncated.forEach((item) =>
    finishes.push({ spell: item.spell, weight: -item.count, evidence: evidenceOfAdmission(item, how) }),
  );
  return finishes;
}

/** The spells from which a law's search starts. It gets the `shareOf` each tied state's censored ones. */
export function startingSample(
  { uses }: Unknown,
  shareOf: (source: SourceState, exit: number) => number,
): Sample {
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
  return parts.flat();
}

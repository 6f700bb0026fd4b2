// The model under check, and how its records were taken.
import { checkChoice, checkNumber } from '../../base/checks.js';
import { perAxis } from '../../base/clocks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { MarkovRenewalChain } from '../../chain/chain.js';
import { type ChainParts, stateIndex } from '../../chain/model/parts.js';
import { sumOver } from '../../math/sums.js';
import { groupingsOf } from '../../records/groupings.js';
import type { Spell, Spells } from '../../records/spells.js';
import { parseLimits } from '../../reliability/limits.js';
import { checkSpells } from '../check-spells.js';
import { type Censoring, CENSORINGS, ROUNDING_MODES, SHARE_BELOW } from '../options.js';
import { areMultiples, inDateUnit } from '../other-records.js';
import { groupBy, totalCount } from '../tally.js';
import { someParts, spreadOf } from '../uncertainty/spread.js';
import { type CheckedRecords, recordsOf, withGroupings } from './records.js';

export type Notes = (Notice | string)[];

export interface Observation {
  readonly chain: MarkovRenewalChain;
  readonly parts: ChainParts;
  readonly records: CheckedRecords;
  /** The clock by which observation is taken to end: the first that every spell has a reading of, or else −1. */
  readonly lead: number;
  readonly clocks: readonly ObservedClock[];
  /** What a censored spell shows on several clocks. */
  readonly censoring: Censoring;
  /** Whether a spell comes after a jump of its unit. */
  isLater(spell: Spell): boolean;
}

export interface ObservedClock {
  readonly name: string;
  /** Past it a jump would not have been seen. */
  readonly limit: number;
  /** The unit to which times were rounded; 0 where they are exact. */
  readonly rounding: number;
  /** How far above its reading the end of a spell may lie. */
  readonly above: number;
  /** How much longer than its reading a censored spell is known to have lasted. */
  readonly outlasted: number;
}

/** So many spells censored at one reading, which no spell passes, were stopped by it. */
const FEWEST_AT_LIMIT = 5;

/**
 * `fit` is a fit, a chain or a model. What it does not say of the records is as the model's own were observed, or else
 * as a fit takes it by default. `notes` gets a sentence wherever the two disagree.
 */
export function observe(spellsGiven: unknown, fit: unknown, notes: Notes): Observation {
  if (
    typeof fit !== 'object' ||
    fit === null ||
    !['model', 'transitions', 'toJSON'].some((key) => key in fit)
  ) {
    throw unexpected('fit', fit, 'a fit, a chain or a model');
  }
  const given = ('model' in fit ? fit : {}) as Record<string, unknown>;
  const { chain, observed } = spreadOf(fit);
  const parts = someParts(chain);
  const records = recordsOf(
    inDateUnit(
      withGroupings(checkSpells(spellsGiven), groupingsOf(spellsGiven as Spells)),
      observed.dateUnit,
      notes,
    ),
  );
  checkAgreement(records, parts);

  const { axes, spells } = records;
  const mode = checkChoice(
    given.roundingMode ?? observed.roundingMode ?? 'nearest',
    'fit.roundingMode',
    ROUNDING_MODES,
  );
  const usual = axes.map((_, u) => {
    const unit = observed.rounding?.[u];
    return unit === 0 || (unit && areMultiples(spells, u, unit)) ? unit : Number(records.whole[u]);
  });
  const { rounding: each = usual } = given;
  const units = perAxis(
    typeof each === 'number' ? axes.map(() => each) : each,
    'fit.rounding',
    axes,
    'a unit',
  );
  const shown = checkChoice(
    given.censoring ?? observed.censoring ?? 'proportional',
    'fit.censoring',
    CENSORINGS,
  );
  const censoring = axes.length > 1 ? shown : 'outlasted';
  const isToHorizon = censoring === 'horizon';
  const limits = parseLimits(
    given.limits ?? observed.limits ?? (isToHorizon ? horizonOf(records) : axes.map(() => null)),
    'fit.limits',
    axes,
  );
  const taken = { rounding: units, roundingMode: mode, censoring: shown, limits };
  for (const key of ['rounding', 'roundingMode', 'censoring', 'limits'] as const) {
    if (observed[key] === undefined || String(observed[key]) === String(taken[key])) continue;
    notes.push(
      `The check takes options.${key} to be ${show(taken[key])}, where the model's fit had ${show(observed[key])}.`,
    );
  }
  const isLater = laterTest(records);
  if (
    parts.repair &&
    (parts.repair === 'minimal') !== (records.repair === 'minimal') &&
    spells.some(isLater)
  ) {
    notes.push(
      `The model's repair is ${show(parts.repair)}, but the records were ${records.repair ? '' : 'not '}read with options.repair "minimal"; they are compared as they were read.`,
    );
  }

  const isTabled = parts.transitions.every(({ law }) => law.points);
  const clocks = axes.map((name, u): ObservedClock => {
    const { step } = parts.axes[u];
    const limit = limits[u];
    // An empirical model has each time at the nearest step.
    if (isTabled && step) return { name, limit, rounding: step, above: step / 2, outlasted: step / 2 };
    const unit = checkNumber(units[u], `fit.rounding[${u}]`, 'a number, 0 or more', (h) => h >= 0);
    const rounding = parts.transitions.some(({ law }) => law.continuous[u]) ? unit : 0;
    const outlasted = mode === 'down' && !isToHorizon ? rounding / 2 : 0;
    return { name, limit, rounding, above: (1 - SHARE_BELOW[mode]) * rounding, outlasted };
  });
  const lead = axes.findIndex((_, u) => spells.every(({ duration }) => !Number.isNaN(duration[u])));
  return { chain, parts, records, lead, clocks, censoring, isLater };
}

function laterTest({ spells, histories }: CheckedRecords): (spell: Spell) => boolean {
  if (spells.every(({ unit }) => unit === undefined)) return () => false;
  const { jumpsBefore } = histories();
  const later = new Set(spells.filter((_, n) => jumpsBefore[n] > 0));
  return (spell) => later.has(spell);
}

/** A clock as one spell's reading of it was rounded. A difference of two rounded readings is as likely too long as too short. */
export function roundingOf(
  { records, clocks, isLater }: Observation,
  spell: Spell,
  u: number,
): ObservedClock {
  const { cumulative, repair } = records;
  const isDifference = cumulative === 'from-first-row' || (cumulative && !repair && isLater(spell));
  if (!isDifference) return clocks[u];
  // Where readings are rounded up, the last inspection is exact, and the start lies half a unit before its reading.
  const { rounding, above } = clocks[u];
  return { ...clocks[u], above: rounding / 2, outlasted: above === 0 ? rounding / 2 : 0 };
}

/** How far above their readings on clock `u` the ends of these spells may lie, on average. */
export function meanAbove(observation: Observation, lives: readonly { spell: Spell }[], u: number): number {
  if (!observation.records.cumulative || lives.length === 0) return observation.clocks[u].above;
  return sumOver(lives.length, (n) => roundingOf(observation, lives[n].spell, u).above) / lives.length;
}

function checkAgreement({ states, axes, spells }: CheckedRecords, parts: ChainParts): void {
  const names = parts.axes.map(({ name }) => name);
  if (names.length !== axes.length || axes.some((name, u) => name !== names[u] && names.includes(name))) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `The records have the clocks ${show(axes)}, but must have the model's, ${show(names)}, in that order.`,
    );
  }
  for (const state of states) {
    const isUsed = (): boolean => spells.some(({ from, to }) => from === state || to === state);
    if (!parts.states.includes(state) && isUsed())
      stateIndex(parts.states, state, 'A spell, as the model sees it,');
  }
}

/** The readings that all censored spells share. */
function horizonOf({ axes, spells }: CheckedRecords): number[] {
  const censored = spells.filter(({ to }) => to === null);
  return axes.map((_, u) => {
    const readings = new Set(censored.map(({ duration }) => duration[u]));
    const [only] = readings;
    return readings.size === 1 && only >= 0 ? only : Infinity;
  });
}

/** Why these spells cannot be set against the model, if they cannot. */
export function obstacle(
  { lead, clocks, censoring }: Observation,
  spells: readonly Spell[],
): string | undefined {
  if (lead < 0) return 'no clock was read for every record';
  const censored = spells.filter(({ to }) => to === null);
  for (const [u, { name, limit }] of clocks.entries()) {
    if (u !== lead && spells.some(({ truncation }) => truncation && truncation[u] < Infinity))
      return `they are right-truncated on ${show(name)}`;
    if (u === lead || censored.length === 0) continue;
    if (censoring === 'horizon' && limit === Infinity) {
      return `their limits on ${show(name)} differ, and are not known for those that ended`;
    }
    const most = spells.reduce((last, { duration }) => (duration[u] > last ? duration[u] : last), 0);
    const stopped = censored.filter(({ duration }) => duration[u] === most);
    if (censoring === 'horizon' || most === 0 || totalCount(stopped) < FEWEST_AT_LIMIT) continue;
    const ending = `their observation seems to end at ${most} on ${show(name)}`;
    if (groupBy(stopped, ({ duration }) => duration[lead]).size > 1)
      return `${ending}, and not by ${show(clocks[lead].name)}`;
    // Otherwise a batch of like units may simply be the oldest.
    if (limit === Infinity && stopped.length === censored.length)
      return `${ending}, which is not among the fit's limits`;
  }
  return undefined;
}

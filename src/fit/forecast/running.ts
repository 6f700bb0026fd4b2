// The units of a fleet that some records show to be still running.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { type ChainParts, pointMass, stateIndex } from '../../chain/model/parts.js';
import { type Histories, historiesOf, placeOf, spellsOfUnit } from '../../records/histories.js';
import { type CheckedSpells, checkSpells } from '../check-spells.js';
import { areMultiples, inDateUnit } from '../other-records.js';
import { at, checkReadings, counted, type Fleet, type CoverTerms, type Unit } from './unit.js';
import { atOwnRate } from './unread.js';

/** The units whose last spell is still running. A spell that names no unit is one by itself, or `count` of them. */
export function runningUnits(parts: ChainParts, given: unknown, name: string, terms: CoverTerms): Fleet {
  const warnings: string[] = [];
  const records = inDateUnit(
    at(name, () => checkSpells(given)),
    terms.observed.dateUnit,
    warnings,
  );
  const { spells } = records;
  const histories = historiesOf(spells, records.axes.length, records);
  const columns = matchClocks(parts, records.axes, warnings);
  const halves = halfUnits(records, columns, terms);
  if (halves.some((half) => half > 0)) {
    warnings.push(
      `The records' readings are taken to be rounded down, as the fit's were, so ${show(halves)} is added to each.`,
    );
  }
  const seenWithin = limitsOfRecords(records, histories, columns, terms);
  // Records that name no states have a name of their own for the only one.
  const isPlain = parts.states.length === 1 && spells.every(({ from }) => from === spells[0].from);
  const starts = parts.states.map((_, i) => pointMass(parts, i));
  const goesOn = new Set(parts.transitions.map(({ from }) => parts.states[from]));

  const units: Unit[] = [];
  let [ended, claimed, renewed, vague] = [0, 0, 0, 0];
  histories.last.forEach((n, unit) => {
    const { from, to, line, weight = 1 } = spells[n];
    const count = histories.copies[unit] * weight;
    if (to !== null) {
      if (isPlain ? to === from : goesOn.has(to)) ended += count;
      return;
    }
    const hasClaimed = histories.jumps[unit] > 0;
    if (hasClaimed && terms.repair === 'none') {
      claimed += count;
      return;
    }
    if (hasClaimed && (terms.repair === 'minimal') !== (records.repair === 'minimal')) renewed += count;
    if (histories.beganSlack.some((column) => column[n] > 0)) vague += count;
    const place = line === undefined ? `${name}.spells[${n}]` : placeOf(spells[n], n);
    const [before, now] = readingsOf(records, histories, n, columns, halves);
    const elapsed = at(place, () =>
      checkReadings(
        parts,
        now.map((x) => (Number.isNaN(x) ? null : x)),
        'duration',
      ),
    );
    if (Number.isNaN(before[0])) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${place} follows one that is unknown on the first clock, but that is the calendar, and must be known.`,
      );
    }
    const initial = starts[isPlain ? 0 : stateIndex(parts.states, from, place)];
    const traits = at(place, () => terms.traitsOf(spells[n].covariates, false));
    units.push({ count, initial, before, elapsed, wait: 0, seenWithin, traits, place });
  });
  if (units.length === 0 && claimed === 0) {
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `${name} has no suspension, but those are its units; give the units in the field as a list.`,
    );
  }
  if (ended > 0 && terms.repair !== 'none') {
    warnings.push(
      spells.some(({ unit }) => unit !== undefined)
        ? `The forecast leaves out ${counted(ended, 'unit')} whose records end on a failure; add a suspension for any that is still in service.`
        : `The records name no units, so each suspension is taken for a unit's first life, and the ${counted(ended, 'failure')} for units that have left the fleet; if those were repaired, name each one's unit with options.unit, so that they stay in it.`,
    );
  }
  if (claimed > 0) {
    warnings.push(
      `Under options.repair "none" only first failures count, so the forecast leaves out ${counted(claimed, 'unit')} that the records show to have claimed.`,
    );
  }
  if (renewed > 0) {
    warnings.push(
      records.repair === 'minimal'
        ? `For ${counted(renewed, 'unit')} the records show minimal repairs so far, but the forecast has a new part after each failure to come.`
        : `For ${counted(renewed, 'unit')} the records show a new part after each failure so far, so minimal repair starts from the part's own age; if those were repairs, fit and read the records with options.repair "minimal".`,
    );
  }
  if (spells.some(({ weight = 1 }) => weight !== 1))
    warnings.push('A suspension stands for as many units as its weight.');
  const first = parts.states.find(
    (state, i) =>
      parts.initial[i] > 0 &&
      !parts.transitions.some(({ to }) => to === i) &&
      !spells.some(({ from }) => from === state),
  );
  if (first !== undefined && !isPlain) {
    warnings.push(
      `The model's units start in ${show(first)}, but no record is in that state; if it stands for a first life, read them with options.start, as for the fit.`,
    );
  }
  if (vague > 0 && terms.limits.some(Number.isFinite)) {
    warnings.push(
      `For ${counted(vague, 'unit')} an earlier life ended between two readings; it counts towards the limits at the lower one.`,
    );
  }
  return { units, warnings };
}

/** For each clock of the model, its index in the records: by name, or else by position. One that they lack is −1. */
function matchClocks({ axes }: ChainParts, names: readonly unknown[], warnings: string[]): number[] {
  const wanted = axes.map(({ name }) => name);
  const columns = wanted.map((name) => names.indexOf(name));
  const found = columns.filter((column) => column >= 0).length;
  if (columns[0] >= 0 && found === Math.min(wanted.length, names.length)) return columns;
  if (names.length !== wanted.length || columns.some((column, u) => column >= 0 && column !== u)) {
    throw unexpected(
      "The records' list of clocks",
      names,
      `the model's clocks, ${show(wanted)}`,
      'SHAPE_MISMATCH',
    );
  }
  warnings.push(
    `The records' clocks ${show(names)} are taken for the model's ${show(wanted)}, in the same units.`,
  );
  return [...wanted.keys()];
}

/** A reading that was rounded down stands for the middle of its unit. */
function halfUnits(
  { spells }: CheckedSpells,
  columns: readonly number[],
  { observed }: CoverTerms,
): number[] {
  return columns.map((column, u) => {
    const unit = observed.roundingMode === 'down' ? (observed.rounding?.[u] ?? 0) : 0;
    return unit > 0 && column >= 0 && areMultiples(spells, column, unit) ? unit / 2 : 0;
  });
}

/** Those of the model's fit, unless these records have a failure past them, and so were not kept within them. */
function limitsOfRecords(
  { spells }: CheckedSpells,
  { began, jumpsBefore }: Histories,
  columns: readonly number[],
  { observed: { limits, rounding } }: CoverTerms,
): readonly number[] | undefined {
  const isPast = (n: number, column: number, u: number): boolean =>
    column >= 0 &&
    began[column][n] + spells[n].duration[column] >
      (limits?.[u] ?? 0) * (1 + 1e-12) + (rounding?.[u] ?? 1) * jumpsBefore[n];
  return limits &&
    spells.some(({ to }, n) => to !== null && columns.some((column, u) => isPast(n, column, u)))
    ? undefined
    : limits;
}

/** On the model's clocks, a unit's readings when the life of its running spell `n` began, and those within that life. */
function readingsOf(
  { spells, repair, cumulative }: CheckedSpells,
  histories: Histories,
  n: number,
  columns: readonly number[],
  halves: readonly number[],
): number[][] {
  // How many half units each has lost. A difference of two running readings has lost none.
  const lives = repair ? 0 : histories.jumpsBefore[n];
  const lostBefore = cumulative ? Number(cumulative === 'from-zero' && lives > 0) : lives;
  const lostSince = cumulative
    ? Number(cumulative === 'from-zero' && lives === 0)
    : 1 + (repair ? histories.jumpsBefore[n] : 0);
  const within = (k: number): number[] =>
    columns.map((column, u) => (spells[k].duration[column] ?? NaN) + lostSince * halves[u]);
  const before = columns.map((column, u) =>
    column < 0 ? (lives > 0 ? NaN : 0) : histories.began[column][n] + lostBefore * halves[u],
  );
  if (!repair || !spells[n].unknown) return [before, within(n)];
  // Under minimal repair a spell's duration is the unit's age, and any of its readings shows its rate of use.
  return [before, atOwnRate(within(n), spellsOfUnit(histories, histories.unitOf[n]).map(within))];
}

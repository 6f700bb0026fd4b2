// The checks of a spell that a program built, or that has been through JSON.
import { checkChoice, checkInteger, checkNumber, checkRecord } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { DATE_UNITS, type Recording, type Spell } from './spells.js';

const KEYS = [
  'from',
  'to',
  'duration',
  'unit',
  'line',
  'count',
  'entry',
  'upper',
  'unknown',
  'truncation',
  'weight',
  'covariates',
];

const RECORDING = { repair: ['minimal'], cumulative: ['from-zero', 'from-first-row'], dateUnit: DATE_UNITS };

/** The keys that `Spells` may have. */
export const SPELLS_KEYS = ['states', 'axes', 'spells', 'absorbing', 'warnings', ...Object.keys(RECORDING)];

/** What some spells say of how they were recorded, with only the keys that are set. */
export function checkRecording(spells: Readonly<Partial<Record<keyof Recording, unknown>>>): Recording {
  const given = (Object.keys(RECORDING) as (keyof Recording)[]).filter((key) => spells[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, checkChoice<string>(spells[key], key, RECORDING[key])]));
}

/**
 * The spell as `readSpells` would give it: NaN on unknown clocks, Infinity for no upper bound, and no `entry`, `upper`
 * or `truncation` that says nothing. The caller checks the names of its states.
 */
export function checkSpell(value: unknown, place: string, axes: number): Spell {
  const given = checkRecord(value, place, KEYS, 'INVALID_DATA');
  const { to, unit, count, weight, covariates } = given;
  if (to === undefined) throw unexpected(`${place}.to`, to, 'a state, or null if censored', 'INVALID_DATA');
  if (unit !== undefined && typeof unit !== 'string') {
    throw unexpected(`${place}.unit`, unit, 'a string', 'INVALID_DATA');
  }
  if (count !== undefined) checkInteger(count, `${place}.count`, 1, Infinity, 'INVALID_DATA');
  if (weight !== undefined)
    checkNumber(weight, `${place}.weight`, 'a number above 0', (w) => w > 0, 'INVALID_DATA');
  if (covariates !== undefined) checkCovariates(covariates, `${place}.covariates`);
  const unknown = checkUnknown(given.unknown, `${place}.unknown`, axes);

  const readings = (key: string, expected: string, accepts: (x: number, u: number) => boolean): number[] => {
    const list = given[key];
    if (!Array.isArray(list) || list.length !== axes) {
      throw unexpected(
        `${place}.${key}`,
        list,
        `an array of ${axes}, a number for each clock`,
        'SHAPE_MISMATCH',
      );
    }
    const checked = new Array<number>(axes);
    for (let u = 0; u < axes; u++) {
      const x: unknown = list[u];
      const isOpen = x === null || x === Infinity;
      if (key === 'truncation' && isOpen) checked[u] = Infinity;
      else if (key !== 'truncation' && unknown.includes(u)) checked[u] = NaN;
      else if (key === 'upper' && isOpen) checked[u] = Infinity;
      else if (Number.isFinite(x) && accepts(x as number, u)) checked[u] = x as number;
      else checkNumber(x, `${place}.${key}[${u}]`, expected, () => false, 'INVALID_DATA');
    }
    return checked;
  };
  const duration = readings('duration', 'a number, 0 or more', (x) => x >= 0);
  const isPlain = given.entry === undefined && given.upper === undefined && given.truncation === undefined;
  if (isPlain && unknown.length === 0) return value as Spell;

  const { entry: givenEntry, upper: givenUpper, truncation: givenTruncation, ...rest } = value as Spell;
  let spell: Spell = { ...rest, duration };
  if (givenTruncation !== undefined) {
    const truncation = readings(
      'truncation',
      'a number, no less than the duration',
      (x, u) => x >= (duration[u] || 0),
    );
    if (truncation.some(Number.isFinite)) spell = { ...spell, truncation };
  }
  if (givenEntry !== undefined) {
    const entry = readings('entry', 'a number from 0 to the duration', (x, u) => x >= 0 && x <= duration[u]);
    if (entry.some((x) => x > 0)) spell = { ...spell, entry };
  }
  if (givenUpper === undefined) return spell;
  const upper = readings('upper', 'a number, no less than the duration', (x, u) => x >= duration[u]);
  if (upper.some(Number.isFinite) === (to === null)) {
    const expected = to === null ? 'left out for a suspension' : 'finite on a clock, as the life ended';
    throw unexpected(`${place}.upper`, givenUpper, expected, 'INVALID_DATA');
  }
  return to !== null && upper.some((x, u) => x > duration[u]) ? { ...spell, upper } : spell;
}

function checkUnknown(value: unknown, place: string, axes: number): readonly number[] {
  if (value === undefined) return [];
  if (!Array.isArray(value) || new Set(value).size >= axes) {
    throw unexpected(place, value, 'an array of the indices of some clocks, but not all', 'INVALID_DATA');
  }
  return Array.from(value, (u, n) => checkInteger(u, `${place}[${n}]`, 0, axes - 1, 'INVALID_DATA'));
}

function checkCovariates(value: unknown, place: string): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw unexpected(place, value, 'an object with a value for each covariate', 'INVALID_DATA');
  }
  for (const name in value) {
    const x = (value as Record<string, unknown>)[name];
    if (Number.isFinite(x) || (typeof x === 'string' && x !== '')) continue;
    throw unexpected(`${place}.${name}`, x, 'a finite number or a name', 'INVALID_DATA');
  }
}

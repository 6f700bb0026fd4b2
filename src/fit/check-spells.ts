// The checks of the records that a fit is given.
import { checkRecord } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { parseAxes, parseStates } from '../chain/model/model.js';
import { checkRecording, checkSpell, SPELLS_KEYS } from '../records/check-spell.js';
import type { Spell, Spells } from '../records/spells.js';

export interface CheckedSpells extends Spells {
  readonly absorbing: readonly string[];
  readonly warnings: readonly string[];
}

/** The caller checks the names of each spell's states. */
export function checkSpells(value: unknown): CheckedSpells {
  if (Array.isArray(value)) {
    throw unexpected('The first argument', value, '{ states, axes, spells }, as readSpells gives');
  }
  const fields = checkRecord(value, 'The first argument', SPELLS_KEYS);
  const { spells: given, absorbing = [], warnings = [] } = fields;
  const states = parseStates(fields.states);
  const axes = parseAxes(fields.axes).map(({ name }) => name);
  if (!Array.isArray(given) || given.length === 0) {
    throw unexpected('spells', given, 'an array of one spell or more', 'INVALID_DATA');
  }
  if (!Array.isArray(warnings) || !warnings.every((sentence) => typeof sentence === 'string')) {
    throw unexpected('warnings', warnings, 'an array of sentences', 'INVALID_DATA');
  }
  if (!Array.isArray(absorbing) || !absorbing.every((state) => states.includes(state))) {
    throw unexpected('absorbing', absorbing, 'an array of some of the states', 'INVALID_DATA');
  }
  const spells = given.slice() as Spell[];
  for (let n = 0; n < spells.length; n++) {
    if (!isPlainAndSound(spells[n], axes.length))
      spells[n] = checkSpell(spells[n], `spells[${n}]`, axes.length);
  }
  return { states, axes, spells, absorbing, warnings, ...checkRecording(fields) };
}

/** Passes the commonest spells, as `checkSpell` would, in a tenth of its time. It leaves all others to that. */
function isPlainAndSound(spell: Spell, clocks: number): boolean {
  if (typeof spell !== 'object' || spell === null || spell.to === undefined) return false;
  const { duration, unit, count = 1 } = spell;
  if (!Array.isArray(duration) || duration.length !== clocks) return false;
  for (let u = 0; u < clocks; u++) if (!(Number.isFinite(duration[u]) && duration[u] >= 0)) return false;
  for (const key in spell) {
    if (key === 'from' || key === 'to' || key === 'duration' || key === 'line') continue;
    if (key === 'unit' && typeof unit === 'string') continue;
    if (key === 'count' && Number.isSafeInteger(count) && count > 0) continue;
    if (key !== 'covariates' || !areSoundValues(spell.covariates)) return false;
  }
  return true;
}

function areSoundValues(values: Spell['covariates']): boolean {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) return false;
  for (const name in values) {
    const value = values[name];
    if (!Number.isFinite(value) && (typeof value !== 'string' || value === '')) return false;
  }
  return true;
}

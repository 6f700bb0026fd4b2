import { checkNumber, checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { axisIndex, stateIndex } from '../../chain/model/parts.js';
import { placeOf } from '../../records/histories.js';
import type { Spell, Spells } from '../../records/spells.js';
import { checkList } from '../../reliability/limits.js';
import { checkSpells } from '../check-spells.js';
import { type CheckedRecords, recordsOf } from './records.js';
import { collect, type Estimates, probabilityLimits, UNKNOWN } from './estimates.js';
import { hasRiskSets, lifeOn, riskSetsOf } from './lives.js';
import { turnbull } from './turnbull.js';

export interface ProductLimitOptions {
  /** In the records' own units, in any order. */
  readonly times: readonly number[];
  /** The state, by name or index. It may be left out where all spells are in one. */
  readonly from?: string | number;
  /** The clock, by name or index: the first by default. */
  readonly axis?: string | number;
}

export interface ProductLimit extends Estimates {
  /** What to know before relying on it, a sentence each. */
  readonly warnings: string[];
}

/**
 * Kaplan and Meier's estimate of the chance that a spell outlasts each time, with Greenwood's error and log-log limits.
 * For overlapping intervals or right truncation it is Turnbull's, with an error from resampling.
 */
export function productLimit(spells: Spells, options: ProductLimitOptions): ProductLimit {
  const given = checkRecord(options, 'options', ['times', 'from', 'axis']);
  const records = recordsOf(checkSpells(spells));
  const times = checkList(given.times, 'options.times', 'time').map((time, n) =>
    checkNumber(time, `options.times[${n}]`, 'a number, 0 or more', (t) => t >= 0),
  );
  const axes = records.axes.map((name) => ({ name }));
  const axis = axisIndex(axes, given.axis ?? 0, 'options.axis');
  const lives = spellsFrom(records, given.from).map((spell) => lifeOn(axis, spell));
  const clock = show(records.axes[axis]);

  const unread = lives.find(({ after }) => Number.isNaN(after));
  if (unread) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${placeOf(unread.spell, records.spells.indexOf(unread.spell))} has no reading of ${clock}, but a product-limit estimate on that clock needs one for every record.`,
    );
  }
  if (lives.some(({ spell }) => spell.truncation?.some((x, u) => u !== axis && x < Infinity))) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `The records are right-truncated on another clock than ${clock}, which a product-limit estimate on that clock cannot allow for.`,
    );
  }

  const isPlain = hasRiskSets(lives);
  const curve = isPlain ? riskSetsOf(lives) : turnbull(lives);
  const intervals = isPlain ? lives.filter(({ after, exit }) => after < exit) : [];
  const isKnown = (time: number): boolean =>
    curve.covers(time) && !intervals.some(({ after, exit }) => after < time && time < exit);
  const warnings = [...records.warnings];
  const lastCutoff = lives.reduce((last, { cutoff }) => Math.max(last, cutoff), 0);
  if (lastCutoff < Infinity) {
    warnings.push(
      `The records are right-truncated, so the estimate is for the units that fail by ${lastCutoff} on ${clock}.`,
    );
  }
  const firstEntry = lives.reduce((first, { entry }) => Math.min(first, entry), Infinity);
  if (firstEntry > 0) {
    warnings.push(
      `No unit was seen before ${firstEntry} on ${clock}, so the estimate is for those that lasted that long.`,
    );
  }
  if (axis > 0 && lives.some(({ ended }) => !ended)) {
    warnings.push(
      `The estimate takes censoring to be independent of life on ${clock}, which it is not if observation ends by ${show(records.axes[0])} and the rate of use bears on that life; checkFit allows for this.`,
    );
  }
  return {
    ...collect(times.map((time) => probabilityLimits(isKnown(time) ? curve.survival(time) : UNKNOWN))),
    warnings,
  };
}

function spellsFrom({ states, spells }: CheckedRecords, from: unknown): readonly Spell[] {
  const occupied = [...new Set(spells.map((spell) => spell.from))];
  if (from === undefined && occupied.length === 1) return spells;
  const state = from === undefined ? undefined : states[stateIndex(states, from, 'options.from')];
  if (state !== undefined && occupied.includes(state)) return spells.filter((spell) => spell.from === state);
  throw unexpected('options.from', from, `one of the states that have records, ${show(occupied)}`);
}

import { checkNumber, checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { axisIndex, stateIndex } from '../../chain/model/parts.js';
import type { Spell, Spells } from '../../records/spells.js';
import { checkList } from '../../reliability/limits.js';
import { placeOf } from '../histories.js';
import { type Tally, tallySpells } from '../tally.js';
import { collect, type Estimates, probabilityLimits, UNKNOWN } from './estimates.js';
import { firstOverlap, lifeOn, riskSetsOf } from './lives.js';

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

/** Kaplan and Meier's estimate of the chance that a spell outlasts each time, with Greenwood's error and log-log limits. */
export function productLimit(spells: Spells, options: ProductLimitOptions): ProductLimit {
  const given = checkRecord(options, 'options', ['times', 'from', 'axis']);
  const tally = tallySpells(spells);
  const times = checkList(given.times, 'options.times', 'time').map((time, n) =>
    checkNumber(time, `options.times[${n}]`, 'a number, 0 or more', (t) => t >= 0),
  );
  const axes = tally.axes.map((name) => ({ name }));
  const axis = axisIndex(axes, given.axis ?? 0, 'options.axis');
  const lives = spellsFrom(tally, given.from).map((spell) => lifeOn(axis, spell));
  const clock = show(tally.axes[axis]);

  const unread = lives.find(({ after }) => Number.isNaN(after));
  if (unread) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${placeOf(unread.spell, tally.spells.indexOf(unread.spell))} has no reading of ${clock}, but a product-limit estimate on that clock needs one for every spell.`,
    );
  }
  const overlap = firstOverlap(lives);
  if (overlap) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${placeOf(overlap.spell, tally.spells.indexOf(overlap.spell))} ended in an interval that holds another spell's reading, but a product-limit estimate needs intervals that do not overlap; fit and checkFit take any.`,
    );
  }

  const sets = riskSetsOf(lives);
  const intervals = lives.filter(({ after, exit }) => after < exit);
  const isKnown = (time: number): boolean =>
    sets.covers(time) && !intervals.some(({ after, exit }) => after < time && time < exit);
  const warnings = [...tally.warnings];
  const firstEntry = lives.reduce((first, { entry }) => Math.min(first, entry), Infinity);
  if (firstEntry > 0) {
    warnings.push(
      `No spell was seen before ${firstEntry} on ${clock}, so the estimate is for those that lasted that long.`,
    );
  }
  if (axis > 0 && lives.some(({ ended }) => !ended)) {
    warnings.push(
      `The estimate takes censoring to be independent of life on ${clock}, which it is not if observation ends by ${show(tally.axes[0])} and the rate of use bears on that life; checkFit allows for this.`,
    );
  }
  return {
    ...collect(times.map((time) => probabilityLimits(isKnown(time) ? sets.survival(time) : UNKNOWN))),
    warnings,
  };
}

function spellsFrom({ states, spells }: Tally, from: unknown): readonly Spell[] {
  const occupied = [...new Set(spells.map((spell) => spell.from))];
  if (from === undefined && occupied.length === 1) return spells;
  const state = from === undefined ? undefined : states[stateIndex(states, from, 'options.from')];
  if (state !== undefined && occupied.includes(state)) return spells.filter((spell) => spell.from === state);
  throw unexpected('options.from', from, `one of the states that have spells, ${show(occupied)}`);
}

import { checkRecord } from '../../base/checks.js';
import type { ByClock } from '../../base/clocks.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import { placeOf } from '../../records/histories.js';
import type { Spells } from '../../records/spells.js';
import { checkList, parseLimits } from '../../reliability/limits.js';
import { checkSpells } from '../check-spells.js';
import { type CheckedRecords, recordsOf } from './records.js';
import { collect, type PointEstimate, type Estimates, meanLimits, UNKNOWN } from './estimates.js';
import { riskSets, type RiskSets } from './risk-sets.js';
import { followUnits, tidy, type UnitJump } from './units.js';

export interface MeanCumulativeOptions {
  /** Each is a limit for every clock, or a bare number on one; `null` or `Infinity` is no limit. */
  readonly times: readonly (number | null | readonly (number | null)[])[];
}

/**
 * The mean number of jumps of a unit within each of `times`: Nelson's estimate on the first clock, of the jumps within
 * the other limits. It is the records' own value of `warrantyCost`. No limit on the first clock is to their end.
 */
export function meanCumulative(
  spells: Spells,
  options: MeanCumulativeOptions | { readonly times: readonly (number | null | ByClock<number | null>)[] },
): Estimates {
  const given = checkRecord(options, 'options', ['times']);
  const records = recordsOf(checkSpells(spells));
  const times = checkList(given.times, 'options.times', 'time').map((time, n) =>
    parseLimits(time === null ? [null] : time, `options.times[${n}]`, records.axes, 'time'),
  );
  const { units, jumps } = followUnits(records);
  const sets = riskSets(units, jumps);
  return collect(times.map((limits) => meanWithin(sets, limits, records)));
}

export function meanWithin(
  sets: RiskSets<UnitJump>,
  times: readonly number[],
  records: CheckedRecords,
): PointEstimate {
  const limits = times.map(tidy);
  if (limits[0] < Infinity && !sets.covers(limits[0])) return meanLimits(UNKNOWN);
  const isWithin = ({ readings, spell }: UnitJump): boolean => {
    let unread = -1;
    for (let u = 0; u < limits.length; u++) {
      if (readings[u] > limits[u]) return false;
      if (Number.isNaN(readings[u]) && limits[u] < Infinity) unread = u;
    }
    if (unread < 0) return true;
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${placeOf(spell, records.spells.indexOf(spell))} ends at an unknown reading of ${show(records.axes[unread])}, but a limit on that clock needs the reading at every failure.`,
    );
  };
  return meanLimits(sets.mean(isWithin));
}

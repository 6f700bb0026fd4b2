// A fleet as the caller gives it: records, or a list of units and records.
import { checkInteger, checkNumber, checkRecord } from '../../base/checks.js';
import { show, unexpected } from '../../base/errors.js';
import { type Initial, parseInitial } from '../../chain/model/model.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import { runningUnits } from './running.js';
import { at, checkReadings, counted, type Fleet, type CoverTerms, type Unit } from './unit.js';
import { atOwnRate } from './unread.js';

/** So many like units of a fleet. A reading is `null` where it is not known; on one clock a bare number will do. */
export interface FleetUnits<Readings = readonly (number | null)[]> {
  readonly count: number;
  /** The state that they are in, or for new units `{ state: probability }`. By default, the model's. */
  readonly initial?: Initial;
  /** How long they have been in that state. By default they have just entered it. */
  readonly elapsed?: number | Readings;
  /** The readings since their start, which the limits apply to. By default `elapsed`. */
  readonly used?: number | Readings;
  /** For units still to be sold, the wait on the first clock before they start. */
  readonly startsIn?: number;
  /** Their values of the model's covariates. By default those of the forecast. */
  readonly covariates?: CovariateValues;
}

const KEYS = ['count', 'initial', 'elapsed', 'used', 'startsIn', 'covariates'];
/** Readings this close, relatively, differ by rounding alone. */
const ROUNDING = 1e-12;

/** Whether this is what `readSpells` gives, as far as its keys tell. */
export function isRecords(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && 'spells' in value;
}

export function parseFleet(parts: ChainParts, fleet: unknown, terms: CoverTerms): Fleet {
  if (isRecords(fleet)) return runningUnits(parts, fleet, 'fleet', terms);
  if (!Array.isArray(fleet) || fleet.length === 0) {
    throw unexpected(
      'fleet',
      fleet,
      'the result of readSpells, or a list of one { count, elapsed, … } or more',
    );
  }
  const [byInitial, starts] = [new Map<unknown, readonly number[]>(), new Map<string, readonly number[]>()];
  const initialOf = (given: unknown, place: string): readonly number[] => {
    const parsed = at(place, () => parseInitial(parts, given));
    const initial = starts.get(parsed.join()) ?? parsed;
    starts.set(parsed.join(), initial);
    byInitial.set(given, initial);
    return initial;
  };
  const zeros = parts.axes.map(() => 0);
  const units: Unit[] = [];
  const warnings: string[] = [];
  let [renewed, shared] = [0, 0];
  for (let n = 0; n < fleet.length; n++) {
    const item: unknown = fleet[n];
    const place = `fleet[${n}]`;
    if (isRecords(item)) {
      const running = runningUnits(parts, item, place, terms);
      warnings.push(...running.warnings);
      for (const unit of running.units) units.push(unit);
      continue;
    }
    const given = checkRecord(item, place, KEYS);
    const count = checkInteger(given.count, `${place}.count`);
    const wait = checkNumber(given.startsIn ?? 0, `${place}.startsIn`, 'a number, 0 or more', (t) => t >= 0);
    const initial = byInitial.get(given.initial) ?? initialOf(given.initial, place);
    const own = given.elapsed === undefined ? zeros : checkReadings(parts, given.elapsed, `${place}.elapsed`);
    if (own.some((x) => x > 0) && !initial.includes(1)) {
      throw unexpected(
        `${place}.initial`,
        given.initial,
        'the one state that the units are in, as `elapsed` is given',
      );
    }
    const used = given.used === undefined ? own : checkReadings(parts, given.used, `${place}.used`);
    if (used.some((x, u) => x < own[u] * (1 - ROUNDING))) {
      throw unexpected(`${place}.used`, given.used, `no less than elapsed, ${show(given.elapsed)}`);
    }
    if (given.elapsed === undefined && used[0] > 0) renewed += count;
    if (used[0] > own[0] && used.some((x, u) => x > 0 && Number.isNaN(own[u]))) shared += count;
    const isFirstLife = used.every((x, u) => Object.is(x, own[u]));
    const lives = isFirstLife ? { before: zeros, elapsed: own } : splitReadings(parts, used, own);
    const { before, elapsed } = terms.repair === 'minimal' && !isFirstLife ? asOneLife(lives) : lives;
    // Readings that are written out are taken at their word: the life has lasted so long.
    const seenWithin = elapsed.some(Number.isNaN) ? terms.observed.limits : undefined;
    const traits = at(place, () => terms.traitsOf(given.covariates, true));
    units.push({ count, initial, before, elapsed, wait, seenWithin, traits, place: n });
  }
  // Under minimal repair only the readings since the start matter.
  if (renewed > 0 && terms.repair !== 'minimal') {
    warnings.push(
      `With \`used\` and no \`elapsed\`, a life is taken to have just begun for ${counted(renewed, 'unit')}; for a unit on its first life, give its readings as \`elapsed\`.`,
    );
  }
  if (shared > 0 && terms.repair !== 'minimal') {
    warnings.push(
      `For ${counted(shared, 'unit')} the usage since the last claim is not known, and is taken at the unit's average rate since its start.`,
    );
  }
  return { units, warnings };
}

/** Under minimal repair a listed unit's whole past is its current life. */
function asOneLife({ before, elapsed }: Pick<Unit, 'before' | 'elapsed'>): Pick<Unit, 'before' | 'elapsed'> {
  const ages = before.map((x, u) => x + elapsed[u]);
  return { before: before.map(() => 0), elapsed: atOwnRate(ages, [elapsed, before]) };
}

/** Where `used` is known and `elapsed` is not, the usage is shared out in proportion to the first clock. */
function splitReadings(
  { continuous }: ChainParts,
  used: readonly number[],
  given: readonly number[],
): Pick<Unit, 'before' | 'elapsed'> {
  const isFirst = used[0] <= given[0] * (1 + ROUNDING);
  const elapsed = given.map((x, u) => {
    if (!Number.isNaN(x)) return x;
    const share = isFirst ? used[u] : (used[u] * given[0]) / used[0];
    return continuous[u] ? share : Math.round(share);
  });
  const before = used.map((x, u) => (isFirst && Number.isNaN(x) ? 0 : Math.max(x - elapsed[u], 0)));
  return { before, elapsed };
}

// What a forecast is asked, and its checks.
import { checkInteger, checkNumber, checkRecord } from '../../base/checks.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Spells } from '../../records/spells.js';
import { parseCosts, type TransitionCost } from '../../reliability/costs.js';
import { parseLimits } from '../../reliability/limits.js';
import type { WarrantyLimits } from '../../reliability/warranty/regions.js';
import { parseRepair } from '../../reliability/warranty/repair.js';
import { checkLevel } from '../quantity.js';
import type { Spread } from '../uncertainty/spread.js';
import { type FleetUnits, isRecords, parseFleet } from './fleet.js';
import { merged } from './thinning.js';
import { limitsLeft, type Reward, type Terms, type Unit } from './unit.js';
import { filledIn } from './unread.js';

export interface FleetForecastOptions {
  /** Records whose running spells are the units, or a list of units, among which records may stand too. */
  readonly fleet: Spells | readonly (FleetUnits | Spells)[];
  /** The length of a period on the first clock, which is the calendar. */
  readonly period: number;
  /** How many periods to forecast. */
  readonly periods: number;
  /** A unit is covered until one clock passes its limit, counted from the unit's own start. None by default. */
  readonly limits?: WarrantyLimits;
  /** What each transition costs; those not listed are free, and are no claims. Left out, every jump costs 1. */
  readonly costs?: readonly TransitionCost[];
  /** For a model of one state, what follows a failure. By default `'replace'`, or as the records were read. */
  readonly repair?: 'replace' | 'minimal' | 'none';
  /** The probability of the prediction interval: 0.95 by default. */
  readonly level?: number;
}

export interface Request {
  /** The first of its rewards counts the claims. A second is their cost, unless that is the same for all. */
  readonly terms: Terms;
  /** The units that a period may cover, like ones counted together. */
  readonly units: readonly Unit[];
  /** The least and the greatest cost of a transition that is not free. */
  readonly sizes: readonly [number, number];
  readonly hasCosts: boolean;
  readonly level: number;
  readonly warnings: readonly string[];
}

const KEYS = ['fleet', 'period', 'periods', 'limits', 'costs', 'repair', 'level'];
const MAX_PERIODS = 2000;

export function parseRequest(parts: ChainParts, options: unknown, { observed }: Spread): Request {
  const given = checkRecord(options, 'options', KEYS);
  const period = checkNumber(given.period, 'period', 'a number above 0', (t) => t > 0);
  const periods = checkInteger(given.periods, 'periods', 1, MAX_PERIODS);
  checkNumber(period * periods, 'period × periods');
  const level = checkLevel(given.level);

  const costOf = parseCosts(parts.states, given.costs);
  const isClaim: Reward = (from, to) => Number(costOf(from, to) > 0);
  const costs = parts.transitions
    .map(({ from, to }) => costOf(from, to))
    .filter(Boolean)
    .sort((a, b) => a - b);
  const sizes = [costs[0] ?? 0, costs[costs.length - 1] ?? 0] as const;
  const terms: Terms = {
    ends: Array.from({ length: periods }, (_, p) => (p + 1) * period),
    limits:
      given.limits === undefined
        ? parts.axes.map(() => Infinity)
        : parseLimits(given.limits, 'limits', parts.axes.length),
    repair: parseRepair(parts, given.repair ?? [given.fleet].flat().find(isRecords)?.repair ?? parts.repair),
    rewards: sizes[0] === sizes[1] && sizes[0] >= 0 ? [isClaim] : [isClaim, costOf],
    seenWithin: observed.limits,
    roundedDown: observed.roundingMode === 'down' ? observed.rounding : undefined,
  };

  const listed = parseFleet(parts, given.fleet, terms);
  const filled = filledIn(parts, listed.units, terms);
  const canJump = new Set(parts.transitions.map(({ from }) => from));
  const isCovered = (unit: Unit): boolean =>
    unit.count > 0 &&
    unit.wait <= period * periods &&
    limitsLeft(unit, terms.limits).every((left) => left >= 0) &&
    unit.initial.some((probability, i) => probability > 0 && canJump.has(i));
  return {
    terms,
    units: merged(filled.units.filter(isCovered)),
    sizes,
    hasCosts: given.costs !== undefined,
    level,
    warnings: [...listed.warnings, ...filled.warnings],
  };
}

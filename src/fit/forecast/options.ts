// What a forecast is asked, and its checks.
import { checkInteger, checkNumber, checkRecord } from '../../base/checks.js';
import type { ByClock } from '../../base/clocks.js';
import { MarkovRenewalError, unexpected } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { rectangle, type Region } from '../../lattice/index.js';
import { dot } from '../../math/lists.js';
import type { Spells } from '../../records/spells.js';
import {
  CLAIM_COST_KEYS,
  type ClaimCost,
  type ClaimCosts,
  parseClaimCosts,
  parseDiscount,
  type TransitionCost,
} from '../../reliability/costs.js';
import { parseLimits } from '../../reliability/limits.js';
import { swappedClocks } from '../../reliability/swapped.js';
import type { WarrantyTerms } from '../../reliability/warranty/options.js';
import {
  parseRegion,
  swappedInRegion,
  type WarrantyLimits,
  type WarrantyRegion,
} from '../../reliability/warranty/regions.js';
import { parseRepair } from '../../reliability/warranty/repair.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import { checkLevel } from '../quantity.js';
import { someParts, type Spread } from '../uncertainty/spread.js';
import { partsOfPeriod } from './discount.js';
import { type FleetUnits, isRecords, parseFleet } from './fleet.js';
import { traitsReader } from './model.js';
import { merged } from './thinning.js';
import { readingsOf, type CoverTerms, type Unit } from './unit.js';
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
  /** In place of `limits`, a cover of another shape. */
  readonly region?: WarrantyRegion;
  /** A cost that falls due after a time t from now, on the first clock, counts exp(−rate × t) times. */
  readonly discount?: { readonly axis?: string | number; readonly rate: number };
  /** For a model of one state, what follows a failure. By default the model's, or as the records were read. */
  readonly repair?: 'replace' | 'minimal' | 'none';
  /** For a model with covariates, the values of the units that have none of their own. */
  readonly covariates?: CovariateValues;
  /** The probability of the prediction interval: 0.95 by default. */
  readonly level?: number;
}

/** The same with clocks by name, and costs in any form. */
export type ForecastTerms = WarrantyTerms<Omit<FleetForecastOptions, 'fleet'>> & {
  readonly fleet: Spells | readonly (FleetUnits<ByClock<number | null>> | Spells)[];
};

export interface ForecastRequest {
  /** The chain of some unit. */
  readonly parts: ChainParts;
  /** Its times divide each period into `partsOfPeriod`. */
  readonly terms: CoverTerms;
  readonly partsOfPeriod: number;
  /** The units that a period may cover, like ones counted together. */
  readonly units: readonly Unit[];
  readonly costOf: ClaimCosts;
  /** Those of the model's transitions that are not free. */
  readonly costs: readonly ClaimCost[];
  readonly hasCosts: boolean;
  readonly discount: number;
  readonly level: number;
  readonly warnings: readonly (Notice | string)[];
}

export const FORECAST_KEYS = [
  'covariates',
  'fleet',
  'period',
  'periods',
  'limits',
  'region',
  ...CLAIM_COST_KEYS,
  'discount',
  'repair',
  'level',
];
const MAX_PERIODS = 2000;

export function parseRequest(
  { chain, observed }: Spread,
  given: Readonly<Record<string, unknown>>,
): ForecastRequest {
  const parts = someParts(chain);
  const period = checkNumber(given.period, 'period', 'a number above 0', (t) => t > 0);
  const periods = checkInteger(given.periods, 'periods', 1, MAX_PERIODS);
  checkNumber(period * periods, 'period × periods');
  const level = checkLevel(given.level);
  const costOf = parseClaimCosts(parts.states, given);
  const discount = parseRate(parts, given.discount);
  const region = parseCover(parts, given);

  const divisions = partsOfPeriod(discount, period, periods);
  const records = Array.isArray(given.fleet) ? (given.fleet as unknown[]).find(isRecords) : given.fleet;
  const terms: CoverTerms = {
    ends: Array.from({ length: periods * divisions }, (_, n) => ((n + 1) / divisions) * period),
    region,
    limits: parts.axes.map((_, u) => Math.max(...region.map(({ extent }) => extent[u]))),
    repair: parseRepair(
      parts,
      given.repair ?? parts.repair ?? (isRecords(records) ? records.repair : undefined),
    ),
    observed,
    traitsOf: traitsReader(chain),
  };

  const listed = parseFleet(parts, given.fleet, terms);
  const filled = filledIn(parts, listed.units, terms);
  const canJump = new Set(parts.transitions.map(({ from }) => from));
  const isCovered = (unit: Unit): boolean =>
    unit.count > 0 &&
    unit.wait <= period * periods &&
    isWithin(region, readingsOf(unit)) &&
    unit.initial.some((probability, i) => probability > 0 && canJump.has(i));
  return {
    parts,
    terms,
    partsOfPeriod: divisions,
    units: merged(filled.units.filter(isCovered)),
    costOf,
    costs: parts.transitions.map(({ from, to }) => costOf(from, to)).filter(({ mean }) => mean !== 0),
    hasCosts: CLAIM_COST_KEYS.some((key) => given[key] !== undefined),
    discount,
    level,
    warnings: [
      ...swappedClocks(parts, 'limits', given.limits, terms.limits),
      ...swappedInRegion(parts, given.region),
      ...listed.warnings,
      ...filled.warnings,
    ],
  };
}

function parseCover({ axes }: ChainParts, { limits, region }: Readonly<Record<string, unknown>>): Region {
  if (region === undefined)
    return [rectangle(limits === undefined ? axes.map(() => Infinity) : parseLimits(limits, 'limits', axes))];
  if (limits !== undefined) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      'options has both limits and region, but must have only one of them.',
    );
  }
  const parsed = parseRegion(region, axes);
  if (axes.length <= 2 || parsed.every(({ slopes }) => !slopes)) return parsed;
  throw unexpected(
    'The number of axes',
    axes.length,
    '2 for a forecast within region.triangle',
    'UNSUPPORTED',
  );
}

/** The calendar is the only clock that all the units of a fleet share. */
function parseRate(parts: ChainParts, discount: unknown): number {
  if (discount === undefined) return 0;
  const { axis = 0, rate } = checkRecord(discount, 'discount', ['axis', 'rate']);
  const [first, ...others] = parseDiscount(parts, { axis, rate });
  if (!others.some(Boolean)) return first;
  throw unexpected(
    'discount.axis',
    axis,
    'the first clock, which is the calendar of a forecast',
    'UNSUPPORTED',
  );
}

function isWithin(region: Region, readings: readonly number[]): boolean {
  return region.some(
    ({ limits, slopes, after = 0 }) =>
      limits.every((limit, u) => readings[u] <= limit) &&
      readings[0] >= after &&
      !(slopes && dot(slopes, readings) > 1),
  );
}

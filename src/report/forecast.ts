// A forecast's fleet, from records and sales, and its table.
import { MarkovRenewalError } from '../base/errors.js';
import type { FleetUnits, Forecast, Spells } from '../fit/index.js';
import { csvHeader, csvNumber } from '../formats/csv.js';
import { withoutNoise } from '../formats/table.js';

/** The units still running in the records, if there are any, and those to be sold. */
export function fleetOf(records: Spells, sales: readonly FleetUnits[]): (Spells | FleetUnits)[] {
  if (records.spells.some(({ to }) => to === null)) return [records, ...sales];
  if (sales.length > 0) return [...sales];
  throw new MarkovRenewalError(
    'INVALID_DATA',
    'No unit of the records is still running, so they hold no fleet; say which ones are with options.event, or add new units with options.sales.',
  );
}

/** `counts` has the new units at the start of each period. */
export function salesOf(counts: readonly number[], period: number, initial?: string): FleetUnits[] {
  return counts.flatMap((count, n) =>
    count > 0 ? { count, initial, startsIn: withoutNoise(n * period) } : [],
  );
}

/** A row for each period. With costs, the number of claims has columns of its own. */
export function forecastCsv(
  { axis, times, value, total, lower, upper, error, claims }: Forecast,
  hasCosts: boolean,
): string {
  const counts = {
    claims: claims.value,
    claimsTotal: claims.total,
    claimsLower: claims.lower,
    claimsUpper: claims.upper,
  };
  const columns = { value, total, lower, upper, error, ...(hasCosts && counts) };
  const rows = times.map(
    (time, n) => `${[time, ...Object.values(columns).map((column) => column[n])].map(csvNumber).join()}\n`,
  );
  return csvHeader([axis], Object.keys(columns)) + rows.join('');
}

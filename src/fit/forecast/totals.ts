// The mean and the variance of a fleet's totals. A small balanced sample of the fleet is followed finely, and the fleet
// itself, or a large sample, roughly; what the rough rule misses on the small sample is added to its total for the fleet.
import { MarkovRenewalError } from '../../base/errors.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { type Fineness, tabulateLater } from './later.js';
import { patchedMoments } from './patched.js';
import { renewedMoments } from './renewed.js';
import { thin } from './thinning.js';
import { at, type Terms, type Unit, type UnitMoments } from './unit.js';

/** A mean and a variance for each period in turn, and for each reward within it. */
export type Totals = Float64Array;

export interface FleetTotals {
  readonly totals: Totals;
  /** How far each may be from the model's own. */
  readonly errors: Totals;
  /** The totals under other parameters, quickly. Only the means are good, and only for differences between one another. */
  roughly(parts: ChainParts): Totals;
}

const SMALL_SAMPLE = 160;
/** So many units give a standard error to about 1%. */
const LEAST_SAMPLE = 50;
/** So many units show how much work one takes, and how fine the tables must be. */
const PROBES = 24;
const MOST_SPLITS = 256;
/** Cells are halved until that changes each mean by less than this share. */
const TOLERANCE = 1e-4;
/** Finer tables are made where rougher ones differ by more than this, as nearly fixed lives make them. */
const TABLE_TOLERANCE = 3e-3;
/** The most work for one pass over a sample, in cells of a law. */
const MOST_WORK = 1.2e6;

export function fleetTotals(parts: ChainParts, units: readonly Unit[], terms: Terms): FleetTotals {
  const sum = (sample: readonly Unit[], momentsOf: UnitMoments): Pass => sumOver(sample, momentsOf, terms);
  const probes = units.filter((_, n) => n % Math.ceil(units.length / PROBES) === 0);
  // The error of the tables is told from rougher ones.
  let [rougher, rule] = [rules(parts, terms, 'rough'), rules(parts, terms, 'fine')];
  const probed = sum(probes, rule(1));
  if (
    terms.repair === 'replace' &&
    apart(probed.totals, sum(probes, rougher(1)).totals, terms) > TABLE_TOLERANCE
  ) {
    [rougher, rule] = [rule, rules(parts, terms, 'finest')];
  }
  const roughRule = rule(1);
  const affordable = Math.floor((MOST_WORK * probes.length) / probed.work) || 0;
  const large = thin(units, Math.max(affordable, 4 * SMALL_SAMPLE));
  // The error of a sample is told from another of a third the size.
  const third = large === units ? units : thin(large, Math.floor(large.length / 3));
  const small = thin(third, SMALL_SAMPLE);
  const least = thin(small, LEAST_SAMPLE);
  const roughly = (other: ChainParts): Totals => sum(least, rules(other, terms, 'sketch')(1)).totals;
  const base = sum(small, roughRule);
  const errors = new Float64Array(base.totals.length);
  const addError = (a: Totals, b: Totals): void => a.forEach((x, n) => (errors[n] += Math.abs(x - b[n])));

  let fine = base;
  if (terms.repair === 'replace') {
    addError(base.totals, sum(small, rougher(1)).totals);
    for (let splits = 2, done = false; !done; splits *= 2) {
      const coarse = fine;
      fine = sum(small, rule(splits));
      done =
        splits === MOST_SPLITS ||
        fine.work * (fine.work / coarse.work) > MOST_WORK ||
        apart(fine.totals, coarse.totals, terms) <= TOLERANCE;
      if (done) addError(fine.totals, coarse.totals);
    }
  }
  if (small === units) return { totals: fine.totals, errors, roughly };

  const whole = sum(large, roughRule).totals;
  if (large !== units) {
    // One difference may be small by chance, so the worse of two pairs of samples counts, and so do other periods'.
    const lesser = sum(third, roughRule).totals;
    const gaps = whole.map((x, n) =>
      Math.max(Math.abs(x - lesser[n]), (Math.abs(lesser[n] - base.totals[n]) * small.length) / third.length),
    );
    worstOfPeriods(gaps, whole, terms).forEach((gap, n) => (errors[n] += gap));
  }
  return { totals: whole.map((x, n) => x + fine.totals[n] - base.totals[n]), errors, roughly };
}

/** A rule for each fineness of the next jump's cells. They share their tables. */
function rules(parts: ChainParts, terms: Terms, fineness: Fineness): (splits: number) => UnitMoments {
  if (terms.repair === 'minimal') return () => patchedMoments(parts, terms);
  const later = tabulateLater(parts, terms, fineness);
  return (splits) => renewedMoments(parts, terms, later, splits);
}

interface Pass {
  readonly totals: Totals;
  readonly work: number;
}

/** Units are independent, so their means and their variances add up. */
function sumOver(units: readonly Unit[], momentsOf: UnitMoments, { ends, rewards }: Terms): Pass {
  const totals = new Float64Array(2 * ends.length * rewards.length);
  const moments = new Float64Array(totals.length);
  let work = 0;
  for (const unit of units) {
    work += at(unit.place, () => momentsOf(unit, moments.fill(0)));
    for (let n = 0; n < totals.length; n += 2) {
      totals[n] += unit.count * moments[n];
      totals[n + 1] += unit.count * (moments[n + 1] - moments[n] ** 2);
    }
  }
  if (totals.every(Number.isFinite)) return { totals, work };
  throw new MarkovRenewalError(
    'OVERFLOW',
    'The total of the costs, or its variance, is too large for a double.',
  );
}

/** The largest relative difference of the means, each of which counts as at least a hundredth of the last period's. */
function apart(a: Totals, b: Totals, { rewards }: Terms): number {
  const width = 2 * rewards.length;
  let most = 0;
  for (let n = 0; n < a.length; n += 2) {
    const scale = Math.max(Math.abs(a[n]), Math.abs(a[a.length - width + (n % width)]) / 100);
    if (scale > 0) most = Math.max(most, Math.abs(a[n] - b[n]) / scale);
  }
  return most;
}

/** For each total, the largest gap of any period; that of a larger total counts in proportion. */
function worstOfPeriods(gaps: Totals, totals: Totals, { rewards }: Terms): Totals {
  const width = 2 * rewards.length;
  return totals.map((total, n) => {
    let worst = 0;
    for (let other = n % width; other < totals.length; other += width) {
      worst = Math.max(worst, gaps[other] * Math.min(Math.abs(total / totals[other]) || 0, 1));
    }
    return worst;
  });
}

// The mean and the variance of a fleet's totals. A small balanced sample of the fleet is followed finely, and the fleet
// itself, or a large sample, roughly; what the rough rule misses on the small sample is added to its total for the fleet.
import { MarkovRenewalError } from '../../base/errors.js';
import type { ClaimCosts } from '../../reliability/costs.js';
import { Follower } from './follow.js';
import { FINENESS, LaterTables } from './later.js';
import { momentLedger, type Row } from './ledger.js';
import type { FleetModel } from './model.js';
import { thin } from './thinning.js';
import { at, type CoverTerms, type Unit } from './unit.js';

/** A mean and a variance for each time in turn, and for each reward within it. */
export type Totals = Float64Array;

export interface FleetTotals {
  readonly totals: Totals;
  /** How far each may be from the model's own. */
  readonly errors: Totals;
  /** The units that were followed finely: all of them, if they are few. */
  readonly sample: readonly Unit[];
  /** The totals under any model, quickly. They are good only for differences between one another. */
  roughly(model: FleetModel, hasVariances?: boolean): Totals;
}

const SMALL_SAMPLE = 160;
/** So many units give a standard error to about 1%. */
const LEAST_SAMPLE = 50;
/** So many units show how much work one takes, and how fine the tables must be. */
const PROBES = 24;
const MOST_SPLITS = 256;
/** Cells are halved until that changes each mean by less than this share. */
const TOLERANCE = 1e-4;
/** No larger sample is followed once a mean is within this share. */
const SAMPLE_TOLERANCE = 5e-4;
/** Tables of each level will do if they differ from those of the one before by less. Nearly fixed lives need the last. */
const TABLE_TOLERANCES = [0, 2e-4, 3e-3, Infinity];
/** The most work for one pass over a small sample and over a large one, in cells of a law. */
const MOST_WORK = { small: 1.2e6, large: 5e5 };

export function fleetTotals(
  model: FleetModel,
  units: readonly Unit[],
  terms: CoverTerms,
  rewards: readonly ClaimCosts[],
): FleetTotals {
  const ledger = momentLedger(rewards);
  const levels = FINENESS.map((_, level) => new LaterTables(ledger, terms, level));
  const probes =
    units.length > PROBES ? units.filter((_, n) => n % Math.ceil(units.length / PROBES) === 0) : units;
  const probings: FleetPass[] = [];
  const sum = (sample: readonly Unit[], level: number, splits = 1): FleetPass =>
    sample === probes && splits === 1
      ? (probings[level] ??= sumOver(model, sample, terms, levels[level], splits))
      : sumOver(model, sample, terms, levels[level], splits);
  const width = 2 * rewards.length;

  // The error of the tables is told from rougher ones.
  let [level, probed] = [0, sum(probes, 0)];
  for (let isFine = !levels[0].isUsed; !isFine;) {
    const rougher = probed;
    probed = sum(probes, ++level);
    isFine = apart(probed.totals, rougher.totals, width) <= TABLE_TOLERANCES[level];
  }
  const affordable = Math.floor((MOST_WORK.large * probes.length) / probed.work) || 0;
  const large = thin(
    units,
    model.isCostly && level > 0 ? 2 * SMALL_SAMPLE : Math.max(affordable, 4 * SMALL_SAMPLE),
  );
  // Each sample is a third of the one before, which tells its error. All the units, if they are affordable, have none.
  const samples = [large];
  while (large !== units && (samples.length < 2 || samples[0].length > 6 * SMALL_SAMPLE))
    samples.unshift(thin(samples[0], Math.floor(samples[0].length / 3)));
  const small = thin(samples[0], SMALL_SAMPLE);
  const least = thin(small, LEAST_SAMPLE);
  const roughly: FleetTotals['roughly'] = (other, hasVariances = false) =>
    sumOver(other, least, terms, new LaterTables(momentLedger(rewards, hasVariances), terms, 0), 1).totals;

  const base = sum(small, level);
  const errors = new Float64Array(base.totals.length);
  const addError = (a: Totals, b: Totals): void => a.forEach((x, n) => (errors[n] += Math.abs(x - b[n])));
  if (level > 0) addError(base.totals, sum(small, level - 1).totals);
  let fine = base;
  for (let splits = 2, done = false; !done; splits *= 2) {
    const coarse = fine;
    fine = sum(small, level, splits);
    done =
      splits === MOST_SPLITS ||
      fine.work * (fine.work / coarse.work) > MOST_WORK.small ||
      apart(fine.totals, coarse.totals, width) <= (large === units ? TOLERANCE : SAMPLE_TOLERANCE / 2);
    if (done) addError(fine.totals, coarse.totals);
  }
  if (small === units) return { totals: fine.totals, errors, sample: small, roughly };

  let whole = sum(samples[0], level).totals;
  let gaps = whole.map((x, n) =>
    large === units ? 0 : (Math.abs(x - base.totals[n]) * small.length) / samples[0].length,
  );
  for (let k = 1; k < samples.length; k++) {
    const [lesser, foretold] = [whole, gaps];
    whole = sum(samples[k], level).totals;
    // One difference may be small by chance, so it counts as no less than the one before foretold.
    gaps = whole.map((x, n) => Math.max(Math.abs(x - lesser[n]), k === 1 ? foretold[n] : foretold[n] / 3));
    if (
      apart(
        whole,
        whole.map((x, n) => x + gaps[n]),
        width,
      ) <= SAMPLE_TOLERANCE
    )
      break;
  }
  worstOfPeriods(gaps, whole, width).forEach((gap, n) => (errors[n] += gap));
  return { totals: whole.map((x, n) => x + fine.totals[n] - base.totals[n]), errors, sample: small, roughly };
}

interface FleetPass {
  readonly totals: Totals;
  readonly work: number;
}

/** Gives `take` each unit's rows, and returns the work that they took apart from any tables. */
export function followEach(
  model: FleetModel,
  units: readonly Unit[],
  terms: CoverTerms,
  tables: LaterTables,
  splits: number,
  take: (unit: Unit, rows: Row[]) => void,
): number {
  const follower = new Follower(tables, terms, splits);
  for (const unit of units)
    take(
      unit,
      at(unit.place, () => follower.rowsOf(unit, model.pathsOf(unit, splits))),
    );
  return follower.work;
}

/** Units are independent, so their means and their variances add up. */
function sumOver(
  model: FleetModel,
  units: readonly Unit[],
  terms: CoverTerms,
  tables: LaterTables,
  splits: number,
): FleetPass {
  const width = tables.ledger.emptyRow().length;
  const totals = new Float64Array(terms.ends.length * width);
  const work = followEach(model, units, terms, tables, splits, ({ count }, rows) => {
    for (let p = 0; p < rows.length; p++) {
      for (let k = 0; k < width; k += 2) {
        const mean = rows[p][k];
        totals[p * width + k] += count * mean;
        totals[p * width + k + 1] += count * (rows[p][k + 1] - mean * mean);
      }
    }
  });
  if (totals.every(Number.isFinite)) return { totals, work };
  throw new MarkovRenewalError(
    'OVERFLOW',
    'The total of the costs, or its variance, is too large for a double.',
  );
}

/** The largest relative difference of the means, each of which counts as at least a hundredth of the last period's. */
function apart(a: Totals, b: Totals, width: number): number {
  let most = 0;
  for (let n = 0; n < a.length; n += 2) {
    const scale = Math.max(Math.abs(a[n]), Math.abs(a[a.length - width + (n % width)]) / 100);
    if (scale > 0) most = Math.max(most, Math.abs(a[n] - b[n]) / scale);
  }
  return most;
}

/** For each total, the largest gap of any period; that of a larger total counts in proportion. */
function worstOfPeriods(gaps: Totals, totals: Totals, width: number): Totals {
  return totals.map((total, n) => {
    let worst = 0;
    for (let other = n % width; other < totals.length; other += width) {
      worst = Math.max(worst, gaps[other] * Math.min(Math.abs(total / totals[other]) || 0, 1));
    }
    return worst;
  });
}

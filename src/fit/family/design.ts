// The columns by which covariates enter one law: a standardised one for each number, and an indicator for each level.
import { show } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { NEVER_FAILS } from '../../sojourn/covariates.js';
import { constantCovariate, type CovariateColumn } from '../covariates.js';
import type { Cases } from '../table.js';

export interface DesignColumn {
  readonly covariate: CovariateColumn;
  /** Of a factor, the level that it marks. */
  readonly level?: number;
  /** The column is (g(x) − centre) / spread. The search needs that: Arrhenius terms are all near 27. */
  readonly centre: number;
  readonly spread: number;
  /** Where the level has no failure, and so no estimate, the logarithm of the stretch that it is given. */
  readonly held?: number;
  /** Of a number, the least and the greatest value in the law's states. */
  readonly range?: readonly number[];
}

/** The spells that bear on a law. */
export interface DesignExposure {
  readonly failures: readonly Cases[];
  /** Those known to have outlasted it. */
  readonly survivors: readonly Cases[];
  /** All those in its states. */
  readonly seen: readonly Cases[];
  /** For messages, such as ` among the sojourns in "up"`. */
  readonly among: string;
}

export function valueIn(
  { covariate: { values }, level, centre, spread }: DesignColumn,
  spell: number,
): number {
  return level === undefined ? (values[spell] - centre) / spread : Number(values[spell] === level);
}

export function valuesIn(column: DesignColumn, spells: ArrayLike<number>): Float64Array {
  const values = new Float64Array(spells.length);
  for (let n = 0; n < values.length; n++) values[n] = valueIn(column, spells[n]);
  return values;
}

/** The column where g(x) = 0, or at the first level, for which a model states its parameters. */
export function valueAtBaseline({ level, centre, spread }: DesignColumn): number {
  return level === undefined ? -centre / spread : Number(level === 0);
}

/** Such as `plant=B`. */
export function nameOf({ name, levels }: CovariateColumn, level?: number): string {
  return levels && level !== undefined ? `${name}=${levels[level]}` : name;
}

/** `isAnchored`: the user has fixed the scale of time at the baseline, so no other point can stand in for that. */
export function designOf(
  covariates: readonly CovariateColumn[],
  exposure: DesignExposure,
  isAnchored: boolean,
): DesignColumn[] {
  const columns = covariates.flatMap((covariate): DesignColumn[] => {
    if (covariate.levels) return levelColumns(covariate, exposure, isAnchored);
    const { mean, deviation } = covariate;
    return [
      {
        covariate,
        range: rangeAmong(covariate, exposure.seen),
        centre: isAnchored ? 0 : mean,
        spread: isAnchored ? Math.hypot(mean, deviation) : deviation,
      },
    ];
  });
  checkIndependent(
    columns.filter(({ held }) => held === undefined),
    exposure,
  );
  return columns;
}

/** Each g is monotone, so its extremes are at those of x. */
function rangeAmong({ values, given }: CovariateColumn, seen: readonly Cases[]): number[] {
  let least = seen[0].spells[0];
  let most = least;
  for (const { spells } of seen) {
    for (let k = 0; k < spells.length; k++) {
      if (values[spells[k]] < values[least]) least = spells[k];
      if (values[spells[k]] > values[most]) most = spells[k];
    }
  }
  return [least, most].map((spell) => Number(given(spell))).sort((a, b) => a - b);
}

function levelColumns(
  covariate: CovariateColumn,
  exposure: DesignExposure,
  isAnchored: boolean,
): DesignColumn[] {
  const { levels = [], values } = covariate;
  const [failed, survived] = [exposure.failures, exposure.survivors].map((lists) => {
    const isSeen = levels.map(() => false);
    for (const { spells } of lists) for (const spell of spells) isSeen[values[spell]] = true;
    return isSeen;
  });
  const baseline = isAnchored ? 0 : failed.indexOf(true);
  return levels.flatMap((_, level) => {
    const held = failed[level] ? undefined : survived[level] ? NEVER_FAILS : 0;
    return level === baseline ? [] : [{ covariate, level, centre: 0, spread: 1, held }];
  });
}

/** A column of which the others leave less than this share of the variance cannot be told from them. */
const LEAST_SHARE = 2e-5;
/** Columns that are independent in so many rows are so in all. */
const ENOUGH_ROWS = 2000;

function checkIndependent(
  columns: readonly DesignColumn[],
  { failures, survivors, among }: DesignExposure,
): void {
  const lists = [...failures, ...survivors];
  const rowsUpTo = (most: number): number[] =>
    lists.flatMap((cases) => Array.from(cases.spells.subarray(0, most)));
  const found = findDependent(columns, rowsUpTo(ENOUGH_ROWS)) && findDependent(columns, rowsUpTo(Infinity));
  if (!found) return;
  const [own, ...others] = found.map(({ covariate, level }) => show(nameOf(covariate, level)));
  if (others.length === 0) throw constantCovariate(found[0].covariate.name, among);
  throw refusal('INVALID_DATA', {
    text: `The covariate ${own} follows from ${others.join(' and ')}${among}, so their effects cannot be told apart; leave one out.`,
    option: 'covariates',
    column: found[0].covariate.name,
  });
}

/** The first column that a constant and earlier ones give, and then those. This is Gaussian elimination of their products. */
function findDependent(
  columns: readonly DesignColumn[],
  spells: readonly number[],
): DesignColumn[] | undefined {
  const centred = columns.map((column) => {
    // Counted from its first value, a constant column is exactly 0.
    const values = valuesIn(column, spells).map((x, _, all) => x - all[0]);
    const mean = values.reduce((sum, x) => sum + x, 0) / values.length;
    return values.map((x) => x - mean);
  });
  const products = centred.map((a) => centred.map((b) => productOf(a, b)));
  const sizes = products.map((row, j) => row[j]);
  // Each column as it is now, in terms of the columns as they were.
  const recipes = columns.map((_, j) => columns.map((_, k) => Number(j === k)));
  for (let j = 0; j < columns.length; j++) {
    if (!(products[j][j] > LEAST_SHARE * sizes[j])) {
      const matters = (k: number): boolean => k < j && recipes[j][k] ** 2 * sizes[k] > 1e-4 * sizes[j];
      return [columns[j], ...columns.filter((_, k) => matters(k))];
    }
    for (let i = j + 1; i < columns.length; i++) {
      const factor = products[i][j] / products[j][j];
      for (const rows of [products, recipes]) rows[i] = rows[i].map((x, k) => x - factor * rows[j][k]);
    }
  }
  return undefined;
}

function productOf(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

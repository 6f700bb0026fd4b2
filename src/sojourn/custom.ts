// A user's own sojourn object. Whatever it does not supply is summed from its probabilities, over a box that grows
// until the outer third of each axis is negligible.
import { nextPoint, pointCount } from '../base/box.js';
import { checkInteger } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { checkSize, MAX_AXES } from '../base/limits.js';
import { NOT_NEGATIVE, parseNumber, parseVector, type Range } from './fields.js';
import type { Cuts, Law } from './law.js';
import type { Sojourn } from './model.js';
import { projectedLaw } from './project.js';
import { pow } from '../math/elementary.js';
import { total } from '../math/sums.js';
import { columnLaw } from './table.js';
import { defineLaw, emptyCells, lastCell, meanOf, powersOf, symmetric } from './tables.js';

/** The share of a sum that the outer third of an axis may hold. */
const OUTER_SHARE = 1e-13;
/** How far from 1 the probabilities may sum. */
const SUM_TOLERANCE = 1e-10;
/** The most points that are looked at, unless a table that was asked for is itself that large. */
const MAX_POINTS = 2 ** 22;

const PROBABILITY: Range = { words: 'a number from 0 to 1', least: 0, most: 1 + 1e-12 };
const WHOLE: Range = { words: 'a whole number, 0 or more', least: 0, whole: true };

/** The points of a box that have a positive probability. */
interface Scan {
  readonly columns: readonly Float64Array[];
  readonly probabilities: Float64Array;
}

export function customLaw(fields: Record<string, unknown>, place: string): Law {
  const axes = checkInteger(fields.axes, `${place}.axes`, 1, MAX_AXES, 'INVALID_MODEL');
  for (const key of ['survival', 'moment', 'sample']) {
    if (fields[key] !== undefined && typeof fields[key] !== 'function') {
      throw unexpected(`${place}.${key}`, fields[key], 'a function', 'INVALID_MODEL');
    }
  }
  if (fields.shift !== undefined) {
    throw unexpected(
      `${place}.shift`,
      fields.shift,
      'left out of an object with its own functions',
      'INVALID_MODEL',
    );
  }
  const user = fields as unknown as Sojourn;
  const zeros = powersOf(axes);
  const ask = (method: 'probability' | 'survival' | 'moment', k: readonly number[]): number => {
    const value = user[method]?.(k.slice());
    if (typeof value === 'number' && value >= 0 && value <= 1) return value;
    return parseNumber(
      value,
      `${place}.${method}(${show(k)})`,
      method === 'moment' ? NOT_NEGATIVE : PROBABILITY,
    );
  };
  const scan = (box: readonly number[]): Scan => scanBox((k) => ask('probability', k), box);

  /** A table long enough for the moment of these powers and for the tails beyond `reach`, or the longest allowed. */
  const grow = (
    powers: readonly number[],
    reach: readonly number[],
  ): { table: Law; sum: number; enough: boolean } => {
    let box = reach.map((last) => Math.ceil(1.5 * last) + 2);
    const limit = Math.max(MAX_POINTS, 4 * pointCount(reach), pointCount(box));
    for (;;) {
      const { columns, probabilities } = scan(box);
      const sum = total(probabilities);
      const short = shortAxes({ columns, probabilities }, powers, reach, box);
      const enough = Math.abs(sum - 1) <= SUM_TOLERANCE && !short.includes(true);
      // With no clue as to where the rest of the probability lies, every axis grows.
      const everywhere = sum < 0.5 || !short.includes(true);
      box = box.map((last, u) => (everywhere || short[u] ? Math.ceil(1.5 * last) : last));
      if (enough || sum > 1 + SUM_TOLERANCE || pointCount(box) > limit) {
        return {
          table: columnLaw(
            columns,
            probabilities.map((p) => p / sum),
          ),
          sum,
          enough,
        };
      }
    }
  };
  const trusted = ({ table, sum, enough }: ReturnType<typeof grow>, missing: string): Law => {
    if (enough) return table;
    if (sum > 1 + SUM_TOLERANCE) {
      throw new MarkovRenewalError(
        'INVALID_MODEL',
        `${place}.probability sums to ${sum}, but must sum to 1.`,
      );
    }
    throw new MarkovRenewalError(
      'INACCURATE',
      `${place}.probability sums to ${sum} as far as it can be followed, but must sum to 1 and die away, unless the object has its own ${missing} function.`,
    );
  };
  const anywhere = zeros.map(() => -1);
  let kept: ReturnType<typeof grow> | undefined;
  const bulk = (): ReturnType<typeof grow> => (kept ??= grow(zeros, anywhere));
  /** The support shows in the bulk of the law even where its far tail cannot be summed. */
  const support = (): Law => (bulk().sum > 0 ? bulk().table : trusted(bulk(), 'survival'));
  const moments = new Map<string, number>();

  const law: Law = defineLaw({
    continuous: zeros.map(() => false),
    cells(cuts) {
      const reach = cuts.map((axis) => Math.max(Math.floor(axis.at(-1) ?? -1), -1));
      if (!user.survival) return trusted(grow(zeros, reach), 'survival').cells(cuts);
      const cells = cellsFromSurvival((k) => ask('survival', k), cuts);
      // Differences lose the lower tail, so cells within reach are summed directly where that is practical.
      if (!reach.includes(-1) && pointCount(reach) <= Math.max(MAX_POINTS / 64, 4 * cells.length)) {
        const { columns, probabilities } = scan(reach);
        const direct = columnLaw(columns, probabilities).cells(cuts);
        const last = lastCell(cuts);
        const k = zeros.slice();
        direct.forEach((mass, at) => {
          if (k.every((index, u) => index < last[u])) cells[at] = mass;
          nextPoint(k, last);
        });
      }
      const sum = total(cells);
      if (Math.abs(sum - 1) <= SUM_TOLERANCE) return cells;
      throw new MarkovRenewalError(
        'INVALID_MODEL',
        `${place}.probability and ${place}.survival account for a probability of ${sum}, but must account for 1.`,
      );
    },
    marginal: (listed) => projectedLaw(law, listed),
    moment(powers) {
      if (user.moment) return ask('moment', powers);
      const value = moments.get(powers.join()) ?? trusted(grow(powers, anywhere), 'moment').moment(powers);
      moments.set(powers.join(), value);
      return value;
    },
    covariance() {
      if (!user.moment) {
        const tables = zeros.map((_, u) => trusted(grow(powersOf(axes, u, u), anywhere), 'moment'));
        const matrices = tables.map((table) => table.covariance());
        return symmetric(axes, (u, v) => matrices[u][u][v]);
      }
      const mean = meanOf(law);
      return symmetric(axes, (u, v) => {
        const covariance = law.moment(powersOf(axes, u, v)) - mean[u] * mean[v];
        return u === v ? Math.max(covariance, 0) : covariance;
      });
    },
    isInstant: () => ask('probability', zeros) >= 1,
    lattice: (axis) => support().lattice(axis),
    knots: (axis) => support().knots(axis).slice(0, 1),
    sample: (random) =>
      user.sample
        ? parseVector(user.sample(random), `${place}.sample()`, WHOLE, axes)
        : trusted(bulk(), 'sample').sample(random),
  });
  return law;
}

/** For each axis, whether the outer third of `box` holds too much of the moment's terms beyond `reach`. */
function shortAxes(
  { columns, probabilities }: Scan,
  powers: readonly number[],
  reach: readonly number[],
  box: readonly number[],
): boolean[] {
  const terms = probabilities.slice();
  columns.forEach((column, u) => {
    for (let i = 0; i < terms.length; i++) terms[i] *= pow(column[i], powers[u]);
  });
  return columns.map((column, u) => {
    let outer = 0;
    let beyond = 0;
    for (let i = 0; i < terms.length; i++) {
      if (3 * column[i] > 2 * box[u]) outer += terms[i];
      if (column[i] > reach[u]) beyond += terms[i];
    }
    return outer > OUTER_SHARE * beyond;
  });
}

function scanBox(probability: (k: readonly number[]) => number, box: readonly number[]): Scan {
  checkSize((box.length + 1) * pointCount(box), 'The table of a sojourn object');
  const columns = box.map((): number[] => []);
  const probabilities: number[] = [];
  const k = box.map(() => 0);
  do {
    const mass = probability(k);
    if (mass === 0) continue;
    probabilities.push(mass);
    for (let u = 0; u < k.length; u++) columns[u].push(k[u]);
  } while (nextPoint(k, box));
  return {
    columns: columns.map((column) => new Float64Array(column)),
    probabilities: new Float64Array(probabilities),
  };
}

/** The survival function at each cell's lower corner, differenced along every axis. */
function cellsFromSurvival(survival: (k: readonly number[]) => number, cuts: Cuts): Float64Array {
  const cells = emptyCells(cuts);
  const last = lastCell(cuts);
  const k = last.map(() => 0);
  for (let at = 0; at < cells.length; at++, nextPoint(k, last)) {
    cells[at] = survival(
      k.map((index, u) => (index > 0 ? Math.max(Math.floor(cuts[u][index - 1]), -1) : -1)),
    );
  }
  for (let u = last.length - 1, stride = 1; u >= 0; stride *= last[u--] + 1) {
    for (let at = 0; at < cells.length; at++, nextPoint(k, last))
      if (k[u] < last[u]) cells[at] -= cells[at + stride];
  }
  return cells.map((mass) => Math.max(mass, 0));
}

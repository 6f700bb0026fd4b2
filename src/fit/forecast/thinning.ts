// A balanced sample of a fleet (Deville and Tillé): fewer units, with weights for counts, that have the same total for
// any function of the readings that is quadratic within each small neighbourhood. For any other it is unbiased.
import { sum } from '../../math/lists.js';
import { createRandom } from '../../sojourn/random.js';
import { firstsAlike } from '../alike.js';
import { groupBy } from '../tally.js';
import { balance, quadraticsIn, spanOf } from './balance.js';
import type { Unit } from './unit.js';

/** Units of one kind, and a column for each reading in which they differ, scaled to run from 0 to 1. */
interface Cloud {
  readonly units: readonly Unit[];
  readonly columns: readonly Float64Array[];
  /** The index of each. */
  readonly all: Int32Array;
}

/** About `size` of the units, or all of them if they are few more. The choice is the same on every run. */
export function thin(units: readonly Unit[], size: number): readonly Unit[] {
  if (units.length <= 1.5 * size) return units;
  const random = createRandom(size);
  const clouds = kindsOf(units).map(cloudOf);
  // A rare kind may well claim more than its share, so neighbourhoods go by the root of a kind's size.
  const needed = sum(
    clouds.map((cloud) => Math.sqrt(cloud.units.length) * quadraticsIn(cloud.columns.length)),
  );
  return clouds.flatMap(({ units: own, columns, all }) => {
    return neighbourhoods(all, columns, Math.ceil((size * Math.sqrt(own.length)) / needed)).flatMap((near) =>
      balance(near, columns, (n) => own[n].count, random).map(({ point, weight }) => ({
        ...own[point],
        count: weight,
      })),
    );
  });
}

/** The same fleet with like units counted together. */
export function merged(units: readonly Unit[]): Unit[] {
  const column = (of: (unit: Unit) => number): Float64Array =>
    new Float64Array(units.length).map((_, n) => of(units[n]));
  const numbers = new Map<unknown, number>();
  const numberOf = (item: unknown): number => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
  const columns = [
    ...(['initial', 'traits', 'seenWithin'] as const).map((key) => column((unit) => numberOf(unit[key]))),
    column(({ wait }) => wait),
    ...(units[0]?.elapsed ?? []).flatMap((_, u) => [
      column(({ elapsed }) => elapsed[u]),
      column(({ before }) => before[u]),
    ]),
  ];
  const counts = new Float64Array(units.length);
  const firsts = firstsAlike(columns, units.length);
  units.forEach(({ count }, n) => (counts[firsts[n]] += count));
  return units
    .map((unit, n) => (counts[n] === unit.count || firsts[n] < n ? unit : { ...unit, count: counts[n] }))
    .filter((_, n) => firsts[n] === n);
}

/** Within a kind, a unit's claims vary smoothly with its readings. */
function kindsOf(units: readonly Unit[]): Unit[][] {
  const starts = new Map<readonly number[], number>();
  const kindOf = ({ initial, wait, before, elapsed, seenWithin }: Unit): number => {
    let kind = starts.get(initial) ?? starts.set(initial, starts.size).size - 1;
    kind = 8 * kind + (wait > 0 ? 4 : 0) + (before.some(Boolean) ? 2 : 0) + (seenWithin ? 1 : 0);
    for (let u = 0; u < elapsed.length; u++)
      kind = 4 * kind + (Number.isNaN(elapsed[u]) ? 2 : 0) + (Number.isNaN(before[u]) ? 1 : 0);
    return kind;
  };
  return [...groupBy(units, kindOf).values()];
}

/** The limits bend a unit's claims along its readings since the start, so those stand in for `before`. */
function coordinatesOf({ wait, before, elapsed, traits }: Unit): number[] {
  const coordinates = traits ? [wait, ...traits.effects] : [wait];
  for (const x of elapsed) coordinates.push(x || 0);
  if (before.some(Boolean)) before.forEach((x, u) => coordinates.push((x || 0) + (elapsed[u] || 0)));
  return coordinates;
}

function cloudOf(units: readonly Unit[]): Cloud {
  const raw = coordinatesOf(units[0]).map(() => new Float64Array(units.length));
  for (let n = 0; n < units.length; n++) {
    const coordinates = coordinatesOf(units[n]);
    for (let d = 0; d < raw.length; d++) raw[d][n] = coordinates[d];
  }
  const all = new Int32Array(units.length).map((_, n) => n);
  const columns = raw.filter((column) => {
    const { low, width } = spanOf(column, all);
    for (let n = 0; n < column.length; n++) column[n] = (column[n] - low) / width;
    return width > 0;
  });
  return { units, columns, all };
}

/** Splits the points at the mean of their widest reading until there are `count` parts. It reorders `points`. */
function neighbourhoods(points: Int32Array, columns: readonly Float64Array[], count: number): Int32Array[] {
  if (count <= 1 || columns.length === 0 || points.length <= quadraticsIn(columns.length)) return [points];
  const spans = columns.map((column) => ({ column, ...spanOf(column, points) }));
  const widest = spans.reduce((a, b) => (b.width > a.width ? b : a));
  if (widest.width === 0) return [points];
  let middle = 0;
  for (let k = 0; k < points.length; k++) {
    const point = points[k];
    if (widest.column[point] >= widest.mean) continue;
    points[k] = points[middle];
    points[middle++] = point;
  }
  if (middle === 0 || middle === points.length) return [points];
  const first = Math.min(Math.max(Math.round((count * middle) / points.length), 1), count - 1);
  return [
    ...neighbourhoods(points.subarray(0, middle), columns, first),
    ...neighbourhoods(points.subarray(middle), columns, count - first),
  ];
}

// A balanced sample of a fleet (Deville and Tillé): fewer units, with weights for counts, that have the same total for
// any function of the readings that is quadratic within each small neighbourhood. For any other it is unbiased.
import { sum } from '../../math/lists.js';
import type { Random } from '../../sojourn/law.js';
import { createRandom } from '../../sojourn/random.js';
import type { Unit } from './unit.js';

interface Point {
  readonly unit: Unit;
  /** The readings in which units of its kind differ, each scaled to run from 0 to 1. */
  readonly place: readonly number[];
}

/** About `size` of the units, or all of them if they are few more. The choice is the same on every run. */
export function thin(units: readonly Unit[], size: number): readonly Unit[] {
  if (units.length <= 1.5 * size) return units;
  const random = createRandom(size);
  const kinds = kindsOf(units).map(placed);
  // A rare kind may well claim more than its share, so neighbourhoods go by the root of a kind's size.
  const needed = sum(kinds.map((points) => Math.sqrt(points.length) * quadratics(points[0].place).length));
  return kinds
    .flatMap((points) => neighbourhoods(points, Math.ceil((size * Math.sqrt(points.length)) / needed)))
    .flatMap((near) => balance(near, random));
}

/** The same fleet with like units counted together. */
export function merged(units: readonly Unit[]): Unit[] {
  return kindsOf(units).flatMap((kind) => {
    const byReadings = new Map<string, Unit>();
    for (const unit of kind) {
      const key = readingsOf(unit).join();
      const like = byReadings.get(key);
      byReadings.set(key, like ? { ...like, count: like.count + unit.count } : unit);
    }
    return [...byReadings.values()];
  });
}

/** Within a kind, a unit's claims vary smoothly with its readings. */
function kindsOf(units: readonly Unit[]): Unit[][] {
  const starts = new Map<readonly number[], number>();
  const kinds = new Map<string, Unit[]>();
  for (const unit of units) {
    if (!starts.has(unit.initial)) starts.set(unit.initial, starts.size);
    const flags = [unit.wait > 0, unit.before.some((x) => x > 0), ...unit.elapsed.map(Number.isNaN)];
    const key = flags.reduce((text, flag) => text + Number(flag), `${starts.get(unit.initial)} `);
    if (!kinds.get(key)?.push(unit)) kinds.set(key, [unit]);
  }
  return [...kinds.values()];
}

/** The limits bend a unit's claims along its readings since the start, so those stand in for `before`. */
function readingsOf({ wait, before, elapsed }: Unit): number[] {
  const own = [wait, ...elapsed.map((x) => x || 0)];
  return before.some((x) => x > 0) ? [...own, ...before.map((x, u) => x + own[u + 1] || 0)] : own;
}

function placed(kind: readonly Unit[]): Point[] {
  const raw = kind.map((unit) => ({ unit, place: readingsOf(unit) }));
  const ranges = rangesOf(raw)
    .map((range, d) => ({ ...range, d }))
    .filter(({ width }) => width > 0);
  return raw.map(({ unit, place }) => ({
    unit,
    place: ranges.map(({ low, width, d }) => (place[d] - low) / width),
  }));
}

function rangesOf(points: readonly Point[]): { low: number; width: number }[] {
  return points[0].place.map((_, d) => {
    let [low, high] = [Infinity, -Infinity];
    for (const { place } of points) {
      low = Math.min(low, place[d]);
      high = Math.max(high, place[d]);
    }
    return { low, width: high - low };
  });
}

/** Splits the points across their widest reading until there are `count` parts, all about as large. */
function neighbourhoods(points: Point[], count: number): Point[][] {
  if (count <= 1 || points.length <= quadratics(points[0].place).length) return [points];
  const widths = rangesOf(points).map(({ width }) => width);
  const d = widths.indexOf(Math.max(...widths));
  points.sort((a, b) => a.place[d] - b.place[d]);
  const first = Math.floor(count / 2);
  const middle = Math.ceil((points.length * first) / count);
  return [
    ...neighbourhoods(points.slice(0, middle), first),
    ...neighbourhoods(points.slice(middle), count - first),
  ];
}

/** 1, each coordinate, and each product of two. */
function quadratics(place: readonly number[]): number[] {
  const terms = [1, ...place];
  for (let d = 0; d < place.length; d++) for (let e = 0; e <= d; e++) terms.push(place[d] * place[e]);
  return terms;
}

/**
 * Carathéodory's reduction. With one more point than there are quadratics, the weights can move in some direction that
 * changes none of their totals. They move until one is 0, forwards or backwards at odds that keep every mean.
 */
function balance(points: readonly Point[], random: Random): Unit[] {
  const ranges = rangesOf(points);
  let kept: { unit: Unit; terms: number[]; weight: number }[] = [];
  for (const { unit, place } of points) {
    const terms = quadratics(ranges.map(({ low, width }, d) => (place[d] - low) / (width || 1) - 0.5));
    if (kept.push({ unit, terms, weight: unit.count }) <= terms.length) continue;
    const direction = dependence(kept.map((point) => point.terms));
    const room = (sign: number): number =>
      kept.reduce(
        (least, { weight }, n) =>
          sign * direction[n] < 0 ? Math.min(least, weight / Math.abs(direction[n])) : least,
        Infinity,
      );
    const [forwards, backwards] = [room(1), room(-1)];
    const move = random() * (forwards + backwards) < backwards ? forwards : -backwards;
    kept = kept.filter((point, n) => {
      const old = point.weight;
      point.weight += move * direction[n];
      return point.weight > 1e-12 * old;
    });
  }
  return kept.map(({ unit, weight }) => ({ ...unit, count: weight }));
}

/** Factors, not all 0, under which these vectors sum to 0. There are more vectors than they have entries. */
function dependence(vectors: readonly (readonly number[])[]): number[] {
  const rows = vectors[0].map((_, i) => vectors.map((vector) => vector[i]));
  // Gaussian elimination, up to the first column that has no pivot and so depends on those before it.
  let rank = 0;
  for (; rank < rows.length; rank++) {
    let best = rank;
    for (let i = rank; i < rows.length; i++)
      if (Math.abs(rows[i][rank]) > Math.abs(rows[best][rank])) best = i;
    const pivot = rows[best];
    if (Math.abs(pivot[rank]) < 1e-10) break;
    rows[best] = rows[rank];
    rows[rank] = pivot;
    for (let i = rank + 1; i < rows.length; i++) {
      const row = rows[i];
      const factor = row[rank] / pivot[rank];
      for (let n = rank + 1; n < row.length; n++) row[n] -= factor * pivot[n];
    }
  }
  const factors = vectors.map((_, n) => Number(n === rank));
  for (let i = rank - 1; i >= 0; i--) {
    for (let n = i + 1; n <= rank; n++) factors[i] -= (rows[i][n] * factors[n]) / rows[i][i];
  }
  return factors;
}

// Readings that were not taken. Those of a current spell stay unknown, as its law says what they may be. Those of
// earlier spells are filled in here, where they matter.
import type { ChainParts } from '../../chain/model/parts.js';
import { keepsRate } from '../../chain/model/unit-rate.js';
import { countBelow } from '../../math/sums.js';
import { mixtureLaw, partsOf } from '../../sojourn/families/mixture.js';
import { createRandom } from '../../sojourn/random.js';
import { counted, type Fleet, type CoverTerms, type Unit } from './unit.js';

/** Of so many first lives drawn, so many nearest in length stand for a unit's past, and are cut down to so many. */
const [DRAWS, NEAREST, PASTS] = [32_768, 2048, 16];
/** Once so many rows have had all their pasts, each single unit after them has one, in turn. */
const MOST_EXPANDED = 4096;

/** The units with every reading that their claims depend on, other than the usage of a current spell. */
export function filledIn(parts: ChainParts, units: readonly Unit[], terms: CoverTerms): Fleet {
  // A unit that keeps its rate has had it all along.
  const known = keepsRate(parts) ? { units, warnings: [] } : withPasts(parts, units, terms);
  const hasUsage = parts.transitions.some(({ law }) => partsOf(law).some((part) => part.law.usage));
  let instant = 0;
  const filled = known.units.map((unit) => {
    const { before, elapsed } = unit;
    if (!hasUsage || elapsed[0] > 0 || !(elapsed[1] > 0)) return unit;
    // Rounding leaves a young spell some usage at an age of 0, which shows no rate.
    instant += unit.count;
    return { ...unit, before: before.map((x, u) => x + elapsed[u]), elapsed: [0, 0] };
  });
  const warning = `For ${counted(instant, 'unit')} the part has some usage at an age of 0. It is taken as new, and that usage counts only towards the limit.`;
  return { units: filled, warnings: instant > 0 ? [...known.warnings, warning] : known.warnings };
}

function withPasts(parts: ChainParts, units: readonly Unit[], { limits }: CoverTerms): Fleet {
  let pastsAt: ((length: number, axis: number) => number[][]) | undefined;
  const rounded = (readings: readonly number[]): number[] =>
    readings.map((x, u) => (parts.continuous[u] ? x : Math.round(x)));
  const missing = (readings: readonly number[]): number =>
    readings.findIndex((x, u) => Number.isNaN(x) && limits[u] < Infinity);

  if (units.every(({ before }) => missing(before) < 0)) return { units, warnings: [] };
  let [guessed, rows] = [0, 0];
  const filled = units.flatMap((unit): Unit[] => {
    if (missing(unit.before) < 0) return [unit];
    guessed += unit.count;
    const before = atOwnRate(unit.before, [unit.elapsed]);
    if (missing(before) < 0) return [{ ...unit, before: rounded(before) }];
    const all = (pastsAt ??= drawPasts(parts))(before[0], missing(before));
    const pasts = ++rows > MOST_EXPANDED && unit.count === 1 ? [all[rows % PASTS]] : all;
    return pasts.map((past) => ({
      ...unit,
      count: unit.count / pasts.length,
      before: rounded(atOwnRate(before, [past])),
    }));
  });
  const warning = `For ${counted(guessed, 'unit')} the usage before the last claim is not known. It is taken at the unit's present rate of use where that was read, and otherwise as in a first life of that length.`;
  return { units: filled, warnings: [warning] };
}

/** `readings`, with each unknown one in the same ratio to the first clock as in the last of `others` that shows it. */
export function atOwnRate(readings: readonly number[], others: readonly (readonly number[])[]): number[] {
  return readings.map((x, u) => {
    if (!Number.isNaN(x)) return x;
    if (readings[0] === 0) return 0;
    const other = others.filter((known) => known[0] > 0 && !Number.isNaN(known[u])).pop();
    return other ? (readings[0] * other[u]) / other[0] : NaN;
  });
}

/** Equally likely first lives of about some length on the first clock, in order of their rate on `axis`. */
function drawPasts({ initial, transitions }: ChainParts): (length: number, axis: number) => number[][] {
  const firsts = transitions.filter(({ from }) => initial[from] > 0);
  const life = mixtureLaw(
    firsts.map(({ from, probability, law }) => ({ weight: initial[from] * probability, law })),
  );
  const random = createRandom(1);
  const lives = Array.from({ length: DRAWS }, () => life.sample(random))
    .filter(([length]) => length > 0 && length < Infinity)
    .sort((a, b) => a[0] - b[0]);
  const lengths = lives.map(([length]) => length);
  const known = new Map<string, number[][]>();
  return (length, axis) => {
    const middle = (NEAREST / 8) * Math.round(countBelow(lengths, length) / (NEAREST / 8));
    const key = `${middle} ${axis}`;
    if (!known.has(key)) {
      const near = lives
        .slice(Math.max(middle - NEAREST / 2, 0), middle + NEAREST / 2)
        .sort((a, b) => a[axis] / a[0] - b[axis] / b[0]);
      known.set(
        key,
        Array.from({ length: PASTS }, (_, k) => near[Math.floor(((k + 0.5) / PASTS) * near.length)]),
      );
    }
    return known.get(key) as number[][];
  };
}

// What a spell's readings show of its sojourn, given how they were rounded, censored and limited.
import { gaussRule } from '../../math/quadrature.js';
import { type Observing, SHARE_BELOW } from '../options.js';
import type { Case } from '../table.js';
import { type Evidence, IMPOSSIBLE, outlasting, type Readings } from './evidence.js';

const NO_END = [Infinity];

function roundedFrom(x: number, axis: number, how: Observing): [low: number, high: number] {
  const width = how.rounding[axis];
  const low = x - width * SHARE_BELOW[how.roundingMode];
  return [low, low + width];
}

/** What a running spell has surely passed. A reading in completed units falls short by half of one on average. */
function passed(x: number, axis: number, how: Observing): number {
  return how.roundingMode === 'down' && (how.censoring !== 'horizon' || how.rounding.length === 1)
    ? x + how.rounding[axis] / 2
    : x;
}

/** Over this share of the duration and of the spread, density × width is the probability to about 1e-7. */
const NARROW = 1e-3;
/** Over this share of the age, intensity × width is the summed intensity to about 1e-5. */
const STEADY = 0.02;

/** A finished spell. */
export function ended(spell: Case, how: Observing): Evidence {
  const { duration, upper, cover, truncation } = spell;
  if (!spell.entry && !upper && isExact(duration, how))
    return { kind: 'box', low: duration, high: duration, logWidth: 0 };
  const entry = spell.entry && !how.isMinimal ? knownAtEntry(spell.entry, how) : undefined;
  const [low, high] = [duration.slice(), duration.slice()];
  let logWidth = 0;
  let cell: [from: number, to: number] | undefined;
  for (let u = 0; u < duration.length; u++) {
    const x = duration[u];
    const isRead = x === (upper?.[u] ?? x);
    if (isRead && how.rounding[u] === 0) {
      // A discrete sojourn that was still running at its entry ends later.
      if (entry?.[u] === x && !how.continuous[u]) return IMPOSSIBLE;
      continue;
    }
    // The bounds of an interval are times of inspection, and are taken as they are written.
    let [from, to] = isRead
      ? roundedFrom(x, u, how)
      : [x > 0 ? x : -Infinity, upper && !Number.isNaN(x) ? upper[u] : Infinity];
    if (entry && entry[u] > 0 && (how.censoring !== 'horizon' || entry.filter((e) => e > 0).length === 1)) {
      from = Math.max(from, passed(entry[u], u, how));
    }
    if (cover && cover[u] > from) to = Math.min(to, cover[u]);
    if (truncation) to = Math.min(to, latestSeen(spell, u, how));
    if (!(from < to)) return IMPOSSIBLE;
    // Under minimal repair one unit of rounding may hold several failures, which only their intensity allows for.
    if (isRead && (how.isMinimal || to - from <= NARROW * Math.min(x, how.spreads[u]))) {
      from = Math.max(from, 0);
      if (u === 0 && how.isMinimal && to - from > STEADY * to) cell = [from, to];
      else logWidth += Math.log(to - from);
      from = to = (from + to) / 2;
    }
    low[u] = from;
    high[u] = to;
  }
  if (!cell) return { kind: 'box', low, high, logWidth };
  if (low.some((x, u) => x < high[u]))
    return { kind: 'box', low, high, logWidth: logWidth + Math.log(cell[1] - cell[0]) };
  return { kind: 'intensity', point: low, from: cell[0] / low[0], to: cell[1] / low[0], logWidth };
}

function isExact(duration: Readings, { rounding }: Observing): boolean {
  for (let u = 0; u < duration.length; u++) if (rounding[u] > 0 || Number.isNaN(duration[u])) return false;
  return true;
}

/** The latest end that right truncation lets into the records. One in whole units lets in all that is rounded to it. */
function latestSeen({ truncation = [], duration, upper, cover }: Case, u: number, how: Observing): number {
  const bound = truncation[u];
  const units = (bound - duration[u]) / how.rounding[u];
  const isReading = !upper && Math.abs(units - Math.round(units)) < 1e-9;
  const latest = isReading ? roundedFrom(bound, u, how)[1] : bound;
  return cover && cover[u] > duration[u] ? Math.min(latest, cover[u]) : latest;
}

/** That a spell came into the records, by the chance of which its likelihood is divided. */
export function admitted(spell: Case, how: Observing): Evidence {
  const { duration, entry, truncation } = spell;
  if (!truncation) return entered(spell, how);
  const known = knownAtEntry(entry ?? duration.map(() => 0), how);
  const low = known.map((x, u) => (x > 0 ? passed(x, u, how) : -Infinity));
  return { kind: 'box', low, high: duration.map((_, u) => latestSeen(spell, u, how)), logWidth: 0 };
}

/** The readings by which a late entry is conditioned, NaN on the other clocks. The first clock leads a ray. */
function knownAtEntry(entry: Readings, { censoring }: Observing): Readings {
  const isLed = censoring === 'proportional' && entry[0] > 0;
  return entry.map((x, u) => (x === 0 || (isLed && u > 0) ? NaN : x));
}

/** That a spell lasted up to its late entry. */
function entered({ entry = [], cover }: Case, how: Observing): Evidence {
  if (!how.isMinimal) {
    const censoring = how.censoring === 'proportional' ? 'outlasted' : how.censoring;
    return running(knownAtEntry(entry, how), cover, { ...how, censoring });
  }
  // It enters at the point where `ended` put the last failure. The unit's rate, counted there, so cancels.
  const cells = entry.map((x, u) => roundedFrom(x, u, how).map((end) => Math.max(end, 0)));
  const point = cells.map(([from, to], u) => Math.min((from + to) / 2, cover?.[u] ?? Infinity));
  if (point.length === 1) return outlasting(point);
  const logWeight = cells.slice(1).reduce((sum, [from, to]) => sum + Math.log(to - from || 1), 0);
  return { kind: 'ray', nodes: [{ point, logWeight }] };
}

/** A spell censored at `reading`. With a `cover`, all that is known is that it did not fail within that. */
export function running(reading: Readings, cover: Readings | undefined, how: Observing): Evidence {
  const bounds = how.roundingMode === 'down' ? reading.map((x, u) => passed(x, u, how)) : reading;
  if (bounds.length === 1 && !cover) return { kind: 'box', low: bounds, high: NO_END, logWidth: 0 };
  const known = reading.filter((x) => !Number.isNaN(x)).length;
  const mayHaveLeft = cover?.some((left, u) => left < Infinity && Number.isNaN(reading[u]));
  if (known === 1 || mayHaveLeft || how.censoring === 'horizon') {
    const corner = bounds.map((x, u) => Math.min(Number.isNaN(x) ? Infinity : x, cover?.[u] ?? Infinity));
    if (corner.filter(Number.isFinite).length > 1) return { kind: 'outside', corner };
    return outlasting(corner.map((x) => (x === Infinity ? NaN : x)));
  }
  if (how.censoring === 'proportional') return alongRay(reading, cover, how);
  const share = shareCovered(bounds, cover);
  return outlasting(bounds.map((x) => x * share));
}

/** How much of the way to `reading`, at a steady rate, lies within the cover. */
function shareCovered(reading: Readings, cover: Readings = []): number {
  return cover.reduce(
    (share, left, u) => (reading[u] > left ? Math.min(share, left / reading[u]) : share),
    1,
  );
}

/** Nodes lie about this share of the reading apart: close enough for rates that vary by 5% or more. */
const NODE_SPACING = 0.1;
const MOST_NODES = 16;

/** A short reading that was rounded leaves the rate uncertain, so the term is averaged over what it may have been. */
function alongRay(reading: Readings, cover: Readings | undefined, how: Observing): Evidence {
  if (reading.every((x) => x <= 0) || cover?.includes(0)) return outlasting(reading.map(() => NaN));
  let nodes = [{ point: [] as number[], logWeight: 0 }];
  reading.forEach((x, u) => {
    // Rounding up is that of inspections, and the time of the last one is known exactly.
    const [start, high] = u === 0 && how.roundingMode === 'up' ? [x, x] : roundedFrom(x, u, how);
    const low = Math.max(start, 0);
    const spacings = high > low ? (high - low) / low / NODE_SPACING : 0;
    const count = spacings < 0.3 ? 1 : Math.min(1 + Math.ceil(spacings), MOST_NODES);
    const rule = gaussRule(count);
    // The first reading is given; the others are outcomes, with a probability in proportion to their width.
    const width = u > 0 && high > low ? high - low : 1;
    nodes = nodes.flatMap(({ point, logWeight }) =>
      rule.nodes.map((share, k) => ({
        point: [...point, low + share * (high - low)],
        logWeight: logWeight + Math.log(rule.weights[k] * width),
      })),
    );
  });
  if (nodes[0].point[0] === 0) return IMPOSSIBLE;
  return {
    kind: 'ray',
    nodes: nodes.map(({ point, logWeight }) => {
      // The ray starts where it leaves the cover, but the density is still that of the readings.
      const share = shareCovered(point, cover);
      return {
        point: point.map((x) => x * share),
        logWeight: logWeight + (point.length - 1) * Math.log(share),
      };
    }),
  };
}

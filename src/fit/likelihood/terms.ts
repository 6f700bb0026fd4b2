// What one spell says about its sojourn, as a term of the log-likelihood.
import { logAdd } from '../../math/elementary.js';
import { gaussRule, type Rule } from '../../math/quadrature.js';
import type { Observing } from '../options.js';
import { logRay } from './laws.js';
import type { PointLaw } from './point-law.js';

export type Term = (law: PointLaw) => number;

/** How much of its unit lies below a rounded value. */
const SHARE_BELOW = { nearest: 0.5, down: 0, up: 1 };

/** Over this share of the duration and of the spread, density × width is the probability to about 1e-7. */
const NARROW = 1e-3;

/** A finished spell. `spreads` are the standard deviations of the durations that share its law. */
export function finishedTerm(duration: readonly number[], how: Observing, spreads: readonly number[]): Term {
  let logWidth = 0;
  const ends = duration.map((x, u) => {
    const [low, high] = roundedFrom(x, u, how);
    if (low === high || high - low > NARROW * Math.min(x, spreads[u])) return [low, high];
    logWidth += Math.log(how.rounding[u]);
    return [(low + high) / 2, (low + high) / 2];
  });
  const [low, high] = [0, 1].map((side) => ends.map((pair) => pair[side]));
  return (law) => law.logBox(low, high) + logWidth;
}

export function censoredTerm(reading: readonly number[], how: Observing): Term {
  if (reading.length > 1 && how.censoring === 'proportional') return proportionalTerm(reading, how);
  const beyond = reading.map(() => Infinity);
  if (how.censoring !== 'horizon') {
    // A reading in completed units falls short by half of one on average.
    const passed = reading.map((x, u) => (how.roundingMode === 'down' ? x + how.rounding[u] / 2 : x));
    return (law) => law.logBox(passed, beyond);
  }
  // "Not X ≤ k" is split by the first clock to pass its reading, so that nothing is subtracted.
  const boxes = reading.map((_, first) => [
    reading.map((x, u) => (u === first ? x : -Infinity)),
    reading.map((x, u) => (u < first ? x : Infinity)),
  ]);
  return (law) => boxes.reduce((sum, [low, high]) => logAdd(sum, law.logBox(low, high)), -Infinity);
}

function roundedFrom(x: number, axis: number, how: Observing): [low: number, high: number] {
  const width = how.rounding[axis];
  const low = x - width * SHARE_BELOW[how.roundingMode];
  return [low, low + width];
}

/** Nodes lie about this share of the reading apart: close enough for rates that vary by 5% or more. */
const NODE_SPACING = 0.1;
const MOST_NODES = 16;
const rules: Rule[] = [];

/** A short reading that was rounded leaves the rate uncertain, so the term is averaged over what it may have been. */
function proportionalTerm(reading: readonly number[], how: Observing): Term {
  if (reading.every((x) => x === 0)) return () => 0;
  let nodes = [{ point: [] as number[], logWeight: 0 }];
  reading.forEach((x, u) => {
    // Rounding up is that of inspections, and the time of the last one is known exactly.
    const [start, high] = u === 0 && how.roundingMode === 'up' ? [x, x] : roundedFrom(x, u, how);
    const low = Math.max(start, 0);
    const spacings = high > low ? (high - low) / low / NODE_SPACING : 0;
    const count = spacings < 0.3 ? 1 : Math.min(1 + Math.ceil(spacings), MOST_NODES);
    const rule = (rules[count] ??= gaussRule(count));
    // The first reading is given; the others are outcomes, with a probability in proportion to their width.
    const width = u > 0 && high > low ? high - low : 1;
    nodes = nodes.flatMap(({ point, logWeight }) =>
      rule.nodes.map((share, k) => ({
        point: [...point, low + share * (high - low)],
        logWeight: logWeight + Math.log(rule.weights[k] * width),
      })),
    );
  });
  if (nodes[0].point[0] === 0) return () => -Infinity;
  return (law) =>
    nodes.reduce((sum, { point, logWeight }) => logAdd(sum, logWeight + logRay(law, point)), -Infinity);
}

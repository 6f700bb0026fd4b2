// Integrals of positive functions that are given by their logarithms.
import { END_NODES, NODE_COUNT, refined, stretchOf } from '../../math/integral.js';
import type { AtPoints } from '../../math/interpolate.js';
import { orImpossible } from './point-law.js';

export { NODE_COUNT };

/** On the gap between the two rules; the finer one is then right to about 1e-10. */
const TOLERANCE = 2e-6;
/** An infinite end is followed until the integrand has fallen by this much in logarithm. */
const NEGLIGIBLE_DROP = 25;
/** In logarithms: the farthest point, and the most by which a value may pass the unit in which it is summed. */
const FARTHEST = 700;

/** log ∫ e^logIntegrand(x) dx over 0 ≤ `from` < `to` ≤ ∞, taken in log x and cut at the `landmarks`. */
export function logIntegral(
  logIntegrand: (x: number) => number,
  from: number,
  to: number,
  landmarks: readonly number[],
): number {
  const inLog: AtPoints = (points, found) => {
    for (let k = 0; k < points.length; k++) found[k] = logIntegrand(Math.exp(points[k])) + points[k];
  };
  return logIntegralInLog(
    inLog,
    from,
    to,
    landmarks.filter((x) => x > from && x < to).sort((a, b) => a - b),
  );
}

/** No integrand is itself an integral, so these serve all. */
const logs = /* @__PURE__ */ new Float64Array(NODE_COUNT);
const values = [/* @__PURE__ */ new Float64Array(NODE_COUNT)];

/**
 * The same, with the integrand of dv given as a function of v = log x, and with the landmarks in order. It is summed in
 * units of e^`unit`, which by default is the highest value on the first piece that has any.
 */
export function logIntegralInLog(
  inLog: AtPoints,
  from: number,
  to: number,
  landmarks: readonly number[],
  unit = -Infinity,
): number {
  let highest = -Infinity;
  const scaled = (points: Float64Array): Float64Array[] => {
    inLog(points, logs);
    for (let k = 0; k < NODE_COUNT; k++) {
      logs[k] = orImpossible(logs[k]);
      if (logs[k] > highest) highest = logs[k];
    }
    if (unit === -Infinity) unit = highest;
    for (let k = 0; k < NODE_COUNT; k++) values[0][k] = logs[k] > -Infinity ? Math.exp(logs[k] - unit) : 0;
    return values;
  };

  const edges = [from, ...landmarks.filter((x) => x > from && x < to), to]
    .map(Math.log)
    .filter(Number.isFinite);
  /** The logarithm of the integrand at the lowest edge and at the highest, once it is known. */
  const atEnds = [Infinity, Infinity];
  const pieces = edges.slice(1).map((end, k) => {
    const piece = stretchOf(scaled, edges[k], end);
    if (k === 0) atEnds[0] = logs[END_NODES[0]];
    atEnds[1] = logs[END_NODES[1]];
    return piece;
  });
  const followTail = (side: number, edge: number, direction: number): void => {
    for (
      let width = 0.25;
      Math.abs(edge) < FARTHEST && atEnds[side] > highest - NEGLIGIBLE_DROP;
      width *= 2
    ) {
      const next = edge + direction * width;
      pieces.push(stretchOf(scaled, Math.min(edge, next), Math.max(edge, next)));
      atEnds[side] = logs[END_NODES[side]];
      edge = next;
    }
  };
  if (from === 0) followTail(0, edges[0], -1);
  if (to === Infinity) followTail(1, edges[edges.length - 1], 1);
  if (highest === -Infinity) return highest;

  const [sum] = refined(scaled, pieces, TOLERANCE).values;
  return highest - unit > FARTHEST / 2
    ? logIntegralInLog(inLog, from, to, landmarks, highest)
    : unit + Math.log(sum);
}

// Integrals of positive functions that are given by their logarithms.
import { refined, stretchOf } from '../../math/integral.js';
import { kronrodAndGauss } from '../../math/quadrature.js';
import type { AtPoints } from '../../math/interpolate.js';
import { orImpossible } from './point-law.js';

/** Of a piece. */
export const NODE_COUNT = 15;
const END_NODES = [0, NODE_COUNT - 1];

/** On the gap between the two rules; the finer one is then right to about 1e-10. */
const TOLERANCE = 4e-6;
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
  const inLog: AtPoints = (nodes, found) => {
    for (let k = 0; k < nodes.length; k++) found[k] = logIntegrand(Math.exp(nodes[k])) + nodes[k];
  };
  return logIntegralInLog(
    inLog,
    from,
    to,
    landmarks.filter((x) => x > from && x < to).sort((a, b) => a - b),
  );
}

/** No integrand is itself an integral, so these serve all. */
const points = /* @__PURE__ */ new Float64Array(NODE_COUNT);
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
  const at = (nodes: Float64Array): Float64Array[] => {
    inLog(nodes, logs);
    highest = Math.max(highest, highestOf(logs));
    if (unit === -Infinity) unit = highest;
    return inUnit(unit);
  };
  const scaled = { rules: kronrodAndGauss(), at, points };

  const edges = from > 0 ? [Math.log(from)] : [];
  for (const x of landmarks) if (x > from && x < to) edges.push(Math.log(x));
  if (to < Infinity) edges.push(Math.log(to));
  /** The logarithm of the integrand near the lowest edge and near the highest, once it is known. */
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

// These loops stand apart, as a number that a closure shares is allocated anew at each change.

function highestOf(found: Float64Array): number {
  let highest = -Infinity;
  for (let k = 0; k < NODE_COUNT; k++) {
    found[k] = orImpossible(found[k]);
    if (found[k] > highest) highest = found[k];
  }
  return highest;
}

function inUnit(unit: number): Float64Array[] {
  for (let k = 0; k < NODE_COUNT; k++) values[0][k] = logs[k] > -Infinity ? Math.exp(logs[k] - unit) : 0;
  return values;
}

// Integrals of positive functions that are given by their logarithms.
import type { AtPoints } from '../../math/interpolate.js';
import { orImpossible } from './point-law.js';

/** The 15-point Kronrod rule from its end to its centre, and the 7-point Gauss rule on every second node of it. */
const NODES = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
  0.4058451513773972, 0.20778495500789848, 0,
];
const KRONROD = [
  0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
  0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
];
const GAUSS = [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];

/** On the gap between the two rules; the finer one is then right to about 1e-10. */
const TOLERANCE = 1e-6;
const MAX_PIECES = 100;
/** An infinite end is followed until the integrand has fallen by this much in logarithm. */
const NEGLIGIBLE_DROP = 25;
const FARTHEST = 700;

/** The integral over a stretch is `value` × e^`logScale`, and its error is in the same unit. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly logScale: number;
  readonly value: number;
  readonly error: number;
  /** The logarithm of the integrand at the first node and at the last. */
  readonly logFirst: number;
  readonly logLast: number;
}

/** log ∫ e^logIntegrand(x) dx over 0 ≤ `from` < `to` ≤ ∞, taken in log x and cut at the `landmarks`. */
export function logIntegral(
  logIntegrand: (x: number) => number,
  from: number,
  to: number,
  landmarks: readonly number[],
): number {
  const inLog: AtPoints = (logs, values) => {
    for (let k = 0; k < logs.length; k++) values[k] = logIntegrand(Math.exp(logs[k])) + logs[k];
  };
  return logIntegralInLog(
    inLog,
    from,
    to,
    landmarks.filter((x) => x > from && x < to).sort((a, b) => a - b),
  );
}

/** The same, with the integrand of dv given as a function of v = log x, and with the landmarks in order. */
export function logIntegralInLog(
  inLog: AtPoints,
  from: number,
  to: number,
  landmarks: readonly number[],
): number {
  const edges = from > 0 ? [Math.log(from)] : [];
  for (const x of landmarks) if (x > from && x < to) edges.push(Math.log(x));
  if (to < Infinity) edges.push(Math.log(to));
  const pieces: Piece[] = [];
  for (let k = 1; k < edges.length; k++) pieces.push(integrate(inLog, edges[k - 1], edges[k]));
  const [first, last] = [pieces.at(0), pieces.at(-1)];
  if (from === 0) followTail(inLog, pieces, edges[0], -1, first?.logFirst);
  if (to === Infinity) followTail(inLog, pieces, edges[edges.length - 1], 1, last?.logLast);

  for (;;) {
    const logScale = highest(pieces);
    if (logScale === -Infinity) return logScale;
    let sum = 0;
    let worst = 0;
    let worstError = 0;
    for (let k = 0; k < pieces.length; k++) {
      const scale = Math.exp(pieces[k].logScale - logScale);
      sum += scale * pieces[k].value;
      if (scale * pieces[k].error <= worstError) continue;
      worst = k;
      worstError = scale * pieces[k].error;
    }
    if (worstError <= TOLERANCE * sum || pieces.length >= MAX_PIECES) return logScale + Math.log(sum);
    const { from: start, to: end } = pieces[worst];
    const middle = (start + end) / 2;
    pieces.splice(worst, 1, integrate(inLog, start, middle), integrate(inLog, middle, end));
  }
}

function highest(pieces: readonly Piece[]): number {
  let most = -Infinity;
  for (const { logScale } of pieces) if (logScale > most) most = logScale;
  return most;
}

/** `logEdge` is the logarithm of the integrand near the edge, where that is known. */
function followTail(
  logF: AtPoints,
  pieces: Piece[],
  edge: number,
  direction: number,
  logEdge = Infinity,
): void {
  for (
    let width = 0.25;
    Math.abs(edge) < FARTHEST && logEdge > highest(pieces) - NEGLIGIBLE_DROP;
    width *= 2
  ) {
    const next = edge + direction * width;
    const piece = integrate(logF, Math.min(edge, next), Math.max(edge, next));
    pieces.push(piece);
    logEdge = direction > 0 ? piece.logLast : piece.logFirst;
    edge = next;
  }
}

/** The number of nodes of a piece. */
export const NODE_COUNT = 15;
/** No integrand is itself an integral, so one pair of buffers serves all. */
const points = /* @__PURE__ */ new Float64Array(NODE_COUNT);
const values = /* @__PURE__ */ new Float64Array(NODE_COUNT);

function integrate(logF: AtPoints, from: number, to: number): Piece {
  const centre = (from + to) / 2;
  const radius = (to - from) / 2;
  for (let k = 0; k < NODES.length; k++) {
    points[k] = centre - radius * NODES[k];
    points[NODE_COUNT - 1 - k] = centre + radius * NODES[k];
  }
  logF(points, values);
  let logScale = -Infinity;
  for (let k = 0; k < NODE_COUNT; k++) logScale = Math.max(logScale, (values[k] = orImpossible(values[k])));
  let fine = 0;
  let rough = 0;
  for (let k = 0; k < NODE_COUNT && logScale > -Infinity; k++) {
    const term = radius * Math.exp(values[k] - logScale);
    fine += KRONROD[Math.min(k, NODE_COUNT - 1 - k)] * term;
    rough += GAUSS[Math.min(k, NODE_COUNT - 1 - k)] * term;
  }
  const error = Math.abs(fine - rough);
  return { from, to, logScale, value: fine, error, logFirst: values[0], logLast: values[NODE_COUNT - 1] };
}

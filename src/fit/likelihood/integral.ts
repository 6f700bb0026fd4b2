// Integrals of positive functions that are given by their logarithms.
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
}

/** log ∫ e^logIntegrand(x) dx over 0 ≤ `from` < `to` ≤ ∞, taken in log x and cut at the `landmarks`. */
export function logIntegral(
  logIntegrand: (x: number) => number,
  from: number,
  to: number,
  landmarks: readonly number[],
): number {
  return logIntegralInLog((v) => orImpossible(logIntegrand(Math.exp(v)) + v), from, to, landmarks);
}

/** The same, with the integrand of dv given as a function of v = log x. */
export function logIntegralInLog(
  inLog: (v: number) => number,
  from: number,
  to: number,
  landmarks: readonly number[],
): number {
  const edges = [from, ...landmarks.filter((x) => x > from && x < to), to]
    .map(Math.log)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const pieces = edges.slice(1).map((end, k) => integrate(inLog, edges[k], end));
  if (from === 0) followTail(inLog, pieces, edges[0], -1);
  if (to === Infinity) followTail(inLog, pieces, edges[edges.length - 1], 1);

  for (;;) {
    const logScale = highest(pieces);
    if (logScale === -Infinity) return logScale;
    let [sum, worst, worstError] = [0, 0, 0];
    pieces.forEach((piece, k) => {
      const scale = Math.exp(piece.logScale - logScale);
      sum += scale * piece.value;
      if (scale * piece.error > worstError) [worst, worstError] = [k, scale * piece.error];
    });
    if (worstError <= TOLERANCE * sum || pieces.length >= MAX_PIECES) return logScale + Math.log(sum);
    const { from: start, to: end } = pieces[worst];
    const middle = (start + end) / 2;
    pieces.splice(worst, 1, integrate(inLog, start, middle), integrate(inLog, middle, end));
  }
}

function highest(pieces: readonly Piece[]): number {
  return pieces.reduce((most, { logScale }) => Math.max(most, logScale), -Infinity);
}

function followTail(logF: (v: number) => number, pieces: Piece[], edge: number, direction: number): void {
  for (let width = 0.25; Math.abs(edge) < FARTHEST; width *= 2) {
    if (pieces.length > 0 && logF(edge) <= highest(pieces) - NEGLIGIBLE_DROP) return;
    const next = edge + direction * width;
    pieces.push(integrate(logF, Math.min(edge, next), Math.max(edge, next)));
    edge = next;
  }
}

function integrate(logF: (v: number) => number, from: number, to: number): Piece {
  const [centre, radius] = [(from + to) / 2, (to - from) / 2];
  const values = new Array<number>(2 * NODES.length);
  let logScale = -Infinity;
  for (let k = 0; k < NODES.length; k++) {
    values[2 * k] = logF(centre - radius * NODES[k]);
    values[2 * k + 1] = NODES[k] > 0 ? logF(centre + radius * NODES[k]) : -Infinity;
    logScale = Math.max(logScale, values[2 * k], values[2 * k + 1]);
  }
  let [fine, rough] = [0, 0];
  for (let k = 0; k < NODES.length && logScale > -Infinity; k++) {
    const pair = radius * (Math.exp(values[2 * k] - logScale) + Math.exp(values[2 * k + 1] - logScale));
    fine += KRONROD[k] * pair;
    rough += GAUSS[k] * pair;
  }
  return { from, to, logScale, value: fine, error: Math.abs(fine - rough) };
}

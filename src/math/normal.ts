import { exp, log, log1p } from './elementary.js';
import { LOG_ROOT_TWO_PI } from './gamma.js';

export function normalLogDensity(z: number): number {
  return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** Φ(z), relatively accurate for negative z; the upper tail is Φ(−z). */
export function normalCdf(z: number): number {
  const tail = Math.abs(z) > 39 ? 0 : exp(normalLogDensity(z)) * millsRatio(Math.abs(z));
  return z > 0 ? 1 - tail : tail;
}

export function normalLogCdf(z: number): number {
  return z > 0 ? log1p(-normalCdf(-z)) : normalLogDensity(z) + log(millsRatio(-z));
}

/** The z with Φ(z) = `lower`. Give `upper` = 1 − `lower` where it is tiny. */
export function normalQuantile(lower: number, upper = 1 - lower): number {
  if (lower > upper) return -normalQuantile(upper, lower);
  if (lower === 0) return -Infinity;
  // Newton's method on the concave log Φ climbs to the root from any start below it.
  const target = log(lower);
  let z = -Math.sqrt(-2 * (target + Math.LN2) + 1e-15);
  for (let step = 1; Math.abs(step) > 1e-9; z += step) {
    const ratio = millsRatio(Math.max(-z, 0));
    step = (target - normalLogDensity(z) - log(ratio)) * ratio;
  }
  return z;
}

const NODES_PER_UNIT = 8;
const TERMS = 11;
const LAST_NODE = 40;

/** Taylor coefficients of Mills's ratio about each node, worked out when first needed. */
const taylor = /* @__PURE__ */ new Float64Array((LAST_NODE * NODES_PER_UNIT + 1) * TERMS);

/** Φ(−z) / φ(z), for z ≥ 0. */
export function millsRatio(z: number): number {
  if (!(z < LAST_NODE)) return millsFraction(z);
  const index = Math.floor(z * NODES_PER_UNIT + 0.5);
  const node = index / NODES_PER_UNIT;
  const at = index * TERMS;
  if (taylor[at] === 0) {
    // The ratio solves R′ = zR − 1.
    taylor[at] = node === 0 ? Math.sqrt(Math.PI / 2) : millsFraction(node);
    for (let n = 1; n < TERMS; n++) {
      taylor[at + n] = (node * taylor[at + n - 1] + (n > 1 ? taylor[at + n - 2] : -1)) / n;
    }
  }
  let sum = 0;
  for (let n = TERMS - 1; n >= 0; n--) sum = sum * (z - node) + taylor[at + n];
  return sum;
}

/** Laplace's continued fraction, which is slow for small z. */
function millsFraction(z: number): number {
  let value = z;
  for (let n = 24 + Math.ceil(500 / (z * z)); n > 0; n--) value = z + n / value;
  return 1 / value;
}

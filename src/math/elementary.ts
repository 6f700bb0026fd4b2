// Math.exp, Math.log and ** differ in the last bit between engines, and one bit can change a simulated path. These
// versions use only + − × ÷, which IEEE 754 fixes exactly. They are right to about two units in the last place.

/** ln 2 in two parts, the first short enough for its product with an exponent to be exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** 2^k at place k + 1075. */
const POWERS_OF_TWO = /* @__PURE__ */ powersOfTwo();

function powersOfTwo(): Float64Array {
  const powers = new Float64Array(2100);
  for (let k = 1, power = Number.MIN_VALUE; k < powers.length; k++, power *= 2) powers[k] = power;
  return powers;
}

export function exp(x: number): number {
  if (!(x < 709.78)) return x * Infinity;
  if (x < -744.5) return 0;
  const k = Math.floor(x * Math.LOG2E + 0.5);
  return (2 + 2 * smallExpm1(x - k * LN2_HIGH - k * LN2_LOW)) * POWERS_OF_TWO[k + 1074];
}

/** eˣ − 1. */
export function expm1(x: number): number {
  return Math.abs(x) < 0.35 ? smallExpm1(x) : exp(x) - 1;
}

/** For |x| ≤ 0.35, from the Padé approximant eˣ ≈ (even + odd) / (even − odd) of order 6. */
function smallExpm1(x: number): number {
  const s = x * x;
  const even = 665280 + s * (75600 + s * (840 + s));
  const odd = x * (332640 + s * (10080 + s * 42));
  return (2 * odd) / (even - odd);
}

export function log(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) {
    if (!(x > 0 && x < Infinity)) return Math.log(x);
    const k = x < 1 ? 128 : -128;
    return log(x * POWERS_OF_TWO[k + 1075]) - k * Math.LN2;
  }
  bits.setFloat64(0, x * Math.SQRT2);
  const k = (bits.getUint32(0) >>> 20) - 1023;
  return k * LN2_HIGH + (smallLog1p(x * POWERS_OF_TWO[1075 - k] - 1) + k * LN2_LOW);
}

/** log(1 + x). */
export function log1p(x: number): number {
  return x > -0.29 && x < 0.41 ? smallLog1p(x) : log(1 + x);
}

/** For 1 + x between √½ and √2, by the series of 2 artanh(x / (2 + x)). */
function smallLog1p(x: number): number {
  const t = x / (2 + x);
  const s = t * t;
  const late = 2 / 13 + s * (2 / 15 + s * (2 / 17 + s * (2 / 19 + s * (2 / 21))));
  return x - t * (x - s * (2 / 3 + s * (2 / 5 + s * (2 / 7 + s * (2 / 9 + s * (2 / 11 + s * late))))));
}

/** log(1 − eˣ), for x ≤ 0. */
export function log1mExp(x: number): number {
  return x > -Math.LN2 ? log(-expm1(x)) : log1p(-exp(x));
}

/** log(eˣ + eʸ). */
export function logAdd(x: number, y: number): number {
  const larger = Math.max(x, y);
  return Number.isFinite(larger) ? larger + log1p(exp(-Math.abs(x - y))) : larger;
}

/** xʸ, for x ≥ 0 or a small whole y. */
export function pow(x: number, y: number): number {
  if (!(y >= 0 && y <= 64 && Number.isInteger(y))) return exp(y * log(x));
  let product = 1;
  for (let i = 0; i < y; i++) product *= x;
  return product;
}

/** sin(πx), for x from 0 to 1. */
export function sinPi(x: number): number {
  const angle = Math.PI * Math.min(x, 1 - x);
  let sum = 1;
  for (let n = 22; n > 0; n -= 2) sum = 1 - (sum * angle * angle) / (n * (n + 1));
  return angle * sum;
}

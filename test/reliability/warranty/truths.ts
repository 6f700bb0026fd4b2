// Warranty costs from closed forms, series and one-dimensional quadrature. Nothing here uses the library.
import gammaln from '@stdlib/math-base-special-gammaln';

export const gamma = (shape, scale, shift = 0) => ({ family: 'gamma', shape, scale, shift });
export const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
export const exponential = (mean) => ({ family: 'exponential', mean });
export const independent = (...margins) =>
  margins.length > 1 ? { family: 'independent', margins } : margins[0];
export const fixed = (...time) => ({ family: 'table', at: [time], probabilities: [1] });

const axesOf = (count) => ['age', 'usage', 'cycles', 'starts'].slice(0, count);

export function renewalModel(sojourn, axes) {
  return {
    states: ['up'],
    axes: axesOf(axes),
    transitions: [{ from: 'up', to: 'up', probability: 1, sojourn }],
  };
}

export function repairModel(life, repair, axes) {
  const transitions = [
    { from: 'up', to: 'down', probability: 1, sojourn: life },
    { from: 'down', to: 'up', probability: 1, sojourn: repair },
  ];
  return { states: ['up', 'down'], axes: axesOf(axes), transitions };
}

/** P(Gamma(shape, scale) ≤ x). Shape 0 is the point 0. */
export function gammaCdf(shape, scale, x) {
  if (shape === 0) return Number(x >= -1e-12 * scale);
  const z = x / scale;
  if (z <= 0 || z > shape + 12 * Math.sqrt(shape) + 45) return Number(z > 0);
  // The power series has no negative term. Its first is in Stirling's form where logarithms would cancel.
  const excess = (z - shape) / shape;
  const stirling = 1 / (12 * shape) - 1 / (360 * shape ** 3) + 1 / (1260 * shape ** 5);
  let term = Math.exp(
    shape < 100
      ? shape * Math.log(z) - z - gammaln(shape + 1)
      : shape * (Math.log1p(excess) - excess) - Math.log(2 * Math.PI * shape) / 2 - stirling,
  );
  let sum = term;
  for (let k = 1; term > 1e-17 * sum; k++) sum += term *= z / (shape + k);
  return Math.min(sum, 1);
}

/** The distribution function of the sum of n draws from a shifted gamma law. */
export const gammaSum = ({ shape, scale, shift }, n, x) => gammaCdf(n * shape, scale, x - n * shift);

export const binomialMass = (n, k, p) =>
  Math.exp(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1) + k * Math.log(p) + (n - k) * Math.log1p(-p));

/** The mean and variance of a count N, from P(N ≥ n). */
export function countMoments(atLeast) {
  const tails = [];
  let value = 0;
  do value += tails[tails.push(atLeast(tails.length + 1)) - 1];
  while (tails.at(-1) > 1e-18 * value);
  // Measured from a whole number near the mean, nothing large cancels.
  const centre = Math.round(value);
  const square = tails.reduce(
    (sum, tail, i) => sum + (2 * (i - centre) + 1) * (i < centre ? tail - 1 : tail),
    0,
  );
  const offset = tails.reduce((sum, tail, i) => sum + (i < centre ? tail - 1 : tail), 0);
  return { value: centre + offset, variance: square - offset * offset };
}

/** ∫ f from a to b by the tanh-sinh rule, which does not mind singular ends. */
export function integral(f, a, b) {
  let sum = 0;
  for (let t = -5, step = 1 / 64; t <= 5; t += step) {
    const s = (Math.PI / 2) * Math.sinh(t);
    const x = a + (b - a) / (1 + Math.exp(-2 * s));
    if (x > a && x < b) sum += (step * f(x) * (Math.PI / 4) * Math.cosh(t)) / Math.cosh(s) ** 2;
  }
  return sum * (b - a);
}

/** E[f(X); from < X ≤ to] for a gamma law. */
export function gammaAverage(shape, scale, f, from, to) {
  const constant = gammaln(shape);
  const density = (x) => Math.exp((shape - 1) * Math.log(x / scale) - x / scale - constant) / scale;
  const end = Math.min(to, scale * (shape + 12 * Math.sqrt(shape) + 45));
  return end > from ? integral((x) => density(x) * f(x), from, end) : 0;
}

export function downtonRenewals([a, b], correlation, [x, y]) {
  const p = 1 - correlation;
  return p * countMoments((n) => gammaCdf(n, a * p, x) * gammaCdf(n, b * p, y)).value;
}

/** n ↦ P(the sum of n Weibull draws ≤ x), by the power series in (x / scale)^shape. That must be below about 2. */
export function weibullSums({ shape, scale }, x) {
  const terms = Array.from({ length: 160 }, (_, m) => m);
  // Coefficients of the Laplace transform in s^−shape, each over Γ(m shape + 1) so that they stay in range.
  const logSize = terms.map((m) => gammaln(m * shape + 1));
  const one = terms.map((m) => (m === 0 ? 0 : (m % 2 ? 1 : -1) * Math.exp(-gammaln(m + 1))));
  const powers = [undefined, one];
  const next = (before) =>
    terms.map((m) =>
      terms
        .slice(0, m)
        .reduce(
          (sum, j) => sum + before[j] * one[m - j] * Math.exp(logSize[j] + logSize[m - j] - logSize[m]),
          0,
        ),
    );
  return (n) => {
    while (powers.length <= n) powers.push(next(powers.at(-1)));
    return powers[n].reduce((sum, c, m) => sum + c * (x / scale) ** (m * shape), 0);
  };
}

import { drawGamma } from '../random.js';
import { exp, expm1, log, log1mExp, log1p, logAdd, sinPi } from '../../math/elementary.js';
import { cumulativeHazard } from '../univariate.js';
import type { Generator } from './copula.js';

/** ψ(s) = (1 + s)^(−1/θ), for θ > 0. */
export function clayton(theta: number): Generator {
  const alpha = 1 / theta;
  const logRate = log1p(alpha);
  const ratios = [1];
  for (let k = 0; k < 40; k++) ratios.push((ratios[k] * (alpha + k)) / (1 + alpha));
  const derivative = (k: number): number => ratios[k];
  return {
    logDrop: (before, mass, after) =>
      theta * cumulativeHazard(mass + after, before) + log1mExp(-theta * log1p(mass / before)),
    value: (s) => Math.exp(-alpha * Math.log1p(s)),
    at(logS) {
      const logBase = logAdd(0, logS);
      return { logValue: -alpha * logBase, logScale: logBase - logRate, derivative };
    },
    logFrailty: (random) => log(drawGamma(alpha + 1, random)) + theta * log(random()),
  };
}

/** ψ(s) = exp(−s^(1/θ)), for θ > 1. */
export function gumbel(theta: number): Generator {
  const alpha = 1 / theta;
  // sᵏ |ψ⁽ᵏ⁾| / ψ is a polynomial in s^α.
  const polynomial = polynomials((k, j, same, lower) => (k - alpha * j) * same + alpha * lower);
  return {
    logDrop(before, mass, after) {
      const end = cumulativeHazard(after, before + mass);
      const logStart = log(cumulativeHazard(mass + after, before));
      return theta * logStart + log1mExp(-theta * log1p(log1p(mass / before) / end));
    },
    value: (s) => Math.exp(-Math.exp(alpha * Math.log(s))),
    at(logS) {
      const power = exp(alpha * logS);
      const shrink = 1 / (1 + alpha * power);
      return {
        logValue: -power,
        logScale: logS + log(shrink),
        derivative: (k) => polynomial(k, power, shrink),
      };
    },
    // Kanter's representation of the positive stable law.
    logFrailty(random) {
      const angle = random();
      const spread = log(sinPi((1 - alpha) * angle) / -log(random()));
      return log(sinPi(alpha * angle)) - theta * log(sinPi(angle)) + (theta - 1) * spread;
    },
  };
}

/** ψ(s) = −log(1 − z) / θ with z = (1 − e^−θ) e^−s, for θ > 0. */
export function frank(theta: number): Generator {
  const rise = expm1(theta);
  const floor = exp(-theta);
  const top = -expm1(-theta);
  // θ (1 − z)ᵏ |ψ⁽ᵏ⁾| / z is an Eulerian polynomial in z.
  const eulerian = polynomials((k, j, same, lower) => (j + 1) * same + (k - j + 1) * lower);
  return {
    logDrop(before, mass) {
      const logRatio = log1mExp(-theta * mass) - log1mExp(-theta * before) - theta * before;
      return logRatio < -37 ? logRatio : log(logAdd(0, logRatio));
    },
    value: (s) =>
      -(s > 0.5 || top < 0.5 ? Math.log1p(-top * Math.exp(-s)) : Math.log(floor - top * Math.expm1(-s))) /
      theta,
    at(logS) {
      const s = exp(logS);
      const fallen = -expm1(-s);
      const z = top * exp(-s);
      const logGap = z < 0.5 ? log1p(-z) : log(floor + top * fallen);
      const value = -logGap / theta;
      return {
        logValue: value < 0.5 ? log(value) : log1p(-log1p(rise * fallen) / theta),
        logScale: logGap,
        derivative: (k) => (z / -logGap) * eulerian(k - 1, z, 1),
      };
    },
    // Kemp's method for the logarithmic law.
    logFrailty: (random) => log(Math.floor(1 + log(random()) / log1mExp(-theta * random()))),
  };
}

/**
 * The value at x, times factorᵏ, of polynomial k of a family that starts from 1, in which coefficient j of polynomial k + 1 follows from
 * coefficients j and j − 1 of polynomial k.
 */
function polynomials(
  next: (k: number, j: number, same: number, lower: number) => number,
): (k: number, x: number, factor: number) => number {
  const rows = [[1]];
  return (k, x, factor) => {
    while (rows.length <= k) {
      const row = rows[rows.length - 1];
      rows.push([...row, 0].map((same, j) => next(rows.length - 1, j, same, j > 0 ? row[j - 1] : 0)));
    }
    const row = rows[k];
    let sum = row[k];
    let scale = 1;
    for (let j = k - 1; j >= 0; j--) {
      sum = sum * x + row[j];
      scale *= factor;
    }
    return sum * scale;
  };
}

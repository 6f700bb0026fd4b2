// Laws that are made from laws, once for all families.
import { logAdd } from '../../math/elementary.js';
import { orImpossible, type PointLaw } from './point-law.js';
import { logRay } from './ray.js';

export function shiftedPointLaw(law: PointLaw, shift: readonly number[]): PointLaw {
  const back = (x: readonly number[]): number[] => x.map((value, u) => value - shift[u]);
  return {
    logBox: (low, high) => law.logBox(back(low), back(high)),
    landmarks: () => law.landmarks().map((x) => x + shift[0]),
  };
}

export function mixedPointLaw(laws: readonly PointLaw[], weights: readonly number[]): PointLaw {
  const logWeights = weights.map(Math.log);
  const average = (logOf: (law: PointLaw) => number): number =>
    laws.reduce((sum, law, i) => logAdd(sum, logWeights[i] + orImpossible(logOf(law))), -Infinity);
  return {
    logBox: (low, high) => average((law) => law.logBox(low, high)),
    logRay: (reading, from) => average((law) => logRay(law, reading, from)),
    landmarks: () => laws.flatMap((law) => law.landmarks()),
  };
}

/** A share `cure` of the lives never end. Their readings still run, in the ratios of any other life. */
export function curedPointLaw(law: PointLaw, cure: number): PointLaw {
  const [logCure, logRest] = [Math.log(cure), Math.log1p(-cure)];
  const { usage } = law;
  return {
    logBox(low, high) {
      const ends = logRest + orImpossible(law.logBox(low, high));
      return high.every((x) => x === Infinity) ? logAdd(logCure, ends) : ends;
    },
    logRay: (reading, from) =>
      logAdd(logCure + logRay(law, reading, 0), logRest + orImpossible(logRay(law, reading, from))),
    landmarks: law.landmarks,
    usage: usage && { rate: usage.rate, ageAt: (rate) => curedPointLaw(usage.ageAt(rate), cure) },
  };
}

/** A continuous life made exp(`logFactor`) times as long on all its clocks. */
export function stretchedPointLaw(law: PointLaw, logFactor: number): PointLaw {
  const factor = Math.exp(logFactor);
  const back = (x: readonly number[]): number[] => x.map((value) => value / factor);
  const { usage } = law;
  return {
    logBox(low, high) {
      let densities = 0;
      for (let u = 0; u < low.length; u++) if (low[u] === high[u]) densities++;
      return law.logBox(back(low), back(high)) - densities * logFactor;
    },
    logRay: (reading, from) => logRay(law, back(reading), from) - (reading.length - 1) * logFactor,
    landmarks: () => law.landmarks().map((x) => x * factor),
    usage: usage && { rate: usage.rate, ageAt: (rate) => stretchedPointLaw(usage.ageAt(rate), logFactor) },
  };
}

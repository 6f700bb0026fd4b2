// (T, R·T) with T = A · (R / reference)^(−exponent), for an independent age A and rate R.
import { logAdd } from '../../math/elementary.js';
import { logIntegral } from './integral.js';
import type { Margin } from './margin.js';
import type { PointLaw } from './point-law.js';

export function usagePointLaw(age: Margin, rate: Margin, reference: number, exponent: number): PointLaw {
  const logReference = Math.log(reference);
  /** The logarithm of how much faster than at the reference rate a unit ages. */
  const logPace = (r: number): number => exponent && exponent * (Math.log(r) - logReference);
  /** The density of R at r, times the chance that T lies between two times, or its density where they are equal. */
  const logAtRate = (r: number, from: number, to: number): number => {
    const logFaster = logPace(r);
    const faster = Math.exp(logFaster);
    return rate.logBetween(r, r) + age.logBetween(from * faster, to * faster) + (from === to ? logFaster : 0);
  };
  /** The rates at which a unit has reached each landmark of its age by this time, or else by this usage. */
  const ratesReaching = (time: number, usage: number): number[] =>
    age
      .landmarks()
      .flatMap((mark) => [
        reference * (mark / time) ** (1 / exponent),
        reference * ((mark * reference) / usage) ** (1 / (exponent - 1)),
      ]);

  const overRates: PointLaw['logBox'] = ([youngest, low], [oldest, high]) => {
    if (!(oldest > 0 && high > 0)) return -Infinity;
    const [first, least] = [Math.max(youngest, 0), Math.max(low, 0)];
    const [slowest, fastest] = [least / oldest, high / first];
    if (low === high && youngest === oldest) return logAtRate(slowest, oldest, oldest) - Math.log(oldest);
    const logAt = (r: number): number => {
      if (youngest === oldest) return logAtRate(r, oldest, oldest);
      if (low === high) return logAtRate(r, low / r, low / r) - Math.log(r);
      const [from, to] = [Math.max(first, least / r), Math.min(oldest, high / r)];
      return from < to ? logAtRate(r, from, to) : -Infinity;
    };
    // The integrand has a kink where the unit's line passes a corner of the box.
    const corners = [least / first, high / oldest];
    const marks = rate.landmarks();
    const reached = [...ratesReaching(first, least), ...ratesReaching(oldest, high)].filter(
      (r) => r > marks[0] && r < marks[marks.length - 1],
    );
    return logIntegral(logAt, slowest, fastest, [...marks, ...corners, ...reached]);
  };

  let latest: number[] = [];
  /** Where the age does not depend on the rate, many a box needs no integral. */
  const overAges: PointLaw['logBox'] = ([youngest, low], [oldest, high]) => {
    if (!(oldest > 0)) return -Infinity;
    if (low <= 0 && high === Infinity) return age.logBetween(youngest, oldest);
    const logAt = (time: number): number =>
      age.logBetween(time, time) +
      rate.logBetween(low / time, high / time) -
      (low === high ? Math.log(time) : 0);
    if (youngest === oldest) return logAt(oldest);
    const landmarks = [...age.landmarks()];
    for (const mark of rate.landmarks()) landmarks.push(low / mark, high / mark);
    // The terms of warranty claims come in order of age, so each integral goes on from the last.
    const [first, least, most, reached, logSoFar] = latest;
    const goesOn = first === youngest && least === low && most === high && reached < oldest;
    const logMore = logIntegral(logAt, goesOn ? reached : Math.max(youngest, 0), oldest, landmarks);
    latest = [youngest, low, high, oldest, goesOn ? logAdd(logSoFar, logMore) : logMore];
    return latest[4];
  };

  const inLogs: PointLaw['inLogs'] = (kind, [logTimes, logUsages], values) => {
    const { length } = values;
    if (room.length < 2 * length) room = new Float64Array(2 * length);
    const [ofRates, ofAges] = [room.subarray(0, length), room.subarray(length, 2 * length)];
    for (let n = 0; n < length; n++) {
      ofRates[n] = logUsages[n] - logTimes[n];
      ofAges[n] = logTimes[n] + exponent * (ofRates[n] - logReference);
    }
    rate.inLogs('at', [ofRates], ofRates);
    age.inLogs(kind, [ofAges], ofAges);
    for (let n = 0; n < length; n++) values[n] = ofRates[n] + ofAges[n];
  };

  const ageAt = (r: number): PointLaw => {
    const logFaster = logPace(r);
    const faster = Math.exp(logFaster);
    return {
      logBox: (low, high) =>
        age.logBetween(low[0] * faster, high[0] * faster) + (low[0] === high[0] ? logFaster : 0),
      landmarks: () => age.landmarks().map((x) => x / faster),
    };
  };

  return {
    landmarks: age.landmarks,
    logBox: exponent === 0 ? overAges : overRates,
    logRay: ([time, usage], from) => logAtRate(usage / time, from * time, Infinity) - Math.log(time),
    inLogs: age.isSmooth && rate.isSmooth ? inLogs : undefined,
    usage: { rate, ageAt },
  };
}

/** A search makes a law at every point, and a new array for each would cost more than its columns do. */
let room = /* @__PURE__ */ new Float64Array(0);

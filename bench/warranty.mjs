// A warranty under Downton's bivariate exponential: `warrantyCost` against simulation to a relative standard error of 1e-4.
import { median, showTime, table, timed } from './timing.mjs';

const CASES = [
  { means: [1, 1], correlation: 0.5, limits: [3, 2] },
  { means: [1, 1], correlation: 0.8, limits: [5, 5] },
  { means: [2, 0.5], correlation: 0, limits: [1, 1] },
];
const TARGET = 1e-4;
const PATHS = 1_000_000;
const ROUNDS = 3;

export function warrantyComparison({ MarkovRenewalChain, warrantyCost }) {
  const rows = CASES.map((warranty) => {
    const { means, correlation, limits } = warranty;
    const sojourn = { family: 'downton', means, correlation };
    const transitions = [{ from: 'new', to: 'new', probability: 1, sojourn }];
    const solve = () =>
      warrantyCost(new MarkovRenewalChain({ states: ['new'], axes: ['age', 'usage'], transitions }), {
        limits,
      });
    const { value, error, converged } = solve();
    const timeSolve = timed(solve);

    const [solving, simulating] = [[], []];
    let needed = 0;
    simulateCounts(warranty, PATHS / 10, 1);
    for (let round = 0; round < ROUNDS; round++) {
      solving.push(timeSolve(0.5));
      const start = performance.now();
      const { mean, variance } = simulateCounts(warranty, PATHS, round + 2);
      needed = variance / (TARGET * mean) ** 2;
      simulating.push(((performance.now() - start) * needed) / PATHS);
      if (!converged || Math.abs(mean - value) > 5 * Math.sqrt(variance / PATHS)) {
        throw new Error(`The simulation gave ${mean}, but warrantyCost ${value} ± ${error}.`);
      }
    }
    return [
      `${means.join(', ')}; ${correlation}; ${limits.join(', ')}`,
      showTime(median(solving)),
      (error / value).toExponential(0),
      (needed / 1e6).toFixed(0),
      showTime(median(simulating)),
      `${(median(simulating) / median(solving)).toFixed(0)}×`,
    ];
  });
  const header = [
    'means; correlation; limits',
    'warrantyCost',
    'its relative error',
    'million paths',
    'simulation',
    'ratio',
  ];
  return `Milliseconds; the simulation's are scaled up from ${PATHS / 1e6} million paths:\n\n${table(header, rows)}`;
}

/**
 * The mean and variance of the number of lives within the limits, by a loop written for this law alone: it allocates
 * nothing, and draws a gamma variable of whole shape as one logarithm of a product of uniform numbers.
 */
function simulateCounts({ means, correlation, limits }, paths, seed) {
  const state = Int32Array.of(seed, 0x243f6a88, 0x13198a2e, 0x03707344);
  // Marsaglia's xorshift128.
  const uniform = () => {
    const t = state[0] ^ (state[0] << 11);
    state[0] = state[1];
    state[1] = state[2];
    state[2] = state[3];
    state[3] ^= (state[3] >>> 19) ^ t ^ (t >>> 8);
    return ((state[3] >>> 0) + 0.5) / 2 ** 32;
  };
  const [ageLimit, usageLimit] = limits.map((limit, u) => limit / (means[u] * (1 - correlation)));
  let [sum, squares] = [0, 0];
  for (let path = 0; path < paths; path++) {
    let age = 0;
    let usage = 0;
    let count = -1;
    do {
      let forAge = 1;
      let forUsage = 1;
      do {
        forAge *= uniform();
        forUsage *= uniform();
      } while (correlation > 0 && uniform() < correlation);
      age -= Math.log(forAge);
      usage -= Math.log(forUsage);
      count++;
    } while (age <= ageLimit && usage <= usageLimit);
    sum += count;
    squares += count * count;
  }
  return { mean: sum / paths, variance: squares / paths - (sum / paths) ** 2 };
}

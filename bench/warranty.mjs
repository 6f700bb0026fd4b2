// `warrantyCost` against the release, and against simulation to a relative standard error of 1e-4.
import { readFileSync } from 'node:fs';
import { median, race, showRatio, showTime, table, timed } from './timing.mjs';

const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const atRate = (age, sdLog = 0.4) => ({
  family: 'usage-rate',
  age,
  rate: { family: 'lognormal', meanLog: Math.log(20_000), sdLog },
});
const joined = (copula, parameter, scale = 5) => ({
  family: 'copula',
  copula,
  parameter,
  margins: [weibull(2, scale), weibull(2.2, 18_000 * scale)],
});

/** States in a ring, each with a life of its own. */
function ring(...lives) {
  const states = lives.map((_, i) => `stage ${i}`);
  const transitions = lives.map((sojourn, i) => ({
    from: states[i],
    to: states[(i + 1) % states.length],
    probability: 1,
    sojourn,
  }));
  return { states, axes: ['years', 'km'], transitions };
}

const stages = (count, life) => ring(...Array.from({ length: count }, (_, i) => life(i)));
const wearing = (i) => atRate(weibull(1.2 + i / 8, 2 + i / 4));

/** 3 years or 60,000 km, at the default tolerance, with the making of the chain. */
export async function warrantySpeed({ library, release }) {
  const models = {
    "`usage-rate`, the README's": ring(atRate(weibull(2, 5))),
    '`usage-rate`, 2 states': ring(atRate(weibull(1.8, 7)), atRate(weibull(0.8, 4))),
    '`usage-rate`, 5 states': stages(5, wearing),
    '`usage-rate`, 12 states': stages(12, wearing),
    "the README's with `sdLog` 0.01": ring(atRate(weibull(2, 5), 0.01)),
    '`vehicle.json`: Gaussian copulas': JSON.parse(readFileSync('examples/models/vehicle.json', 'utf8')),
    'Clayton copula': ring(joined('clayton', 2)),
    'Gumbel copula': ring(joined('gumbel', 2)),
    'Frank copula': ring(joined('frank', 5)),
    'Gaussian copula': ring(joined('gaussian', 0.7)),
    'Clayton copulas, 4 states of short lives': stages(4, (i) => joined('clayton', 2, 0.6 + i / 5)),
    'Gaussian copulas, 4 states of short lives': stages(4, (i) => joined('gaussian', 0.7, 0.6 + i / 5)),
  };
  const before = (await release()).library;
  const rows = Object.entries(models).map(([name, model]) => {
    const [now, then] = [library, before].map(
      ({ MarkovRenewalChain, warrantyCost }) =>
        () =>
          warrantyCost(new MarkovRenewalChain(model), { limits: [3, 60_000] }),
    );
    const start = performance.now();
    const expected = then();
    const once = performance.now() - start;
    const found = now();
    if (!found.converged || Math.abs(found.value - expected.value) > found.error + expected.error) {
      throw new Error(
        `For ${name} the release gave ${expected.value}, but this build ${JSON.stringify(found)}.`,
      );
    }
    // A call of seconds is timed just once.
    const times = race({ now: timed(now), then: once < 1000 ? timed(then) : () => once });
    return [name, showTime(times.then), showTime(times.now), showRatio(times.then / times.now)];
  });
  return `Milliseconds:\n\n${table(['life', 'the release', 'this build', 'ratio'], rows)}`;
}

const CASES = [
  { means: [1, 1], correlation: 0.5, limits: [3, 2] },
  { means: [1, 1], correlation: 0.8, limits: [5, 5] },
  { means: [2, 0.5], correlation: 0, limits: [1, 1] },
];
const TARGET = 1e-4;
const PATHS = 1_000_000;
const ROUNDS = 3;

/** Under Downton's bivariate exponential. */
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

// `warrantyCost` against the release, and against simulation to a relative standard error of 1e-4.
import { readFileSync } from 'node:fs';
import { inNewProcess } from './process.mjs';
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

const README = ring(atRate(weibull(2, 5)));
const ACCELERATED = ring({
  family: 'accelerated-usage',
  age: weibull(2, 5),
  rate: { family: 'gamma', shape: 6, scale: 3500 },
  reference: 20_000,
  exponent: 0.7,
});
const LIMITS = [3, 60_000];

/** 3 years or 60,000 km, at the default tolerance, with the making of the chain. */
export async function warrantySpeed({ library, release }) {
  const models = {
    "the README's, a rate per life": { ...README, usageRate: 'per-life' },
    "the README's, not stated": README,
    "the README's, a rate per unit": { ...README, usageRate: 'per-unit' },
    '`accelerated-usage`, a gamma rate per life': { ...ACCELERATED, usageRate: 'per-life' },
    'the same, not stated': ACCELERATED,
    '`usage-rate`, 2 states': ring(atRate(weibull(1.8, 7)), atRate(weibull(0.8, 4))),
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
    // The release knows only a rate per life, and has no key for it.
    const { usageRate, ...plain } = model;
    const price =
      ({ MarkovRenewalChain, warrantyCost }, given, options) =>
      () =>
        warrantyCost(new MarkovRenewalChain(given, options), { limits: LIMITS });
    const [now, twin, then] = [
      price(library, model),
      price(library, model, { backend: 'ts' }),
      price(before, plain),
    ];
    const found = now();
    for (const expected of usageRate === 'per-unit' ? [twin()] : [twin(), then()]) {
      if (found.converged && Math.abs(found.value - expected.value) <= found.error + expected.error) continue;
      throw new Error(
        `For ${name} ${expected.value} was expected, but this build gave ${JSON.stringify(found)}.`,
      );
    }
    const times = race(
      { now: timed(now), twin: timed(twin), then: timed(then) },
      { rounds: 5, seconds: 0.2 },
    );
    return [name, showTime(times.now), showRatio(times.twin / times.now), showRatio(times.then / times.now)];
  });
  return table(['life', 'ms', 'against the TypeScript twin', 'against the release'], rows);
}

/** The README's warranty as the first call of a new process, which times itself. */
export async function firstWarranty({ release }) {
  const { folder } = await release();
  const launch = (model, where) =>
    JSON.parse(
      inNewProcess(
        `const began = performance.now();
         const library = await import('markov-renewal');
         const imported = performance.now();
         library.warrantyCost(new library.MarkovRenewalChain(${JSON.stringify(model)}), { limits: [${LIMITS}] });
         const ended = performance.now();
         const { peakMemory } = await import('${new URL('process.mjs', import.meta.url)}');
         console.log(JSON.stringify([ended - imported, ended - began, peakMemory() / 2 ** 20]));`,
        where,
      ),
    );
  const contenders = [
    ['the release', README, folder],
    ['a rate per life', { ...README, usageRate: 'per-life' }],
    ['not stated', README],
    ['a rate per unit', { ...README, usageRate: 'per-unit' }],
  ];
  const rounds = Array.from({ length: 15 }, () => contenders.map(([, model, where]) => launch(model, where)));
  const figures = contenders.map((_, n) => [0, 1, 2].map((k) => median(rounds.map((round) => round[n][k]))));
  const rows = figures.map(([call, whole, memory], n) => [
    contenders[n][0],
    ...[showTime(call), showRatio(figures[0][0] / call), showTime(whole), showRatio(figures[0][1] / whole)],
    showTime(memory),
  ]);
  return table(['reading', 'the call, ms', 'ratio', 'with the import, ms', 'ratio', 'peak MiB'], rows);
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

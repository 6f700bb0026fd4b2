// `warrantyDistribution` against the mean alone, and against a simulation of the same accuracy.
import { readFileSync } from 'node:fs';
import { once, race, showRatio, showTime, table, timed } from './timing.mjs';

const renewing = (sojourn, more) => ({
  states: ['new'],
  axes: ['years', 'km'],
  transitions: [{ from: 'new', to: 'new', probability: 1, sojourn }],
  ...more,
});
const [SHAPE, SCALE, RATE, SPREAD] = [2, 5, 20_000, 0.4];
const LIFE = {
  family: 'usage-rate',
  age: { family: 'weibull', shape: SHAPE, scale: SCALE },
  rate: { family: 'lognormal', meanLog: Math.log(RATE), sdLog: SPREAD },
};
const LIMITS = [3, 60_000];
/** The error of any probability, and the simulation's standard error of the largest. */
const TARGET = 1e-4;
const PATHS = 1_000_000;

/** The targets are at most 5 times the mean for one unit, and at most 10 for the 99% point of a million. */
export function distributionSpeed({ library }) {
  const { MarkovRenewalChain, warrantyCost, warrantyDistribution } = library;
  const perUnit = renewing(LIFE, { usageRate: 'per-unit' });
  const vehicle = JSON.parse(readFileSync('examples/models/vehicle.json', 'utf8'));
  const costs = vehicle.transitions.map(({ from, to }, n) => ({ from, to, cost: [900, 3200][n % 2] }));
  const cases = {
    "the README's, a rate per unit": [perUnit],
    "the README's, a rate per life": [renewing(LIFE, { usageRate: 'per-life' })],
    'a rate per unit, with gamma costs': [perUnit, { cost: { family: 'gamma', shape: 2, scale: 450 } }],
    "Downton's": [renewing({ family: 'downton', means: [4, 80_000], correlation: 0.6 })],
    '`vehicle.json`, with two costs': [vehicle, { costs }],
  };
  const rows = Object.entries(cases).map(([name, [model, more]]) => {
    const ask = (call, options) => () =>
      call(new MarkovRenewalChain(model), { limits: LIMITS, ...more, ...options });
    const calls = {
      mean: ask(warrantyCost),
      one: ask(warrantyDistribution),
      fleet: ask(warrantyDistribution, { units: 1e6, probabilities: [0.99] }),
    };
    const [mean, one] = [calls.mean(), calls.one()];
    if (!one.converged || Math.abs(mean.value - one.value) > mean.error + one.error)
      throw new Error(`For ${name} the mean is ${mean.value}, but that of the distribution ${one.value}.`);
    const contenders = Object.entries(calls).map(([key, call]) => [key, timed(call)]);
    const times = race(Object.fromEntries(contenders), { rounds: 5, seconds: 0.1 });
    return [
      name,
      showTime(times.mean),
      showRatio(times.one / times.mean),
      showRatio(times.fleet / times.mean),
    ];
  });
  const header = ['life', 'the mean, ms', "one unit's distribution", 'the 99% point of a million units'];
  return `${table(header, rows)}\n\n${againstSimulation(library, perUnit)}`;
}

function againstSimulation({ warrantyDistribution }, model) {
  const solve = () => warrantyDistribution(model, { limits: LIMITS, tolerance: TARGET });
  const { mass, error } = solve();
  simulatedShares(PATHS / 10);
  let shares;
  const simulating = Math.min(...[0, 1, 2].map(() => once(() => (shares = simulatedShares(PATHS)))));
  if (error > TARGET || mass.some((p, k) => Math.abs(p - shares[k]) > 5 * Math.sqrt(p / PATHS) + 2 / PATHS))
    throw new Error(
      `The simulation gave ${shares.slice(0, 4)}, but warrantyDistribution ${mass.slice(0, 4)}.`,
    );
  const needed = Math.max(...mass.map((p) => p * (1 - p))) / TARGET ** 2;
  const [solving, scaled] = [timed(solve)(0.5), (simulating * needed) / PATHS];
  return `To an error of ${TARGET.toExponential()} in each probability, the first takes ${showTime(solving)} ms, and a simulation ${showTime(scaled)} ms for ${(needed / 1e6).toFixed(0)} million units, scaled up from ${PATHS / 1e6} million: ${(scaled / solving).toFixed(0)} times as long.`;
}

/** The share of units with each number of claims, by a loop written for this life alone. */
function simulatedShares(paths) {
  const shares = new Float64Array(64);
  for (let path = 0; path < paths; path++) {
    const score = Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
    let left = Math.min(LIMITS[0], LIMITS[1] / (RATE * Math.exp(SPREAD * score)));
    let count = -1;
    // The square root is the power 1 / SHAPE.
    for (; left >= 0; count++) left -= SCALE * Math.sqrt(-Math.log(1 - Math.random()));
    shares[count] += 1 / paths;
  }
  return shares;
}

// How long the jobs of the manual take, each from a plain model or from spells to its result.
import { readFileSync } from 'node:fs';
import { race, showTime, table, timed } from './timing.mjs';

const readModel = (name) => JSON.parse(readFileSync(`examples/models/${name}.json`, 'utf8'));

export function wholeJobs({ library, fit: fitting }) {
  const { availability, MarkovRenewalChain, warrantyCost, warrantyDistribution } = library;
  const { checkFit, fit, forecast, interval, readSpells } = fitting;
  const age = { family: 'weibull', shape: 2, scale: 5 };
  const rate = { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.4 };
  const transitions = [
    { from: 'new', to: 'new', probability: 1, sojourn: { family: 'usage-rate', age, rate } },
  ];
  const part = (usageRate) => ({ states: ['new'], axes: ['years', 'km'], usageRate, transitions });
  const limits = [3, 60_000];
  const spells = readSpells(readFileSync('examples/data/engine-lives.csv'), {
    axes: ['months', 'miles'],
    event: 'replaced',
    unit: 'unit',
  });
  const fitEngines = () => fit(spells, { family: 'usage-rate', usageRate: 'per-life' });
  const [fitted, cover] = [fitEngines(), { limits: [84, 250_000], cost: 4200 }];
  const [machine, paper] = ['machine', 'paper'].map(readModel);

  const jobs = {
    "the README's warranty": () => warrantyCost(part('per-unit'), { limits }),
    'the same with a rate per life': () => warrantyCost(part('per-life'), { limits }),
    'its distribution, for 1,000 units': () =>
      warrantyDistribution(part('per-unit'), { limits, units: 1000 }),
    "the tutorial's fit of 325 lives on two clocks": fitEngines,
    'its goodness of fit': () => checkFit(spells, fitted),
    'its cost, with an interval': () => interval(fitted, (chain) => warrantyCost(chain, cover).value),
    'its forecast, of 6 periods': () => forecast(fitted, { ...cover, fleet: spells, period: 6, periods: 6 }),
    'availability of 3 states, on each of 3,650 days': () =>
      availability(machine, { up: ['good', 'worn'], horizon: 3650 }),
    "P of the paper's chain to (512, 512)": () =>
      new MarkovRenewalChain(paper).transitionFunction([512, 512]),
  };
  const times = race(Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, timed(job)])));
  return table(
    ['job', 'ms'],
    Object.entries(times).map(([name, time]) => [name, showTime(time)]),
  );
}

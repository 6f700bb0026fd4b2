// The README's warranty under each reading of the usage rate, against the release, which has only a new rate for each life.
import { race, showRatio, showTime, table, timed } from './timing.mjs';

const sojourn = {
  family: 'usage-rate',
  age: { family: 'weibull', shape: 2, scale: 5 },
  rate: { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.4 },
};
const model = {
  states: ['new'],
  axes: ['years', 'km'],
  transitions: [{ from: 'new', to: 'new', probability: 1, sojourn }],
};

/** 3 years or 60,000 km, at the default tolerance, with the making of the chain. */
export async function usageRates({ library, release }) {
  const price =
    ({ MarkovRenewalChain, warrantyCost }, usageRate) =>
    () =>
      warrantyCost(new MarkovRenewalChain({ ...model, ...(usageRate && { usageRate }) }), {
        limits: [3, 60_000],
      });
  const calls = {
    'the release': price((await release()).library),
    '`per-unit`': price(library, 'per-unit'),
    '`per-life`': price(library, 'per-life'),
    'left out, with the test of the other reading': price(library),
  };
  const times = race(Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, timed(call)])));
  const rows = Object.entries(calls).map(([name, call]) => {
    const { value, converged } = call();
    if (!converged) throw new Error(`The cost for ${name} did not reach its tolerance.`);
    return [name, value.toFixed(6), showTime(times[name]), showRatio(times['the release'] / times[name])];
  });
  return `Milliseconds:\n\n${table(['`usageRate`', 'claims', 'time', 'times as fast'], rows)}`;
}

// `forecast` for 100,000 cars that all have different readings, against a `warrantyCost` for each.
import { showRatio, showTime, table } from './timing.mjs';

const UNITS = 100_000;
/** A solve for each unit is timed on so many. */
const SOLVED = 10;
const LIMITS = [36, 60_000];
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const usageRate = {
  family: 'usage-rate',
  age: weibull(1.8, 50),
  rate: { family: 'lognormal', meanLog: 7.2, sdLog: 0.5 },
};
const copula = {
  family: 'copula',
  copula: 'gaussian',
  parameter: 0.7,
  margins: [weibull(1.8, 50), weibull(1.5, 70_000)],
};

const CASES = [
  { name: 'Weibull, one clock', sojourn: weibull(1.8, 50), clocks: 1 },
  { name: 'usage-rate', sojourn: usageRate, clocks: 2 },
  { name: 'usage-rate, mileage read only at claims', sojourn: usageRate, clocks: 2, unread: true },
  { name: 'usage-rate, minimal repair', sojourn: usageRate, clocks: 2, repair: 'minimal' },
  { name: 'Gaussian copula', sojourn: copula, clocks: 2 },
];

export function fleetForecast({ library: { MarkovRenewalChain, warrantyCost }, fit: { forecast } }) {
  const rows = CASES.map(({ name, sojourn, clocks, unread, repair }) => {
    const chain = new MarkovRenewalChain({
      states: ['working'],
      axes: ['months', 'miles'].slice(0, clocks),
      transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
    });
    const limits = LIMITS.slice(0, clocks);
    const read = cars(clocks);
    const hidden = ({ count, elapsed, used }) => ({
      count,
      elapsed: [elapsed[0], null],
      used: [used[0], null],
    });
    const fleet = unread ? read.map((car) => (car.used[0] > car.elapsed[0] ? car : hidden(car))) : read;

    let start = performance.now();
    const { total, error } = forecast(chain, { fleet, period: 1, periods: 24, limits, repair });
    const together = performance.now() - start;
    start = performance.now();
    for (const { elapsed, used } of read.slice(0, SOLVED)) {
      const left = limits.map((limit, u) => Math.max(limit - used[u], 0));
      warrantyCost(chain, { limits: left, elapsed, repair, tolerance: 1e-3 });
    }
    const apart = ((performance.now() - start) * UNITS) / SOLVED;
    return [name, showTime(together), (error[23] / total[23]).toExponential(0), showRatio(apart / together)];
  });
  return table(
    ['100,000 units, 24 periods', 'forecast, ms', 'relative error', 'against a solve each, for one period'],
    rows,
  );
}

/** Up to three years old, and every fifth on its second life. The fractions of multiples of roots are spread evenly. */
function cars(clocks) {
  return Array.from({ length: UNITS }, (_, n) => {
    const [age, speed, share, earlier] = [2, 3, 5, 7].map((prime) => ((n + 1) * Math.sqrt(prime)) % 1);
    const rate = (x) => 500 * 7 ** x;
    const [before, now] = n % 5 === 4 ? [36 * age * share, 36 * age * (1 - share)] : [0, 36 * age];
    const elapsed = [now, now * rate(speed)].slice(0, clocks);
    return { count: 1, elapsed, used: elapsed.map((x, u) => x + before * (u === 0 ? 1 : rate(earlier))) };
  });
}

// What is done with a fit, against the last release: forecasts, the check and an interval.
import { readFileSync } from 'node:fs';
import { once, showRatio, showTime, table } from './timing.mjs';

const UNITS = 100_000;
const EXAMPLE_LIMITS = [84, 250_000];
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

const FLEETS = [
  { name: 'Weibull, one clock', sojourn: weibull(1.8, 50), clocks: 1 },
  { name: 'usage-rate', sojourn: usageRate, clocks: 2 },
  { name: 'usage-rate, mileage read only at claims', sojourn: usageRate, clocks: 2, unread: true },
  { name: 'usage-rate, minimal repair', sojourn: usageRate, clocks: 2, repair: 'minimal' },
  { name: 'Gaussian copula', sojourn: copula, clocks: 2 },
];

/**
 * A row for a job, which takes a version's entries and returns a call that gives [a figure, its error]. The versions take
 * turns, and each has its least time. Their figures must agree within their errors.
 */
function against(versions, name, rounds, job) {
  const calls = versions.map(job);
  const [times, found] = [[Infinity, Infinity], []];
  for (let round = 0; round < rounds; round++) {
    calls.forEach(
      (call, k) =>
        (times[k] = Math.min(
          times[k],
          once(() => (found[k] = call())),
        )),
    );
  }
  const [[ours, error], [theirs, theirError]] = found;
  if (!(Math.abs(ours - theirs) <= error + theirError))
    throw new Error(`${name}: ${ours}, but the release gives ${theirs}.`);
  return [name, ...times.map(showTime), showRatio(times[1] / times[0])];
}

const lastTotal = ({ total, error }) => [total.at(-1), error.at(-1)];

export async function fleetForecast({ library, fit, release }) {
  const versions = [{ library, fit }, await release()];
  const rows = FLEETS.map(({ name, sojourn, clocks, unread, repair }) => {
    const model = {
      states: ['working'],
      axes: ['months', 'miles'].slice(0, clocks),
      transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
    };
    const hidden = ({ count, elapsed, used }) => ({
      count,
      elapsed: [elapsed[0], null],
      used: [used[0], null],
    });
    const fleet = cars(clocks).map((car) => (unread && car.used[0] === car.elapsed[0] ? hidden(car) : car));
    const options = { fleet, period: 1, periods: 24, limits: [36, 60_000].slice(0, clocks), repair };
    return against(versions, name, 3, (own) => () => lastTotal(own.fit.forecast(model, options)));
  });
  return table(['100,000 units, 24 periods', 'forecast, ms', 'the release', 'ratio'], rows);
}

export async function afterFit({ library, fit, release }) {
  const versions = [{ library, fit }, await release()];
  const file = readFileSync('examples/data/engine-lives.csv');
  const example = ({ fit: { readSpells, fit } }) => {
    const fleet = readSpells(file, { axes: ['months', 'miles'], event: 'replaced', unit: 'unit' });
    return { fleet, fitted: fit(fleet, { family: 'usage-rate' }) };
  };
  const rows = [
    against(versions, "the README's forecast", 5, (own) => {
      const { fleet, fitted } = example(own);
      const costs = [{ from: 'working', to: 'working', cost: 4200 }];
      return () =>
        lastTotal(own.fit.forecast(fitted, { fleet, period: 6, periods: 6, limits: EXAMPLE_LIMITS, costs }));
    }),
    against(versions, "`interval` on the example's warranty", 6, (own) => {
      const { fitted } = example(own);
      const cost = (chain) => own.library.warrantyCost(chain, { limits: EXAMPLE_LIMITS }).value;
      return () => [own.fit.interval(fitted, cost).upper, 1e-5];
    }),
    against(versions, '`checkFit` of 100,000 lives', 5, (own) => {
      const spells = lives();
      const fitted = own.fit.fit(spells, { family: 'weibull' });
      return () => [own.fit.checkFit(spells, fitted).sojourns[0].fitted[20], 1e-6];
    }),
  ];
  return table(['job', 'ms', 'the release', 'ratio'], rows);
}

/** The fractions of multiples of roots are spread evenly. */
const sharesOf = (n) => [2, 3, 5, 7].map((prime) => ((n + 1) * Math.sqrt(prime)) % 1);

/** Up to three years old, and every fifth on its second life. */
function cars(clocks) {
  return Array.from({ length: UNITS }, (_, n) => {
    const [age, speed, share, earlier] = sharesOf(n);
    const rate = (x) => 500 * 7 ** x;
    const [before, now] = n % 5 === 4 ? [36 * age * share, 36 * age * (1 - share)] : [0, 36 * age];
    const elapsed = [now, now * rate(speed)].slice(0, clocks);
    return { count: 1, elapsed, used: elapsed.map((x, u) => x + before * (u === 0 ? 1 : rate(earlier))) };
  });
}

/** Weibull lives, of which about 30% are suspended. */
function lives() {
  const spells = Array.from({ length: UNITS }, (_, n) => {
    const [chance, watched] = sharesOf(n);
    const [life, end] = [1000 * (-Math.log(chance)) ** (1 / 1.7), 3000 * watched];
    return { from: 'up', to: life <= end ? 'up' : null, duration: [Math.min(life, end)] };
  });
  return { states: ['up'], axes: ['hours'], spells };
}

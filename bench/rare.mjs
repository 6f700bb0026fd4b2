// Small probabilities: each careful call against the plain one on the same chain.
import { once, race, showRatio, showTime, table } from './timing.mjs';

const geometric = (mean) => ({ family: 'geometric', p: 1 / mean });
const poisson = (lambda) => ({ family: 'poisson', lambda });
const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
const lognormal = (median, sdLog) => ({ family: 'lognormal', meanLog: Math.log(median), sdLog });

/** A unit that goes from new to worn, and from there is renewed or, with probability `risk`, fails and is repaired. */
function unit(axes, fresh, worn, risk) {
  const onEach = (law) => (axes === 1 ? law : { family: 'independent', margins: [law, law] });
  const rows = [['new', 'worn', 1, fresh], ['worn', 'new', 1 - risk, worn], ['worn', 'down', risk, worn], ['down', 'new', 1, worn]]; // prettier-ignore
  return {
    states: ['new', 'worn', 'down'],
    axes: ['x', 'y'].slice(0, axes).map((name) => ({ name, step: 1 })),
    transitions: rows.map(([from, to, probability, law]) => ({
      from,
      to,
      probability,
      sojourn: onEach(law),
    })),
  };
}

/** The laws are in proportion to the horizon n, so that a larger box is the same question on a finer grid. */
const RARE = [
  ['failureProbability', 'a rare jump', 2, (n) => [geometric(n / 10), geometric(n / 30), 1e-9]],
  ['failureProbability', 'Weibull wear', 2, (n) => [weibull(3, 4 * n), weibull(2, n), 0.5]],
  ['failureProbability', 'lognormal wear', 2, (n) => [lognormal(2 * n, 0.4), lognormal(n, 0.5), 0.5]],
  ['failureProbability', 'Poisson wear', 2, (n) => [poisson(0.6 * n), poisson(0.55 * n), 0.5]],
  ['failureRate', 'geometric stays', 2, (n) => [geometric(n / 100), geometric(n / 120), 0.8]],
  ['failureRate', 'Weibull stays', 2, (n) => [weibull(2, n / 12), weibull(1.5, n / 50), 0.95]],
  ['failureRate', 'Weibull stays', 1, (n) => [weibull(2, n / 60), weibull(1.5, n / 200), 0.95]],
];

const medians = (calls) => race(Object.fromEntries(calls.map((call, n) => [n, () => once(call)])));

function rareFailures(library) {
  const rows = RARE.map(([measure, name, axes, laws]) => {
    const sides = axes === 1 ? [175_000, 43_750] : [500, 250];
    const ask = (call, side) => () =>
      library[call](new library.MarkovRenewalChain(unit(axes, ...laws(side))), {
        up: ['new', 'worn'],
        horizon: new Array(axes).fill(side),
        ...(call === 'failureRate' && { axis: 0 }),
      });
    const times = medians([ask(measure, sides[0]), ask('reliability', sides[0]), ask(measure, sides[1])]);
    const size = new Array(axes).fill(sides[0]).join('×');
    return [
      `\`${measure}\`, ${name}; ${size}`,
      showTime(times[0]),
      ...[1, 2].map((n) => showRatio(times[0] / times[n])),
    ];
  });
  return table(
    ['rare failure, or R below 1e-6', 'ms', 'of `reliability`', 'of a quarter of the points'],
    rows,
  );
}

const LONG = 175_000;
const LONG_TAILS = {
  geometric: [geometric(1000), geometric(100)],
  Weibull: [weibull(2.5, LONG / 20), weibull(0.7, 50)],
  lognormal: [lognormal(1000, 1), lognormal(20, 0.8)],
};

function relativeAccuracy(library) {
  const rows = Object.entries(LONG_TAILS).map(([name, laws]) => {
    const ask = (accuracy, options) => () =>
      new library.MarkovRenewalChain(unit(1, ...laws, 0.001), { accuracy }).transitionFunction(LONG, options);
    const cells = [{ from: 'new' }, {}].flatMap((options) => {
      const times = medians([ask('relative', options), ask('absolute', options)]);
      return [showTime(times[0]), showRatio(times[0] / times[1])];
    });
    return [name, ...cells];
  });
  return table(
    [
      `relative accuracy to ${LONG}; stays`,
      'a row of P: ms',
      'of the default',
      'all of P: ms',
      'of the default',
    ],
    rows,
  );
}

export function smallProbabilities({ library }) {
  return `${rareFailures(library)}\n\n${relativeAccuracy(library)}`;
}

// Seeded questions that are hard for a lattice, with their true answers. A maker takes a source of uniform numbers, and
// gives a model and a list of [measure, options, truth, how far the truth can be trusted].
import {
  exponential,
  fixed,
  gamma,
  gammaCdf,
  independent,
  repairModel,
  weibull,
} from '../warranty/truths.js';

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const product = (values) => values.reduce((a, b) => a * b, 1);
const UNITS = [1, 1e4];

/** exp(A t) for an A that is not negative off its diagonal, by squaring. No term is negative, so tiny ones are accurate. */
export function exponentialOf(a, t) {
  const times = (x, y) => x.map((row) => row.map((_, j) => sum(row.map((value, k) => value * y[k][j]))));
  const shift = Math.max(...a.map((row) => sum(row.map(Math.abs))));
  const squarings = Math.max(0, Math.ceil(Math.log2(shift * t)));
  const h = t / 2 ** squarings;
  const step = a.map((row, i) => row.map((value, j) => (value + (i === j ? shift : 0)) * h));
  let term = a.map((row, i) => row.map((_, j) => (i === j ? Math.exp(-shift * h) : 0)));
  let total = term;
  for (let n = 1; n < 40; n++) {
    term = times(term, step).map((row) => row.map((value) => value / n));
    total = total.map((row, i) => row.map((value, j) => value + term[i][j]));
  }
  for (let n = 0; n < squarings; n++) total = times(total, total);
  return total;
}

/** A ring of states with shortcuts back, whose last state is down. */
function markovCase({ between, among }, rates, times, asRace = false) {
  const count = among(3, 4, 5);
  const flows = list(count, (i) =>
    list(count, (j) => (j === (i + 1) % count || (j < i && among(0, 1)) ? between(...rates) : 0)),
  );
  const leaving = flows.map(sum);
  const transitions = flows.flatMap((row, i) =>
    row.flatMap((rate, j) => {
      const law = asRace
        ? { after: exponential(1 / rate) }
        : { probability: rate / leaving[i], sojourn: exponential(1 / leaving[i]) };
      return rate > 0 ? { from: `s${i}`, to: `s${j}`, ...law } : [];
    }),
  );
  const [at, discount] = [between(...times), among(0, 1) * between(0.01, 10)];
  const generator = flows.map((row, i) => row.map((rate, j) => rate - (i === j ? leaving[i] : 0)));
  /** ∫ exp(−rate × s) P(s) ds is a corner of a larger exponential. */
  const stays = (rate) => {
    const larger = list(2 * count, (i) =>
      list(2 * count, (j) =>
        i >= count ? 0 : j < count ? generator[i][j] - (i === j ? rate : 0) : Number(j === i + count) / at,
      ),
    );
    return exponentialOf(larger, at)[0]
      .slice(count)
      .map((share) => share * at);
  };
  const present = exponentialOf(generator, at)[0];
  const first = exponentialOf(
    generator.map((row, i) => row.map((rate) => (i < count - 1 ? rate : 0))),
    at,
  )[0];
  const surviving = sum(first.slice(0, -1));
  const up = list(count - 1, (i) => i);
  // Exponential sojourns forget their age.
  const when = { at, ...among({}, { initial: 's0', elapsed: between(0.01, 3) / leaving[0] }) };
  const trust = 1e-14 * (10 + at * Math.max(...leaving));
  return {
    model: { states: list(count, (i) => `s${i}`), axes: ['t'], transitions },
    checks: [
      ['stateProbabilities', when, present],
      ['reliability', { up, ...when }, surviving],
      ['failureProbability', { up, ...when }, first[count - 1]],
      ['failureRate', { up, ...when }, (first[count - 2] * flows[count - 2][count - 1]) / surviving],
      ['timeInStates', { ...when, discount: discount / at }, stays(discount / at)],
      ['expectedTransitions', when, stays(0).flatMap((time, i) => flows[i].map((rate) => rate * time))],
    ].map((check) => [...check, trust * Math.max(...[check[2]].flat())]),
  };
}

/** Lives and repairs that are shifted gammas of one scale on each clock, so that their sums are too. Shape 0 is fixed. */
function repairCase({ between }, axes, { life, repair, lifeShift = 0, repairShift = 0, cycles }) {
  const clocks = list(axes, (u) => {
    const [a, b] = [between(...life), repair ? between(...repair) : 0];
    const scale = UNITS[u] / a;
    const [early, late] = [lifeShift, repairShift].map((range) => (range ? UNITS[u] * between(...range) : 0));
    return { a, b, scale, early, late, t: between(...cycles) * (UNITS[u] + early) };
  });
  const model = repairModel(
    independent(...clocks.map(({ a, scale, early }) => gamma(a, scale, early))),
    independent(...clocks.map(({ b, scale, late }) => (b > 0 ? gamma(b, scale, late) : fixed(late)))),
    axes,
  );
  const spent = (lives, repairs) =>
    clocks.map(({ a, b, scale, early, late, t }) => [
      lives * a + repairs * b,
      scale,
      t - lives * early - repairs * late,
    ]);
  const over = (lives, repairs) => product(spent(lives, repairs).map((law) => gammaCdf(...law)));
  /** E (t − S)₊ on the first clock. */
  const since = (lives, repairs) => {
    const [shape, scale, x] = spent(lives, repairs)[0];
    return x * gammaCdf(shape, scale, x) - shape * scale * gammaCdf(shape + 1, scale, x);
  };
  const series = (term) => {
    let total = 0;
    for (let n = 1; n < 3 || term(n) > 1e-18 * total; n++) total += term(n);
    return total;
  };
  const [failures, repairs] = [series((n) => over(n, n - 1)), series((n) => over(n, n))];
  const [sinceFailures, sinceRepairs] = [series((n) => since(n, n - 1)), series((n) => since(n, n))];
  const at = clocks.map(({ t }) => t);
  const downtime = sinceFailures - sinceRepairs;
  return {
    model,
    checks: [
      ['availability', { up: 1, at }, failures - repairs, 1e-12 * failures],
      ['availability', { up: 0, at }, 1 - failures + repairs, 1e-12 * (1 + failures)],
      ['expectedTransitions', { at }, [0, failures, repairs, 0], 1e-12 * failures],
      ['timeInStates', { at: at[0], axis: 0 }, [at[0] - downtime, downtime], 1e-12 * (at[0] + sinceFailures)],
    ],
  };
}

/** Three gamma stages whose shapes add up to a whole number, so that both tails of the life are Poisson sums. */
function stagesCase({ between, among }, axes, times) {
  const clocks = list(axes, (u) => {
    const [whole, x] = [among(1, 2, 5, 12), between(...times)];
    const shares = list(3, () => between(0.2, 1));
    const masses = list(600, (k) => k).map((k) => Math.exp(-x) * product(list(k, (i) => x / (i + 1))));
    return {
      shapes: shares.map((share) => (whole * share) / sum(shares)),
      t: x * UNITS[u],
      surviving: sum(masses.slice(0, whole)),
      failed: sum(masses.slice(whole)),
      density: masses[whole - 1] / UNITS[u],
    };
  });
  const states = ['new', 'worn', 'poor', 'failed'];
  const transitions = list(3, (i) => ({
    from: states[i],
    to: states[i + 1],
    probability: 1,
    sojourn: independent(...clocks.map(({ shapes }, u) => gamma(shapes[i], UNITS[u]))),
  }));
  const [first, second = { surviving: 0, failed: 1 }] = clocks;
  const surviving = first.surviving + first.failed * second.surviving;
  const options = { up: [0, 1, 2], at: clocks.map(({ t }) => t) };
  return {
    model: { states, axes: list(axes, (u) => `t${u}`), transitions },
    checks: [
      ['reliability', options, surviving],
      ['failureProbability', options, first.failed * second.failed],
      ...(first.failed < 0.99 && first.failed > 1e-25
        ? [['failureQuantile', { up: options.up, axis: 0, probability: first.failed }, first.t]]
        : []),
      ['failureRate', { ...options, axis: 0 }, (first.density * second.failed) / surviving],
    ].map((check) => [...check, 1e-12 * check[2]]),
  };
}

/** A Weibull life that is renewed at a fixed age, unless it fails first. */
function replacementCase({ between }) {
  const [shape, age] = [between(0.5, 5), between(0.1, 1)];
  const at = age * between(0.5, 30);
  const [renewals, rest] = [Math.floor(at / age), at % age];
  const exposure = renewals * age ** shape + rest ** shape;
  const transitions = [
    { from: 'up', to: 'up', after: fixed(age) },
    { from: 'up', to: 'down', after: weibull(shape, 1) },
  ];
  const options = { up: 'up', at };
  return {
    model: { states: ['up', 'down'], axes: ['t'], transitions },
    checks: [
      ['reliability', options, Math.exp(-exposure)],
      ['failureProbability', options, -Math.expm1(-exposure)],
      ['failureRate', options, shape * rest ** (shape - 1)],
    ].map((check) => [...check, 1e-11 * check[2]]),
  };
}

export const ANY_CLOCKS = {
  'smooth lives and repairs': (draw, axes) =>
    repairCase(draw, axes, { life: [1, 8], repair: [0.5, 3], cycles: [0.3, 8] }),
  'shapes below 1': (draw, axes) =>
    repairCase(draw, axes, { life: [0.1, 1], repair: [0.05, 1], cycles: [0.1, 8] }),
  'a fixed repair': (draw, axes) =>
    repairCase(draw, axes, { life: [0.4, 4], repairShift: [1e-4, 0.5], cycles: [0.3, 8] }),
  'a shifted life': (draw, axes) =>
    repairCase(draw, axes, { life: [0.5, 4], repair: [0.01, 1], lifeShift: [0.1, 3], cycles: [1, 8] }),
  'early in a life of stages': (draw, axes) => stagesCase(draw, axes, [1e-4, 1]),
  'late in a life of stages': (draw, axes) => stagesCase(draw, axes, [5, 60]),
};

export const ONE_CLOCK = {
  'nearly fixed lives': (draw) =>
    repairCase(draw, 1, { life: [100, 3000], repairShift: [1e-3, 0.1], cycles: [1, 20] }),
  'a Markov chain': (draw) => markovCase(draw, [0.3, 3], [0.1, 20]),
  'a stiff Markov chain': (draw) => markovCase(draw, [1e-3, 100], [0.01, 1000]),
  'races of exponential times': (draw) => markovCase(draw, [0.01, 10], [0.1, 50], true),
  'replacement at a fixed age': replacementCase,
};

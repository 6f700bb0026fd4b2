// Seeded warranties that are hard for a grid, each with its true cost. A maker takes a source of uniform numbers.
import {
  binomialMass,
  countMoments,
  downtonRenewals,
  exponential,
  fixed,
  gamma,
  gammaAverage,
  gammaCdf,
  gammaSum,
  independent,
  renewalModel,
  repairModel,
  weibull,
  weibullSums,
} from './truths.js';

export function draws(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return (((t ^ (t >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  return {
    between: (low, high) => low * (high / low) ** uniform(),
    among: (...choices) => choices[Math.floor(uniform() * choices.length)],
  };
}

const times = (count, make) => Array.from({ length: count }, (_, u) => make(u));
const product = (values) => values.reduce((a, b) => a * b, 1);
const UNITS = [1, 1e5, 1e-2];

/** Independent gamma lives of mean about 1, in each clock's own unit. */
function gammaCase(axes, { between }, shapes, lives, shift = () => 0) {
  const life = between(...lives);
  const margins = times(axes, (u) => {
    const shape = between(...shapes);
    return gamma(shape, UNITS[u] / shape, shift() * UNITS[u]);
  });
  const limits = times(axes, (u) => life * UNITS[u] * between(0.8, 1.25));
  return gammaTruth(margins, limits);
}

function gammaTruth(margins, limits) {
  return {
    model: renewalModel(independent(...margins), limits.length),
    options: { limits },
    ...countMoments((n) => product(margins.map((margin, u) => gammaSum(margin, n, limits[u])))),
  };
}

/** The makers that work on any number of clocks. */
export const ANY_CLOCKS = {
  'smooth lives': (draw, axes) => gammaCase(axes, draw, [1, 8], [0.3, 8]),
  'gamma shapes below 1': (draw, axes) => gammaCase(axes, draw, [0.05, 1], [0.1, 8]),
  'limits far below a life': (draw, axes) => gammaCase(axes, draw, [0.3, 10], [1e-6, 0.1]),
  'limits far above a life': (draw, axes) => gammaCase(axes, draw, [0.3, 10], [20, 5000]),
  'nearly fixed lives': (draw, axes) => gammaCase(axes, draw, [50, 1e6], [1, 100]),
  'shifted lives': (draw, axes) => gammaCase(axes, draw, [0.2, 4], [0.5, 6], () => draw.between(0.01, 1)),

  'shifts that add up to the limit'({ between, among }, axes) {
    const margins = times(axes, () => gamma(among(0.3, 0.5, 1, 2), between(0.05, 2), among(0.25, 0.5, 1)));
    return gammaTruth(
      margins,
      times(axes, () => among(1, 1.5, 2, 3) * among(1, 1, 1.001, 0.999, 1.02)),
    );
  },

  'Weibull lives'({ between }, axes) {
    const margins = times(axes, (u) => weibull(between(0.25, 4), UNITS[u]));
    const limits = margins.map(
      ({ shape, scale }) => scale * between(0.2, Math.min(2.5, 1 + shape)) ** (1 / shape),
    );
    const sums = margins.map((margin, u) => weibullSums(margin, limits[u]));
    return {
      model: renewalModel(independent(...margins), axes),
      options: { limits },
      ...countMoments((n) => product(sums.map((sum) => sum(n)))),
    };
  },

  'an atom among continuous lives'({ between, among }, axes) {
    const share = among(1e-4, 0.05, 0.5, 0.95);
    const atom = times(axes, () => among(0, 0.1, 0.5, 1, between(0.1, 1)));
    const margins = times(axes, () => gamma(between(0.5, 4), between(0.2, 1)));
    const limits = times(axes, () => among(1, 3, between(1, 3)));
    const components = [fixed(...atom), independent(...margins)];
    const given = (n, k) =>
      product(margins.map((margin, u) => gammaSum(margin, n - k, limits[u] - k * atom[u])));
    return {
      model: renewalModel({ family: 'mixture', components, weights: [share, 1 - share] }, axes),
      options: { limits },
      ...countMoments((n) =>
        times(n + 1, (k) => binomialMass(n, k, share) * given(n, k)).reduce((a, b) => a + b),
      ),
    };
  },

  'two narrow peaks'({ between, among }, axes) {
    const [share, peak] = [among(1e-5, 0.01, 0.5, 0.999), between(1e2, 1e6)];
    const [second, limits] = [between(0.3, 3), times(axes, () => among(2, between(1, 4)))];
    // With one scale for both, every sum is gamma. One peak is near 1, and the other just after its shift.
    const components = [gamma(peak, 1 / peak), gamma(second, 1 / peak, among(0.3, 1, between(0.2, 1)))];
    const age = { family: 'mixture', components, weights: [share, 1 - share] };
    const given = (n, k) =>
      gammaCdf(k * peak + (n - k) * second, 1 / peak, limits[0] - (n - k) * components[1].shift);
    const others = (n) => product(limits.slice(1).map((limit) => gammaCdf(n, 1, limit)));
    return {
      model: renewalModel(independent(age, ...times(axes - 1, () => exponential(1))), axes),
      options: { limits },
      ...countMoments(
        (n) =>
          others(n) * times(n + 1, (k) => binomialMass(n, k, share) * given(n, k)).reduce((a, b) => a + b),
      ),
    };
  },

  'whole-number lives and continuous repairs'({ between, among }, axes) {
    const [p, repair] = [between(0.1, 0.9), gamma(between(0.5, 3), between(1e-4, 0.5))];
    const limits = times(axes, (u) =>
      u ? between(2, 10) : Math.round(between(3, 100)) + among(0, 0.5, between(1e-3, 0.1)),
    );
    const life = independent({ family: 'geometric', p }, ...times(axes - 1, () => exponential(1)));
    const ageWithin = (n) =>
      times(Math.ceil(limits[0]) + 1, (k) =>
        k < n ? 0 : (n / k) * binomialMass(k, n, p) * gammaSum(repair, n - 1, limits[0] - k),
      ).reduce((a, b) => a + b);
    return {
      model: repairModel(life, independent(repair, ...times(axes - 1, () => fixed(0))), axes),
      options: { limits, costs: [{ from: 'up', to: 'down', cost: 1 }] },
      ...countMoments((n) => ageWithin(n) * product(limits.slice(1).map((limit) => gammaCdf(n, 1, limit)))),
    };
  },

  'a short repair beside a long life'({ between, among }, axes) {
    const lives = times(axes, (u) => gamma(among(1, 2, between(0.5, 4)), UNITS[u] / 2));
    const limits = times(axes, (u) => UNITS[u] * between(1, 4));
    const [mean, shape] = [between(1e-6, 0.1), among(1, 3, Infinity)];
    const repair = independent(
      shape < Infinity ? gamma(shape, mean / shape) : fixed(mean),
      ...times(axes - 1, () => fixed(0)),
    );
    const back = among(0, 1);
    const ageWithin = (n, repairs) =>
      repairs === 0 || shape === Infinity
        ? gammaSum(lives[0], n, limits[0] - repairs * mean)
        : gammaAverage(
            repairs * shape,
            mean / shape,
            (x) => gammaSum(lives[0], n, limits[0] - x),
            0,
            limits[0],
          );
    return {
      model: repairModel(independent(...lives), repair, axes),
      options: { limits, costs: [{ from: back, to: 1 - back, cost: 1 }] },
      ...countMoments((n) =>
        product(lives.map((life, u) => (u ? gammaSum(life, n, limits[u]) : ageWithin(n, n - 1 + back)))),
      ),
    };
  },

  'a cost that needs two rare jumps'({ between }, axes) {
    const margins = times(axes, () => gamma(between(0.5, 12), 1));
    const limits = times(axes, () => between(1e-3, 1));
    const life = independent(...margins);
    return {
      model: repairModel(life, life, axes),
      options: { limits, costs: [{ from: 'down', to: 'up', cost: 1 }] },
      ...countMoments((n) => product(margins.map((margin, u) => gammaSum(margin, 2 * n, limits[u])))),
    };
  },

  'a discount'({ between, among }, axes) {
    const margins = times(axes, () => gamma(between(0.3, 5), between(0.2, 1)));
    const limits = times(axes, (u) =>
      u === 0 ? among(Infinity, between(1, 6), between(1, 6)) : between(1, 6),
    );
    const rate = between(0.02, 3);
    const { shape, scale } = margins[0];
    const tilted = [gamma(shape, scale / (1 + rate * scale)), ...margins.slice(1)];
    const term = (n) =>
      (1 + rate * scale) ** (-n * shape) * product(tilted.map((margin, u) => gammaSum(margin, n, limits[u])));
    return {
      model: renewalModel(independent(...margins), axes),
      options: { limits, discount: { axis: 0, rate } },
      value: countMoments(term).value,
    };
  },

  'a triangle'({ between }, axes) {
    // With scales in proportion to the intercepts, the share of the warranty that a life uses up is gamma too.
    const share = between(0.05, 1);
    const shapes = times(axes, () => between(0.3, 3));
    return {
      model: renewalModel(independent(...shapes.map((shape, u) => gamma(shape, share * UNITS[u]))), axes),
      options: { region: { triangle: UNITS.slice(0, axes) } },
      ...countMoments((n) => gammaCdf(n * shapes.reduce((a, b) => a + b), share, 1)),
    };
  },
};

export const TWO_CLOCKS = {
  'Downton lives'({ between, among }) {
    const correlation = among(0, between(0.05, 0.9), 1 - between(0.002, 0.1));
    const [means, life] = [[2, 3e4], between(0.01, 20)];
    const limits = [2 * life, 3e4 * life * among(1, between(0.5, 2), between(0.01, 100))];
    return {
      model: renewalModel({ family: 'downton', means, correlation }, 2),
      options: { limits },
      value: downtonRenewals(means, correlation, limits),
    };
  },

  'mass on a line'({ between, among }) {
    const [shape, life] = [between(0.4, 4), between(0.5, 5)];
    const age = gamma(shape, 1 / shape);
    const rate = { family: 'lognormal', meanLog: Math.log(2e4), sdLog: 1e-12 };
    const ratio = among(1, between(0.98, 1.02), between(0.5, 2));
    return {
      model: renewalModel({ family: 'usage-rate', age, rate }, 2),
      options: { limits: [life, 2e4 * life * ratio] },
      ...countMoments((n) => gammaSum(age, n, life * Math.min(1, ratio))),
    };
  },

  'one life at a random usage rate'({ between }) {
    const [age, rate] = [gamma(between(0.4, 4), 1), gamma(between(1, 50), 1)];
    const limits = [between(0.5, 5), rate.shape * between(0.2, 5)];
    const value = gammaAverage(age.shape, 1, (t) => gammaCdf(rate.shape, 1, limits[1] / t), 0, limits[0]);
    const { states, axes, transitions } = repairModel({ family: 'usage-rate', age, rate }, undefined, 2);
    return {
      model: { states, axes, transitions: transitions.slice(0, 1) },
      options: { limits },
      value,
      variance: value * (1 - value),
    };
  },

  'a discrete clock beside a continuous one'({ between, among }) {
    const [age, lambda] = [gamma(between(0.3, 4), between(0.2, 1)), between(0.5, 100)];
    const limits = [between(1, 5), Math.round(lambda * between(0.5, 5)) + among(0, 0.5)];
    const countWithin = (n) => 1 - gammaCdf(Math.floor(limits[1]) + 1, 1, n * lambda);
    return {
      model: renewalModel(independent(age, { family: 'poisson', lambda }), 2),
      options: { limits },
      ...countMoments((n) => gammaSum(age, n, limits[0]) * countWithin(n)),
    };
  },

  'an L'({ between, among }) {
    const margins = times(2, () => gamma(between(0.4, 4), between(0.2, 1)));
    const [x, y] = [between(0.3, 3), between(0.3, 3)];
    const [far, high] = [x * among(between(1.01, 10), Infinity), y * among(between(1.01, 10), Infinity)];
    const box = (n, a, b) => gammaSum(margins[0], n, a) * gammaSum(margins[1], n, b);
    return {
      model: renewalModel(independent(...margins), 2),
      options: {
        region: {
          rectangles: [
            [x, high],
            [far, y],
          ],
        },
      },
      ...countMoments((n) => box(n, x, high) + box(n, far, y) - box(n, x, y)),
    };
  },

  'a polygon'({ between, among }) {
    const [age, usage] = times(2, () => gamma(between(0.5, 4), between(0.3, 1)));
    const [width, height] = [between(1, 4), between(1, 4)];
    const boundary = [
      [among(0, width * between(0.05, 0.3)), height],
      [width * between(0.35, 0.95), height * between(0.35, 0.95)],
      [width, among(0, height * between(0.02, 0.3))],
    ];
    const corners = [[0, height], ...boundary];
    const strip = (n, [left, high], [right, low]) =>
      gammaAverage(
        n * age.shape,
        age.scale,
        (x) => gammaSum(usage, n, high + ((low - high) * (x - left)) / (right - left)),
        left,
        right,
      );
    return {
      model: renewalModel(independent(age, usage), 2),
      options: { region: { boundary } },
      ...countMoments((n) => times(3, (i) => strip(n, corners[i], corners[i + 1])).reduce((a, b) => a + b)),
    };
  },

  'a unit in service'({ between }) {
    // The first life has a constant hazard on the second clock, so that only the first remembers.
    const [age, elapsed] = [gamma(between(0.4, 4), 0.5), [between(0.01, 3), between(0.01, 3)]];
    const limits = [between(0.5, 3), between(0.5, 3)];
    const end = elapsed[0] + limits[0];
    const ageWithin = (n) =>
      gammaAverage(age.shape, 0.5, (x) => gammaSum(age, n - 1, end - x), elapsed[0], end) /
      (1 - gammaSum(age, 1, elapsed[0]));
    return {
      model: renewalModel(independent(age, exponential(1)), 2),
      options: { limits, elapsed },
      ...countMoments((n) => ageWithin(n) * gammaCdf(n, 1, limits[1])),
    };
  },
};

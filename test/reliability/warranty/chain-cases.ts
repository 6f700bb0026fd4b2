// Seeded warranties with several states, dependent clocks, discounts or a unit in service, each with its true cost.
import {
  downtonRenewals,
  exponential,
  fixed,
  gamma,
  gammaAverage,
  gammaCdf,
  independent,
  integral,
  renewalModel,
  weibull,
} from './truths.js';

const times = (count, make) => Array.from({ length: count }, (_, u) => make(u));

/** A chain that goes through these sojourns once, and the cost of 1 for its last jump. */
export function inTurn(sojourns, axes) {
  const states = times(sojourns.length + 1, (n) => `stage ${n}`);
  const transitions = sojourns.map((sojourn, n) => ({
    from: states[n],
    to: states[n + 1],
    probability: 1,
    sojourn,
  }));
  const costs = [{ from: sojourns.length - 1, to: sojourns.length, cost: 1 }];
  return { model: { ...renewalModel(undefined, axes), states, transitions }, costs };
}

function lastJump(sojourns, axes, options, value) {
  const { model, costs } = inTurn(sojourns, axes);
  return { model, options: { ...options, costs }, value, variance: value * (1 - value) };
}

const normalCdf = (z) => {
  const tail = integral((t) => Math.exp(-t * Math.abs(z) - (t * t) / 2), 0, 12) * Math.exp((-z * z) / 2);
  return z < 0 ? tail / Math.sqrt(2 * Math.PI) : 1 - tail / Math.sqrt(2 * Math.PI);
};
export const weibullCdf = ({ shape, scale }, x) => (x > 0 ? -Math.expm1(-((x / scale) ** shape)) : 0);
/** E[f(X); from < X ≤ to], over the cumulative hazard, and given that X is above `from`. */
export const weibullAverage = ({ shape, scale }, f, from, to) => {
  const [start, end] = [from, to].map((x) => (x / scale) ** shape);
  const average = (h) => Math.exp(-h) * f(scale * (start + h) ** (1 / shape));
  return end > start ? integral(average, 0, Math.min(end - start, 45)) : 0;
};

/** E f(R) for a gamma rate of mean 1, which may be narrow, where f has a kink. */
function averageOverRate(shape, f, kink) {
  const spread = 1 / Math.sqrt(shape);
  const edges = [...[-12, -3, 0, 3, 12].map((z) => Math.max(1 + z * spread, 0)), 0, 1 + 60 * spread, kink];
  edges.sort((a, b) => a - b);
  const density = (r) => Math.exp(shape * (Math.log(r) + 1 - r)) / r;
  const over = (g) => edges.slice(1).reduce((sum, to, i) => sum + integral(g, edges[i], to), 0);
  return over((r) => density(r) * f(r)) / over(density);
}

const COPULAS = {
  clayton: (t, u, v) => {
    const [low, high] = [Math.min(u, v), Math.max(u, v)];
    return low > 0 ? low * (1 + (low / high) ** t - low ** t) ** (-1 / t) : 0;
  },
  gumbel: (t, u, v) => Math.exp(-(((-Math.log(u)) ** t + (-Math.log(v)) ** t) ** (1 / t))),
  frank: (t, u, v) => -Math.log1p((Math.expm1(-t * u) * Math.expm1(-t * v)) / Math.expm1(-t)) / t,
};

/**
 * Three states with gamma sojourns of one scale a clock. Shapes are multiples of `quantum`, so a path is summed up by
 * its two total shapes, and `chance(a, b)` is the probability that such a path ends within the region.
 */
function threeStates({ between, among }, quantum, scales, chance) {
  const states = ['a', 'b', 'c'];
  const jumps = states.flatMap((_, from) => {
    const share = among(1e-3, between(0.1, 0.9));
    return [share, 1 - share].map((probability, n) => ({
      from,
      to: (from + n + 1 + Number(from === 1)) % 3,
      probability,
      quanta: [among(1, 2, 3, 7), among(0, 1, 2, 5)],
      cost: among(0, 1, between(0.01, 100), -between(0.1, 1)),
    }));
  });
  const initial = [0.25, 0.75, 0];
  // For each pair of totals and each state: the expected visits, and their sum weighted by the cost so far.
  const most = Math.ceil(70 / quantum);
  const grid = () => times(most + 8, () => times(most + 8, () => [0, 0, 0]));
  const [visits, spent] = [grid(), grid()];
  const chances = times(most + 8, (a) => times(most + 8, (b) => chance(a * quantum, b * quantum)));
  visits[0][0] = initial;
  let [value, square] = [0, 0];
  for (let a = 0; a < most; a++) {
    for (let b = 0; b < most; b++) {
      for (const { from, to, probability, quanta, cost } of jumps) {
        const [x, y] = [a + quanta[0], b + quanta[1]];
        const [count, before] = [probability * visits[a][b][from], probability * spent[a][b][from]];
        visits[x][y][to] += count;
        spent[x][y][to] += before + cost * count;
        value += chances[x][y] * cost * count;
        square += chances[x][y] * cost * (cost * count + 2 * before);
      }
    }
  }
  const transitions = jumps.map(({ from, to, probability, quanta }) => ({
    from: states[from],
    to: states[to],
    probability,
    sojourn: independent(...quanta.map((n, u) => (n > 0 ? gamma(n * quantum, scales[u]) : fixed(0)))),
  }));
  return {
    model: { states, axes: ['age', 'usage'], initial: { a: 0.25, b: 0.75 }, transitions },
    costs: jumps.map(({ from, to, cost }) => ({ from, to, cost })),
    value,
    variance: square - value * value,
  };
}

/** One life under a quarter of an ellipse, drawn in `count` segments. */
export function underEllipse(age, usage, [x, y], count) {
  const boundary = times(count + 1, (n) => [
    x * Math.sin((Math.PI * n) / (2 * count)),
    y * Math.sin((Math.PI * (count - n)) / (2 * count)),
  ]);
  const strip = ([left, high], [right, low]) => {
    const under = (t) => gammaCdf(usage.shape, 1, high + ((low - high) * (t - left)) / (right - left));
    const cut = (n) => left + ((right - left) * n) / 4;
    return times(4, (n) => gammaAverage(age.shape, 1, under, cut(n), cut(n + 1)));
  };
  const value = times(count, (n) => strip(boundary[n], boundary[n + 1]))
    .flat()
    .reduce((a, b) => a + b);
  return lastJump([independent(age, usage)], 2, { region: { boundary } }, value);
}

export const ONE_CLOCK_CHAINS = {
  'a lognormal life, and then a Weibull one'({ between }) {
    const [sdLog, second, limit] = [
      between(0.003, 5),
      weibull(between(0.3, 6), between(0.05, 2)),
      between(1, 5),
    ];
    const top = Math.min(Math.log(limit) / sdLog, 9);
    const value = integral(
      (z) =>
        (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)) * weibullCdf(second, limit - Math.exp(sdLog * z)),
      -9,
      top,
    );
    return lastJump([{ family: 'lognormal', meanLog: 0, sdLog }, second], 1, { limits: [limit] }, value);
  },

  'a unit in service far into its life'({ between }) {
    const [life, second] = [weibull(between(0.3, 8), 1), weibull(between(0.4, 4), between(0.01, 2))];
    const [elapsed, limit] = [between(1e-6, 200) ** (1 / life.shape), between(0.05, 3)];
    const end = elapsed + limit;
    const value = weibullAverage(life, (t) => weibullCdf(second, end - t), elapsed, end);
    return lastJump([life, second], 1, { limits: [limit], elapsed: [elapsed] }, value);
  },

  'a discounted Poisson stream'({ between, among }) {
    const [mean, rate, limit] = [between(0.01, 10), between(1e-6, 300), among(Infinity, between(0.1, 30))];
    const worth = (r) => -Math.expm1(-r * limit) / (r * mean);
    return {
      model: renewalModel(exponential(mean), 1),
      options: { limits: [limit], discount: { rate } },
      value: worth(rate),
      variance: worth(2 * rate),
    };
  },

  'a discount for ever'({ between, among }) {
    const shape = among(between(0.1, 10), between(10, 1e6));
    const [life, rate] = [gamma(shape, 1 / shape, among(0, between(0.01, 1))), between(1e-4, 30)];
    // C = D (1 + C′) for the discount factor D of the first life, whose logarithmic moments these are.
    const logMoment = (n) => -n * rate * life.shift - shape * Math.log1p((n * rate) / shape);
    const value = 1 / Math.expm1(-logMoment(1));
    const spread = Math.expm1(shape * Math.log1p(rate ** 2 / (shape * (shape + 2 * rate))));
    return {
      model: renewalModel(life, 1),
      options: { limits: [null], discount: { rate } },
      value,
      variance: (value * value * spread) / -Math.expm1(logMoment(2)),
    };
  },

  'a discount on a known number of lives'({ between, among }) {
    const [shape, rate, count] = [between(1e4, 1e7), between(0.01, 3), among(1, 2, 5)];
    const factor = Math.exp(-shape * Math.log1p(rate / shape));
    const spread = Math.expm1(shape * Math.log1p(rate ** 2 / (shape * (shape + 2 * rate))));
    let [value, variance] = [0, 0];
    for (let n = 0; n < count; n++) {
      variance = factor ** 2 * ((1 + spread) * variance + spread * (1 + value) ** 2);
      value = factor * (1 + value);
    }
    const options = { limits: [count + between(0.3, 0.7)], discount: { rate } };
    return { model: renewalModel(gamma(shape, 1 / shape), 1), options, value, variance };
  },
};

export const TWO_CLOCK_CHAINS = {
  'three states with their own costs'(draw) {
    const [x, y, scales] = [draw.between(0.05, 10), draw.between(0.05, 10), [0.5, 5e4]];
    const [options, chance] = draw.among(
      [{ limits: [x / 2, 5e4 * y] }, (a, b) => gammaCdf(a, 1, x) * gammaCdf(b, 1, y)],
      [{ region: { triangle: [x / 2, 5e4 * x] } }, (a, b) => gammaCdf(a + b, 1, x)],
    );
    const { costs, ...rest } = threeStates(draw, draw.between(0.3, 2), scales, chance);
    return { ...rest, options: { ...options, costs } };
  },

  'a copula, and then a wait on one clock'({ between, among }) {
    const [copula, parameter] = among(
      ['clayton', between(0.2, 60)],
      ['gumbel', 1 + between(0.05, 30)],
      ['frank', among(1, -1) * between(0.5, 8)],
    );
    const margins = [weibull(between(0.4, 5), 1), weibull(between(0.4, 5), 1e5)];
    const [wait, x, y] = [weibull(between(0.5, 3), between(1e-3, 1)), between(0.1, 3), 1e5 * between(0.1, 3)];
    const within = (t) =>
      COPULAS[copula](parameter, weibullCdf(margins[0], x - t), weibullCdf(margins[1], y));
    const ridge = Math.max(x - (y / 1e5) ** (margins[1].shape / margins[0].shape), 0);
    const value =
      weibullAverage(wait, within, 0, ridge) +
      weibullAverage(wait, within, ridge, x) * Math.exp(-((ridge / wait.scale) ** wait.shape));
    const sojourns = [{ family: 'copula', copula, parameter, margins }, independent(wait, fixed(0))];
    return lastJump(sojourns, 2, { limits: [x, y] }, value);
  },

  'a usage rate under a triangle'({ between }) {
    const [age, rate] = [weibull(between(0.3, 5), 1), gamma(between(0.5, 100), 1e4)];
    const [x, y] = [between(0.3, 5), 1e4 * rate.shape * between(0.3, 5)];
    const value = gammaAverage(rate.shape, 1e4, (r) => weibullCdf(age, 1 / (1 / x + r / y)), 0, Infinity);
    return lastJump([{ family: 'usage-rate', age, rate }], 2, { region: { triangle: [x, y] } }, value);
  },

  'a unit in service at a random usage rate'({ between, among }) {
    const [age, rate] = [weibull(between(0.4, 4), 1), gamma(between(1, 40), 1)];
    const elapsed = [between(0.02, 2), rate.shape * among(0, between(0.02, 2))];
    const limits = [between(0.2, 3), rate.shape * between(0.2, 3)];
    const years = Math.min(limits[0], (limits[1] * elapsed[0]) / elapsed[1]);
    const value = weibullAverage(age, () => 1, elapsed[0], elapsed[0] + years);
    return lastJump([{ family: 'usage-rate', age, rate }], 2, { limits, elapsed }, value);
  },

  'the life after that of a unit in service'({ between, among }) {
    const [age, speed, since] = [weibull(between(0.4, 4), 1), between(0.3, 3), between(0.02, 2)];
    const next = times(2, () => weibull(between(0.5, 3), between(0.3, 2)));
    // Limits that are left of a warranty often have their corner on the unit's line.
    const x = between(0.2, 3);
    const y = x * speed * among(1, 1, between(0.98, 1.02), between(0.3, 3));
    const within = (t) => weibullCdf(next[0], x - (t - since)) * weibullCdf(next[1], y - speed * (t - since));
    const value = weibullAverage(age, within, since, since + Math.min(x, y / speed));
    const sojourns = [{ family: 'usage-rate', age, rate: gamma(4, 0.25) }, independent(...next)];
    return lastJump(sojourns, 2, { limits: [x, y], elapsed: [since, since * speed] }, value);
  },

  'an accelerated life, at a wide or narrow rate'({ between, among }) {
    const [age, shape] = [weibull(between(0.4, 6), 1), among(between(1, 50), between(300, 1e5))];
    const exponent = among(0, 1, between(0.1, 2), -between(0.1, 1));
    const x = between(0.1, 2);
    const y = x * among(1, between(0.98, 1.02), between(0.5, 2));
    const failed = (r) => weibullCdf(age, Math.min(x, y / r) * r ** exponent);
    const value = averageOverRate(shape, failed, y / x);
    const life = { family: 'accelerated-usage', age, rate: gamma(shape, 1 / shape), reference: 1, exponent };
    return lastJump([life], 2, { limits: [x, y] }, value);
  },

  'a curved boundary'({ between, among }) {
    const [age, usage] = times(2, () =>
      gamma(among(between(0.5, 4), between(4, 3000), between(1e3, 1e5)), 1),
    );
    const [x, y] = [age, usage].map(({ shape }) => shape * between(1.2, 3));
    const count = among(3, 12, 40, 100);
    return underEllipse(age, usage, [x, y], count);
  },

  'an L with long thin arms'({ between }) {
    const [means, correlation] = [[1, 1e5], between(0.05, 0.9)];
    const [x, y] = [between(0.01, 2), 1e5 * between(0.01, 2)];
    const [far, high] = [x * between(2, 1000), y * between(2, 1000)];
    const box = (...limits) => downtonRenewals(means, correlation, limits);
    const rectangles = [
      [x, high],
      [far, y],
    ];
    return {
      model: renewalModel({ family: 'downton', means, correlation }, 2),
      options: { region: { rectangles } },
      value: box(x, high) + box(far, y) - box(x, y),
    };
  },

  'a fixed delay before a life'({ between, among }) {
    const [delay, life] = [[between(0.05, 1), among(0, between(0.05, 1))], weibull(between(0.3, 3), 1)];
    const [x, y] = delay.map((time) => time + among(between(1e-5, 0.1), between(0.1, 3)));
    const second = independent(life, { family: 'lognormal', meanLog: -1, sdLog: 2 });
    const value = weibullCdf(life, x - delay[0]) * normalCdf((Math.log(y - delay[1]) + 1) / 2);
    return lastJump([fixed(...delay), second], 2, { limits: [x, y] }, value);
  },
};

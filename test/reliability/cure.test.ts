// Lives that never end, and lives whose moments do not exist.
import { describe, expect, it } from 'vitest';
import {
  availability,
  classify,
  costRate,
  expectedTransitions,
  failureProbability,
  failureQuantile,
  failureRate,
  MarkovRenewalChain,
  reliability,
  simulate,
  steadyStateAvailability,
  timeInStates,
  timeToFailure,
  warrantyCost,
} from '../../src/index.js';
import { draws, expectMean, expectMoments, renewal } from './units.js';

const weibull = (shape, scale, cure?) => ({ family: 'weibull', shape, scale, ...(cure && { cure }) });
const survival = (t) => 0.3 + 0.7 * Math.exp(-((t / 2) ** 2));
const one = (sojourn, more?, step = 0.01) => renewal(sojourn, more, [{ name: 'years', step }]);

describe('one life with a cure share', () => {
  const model = one(weibull(2, 2, 0.3));

  it('has the survival c + (1 − c) S, at a time and on a grid', () => {
    expect(reliability(model, { at: 3 }).value).toBeCloseTo(survival(3), 9);
    expect(reliability(model, { at: null }).value).toBeCloseTo(0.3, 9);
    expect(reliability(model, { at: 1, elapsed: 2 }).value).toBeCloseTo(survival(3) / survival(2), 9);
    expect(failureRate(model, { at: 3 }).value).toBeCloseTo((1.5 * (survival(3) - 0.3)) / survival(3), 6);
    for (const accuracy of ['absolute', 'relative']) {
      const chain = new MarkovRenewalChain(model, { accuracy });
      expect(reliability(chain, { horizon: 300 }).get(300)).toBeCloseTo(survival(3.005), 11);
      expect(failureProbability(chain, { horizon: 300 }).get(300)).toBeCloseTo(1 - survival(3.005), 11);
      expect(failureRate(chain, { horizon: 300 }).get(300)).toBeCloseTo(
        1 - survival(3.005) / survival(2.995),
        9,
      );
      expect(chain.firstPassageSurvival(300).get(300)).toBeCloseTo(survival(3.005), 11);
    }
  });

  it('has quantiles only up to the share that fails', () => {
    expect(failureQuantile(model, { probability: 0.35 }).value).toBeCloseTo(2 * Math.sqrt(Math.LN2), 5);
    expect(failureQuantile(model, { probability: 0.8 }).value).toBe(Infinity);
  });

  it('has infinite moments, and says why', () => {
    const moments = timeToFailure(model);
    expect(moments).toMatchObject({ mean: [Infinity], warnings: [expect.stringContaining('cure share')] });
    expect(moments.probability).toBeCloseTo(0.7, 14);
    expect(timeToFailure(model, { elapsed: 2 }).probability).toBeCloseTo(1 - 0.3 / survival(2), 12);
    expect(new MarkovRenewalChain(model).sojournMoments(0).covariance).toEqual([[Infinity]]);
    expect(classify(model)).toMatchObject({ recurrent: false, classes: [{ kind: 'transient' }] });
    expect(costRate(model)).toEqual({ value: 0, variance: 0 });
  });

  it('makes a geometric number of claims in all, or under minimal repair a Poisson number', () => {
    const cost = warrantyCost(model, { limits: [null], variance: true });
    expect(cost.value).toBeCloseTo(0.7 / 0.3, 6);
    expect(cost.variance).toBeCloseTo(0.7 / 0.09, 5);
    expect(expectedTransitions(model, { at: null }).value[0][0]).toBeCloseTo(0.7 / 0.3, 6);
    expect(warrantyCost(model, { limits: 3, repair: 'minimal' }).value).toBeCloseTo(
      -Math.log(survival(3)),
      9,
    );
    expect(warrantyCost(model, { limits: [null], repair: 'minimal' }).value).toBeCloseTo(-Math.log(0.3), 9);
  });

  it('is simulated up to the life that never ends', { tags: ['sweep'] }, () => {
    for (const [repair, mean] of [
      ['replace', 0.7 / 0.3],
      ['minimal', -Math.log(0.3)],
    ]) {
      const paths = simulate({ ...model, repair }, { seed: 1, horizon: 1e9, paths: 4000 });
      expect(paths.every(({ absorbed, times }) => absorbed && times.flat().every(Number.isFinite))).toBe(
        true,
      );
      expectMean(
        mean,
        paths.map((path) => path.jumpCount(1e9)),
      );
    }
  });
});

describe('a race in which every entrant has a cure share', () => {
  const [wear, shock, mend] = [weibull(3, 2, 0.5), weibull(1, 3, 0.4), weibull(2, 1)];
  const transitions = [
    { from: 'up', to: 'down', after: wear },
    { from: 'up', to: 'up', after: shock },
    { from: 'up', to: 'up', after: { family: 'table', at: [2.5], probabilities: [1], cure: 0.8 } },
    { from: 'down', to: 'up', probability: 1, sojourn: mend },
  ];
  const model = { states: ['up', 'down'], axes: [{ name: 'years', step: 0.02 }], transitions };
  const random = draws(2);
  const draw = (law) => (random.uniform() < law.cure ? Infinity : random.weibull(law));
  const units = Array.from({ length: 20_000 }, () => {
    const unit = { jumps: 0, downtime: 0, isUp: 1, everFails: 0 };
    for (let time = 0; time < Infinity;) {
      const [worn, other] = [draw(wear), Math.min(draw(shock), random.uniform() < 0.8 ? Infinity : 2.5)];
      time += Math.min(worn, other);
      unit.jumps += +(time <= 6);
      if (!(worn < other)) continue;
      const end = time + draw(mend);
      unit.everFails = 1;
      unit.downtime += Math.max(Math.min(end, 6) - time, 0);
      if (time <= 6 && end > 6) unit.isUp = 0;
      unit.jumps += +((time = end) <= 6);
    }
    return unit;
  });
  const all = (key) => units.map((unit) => unit[key]);
  const rough = { tolerance: 1e-3 };

  it('agrees with a simulation', () => {
    expectMoments(warrantyCost(model, { limits: 6, variance: true, ...rough }), all('jumps'));
    expectMean(availability(model, { up: 'up', at: 6, ...rough }).value, all('isUp'));
    expectMean(availability(model, { up: 'up', horizon: 300 }).get(300), all('isUp'));
    expectMean(timeInStates(model, { at: 6, ...rough }).value[1], all('downtime'));
    expectMean(timeToFailure(model, { up: 'up' }).probability, all('everFails'));
    expect(steadyStateAvailability(model, { up: 'up' })).toBeCloseTo(1, 12);
  });

  it('is simulated', () => {
    const paths = simulate(model, { seed: 1, horizon: 6, paths: 4000 });
    expectMean(
      warrantyCost(model, { limits: 6, ...rough }).value,
      paths.map((path) => path.jumpCount(6)),
    );
  });
});

describe.each(['per-unit', 'per-life'])('a cure share on two clocks, with a rate %s', (usageRate) => {
  const [age, rate] = [weibull(2, 1), { family: 'lognormal', meanLog: 10, sdLog: 0.5 }];
  const model = renewal(
    { family: 'accelerated-usage', age, rate, reference: 20_000, exponent: 1, cure: 0.25 },
    { usageRate },
  );

  it('agrees with a simulation', () => {
    const random = draws(5);
    const claims = Array.from({ length: 20_000 }, () => {
      let [speed, years, km] = [random.lognormal(rate), 0, 0];
      for (let count = 0; ; count++) {
        const distance = random.uniform() < 0.25 ? Infinity : 20_000 * random.weibull(age);
        if ((years += distance / speed) > 3 || (km += distance) > 80_000) return count;
        if (usageRate === 'per-life') speed = random.lognormal(rate);
      }
    });
    expectMoments(warrantyCost(model, { limits: [3, 80_000], variance: true, tolerance: 1e-3 }), claims);
    const years = new MarkovRenewalChain(model).marginal('years');
    const rough = { tolerance: 1e-4 };
    expect(warrantyCost(years, { limits: 3, ...rough }).value).toBeCloseTo(
      warrantyCost(model, { limits: { years: 3 }, ...rough }).value,
      3,
    );
  });

  it('takes a long life for a sign of a cure', () => {
    const failing = (0.75 * Math.exp(-4)) / (0.25 + 0.75 * Math.exp(-4));
    const elapsed = [1, 40_000];
    expect(timeToFailure(model, { elapsed }).probability).toBeCloseTo(failing, 10);
    expect(warrantyCost(model, { limits: [null, null], elapsed }).value).toBeCloseTo(failing / 0.25, 8);
  });
});

describe.each([
  [{ family: 'loglogistic', shape: 1.5, scale: 2 }, (t) => 1 / (1 + (t / 2) ** 1.5)],
  [{ family: 'loglogistic', shape: 3, scale: 2 }, (t) => 1 / (1 + (t / 2) ** 3)],
  // With q = −1 it is Fréchet's distribution.
  [{ family: 'generalized-gamma', mu: 0, sigma: 0.6, q: -1 }, (t) => -Math.expm1(-(t ** (-1 / 0.6)))],
])('the heavy tail of %j', (life, lasts) => {
  /** ∫ f over (0, ∞), by the trapezium rule in log time. */
  const integral = (f) =>
    Array.from({ length: 2000 }, (_, k) => Math.exp(k / 20 - 30)).reduce(
      (total, t) => total + (f(t) * t) / 20,
      0,
    );

  it('has a mean life left, and a cumulative hazard', () => {
    expect(timeToFailure(one(life), { elapsed: 3 }).mean[0]).toBeCloseTo(
      integral((t) => lasts(3 + t)) / lasts(3),
      6,
    );
    expect(warrantyCost(one(life), { limits: 4, elapsed: 3, repair: 'minimal' }).value).toBeCloseTo(
      Math.log(lasts(3) / lasts(7)),
      9,
    );
  });

  it('runs in a race', () => {
    const transitions = [life, weibull(1, 5)].map((after) => ({ from: 'up', to: 'down', after }));
    const { mean, secondMoment } = timeToFailure(
      { states: ['up', 'down'], axes: ['t'], transitions },
      { up: 'up' },
    );
    expect(mean[0]).toBeCloseTo(
      integral((t) => lasts(t) * Math.exp(-t / 5)),
      8,
    );
    expect(secondMoment[0][0]).toBeCloseTo(
      integral((t) => 2 * t * lasts(t) * Math.exp(-t / 5)),
      7,
    );
  });

  it('is the margin of a copula', () => {
    const model = renewal({
      family: 'copula',
      copula: 'clayton',
      parameter: 2,
      margins: [life, weibull(2, 1)],
    });
    const both = ((1 - lasts(3)) ** -2 + (1 - Math.exp(-1)) ** -2 - 1) ** -0.5;
    expect(failureProbability(model, { at: [3, 1] }).value).toBeCloseTo(both, 7);
    const { mean, covariance } = timeToFailure(model);
    expect(mean[0]).toBeCloseTo(integral(lasts), 6);
    expect(covariance[0][0] === Infinity).toBe(life.shape !== 3);
    expect(covariance[1][1]).toBeCloseTo(1 - Math.PI / 4, 9);
  });
});

describe('a life with a mean but no variance', () => {
  const life = { family: 'loglogistic', shape: 1.8, scale: 10 };
  const mean = (10 * Math.PI) / 1.8 / Math.sin(Math.PI / 1.8);
  const transitions = [
    { from: 'up', to: 'down', probability: 1, sojourn: life },
    { from: 'down', to: 'up', probability: 1, sojourn: { family: 'exponential', mean: 2 } },
  ];
  const model = { states: ['up', 'down'], axes: ['days'], transitions };

  it('gives what rests on the mean alone', () => {
    expect(timeToFailure(model, { up: 'up' })).toMatchObject({
      mean: [expect.closeTo(mean, 9)],
      covariance: [[Infinity]],
    });
    expect(new MarkovRenewalChain(model).passageMoments('up', 'up')).toMatchObject({
      mean: [expect.closeTo(mean + 2, 9)],
      covariance: [[Infinity]],
    });
    expect(steadyStateAvailability(model, { up: 'up' })).toBeCloseTo(mean / (mean + 2), 12);
    expect(costRate(model)).toEqual({ value: expect.closeTo(2 / (mean + 2), 12), variance: Infinity });
  });

  it('may have a mean only in a race', () => {
    // Two log-logistic lives of shape 1 and scale 1 are both running with probability 1 / (1 + t)².
    const heavy = (shape) => ({ from: 'up', to: 'down', after: { family: 'loglogistic', shape, scale: 1 } });
    const race = { states: ['up', 'down'], axes: ['days'], transitions: [heavy(1), heavy(1)] };
    expect(timeToFailure(race, { up: 'up' })).toMatchObject({
      mean: [expect.closeTo(1, 9)],
      covariance: [[Infinity]],
    });
  });

  it('has no variance left after a time either', () => {
    const left = timeToFailure(model, { up: 'up', elapsed: 1e-6 });
    expect(left).toMatchObject({ mean: [expect.closeTo(mean, 4)], covariance: [[Infinity]] });
  });
});

// Each kind of spell against its likelihood written out, or against the law that it was simulated from.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootstrap, compareFamilies, empiricalKernel, fit } from '../../src/fit/index.js';
import { resampler } from '../../src/fit/resample.js';
import { tallySpells } from '../../src/fit/tally.js';
import { parseSojourn } from '../../src/sojourn/parse.js';
import { createRandom } from '../../src/sojourn/random.js';
import {
  estimates,
  expectRecovered,
  expectRefusal,
  expectRelative,
  gamma,
  lognormal,
  simulateLives,
  spellsOf,
  sum,
  valueAt,
  weibull,
} from './helpers.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const usage = { family: 'usage-rate', age: weibull(1.6, 40), rate: lognormal(7, 0.5) };
const accelerated = { ...usage, family: 'accelerated-usage', reference: 1000, exponent: 0.8 };
const joined = {
  family: 'copula',
  copula: 'gaussian',
  parameter: 0.6,
  margins: [weibull(2, 40), weibull(2, 5e4)],
};
const lawOf = (model) => parseSojourn(model, 'sojourn', 2).law;
const expectTruth = (fitted, truth) => expectRecovered(fitted.parameters, ({ name }) => valueAt(truth, name));

describe('counts', () => {
  const counted = spellsOf([
    { duration: 3, count: 4 },
    { duration: 8, count: 2 },
    { duration: 5 },
    { duration: 6, to: null, count: 9 },
  ]);
  const expanded = {
    ...counted,
    spells: counted.spells.flatMap(({ count = 1, ...spell }) => Array(count).fill(spell)),
  };

  it.each(['weibull', 'poisson', 'empirical'])('give what as many rows do, under %s', (family) => {
    expect(fit(counted, { family })).toEqual(fit(expanded, { family }));
  });

  it('are resampled as so many units, however many', () => {
    const spells = spellsOf([1.5, 2.5, 7.5].map((duration) => ({ duration, count: 1e12 })));
    const meanOf = (chain) => chain.sojournMoments('working').mean[0];
    const found = bootstrap(spells, meanOf, { family: 'empirical', steps: 0.5, seed: 1, replicates: 400 });
    const variance = (1.5 ** 2 + 2.5 ** 2 + 7.5 ** 2) / 3 - (11.5 / 3) ** 2;
    expectRelative(found.standardError, Math.sqrt(variance / 3e12), 0.11);
    expect(found.warnings).toEqual([]);
  });

  it('are drawn from the multinomial law, and stay whole within a unit', () => {
    const list = [{ count: 60 }, { count: 38 }, {}, { unit: 'a', count: 5 }, { unit: 'a' }];
    const { draw } = resampler(tallySpells(spellsOf(list.map((spell) => ({ duration: 1, ...spell })))));
    const random = createRandom(1);
    const draws = Array.from({ length: 4000 }, () => draw(random));
    expect(draws.every(([a, b, c, d, e]) => a + b + c + e === 100 && d === 5 * e)).toBe(true);
    expectRelative(sum(draws.map(([a]) => a)) / 4000, 60, 0.004);
    expectRelative(sum(draws.map(([a]) => (a - 60) ** 2)) / 4000, 24, 0.07);
    expectRelative(draws.filter((counts) => counts[2] === 0).length / 4000, 0.99 ** 100, 0.07);
  });
});

describe('late entry', () => {
  const late = spellsOf([
    { duration: 5.5, entry: 2 },
    { duration: 9.25, entry: 8 },
    { duration: 3 },
    { duration: 7, entry: 1, to: null },
  ]);

  it('counts only the time that was watched', () => {
    expectRelative(estimates(fit(late, { family: 'exponential' })).mean, (3.5 + 1.25 + 3 + 6) / 3, 1e-7);
  });

  it('divides by the chance of lasting, over all next states', () => {
    const spells = spellsOf([
      { to: 'b', duration: 1.5, entry: 1 },
      { to: 'b', duration: 0.5 },
      { to: 'c', duration: 8.5, entry: 3 },
    ]);
    const families = [{ to: 'b', family: exponential(1) }];
    const fitted = fit(spells, { family: exponential(10), families });
    const lasts = (p, t) => p * Math.exp(-t) + (1 - p) * Math.exp(-t / 10);
    const at = (p) => Math.log((p * p * (1 - p)) / 10 / lasts(p, 1) / lasts(p, 3)) - 2.85;
    const p = fitted.model.transitions[0].probability;
    expect(fitted.logLikelihood).toBeCloseTo(at(p), 10);
    expect(at(p)).toBeGreaterThan(Math.max(at(p - 1e-4), at(p + 1e-4)));
  });

  it.each([
    ['nearest', Math.round],
    ['down', Math.floor],
  ])('gives back the law from ages rounded %s', (roundingMode, round) => {
    const random = createRandom(2);
    const list = [];
    while (list.length < 4000) {
      const [life, entry] = [12 * Math.sqrt(-Math.log(random())), 15 * random()];
      const [end, to] = life < entry + 5 ? [life, 'working'] : [entry + 5, null];
      if (life > entry) list.push({ duration: round(end), entry: round(entry), to });
    }
    expectTruth(fit(spellsOf(list), { family: 'weibull', roundingMode }), weibull(2, 12));
  });

  it.each([
    [accelerated, { family: 'accelerated-usage', reference: 1000 }, 'proportional'],
    [joined, 'weibull', 'outlasted'],
    [joined, 'weibull', 'horizon'],
  ])('gives back %j on two clocks', { tags: ['sweep'] }, (truth, family, censoring) => {
    const [law, random, list] = [lawOf(truth), createRandom(3), []];
    while (list.length < 500) {
      const duration = law.sample(random);
      const age = 10 * Math.ceil(4 * random());
      const entry = [age, censoring === 'proportional' ? (age * duration[1]) / duration[0] : 1000 * age];
      const passes = duration.map((x, u) => x > entry[u]);
      if (!(censoring === 'horizon' ? passes.some(Boolean) : passes.every(Boolean))) continue;
      // An entry is never past the duration, so at a horizon it is given on one clock only.
      if (censoring !== 'horizon') list.push({ duration, entry });
      else if (passes[0]) list.push({ duration, entry: [age, 0] });
    }
    expectTruth(fit(spellsOf(list), { family, censoring }), truth);
  });

  it('sets the risk sets of the product-limit estimate', () => {
    const spells = spellsOf([
      { duration: 2 },
      { duration: 4 },
      { duration: 3, entry: 2 },
      { duration: 5, entry: 1, to: null },
      { duration: 5, entry: 4 },
    ]);
    // At risk: 3 at time 2, 3 at time 3, 2 at time 4 and 2 at time 5.
    const masses = [0, 0, 1 / 3, 2 / 9, 2 / 9, 1 / 9];
    empiricalKernel(spells).data.forEach((mass, k) => expect(mass).toBeCloseTo(masses[k], 14));
    const hazards = (1 / 3) ** 2 * (2 / 3) ** 4 * (1 / 2) ** 4;
    expect(fit(spells, { family: 'empirical' }).logLikelihood).toBeCloseTo(Math.log(hazards), 12);
  });

  it('makes an empirical fit say where nothing was watched, and refuse what died out', () => {
    const gap = spellsOf([5, 7].map((duration) => ({ duration, entry: 3 })));
    expect(fit(gap, { family: 'empirical' }).warnings).toEqual([expect.stringMatching(/between 0 and 3/)]);
    const gone = spellsOf([{ duration: 1 }, { duration: 5, entry: 3 }]);
    expectRefusal(() => empiricalKernel(gone), 'INVALID_DATA', /spells\[1\].*enters after all/);
  });

  it('refuses a discrete spell that ends as it enters', () => {
    const spells = spellsOf([{ duration: 4 }, { duration: 3, entry: 3 }]);
    expectRefusal(() => fit(spells, { family: 'geometric' }), 'INVALID_DATA', /at which it entered/);
  });
});

describe('intervals and left censoring', () => {
  const inspected = spellsOf([
    { duration: 0, upper: 2, count: 3 },
    { duration: 2, upper: 6, count: 5 },
    { duration: 4 },
    { duration: 6, to: null, count: 2 },
  ]);

  it('are taken as written, beside a rounded duration', () => {
    const survival = (x) => Math.exp(-((x / 5) ** 1.5));
    const [early, middle, rounded] = [
      [0, 2],
      [2, 6],
      [3.5, 4.5],
    ].map(([a, b]) => survival(a) - survival(b));
    const expected = Math.log(early ** 3 * middle ** 5 * rounded * survival(6) ** 2);
    expect(fit(inspected, { family: weibull(1.5, 5) }).logLikelihood).toBeCloseTo(expected, 10);
  });

  it('include 0 under a discrete family, where there is no lower bound', () => {
    const mass = (k) => (Math.exp(-4) * 4 ** k) / [1, 1, 2, 6, 24, 120, 720][k];
    const [early, middle] = [
      [0, 1, 2],
      [3, 4, 5, 6],
    ].map((ks) => sum(ks.map(mass)));
    const expected = Math.log(early ** 3 * middle ** 5 * mass(4) * (1 - early - middle) ** 2);
    expect(fit(inspected, { family: { family: 'poisson', lambda: 4 } }).logLikelihood).toBeCloseTo(
      expected,
      10,
    );
  });
});

describe('every kind of spell together', () => {
  /** Counts, late entry, an interval on the first clock, and on two clocks an unknown second. */
  function mixed(truth, reach) {
    const { spells } = simulateLives(truth, { count: 60, reach, record: (x) => Math.ceil(x) });
    return spellsOf(
      spells.map(({ duration, to }, n) => {
        if (n % 6 === 1) return { duration, to, entry: duration.map((x) => Math.floor(x / 3)) };
        if (n % 6 === 2 && to) return { duration, upper: duration.map((x, u) => (u === 0 ? x + 4 : x)) };
        if (n % 6 === 3 && reach.length > 1) return { duration: [duration[0], null], to, unknown: [1] };
        return { duration, to, count: 1 + (n % 3) };
      }),
    );
  }
  const one = mixed(gamma(3, 5), [60]);
  const two = mixed({ ...joined, margins: [weibull(2, 20), weibull(2, 30)] }, [60, 90]);

  it('is taken by every family on one clock', () => {
    const families = ['exponential', 'weibull', 'gamma', 'lognormal', 'geometric', 'poisson'];
    families.push({ family: 'mixture', components: [gamma(9, 1), 'weibull'], weights: [0.2, 0.8] });
    families.push('negative-binomial', 'discrete-weibull', 'discrete-uniform');
    const { fits, failures } = compareFamilies(one, families, { roundingMode: 'up' });
    expect(failures).toEqual([]);
    expect(new Set(fits.map(({ comparableWith }) => comparableWith)).size).toBe(1);
    const aic = (name) => fits.find(({ family }) => family === name).aic;
    expect(aic('discrete-weibull')).toBeCloseTo(aic('weibull'), 6);
    expect(aic('geometric')).toBeCloseTo(aic('exponential'), 6);
  });

  it.each(['outlasted', 'horizon', 'proportional'])('and on two, as %s', { tags: ['sweep'] }, (censoring) => {
    const families = ['independent', 'gaussian', 'clayton', 'downton', 'usage-rate', 'accelerated-usage'];
    const { fits, failures } = compareFamilies(two, families, { censoring, rounding: 0 });
    expect(failures).toEqual([]);
    const height = (name) => fits.find(({ family }) => family === name).logLikelihood;
    expect(height('gaussian')).toBeGreaterThanOrEqual(height('independent'));
    expect(height('clayton')).toBeGreaterThanOrEqual(height('independent') - 1e-6);
    expect(height('accelerated-usage')).toBeGreaterThanOrEqual(height('usage-rate'));
  });

  it('is resampled, with about the spread that the information gives', () => {
    const plain = { ...one, spells: one.spells.map(({ count: _, ...spell }) => spell) };
    const scaleOf = (chain) => chain.toJSON().transitions[0].sojourn.scale;
    const found = bootstrap(plain, scaleOf, { family: 'weibull', seed: 1, replicates: 100 });
    expectRelative(found.standardError, found.fit.parameters[1].standardError, 0.25);
  });

  it.each([
    [{ duration: 1, upper: 3 }, /no intervals or left censoring/],
    [{ duration: [1, null], unknown: [1] }, /\[1, unknown\].*no unknown clock/],
    [{ duration: [3, 3], entry: [1, 1] }, /late entry only under/],
  ])('is refused by name in an empirical fit: %j', (spell, message) => {
    expectRefusal(
      () => fit(spellsOf([spell]), { family: 'empirical', censoring: 'horizon' }),
      'UNSUPPORTED',
      message,
    );
  });
});

describe('an unknown clock', () => {
  it.each(['outlasted', 'horizon', 'proportional'])('leaves the margin of the other, as %s', (censoring) => {
    const spells = spellsOf([
      { duration: [20.5, null], unknown: [1] },
      { duration: [30, null], unknown: [1], to: null },
      { duration: [null, 2.5e4], unknown: [0], to: null },
    ]);
    const expected = Math.log((2 * 20.5) / 1600) - (20.5 / 40) ** 2 - (30 / 40) ** 2 - 0.25;
    expect(fit(spells, { family: joined, censoring }).logLikelihood).toBeCloseTo(expected, 10);
  });

  it('that is never read is named, unless its law is held fixed', () => {
    const spells = spellsOf([5.5, 9, 14].map((age) => ({ duration: [age, null], unknown: [1] })));
    expectRefusal(
      () => fit(spells, { family: 'usage-rate' }),
      'NOT_CONVERGED',
      /no spell has a reading of "t2"/,
    );
    expect(fit(spells, { family: { family: 'usage-rate', rate: usage.rate } }).parameterCount).toBe(2);
  });
});

describe('warranty claims within limits', () => {
  const limits = [36, 30_000];

  /** A fleet sold over four years. Each claim is replaced, and the cover runs on. */
  function fleet(truth, count, { isRead = false, repeats = false } = {}) {
    const [law, random, list] = [lawOf(truth), createRandom(4), []];
    for (let n = 0; n < count; n++) {
      const unit = `u${n}`;
      for (let [left, cover] = [48 * random(), limits]; ;) {
        const life = law.sample(random);
        if (life[0] > left || life.some((x, u) => x > cover[u])) {
          const reading = isRead
            ? { duration: [left, (left * life[1]) / life[0]] }
            : { duration: [left, null], unknown: [1] };
          list.push({ ...reading, to: null, unit });
          break;
        }
        list.push({ duration: life, unit });
        if (!repeats) break;
        [left, cover] = [left - life[0], cover.map((limit, u) => limit - life[u])];
      }
    }
    return spellsOf(list);
  }

  it('give back the law, which a fit without them misses', { tags: ['sweep'] }, () => {
    const spells = fleet(usage, 3000);
    const fitted = fit(spells, { family: 'usage-rate', limits });
    expectTruth(fitted, usage);
    expect(fitted).toMatchObject({ limits, warnings: [], model: { uncertainty: { limits } } });
    const { estimate, standardError } = fit(spells, { family: 'usage-rate' }).parameters[2];
    expect(7 - estimate).toBeGreaterThan(5 * standardError);
  });

  it.each([
    ['repeat claims', usage, 'usage-rate', { repeats: true }, 600],
    [
      'every mileage read',
      accelerated,
      { family: 'accelerated-usage', reference: 1000 },
      { isRead: true, repeats: true },
      2500,
    ],
    ['a copula', joined, 'weibull', {}, 5000],
  ])('give it back with %s', { tags: ['sweep'] }, (_, truth, family, kind, count) => {
    expectTruth(fit(fleet(truth, count, kind), { family, limits }), truth);
  });

  it('warn that they hardly tell an exponent from the rates', { tags: ['sweep'] }, () => {
    const spells = fleet(accelerated, 150);
    const warns = (exponent) =>
      /hardly tells the exponent/.test(
        fit(spells, {
          family: { family: 'accelerated-usage', age: usage.age, exponent },
          limits,
        }).warnings.join(),
      );
    expect([undefined, 0.8].map(warns)).toEqual([true, false]);
  });

  it('stop the watching of one clock at its limit', () => {
    const spells = spellsOf([
      { duration: 2.5, unit: 'a' },
      { duration: 20, to: null, unit: 'a' },
      { duration: 30, to: null },
    ]);
    expectRelative(estimates(fit(spells, { family: 'exponential', limits: 10 })).mean, 20, 1e-7);
  });

  it.each([
    [[{ duration: [5, 31_000] }], 'INVALID_DATA', /spells\[0\] ended past the limit of 30000 on "t2"/],
    [
      [
        { duration: [5, null], unknown: [1], unit: 'a' },
        { duration: [5, 9], unit: 'a' },
      ],
      'UNSUPPORTED',
      /spells\[1\] follows/,
    ],
    [[{ duration: 5 }], 'SHAPE_MISMATCH', /options\.limits/],
  ])('refuse %j', (list, code, message) => {
    expectRefusal(() => fit(spellsOf(list), { family: 'weibull', limits }), code, message);
  });
});

describe('more distinct spells than the heap holds', () => {
  it('get a sentence, where as many like ones are fitted', () => {
    const heap = { getHeapStatistics: () => ({ heap_size_limit: 64 * 2 ** 20 }) };
    const asked = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(heap);
    onTestFinished(() => asked.mockRestore());
    const livesOf = (kinds) =>
      spellsOf(Array.from({ length: 20_000 }, (_, n) => ({ duration: 0.5 + (n % kinds) })));
    expectRefusal(
      () => fit(livesOf(20_000), { family: 'exponential' }),
      'OUT_OF_MEMORY',
      /Fitting 20000 spells needs/,
    );
    expectRelative(estimates(fit(livesOf(10), { family: 'exponential' })).mean, 5, 1e-7);
  });
});

describe('minimal repair', () => {
  /** Units whose failures are Poisson with the mean (t / scale)², at a pace set by their rate. */
  function patched(count, scale, record) {
    const [random, list] = [createRandom(5), []];
    const rates = parseSojourn(usage.rate, 'rate', 1).law;
    for (let n = 0; n < count; n++) {
      const [[rate], end] = [rates.sample(random), 10 + 20 * random()];
      for (let hazard = 0, age = 0; age < end;) {
        hazard -= Math.log(random());
        const next = Math.min(scale(rate) * Math.sqrt(hazard), end);
        const to = next < end ? 'working' : null;
        list.push({ unit: `u${n}`, entry: record(age, rate), duration: record(next, rate), to });
        age = next;
      }
    }
    return { ...spellsOf(list), repair: 'minimal' };
  }

  it('gives back the intensity where a whole month holds several failures', () => {
    const fitted = fit(
      patched(
        60,
        () => 3,
        (age) => [Math.round(age)],
      ),
      { family: 'weibull' },
    );
    expectTruth(fitted, weibull(2, 3));
    expect(fitted).toMatchObject({ model: { repair: 'minimal' }, warnings: [] });
  });

  it("counts a unit's rate once, and keeps it where the last mileage is unknown", () => {
    const records = patched(
      200,
      (rate) => 12 * (rate / 1000) ** -0.8,
      (age, rate) => [age, age * rate],
    );
    const family = { family: 'accelerated-usage', reference: 1000 };
    const fitted = fit(records, { family });
    expectTruth(fitted, { ...accelerated, age: weibull(2, 12) });
    expectRelative(fitted.parameters[2].standardError, 0.5 / Math.sqrt(200), 0.15);
    const unread = records.spells.map((spell) =>
      spell.to === null && spell.entry[0] > 0 ? { ...spell, unknown: [1] } : spell,
    );
    expect(fit({ ...records, spells: unread }, { family }).logLikelihood).toBeCloseTo(
      fitted.logLikelihood,
      6,
    );
    expectRefusal(
      () => fit(records, { family: 'weibull' }),
      'UNSUPPORTED',
      /"proportional" for minimal repair/,
    );
  });
});

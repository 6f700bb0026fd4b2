import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { bootstrap, fit, interval } from '../../src/fit/index.js';
import { createRandom } from '../../src/sojourn/random.js';
import { expectRecovered, expectRefusal, expectRelative, lives, spellsOf, sum, weibull } from './helpers.js';

const MODES = { wear: weibull(3, 10), shock: weibull(0.8, 25) };
const draw = ({ shape, scale }, random) => scale * (-Math.log(random())) ** (1 / shape);

function raced(count, record = (time) => ({ duration: time })) {
  const random = createRandom(1);
  return spellsOf(
    Array.from({ length: count }, () => {
      const [wear, shock, end] = [
        draw(MODES.wear, random),
        draw(MODES.shock, random),
        2 * Math.ceil(9 * random()),
      ];
      if (end < Math.min(wear, shock)) return { duration: end, to: null };
      return { ...record(Math.min(wear, shock)), to: wear < shock ? 'wear' : 'shock' };
    }),
  );
}

describe('competing risks', () => {
  const options = { family: 'weibull', competing: true };

  it('fit each mode with the others as suspensions, for exact times', () => {
    const records = raced(80);
    const fitted = fit(records, options);
    const apart = fitted.model.transitions.map(({ to: mode, ...transition }) => {
      const times = (isMode) =>
        records.spells.filter(({ to }) => (to === mode) === isMode).map(({ duration }) => duration);
      const alone = fit(lives(times(true), times(false)), { family: 'weibull' });
      expect(Object.keys(transition)).toEqual(['from', 'after']);
      alone.parameters.forEach(({ name, estimate, standardError }) => {
        expectRelative(transition.after[name], estimate, 1e-6);
        expectRelative(
          fitted.parameters.find((p) => p.to === mode && p.name === name).standardError,
          standardError,
          1e-4,
        );
      });
      return alone.logLikelihood;
    });
    expect(fitted.logLikelihood).toBeCloseTo(sum(apart), 8);
    expect(fitted.parameterCount).toBe(4);
  });

  it('give back the laws from inspections that are far apart', () => {
    const records = raced(3000, (time) => ({
      duration: 2 * Math.floor(time / 2),
      upper: 2 * Math.floor(time / 2) + 2,
    }));
    expectRecovered(fit(records, options).parameters, ({ to, name }) => MODES[to][name]);
  });

  it.each([
    [[0, 3], { duration: 0, upper: 3 }],
    [[99.5, 100.5], { duration: 100 }],
  ])('take the chance of winning within %j', ([low, high], spell) => {
    const spells = spellsOf([
      { ...spell, to: 'a' },
      { duration: 300, to: 'b' },
      { duration: 9, entry: 4, to: null },
    ]);
    const families = [{ to: 'a', family: { family: 'exponential', mean: 50 } }];
    const fitted = fit(spells, { family: { family: 'exponential', mean: 200 }, families, competing: true });
    const within = (a, b) => Math.exp(-a / 40) - Math.exp(-b / 40);
    expect(fitted.logLikelihood).toBeCloseTo(
      Math.log(0.8 * within(low, high) * 0.2 * within(299.5, 300.5)) - 5 / 40,
      9,
    );
  });

  it('give tied whole numbers to the first listed, as the chain does', () => {
    const spells = spellsOf([
      { duration: 2, to: 'a' },
      { duration: 3, to: 'b' },
      { duration: 1, upper: 3, to: 'b' },
    ]);
    const fitted = fit(spells, { family: 'geometric', competing: true });
    const kernel = new MarkovRenewalChain(fitted.model).kernel(3);
    const q = (k, to) => kernel.get([k], 'working', to);
    expect(fitted.logLikelihood).toBeCloseTo(Math.log(q(2, 'a') * q(3, 'b') * (q(2, 'b') + q(3, 'b'))), 10);
  });

  it('have intervals, also where a resample misses a mode', () => {
    const spells = spellsOf([
      { duration: 2.5, to: 'a', count: 40 },
      { duration: 4.5, to: 'a', count: 40 },
      { duration: 3.5, to: 'b' },
    ]);
    const [rare, race] = [
      (chain) => chain.transitionMatrix()[0][2],
      { family: 'exponential', competing: true },
    ];
    const found = bootstrap(spells, rare, { ...race, seed: 1, replicates: 40 });
    expect(found).toMatchObject({ lower: 0, failed: 0 });
    expectRelative(interval(found.fit, rare).standardError, Math.sqrt(80 / 81 ** 3), 1e-3);
  });

  it('are offered where failure modes are fitted without them', () => {
    const offers = (more) =>
      fit(raced(80), { family: 'exponential', ...more }).warnings.some((text) =>
        /options\.competing/.test(text),
      );
    expect([{}, { competing: false }, { competing: true }].map(offers)).toEqual([true, false, false]);
  });

  it.each([
    [lives([[1, 2]]), {}, 'UNSUPPORTED', /a race is run on one/],
    [raced(20), { dependsOn: 'from' }, 'INVALID_ARGUMENT', /its own distribution/],
    [raced(20), { family: 'empirical' }, 'INVALID_ARGUMENT', /left out for an empirical fit/],
    [raced(20), { competing: 'yes' }, 'INVALID_ARGUMENT', /true or false/],
    [raced(20), { families: [{ to: 'wear', family: 'poisson' }] }, 'UNSUPPORTED', /all be of one kind/],
  ])('refuse case %#', (spells, more, code, message) => {
    expectRefusal(() => fit(spells, { ...options, ...more }), code, message);
  });
});

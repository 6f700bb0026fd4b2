import { describe, expect, it } from 'vitest';
import { compareFamilies, fit } from '../../src/fit/index.js';
import { expectRecovered, lives, lognormal, simulateLives, valueAt, weibull } from './helpers.js';

const truth = { family: 'usage-rate', age: weibull(1.5, 6), rate: lognormal(7, 0.5) };
const whole = (count) =>
  simulateLives(truth, { count, reach: [1e12, 0], censoring: 'proportional' }).spells.map(
    ({ duration }) => duration,
  );
const expectTruth = ({ parameters }) => expectRecovered(parameters, ({ name }) => valueAt(truth, name));

describe('units that are inspected each month', () => {
  it('have outlasted their last inspection, at the rate that it shows', { tags: ['sweep'] }, () => {
    const [finished, censored] = [[], []];
    whole(1500).forEach(([months, miles], n) => {
      const last = 1 + (n % 8);
      if (months <= last) finished.push([Math.ceil(months), Math.ceil(miles)]);
      else censored.push([last, Math.ceil((miles * last) / months)]);
    });
    expectTruth(fit(lives(finished, censored), { family: 'usage-rate', roundingMode: 'up' }));
  });
});

describe('units that are watched up to the limits of a warranty', () => {
  const limits = [5, 6000];
  const finished = whole(600).filter((life) => life.every((x, u) => x <= limits[u]));
  const spells = lives(finished, new Array(600 - finished.length).fill(limits));
  const warning = new RegExp(`^${600 - finished.length} spells are censored at \\[5, 6000\\].*"horizon"`);

  it.each(['usage-rate', 'independent'])('give a warning under the default censoring of %s', (family) => {
    expect(fit(spells, { family }).warnings).toEqual([expect.stringMatching(warning)]);
    expect(compareFamilies(spells, [family]).fits[0].warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('give the true law under the censoring that it names', () => {
    const fitted = fit(spells, { family: 'usage-rate', censoring: 'horizon' });
    expect(fitted.warnings).toEqual([]);
    expectTruth(fitted);
  });

  it('are not mistaken for units watched up to a date', () => {
    const dated = simulateLives(truth, { count: 600, reach: [10, 0], censoring: 'proportional' });
    expect(fit(dated, { family: 'usage-rate' }).warnings).toEqual([]);
  });
});

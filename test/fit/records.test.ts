// The figures are those of test/records/files/README.md.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { bootstrap, compareFamilies, empiricalKernel, fit, readSpells } from '../../src/fit/index.js';
import { warrantyCost } from '../../src/reliability/index.js';
import { estimates, expectRelative, lives } from './helpers.js';

const read = (name, options) => readSpells(readFileSync(`test/records/files/${name}.csv`), options);

function expectEstimates(fitted, expected, tolerance) {
  const found = estimates(fitted);
  for (const [name, value] of Object.entries(expected)) expectRelative(found[name], value, tolerance);
}

describe('a file as people keep it gives the right fit', () => {
  it('with counts', () => {
    const fitted = fit(read('quantity', { axes: ['hours'], event: 'status', count: 'Quantity' }), {
      family: 'weibull',
    });
    expectEstimates(fitted, { scale: 29_530 }, 2e-4);
    expectRelative(warrantyCost(new MarkovRenewalChain(fitted.model), { limits: 1000 }).value, 0.02885, 2e-4);
  });

  it('with late entry', () => {
    const spells = read('late-entry-log', { unit: 'asset', state: 'state', axes: ['age'], entry: ['age'] });
    expectEstimates(fit(spells, { family: 'weibull' }), { shape: 1.8854, scale: 26.467 }, 3e-5);
  });

  it('with intervals', () => {
    const spells = read('intervals', { axes: ['lo'], upper: ['hi'] });
    expectEstimates(fit(spells, { family: 'weibull' }), { shape: 0.6857, scale: 87.15 }, 8e-5);
  });

  it('with no mileage for units that made no claim', () => {
    const spells = read('no-miles', { axes: ['months', 'miles'], event: 'claim' });
    const fitted = fit(spells, { family: 'usage-rate', rounding: 0 });
    expect(estimates(fitted)['rate.meanLog']).toBeCloseTo(7.0635, 4);
    expect(estimates(fitted)['rate.sdLog']).toBeCloseTo(0.2179, 4);
    expect(fitted.warnings.at(-1)).toMatch(/no reading of "miles".*options\.limits/);
  });

  it('with wear-out in whole weeks', () => {
    const fitted = fit(read('wear-out', { axes: ['weeks'], event: 'failed' }), {
      family: 'discrete-weibull',
    });
    expectEstimates(fitted, { beta: 14.263096, scale: 40.071226 }, 2e-7);
    expect(fitted.logLikelihood).toBeCloseTo(-20.589218, 6);
    expect(Object.keys(fitted.model.transitions[0].sojourn).sort()).toEqual(['beta', 'family', 'scale']);
  });

  it('as a Nevada chart', () => {
    const chart = 'shipped,Jul,Aug,Sep\n100,3,3,5\n140,,2,4\n150,,,4\n';
    const fitted = fit(readSpells(chart, { layout: 'nevada' }), { family: 'weibull', rounding: 0 });
    expectEstimates(fitted, { shape: 2.492775, scale: 6.695053 }, 3e-7);
  });
});

describe('the warnings of the reader', () => {
  it('are passed on by every fit', () => {
    const spells = { ...lives([1, 4, 2, 7]), warnings: ['A column was not used.'] };
    const options = { family: 'exponential' };
    const results = [
      fit(spells, options),
      fit(spells, { family: 'empirical' }),
      empiricalKernel(spells),
      compareFamilies(spells, ['gamma']).fits[0],
      bootstrap(spells, () => 1, { ...options, seed: 1, replicates: 39 }).fit,
    ];
    for (const { warnings } of results) expect(warnings[0]).toBe('A column was not used.');
  });
});

describe('a fit to records', () => {
  const modes = { axes: ['hours'], to: 'mode' };
  const warningsOf = (text, options) =>
    fit(readSpells(text, options), { family: 'exponential', competing: true }).warnings.join();

  it('takes failure modes as final, and says so only where a unit goes on', () => {
    const text = 'pump,from,hours,mode\nA,working,5.5,seal\nB,working,7,shaft\nA,working,9,';
    expect(warningsOf(text, modes)).not.toMatch(/never seen to be left|goes on/);
    expect(warningsOf(text, { ...modes, unit: 'pump' })).toMatch(/"A" goes on after a failure/);
    expect(warningsOf(text, { ...modes, from: 'from' })).toMatch(/"seal" was never seen to be left/);
  });

  it('notices that durations were rounded up', () => {
    // The expected returns of 100,000 units whose lives are exponential, with a mean of 100 months.
    const spells = readSpells('shipped,1,2,3,4\n100000,995,985,975,966', { layout: 'nevada' });
    const doubt = /No spell ended at 0.*options\.roundingMode/;
    expect(fit(spells, { family: 'weibull' }).warnings.join()).toMatch(doubt);
    const up = fit(spells, { family: 'weibull', roundingMode: 'up' });
    expectEstimates(up, { shape: 1, scale: 100 }, 2e-3);
    expect(up.warnings.join()).not.toMatch(doubt);
  });

  it('reads a status in scientific notation', () => {
    const { spells } = readSpells('t,s\n1E+01,1.00E+00\n2E+01,0E+00', { axes: ['t'], event: 's' });
    expect(spells.map(({ to }) => to)).toEqual(['working', null]);
  });
});

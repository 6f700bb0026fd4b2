import { describe, expect, it } from 'vitest';
import { forecast } from '../../src/fit/index.js';
import { plot } from '../../src/plot/index.js';
import { renewing } from '../fit/forecast/helpers.js';
import { weibull } from '../fit/helpers.js';
import { elementsOf, textsOf } from './helpers.js';

const chain = renewing(weibull(2, 10));
const options = { fleet: [{ count: 1000 }], period: 1, periods: 10, repair: 'minimal' };

describe('the figure of a forecast', () => {
  it('has the claims, their interval and the warnings', () => {
    const result = forecast(chain, options);
    const svg = plot(JSON.parse(JSON.stringify(result)));
    elementsOf(svg);
    const texts = textsOf(svg);
    // The claims are Poisson with a mean of 1,000.
    expect(texts).toContain(
      'Within 10 months: 1,000 claims expected; 938 to 1,062 with 95% probability (the band).',
    );
    expect(texts).toEqual(
      expect.arrayContaining(['Claims, running total', 'Claims expected in each period']),
    );
    expect(texts.join(' ')).toContain(result.warnings[0]);
    expect(texts).not.toContain('Cost, running total');
  });

  it('has the cost as well, where there are costs', () => {
    const costs = [{ from: 0, to: 0, cost: 80 }];
    const texts = textsOf(plot(forecast(chain, { ...options, costs }), { label: 'euros' }));
    expect(texts).toEqual(expect.arrayContaining(['Cost, running total', 'Claims, running total', 'euros']));
    expect(texts.join(' ')).toContain('a cost of 80,000 expected');
  });

  it('draws one period, and a fleet that cannot claim', () => {
    for (const other of [{ periods: 1 }, { fleet: [{ count: 0 }] }]) {
      expect(elementsOf(plot(forecast(chain, { ...options, ...other })))).toContain('path');
    }
  });

  it('refuses a forecast that has been damaged', () => {
    const result = forecast(chain, options);
    for (const damage of [{ lower: [1] }, { claims: null }, { times: null }, { warnings: 'none' }]) {
      expect(() => plot({ ...result, ...damage })).toThrow(/must be as forecast gives it/);
    }
  });
});

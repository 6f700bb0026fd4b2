import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, MarkovRenewalError, warrantyCost, warrantySurface } from '../../../src/index.js';
import { exponential, fixed, independent, renewalModel, repairModel, weibull } from './truths.js';

const model = repairModel(
  independent(weibull(2, 1), weibull(2, 2e4)),
  independent(exponential(0.1), fixed(0)),
  2,
);
const chain = new MarkovRenewalChain(model);
const limits = [3, 6e4];
const failure = { from: 'up', to: 'down', cost: 1 };

function expectRefusal(call, code, message) {
  expect(call).toThrow(MarkovRenewalError);
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
}

describe('bad input is refused, with its place', () => {
  it.each([
    [undefined, 'INVALID_ARGUMENT', 'options is missing'],
    [{}, 'INVALID_ARGUMENT', 'limits is missing'],
    [{ limit: limits }, 'UNKNOWN_NAME', 'did you mean "limits"'],
    [{ limits: [3] }, 'SHAPE_MISMATCH', 'limits is [3]'],
    [{ limits: [3, -1] }, 'INVALID_ARGUMENT', 'limits[1] is -1'],
    [{ limits: [NaN, 1] }, 'NOT_FINITE', 'limits[0] is NaN'],
    [{ limits: [3, undefined] }, 'INVALID_ARGUMENT', 'limits[1] is missing'],
    [{ limits: ['3', 1] }, 'INVALID_ARGUMENT', 'limits[0] is "3"'],
    [{ limits: [null, null] }, 'UNDEFINED_QUANTITY', 'costs recur for ever'],
    [{ limits, region: { triangle: limits } }, 'INVALID_ARGUMENT', 'both limits and region'],
    [{ region: {} }, 'INVALID_ARGUMENT', 'keys of region is []'],
    [{ region: { triangle: limits, rectangles: [limits] } }, 'INVALID_ARGUMENT', 'just one of'],
    [{ region: { rectangle: [limits] } }, 'UNKNOWN_NAME', 'did you mean "rectangles"'],
    [{ region: { rectangles: [] } }, 'INVALID_ARGUMENT', 'region.rectangles is []'],
    [{ region: { rectangles: limits } }, 'SHAPE_MISMATCH', 'region.rectangles[0]'],
    [
      {
        region: {
          boundary: [
            [0, 1],
            [1, 2],
          ],
        },
      },
      'INVALID_ARGUMENT',
      'region.boundary[1] is [1, 2]',
    ],
    [{ region: { boundary: [[0, null]] } }, 'INVALID_ARGUMENT', 'region.boundary[0][1] is null'],
    [{ limits, costs: 5 }, 'INVALID_ARGUMENT', 'costs is 5'],
    [{ limits, costs: [{ ...failure, to: 'dwn' }] }, 'UNKNOWN_NAME', 'costs[0].to'],
    [{ limits, costs: [{ ...failure, cost: Infinity }] }, 'NOT_FINITE', 'costs[0].cost'],
    [{ limits, costs: [failure, failure] }, 'INVALID_ARGUMENT', 'as costs[0] does'],
    [{ limits, costs: [{ ...failure, cost: 1e200 }], variance: true }, 'OVERFLOW', 'too large'],
    [{ limits, discount: { rate: 0.1 } }, 'INVALID_ARGUMENT', 'discount.axis is missing'],
    [{ limits, discount: { axis: 'age', rate: -0.1 } }, 'INVALID_ARGUMENT', 'discount.rate is -0.1'],
    [{ limits, tolerance: 0 }, 'INVALID_ARGUMENT', 'tolerance is 0'],
    [{ limits, variance: 1 }, 'INVALID_ARGUMENT', 'variance is 1'],
    [{ limits, maxPoints: 0.5 }, 'INVALID_ARGUMENT', 'maxPoints is 0.5'],
    [{ limits, initial: 'new' }, 'UNKNOWN_NAME', 'initial'],
    [{ limits, elapsed: [1] }, 'SHAPE_MISMATCH', 'elapsed'],
  ])('%j', (options, code, message) => expectRefusal(() => warrantyCost(chain, options), code, message));

  it('as is an object that is no chain, model or fit', () => {
    expectRefusal(
      () => warrantyCost({ states: ['up'] }, { limits }),
      'INVALID_ARGUMENT',
      'chain is an object',
    );
  });

  it('as are limits of a surface that are not lists, or too many', () => {
    expectRefusal(() => warrantySurface(chain, { limits }), 'INVALID_ARGUMENT', 'limits[0] is 3');
    const many = Array.from({ length: 400 }, (_, i) => i);
    expectRefusal(() => warrantySurface(chain, { limits: [many, many] }), 'LIMIT_EXCEEDED', '160000');
  });

  it('as are limits too far to count to', () => {
    const over = (sojourn, limit) => () =>
      warrantyCost(new MarkovRenewalChain(renewalModel(sojourn, 1)), { limits: limit });
    expectRefusal(over({ family: 'geometric', p: 0.1 }, 1e10), 'LIMIT_EXCEEDED', '74.5 GiB');
    expectRefusal(over(exponential(1), 1e20), 'INACCURATE', 'too many to count');
  });

  it('as is a limit on a clock that never runs', () => {
    const still = new MarkovRenewalChain(renewalModel(independent(exponential(1), fixed(0)), 2));
    expectRefusal(() => warrantyCost(still, { limits: [null, 5] }), 'UNDEFINED_QUANTITY', '["up"]');
  });
});

describe('progress', () => {
  it('only rises, and reaches 1 once, at the end', () => {
    const fractions = [];
    warrantyCost(new MarkovRenewalChain(model, { onProgress: (fraction) => fractions.push(fraction) }), {
      limits,
    });
    expect(fractions.length).toBeGreaterThan(4);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.indexOf(1)).toBe(fractions.length - 1);
  });

  it('cancels by throwing, and the next call works', () => {
    let cancel = true;
    const onProgress = (fraction) => {
      if (cancel && fraction > 0.1) throw new Error('stop');
    };
    const watched = new MarkovRenewalChain(model, { onProgress });
    expect(() => warrantyCost(watched, { limits })).toThrow('stop');
    cancel = false;
    expect(warrantyCost(watched, { limits })).toEqual(warrantyCost(chain, { limits }));
  });
});

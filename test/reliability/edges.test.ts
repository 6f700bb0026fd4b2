import { describe, expect, it } from 'vitest';
import {
  availability,
  expectedTransitions,
  failureProbability,
  failureRate,
  maintainability,
  MarkovRenewalChain,
  reliability,
  stateProbabilities,
  steadyStateAvailability,
  timeToFailure,
  timeToRepair,
} from '../../src/index.js';
import {
  alternating,
  chainOf,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  range,
  reference,
  table,
} from '../chain/helpers.js';

const { model } = reference('smmr')[1];
const mixed = new MarkovRenewalChain(model);
const simple = alternating(geometric(0.1), geometric(0.5));
const CURVES = [reliability, failureProbability, availability, maintainability, failureRate];
const values = (call, chain, options) => [...call(chain, { horizon: 3, ...options }).data];

describe('the up states', () => {
  it('count a unit that starts down towards availability once it is repaired', () => {
    const found = availability(simple, { up: ['up'], horizon: 20, initial: { up: 0.25, down: 0.75 } });
    expectClose(
      found,
      range(21).map((k) => 5 / 6 + (0.25 - 5 / 6) * 0.4 ** k),
    );
  });

  it('may be named in any order, twice, or by index, with the same bits', () => {
    for (const up of [
      ['c', 'a'],
      ['a', 'c', 'a'],
      [2, 0],
    ]) {
      for (const call of CURVES)
        expect(values(call, mixed, { up })).toEqual(values(call, mixed, { up: ['a', 'c'] }));
      for (const call of [timeToFailure, timeToRepair, steadyStateAvailability]) {
        expect(call(mixed, { up })).toEqual(call(mixed, { up: ['a', 'c'] }));
      }
    }
    expect(values(reliability, mixed, { up: 'b' })).toEqual(values(reliability, mixed, { up: ['b'] }));
  });

  it('may be none', () => {
    const up = [];
    for (const call of [reliability, availability, maintainability])
      expect(values(call, mixed, { up })).toEqual([0, 0, 0, 0]);
    expect(values(failureProbability, mixed, { up })).toEqual([1, 1, 1, 1]);
    expect(values(failureRate, mixed, { up })).toEqual([1, NaN, NaN, NaN]);
    expect(timeToFailure(mixed, { up })).toMatchObject({ probability: 1, mean: [0], covariance: [[0]] });
    expect(timeToRepair(mixed, { up })).toMatchObject({ probability: 0, mean: [Infinity] });
    expect(steadyStateAvailability(mixed, { up })).toBe(0);
  });

  it('may be all', () => {
    const up = mixed.states;
    for (const call of [reliability, availability, maintainability])
      expect(values(call, mixed, { up })).toEqual([1, 1, 1, 1]);
    for (const call of [failureProbability, failureRate])
      expect(values(call, mixed, { up })).toEqual([0, 0, 0, 0]);
    expect(timeToFailure(mixed, { up })).toMatchObject({ probability: 0, mean: [Infinity] });
    expect(timeToRepair(mixed, { up })).toMatchObject({ probability: 1, mean: [0] });
    expect(steadyStateAvailability(mixed, { up })).toBe(1);
  });

  it('may never be left, or not surely', () => {
    const chain = chainOf([
      ['trial', 'safe', 0.75, fixed(1)],
      ['trial', 'lost', 0.25, fixed(2)],
      ['safe', 'safe', 1, geometric(0.5)],
    ]);
    const up = ['trial', 'safe'];
    expect(values(reliability, chain, { up, initial: 'safe' })).toEqual([1, 1, 1, 1]);
    expect(values(failureRate, chain, { up, initial: 'safe', kind: 'rg' })).toEqual([0, 0, 0, 0]);
    expect(timeToFailure(chain, { up, initial: 'safe' })).toMatchObject({ probability: 0, mean: [Infinity] });
    expectClose(values(reliability, chain, { up }), [1, 1, 0.75, 0.75]);
    expect(timeToFailure(chain, { up })).toMatchObject({ probability: 0.25, mean: [Infinity] });
    expect(values(maintainability, chain, { up, initial: 'lost' })).toEqual([0, 0, 0, 0]);
    expectClose(steadyStateAvailability(chain, { up }), 0.75);
  });
});

describe('a result', () => {
  it('can have horizon 0', () => {
    const options = { up: ['a', 'b'], horizon: 0 };
    expectClose(
      CURVES.map((call) => call(mixed, options).get(0)),
      [0.7, 0.3, 0.7, 0.7, 0.3],
    );
    expectClose(stateProbabilities(mixed, { horizon: 0 }), [0.4, 0.3, 0.2, 0.1]);
    expectClose(
      expectedTransitions(mixed, { horizon: 0 }),
      range(16).map(() => 0),
    );
  });

  it('counts a failure that is repaired in zero time against reliability alone', () => {
    const chain = alternating(table([[0, 0], 0.2], [[1, 1], 0.8]), fixed(0, 0), ['a', 'b']);
    const options = { up: 'up', horizon: [0, 0] };
    expectClose(reliability(chain, options), 0.8);
    expectClose(failureRate(chain, { ...options, axis: 1 }), 0.2);
    expectClose(availability(chain, options), 1);
    expectClose(expectedTransitions(chain, { horizon: [0, 0] }), [0, 0.25, 0.25, 0]);
  });

  it('names its states and axes', () => {
    const p = stateProbabilities(simple, { horizon: 1, elapsed: 3 });
    expect(p).toMatchObject({ rows: 2, cols: 1, rowNames: ['up', 'down'], axes: [{ name: 't' }] });
    expectClose(p.get(1, 'down'), 0.1);
    const all = expectedTransitions(mixed, { horizon: 30 });
    const some = (options) => expectedTransitions(mixed, { horizon: 30, ...options });
    expect(some({ from: 'b' })).toMatchObject({ rowNames: ['b'], colNames: mixed.states });
    expect(some({ from: 'b' }).get(30, 'b', 'd')).toBe(all.get(30, 'b', 'd'));
    expect(some({ to: 'c' }).get(30, 'd')).toBe(all.get(30, 'd', 'c'));
    expect(some({ from: 3, to: 0 }).get(30)).toBe(all.get(30, 'd', 'a'));
  });

  it('is new each time, so that writing to it spoils no other', () => {
    for (const call of [stateProbabilities, expectedTransitions]) {
      const before = values(call, mixed, {});
      call(mixed, { horizon: 3 }).data.fill(9);
      expect(values(call, mixed, {})).toEqual(before);
    }
  });
});

describe('a unit in service', () => {
  it('is as good as new under a law without memory', () => {
    for (const call of CURVES) {
      expectClose(values(call, simple, { up: 'up', elapsed: 2000 }), values(call, simple, { up: 'up' }));
    }
    expectRelative(timeToFailure(simple, { up: 'up', elapsed: 2000 }).mean, [10], 1e-9);
  });

  it('has the conditional reliability of its Weibull law', () => {
    const life = { family: 'weibull', shape: 2, scale: 1 };
    const chain = alternating(life, life, [{ name: 'years', step: 0.01 }]);
    const r = reliability(chain, { up: 'up', horizon: 100, elapsed: 8.123 });
    expectClose(
      r,
      range(101).map((k) => Math.exp(8.123 ** 2 - (8.123 + r.timeAt(k)[0]) ** 2)),
    );
  });

  it('is bound for the transitions that can take so long', () => {
    const chain = chainOf([
      ['up', 'early', 0.9, fixed(2)],
      ['up', 'late', 0.1, table([[5], 0.5], [[9], 0.5])],
    ]);
    expectClose(stateProbabilities(chain, { horizon: 3, elapsed: 2 }).data.slice(-3), [0.5, 0, 0.5]);
    expect(timeToFailure(chain, { up: 'up', elapsed: 2 })).toMatchObject({ mean: [5], covariance: [[4]] });
    expect(steadyStateAvailability(chain, { up: 'late', elapsed: 2 })).toBe(1);
  });

  it('stays in an absorbing state', () => {
    const chain = chainOf([['up', 'down', 1, fixed(2)]]);
    expect(values(stateProbabilities, chain, { horizon: 1, initial: 'down', elapsed: 50 })).toEqual([
      0, 1, 0, 1,
    ]);
  });
});

describe('progress', () => {
  const rows = [
    ['up', 'up', 1 - 1e-12, independent(geometric(0.1), geometric(0.2))],
    ['up', 'down', 1e-12, independent(geometric(0.1), geometric(0.2))],
    ['down', 'up', 1, fixed(1, 1)],
  ];
  const calls = [
    ...CURVES.map((call) => [call.name, call, { up: 'up', ...(call === failureRate && { axis: 0 }) }]),
    ...[stateProbabilities, expectedTransitions].map((call) => [call.name, call, {}]),
  ];

  it.each(calls)('of %s only rises, and ends at 1', (_, call, options) => {
    const seen = [];
    call(chainOf(rows, ['a', 'b'], { onProgress: (fraction) => seen.push(fraction) }), {
      horizon: [200, 200],
      ...options,
    });
    expect(seen).toEqual([...seen].sort((a, b) => a - b));
    expect(seen.indexOf(1)).toBe(seen.length - 1);
    expect(seen.at(-1)).toBe(1);
  });
});

describe('a refusal names the place and the value', () => {
  const two = alternating(fixed(3, 3), fixed(1, 0), ['days', 'hours']);
  const smooth = alternating({ family: 'exponential', mean: 1 }, fixed(1));
  const ask =
    (options, chain = simple, call = reliability) =>
    () =>
      call(chain, { up: ['up'], horizon: 3, ...options });

  it.each([
    ['an object that is no chain, model or fit', ask({}, { states: ['up'] }), 'INVALID_ARGUMENT', 'chain'],
    ['no options', () => timeToFailure(simple, undefined), 'INVALID_ARGUMENT', 'options is missing'],
    ['no up states', ask({ up: undefined }), 'INVALID_ARGUMENT', 'up is missing'],
    ['an unknown state', ask({ up: ['up', 'dwn'] }), 'UNKNOWN_NAME', 'up[1]', 'did you mean "down"'],
    ['flags in place of states', ask({ up: [true, false] }), 'INVALID_ARGUMENT', 'up[0] is true'],
    ['an unknown key', ask({ intial: 'up' }), 'UNKNOWN_NAME', 'did you mean "initial"'],
    ['a horizon for moments', ask({}, simple, timeToFailure), 'UNKNOWN_NAME', '"horizon"'],
    ['no horizon', ask({ horizon: undefined }), 'INVALID_ARGUMENT', 'horizon is missing'],
    ['a fractional horizon', ask({ horizon: 2.5 }), 'INVALID_ARGUMENT', '2.5'],
    ['too few clocks', ask({}, two), 'SHAPE_MISMATCH', 'horizon'],
    ['too large a horizon', ask({ horizon: [1e6, 1e6] }, two), 'LIMIT_EXCEEDED', 'GiB'],
    ['no step', ask({}, smooth), 'UNSUPPORTED', 'step'],
    ['no axis of two', ask({ horizon: [3, 3] }, two, failureRate), 'INVALID_ARGUMENT', 'axis is missing'],
    [
      'an unknown axis',
      () => steadyStateAvailability(two, { up: 'up', axis: 'day' }),
      'UNKNOWN_NAME',
      '"days"',
    ],
    ['an unknown kind', ask({ kind: 'RG' }, simple, failureRate), 'INVALID_ARGUMENT', '"bmp", "rg"'],
    ['initial that does not sum to 1', ask({ initial: { up: 0.5 } }), 'INVALID_MODEL', '0.5'],
    ['a negative elapsed', ask({ elapsed: -1 }), 'INVALID_ARGUMENT', 'elapsed[0] is -1'],
    [
      'a fraction of a discrete step',
      ask({ elapsed: 1.5 }),
      'INVALID_ARGUMENT',
      'elapsed[0] is 1.5',
      'discrete',
    ],
    ['elapsed on too few clocks', ask({ horizon: [3, 3], elapsed: 1 }, two), 'SHAPE_MISMATCH', 'elapsed'],
    [
      'elapsed in several states',
      ask({ elapsed: 1, initial: { up: 0.5, down: 0.5 } }),
      'INVALID_ARGUMENT',
      'one state',
    ],
    [
      'an impossible elapsed',
      ask({ horizon: [3, 3], elapsed: [3, 3] }, two),
      'UNDEFINED_QUANTITY',
      '[3, 3]',
      '"up"',
    ],
    ['an elapsed too unlikely for a double', ask({ elapsed: 1e5 }), 'UNDEFINED_QUANTITY', '100000'],
    [
      'a clock that never runs',
      () =>
        steadyStateAvailability(alternating(fixed(1, 0), fixed(1, 0), ['a', 'b']), { up: 'up', axis: 'b' }),
      'UNDEFINED_QUANTITY',
      '"b"',
    ],
  ])('of %s', (_, call, code, ...words) => {
    expectRefusal(call, code, ...words);
    expectClose(reliability(simple, { up: ['up'], horizon: 1 }), [1, 0.9]);
  });
});

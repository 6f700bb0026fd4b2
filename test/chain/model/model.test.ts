import { describe, expect, it } from 'vitest';
import { classify, MarkovRenewalChain, simulate } from '../../../src/chain/index.js';
import {
  alternating,
  chainOf,
  example,
  expectClose,
  expectRefusal,
  fixed,
  geometric,
  modelOf,
  range,
  table,
} from '../helpers.js';

const sound = () =>
  modelOf([
    ['up', 'down', 0.25, geometric(0.5)],
    ['up', 'up', 0.75, fixed(2)],
    ['down', 'up', 1, fixed(1)],
  ]);

describe('a faulty model', () => {
  const first = (model) => model.transitions[0];
  it.each([
    [
      'a negative probability',
      (m) => (first(m).probability = -0.25),
      'INVALID_MODEL',
      'transitions[0].probability',
      '-0.25',
    ],
    [
      'a probability of NaN',
      (m) => (first(m).probability = NaN),
      'NOT_FINITE',
      'transitions[0].probability',
      'NaN',
    ],
    [
      'a missing probability',
      (m) => delete first(m).probability,
      'INVALID_MODEL',
      'transitions[0].probability',
      'missing',
    ],
    ['a row that sums to less than 1', (m) => (first(m).probability = 0.2), 'INVALID_MODEL', '"up"', '0.95'],
    [
      'a row that sums to more than 1',
      (m) => (first(m).probability = 0.2502),
      'INVALID_MODEL',
      '"up"',
      '1.0002',
    ],
    [
      'an unknown state',
      (m) => (first(m).to = 'dwn'),
      'UNKNOWN_NAME',
      'transitions[0].to',
      'did you mean "down"',
    ],
    [
      'an inherited name as a state',
      (m) => (first(m).to = 'constructor'),
      'UNKNOWN_NAME',
      'transitions[0].to',
      '"constructor"',
    ],
    [
      'an unknown family',
      (m) => (first(m).sojourn.family = 'geometrik'),
      'UNKNOWN_NAME',
      'transitions[0].sojourn',
      '"geometric"',
    ],
    [
      'an unknown key',
      (m) => (m.transition = []),
      'UNKNOWN_NAME',
      '"transition"',
      'did you mean "transitions"',
    ],
    [
      'an unknown key in a transition',
      (m) => (first(m).probabilty = 1),
      'UNKNOWN_NAME',
      'transitions[0]',
      '"probability"',
    ],
    ['a duplicate state', (m) => m.states.push('up'), 'INVALID_MODEL', 'states[2]', '"up"'],
    ['a duplicate axis', (m) => m.axes.push({ name: 't' }), 'INVALID_MODEL', 'axes[1]', '"t"'],
    [
      'a duplicate transition',
      (m) => m.transitions.push(first(m)),
      'INVALID_MODEL',
      'transitions[3]',
      'transitions[0]',
    ],
    ['no states', (m) => (m.states = []), 'INVALID_MODEL', 'states', '[]'],
    ['a number as a state', (m) => m.states.push(3), 'INVALID_MODEL', 'states[2]', '3'],
    ['no axes', (m) => delete m.axes, 'INVALID_MODEL', 'axes', 'missing'],
    ['a step of 0', (m) => (m.axes = [{ name: 't', step: 0 }]), 'INVALID_MODEL', 'axes[0].step', '0'],
    [
      'a hole among the transitions',
      (m) => m.transitions.length++,
      'INVALID_MODEL',
      'transitions[3]',
      'missing',
    ],
    [
      'a sojourn on other axes',
      (m) => (first(m).sojourn = fixed(1, 1)),
      'SHAPE_MISMATCH',
      'transitions[0].sojourn',
      '2',
    ],
    ['an unknown initial state', (m) => (m.initial = { upp: 1 }), 'UNKNOWN_NAME', 'initial', '"upp"'],
    ['initial probabilities short of 1', (m) => (m.initial = { up: 0.5 }), 'INVALID_MODEL', 'initial', '0.5'],
    ['initial probabilities as an array', (m) => (m.initial = [1, 0]), 'INVALID_MODEL', 'initial', '[1, 0]'],
    ['a later format', (m) => Object.assign(m, { version: 2, novelty: 1 }), 'UNSUPPORTED', 'version', '2'],
    ['too many states', (m) => (m.states = new Array(1e9)), 'LIMIT_EXCEEDED', '1000000000 states', '2048'],
    ['too many axes', (m) => (m.axes = range(17).map(String)), 'LIMIT_EXCEEDED', '17 axes', '16'],
  ])('is refused for %s, with the place and the value', (_, spoil, code, place, value) => {
    const model = sound();
    spoil(model);
    expectRefusal(() => new MarkovRenewalChain(model), code, place, value);
    expectClose(new MarkovRenewalChain(sound()).stationary(), [0.8, 0.2]);
  });

  it.each([undefined, null, 3, '{}', []])('is refused if it is %j', (model) => {
    expectRefusal(() => new MarkovRenewalChain(model), 'INVALID_MODEL', 'The model');
  });

  it('is refused for a sojourn that holds itself', () => {
    const sojourn = { family: 'mixture', components: [], weights: [1] };
    sojourn.components.push(sojourn);
    expectRefusal(() => chainOf([['a', 'a', 1, sojourn]]), 'LIMIT_EXCEEDED', 'nested', '16');
  });

  it('is refused if it can jump for ever in zero time, and only then', () => {
    expectRefusal(() => alternating(fixed(0), fixed(0)), 'INVALID_MODEL', '["up", "down"]', 'zero time');
    expect(alternating(fixed(0), fixed(1)).transitionFunction(3).get(3, 'up', 'down')).toBe(1);
    const leaky = chainOf([
      ['a', 'a', 0.5, fixed(0)],
      ['a', 'end', 0.5, fixed(0)],
    ]);
    expectClose(leaky.renewalDensity(0), [2, 1, 0, 1]);
  });
});

describe('faulty arguments', () => {
  const chain = new MarkovRenewalChain(example.model);
  const sequences = [
    ...['kernel', 'cumulativeKernel', 'survivalKernel', 'sojournMass', 'sojournCdf', 'sojournSurvival'],
    ...['conditionalSojournMass', 'conditionalSojournCdf', 'renewalDensity', 'renewalFunction'],
    ...['transitionFunction', 'firstPassage', 'firstPassageCdf', 'firstPassageSurvival'],
  ];

  it.each(sequences)('are refused by %s, and the next call works', (name) => {
    const before = chain[name]([4, 3]);
    expectRefusal(() => chain[name]([4, -1]), 'INVALID_ARGUMENT', 'horizon[1]', '-1');
    expectRefusal(() => chain[name]([2.5, 1]), 'INVALID_ARGUMENT', 'horizon[0]', '2.5');
    expectRefusal(() => chain[name]([NaN, 1]), 'INVALID_ARGUMENT', 'horizon[0]', 'NaN');
    expectRefusal(() => chain[name](), 'INVALID_ARGUMENT', 'horizon', 'missing');
    expectRefusal(() => chain[name](4), 'SHAPE_MISMATCH', 'horizon', '2 numbers');
    expectRefusal(() => chain[name]([4, 3], { form: '1' }), 'UNKNOWN_NAME', '"form"');
    expectRefusal(() => chain[name]([4, 3], { from: '4' }), 'UNKNOWN_NAME', 'from', '"4"');
    expectRefusal(() => chain[name]([4, 3], { from: 3 }), 'INVALID_ARGUMENT', 'from', '3');
    expect(chain[name]([4, 3])).toEqual(before);
  });

  it.each(sequences)('are refused by %s before it allocates or tabulates a box past the limit', (name) => {
    let asked = 0;
    const law = { axes: 2, probability: ([x, y]) => (asked++, Number(x === 1 && y === 1)) };
    const counted = alternating(law, law, ['x', 'y']);
    asked = 0;
    const before = process.memoryUsage().arrayBuffers;
    expectRefusal(() => counted[name]([100_000, 100_000]), 'LIMIT_EXCEEDED', 'GiB', '[100000, 100000]');
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
    expect(asked).toBe(0);
  });

  it('are refused by the constructor and the other methods', () => {
    expectRefusal(() => new MarkovRenewalChain(sound(), { backend: 'gpu' }), 'INVALID_ARGUMENT', '"gpu"');
    expectRefusal(() => new MarkovRenewalChain(sound(), { thread: 2 }), 'UNKNOWN_NAME', '"threads"');
    expectRefusal(() => chain.passageMoments('1'), 'INVALID_ARGUMENT', 'to', 'missing');
    expectRefusal(() => chain.sojournSurvival([1, 1], { tail: 'all' }), 'INVALID_ARGUMENT', '"all"');
    expectRefusal(() => chain.sojournRawMoment('1', [1, -1]), 'INVALID_ARGUMENT', 'powers[1]');
    expectRefusal(() => chain.limitDistribution(), 'INVALID_ARGUMENT', 'axis', 'missing');
    expectRefusal(() => chain.marginal(['t3']), 'UNKNOWN_NAME', '"t3"');
    expectRefusal(() => chain.marginal(['t1', 0]), 'INVALID_ARGUMENT', 'once');
    expectRefusal(() => chain.marginal([]), 'INVALID_ARGUMENT', 'axes');
  });
});

describe('a sound model', () => {
  it('takes fractions, and rescales a row that is within 1e-4 of 1', () => {
    const row = (probability) =>
      chainOf(['a', 'b', 'c'].map((to) => ['a', to, probability, fixed(1)])).transitionMatrix()[0];
    expectClose(row('1/3'), [1 / 3, 1 / 3, 1 / 3], 1e-16);
    expectClose(row(0.3333), [1 / 3, 1 / 3, 1 / 3], 1e-16);
  });

  it('counts a transition of probability 0 as absent', () => {
    const chain = chainOf([
      ['a', 'a', 1, fixed(1)],
      ['a', 'b', 0, fixed(1)],
    ]);
    expect(chain.passageMoments('a', 'b').probability).toBe(0);
    expect(chain.toJSON().transitions).toHaveLength(2);
  });

  it('takes __proto__ and its like as ordinary names', () => {
    const model = modelOf(
      [
        ['constructor', '__proto__', 1, fixed(1)],
        ['__proto__', 'constructor', 1, fixed(2)],
      ],
      ['__proto__'],
    );
    const saved = JSON.stringify(
      new MarkovRenewalChain({ ...model, initial: JSON.parse('{"__proto__":1}') }),
    );
    const chain = new MarkovRenewalChain(JSON.parse(saved));
    expect(chain.transitionFunction(2).get(2, '__proto__', 'constructor')).toBe(1);
    expect(chain.marginal('__proto__').passageMoments('__proto__', '__proto__').mean).toEqual([3]);
    expect(simulate(chain, { seed: 1, horizon: 2 })[0].states).toEqual([
      '__proto__',
      'constructor',
      '__proto__',
    ]);
  });

  it('is saved as it was written, with its version, and reopens to the same bits', () => {
    const model = {
      $schema: 'model.schema.json',
      description: 'A pump',
      ...modelOf(
        [
          ['up', 'down', '1/3', { family: 'weibull', shape: 1.5, scale: 2 }],
          ['up', 'up', 0.6667, table([1, 0.3333], [2, '2/3'])],
          ['down', 'up', 1, { family: 'exponential', mean: 0.3, shift: [0.1] }],
        ],
        [{ name: 'years', step: 0.1 }],
      ),
      initial: { up: '3/4', down: 0.25 },
    };
    const chain = new MarkovRenewalChain(model);
    expect(chain.toJSON()).toStrictEqual({ version: 1, ...model });
    const reopened = new MarkovRenewalChain(JSON.parse(JSON.stringify(chain)));
    expect(reopened.transitionFunction(50)).toEqual(chain.transitionFunction(50));
    expect(reopened.passageMoments('up', 'up')).toEqual(chain.passageMoments('up', 'up'));
  });

  it('shares nothing with its argument or with what it saves', () => {
    const model = sound();
    const chain = new MarkovRenewalChain(model);
    expect(model).toEqual(sound());
    for (const copy of [model, chain.toJSON()]) {
      copy.states.reverse();
      copy.transitions[1].sojourn.at[0][0] = 9;
    }
    expect(chain.toJSON()).toEqual({ version: 1, ...sound() });
    expect(chain.kernel(2).get(2, 'up', 'up')).toBe(0.75);
  });

  it('may have as many states as the limit, in one long cycle', () => {
    const chain = chainOf(range(2048).map((i) => [`s${i}`, `s${(i + 1) % 2048}`, 1, fixed(1)]));
    expect(classify(chain)).toMatchObject({ irreducible: true, period: [2048] });
    expect(chain.passageMoments('s0', 's0')).toMatchObject({ mean: [2048], covariance: [[0]] });
    expectClose(chain.stationary()[1000], 1 / 2048, 1e-18);
  });
});

describe("a fit's uncertainty", () => {
  const model = modelOf([['a', 'a', 1, fixed(1, 2)]], ['t', 'u']);
  const open = (uncertainty) => new MarkovRenewalChain({ ...model, uncertainty });

  it('is saved as a copy, and left out of a marginal', () => {
    const uncertainty = { blocks: [{ covariance: [[0.1]] }], note: null };
    const chain = open(uncertainty);
    uncertainty.blocks.pop();
    expect(chain.toJSON().uncertainty).toEqual({ blocks: [{ covariance: [[0.1]] }], note: null });
    expect(chain.marginal('t').toJSON()).not.toHaveProperty('uncertainty');
  });

  it('is refused where saving would lose it', () => {
    expectRefusal(() => open([]), 'INVALID_MODEL', 'uncertainty is []');
    expectRefusal(() => open({ covariance: [NaN] }), 'INVALID_MODEL', 'uncertainty.covariance[0] is NaN');
    const circle = {};
    expectRefusal(() => open(Object.assign(circle, { circle })), 'LIMIT_EXCEEDED', 'nested');
  });
});

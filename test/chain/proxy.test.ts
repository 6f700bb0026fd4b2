import { reactive, readonly, ref } from '@vue/reactivity';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { example, expectRefusal } from './helpers.js';

const { MarkovRenewalChain, MatrixSequence } = library;

/** Wraps every object that is read through it. */
function deep(value) {
  if (typeof value !== 'object' || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  return new Proxy(value, {
    get: (target, key, receiver) => deep(Reflect.get(target, key, receiver)),
  });
}

const WRAPPERS = {
  'a bare Proxy': (chain) => new Proxy(chain, {}),
  'a deep Proxy': deep,
  "Vue's ref": (chain) => ref(chain).value,
  "Vue's readonly over reactive": (chain) => readonly(reactive({ chain })).chain,
};

const horizon = [5, 4];
const [first, second, third] = example.model.states;
const up = [first, second];

/** The arguments of the methods that take other than a horizon. */
const ARGUMENTS = {
  toJSON: [],
  marginal: [0],
  transitionMatrix: [],
  stationary: [],
  sojournMoments: [first],
  sojournRawMoment: [first, [1, 1]],
  solveRenewal: [MatrixSequence.ones({ horizon, rows: 3 })],
  passageMoments: [first, third],
  limitDistribution: [{ axis: 0 }],
};

const FUNCTIONS = {
  classify: [],
  mapSojourn: [([x, y]) => x + y],
  passageExpectation: [([x]) => x, { from: first, to: third, horizon }],
  simulate: [{ seed: 1, horizon }],
  reliability: [{ up, horizon }],
  failureProbability: [{ up, horizon }],
  maintainability: [{ up, horizon, initial: third }],
  availability: [{ up, horizon, elapsed: [1, 1] }],
  failureRate: [{ up, horizon, axis: 0 }],
  stateProbabilities: [{ horizon }],
  expectedTransitions: [{ horizon }],
  steadyStateAvailability: [{ up, axis: 0 }],
  timeToFailure: [{ up }],
  timeToRepair: [{ up, initial: third }],
  warrantyCost: [{ limits: horizon }],
};

describe.each(Object.entries(WRAPPERS))('a chain behind %s', (_, wrap) => {
  const plain = new MarkovRenewalChain(example.model);
  const wrapped = wrap(new MarkovRenewalChain(example.model));

  it('gives the same from every method', () => {
    const methods = Object.getOwnPropertyNames(MarkovRenewalChain.prototype).slice(1);
    expect(methods).toContain('transitionFunction');
    for (const name of methods) {
      const given = ARGUMENTS[name] ?? [horizon];
      expect(JSON.stringify(wrapped[name](...given)), name).toBe(JSON.stringify(plain[name](...given)));
    }
  });

  it('gives the same from every function, whose options may be wrapped too', () => {
    for (const [name, given] of Object.entries(FUNCTIONS)) {
      const found = library[name](wrapped, ...given.map(wrap));
      expect(JSON.stringify(found), name).toBe(JSON.stringify(library[name](plain, ...given)));
    }
  });

  it('can be made from a wrapped model', () => {
    const chain = new MarkovRenewalChain(wrap(structuredClone(example.model)));
    expect(chain.transitionFunction(horizon)).toEqual(plain.transitionFunction(horizon));
  });
});

it('refuses a copy of a chain, which has its names and nothing else', () => {
  const copy = { ...new MarkovRenewalChain(example.model) };
  expect(Reflect.ownKeys(copy)).toEqual(['states', 'axes']);
  expectRefusal(() => library.classify(copy), 'INVALID_ARGUMENT', 'a MarkovRenewalChain');
});

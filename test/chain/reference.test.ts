import { afterEach, describe, expect, it, vi } from 'vitest';
import { MarkovRenewalChain } from '../../src/chain/index.js';
import { kernelsOf } from '../../src/kernels/backends.js';
import { example, expectClose, expectRelative, reference } from './helpers.js';

afterEach(() => vi.restoreAllMocks());

describe.each(['wasm', 'ts'] as const)('on the %s backend', (backend) => {
  /** Runs `call`, and asserts that this backend did the work and the other none. */
  function onBackend(call) {
    const own = vi.spyOn(kernelsOf(backend), 'run');
    const other = vi.spyOn(kernelsOf(backend === 'ts' ? 'wasm' : 'ts'), 'run');
    own.mockClear();
    const result = call();
    expect(own).toHaveBeenCalled();
    expect(other).not.toHaveBeenCalled();
    return result;
  }

  const solved = [
    'renewalDensity',
    'renewalFunction',
    'transitionFunction',
    'firstPassage',
    'firstPassageCdf',
  ];

  describe.each(['absolute', 'relative'] as const)('with %s accuracy', (accuracy) => {
    it.each(solved)("matches %s of the paper's example", (name) => {
      const chain = new MarkovRenewalChain(example.model, { backend, accuracy });
      const result = onBackend(() => chain[name]([20, 16]));
      expect(result).toMatchObject({ horizon: [20, 16], rows: 3, cols: 3 });
      expectClose(result, example[name]);
      if (accuracy === 'relative') expectRelative(result, example[name]);
    });
  });

  it.each(solved)(
    'gives the same %s within a box large enough for transforms',
    { tags: ['sweep'] },
    (name) => {
      const chain = new MarkovRenewalChain(example.model, { backend });
      const corner = onBackend(() => chain[name]([128, 128])).toNested();
      expectClose(
        corner.slice(0, 21).map((line) => line.slice(0, 17)),
        example[name],
      );
    },
  );

  it("matches the example's kernel, stationary vector and passage moments", () => {
    const chain = new MarkovRenewalChain(example.model, { backend });
    expectClose(chain.kernel([20, 16]), example.kernel);
    expectRelative(chain.stationary(), example.stationary);
    expect(example.passageMoments).toHaveLength(9);
    for (const { from, to, mean, secondMoment, covariance, correlation } of example.passageMoments) {
      const found = chain.passageMoments(from, to);
      expect(found.probability).toBe(1);
      expectRelative(found.mean, mean);
      expectRelative(found.secondMoment, secondMoment);
      expectRelative(found.covariance, covariance);
      expectRelative(found.correlation, [1, correlation, correlation, 1]);
    }
  });

  it.each(reference('smmr'))('matches smmR on its model $name', (expected) => {
    const open = () => new MarkovRenewalChain(expected.model, { backend });
    expectClose(open().kernel(100), expected.kernel);
    for (const name of ['renewalDensity', 'transitionFunction']) {
      expectClose(
        onBackend(() => open()[name](100)),
        expected[name],
      );
    }
    const chain = open();
    const each = (moments) => chain.states.map((state) => moments(state).mean[0]);
    expectRelative(
      each((state) => chain.sojournMoments(state)),
      expected.meanSojourn,
    );
    expectRelative(
      each((state) => chain.passageMoments(state, state)),
      expected.meanRecurrence,
    );
    expectRelative(chain.stationary(), expected.stationary);
    expectRelative(chain.limitDistribution(), expected.limitDistribution);
  });
});

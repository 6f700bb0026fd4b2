import { afterEach, describe, expect, it, vi } from 'vitest';
import * as library from '../../src/index.js';
import { kernelsOf } from '../../src/kernels/backends.js';
import { expectClose, expectRelative, range, reference, total } from '../chain/helpers.js';

const { MarkovRenewalChain, availability, failureProbability, failureRate, maintainability, reliability } =
  library;
const { stateProbabilities, steadyStateAvailability, timeToFailure, timeToRepair } = library;

afterEach(() => vi.restoreAllMocks());

describe.each(reference('smmr'))("on smmR's model $name", (expected) => {
  const { model, up } = expected;
  const horizon = 100;

  describe.each([
    ['wasm', 'absolute'],
    ['wasm', 'relative'],
    ['ts', 'absolute'],
    ['ts', 'relative'],
  ] as const)('on the %s backend with %s accuracy', (backend, accuracy) => {
    /** A measure of a new chain, asserting that this backend did the work and the other none. */
    function measure(call, options) {
      const own = vi.spyOn(kernelsOf(backend), 'run');
      const other = vi.spyOn(kernelsOf(backend === 'ts' ? 'wasm' : 'ts'), 'run');
      own.mockClear();
      const result = call(new MarkovRenewalChain(model, { backend, accuracy }), { horizon, ...options });
      expect(own).toHaveBeenCalled();
      expect(other).not.toHaveBeenCalled();
      return result;
    }

    it('matches reliability, availability and maintainability', () => {
      expectClose(measure(reliability, { up }), expected.reliability);
      expectClose(
        measure(failureProbability, { up }),
        expected.reliability.map((r) => 1 - r),
      );
      expectClose(measure(availability, { up }), expected.availability);
      const { initial, values } = expected.maintainability;
      expectClose(measure(maintainability, { up, initial }), values);
    });

    it('matches both failure rates', () => {
      expectClose(measure(failureRate, { up }), expected.failureRateBmp, 1e-6);
      expectClose(measure(failureRate, { up, kind: 'rg' }), expected.failureRateRg, 1e-6);
    });

    it('matches the transition function, weighted by the initial distribution', () => {
      const p = library.MatrixSequence.from(expected.transitionFunction);
      const weighted = (k, j) =>
        total(model.states.map((state, i) => (model.initial[state] ?? 0) * p.get(k, i, j)));
      expectClose(
        measure(stateProbabilities, {}),
        range(horizon + 1).map((k) => model.states.map((_, j) => weighted(k, j))),
      );
    });
  });

  it('matches the mean times to failure and to repair', () => {
    const chain = new MarkovRenewalChain(model);
    for (const [call, means] of [
      [timeToFailure, expected.mttf],
      [timeToRepair, expected.mttr],
    ]) {
      const found = Object.keys(means).map((initial) => call(chain, { up, initial }).mean[0]);
      expectRelative(found, Object.values(means), 1e-9);
    }
  });

  it('matches the limit distribution of the up states', () => {
    const share = total(expected.limitDistribution.filter((_, i) => up.includes(model.states[i])));
    expectRelative(steadyStateAvailability(new MarkovRenewalChain(model), { up }), share, 1e-9);
  });
});

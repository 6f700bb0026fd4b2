import { describe, expect, it } from 'vitest';
import {
  availability,
  failureProbability,
  failureRate,
  MarkovRenewalChain,
  reliability,
  stateProbabilities,
} from '../../../src/index.js';
import { reference } from '../../chain/helpers.js';

describe.each(reference('continuous'))('on the stiff model "$name"', ({ model, up, values }) => {
  const chain = new MarkovRenewalChain(model);
  const down = model.states.filter((state) => !up.includes(state));
  const measures = {
    availability: (when) => availability(chain, { up, ...when }),
    unavailability: (when) => availability(chain, { up: down, ...when }),
    reliability: (when) => reliability(chain, { up, ...when }),
    failureProbability: (when) => failureProbability(chain, { up, ...when }),
    hazard: (when) => failureRate(chain, { up, ...when }),
    stateProbabilities: (when) => stateProbabilities(chain, when),
  };
  const known = Object.keys(measures).filter((name) => name in values[0]);

  function expectSixDigits(found, errors, truths) {
    expect(found).toHaveLength(truths.length);
    truths.forEach((truth, n) => {
      expect(Math.abs(found[n] - truth)).toBeLessThanOrEqual(errors[n] + Number.EPSILON * truth);
      expect(errors[n]).toBeLessThanOrEqual(1e-6 * truth);
    });
  }

  it.each(known)('%s has six digits at every one of `times`', (name) => {
    const { value, error, converged } = measures[name]({ times: [values.map(({ time }) => time)] });
    expectSixDigits(
      value.data,
      error.data,
      values.flatMap((row) => row[name]),
    );
    expect(converged).toBe(true);
  });

  it.each(known)('%s has six digits with `at`', { tags: ['sweep'] }, (name) => {
    for (const row of values) {
      const { value, error, converged } = measures[name]({ at: row.time });
      expectSixDigits([value].flat(), [error].flat(), [row[name]].flat());
      expect(converged).toBe(true);
    }
  });
});

// What probe.mjs should find.
import { expect } from 'vitest';
import { example, expectClose, expectRelative } from '../chain/helpers.js';
import { SEQUENCES } from './probe.mjs';

export const paperModel = example.model;

export function expectSolved(found, backend) {
  expect(found.backend).toBe(backend);
  expect(found.demandingWasm).toBe(backend === 'wasm' ? null : 'BACKEND_UNAVAILABLE');
  for (const name of SEQUENCES) expectClose(found.sequences[name], example[name]);
  example.passageMoments.forEach(({ mean, covariance }, n) => {
    expectRelative(found.moments[n].mean, mean);
    expectRelative(found.moments[n].covariance, covariance);
  });
}

export function expectFitted({ meanLife, withoutColumn }) {
  // The estimate of an exponential mean is the time at risk over the number of failures.
  expect(meanLife).toBeCloseTo((1.5 + 2.25 + 4.125) / 2, 6);
  expect(withoutColumn).toMatch(/^[A-Z_]+$/);
}

// Chains whose kernels would not fit as matrices. Expected values are closed forms.
import { describe, it } from 'vitest';
import * as library from '../../src/index.js';
import {
  chainOf,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  range,
  total,
} from './helpers.js';

/** P(n successes in k trials), for n up to k. */
function binomial(k, p) {
  const row = new Float64Array(k + 1).fill(1, 0, 1);
  for (let trial = 1; trial <= k; trial++)
    for (let n = trial; n >= 0; n--) row[n] = row[n] * (1 - p) + (n && row[n - 1] * p);
  return [...row];
}

const line = (count, sojourn, axes?) =>
  chainOf(
    range(count - 1).map((i) => [`s${i}`, `s${i + 1}`, 1, sojourn]),
    axes,
  );

/** The state after k steps is the number of successes, so every quantity is a binomial sum. */
function checkLine(horizon, p, down) {
  const chain = line(2000, geometric(p));
  const mass = binomial(horizon, p);
  const atLeast = (n) => total(mass.slice(n));
  const last = ({ data }) => data.slice(-2000);
  const upTo = range(1999);
  const first = (sequence) => last(sequence).slice(0, 1999);
  expectClose(
    first(chain.transitionFunction(horizon, { from: 's0' })),
    upTo.map((j) => mass[j] ?? 0),
  );
  expectClose(first(chain.renewalFunction(horizon, { from: 's0' })), upTo.map(atLeast));
  const to = `s${down}`;
  expectClose(
    first(chain.transitionFunction(horizon, { to })),
    upTo.map((i) => mass[down - i] ?? 0),
  );
  expectClose(
    first(chain.renewalFunction(horizon, { to })),
    upTo.map((i) => (i > down ? 0 : atLeast(down - i))),
  );
  expectClose(
    first(chain.firstPassageCdf(horizon, { to })),
    upTo.map((i) => (i >= down ? 0 : atLeast(down - i))),
  );

  const options = { up: range(down), horizon };
  const failed = atLeast(down);
  expectClose(library.reliability(chain, options).get(horizon), 1 - failed);
  expectClose(library.availability(chain, options).get(horizon), 1 - failed);
  expectRelative(library.failureProbability(chain, options).get(horizon), failed, 1e-7);
  expectClose(library.expectedTransitions(chain, { horizon, from: down - 1, to }).get(horizon), failed);
  const before = binomial(horizon - 1, p);
  expectClose(
    library.failureRate(chain, options).get(horizon),
    (p * before[down - 1]) / total(before.slice(0, down)),
    1e-9,
  );
}

describe('a line of 2,000 states', () => {
  it('has its rows, columns and measures', () => checkLine(40, 0.25, 30));
  it('has them to 3,650 steps', { tags: ['sweep'] }, () => checkLine(3650, 0.4, 1700));

  it('is refused before the work where a row will not fit', () => {
    const chain = line(2000, independent(geometric(0.01), geometric(0.01)), ['x', 'y']);
    const horizon = [400, 400];
    expectRefusal(() => chain.transitionFunction(horizon, { from: 0 }), 'LIMIT_EXCEEDED', 'GiB');
    expectRefusal(() => chain.firstPassageCdf(horizon, { to: 1999 }), 'LIMIT_EXCEEDED', 'GiB');
    for (const name of ['reliability', 'availability', 'failureProbability'])
      expectRefusal(() => library[name](chain, { up: range(1999), horizon }), 'LIMIT_EXCEEDED', 'GiB');
  });
});

describe('the long run of 2,000 states', () => {
  const walk = (forward) =>
    chainOf(
      range(2000).flatMap((i) => [
        [`s${i}`, `s${Math.min(i + 1, 1999)}`, forward, fixed(1)],
        [`s${i}`, `s${Math.max(i - 1, 0)}`, 1 - forward, fixed(1)],
      ]),
    );

  it.each([0.25, 0.75])('has a stationary vector over 900 powers of ten, for a drift of %d', (forward) => {
    const nu = walk(forward).stationary();
    if (forward > 0.5) nu.reverse();
    expectRelative(
      nu.slice(0, 580),
      range(580).map((i) => (2 / 3) * 3 ** -i),
    );
    expectClose(nu.slice(580), range(1420).fill(0), 1e-276);
  });

  it('has the mean time of a random walk', () => {
    expectRelative(walk(0.5).passageMoments('s0', 's1999').mean, [1999 * 2000]);
  });

  it('shares the end among 1,000 absorbing states', () => {
    const chain = chainOf(
      range(1000).flatMap((i) => [
        [`s${i}`, `end${i}`, 0.01, fixed(1)],
        [`s${i}`, `s${(i + 1) % 1000}`, 0.99, fixed(1)],
      ]),
    );
    expectRelative(
      chain.limitDistribution().slice(1000),
      range(1000).map((i) => (0.01 * 0.99 ** i) / (1 - 0.99 ** 1000)),
    );
  });
});

// What the measures ask of the algebra, since no test may assert a time.
import { beforeEach, expect, it, vi } from 'vitest';
import { productOn, solveOn } from '../../src/chain/solving/sides.js';
import * as library from '../../src/index.js';
import { box, chainOf, expectClose, geometric, independent, range } from '../chain/helpers.js';

vi.mock('../../src/chain/solving/sides.js', { spy: true });
beforeEach(() => void vi.clearAllMocks());

/** The number of points of each call that was held to direct sums. */
const directPoints = () =>
  [productOn, solveOn]
    .flatMap((call) => vi.mocked(call).mock.calls)
    .filter(([, , , , settings]) => settings.accuracy === 'relative')
    .map(([, , , horizon]) => box(horizon).length);

const renewing = (risk, sojourn, axes?) =>
  chainOf(
    [
      ['up', 'up', 1 - risk, sojourn],
      ['up', 'down', risk, sojourn],
    ],
    axes,
  );

it('takes no direct sums for a failure rate while R stays large', () => {
  library.failureRate(renewing(0.01, geometric(0.001)), { up: 'up', horizon: 100_000 });
  expect(solveOn).toHaveBeenCalledOnce();
  expect(directPoints()).toEqual([]);
});

it('keeps direct sums to a corner for a failure that is rare at all times', () => {
  library.failureProbability(renewing(1e-20, geometric(0.001)), { up: 'up', horizon: 100_000 });
  expect(solveOn).toHaveBeenCalled();
  expect(Math.max(...directPoints())).toBeLessThan(100);
});

it('keeps direct sums to the edges of a surface of failure probabilities', () => {
  const sojourn = independent({ family: 'poisson', lambda: 30 }, { family: 'poisson', lambda: 30 });
  library.failureProbability(renewing(0.2, sojourn, ['a', 'b']), { up: 'up', horizon: [255, 255] });
  expect(directPoints().length).toBeGreaterThan(0);
  expect(Math.max(...directPoints())).toBeLessThan(256 * 16);
});

it('solves for one vector on a chain of 50 states', () => {
  const step = {
    family: 'table',
    at: [
      [1, 1],
      [1, 2],
    ],
    probabilities: [0.5, 0.5],
  };
  const chain = chainOf(
    range(50).map((i) => [`s${i}`, `s${(i + 1) % 50}`, 1, step]),
    ['a', 'b'],
  );
  const [up, horizon] = [chain.states.slice(0, 49), [60, 100]];
  const { availability, expectedTransitions, failureProbability, failureRate, maintainability, reliability } =
    library;
  expectClose(reliability(chain, { up, horizon }).get([49, 73]), 0.5);
  expectClose(failureProbability(chain, { up, horizon }).get([60, 49]) * 2 ** 49, 1, 1e-9);
  expectClose(availability(chain, { up, horizon }).get([49, 100]), 0);
  expectClose(failureRate(chain, { up, horizon, axis: 'a' }).get([49, 73]), 0.5);
  expectClose(maintainability(chain, { up: 's49', horizon }).get([49, 73]), 0.5);
  expectClose(
    expectedTransitions(chain, { horizon, initial: 's1', from: 's1', to: 's2' }).get([51, 76]),
    1.5,
  );
  const widths = vi
    .mocked(solveOn)
    .mock.calls.map(([side, , { rows, cols }]) => (side === 'rows' ? rows : cols));
  expect([...new Set(widths)]).toEqual([1]);
});

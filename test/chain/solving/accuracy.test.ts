// Every expected value here is a closed form, or a sum of binomial probabilities.
import { describe, expect, it } from 'vitest';
import { clamp } from '../../../src/chain/solving/columns.js';
import { MatrixSequence } from '../../../src/algebra/sequence.js';
import { MarkovRenewalChain } from '../../../src/chain/index.js';
import {
  alternating,
  box,
  chainOf,
  expectClose,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  randomModel,
  range,
  table,
  total,
} from '../helpers.js';
import { naive } from '../naive.js';

function expectProbabilities({ data }) {
  expect(data.every((value) => value >= 0 && value <= 1)).toBe(true);
}

/** Compares entry (i, j) with `value(k)` at every time of one axis. */
function expectEntry(sequence, i, j, value, tolerance) {
  const { data, rows, cols, horizon } = sequence;
  const along = (compute) => new Float64Array(horizon[0] + 1).map((_, k) => compute(k));
  expectProbabilities(sequence);
  expectClose(
    along((k) => data[(k * rows + i) * cols + j]),
    along(value),
    tolerance,
  );
}

/** (1 − p)^k. */
const decay = (p, k) => (p < 0.5 ? Math.exp(k * Math.log1p(-p)) : (1 - p) ** k);

describe.each([
  [1024, 1e-12],
  [1_000_000, 1e-10],
])('probabilities on one axis of %i, to %d,', (horizon, tolerance) => {
  it.each([
    [0.9, 0.7],
    [1e-5, 3e-5],
  ])(
    'are those of the Markov chain that fails at rate %d and is repaired at rate %d',
    { tags: ['sweep'] },
    (a, b) => {
      const chain = alternating(geometric(a), geometric(b));
      const up = (k) => (b + a * decay(a + b, k)) / (a + b);
      const away = (k) => (b * decay(a, k) - a * decay(b, k)) / (b - a);
      expectEntry(chain.transitionFunction(horizon), 0, 0, up, tolerance);
      expectEntry(chain.renewalDensity(horizon), 0, 1, (k) => k && a * up(k - 1), tolerance);
      expectEntry(chain.firstPassageCdf(horizon), 0, 0, (k) => 1 - away(k), tolerance);
      expectEntry(chain.firstPassageSurvival(horizon, { to: 'up' }), 0, 0, away, tolerance);
    },
  );

  it('do not drift in a chain that jumps at every step', { tags: ['sweep'] }, () => {
    const chain = chainOf([
      ['a', 'a', 0.9, fixed(1)],
      ['a', 'b', 0.1, fixed(1)],
      ['b', 'a', 0.55, fixed(1)],
      ['b', 'b', 0.45, fixed(1)],
    ]);
    const inFirst = (k) => (0.55 + 0.1 * 0.35 ** k) / 0.65;
    expectEntry(chain.renewalDensity(horizon), 0, 0, inFirst, tolerance);
    expectEntry(chain.transitionFunction(horizon, { from: 'a' }), 0, 0, inFirst, tolerance);
  });

  it.each([0.3, 30])(
    'do not drift where short sojourns mix with %d long ones',
    { tags: ['sweep'] },
    (expected) => {
      const [share, rate] = [expected / horizon, (3 * expected) / horizon];
      const law = { family: 'mixture', components: [fixed(1), geometric(rate)], weights: [1 - share, share] };
      // Between jumps the chain is a Markov chain of two phases: it stalls, and it resumes.
      const stall = share * (1 - rate);
      const jumping = (k) => (rate + stall * decay(stall + rate, k)) / (stall + rate);
      expectEntry(chainOf([['a', 'a', 1, law]]).renewalDensity(horizon), 0, 0, jumping, tolerance);
    },
  );

  it('do not drift where most jumps take no time and failure is rare', { tags: ['sweep'] }, () => {
    const [rate, law] = [0.03 / horizon, table([0, 0.7], [1, 0.3])];
    const chain = chainOf([
      ['up', 'up', 1 - rate, law],
      ['up', 'failed', rate, law],
    ]);
    // Each step of the clock, the first included, is followed by a run of jumps that take no time.
    const scale = 0.3 + 0.7 * rate;
    const up = (k) => (0.3 / scale) * decay(rate / scale, k);
    expectEntry(chain.transitionFunction(horizon), 0, 0, up, tolerance);
    expectEntry(chain.firstPassageCdf(horizon), 0, 1, (k) => 1 - up(k), tolerance);
    expectEntry(chain.firstPassageSurvival(horizon, { to: 'failed' }), 0, 0, up, tolerance);
  });
});

/** P(at least n successes in k trials), by [k][n]. */
function binomialTails(p, last) {
  const rows = [Float64Array.from({ length: last + 3 }, (_, n) => Number(n === 0))];
  for (let k = 0; k < last; k++)
    rows.push(rows[k].map((tail, n) => (n === 0 ? 1 : tail + p * (rows[k][n - 1] - tail))));
  return rows;
}

describe('probabilities to (1024, 1024)', () => {
  it.each([
    [0.6, 0.5],
    [0.02, 0.01],
  ])('are within 1e-12 for independent clocks of rates %d and %d', { tags: ['sweep'] }, (a, b) => {
    const law = independent(geometric(a), geometric(b));
    const chain = alternating(law, law, ['x', 'y']);
    const [first, second] = [binomialTails(a, 1024), binomialTails(b, 1024)];
    const marks = [0, 1, 2, 3, ...range(32).map((n) => 31 * n + 17), 1023, 1024];
    const points = marks.flatMap((x) => marks.map((y) => [x, y]));
    const check = (sequence, value) => {
      expectProbabilities(sequence);
      expectClose(
        points.map((k) => sequence.get(k, 'up', 'up')),
        points.map(value),
      );
    };
    // The chain has made n jumps once both clocks have had n successes, and is up after an even number.
    const made = ([x, y], n) => first[x][n] * second[y][n];
    const even = (k) => total(range(513).map((n) => made(k, 2 * n) - made(k, 2 * n + 1)));
    check(chain.transitionFunction([1024, 1024]), even);
    check(chain.firstPassageCdf([1024, 1024]), (k) => made(k, 2));
    const ends = { from: 'up', to: 'up' };
    check(chain.firstPassageSurvival([1024, 1024], ends), ([x, y]) => (1 - first[x][2]) * (1 - second[y][2]));
  });
});

describe('probabilities to 1,024 on one axis', () => {
  it.each(range(12))('are within 1e-12 of the recursion, for random model %i', (seed) => {
    const model = randomModel(500 + seed, { axes: 1, irreducible: seed % 2 === 0 });
    const chain = new MarkovRenewalChain(model);
    for (const name of ['transitionFunction', 'firstPassage', 'firstPassageCdf']) {
      expectProbabilities(chain[name](1024));
      expectClose(chain[name](1024), naive[name](model, [1024]));
    }
  });
});

describe('relative accuracy', () => {
  const options = { accuracy: 'relative' };

  it('makes a failure probability of 1e-30 a usable number', () => {
    const chain = alternating(geometric(1e-32), geometric(0.5), ['t'], options);
    const times = range(2001);
    const down = chain.transitionFunction(2000, { from: 'up' }).data.filter((_, at) => at % 2 === 1);
    expectRelative(
      down,
      times.map((k) => 2e-32 * (1 - 0.5 ** k)),
    );
    expectRelative(
      chain.firstPassageCdf(2000, { from: 'up', to: 'down' }),
      times.map((k) => k * 1e-32),
    );
  });

  it('follows a tail down to 1e-280', () => {
    const chain = chainOf([['up', 'failed', 1, geometric(0.5)]], ['t'], options);
    const tail = range(1001).map((k) => 0.5 ** k);
    expectRelative(
      chain.transitionFunction(1000).data.filter((_, at) => at % 4 === 0),
      tail,
    );
    expectRelative(chain.firstPassageSurvival(1000, { from: 'up', to: 'failed' }), tail);
  });

  it('keeps exact zeros, and the corners of a box far from its diagonal', () => {
    const steps = table([[2, 0], 0.5], [[0, 1], 0.5]);
    const u = chainOf([['a', 'a', 1, steps]], ['x', 'y'], options).renewalDensity([300, 150]);
    const choose = (n, r) => range(r).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
    const lattice = ([x, y]) => (x % 2 === 1 ? 0 : choose(x / 2 + y, y) * 0.5 ** (x / 2 + y));
    expectRelative(u, box([300, 150]).map(lattice));
  });
});

describe('parameters at the ends of the range of doubles', () => {
  it('are refused where a table is not a number', () => {
    const table = MatrixSequence.zeros({ horizon: [1], rows: 1 });
    table.data[1] = NaN;
    expectRefusal(() => clamp(table), 'OVERFLOW', 'sojourn');
  });

  it.each(['kernel', 'sojournMass', 'sojournCdf'])('put a life of 1e-320 at the origin of %s', (method) => {
    const age = { family: 'exponential', mean: 1e-320 };
    const sojourn = { family: 'usage-rate', age, rate: { family: 'gamma', shape: 1e-4, scale: 1e-12 } };
    const chain = chainOf(
      [['a', 'b', 1, sojourn]],
      ['x', 'y'].map((name) => ({ name, step: 1 })),
    );
    const table = chain[method]([3, 2]);
    expect(table.data.every(Number.isFinite)).toBe(true);
    expect(table.get([0, 0], 'a', method === 'kernel' ? 'b' : 0)).toBe(1);
  });
});

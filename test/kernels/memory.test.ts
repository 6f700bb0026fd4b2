import { execFileSync } from 'node:child_process';
import { freemem } from 'node:os';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { convolve, inverse, MatrixSequence, releaseMemory } from '../../src/index.js';
import { kernelsOf, onRelease, withWorkspace } from '../../src/kernels/backends.js';
import {
  BACKENDS,
  distance,
  identityMinus,
  naiveConvolve,
  naiveSolve,
  onBackend,
  randomKernel,
  refusal,
  scalar,
} from '../algebra/helpers.js';

const GIB = 2 ** 30;
const heapBytes = (backend) => kernelsOf(backend).doubles.byteLength;

function runNode(source, prefix = '') {
  const command = `${prefix} exec "$0" --expose-gc --input-type=module --eval "$1"`;
  return JSON.parse(execFileSync('sh', ['-c', command, process.execPath, source], { encoding: 'utf8' }));
}

afterEach(releaseMemory);

it('releaseMemory tells those who keep something, once', () => {
  const forget = vi.fn();
  onRelease(forget);
  onRelease(forget);
  releaseMemory();
  releaseMemory();
  expect(forget).toHaveBeenCalledTimes(1);
});

describe.each(BACKENDS)('the memory of %s', (backend) => {
  const q = randomKernel(1, [20, 24], 2);
  const a = identityMinus(q);

  it('does not grow over ten thousand calls, refused ones among them', { tags: ['sweep'] }, () => {
    const singular = scalar([0, 1]);
    const round = () => {
      convolve(a, q, { backend });
      inverse(a, { backend, horizon: [6, 6] });
      convolve(a, q, { backend, method: 'direct', horizon: [4, 4] });
      refusal(() => inverse(singular, { backend }));
    };
    onBackend(backend, round);
    const before = heapBytes(backend);
    for (let n = 0; n < 2500; n++) round();
    expect(heapBytes(backend)).toBe(before);
  });

  it('serves every kernel at addresses above 2 GiB', () => {
    withWorkspace({ backend, threads: 1 }, (workspace) => {
      // Pages that are never touched cost nothing. Room is made at once, as the fallback's heap is copied when it grows.
      workspace.reserve((2.1 * GIB) / 8);
      workspace.allocate((2.05 * GIB) / 8);
      for (const method of ['fft', 'direct']) {
        const { result } = onBackend(backend, () => convolve(a, q, { backend, method }));
        expect(distance(result, naiveConvolve(a, q))).toBeLessThan(1e-15);
      }
      const expected = naiveSolve(q, MatrixSequence.identity({ horizon: q.horizon, rows: 2 }));
      for (const method of ['recurrence', 'newton', 'gauss-jordan']) {
        expect(distance(inverse(a, { backend, method }), expected)).toBeLessThan(1e-14);
      }
    });
  });

  it('is at most ten times the result of an inverse', { tags: ['sweep'] }, () => {
    for (const horizon of [[100_000], [256, 300], [32, 32, 40]]) {
      releaseMemory();
      const { data } = inverse(identityMinus(randomKernel(1, horizon, 3)), { backend });
      expect(heapBytes(backend)).toBeLessThan(10 * data.byteLength);
    }
  });

  it('is not touched by a job past the limit', () => {
    const before = process.memoryUsage.rss();
    for (const call of [
      () => inverse(a, { backend, horizon: [20_000, 20_000] }),
      // Here the result would fit, but not the working memory beside it.
      () => inverse(a, { backend, horizon: [9000, 9000], method: 'newton' }),
      () => inverse(a, { backend, horizon: [9000, 9000], method: 'recurrence' }),
    ]) {
      expect(refusal(call)).toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringMatching(/needs [\d.]+ GiB, but the limit is 4 GiB/),
      });
      expect(process.memoryUsage.rss() - before).toBeLessThan(GIB / 8);
    }
  });
});

it.runIf(freemem() > 5 * GIB)(
  'a job that needs between 2 and 4 GiB gives right answers',
  { tags: ['sweep'], timeout: 600_000 },
  () => {
    const side = 6900;
    const ones = MatrixSequence.ones({ horizon: [side - 1, side - 1] });
    const ramp = MatrixSequence.ones({ horizon: ones.horizon });
    for (let at = 0; at < ramp.data.length; at++) ramp.data[at] = at % side;
    const { data } = onBackend('wasm', () => convolve(ones, ramp, { out: ones })).result;
    expect(heapBytes('wasm')).toBeGreaterThan(2 * GIB);
    let worst = 0;
    for (let m = 0, at = 0; m < side; m++) {
      for (let n = 0; n < side; n++, at++)
        worst = Math.max(worst, Math.abs(data[at] - ((m + 1) * n * (n + 1)) / 2));
    }
    // 1e-14 ‖ones‖₂ ‖ramp‖₂
    expect(worst).toBeLessThan((1e-14 * side ** 3) / Math.sqrt(3));
  },
);

describe.runIf(process.platform === 'linux')('in a process of its own', () => {
  it('the memory of a large job can be given back', { tags: ['sweep'] }, () => {
    const { during, after, next } = runNode(`
      import { convolve, MatrixSequence, releaseMemory } from 'markov-renewal';
      const square = (side) => {
        const ones = MatrixSequence.ones({ horizon: [side, side] });
        return convolve(ones, ones, { threads: 2 }).get([2, 2]);
      };
      const before = process.memoryUsage.rss();
      square(3000);
      const during = process.memoryUsage.rss() - before;
      releaseMemory();
      for (let n = 0; n < 100 && process.memoryUsage.rss() - before > during / 5; n++) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        gc();
      }
      console.log(JSON.stringify({ during, after: process.memoryUsage.rss() - before, next: square(2) }));`);
    expect(during).toBeGreaterThan(GIB / 4);
    expect(after).toBeLessThanOrEqual(during / 5);
    expect(next).toBeCloseTo(9, 12);
  });

  it.each([
    [1, ''],
    [2, ''],
    [2, 'await new Promise((later) => setTimeout(later));'],
  ])(
    'releasing it after each of 30 jobs on %d threads piles nothing up, with no collection forced %s',
    { tags: ['sweep'] },
    (threads, pause) => {
      const { first, peak } = runNode(`
      import { convolve, MatrixSequence, releaseMemory } from 'markov-renewal';
      const [ones, out] = [1, 2].map(() => MatrixSequence.ones({ horizon: [800, 800] }));
      const sizes = [];
      for (let n = 0; n < 30; n++) {
        convolve(ones, ones, { threads: ${threads}, out });
        sizes.push(process.memoryUsage.rss());
        releaseMemory();
        ${pause}
      }
      console.log(JSON.stringify({ first: sizes[0], peak: Math.max(...sizes) }));`);
      // Thirty abandoned memories would take 600 MiB.
      expect(peak - first).toBeLessThan(GIB / 6);
    },
  );

  it(
    'under a cap of 2 GB, 200 states are solved, and jobs that pass the limit only in all are refused',
    { tags: ['sweep'] },
    () => {
      const { total, codes, peak } = runNode(
        `import { availability, convolve, MarkovRenewalChain, MatrixSequence } from 'markov-renewal';
      import { peakMemory } from './bench/process.mjs';
      import { MODELS } from './bench/states.mjs';
      const ring = (count) => new MarkovRenewalChain(MODELS.ring(count, 2));
      const short = MatrixSequence.ones({ horizon: [1, 1] });
      const codes = [
        // Each has a result of 2.4 GiB, and needs at least as much again to work in.
        () => convolve(short, short, { horizon: [18000, 18000] }),
        () => availability(ring(2000), { up: ['s0'], horizon: [400, 400] }),
      ].map((call) => {
        try {
          call();
        } catch ({ code }) {
          return code;
        }
      });
      const { data } = ring(200).transitionFunction([100, 100], { from: 's0' });
      const total = data.slice(-200).reduce((sum, value) => sum + value);
      console.log(JSON.stringify({ total, codes, peak: peakMemory() }));`,
        'ulimit -v 2000000;',
      );
      expect(codes).toEqual(['LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
      expect(total).toBeCloseTo(1, 12);
      expect(peak).toBeLessThan(GIB / 2);
    },
  );

  it('under a cap on memory, a job too large is refused with its need, and the next call works', () => {
    const { errors, next } = runNode(
      `import { inverse, MatrixSequence } from 'markov-renewal';
      const a = MatrixSequence.from({ horizon: [1, 1], data: [1, -0.5, -0.5, 0] });
      const errors = [[40000, 40000], [12000, 12000]].map((horizon) => {
        try {
          inverse(a, { horizon });
        } catch ({ code, message }) {
          return { code, message };
        }
      });
      console.log(JSON.stringify({ errors, next: inverse(a).get([1, 1]) }));`,
      'ulimit -v 2000000;',
    );
    expect(errors).toEqual([
      { code: 'LIMIT_EXCEEDED', message: expect.stringMatching(/needs [\d.]+ GiB/) },
      { code: 'OUT_OF_MEMORY', message: expect.stringMatching(/needs [\d.]+ GiB/) },
    ]);
    expect(next).toBe(0.5);
  });
});

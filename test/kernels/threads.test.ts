import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { convolve, inverse, releaseMemory, solveRenewal, startThreads } from '../../src/index.js';
import { kernelsOf } from '../../src/kernels/backends.js';
import { distance, identityMinus, onBackend, randomKernel, randomSequence } from '../algebra/helpers.js';

const q = randomKernel(1, [150, 140], 3);
const a = identityMinus(q);
const long = randomSequence(2, [60_000], 2);
const short = randomKernel(3, [6, 5], 3);

/** Counts the tasks of shared jobs, and those of them that the calling thread did itself. */
function watchPool(onOwnBatch = () => undefined) {
  convolve(short, short, { threads: 2 });
  const { pool } = kernelsOf('wasm');
  const run = pool.run.bind(pool);
  const tasks = { all: 0, own: 0 };
  vi.spyOn(pool, 'run').mockImplementation((name, kernel, from, to, threads) => {
    tasks.all += to - from;
    const counted = (job, first, end, thread) => {
      tasks.own += end - first;
      kernel(job, first, end, thread);
      onOwnBatch(name, pool);
    };
    run(name, counted, from, to, threads);
  });
  return tasks;
}

/** Repeats the call until a worker has taken part in it: a worker joins in only once it has started. */
function withWorkers(call) {
  const tasks = watchPool();
  let result;
  while (tasks.own === tasks.all) {
    result = call();
    expect(tasks.all).toBeGreaterThan(0);
  }
  vi.restoreAllMocks();
  return result;
}

afterEach(() => {
  vi.restoreAllMocks();
  releaseMemory();
});

describe.runIf(process.getBuiltinModule)('threads', () => {
  it.each([
    ['a product on two axes', (options) => convolve(a, q, options)],
    ['a product on one axis', (options) => convolve(long, long, options)],
    [
      'a direct product',
      (options) => convolve(short, q, { ...options, method: 'direct', horizon: q.horizon }),
    ],
    ["Newton's inverse", (options) => inverse(a, options)],
    ['Gauss-Jordan', (options) => inverse(a, { ...options, method: 'gauss-jordan' })],
    [
      'the recurrence',
      (options) => solveRenewal(short, q, { ...options, method: 'recurrence', horizon: q.horizon }),
    ],
  ])('share %s, with the same bits', (_, call) => {
    const alone = onBackend('wasm', () => call({})).result;
    for (const threads of [2, 3])
      expect(
        distance(
          withWorkers(() => call({ threads })),
          alone,
        ),
      ).toBe(0);
  });

  it(
    'give the right result when a worker dies in the middle of a job, and afterwards',
    { tags: ['sweep'] },
    () => {
      const alone = convolve(a, q);
      for (const victim of ['forwardRows', 'multiplyStrips']) {
        withWorkers(() => convolve(a, q, { threads: 2 }));
        let isDead = false;
        watchPool((name, pool) => {
          if (name === victim && !isDead) isDead = Boolean(pool.workers[0].terminate());
        });
        while (!isDead) expect(distance(convolve(a, q, { threads: 2 }), alone)).toBe(0);
        expect(distance(convolve(a, q, { threads: 2 }), alone)).toBe(0);
        vi.restoreAllMocks();
        releaseMemory();
      }
    },
  );

  it('give the right result when a batch is taken and never finished', { tags: ['sweep'] }, async () => {
    const alone = convolve(a, q);
    const abandoned = kernelsOf('wasm');
    let isTaken = false;
    // As a worker would, by lowering the count of open batches in the first control word.
    watchPool(() => {
      const open = Atomics.load(abandoned.words, 0);
      isTaken ||=
        (open >> 7) % 128 > 0 && Atomics.compareExchange(abandoned.words, 0, open, open - 128) === open;
    });
    while (!isTaken) expect(distance(convolve(a, q, { threads: 2 }), alone)).toBe(0);
    expect(kernelsOf('wasm')).not.toBe(abandoned);
    // The lost worker might yet write to its memory, so that is never used again.
    abandoned.doubles[1000] = 7;
    await startThreads(2);
    kernelsOf('wasm').doubles[1000] = 8;
    expect(abandoned.doubles[1000]).toBe(7);
  });

  it('are ready once startThreads resolves, and again after releaseMemory', async () => {
    const alone = convolve(a, q);
    for (const threads of [3, 2]) {
      expect(await startThreads(threads)).toBe(threads);
      expect(
        distance(
          withWorkers(() => convolve(a, q, { threads })),
          alone,
        ),
      ).toBe(0);
      releaseMemory();
    }
    expect(await startThreads(1)).toBe(1);
    await expect(startThreads(0)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  it('share no memory until they are asked for, which may be in the middle of another call', () => {
    const isShared = () => kernelsOf('wasm').doubles.buffer instanceof SharedArrayBuffer;
    const alone = inverse(a);
    expect(isShared()).toBe(false);
    const onProgress = (fraction) => fraction < 1 && convolve(short, short, { threads: 2 });
    expect(distance(inverse(a, { onProgress }), alone)).toBe(0);
    expect(isShared()).toBe(true);
  });

  it('do not run the preloads of NODE_OPTIONS again', () => {
    const source = "import { startThreads } from 'markov-renewal'; console.log(await startThreads(3));";
    const folder = mkdtempSync(join(tmpdir(), 'preload-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'preload.cjs'), "require('node:fs').writeSync(1, 'preloaded ');");
    const env = { ...process.env, NO_COLOR: '1', NODE_OPTIONS: `--require "${join(folder, 'preload.cjs')}"` };
    const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', source], { env });
    expect(String(printed)).toBe('preloaded 3\n');
  });

  it('let the process exit by itself', () => {
    const source = `
      import { convolve, MatrixSequence } from 'markov-renewal';
      const ones = MatrixSequence.ones({ horizon: [600, 600] });
      for (let n = 0; n < 20; n++) convolve(ones, ones, { threads: 2 });
      console.log(convolve(ones, ones, { threads: 2 }).get([9, 9]).toFixed(6));`;
    const options = { encoding: 'utf8', timeout: 100_000 };
    expect(execFileSync(process.execPath, ['--input-type=module', '--eval', source], options)).toBe(
      '100.000000\n',
    );
  });
});

it('the fallback takes threads, and works on one', () => {
  const { result } = onBackend('ts', () => convolve(a, q, { backend: 'ts', threads: 2 }));
  expect(distance(result, convolve(a, q))).toBeLessThan(1e-15);
});

import { defineConfig } from 'vitest/config';
import { binaries } from './rollup.config.mjs';

const testsIn = (folder) => `${folder}/**/*.test.{ts,mjs}`;

/** These replace modules or globals, or watch the kernels' memory and threads, so each file has a process of its own. */
const ISOLATED = [
  testsIn('test/kernels'),
  'test/algebra/relative/long-axis.test.ts',
  'test/plot/plot.test.ts',
  'test/records/{files,runtimes}.test.ts',
  'test/reliability/{cost,rare}.test.ts',
  'test/sojourn/{accelerated-usage,families}.test.ts',
];
const ELSEWHERE = [...ISOLATED, 'test/package/**', 'test/browser/**'];

export default defineConfig({
  // Without `enforce`, Vite claims the .wasm import first and every test runs on the fallback.
  plugins: [{ ...binaries(), enforce: 'pre' }],
  test: {
    // Vitest would leave a core idle, which is half of a small machine.
    maxWorkers: '100%',
    tags: [
      {
        name: 'sweep',
        description: 'Too long for `npm test`; run by `npm run test:sweeps`.',
        timeout: 600_000,
      },
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      // Files that share a process load and optimise the library once, which saves over a third of the time.
      { name: 'unit', include: [testsIn('test')], exclude: ELSEWHERE, isolate: false },
      { name: 'unit-isolated', include: ISOLATED },
      // The unit tests need nothing but Node. The package tests also need git and a registry; the browser tests, browsers.
      { name: 'package', include: [testsIn('test/package')], hookTimeout: 900_000 },
      { name: 'browser', include: [testsIn('test/browser')] },
    ].map((test) => ({ extends: true, test })),
  },
});

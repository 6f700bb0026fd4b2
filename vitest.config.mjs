import { wasm } from '@rollup/plugin-wasm';
import { defineConfig } from 'vitest/config';

const testsIn = (folder) => `${folder}/**/*.test.{ts,mjs}`;

export default defineConfig({
  // Without `enforce`, Vite claims the .wasm import first and every test runs on the fallback.
  plugins: [
    {
      ...wasm({ targetEnv: 'auto-inline', sync: ['build/kernels.wasm', 'build/kernels-shared.wasm'] }),
      enforce: 'pre',
    },
  ],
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
      // These need nothing but Node. The package tests also need git and a registry; the browser tests, browsers.
      { name: 'unit', include: [testsIn('test')], exclude: ['test/package/**', 'test/browser/**'] },
      { name: 'package', include: [testsIn('test/package')], hookTimeout: 900_000 },
      { name: 'browser', include: [testsIn('test/browser')] },
    ].map((test) => ({ extends: true, test })),
  },
});

import { wasm } from '@rollup/plugin-wasm';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without `enforce`, Vite claims the .wasm import first and every test runs on the fallback.
  plugins: [{ ...wasm({ targetEnv: 'auto-inline', sync: ['build/kernels.wasm'] }), enforce: 'pre' }],
  test: { include: ['test/**/*.test.{ts,mjs}'], testTimeout: 120_000, hookTimeout: 120_000 },
});

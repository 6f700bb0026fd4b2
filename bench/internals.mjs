// The microbenchmarks time single kernels, which the package does not export. This builds them from the source.
import asc from 'assemblyscript/asc';
import { readFileSync } from 'node:fs';
import { rollup } from 'rollup';
import { sourcePlugins } from '../rollup.config.mjs';

export async function buildInternals() {
  const bundle = await rollup({
    input: { algebra: 'src/algebra/index.ts', backends: 'src/kernels/backends.ts' },
    plugins: sourcePlugins(),
  });
  await bundle.write({ dir: 'build/bench' });
  const { error, binary } = await asc.compileString(readFileSync('assembly/peak.ts', 'utf8'), {
    optimizeLevel: 3,
    enable: ['simd'],
    runtime: 'stub',
  });
  if (error) throw error;
  return {
    ...(await import('../build/bench/algebra.js')),
    ...(await import('../build/bench/backends.js')),
    ...(await WebAssembly.instantiate(binary)).instance.exports,
  };
}

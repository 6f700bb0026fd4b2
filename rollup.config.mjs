import { nodeResolve } from '@rollup/plugin-node-resolve';
import typescript from '@rollup/plugin-typescript';
import { wasm } from '@rollup/plugin-wasm';
import { existsSync, readFileSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const LIBRARY = { index: 'src/index.ts', fit: 'src/fit/index.ts' };
const COMMAND = existsSync('src/cli/main.ts') ? { cli: 'src/cli/main.ts' } : {};

/**
 * All of the main entry lies in one file, `core`, which the other entries import: so they share its classes and its
 * memory, and a start-up reads little. `fit-core` is what the command shares with `fit`.
 */
function chunkOf(id) {
  const folder = /[\\/]src[\\/](\w+)[\\/]/.exec(id.slice(process.cwd().length))?.[1];
  if (folder === undefined || folder === 'cli') return undefined;
  return folder === 'fit' ? 'fit-core' : 'core';
}

function output(format, extension, plugins = []) {
  const fileNames = `[name].${extension}`;
  return {
    dir: 'dist',
    format,
    entryFileNames: fileNames,
    chunkFileNames: fileNames,
    manualChunks: chunkOf,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
    generatedCode: 'es2015',
    plugins,
  };
}

function declarations(extension) {
  return {
    dir: 'dist',
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `core.${extension}`,
    minifyInternalExports: false,
  };
}

/** The command is run, never required. */
const withoutCommand = {
  name: 'without-command',
  generateBundle: (_options, bundle) => void delete bundle['cli.cjs'],
};

export default [
  {
    input: { ...LIBRARY, ...COMMAND },
    // Only the command has dependencies at run time. Those of the library are bundled.
    external: (id) => id.startsWith('node:') || id in dependencies,
    plugins: [
      nodeResolve(),
      wasm({ targetEnv: 'auto-inline', sync: ['build/kernels.wasm'] }),
      // `tsc` checks the types, and the declarations keep the comments.
      typescript({ noEmit: false, noCheck: true, removeComments: true, rootDir: 'src', outDir: 'dist' }),
    ],
    output: [output('es', 'js'), output('cjs', 'cjs', [withoutCommand])],
  },
  {
    input: LIBRARY,
    plugins: [dts()],
    output: [declarations('d.ts'), declarations('d.cts')],
  },
];

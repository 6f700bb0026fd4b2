import { nodeResolve } from '@rollup/plugin-node-resolve';
import typescript from '@rollup/plugin-typescript';
import { wasm } from '@rollup/plugin-wasm';
import { existsSync, readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { dts } from 'rollup-plugin-dts';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const LIBRARY = { index: 'src/index.ts', fit: 'src/fit/index.ts' };
const COMMAND = existsSync('src/cli/main.ts') ? { cli: 'src/cli/main.ts' } : {};

/**
 * All of the main entry lies in one file, `core`, which the other entries import: so they share its classes and its
 * memory, and a start-up reads little. `fit-core` is what the command shares with `fit`.
 */
function chunkOf(id) {
  const [top, folder, file] = relative('.', id).split(sep);
  if (top !== 'src' || file === undefined || folder === 'cli') return undefined;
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

/**
 * On import the loader assigns to Object.hasOwn, which throws where built-ins are frozen, and makes a TextDecoder,
 * which some runtimes lack. Neither is needed.
 */
const quietLoader = {
  name: 'quiet-loader',
  transform(code, id) {
    if (!id.endsWith(['@assemblyscript', 'loader', 'index.js'].join(sep))) return null;
    for (const [before, after] of [
      [/^Object\.hasOwn = [^]*?^};/m, ''],
      [/^const utf16 = (new TextDecoder.*?);/m, 'const utf16 = { decode: (text) => $1.decode(text) };'],
    ]) {
      if (!before.test(code)) this.error(`The loader no longer has ${before}.`);
      code = code.replace(before, after);
    }
    return `/*! @assemblyscript/loader, Apache-2.0, changed to do nothing on import. */\n${code}`;
  },
};

/** Where the licence of a bundled package lies, if not in the package alone. */
const LICENCE_FILES = {
  '@assemblyscript/loader': ['assemblyscript/NOTICE', 'assemblyscript/LICENSE'],
  // Its browser build holds a copy of buffer-es6.
  'csv-parse': ['csv-parse/LICENSE', 'buffer-es6/LICENSE'],
};

const licences = {
  name: 'licences',
  generateBundle(_options, bundle) {
    const ids = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const packageOf = (id) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll(sep, '/'))?.[1] ?? [];
    const sections = [...new Set(ids.flatMap(packageOf))]
      .sort()
      .flatMap((name) =>
        (LICENCE_FILES[name] ?? [`${name}/LICENSE`]).map(
          (file) =>
            `===== ${name}: ${file} =====\n\n${readFileSync(`node_modules/${file}`, 'utf8').trim()}\n`,
        ),
      );
    const source = ['The files beside this one include code under these licences.\n', ...sections].join('\n');
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source });
  },
};

export default [
  {
    input: { ...LIBRARY, ...COMMAND },
    // Only the command has dependencies at run time. Those of the library are bundled.
    external: (id) => id.startsWith('node:') || id in dependencies,
    plugins: [
      nodeResolve(),
      quietLoader,
      wasm({ targetEnv: 'auto-inline', sync: ['build/kernels.wasm'] }),
      // `tsc` checks the types, and the declarations keep the comments.
      typescript({ noEmit: false, noCheck: true, removeComments: true, rootDir: 'src', outDir: 'dist' }),
    ],
    output: [output('es', 'js', [licences]), output('cjs', 'cjs', [withoutCommand])],
  },
  {
    input: LIBRARY,
    plugins: [dts()],
    output: [declarations('d.ts'), declarations('d.cts')],
  },
];

import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { wasm } from '@rollup/plugin-wasm';
import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { dts } from 'rollup-plugin-dts';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const LIBRARY = { index: 'src/index.ts', fit: 'src/fit/index.ts' };

/**
 * All of the main entry lies in one file, `core`, which the other entries import: so they share its classes and its
 * memory, and a start-up reads little. `fit-core` is what the command shares with `fit`.
 */
function chunkOf(id) {
  const [top, folder, file] = relative('.', id).split(sep);
  if (top !== 'src' || file === undefined || ['cli', 'formats', 'plot', 'report'].includes(folder))
    return undefined;
  return ['fit', 'records'].includes(folder) ? 'fit-core' : 'core';
}

/**
 * Parsing is much of a start-up, and short ASCII text is parsed soonest. No function is inlined or renamed, so a stack
 * trace still has its names, and a short line to quote.
 */
function compact() {
  const compress = { inline: false, reduce_funcs: false };
  const format = { ascii_only: true, max_line_len: 160, preserve_annotations: true };
  return terser({ compress, keep_classnames: true, keep_fnames: true, format, maxWorkers: 2 });
}

function code(input, format, extension, ...plugins) {
  const fileNames = `[name].${extension}`;
  return {
    input,
    // Only the command has dependencies at run time. Those of the library are bundled.
    external: (id) => id.startsWith('node:') || id in dependencies,
    plugins: [
      nodeResolve(),
      leanLoader,
      wasm({ targetEnv: 'auto-inline', sync: ['build/kernels.wasm'] }),
      compressibleWasm,
      // `tsc` checks the types, and the declarations keep the comments.
      typescript({ noEmit: false, noCheck: true, removeComments: true, rootDir: 'src', outDir: 'dist' }),
      compact(),
      ...plugins,
    ],
    output: {
      dir: 'dist',
      format,
      entryFileNames: fileNames,
      chunkFileNames: fileNames,
      manualChunks: chunkOf,
      minifyInternalExports: false,
      hoistTransitiveImports: false,
      generatedCode: 'es2015',
    },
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

/**
 * On import the loader assigns to Object.hasOwn, which throws where built-ins are frozen, and makes a TextDecoder,
 * which some runtimes lack. Its helpers for managed objects are 2 kB that no bundler can drop, and the kernels have none.
 */
const leanLoader = {
  name: 'lean-loader',
  transform(code, id) {
    if (!id.endsWith(['@assemblyscript', 'loader', 'index.js'].join(sep))) return null;
    for (const [before, after] of [
      [/^Object\.hasOwn = [^]*?^};/m, ''],
      [/^const utf16 = new TextDecoder.*/m, ''],
      [/^ {2}if \(len <= STRING_SMALLSIZE\) (.*)[^]*?^}/m, '$1 }'],
      [/^(function postInstantiate\(.*)[^]*?^}/m, '$1 return instance.exports; }'],
    ]) {
      if (!before.test(code)) this.error(`The loader no longer has ${before}.`);
      code = code.replace(before, after);
    }
    return `/*! @assemblyscript/loader, Apache-2.0, changed to do nothing on import, and without managed objects. */\n${code}`;
  },
};

/**
 * Base64 hides repeats from gzip. So the binary is inlined with a character for each byte, moved up by 40 to make most
 * of them printable, and turned into base64 when it is compiled: 1.8 kB less to download.
 */
const compressibleWasm = {
  name: 'compressible-wasm',
  transform(code, id) {
    if (!id.endsWith('.wasm')) return null;
    const [literal, base64] = /'(AGFzb[^']+)'/.exec(code) ?? this.error('The binary is not inlined.');
    const text = Buffer.from(Buffer.from(base64, 'base64').map((byte) => byte + 40)).toString('latin1');
    // A plain loop, as this runs once and before any optimiser: a callback for each byte would cost 2 ms more.
    return `function base64Of(text) {
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at) - 40;
      return btoa(String.fromCharCode.apply(null, bytes));
    }
    ${code.replace(literal, () => `base64Of(${JSON.stringify(text)})`)}`;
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
  code({ ...LIBRARY, cli: 'src/cli/main.ts' }, 'es', 'js', licences),
  code(LIBRARY, 'cjs', 'cjs'),
  { input: LIBRARY, plugins: [dts()], output: [declarations('d.ts'), declarations('d.cts')] },
];

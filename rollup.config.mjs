import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { wasm } from '@rollup/plugin-wasm';
import { transform } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dts } from 'rollup-plugin-dts';
import { lazyChunkOf, lazyChunks } from './rollup.lazy.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const LIBRARY = { index: 'src/index.ts', fit: 'src/fit/index.ts', plot: 'src/plot/index.ts' };
const BUILD = fileURLToPath(new URL('build', import.meta.url));
const ALGEBRA_BINARIES = ['build/kernels.wasm', 'build/kernels-shared.wasm'];

/** Inlines every binary in build/, as a function that compiles it synchronously. For Vite, add `enforce: 'pre'`. */
export function binaries() {
  const names = readdirSync(BUILD).filter((name) => name.endsWith('.wasm'));
  return wasm({ targetEnv: 'auto-inline', sync: names.map((name) => resolve(BUILD, name)) });
}

/** Strips the types, which `tsc` checks. An import of a source file names it as it would be once compiled. */
const typescript = {
  name: 'typescript',
  resolveId(source, importer) {
    if (!importer?.endsWith('.ts') || !/^\..*\.js$/.test(source)) return null;
    const file = resolve(dirname(importer), source.replace(/js$/, 'ts'));
    return existsSync(file) ? file : null;
  },
  transform(code, id) {
    if (!id.endsWith('.ts')) return null;
    const tsconfigRaw = readFileSync('tsconfig.json', 'utf8');
    return transform(code, { loader: 'ts', target: 'es2022', sourcemap: true, sourcefile: id, tsconfigRaw });
  },
};

/**
 * On import the loader assigns to Object.hasOwn, which throws where built-ins are frozen, and makes a TextDecoder, which
 * Jest's jsdom lacks. Every supported runtime has the first, and the loader decodes strings without the second. Its
 * helpers for managed objects are 2 kB that no bundler can drop, and the kernels have no such objects.
 */
const leanLoader = {
  name: 'lean-loader',
  transform(code, id) {
    if (!id.endsWith(['@assemblyscript', 'loader', 'index.js'].join(sep))) return null;
    for (const [before, after] of [
      [
        /^Object\.hasOwn = /m,
        '/*! @assemblyscript/loader, changed to do nothing on import, and without managed objects. */ void ',
      ],
      [/^const utf16 = new TextDecoder.*/m, 'const utf16 = undefined;'],
      [/postInstantiate\(extended, instance\)/g, 'instance.exports'],
    ]) {
      if (!before.test(code)) this.error(`The loader does not have ${before}.`);
      code = code.replace(before, after);
    }
    // No line has moved, so the source map holds.
    return { code, map: null };
  },
};

/**
 * For the files that browsers fetch. Base64 hides a binary's repeats from gzip, so it is written in hexadecimal, which
 * comes out a fifth smaller. The shared binary is the private one with its one other digit put in.
 */
const compressibleBinaries = {
  name: 'compressible-binaries',
  transform(code, id) {
    if (!id.endsWith('.wasm')) return null;
    const hex = readFileSync(id, 'hex');
    const [original, shared] = ALGEBRA_BINARIES.map((file) => resolve(file));
    let [head, digits] = [`export const hex = '${hex}';`, 'hex'];
    if (id === shared) {
      const other = readFileSync(original, 'hex');
      const at = [...hex].findIndex((digit, n) => digit !== other[n]);
      if (hex.slice(at + 1) !== other.slice(at + 1))
        this.error('The two binaries differ in more than a digit.');
      head = `import { hex } from ${JSON.stringify(original)};`;
      digits = `(hex.slice(0, ${at}) + '${hex[at]}' + hex.slice(${at + 1}))`;
    }
    const base64 = `btoa(${digits}.replace(/../g, (byte) => String.fromCharCode(parseInt(byte, 16))))`;
    return { code: head + code.replace(/'AGFzb[^']*'/, base64), map: { mappings: '' } };
  },
};

/** What turns the source into JavaScript, with the kernels inlined. */
export const sourcePlugins = () => [
  typescript,
  nodeResolve(),
  commonjs({ include: /node_modules[\\/]papaparse/ }),
  leanLoader,
  binaries(),
];

/**
 * Each ES file has all that a module reaches, less what an earlier file has. So the other entries share the main one's
 * classes and memory, and a page fetches few files. A bundle of the algebra alone leaves `core` out whole, with the constants that
 * a bundler cannot prove unused; and it has its binaries first, since in the midst of code they would spoil its gzip.
 * A binary that the algebra does not reach goes with the code that imports it.
 */
const CHUNKS = [
  ['binaries', ...ALGEBRA_BINARIES],
  ['algebra', 'src/algebra/index.ts'],
  ['core', LIBRARY.index],
  ['fit-core', LIBRARY.fit],
  ['plot-core', LIBRARY.plot],
];

function chunks() {
  let owners;
  return (id, { getModuleInfo }) => {
    if (!owners) {
      owners = new Map();
      const claim = (module, chunk) => {
        if (owners.has(module)) return;
        if (!getModuleInfo(module).isEntry) owners.set(module, chunk);
        for (const imported of getModuleInfo(module).importedIds) claim(imported, chunk);
      };
      for (const [chunk, ...files] of CHUNKS) for (const file of files) claim(resolve(file), chunk);
    }
    return owners.get(id);
  };
}

/**
 * Parsing is much of a start-up, and short ASCII text is parsed soonest. Functions keep their names for stack traces.
 * This is the slowest step of a build, so each chunk's last outcome is kept, under a hash of all that it follows from.
 */
function compact() {
  const format = { ascii_only: true, max_line_len: 160, preserve_annotations: true };
  const plugin = terser({ compress: false, keep_classnames: true, keep_fnames: true, format, maxWorkers: 2 });
  const setting = ['rollup.config.mjs', 'package-lock.json'].map((file) => readFileSync(file, 'utf8')).join();
  return {
    name: 'compact',
    async renderChunk(code, chunk, options) {
      const hash = createHash('sha256').update(setting).update(code).digest('hex');
      const file = resolve(
        BUILD,
        'compact',
        `${chunk.isEntry ? 'entry' : 'chunk'}-${chunk.name}.${options.format}`,
      );
      const kept = existsSync(file) ? readFileSync(file, 'utf8') : '';
      // The hash comes last, so that a file cut short is not taken.
      if (kept.endsWith(hash)) return JSON.parse(kept.slice(0, -hash.length));
      const result = await plugin.renderChunk.call(this, code, chunk, options);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, JSON.stringify(result) + hash);
      return result;
    },
  };
}

function code(input, output, ...plugins) {
  return {
    input,
    // Only the command has dependencies at run time. Those of the library are bundled.
    external: (id) =>
      id.startsWith('node:') || Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`)),
    plugins: [...sourcePlugins(), ...plugins, compact()],
    output: {
      dir: 'dist',
      sourcemap: true,
      minifyInternalExports: false,
      hoistTransitiveImports: false,
      generatedCode: 'es2015',
      ...output,
    },
  };
}

/**
 * A program must get one copy of the library, however it loads it. Bundlers can `require` the ES modules. Runtimes `import`
 * the CommonJS files through these: `node.js` is plain to any tool, and `sync.js` spares newer versions of Node the slow
 * search for a CommonJS file's exports. The declarations are shared in the same way.
 */
const importable = {
  name: 'importable',
  generateBundle(_options, bundle) {
    for (const name of Object.keys(LIBRARY)) {
      const emit = (extension, source) =>
        this.emitFile({ type: 'asset', fileName: `${name}.${extension}`, source });
      const names = bundle[`${name}.cjs`].exports.join(', ');
      emit('node.js', `import library from './${name}.cjs';\nexport const { ${names} } = library;\n`);
      emit(
        'sync.js',
        `import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\nexport const { ${names} } = require('./${name}.cjs');\n`,
      );
      emit('d.ts', `export * from './${name}.cjs';\n`);
    }
  },
};

const clean = { name: 'clean', renderStart: () => rmSync('dist', { recursive: true, force: true }) };

function licenceFiles(name) {
  // The loader's package has no licence file of its own.
  const folder = name === '@assemblyscript/loader' ? 'assemblyscript' : name;
  const files = readdirSync(`node_modules/${folder}`).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file.`);
  return files.map((file) => `${folder}/${file}`);
}

/** The licences of the packages that these modules come from. */
export function licenceText(moduleIds) {
  const packageOf = (id) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll(sep, '/'))?.[1] ?? [];
  const section = (name, file) =>
    `===== ${name}: ${file} =====\n\n${readFileSync(`node_modules/${file}`, 'utf8').trim()}\n`;
  const names = [...new Set(moduleIds.flatMap(packageOf))].sort();
  return names.flatMap((name) => licenceFiles(name).map((file) => section(name, file))).join('\n');
}

const licences = {
  name: 'licences',
  generateBundle(_options, bundle) {
    const text = licenceText(Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []));
    const source = `The files beside this one include code under these licences.\n\n${text}`;
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source });
  },
};

export default [
  code(
    { ...LIBRARY, cli: 'src/cli/main.ts' },
    { format: 'es', chunkFileNames: '[name].js', manualChunks: chunks() },
    compressibleBinaries,
    clean,
    licences,
  ),
  // The hash keeps a running process from reading a chunk of another version, installed meanwhile.
  code(
    LIBRARY,
    {
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      manualChunks: lazyChunkOf,
    },
    lazyChunks,
    importable,
  ),
  {
    input: LIBRARY,
    plugins: [dts()],
    output: {
      dir: 'dist',
      entryFileNames: '[name].d.cts',
      chunkFileNames: 'shared.d.cts',
      minifyInternalExports: false,
    },
  },
];

// The CommonJS files, which are what Node runs. Parsing is most of a start-up, and a job needs a small part of the
// library, so each chunk is read when one of its names is first used. Two chunks may call each other, but only one
// may use the other at its top level.
import { relative, sep } from 'node:path';

/**
 * The first pattern that fits a module names its chunk; otherwise its folder of src/ does. A class that an entry exports
 * is needed on import, so the two are cut from the code behind their methods.
 */
const CUTS = {
  base: /^src\/(base\/|algebra\/(sequence|options|operands)\.ts)/,
  'chain-class': /^src\/chain\/chain\.ts/,
  fallback: /^src\/kernels\/ts\//,
  threads: /^(src\/kernels\/wasm\/threads\.ts|build\/kernels-shared\.wasm)/,
  likelihood: /^(src\/(sojourn\/likelihood\/|kernels\/laws\/likelihood\.ts)|build\/likelihood\.wasm)/,
  laws: /^(src\/kernels\/laws\/|build\/laws\.wasm)/,
  product: /^(src\/(kernels\/|algebra\/(engine\/|(call|convolve|termwise)\.ts))|build\/kernels\.wasm)/,
  solve:
    /^src\/algebra\/(sparse\/|(equation|relative\/long-axis|inversion\/(origin|recurrence|newton|halving|fastest))\.ts)/,
  inverse: /^src\/algebra\/(inversion\/|inverse\.ts)/,
  relative: /^src\/algebra\/relative\//,
  race: /^src\/sojourn\/(race\/|(residual|in-service)\.ts)/,
  usage:
    /^src\/sojourn\/(usage|ray|sheared|integrate|hazard|project|families\/(rate-panels|usage-flows))\.ts/,
  derived: /^src\/sojourn\/(covariates|derived-models|custom|cure|random)\.ts/,
  moments: /^src\/chain\/(moments|simulation)\//,
  grid: /^src\/reliability\/grid\//,
  forecast: /^src\/fit\/(forecast|check)\//,
};

/** A package goes with the first chunk that imports it. What decodes a binary serves several, so it is in the base. */
export function lazyChunkOf(id, { getModuleInfo }) {
  if (getModuleInfo(id).isEntry) return undefined;
  if (id.startsWith('\0wasm')) return 'base';
  const path = relative('.', id).replaceAll(sep, '/');
  return Object.keys(CUTS).find((name) => CUTS[name].test(path)) ?? /^src\/(\w+)\//.exec(path)?.[1];
}

/**
 * Until a chunk is read, a proxy stands for it, and puts the chunk itself in its place. Chunks reach each other only
 * through here, so the library stays one copy even if a test runner empties the cache of modules between two reads.
 */
const linker = (chunks) => `'use strict';
const files = {
${chunks.map(({ name, fileName }) => `  '${name}': () => require('./${fileName}'),`).join('\n')}
};
const read = new Map();
const reading = new Set();

function load(name) {
  if (read.has(name)) return read.get(name);
  if (reading.has(name)) throw new Error('The chunk ' + name + ' is needed to define itself: see CUTS in rollup.lazy.mjs.');
  const chunk = {};
  reading.add(name);
  try {
    files[name]()(chunk, link);
  } finally {
    reading.delete(name);
  }
  read.set(name, chunk);
  return chunk;
}

function link(name, rebind) {
  return read.get(name) ?? new Proxy({}, { get: (_, key) => rebind(load(name))[key] });
}

module.exports = link;
`;

/** Every change stays on its line, before the end of any code from a source, so the source maps hold. */
const linked = {
  name: 'lazy-chunks',
  // A circle does no harm, as no chunk is read merely because another names it.
  onLog: (_level, { code }) => code !== 'CIRCULAR_CHUNK',
  renderChunk(code, chunk, _options, { chunks }) {
    const imported = new Map();
    code = code.replace(/^(?:const (\S+) = )?require\('\.\/(.+)'\);$/gm, (_line, variable, file) => {
      if (!variable) return '';
      imported.set(variable, chunks[file]);
      return `let ${variable} = $link('${chunks[file].name}', ($chunk) => ${variable} = $chunk);`;
    });
    if (/\brequire\('\.\//.test(code))
      this.error(`${chunk.name} reads a chunk in a way that is not known here.`);
    if (!chunk.isEntry)
      return { code: `module.exports = $eager(function (exports, $link) { ${code}\n});`, map: null };

    const isFunction = (name, { moduleIds }) => {
      const declaration = new RegExp(`^(export )?(async )?function ${name}\\(`, 'm');
      return moduleIds.some((id) => declaration.test(this.getModuleInfo(id).code));
    };
    // An entry's function is a stub, so that to import it is not yet to use it. The key gives it its name.
    code = code.replace(/^exports\.(\w+) = (\S+)\.\1;$/gm, (line, name, variable) =>
      isFunction(name, imported.get(variable))
        ? `exports.${name} = { ${name}: (...args) => ${variable}.${name}(...args) }.${name};`
        : line,
    );
    return { code: code.replace("'use strict';", "$& const $$link = require('./link.cjs');"), map: null };
  },
  generateBundle(_options, bundle) {
    const chunks = Object.values(bundle).filter(({ type, isEntry }) => type === 'chunk' && !isEntry);
    this.emitFile({ type: 'asset', fileName: 'link.cjs', source: linker(chunks) });
  },
};

/** V8 parses a function in brackets once, not twice. A minifier would drop bare ones, so they pass it as a call. */
const eager = {
  name: 'eager',
  renderChunk: {
    order: 'post',
    handler: (code) => ({ code: code.replace('$eager(', '      ('), map: null }),
  },
};

export const lazyChunks = [linked, eager];

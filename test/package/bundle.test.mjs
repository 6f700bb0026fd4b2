import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { example } from '../chain/helpers.js';
import { examplesOf, readPage } from '../docs/markdown.mjs';
import { Project } from './project.mjs';

const user = new Project();
beforeAll(() => user.copyLibrary());
afterAll(() => user.remove());

/** A program as Vite ships it to a browser: one minified file. */
async function bundle(program) {
  const { output } = await build({
    root: user.folder,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rolldownOptions: { input: user.write('program.mjs', program) } },
  });
  expect(output).toHaveLength(1);
  return output[0];
}

async function bundleByEsbuild(program) {
  const entryPoints = [user.write('program.mjs', program)];
  const { outputFiles } = await esbuild.build({
    entryPoints,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

describe('a bundle', () => {
  const [readme] = examplesOf(readPage('README.md'));
  const PRODUCT = `import { convolve, MatrixSequence } from 'markov-renewal';
    const ones = MatrixSequence.ones({ horizon: 9 });
    console.log(convolve(ones, ones, { backend: 'wasm' }).get(9));`;

  // These sizes guard against accidents, such as a table or a dependency that nothing drops.
  it.each([
    ['convolve alone', 38_000, PRODUCT, '10'],
    ["the README's example", 122_000, readme.code, readme.output],
  ])('of %s is at most %i bytes gzipped, WASM included', async (name, limit, program, output) => {
    const code = await bundleByEsbuild(program);
    expect(await user.node(user.write('bundle.mjs', code))).toBe(`${output}\n`);
    const size = gzipSync(code, { level: 9 }).length;
    console.log(`${name}: ${size} bytes gzipped.`);
    expect(size).toBeLessThanOrEqual(limit);
  });

  it('of the chain alone matches the reference on WASM', async () => {
    const { code } = await bundle(`import { MarkovRenewalChain } from 'markov-renewal';
      const chain = new MarkovRenewalChain(JSON.parse(process.argv[2]), { backend: 'wasm' });
      console.log(chain.renewalFunction([20, 16]).get([20, 16], 2, 2));`);
    const printed = await user.node(user.write('bundle.mjs', code), JSON.stringify(example.model));
    expect(Number(printed)).toBeCloseTo(example.renewalFunction.data.at(-1), 12);
  });

  it.each([
    ['Vite', async (program) => (await bundle(program)).code],
    ['esbuild', bundleByEsbuild],
  ])('by %s has one copy for import and require', async (_name, bundler) => {
    user.write('other.cjs', `exports.Chain = require('markov-renewal').MarkovRenewalChain;`);
    const code = await bundler(`import { MarkovRenewalChain } from 'markov-renewal';
      import { Chain } from './other.cjs';
      console.log(Chain === MarkovRenewalChain);`);
    expect(await user.node(user.write('bundle.mjs', code))).toBe('true\n');
  });

  it('of the algebra alone leaves the chain and the sojourn families out', async () => {
    const { code } = await bundle(`import { inverse } from 'markov-renewal'; console.log(inverse);`);
    expect(code).toContain('gauss-jordan');
    expect(code).not.toMatch(/bivariate-poisson|transitionFunction/);
  });

  it('of the whole main entry holds nothing of fit, of the command or of Node', async () => {
    const { code, moduleIds } = await bundle(`import * as all from 'markov-renewal'; console.log(all);`);
    expect(
      moduleIds
        .map((id) => basename(id))
        .filter((name) => !/^(program|runtime|index|core|algebra|binaries)\./.test(name)),
    ).toEqual([]);
    expect(code).not.toMatch(/MissingQuotes|logLikelihood|<svg|w3\.org/);
  });
});

describe('importing', () => {
  it.each([
    ['markov-renewal', []],
    ['markov-renewal/fit', []],
    // The deflate library looks whether there is one, and does without.
    ['markov-renewal/plot', ['TextDecoder']],
  ])('%s makes nothing and changes no global', async (entry, used) => {
    const program = `
      const used = [];
      for (const name of ['WebAssembly', 'SharedArrayBuffer', 'Worker', 'TextDecoder', 'Intl', 'setTimeout']) {
        const value = globalThis[name];
        Object.defineProperty(globalThis, name, { get: () => (used.push(name), value) });
      }
      const before = Reflect.ownKeys(globalThis);
      await import('${entry}');
      const added = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
      console.log(JSON.stringify({ used: [...new Set(used)], added: added.map(String) }));`;
    // Frozen built-ins turn any patch to them into an error.
    const found = await user.node('--frozen-intrinsics', user.write('import.mjs', program));
    expect(JSON.parse(found)).toEqual({ used, added: [] });
  });

  it('the main entry reads four files, and no module of Node or of another package', () => {
    const importsOf = (file) =>
      [
        ...readFileSync(`dist/${file}`, 'utf8').matchAll(
          /(?:}\s*from|\bimport\(?|\brequire\()\s*["']([^"']+)["']/g,
        ),
      ].map((match) => match[1]);
    const files = new Set(['./index.js']);
    for (const file of files) for (const imported of importsOf(file)) files.add(imported);
    expect([...files].sort()).toEqual(['./algebra.js', './binaries.js', './core.js', './index.js']);
  });
});

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { example } from '../chain/helpers.js';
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

describe('a bundle', () => {
  it('of the chain alone is at most 50 kB gzipped, WASM included', async () => {
    const { code } = await bundle(`import { MarkovRenewalChain } from 'markov-renewal';
      const chain = new MarkovRenewalChain(JSON.parse(process.argv[2]), { backend: 'wasm' });
      console.log(chain.renewalFunction([20, 16]).get([20, 16], 2, 2));`);
    const printed = await user.node(user.write('bundle.mjs', code), JSON.stringify(example.model));
    expect(Number(printed)).toBeCloseTo(example.renewalFunction.data.at(-1), 12);
    const size = gzipSync(code, { level: 9 }).length;
    console.log(`The chain alone: ${size} bytes gzipped.`);
    expect(size).toBeLessThanOrEqual(50_000);
  });

  it('of the algebra alone leaves the chain and the sojourn families out', async () => {
    const { code } = await bundle(`import { inverse } from 'markov-renewal'; console.log(inverse);`);
    expect(code).toContain('gauss-jordan');
    expect(code).not.toMatch(/bivariate-poisson|transitionFunction/);
  });

  it('of the whole main entry holds nothing of fit, of the command or of Node', async () => {
    const { code, moduleIds } = await bundle(`import * as all from 'markov-renewal'; console.log(all);`);
    expect(
      moduleIds.map((id) => basename(id)).filter((name) => !/^(program|runtime|index|core)\./.test(name)),
    ).toEqual([]);
    expect(code).not.toMatch(/CsvError|logLikelihood/);
  });
});

describe('importing', () => {
  it.each(['markov-renewal', 'markov-renewal/fit'])(
    '%s makes nothing and changes no global',
    async (entry) => {
      const program = `
      const used = [];
      for (const name of ['WebAssembly', 'SharedArrayBuffer', 'Worker', 'TextDecoder', 'Intl', 'setTimeout']) {
        const value = globalThis[name];
        Object.defineProperty(globalThis, name, { get: () => (used.push(name), value) });
      }
      const before = Reflect.ownKeys(globalThis);
      await import('${entry}');
      const added = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
      console.log(JSON.stringify({ used, added: added.map(String) }));`;
      // Frozen built-ins turn any patch to them into an error.
      const found = await user.node('--frozen-intrinsics', user.write('import.mjs', program));
      expect(JSON.parse(found)).toEqual({ used: [], added: [] });
    },
  );

  it('the main entry reads two files, and no module of Node or of another package', () => {
    const importsOf = (file) =>
      [
        ...readFileSync(`dist/${file}`, 'utf8').matchAll(
          /(?:}\s*from|\bimport\(?|\brequire\()\s*["']([^"']+)["']/g,
        ),
      ].map((match) => match[1]);
    expect(new Set(importsOf('index.js'))).toEqual(new Set(['./core.js']));
    expect(importsOf('index.cjs')).toEqual(['./core.cjs']);
    expect([...importsOf('core.js'), ...importsOf('core.cjs')]).toEqual([]);
  });
});

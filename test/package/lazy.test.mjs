// Node reads each CommonJS chunk on first use.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Project } from './project.mjs';

const user = new Project();
beforeAll(() => user.copyLibrary());
afterAll(() => user.remove());

const printed = async (program) => JSON.parse(await user.node(user.write('program.cjs', program)));
const PRODUCT = `const ones = library.MatrixSequence.ones({ horizon: [40, 40] });
  const count = library.convolve(ones, ones, { backend: 'wasm' }).get([40, 40]);`;

it('a product reads nothing of the chain, the distributions or the fallback', async () => {
  const { count, files } = await printed(`const library = require('markov-renewal');
    ${PRODUCT}
    console.log(JSON.stringify({ count, files: Object.keys(require.cache) }));`);
  expect(count).toBeCloseTo(41 * 41, 9);
  const chunks = files.flatMap((file) => /([\w-]+)-[\w-]{8}\.cjs$/.exec(file)?.[1] ?? []);
  expect(chunks.sort()).toEqual(['base', 'chain-class', 'product']);
});

it('the library stays one copy when the cache of modules is emptied before a first call', async () => {
  const count = await printed(`const library = require('markov-renewal');
    for (const file of Object.keys(require.cache)) delete require.cache[file];
    ${PRODUCT}
    console.log(count);`);
  expect(count).toBeCloseTo(41 * 41, 9);
});

it('any chunk can be the first that is read', async () => {
  const names = [...readFileSync('dist/link.cjs', 'utf8').matchAll(/^ {2}'([\w-]+)':/gm)].map(
    ([, name]) => name,
  );
  expect(names).toHaveLength(readdirSync('dist').filter((file) => /-[\w-]{8}\.cjs$/.test(file)).length);
  const unset = await printed(`const file = require.resolve('./node_modules/markov-renewal/dist/link.cjs');
    const unset = ${JSON.stringify(names)}.flatMap((name) => {
      delete require.cache[file];
      let chunk;
      require(file)(name, (read) => (chunk = read)).any;
      return Object.keys(chunk).filter((key) => chunk[key] === undefined);
    });
    console.log(JSON.stringify(unset));`);
  expect(unset).toEqual([]);
});

it.each(['index', 'fit', 'plot'])(
  '%s has the same exports as the ES module that bundlers take',
  async (entry) => {
    // With no arguments, a function gives a refusal in its own words.
    const program = `const outcome = (call) => Promise.resolve().then(call).catch(String);
      const described = (library) => Promise.all(Object.keys(library).sort().map(async (key) =>
        [key, library[key].name, /^[A-Z]/.test(key) || await outcome(library[key])]));
      const path = './node_modules/markov-renewal/dist/${entry}';
    Promise.all([import(path + '.js'), import(path + '.sync.js'), require(path + '.cjs')])
      .then((all) => Promise.all(all.map(described))).then((all) => console.log(JSON.stringify(all)));`;
    const [expected, ...others] = await printed(program);
    expect(expected.length).toBeGreaterThan(0);
    expect(others).toEqual([expected, expected]);
  },
);

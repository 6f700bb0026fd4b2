// The built library on each runtime that it serves. Node comes from conda-forge, by micromamba; Bun, Deno and Jest
// come from their makers' npm packages.
import { beforeAll, afterAll, describe, expect, it } from 'vitest';
import { examplesOf, readPage } from '../docs/markdown.mjs';
import { expectFitted } from './expected.mjs';
import { Project, required } from './project.mjs';

const NODES = [20, 22, 24];
const PACKAGES = ['bun@1.5.0', 'deno@2.9.6', 'jest@30.5.2', 'jest-environment-jsdom@30.5.2'];

const user = new Project();
const [example] = examplesOf(readPage('README.md'));
const readme = `${example.code}\nconsole.log(activeBackend());`;

/** A fit from CSV and a call on two threads. The product of two sequences of ones counts the points of a box. */
const WORK = `async function work(main, fit, fitRecords) {
  const threads = await main.startThreads(2);
  const ones = main.MatrixSequence.ones({ horizon: [300, 200] });
  const count = main.convolve(ones, ones, { threads: 2, method: 'fft' }).get([300, 200]);
  return { threads, count, fitted: fitRecords({ main, fit }), backend: main.activeBackend() };
}`;

function expectWorked({ threads, count, fitted, backend }) {
  expect(backend).toBe('wasm');
  expect(threads).toBe(2);
  expect(count).toBeCloseTo(301 * 201, 6);
  expectFitted(fitted);
}

beforeAll(async () => {
  for (const version of NODES) {
    const where = [
      '--prefix',
      user.path(`node${version}`),
      '--override-channels',
      '--channel',
      'conda-forge',
    ];
    await user.run('micromamba', 'create', '--yes', '--quiet', ...where, `nodejs=${version}`);
  }
  await user.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...PACKAGES);
  user.copyLibrary();
  user.copy('test/package/probe.mjs');
  user.write('readme.mjs', `import { activeBackend } from 'markov-renewal';\n${readme}`);
  user.write(
    'work.mjs',
    `import * as main from 'markov-renewal';
    import * as fit from 'markov-renewal/fit';
    import { fitRecords } from './probe.mjs';
    ${WORK}
    console.log(JSON.stringify(await work(main, fit, fitRecords)));`,
  );
  user.write(
    'copies.mjs',
    `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    const counts = [];
    for (const entry of ['markov-renewal', 'markov-renewal/fit', 'markov-renewal/plot']) {
      const [imported, names] = [await import(entry), Object.keys(require(entry))];
      counts.push([names.length > 0, names.filter((name) => imported[name] !== require(entry)[name])]);
    }
    console.log(JSON.stringify(counts));`,
  );
});

afterAll(() => user.remove());

const node = (version) => `node${version}/bin/node`;

it.each(NODES)('has Node %i to run on', async (version) => {
  expect(await user.run(user.path(node(version)), '--version')).toMatch(`v${version}.`);
});

describe.each([
  ['Node 20', node(20), []],
  ['Node 20 as it was before it could require a module', node(20), ['--no-experimental-require-module']],
  ['Node 20 without __proto__', node(20), ['--disable-proto=throw']],
  ['Node 22', node(22), []],
  ['Node 24', node(24), []],
  ['Bun', 'node_modules/.bin/bun', ['--no-install']],
  ['Deno', 'node_modules/.bin/deno', ['run', '--allow-read', '--cached-only']],
])('%s', (_name, program, flags) => {
  const run = (file) => user.run(user.path(program), ...flags, file);

  it("runs the README's example on WASM", async () => {
    expect(await run('readme.mjs')).toBe(`${example.output}\nwasm\n`);
  });

  it('fits a CSV file, and shares a call between threads', async () => {
    expectWorked(JSON.parse(await run('work.mjs')));
  });

  it('has one copy of each entry for import and require', async () => {
    expect(JSON.parse(await run('copies.mjs'))).toEqual(new Array(3).fill([true, []]));
  });
});

it("Jest with jsdom runs the README's example, a fit and a call on threads", async () => {
  user.write(
    'jsdom.test.js',
    `const { activeBackend } = require('markov-renewal');
    test('the library', async () => {
      const printed = [];
      const console = { log: (line) => printed.push(line) };
      ${required(readme)}
      ${WORK}
      ${readPage('test/package/probe.mjs').replace(/^export /gm, '')}
      const worked = await work(require('markov-renewal'), require('markov-renewal/fit'), fitRecords);
      const found = { printed, worked, decoder: typeof TextDecoder };
      require('node:fs').writeFileSync('found.json', JSON.stringify(found));
    }, 60_000);`,
  );
  await user.node('node_modules/jest/bin/jest.js', '--env=jsdom', '--no-cache', '--transform={}');
  const { printed, worked, decoder } = JSON.parse(readPage(user.path('found.json')));
  expect(decoder).toBe('undefined');
  expect(printed).toEqual([example.output, 'wasm']);
  expectWorked(worked);
});

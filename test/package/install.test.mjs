import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { example } from '../chain/helpers.js';
import { expectFitted, expectSolved, paperModel } from './expected.mjs';
import { Project, required } from './project.mjs';

const tool = (name) => resolve('node_modules/.bin', name);

/** A repository of the checkout's files as they are now, committed or not. Nothing built is among them. */
const source = new Project();
const packed = new Project();
const tarball = () => packed.path(readdirSync(packed.folder).find((name) => name.endsWith('.tgz')));

beforeAll(async () => {
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of String(files).split('\0')) if (existsSync(file)) source.copy(file, file);
  await source.run('git', 'init');
  await source.run('git', 'add', '.');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await source.run('git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Copy');
  await packed.run('npm', 'pack', '--ignore-scripts', resolve('.'));
});

afterAll(() => [source, packed].forEach((project) => project.remove()));

const PROGRAMS = {
  paper: readFileSync('examples/paper.mjs', 'utf8'),
  solve: `import * as main from 'markov-renewal';
import * as fit from 'markov-renewal/fit';
import('./probe.mjs').then(({ solve, fitRecords }) => {
  const solved = solve({ main }, ${JSON.stringify(paperModel)});
  console.log(JSON.stringify({ solved, fitted: fitRecords({ main, fit }) }));
});`,
  // Counts the memories that are made while both entries work.
  share: `import * as main from 'markov-renewal';
import * as fit from 'markov-renewal/fit';
let memories = 0;
WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct: (Memory, args) => (memories++, new Memory(...args)) });
const spells = fit.readSpells('days\\n1\\n2\\n2\\n3\\n', { axes: ['days'] });
const isSequence = fit.empiricalKernel(spells) instanceof main.MatrixSequence;
let isChain;
fit.bootstrap(spells, (chain) => {
  isChain = chain instanceof main.MarkovRenewalChain;
  return chain.renewalFunction(10).get(10);
}, { family: 'geometric', seed: 1, replicates: 40 });
console.log(JSON.stringify({ isSequence, isChain, backend: main.activeBackend(), memories }));`,
};

const TYPED = `import { MarkovRenewalChain, type MatrixSequence } from 'markov-renewal';
import { fit, readSpells } from 'markov-renewal/fit';
const { model } = fit(readSpells('', { axes: ['days'] }), { family: 'weibull' });
export const visits: MatrixSequence = new MarkovRenewalChain(model).renewalFunction(10);
// @ts-expect-error
new MarkovRenewalChain(model, { backend: 'gpu' });`;

describe.each([
  ['the tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(source.folder)}`],
])('the package, installed from %s', (_name, address) => {
  const user = new Project();

  beforeAll(async () => {
    await user.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', address());
    user.copy('test/package/probe.mjs');
    for (const [name, text] of Object.entries(PROGRAMS)) {
      user.write(`${name}.mjs`, text);
      user.write(`${name}.cjs`, required(text));
    }
  });

  afterAll(() => user.remove());

  describe.each([
    ['import', 'mjs', []],
    // Newer versions of Node would let an ES module be required, and so hide that one was.
    ['require', 'cjs', process.features.require_module ? ['--no-experimental-require-module'] : []],
  ])('by %s', (_way, extension, flags) => {
    it("runs the paper's example on WASM", async () => {
      const report = await user.node(...flags, `paper.${extension}`);
      expect(report).toContain('Backend: wasm');
      const returns = example.passageMoments.filter(({ from, to }) => from === to);
      const correlations = returns.map(({ correlation }) => correlation.toFixed(3));
      expect(report).toMatch(new RegExp(correlations.join(' +')));
    });

    it.each([
      ['on WASM', [], 'wasm'],
      ['on the fallback under --jitless', ['--jitless'], 'ts'],
      ['where built-ins are frozen', ['--frozen-intrinsics'], 'wasm'],
    ])('matches the reference %s', async (_where, more, backend) => {
      const { solved, fitted } = JSON.parse(await user.node(...flags, ...more, `solve.${extension}`));
      expectSolved(solved, backend);
      expectFitted(fitted);
    });

    it('has the same classes and one memory in both entries', async () => {
      const found = JSON.parse(await user.node(...flags, `share.${extension}`));
      expect(found).toEqual({ isSequence: true, isChain: true, backend: 'wasm', memories: 1 });
    });
  });

  // A WebAssembly memory reserves 8 GiB of addresses or more, whatever its size. Only Linux enforces the limit.
  it.runIf(process.platform === 'linux')('falls back where ulimit -v refuses the memory', async () => {
    const output = await user.run('sh', '-c', 'ulimit -v 3000000 && exec "$0" solve.mjs', process.execPath);
    expectSolved(JSON.parse(output).solved, 'ts');
  });

  it('has types that need neither those of Node nor those of the DOM', async () => {
    const files = ['typed.mts', 'typed.cts'].map((name) => user.write(name, TYPED));
    const options = ['--strict', '--noEmit', '--module', 'node16', '--lib', 'es2022'];
    expect(await user.run(tool('tsc'), ...options, ...files)).toBe('');
  });

  it('has the same types for import and require', async () => {
    const maker = `import { MatrixSequence } from 'markov-renewal';
      export const ones = MatrixSequence.ones({ horizon: 1 });`;
    const taker = `import { plot } from 'markov-renewal/plot';
      import { ones } from './maker.cjs';
      export const svg: string = plot(ones);`;
    const files = [user.write('maker.cts', maker), user.write('taker.mts', taker)];
    expect(await user.run(tool('tsc'), '--strict', '--noEmit', '--module', 'node16', ...files)).toBe('');
  });

  describe('the command', () => {
    const command = (...args) => user.run(user.path('node_modules/.bin/markov-renewal'), ...args);

    it('knows its version', async () => {
      const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
      expect(await command('--version')).toBe(`${version}\n`);
    });

    it("goes from a workbook to a forecast and a page by the README's commands", async () => {
      const [, script] = /## From a workbook[^]*?```sh\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'));
      const printed = await user.run('sh', '-e', '-c', script);
      expect(printed).toMatch(/age\.shape +2\.37[^]*expected cost[^]*95% interval[^]*months ahead/);
      expect(readFileSync(user.path('check.svg'), 'utf8')).toContain('<svg');
      expect(readFileSync(user.path('page.html'), 'utf8')).toContain('lives.xlsx');
    });

    it('goes from a spreadsheet to a cost and a figure', async () => {
      user.write('lives.csv', 'months,replaced\n10.25,1\n29.5,1\n20.25,0\n');
      await command(
        ...'fit lives.csv --axes months --event replaced --family exponential --rounding 0 -o model.json'.split(
          ' ',
        ),
      );
      const { value } = JSON.parse(
        await command(...'warranty model.json --limits 36 --cost 100 --json'.split(' ')),
      );
      // Two failures in 60 months make a Poisson process with 1.2 in 36.
      expect(value).toBeCloseTo(120, 3);
      await command(...'compute renewal-function model.json --horizon 36 --steps 1 -o visits.svg'.split(' '));
      expect(readFileSync(user.path('visits.svg'), 'utf8')).toContain('<svg');
    });
  });

  it('has source maps that lead a stack trace to the source', async () => {
    const program = `import('markov-renewal').then(({ inverse }) => inverse(1)).catch(({ stack }) => console.log(stack))`;
    expect(await user.node('--enable-source-maps', '-e', program)).toMatch(/src.algebra.inverse\.ts:\d+/);
  });

  it('exports the schema of a model', async () => {
    const keys = await user.node('-p', `require('markov-renewal/model.schema.json').required.join()`);
    expect(keys).toBe('states,axes,transitions\n');
  });

  it('carries its licence and those of the code that it bundles', () => {
    const read = (name) => readFileSync(user.path('node_modules/markov-renewal', name), 'utf8');
    expect(read('LICENSE')).toContain('MIT License');
    for (const words of ['Apache License', 'Matthew Holt', 'Nicolas DUBIEN']) {
      expect(read('dist/THIRD-PARTY-LICENSES.txt')).toContain(words);
    }
  });
});

describe('the tarball', () => {
  it('passes publint', async () => {
    expect(await packed.run(tool('publint'), '--strict', '--level', 'warning', tarball())).toContain(
      'All good',
    );
  });

  it('passes attw', async () => {
    expect(await packed.run(tool('attw'), tarball())).toContain('No problems found');
  });
});

import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as main from '../../dist/index.js';
import { expectFitted, expectSolved, paperModel } from '../package/expected.mjs';
import { draw } from '../package/probe.mjs';
import { Project } from '../package/project.mjs';
import { MODELS } from '../sojourn/models.js';
import { BROWSERS, launchBrowser } from './browsers.mjs';
import { ISOLATED, serve } from './server.mjs';

const site = new Project();
const AS_PUBLISHED = site.folder;
const BUILT_BY_VITE = site.path('dist');

const policy = (text) => ({ 'Content-Security-Policy': text });

/** A chain of one state for every sojourn family, and the paper's. */
const everyFamily = [
  paperModel,
  ...MODELS.map(([, axes, sojourn]) => ({
    states: ['on'],
    axes: ['x', 'y', 'z'].slice(0, axes),
    transitions: [{ from: 'on', to: 'on', probability: 1, sojourn }],
  })),
];

beforeAll(async () => {
  site.copy('test/browser/site', '.');
  site.copy('test/package/probe.mjs');
  site.copyLibrary();
  const importFrom = (main, fit) =>
    site.write('library.mjs', `export * as main from '${main}'; export * as fit from '${fit}';`);
  importFrom('markov-renewal', 'markov-renewal/fit');
  await build({ root: site.folder, configFile: false, logLevel: 'silent' });
  importFrom('./node_modules/markov-renewal/dist/index.js', './node_modules/markov-renewal/dist/fit.js');
});

afterAll(() => site.remove());

describe.each(BROWSERS)('in %s', (name) => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser(name)));
  afterAll(() => browser?.close());

  /** Opens the site afresh and runs one of its tasks, at `place`: 'onPage' or 'inWorker'. */
  async function perform(folder, headers, place, task, input) {
    const server = await serve(folder, { headers });
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    try {
      await page.goto(server.url);
      expect(errors).toEqual([]);
      const call = async (text) => {
        const { place, task, input } = JSON.parse(text);
        return JSON.stringify(await globalThis[place](task, input));
      };
      return JSON.parse(await page.evaluate(call, JSON.stringify({ place, task, input })));
    } finally {
      await page.close();
      await server.close();
    }
  }

  describe.each([
    ['as published', AS_PUBLISHED],
    ['built by Vite', BUILT_BY_VITE],
  ])('the package %s', (_form, folder) => {
    describe.each([
      ['on a page', 'onPage'],
      ['in a worker', 'inWorker'],
    ])('%s', (_where, place) => {
      it.each([
        ['on WASM', {}, 'wasm'],
        ['on WASM under a policy that allows it', policy("default-src 'self' 'wasm-unsafe-eval'"), 'wasm'],
        ['on the fallback under a policy that forbids WASM', policy("default-src 'self'"), 'ts'],
      ])("solves the paper's example %s", async (_how, headers, backend) => {
        expectSolved(await perform(folder, headers, place, 'solve', paperModel), backend);
      });

      it('reads and fits records', async () => {
        expectFitted(await perform(folder, {}, place, 'fitRecords'));
      });
    });

    it('draws the same seeded paths as Node, from every family', async () => {
      expect(await perform(folder, {}, 'onPage', 'draw', everyFamily)).toEqual(draw({ main }, everyFamily));
    });

    it('shares work with a second thread in a worker of an isolated page, with the same bits', async () => {
      const found = await perform(folder, ISOLATED, 'inWorker', 'compareThreads', paperModel);
      expect(found).toEqual({ isolated: true, sameBits: true, made: 1, worked: 1, failed: 0 });
    });

    it('has the second thread at work in the first call after startThreads', async () => {
      const found = await perform(folder, ISOLATED, 'inWorker', 'firstCall');
      expect(found).toEqual({ ready: 2, value: 200, worked: 1 });
    });
  });

  it.each([
    ['on a page', {}, 'onPage'],
    ['on an isolated page', ISOLATED, 'onPage'],
    ['in a worker of a page that is not isolated', {}, 'inWorker'],
  ])('threads: 2 keeps to one thread %s', async (_where, headers, place) => {
    const found = await perform(AS_PUBLISHED, headers, place, 'compareThreads', paperModel);
    expect(found).toMatchObject({ isolated: headers === ISOLATED, sameBits: true, made: 0 });
    expect(await perform(AS_PUBLISHED, headers, place, 'firstCall')).toEqual({
      ready: 1,
      value: 200,
      worked: 0,
    });
  });

  it('threads: 2 keeps to one thread under a policy that forbids the second', async () => {
    const headers = { ...ISOLATED, ...policy("default-src 'self' 'wasm-unsafe-eval'") };
    const found = await perform(AS_PUBLISHED, headers, 'inWorker', 'compareThreads', paperModel);
    expect(found).toMatchObject({ isolated: true, sameBits: true, worked: 0 });
    expect(await perform(AS_PUBLISHED, headers, 'inWorker', 'firstCall')).toEqual({
      ready: 1,
      value: 200,
      worked: 0,
    });
  });
});

// What needs a browser: elements, the pointer and the keys, files, storage and workers. test/page has the rest.
import { parse } from 'csv-parse/sync';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { BROWSERS, launchBrowser } from './browsers.mjs';
import { pageWith } from '../../src/formats/page-file.js';
import { editAtRandom, RECORDS } from '../page/random-edits.mjs';
import { Playground, selectorOf } from './playground.driver.mjs';
import { serve } from './server.mjs';

const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));
const paper = reference('paper-example');
const [textile] = reference('smmr');

const paperValue = (name, [t1, t2], i, j) => paper[name].data[((t1 * 17 + t2) * 3 + i) * 3 + j];
const [PAPER, MACHINE] = [1, 3];
const PAPER_TIMES = { 'at t1': 20, 'at t2': 16, 'open explore': true };

const renewal = (axes, sojourn) => ({
  states: ['on'],
  axes,
  transitions: [{ from: 'on', to: 'on', probability: 1, sojourn }],
});

/** The page shows five significant digits. */
function expectShown(found, expected) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((value, n) =>
    expect(Math.abs(found[n] - value)).toBeLessThanOrEqual(5.1e-5 * Math.abs(value)),
  );
}

let scratch, site, server, url, browser, user;

// As `npm run playground` builds and serves it, but in a folder and on a port of the test's own.
beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'playground-'));
  site = join(scratch, 'site');
  const settings = { root: 'src/page', logLevel: 'silent', build: { outDir: site } };
  await build(settings);
  server = await preview({ ...settings, preview: { port: 0 } });
  url = `http://127.0.0.1:${server.httpServer.address().port}/`;
});

afterAll(async () => {
  await server?.close();
  rmSync(scratch, { recursive: true, force: true });
});

/** Opens the page, as `user`. Whatever a test does, the page logs no error, and asks for nothing but itself. */
function visitsIn(name) {
  const visits = [];
  beforeAll(async () => void (browser = await launchBrowser(name)));
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const [visitor, address] of visits.splice(0)) {
      await visitor.context.close();
      expect(visitor.errors).toEqual([]);
      expect(
        visitor.requests.filter((other) => !other.startsWith(address) && !/^(data|blob):/.test(other)),
      ).toEqual([]);
    }
  });
  return async (address, options) => {
    user = await Playground.open(browser, address, scratch, options);
    visits.push([user, address]);
    return user;
  };
}

let pages = 0;
function onDisk(html) {
  const path = join(scratch, `page-${pages++}.html`);
  writeFileSync(path, html);
  return pathToFileURL(path).href;
}

/** The page as the command writes it. */
function pageOf(name, contents) {
  const bytes = Buffer.from(
    typeof contents === 'string' || Buffer.isBuffer(contents) ? contents : JSON.stringify(contents),
  );
  return onDisk(pageWith(readFileSync(join(site, 'index.html'), 'utf8'), { name, bytes }));
}

const paperPage = () => pageOf('paper.json', paper.model);

describe.each(BROWSERS)('saving the page in %s', { timeout: 300_000 }, (name) => {
  const visit = visitsIn(name);

  it('keeps a workbook, its reading, the terms and a mistake', async () => {
    await visit(pageOf('book.xlsx', readFileSync('test/records/files/book.xlsx')));
    expect([await user.settled(), await user.texts('#fit, .tile')]).toEqual(['asking', []]);
    await user.press('#confirm');
    await user.set({ 'limit hours': 'no limit', 'discount hours': 0.001, 'open table': true, periods: '' });
    const seen = await user.look();
    await visit(onDisk(await user.download('#keep', 'book.html')));
    expect(await user.look()).toEqual(seen);
    const { shape, scale } = await user.table('#fit');
    expectShown([shape[0], scale[0]], [1.68612, 1072.03]);
    expect(await user.set({ periods: 3 })).toBe('done');
    expect(await user.page.$$('details[open] #periods tbody tr')).toHaveLength(3);
  });

  it('keeps an edited model with its names as text, through a reload, a save and a drop', async () => {
    const clock = '</script><script>document.title="ran"</script><!--$&';
    await visit(
      pageOf(`${clock}.json`, { description: clock, ...renewal([clock], { family: 'geometric', p: 0.5 }) }),
    );
    expect([await user.text('#description'), await user.page.title()]).toEqual([
      clock,
      `${clock}.json · markov-renewal`,
    ]);
    expect(await user.text('#licences')).toContain('papaparse');
    await user.choose('coin.json', renewal([clock], { family: 'geometric', p: 0.5 }));
    await user.set({ [`limit ${clock}`]: 30, 'model transitions 0 sojourn p': '1/5' });
    await user.page.reload();
    await user.settled();
    expect(await user.text('#price .large')).toBe('6');
    const model = JSON.parse(await user.download('#save', 'model.json'));
    expect(model).toEqual({ version: 1, ...renewal([clock], { family: 'geometric', p: '1/5' }) });
    const saved = await user.download('#keep', 'coin.html');
    await user.pick(MACHINE);
    await user.drop('coin.html', saved);
    expect(await user.text('#price .large')).toBe('6');
    expect(await user.page.$$('body script')).toHaveLength(0);
  });

  it("shows the paper's values under the pointer, on both backends, and saves them with every digit", async () => {
    await visit(paperPage());
    await user.set(PAPER_TIMES);
    await user.pointAt('P', 15, 10);
    const at = (quantity) => paperValue(quantity, [15, 10], 0, 2);
    const expected = { P: at('transitionFunction'), U: at('renewalFunction'), G: at('firstPassageCdf') };
    for (const [quantity, value] of Object.entries({ ...expected, R: 1 - expected.G, A: 1 - expected.P })) {
      const { place, values } = await user.readOut(quantity);
      expect(place).toBe('t1 = 15, t2 = 10');
      expectShown(values, [value]);
    }
    expect((await user.texts('#timing b')).join()).toMatch(/^[\d.,]+ ms,[\d.,]+ ms$/);
    const rows = parse(await user.download('#figure-G button', 'first-passage-cdf.csv'), { columns: true });
    expect(rows).toHaveLength(21 * 17);
    for (const { t1, t2, value } of rows)
      expect(Number(value)).toBeCloseTo(paperValue('firstPassageCdf', [+t1, +t2], 0, 2), 12);
  });
});

describe.runIf(BROWSERS.includes('chromium'))('the page in Chromium', { timeout: 300_000 }, () => {
  const visit = visitsIn('chromium');

  it.each([
    ['a model', 1, () => pageOf('machine.json', readFileSync('examples/models/machine.json'))],
    ['records', 2, () => pageOf('lives.csv', RECORDS)],
  ])('has the results of its document after random edits of %s', async (_, seed, address) => {
    const editor = await visit(address());
    if ((await editor.settled()) === 'asking') {
      await editor.set({ 'role miles': '', 'role months': 'clock1', 'role failed': 'event' });
      await editor.press('#confirm');
    }
    const page = {
      controls: () => editor.controls(),
      set: (place, value) => editor.set({ [place]: value }),
      look: () => editor.look(),
    };
    const afresh = async () => {
      const name = seed === 1 ? 'machine.html' : 'lives.html';
      const other = await Playground.open(browser, onDisk(await editor.download('#keep', name)), scratch);
      return other.look().finally(() => other.context.close());
    };
    const { priced, mistaken } = await editAtRandom(page, afresh, { seed, count: 16, every: 8 });
    expect([priced > 5, mistaken > 0]).toEqual([true, true]);
  });

  it("listens on this machine alone, and fits every example to a phone's width", async () => {
    expect(server.httpServer.address().address).toBe('127.0.0.1');
    await visit(url, { viewport: { width: 360, height: 640 } });
    const bottoms = await user.page.$$eval('.tile', (tiles) =>
      tiles.map((tile) => tile.getBoundingClientRect().bottom),
    );
    expect([bottoms.length, Math.max(...bottoms) < 640]).toEqual([3, true]);
    await user.page.setViewport({ width: 320, height: 640 });
    for (const n of (await user.texts('#works option')).keys()) {
      await user.pick(n);
      expect(await user.set({ 'open model': true, 'open table': true })).toBe('done');
      expect(await user.texts('.error, mark, .outdated, .results .warning')).toEqual([]);
      const edges = await user.page.$$eval(
        ':is(.panel, .card, img, select, button, input):not(.scroller *)',
        (elements) => [
          document.documentElement.scrollWidth,
          ...elements.map((element) => element.getBoundingClientRect().right),
        ],
      );
      expect(Math.max(...edges)).toBe(320);
    }
  });

  it("draws curves with smmR's values from a dropped file, and refuses another where the user is looking", async () => {
    await visit(paperPage());
    await user.drop('textile.json', `// From smmR\n${JSON.stringify(textile.model)}`);
    await user.set({ [`at ${textile.model.axes[0]}`]: 50, 'open explore': true });
    await user.page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await user.drop('cut.json', '{\n"states": [');
    const { top, bottom } = await user.page.$eval('#refusal', (note) =>
      note.getBoundingClientRect().toJSON(),
    );
    expect([top >= 0, bottom < 200, await user.text('#refusal')]).toEqual([
      true,
      true,
      expect.stringContaining('line 2'),
    ]);
    expectShown((await user.readOut('P')).values, textile.transitionFunction.data.slice(450, 453));
    expectShown((await user.readOut('R')).values, [textile.reliability[50]]);
    expectShown([(await user.table('#moments'))['From 1 to failure'][1]], [textile.mttf[1]]);
  });

  it('works by keyboard alone, and keeps the caret through mistakes and results', async () => {
    await visit(paperPage());
    await user.set(PAPER_TIMES);
    const { keyboard } = user.page;
    const tabTo = async (selector) => {
      for (let presses = 0; !(await user.page.$(`${selector}:focus`)); presses++) {
        expect(presses).toBeLessThan(50);
        await keyboard.press('Tab');
      }
    };
    await user.enter('model transitions 0 sojourn alpha', '');
    expect(await user.settled()).toBe('stale');
    const gap = await user.page.$eval('input[aria-invalid]', (input) => {
      const note = document.getElementById(input.getAttribute('aria-describedby'));
      return note.getBoundingClientRect().top - input.getBoundingClientRect().bottom;
    });
    expect([gap > 0, gap < 20]).toEqual([true, true]);
    const { alpha } = paper.model.transitions[0].sojourn;
    for (const part of [`${alpha}.`, '0', 'e0']) {
      await keyboard.type(part);
      await user.settled();
    }
    expect(await user.value('model transitions 0 sojourn alpha')).toBe(`${alpha}.0e0`);
    await user.page.focus(selectorOf('target'));
    await tabTo('#figure-P .figure');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowUp', 'ArrowDown']) await keyboard.press(key);
    expectShown((await user.readOut('P')).values, [paperValue('transitionFunction', [18, 15], 0, 2)]);
    await tabTo('#figure-U button');
    await keyboard.press('Enter');
    expect(parse(await user.downloaded('renewal-function.csv'))).toHaveLength(1 + 21 * 17);
  });

  it('drops a long job for a newer one, and can stop and resume', async () => {
    await visit(paperPage());
    await user.set(PAPER_TIMES);
    await user.enter('at t1', 750);
    await user.enter('at t2', 750);
    await user.page.click('#stop');
    expect(await user.settled()).toBe('stopped');
    await user.page.click('#resume');
    expect(await user.text('#status')).toBe('Computing…');
    await user.page.waitForSelector('#measures:not(.outdated)');
    await user.set(PAPER_TIMES);
    expect(await user.text('#timing .hint')).toContain(`On ${21 * 17} points`);
    await expect.poll(() => user.page.workers().length, { timeout: 30_000 }).toBe(1);
  });

  it('works from any static server, and on TypeScript alone where WASM is forbidden', async () => {
    const plain = await serve(site, {
      headers: { 'Content-Security-Policy': "script-src 'unsafe-inline' blob:" },
    });
    const other = await Playground.open(browser, plain.url, scratch, { example: PAPER });
    try {
      await other.set(PAPER_TIMES);
      expect(await other.text('#timing .wasm b')).toBe('not available here');
      expectShown((await other.readOut('P')).values, [paperValue('transitionFunction', [20, 16], 0, 2)]);
    } finally {
      await other.context.close();
      await plain.close();
    }
  });
});

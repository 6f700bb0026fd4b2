import { parse } from 'csv-parse/sync';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { BROWSERS, launchBrowser } from './browsers.mjs';
import { pageWith } from '../../src/formats/page-file.js';
import { Playground } from './playground.driver.mjs';
import { serve } from './server.mjs';

const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));
const paper = reference('paper-example');
const [textile] = reference('smmr');
const downton = reference('downton').find(
  ({ correlation, limits }) => correlation > 0 && limits[0] !== limits[1],
);

const paperValue = (name, [t1, t2], i, j) => paper[name].data[((t1 * 17 + t2) * 3 + i) * 3 + j];
const PAPER = 1;
/** What a forecast says of any model that is not a fit, of few claims, and of the one engine with miles but no months. */
const FORECAST_NOTES =
  /^The interval covers chance alone|^Where there may be 50 claims or fewer|^For 1 unit the spell has some usage at an age of 0/;
const PAPER_LIMITS = { 'limits[0]': 20, 'limits[1]': 16 };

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

/** Gives each test of a suite a fresh visit to the page, as `user`, with the paper's chain open and its figures unfolded. */
function visitIn(name) {
  beforeAll(async () => void (browser = await launchBrowser(name)));
  afterAll(() => browser?.close());
  beforeEach(async () => {
    user = await Playground.open(browser, url, scratch, { example: PAPER });
    await user.unfold('#explore');
  });

  // Whatever a test does, the page logs no error, and asks for nothing but its own files.
  afterEach(async () => {
    await user.context.close();
    expect(user.errors).toEqual([]);
    expect(user.requests).toContain(url);
    expect(
      user.requests.filter((address) => !address.startsWith(url) && !/^(data|blob):/.test(address)),
    ).toEqual([]);
  });
}

describe.runIf(BROWSERS.includes('firefox'))('the playground in Firefox', { timeout: 300_000 }, () => {
  visitIn('firefox');

  it("shows the paper's values under the pointer, on both backends, and fits a file", async () => {
    await user.set(PAPER_LIMITS);
    await user.pointAt('P', 15, 10);
    expectShown((await user.readOut('P')).values, [paperValue('transitionFunction', [15, 10], 0, 2)]);
    expect((await user.texts('#timing b')).join()).toMatch(/^[\d.,]+ ms,[\d.,]+ ms$/);
    await user.choose('lives.csv', 'hours,failed\n1.5,1\n2.25,0\n4.125,1\n');
    await user.set({ 'options.family': 'exponential' });
    expectShown([(await user.table('#fit')).mean[0]], [7.875 / 2]);
  });
});

describe.runIf(BROWSERS.includes('chromium'))('the playground in Chromium', { timeout: 300_000 }, () => {
  visitIn('chromium');

  /** The message that a screen reader would give for the one control that is marked, and that control. */
  const marked = () =>
    user.page.$$eval('[aria-invalid]', (controls) =>
      controls.map((control) => {
        const note = document.getElementById(control.getAttribute('aria-describedby'));
        const gap = note.getBoundingClientRect().top - control.getBoundingClientRect().bottom;
        return {
          at: control.dataset.place ?? control.id,
          message: note.textContent,
          isBeside: gap > 0 && gap < 20,
        };
      }),
    );

  it('listens on this machine alone, and draws every example', async () => {
    expect(server.httpServer.address().address).toBe('127.0.0.1');
    const examples = await user.texts('#example option');
    expect(examples.length).toBeGreaterThan(3);
    for (const n of examples.keys()) {
      expect(await user.pick(n)).toBe('done');
      const cautions = await user.texts('.warning, mark, .outdated');
      expect(cautions.filter((text) => !FORECAST_NOTES.test(text))).toEqual([]);
      expect(await user.page.$$('.frame > svg:first-child')).toHaveLength(5);
      expect((await user.texts('#timing b')).join()).toMatch(/^[\d.,]+ ms,[\d.,]+ ms$/);
    }
  });

  it("shows the paper's reference values under the pointer, and its moments", async () => {
    await user.set(PAPER_LIMITS);
    await user.pointAt('P', 15, 10);
    const at = (name) => paperValue(name, [15, 10], 0, 2);
    const expected = { P: at('transitionFunction'), U: at('renewalFunction'), G: at('firstPassageCdf') };
    for (const [quantity, value] of Object.entries({ ...expected, R: 1 - expected.G })) {
      const { place, values } = await user.readOut(quantity);
      expect(place).toBe('t1 = 15, t2 = 10');
      expectShown(values, [value]);
    }
    // At 1 for each jump into a state, the cost is the number of visits to it.
    await user.set({ 'costs[1]': 1, 'costs[3]': 1 });
    expectShown((await user.readOut('cost')).values, [expected.U]);

    const { mean, covariance, correlation } = paper.passageMoments.find(({ from, to }) => from + to === '12');
    const spreads = mean.flatMap((value, u) => [value, Math.sqrt(covariance[u][u])]);
    expectShown((await user.table('#moments'))['From 1 to 2'], [1, ...spreads, correlation]);
    expect(await user.texts('#diagram .arrow title')).toContain('3 → 1: 3/4');
  });

  it('paints each cell of a heat map in the colour that the legend gives its value', async () => {
    await user.set(PAPER_LIMITS);
    const [cells, ramp] = await user.page.$$eval('#figure-P image', (images) =>
      Promise.all(
        images.map(async (element) => {
          const image = Object.assign(new Image(), { src: element.href.baseVal });
          await image.decode();
          const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
          context.drawImage(image, 0, 0);
          return [...context.getImageData(0, 0, image.width, image.height).data];
        }),
      ),
    );
    const top = Number((await user.texts('#figure-P svg + svg .tick')).at(-1));
    expect(cells).toHaveLength(4 * 21 * 17);
    for (let cell = 0; cell < 21 * 17; cell++) {
      const value = paperValue('transitionFunction', [cell % 21, Math.floor(cell / 21)], 0, 2);
      const shade = Math.round((value / top) * (ramp.length / 4 - 1));
      for (const c of [0, 1, 2]) expect(Math.abs(cells[4 * cell + c] - ramp[4 * shade + c])).toBeLessThan(8);
    }
  });

  it('downloads a figure with all its digits', async () => {
    await user.set({ ...PAPER_LIMITS, initial: '2', to: '1' });
    const rows = parse(await user.download('#figure-G button', 'first-passage-cdf.csv'), { columns: true });
    expect(rows).toHaveLength(21 * 17);
    for (const { t1, t2, from, to, value } of rows) {
      expect([from, to]).toEqual(['2', '1']);
      expect(Number(value)).toBeCloseTo(paperValue('firstPassageCdf', [+t1, +t2], 1, 0), 12);
    }
  });

  it("draws curves on one clock, with smmR's values, from a dropped file", async () => {
    await user.drop('textile.json', `// From smmR\n${JSON.stringify(textile.model)}`);
    await user.set({ 'limits[0]': 50 });
    expect(await user.page.$$('#figure-P [aria-label="line"] path')).toHaveLength(3);
    expectShown((await user.readOut('P')).values, textile.transitionFunction.data.slice(450, 453));
    expectShown((await user.readOut('R')).values, [textile.reliability[50]]);
    expectShown([(await user.table('#moments'))['From 1 to failure'][1]], [textile.mttf[1]]);
  });

  it("prices a warranty on continuous clocks as Downton's series does, and has U at exactly the limits", async () => {
    const { means, correlation, limits, expectedRenewals } = downton;
    await user.choose('downton.json', renewal(['x', 'y'], { family: 'downton', means, correlation }));
    await user.set({ 'limits[0]': limits[0], 'limits[1]': limits[1], 'costs[0]': 250 });
    expectShown((await user.readOut('cost')).values, [250 * expectedRenewals]);
    expect(await user.texts('mark')).toEqual([]);
    const { place, values } = await user.readOut('U');
    expect(place).toBe(`x = ${limits[0]}, y = ${limits[1]}`);
    expectShown(values, [1 + expectedRenewals]);
  });

  it('has round policies on the cost map, and lines of equal cost at the ticks of its legend', async () => {
    const { means, correlation, limits, expectedRenewals } = downton;
    await user.choose('downton.json', renewal(['x', 'y'], { family: 'downton', means, correlation }));
    await user.set({ 'limits[0]': 3.5, 'limits[1]': 2.6 });
    await user.pointAt('cost', ...limits);
    const { place, values } = await user.readOut('cost');
    expect(place).toBe(`x = ${limits[0]}, y = ${limits[1]}`);
    expectShown(values, [expectedRenewals]);

    const levels = (await user.texts('#figure-cost svg + svg .tick')).slice(1, -1).map(Number);
    // The point of each line that is nearest to the origin.
    const corners = await user.page.$$eval('#figure-cost [aria-label="contour"] path', (paths) =>
      paths.map((path) =>
        Array.from({ length: 200 }, (_, n) => path.getPointAtLength((n / 200) * path.getTotalLength()))
          .map((point) => point.matrixTransform(path.getScreenCTM()))
          .map(({ x, y }) => [x, y])
          .reduce((best, next) => (next[0] - next[1] < best[0] - best[1] ? next : best)),
      ),
    );
    expect(levels.length).toBeGreaterThan(2);
    expect(corners).toHaveLength(levels.length);
    for (const [n, corner] of corners.entries()) {
      await user.page.mouse.move(...corner);
      // The cursor snaps to the map's points, 0.05 apart, and the cost rises by less than 1 a unit.
      expect((await user.readOut('cost')).values[0]).toBeCloseTo(levels[n], 1);
    }
  });

  it('draws any two of three clocks, with the other at its limit', async () => {
    const chances = { a: 0.1, b: 0.3, c: 0.2 };
    const margins = Object.values(chances).map((p) => ({ family: 'geometric', p }));
    await user.choose('three.json', renewal(['a', 'b', 'c'], { family: 'independent', margins }));
    await user.set({ 'limits[0]': 6, 'limits[1]': 4, 'limits[2]': 5, 'drawn[0]': 'c', 'drawn[1]': 'a' });
    expect((await user.readOut('R')).place).toBe('c = 5, a = 6, b = 4');
    const rows = parse(await user.download('#figure-R button', 'reliability.csv'), { columns: true });
    expect(rows).toHaveLength(6 * 7);
    for (const row of rows) {
      const failed = Object.entries(chances).reduce(
        (all, [clock, p]) => all * (1 - (1 - p) ** row[clock]),
        1,
      );
      expect(Number(row.value)).toBeCloseTo(1 - failed, 12);
    }
  });

  it('solves again after an edit in the form or in the JSON, and saves the model', async () => {
    await user.choose('coin.json', renewal(['days'], { family: 'geometric', p: 0.5 }));
    await user.set({ 'limits[0]': 30, 'transitions[0].sojourn.p': '1/5' });
    expectShown((await user.readOut('U')).values, [1 + 30 / 5]);
    const saved = JSON.parse(await user.download('#save', 'model.json'));
    expect(saved).toEqual({ version: 1, ...renewal(['days'], { family: 'geometric', p: '1/5' }) });

    await user.set({
      '#json': JSON.stringify(renewal(['days'], { family: 'table', at: [4], probabilities: [1] })),
    });
    expectShown((await user.readOut('U')).values, [8]);
    await user.set({ 'transitions[0].sojourn.at[0]': 10 });
    expectShown((await user.readOut('U')).values, [4]);
  });

  it("fits a spreadsheet's records, with the columns and the family that are chosen", async () => {
    const text =
      'Pumps, north, 2024\r\nSerial;Hours;Starts;Failed\r\n1;1,5;3,5;yes\r\n2;2,25;9,5;no\r\n3;4,125;7,25;yes';
    await user.page.click('#explore summary');
    await user.choose('pumps.csv', Buffer.from(`\ufeff${text}`, 'utf16le'));
    const roles = await user.page.$$eval('.pairs select', (lists) => lists.map(({ value }) => value));
    expect(roles).toEqual(['unit', 'clock1', 'clock2', 'event']);
    expect(await user.set({ 'columns[2]': '', 'options.family': 'exponential' })).toBe('done');
    // The estimate of an exponential mean is the time at risk over the number of failures.
    expect(await user.text('#preview p')).toContain('3 spells, 1 censored');
    expectShown([(await user.table('#fit')).mean[0]], [7.875 / 2]);
    await user.unfold('#explore');
    expectShown([(await user.table('#moments'))['Stay in working'][1]], [7.875 / 2]);
    await user.set({ 'columns[2]': 'clock1' });
    expectShown([(await user.table('#fit')).mean[0]], [20.25 / 2]);
  });

  it('leads from an ambiguous file to the option that settles it', async () => {
    expect(await user.choose('km.csv', 'km;failed\n1,234;1\n2,500;1\n4,100;0')).toBe('stale');
    expect(await marked()).toEqual([
      { at: 'options.decimal', message: expect.stringContaining('“Decimal mark”'), isBeside: true },
    ]);
    await user.set({ 'options.decimal': ',', 'options.family': 'exponential' });
    expectShown([(await user.table('#fit')).mean[0]], [7.834 / 2]);
  });

  it('shows a mistake beside its input, withholds the old results, and recovers', async () => {
    const before = await user.readOut('P');
    for (const [at, wrong, right, message] of [
      ['transitions[2].sojourn.alpha', '-1', '3', /^“alpha” is -1, but must be/],
      ['transitions[0].sojourn.beta', '1,5', '1', /^“beta” is "1,5", but must be/],
      ['transitions[1].probability', '0.5', '2/3', /from "1" sum to 0\.8333/],
      ['costs[0]', '1e999', '0', /^“Cost of 1 → 2” is "1e999"/],
      ['limits[1]', '3,2', '32', /^“t2 up to” is "3,2", but must be/],
    ]) {
      expect(await user.set({ [at]: wrong })).toBe('stale');
      expect(await marked()).toEqual([{ at, message: expect.stringMatching(message), isBeside: true }]);
      expect(await user.page.$$('.solved button:enabled, .frame:not(.outdated *)')).toHaveLength(0);
      await user.type(at, right);
    }
    expect(await user.settled()).toBe('done');
    expect(await marked()).toEqual([]);
    expect(await user.readOut('P')).toEqual(before);
    await user.set({ '#json': '{\n"states" [' });
    expect(await marked()).toEqual([
      { at: 'json', message: expect.stringContaining('line 2'), isBeside: true },
    ]);
  });

  it('keeps the open model when a file is refused', async () => {
    const before = await user.readOut('P');
    for (const [name, contents, message] of [
      ['cut.json', '{\n"states": [', 'cut.json, line 2'],
      ['typo.json', { ...paper.model, axis: [] }, 'did you mean "axes"'],
      ['book.xlsx', 'PK\x03\x04', 'The workbook is damaged'],
      ['empty.csv', '', 'empty.csv has no line of column names'],
    ]) {
      await user.offer(name, contents);
      await user.page.waitForFunction(
        (part) => document.querySelector('.error')?.textContent.includes(part),
        {},
        message,
      );
      expect(await marked()).toMatchObject([{ at: 'choose', isBeside: true }]);
    }
    expect(await user.settled()).toBe('done');
    expect(await user.readOut('P')).toEqual(before);
  });

  it('keeps names as text, on the page and in the CSV', async () => {
    const states = ['=1+1', '<script>document.title = "ran"</script>', '__proto__'];
    const sojourn = { family: 'geometric', p: 0.5 };
    const transitions = states.map((from, n) => ({ from, to: states[(n + 1) % 3], probability: 1, sojourn }));
    await user.choose('names.json', { description: '<img src="x">', states, axes: ['@<u>t'], transitions });
    expect(await user.texts('#diagram .state title')).toEqual(states);
    expect(await user.texts('.check')).toEqual(states);
    expect(await user.text('#figure-P .read-out')).toContain(states[1]);
    expect(await user.page.$$('body script, img:not(.picture img), u')).toHaveLength(0);
    const [header, ...rows] = parse(await user.download('#figure-P button', 'transition-function.csv'));
    expect(header).toEqual(["'@<u>t", 'from', 'to', 'value', 'error']);
    expect(rows.slice(0, 3).map((row) => row.slice(1, 3))).toEqual([
      ["'=1+1", "'=1+1"],
      ["'=1+1", states[1]],
      ["'=1+1", '__proto__'],
    ]);
  });

  it('gives every column of a CSV a heading of its own', async () => {
    await user.choose('value.json', renewal(['value'], { family: 'geometric', p: 0.5 }));
    const [header] = parse(await user.download('#figure-cost button', 'warranty-cost.csv'));
    expect(header).toEqual(['value_', 'from', 'value', 'error']);
  });

  it('answers while a long job runs, and drops that job for a newer one', async () => {
    await user.type('limits[0]', 750);
    await user.type('limits[1]', 750);
    // The diagram is the first part of an answer.
    await user.page.waitForSelector('.solved:not(.outdated) #diagram');
    await user.page.focus('#figure-U .frame');
    await user.page.keyboard.press('Home');
    expect((await user.readOut('U')).place).toMatch(/^t1 = 0,/);
    expect(await user.text('#status')).toBe('Computing…');

    const working = user.page.workers();
    await user.set(PAPER_LIMITS);
    expect(await user.text('#timing .hint')).toContain(`On ${21 * 17} points`);
    expectShown((await user.readOut('U')).values, [paperValue('renewalFunction', [20, 16], 0, 2)]);
    await expect
      .poll(() => working.filter((worker) => !user.page.workers().includes(worker)).length, {
        timeout: 30_000,
      })
      .toBeGreaterThan(0);
  });

  it('works by keyboard alone', async () => {
    const { keyboard } = user.page;
    const tabTo = async (selector) => {
      for (let presses = 0; !(await user.page.$(`${selector}:focus`)); presses++) {
        expect(presses).toBeLessThan(50);
        await keyboard.press('Tab');
      }
    };
    await tabTo('#choose');
    const chooser = user.page.waitForFileChooser();
    // A round trip to the page, so that the key cannot overtake the request to catch the dialog.
    await user.settled();
    await keyboard.press('Enter');
    await (await chooser).cancel();
    for (const [place, value] of Object.entries(PAPER_LIMITS)) {
      await tabTo(`[data-place="${place}"]`);
      await keyboard.type(String(value));
    }
    await user.settled();
    await tabTo('#figure-P .frame');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowUp', 'ArrowDown']) await keyboard.press(key);
    expectShown((await user.readOut('P')).values, [paperValue('transitionFunction', [18, 15], 0, 2)]);
    await tabTo('#figure-U button');
    await keyboard.press('Enter');
    expect(parse(await user.downloaded('renewal-function.csv'))).toHaveLength(1 + 21 * 17);
  });

  it("fits a phone's width", async () => {
    await user.page.setViewport({ width: 320, height: 640 });
    for (const example of [4, 0]) {
      await user.pick(example);
      const edges = await user.page.$$eval(
        '.panel, .card, .frame > svg, select, button, input',
        (elements) => [
          document.documentElement.scrollWidth,
          ...elements.map((element) => element.getBoundingClientRect().right),
        ],
      );
      expect(Math.max(...edges)).toBe(320);
    }
    await user.pick(PAPER);
    await user.page.touchscreen.tap(...(await user.spot('G', 10, 10)));
    expectShown((await user.readOut('G')).values, [paperValue('firstPassageCdf', [10, 10], 0, 2)]);
  });

  it('works from any static server, and on TypeScript alone where WASM is forbidden', async () => {
    const plain = await serve(site, {
      headers: { 'Content-Security-Policy': "script-src 'unsafe-inline' blob:" },
    });
    const other = await Playground.open(browser, plain.url, scratch, { example: PAPER });
    try {
      await other.unfold('#explore');
      await other.set(PAPER_LIMITS);
      expect(await other.text('#timing .wasm b')).toBe('not available here');
      expectShown((await other.readOut('P')).values, [paperValue('transitionFunction', [20, 16], 0, 2)]);
    } finally {
      await other.context.close();
      await plain.close();
    }
  });
});

describe.runIf(BROWSERS.includes('chromium'))(
  'the page as one file, in Chromium',
  { timeout: 300_000 },
  () => {
    beforeAll(async () => void (browser = await launchBrowser('chromium')));
    afterAll(() => browser?.close());
    afterEach(async () => {
      await user.context.close();
      expect(user.errors).toEqual([]);
      expect(user.requests.filter((address) => !/^(data|blob):/.test(address))).toHaveLength(1);
    });

    const kept = (name) => readFileSync(`test/records/files/${name}`);
    /** Four failures in 1,000 hours at risk: a rate of 0.004, whose logarithm has a standard error of 1/2. */
    const LIVES = 'hours,status\n100.5,F\n149.5,F\n200.5,F\n249.5,F\n140.5,S\n159.5,S\n';

    async function visitPage(html, options) {
      const path = join(scratch, 'page.html');
      writeFileSync(path, html);
      user = await Playground.open(browser, pathToFileURL(path).href, scratch, options);
    }
    const visit = (name, contents, options) =>
      visitPage(
        pageWith(readFileSync(join(site, 'index.html'), 'utf8'), { name, bytes: Buffer.from(contents) }),
        options,
      );
    /** Up to a numerical error, if one is shown. */
    const numbersIn = async (selector) =>
      (await user.text(selector))
        .split('±')[0]
        .match(/\d[\d,]*(\.\d+)?/g)
        .map((text) => Number(text.replaceAll(',', '')));
    const expectReferenceFit = async () => {
      const { shape, scale } = await user.table('#fit');
      expectShown([shape[0], scale[0]], [1.68612, 1072.03]);
    };

    it('opens a model from disk, on WebAssembly, with its names as text', async () => {
      const name = '</script><script>document.title = "ran"</script><!--$&';
      const model = { description: name, ...renewal([name], { family: 'geometric', p: 0.5 }) };
      await visit(`${name}.json`, JSON.stringify(model));
      await user.unfold('#explore');
      expect(await user.text('#timing .wasm b')).toMatch(/ ms$/);
      expect(await user.text('#description')).toBe(name);
      expect(await user.page.title()).toBe(`${name}.json · markov-renewal`);
      expect(await user.text('#licences')).toMatch(/papaparse[^]*read-excel-file/);
    });

    it('has the cost, its interval and the forecast on the first screen of a phone', async () => {
      await visit('lives.csv', LIVES, { viewport: { width: 360, height: 640 } });
      await user.set({ 'options.family': 'exponential' });
      await user.set({ 'limits[0]': '100,000', 'costs[0]': 2, period: 50, periods: 10 });
      const [value, , lower, upper] = await numbersIn('#cost-tile');
      expect([value, lower, upper]).toEqual([
        800,
        Math.round(800 / Math.exp(0.98)),
        Math.round(800 * Math.exp(0.98)),
      ]);
      expect(await user.text('#cost-tile')).toContain('hours = 100,000');
      // Two units are running, for 500 hours each.
      expect((await numbersIn('#forecast-tile'))[0]).toBe(2 * 500 * 0.004 * 2);
      await user.page.evaluate(() => scrollTo(0, 0));
      const bottoms = await user.page.$$eval('.tile', (tiles) =>
        tiles.map((tile) => tile.getBoundingClientRect().bottom),
      );
      expect(Math.max(...bottoms)).toBeLessThan(640);
    });

    it('takes no limit with a discount, and other kinds of repair', async () => {
      await visit('life.json', JSON.stringify(renewal(['years'], { family: 'weibull', shape: 2, scale: 4 })));
      await user.set({ 'limits[0]': 6, repair: 'minimal' });
      expectShown(await numbersIn('#price .large'), [(6 / 4) ** 2]);
      await user.set({
        'transitions[0].sojourn.shape': 1,
        repair: 'replace',
        'limits[0]': 'no limit',
        discount: '5%',
      });
      expectShown(await numbersIn('#price .large'), [1 / 4 / 0.05]);
      expect(await user.text('#price dl')).toMatch(/years = no limit.*0\.05 per unit of years/);
    });

    it('prices a mix of starting states until one is chosen', async () => {
      const transitions = [1000, 5].map((mean, n) => ({
        from: 'ab'[n],
        to: 'failed',
        probability: 1,
        sojourn: { family: 'exponential', mean },
      }));
      const model = {
        states: ['a', 'b', 'failed'],
        axes: ['months'],
        initial: { a: 0.9, b: 0.1 },
        transitions,
      };
      await visit('mix.json', JSON.stringify(model));
      const [a, b] = [1000, 5].map((mean) => 1 - Math.exp(-10 / mean));
      for (const [values, chance] of [
        [{ 'limits[0]': 10 }, 0.9 * a + 0.1 * b],
        [{ initial: 'b' }, b],
        [{ initial: '' }, 0.9 * a + 0.1 * b],
      ]) {
        await user.set(values);
        expectShown(await numbersIn('#price .large'), [chance]);
      }
    });

    it('reads a workbook and a status in words with no question', async () => {
      await visit('book.xlsx', kept('book.xlsx'));
      await expectReferenceFit();
      expect(await user.choose('words.csv', kept('status-Failed-Suspended.csv'))).toBe('done');
      await expectReferenceFit();
      expect((await user.texts('#preview tbody tr')).slice(0, 2)).toEqual([
        '2still running342',
        '3failed1,081',
      ]);
      expect(await user.page.$$('#check img')).toHaveLength(1);
    });

    it('asks which value is a failure, shows no fit until then, and saves the answer in the page', async () => {
      await visit('censor.csv', kept('censor-means-failed.csv'));
      expect(await user.settled()).toBe('asking');
      expect((await user.texts('#fit, .tile')).join('')).toBe('');
      await user.answer('1 is a failure');
      await user.set({ 'limits[0]': 'no limit', discount: 0.001 });
      const cost = await user.text('#cost-tile');
      const saved = await user.download('#keep', 'censor.html');
      await user.context.close();
      await visitPage(saved);
      await expectReferenceFit();
      expect(await user.text('#cost-tile')).toBe(cost);
    });

    it("turns the reader's warnings into questions, and keeps those that are answered with no", async () => {
      await visit('sum.csv', kept('unlabelled-sum.csv'));
      await user.answer('Yes');
      expectShown([(await user.table('#fit')).shape[0]], [1.77985]);
      expect(await user.text('#warnings')).toContain('Every spell was taken as finished');
      await user.choose('sum.csv', kept('unlabelled-sum.csv'));
      await user.answer('No');
      expect(await user.text('#warnings')).toContain('is the sum of all the others');
      expect(await user.text('#warnings')).not.toContain('options.');
    });

    it('ranks families by AIC, and takes the one chosen with the limits as they were', async () => {
      await visit('lives.csv', LIVES);
      await user.set({ 'limits[0]': 77 });
      await user.page.click('#compare');
      await user.settled();
      expect((await user.table('#comparison')).exponential[0]).toBeCloseTo(
        2 - 2 * (4 * Math.log(0.004) - 4),
        1,
      );
      await user.page.click('[aria-label="Use exponential"]');
      await user.settled();
      expectShown(await numbersIn('#price .large'), [77 * 0.004]);
    });

    it('shows the progress of a long fit, which can be stopped and taken up again', async () => {
      await visit('lives.csv', LIVES);
      const rows = Array.from(
        { length: 30_000 },
        (_, n) => `${(n % 2 ? 50 : 5) * Math.sqrt(-Math.log((n + 0.5) / 30_000))},${n % 5 ? 'F' : 'S'}`,
      );
      await user.choose('long.csv', ['hours,status', ...rows].join('\n'));
      await user.page.select('[data-place="options.family"]', 'mixture');
      await user.page.waitForSelector('#progress[value]');
      await user.page.click('#stop');
      expect(await user.settled()).toBe('stopped');
      expect(await user.text('#fit')).toBe('');
      await user.page.click('#resume');
      expect(await user.text('#status')).toBe('Fitting…');
    });
  },
);

// Works the playground as a user does, and reads what it shows.
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';

export class Playground {
  /** Every address that the page or its workers asked for, and every error that it logged. */
  requests = [];
  errors = [];

  /** With `example`, goes straight on to that one. */
  static async open(browser, url, scratch, { viewport = { width: 1400, height: 1000 }, example } = {}) {
    const self = new Playground();
    self.folder = mkdtempSync(join(scratch, 'visit-'));
    self.context = await browser.createBrowserContext({
      downloadBehavior: { policy: 'allow', downloadPath: self.folder },
    });
    const page = (self.page = await self.context.newPage());
    page.setDefaultTimeout(100_000);
    page.on('request', (request) => self.requests.push(request.url()));
    page.on('pageerror', (error) => self.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && self.errors.push(message.text()));
    await page.setViewport(viewport);
    await page.goto(url);
    await (example === undefined ? self.settled() : self.pick(example));
    return self;
  }

  /** Waits for the work to end, well or not, and gives the state that it ended in. */
  async settled() {
    await this.page.waitForSelector('body:not([data-state="busy"])');
    return this.page.evaluate(() => document.body.dataset.state);
  }

  /** Does something that changes the source, and waits for the page to take it up and finish. */
  async #load(act) {
    await this.page.evaluate(() => {
      window.started = new Promise((resolve) =>
        new MutationObserver(() => resolve()).observe(document.body, { attributeFilter: ['data-state'] }),
      );
    });
    await act();
    await this.page.evaluate(() => window.started);
    return this.settled();
  }

  pick(example) {
    return this.#load(() => this.page.select('#example', String(example)));
  }

  /** Chooses a file, without waiting. */
  async offer(name, contents) {
    const path = join(this.folder, name);
    writeFileSync(
      path,
      Buffer.isBuffer(contents) || typeof contents === 'string' ? contents : JSON.stringify(contents),
    );
    await (await this.page.$('#file')).uploadFile(path);
  }

  choose(name, contents) {
    return this.#load(() => this.offer(name, contents));
  }

  drop(name, text) {
    const dispatch = (name, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    };
    return this.#load(() => this.page.evaluate(dispatch, name, text));
  }

  /** Types over a field, named by its place or its selector, without waiting. */
  async type(place, text) {
    const overwrite = (input, text) => {
      for (let box = input; (box = box.parentElement.closest('details'));) box.open = true;
      input.focus();
      input.select();
      // As one edit: key by key, a slow machine would start a solve for each half-typed value.
      document.execCommand('insertText', false, text);
    };
    await this.page.$eval(place.startsWith('#') ? place : `[data-place="${place}"]`, overwrite, String(text));
  }

  /** Sets fields and lists, by their places. */
  async set(values) {
    for (const [place, value] of Object.entries(values)) {
      const list = await this.page.$(`select[data-place="${place}"]`);
      await (list ? list.select(value) : this.type(place, value));
    }
    return this.settled();
  }

  /** Answers the question about the records with the button whose words start so, or with the first. */
  async answer(words = '') {
    const press = (buttons, words) => buttons.find((button) => button.textContent.startsWith(words)).click();
    await this.page.$$eval('#doubt button', press, words);
    return this.settled();
  }

  /** Unfolds a part of the page, and waits for any work that this starts. */
  async unfold(selector) {
    const open = (box) =>
      box.open ||
      new Promise((resolve) =>
        Object.assign(box, { open: true }).addEventListener('toggle', () => resolve()),
      );
    await this.page.$eval(selector, open);
    return this.settled();
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  texts(selector) {
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
  }

  /** The place of the cursor in a figure, and the numbers there. */
  async readOut(quantity) {
    const values = await this.texts(`#figure-${quantity} .read-out b`);
    return { place: await this.text(`#figure-${quantity} .place`), values: values.map(toNumber) };
  }

  /** The rows of a table, by their headings. */
  async table(selector) {
    const rows = await this.page.$$eval(`${selector} tbody tr`, (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
    return Object.fromEntries(rows.map(([label, ...cells]) => [label, cells.map(toNumber)]));
  }

  /** Scrolls to a heat map, and finds a pair of times on the screen by the ticks of its axes. */
  spot(quantity, ...times) {
    const find = (figure, times) => {
      figure.scrollIntoView({ block: 'center' });
      const { left, top } = figure.querySelector('svg').getBoundingClientRect();
      return ['x', 'y'].map((axis, side) => {
        const [[t0, p0], [t1, p1]] = [
          ...figure.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`),
        ]
          .map((tick) => [Number(tick.textContent.replace('K', 'e3')), tick.transform.baseVal[0].matrix])
          .map(([time, { e, f }]) => [time, axis === 'x' ? left + e : top + f]);
        return p0 + ((times[side] - t0) * (p1 - p0)) / (t1 - t0);
      });
    };
    return this.page.$eval(`#figure-${quantity}`, find, times);
  }

  async pointAt(quantity, ...times) {
    await this.page.mouse.move(...(await this.spot(quantity, ...times)));
  }

  async download(button, name) {
    await this.page.click(button);
    return this.downloaded(name);
  }

  async downloaded(name) {
    const path = join(this.folder, name);
    await vi.waitUntil(() => existsSync(path) && !existsSync(`${path}.crdownload`), 100_000);
    return readFileSync(path, 'utf8');
  }
}

const toNumber = (text) => Number(text.replaceAll(',', '').replace('∞', 'Infinity'));

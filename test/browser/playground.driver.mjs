// Works the playground as a user does, and reads what it shows.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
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

  async pick(example) {
    await this.page.select('#works', String(example));
    return this.settled();
  }

  /** Does something that offers a file, and waits for the page to open or refuse it. */
  async #offer(act) {
    const count = await this.page.$eval('#works', (list) => list.length);
    await this.page.$$eval('#refusal button', (buttons) => buttons.forEach((button) => button.click()));
    await act();
    await this.page.waitForFunction(
      (n) => document.querySelector(`#refusal, #works :nth-child(${n + 1})`),
      {},
      count,
    );
    return this.settled();
  }

  choose(name, contents) {
    const path = join(this.folder, name);
    writeFileSync(
      path,
      Buffer.isBuffer(contents) || typeof contents === 'string' ? contents : JSON.stringify(contents),
    );
    return this.#offer(async () => (await this.page.$('#file')).uploadFile(path));
  }

  drop(name, text) {
    const dispatch = (name, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      const event = new Event('drop', { bubbles: true, cancelable: true });
      document.body.dispatchEvent(Object.assign(event, { dataTransfer }));
    };
    return this.#offer(() => this.page.evaluate(dispatch, name, text));
  }

  /** Types in, chooses from, ticks or unfolds the control with this key, without waiting. */
  enter(place, value) {
    const act = async (control, value) => {
      const unfold = (box) =>
        new Promise((resolve) => Object.assign(box, { open: true }).addEventListener('toggle', resolve));
      for (let box = control; (box = box.closest('details:not([open])'));) await unfold(box);
      if (control.matches('details')) return;
      if (control.type === 'checkbox') return control.checked === value || control.click();
      if (control.matches('select'))
        return Object.assign(control, { value }).dispatchEvent(new Event('input'));
      control.focus();
      control.select();
      // As one edit: key by key, a slow machine would start a solve for each half-typed value.
      document.execCommand(value === '' ? 'delete' : 'insertText', false, String(value));
    };
    return this.page.$eval(selectorOf(place), act, value);
  }

  /** Sets controls, each named by the parts of its key with spaces between them, and waits for the results. */
  async set(values) {
    for (const [name, value] of Object.entries(values)) {
      if (!(await this.page.$(selectorOf(name)))) await this.settled();
      await this.enter(name, value);
    }
    return this.settled();
  }

  async press(selector) {
    await this.page.click(selector);
    return this.settled();
  }

  value(name) {
    return this.page.$eval(selectorOf(name), (control) => control.value);
  }

  controls() {
    return this.page.$$eval(':is(input, select, textarea)[data-place]', (controls) =>
      controls.map((control) => ({
        place: control.dataset.place,
        value: control.type === 'checkbox' ? control.checked : control.value,
        choices: control.options && [...control.options].map(({ value }) => value),
      })),
    );
  }

  /** The words of the results that are not greyed out. */
  look() {
    return this.page.evaluate(() => {
      const words = (id) => document.querySelector(`#${id}:not(.outdated)`)?.textContent ?? '';
      const [price, measures, claims, fit, answer] = ['price', 'measures', 'periods', 'fit', 'answer'].map(
        words,
      );
      const faults = [...document.querySelectorAll('#faults > *')].map(({ textContent }) => textContent);
      return { price, measures, claims, fit, answer, faults };
    });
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

  /** Scrolls to a heat map, and finds a pair of times on the screen by the labels of its axes. */
  spot(quantity, ...times) {
    const find = (image, times) => {
      image.scrollIntoView({ block: 'center' });
      const { left, top, width } = image.getBoundingClientRect();
      const svg = new DOMParser().parseFromString(
        decodeURIComponent(image.src.split(',')[1]),
        'image/svg+xml',
      );
      const view = svg.documentElement.viewBox.baseVal;
      return ['x', 'y'].map((axis, side) => {
        const labels = svg.querySelectorAll(`text[font-size="11"][text-anchor="${side ? 'end' : 'middle'}"]`);
        // A label of the upright axis stands 4 below its tick.
        const [[t0, p0], [t1, p1]] = [...labels].map((label) => [
          +label.textContent,
          label.getAttribute(axis) - 4 * side,
        ]);
        const inFigure = p0 + ((times[side] - t0) * (p1 - p0)) / (t1 - t0);
        return (side ? top : left) + ((inFigure - view[axis]) * width) / view.width;
      });
    };
    return this.page.$eval(`#figure-${quantity} img`, find, times);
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
    const isPartial = () => readdirSync(this.folder).some((file) => /\.(crdownload|part)$/.test(file));
    await vi.waitUntil(() => existsSync(path) && statSync(path).size > 0 && !isPartial(), 100_000);
    const text = readFileSync(path, 'utf8');
    rmSync(path);
    return text;
  }
}

/** A key is its JSON, or its parts with spaces between them. */
export function selectorOf(key) {
  const place = key.startsWith('[') ? key : JSON.stringify(key.split(' '));
  return `[data-place=${JSON.stringify(place)}]`;
}

const toNumber = (text) => Number(text.replaceAll(',', '').replace('∞', 'Infinity'));

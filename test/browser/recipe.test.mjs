// The manual's slider, as it is printed there.
import { build } from 'esbuild';
import { marked } from 'marked';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { BROWSERS, launchBrowser } from './browsers.mjs';
import { serve } from './server.mjs';

it('the slider cancels the calls that it has overtaken, and shows the last', async () => {
  const blocks = marked.lexer(readFileSync('docs/tutorial.md', 'utf8')).filter(({ type }) => type === 'code');
  const folder = mkdtempSync(join(tmpdir(), 'slider-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'index.html'), blocks.find(({ lang }) => lang === 'html').text);
  const contents = blocks.find(({ text }) => text.startsWith('// price.js')).text;
  await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    format: 'esm',
    outfile: join(folder, 'price.js'),
  });

  const [server, browser] = [await serve(folder), await launchBrowser(BROWSERS[0])];
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(server.url);
  const ended = await page.$eval('input', (slider) => {
    const { terminate } = Worker.prototype;
    let count = 0;
    Worker.prototype.terminate = function () {
      count++;
      terminate.call(this);
    };
    for (const years of [9, 8, 1]) {
      slider.value = years;
      slider.dispatchEvent(new Event('input'));
    }
    return count;
  });
  const shown = await page.waitForFunction(() => document.querySelector('output').value);
  expect(ended).toBe(2);
  // With x = (1 / 5)², the renewal function of a Weibull life of shape 2 is x − x² / 3 + 4x³ / 45 − ….
  expect(Number(await shown.jsonValue())).toBeCloseTo(900 * (0.04 - 0.04 ** 2 / 3 + (4 * 0.04 ** 3) / 45), 2);
});

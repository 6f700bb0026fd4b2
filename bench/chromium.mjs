// The fallback's table in Chromium, on the built package. The page is isolated, which gives it a fine clock.
import { readFileSync } from 'node:fs';
import { findBrowser, launchBrowser } from '../test/browser/browsers.mjs';
import { ISOLATED, serve } from '../test/browser/server.mjs';
import { FALLBACK_CASES, showComparison } from './compare.mjs';

export async function inChromium() {
  if (!findBrowser('chromium')) return 'Chromium was not found on PATH, nor by CHROMIUM_PATH.';
  const server = await serve('.', { headers: ISOLATED });
  const browser = await launchBrowser('chromium', { protocolTimeout: 600_000 });
  try {
    const page = await browser.newPage();
    await page.goto(`${server.url}bench/blank.html`);
    await page.addScriptTag({
      content: `var module = {}; ${readFileSync('node_modules/fft.js/lib/fft.js', 'utf8')}`,
    });
    const results = [];
    for (const benchCase of FALLBACK_CASES) {
      const measure = async (each) => {
        const { measureFallback } = await import('/bench/compare.mjs');
        return measureFallback(await import('/dist/index.js'), globalThis.module.exports, each);
      };
      results.push(await page.evaluate(measure, benchCase));
    }
    return `${await browser.version()}. ${showComparison(FALLBACK_CASES, results)}`;
  } finally {
    await browser.close();
    await server.close();
  }
}

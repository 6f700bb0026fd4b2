// Finds and starts the browsers that are installed. None is ever downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

const KINDS = {
  chromium: {
    setting: 'CHROMIUM_PATH',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
    browser: 'chrome',
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      // Chromium does not start as root with its sandbox. Everyone else keeps it.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  },
  firefox: {
    setting: 'FIREFOX_PATH',
    commands: ['firefox', 'firefox-esr', 'firefox.exe'],
    browser: 'firefox',
    args: [],
  },
};

/** The browsers to test in: both, unless a setting such as BROWSERS=firefox says otherwise. */
export const BROWSERS = process.env.BROWSERS ? process.env.BROWSERS.split(',') : Object.keys(KINDS);

function kindOf(name) {
  if (Object.hasOwn(KINDS, name)) return KINDS[name];
  throw new Error(`The browser "${name}" is unknown; expected ${Object.keys(KINDS).join(' or ')}.`);
}

/** The program of `'chromium'` or `'firefox'`, by its setting or else on PATH; undefined if there is none. */
export function findBrowser(name) {
  const { setting, commands } = kindOf(name);
  if (process.env[setting]) return process.env[setting];
  const folders = (process.env.PATH ?? '').split(delimiter);
  return commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
}

/** A headless Puppeteer browser with an empty profile, which the caller closes. `options` go to Puppeteer. */
export function launchBrowser(name, { args = [], ...options } = {}) {
  const kind = kindOf(name);
  const executablePath = findBrowser(name);
  if (!executablePath)
    throw new Error(`No ${name} is on PATH; install it, or set ${kind.setting} to its program.`);
  return puppeteer.launch({
    browser: kind.browser,
    executablePath,
    args: [...kind.args, ...args],
    timeout: 100_000,
    ...options,
  });
}

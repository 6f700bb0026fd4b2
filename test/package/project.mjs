// A user's project, outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';

export class Project {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'markov-renewal-')));

  constructor() {
    this.write('package.json', JSON.stringify({ name: 'a-user', private: true }));
  }

  path(...names) {
    return join(this.folder, ...names);
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
    return this.path(name);
  }

  copy(source, name = basename(source)) {
    cpSync(source, this.path(name), { recursive: true });
  }

  /** Lays the built library where npm would, without the command's dependencies and so without a registry. */
  copyLibrary() {
    for (const name of ['package.json', 'dist']) this.copy(name, `node_modules/markov-renewal/${name}`);
  }

  /** The standard output of a program. If it fails, the error holds all that it wrote. */
  async run(program, ...args) {
    // What `npm run` tells its scripts about this checkout would mislead an npm that is started from one.
    const isOfThisRun = (name) => /^npm_(package_|lifecycle_|config_local_prefix)/.test(name);
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOfThisRun(name)));
    const options = { cwd: this.folder, env, maxBuffer: 2 ** 28, timeout: 800_000 };
    try {
      return (await promisify(execFile)(program, args, options)).stdout;
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
    }
  }

  node(...args) {
    return this.run(process.execPath, ...args);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** An ES module as CommonJS, if it has only the simplest imports. */
export const required = (text) =>
  text
    .replace(/^import \* as (\w+) from (.*);$/gm, 'const $1 = require($2);')
    .replace(/^import (\{[^}]*\}) from (.*);$/gm, 'const $1 = require($2);');

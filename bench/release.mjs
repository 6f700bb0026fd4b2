// A release, as a baseline: from a folder in which it is built, or else built from git beside the checkout.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const LATEST = 'ef6bf4b';

/** Its two entries, and the folder that they lie in. */
export async function loadRelease(commit, given) {
  const folder = given ? resolve(given) : buildRelease(commit);
  const entry = (name) => import(pathToFileURL(join(folder, 'dist', name)));
  return { folder, library: await entry('index.js'), fit: await entry('fit.js') };
}

function buildRelease(commit) {
  const folder = join(tmpdir(), `markov-renewal-${commit}`);
  if (existsSync(join(folder, 'dist/index.d.ts'))) return folder;
  console.error(`Building commit ${commit} in ${folder}.`);
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  // Its `prepare` script builds it.
  execFileSync('npm', ['ci'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}

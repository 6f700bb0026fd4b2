// Compiles the kernels as asconfig.json says. A file is replaced whole, and only if it has changed, so that a test
// or a watcher that reads it meanwhile never sees half of one.
import asc from 'assemblyscript/asc';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

function writeFile(name, contents, baseDir) {
  const path = resolve(baseDir, name);
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return;
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

const { stdout, stderr } = process;
// A module says whether its memory is shared, so there is one for each kind. They differ in that one byte.
for (const target of ['release', 'shared']) {
  const options = ['--config', 'asconfig.json', '--target', target];
  const { error } = await asc.main(options, { stdout, stderr, writeFile });
  if (error) {
    console.error(error.message);
    process.exitCode = 1;
    break;
  }
}

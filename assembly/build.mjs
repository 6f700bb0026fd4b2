// Compiles the kernels as each asconfig.json says. A file is replaced whole, and only if it has changed, so that a test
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
// A module says whether its memory is shared, so the algebra has one for each kind. They differ in that one byte.
const BINARIES = [
  ['asconfig.json', 'release'],
  ['asconfig.json', 'shared'],
  ['assembly/laws/asconfig.json', 'release'],
];
// `node assembly/build.mjs laws` compiles only those whose configuration has that in its path.
for (const [config, target] of BINARIES.filter(([path]) => path.includes(process.argv[2] ?? ''))) {
  const options = ['--config', config, '--target', target];
  const { error } = await asc.main(options, { stdout, stderr, writeFile });
  if (error) {
    console.error(error.message);
    process.exitCode = 1;
    break;
  }
}

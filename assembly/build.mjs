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
const laws = (entry, name) => [
  `assembly/laws/${entry}.ts`,
  '--config',
  'assembly/laws/asconfig.json',
  '--outFile',
  `build/${name}.wasm`,
];
const BINARIES = [
  ['--config', 'asconfig.json', '--target', 'release'],
  ['--config', 'asconfig.json', '--target', 'shared'],
  laws('index', 'laws'),
  laws('likelihood', 'likelihood'),
];
// `node assembly/build.mjs laws` compiles only those with that word among their options.
for (const options of BINARIES.filter((words) => words.join().includes(process.argv[2] ?? ''))) {
  const { error } = await asc.main(options, { stdout, stderr, writeFile });
  if (error) {
    console.error(error.message);
    process.exitCode = 1;
    break;
  }
}

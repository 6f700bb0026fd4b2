// What a built package does with the programs and command lines of a release. To keep a new release's results:
//   node test/release/observe.mjs test/fixtures/release-X PACKAGE_FOLDER > test/fixtures/release-X/results.json
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const load = (...path) => import(/* @vite-ignore */ pathToFileURL(resolve(...path)).href);

export function observer(release, packageFolder) {
  const files = join(release, 'files');
  const entries = async () => ({
    main: await load(packageFolder, 'dist/index.js'),
    fit: await load(packageFolder, 'dist/fit.js'),
    plot: await load(packageFolder, 'dist/plot.js'),
  });
  const command = (line) => {
    const args = [resolve(packageFolder, 'dist/cli.js'), ...line.split(' ')];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: files, encoding: 'utf8' });
    const report = stderr.split('\n').filter((text) => text && !text.includes('warning:'));
    return {
      status,
      output: stdout.startsWith('{') ? JSON.parse(stdout) : stdout.trimEnd().split('\n'),
      report,
    };
  };
  return {
    command,
    async program(name) {
      const { default: run } = await load(release, 'programs', name);
      return JSON.parse(
        JSON.stringify(run(await entries(), (file) => readFileSync(join(files, file), 'utf8'))),
      );
    },
    async exports() {
      return Object.entries(await entries()).flatMap(([entry, names]) =>
        Object.keys(names).map((name) => `${entry}.${name}`),
      );
    },
    /** The flags of a command, and the quantities that it lists. */
    words: (name) =>
      command(`${name} --help`).output.flatMap(
        (line) => /^ {2}(?:-\w, )?([a-z-]{3,}) /.exec(line)?.[1] ?? [],
      ),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [release, packageFolder] = process.argv.slice(2);
  const observe = observer(release, packageFolder);
  const each = async (keys, find) =>
    Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await find(key)])));
  const lines = readFileSync(join(release, 'commands.txt'), 'utf8').trim().split('\n');
  const results = {
    exports: await observe.exports(),
    words: await each([...new Set(lines.map((line) => line.split(' ')[0]))], observe.words),
    programs: await each(readdirSync(join(release, 'programs')), observe.program),
    commands: await each(lines, observe.command),
  };
  console.log(JSON.stringify(results));
}

// The built command as a process of its own: `npm run build` comes first.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, watch } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { workFolder } from './helpers.js';

const { folder, read, write } = workFolder();
const argsOf = (line) => [resolve('dist/cli.js'), ...line.split(' ')];
const run = (line, input) =>
  spawnSync(process.execPath, argsOf(line), { cwd: folder, input, encoding: 'utf8' });
const start = (line) => spawn(process.execPath, argsOf(line), { cwd: folder });
const LARGE = 'compute transition-function paper.json --horizon 400,400';

describe('the process', () => {
  it('reads a pipe, and exits by itself after using threads', () => {
    const { status, stdout, stderr } = run(
      'compute renewal-function - --horizon 200,200 --threads 2 -o u.npy',
      read('paper.json'),
    );
    expect([status, stdout, stderr]).toEqual([0, '', '']);
    expect(read('u.npy').slice(0, 128)).toContain('(201, 201, 3, 3)');
  });

  it('exits with 1 and no stack trace on a mistake', () => {
    const { status, stderr } = run('summary absent.json');
    expect([status, stderr]).toEqual([
      1,
      'markov-renewal: Cannot read absent.json: no such file or directory.\n',
    ]);
  });

  it('is quiet when its reader closes the pipe', async () => {
    const child = start(LARGE);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
  });

  it.skipIf(process.platform === 'win32')(
    'leaves the old file and no draft when stopped while writing',
    async () => {
      write('kept.csv', 'old');
      const before = readdirSync(folder);
      const watcher = watch(folder);
      const child = start(`${LARGE} -o kept.csv`);
      await once(watcher, 'change');
      watcher.close();
      child.kill('SIGINT');
      expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
      expect([read('kept.csv').slice(0, 20), readdirSync(folder)]).toEqual(['old', before]);
    },
  );

  it('knows its version', () => {
    expect(run('--version').stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  });
});

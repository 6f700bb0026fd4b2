import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  closeSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeSync,
} from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openOutput } from '../../src/cli/output.js';
import { ProgressBar } from '../../src/cli/progress.js';
import { run } from '../../src/cli/run.js';
import { sink, twoStates, workFolder } from './helpers.js';

const { command, output, folder, path, read, write } = workFolder({
  'two.json': twoStates(),
  'odd.json': twoStates('\x1b[2Jup', '\x9b2J\rdown', '\x07days'),
});
const summary = await output('summary two.json');
const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;

function opened(name, flags) {
  const fd = openSync(path(name), flags);
  onTestFinished(() => closeSync(fd));
  return fd;
}

/** Root may write anywhere, so it writes as somebody else. */
async function writeAsUser(name, chunks) {
  const file = await openOutput(path(name), [], {
    streams: { stdout: sink() },
    progress: new ProgressBar(sink()),
  });
  chmodSync(folder, 0o755);
  if (isRoot) process.seteuid(NOBODY);
  try {
    await file.write(chunks);
  } finally {
    if (isRoot) process.seteuid(0);
  }
}

describe.skipIf(process.platform === 'win32')('an output that is open already', () => {
  it.each([
    ['/dev/stdout', 'out'],
    ['/dev/fd/1', 'out'],
    ['/dev/stderr', 'err'],
  ])('is the stream that %s names', async (name, stream) => {
    expect(await command(`summary two.json -o ${name}`)).toMatchObject({
      status: 0,
      out: '',
      err: '',
      [stream]: summary,
    });
  });

  it.each(['a', 'w'])('keeps what is written before and after, when opened with %s', async (flags) => {
    const fd = opened(`${flags}.log`, flags);
    symlinkSync(`/dev/fd/${fd}`, path(`${flags}.txt`));
    writeSync(fd, 'before\n');
    await output(`summary two.json -o /dev/fd/${fd}`);
    await output(`summary two.json -o ${flags}.txt`);
    writeSync(fd, 'after\n');
    expect(read(`${flags}.log`)).toBe(`before\n${summary}${summary}after\n`);
  });

  it('is left alone where it is open only for reading', async () => {
    write('read.log', 'old');
    const { status, err } = await command(`summary two.json -o /dev/fd/${opened('read.log', 'r')}`);
    expect([status, err, read('read.log')]).toEqual([1, expect.stringContaining('Cannot write'), 'old']);
  });

  it('keeps a log that the built command is appended to', () => {
    write('shell.log', 'old\n');
    const args = ['dist/cli.js', 'summary', path('two.json'), '-o', '/dev/stdout'];
    spawnSync(process.execPath, args, { stdio: ['ignore', opened('shell.log', 'a'), 'ignore'] });
    expect(read('shell.log')).toBe(`old\n${summary}`);
  });
});

describe('an input', () => {
  const model = read('two.json');
  const REFUSAL = 'must not be a file that the command reads';

  it('is not overwritten when it comes as standard input', async () => {
    const stdin = Object.assign(Readable.from([Buffer.from(model)]), { fd: opened('two.json', 'r') });
    const stderr = sink();
    const status = await run(['summary', '-', '-o', path('two.json')], { stdin, stdout: sink(), stderr });
    expect([status, String(stderr.chunks), read('two.json')]).toEqual([
      1,
      expect.stringContaining(REFUSAL),
      model,
    ]);
  });

  it('is not overwritten under another name', async () => {
    linkSync(path('two.json'), path('same.json'));
    expect((await command('summary two.json -o same.json')).err).toContain(REFUSAL);
    expect(read('two.json')).toBe(model);
  });

  it('is not appended to as standard output', async () => {
    const stdout = Object.assign(sink(), { fd: opened('two.json', 'a') });
    expect(await command('summary two.json', { stdout })).toMatchObject({
      status: 1,
      out: '',
      err: expect.stringContaining(REFUSAL),
    });
  });
});

describe.skipIf(process.platform === 'win32')('an output file', () => {
  it('is made where dangling links lead', async () => {
    mkdirSync(path('deep/er'), { recursive: true });
    symlinkSync('deep/er', path('short'));
    symlinkSync('short/../made.txt', path('second.txt'));
    symlinkSync('second.txt', path('first.txt'));
    await output('summary two.json -o first.txt');
    expect([read('deep/made.txt'), lstatSync(path('first.txt')).isSymbolicLink()]).toEqual([summary, true]);
  });

  it('is refused behind a circle of links, or a link into no folder', async () => {
    symlinkSync('circle.txt', path('circle.txt'));
    symlinkSync('absent/a.txt', path('lost.txt'));
    symlinkSync('absent/../round.txt', path('round.txt'));
    for (const name of ['circle.txt', 'lost.txt', 'round.txt']) {
      expect((await command(`summary two.json -o ${name}`)).err).toContain(`Cannot write ${name}`);
      expect(lstatSync(path(name)).isSymbolicLink()).toBe(true);
    }
  });

  it.each([3, 100_000])('of %i bytes keeps its other names', async (size) => {
    write(`one-${size}.txt`, 'x'.repeat(size));
    linkSync(path(`one-${size}.txt`), path(`other-${size}.txt`));
    await output(`summary two.json -o one-${size}.txt`);
    expect(read(`other-${size}.txt`)).toBe(summary);
  });

  it.runIf(isRoot)('keeps its owner and group when root writes it', async () => {
    write('theirs.txt', 'old');
    chownSync(path('theirs.txt'), NOBODY, NOBODY);
    await output('summary two.json -o theirs.txt');
    expect(statSync(path('theirs.txt'))).toMatchObject({
      uid: NOBODY,
      gid: NOBODY,
      size: Buffer.byteLength(summary),
    });
  });

  it.each([
    ['shared', 0o777],
    ['read-only', 0o555],
  ])('in a %s folder is written whole or not at all, and keeps its owner', async (name, mode) => {
    const file = `${name}/a.txt`;
    mkdirSync(path(name));
    write(file, 'old');
    chmodSync(path(file), 0o666);
    chmodSync(path(name), mode);
    onTestFinished(() => chmodSync(path(name), 0o755));
    function* failing() {
      yield 'half';
      throw new Error('No more.');
    }
    await expect(writeAsUser(file, failing())).rejects.toThrow('No more.');
    expect(read(file)).toBe('old');
    await writeAsUser(file, ['new ', 'text']);
    expect([read(file), readdirSync(path(name))]).toEqual(['new text', ['a.txt']]);
    expect(statSync(path(file))).toMatchObject({ uid: process.getuid(), mode: 0o100666 });
  });
});

describe('a terminal', () => {
  const onTerminal = (line) => output(line, { stdout: sink({ isTTY: true }) });

  it.each(['compute kernel odd.json --horizon 2', 'simulate odd.json --seed 1 --horizon 50'])(
    'gets the control characters of names spelled out by %s, and a pipe gets the names',
    async (line) => {
      const shown = await onTerminal(line);
      expect(shown).not.toMatch(/[^\P{Cc}\n]/u);
      expect(shown).toContain('\\x1b[2Jup');
      expect(await output(line)).toContain('\x1b[2Jup');
    },
  );

  it('gets JSON that reads back to the same names', async () => {
    const shown = await onTerminal('summary odd.json --json');
    expect(shown).not.toMatch(/[^\P{Cc}\n]/u);
    expect(JSON.parse(shown).states).toEqual(['\x1b[2Jup', '\x9b2J\rdown']);
  });

  it.skipIf(process.platform === 'win32')('gets no binary data under another name', async () => {
    const line = 'compute kernel two.json --horizon 2 --format npy -o /dev/stdout';
    expect(await command(line, { stdout: sink({ isTTY: true }) })).toMatchObject({ status: 1, out: '' });
  });
});

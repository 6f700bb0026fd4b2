import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { Writable } from 'node:stream';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { openOutput } from '../../src/cli/output.js';
import { ProgressBar } from '../../src/cli/progress.js';
import { sink, twoStates, workFolder } from './helpers.js';

const { command, output, folder, path, read, write } = workFolder({ 'two.json': twoStates() });
const LARGE = 'compute transition-function paper.json --horizon 100,100';
const session = () => ({ streams: { stdout: sink() }, progress: new ProgressBar(sink()) });

describe('input', () => {
  it('is read from standard input, with a BOM, UTF-16, CRLF, comments and trailing commas', async () => {
    const text = `\ufeff// A pump\n${JSON.stringify(twoStates(), null, 1).replace(/\n *[\]}]/g, ',$&')}`;
    const input = Buffer.from(text.replaceAll('\n', '\r\n'), 'utf16le');
    expect(await output('summary -', { input })).toBe(await output('summary two.json'));
  });
});

describe('standard output', () => {
  it.each(['csv', 'json'])('gets %s in small pieces, each after the last was taken', async (format) => {
    const waiting = [];
    const stdout = new Writable({
      write(_chunk, _encoding, done) {
        setImmediate(() => {
          waiting.push(this.writableLength);
          done();
        });
      },
    });
    await output(`${LARGE} --format ${format}`, { stdout });
    expect(waiting.length).toBeGreaterThan(15);
    expect(Math.max(...waiting)).toBeLessThan(70_000);
  });

  it('is what -o - means', async () => {
    expect(await output('summary two.json -o -')).toBe(await output('summary two.json'));
  });

  it('gets no binary data where it is a terminal', async () => {
    const { status, out, err } = await command(`${LARGE} --format npy`, { stdout: sink({ isTTY: true }) });
    expect([status, out, err]).toEqual([1, '', expect.stringContaining('binary')]);
  });
});

describe('progress', () => {
  afterEach(() => vi.restoreAllMocks());
  /** Each look at the clock finds it later by so many milliseconds. */
  const tick = (milliseconds) => {
    let now = 0;
    vi.spyOn(Date, 'now').mockImplementation(() => (now += milliseconds));
  };

  it('shows on a terminal once work has taken a second, and is wiped', async () => {
    const expected = await output(LARGE);
    tick(400);
    const { out, err } = await command(LARGE, { stderr: sink({ isTTY: true }) });
    expect(err).toMatch(/Computing [█░]+ \d+%[^]*Writing [█░]+ \d+%/);
    expect(err.slice(err.lastIndexOf('%'))).toContain('\x1b[2K');
    expect(out === expected).toBe(true);
  });

  it('does not show for quick work', async () => {
    tick(0);
    expect((await command(LARGE, { stderr: sink({ isTTY: true }) })).err).toBe('');
  });

  it('does not show in a file or a pipe', async () => {
    tick(400);
    expect((await command(LARGE)).err).toBe('');
  });
});

describe('an output file', () => {
  it.each([
    ['a.csv', 'days,from'],
    ['a.json', '{"horizon"'],
    ['a.npy', 'NUMPY'],
    ['a.svg', '<svg'],
    ['b.dat --format json', '{"horizon"'],
  ])('named %s has that format', async (flags, start) => {
    expect(await output(`compute kernel two.json --horizon 2 -o ${flags}`)).toBe('');
    expect(read(flags.split(' ')[0]).slice(0, 10)).toContain(start);
  });

  it.each([
    'summary absent.json',
    'compute kernel paper.json --horizon 1e6,1e6',
    'warranty two.json --limits none',
    'simulate two.json --seed 0.5 --horizon 1',
    'fit lives.csv --axes months --event unit --family weibull',
  ])('is left as it was when %s fails', async (line) => {
    write('kept.json', 'old');
    const before = readdirSync(folder);
    for (const name of ['kept.json', 'new.json'])
      expect((await command(`${line} -o ${name}`)).status).toBe(1);
    expect([read('kept.json'), readdirSync(folder)]).toEqual(['old', before]);
  });

  it('is left as it was when the writing fails half way', async () => {
    write('kept.json', 'old');
    const before = readdirSync(folder);
    function* chunks() {
      yield 'new';
      throw new Error('No more.');
    }
    const file = await openOutput(path('kept.json'), [], session());
    await expect(file.write(chunks())).rejects.toThrow('No more.');
    expect([read('kept.json'), readdirSync(folder)]).toEqual(['old', before]);
  });

  it.skipIf(process.platform === 'win32')('keeps its mode, and a link to it stays a link', async () => {
    write('private.txt', 'old');
    chmodSync(path('private.txt'), 0o600);
    symlinkSync(path('private.txt'), path('link.txt'));
    await output('summary two.json -o link.txt');
    expect(read('private.txt')).toContain('irreducible');
    expect(statSync(path('private.txt')).mode & 0o777).toBe(0o600);
    expect(lstatSync(path('link.txt')).isSymbolicLink()).toBe(true);
  });
});

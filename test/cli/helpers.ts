import { parse } from 'csv-parse/sync';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { afterAll, expect } from 'vitest';
import { run } from '../../src/cli/run.js';

export const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));
export const rowsOf = (csv) => parse(csv, { columns: true });

export function expectNear(actual, expected, tolerance = 1e-12) {
  expect(actual).toHaveLength(expected.length);
  const errors = Array.from(expected, (value, n) => Math.abs(Number(actual[n]) - value));
  expect(errors.reduce((a, b) => Math.max(a, b), 0)).toBeLessThanOrEqual(tolerance);
}

/** A stream that keeps what it is given. */
export function sink({ isTTY = false } = {}) {
  const chunks = [];
  const write = (chunk, _encoding, done) => {
    chunks.push(Buffer.from(chunk));
    done();
  };
  return Object.assign(new Writable({ write }), { isTTY, columns: 80, chunks });
}

/** Up for a geometric time of mean 10, and down for one of mean 2. */
export const twoStates = (up = 'up', down = 'down', clock = 'days') => ({
  states: [up, down],
  axes: [clock],
  transitions: [
    { from: up, to: down, probability: 1, sojourn: { family: 'geometric', p: 0.1 } },
    { from: down, to: up, probability: 1, sojourn: { family: 'geometric', p: 0.5 } },
  ],
});

export const renewal = (axes, sojourn) => ({
  states: ['working'],
  axes,
  transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
});

/** A temporary folder with the example files and `files`, and the command to run on them. */
export function workFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'markov-renewal-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(path(name), isRaw ? content : JSON.stringify(content));
  };
  cpSync('examples/models', folder, { recursive: true });
  cpSync('examples/data/engine-lives.csv', path('lives.csv'));
  for (const [name, content] of Object.entries(files)) write(name, content);

  /** `line` is the arguments themselves. Or it is split at spaces, and a word that looks like a file's name is one in the folder. */
  async function command(line, { input = '', stdout = sink(), stderr = sink() } = {}) {
    const inFolder = (word) => (/^[\w/-]+\.[a-z]{3,4}$/.test(word) ? path(word) : word);
    const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean).map(inFolder);
    const status = await run(args, { stdin: Readable.from([Buffer.from(input)]), stdout, stderr });
    const bytes = Buffer.concat(stdout.chunks ?? []);
    const err = Buffer.concat(stderr.chunks).toString().replaceAll(path('x').slice(0, -1), '');
    return { status, bytes, out: bytes.toString(), err };
  }

  /** The output of a run that must succeed with nothing on standard error. */
  async function output(line, options) {
    const { status, out, err } = await command(line, options);
    expect({ status, err }).toEqual({ status: 0, err: '' });
    return out;
  }

  const json = async (line, options) => JSON.parse(await output(`${line} --json`, options));
  const read = (name) => readFileSync(path(name), 'utf8');
  return { folder, path, write, read, command, output, json };
}

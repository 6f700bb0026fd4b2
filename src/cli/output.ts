// Where results go, and in which format.
import { randomUUID } from 'node:crypto';
import { rmSync, type Stats } from 'node:fs';
import { access, constants, open, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { checkChoice } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { FileError, fileError, mistake } from './messages.js';
import type { OutputStream, Session } from './session.js';

export type Format = 'text' | 'csv' | 'json' | 'npy' | 'svg';

/** A result in pieces. The next is not asked for until the last has been taken, so memory stays small. */
export type Chunks = Iterable<string | Uint8Array>;

export interface OutputFlags {
  readonly output?: string;
  readonly format?: string;
  readonly json?: boolean;
}

export interface Output {
  readonly isFile: boolean;
  /** For the share written so far. There is none where the result itself goes to the terminal. */
  readonly onProgress: ((fraction: number) => void) | undefined;
  write(chunks: Chunks): Promise<void>;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The format that the flags name, or else the end of the output file's name, or else the first of `formats`. */
export function chooseFormat<F extends Format>(
  flags: OutputFlags,
  formats: readonly F[],
  session: Session,
): F {
  const format = flags.json ? 'json' : (flags.format ?? formatOfName(flags.output ?? '', formats));
  const chosen = checkChoice(format, '--format', formats);
  if (chosen === 'npy' && (flags.output ?? '-') === '-' && session.streams.stdout.isTTY) {
    throw mistake('The format npy is binary, so it must go to a pipe, or to a file with --output.');
  }
  return chosen;
}

function formatOfName(path: string, formats: readonly Format[]): Format {
  const ending = extname(path).toLowerCase();
  const endings = formats.map((format) => (format === 'text' ? '.txt' : `.${format}`));
  if (ending === '' || ending === '.txt') return formats[0];
  if (endings.includes(ending)) return formats[endings.indexOf(ending)];
  throw unexpected('--output', path, `a name that ends in ${endings.join(' or ')}, unless --format is given`);
}

/** Checks the destination before the work begins, and touches nothing until `write`. */
export async function openOutput(
  path: string | undefined,
  inputs: readonly (string | undefined)[],
  { streams: { stdout }, progress }: Session,
): Promise<Output> {
  const isFile = path !== undefined && path !== '-';
  const failure = (error: unknown): never => {
    throw fileError(`write ${isFile ? path : 'standard output'}`, error);
  };
  const send = isFile
    ? await fileWriter(path, inputs).catch(failure)
    : (chunks: Chunks) => writeStream(stdout, chunks);
  return {
    isFile,
    onProgress: isFile || !stdout.isTTY ? progress.listener('Writing') : undefined,
    async write(chunks) {
      progress.clear();
      await send(chunks).catch((error: NodeJS.ErrnoException) => error.code === 'EPIPE' || failure(error));
      progress.clear();
    },
  };
}

async function writeStream(stream: OutputStream, chunks: Chunks): Promise<void> {
  for (const chunk of chunks) {
    await new Promise<void>((resolve, reject) =>
      stream.write(chunk, (error) => (error ? reject(error) : resolve())),
    );
  }
}

async function fileWriter(
  path: string,
  inputs: readonly (string | undefined)[],
): Promise<(chunks: Chunks) => Promise<void>> {
  if (path === '') throw unexpected('--output', path, 'the name of a file');
  const existing = await statIfAny(path);
  if (existing?.isDirectory() || path.endsWith('/'))
    throw new FileError(`Cannot write ${path}: it is a directory.`);
  // A device or a named pipe must not be replaced, and has no old contents to keep.
  if (existing && !existing.isFile()) return (chunks) => writeFile(path, chunks);

  const target = existing ? await realpath(path) : path;
  for (const input of inputs) {
    if (existing && input !== undefined && target === (await realpath(input).catch(() => undefined))) {
      throw mistake(`--output is ${show(path)}, but must not be a file that the command reads.`);
    }
  }
  if (existing) await access(target, constants.W_OK);
  await access(dirname(target), constants.W_OK);
  return (chunks) => replaceFile(target, chunks, existing?.mode);
}

async function statIfAny(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Writes beside the target and then renames, so that the target is at all times the old file or the whole new one. */
async function replaceFile(target: string, chunks: Chunks, mode: number | undefined): Promise<void> {
  const draft = join(dirname(target), `.${randomUUID()}.part`);
  const discard = (): void => rmSync(draft, { force: true });
  const stop = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const file = await open(draft, 'wx', mode);
    try {
      // The umask may have taken bits away. Some file systems have no modes at all.
      if (mode !== undefined) await file.chmod(mode).catch(() => {});
      await writeFile(file, chunks);
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    discard();
  }
}

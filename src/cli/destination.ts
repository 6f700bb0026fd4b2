// What the name of an output stands for: a stream that is open already, a device, or a file.
import { createWriteStream, fstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { access, constants, open, readlink, realpath, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { isatty } from 'node:tty';
import { unexpected } from '../base/errors.js';
import { FileError } from './messages.js';
import { replaceFile } from './replace-file.js';
import { type Chunks, type OutputStream, type Streams, writeStream } from './streams.js';

export interface Destination {
  /** As `identityOf` gives it. */
  readonly identity?: string;
  readonly isTerminal?: boolean;
  send(chunks: Chunks): Promise<void>;
}

/** The name of an open file descriptor, to which /dev/stdout and its like are links. Catches the process and the number. */
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** Standard output where there is no `path`. Nothing is changed until `send`. */
export async function findDestination(path: string | undefined, streams: Streams): Promise<Destination> {
  if (path === undefined) return toStream(streams.stdout);
  if (path === '') throw unexpected('--output', path, 'the name of a file');
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith('/'))
    throw new FileError(`Cannot write ${path}: it is a directory.`);

  // A Windows device is in no folder.
  const target = await followLinks(path).catch((error: unknown) => (existing ? path : Promise.reject(error)));
  const [, owner, number] = DESCRIPTOR.exec(target) ?? [];
  // A descriptor is written where it stands, so that `>> log` keeps the log.
  if (number !== undefined && (owner === undefined || Number(owner) === process.pid)) {
    const fd = Number(number);
    if (fd === 1 || fd === 2) return toStream(fd === 1 ? streams.stdout : streams.stderr);
    const opened = fstatSync(fd);
    // A socket cannot be opened again, and a file would lose its position. The write hears of its own failure.
    if (opened.isFile() || opened.isSocket())
      return toStream(createWriteStream('', { fd, autoClose: false }).on('error', () => {}));
  }

  const identity = identityOf(path);
  // A device, a pipe or another process's descriptor must not be replaced.
  if (existing && (!existing.isFile() || number !== undefined)) {
    const flag = existing.isFile() ? 'a' : 'w';
    const isTerminal = await isTerminalDevice(path, existing);
    return { identity, isTerminal, send: (chunks) => writeFile(path, chunks, { flag }) };
  }
  await access(existing ? target : dirname(target), constants.W_OK);
  return { identity, send: (chunks) => replaceFile(target, chunks) };
}

/** The same text for every name and descriptor of one regular file, and none for anything else. */
export function identityOf(file: string | number | undefined): string | undefined {
  if (file === undefined) return undefined;
  try {
    const found =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    if (!found.isFile()) return undefined;
    if (found.ino !== 0n) return `${found.dev}:${found.ino}`;
    // Some network drives do not number their files.
    return typeof file === 'string' ? realpathSync(file) : undefined;
  } catch {
    // Whoever opens it reports the fault.
    return undefined;
  }
}

function toStream(stream: OutputStream): Destination {
  return {
    identity: identityOf(stream.fd),
    isTerminal: stream.isTTY,
    send: (chunks) => writeStream(stream, chunks),
  };
}

/** Where a name leads. Unlike `realpath`, this stops at a descriptor, and may end at a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const name = join(folder, basename(path));
  const link = DESCRIPTOR.test(name) ? undefined : await readlink(name).catch(() => undefined);
  if (link === undefined) return name;
  // `join` would cancel a ".." against a folder that may be a link itself.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

async function isTerminalDevice(path: string, found: Stats): Promise<boolean> {
  if (!found.isCharacterDevice()) return false;
  const device = await open(path, constants.O_WRONLY | constants.O_NOCTTY);
  const isTerminal = isatty(device.fd);
  await device.close();
  return isTerminal;
}

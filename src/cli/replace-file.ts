// Writes a file by way of a draft, so that a failed or interrupted run leaves the old one as it was.
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { type FileHandle, open, rename, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Chunks } from './streams.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The ways in which a folder refuses a new file. */
const READ_ONLY = ['EACCES', 'EPERM', 'EROFS'];
const PRIVATE = 0o600;

/** `target` is not a symbolic link. A file that exists keeps its owner, group, mode and other names. */
export async function replaceFile(target: string, chunks: Chunks): Promise<void> {
  const old = statSync(target, { throwIfNoEntry: false });
  const name = `.${randomUUID()}.part`;
  let draft = join(dirname(target), name);
  const discard = (): void => {
    // On a read-only file system, even a file that is not there cannot be removed.
    if (existsSync(draft)) rmSync(draft);
  };
  const stop = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const file = await open(draft, 'wx', old && PRIVATE).catch((error: NodeJS.ErrnoException) => {
      if (!old || !READ_ONLY.includes(String(error.code))) throw error;
      draft = join(tmpdir(), name);
      return open(draft, 'wx', PRIVATE);
    });
    const canStandIn = await writeFile(file, chunks)
      .then(() => old && dirname(draft) === dirname(target) && madeLike(file, old))
      .finally(() => file.close());
    if (!old) await rename(draft, target);
    // A file that is mounted on its own, as in a container, cannot be renamed over.
    else if (canStandIn) await rename(draft, target).catch(() => copyInto(target, draft));
    else copyInto(target, draft);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    discard();
  }
}

/** Gives the draft the old file's owner and mode, and says whether it can then take that file's place. */
async function madeLike(draft: FileHandle, { uid, gid, mode, nlink }: Stats): Promise<boolean> {
  if (nlink > 1) return false;
  try {
    const made = await draft.stat();
    if (made.uid !== uid || made.gid !== gid) await draft.chown(uid, gid);
    await draft.chmod(mode);
    return true;
  } catch {
    return false;
  }
}

/**
 * Writes over the old contents, synchronously so that a signal waits. The part past their end goes first: a full
 * disk then shows while they are still whole.
 */
function copyInto(target: string, draft: string): void {
  const from = openSync(draft, 'r');
  const to = openSync(target, constants.O_WRONLY);
  const block = new Uint8Array(2 ** 20);
  const copy = (start: number, end: number): void => {
    for (let at = start; at < end;) {
      const count = readSync(from, block, 0, Math.min(block.length, end - at), at);
      at += writeSync(to, block, 0, count, at);
    }
  };
  const [oldSize, size] = [to, from].map((fd) => fstatSync(fd).size);
  let whole = oldSize;
  try {
    copy(oldSize, size);
    copy(0, Math.min(oldSize, size));
    whole = size;
  } finally {
    ftruncateSync(to, whole);
    for (const fd of [from, to]) closeSync(fd);
  }
}

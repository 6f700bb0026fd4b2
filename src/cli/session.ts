import type { Readable, Writable } from 'node:stream';
import type { Progress } from './progress.js';

export type OutputStream = Writable & { readonly isTTY?: boolean };

export interface Streams {
  readonly stdin: Readable;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

/** What one run of the command has of the world around it. */
export interface Session {
  readonly streams: Streams;
  readonly progress: Progress;
  /** Says one sentence on standard error, and carries on. */
  warn(sentence: string): void;
}

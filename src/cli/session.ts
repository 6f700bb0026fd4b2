import type { Progress } from './progress.js';
import type { Streams } from './streams.js';

/** What one run of the command has of the world around it. */
export interface Session {
  readonly streams: Streams;
  readonly progress: Progress;
  /** Says one sentence on standard error, and carries on. */
  warn(sentence: string): void;
}

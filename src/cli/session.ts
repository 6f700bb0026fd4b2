import type { Notice } from '../base/notice.js';
import type { ProgressBar } from './progress.js';
import type { Streams } from './streams.js';

/** What one run of the command has of the world around it. */
export interface Session {
  readonly streams: Streams;
  readonly progress: ProgressBar;
  /** Keeps sentences for standard error, where each is said once when the run ends, with options named as flags. */
  warn(...warnings: readonly (Notice | string)[]): void;
}

import { MarkovRenewalError } from './errors.js';

export const MAX_AXES = 16;
export const MAX_STATES = 2048;
export const MAX_THREADS = 64;
/** How deep sojourn laws may lie inside one another. */
export const MAX_NESTING = 16;
/** The most that one call may hold, in JavaScript and in WebAssembly together: all that the latter can address. */
export const MAX_BYTES = 2 ** 32 - 2 ** 16;

/** Refuses `count` doubles that would pass the limit, before anything is allocated. */
export function checkSize(count: number, what: string): void {
  if (8 * count <= MAX_BYTES) return;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${what} needs ${showBytes(8 * count)}, but the limit is ${showBytes(MAX_BYTES)}.`,
  );
}

/** The doubles that the calls under way keep outside the working memory. */
let held = 0;

/** Runs `work`, which keeps `count` more doubles in JavaScript at its peak. They count towards the limit meanwhile. */
export function holding<T>(count: number, what: string, work: () => T): T {
  checkBesideHeld(count, what);
  held += count;
  try {
    return work();
  } finally {
    held -= count;
  }
}

/** Refuses `count` doubles that would pass the limit together with those that are held. */
export function checkBesideHeld(count: number, what: string): void {
  checkSize(held + count, what);
}

/** `count` zeros, or a refusal that says how much memory `what` needed. */
export function allocate(count: number, what: string): Float64Array {
  checkSize(count, what);
  try {
    return new Float64Array(count);
  } catch {
    throw outOfMemory(count, what);
  }
}

export function outOfMemory(count: number, what: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'OUT_OF_MEMORY',
    `${what} needs ${showBytes(8 * count)}, but that much memory is not to be had.`,
  );
}

function showBytes(bytes: number): string {
  const [unit, name] = bytes >= 2 ** 30 ? [2 ** 30, 'GiB'] : [2 ** 20, 'MiB'];
  return `${Number((bytes / unit).toPrecision(3))} ${name}`;
}

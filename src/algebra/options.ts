import { checkChoice, checkInteger } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { MAX_THREADS } from '../base/limits.js';

/** How to compute. Every heavy call, and a chain, takes these. */
export interface ComputeOptions {
  /** `'auto'` (the default) takes WebAssembly where it runs; `'wasm'` is an error where it does not. */
  readonly backend?: 'auto' | 'wasm' | 'ts';
  /**
   * `'absolute'` (the default) bounds errors by the large terms. `'relative'` gets every term of non-negative
   * input, or of the inverse of I − q, right to ten digits however small. On several axes that takes time
   * quadratic in the points.
   */
  readonly accuracy?: 'absolute' | 'relative';
  /** How many threads may work on a large job: 1 by default. The result has the same bits with any number. */
  readonly threads?: number;
  /** Called with the fraction done during long work. Throwing from it cancels the call. */
  readonly onProgress?: (fraction: number) => void;
}

export const COMPUTE_KEYS = ['backend', 'accuracy', 'threads', 'onProgress'] as const;

/** `ComputeOptions` with the defaults filled in. */
export type Settings = Required<Omit<ComputeOptions, 'onProgress'>> & Pick<ComputeOptions, 'onProgress'>;

/** Checks the `ComputeOptions` among `options`; the caller answers for any other keys. */
export function checkSettings(options: Readonly<Partial<Record<keyof ComputeOptions, unknown>>>): Settings {
  const { backend = 'auto', accuracy = 'absolute', threads = 1, onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw unexpected('onProgress', onProgress, 'a function');
  }
  return {
    backend: checkChoice(backend, 'backend', ['auto', 'wasm', 'ts']),
    accuracy: checkChoice(accuracy, 'accuracy', ['absolute', 'relative']),
    threads: checkInteger(threads, 'threads', 1, MAX_THREADS),
    onProgress: onProgress as Settings['onProgress'],
  };
}

/** The options for the part of a call that runs from one fraction of it to another. Only the whole call reports 1. */
export function stage<Options extends ComputeOptions>(options: Options, from: number, to: number): Options {
  const { onProgress } = options;
  if (!onProgress) return options;
  return {
    ...options,
    onProgress: (fraction: number) => onProgress(Math.min(0.999, from + fraction * (to - from))),
  };
}

// The constants of the cost model, in nanoseconds. `npm run bench -- auto` shows how well they choose.
import type { Backend } from '../../kernels/kernels.js';

export interface KernelCosts {
  /** Planning one product or recurrence. */
  readonly fftCall: number;
  readonly directCall: number;
  /** For one element: a radix-4 pass, its way between a sequence and a strip, and a complex multiply-add. */
  readonly pass: number;
  readonly move: number;
  readonly pointwise: number;
  /** Entering a strip, or one line of it. */
  readonly strip: number;
  /** One multiply-add of a direct sum, and one within a tile of the recurrence. */
  readonly multiplyAdd: number;
  readonly scalar: number;
  /** Entering a group of terms for one tile. */
  readonly group: number;
  /** Setting one line up, for each other axis. */
  readonly line: number;
  /** Listing one term, and laying one value out in lines or back. */
  readonly term: number;
  readonly layout: number;
}

// prettier-ignore
export const COSTS: Readonly<Record<Backend, KernelCosts>> = {
  wasm: { fftCall: 5000, directCall: 4500, pass: 0.75, move: 2.5, pointwise: 0.7, strip: 40, multiplyAdd: 0.1, scalar: 0.8, group: 2, line: 250, term: 3, layout: 1.3 },
  ts: { fftCall: 5000, directCall: 4500, pass: 3, move: 9, pointwise: 3, strip: 100, multiplyAdd: 0.4, scalar: 1.2, group: 6, line: 250, term: 3, layout: 1.3 },
};

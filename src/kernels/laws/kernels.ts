import type { Backend } from '../kernels.js';

export type BackendChoice = Backend | 'auto';

/**
 * A continuous life as exp(`location` + `spread` × Z). The standard variable Z is the logarithm of a unit exponential
 * (`extreme`), normal, logistic, or the logarithm of a gamma variable with this `shape`. The spread may be negative.
 */
export interface LogTime {
  readonly standard: 'extreme' | 'normal' | 'logistic' | 'gamma';
  readonly location: number;
  readonly spread: number;
  readonly shape?: number;
}

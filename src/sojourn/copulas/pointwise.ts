// A copula on a single box, as a likelihood needs it. `undefined` stands for independence, as in `createCopula`.
import type { Copula } from './copula.js';

/** A part of the unit interval: the length before it, its own, and the length after it. */
export type PercentileSpan = readonly [before: number, mass: number, after: number];

/** The probability of a box, relatively accurate however small. */
export function copulaProbability(copula: Copula | undefined, spans: readonly PercentileSpan[]): number {
  if (!copula) return spans.reduce((product, [, mass]) => product * mass, 1);
  const cells = copula.cells(
    spans.map(([before, mass, after]) => ({
      masses: Float64Array.of(before, mass, after),
      below: Float64Array.of(before, before + mass, 1),
      above: Float64Array.of(mass + after, after, 0),
    })),
  );
  return cells[(cells.length - 1) / 2];
}

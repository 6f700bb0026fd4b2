import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { MOST_DEPENDENT, type Range } from '../fields.js';
import { archimedean } from './archimedean.js';
import { type Copula, mirror } from './copula.js';
import { gaussian } from './gaussian.js';
import { clayton, frank, gumbel } from './generators.js';

export type CopulaName = 'clayton' | 'frank' | 'gumbel' | 'gaussian';

/** Each copula's parameter at independence, its largest, and whether its negative is allowed on two axes. */
export const COPULAS: Record<CopulaName, { independent: number; most: number; signed: boolean }> = {
  clayton: { independent: 0, most: 500, signed: false },
  frank: { independent: 0, most: 500, signed: true },
  gumbel: { independent: 1, most: 500, signed: false },
  gaussian: { independent: 0, most: MOST_DEPENDENT, signed: true },
};

/** The copula, or undefined where the parameter means independence. */
export function createCopula(
  name: CopulaName,
  parameter: number,
  backend: BackendChoice = 'auto',
): Copula | undefined {
  const size = Math.abs(parameter);
  if (size - COPULAS[name].independent < 1e-100) return undefined;
  const copula =
    name === 'gaussian' ? gaussian(size, backend) : archimedean({ clayton, frank, gumbel }[name](size));
  return parameter < 0 ? mirror(copula) : copula;
}

export function copulaRange(name: CopulaName, axes: number): Range {
  const { independent, most, signed } = COPULAS[name];
  const least = signed && axes <= 2 ? -most : independent;
  return { words: `a number from ${least} to ${most} for a ${name} copula on ${axes} axes`, least, most };
}

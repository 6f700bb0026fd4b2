import { unknownName } from '../../base/checks.js';
import { unexpected } from '../../base/errors.js';
import { parseNumber } from '../fields.js';
import { archimedean } from './archimedean.js';
import { type Copula, mirror } from './copula.js';
import { gaussian } from './gaussian.js';
import { clayton, frank, gumbel } from './generators.js';

export type CopulaName = 'clayton' | 'frank' | 'gumbel' | 'gaussian';

/** The largest correlation allowed: the work grows without bound as it nears 1. */
export const MOST_DEPENDENT = 0.9999;

/** Each copula's parameter at independence, its largest, and whether its negative is allowed on two axes. */
export const COPULAS: Record<CopulaName, { independent: number; most: number; signed: boolean }> = {
  clayton: { independent: 0, most: 500, signed: false },
  frank: { independent: 0, most: 500, signed: true },
  gumbel: { independent: 1, most: 500, signed: false },
  gaussian: { independent: 0, most: MOST_DEPENDENT, signed: true },
};

/** The copula, or undefined where the parameter means independence. */
export function createCopula(name: CopulaName, parameter: number): Copula | undefined {
  const size = Math.abs(parameter);
  if (size - COPULAS[name].independent < 1e-100) return undefined;
  const copula = name === 'gaussian' ? gaussian(size) : archimedean({ clayton, frank, gumbel }[name](size));
  return parameter < 0 ? mirror(copula) : copula;
}

export function parseCopula(
  name: unknown,
  parameter: unknown,
  place: string,
  axes: number,
): Copula | undefined {
  if (typeof name !== 'string') throw unexpected(`${place}.copula`, name, "a copula's name", 'INVALID_MODEL');
  if (!Object.hasOwn(COPULAS, name)) throw unknownName(place, 'copula', name, Object.keys(COPULAS));
  const { independent, most, signed } = COPULAS[name as CopulaName];
  const least = signed && axes <= 2 ? -most : independent;
  const expected = `a number from ${least} to ${most} for a ${name} copula on ${axes} axes`;
  const value = parseNumber(parameter, `${place}.parameter`, [expected, (x) => x >= least && x <= most]);
  return createCopula(name as CopulaName, value);
}

// The first two arguments of a function that follows a unit.
import { checkRecord } from '../base/checks.js';
import { chainParts } from './chain.js';
import type { ChainParts } from './model/parts.js';
import { START_KEYS } from './model/start.js';

/** The chain of a chain, a model or a fit; and options with `keys` and those of `StartOptions`, still unchecked. */
export function parseCall(
  source: unknown,
  options: unknown,
  keys: readonly string[],
): { whole: ChainParts; given: Readonly<Record<string, unknown>> } {
  const given = checkRecord(options, 'options', [...keys, ...START_KEYS, 'covariates']);
  return { whole: chainParts(source, given.covariates), given };
}

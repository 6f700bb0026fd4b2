// The first two arguments of a function that follows a unit.
import { checkRecord } from '../base/checks.js';
import { chainParts } from './chain.js';
import type { ChainParts } from './model/parts.js';
import { START_KEYS } from './model/start.js';

const DRAFT_TOLERANCE = 1e-3;
const drafts = /* @__PURE__ */ new WeakSet<object>();

/** Gives a chain a loose default tolerance, for a caller that wants only the slope of a user's function of it. */
export function asDraft<Chain extends object>(chain: Chain): Chain {
  drafts.add(chain);
  return chain;
}

/** The chain of a chain, a model or a fit; and options with `keys` and those of `StartOptions`, still unchecked. */
export function parseCall(
  source: unknown,
  options: unknown,
  keys: readonly string[],
): { whole: ChainParts; given: Readonly<Record<string, unknown>> } {
  const checked = checkRecord(options, 'options', [...keys, ...START_KEYS, 'covariates']);
  // A grid is not refined, and refuses a tolerance.
  const isDraft = drafts.has(source as object) && keys.includes('tolerance') && checked.horizon === undefined;
  const given = isDraft ? { ...checked, tolerance: checked.tolerance ?? DRAFT_TOLERANCE } : checked;
  return { whole: chainParts(source, given.covariates), given };
}

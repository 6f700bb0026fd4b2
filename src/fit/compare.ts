import { checkRecord } from '../base/checks.js';
import type { ByName } from '../base/clocks.js';
import { type ErrorCode, MarkovRenewalError, unexpected } from '../base/errors.js';
import { checkComparable } from './comparable.js';
import type { Family } from './family/family.js';
import { fitTally } from './fit.js';
import { checkSettings, familyFor, FIT_KEYS, type FitOptions } from './options.js';
import type { Fit } from './result.js';
import type { Spells } from '../records/spells.js';
import { tallySpells } from './tally.js';

export type CompareOptions = Omit<FitOptions, 'family'>;

export interface ComparedFit extends Fit {
  /** As it was given. */
  readonly family: Family;
  /** How far its AIC lies above the least. */
  readonly deltaAic: number;
}

export interface Comparison {
  /** By AIC, the best first; at least one. */
  readonly fits: readonly ComparedFit[];
  /** The families that have no maximum, or under which some spell is impossible. */
  readonly failures: readonly {
    readonly family: Family;
    readonly code: ErrorCode;
    readonly message: string;
  }[];
}

/** Fits each family to the same spells with the same rounding and censoring, so that the likelihoods are comparable. */
export function compareFamilies(
  spells: Spells,
  families: readonly Family[],
  options: ByName<CompareOptions> = {},
): Comparison {
  const given = checkRecord(
    options,
    'options',
    FIT_KEYS.filter((key) => key !== 'family'),
  );
  if (!Array.isArray(families) || families.length === 0) {
    throw unexpected('families', families, 'an array of one family or more');
  }
  const tally = tallySpells(spells, given);
  const forms = Array.from(families, (family, n) => familyFor(tally, family, `families[${n}]`, given));
  const censoring = given.censoring ?? (forms.some(({ hasRate }) => hasRate) ? 'proportional' : undefined);
  const settings = families.map((family, n) => ({
    ...checkSettings({ ...given, family, censoring }, tally),
    isCensoringGiven: given.censoring !== undefined,
    onProgress: (fraction: number) => options.onProgress?.((n + fraction) / families.length),
  }));
  checkComparable(forms, settings[0], tally);

  const fits: (Fit & Pick<ComparedFit, 'family'>)[] = [];
  const errors: [Family, MarkovRenewalError][] = [];
  families.forEach((family: Family, n) => {
    try {
      fits.push({ family, ...fitTally(tally, settings[n]) });
    } catch (error) {
      if (!isFailedFit(error)) throw error;
      errors.push([family, error]);
      settings[n].onProgress(1);
    }
  });
  if (fits.length === 0) throw errors[0][1];
  fits.sort((a, b) => a.aic - b.aic);
  return {
    fits: fits.map((found) => ({ ...found, deltaAic: found.aic - fits[0].aic })),
    failures: errors.map(([family, { code, message }]) => ({ family, code, message })),
  };
}

/** Whether the data, and not the request, defeated a fit. */
export function isFailedFit(error: unknown): error is MarkovRenewalError {
  return (
    error instanceof MarkovRenewalError && (error.code === 'NOT_CONVERGED' || error.code === 'INVALID_DATA')
  );
}

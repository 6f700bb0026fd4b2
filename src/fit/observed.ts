// A model's `observed`: how the records of its fit were kept, from which every later step takes its defaults. It is a
// saved format: docs/fitting.md defines it, and every release must read it.
import { checkChoice, checkNumber, checkRecord, listOf } from '../base/checks.js';
import { checkRecording } from '../records/check-spell.js';
import type { Recording } from '../records/spells.js';
import { type Censoring, CENSORINGS, ROUNDING_MODES, type RoundingMode } from './options.js';
import { parseUncertainty } from './uncertainty/saved.js';

/** What a model does not say is left out. */
export interface Observed extends Recording {
  /** The unit on each clock; 0 for exact. */
  readonly rounding?: readonly number[];
  readonly roundingMode?: RoundingMode;
  readonly censoring?: Censoring;
  /** Infinity on a clock that has none. */
  readonly limits?: readonly number[];
}

const KEYS = ['rounding', 'roundingMode', 'censoring', 'limits', 'cumulative', 'dateUnit'];

/** A model from before `observed` has a part of it in its `uncertainty`. */
export function observedOf(
  model: { readonly observed?: object; readonly uncertainty?: object; readonly repair?: string },
  clocks: number,
): Observed {
  const saved = model.uncertainty && parseUncertainty(model.uncertainty, clocks);
  const older = {
    limits: saved?.limits,
    ...(saved?.roundedDown && { rounding: saved.roundedDown, roundingMode: 'down' }),
  };
  const fields = checkRecord(model.observed ?? older, 'observed', KEYS, 'INVALID_MODEL');
  const { rounding, roundingMode, censoring, limits } = fields;
  const checkAmount = (value: unknown, place: string): number =>
    checkNumber(value, place, 'a number, 0 or more', (x) => x >= 0, 'INVALID_MODEL');
  const checkLimit = (value: unknown, place: string): number =>
    value === null ? Infinity : checkAmount(value, place);
  const isMinimal = (model.repair ?? saved?.repair) === 'minimal';
  return {
    ...checkRecording({ ...fields, repair: isMinimal ? 'minimal' : undefined }),
    ...(rounding !== undefined && { rounding: listOf(rounding, 'observed.rounding', checkAmount, clocks) }),
    ...(roundingMode !== undefined && {
      roundingMode: checkChoice(roundingMode, 'observed.roundingMode', ROUNDING_MODES),
    }),
    ...(censoring !== undefined && { censoring: checkChoice(censoring, 'observed.censoring', CENSORINGS) }),
    ...(limits !== undefined && { limits: listOf(limits, 'observed.limits', checkLimit, clocks) }),
  };
}

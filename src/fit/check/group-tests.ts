// Whether the spells that share a value of some column end as often as the model expects of them. A model of units
// that differ may follow their pooled curve closely, and hold for none of them.
import { show } from '../../base/errors.js';
import type { Spell } from '../../records/spells.js';
import { groupBy } from '../tally.js';
import { type CountComparison, figure, poissonTest } from './comparison.js';
import { distinct, ranksAmong } from './ranks.js';

/** A spell's endings, and those that the model expects in the time for which it was at risk. */
export interface GroupExposure {
  readonly spell: Spell;
  readonly observed: number;
  readonly expected: number;
}

/** The spells with one value of a column, or a range of them. */
export interface GroupLevel {
  readonly words: string;
  /** The median value. */
  readonly value: number | string;
  readonly observed: number;
  readonly expected: number;
}

/** A column of more numbers than this is cut into so many ranges of even counts. */
export const [MOST_LEVELS, RANGES] = [12, 5];

export function levelsOf(exposures: readonly GroupExposure[], column: string): GroupLevel[] {
  const read = exposures.flatMap((exposure) => {
    const value = exposure.spell.covariates?.[column];
    return value === undefined ? [] : { ...exposure, value };
  });
  const isNumeric = read.every(({ value }) => typeof value === 'number');
  if (isNumeric) read.sort((a, b) => Number(a.value) - Number(b.value));
  let groups = groupBy(read, ({ value }) => value);
  if (isNumeric && groups.size > MOST_LEVELS) {
    const cuts = Array.from({ length: RANGES }, (_, n) =>
      Number(read[Math.floor((n * read.length) / RANGES)].value),
    );
    const upTo = ranksAmong(distinct(cuts));
    groups = groupBy(read, ({ value }) => upTo(Number(value)));
  }
  return Array.from(groups.values(), (own) => {
    const [first, value, last] = [0, own.length >> 1, own.length - 1].map((n) => own[n].value);
    return {
      words: first === last ? valueInWords(first) : `${valueInWords(first)} to ${valueInWords(last)}`,
      value,
      observed: own.reduce((all, { observed }) => all + observed, 0),
      expected: own.reduce((all, { expected }) => all + expected, 0),
    };
  });
}

export function valueInWords(value: number | string): string {
  return typeof value === 'number'
    ? String(Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 7)))
    : show(value);
}

/** `state` is in words. `isModelled` says whether the model has the column as a covariate. */
export function levelTests(
  state: string,
  column: string,
  levels: readonly GroupLevel[],
  isModelled: boolean,
): CountComparison[] {
  if (levels.length < 2) return [];
  // A model that is off for all alike has been reported already, and says nothing of this column.
  const ratio =
    levels.reduce((all, { observed }) => all + observed, 0) /
    levels.reduce((all, { expected }) => all + expected, 0);
  const advice = isModelled
    ? 'Try another effect for it, or let it move the shape too.'
    : 'If it was known before the failures, fit it with options.covariates.';
  return levels.map(({ words, observed, expected }) => ({
    subject: `${state} by ${column}`,
    p: ratio > 0 ? Math.max(poissonTest(observed, expected), poissonTest(observed, ratio * expected)) : 1,
    gap: Math.abs(observed - expected) / expected,
    sentence: `The model misses how lives in ${state} differ by ${show(column)}: at ${words}, ${figure(observed)} ended, where it expects ${figure(expected)}. ${advice}`,
  }));
}

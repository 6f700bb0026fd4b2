export const DATE_UNITS = ['seconds', 'minutes', 'hours', 'days', 'weeks', 'months', 'years'] as const;
export type DateUnit = (typeof DATE_UNITS)[number];

/** One stay in a state, or several like ones. */
export interface Spell {
  /** The state that the unit was in. */
  readonly from: string;
  /** The state that it entered next, or null where the spell is censored: it was still running when last seen. */
  readonly to: string | null;
  /** How long it lasted, or had lasted when last seen, on each clock. With `upper`, the lower bounds. */
  readonly duration: readonly number[];
  /** The unit that it belongs to. The bootstrap resamples whole units; a spell without one is its own. */
  readonly unit?: string;
  /** Its line in the file, for messages. */
  readonly line?: number;
  /** How many like spells it stands for, 1 by default: those of its `unit`, or else of so many units. */
  readonly count?: number;
  /** Late entry (left truncation): it was seen only from these readings on, counted from its start like `duration`. */
  readonly entry?: readonly number[];
  /**
   * Interval or left censoring: it ended after `duration` and no later than these readings. A clock on which the two
   * are equal was read exactly, and one with no bound has Infinity.
   */
  readonly upper?: readonly number[];
  /** The indices of the clocks that were not read, never all of them. `duration`, `entry` and `upper` have NaN there. */
  readonly unknown?: readonly number[];
  /** Right truncation: it is in the records only because it ended by these readings. Infinity on a clock with no bound. */
  readonly truncation?: readonly number[];
  /** What its log-likelihood is multiplied by, besides `count`: above 0, not always whole, and 1 by default. */
  readonly weight?: number;
  /** Its value in each column of covariates: a number where the cell holds one, and otherwise the cell's text. */
  readonly covariates?: Readonly<Record<string, number | string>>;
}

/** How the records were kept. The reader states it once, and every later step takes its defaults from here. */
export interface Recording {
  /** Set where a repair left each unit as old as it was: a spell then enters at the readings of the failure before. */
  readonly repair?: 'minimal';
  /**
   * Set where the records had a unit's running readings, so that it is those that were rounded, and a duration is the
   * difference of two. A unit's first spell starts at exactly 0, or else at a reading like any other.
   */
  readonly cumulative?: 'from-zero' | 'from-first-row';
  /** Set where the first clock is the time between dates, in this unit. */
  readonly dateUnit?: DateUnit;
}

/** Records ready to be fitted: what `readSpells` gives and `fit` takes. */
export interface Spells extends Recording {
  /** The states, in order of first appearance. */
  readonly states: readonly string[];
  /** The names of the clocks. */
  readonly axes: readonly string[];
  /** Each unit's spells are in the order of time, so that its first spell comes first. */
  readonly spells: readonly Spell[];
  /** The states that are not meant to be left, as failure modes are not. A fit warns of any other that never is. */
  readonly absorbing?: readonly string[];
  /** Sentences on what in the records may have been misread. Every fit passes them on. */
  readonly warnings?: readonly string[];
}

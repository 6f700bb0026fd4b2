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
}

/** Records ready to be fitted: what `readSpells` gives and `fit` takes. */
export interface Spells {
  /** The states, in order of first appearance. */
  readonly states: readonly string[];
  /** The names of the clocks. */
  readonly axes: readonly string[];
  /** Each unit's spells are in the order of time, so that its first spell comes first. */
  readonly spells: readonly Spell[];
  /** Set where a repair left each unit as old as it was: a spell then enters at the readings of the failure before. */
  readonly repair?: 'minimal';
  /** The states that are not meant to be left, as failure modes are not. A fit warns of any other that never is. */
  readonly absorbing?: readonly string[];
  /** Sentences on what in the records may have been misread. Every fit passes them on. */
  readonly warnings?: readonly string[];
}

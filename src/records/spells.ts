/** One stay in a state. */
export interface Spell {
  /** The state that the unit was in. */
  readonly from: string;
  /** The state that it entered next, or null where the spell is censored: it was still running when last seen. */
  readonly to: string | null;
  /** How long it lasted, or had lasted when last seen, on each clock. */
  readonly duration: readonly number[];
  /** The unit that it belongs to. The bootstrap resamples whole units; a spell without one is its own. */
  readonly unit?: string;
  /** Its line in the file, for messages. */
  readonly line?: number;
}

/** Records ready to be fitted: what `readSpells` gives and `fit` takes. */
export interface Spells {
  /** The states, in order of first appearance. */
  readonly states: readonly string[];
  /** The names of the clocks. */
  readonly axes: readonly string[];
  /** In the order of the records, so that a unit's first spell comes first. */
  readonly spells: readonly Spell[];
}

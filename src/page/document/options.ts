// The options of the reader and of the fit that the page passes on as they are typed, for the library to check.
import { CHOICES } from '../../records/options.js';

import { type Entries, option, YES } from './work.js';

/** It is on or off, or one of a few `choices`, with words for them where their names do not serve; or else any text. */
export interface Option {
  readonly label: string;
  readonly isSwitch?: true;
  readonly choices?: readonly string[];
  readonly words?: readonly string[];
  readonly placeholder?: string;
}

/** By their names in the library. */
export type PageReadOptions = Readonly<Record<string, Option>>;

export const READING: PageReadOptions = {
  cumulative: { label: 'Readings run on', isSwitch: true },
  skipInvalid: { label: 'Leave out faulty rows', isSwitch: true },
  layout: { label: 'Layout', choices: CHOICES.layout },
  repair: { label: 'Repair', choices: CHOICES.repair },
  sameState: { label: 'A row to the same state', choices: CHOICES.sameState },
  end: { label: 'Word for still running' },
  start: { label: 'First state' },
  lastSpell: { label: 'Unfinished last stay', choices: CHOICES.lastSpell },
  until: { label: 'Observed until', placeholder: 'e.g. 2024-12-31' },
  dateUnit: { label: 'Date unit', choices: CHOICES.dateUnit },
  dateOrder: { label: 'Date order', choices: CHOICES.dateOrder },
  decimal: { label: 'Decimal mark', choices: ['.', ','], words: ['point', 'comma'] },
  similarNames: { label: 'Similar names', choices: CHOICES.similarNames },
};

export const FITTING: PageReadOptions = {
  cure: { label: 'A share never fails (cure)', isSwitch: true },
  threshold: { label: 'A failure-free time (threshold)', isSwitch: true },
  dependsOn: {
    label: 'A distribution for each',
    choices: ['transition', 'from', 'to', 'none'],
    words: ['transition', 'state left', 'next state', 'one for all'],
  },
  roundingMode: { label: 'Readings were rounded', choices: ['nearest', 'down', 'up'] },
  censoring: { label: 'Censoring', choices: ['outlasted', 'horizon', 'proportional'] },
};

/** Those of the fit that are not folded away. */
export const FAMILY = {
  family: { label: 'Distribution' },
  usageRate: {
    label: 'Rate of use',
    choices: ['', 'per-unit', 'per-life'],
    words: ['not stated', 'stays with the unit', 'is drawn anew for each life'],
  },
  competing: { label: 'Competing risks', isSwitch: true },
} satisfies PageReadOptions;

/** The options that are set, as the library takes them. */
export function optionsSet(entries: Entries, options: PageReadOptions): Record<string, string | true> {
  const set = Object.entries(options).flatMap(([name, { isSwitch }]) => {
    const text = entries[option(name)]?.trim();
    if (isSwitch) return text === YES ? [[name, true]] : [];
    return text ? [[name, text]] : [];
  });
  return Object.fromEntries(set);
}

// Where a unit starts: the flags --initial and --elapsed.
import { unexpected } from '../base/errors.js';
import type { MarkovRenewalChain, StartOptions } from '../index.js';
import { inClockOrder, type PerClock } from './per-clock.js';
import { isNumber, readNames, splitAssignment } from './values.js';

export interface StartFlags {
  readonly initial?: string;
  readonly elapsed?: PerClock;
}

/** The library's options, with a key for each flag that is given. */
export function readStart({ initial, elapsed }: StartFlags, chain: MarkovRenewalChain): StartOptions {
  return {
    ...(initial !== undefined && { initial: readInitial(initial, chain.states) }),
    ...(elapsed && { elapsed: inClockOrder(elapsed, chain.axes) }),
  };
}

function readInitial(text: string, states: readonly string[]): StartOptions['initial'] {
  if (states.includes(text) || !text.includes('=')) return text;
  const shares = new Map<string, number | string>();
  for (const { subject, value } of readNames(text, '--initial').map(splitAssignment)) {
    if (subject === undefined || shares.has(subject)) {
      throw unexpected('--initial', text, 'one state, or different ones as in new=0.9,worn=0.1');
    }
    shares.set(subject, isNumber(value) ? Number(value) : value);
  }
  return Object.fromEntries(shares);
}

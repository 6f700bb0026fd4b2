// What `interval` and `bootstrap` share: a user's function of a chain, and the level of its interval.
import { checkChoice, checkNumber } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import type { MarkovRenewalChain } from '../chain/chain.js';

export type Quantity = (chain: MarkovRenewalChain) => number | ArrayLike<number>;

export interface Measured {
  /** The quantity as a list, whose length never changes. */
  at(chain: MarkovRenewalChain): number[];
  /** A list in the shape that the quantity has: a bare number where it gives one. */
  shaped(list: number[]): number | number[];
}

export function measured(quantity: Quantity): Measured {
  if (typeof quantity !== 'function') throw unexpected('quantity', quantity, 'a function of a chain');
  let length: number | undefined;
  let isList = false;
  return {
    at(chain) {
      const value: unknown = quantity(chain);
      isList = Array.isArray(value) || ArrayBuffer.isView(value);
      const values = isList ? Array.from(value as ArrayLike<unknown>) : [value];
      // Infinity is a value like any other: a mean time may well be infinite.
      const isSound = values.every((item) => typeof item === 'number' && !Number.isNaN(item));
      if (isSound && values.length === (length ??= values.length)) return values as number[];
      const expected = 'a number other than NaN, or an array of those with a fixed length';
      throw unexpected('The value of quantity', value, expected);
    },
    shaped: (list) => (isList ? list : list[0]),
  };
}

export function checkLevel(level: unknown = 0.95): number {
  return checkNumber(level, 'options.level', 'a number between 0 and 1', (share) => share > 0 && share < 1);
}

export interface SideOptions {
  /** 0.95 by default. */
  readonly level?: number;
  /** For a one-sided bound, its side. The limit on the other side is then infinite. */
  readonly bound?: 'lower' | 'upper';
}

export interface Sides {
  readonly level: number;
  readonly bound?: 'lower' | 'upper';
  /** The chance left below the lower limit and above the upper one: 0 on an open side. */
  readonly tails: readonly [below: number, above: number];
}

/** Checks the `SideOptions` among `options`. */
export function checkSides(options: Readonly<Record<string, unknown>>): Sides {
  const level = checkLevel(options.level);
  const rest = 1 - level;
  if (options.bound === undefined) return { level, tails: [rest / 2, rest / 2] };
  const bound = checkChoice(options.bound, 'options.bound', ['lower', 'upper'] as const);
  return { level, bound, tails: bound === 'lower' ? [rest, 0] : [0, rest] };
}

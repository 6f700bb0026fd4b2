// How an answer is printed: its figures with their errors, what the fit leaves uncertain, and the question it answers.
import { noticesOf } from '../base/notice.js';
import { interval } from '../fit/index.js';
import { spreadOf } from '../fit/uncertainty/spread.js';
import { aligned, rounded, roundedUp } from '../formats/text.js';
import type { MarkovRenewalChain } from '../index.js';
import type { Fact } from '../report/question.js';
import { mistake } from './messages.js';
import type { Session } from './session.js';

export const NOT_CONVERGED =
  'The tolerance was not reached, though the stated error holds; a larger --max-points may reach it.';

/** The error shown also covers the digits that are not. */
export function withError(value: number, error: number): string[] {
  const shown = rounded(value, 7);
  return [shown, Number.isFinite(value) ? `± ${roundedUp(error + Math.abs(Number(shown) - value), 2)}` : ''];
}

export function factsText(facts: readonly Fact[]): string | false {
  return facts.length > 0 && aligned(facts, 2);
}

/** Limits that come from the fit of a model, with a number for each figure of an answer. */
export interface Confidence {
  readonly level: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly standardError: readonly number[];
}

/** Undefined for a model that carries no usable `uncertainty`. */
export function confidenceOf(
  chain: MarkovRenewalChain,
  figures: (chain: MarkovRenewalChain) => readonly number[],
  level: number | undefined,
  session: Session,
): Confidence | undefined {
  const spread = spreadOf(chain);
  if (!spread.isKnown) {
    session.warn(...spread.warnings);
    if (level === undefined) return undefined;
    throw mistake('--level is given, but the model has no usable uncertainty, which only a fit writes.');
  }
  session.progress.announce('Finding the interval');
  const { warnings, estimate: _, ...found } = interval(chain, figures, { level });
  session.warn(...noticesOf(warnings));
  return found;
}

/** Such as "95% interval". */
export function intervalName(level: number): string {
  return `${rounded(100 * level)}% interval`;
}

export function intervalText({ lower, upper }: Pick<Confidence, 'lower' | 'upper'>, n: number): string {
  // Enough digits to tell the two ends apart, as an availability of 0.9996 to 0.9998 needs.
  const width = (upper[n] - lower[n]) / Math.max(Math.abs(lower[n]), Math.abs(upper[n]));
  const digits = Math.min(15, 3 + Math.max(0, Math.floor(-Math.log10(width || 1))));
  return `${rounded(lower[n], digits)} to ${rounded(upper[n], digits)}`;
}

/** The limits, nested as the figures of the answer are. */
export function inShapeOf(value: unknown, { level, lower, upper, standardError }: Confidence): object {
  const shaped = (list: readonly number[]): unknown => {
    let n = 0;
    const fill = (like: unknown): unknown => (Array.isArray(like) ? like.map(fill) : list[n++]);
    return fill(value);
  };
  return { level, lower: shaped(lower), upper: shaped(upper), standardError: shaped(standardError) };
}

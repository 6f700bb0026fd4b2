// Which unit is asked about, and where it starts: the flags --covariates, --initial and --elapsed.
import type { Option } from 'commander';
import { unexpected } from '../base/errors.js';
import { noticesOf } from '../base/notice.js';
import { chainOf, chainParts, covariatesOf } from '../chain/chain.js';
import type { ComputeOptions, CovariateValues, MarkovRenewalChain, StartOptions } from '../index.js';
import { flag } from './flags.js';
import { openChain } from './input.js';
import { inClockOrder, type PerClock } from './per-clock.js';
import type { Session } from './session.js';
import { isNumber, readNames, splitAssignment } from './values.js';

export interface StartFlags {
  readonly initial?: string;
  readonly elapsed?: PerClock;
  readonly covariates?: ReadonlyMap<string, string>;
}

export function covariatesFlag(): Option {
  return flag(
    '--covariates <VALUES>',
    "a value for each of the model's covariates: temp=130,plant=B",
    readCovariates,
  );
}

export function readCovariates(text: string, name: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const item of readNames(text, name)) {
    // A level may hold "=", as in size=<=20.
    const at = item.indexOf('=');
    const key = item.slice(0, Math.max(at, 0)).trim();
    if (key === '' || values.has(key))
      throw unexpected(name, text, 'different names, each with a value, as in temp=130,plant=B');
    values.set(key, item.slice(at + 1).trim());
  }
  return values;
}

/** The library's values for those of `--covariates`: numbers, but for the levels of a factor. */
export function covariateValues(
  given: StartFlags['covariates'],
  model: MarkovRenewalChain,
): CovariateValues | undefined {
  const isLevel = (key: string, text: string): boolean =>
    covariatesOf(model).some(({ name, levels }) => name === key && levels?.includes(text));
  const valueOf = (key: string, text: string): number | string =>
    isNumber(text) && !isLevel(key, text) ? Number(text) : text;
  return given && Object.fromEntries(Array.from(given, ([key, text]) => [key, valueOf(key, text)]));
}

/** The chain of a model file, for the unit that `--covariates` describes. */
export async function openAsked(
  path: string,
  { covariates }: StartFlags,
  session: Session,
  options?: ComputeOptions,
): Promise<MarkovRenewalChain> {
  const model = await openChain(path, session, options);
  const chain = chainOf(model, covariateValues(covariates, model));
  session.warn(...noticesOf(chainParts(chain).warnings));
  return chain;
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

// The flags of `compute`, and the library's options that they stand for.
import type { ComputeOptions, MarkovRenewalChain } from '../../index.js';
import type { OutputFlags } from '../output.js';
import type { PerClock } from '../per-clock.js';
import type { Session } from '../session.js';
import { readStart, type StartFlags } from '../start.js';
import { readCosts, readDiscount } from '../terms.js';
import type { CommandQuantity, QuantityRequest } from './quantities.js';

export interface ComputeFlags extends OutputFlags, StartFlags, Pick<ComputeOptions, 'accuracy' | 'threads'> {
  readonly horizon?: PerClock;
  readonly at?: PerClock<number | null>;
  readonly times?: readonly string[];
  readonly steps?: PerClock<number | null>;
  readonly marginal?: readonly string[];
  readonly up?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  readonly axis?: string;
  readonly kind?: string;
  readonly tail?: string;
  readonly forcing?: string;
  readonly probability?: number;
  readonly cost?: readonly string[];
  readonly discount?: string;
  readonly tolerance?: number;
  readonly maxPoints?: number;
  readonly level?: number;
}

/** One run of `compute`, once its model is open. */
export interface ComputeJob {
  readonly name: string;
  readonly quantity: CommandQuantity;
  readonly chain: MarkovRenewalChain;
  readonly given: ComputeFlags;
  readonly session: Session;
}

/** The options that the quantity takes, and `more`. The library checks them. */
export function requestOf({ quantity, chain, given, session }: ComputeJob, more: object): QuantityRequest {
  const { cost, discount, axis = given.at?.names?.[0] } = given;
  const values = {
    ...given,
    ...readStart(given, chain),
    costs: cost && readCosts(cost, chain, session),
    discount: discount === undefined ? undefined : readDiscount(discount, chain, session, axis),
  };
  const keys = quantity.takes.map((key) => (key === 'cost' ? 'costs' : key));
  const taken: object = Object.fromEntries(keys.map((key) => [key, values[key]]));
  return { ...taken, ...more } as QuantityRequest;
}

export function titleOf(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ').replace('cdf', 'CDF');
}

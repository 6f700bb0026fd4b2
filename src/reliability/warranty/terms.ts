// The terms of a contract beyond its limits, and which of them go together.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import type { Axis } from '../../algebra/sequence.js';
import { excluding, proRata, rectangle, type Region } from '../../lattice/index.js';
import { parseLimits } from '../limits.js';
import { parseRegion, type WarrantyLimits } from './regions.js';
import type { Repair } from './repair.js';

export interface ContractOptions {
  /** A claim at time t is paid only the share 1 − t / limit of its cost, on the clock nearest to its limit. */
  readonly proRata?: boolean;
  /** The limits of an earlier cover, whose claims are left out. What remains is an extension, priced at the time of sale. */
  readonly excluding?: WarrantyLimits;
  /** Each claim brings a whole new warranty. */
  readonly renewing?: boolean;
}

export const CONTRACT_KEYS = ['proRata', 'excluding', 'renewing'] as const;

export interface Contract {
  readonly proRata: boolean;
  readonly excluding?: readonly number[];
  readonly renewing: boolean;
}

const CONFLICTS = [
  ['proRata', 'excluding', 'an extension does not say from where its share falls'],
  ['proRata', 'region', 'the share falls towards a limit on each clock'],
  [
    'proRata',
    'elapsed',
    'the share falls from the start of the warranty, and limits that run from now do not say when that was',
  ],
  ['renewing', 'excluding', 'a cover that starts afresh at each claim has no fixed part to leave out'],
  [
    'renewing',
    'elapsed',
    'a claim brings the whole warranty, and limits that run from now do not say how long that is',
  ],
];

/** Checks the `ContractOptions` among `given`; the caller answers for any other keys. */
export function parseContract(
  given: Readonly<Record<string, unknown>>,
  axes: readonly Axis[],
  repair: Repair,
): Contract {
  const [proRata, renewing] = ['proRata', 'renewing'].map((key) => checkSwitch(given[key], key));
  const isGiven = (key: string): boolean => given[key] !== undefined && given[key] !== false;
  for (const [one, other, reason] of CONFLICTS) {
    if (isGiven(one) && isGiven(other)) throw cannotGoTogether(`options.${one}`, `options.${other}`, reason);
  }
  if (renewing && repair !== 'replace') {
    throw cannotGoTogether(
      'options.renewing',
      `the repair ${show(repair)}`,
      'a new warranty comes with a new unit',
    );
  }
  const excluding =
    given.excluding === undefined ? undefined : parseLimits(given.excluding, 'excluding', axes);
  return { proRata, renewing, excluding };
}

export function checkSwitch(value: unknown, place: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw unexpected(place, value, 'true or false');
}

export function cannotGoTogether(one: string, other: string, reason: string): MarkovRenewalError {
  return new MarkovRenewalError('INVALID_ARGUMENT', `${one} cannot go with ${other}, as ${reason}.`);
}

/** The one cover that `limits` or `region` gives, under the terms of the contract. */
export function parseCover(
  given: Readonly<Record<string, unknown>>,
  axes: readonly Axis[],
  contract: Contract,
): Region {
  if (given.limits !== undefined && given.region !== undefined) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      'options has both limits and region, but must have only one of them.',
    );
  }
  const region =
    given.region === undefined
      ? [rectangle(parseLimits(given.limits, 'limits', axes))]
      : parseRegion(given.region, axes);
  const { excluding: earlier } = contract;
  if (earlier && region.every(({ extent }) => extent.every((limit, u) => limit <= earlier[u]))) {
    throw unexpected(
      'excluding',
      given.excluding,
      'the limits of the earlier cover, which end before those of the extension on some clock',
    );
  }
  if (contract.proRata && !region[0].limits.some(Number.isFinite)) {
    throw unexpected(
      'limits',
      given.limits,
      'a number on one clock or more, for a share that falls towards it',
    );
  }
  return underContract(region, contract);
}

export function underContract(region: Region, contract: Pick<Contract, 'proRata' | 'excluding'>): Region {
  if (contract.proRata) return proRata(region[0].limits);
  return contract.excluding ? excluding(region, contract.excluding) : region;
}

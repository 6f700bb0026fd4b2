// What `compute` offers: each method and function that gives a sequence, under its name with dashes.
import {
  availability,
  expectedTransitions,
  failureProbability,
  failureRate,
  type FailureRateOptions,
  maintainability,
  type MarkovRenewalChain,
  type MatrixSequence,
  reliability,
  type RowOptions,
  stateProbabilities,
  type TailOptions,
  type TargetOptions,
} from '../../index.js';
import type { Meaning } from '../../formats/table.js';

/** All that any quantity may be asked. Each call gets the horizon and the keys that its quantity `takes`, no others. */
export type Request = FailureRateOptions &
  RowOptions &
  TargetOptions &
  TailOptions & { readonly forcing: MatrixSequence };

export type RequestKey = Exclude<keyof Request, 'horizon'>;

export interface Quantity extends Meaning {
  readonly meaning: string;
  readonly unit: string;
  readonly takes: readonly RequestKey[];
  /** Whether it has a column for each state, so that `--to` can pick one even where it does not take `to`. */
  readonly hasTargets?: boolean;
  compute(chain: MarkovRenewalChain, request: Request): MatrixSequence;
}

type Chain = MarkovRenewalChain;
type Method = Exclude<
  {
    [Key in keyof Chain]: Chain[Key] extends (horizon: number[]) => MatrixSequence ? Key : never;
  }[keyof Chain],
  undefined
>;

const PROBABILITY = 'probability';
const COUNT = 'expected number';
const START = ['initial', 'elapsed'] as const;

function byState(
  name: Method,
  meaning: string,
  more: readonly RequestKey[] = [],
  unit = PROBABILITY,
): Quantity {
  return {
    meaning,
    unit,
    takes: ['from', ...more],
    compute: (chain, { horizon, ...options }) => chain[name](horizon, options),
  };
}

function byPair(...definition: Parameters<typeof byState>): Quantity {
  return { ...byState(...definition), hasTargets: true };
}

function mass(quantity: Quantity): Quantity {
  return { ...quantity, isMass: true };
}

function measure(compute: Quantity['compute'], meaning: string): Quantity {
  return { meaning, unit: PROBABILITY, takes: ['up', ...START], compute };
}

export const QUANTITIES: Readonly<Record<string, Quantity>> = {
  reliability: measure(reliability, 'The chance of no failure so far'),
  'failure-probability': measure(failureProbability, 'The chance of a failure so far'),
  availability: measure(availability, 'The chance of being up'),
  maintainability: measure(maintainability, 'The chance of a repair so far'),
  'failure-rate': {
    meaning: 'The rate of first failure over one step',
    unit: 'rate per step',
    takes: ['up', 'axis', 'kind', ...START],
    compute: failureRate,
  },
  'state-probabilities': {
    meaning: 'The chance of being in each state',
    unit: PROBABILITY,
    takes: START,
    rowHeading: 'state',
    compute: stateProbabilities,
  },
  'expected-transitions': {
    meaning: 'The expected number of each jump so far',
    unit: COUNT,
    takes: ['from', 'to', ...START],
    compute: expectedTransitions,
  },
  'transition-function': byPair('transitionFunction', 'The chance of being in a state, from each start'),
  'renewal-function': byPair('renewalFunction', 'The expected visits so far, counting the start', [], COUNT),
  'renewal-density': mass(byPair('renewalDensity', 'The expected entries at exactly this time', [], COUNT)),
  'first-passage': mass(byPair('firstPassage', 'The chance of a first entry at this time', ['to'])),
  'first-passage-cdf': byPair('firstPassageCdf', 'The chance of an entry so far', ['to']),
  'first-passage-survival': byPair('firstPassageSurvival', 'The chance of a later first entry, or none', [
    'to',
    'tail',
  ]),
  kernel: mass(byPair('kernel', 'The chance of each jump after exactly this time')),
  'cumulative-kernel': byPair('cumulativeKernel', 'The chance of each jump within this time'),
  'survival-kernel': byPair('survivalKernel', 'The chance of each jump beyond this time', ['tail']),
  'sojourn-mass': mass(byState('sojournMass', 'The chance that a stay takes exactly this time')),
  'sojourn-cdf': byState('sojournCdf', 'The chance that a stay is over by this time'),
  'sojourn-survival': byState('sojournSurvival', 'The chance that a stay lasts beyond this time', ['tail']),
  'conditional-sojourn-mass': mass(
    byPair('conditionalSojournMass', 'The law of a stay, given the next state'),
  ),
  'conditional-sojourn-cdf': byPair(
    'conditionalSojournCdf',
    'The chance that a stay is over, given the next',
  ),
  'solve-renewal': {
    meaning: 'The solution L of L = G + q * L',
    unit: 'value',
    takes: ['forcing'],
    compute: (chain, { forcing, horizon }) => chain.solveRenewal(forcing, { horizon }),
  },
};

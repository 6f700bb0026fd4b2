// What `compute` offers: each measure and each sequence of a chain, under its name with dashes.
import {
  availability,
  costRate,
  expectedTransitions,
  failureProbability,
  failureQuantile,
  failureRate,
  type FailureRateOptions,
  maintainability,
  type MarkovRenewalChain,
  type MatrixSequence,
  type MeasureSurface,
  reliability,
  type RowOptions,
  stateProbabilities,
  type TailOptions,
  type TargetOptions,
  timeInStates,
  type WarrantyOptions,
} from '../../index.js';
import type { TimeMeaning } from '../../formats/table.js';

/** All that any quantity may be asked. Each call gets its times and the keys that its quantity `takes`, no others. */
export type QuantityRequest = FailureRateOptions &
  RowOptions &
  TargetOptions &
  TailOptions &
  Pick<WarrantyOptions, 'costs' | 'discount'> & {
    readonly forcing: MatrixSequence;
    readonly probability: number;
    readonly at: number | null;
  };

/** The flags that only some quantities take. */
export type RequestKey = Exclude<keyof QuantityRequest, 'horizon' | 'at' | 'costs'> | 'cost';

export type Figures = number | readonly number[] | readonly (readonly number[])[];

export interface QuantityAnswer {
  readonly value: Figures;
  readonly error?: Figures;
  readonly variance?: number;
  readonly converged?: boolean;
  readonly warnings?: readonly string[];
}

type QuantityCall<Result> = (chain: MarkovRenewalChain, request: QuantityRequest) => Result;

export interface CommandQuantity extends TimeMeaning {
  readonly meaning: string;
  readonly unit: string;
  /** The same two, where they differ at times of the user's own. */
  readonly offGrid?: Pick<CommandQuantity, 'meaning' | 'unit'>;
  readonly takes: readonly RequestKey[];
  /** Whether it has a column for each state, so that `--to` can pick one even where it does not take `to`. */
  readonly hasTargets?: boolean;
  /** Whether a model of one state needs no `--up`, as its first jump is the failure. */
  readonly isOfLife?: boolean;
  /** Whether `--at` is one time, on the clock of `--axis`. */
  readonly isOnOneClock?: boolean;
  /** Whether `at` is asked with no time. */
  readonly isTimeless?: boolean;
  readonly onGrid?: QuantityCall<MatrixSequence>;
  readonly at?: QuantityCall<QuantityAnswer>;
  readonly atTimes?: QuantityCall<MeasureSurface>;
}

type Chain = MarkovRenewalChain;
type ChainMethod = Exclude<
  {
    [Key in keyof Chain]: Chain[Key] extends (horizon: number[]) => MatrixSequence ? Key : never;
  }[keyof Chain],
  undefined
>;

const PROBABILITY = 'probability';
const COUNT = 'expected number';
const START = ['initial', 'elapsed'] as const;

function byState(
  name: ChainMethod,
  meaning: string,
  more: readonly RequestKey[] = [],
  unit = PROBABILITY,
): CommandQuantity {
  return {
    meaning,
    unit,
    takes: ['from', ...more],
    onGrid: (chain, { horizon, ...options }) => chain[name](horizon, options),
  };
}

function byPair(...definition: Parameters<typeof byState>): CommandQuantity {
  return { ...byState(...definition), hasTargets: true };
}

function mass(quantity: CommandQuantity): CommandQuantity {
  return { ...quantity, isMass: true };
}

/** One function answers all three ways of asking, and tells them apart by its options. */
function measure(
  call: QuantityCall<unknown>,
  meaning: string,
  takes: readonly RequestKey[] = ['up'],
): CommandQuantity {
  return {
    meaning,
    unit: PROBABILITY,
    takes: [...takes, ...START],
    onGrid: call as QuantityCall<MatrixSequence>,
    at: call as QuantityCall<QuantityAnswer>,
    atTimes: call as QuantityCall<MeasureSurface>,
  };
}

export const QUANTITIES: Readonly<Record<string, CommandQuantity>> = {
  reliability: { ...measure(reliability, 'The chance of no failure so far'), isOfLife: true },
  'failure-probability': { ...measure(failureProbability, 'The chance of a failure so far'), isOfLife: true },
  availability: measure(availability, 'The chance of being up'),
  maintainability: measure(maintainability, 'The chance of a repair so far'),
  'failure-rate': {
    ...measure(failureRate, 'The rate of first failure over one step', ['up', 'axis', 'kind']),
    unit: 'rate per step',
    offGrid: { meaning: 'The hazard of first failure', unit: 'rate per unit of time' },
    isOfLife: true,
  },
  'state-probabilities': {
    ...measure(stateProbabilities, 'The chance of being in each state', []),
    rowHeading: 'state',
  },
  'expected-transitions': {
    ...measure(expectedTransitions, 'The expected number of each transition so far', ['from', 'to']),
    unit: COUNT,
  },
  'failure-quantile': {
    meaning: 'The time by which a share has failed, such as the B10 life',
    unit: 'time',
    takes: ['up', 'probability', 'axis', ...START],
    isOfLife: true,
    isTimeless: true,
    at: failureQuantile,
  },
  'time-in-states': {
    meaning: 'The expected time in each state so far, such as downtime',
    unit: 'time',
    takes: ['axis', 'discount', ...START],
    isOnOneClock: true,
    at: timeInStates,
  },
  'cost-rate': {
    meaning: 'The long-run cost per unit of time, and its variance',
    unit: 'cost',
    takes: ['cost', 'axis', ...START],
    isTimeless: true,
    at: costRate,
  },
  'transition-function': byPair('transitionFunction', 'The chance of being in a state, from each start', [
    'to',
  ]),
  'renewal-function': byPair(
    'renewalFunction',
    'The expected visits so far, counting the start',
    ['to'],
    COUNT,
  ),
  'renewal-density': mass(
    byPair('renewalDensity', 'The expected entries at exactly this time', ['to'], COUNT),
  ),
  'first-passage': mass(byPair('firstPassage', 'The chance of a first entry at this time', ['to'])),
  'first-passage-cdf': byPair('firstPassageCdf', 'The chance of an entry so far', ['to']),
  'first-passage-survival': byPair('firstPassageSurvival', 'The chance of a later first entry, or none', [
    'to',
    'tail',
  ]),
  kernel: mass(byPair('kernel', 'The chance of each transition after exactly this time')),
  'cumulative-kernel': byPair('cumulativeKernel', 'The chance of each transition within this time'),
  'survival-kernel': byPair('survivalKernel', 'The chance of each transition beyond this time', ['tail']),
  'sojourn-mass': mass(byState('sojournMass', 'The chance that a stay takes exactly this time')),
  'sojourn-cdf': byState('sojournCdf', 'The chance that a stay is over by this time'),
  'sojourn-survival': byState('sojournSurvival', 'The chance that a stay lasts beyond this time', ['tail']),
  'conditional-sojourn-mass': mass(
    byPair('conditionalSojournMass', 'The distribution of a stay, given the next state'),
  ),
  'conditional-sojourn-cdf': byPair(
    'conditionalSojournCdf',
    'The chance that a stay is over, given the next',
  ),
  'solve-renewal': {
    meaning: 'The solution L of L = G + q * L',
    unit: 'value',
    takes: ['forcing'],
    onGrid: (chain, { forcing, horizon }) => chain.solveRenewal(forcing, { horizon }),
  },
};

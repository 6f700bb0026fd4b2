import { checkTimeVector } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { type ClockTimes, inClockOrder } from '../base/clocks.js';
import { show, unexpected } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions } from '../algebra/options.js';
import { type Axis, checkSequence, type MatrixSequence } from '../algebra/sequence.js';
import type { HorizonOptions } from '../algebra/termwise.js';
import type { Covariate, CovariateValues } from '../sojourn/covariates.js';
import type { SojournModel } from '../sojourn/model.js';
import { checkRenews } from './model/assumptions.js';
import { kernelModel, marginalModel } from './model/derived.js';
import { solveGiven } from './solving/forcing.js';
import { limitDistribution, stationary } from './moments/long-run.js';
import {
  type ChainInput,
  type ChainModel,
  type CheckedModel,
  type Initial,
  type ParsedModel,
  parseInitial,
  parseModel,
  saveModel,
} from './model/model.js';
import {
  type Moments,
  type PassageMoments,
  passageMoments,
  sojournMoments,
  sojournRawMoment,
} from './moments/moments.js';
import { axisIndex, axisIndices, type ChainParts, stateIndex } from './model/parts.js';
import { firstPassageSurvival } from './solving/passage-survival.js';
import {
  firstPassage,
  firstPassageCdf,
  renewalDensity,
  renewalFunction,
  transitionFunction,
} from './renewal.js';
import { betweenStates, checkEnds, type Compute, fromStart, tabulate, takeTail } from './requests.js';
import { byState, byTransition, cdf, givenTransition, mass, tail, tailByState } from './solving/tables.js';
import type { Tail } from './solving/tails.js';

export interface RowOptions {
  /** One starting state, by name or index. The result then has that row alone, and costs less. */
  readonly from?: string | number;
}

export interface TargetOptions {
  /** One target or next state, by name or index. */
  readonly to?: string | number;
}

export interface TailOptions {
  /** What "beyond k" means on several clocks: `'every'` by default. */
  readonly tail?: Tail;
}

/** By default the names are the kernel's own, or else "1", "2", … and "t1", "t2", …. */
export type KernelOptions = ComputeOptions & Partial<Pick<ChainModel, 'states' | 'axes' | 'initial'>>;

/** What any function of a chain takes: a chain, a model, or a fit. */
export type ChainSource = MarkovRenewalChain | ChainInput | { readonly model: ChainInput };

export interface ChainOptions extends ComputeOptions {
  /** A value for each covariate of the model. Without them such a model can be saved, but gives no numbers. */
  readonly covariates?: CovariateValues;
}

/** The key under which a chain holds its `ParsedModel`, out of sight. */
const INSIDE = /* @__PURE__ */ Symbol('inside');

/**
 * A Markov renewal chain on one or more clocks: states J_n, entered at time vectors S_n after sojourns X_n.
 * A horizon is inclusive, and counts steps on a continuous axis. States and axes may be given by name or index.
 */
export class MarkovRenewalChain {
  readonly states: readonly string[];
  readonly axes: readonly Axis[];
  /** What every result of this chain must say, such as that a covariate lies outside the values seen. */
  declare readonly warnings: readonly string[];

  constructor(model: ChainSource, options: ChainOptions = {}) {
    const given = checkRecord(options, 'options', [...COMPUTE_KEYS, 'covariates']);
    const values = given.covariates ?? (isChain(model) ? insideOf(model).values : undefined);
    const parsed = parseModel(modelOf(model), checkSettings(given), values);
    Object.defineProperty(this, INSIDE, { value: parsed });
    this.states = parsed.parts.states;
    this.axes = parsed.parts.axes;
    Object.defineProperty(this, 'warnings', {
      value: Object.freeze(parsed.parts.warnings),
      configurable: true,
    });
  }

  /** The chain with kernel q. Each row must sum to 1 within 1e-4 by its horizon, or be zero for an absorbing state. */
  static fromKernel(kernel: MatrixSequence, options: KernelOptions = {}): MarkovRenewalChain {
    const given = checkRecord(options, 'options', ['states', 'axes', 'initial', ...COMPUTE_KEYS]);
    return reopen(kernelModel(checkSequence(kernel, 'kernel'), given), checkSettings(given));
  }

  /** The model, which the constructor reopens to the same results, bit for bit, given the same options. */
  toJSON(): ChainModel<SojournModel> {
    return saveModel(insideOf(this).model);
  }

  /** The chain on some of the axes, in the order given. */
  marginal(axes: string | number | readonly (string | number)[]): MarkovRenewalChain {
    const { model, parts } = insideOf(this);
    return reopen(
      marginalModel({ ...model, repair: parts.repair }, axisIndices(parts.axes, axes)),
      optionsOf(this),
    );
  }

  /** p: the probability of each next state. The row of an absorbing state is zero. */
  transitionMatrix(): number[][] {
    const { states, transitions } = chainParts(this);
    const p = states.map(() => states.map(() => 0));
    for (const { from, to, probability } of transitions) p[from][to] = probability;
    return p;
  }

  /** q_ij(k) = P(the next state is j, X = k | state i). */
  kernel(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), byTransition, mass, horizon, options);
  }

  /** Q_ij(k) = P(the next state is j, X ≤ k | state i). */
  cumulativeKernel(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), byTransition, cdf, horizon, options);
  }

  /** Q̄_ij(k) = P(the next state is j, X is beyond k | state i). */
  survivalKernel(horizon: ClockTimes, options: RowOptions & TailOptions = {}): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from']);
    return tabulate(chainParts(this), byTransition, tail(kind), horizon, rest);
  }

  /** h_i(k) = P(X = k | state i), as a column. */
  sojournMass(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), byState, mass, horizon, options);
  }

  /** H_i(k) = P(X ≤ k | state i), as a column. */
  sojournCdf(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), byState, cdf, horizon, options);
  }

  /** H̄_i(k) = P(X is beyond k | state i), as a column. With `tail: 'any'` it is H̃ = 1 − H. */
  sojournSurvival(horizon: ClockTimes, options: RowOptions & TailOptions = {}): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from']);
    return tabulate(chainParts(this), tailByState, tail(kind), horizon, rest);
  }

  /** f_ij(k) = P(X = k | state i, next state j); zero where there is no such transition. */
  conditionalSojournMass(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), givenTransition, mass, horizon, options);
  }

  /** F_ij(k) = P(X ≤ k | state i, next state j); zero where there is no such transition. */
  conditionalSojournCdf(horizon: ClockTimes, options: RowOptions = {}): MatrixSequence {
    return tabulate(chainParts(this), givenTransition, cdf, horizon, options);
  }

  /** The mean m, mean products and covariances c of the sojourn in `from`; with `to`, given that next state. */
  sojournMoments(from: string | number, options: TargetOptions = {}): Moments {
    const parts = chainParts(this);
    return sojournMoments(
      parts,
      stateIndex(parts.states, from, 'from'),
      checkEnds(parts, options, ['to']).to,
    );
  }

  /** E[Π X_u^powers[u]] for the sojourn in `from`; with `to`, given that next state. */
  sojournRawMoment(from: string | number, powers: ClockTimes, options: TargetOptions = {}): number {
    const parts = chainParts(this);
    const checked = checkTimeVector(
      inClockOrder(powers, 'powers', parts.axes, 0),
      'powers',
      parts.axes.length,
    );
    const state = stateIndex(parts.states, from, 'from');
    return sojournRawMoment(parts, checked, state, checkEnds(parts, options, ['to']).to);
  }

  /** The solution L = u * G of the Markov renewal equation L = G + q * L. G has a row for each state. */
  solveRenewal(forcing: MatrixSequence, options: HorizonOptions = {}): MatrixSequence {
    const { horizon } = checkRecord(options, 'options', ['horizon']);
    return solveGiven(
      checkRenews(chainParts(this), 'A renewal equation'),
      checkSequence(forcing, 'forcing'),
      horizon,
    );
  }

  /** u = (I − q)⁽⁻¹⁾: the expected number of entries into j at time k exactly, from i. */
  renewalDensity(horizon: ClockTimes, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return fromStart(chainParts(this), renewalDensity, horizon, options);
  }

  /** U = dg(**1**) * u: the expected number of visits to j up to time k, from i, counting the start. */
  renewalFunction(horizon: ClockTimes, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return fromStart(chainParts(this), renewalFunction, horizon, options);
  }

  /** P = u * H̃: the probability of being in j at time k, from i. */
  transitionFunction(horizon: ClockTimes, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return fromStart(chainParts(this), transitionFunction, horizon, options);
  }

  /** g = (u − I) * dg(u)⁽⁻¹⁾: the probability that the first passage from i to j, or return if i = j, takes time k. */
  firstPassage(horizon: ClockTimes, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return betweenStates(chainParts(this), firstPassage, horizon, options);
  }

  /** G = dg(**1**) * g: the probability that it is over by time k. */
  firstPassageCdf(horizon: ClockTimes, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return betweenStates(chainParts(this), firstPassageCdf, horizon, options);
  }

  /** Ḡ: the probability that it lasts beyond k, or never ends. */
  firstPassageSurvival(
    horizon: ClockTimes,
    options: RowOptions & TargetOptions & TailOptions = {},
  ): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from', 'to']);
    const solve: Compute = (parts, grid, ends) => firstPassageSurvival(parts, grid, kind, ends);
    return betweenStates(chainParts(this), solve, horizon, rest);
  }

  /** The mean μ, mean products and covariances γ of the first passage time, or of the return time if `from` is `to`. */
  passageMoments(from: string | number, to: string | number): PassageMoments {
    const parts = checkRenews(chainParts(this), 'A moment of a passage');
    return passageMoments(parts, stateIndex(parts.states, from, 'from'), stateIndex(parts.states, to, 'to'));
  }

  /** ν: the long-run share of jumps into each state, in the order of `states`. */
  stationary(): number[] {
    return stationary(chainParts(this));
  }

  /** The long-run share of one clock's time spent in each state. `axis` may be left out if there is only one. */
  limitDistribution(options: { readonly axis?: string | number; readonly initial?: Initial } = {}): number[] {
    const parts = chainParts(this);
    const { axis, initial } = checkRecord(options, 'options', ['axis', 'initial']);
    return limitDistribution(parts, axisIndex(parts.axes, axis, 'axis'), parseInitial(parts, initial));
  }
}

/** The plain data of a caller's chain, model or fit, for the functions that are built on one. */
export function chainParts(source: unknown, values?: unknown): ChainParts {
  const { parts, covariates, values: known } = insideOf(chainOf(source, values));
  if (covariates.length === 0 || known) return parts;
  const names = show([...new Set(covariates.map(({ name }) => name))]);
  throw refusal('INVALID_ARGUMENT', {
    code: 'no-covariates',
    option: 'covariates',
    text: `The model has the covariates ${names}, and gives numbers only for one kind of unit; give options.covariates a value for each.`,
  });
}

/** The covariates of each different sojourn of a chain, a model or a fit. */
export function covariatesOf(source: unknown): readonly Covariate[] {
  return insideOf(chainOf(source)).covariates;
}

/** The options with which a changed model makes a chain like this one. */
export function optionsOf(chain: MarkovRenewalChain): ChainOptions {
  const { parts, values } = insideOf(chain);
  return { ...parts.settings, covariates: values };
}

/** A chain as it is, or the chain of a model or a fit. `values` of covariates take the place of a chain's own. */
export function chainOf(source: unknown, values?: unknown): MarkovRenewalChain {
  const covariates = values as CovariateValues | undefined;
  if (isChain(source))
    return values === undefined
      ? source
      : new MarkovRenewalChain(source, { ...optionsOf(source), covariates });
  if (typeof source === 'object' && source !== null && ('transitions' in source || 'model' in source))
    return new MarkovRenewalChain(source as ChainInput, { covariates });
  throw unexpected('chain', source, 'a MarkovRenewalChain, a model or a fit');
}

function isChain(source: unknown): source is MarkovRenewalChain {
  return typeof source === 'object' && source !== null && Object.hasOwn(source, INSIDE);
}

/** The model of a chain or a fit. Anything else is taken for a model, and is still unchecked. */
function modelOf(source: unknown): unknown {
  if (isChain(source)) return insideOf(source).model;
  if (typeof source !== 'object' || source === null) return source;
  return 'model' in source && !('transitions' in source) ? source.model : source;
}

/**
 * A Proxy, such as Vue's `reactive`, hides private fields, and a deep one wraps whatever is read through it. The
 * descriptor of a fixed property is the one thing that a Proxy must report as it is.
 */
function insideOf(chain: unknown): ParsedModel {
  const inside =
    typeof chain === 'object' && chain !== null && Object.getOwnPropertyDescriptor(chain, INSIDE);
  if (inside) return inside.value as ParsedModel;
  throw unexpected('chain', chain, 'a MarkovRenewalChain');
}

/** The constructor also takes the stand-ins of a checked model, which its public type does not mention. */
function reopen(model: CheckedModel, options: ChainOptions): MarkovRenewalChain {
  return new MarkovRenewalChain(model as ChainInput, options);
}

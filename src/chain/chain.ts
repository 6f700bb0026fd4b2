import { checkTimeVector, type TimeVector } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions } from '../algebra/options.js';
import { type Axis, checkSequence, type MatrixSequence } from '../algebra/sequence.js';
import type { HorizonOptions } from '../algebra/termwise.js';
import type { Grid } from '../sojourn/law.js';
import type { SojournModel } from '../sojourn/model.js';
import { clamp } from './solving/columns.js';
import { kernelModel, marginalModel } from './model/derived.js';
import { solveGiven } from './solving/forcing.js';
import { limitDistribution, stationary } from './moments/long-run.js';
import {
  type ChainInput,
  type ChainModel,
  type CheckedModel,
  type Initial,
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
import {
  axisIndex,
  axisIndices,
  type ChainParts,
  gridOf,
  labelled,
  pointMass,
  stateIndex,
} from './model/parts.js';
import { firstPassageSurvival } from './solving/passage-survival.js';
import {
  type Ends,
  firstPassage,
  firstPassageCdf,
  renewalDensity,
  renewalFunction,
  transitionFunction,
} from './renewal.js';
import {
  byState,
  byTransition,
  cdf,
  givenTransition,
  type LawTable,
  mass,
  tail,
  tailByState,
} from './solving/tables.js';
import { checkTail, type Tail } from './solving/tails.js';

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

/**
 * A Markov renewal chain on one or more clocks: states J_n, entered at time vectors S_n after sojourns X_n.
 * A horizon is inclusive, and counts steps on a continuous axis. States and axes may be given by name or index.
 */
export class MarkovRenewalChain {
  readonly states: readonly string[];
  readonly axes: readonly Axis[];
  readonly #model: CheckedModel;
  readonly #parts: ChainParts;

  constructor(model: ChainInput, options: ComputeOptions = {}) {
    const parsed = parseModel(model, checkSettings(checkRecord(options, 'options', COMPUTE_KEYS)));
    this.#model = parsed.model;
    this.#parts = parsed.parts;
    this.states = parsed.parts.states;
    this.axes = parsed.parts.axes;
  }

  /** The chain with kernel q. Each row must sum to 1 within 1e-4 by its horizon, or be zero for an absorbing state. */
  static fromKernel(kernel: MatrixSequence, options: KernelOptions = {}): MarkovRenewalChain {
    const given = checkRecord(options, 'options', ['states', 'axes', 'initial', ...COMPUTE_KEYS]);
    return reopen(kernelModel(checkSequence(kernel, 'kernel'), given), checkSettings(given));
  }

  /** @internal */
  get parts(): ChainParts {
    return this.#parts;
  }

  /** The model, which the constructor reopens to the same results, bit for bit. */
  toJSON(): ChainModel<SojournModel> {
    return saveModel(this.#model);
  }

  /** The chain on some of the axes, in the order given. */
  marginal(axes: string | number | readonly (string | number)[]): MarkovRenewalChain {
    return reopen(marginalModel(this.#model, axisIndices(this.axes, axes)), this.#parts.settings);
  }

  /** p: the probability of each next state. The row of an absorbing state is zero. */
  transitionMatrix(): number[][] {
    const p = this.states.map(() => this.states.map(() => 0));
    for (const { from, to, probability } of this.#parts.transitions) p[from][to] = probability;
    return p;
  }

  /** q_ij(k) = P(the next state is j, X = k | state i). */
  kernel(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(byTransition, mass, horizon, options);
  }

  /** Q_ij(k) = P(the next state is j, X ≤ k | state i). */
  cumulativeKernel(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(byTransition, cdf, horizon, options);
  }

  /** Q̄_ij(k) = P(the next state is j, X is beyond k | state i). */
  survivalKernel(horizon: TimeVector, options: RowOptions & TailOptions = {}): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from']);
    return this.#tabulate(byTransition, tail(kind), horizon, rest);
  }

  /** h_i(k) = P(X = k | state i), as a column. */
  sojournMass(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(byState, mass, horizon, options);
  }

  /** H_i(k) = P(X ≤ k | state i), as a column. */
  sojournCdf(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(byState, cdf, horizon, options);
  }

  /** H̄_i(k) = P(X is beyond k | state i), as a column. With `tail: 'any'` it is H̃ = 1 − H. */
  sojournSurvival(horizon: TimeVector, options: RowOptions & TailOptions = {}): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from']);
    return this.#tabulate(tailByState, tail(kind), horizon, rest);
  }

  /** f_ij(k) = P(X = k | state i, next state j); zero where there is no such transition. */
  conditionalSojournMass(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(givenTransition, mass, horizon, options);
  }

  /** F_ij(k) = P(X ≤ k | state i, next state j); zero where there is no such transition. */
  conditionalSojournCdf(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#tabulate(givenTransition, cdf, horizon, options);
  }

  /** The mean m, mean products and covariances c of the sojourn in `from`; with `to`, given that next state. */
  sojournMoments(from: string | number, options: TargetOptions = {}): Moments {
    return sojournMoments(this.#parts, this.#index(from, 'from'), this.#ends(options, ['to']).to);
  }

  /** E[Π X_u^powers[u]] for the sojourn in `from`; with `to`, given that next state. */
  sojournRawMoment(from: string | number, powers: TimeVector, options: TargetOptions = {}): number {
    const checked = checkTimeVector(powers, 'powers', this.axes.length);
    return sojournRawMoment(this.#parts, checked, this.#index(from, 'from'), this.#ends(options, ['to']).to);
  }

  /** The solution L = u * G of the Markov renewal equation L = G + q * L. G has a row for each state. */
  solveRenewal(forcing: MatrixSequence, options: HorizonOptions = {}): MatrixSequence {
    const { horizon } = checkRecord(options, 'options', ['horizon']);
    return solveGiven(this.#parts, checkSequence(forcing, 'forcing'), horizon);
  }

  /** u = (I − q)⁽⁻¹⁾: the expected number of entries into j at time k exactly, from i. */
  renewalDensity(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#fromStart(renewalDensity, horizon, options);
  }

  /** U = dg(**1**) * u: the expected number of visits to j up to time k, from i, counting the start. */
  renewalFunction(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#fromStart(renewalFunction, horizon, options);
  }

  /** P = u * H̃: the probability of being in j at time k, from i. */
  transitionFunction(horizon: TimeVector, options: RowOptions = {}): MatrixSequence {
    return this.#fromStart(transitionFunction, horizon, options);
  }

  /** g = (u − I) * dg(u)⁽⁻¹⁾: the probability that the first passage from i to j, or return if i = j, takes time k. */
  firstPassage(horizon: TimeVector, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return this.#sequence(horizon, this.#ends(options, ['from', 'to']), firstPassage);
  }

  /** G = dg(**1**) * g: the probability that it is over by time k. */
  firstPassageCdf(horizon: TimeVector, options: RowOptions & TargetOptions = {}): MatrixSequence {
    return this.#sequence(horizon, this.#ends(options, ['from', 'to']), firstPassageCdf);
  }

  /** Ḡ: the probability that it lasts beyond k, or never ends. */
  firstPassageSurvival(
    horizon: TimeVector,
    options: RowOptions & TargetOptions & TailOptions = {},
  ): MatrixSequence {
    const [kind, rest] = takeTail(options, ['from', 'to']);
    return this.#sequence(horizon, this.#ends(rest, ['from', 'to']), (parts, grid, ends) =>
      firstPassageSurvival(parts, grid, kind, ends),
    );
  }

  /** The mean μ, mean products and covariances γ of the first passage time, or of the return time if `from` is `to`. */
  passageMoments(from: string | number, to: string | number): PassageMoments {
    return passageMoments(this.#parts, this.#index(from, 'from'), this.#index(to, 'to'));
  }

  /** ν: the long-run share of jumps into each state, in the order of `states`. */
  stationary(): number[] {
    return stationary(this.#parts);
  }

  /** The long-run share of one clock's time spent in each state. `axis` may be left out if there is only one. */
  limitDistribution(options: { readonly axis?: string | number; readonly initial?: Initial } = {}): number[] {
    const { axis, initial } = checkRecord(options, 'options', ['axis', 'initial']);
    return limitDistribution(
      this.#parts,
      axisIndex(this.axes, axis, 'axis'),
      parseInitial(this.#parts, initial),
    );
  }

  #tabulate(
    layout: typeof byTransition,
    table: LawTable,
    horizon: unknown,
    options: unknown,
  ): MatrixSequence {
    const oneColumn = layout === byState || layout === tailByState;
    return this.#sequence(
      horizon,
      this.#ends(options, ['from']),
      (parts, grid, { from }) => clamp(layout(parts, grid, table, from)),
      oneColumn,
    );
  }

  #fromStart(solve: typeof renewalDensity, horizon: unknown, options: unknown): MatrixSequence {
    return this.#sequence(horizon, this.#ends(options, ['from']), (parts, grid, { from }) =>
      solve(parts, grid, from === undefined ? undefined : pointMass(parts, from)),
    );
  }

  /** Checks the horizon and the size of the result, computes it, and names its rows, columns and axes. */
  #sequence(
    horizon: unknown,
    ends: Ends,
    compute: (parts: ChainParts, grid: Grid, ends: Ends) => MatrixSequence,
    oneColumn = false,
  ): MatrixSequence {
    const names = (state: number | undefined): readonly string[] =>
      state === undefined ? this.states : [this.states[state]];
    const [rows, cols] = [names(ends.from), oneColumn ? undefined : names(ends.to)];
    const grid = gridOf(this.#parts, horizon, rows.length * (cols?.length ?? 1));
    return labelled(this.#parts, compute(this.#parts, grid, ends), rows, cols);
  }

  #ends(options: unknown, keys: readonly string[]): Ends {
    const { from, to } = checkRecord(options, 'options', keys);
    return {
      from: from === undefined ? undefined : this.#index(from, 'from'),
      to: to === undefined ? undefined : this.#index(to, 'to'),
    };
  }

  #index(state: unknown, place: string): number {
    return stateIndex(this.states, state, place);
  }
}

/** The plain data of a caller's chain, for the functions that are built on one. */
export function chainParts(chain: unknown): ChainParts {
  if (chain instanceof MarkovRenewalChain) return chain.parts;
  throw unexpected('chain', chain, 'a MarkovRenewalChain');
}

/** The constructor also takes the stand-ins of a checked model, which its public type does not mention. */
function reopen(model: CheckedModel, options: ComputeOptions): MarkovRenewalChain {
  return new MarkovRenewalChain(model as ChainInput, options);
}

function takeTail(options: unknown, others: readonly string[]): [Tail, Record<string, unknown>] {
  const { tail: kind, ...rest } = checkRecord(options, 'options', [...others, 'tail']);
  return [checkTail(kind), rest];
}

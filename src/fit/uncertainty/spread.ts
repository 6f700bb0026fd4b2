// The chains near a fitted one, from the covariance that its model holds.
import { MarkovRenewalError, unexpected } from '../../base/errors.js';
import { chainOf, chainParts, covariatesOf, MarkovRenewalChain, optionsOf } from '../../chain/chain.js';
import type { ChainModel } from '../../chain/model/model.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { sum } from '../../math/lists.js';
import { COPULAS, type CopulaName } from '../../sojourn/copulas/parse.js';
import { MOST_DEPENDENT } from '../../sojourn/fields.js';
import { exampleValues } from '../../sojourn/covariates.js';
import type { SojournModel } from '../../sojourn/model.js';
import { type Observed, observedOf } from '../observed.js';
import { eigenpairs, largest } from '../optimise/matrices.js';
import { groupBy } from '../tally.js';
import { fingerprintOf, parseUncertainty, pathOf, type SavedBlock } from './saved.js';
import { type QuantityRange, type IntervalScale, scaleOf } from './scale.js';

export interface Spread {
  readonly chain: MarkovRenewalChain;
  /** Whether the model has an `uncertainty` that still describes it. */
  readonly isKnown: boolean;
  /** The number of independent directions in which the estimates vary. */
  readonly dimensions: number;
  /** The chain with its parameters moved by so many standard errors along each direction, and kept in range. */
  chainAt(deviates: readonly number[]): MarkovRenewalChain;
  /** For each direction, a step for differences, in standard errors. */
  readonly steps: readonly number[];
  /** How the records of its fit were kept. */
  readonly observed: Observed;
  /** To pass on with any interval, or in place of one. */
  readonly warnings: readonly string[];
}

type FittedModel = ChainModel<SojournModel>;
type Holder = Record<string, number>;

/** One estimate, with the places that it has in the model. */
interface SavedEstimate {
  readonly paths: readonly (readonly string[])[];
  readonly value: number;
  readonly scale: IntervalScale;
}

/** A long step drowns a solver's own error, and a short one follows a curved ridge of the likelihood. */
const STEP = 0.25;

const EDITED =
  "The model's transitions were edited after the fit, so its uncertainty is ignored and there is no interval; fit again, holding the edited values fixed.";

/** Of a fit, a chain or a model, at any `values` of its covariates. */
export function spreadOf(source: unknown, values?: unknown): Spread {
  const chain = chainOf(chainFrom(source), values);
  const { onProgress: _, ...options } = optionsOf(chain);
  const model = savedModel(chain);
  const observed = model ? observedOf(model, chain.axes.length) : {};
  const none = {
    chain,
    observed,
    isKnown: false,
    dimensions: 0,
    chainAt: () => chain,
    steps: [],
    warnings: [],
  };
  if (model?.uncertainty === undefined) return none;
  const saved = parseUncertainty(model.uncertainty, chain.axes.length);
  if (saved.fingerprint !== fingerprintOf(model.transitions)) return { ...none, warnings: [EDITED] };

  const blocks = saved.blocks.map((block, n) => readBlock(block, model, `uncertainty.blocks[${n}]`));
  const directions = blocks.flatMap((block) => block.directions);
  const chainAt: Spread['chainAt'] = (deviates) => {
    const transitions = JSON.parse(JSON.stringify(model.transitions)) as FittedModel['transitions'];
    let used = 0;
    for (const { estimates, directions } of blocks) {
      const own = deviates.slice(used, used + directions.length);
      used += directions.length;
      if (own.every((deviate) => deviate === 0)) continue;
      const moves = estimates.map((_, n) => sum(own.map((deviate, k) => deviate * directions[k][n])));
      move(transitions, estimates, moves);
    }
    return new MarkovRenewalChain(
      { repair: observed.repair, ...model, transitions, uncertainty: undefined },
      options,
    );
  };
  const steps = directions.map((direction) => STEP / Math.max(largest(direction), 1));
  return {
    chain,
    isKnown: true,
    dimensions: directions.length,
    chainAt,
    steps,
    observed,
    warnings: saved.warnings,
  };
}

/** The chain of some unit: for what all have in common, such as the states and the clocks. */
export function someParts(chain: MarkovRenewalChain): ChainParts {
  const covariates = covariatesOf(chain);
  const isOpen = covariates.length > 0 && !optionsOf(chain).covariates;
  return chainParts(chain, isOpen ? exampleValues(covariates) : undefined);
}

function chainFrom(source: unknown): unknown {
  const isKnown =
    typeof source === 'object' &&
    source !== null &&
    ['model', 'transitions', 'toJSON'].some((key) => key in source);
  if (isKnown) return source;
  throw unexpected('The first argument', source, 'a fit, a fitted model, or a chain made from one');
}

/** None where a law is the user's own object, which no fit gives. */
function savedModel(chain: MarkovRenewalChain): FittedModel | undefined {
  try {
    return chain.toJSON();
  } catch (error) {
    if (error instanceof MarkovRenewalError) return undefined;
    throw error;
  }
}

/** Shares sum to 1, so the correlations have eigenvalues that are 0 but for rounding. */
const NEGLIGIBLE = 1e-9;

/** Each direction is a principal axis of the correlations: a move of each estimate, on its own scale. */
function readBlock(
  { parameters, covariance }: SavedBlock,
  model: FittedModel,
  place: string,
): { estimates: SavedEstimate[]; directions: number[][] } {
  const estimates = parameters.map((pointers, n): SavedEstimate => {
    const isSound = (pointer: string): boolean =>
      pointer.startsWith('/transitions/') && typeof ownValue(model.transitions, pathOf(pointer)) === 'number';
    if (pointers.length === 0 || !pointers.every(isSound)) {
      throw unexpected(
        `${place}.parameters[${n}]`,
        pointers,
        'pointers to numbers in the transitions',
        'INVALID_MODEL',
      );
    }
    const paths = pointers.map(pathOf);
    const value = ownValue(model.transitions, paths[0]) as number;
    return { paths, value, scale: scaleOf(rangeOf(model, paths[0])) };
  });
  const errors = covariance.map((row, n) => Math.sqrt(row[n]));
  const pairs = eigenpairs(covariance.map((row, m) => row.map((entry, n) => entry / errors[m] / errors[n])));
  if (!pairs.every(({ value }) => value > -1e-6)) {
    throw unexpected(`${place}.covariance`, covariance, 'a covariance matrix', 'INVALID_MODEL');
  }
  // An estimate that rounding has put on the very end of its range stays there.
  const stretches = estimates
    .map(({ scale, value }, n) => errors[n] * scale.slope(value))
    .map((x) => (x < Infinity ? x : 0));
  const directions = pairs
    .filter(({ value }) => value > NEGLIGIBLE)
    .map(({ value, vector }) => vector.map((entry, n) => Math.sqrt(value) * entry * stretches[n]));
  return { estimates, directions };
}

function ownValue(whole: unknown, path: readonly string[]): unknown {
  const step = (part: unknown, key: string): unknown =>
    typeof part === 'object' && part !== null && Object.keys(part).includes(key)
      ? (part as Holder)[key]
      : undefined;
  return path.reduce(step, whole);
}

function rangeOf({ transitions, axes }: FittedModel, path: readonly string[]): QuantityRange {
  const key = path[path.length - 1];
  const holder = (name: string): unknown => ownValue(transitions, [...path.slice(0, -1), name]);
  const isSigned = ['meanLog', 'exponent', 'mu'].includes(key) || path.includes('covariates');
  if (isSigned || (key === 'q' && holder('family') === 'generalized-gamma')) return [-Infinity, Infinity];
  if (['p', 'q', 'cure'].includes(key) || isShare(path)) return [0, 1];
  if (key === 'correlation') return [0, MOST_DEPENDENT];
  if (key !== 'parameter') return [0, Infinity];
  const { independent, most, signed } = COPULAS[holder('copula') as CopulaName];
  return [signed && axes.length <= 2 ? -most : independent, most];
}

function isShare(path: readonly string[]): boolean {
  return path.at(-1) === 'probability' || path.at(-2) === 'weights';
}

/** Moves each estimate on its scale, and then has each set of shares sum to what it did. */
function move(
  transitions: FittedModel['transitions'],
  estimates: readonly SavedEstimate[],
  moves: readonly number[],
): void {
  const places = estimates.flatMap(({ paths, value, scale }, n) =>
    paths.map((path) => ({ path, value, moved: scale.from(scale.to(value) + moves[n]) })),
  );
  const setOf = ({ path }: (typeof places)[number]): string => {
    if (!isShare(path)) return path.join('/');
    return path.length === 2 ? `from ${transitions[Number(path[0])].from}` : path.slice(0, -1).join('/');
  };
  for (const set of groupBy(places, setOf).values()) {
    const factor = isShare(set[0].path)
      ? sum(set.map(({ value }) => value)) / sum(set.map(({ moved }) => moved))
      : 1;
    for (const { path, moved } of set) {
      (ownValue(transitions, path.slice(0, -1)) as Holder)[path[path.length - 1]] = Math.min(
        moved * factor,
        isShare(path) ? 1 : Infinity,
      );
    }
  }
}

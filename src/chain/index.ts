export {
  type ChainOptions,
  type ChainSource,
  type KernelOptions,
  MarkovRenewalChain,
  type RowOptions,
  type TailOptions,
  type TargetOptions,
} from './chain.js';
export { type Classification, classify, type CommunicatingClass } from './moments/classification.js';
export { passageExpectation, type PassageOptions } from './moments/expectation.js';
export { mapSojourn } from './map-sojourn.js';
export type { ChainInput, ChainModel, Initial, SavedModel } from './model/model.js';
export type { ModelRepair, UsageRate } from './model/parts.js';
export type { RaceTransition, Transition } from './model/transitions.js';
export type { Moments, PassageMoments } from './moments/moments.js';
export type { SamplePath } from './simulation/path.js';
export { kernelFromPassage } from './recover.js';
export { simulate, type SimulateOptions } from './simulation/simulate.js';
export type { Tail } from './solving/tails.js';
export type { Covariate, CovariateEffect, CovariateValues } from '../sojourn/covariates.js';

export {
  type KernelOptions,
  MarkovRenewalChain,
  type RowOptions,
  type TailOptions,
  type TargetOptions,
} from './chain.js';
export { type Classification, classify, type CommunicatingClass } from './classification.js';
export { passageExpectation, type PassageOptions } from './expectation.js';
export { mapSojourn } from './map-sojourn.js';
export type { ChainModel, Initial, Transition } from './model.js';
export type { Moments, PassageMoments } from './moments.js';
export type { SamplePath } from './path.js';
export { kernelFromPassage } from './recover.js';
export { simulate, type SimulateOptions } from './simulate.js';
export type { Tail } from './tails.js';

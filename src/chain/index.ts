export {
  type KernelOptions,
  MarkovRenewalChain,
  type RowOptions,
  type TailOptions,
  type TargetOptions,
} from './chain.js';
export type { Classification, CommunicatingClass } from './classification.js';
export type { ChainModel, Initial, Transition } from './model.js';
export type { Moments, PassageMoments } from './moments.js';
export type { SamplePath } from './path.js';
export { kernelFromPassage } from './recover.js';
export { simulate, type SimulateOptions } from './simulate.js';
export type { Tail } from './tails.js';

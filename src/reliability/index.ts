export type { StartOptions } from '../chain/model/start.js';
export { failureRate, type FailureRateOptions } from './failure-rate.js';
export { failureProbability, maintainability, reliability, timeToFailure, timeToRepair } from './lifetime.js';
export {
  availability,
  stateProbabilities,
  steadyStateAvailability,
  type SteadyStateOptions,
} from './occupancy.js';
export type { ForecastOptions, MeasureOptions, UpOptions } from './options.js';
export { expectedTransitions, type TransitionCountOptions } from './transitions.js';
export * from './warranty/index.js';

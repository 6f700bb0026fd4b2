// A measure's signature with `horizon` is listed both first and last: TypeScript takes the first for options of type
// `any`, and the last for `Parameters`, `ReturnType` and a function that is passed as a value.
export type { StartOptions } from '../chain/model/start.js';
export type { MeasureSurface, MeasureValue, Warned } from './at/index.js';
export { costRate, type CostRate, type CostRateOptions } from './cost-rate.js';
export { jumpCountLimit, type JumpCountLimit, type JumpCountLimitOptions } from './count-limit.js';
export { failureRate, type FailureRateOptions } from './failure-rate.js';
export {
  failureProbability,
  failureQuantile,
  maintainability,
  type QuantileOptions,
  reliability,
  timeToFailure,
  timeToRepair,
} from './lifetime.js';
export {
  availability,
  stateProbabilities,
  steadyStateAvailability,
  type SteadyStateOptions,
  timeInStates,
  type TimeInStatesOptions,
} from './occupancy.js';
export type {
  AtOptions,
  ForecastOptions,
  LifeOptions,
  MeasureOptions,
  TimesOptions,
  UpOptions,
} from './options.js';
export { type BestReplacement, bestReplacement, type ReplacementOptions } from './replacement/index.js';
export { expectedTransitions, type TransitionCountOptions } from './transitions.js';
export * from './warranty/index.js';
export type { PrecisionOptions } from './precision.js';

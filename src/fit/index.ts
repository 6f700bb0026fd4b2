export { bootstrap, type Bootstrap, type BootstrapOptions } from './bootstrap.js';
export { type ComparedFit, compareFamilies, type CompareOptions, type Comparison } from './compare.js';
export { empiricalKernel, type EmpiricalKernelOptions } from './empirical.js';
export type { Family, FamilyName } from './family/family.js';
export { fit } from './fit.js';
export {
  type FleetForecastOptions,
  type FleetUnits,
  type Forecast,
  type ForecastCurves,
  forecast,
} from './forecast/index.js';
export type { FamilyRule, FitOptions } from './options.js';
export { type ReadOptions, readSpells, type Records } from '../records/index.js';
export { likelihoodInterval, type LikelihoodIntervalOptions } from './likelihood-interval.js';
export type { CovariateTest, Fit, FittedParameter } from './result.js';
export { interval, type Interval, type IntervalOptions } from './uncertainty/interval.js';
export type { DateUnit, Spell, Spells } from '../records/spells.js';
export * from './check/index.js';

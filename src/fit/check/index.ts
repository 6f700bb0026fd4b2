export { checkFit } from './check-fit.js';
export type { Estimates } from './estimates.js';
export { meanCumulative, type MeanCumulativeOptions } from './mean-cumulative.js';
export { type ProductLimit, productLimit, type ProductLimitOptions } from './product-limit.js';
export type { CheckedCurve, CheckedNextState, CheckedSojourn, CheckedStress, FitCheck } from './result.js';

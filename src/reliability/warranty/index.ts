export type { ClaimCostOptions, Cost, TransitionCost } from '../costs.js';
export type { WarrantyOptions, WarrantySurfaceOptions, WarrantyTerms } from './options.js';
export type { WarrantyLimits, WarrantyRegion } from './regions.js';
export { warrantyCost, type WarrantyCost, warrantySurface, type WarrantySurface } from './warranty.js';
export {
  warrantyDistribution,
  type WarrantyDistribution,
  type WarrantyDistributionOptions,
} from './distribution.js';
export { warrantyLimit, type WarrantyLimit, type WarrantyLimitOptions } from './limit.js';

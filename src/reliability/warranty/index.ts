export type { TransitionCost, WarrantyOptions, WarrantySurfaceOptions } from './options.js';
export type { WarrantyLimits, WarrantyRegion } from '../../lattice/region.js';
export { warrantyCost, type WarrantyCost, warrantySurface, type WarrantySurface } from './warranty.js';

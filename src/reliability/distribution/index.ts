// The distribution of a total cost: from the chances of one unit's claims, through the sizes of claims, to a fleet.
export { fleetCost } from './fleet.js';
export {
  type AlikeUnits,
  convolved,
  fromZero,
  type Masses,
  merged,
  momentsOf,
  quantileOf,
  regridded,
  sumOf,
} from './masses.js';
export { commonAmount, sizeMasses } from './sizes.js';
export { type ClaimKinds, claimKinds, costMasses, type UnitCost, unitCost } from './unit.js';

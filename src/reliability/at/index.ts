// The measures at times in the model's own units, each a few tallies of the lattice solver. Arguments are already checked.
export { failureRateAt } from './hazard.js';
export { availabilityAt, passageAt, stateProbabilitiesAt } from './probabilities.js';
export { quantileOf } from './quantile.js';
export {
  asNumber,
  atOneTime,
  type MeasureSurface,
  type MeasureValue,
  surface,
  type Warned,
  type When,
} from './result.js';
export { timeInStatesAt, transitionsAt } from './totals.js';

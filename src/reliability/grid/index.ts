// The measures on a chain's own grid, up to a horizon. Their arguments have been checked.
export { failureRateOnGrid } from './failure-rate.js';
export { failureProbabilityOnGrid, maintainabilityOnGrid, reliabilityOnGrid } from './lifetime.js';
export { availabilityOnGrid, stateProbabilitiesOnGrid, upShare } from './occupancy.js';
export { expectedTransitionsOnGrid } from './transitions.js';

// The average over a rate of use that stays with the unit.
//
// A unit with rate R leaves a region of time through one of its flat faces, at a time that is smooth in R for as long
// as the face is the same. A figure is thus made of a few smooth branches, one for each face. Each branch is sampled at
// Chebyshev's points on panels of R's normal score, and integrated between the scores of the region's corners. Regions
// share their faces, so a surface needs a branch for each limit and not for each pair. Rates that only stretch one
// chain are all read from one solve of it.
export { averageOverUnits, type UnitQuestion } from './average.js';
export { cornerRates } from './faces.js';
export { atEnds, type GroupSolver, type UnitGroup, type UnitReading } from './sampling.js';
export { otherReading } from './other-reading.js';

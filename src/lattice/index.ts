// Solves a Markov renewal equation in the model's own units, on any clocks, and says how large the error may be.
//
// `totalRewards` gives the mean and the variance of what the jumps of a chain earn within regions of time, `claimChances`
// its whole distribution, and `tallyAt` counts of jumps and probabilities of states at points in time. Each puts an
// `Inquiry` to the same solver.
//
// Each clock is given a lattice, the sojourn laws are shared among its nodes so as to keep their first
// moments, and the renewal equation is solved there by convolution. That is repeated on ever finer lattices and
// extrapolated. The error is the change between lattices, plus estimates of whatever they could all have missed alike.
//
// The words used here, in the order of the work:
//
//   region   a set of times that is closed downwards, as a signed sum of `pieces`                       region.ts
//   reward   the share of a jump's amount that a region pays at each time                               reward.ts
//   problem  the states and jumps that can earn anything within some limits                             problem.ts
//   group    the pieces that share a problem and its lattices                                           plan.ts
//   atom     a single time that a sojourn takes with positive probability, such as a fixed repair       atoms.ts
//   ruler    the evenly spaced nodes of one clock: `exact` if no other times occur, else `smooth`       clock.ts
//   panel    a stretch of a clock on which a law's distribution function is as good as a polynomial     profile.ts
//   doubt    an estimate of the error of integrating a law over a panel, relative to the law's mean     profile.ts
//   slice    a stretch of a clock whose probability is shared among the same four nodes                 slices.ts
//   inquiry  some quantities, each to be read at some `places`; a `job` is a group at one fineness      inquiry.ts
//   density  the reward that falls due at each node                                                     solve.ts
//   level    all the solves at one fineness, and the `readings` of the regions from them                level.ts
//   kink     a sum of fixed times, where a total is not smooth; it is read by an `approach` from before   kinks.ts
//   unseen   the reward near an edge from `sharp` paths, whose times vary by less than a cell           unseen.ts
//   outcome  what the claims of a path have added up to so far                                          outcomes.ts
//   tally    a count of jumps, its slope or step, or the `presence` or `stay` in some states            tally/question.ts
//   band     the points in time that are near enough to share their lattices                            tally/tally.ts
export { atomsOf, justAfter } from './atoms.js';
export { DISCOUNT_SPAN } from './clock.js';
export { withFirstJumps } from './first-jump.js';
export { amountOf, type Precision, type Question, type RewardedJump } from './question.js';
export { type Estimate, estimateOf, type ValueWithError } from './refine.js';
export { aboutMean, aboutZero, type Answer, isConverged, scalesOf, totalRewards } from './moments.js';
export { allowedForClaims, claimChances, Claims } from './outcomes.js';
export { excluding, expectedShare, isPlain, proRata } from './reward.js';
export type { Tally, TallyQuestion, Times } from './tally/question.js';
export { tallyAt } from './tally/tally.js';
export { type Piece, reachAlong, rectangle, type Region, triangle, underBoundary, union } from './region.js';

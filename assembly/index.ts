// Every kernel takes the address of its job, a range of that job's tasks, and the number of the calling thread.
// Kernels keep no state and never allocate. src/kernels/kernels.ts says what each job's fields mean.
export { forwardRows, backwardRows } from './rows';
export { multiplyStrips } from './strips';
export { convolveDirect } from './direct';
export { solveRecurrence } from './recurrence';
export { addMagnitudes } from './magnitudes';
export { combineRuns } from './combine';

export { activeBackend, releaseMemory, startThreads } from '../kernels/backends.js';
export type { ResultOptions } from './call.js';
export { convolve, type ConvolveOptions } from './convolve.js';
export { circularConvolve, type ComplexSequence, dft, inverseDft, type TransformOptions } from './dft.js';
export {
  applyRowOperation,
  elementaryFactors,
  elementarySequence,
  inverseRowOperation,
  type RowOperation,
} from './elementary.js';
export { inverse, type InverseOptions, solveRenewal } from './inverse.js';
export type { ComputeOptions } from './options.js';
export { power } from './power.js';
export {
  type Axis,
  MatrixSequence,
  type NestedArray,
  type SequenceData,
  type SequenceJSON,
  type SequenceLabels,
  type SequenceShape,
} from './sequence.js';
export {
  add,
  cumulativeSum,
  diagonalPart,
  entry,
  type HorizonOptions,
  resize,
  scale,
  subtract,
  transpose,
} from './termwise.js';

export { productOf } from './convolve.js';
export { loadEquation, solveKernel } from './equation.js';

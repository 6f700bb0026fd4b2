export { denseOf, type SparseKernel, type SparseTerm } from './kernel.js';
export { sparseProduct, sparseProductRows } from './product.js';
export { solveSparse, solveSparseRows } from './solve.js';

// The kernels that tabulate distributions.
export { expColumn, logColumn } from './elementary';
export { tails } from './tails';

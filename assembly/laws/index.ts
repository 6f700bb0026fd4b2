// The kernels for distributions. Each has a twin in src/kernels/laws, in a file of the same name, which says what its
// arguments mean. A column arrives as its address. The constants lie in the first 8 kB of memory, and nothing is kept.
// Those of likelihood.ts are a binary of their own, which only a fit carries.
export { expColumn, logColumn } from './elementary';
export { tails } from './tails';
export { integratePanel } from './panel';
export { addFlows, cornerRates } from './flows';
export { addProducts, normalCells, scaleAbove } from './products';
export { shareAxis } from './share';

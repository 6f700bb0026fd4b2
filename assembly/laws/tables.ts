// The kernels that tabulate distributions.
export { expColumn, logColumn } from './elementary';
export { tails } from './tails';
export { integratePanel } from './panel';
export { addFlows, cornerRates } from './flows';
export { addProducts, normalCells, scaleAbove } from './products';
export { shareAxis } from './share';

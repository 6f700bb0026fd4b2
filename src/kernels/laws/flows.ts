// From the cuts of two clocks to the rates that pass their corners, and from the flows across them to cells.
import { log } from '../../math/elementary.js';
import type { Kernel } from './kernels.js';

/**
 * For `count` cuts of age (`axis` 0) or of usage (1), a row of points: the logarithm of `offset` plus the rate whose line
 * passes through that cut and each of `width` cuts of the other clock.
 */
export const cornerRates: Kernel<
  [
    cuts: Float64Array,
    count: number,
    others: Float64Array,
    width: number,
    axis: number,
    offset: number,
    points: Float64Array,
  ]
> = {
  name: 'cornerRates',
  twin(cuts, count, others, width, axis, offset, points) {
    for (let n = 0; n < count; n++) {
      for (let k = 0; k < width; k++) {
        const rate = axis === 0 ? others[k] / cuts[n] : cuts[n] / others[k];
        points[n * width + k] = log(Math.max(rate + offset, 0));
      }
    }
  },
};

/** Adds `factor` times flow k of row n to the cell `start` + n × `across` + k × `along`. */
export const addFlows: Kernel<
  [
    flows: Float64Array,
    count: number,
    width: number,
    factor: number,
    cells: Float64Array,
    start: number,
    across: number,
    along: number,
  ]
> = {
  name: 'addFlows',
  twin(flows, count, width, factor, cells, start, across, along) {
    for (let n = 0; n < count; n++)
      for (let k = 0; k < width; k++) cells[start + n * across + k * along] += factor * flows[n * width + k];
  },
};

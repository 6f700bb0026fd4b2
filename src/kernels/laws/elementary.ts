import { exp, log } from '../../math/elementary.js';
import type { Kernel } from './kernels.js';

/** The first `count` values are those of the function at the points. The two columns may be one. */
type Elementwise = Kernel<[points: Float64Array, values: Float64Array, count: number]>;

export const expColumn: Elementwise = {
  name: 'expColumn',
  twin(points, values, count) {
    for (let n = 0; n < count; n++) values[n] = exp(points[n]);
  },
};

export const logColumn: Elementwise = {
  name: 'logColumn',
  twin(points, values, count) {
    for (let n = 0; n < count; n++) values[n] = log(points[n]);
  },
};

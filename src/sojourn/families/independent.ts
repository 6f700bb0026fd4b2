import type { Law } from '../law.js';
import { sumOfProducts } from '../products.js';
import { defineLaw, symmetric } from '../tables.js';

/** The product of one law for each axis. */
export function independentLaw(margins: readonly Law[]): Law {
  if (margins.length === 1) return margins[0];
  return defineLaw({
    continuous: margins.map((margin) => margin.continuous[0]),
    cells: (cuts) => sumOfProducts(cuts, [1], (factor, u) => factor.set(margins[u].cells([cuts[u]]))),
    marginal: (axes) => independentLaw(axes.map((axis) => margins[axis])),
    moment: (powers) => margins.reduce((product, margin, u) => product * margin.moment([powers[u]]), 1),
    covariance: () => symmetric(margins.length, (u, v) => (u === v ? margins[u].covariance()[0][0] : 0)),
    lattice: (axis) => margins[axis].lattice(0),
    knots: (axis) => margins[axis].knots(0),
    sample: (random) => margins.map((margin) => margin.sample(random)[0]),
  });
}

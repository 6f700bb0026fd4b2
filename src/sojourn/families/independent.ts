import type { Law } from '../law.js';
import { sumOfProducts } from '../products.js';
import { defineLaw, symmetric } from '../tables.js';
import type { Fitting, JointFamily } from '../family.js';
import { pick } from '../../math/lists.js';
import { joinMargins } from '../likelihood/copula.js';
import type { Margin } from '../likelihood/margin.js';

export const independentFamily: JointFamily<{ margins: Law[] }, 'independent'> = {
  name: 'independent',
  description: 'The product of one distribution for each clock.',
  clocks: 'any',
  fields: [{ kind: 'margins', key: 'margins', usual: 'weibull', isTime: true }],
  law: ({ margins }) => independentLaw(margins),
  marginal: (model, axes) =>
    axes.length === 1 ? model.margins[axes[0]] : { ...model, margins: pick(model.margins, axes) },
};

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

export const independentFitting: Fitting<{ margins: Margin[] }> = {
  family: independentFamily,
  start: () => ({}),
  pointLaw: ({ margins }) => joinMargins(undefined, margins),
};

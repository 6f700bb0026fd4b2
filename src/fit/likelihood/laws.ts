import { createCopula } from '../../sojourn/copulas/parse.js';
import { parseWeights } from '../../sojourn/fields.js';
import type { SojournModel } from '../../sojourn/model.js';
import { logAdd } from '../../math/elementary.js';
import { acceleratedUsage } from './accelerated-usage.js';
import { bivariatePoisson } from './bivariate-poisson.js';
import { joinMargins } from './copula.js';
import { downton } from './downton.js';
import { marginOf } from './margin.js';
import { orImpossible, type PointLaw } from './point-law.js';
import { logRay } from './ray.js';
import { usageRate } from './usage-rate.js';

/** The law of a checked model of a parametric family. */
export function pointLaw(model: SojournModel, axes: number): PointLaw {
  if (axes === 1) return joinMargins(undefined, [marginOf(model)]);
  const law = unshifted(model, axes);
  if (model.shift === undefined) return law;
  const shift = [model.shift].flat();
  const back = (x: readonly number[]): number[] => x.map((value, u) => value - shift[u]);
  return {
    logBox: (low, high) => law.logBox(back(low), back(high)),
    landmarks: () => law.landmarks().map((x) => x + shift[0]),
  };
}

function unshifted(model: SojournModel, axes: number): PointLaw {
  switch (model.family) {
    case 'independent':
      return joinMargins(undefined, model.margins.map(marginOf));
    case 'copula':
      return joinMargins(createCopula(model.copula, model.parameter), model.margins.map(marginOf));
    case 'downton':
      return downton(model.means, model.correlation);
    case 'bivariate-poisson':
      return bivariatePoisson(model.alpha, model.beta, model.gamma);
    case 'usage-rate':
      return usageRate(marginOf(model.age), marginOf(model.rate));
    case 'accelerated-usage':
      return acceleratedUsage(marginOf(model.age), marginOf(model.rate), model.reference, model.exponent);
    default: {
      const { components, weights } = model as Extract<SojournModel, { family: 'mixture' }>;
      const laws = components.map((component) => pointLaw(component, axes));
      return mixture(laws, parseWeights(weights, 'weights', laws.length).map(Math.log));
    }
  }
}

function mixture(laws: readonly PointLaw[], logWeights: readonly number[]): PointLaw {
  const average = (logOf: (law: PointLaw) => number): number =>
    laws.reduce((sum, law, i) => logAdd(sum, logWeights[i] + orImpossible(logOf(law))), -Infinity);
  return {
    logBox: (low, high) => average((law) => law.logBox(low, high)),
    logRay: (reading) => average((law) => logRay(law, reading)),
    landmarks: () => laws.flatMap((law) => law.landmarks()),
  };
}

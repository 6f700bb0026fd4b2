import { pick } from '../math/lists.js';
import type { SojournModel } from './model.js';

/** The model of the listed axes of a valid model, in that order. */
export function marginalSojourn(model: SojournModel, axes: readonly number[]): SojournModel {
  const { shift, ...rest } = model;
  delete rest.description;
  const marginal = unshiftedMarginal(rest, axes);
  if (shift === undefined) return marginal;
  const inner = vector(marginal.shift ?? []);
  return { ...marginal, shift: pick(vector(shift), axes).map((by, u) => by + (inner[u] ?? 0)) };
}

function unshiftedMarginal(model: SojournModel, axes: readonly number[]): SojournModel {
  const single = axes.length === 1;
  switch (model.family) {
    case 'table':
      return { ...model, at: model.at.map((point) => pick(vector(point), axes)) };
    case 'bivariate-poisson': {
      const [alpha, beta] = pick([model.alpha, model.beta], axes);
      return single ? { family: 'poisson', lambda: alpha + model.gamma } : { ...model, alpha, beta };
    }
    case 'downton': {
      const means = pick(model.means, axes);
      return single ? { family: 'exponential', mean: means[0] } : { ...model, means };
    }
    case 'usage-rate':
    case 'accelerated-usage':
      if (axes[0] === 0 && !single) return model;
      if (axes[0] === 0 && model.family === 'usage-rate') return model.age;
      return { family: 'marginal', sojourn: model, axes: [...axes] };
    case 'independent':
    case 'copula':
      return single ? model.margins[axes[0]] : { ...model, margins: pick(model.margins, axes) };
    case 'mixture':
      return { ...model, components: model.components.map((component) => marginalSojourn(component, axes)) };
    case 'marginal':
      return marginalSojourn(model.sojourn, pick(model.axes, axes));
    default:
      return model;
  }
}

function vector(value: number | readonly number[]): readonly number[] {
  return typeof value === 'number' ? [value] : value;
}

// From a model's numbers to its law, by what its family declares. A search calls this at every point, so it checks ranges alone.
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { FITTINGS } from '../catalogue.js';
import type { Field, Fitting, Values } from '../family.js';
import { isInRange, parseProbability, parseWeights } from '../fields.js';
import type { SojournModel } from '../model.js';
import { curedPointLaw, shiftedPointLaw } from './derived.js';
import { isMargin, marginOf } from './margin.js';
import type { PointLaw } from './point-law.js';

export function fittingOf(name: string): Fitting | undefined {
  return FITTINGS.find(({ family }) => family.name === name);
}

/** Of a well-formed model of a parametric family; undefined where a parameter has left its range. */
export function pointLaw(model: SojournModel, backend: BackendChoice = 'auto'): PointLaw | undefined {
  const fitting = fittingOf(model.family) as Fitting;
  const { family } = fitting;
  const values: Record<string, unknown> = {};
  for (const field of family.fields) {
    const given = (model as Values)[field.key];
    if (given === undefined) continue;
    values[field.key] = valueOf(field, given, values, backend);
    if (values[field.key] === undefined) return undefined;
  }
  let law =
    family.clocks === 1
      ? marginOf([{ weight: 1, family: family.univariate(values), shift: 0 }], backend)
      : (fitting.pointLaw?.(values, backend) as PointLaw);
  if (model.shift !== undefined) {
    const shift = [model.shift].flat();
    law = isMargin(law)
      ? marginOf(
          law.parts.map((part) => ({ ...part, shift: part.shift + shift[0] })),
          backend,
        )
      : shiftedPointLaw(law, shift);
  }
  const cure = typeof model.cure === 'string' ? parseProbability(model.cure, 'cure') : (model.cure ?? 0);
  return cure === 0 ? law : cure < 1 ? curedPointLaw(law, cure) : undefined;
}

function valueOf(field: Field, given: unknown, earlier: Values, backend: BackendChoice): unknown {
  switch (field.kind) {
    case 'number': {
      const value = typeof given === 'string' ? parseProbability(given, field.key) : given;
      const range = field.rangeGiven?.(earlier) ?? field.range;
      const isSound = (x: number): boolean => isInRange(x, range);
      return (Array.isArray(value) ? value.every(isSound) : isSound(value as number)) ? value : undefined;
    }
    case 'density':
      return pointLaw(given as SojournModel, backend);
    case 'margins':
    case 'components': {
      const laws = (given as SojournModel[]).map((model) => pointLaw(model, backend));
      return laws.includes(undefined) ? undefined : laws;
    }
    case 'weights': {
      const weights = given as unknown[];
      return weights.some(Number.isNaN) ? undefined : parseWeights(weights, field.key, weights.length);
    }
    default:
      return given;
  }
}

// A law at one point of the search, for spells whose covariates may differ.
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { stretchedPointLaw } from '../../sojourn/likelihood/derived.js';
import { pointLaw } from '../../sojourn/likelihood/of-model.js';
import type { PointLaw } from '../../sojourn/likelihood/point-law.js';
import type { Groups } from '../covariates.js';
import { valueIn, valuesIn } from '../family/design.js';
import type { Form } from '../family/form.js';
import { coefficientOf, sojournWhere } from '../family/regression.js';
import type { Vector } from '../optimise/matrices.js';

export interface Laws {
  /** At the centre of the covariates. */
  readonly base: PointLaw;
  /** Where covariates only stretch time, the logarithm of each group's stretch. */
  readonly logStretches?: Float64Array;
  of(group: number): PointLaw;
}

/** Whether each group's law is one law, stretched. A discrete one is not, as it stays on whole numbers. */
export function onlyStretches({ regression, continuous }: Form): boolean {
  return (
    !regression || (continuous.every(Boolean) && regression.effects.every(({ also }) => also === undefined))
  );
}

const OUT_OF_RANGE: PointLaw = { logBox: () => -Infinity, logRay: () => -Infinity, landmarks: () => [1] };

/** Gives none at a point where a parameter has left its range. */
export function lawsOf(
  form: Form,
  { firsts }: Groups,
  backend: BackendChoice,
): (point: Vector) => Laws | undefined {
  const { regression } = form;
  const isStretched = onlyStretches(form);
  const columns =
    isStretched && regression ? regression.effects.map(({ column }) => valuesIn(column, firsts)) : [];
  return (point) => {
    const model = regression
      ? regression.base.model(point.slice(0, regression.base.kinds.length))
      : form.model(point);
    const base = pointLaw(model, backend);
    if (!base || !regression) return base && { base, of: () => base };
    if (!isStretched) {
      const made: PointLaw[] = [];
      const make = (spell: number): PointLaw | undefined =>
        pointLaw(
          sojournWhere(regression, point, (column) => valueIn(column, spell), model),
          backend,
        );
      // A law is kept only where groups are few enough to be met again.
      const of = (group: number): PointLaw => make(firsts[group]) ?? OUT_OF_RANGE;
      return { base, of: firsts.length > MOST_KEPT ? of : (group) => (made[group] ??= of(group)) };
    }
    const logStretches = new Float64Array(firsts.length);
    regression.effects.forEach((effect, j) =>
      addMultiple(logStretches, coefficientOf(effect, point), columns[j]),
    );
    return { base, logStretches, of: (group) => stretchedPointLaw(base, logStretches[group]) };
  };
}

const MOST_KEPT = 1000;

function addMultiple(sums: Float64Array, factor: number, column: Float64Array): void {
  for (let n = 0; n < sums.length; n++) sums[n] += factor * column[n];
}

// Covariates, added to any family as more coordinates. The search states the family at the centre of each column, and
// the model states it at the baseline.
import { unknownName } from '../../base/checks.js';
import { show } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { type Covariate, moved } from '../../sojourn/covariates.js';
import { stretchedSojourn } from '../../sojourn/derived-models.js';
import type { Link } from '../../sojourn/family.js';
import { pointLaw } from '../../sojourn/likelihood/of-model.js';
import type { SojournModel } from '../../sojourn/model.js';
import type { CovariateColumn } from '../covariates.js';
import type { Vector } from '../optimise/matrices.js';
import { type DesignColumn, nameOf, valueAtBaseline } from './design.js';
import { type Effect, type Form, type Free, type KeyPath, type Regression, valueAt } from './form.js';

export function coefficientOf({ column, place }: Effect, point: Vector): number {
  return place === undefined ? (column.held as number) : point[place];
}

/** The family's sojourn where each column has the value given. */
export function sojournWhere(
  { base, effects }: Regression,
  point: Vector,
  valueOf: (column: DesignColumn) => number,
  model = base.model(point.slice(0, base.kinds.length)),
): SojournModel {
  let logStretch = 0;
  for (const effect of effects) {
    const move = coefficientOf(effect, point) * valueOf(effect.column);
    if (effect.also === undefined) logStretch += move;
    else
      model = changed(model, effect.also.path, (value) =>
        moved(value, effect.also?.link as Link, move),
      ) as SojournModel;
  }
  return stretchedSojourn(model, Math.exp(logStretch));
}

/** A copy of a model with the number at `path` changed. */
function changed(part: unknown, [key, ...rest]: KeyPath, change: (value: number) => number): unknown {
  if (key === undefined) return change(part as number);
  const copy = (Array.isArray(part) ? [...part] : { ...(part as object) }) as Record<string, unknown>;
  copy[key] = changed(copy[key], rest, change);
  return copy;
}

export function withCovariates(
  base: Form,
  covariates: readonly CovariateColumn[],
  columns: readonly DesignColumn[],
): Form {
  for (const covariate of covariates) checkAlso(covariate, base);
  let count = base.kinds.length;
  const effects = columns.flatMap((column): Effect[] =>
    column.held === undefined
      ? [undefined, ...column.covariate.also].map((key) => ({
          column,
          also: base.free.find(({ name }) => name === key),
          place: count++,
        }))
      : [{ column }],
  );
  const regression = { base, effects };
  const added = new Array<number>(count - base.kinds.length).fill(0);

  const written = (covariate: CovariateColumn, point: Vector): Covariate => {
    const { name, effect, levels, also } = covariate;
    const own = columns.filter((column) => column.covariate === covariate);
    const unfailed =
      levels?.filter((_, k) => own.some(({ level, held }) => level === k && held !== undefined)) ?? [];
    const coefficients = (key?: string): number[] => {
      const at = (level?: number): number => {
        const found = effects.find(
          ({ column, also: own }) =>
            column.covariate === covariate && column.level === level && own?.name === key,
        );
        return found ? coefficientOf(found, point) / found.column.spread : 0;
      };
      return levels ? levels.slice(1).map((_, k) => at(k + 1) - at(0)) : [at()];
    };
    return {
      name,
      effect,
      ...(levels ? { levels } : { range: own[0].range }),
      ...(unfailed.length > 0 && { unfailed }),
      coefficients: coefficients(),
      ...(also.length > 0 && { also: Object.fromEntries(also.map((key) => [key, coefficients(key)])) }),
    };
  };
  const freeOf = (covariate: CovariateColumn, n: number, key?: string): Free[] =>
    (covariate.levels?.slice(1) ?? ['']).map((_, k) => {
      const name = nameOf(covariate, k + 1);
      if (key === undefined) return { path: ['covariates', n, 'coefficients', k], name };
      return { path: ['covariates', n, 'also', key, k], name: `${key}(${name})` };
    });
  return {
    ...base,
    regression,
    kinds: [...base.kinds, ...added.map(() => 'open' as const)],
    free: [
      ...base.free,
      ...covariates.flatMap((covariate, n) => freeOf(covariate, n)),
      ...covariates.flatMap((covariate, n) => covariate.also.flatMap((key) => freeOf(covariate, n, key))),
    ],
    model: (point) => ({
      ...sojournWhere(regression, point, valueAtBaseline),
      covariates: covariates.map((covariate) => written(covariate, point)),
    }),
    starts: (sample) => base.starts(sample).map((start) => [...start, ...added]),
  };
}

function checkAlso({ name, also }: CovariateColumn, { free, name: family }: Form): void {
  const open = free.filter(({ link }) => link).map((parameter) => parameter.name);
  const key = also.find((item) => !open.includes(item));
  if (key === undefined) return;
  const place = `options.covariates[${show(name)}].also`;
  if (open.length > 0 && !free.some((parameter) => parameter.name === key))
    throw unknownName(place, 'parameter', key, open);
  throw refusal('INVALID_ARGUMENT', {
    text: `${place} has ${show(key)}, but must name a free parameter that a stretch of time leaves alone; the family ${show(family)} has ${open.map((item) => show(item)).join(', ') || 'none'}.`,
    option: 'covariates',
  });
}

/** A baseline far from the data may lie beyond what a double, or the family, can state. */
export function checkStated(regression: Regression, point: Vector): void {
  const { base, effects } = regression;
  const centre = base.model(point.slice(0, base.kinds.length));
  const stated = sojournWhere(regression, point, valueAtBaseline);
  const back =
    pointLaw(stated) && sojournWhere(regression, point, (column) => -valueAtBaseline(column), stated);
  const isKept = ({ path }: Free): boolean => {
    const [before, after] = [centre, back].map((model) => valueAt(model, path) as number);
    return Math.abs(after - before) <= 1e-7 * Math.abs(before) + 1e-12;
  };
  if (back && base.free.every(isKept)) return;
  const reach = (effect: Effect): number =>
    Math.abs(coefficientOf(effect, point) * valueAtBaseline(effect.column));
  const { name } = effects.reduce((most, next) => (reach(next) > reach(most) ? next : most)).column.covariate;
  throw refusal('INVALID_DATA', {
    text: `The family ${show(base.name)} cannot be stated where the term of the covariate ${show(name)} is 0, as that lies too far from the data; count the column from a typical value, or choose another family.`,
    column: name,
  });
}

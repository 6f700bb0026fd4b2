// A family with some parameters free: the map from the optimiser's coordinates to a sojourn model.
import { unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import type { Field, Fitting, Link } from '../../sojourn/family.js';
import { ANY, parseNumber } from '../../sojourn/fields.js';
import { fittingOf } from '../../sojourn/likelihood/of-model.js';
import type { SojournModel } from '../../sojourn/model.js';
import { parseSojourn } from '../../sojourn/parse.js';
import type { Vector } from '../optimise/matrices.js';
import type { CoordinateKind } from '../optimise/search.js';
import { expandFamily, type FamilyFields } from './family.js';
import { type SearchedParameter, parametersOf } from './parameters.js';
import type { DesignColumn } from './design.js';
import { mapSample, type Sample, split } from './sample.js';

/** The keys that lead to a value in a model. */
export type KeyPath = readonly (string | number)[];

/** A number of the model that the search finds. */
export interface Free {
  readonly path: KeyPath;
  /** As the result names it. */
  readonly name: string;
  /** The scale on which a covariate may `also` move it; none where it cannot. */
  readonly link?: Link;
}

export interface Form {
  /** For messages. */
  readonly name: string;
  readonly continuous: readonly boolean[];
  /** Whether it is a usage family, or holds one. */
  readonly hasRate: boolean;
  /** Whether it is a mixture, or holds one. */
  readonly hasMixture: boolean;
  /** Whether the user has fixed a number that a stretch of time would move. */
  readonly holdsTime: boolean;
  /** One for each coordinate. */
  readonly kinds: readonly CoordinateKind[];
  /** Of a usage family itself, the coordinates of its rate. */
  readonly ofRate?: readonly number[];
  readonly free: readonly Free[];
  /** Where it has covariates. */
  readonly regression?: Regression;
  model(point: Vector): SojournModel;
  /** Several where the likelihood may have several peaks. */
  starts(sample: Sample): Vector[];
}

/** What one coefficient does: it stretches time by its column, or `also` moves a parameter. */
export interface Effect {
  readonly column: DesignColumn;
  readonly also?: Free;
  /** Its coordinate; none where the column's is held. */
  readonly place?: number;
}

export interface Regression {
  /** Without covariates. Its coordinates come first. */
  readonly base: Form;
  readonly effects: readonly Effect[];
}

/** An inner family, with its place in the outer one and the durations that it describes. */
interface InnerForm {
  readonly path: KeyPath;
  readonly form: Form;
  /** A rate of use is not. */
  readonly isTime: boolean;
  readonly view?: (sample: Sample) => Sample;
}

const MAX_COMPONENTS = 10;

/** `typicalRate` gives the rate that `accelerated-usage` holds fixed where the user gives none. */
export function parseFamily(value: unknown, place: string, axes: number, typicalRate: () => number): Form {
  const form = formOf(value, place, axes, typicalRate, 1);
  // The model format's own checks find unknown keys, and fixed values that are out of range.
  parseSojourn(form.model(form.kinds.map(() => 1)), place, axes);
  return form;
}

function formOf(value: unknown, place: string, axes: number, typicalRate: () => number, depth: number): Form {
  if (depth > MAX_NESTING) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} is nested ${depth} deep, but the limit is ${MAX_NESTING}.`,
    );
  }
  const given = expandFamily(value, place, axes);
  const fitting = fittingOf(given.family) as Fitting;
  const fields: FamilyFields = { ...given, ...fitting.held?.(typicalRate), ...given };

  const innersAt = (field: Field): InnerForm[] => {
    const { key } = field;
    if (field.kind === 'choice' && !field.choices.includes(fields[key] as string))
      throw unknownName(place, key, fields[key], field.choices);
    if (!('isTime' in field)) return [];
    const inner = (path: KeyPath, count: number, view?: InnerForm['view']): InnerForm => ({
      path,
      form: formOf(valueAt(fields, path), `${place}.${showPath(path)}`, count, typicalRate, depth + 1),
      isTime: field.isTime,
      view,
    });
    const list = (least: number, most: number, expected: string): KeyPath[] => {
      const items = fields[key];
      if (Array.isArray(items) && items.length >= least && items.length <= most)
        return Array.from(items, (_, i) => [key, i]);
      throw unexpected(`${place}.${key}`, items, expected);
    };
    if (field.kind === 'margins') {
      const paths = list(axes, axes, `an array of ${axes} families, one for each clock`);
      return paths.map((path, u) => inner(path, 1, (sample) => mapSample(sample, (x) => [x[u]])));
    }
    if (field.kind === 'components')
      return list(2, MAX_COMPONENTS, `an array of 2 to ${MAX_COMPONENTS} families`).map((path) =>
        inner(path, axes),
      );
    const view: InnerForm['view'] = (sample) => {
      const seen = mapSample(sample, (duration) => [fitting.seenBy?.(key, duration, fields) ?? NaN]);
      // A rate is read in full even where the life goes on.
      return field.isTime ? seen : seen.map((item) => ({ ...item, finished: true }));
    };
    return [inner([key], 1, view)];
  };
  const { fields: declared, continuous } = fitting.family;
  const inners = declared.flatMap(innersAt);
  if (declared.some(({ kind }) => kind === 'components')) return mixture(fitting, fields, place, inners);

  // A parameter that is worked out from a given one must not take the blame for it.
  for (const { key } of fitting.byMean ? declared : [])
    if (key !== fitting.byMean?.key) parseNumber(fields[key] ?? 0, `${place}.${key}`, ANY);
  const clocks = Array.from({ length: axes }, (_, u) => continuous ?? inners[u].form.continuous[0]);
  return compose(fitting, fields, clocks, parametersOf(fitting, fields, axes), inners);
}

/** The coordinates are those of each inner family in turn, and then the family's own. */
function compose(
  { family }: Fitting,
  fields: FamilyFields,
  continuous: readonly boolean[],
  parameters: readonly SearchedParameter[],
  inners: readonly InnerForm[],
): Form {
  const paths = parameters.map(({ key, index }): KeyPath => (index === undefined ? [key] : [key, index]));
  const owners = inners.flatMap((inner) => inner.form.kinds.map(() => inner));
  const isUsage = inners.some(({ isTime }) => !isTime);
  const lists = Object.keys(fields).filter((key) => Array.isArray(fields[key]));
  return {
    name: fields.family === 'copula' ? `${fields.copula as string} copula` : fields.family,
    continuous,
    hasRate: isUsage || inners.some(({ form }) => form.hasRate),
    hasMixture: inners.some(({ form }) => form.hasMixture),
    holdsTime:
      family.fields.some((field) => 'stretched' in field && fields[field.key] !== undefined) ||
      (continuous[0] && fields.shift !== undefined) ||
      inners.some(({ form, isTime }) => isTime && form.holdsTime),
    kinds: [...inners.flatMap(({ form }) => form.kinds), ...parameters.map(({ kind }) => kind)],
    ofRate: isUsage ? [...owners.keys()].filter((i) => !owners[i].isTime) : undefined,
    free: [
      ...inners.flatMap(({ path, form }) => form.free.map((own) => freeAt([...path, ...own.path], own.link))),
      ...parameters.map(({ link }, i) => freeAt(paths[i], link)),
    ],
    model(point) {
      const model: Record<string, unknown> = { family: family.name };
      Object.assign(model, fields);
      for (const key of lists) model[key] = (fields[key] as unknown[]).slice();
      let used = 0;
      for (const { path, form } of inners) {
        place(model, path, form.model(point.slice(used, used + form.kinds.length)));
        used += form.kinds.length;
      }
      parameters.forEach(({ value }, i) =>
        place(model, paths[i], value(point[used + i], model as Record<string, number>)),
      );
      return model as SojournModel;
    },
    starts(sample) {
      const own = unshifted(sample, fields.shift);
      const starts = inners.map(({ form, view }) => form.starts(view?.(own) ?? own));
      return sideBySide([...starts, [parameters.map(({ start }) => start(own))]]);
    },
  };
}

export function freeAt(path: KeyPath, link?: Link): Free {
  return { path, name: showPath(path), link };
}

function mixture(
  fitting: Fitting,
  fields: FamilyFields,
  where: string,
  components: readonly InnerForm[],
): Form {
  const { continuous } = components[0].form;
  const odd = components.find(({ form }) => form.continuous.some((is, u) => is !== continuous[u]));
  if (odd) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${where} mixes ${show(components[0].form.name)} with ${show(odd.form.name)}, but on each clock the components must be all discrete or all continuous.`,
    );
  }
  const form = { ...compose(fitting, fields, continuous, [], components), hasMixture: true };
  const isFree = fields.weights === undefined;
  // Each start gives the components, from short to long on some clock, shares that are equal, rising or falling.
  const starts = (sample: Sample): Vector[] =>
    continuous.flatMap((_, axis) =>
      [0, 1.4, -1.4].flatMap((tilt) => {
        const logOdds = components.slice(1).map((_, i) => (tilt * (i + 1)) / (components.length - 1));
        const groups = split(unshifted(sample, fields.shift), axis, shares(logOdds));
        const inner = components.map((component, i) => component.form.starts(groups[i]).slice(0, 1));
        return sideBySide([...inner, [isFree ? logOdds : []]]);
      }),
    );
  if (!isFree) return { ...form, starts };
  return {
    ...form,
    kinds: [...form.kinds, ...components.slice(1).map((): CoordinateKind => 'open')],
    free: [...form.free, ...components.map((_, i) => freeAt(['weights', i]))],
    model: (point) =>
      ({ ...form.model(point), weights: shares(point.slice(form.kinds.length)) }) as SojournModel,
    starts,
  };
}

/** Probabilities from the logarithms of their ratios to the first. */
export function shares(logOdds: Vector): number[] {
  const odds = [1, ...logOdds.map(Math.exp)];
  const sum = odds.reduce((a, b) => a + b);
  return odds.map((value) => value / sum);
}

/** Whole starts from the starts of each part: the first of each, then the second, and so on. */
export function sideBySide(parts: readonly (readonly Vector[])[]): Vector[] {
  const length = Math.max(...parts.map((starts) => starts.length));
  return Array.from({ length }, (_, n) => parts.flatMap((starts) => starts[n % starts.length]));
}

export function unshifted(sample: Sample, shift: unknown): Sample {
  if (shift === undefined) return sample;
  const by = [shift].flat() as number[];
  return mapSample(sample, (duration) => duration.map((x, u) => x - by[u]));
}

function place(model: Record<string, unknown>, [key, index]: KeyPath, value: unknown): void {
  if (index === undefined) model[key] = value;
  else ((model[key] ??= []) as unknown[])[index as number] = value;
}

export function valueAt(model: unknown, path: KeyPath): unknown {
  return path.reduce((part, key) => (part as Record<string, unknown>)[key], model);
}

/** Such as `margins[0].shape`. */
function showPath(path: KeyPath): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');
}

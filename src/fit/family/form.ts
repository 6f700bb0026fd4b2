// A family with some parameters free: the map from the optimiser's coordinates to a sojourn model.
import { unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import { FITTINGS } from '../../sojourn/catalogue.js';
import type { Fitting } from '../../sojourn/family.js';
import { COPULAS, type CopulaName } from '../../sojourn/copulas/parse.js';
import { ANY, parseNumber } from '../../sojourn/fields.js';
import type { SojournModel } from '../../sojourn/model.js';
import { parseSojourn } from '../../sojourn/parse.js';
import type { Vector } from '../optimise/matrices.js';
import type { Kind } from '../optimise/search.js';
import { expandFamily, type Fields, USAGE_FAMILIES } from './family.js';
import { copulaParameter, EXPONENT, type Parameter, parametersOf } from './parameters.js';
import { mapSample, type Sample, split } from './sample.js';

/** The keys that lead to a value in a model. */
export type Path = readonly (string | number)[];

export interface Form {
  /** For messages. */
  readonly name: string;
  readonly continuous: readonly boolean[];
  /** Whether it is a usage family, or holds one. */
  readonly hasRate: boolean;
  /** Whether it is a mixture, or holds one. */
  readonly hasMixture: boolean;
  /** One for each coordinate. */
  readonly kinds: readonly Kind[];
  /** Where the estimates stand in the model. */
  readonly paths: readonly Path[];
  model(point: Vector): SojournModel;
  /** Several where the likelihood may have several peaks. */
  starts(sample: Sample): Vector[];
}

/** An inner family, with its place in the outer one and the durations that it describes. */
interface Inner {
  readonly path: Path;
  readonly form: Form;
  readonly view?: (sample: Sample) => Sample;
}

const MAX_COMPONENTS = 10;

/** `reference` gives the rate that `accelerated-usage` holds fixed where the user gives none. */
export function parseFamily(value: unknown, place: string, axes: number, reference: () => number): Form {
  const form = formOf(value, place, axes, reference, 1);
  // The model format's own checks find unknown keys, and fixed values that are out of range.
  parseSojourn(form.model(form.kinds.map(() => 1)), place, axes);
  return form;
}

function formOf(value: unknown, place: string, axes: number, reference: () => number, depth: number): Form {
  if (depth > MAX_NESTING) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} is nested ${depth} deep, but the limit is ${MAX_NESTING}.`,
    );
  }
  const fields = expandFamily(value, place, axes);
  const inner = (path: Path, count: number, view?: Inner['view']): Inner => ({
    path,
    form: formOf(valueAt(fields, path), `${place}.${showPath(path)}`, count, reference, depth + 1),
    view,
  });
  const list = (key: string, least: number, most: number, expected: string): Path[] => {
    const items = fields[key];
    if (Array.isArray(items) && items.length >= least && items.length <= most)
      return Array.from(items, (_, i) => [key, i]);
    throw unexpected(`${place}.${key}`, items, expected);
  };

  switch (fields.family) {
    case 'usage-rate':
      return compose(fields, [true, true], [], [inner(['age'], 1, onClock(0)), inner(['rate'], 1, rates)]);
    case 'accelerated-usage': {
      const full = { ...fields, reference: fields.reference ?? reference() };
      const ages = inner(
        ['age'],
        1,
        agesAtReference(Number(full.reference), Number(fields.exponent ?? EXPONENT.start([]))),
      );
      return compose(full, [true, true], [EXPONENT], [ages, inner(['rate'], 1, rates)]);
    }
    case 'independent':
    case 'copula': {
      const paths = list('margins', axes, axes, `an array of ${axes} families, one for each clock`);
      const margins = paths.map((path, u) => inner(path, 1, onClock(u)));
      const own =
        fields.family === 'copula' ? [copulaParameter(checkCopula(fields.copula, place), axes)] : [];
      return compose(
        fields,
        margins.map(({ form }) => form.continuous[0]),
        own,
        margins,
      );
    }
    case 'mixture': {
      const paths = list('components', 2, MAX_COMPONENTS, `an array of 2 to ${MAX_COMPONENTS} families`);
      return mixture(
        fields,
        place,
        paths.map((path) => inner(path, axes)),
      );
    }
    default: {
      const fitting = FITTINGS.find(({ family }) => family.name === fields.family) as Fitting;
      const parameters = parametersOf(fitting, fields);
      // A later parameter may be worked out from an earlier one, and must not take the blame for it.
      for (const { key } of fitting.byMean ? parameters.slice(0, -1) : [])
        parseNumber(fields[key] ?? 0, `${place}.${key}`, ANY);
      return compose(fields, new Array<boolean>(axes).fill(fitting.family.continuous === true), parameters);
    }
  }
}

function checkCopula(name: unknown, place: string): CopulaName {
  if (typeof name === 'string' && Object.hasOwn(COPULAS, name)) return name as CopulaName;
  throw unknownName(place, 'copula', name, Object.keys(COPULAS));
}

function onClock(axis: number): Inner['view'] {
  return (sample) => mapSample(sample, (duration) => [duration[axis]]);
}

function agesAtReference(reference: number, exponent: number): Inner['view'] {
  const pace = (rate: number): number => (rate > 0 && rate < Infinity ? (rate / reference) ** exponent : 1);
  return (sample) => mapSample(sample, ([age, usage]) => [age * pace(usage / age)]);
}

function rates(sample: Sample): Sample {
  const known = mapSample(sample, ([age, usage]) => (age > 0 && usage >= 0 ? [usage / age] : undefined));
  return known.map((item) => ({ ...item, finished: true }));
}

/** The coordinates are those of each inner family in turn, and then the family's own. */
function compose(
  fields: Fields,
  continuous: readonly boolean[],
  parameters: readonly Parameter[],
  inners: readonly Inner[] = [],
): Form {
  const free = parameters.filter(({ key }) => fields[key] === undefined);
  const pathOf = ({ key, index }: Parameter): Path => (index === undefined ? [key] : [key, index]);
  return {
    name: fields.family === 'copula' ? `${fields.copula as string} copula` : fields.family,
    continuous,
    hasRate: USAGE_FAMILIES.includes(fields.family) || inners.some(({ form }) => form.hasRate),
    hasMixture: fields.family === 'mixture' || inners.some(({ form }) => form.hasMixture),
    kinds: [...inners.flatMap(({ form }) => form.kinds), ...free.map(({ kind }) => kind)],
    paths: [
      ...inners.flatMap(({ path, form }) => form.paths.map((rest) => [...path, ...rest])),
      ...free.map(pathOf),
    ],
    model(point) {
      const model: Record<string, unknown> = { family: fields.family };
      for (const [key, item] of Object.entries(fields)) model[key] = Array.isArray(item) ? [...item] : item;
      let used = 0;
      for (const { path, form } of inners)
        place(model, path, form.model(point.slice(used, (used += form.kinds.length))));
      for (const own of free)
        place(model, pathOf(own), own.value(point[used++], model as Record<string, number>));
      return model as SojournModel;
    },
    starts(sample) {
      const own = unshifted(sample, fields);
      const starts = inners.map(({ form, view }) => form.starts(view?.(own) ?? own));
      return sideBySide([...starts, [free.map(({ start }) => start(own))]]);
    },
  };
}

function mixture(fields: Fields, where: string, components: readonly Inner[]): Form {
  const { continuous } = components[0].form;
  const odd = components.find(({ form }) => form.continuous.some((is, u) => is !== continuous[u]));
  if (odd) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${where} mixes ${show(components[0].form.name)} with ${show(odd.form.name)}, but on each clock the components must be all discrete or all continuous.`,
    );
  }
  const form = compose(fields, continuous, [], components);
  const isFree = fields.weights === undefined;
  // Each start gives the components, from short to long on some clock, shares that are equal, rising or falling.
  const starts = (sample: Sample): Vector[] =>
    continuous.flatMap((_, axis) =>
      [0, 1.4, -1.4].flatMap((tilt) => {
        const logOdds = components.slice(1).map((_, i) => (tilt * (i + 1)) / (components.length - 1));
        const groups = split(unshifted(sample, fields), axis, shares(logOdds));
        const inner = components.map((component, i) => component.form.starts(groups[i]).slice(0, 1));
        return sideBySide([...inner, [isFree ? logOdds : []]]);
      }),
    );
  if (!isFree) return { ...form, starts };
  return {
    ...form,
    kinds: [...form.kinds, ...components.slice(1).map((): Kind => 'open')],
    paths: [...form.paths, ...components.map((_, i) => ['weights', i])],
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

function unshifted(sample: Sample, { shift }: Fields): Sample {
  if (shift === undefined) return sample;
  const by = [shift].flat() as number[];
  return mapSample(sample, (duration) => duration.map((x, u) => x - by[u]));
}

function place(model: Record<string, unknown>, [key, index]: Path, value: unknown): void {
  if (index === undefined) model[key] = value;
  else ((model[key] ??= []) as unknown[])[index as number] = value;
}

export function valueAt(model: unknown, path: Path): unknown {
  return path.reduce((part, key) => (part as Record<string, unknown>)[key], model);
}

/** Such as `margins[0].shape`. */
export function showPath(path: Path): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');
}

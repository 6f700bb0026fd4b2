// Units that differ: a covariate stretches a life on all its clocks by exp(β g(x)).
import {
  checkChoice,
  checkDistinct,
  checkNumber,
  checkRecord,
  checkText,
  listOf,
  unknownName,
} from '../base/checks.js';
import { type ErrorCode, MarkovRenewalError, show, unexpected } from '../base/errors.js';
import type { Notice } from '../base/notice.js';
import { dot, sum } from '../math/lists.js';
import { familyNamed } from './catalogue.js';
import type { Covariate, CovariateEffect, CovariateValues } from './covariate-types.js';
import { stretchedSojourn } from './derived-models.js';
import type { Link } from './family.js';
import { parseProbability } from './fields.js';
import type { SojournModel } from './model.js';

export type { Covariate, CovariateEffect, CovariateValues };

/** The reciprocal of Boltzmann's constant in eV per kelvin, so that β is an activation energy. */
const KELVIN_PER_EV = 11604.518;
const ZERO_CELSIUS = 273.15;
/** The coefficient that a fit gives a level with no failure, whose likelihood rises without end. */
export const NEVER_FAILS = 50;

/** g(x), a number for each coefficient, of a value that the effect can take. */
export function termsOf(
  { effect, levels = [] }: Pick<Covariate, 'effect' | 'levels'>,
  value: number | string,
): number[] {
  if (effect === 'factor') return levels.slice(1).map((level) => Number(level === String(value)));
  const x = Number(value);
  if (effect === 'linear') return [x];
  return [effect === 'log' ? Math.log(x) : KELVIN_PER_EV / (x + ZERO_CELSIUS)];
}

/** The plain sojourn of a unit with these values, which `checkValues` has accepted. */
export function sojournAt(sojourn: SojournModel, values: CovariateValues): SojournModel {
  const { covariates, ...rest } = sojourn;
  if (!covariates) return sojourn;
  const plain = JSON.parse(JSON.stringify(rest)) as SojournModel;
  for (const covariate of covariates) {
    for (const [name, coefficients] of Object.entries(covariate.also ?? {})) {
      const { holder, key, link } = findParameter(plain, name) as ParameterPlace;
      const value =
        typeof holder[key] === 'string' ? parseProbability(holder[key], name) : (holder[key] as number);
      holder[key] = moved(value, link, dot(coefficients, termsOf(covariate, values[covariate.name])));
    }
  }
  return stretchedSojourn(plain, stretchOf(covariates, values));
}

/** How many times as long a life is at these values as where every g(x) is 0. */
export function stretchOf(covariates: readonly Covariate[], values: CovariateValues): number {
  const terms = covariates.map((each) => dot(each.coefficients, termsOf(each, values[each.name])));
  const factor = Math.exp(sum(terms));
  if (factor > 0 && factor < Infinity) return factor;
  const given = covariates.map(({ name }) => `${name} = ${show(values[name])}`).join(', ');
  throw new MarkovRenewalError('OVERFLOW', `At ${given} a life is too long or too short for a double.`);
}

/** A parameter after `by` is added to it on the scale of its link. */
export function moved(value: number, link: Link, by: number): number {
  if (link === 'identity') return value + by;
  const grown = value * Math.exp(by);
  return link === 'log' ? grown : grown / (grown + 1 - value);
}

interface ParameterPlace {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly link: Link;
}

/** Where a name such as `margins[0].shape` or `means[1]` stands in a valid sojourn, if it is a parameter. */
function findParameter(sojourn: SojournModel, name: string): ParameterPlace | undefined {
  let place: { holder: Record<string, unknown>; key: string; link?: Link } | undefined;
  let value: unknown = sojourn;
  for (const key of name.split(/[.[\]]+/).filter(Boolean)) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    const holder = value as Record<string, unknown>;
    place = { holder, key, link: Array.isArray(holder) ? place?.link : linkOf(String(holder.family), key) };
    value = holder[key];
  }
  return place?.link && typeof value !== 'object' ? { ...place, link: place.link } : undefined;
}

function linkOf(family: string, key: string): Link | undefined {
  if (key === 'cure') return 'logit';
  if (key === 'shift') return 'log';
  const field = familyNamed(family)?.fields.find((each) => each.key === key);
  return field?.kind === 'number' ? field.link : undefined;
}

/** A copy of the covariates of a sojourn that is valid without them. */
export function parseCovariates(value: unknown, place: string, sojourn: SojournModel): Covariate[] {
  const covariates = listOf(value, place, (item, where) => parseCovariate(item, where, sojourn));
  checkDistinct(
    covariates.map(({ name }) => name),
    place,
  );
  return covariates;
}

function parseCovariate(value: unknown, place: string, sojourn: SojournModel): Covariate {
  const keys = ['name', 'effect', 'coefficients', 'levels', 'unfailed', 'range', 'also'];
  const fields = checkRecord(value, place, keys, 'INVALID_MODEL');
  const name = checkText(fields.name, `${place}.name`);
  const effects = ['linear', 'log', 'arrhenius', 'factor'] as const;
  const effect = checkChoice(fields.effect, `${place}.effect`, effects, 'INVALID_MODEL');
  const stray = effect === 'factor' ? 'range' : 'levels';
  if (fields[stray] !== undefined)
    throw unexpected(
      `${place}.${stray}`,
      fields[stray],
      `left out for the effect ${show(effect)}`,
      'INVALID_MODEL',
    );

  const levels = effect === 'factor' ? listOf(fields.levels, `${place}.levels`, checkText) : undefined;
  if (levels) checkDistinct(levels, `${place}.levels`);
  const checkLevel = (item: unknown, where: string): string =>
    checkChoice(item, where, levels ?? [], 'INVALID_MODEL');
  const unfailed =
    fields.unfailed === undefined ? undefined : listOf(fields.unfailed, `${place}.unfailed`, checkLevel);
  const numbers = (list: unknown, where: string, count = levels ? levels.length - 1 : 1): number[] =>
    listOf(
      list,
      where,
      (item, at) => checkNumber(item, at, 'a finite number', () => true, 'INVALID_MODEL'),
      count,
    );
  const range = fields.range === undefined ? undefined : numbers(fields.range, `${place}.range`, 2);
  if (range && !(range[0] <= range[1] && range[0] > LEAST[effect]))
    throw unexpected(
      `${place}.range`,
      range,
      'a least and a greatest value that the effect can take',
      'INVALID_MODEL',
    );

  const further = fields.also === undefined ? undefined : entriesOf(fields.also, `${place}.also`);
  const also = further?.map(([key, list]): [string, number[]] => {
    if (findParameter(sojourn, key)) return [key, numbers(list, `${place}.also.${key}`)];
    throw unexpected(
      `A key of ${place}.also`,
      key,
      'a parameter of the sojourn, such as "shape"',
      'INVALID_MODEL',
    );
  });
  const coefficients = numbers(fields.coefficients, `${place}.coefficients`);
  return { name, effect, levels, unfailed, coefficients, range, also: also && Object.fromEntries(also) };
}

/** An effect takes only values above this. */
const LEAST = { linear: -Infinity, log: 0, arrhenius: -ZERO_CELSIUS, factor: -Infinity };

/** Values at which a model can be checked before any are given. */
export function exampleValues(covariates: readonly Covariate[]): CovariateValues {
  const example = ({ effect, levels, range }: Covariate): number | string =>
    levels?.[0] ?? range?.[0] ?? { linear: 0, log: 1, arrhenius: 25, factor: 0 }[effect];
  return Object.fromEntries(covariates.map((covariate) => [covariate.name, example(covariate)]));
}

/** A copy of a caller's values, with one for each of `covariates`, among which a name may come several times. */
export function checkValues(covariates: readonly Covariate[], given: unknown): CovariateValues {
  const values = Object.fromEntries(entriesOf(given, 'covariates', 'INVALID_ARGUMENT'));
  for (const { name, effect, levels } of covariates) {
    const [value, place] = [Object.hasOwn(values, name) ? values[name] : undefined, `covariates.${name}`];
    if (!levels) {
      const expected = effect === 'linear' ? 'a finite number' : `a number above ${LEAST[effect]}`;
      checkNumber(value, place, expected, (x) => x > LEAST[effect]);
    } else if (typeof value !== 'string' && typeof value !== 'number') {
      throw unexpected(place, value, `one of the levels ${show(levels)}`);
    } else if (!levels.includes(String(value))) throw unknownName(place, 'level', String(value), levels);
  }
  return values as CovariateValues;
}

/** A warning for each value that lies outside all those seen, and for each level at which nothing failed. */
export function outsideSeen(covariates: readonly Covariate[], values: CovariateValues): Notice[] {
  return [...new Set(covariates.map(({ name }) => name))].flatMap((name) => {
    const own = covariates.filter((covariate) => covariate.name === name);
    return own[0].levels ? withoutFailures(own, values[name]) : outsideRanges(own, Number(values[name]));
  });
}

/** Each of these is one covariate, as one distribution has it. */
function withoutFailures(own: readonly Covariate[], value: number | string): Notice[] {
  const level = String(value);
  const lacks = ({ unfailed = [], levels = [], coefficients }: Covariate): boolean =>
    unfailed.includes(level) || coefficients[levels.indexOf(level) - 1] >= NEVER_FAILS;
  if (!own.some(lacks)) return [];
  const taken =
    own.length > 1
      ? " for some transition, so the model takes that never to happen, or lends it another level's life"
      : ', so the model takes such a unit never to fail';
  const text = `No failure was seen at the level ${show(value)} of ${show(own[0].name)}${taken}; the records do not show how long it lasts.`;
  return [{ code: 'level-without-failures', option: 'covariates', text }];
}

function outsideRanges(own: readonly Covariate[], value: number): Notice[] {
  const ranges = own.flatMap(({ range }) => (range ? [range] : []));
  const gapTo = ([least, most]: readonly number[]): number => Math.max(least - value, value - most);
  const [farthest] = ranges.sort((a, b) => gapTo(b) - gapTo(a));
  if (!farthest || gapTo(farthest) <= 0) return [];
  const [least, most] = farthest;
  const where = ranges.every((range) => gapTo(range) === gapTo(farthest)) ? '' : ' in some state';
  const text = `The covariate ${show(own[0].name)} is ${value}, which is ${Number(gapTo(farthest).toPrecision(6))} ${value < least ? 'below' : 'above'} the values seen${where}, ${least} to ${most}; the result is an extrapolation, which holds only if the effect does.`;
  return [{ code: 'extrapolation', option: 'covariates', text }];
}

function entriesOf(value: unknown, place: string, code: ErrorCode = 'INVALID_MODEL'): [string, unknown][] {
  return Object.entries(checkRecord(value, place, Object.keys(value ?? {}), code));
}

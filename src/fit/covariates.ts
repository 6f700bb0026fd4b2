// The option `covariates`, and each spell's values of them.
import { checkChoice, checkRecord, unknownName } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { placeOf } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import { type Covariate, type CovariateEffect, termsOf } from '../sojourn/covariates.js';
import { Kinds, mix } from './alike.js';

/** How each column acts on a life. `also` names further parameters that it moves, such as `shape`. */
export type CovariateOptions = Readonly<
  Record<string, CovariateEffect | { readonly effect: CovariateEffect; readonly also?: readonly string[] }>
>;

/** A covariate before it has coefficients. */
export interface CovariateColumn extends Pick<Covariate, 'name' | 'effect' | 'levels' | 'range'> {
  readonly also: readonly string[];
  /** For each spell, g(x), or the place of its level. */
  readonly values: Float64Array;
  /** Of those values, where they are g(x). */
  readonly mean: number;
  readonly deviation: number;
}

/** Spells are of one *group* if they have the same covariates. Without any, all are of group 0. */
export interface Groups {
  /** For each spell. */
  readonly groupOf?: Int32Array;
  /** A spell of each. */
  readonly firsts: readonly number[];
}

const EFFECTS = ['linear', 'log', 'arrhenius', 'factor'] as const;
const TAKES = { linear: 'a number', log: 'a number above 0', arrhenius: 'a temperature in °C above −273.15' };
/** A column with more is a name or a measurement, and the search grows with the cube of their number. */
const MOST_LEVELS = 100;

export function parseCovariates(option: unknown, spells: readonly Spell[]): CovariateColumn[] {
  if (option === undefined) return [];
  if (typeof option !== 'object' || option === null || Array.isArray(option)) {
    throw unexpected(
      'options.covariates',
      option,
      'an effect for each column, such as { temp: "arrhenius" }',
    );
  }
  return Object.entries(option).map(([name, given]: [string, unknown]) => {
    const place = `options.covariates[${show(name)}]`;
    const fields =
      typeof given === 'object' ? checkRecord(given, place, ['effect', 'also']) : { effect: given };
    const effect = checkChoice(fields.effect, typeof given === 'object' ? `${place}.effect` : place, EFFECTS);
    const { also = [] } = fields;
    if (!Array.isArray(also) || !also.every((key) => typeof key === 'string')) {
      throw unexpected(`${place}.also`, also, 'an array of the names of parameters, such as ["shape"]');
    }
    checkPresent(name, spells);
    const read = effect === 'factor' ? readLevels(name, spells) : readNumbers(name, effect, spells);
    return { name, effect, also: [...new Set(also)], ...read, ...momentsOf(read.values) };
  });
}

export function groupsOf(covariates: readonly CovariateColumn[]): Groups {
  if (covariates.length === 0) return { firsts: [0] };
  const { length } = covariates[0].values;
  const kinds = new Kinds<number>(length, (a, b) =>
    covariates.every(({ values }) => values[a] === values[b]),
  );
  const hashOf = (n: number): number => covariates.reduce((hash, { values }) => mix(hash, values[n]), 0);
  return {
    groupOf: new Int32Array(length).map((_, n) => kinds.numberOf(n, hashOf(n))),
    firsts: kinds.firsts,
  };
}

/** A constant column is refused later, and meanwhile has the deviation 1. */
function momentsOf(values: Float64Array): Pick<CovariateColumn, 'mean' | 'deviation'> {
  let sum = 0;
  let squares = 0;
  for (let n = 0; n < values.length; n++) {
    sum += values[n] - values[0];
    squares += (values[n] - values[0]) ** 2;
  }
  const offset = sum / values.length;
  return { mean: values[0] + offset, deviation: Math.sqrt(squares / values.length - offset * offset) || 1 };
}

function checkPresent(name: string, spells: readonly Spell[]): void {
  if (spells.some(({ covariates = {} }) => Object.hasOwn(covariates, name))) return;
  const known = Object.keys(spells[0].covariates ?? {});
  if (known.length > 0) throw unknownName('options.covariates', 'column', name, known);
  throw refusal('INVALID_DATA', {
    text: `The spells have no values of the covariate ${show(name)}; read its column too, with options.covariates of readSpells.`,
    column: name,
  });
}

function badValue(name: string, spells: readonly Spell[], n: number, why: string): Error {
  const value = spells[n].covariates?.[name];
  return refusal('INVALID_DATA', {
    text: `${placeOf(spells[n], n)} has ${value === undefined ? 'no value' : show(value)} for the covariate ${show(name)}, ${why}.`,
    column: name,
    line: spells[n].line,
  });
}

function readNumbers(
  name: string,
  effect: keyof typeof TAKES,
  spells: readonly Spell[],
): Pick<CovariateColumn, 'values' | 'range'> {
  const values = new Float64Array(spells.length);
  const covariate = { effect };
  let least = Infinity;
  let most = -Infinity;
  for (let n = 0; n < spells.length; n++) {
    const x = spells[n].covariates?.[name];
    const term = typeof x !== 'number' ? NaN : effect === 'linear' ? x : termsOf(covariate, x)[0];
    if (!Number.isFinite(term) || (effect === 'arrhenius' && term < 0)) {
      const hint = typeof x === 'string' ? '; a column of names is a "factor"' : '';
      throw badValue(name, spells, n, `but the effect "${effect}" needs ${TAKES[effect]}${hint}`);
    }
    values[n] = term;
    if ((x as number) < least) least = x as number;
    if ((x as number) > most) most = x as number;
  }
  return { values, range: [least, most] };
}

/** The levels are in order of first appearance, but the baseline is the first that has a failure. */
function readLevels(name: string, spells: readonly Spell[]): Pick<CovariateColumn, 'values' | 'levels'> {
  const values = new Float64Array(spells.length);
  const places = new Map<string, number>();
  let baseline = Infinity;
  spells.forEach(({ to, covariates }, n) => {
    if (covariates?.[name] === undefined) throw badValue(name, spells, n, 'but every spell needs one');
    const level = String(covariates[name]);
    if (!places.has(level)) places.set(level, places.size);
    if (places.size > MOST_LEVELS) {
      const why = `which is one level more than the ${MOST_LEVELS} that a factor may have; group the levels, or choose the effect "linear"`;
      throw badValue(name, spells, n, why);
    }
    values[n] = places.get(level) as number;
    if (to !== null) baseline = Math.min(baseline, values[n]);
  });
  const levels = [...places.keys()];
  if (baseline === 0 || baseline === Infinity) return { values, levels };
  return {
    values: values.map((place) => (place === baseline ? 0 : place + Number(place < baseline))),
    levels: [...levels.splice(baseline, 1), ...levels],
  };
}

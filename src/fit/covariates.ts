// The option `covariates`, and each spell's values of them.
import { checkChoice, checkRecord, unknownName } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { refusal } from '../base/notice.js';
import { placeOf } from '../records/histories.js';
import type { Spell } from '../records/spells.js';
import { type Covariate, type CovariateEffect, termsOf } from '../sojourn/covariates.js';
import { firstsAlike } from './alike.js';

/** How each column acts on a life. `also` names further parameters that it moves, such as `shape`. */
export type CovariateOptions = Readonly<
  Record<string, CovariateEffect | { readonly effect: CovariateEffect; readonly also?: readonly string[] }>
>;

/** A covariate before it has coefficients. */
export interface CovariateColumn extends Pick<Covariate, 'name' | 'effect' | 'levels'> {
  readonly also: readonly string[];
  /** A spell's value, as the records have it. */
  given(spell: number): number | string | undefined;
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
  const numbers = numbersOf(Object.keys(option), spells);
  return Object.entries(option).map(([name, given]: [string, unknown], j) => {
    const place = `options.covariates[${show(name)}]`;
    const fields =
      typeof given === 'object' ? checkRecord(given, place, ['effect', 'also']) : { effect: given };
    const effect = checkChoice(fields.effect, typeof given === 'object' ? `${place}.effect` : place, EFFECTS);
    const { also = [] } = fields;
    if (!Array.isArray(also) || !also.every((key) => typeof key === 'string')) {
      throw unexpected(`${place}.also`, also, 'an array of the names of parameters, such as ["shape"]');
    }
    checkPresent(name, spells);
    const read =
      effect === 'factor' ? readLevels(name, spells) : readNumbers(name, effect, spells, numbers[j]);
    const valueOf: CovariateColumn['given'] = (spell) => spells[spell].covariates?.[name];
    return { name, effect, given: valueOf, also: [...new Set(also)], ...read, ...momentsOf(read.values) };
  });
}

export function groupsOf(covariates: readonly CovariateColumn[]): Groups {
  if (covariates.length === 0) return { firsts: [0] };
  const alike = firstsAlike(
    covariates.map(({ values }) => values),
    covariates[0].values.length,
  );
  const firsts: number[] = [];
  const groupOf = new Int32Array(alike.length);
  alike.forEach((first, n) => (groupOf[n] = first === n ? firsts.push(n) - 1 : groupOf[first]));
  return { groupOf, firsts };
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

/** `among` says of which spells, where that is not all. */
export function constantCovariate(name: string, among: string): Error {
  return refusal('INVALID_DATA', {
    text: `The covariate ${show(name)} is the same for every spell${among}, so it has no effect to estimate; leave it out.`,
    option: 'covariates',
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

/** NaN where a value is no number. One pass serves all columns, as fetching a spell costs more than reading it. */
function numbersOf(names: readonly string[], spells: readonly Spell[]): Float64Array[] {
  const columns = names.map(() => new Float64Array(spells.length).fill(NaN));
  for (let n = 0; n < spells.length && names.length > 0; n++) {
    const own = spells[n].covariates;
    let j = -1;
    // This loop knows where each value lies, and a look-up by name does not.
    for (const name in own) {
      j = names[j + 1] === name ? j + 1 : names.indexOf(name);
      const x = own[name];
      if (j >= 0 && typeof x === 'number') columns[j][n] = x;
    }
  }
  return columns;
}

/** Turns the `values` from x into g(x). */
function readNumbers(
  name: string,
  effect: keyof typeof TAKES,
  spells: readonly Spell[],
  values: Float64Array,
): Pick<CovariateColumn, 'values'> {
  const covariate = { effect };
  for (let n = 0; n < values.length && effect !== 'linear'; n++) {
    const [term] = termsOf(covariate, values[n]);
    values[n] = Number.isFinite(term) && (effect === 'log' || term > 0) ? term : NaN;
  }
  if (!values.includes(NaN)) return { values };
  const n = values.findIndex(Number.isNaN);
  const hint = typeof spells[n].covariates?.[name] === 'string' ? '; a column of names is a "factor"' : '';
  throw badValue(name, spells, n, `but the effect "${effect}" needs ${TAKES[effect]}${hint}`);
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
  if (levels.length === 1) throw constantCovariate(name, '');
  if (baseline === 0 || baseline === Infinity) return { values, levels };
  return {
    values: values.map((place) => (place === baseline ? 0 : place + Number(place < baseline))),
    levels: [...levels.splice(baseline, 1), ...levels],
  };
}

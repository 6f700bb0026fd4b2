// Checks the fields of one sojourn against what its family declares.
import { checkInteger, unknownName } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { FAMILIES } from './catalogue.js';
import { partsOf } from './families/mixture.js';
import type { Field, Parameter, SojournFamily, Values } from './family.js';
import { NOT_NEGATIVE, parseList, parseNumber, parseVector, parseWeights } from './fields.js';
import type { Law } from './law.js';

export interface FieldSource {
  readonly fields: Readonly<Record<string, unknown>>;
  readonly place: string;
  /** The number of clocks, unless the model is free to choose it. */
  readonly axes: number | undefined;
  inner(value: unknown, place: string, axes: number | undefined): Law;
}

export function readFields(family: SojournFamily, source: FieldSource): Values {
  const values: Record<string, unknown> = {};
  for (const field of family.fields) values[field.key] = readField(field, source, values);
  return values;
}

function readField(field: Field, source: FieldSource, earlier: Values): unknown {
  const { inner } = source;
  const [value, place] = [source.fields[field.key], `${source.place}.${field.key}`];
  // The first item of a list settles the number of clocks, where that is free.
  let { axes } = source;
  switch (field.kind) {
    case 'number':
      return readParameter(field, source, earlier);
    case 'choice':
      if (typeof value !== 'string') throw unexpected(place, value, `a ${field.key}'s name`, 'INVALID_MODEL');
      if (!field.choices.includes(value)) throw unknownName(source.place, field.key, value, field.choices);
      return value;
    case 'points':
      return parseList(value, place, (item, where) => {
        const point = parseVector(item, where, NOT_NEGATIVE, axes);
        axes = point.length;
        return point;
      });
    case 'weights':
      return parseWeights(value, place, (earlier[field.of] as unknown[]).length);
    case 'axes':
      return readAxes(value, place, (earlier[field.of] as Law).continuous.length);
    case 'sojourn':
      return inner(value, place, undefined);
    case 'density':
      return checkDensity(inner(value, place, 1), value, place);
    case 'margins':
      return parseList(value, place, (item, where) => inner(item, where, 1), axes);
    case 'components':
      return parseList(value, place, (item, where) => {
        const law = inner(item, where, axes);
        axes = law.continuous.length;
        return law;
      });
  }
}

function readParameter(
  parameter: Parameter,
  { fields, place }: FieldSource,
  earlier: Values,
): number | number[] | undefined {
  const { key, count, or } = parameter;
  const [value, where] = [fields[key], `${place}.${key}`];
  if (or !== undefined && fields[or] !== undefined) {
    if (value === undefined) return undefined;
    throw unexpected(where, value, `left out where ${or} is given`, 'INVALID_MODEL');
  }
  const range = parameter.rangeGiven?.(earlier) ?? parameter.range;
  return count === undefined ? parseNumber(value, where, range) : parseVector(value, where, range, count);
}

function readAxes(value: unknown, place: string, count: number): number[] {
  const axes = parseList(value, place, (item, where) =>
    checkInteger(item, where, 0, count - 1, 'INVALID_MODEL'),
  );
  if (new Set(axes).size < axes.length) throw unexpected(place, axes, 'without repeats', 'INVALID_MODEL');
  return axes;
}

function checkDensity(law: Law, model: unknown, place: string): Law {
  if (partsOf(law).every((part) => part.law.scalar?.family.continuous)) return law;
  const names = FAMILIES.filter(({ clocks, continuous }) => clocks === 1 && continuous).map(
    ({ name }) => name,
  );
  const expected = `${names.join(', ')} or a mixture of those alone`;
  throw unexpected(`${place}.family`, (model as { family?: unknown }).family, expected, 'INVALID_MODEL');
}

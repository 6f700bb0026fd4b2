// Distributions for the forms to offer and to start from. All follows from the library's list of families.
import { FAMILIES, familyNamed } from '../../sojourn/catalogue.js';
import type { Field } from '../../sojourn/family.js';
import { type ModelFields, isFields } from './model-text.js';

const [USUAL, SEPARATE] = ['weibull', 'independent'];

/** The families of a distribution on so many clocks. One that picks some clocks of another is only ever written by the library. */
export function familiesOn(clocks: number): string[] {
  const has = (fields: readonly Field[], kind: Field['kind']): boolean =>
    fields.some((field) => field.kind === kind);
  return FAMILIES.filter((family) => family.clocks === clocks || family.clocks === 'any')
    .filter(({ fields }) => !has(fields, 'axes') && (clocks > 1 || !has(fields, 'margins')))
    .map(({ name }) => name);
}

/** What `fit` takes for so many clocks: a one-clock family serves on each, and a copula goes by its own name. */
export function fittedFamilies(clocks: number): string[] {
  const names = [...new Set([...familiesOn(1), ...familiesOn(clocks)])];
  return names
    .flatMap((name) => {
      const fields: readonly Field[] = familyNamed(name)?.fields ?? [];
      if (fields.some(({ kind }) => kind === 'points')) return [];
      return fields.find((field) => field.kind === 'choice')?.choices ?? name;
    })
    .concat('empirical');
}

/** The values that a field of this distribution can take, if they are a few names. */
export function choicesOf(law: ModelFields, name: string): readonly string[] | undefined {
  const field = fieldsOf(String(law.family)).find(({ key }) => key === name);
  return field?.kind === 'choice' ? field.choices : undefined;
}

/** The parameters of a family that a covariate does not already change by stretching the life. */
export function parametersOf(family: string): string[] {
  return fieldsOf(family).flatMap((field) => (field.kind === 'number' && !field.stretched ? field.key : []));
}

export function hasUsageRate(family: string): boolean {
  return fieldsOf(family).some((field) => field.kind === 'density' && !field.isTime);
}

export function exampleLaw(family: string | undefined, clocks: number): ModelFields {
  const name = familiesOn(clocks).includes(family ?? '') ? String(family) : clocks === 1 ? USUAL : SEPARATE;
  const law: ModelFields = { family: name };
  for (const field of fieldsOf(name)) {
    // Of two spellings of a parameter, the first.
    if (!(field.kind === 'number' && field.or !== undefined && field.or in law))
      law[field.key] = exampleOf(field, law, clocks);
  }
  return law;
}

/** Another family in the place of `law`, with the distributions within it that the two have in common. */
export function withFamily(law: ModelFields, family: string, clocks: number): ModelFields {
  const next = exampleLaw(family, clocks);
  for (const { key, kind } of fieldsOf(family)) {
    if (law[key] !== undefined && (kind === 'margins' || kind === 'density')) next[key] = law[key];
    if (kind === 'components' && law.family !== undefined) next[key] = [law, structuredClone(law)];
  }
  return next;
}

/** The distribution for other clocks. `kept` has for each its index among the `count` that there were, if it is one of them. */
export function forClocks(
  law: ModelFields,
  kept: readonly (number | undefined)[],
  count: number,
): ModelFields {
  const own: unknown[] = count === 1 ? [law] : Array.isArray(law.margins) ? law.margins : [law.age];
  const margins = kept
    .map((u) => own[u ?? NaN])
    .map((margin) => (isFields(margin) ? margin : exampleLaw(USUAL, 1)));
  return margins.length === 1 ? margins[0] : { family: SEPARATE, margins };
}

function fieldsOf(family: string): readonly Field[] {
  return familyNamed(family)?.fields ?? [];
}

function exampleOf(field: Field, earlier: ModelFields, clocks: number): unknown {
  const several = (count: number, make: () => unknown): unknown[] => Array.from({ length: count }, make);
  switch (field.kind) {
    case 'number':
      return field.count === undefined ? field.example : several(field.count, () => field.example);
    case 'choice':
      return field.choices[0];
    case 'points':
      return [clocks === 1 ? 1 : several(clocks, () => 1)];
    case 'weights':
    case 'axes': {
      const { length } = earlier[field.of] as unknown[];
      return several(length, () => 1 / length);
    }
    case 'margins':
      return several(clocks, () => exampleLaw(field.usual, 1));
    case 'components':
      return several(2, () => exampleLaw(field.usual, clocks));
    case 'density':
    case 'sojourn':
      return exampleLaw(field.usual, 1);
  }
}

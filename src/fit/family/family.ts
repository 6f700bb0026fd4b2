// How a user names a family, and what a bare name stands for.
import { unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { FAMILIES, familyNamed } from '../../sojourn/catalogue.js';
import { COPULAS, type CopulaName } from '../../sojourn/copulas/parse.js';
import type { SojournModel } from '../../sojourn/model.js';

type Parametric = Exclude<SojournModel, { family: 'table' | 'marginal' }>;

type Template<Model> = Model extends Parametric
  ? Pick<Model, 'family'> & {
      readonly [Key in Exclude<keyof Model, 'family'>]?: Key extends 'age' | 'rate'
        ? Family
        : Key extends 'margins' | 'components'
          ? readonly Family[]
          : Model[Key];
    } & (Model['family'] extends 'discrete-weibull' ? { readonly scale?: number } : unknown)
  : never;

/** The name of a parametric family of the model format, or of a copula. */
export type FamilyName = Parametric['family'] | CopulaName;

/** A name, or a sojourn of the model format with the parameters to estimate left out. Those given are held fixed. */
export type Family = FamilyName | Template<Parametric>;

export type FamilyFields = Readonly<Record<string, unknown>> & { readonly family: string };

const namesOn = (count: number): string[] =>
  FAMILIES.filter(({ clocks }) => clocks === count).map(({ name }) => name);
const JOINING = ['copula', 'independent'];

/** A family as an object, with the defaults for its inner families filled in. */
export function expandFamily(value: unknown, place: string, axes: number): FamilyFields {
  const given = (typeof value === 'string' ? { family: value } : value) as FamilyFields | null;
  if (typeof given !== 'object' || typeof given?.family !== 'string') {
    throw unexpected(place, value, 'a family\'s name such as "weibull", or an object with a "family"');
  }
  const fields = Object.fromEntries(
    Object.entries(given).filter(([, item]) => item !== undefined),
  ) as FamilyFields;
  const { family } = fields;
  const each = (item: unknown, count: number): unknown[] => new Array<unknown>(count).fill(item);

  if (familyNamed(family)?.clocks === 1) {
    if (axes === 1) return fields;
    const { cure, ...margin } = fields;
    return {
      family: 'copula',
      copula: 'gaussian',
      margins: each(margin, axes),
      ...(cure !== undefined && { cure }),
    };
  }
  if (family !== 'mixture') checkSeveralClocks(family, place, axes);
  const isCopula = family === 'copula' || Object.hasOwn(COPULAS, family);
  const name = isCopula ? 'copula' : family;
  const usual: Record<string, unknown> = isCopula
    ? { copula: family === 'copula' ? 'gaussian' : family }
    : {};
  for (const field of familyNamed(name)?.fields ?? []) {
    if (!('usual' in field)) continue;
    const count = field.kind === 'margins' ? axes : Array.isArray(fields.weights) ? fields.weights.length : 2;
    usual[field.key] = field.kind === 'density' ? field.usual : each(field.usual, count);
  }
  return { ...usual, ...fields, family: name };
}

function checkSeveralClocks(family: string, place: string, axes: number): void {
  if (['empirical', 'table', 'marginal'].includes(family)) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${place} is ${show(family)}, but must be a parametric family; the family "empirical" fits tables, to a whole chain.`,
    );
  }
  const several = [...namesOn(2), ...JOINING, ...Object.keys(COPULAS)];
  if (!several.includes(family)) {
    throw unknownName(place, 'family', family, [...namesOn(1), ...several, 'mixture', 'empirical']);
  }
  const isPair = namesOn(2).includes(family);
  if (isPair ? axes === 2 : axes > 1) return;
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `${place} is ${show(family)}, a family on two clocks${isPair ? '' : ' or more'}, but must be on ${axes}.`,
  );
}

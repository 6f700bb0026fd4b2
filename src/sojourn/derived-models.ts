// Models that are made from a valid one, and can be saved as it can.
import { MarkovRenewalError, show } from '../base/errors.js';
import { pick } from '../math/lists.js';
import { familyNamed } from './catalogue.js';
import type { Field, SojournFamily } from './family.js';
import { parseNumber } from './fields.js';
import type { SojournModel } from './model.js';

/** The model of the listed axes, in that order. */
export function marginalSojourn(model: SojournModel, axes: readonly number[]): SojournModel {
  const { shift, cure, description: _description, ...rest } = model;
  const family = familyNamed(model.family) as SojournFamily;
  const isWhole = family.clocks === 1 || (family.clocks === 2 && axes[1] === 1);
  const marginal: SojournModel = {
    ...(isWhole ? rest : family.marginal(rest, axes, marginalSojourn)),
    ...(cure !== undefined && { cure }),
  };
  if (shift === undefined) return marginal;
  const inner = [marginal.shift ?? []].flat();
  return { ...marginal, shift: pick([shift].flat(), axes).map((by, u) => by + (inner[u] ?? 0)) };
}

type Stretchable = number | readonly Stretchable[];

/**
 * The model of a life `factor` times as long on all its clocks, its shift included. A discrete family stays on whole
 * numbers: its mean or its scale is multiplied, and its shift stays.
 */
export function stretchedSojourn(model: SojournModel, factor: number): SojournModel {
  const family = familyNamed(model.family) as SojournFamily;
  const fields: Readonly<Record<string, unknown>> = model;
  const each = (value: unknown, change: (x: number) => number): Stretchable =>
    Array.isArray(value) ? value.map((item) => each(item, change)) : change(value as number);
  const stretched = (field: Field, value: unknown): unknown => {
    if (field.kind === 'points') return each(value, (time) => time * factor);
    if (field.kind === 'number' && field.stretched) {
      const change = field.stretched;
      return each(value, (x) =>
        change(parseNumber(x, field.key, field.range), factor, fields as Record<string, number>),
      );
    }
    if (!('isTime' in field && field.isTime)) return undefined;
    const inner = (part: SojournModel): SojournModel => stretchedSojourn(part, factor);
    return Array.isArray(value) ? value.map(inner) : inner(value as SojournModel);
  };
  const changes = family.fields
    .map((field) => [
      field.key,
      fields[field.key] === undefined ? undefined : stretched(field, fields[field.key]),
    ])
    .filter(([, value]) => value !== undefined);
  if (changes.length === 0) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `The family ${show(family.name)} has no scale of time for a covariate to stretch.`,
    );
  }
  if (model.shift !== undefined && family.continuous !== false)
    changes.push(['shift', each(model.shift, (by) => by * factor)]);
  return { ...model, ...Object.fromEntries(changes) };
}

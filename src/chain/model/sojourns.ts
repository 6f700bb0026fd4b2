// The sojourns of a model: as they were written, and as laws for the values of its covariates.
import { MarkovRenewalError } from '../../base/errors.js';
import type { Settings } from '../../algebra/options.js';
import {
  checkValues,
  type Covariate,
  exampleValues,
  parseCovariates,
  sojournAt,
} from '../../sojourn/covariates.js';
import type { Law } from '../../sojourn/law.js';
import type { SojournModel } from '../../sojourn/model.js';
import { parseSojourn } from '../../sojourn/parse.js';
import type { Jump } from './parts.js';

/** Stands in a checked model for a sojourn that has no JSON form. */
export class OwnLaw {
  readonly law: Law;

  constructor(law: Law) {
    this.law = law;
  }
}

interface ReadSojourn extends Pick<Jump, 'law' | 'joint'> {
  readonly sojourn: SojournModel | OwnLaw;
}

export type SojournReader = (value: unknown, place: string) => ReadSojourn;

/**
 * Reads sojourns, giving the same objects for those that are the same object or the same JSON, and collects their
 * covariates. Without `values` the laws of those that have some only serve to check the model.
 */
export function sojournReader(
  axes: number,
  { backend }: Settings,
  values: unknown,
): { read: SojournReader; covariates: readonly Covariate[] } {
  const byObject = new Map<unknown, ReadSojourn>();
  const byText = new Map<string, ReadSojourn>();
  const covariates: Covariate[] = [];
  const lawsOf = (plain: SojournModel, place: string, law?: Law): Pick<Jump, 'law' | 'joint'> => {
    const whole = wholeUsageOf(plain);
    return {
      law: law ?? parseSojourn(plain, place, axes, backend).law,
      joint: whole && { law: parseSojourn(whole.sojourn, place, 2, backend).law, axes: whole.axes },
    };
  };
  const readNew: SojournReader = (value, place) => {
    if (value instanceof OwnLaw) return { law: value.law, sojourn: value };
    const [rest, stated] = withoutCovariates(value);
    const { law, model } = parseSojourn(rest, place, axes, backend);
    if (!model && stated !== undefined) {
      const text = `${place} has covariates and an object with its own functions, but only a family can be stretched.`;
      throw new MarkovRenewalError('UNSUPPORTED', text);
    }
    if (!model) return { law, sojourn: new OwnLaw(law) };
    const own = stated === undefined ? undefined : parseCovariates(stated, `${place}.covariates`, model);
    const sojourn = own ? { ...model, covariates: own } : model;
    const text = JSON.stringify(sojourn);
    const known = byText.get(text);
    if (known) return known;
    covariates.push(...(own ?? []));
    const laws = own
      ? lawsOf(
          sojournAt(sojourn, values === undefined ? exampleValues(own) : checkValues(own, values)),
          place,
        )
      : lawsOf(model, place, law);
    byText.set(text, { ...laws, sojourn });
    return { ...laws, sojourn };
  };
  const read: SojournReader = (value, place) => {
    const first = byObject.get(value) ?? readNew(value, place);
    byObject.set(value, first);
    return first;
  };
  return { read, covariates };
}

function withoutCovariates(value: unknown): [rest: unknown, covariates: unknown] {
  if (typeof value !== 'object' || value === null || !('covariates' in value)) return [value, undefined];
  const { covariates, ...rest } = value;
  return [rest, covariates];
}

export function isUsageFamily(sojourn: SojournModel): boolean {
  if (sojourn.family === 'mixture') return sojourn.components.every(isUsageFamily);
  if (sojourn.family === 'marginal') return sojourn.axes.length === 2 && isUsageFamily(sojourn.sojourn);
  return sojourn.family === 'usage-rate' || sojourn.family === 'accelerated-usage';
}

/** The rate of a usage family still sets the pace of a unit when one of its clocks is out of sight. */
function wholeUsageOf(
  marginal: SojournModel,
): { sojourn: SojournModel; axes: readonly number[] } | undefined {
  if (marginal.family !== 'marginal' || marginal.axes.length > 1 || marginal.shift !== undefined)
    return undefined;
  const { sojourn, axes, cure } = marginal;
  if (!isUsageFamily(sojourn)) return undefined;
  return { sojourn: { ...sojourn, cure }, axes };
}

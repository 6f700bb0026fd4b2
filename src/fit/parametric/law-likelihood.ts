// The part of a block's log-likelihood that one law decides.
import { MarkovRenewalError } from '../../base/errors.js';
import { parseSojourn } from '../../sojourn/parse.js';
import { pointLaw } from '../likelihood/laws.js';
import type { PointLaw } from '../likelihood/point-law.js';
import { type Observation, type Terms, termsOf } from '../likelihood/terms.js';
import type { Vector } from '../optimise/matrices.js';
import type { Settings } from '../options.js';
import type { Counted } from '../tally.js';
import type { Source, Unknown } from './blocks.js';
import { openSpells, ownSpells } from './observations.js';

/** A law under which each of its own spells is possible. */
export interface Candidate {
  readonly law: PointLaw;
  /** Of the terms that involve no other law. */
  readonly sum: number;
  /** For each tied state that has the law, the chance of each of its open spells, and the logarithm of that. */
  readonly open: ReadonlyMap<Source, { readonly chances: Float64Array; readonly logs: Float64Array }>;
}

export type LawValue =
  Candidate | { readonly law?: undefined; readonly impossible?: () => Counted | undefined };

export interface LawLikelihood {
  at(point: Vector): LawValue;
  /** The open spells of each tied state that has the law. */
  readonly open: ReadonlyMap<Source, Terms>;
}

export function lawLikelihood(unknown: Unknown, settings: Settings): LawLikelihood {
  const { form, uses } = unknown;
  const axes = form.continuous.length;
  const gather = (observations: Iterable<Observation>): Terms =>
    termsOf(observations, axes, form.continuous[0] && !form.hasMixture);
  const own = gather(ownSpells(unknown, settings));
  const tied = uses.map(({ source }) => source).filter(({ kind }) => kind === 'tied');
  const open = new Map(tied.map((source) => [source, gather(openSpells(source, form, settings))]));

  const evaluate = (point: Vector): LawValue => {
    const model = form.model(point);
    try {
      parseSojourn(model, 'sojourn', axes);
    } catch (error) {
      // A parameter has left the range that the model format allows.
      if (error instanceof MarkovRenewalError) return {};
      throw error;
    }
    const law = pointLaw(model, axes);
    const sum = own.total(law);
    if (!Number.isFinite(sum)) return { impossible: () => own.spells[own.under(law).indexOf(-Infinity)] };
    const tails = Array.from(open, ([source, spells]) => {
      const logs = spells.under(law);
      return [source, { logs, chances: logs.map(Math.exp) }] as const;
    });
    return { law, sum, open: new Map(tails) };
  };

  // A difference moves one or two coordinates, so the other laws of a block are found here. A Hessian and a gradient fit.
  const memory = new Map<string, LawValue>();
  const remembered = form.kinds.length ** 2 + 3 * form.kinds.length + 4;
  return {
    open,
    at(point) {
      const key = point.join();
      const value = memory.get(key) ?? evaluate(point);
      memory.delete(key);
      memory.set(key, value);
      if (memory.size > remembered) memory.delete(memory.keys().next().value as string);
      return value;
    },
  };
}

// The part of a block's log-likelihood that one law decides.
import type { Groups } from '../covariates.js';
import { type Laws, lawsOf, onlyStretches } from '../likelihood/laws.js';
import { type LikelihoodTerms, termsOf } from '../likelihood/terms.js';
import type { Vector } from '../optimise/matrices.js';
import type { FitSettings } from '../options.js';
import type { SourceState, Unknown } from './blocks.js';
import { addOpenSpells, addOwnSpells } from './observations.js';

/** A law under which each of its own spells is possible. */
export interface Candidate {
  readonly laws: Laws;
  /** Of the terms that involve no other law. */
  readonly sum: number;
  /** For each tied state that has the law, the chance of each of its open spells, and the logarithm of that. */
  readonly open: ReadonlyMap<SourceState, { readonly chances: Float64Array; readonly logs: Float64Array }>;
}

export type LawValue =
  Candidate | { readonly laws?: undefined; readonly impossible?: () => number | undefined };

export interface LawLikelihood {
  at(point: Vector): LawValue;
  /** The open spells of each tied state that has the law. */
  readonly open: ReadonlyMap<SourceState, LikelihoodTerms>;
}

/** `isAlone`: no other law is in its block. */
export function lawLikelihood(
  unknown: Unknown,
  settings: FitSettings,
  groups: Groups,
  isAlone: boolean,
): LawLikelihood {
  const { form, uses } = unknown;
  const lawsAt = lawsOf(form, groups, settings.backend);
  const layout = {
    clocks: form.continuous.length,
    isSmooth: form.continuous[0] && !form.hasMixture,
    hasInLogs: lawsAt(form.kinds.map(() => 1))?.base.inLogs !== undefined,
    onlyStretches: onlyStretches(form),
    groupOf: groups.groupOf,
  };
  const own = termsOf((sink) => addOwnSpells(unknown, settings, sink), layout);
  const tied = uses.map(({ source }) => source).filter(({ kind }) => kind === 'tied');
  const openOf = (source: SourceState): LikelihoodTerms =>
    termsOf((sink) => addOpenSpells(source, form, settings, sink), layout);
  const open = new Map(tied.map((source) => [source, openOf(source)]));

  const evaluate = (point: Vector): LawValue => {
    const laws = lawsAt(point);
    if (!laws) return {};
    const sum = own.total(laws);
    if (!Number.isFinite(sum)) return { impossible: () => own.spells[own.under(laws).indexOf(-Infinity)] };
    const tails = Array.from(open, ([source, spells]) => {
      const logs = spells.under(laws);
      return [source, { logs, chances: logs.map(Math.exp) }] as const;
    });
    return { laws, sum, open: new Map(tails) };
  };
  return { open, at: isAlone ? evaluate : remembering(evaluate, form.kinds.length) };
}

/** With covariates, so many values of one law could fill the memory. */
const MOST_REMEMBERED = 64;

/** A difference moves one or two coordinates, so the other laws of a block are found here. A Hessian and a gradient fit. */
function remembering(evaluate: LawLikelihood['at'], coordinates: number): LawLikelihood['at'] {
  const memory = new Map<string, LawValue>();
  const most = Math.min(coordinates ** 2 + 3 * coordinates + 4, MOST_REMEMBERED);
  return (point) => {
    const key = point.join();
    const value = memory.get(key) ?? evaluate(point);
    memory.delete(key);
    memory.set(key, value);
    if (memory.size > most) memory.delete(memory.keys().next().value as string);
    return value;
  };
}

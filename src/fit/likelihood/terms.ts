// The terms of many spells at once. Each is offered to the quick ways in turn, and what none takes is worked out alone.
import { sumOver } from '../../math/sums.js';
import type { Reach } from '../../sojourn/likelihood/point-law.js';
import type { Cases } from '../table.js';
import { type BatchLayout, type Single, termOf } from './batch.js';
import { curves } from './curves.js';
import type { Evidence } from './evidence.js';
import type { Laws } from './laws.js';
import { nodes } from './nodes.js';

/** `weight` is the power to which the spell's chance enters the likelihood: its count, or minus that to divide by it. */
export type AddTerm = (spell: number, weight: number, evidence: Evidence) => void;

/** Takes the terms of a likelihood. */
export interface Sink {
  readonly add: AddTerm;
  /** Where it has a quicker way with cases on one clock that each end exactly at their reading, or beyond it. */
  addPlain?(cases: Cases, reach: Reach): void;
}

export interface LikelihoodTerms {
  readonly spells: readonly number[];
  readonly weights: readonly number[];
  /** The logarithm of each one's chance. */
  under(laws: Laws): Float64Array;
  /** The weighted sum of those, which may be far quicker. It is not finite if one has no chance. */
  total(laws: Laws): number;
}

export function termsOf(observe: (sink: Sink) => void, layout: BatchLayout): LikelihoodTerms {
  const { clocks, isSmooth, hasInLogs, onlyStretches, groupOf } = layout;
  const spells: number[] = [];
  const weights: number[] = [];
  const singles: Single[] = [];
  const onCurves = isSmooth ? curves(layout) : undefined;
  const onNodes = clocks === 2 && hasInLogs && onlyStretches ? nodes() : undefined;
  const add: AddTerm = (spell, weight, evidence) => {
    const place = spells.push(spell) - 1;
    const group = groupOf ? groupOf[spell] : 0;
    weights.push(weight);
    if (onCurves?.takes(place, group, evidence) || onNodes?.takes(place, group, evidence)) return;
    singles.push({ place, group, evidence });
  };
  observe({ add });
  const batches = [onCurves, onNodes].flatMap((gatherer) => gatherer?.batches(weights, singles) ?? []);
  return {
    spells,
    weights,
    under(laws) {
      const terms = new Float64Array(spells.length);
      for (const single of singles) terms[single.place] = termOf(single, laws);
      for (const { fill } of batches) fill(laws, terms);
      return terms;
    },
    total(laws) {
      const alone = sumOver(singles.length, (k) => weights[singles[k].place] * termOf(singles[k], laws));
      return batches.reduce((sum, { total }) => sum + total(laws), alone);
    },
  };
}

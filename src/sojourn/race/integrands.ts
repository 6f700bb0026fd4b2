// The two kinds of component, as integrands. Each measures time from its own shift. Where whole numbers take part, a
// long stretch is summed by a rule over unit periods, so a mean of 1e9 costs little more than a mean of 100.
import { exp, log } from '../../math/elementary.js';
import { gaussRule } from '../../math/quadrature.js';
import { sumOver } from '../../math/sums.js';
import { average, nestedRules, type RaceSample, SHORTEST_RUN } from './average.js';
import { type Entrant, type RaceTerm, unbeaten, unbeatenFrom } from './entrant.js';
import type { Integrand } from './integral.js';

/** A family on whole numbers. Its stretches have whole ends. */
export function latticeIntegrand(
  { family, shift }: RaceTerm,
  entrants: readonly Entrant[],
  index: number,
): Integrand {
  const chance = (k: number): number => unbeaten(entrants, index, shift, k);
  return {
    family,
    start: family.least - 1,
    breaks: [],
    bounds: (from, to) => [chance(from + 1), to < Infinity ? chance(to) : 0],
    average(from, to, own, g, allowed) {
      const count = to - from;
      const logMean = log(own) - log(count);
      const sample = (n: number): RaceSample => {
        const k = from + 1 + n;
        const weight = exp(family.logDensity(k) - logMean);
        return [weight, weight * g(k) * chance(k)];
      };
      if (count < SHORTEST_RUN) return sumOver(count, (n) => sample(n)[1]) / count;
      return isRun(from, to) ? average(nestedRules(count), sample, allowed) : undefined;
    },
    middle: middleOfRun,
  };
}

/** A family with a density. G steps down at each atom of a rival. */
export function densityIntegrand({ family, shift }: RaceTerm, rivals: readonly Entrant[]): Integrand {
  const phases = phasesOf(rivals, shift);
  /** An atom of the rivals' lattices inside a stretch, as near its middle as may be. */
  const atomWithin = (from: number, to: number): number | undefined =>
    phases.map((phase) => Math.round((from + to) / 2 - phase) + phase).find((x) => x > from && x < to);
  const isLong = (from: number, to: number): boolean => phases.length > 0 && to - from >= SHORTEST_RUN;
  const edges = [...new Set([0, ...phases, 1])];

  return {
    family,
    start: family.least,
    breaks: [...new Set(rivals.flatMap(({ knots }) => knots.map((knot) => knot - shift)))]
      .filter((x) => x > 0 && x < Infinity)
      .sort((a, b) => a - b),
    bounds(from, to) {
      const chance = unbeatenFrom(rivals, shift, from);
      if (to === Infinity) return [chance(from), 0];
      const stepped = isLong(from, to) || atomWithin(from, to) !== undefined;
      return [chance(from), (stepped ? unbeatenFrom(rivals, shift, to) : chance)(to)];
    },
    average(from, to, own, g, allowed) {
      const logMean = log(own) - log(to - from);
      const sample = (x: number, chance: (x: number) => number): RaceSample => {
        const weight = exp(family.logDensity(x) - logMean);
        return [weight, weight * g(x) * chance(x)];
      };
      if (isLong(from, to)) {
        const ofPeriod = (n: number): RaceSample =>
          meanOverPeriod(edges, (start, t) =>
            sample(from + n + t, unbeatenFrom(rivals, shift, from + n + start)),
          );
        return isRun(from, to) ? average(nestedRules(to - from), ofPeriod, allowed) : undefined;
      }
      if (atomWithin(from, to) !== undefined) return undefined;
      const chance = unbeatenFrom(rivals, shift, from);
      return average(nestedRules(), (t) => sample(from + t * (to - from), chance), allowed);
    },
    middle(from, to) {
      if (!isLong(from, to)) return atomWithin(from, to) ?? (from + to) / 2;
      if (!Number.isInteger(from)) return Math.ceil(from);
      return Number.isInteger(to) ? middleOfRun(from, to) : Math.floor(to);
    },
  };
}

/** Where in each unit period after `origin` the rivals' lattices have their atoms, ascending. */
function phasesOf(rivals: readonly Entrant[], origin: number): number[] {
  const offsets = rivals.flatMap(({ lattices }) => lattices.map(({ shift }) => shift - origin));
  return [...new Set(offsets.map((offset) => offset - Math.floor(offset)))].sort((a, b) => a - b);
}

/** The mean over [0, 1] of samples that are smooth between `edges`. Each is told the edge before it. */
function meanOverPeriod(
  edges: readonly number[],
  sample: (start: number, t: number) => RaceSample,
): RaceSample {
  // Nothing changes much over one period of a long stretch, so few nodes do.
  const { nodes, weights } = gaussRule(3);
  let [mass, sum] = [0, 0];
  for (let i = 1; i < edges.length; i++) {
    const length = edges[i] - edges[i - 1];
    for (let n = 0; n < nodes.length; n++) {
      const [weight, weighted] = sample(edges[i - 1], edges[i - 1] + length * nodes[n]);
      mass += length * weights[n] * weight;
      sum += length * weights[n] * weighted;
    }
  }
  return [mass, sum];
}

/** Rules are made for runs of 2ⁿ periods alone, so that there are few of them. */
function isRun(from: number, to: number): boolean {
  return Number.isInteger(from) && to - from === 2 * powerOfTwoBelow(to - from);
}

function middleOfRun(from: number, to: number): number {
  return from + powerOfTwoBelow(to - from);
}

function powerOfTwoBelow(length: number): number {
  let power = 1;
  while (2 * power < length) power *= 2;
  return power;
}

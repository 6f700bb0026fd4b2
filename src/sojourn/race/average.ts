// A weighted average of a smooth function, by Clenshaw and Curtis's nested rules. Their nodes include both ends, so a
// step in a monotone function cannot hide from them.
import { sinPi } from '../../math/elementary.js';
import { gaussRule, lagrange } from '../../math/quadrature.js';
import { sumOver } from '../../math/sums.js';

/** The finest rule has this many intervals, and each coarser one every other node of the next. */
const INTERVALS = 16;
const STRIDES = [8, 4, 2, 1];
/** The shortest run of whole numbers on which the nodes are all different. */
export const SHORTEST_RUN = 128;
/** How nearly a rule must find the weights to sum to 1. One that misses their peak says nothing of the average. */
const SEEN = 1e-3;

export interface NestedRules {
  readonly nodes: readonly number[];
  /** For each stride, the weights of the nodes that it visits. */
  readonly weights: readonly (readonly number[])[];
}

/** The weight at one node, and the weight times the function. */
export type RaceSample = readonly [weight: number, weighted: number];

const known = new Map<number, NestedRules>();

/** Rules for the mean over [0, 1], or over the whole numbers 0 … count − 1. */
export function nestedRules(count = Infinity): NestedRules {
  const rules = known.get(count) ?? makeRules(count);
  known.set(count, rules);
  return rules;
}

function makeRules(count: number): NestedRules {
  const gauss = gaussRule(INTERVALS / 2 + 1, count);
  const exact = count < Infinity ? gauss.nodes.map((x) => x * count - 0.5) : gauss.nodes;
  const nodes = Array.from({ length: INTERVALS + 1 }, (_, i) => {
    const sine = sinPi(i / INTERVALS / 2);
    return count < Infinity ? Math.round(sine * sine * (count - 1)) : Math.min(sine * sine, 1);
  });
  const weights = STRIDES.map((stride) => {
    const visited = nodes.filter((_, i) => i % stride === 0);
    return visited.map((_, i) =>
      sumOver(exact.length, (j) => gauss.weights[j] * lagrange(visited, i, exact[j])),
    );
  });
  return { nodes, weights };
}

/** The average under weights whose mean is 1, once two rules in a row agree within `allowed`; else undefined. */
export function average(
  { nodes, weights }: NestedRules,
  sample: (node: number) => RaceSample,
  allowed: number,
): number | undefined {
  const samples = new Array<RaceSample | undefined>(nodes.length);
  const [first, last] = [0, INTERVALS].map((at) => (samples[at] = sample(nodes[at]))[0]);
  // A step beside an end shows only as much as that end has weight.
  const visible = Math.min(first, last, 1);
  if (visible === 0) return undefined;
  let before = NaN;
  for (let level = 0; level < STRIDES.length; level++) {
    let [mass, sum] = [0, 0];
    for (let i = 0, at = 0; at < nodes.length; i++, at += STRIDES[level]) {
      const [weight, weighted] = (samples[at] ??= sample(nodes[at]));
      mass += weights[level][i] * weight;
      sum += weights[level][i] * weighted;
    }
    // A density may be infinite at its start.
    if (!Number.isFinite(sum)) return undefined;
    if (Math.abs(mass - 1) <= SEEN && Math.abs(sum / mass - before) < allowed * visible) return sum / mass;
    before = sum / mass;
  }
  return undefined;
}

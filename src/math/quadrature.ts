/** Nodes in (0, 1), ascending, with weights that sum to 1. */
export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

const rules: Rule[] = [];

/**
 * Gauss's rule of n nodes for the average over (0, 1), or over the midpoints of `cells` equal cells of it. The nodes
 * are the roots of a Legendre or Gram polynomial, found by bisection on its Sturm sequence.
 */
export function gaussRule(n: number, cells = Infinity): Rule {
  return cells === Infinity ? (rules[n] ??= findRule(n, cells)) : findRule(n, cells);
}

function findRule(n: number, cells: number): Rule {
  const beta = Array.from(
    { length: n },
    (_, k) => (k * k * (1 - (k / cells) * (k / cells))) / (16 * k * k - 4),
  );
  const rootsAbove = (x: number): number => {
    let count = 0;
    for (let k = 0, ratio = 1; k < n; k++) {
      ratio = x - beta[k] / ratio;
      if (ratio < 0) count++;
    }
    return count;
  };
  const roots = beta.map((_, i) => {
    let x = 0.01;
    for (let step = 0.5; step > 1e-17; step /= 2) x += rootsAbove(x) >= n - i ? step : -step;
    return x;
  });
  const weights = roots.map((x) => {
    let sum = 1;
    for (let k = 1, before = 0, value = 1; k < n; k++) {
      [before, value] = [value, (x * value - Math.sqrt(beta[k - 1]) * before) / Math.sqrt(beta[k])];
      sum += value * value;
    }
    return 1 / sum;
  });
  return { nodes: roots.map((x) => x + 0.5), weights };
}

/** Two rules on (0, 1), whose gap tells the error. Each has a weight of 0 at the nodes that it does not use. */
export interface RulePair {
  readonly nodes: Float64Array;
  readonly fine: Float64Array;
  readonly rough: Float64Array;
}

let endsSeen: RulePair | undefined;
let nested: RulePair | undefined;

/**
 * Lobatto's rule of 7 nodes, which looks at the ends so that no step can hide there, and Gauss's of 10. The outer two
 * nodes are a hair inside, for a function that jumps or is infinite at an edge.
 */
export function lobattoAndGauss(): RulePair {
  if (endsSeen) return endsSeen;
  const [inner, outer] = [-2, 2].map((sign) => Math.sqrt((5 + sign * Math.sqrt(5 / 3)) / 11) / 2);
  const [heavy, light] = [7, -7].map((sign) => (124 + sign * Math.sqrt(15)) / 700);
  const lobatto = [1e-14, 0.5 - outer, 0.5 - inner, 0.5, 0.5 + inner, 0.5 + outer, 1 - 1e-14];
  const { nodes, weights } = gaussRule(10);
  endsSeen = {
    nodes: Float64Array.of(...lobatto, ...nodes),
    fine: Float64Array.of(...lobatto.map(() => 0), ...weights),
    rough: Float64Array.of(1 / 42, light, heavy, 128 / 525, heavy, light, 1 / 42, ...nodes.map(() => 0)),
  };
  return endsSeen;
}

/** Kronrod's rule of 15 ascending nodes, and Gauss's on every second one. On a smooth function they need fewer pieces. */
export function kronrodAndGauss(): RulePair {
  if (nested) return nested;
  // On (−1, 1), from an end to the centre.
  const places = [
    0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
    0.4058451513773972, 0.20778495500789848, 0,
  ];
  const weights = [
    0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
    0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
  ];
  const each = (value: (k: number) => number): Float64Array =>
    Float64Array.from({ length: 15 }, (_, k) => value(k));
  nested = {
    nodes: each((k) => (1 + (k < 7 ? -places[k] : places[14 - k])) / 2),
    fine: each((k) => weights[Math.min(k, 14 - k)] / 2),
    rough: each((k) => (k % 2 === 1 ? gaussRule(7).weights[k >> 1] : 0)),
  };
  return nested;
}

/** At x, the polynomial that is 1 at node i and 0 at the others. */
export function lagrange(nodes: readonly number[], i: number, x: number): number {
  let value = 1;
  for (let j = 0; j < nodes.length; j++) if (j !== i) value *= (x - nodes[j]) / (nodes[i] - nodes[j]);
  return value;
}

/** The derivative of that polynomial. */
export function lagrangeSlope(nodes: readonly number[], i: number, x: number): number {
  let [value, slope] = [1, 0];
  for (let j = 0; j < nodes.length; j++) {
    if (j === i) continue;
    slope = (slope * (x - nodes[j]) + value) / (nodes[i] - nodes[j]);
    value *= (x - nodes[j]) / (nodes[i] - nodes[j]);
  }
  return slope;
}

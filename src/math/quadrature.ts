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

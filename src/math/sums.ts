/** term(0) + … + term(count − 1), with Kahan's compensation. */
export function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  let lost = 0;
  for (let index = 0; index < count; index++) {
    const next = term(index) - lost;
    const after = sum + next;
    lost = after - sum - next;
    sum = after;
  }
  return sum;
}

export function total(values: ArrayLike<number>): number {
  return sumOver(values.length, (index) => values[index]);
}

/** How many of the ascending `values` are below x: with cuts for values, the cell that holds x. */
export function countBelow(values: ArrayLike<number>, x: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** x (x + step) (x + 2 step) …, `count` factors. */
export function factorialPower(x: number, count: number, step = 1): number {
  let value = 1;
  for (let i = 0; i < count; i++) value *= x + i * step;
  return value;
}

/** E[Xⁿ] from the moments E[X (X − 1) … (X − k + 1)], k ≥ 1, by Stirling's numbers of the second kind. */
export function fromFactorialMoments(n: number, factorialMoment: (k: number) => number): number {
  let stirling = [1];
  for (let m = 0; m < n; m++)
    stirling = [...stirling, 0].map((s, k) => k * s + (k > 0 ? stirling[k - 1] : 0));
  return stirling[0] + sumOver(n, (k) => stirling[k + 1] * factorialMoment(k + 1));
}

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

/** Summed in short runs, which keeps the rounding error of a million terms far below what a difference would notice. */
export function weightedTotal(weights: ArrayLike<number>, terms: ArrayLike<number>): number {
  const run = 64;
  return sumOver(Math.ceil(terms.length / run), (k) => {
    let sum = 0;
    for (let n = k * run; n < Math.min((k + 1) * run, terms.length); n++) sum += weights[n] * terms[n];
    return sum;
  });
}

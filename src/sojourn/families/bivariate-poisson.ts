import type { Law, Univariate } from '../law.js';
import { sumOfProducts } from '../products.js';
import { exp } from '../../math/elementary.js';
import { logPoissonMass } from '../../math/gamma.js';
import { binomial, countBelow, sumOver } from '../../math/sums.js';
import { defineLaw, NEGLIGIBLE } from '../tables.js';
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import { leastReaching } from '../../math/roots.js';
import { univariateLaw } from '../univariate.js';
import { poisson } from './poisson.js';
import { type Fitting, type JointFamily, times } from '../family.js';
import { POISSON_MEAN } from '../fields.js';
import { pick } from '../../math/lists.js';
import { marginOf } from '../likelihood/margin.js';
import type { PointLaw } from '../likelihood/point-law.js';

export const bivariatePoissonFamily: JointFamily<
  { alpha: number; beta: number; gamma: number },
  'bivariate-poisson'
> = {
  name: 'bivariate-poisson',
  description: '(A + C, B + C) for independent Poisson A, B and C with the means alpha, beta and gamma.',
  clocks: 2,
  continuous: false,
  fields: [
    { kind: 'number', key: 'alpha', range: POISSON_MEAN, link: 'log', example: 5, stretched: times },
    { kind: 'number', key: 'beta', range: POISSON_MEAN, link: 'log', example: 5, stretched: times },
    { kind: 'number', key: 'gamma', range: POISSON_MEAN, link: 'log', example: 2, stretched: times },
  ],
  law: ({ alpha, beta, gamma }, backend) => bivariatePoissonLaw(alpha, beta, gamma, backend),
  marginal(model, axes) {
    const [alpha, beta] = pick([model.alpha, model.beta], axes);
    return axes.length === 1 ? { family: 'poisson', lambda: alpha + model.gamma } : { ...model, alpha, beta };
  },
};

export const bivariatePoissonFitting: Fitting<Record<'alpha' | 'beta' | 'gamma', number>> = {
  pointLaw: ({ alpha, beta, gamma }) => bivariatePoissonPointLaw(alpha, beta, gamma),
  family: bivariatePoissonFamily,
  start([first, second], correlation) {
    const gamma = Math.max(correlation, 0.1) * Math.min(first.scale, second.scale);
    return { alpha: first.scale - gamma, beta: second.scale - gamma, gamma };
  },
};

function bivariatePoissonLaw(alpha: number, beta: number, gamma: number, backend: BackendChoice): Law {
  const means = [alpha, beta];
  const own = means.map(poisson);
  const common = poisson(gamma);
  return defineLaw({
    continuous: [false, false],
    cells(cuts) {
      // Given C the clocks are independent; once C is past every cut, both are.
      const reach = Math.max(cuts[0].at(-1) ?? -1, cuts[1].at(-1) ?? -1);
      const runs = means.map((mean) => massesTo(mean, reach));
      const { first, masses, beyond } = massesTo(gamma, reach);
      const cells = sumOfProducts(
        cuts,
        masses,
        (factor, u, i) => sortIntoCells(factor, runs[u], first + i, cuts[u]),
        backend,
      );
      cells[cells.length - 1] += beyond;
      return cells;
    },
    marginal: (axes) =>
      axes.length === 1
        ? univariateLaw(poisson(means[axes[0]] + gamma))
        : bivariatePoissonLaw(beta, alpha, gamma, backend),
    moment([p, q]) {
      const [a, b, c] = [momentsTo(own[0], p), momentsTo(own[1], q), momentsTo(common, p + q)];
      return sumOver(p + 1, (i) =>
        sumOver(q + 1, (j) => binomial(p, i) * binomial(q, j) * a[p - i] * b[q - j] * c[i + j]),
      );
    },
    covariance: () => [
      [alpha + gamma, gamma],
      [gamma, beta + gamma],
    ],
    lattice: (axis) => ({ offset: 0, span: means[axis] + gamma > 0 ? 1 : 0 }),
    knots: () => [0],
    sample(random) {
      const shared = common.sample(random);
      return own.map((part) => part.sample(random) + shared);
    },
  });
}

function momentsTo(family: Univariate, order: number): number[] {
  return Array.from({ length: order + 1 }, (_, power) => family.moment(power));
}

/** The Poisson masses of first, first + 1, …, and the probability `beyond` them. */
interface PoissonRun {
  readonly first: number;
  readonly masses: readonly number[];
  readonly beyond: number;
}

/** The masses up to `reach` that do not underflow. */
function massesTo(mean: number, reach: number): PoissonRun {
  const first = Math.max(0, Math.floor(mean - 38 * Math.sqrt(mean)));
  const masses: number[] = [];
  for (let k = first; k <= reach; k++) {
    const mass = exp(logPoissonMass(k, mean));
    if (k > mean && mass < NEGLIGIBLE) break;
    masses.push(mass);
  }
  return { first, masses, beyond: poisson(mean).survival(reach) };
}

function sortIntoCells(cells: Float64Array, run: PoissonRun, shift: number, cuts: Float64Array): void {
  const { masses } = run;
  const first = run.first + shift;
  cells.fill(0);
  cells[cuts.length] = run.beyond;
  for (let i = 0, cell = countBelow(cuts, first); i < masses.length; i++) {
    while (cell < cuts.length && cuts[cell] < first + i) cell++;
    cells[cell] += masses[i];
  }
}

/** Terms this far below the largest, in logarithm, are left out. */
const NEGLIGIBLE_DROP = 32;

/** (A + C, B + C), summed over the common part C. The terms are log-concave in it, so only those near the peak count. */
function bivariatePoissonPointLaw(alpha: number, beta: number, gamma: number): PointLaw {
  const [first, second, common] = [alpha, beta, gamma].map(cachedPoisson);
  const means = [alpha, beta];
  return {
    landmarks: () => [],
    logBox(low, high) {
      const logTerm = (c: number): number =>
        common(c, c) + first(low[0] - c, high[0] - c) + second(low[1] - c, high[1] - c);
      // A part with mean 0 is surely 0, which pins C from that side.
      const leastOn = (u: number): number =>
        means[u] > 0 ? 0 : Math.max(low[u] === high[u] ? Math.ceil(low[u]) : Math.floor(low[u]) + 1, 0);
      const least = Math.max(leastOn(0), leastOn(1));
      const most = gamma > 0 ? Math.floor(Math.min(high[0], high[1])) : 0;
      const peak = findPeak(logTerm, least, most);
      const logPeak = logTerm(peak);
      if (logPeak === -Infinity) return logPeak;
      let sum = 1;
      for (const direction of [-1, 1]) {
        for (let c = peak + direction; c >= least && c <= most; c += direction) {
          const drop = logPeak - logTerm(c);
          if (!(drop < NEGLIGIBLE_DROP)) break;
          sum += Math.exp(-drop);
        }
      }
      return logPeak + Math.log(sum);
    },
  };
}

function findPeak(logTerm: (c: number) => number, least: number, most: number): number {
  const rises = (c: number): boolean => c < most && logTerm(c + 1) > logTerm(c);
  return leastReaching((c) => !rises(c), least, true);
}

/** The observations ask for the same few masses and tails again and again. */
function cachedPoisson(lambda: number): (low: number, high: number) => number {
  const margin = marginOf([{ weight: 1, family: poisson(lambda), shift: 0 }], 'auto');
  const [masses, uppers, lowers] = [0, 1, 2].map(() => new Map<number, number>());
  return (low, high) => {
    const cache = low === high ? masses : high === Infinity ? uppers : low === -Infinity ? lowers : undefined;
    const key = high === Infinity ? low : high;
    let value = cache?.get(key);
    if (value === undefined) {
      value = margin.logBetween(low, high);
      cache?.set(key, value);
    }
    return value;
  };
}

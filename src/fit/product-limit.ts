// Empirical kernels on a grid: frequencies, and on one clock the product-limit estimate, which allows for censoring.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { CENSORED, type Counted, groupBy, inOrder, showSpell, type Tally, totalCount } from './tally.js';

/** The chance of a jump to `to` after `at` steps. */
export interface Atom {
  readonly to: number;
  readonly at: readonly number[];
  readonly mass: number;
}

export interface Frequencies {
  readonly atoms: readonly Atom[];
  /** The chance of outlasting the `longest` spell: above 0 where that one is censored. */
  readonly left: number;
  readonly longest: number;
  readonly logLikelihood: number;
}

/** The cases with their durations in steps, each rounded to the nearest as a chain rounds its sojourns. */
export function onGrid(
  cases: readonly Counted[],
  steps: readonly number[] | undefined,
  tally: Tally,
): Counted[] {
  const censored = cases.find(({ to }) => to === CENSORED);
  if (censored && tally.axes.length > 1) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${showSpell(tally, censored)} cannot enter an empirical kernel, which allows for censoring on one clock only; fit a parametric family.`,
    );
  }
  const fractional = tally.axes.find((_, u) => !tally.whole[u]);
  if (!steps && fractional !== undefined) {
    throw unexpected(
      'options.steps',
      undefined,
      `given, as the durations on ${show(fractional)} are not all whole numbers`,
    );
  }
  // The allowance lets a half step that division has left a shade too large go down like the others.
  const toSteps = (x: number, u: number): number =>
    Math.max(Math.ceil(x / (steps?.[u] ?? 1) - 0.5 - 1e-9), 0);
  return cases.map((item) => ({ ...item, duration: item.duration.map(toSteps) }));
}

/** Of cases on a grid. A spell censored at a step counts as at risk of the jumps at that step. */
export function frequencies(cases: readonly Counted[]): Frequencies {
  const atoms: Atom[] = [];
  let [atRisk, left, longest, logLikelihood] = [totalCount(cases), 1, 0, 0];
  // Between censorings every spell at risk holds the same share, which keeps plain frequencies exact.
  let share = 1 / atRisk;
  for (const [time, present] of inOrder(groupBy(cases, ({ duration }) => duration[0]))) {
    let censored = 0;
    for (const same of groupBy(present, ({ to, duration }) => `${to} ${duration.join(' ')}`).values()) {
      const [{ to, duration }, count] = [same[0], totalCount(same)];
      if (to === CENSORED) censored = count;
      else {
        atoms.push({ to, at: duration, mass: count * share });
        logLikelihood += count * Math.log(count * share);
        atRisk -= count;
      }
    }
    [left, longest] = [atRisk * share, time];
    if (censored === 0) continue;
    logLikelihood += censored * Math.log(left);
    atRisk -= censored;
    share = left / atRisk;
  }
  return { atoms, left, longest, logLikelihood };
}

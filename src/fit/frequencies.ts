// Empirical kernels on a grid: the product-limit estimate along the first clock, which allows for censoring and late
// entry. With neither it gives plain frequencies.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import type { FitSettings } from './options.js';
import { caseAt } from './table.js';
import { CENSORED, type Counted, groupBy, showSpell, type SpellTally, totalCount } from './tally.js';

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
  readonly longest: readonly number[];
  /** The first stretch of steps over which no spell was at risk. */
  readonly gap?: readonly [from: number, to: number];
  readonly logLikelihood: number;
}

/** The cases with their durations in steps, each rounded to the nearest as a chain rounds its sojourns. */
export function onGrid(
  cases: readonly Counted[],
  { steps, censoring, isCensoringGiven }: FitSettings,
  tally: SpellTally,
): Counted[] {
  for (const item of cases) {
    const lack = whatIsLacking(item, isCensoringGiven ? censoring : 'proportional');
    if (lack === undefined) continue;
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${showSpell(tally, item)} cannot enter an empirical kernel, which ${lack}; fit a parametric family.`,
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
  return cases.map((item) => {
    const duration = item.duration.map(toSteps);
    // A spell that enters and ends within one step was at risk of that step's jumps.
    const latest = item.to === CENSORED ? duration[0] : duration[0] - 1;
    return { ...item, duration, entry: item.entry?.map((x, u) => Math.min(toSteps(x, u), latest)) };
  });
}

function whatIsLacking(
  { to, duration, entry, upper, truncation }: Counted,
  censoring: FitSettings['censoring'],
): string | undefined {
  if (upper) return 'needs the time of each failure, and takes no intervals or left censoring';
  if (truncation) return 'takes no right truncation';
  if (duration.some(Number.isNaN)) return 'takes no unknown clock';
  if (duration.length === 1 || censoring === 'proportional') return undefined;
  if (entry) return 'on several clocks allows for late entry only under the censoring "proportional"';
  const isKnown = to !== CENSORED || censoring === 'horizon';
  return isKnown ? undefined : 'on several clocks allows only for the censoring "proportional" or "horizon"';
}

/** Of cases on a grid. A spell censored at a step is at risk of the jumps at that step, and one that enters there is not. */
export function frequencies(cases: readonly Counted[], tally: SpellTally): Frequencies {
  const atoms: Atom[] = [];
  const late = cases.filter(({ entry }) => entry);
  const entering = groupBy(late, ({ entry = [] }) => entry[0]);
  const leaving = groupBy(cases, ({ duration }) => duration[0]);
  let [atRisk, left, longest, logLikelihood] = [totalCount(cases) - totalCount(late), 1, 0, 0];
  let gap: Frequencies['gap'];
  // Between censorings and entries every spell at risk holds the same share, which keeps plain frequencies exact.
  let share = 1 / atRisk;
  for (const time of [...new Set([...leaving.keys(), ...entering.keys()])].sort((a, b) => a - b)) {
    const wasWatched = atRisk > 0;
    if (!wasWatched && time > longest) gap ??= [longest, time];
    let censored = 0;
    for (const same of groupBy(
      leaving.get(time) ?? [],
      ({ to, duration }) => `${to} ${duration.join(' ')}`,
    ).values()) {
      const [{ to, duration }, count] = [same[0], totalCount(same)];
      if (to === CENSORED) censored += count;
      else {
        atoms.push({ to, at: duration, mass: count * share });
        logLikelihood += count * Math.log(count * share);
        atRisk -= count;
      }
    }
    [left, longest] = [wasWatched ? atRisk * share : left, Math.max(time, 0)];
    const newcomers = entering.get(time) ?? [];
    if (censored === 0 && newcomers.length === 0) continue;
    if (left === 0) {
      throw new MarkovRenewalError(
        'INVALID_DATA',
        `${showSpell(tally, caseAt(tally.table, newcomers[0].spell))} enters after all that were watched until then had failed, so the product-limit estimate is 0 before it; fit a parametric family, or leave out the earliest spells.`,
      );
    }
    const change = totalCount(newcomers) - censored;
    logLikelihood -= change * Math.log(left);
    atRisk += change;
    share = left / atRisk;
  }
  const lasting = (leaving.get(longest) ?? []).filter(({ to }) => to === CENSORED);
  const readings = tally.axes.map((_, u) =>
    lasting.reduce((most, { duration }) => Math.max(most, duration[u]), 0),
  );
  return { atoms, left, longest: [longest, ...readings.slice(1)], gap, logLikelihood };
}

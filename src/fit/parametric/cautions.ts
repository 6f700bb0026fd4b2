// The warnings of a parametric fit.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import type { Spell } from '../../records/spells.js';
import { sojournAt } from '../../sojourn/covariates.js';
import type { SojournModel } from '../../sojourn/model.js';
import { parseSojourn } from '../../sojourn/parse.js';
import type { Vector } from '../optimise/matrices.js';
import type { SearchOutcome } from '../optimise/maximise.js';
import { isPeak, type Peak } from '../optimise/search.js';
import { type FitSettings, showScope } from '../options.js';
import type { FittedParameter, FittedTransition } from '../result.js';
import { type Cases, CENSORED, type Counted } from '../table.js';
import { groupBy, type SpellTally, totalCount } from '../tally.js';
import {
  type LikelihoodBlock,
  exitCounts,
  finishedCount,
  showLaw,
  type SourceState,
  type Unknown,
} from './blocks.js';
import type { NamedParameter } from './parameters.js';

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** With fewer finished spells than this for each parameter, large-sample standard errors mislead. */
const FEW = 5;
/** With fewer than this in all, an interval from the normal approximation covers noticeably less than its level. */
const FEW_FOR_INTERVALS = 20;
/** How many of a long list a sentence names. */
const NAMED = 3;

export function fewSpells(laws: readonly Unknown[], tally: SpellTally): string[] {
  return laws
    .filter((law) => finishedCount(law) < FEW * law.form.kinds.length)
    .map(
      (law) =>
        `The fit of ${showLaw(law, tally)} rests on few failures, so its standard errors are rough; \`likelihoodInterval\` gives safer limits.`,
    );
}

export function tooFewForIntervals(
  laws: readonly Unknown[],
  sources: readonly SourceState[],
  tally: SpellTally,
): string[] {
  const thin = laws.filter((law) => {
    const free = law.form.kinds.length;
    return free > 0 && finishedCount(law) < Math.max(FEW * free, FEW_FOR_INTERVALS);
  });
  const rare = sources.flatMap((source) =>
    exitCounts(source).flatMap((count, j) =>
      count < FEW && source.exits.length > 1 && !thin.includes(source.laws[j])
        ? [
            `the probability of ${show(tally.states[source.exits[j].to])} after ${show(tally.states[source.from])} (seen ${count} times)`,
          ]
        : [],
    ),
  );
  const all = [...thin.map((law) => `the fit of ${showLaw(law, tally)}`), ...rare];
  if (all.length === 0) return [];
  const named = all.length > NAMED + 1 ? [...all.slice(0, NAMED), `${all.length - NAMED} more`] : all;
  return [
    `There are too few failures to trust the interval, which may be too narrow: it rests on ${named.join(', and on ')}; \`likelihoodInterval\` gives safer limits.`,
  ];
}

export function withoutErrors(fixed: readonly FittedParameter[]): string[] {
  return fixed
    .filter(({ name }) => !/\bn$/.test(name))
    .map(
      ({ name, estimate }) =>
        `The estimate ${estimate} of ${name} is at the end of its range, so it has no standard error.`,
    );
}

/** A likelihood ratio of e³, or 20, does not rule a peak out. */
const CLOSE = 3;

/** Of another end of a search that the data do not rule out. */
export function rivalPeak(
  { laws }: LikelihoodBlock,
  best: Peak,
  others: readonly SearchOutcome[],
  parametersAt: (point: Vector) => readonly NamedParameter[],
  tally: SpellTally,
): string[] {
  // A mixture's likelihood always rises without bound somewhere, which says nothing about the data.
  const isMixture = laws.some(({ form }) => form.hasMixture);
  const rival = others.find((other) => other.value > best.value - CLOSE && (isPeak(other) || !isMixture));
  if (!rival) return [];
  const [here, there] = [best, rival].map(({ point }) => parametersAt(point));
  const change = (n: number): number =>
    Math.abs(Math.log(Math.abs(there[n].estimate / here[n].estimate))) || 0;
  const n = [...here.keys()].reduce((most, next) => (change(next) > change(most) ? next : most));
  const where = `${there[n].name} for ${showScope(there[n].scope, tally)} is ${rounded(there[n].estimate)} and not ${rounded(here[n].estimate)}`;
  const gap = `${rounded(Math.abs(best.value - rival.value))} ${rival.value > best.value ? 'higher' : 'lower'}`;
  return [
    isPeak(rival)
      ? `The log-likelihood has another peak only ${gap}, where ${where}; the data hardly tell the two apart, and the standard errors do not show that.`
      : `The log-likelihood is ${gap} on a ridge with no peak, where ${where}; the data do not rule that out, and the standard errors do not show it.`,
  ];
}

/** A mean of so many times the longest spell is set by the family's tail alone. */
const FAR = 5;

export function farMeans(
  sojourns: ReadonlyMap<Unknown, SojournModel>,
  sources: readonly SourceState[],
  tally: SpellTally,
): string[] {
  const longest = new Map(sources.map((source) => [source, longestOf(source.all)]));
  const sentences = new Map<Unknown, string>();
  for (const [law, model] of sojourns) {
    // Without censoring a mean follows the data, and a law that is held fixed is the user's own. Under a cure share it
    // is infinite by choice, and with covariates there is no one mean.
    if (
      model.cure ||
      model.covariates ||
      law.form.kinds.length === 0 ||
      law.uses.every(({ source }) => source.kind !== 'race' && source.censored.length === 0)
    )
      continue;
    const reach = tally.axes.map((_, u) =>
      Math.max(...law.uses.map(({ source }) => longest.get(source)?.[u] ?? 0)),
    );
    const means = reach.map((_, u) => meanOf(model, u, reach.length));
    const u = reach.findIndex((most, axis) => most > 0 && means[axis] > FAR * most);
    if (u < 0) continue;
    const mean = means[u] < Infinity ? `of ${rounded(means[u])}` : 'that is infinite or out of reach';
    sentences.set(
      law,
      `The fit of ${showLaw(law, tally)} has a mean ${mean} on ${show(tally.axes[u])}, far beyond the longest spell, ${rounded(reach[u])}; mean times and the long run rest on the family's tail, not on the data.`,
    );
  }
  // A rare failure mode is slow by nature. A race is long only if all its entrants are.
  const isLong = ({ source }: Unknown['uses'][number]): boolean =>
    source.kind !== 'race' || source.laws.every((entrant) => sentences.has(entrant));
  return [...sentences].filter(([{ uses }]) => uses.some(isLong)).map(([, sentence]) => sentence);
}

function meanOf(model: SojournModel, axis: number, axes: number): number {
  try {
    return parseSojourn(model, 'sojourn', axes).law.moment(
      Array.from({ length: axes }, (_, u) => Number(u === axis)),
    );
  } catch (error) {
    if (error instanceof MarkovRenewalError) return Infinity;
    throw error;
  }
}

/** On each clock; an unknown reading does not count. */
function longestOf(cases: Cases): number[] {
  return cases.table.duration.map((_, u) => cases.at(cases.extremes(u)[1]).duration[u] || 0);
}

/** The rates of failed units alone look the same whether heavy use is common or whether it shortens life. */
export function doubtsOnExponent(laws: readonly Unknown[], tally: SpellTally): string[] {
  const isUnread = ({ source: { censored } }: Unknown['uses'][number]): boolean =>
    censored.length > 0 && !censored.find(({ duration }) => !duration.some(Number.isNaN));
  return laws
    .filter(
      ({ form, uses }) => form.free.some(({ path }) => path.at(-1) === 'exponent') && uses.every(isUnread),
    )
    .map(
      (law) =>
        `The fit of ${showLaw(law, tally)} sees the rate of use of failed units only, so it hardly tells the exponent from the distribution of the rate, and its standard errors may be far too small; hold one of the two fixed, or add readings of running units.`,
    );
}

/** Several next states that are never left are mostly failure modes, for which a race is the usual model. */
export function doubtsOnModes(
  sources: readonly SourceState[],
  settings: FitSettings,
  tally: SpellTally,
): string[] {
  const [{ kind, from, exits }] = sources;
  const areModes = sources.length === 1 && kind === 'tied' && exits.every(({ to }) => to !== from);
  if (!areModes || tally.axes.length > 1 || settings.isCompetingGiven) return [];
  return [
    `Each spell in ${show(tally.states[from])} was taken to be bound for one of its next states from the start; where these are failure modes that each have their own life, the first to end being seen, give options.competing.`,
  ];
}

/** Where so many spells are expected to round to 0, the chance that none does is below 1%. */
const MISSING_ZEROS = 5;
/** So many spells stand for the covariates of all. */
const SOME_SPELLS = 31;

/** Durations that count the period in which a spell ended are never 0. Taken to the nearest, they show wear that is not there. */
export function doubtsOnRounding(
  sources: readonly SourceState[],
  transitions: readonly FittedTransition[],
  { rounding: [unit], isModeGiven }: FitSettings,
  { axes, covariates, spells }: SpellTally,
): string[] {
  const hasZeros = ({ exits }: SourceState): boolean =>
    exits.some(({ cases }) => cases.find(({ duration, upper }) => upper ?? duration[0] < unit / 2));
  if (unit === 0 || isModeGiven || sources.some(hasZeros)) return [];
  const watched = new Map(
    sources.map((source) => [
      source.from,
      source.all.filter(({ duration, entry }) => !entry && duration[0] > 0).total,
    ]),
  );
  const count = covariates.length > 0 ? Math.min(spells.length, SOME_SPELLS) : 1;
  const typical = Array.from({ length: count }, (_, k) => Math.floor((k * spells.length) / count));
  const expected = sum(
    transitions.map((transition) => {
      const [share, model] =
        'after' in transition ? [1, transition.after] : [transition.probability, transition.sojourn];
      const earlyAt = (values: Spell['covariates'] = {}): number => {
        const law = parseSojourn(sojournAt(model, values), 'sojourn', axes.length).law.marginal([0]);
        return law.continuous[0] ? law.cells([Float64Array.of(unit / 2)])[0] : 0;
      };
      const early = sum(typical.map((n) => earlyAt(spells[n].covariates))) / typical.length;
      return (watched.get(transition.from) ?? 0) * share * early;
    }),
  );
  if (expected < MISSING_ZEROS) return [];
  return [
    `No spell ended at 0 on ${show(axes[0])}, though the fit expects ${rounded(expected)} to, as it took durations to be rounded to the nearest ${unit}; where they count the period in which a spell ended, set options.roundingMode to "up".`,
  ];
}

/** On several clocks the estimates depend on what a censored spell shows, and the default is only a guess. */
export function doubtsOnCensoring(
  sources: readonly SourceState[],
  settings: FitSettings,
  tally: SpellTally,
): string[] {
  if (tally.axes.length === 1) return [];
  const isAnyCensored = (test: (item: Counted) => boolean): boolean =>
    sources.some(({ censored }) => censored.find(test));
  const doubts: string[] = [];
  const unread = tally.axes.find(
    (_, u) => u > 0 && isAnyCensored(({ duration }) => Number.isNaN(duration[u])),
  );
  if (unread !== undefined && !tally.limits) {
    doubts.push(
      `Censored spells with no reading of ${show(unread)} were taken not to have failed at all; where a failure past a limit would not have been seen, as under a warranty, give options.limits.`,
    );
  }
  if (settings.isCensoringGiven) return doubts;
  const limit = sources.map(sharedLimit).find(Boolean);
  if (limit) {
    doubts.push(
      `${limit.count} spells are censored at ${show(limit.duration)}, which no finished one passes, but these were taken for each unit's own readings; where they are fixed limits, as of a warranty, set options.censoring to "horizon".`,
    );
  } else if (
    settings.censoring === 'outlasted' &&
    isAnyCensored(({ duration }) => duration.filter(Number.isFinite).length > 1)
  ) {
    doubts.push(
      'Censored spells were taken to show only that they outlast their readings; where a reading shows a steady rate of use, as when watching ends on a date, set options.censoring to "proportional".',
    );
  }
  return doubts;
}

/** So many spells seldom stop at the very same readings by chance. */
const MANY_ALIKE = 5;

/** Readings at which many spells of a state are censored and within which all the others finished. */
function sharedLimit({ all, censored }: SourceState): Pick<Counted, 'count' | 'duration'> | undefined {
  const longest = longestOf(all.filter(({ to }) => to !== CENSORED));
  const beyond = censored.filter(({ duration }) => duration.every((x, u) => x >= longest[u]));
  return [...groupBy(beyond.toArray(), ({ duration }) => duration.join()).values()]
    .map((same) => ({ count: totalCount(same), duration: same[0].duration }))
    .find(({ count }) => count >= MANY_ALIKE);
}

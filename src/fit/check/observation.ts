// The model under check, and how its records were taken.
import { checkChoice, checkNumber } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { chainParts, type MarkovRenewalChain } from '../../chain/chain.js';
import { type ChainParts, stateIndex } from '../../chain/model/parts.js';
import type { Spell } from '../../records/spells.js';
import { parseLimits, perAxis } from '../../reliability/limits.js';
import { type Censoring, CENSORINGS, ROUNDING_MODES, SHARE_BELOW } from '../options.js';
import { groupBy, type Tally, totalCount } from '../tally.js';
import { spreadOf } from '../uncertainty/spread.js';

export interface Observation {
  readonly chain: MarkovRenewalChain;
  readonly parts: ChainParts;
  readonly tally: Tally;
  /** The clock by which observation is taken to end: the first that every spell has a reading of, or else −1. */
  readonly lead: number;
  readonly clocks: readonly Clock[];
  /** What a censored spell shows on several clocks. */
  readonly censoring: Censoring;
}

export interface Clock {
  readonly name: string;
  /** Past it a jump would not have been seen. */
  readonly limit: number;
  /** The unit to which times were rounded; 0 where they are exact. */
  readonly rounding: number;
  /** How far above its reading the end of a spell may lie. */
  readonly above: number;
  /** How much longer than its reading a censored spell is known to have lasted. */
  readonly outlasted: number;
}

/** So many spells censored at one reading, which no spell passes, were stopped by it. */
const FEWEST_AT_LIMIT = 5;

/** `fit` is a fit, a chain or a model. What it does not say of the records is taken as a fit takes it by default. */
export function observe(tally: Tally, fit: unknown): Observation {
  if (
    typeof fit !== 'object' ||
    fit === null ||
    !['model', 'transitions', 'toJSON'].some((key) => key in fit)
  ) {
    throw unexpected('fit', fit, 'a fit, a chain or a model');
  }
  const given = ('model' in fit ? fit : {}) as Record<string, unknown>;
  const { chain, limits: saved } = spreadOf(fit);
  const parts = chainParts(chain);
  checkAgreement(tally, parts);

  const { axes, spells } = tally;
  const mode = checkChoice(given.roundingMode ?? 'nearest', 'fit.roundingMode', ROUNDING_MODES);
  const { rounding: each = tally.whole.map(Number) } = given;
  const units = perAxis(
    typeof each === 'number' ? axes.map(() => each) : each,
    'fit.rounding',
    axes.length,
    'a unit',
  );
  const shown = checkChoice(given.censoring ?? 'proportional', 'fit.censoring', CENSORINGS);
  const censoring = axes.length > 1 ? shown : 'outlasted';
  const isToHorizon = censoring === 'horizon';
  const limits = parseLimits(
    given.limits ?? saved ?? (isToHorizon ? horizonOf(tally) : axes.map(() => null)),
    'fit.limits',
    axes.length,
  );

  const isTabled = parts.transitions.every(({ law }) => law.points);
  const clocks = axes.map((name, u): Clock => {
    const { step } = parts.axes[u];
    const limit = limits[u];
    // An empirical model has each time at the nearest step.
    if (isTabled && step) return { name, limit, rounding: step, above: step / 2, outlasted: step / 2 };
    const unit = checkNumber(units[u], `fit.rounding[${u}]`, 'a number, 0 or more', (h) => h >= 0);
    const rounding = parts.transitions.some(({ law }) => law.continuous[u]) ? unit : 0;
    const outlasted = mode === 'down' && !isToHorizon ? rounding / 2 : 0;
    return { name, limit, rounding, above: (1 - SHARE_BELOW[mode]) * rounding, outlasted };
  });
  const lead = axes.findIndex((_, u) => spells.every(({ duration }) => !Number.isNaN(duration[u])));
  return { chain, parts, tally, lead, clocks, censoring };
}

function checkAgreement({ states, axes, spells }: Tally, parts: ChainParts): void {
  const names = parts.axes.map(({ name }) => name);
  if (names.length !== axes.length || axes.some((name, u) => name !== names[u] && names.includes(name))) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `The records have the clocks ${show(axes)}, but must have the model's, ${show(names)}, in that order.`,
    );
  }
  for (const state of states) {
    const isUsed = (): boolean => spells.some(({ from, to }) => from === state || to === state);
    if (!parts.states.includes(state) && isUsed())
      stateIndex(parts.states, state, 'A spell, as the model sees it,');
  }
}

/** The readings that all censored spells share. */
function horizonOf({ axes, spells }: Tally): number[] {
  const censored = spells.filter(({ to }) => to === null);
  return axes.map((_, u) => {
    const readings = new Set(censored.map(({ duration }) => duration[u]));
    const [only] = readings;
    return readings.size === 1 && only >= 0 ? only : Infinity;
  });
}

/** Why these spells cannot be set against the model, if they cannot. */
export function obstacle(
  { lead, clocks, censoring }: Observation,
  spells: readonly Spell[],
): string | undefined {
  if (lead < 0) return 'no clock was read for every spell';
  const censored = spells.filter(({ to }) => to === null);
  for (const [u, { name, limit }] of clocks.entries()) {
    if (u === lead || censored.length === 0) continue;
    if (censoring === 'horizon' && limit === Infinity) {
      return `their limits on ${show(name)} differ, and are not known for those that ended`;
    }
    const most = spells.reduce((last, { duration }) => (duration[u] > last ? duration[u] : last), 0);
    const stopped = censored.filter(({ duration }) => duration[u] === most);
    if (censoring === 'horizon' || most === 0 || totalCount(stopped) < FEWEST_AT_LIMIT) continue;
    const ending = `their observation seems to end at ${most} on ${show(name)}`;
    if (groupBy(stopped, ({ duration }) => duration[lead]).size > 1)
      return `${ending}, and not by ${show(clocks[lead].name)}`;
    // Otherwise a batch of like units may simply be the oldest.
    if (limit === Infinity && stopped.length === censored.length)
      return `${ending}, which is not among the fit's limits`;
  }
  return undefined;
}

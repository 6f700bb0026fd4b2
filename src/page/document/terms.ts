// What is asked of a model: the defaults with which any model opens, and the questions that the entries come to.
import { withoutNoise } from '../../formats/table.js';
import { type NamedJump, jumpsOf, soundsDown } from '../../report/jumps.js';
import { meansNoLimit } from '../../report/typed.js';
import { roundUp } from '../format.js';
import type {
  PageContract,
  PageDescription,
  PageFleet,
  PageModel,
  PageRepair,
  PageSummary,
  PageTerms,
  PageUnit,
} from '../protocol.js';
import { clocksOf } from './model-text.js';
import { fractionOf, numberOrText, textOf, type TypedValues } from './values.js';
import { type Entries, key, NO, option, YES } from './work.js';

const MOST_PERIODS = 500;
const MOST_UNITS = 1e9;

export const costKey = ({ from, to }: NamedJump): string => key('cost', from, to);

/** Whether a unit works in one state and fails in one of the others, which it never leaves: those are failure modes. */
export function hasModes({ states, transitions }: PageModel): boolean {
  const working = transitions.at(0)?.from;
  return (
    states.length > 1 &&
    working !== undefined &&
    transitions.every(({ from, to }) => from === working && to !== working)
  );
}

/** The entries, with a default for each term that the user has not given. */
export function withDefaults(
  entries: Entries,
  { model, spans, isDiscrete, repair }: PageDescription,
  records?: PageSummary,
): Entries {
  const { states } = model;
  const clocks = clocksOf(model);
  const shown: Record<string, string> = { ...entries };
  const choose = (place: string, choices: readonly string[], byDefault: string): string =>
    (shown[place] = choices.includes(shown[place]) ? shown[place] : byDefault);

  choose(key('initial'), states, '');
  const down = guessedDown(model);
  for (const state of states) shown[key('up', state)] ??= down.includes(state) ? NO : YES;
  if (states.length === 1) shown[key('up', states[0])] = YES;
  const up = upStates(shown, model);
  // With no state down, each transition is a failure.
  for (const jump of jumpsOf(model))
    shown[costKey(jump)] ??=
      up.length === states.length || (up.includes(jump.from) && !up.includes(jump.to)) ? '1' : '0';
  choose(key('target'), states, states.find((state) => !up.includes(state)) ?? states[0]);
  const across = choose(key('across'), clocks, clocks[0]);
  const others = clocks.filter((clock) => clock !== across);
  choose(key('upwards'), others, others[0] ?? '');

  const suggested = clocks.map(
    (clock, u) => records?.clocks.find(({ name }) => name === clock)?.span ?? spans[u],
  );
  const positive = (place: string, otherwise: number): number => {
    const value = numberOrText(shown[place] ?? '');
    return typeof value === 'number' && value > 0 ? value : otherwise;
  };
  clocks.forEach((clock, u) => {
    const limit = (shown[key('limit', clock)] ??= textOf(suggested[u]));
    shown[key('at', clock)] ??=
      u > 0 && meansNoLimit(limit) ? limit : textOf(positive(key('limit', clock), suggested[u]));
  });
  // The forecast runs for about as long as the cover, in round periods.
  const span = positive(key('limit', clocks[0]), suggested[0]);
  const period = Math.max(roundUp(span / 20), Number(isDiscrete[0]));
  shown[key('period', clocks[0])] ??= textOf(period);
  const periods = Math.ceil(withoutNoise(span / positive(key('period', clocks[0]), period)));
  shown[key('periods')] ??= String(Math.min(periods, 24));
  shown[key('running')] = records?.running ? (shown[key('running')] ?? YES) : NO;
  shown[key('units')] ??= shown[key('running')] === YES ? '0' : '1000';
  shown[key('sales')] ??= '0';
  shown[key('batch')] ??= '1000';
  // A model file says what follows a failure mode: nothing. Records of modes do not, and are taken as other lives are.
  shown[key('repair')] ??=
    repair === 'minimal' ? repair : (records?.repair ?? (hasModes(model) && !records ? 'none' : 'replace'));
  return shown;
}

export function upStates(shown: Entries, { states }: PageModel): string[] {
  return states.filter((state) => shown[key('up', state)] === YES);
}

/** No value of a covariate is guessed. */
export function unitOf(values: TypedValues, { model, covariates }: PageDescription): PageUnit {
  const given = covariates.map(({ name, levels }) => {
    const place = key('covariate', name);
    if (levels === undefined) return [name, values.number(place, 'a number for the results to be at')];
    if (!levels.includes(values.entries[place]))
      values.refuse(place, 'Choose the group that the results are for.');
    return [name, values.entries[place]];
  });
  const initial = values.entries[key('initial')] || undefined;
  return { model, initial, covariates: given.length > 0 ? Object.fromEntries(given) : undefined };
}

export function termsOf(values: TypedValues, model: PageModel): PageTerms {
  const clocks = clocksOf(model);
  return {
    limits: clocks.map((clock) => values.limit(key('limit', clock))),
    costs: jumpsOf(model).map((jump) => ({ ...jump, cost: values.number(costKey(jump)) })),
    repair:
      model.states.length === 1 || hasModes(model) ? (values.text(key('repair')) as PageRepair) : undefined,
  };
}

export function contractOf(values: TypedValues, model: PageModel): Omit<PageContract, keyof PageTerms> {
  const clocks = clocksOf(model);
  const earlier = clocks.map((clock) => key('excluding', clock));
  return {
    discount: values.rate(key('discount', clocks[0])),
    proRata: values.text(option('proRata')) === YES,
    renewing: values.text(option('renewing')) === YES,
    excluding: earlier.some((place) => values.text(place))
      ? earlier.map((place) => values.limit(place))
      : undefined,
  };
}

export function batchOf(values: TypedValues): { units: number; step?: number } {
  const step = values.text(option('step'))
    ? values.number(option('step'), 'a number above 0', (x) => x > 0)
    : undefined;
  return { units: values.whole(key('batch'), 1, MOST_UNITS), step };
}

export function timeOf(values: TypedValues, model: PageModel): number[] {
  return clocksOf(model).map((clock) => values.limit(key('at', clock)));
}

export function fleetOf(values: TypedValues, model: PageModel): PageFleet {
  const fleet = {
    units: values.whole(key('units'), 0, MOST_UNITS),
    sales: values.whole(key('sales'), 0, MOST_UNITS),
    period: values.number(key('period', clocksOf(model)[0]), 'a number above 0', (t) => t > 0),
    periods: values.whole(key('periods'), 1, MOST_PERIODS),
  };
  if (fleet.units === 0 && fleet.sales === 0 && values.text(key('running')) !== YES)
    values.refuse(key('units'), 'The fleet is empty: give it some units.');
  return fleet;
}

/** The share of new units that start in each state. */
export function startShares({ model, initial: chosen }: PageUnit): Map<string, number> {
  const initial = chosen ?? model.initial ?? model.states[0];
  const written = typeof initial === 'string' ? [[initial, 1] as const] : Object.entries(initial);
  return new Map(written.map(([state, share]) => [state, fractionOf(share)]));
}

export function likeliestStart(unit: PageUnit): string {
  return [...startShares(unit)].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** States are down by their names or by being absorbing. Failing that the last is, unless it is plainly a working one. */
function guessedDown(model: PageModel): string[] {
  const left = new Set(model.transitions.map(({ from }) => from));
  const start = likeliestStart({ model });
  const named = model.states.filter((state) => soundsDown(state) || !left.has(state));
  if (named.length > 0 && named.length < model.states.length) return named;
  return model.states.filter((state) => state !== start && state !== 'working').slice(-1);
}

import { checkTimeVector, pointIndex, type TimeVector } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { type ByName, inClockOrder } from '../base/clocks.js';
import { unexpected } from '../base/errors.js';
import { type Axis, MatrixSequence, setWarnings } from '../algebra/sequence.js';
import type { SojournModel } from '../sojourn/model.js';
import { total } from '../math/sums.js';
import {
  checkSettings,
  type FitOptions,
  type Scope,
  scopeOf,
  type FitSettings,
  showScope,
} from './options.js';
import { type Atom, type Frequencies, frequencies, onGrid } from './frequencies.js';
import type { ChainEstimate, FittedTransition } from './result.js';
import type { Spells } from '../records/spells.js';
import {
  casesOf,
  CENSORED,
  countCases,
  type Counted,
  departures,
  groupBy,
  inOrder,
  type SpellTally,
  tallySpells,
  totalCount,
} from './tally.js';
import { frequenciesWithinHorizons } from './within-horizon.js';

export interface EmpiricalKernelOptions extends Pick<FitOptions, 'steps' | 'censoring'> {
  /** In steps; by default that of the longest spell on each clock. */
  readonly horizon?: TimeVector;
}

/**
 * The estimate of the kernel q that assumes no family: frequencies, or with censored spells the product-limit
 * (Aalen-Johansen) estimate. A row sums to less than 1 where a censored spell outlasts all that ended.
 */
export function empiricalKernel(
  spells: Spells,
  options: ByName<EmpiricalKernelOptions> = {},
): MatrixSequence {
  const given = checkRecord(options, 'options', ['steps', 'horizon', 'censoring']);
  const tally = tallySpells(spells);
  const settings = checkSettings(
    { family: 'empirical', steps: given.steps, censoring: given.censoring },
    tally,
  );
  const cases = onGrid(countCases(tally), settings, tally);
  const { states, axes } = tally;
  const horizon =
    given.horizon === undefined
      ? axes.map((_, u) => cases.reduce((most, { duration }) => Math.max(most, duration[u]), 0))
      : checkTimeVector(inClockOrder(given.horizon, 'options.horizon', axes), 'options.horizon', axes.length);
  const labels = { rowNames: [...states], colNames: [...states], axes: axesOf(tally, settings) };
  const kernel = MatrixSequence.zeros({ horizon, rows: states.length, ...labels });
  const warnings = [...tally.warnings, ...assumedCensoring(cases, settings)];
  for (const [from, own] of groupBy(cases, (item) => item.from)) {
    const found = estimateOn(own, settings, tally);
    warnings.push(...unwatched(found, { from }, settings.steps, tally));
    for (const { to, at, mass } of found.atoms) {
      if (at.some((k, u) => k > horizon[u])) continue;
      kernel.data[(pointIndex(at, horizon) * states.length + from) * states.length + to] = mass;
    }
  }
  return setWarnings(kernel, warnings);
}

function estimateOn(cases: readonly Counted[], { censoring }: FitSettings, tally: SpellTally): Frequencies {
  const isShared =
    censoring === 'horizon' && tally.axes.length > 1 && cases.some(({ to }) => to === CENSORED);
  return isShared ? frequenciesWithinHorizons(cases) : frequencies(cases, tally);
}

function assumedCensoring(cases: readonly Counted[], { isCensoringGiven }: FitSettings): string[] {
  if (isCensoringGiven || !cases.some(({ to, duration }) => to === CENSORED && duration.length > 1))
    return [];
  return [
    'Watching is taken to have ended on the first clock alone, as on a date; set options.censoring to "proportional" to confirm that, or to "horizon" if the readings of a suspension are limits on every clock.',
  ];
}

/** Late entry may leave a stretch of ages at which no unit was watched. */
function unwatched(
  { gap }: Frequencies,
  scope: Scope,
  steps: FitSettings['steps'],
  tally: SpellTally,
): string[] {
  if (!gap) return [];
  const [from, to] = gap.map((k) => inUnits([k], steps)[0]);
  return [
    `None of ${showScope(scope, tally)} was watched between ${from} and ${to}, so the estimate has no failures there; fit a family to bridge that.`,
  ];
}

/** An empirical clock of whole numbers with the step 1 is an ordinary discrete one. */
export function axesOf({ axes, whole }: SpellTally, { steps, rules }: FitSettings): Axis[] {
  return axes.map((name, u) =>
    !steps || (!rules && whole[u] && steps[u] === 1) ? { name } : { name, step: steps[u] },
  );
}

/** A model of tables. */
export function estimateEmpirical(
  counted: readonly Counted[],
  settings: FitSettings,
  tally: SpellTally,
): ChainEstimate {
  const { dependsOn, steps } = settings;
  const states = departures(onGrid(counted, settings, tally)).filter(({ exits }) => exits.length > 0);
  if (dependsOn === 'to' && states.some(({ censored, late }) => censored.length + late.length > 0)) {
    const expected =
      '"transition", "from" or "none" for an empirical fit with suspensions or late entry, whose next state is unknown';
    throw unexpected('options.dependsOn', dependsOn, expected, 'UNSUPPORTED');
  }
  const warnings = assumedCensoring(counted, settings);
  let [logLikelihood, parameterCount] = [0, 0];
  const estimate = (cases: readonly Counted[], scope: Scope): Atom[] => {
    const found = estimateOn(cases, settings, tally);
    const { atoms, left, longest, logLikelihood: own } = found;
    warnings.push(...unwatched(found, scope, steps, tally));
    logLikelihood += own;
    parameterCount += atoms.length - (left > 0 ? 0 : 1);
    if (left === 0) return [...atoms];
    warnings.push(
      `The longest of ${showScope(scope, tally)} is censored, so the probability ${Number(left.toPrecision(3))} beyond it was put one step later: the model holds only up to ${inUnits(longest, steps).join(' and ')}.`,
    );
    const beyond = [...groupBy(atoms, ({ to }) => to)].map(([to, seen]) => ({
      to,
      at: longest.map((k) => k + 1),
      mass: (left * massOf(seen)) / massOf(atoms),
    }));
    return [...atoms, ...beyond];
  };

  const transitions: FittedTransition[] = [];
  const result = (): ChainEstimate => ({
    transitions,
    logLikelihood,
    parameterCount,
    describe: () => ({ parameters: [], warnings, continuous: tally.axes.map(() => false) }),
  });
  if (dependsOn === 'transition') {
    for (const state of states) {
      const { from } = state;
      for (const [to, atoms] of inOrder(groupBy(estimate(casesOf(state), { from }), (atom) => atom.to))) {
        transitions.push({ from, to, probability: Math.min(massOf(atoms), 1), sojourn: table(atoms, steps) });
      }
    }
    return result();
  }

  // Otherwise the law of the duration is estimated apart from the next state, whose probabilities are frequencies.
  const keyOf = ({ from, to }: Pick<Counted, 'from' | 'to'>): string =>
    JSON.stringify(scopeOf(dependsOn, from, to));
  const tables = new Map<string, SojournModel>();
  for (const [key, cases] of groupBy(states.flatMap(casesOf), keyOf)) {
    const pooled = cases.map((item) => (item.to === CENSORED ? item : { ...item, to: 0 }));
    tables.set(key, table(estimate(pooled, scopeOf(dependsOn, cases[0].from, cases[0].to)), steps));
  }
  for (const { from, exits } of states) {
    const counts = exits.map(({ cases }) => totalCount(cases));
    exits.forEach(({ to }, j) => {
      const probability = counts[j] / total(counts);
      logLikelihood += counts[j] * Math.log(probability);
      transitions.push({ from, to, probability, sojourn: tables.get(keyOf({ from, to })) as SojournModel });
    });
    parameterCount += exits.length - 1;
  }
  return result();
}

function massOf(atoms: readonly Atom[]): number {
  return total(atoms.map(({ mass }) => mass));
}

function table(atoms: readonly Atom[], steps: FitSettings['steps']): SojournModel {
  const sum = massOf(atoms);
  const points = atoms.map(({ at }) => inUnits(at, steps));
  return {
    family: 'table',
    at: points.map((point) => (point.length === 1 ? point[0] : point)),
    probabilities: atoms.map(({ mass }) => mass / sum),
  };
}

/** Three steps of 0.1 are written 0.3. */
function inUnits(at: readonly number[], steps: FitSettings['steps']): number[] {
  return at.map((k, u) => (steps ? Number((k * steps[u]).toPrecision(15)) : k));
}

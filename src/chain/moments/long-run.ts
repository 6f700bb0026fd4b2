// Where a chain spends its jumps and its time in the long run.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { pick, sum } from '../../math/lists.js';
import { checkRenews } from '../model/assumptions.js';
import { withCuredStates } from '../model/cured.js';
import { components, reachedFrom } from '../model/graph.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing } from '../model/parts.js';
import { eliminateAmong, expectedVisits, stationaryVector } from './elimination.js';
import { meanOn } from './moments.js';

/** ν, the stationary vector of the embedded chain. It is unique when just one class is never left. */
export function stationary(parts: ChainParts): number[] {
  const closed = closedClasses(parts);
  if (closed.length > 1) {
    const [first, second] = closed.map((members) => show(parts.states[members[0]]));
    throw refusal('UNDEFINED_QUANTITY', {
      code: 'several-classes',
      text: `The chain has ${closed.length} classes that are never left, among them those of ${first} and ${second}, but a stationary vector is unique only with one;`,
      advice: 'limitDistribution weighs them by the initial state.',
    });
  }
  const nu = parts.states.map(() => 0);
  stationaryVector(parts.transitions, closed[0]).forEach((value, n) => (nu[closed[0][n]] = value));
  return nu;
}

/** The long-run share of one clock's time in each state: ν_j m_j / Σ ν_i m_i within each class that can be entered. */
export function limitDistribution(parts: ChainParts, axis: number, initial = parts.initial): number[] {
  const shares = parts.states.map(() => 0);
  const cured = withCuredStates({ ...parts, initial });
  const classes = finalClasses(cured.parts, axis, 'a limit distribution');
  for (const { members, weight, times, meanSojourn } of classes) {
    members.forEach((state, n) => (shares[cured.original[state]] += weight * (times[n] / meanSojourn)));
  }
  return shares;
}

/** A class that a chain can end in. The lists have an item for each member. */
export interface FinalClass {
  readonly members: readonly number[];
  /** The probability of ending in it. */
  readonly weight: number;
  readonly jumps: readonly (readonly Jump[])[];
  /** ν. */
  readonly visits: Float64Array;
  /** ν_i m_i on the chosen clock; 1 for an absorbing state. */
  readonly times: Float64Array;
  /** The sum of `times`. */
  readonly meanSojourn: number;
}

/** The classes that the chain can end in. Time must pass in each of them, or `purpose` is refused. */
export function finalClasses(parts: ChainParts, axis: number, purpose: string): FinalClass[] {
  checkRenews(parts, 'A figure for the long run');
  const leaving = outgoing(parts);
  const mean = oncePerLaw((law) => meanOn(law, axis));
  const reached = reachedFrom(
    parts.transitions,
    parts.initial.map((probability) => probability > 0),
  );
  const closed = closedClasses(parts).filter(([first]) => reached[first]);
  const weights = chancesOfEntering(parts, closed, reached);
  return closed.map((members, c) => {
    const jumps = pick(leaving, members);
    const visits = stationaryVector(jumps.flat(), members);
    const times = visits.map((share, n) =>
      jumps[n].length === 0
        ? 1
        : share * sum(jumps[n].map(({ probability, law }) => probability * mean(law))),
    );
    const meanSojourn = sum(times);
    if (meanSojourn > 0 && meanSojourn < Infinity)
      return { members, weight: weights[c], jumps, visits, times, meanSojourn };
    throw new MarkovRenewalError(
      'UNDEFINED_QUANTITY',
      `In the class of ${show(parts.states[members[0]])} the mean sojourn on axis ${show(parts.axes[axis].name)} is ${meanSojourn}, but ${purpose} needs one that is positive and finite.`,
    );
  });
}

/** The members of each class that is never left, absorbing states included. */
export function closedClasses(parts: ChainParts): number[][] {
  return components(parts.transitions, parts.states.length).flatMap(({ members, closed }) =>
    closed ? [members] : [],
  );
}

/** One solve serves all the classes: that for the visits to the states outside them. */
function chancesOfEntering(
  { transitions, initial }: ChainParts,
  closed: readonly number[][],
  reached: readonly boolean[],
): number[] {
  if (closed.length === 1) return [1];
  const final = new Set(closed.flat());
  const transient = [...reached.keys()].filter((i) => reached[i] && !final.has(i));
  const visits = initial.map(() => 0);
  expectedVisits(eliminateAmong(transitions, transient), pick(initial, transient)).forEach(
    (count, n) => (visits[transient[n]] = count),
  );
  const entries = [...initial];
  for (const { from, to, probability } of transitions) entries[to] += visits[from] * probability;
  return closed.map((members) => Math.min(1, sum(pick(entries, members))));
}

// Where a chain spends its jumps and its time in the long run.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { eliminateAmong, stationaryVector } from './elimination.js';
import { components } from '../model/graph.js';
import { hittingProbabilities, meanOn } from './moments.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, oncePerLaw, outgoing } from '../model/parts.js';

/** ν, the stationary vector of the embedded chain. It is unique when just one class is never left. */
export function stationary(parts: ChainParts): number[] {
  const closed = closedClasses(parts);
  if (closed.length > 1) {
    const [first, second] = closed.map((members) => show(parts.states[members[0]]));
    throw new MarkovRenewalError(
      'UNDEFINED_QUANTITY',
      `The chain has ${closed.length} classes that are never left, among them those of ${first} and ${second}, but a stationary vector is unique only with one; limitDistribution weighs them by the initial state.`,
    );
  }
  const nu = parts.states.map(() => 0);
  stationaryWithin(parts, closed[0]).forEach((value, n) => (nu[closed[0][n]] = value));
  return nu;
}

/** The long-run share of one clock's time in each state: ν_j m_j / Σ ν_i m_i within each class that can be entered. */
export function limitDistribution(parts: ChainParts, axis: number, initial = parts.initial): number[] {
  const jumps = outgoing(parts);
  const mean = oncePerLaw((law) => meanOn(law, axis));
  const closed = closedClasses(parts);
  const shares = parts.states.map(() => 0);
  for (const members of closed) {
    const weight = closed.length === 1 ? 1 : chanceOfEntering(parts, members, initial);
    if (weight === 0) continue;
    const times = stationaryWithin(parts, members).map((visits, n) => {
      const out = jumps[members[n]];
      return out.length === 0 ? 1 : visits * sum(out.map(({ probability, law }) => probability * mean(law)));
    });
    const total = sum(times);
    if (!(total > 0 && total < Infinity)) {
      throw new MarkovRenewalError(
        'UNDEFINED_QUANTITY',
        `In the class of ${show(parts.states[members[0]])} the mean sojourn on axis ${show(parts.axes[axis].name)} is ${total}, but a limit distribution needs one that is positive and finite.`,
      );
    }
    members.forEach((state, n) => (shares[state] = weight * (times[n] / total)));
  }
  return shares;
}

/** The members of each class that is never left, absorbing states included. */
export function closedClasses(parts: ChainParts): number[][] {
  return components(parts.transitions, parts.states.length).flatMap(({ members, closed }) =>
    closed ? [members] : [],
  );
}

function stationaryWithin(parts: ChainParts, members: readonly number[]): Float64Array {
  return stationaryVector(eliminateAmong(parts.transitions, members));
}

function chanceOfEntering(parts: ChainParts, members: readonly number[], initial: readonly number[]): number {
  const target = parts.states.map(() => false);
  for (const state of members) target[state] = true;
  return Math.min(1, sum(hittingProbabilities(parts, target).map((chance, i) => chance * initial[i])));
}

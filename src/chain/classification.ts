// The classes of a chain, and its behaviour in the long run.
import { MarkovRenewalError, show } from '../base/errors.js';
import { eliminateAmong, stationaryVector } from './elimination.js';
import { components } from './graph.js';
import { hittingProbabilities, meanOn } from './moments.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing, pick, sum } from './parts.js';

/** States that all lead to one another. */
export interface CommunicatingClass {
  states: string[];
  /** A recurrent class is never left, a transient one surely is, and an absorbing state has no transitions. */
  kind: 'recurrent' | 'transient' | 'absorbing';
  /**
   * For each axis, the greatest common divisor of the return times: 1 where they are aperiodic, as they are if a sojourn
   * has a density, and 0 where no return takes any time on that clock.
   */
  period: number[];
}

export interface Classification {
  /** In the order of their first states. */
  classes: CommunicatingClass[];
  irreducible: boolean;
  /** Whether every state is surely returned to. */
  recurrent: boolean;
  /** Recurrent, with finite mean return times on every axis. */
  positiveRecurrent: boolean;
  /** The period on each axis, if there are recurrent classes and they agree on it. */
  period: number[] | undefined;
  /** Positive recurrent, with period 1 on every axis. As in the paper, this does not imply irreducible. */
  ergodic: boolean;
}

export function classify(parts: ChainParts): Classification {
  const jumps = outgoing(parts);
  const classes = components(parts.transitions, parts.states.length).map(
    ({ members, closed }): CommunicatingClass => ({
      states: pick(parts.states, members),
      kind: !closed ? 'transient' : jumps[members[0]].length > 0 ? 'recurrent' : 'absorbing',
      period: parts.axes.map((_, u) => periodOn(u, members, jumps)),
    }),
  );
  const periods = classes.filter(({ kind }) => kind === 'recurrent').map(({ period }) => period);
  const recurrent = periods.length === classes.length;
  const finite = oncePerLaw((law) => parts.axes.every((_, u) => meanOn(law, u) < Infinity));
  const positiveRecurrent = recurrent && parts.transitions.every(({ law }) => finite(law));
  const agreed = new Set(periods.map(String)).size === 1;
  return {
    classes,
    irreducible: classes.length === 1,
    recurrent,
    positiveRecurrent,
    period: agreed ? [...periods[0]] : undefined,
    ergodic: positiveRecurrent && periods.flat().every((period) => period === 1),
  };
}

/**
 * Gives each state the time of one path to it from the first. The period then divides the span of every sojourn, and
 * the amount by which any transition misses the time of the state it leads to.
 */
function periodOn(axis: number, members: readonly number[], jumps: readonly Jump[][]): number {
  const inside = new Set(members);
  const latticeOf = oncePerLaw((law) => law.lattice(axis));
  const times = new Map([[members[0], 0]]);
  let period = 0;
  for (const [state, time] of times) {
    for (const { to, law } of jumps[state]) {
      if (!inside.has(to)) continue;
      const lattice = latticeOf(law);
      if (!lattice) return 1;
      const arrival = time + lattice.offset;
      if (!times.has(to)) times.set(to, arrival);
      const miss = Math.abs(arrival - (times.get(to) as number));
      period = commonDivisor(commonDivisor(period, lattice.span, arrival), miss, arrival);
    }
  }
  return period;
}

/** Euclid's algorithm. Fractions, which carry the rounding of times up to `scale`, stop it a little early. */
function commonDivisor(a: number, b: number, scale: number): number {
  const noise = Number.isInteger(a) && Number.isInteger(b) ? 0 : 1e-9 * Math.max(a, b, scale);
  while (b > noise) [a, b] = [b, a % b];
  return noise > 0 ? Number(a.toPrecision(9)) : a;
}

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

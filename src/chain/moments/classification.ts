// The classes of a chain, and their periods.
import { chainParts, type ChainSource } from '../chain.js';
import { cureOf } from '../../sojourn/cure.js';
import { components } from '../model/graph.js';
import { meanOn } from './moments.js';
import { pick } from '../../math/lists.js';
import { type Jump, oncePerLaw, outgoing } from '../model/parts.js';

/** States that all lead to one another. */
export interface CommunicatingClass {
  states: string[];
  /** A recurrent class is never left, a transient one surely is or has a cure share, and an absorbing state has no transitions. */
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

/** The communicating classes, and whether the chain is irreducible, recurrent, periodic and ergodic. */
export function classify(chain: ChainSource): Classification {
  const parts = chainParts(chain);
  const jumps = outgoing(parts);
  const classes = components(parts.transitions, parts.states.length).map(
    ({ members, closed }): CommunicatingClass => ({
      states: pick(parts.states, members),
      kind:
        !closed || members.some((i) => jumps[i].some(({ law }) => cureOf(law) > 0))
          ? 'transient'
          : jumps[members[0]].length > 0
            ? 'recurrent'
            : 'absorbing',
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
      if (Number.isNaN(period)) return 1;
    }
  }
  return Number.isInteger(period) ? period : Number(period.toPrecision(9));
}

/** Fractional times with no common divisor above this share of them count as having none. */
const FINEST = 1e-6;

/** Euclid's algorithm, or NaN if there is no divisor. Fractions carry the rounding of times up to `scale`. */
function commonDivisor(a: number, b: number, scale: number): number {
  if (b <= (Number.isInteger(b) ? 0 : 1e-13 * scale)) return a;
  const least = Number.isInteger(a) && Number.isInteger(b) ? 0 : FINEST * Math.max(a, b, scale);
  let [divisor, rest] = [b, a];
  while (rest > least / 1000) [divisor, rest] = [rest, divisor % rest];
  if (divisor < least || (a > 0 && a < least)) return NaN;
  // Each remainder magnifies the rounding, so the divisor is taken afresh as a whole part of b.
  return b / Math.round(b / divisor);
}

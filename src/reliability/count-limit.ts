// The strong law and the central limit theorem of the number of jumps N(t d), far out along a direction d. The count is
// the least of each clock's own count, so the clocks that run out first decide both.
import { checkNumber } from '../base/checks.js';
import { type ByClock, perAxis } from '../base/clocks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { asWarnings, noticesOf } from '../base/notice.js';
import { parseCall } from '../chain/call.js';
import type { ChainSource } from '../chain/chain.js';
import { checkRenews } from '../chain/model/assumptions.js';
import { reachedFrom } from '../chain/model/graph.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing } from '../chain/model/parts.js';
import { parseStart, type StartOptions } from '../chain/model/start.js';
import { eliminateAmong, expectedTotals, stationaryVector } from '../chain/moments/elimination.js';
import { closedClasses } from '../chain/moments/long-run.js';
import { covarianceOf, meanOn } from '../chain/moments/moments.js';
import { dot, sum } from '../math/lists.js';
import { swappedClocks } from './swapped.js';

export interface JumpCountLimitOptions extends Pick<StartOptions, 'initial' | 'covariates'> {
  /** How far each clock runs for one unit of t; `null` or `Infinity` for a clock that sets no limit. */
  readonly direction: number | ByClock<number | null>;
}

export interface JumpCountLimit {
  /** The limit of N(t × direction) / t. */
  readonly rate: number;
  /** The names of the clocks that run out first. */
  readonly axes: string[];
  /** (N − rate × t) / √t tends to the least of normal variables with mean 0 and this covariance, one for each of `axes`. */
  readonly covariance: number[][];
  readonly warnings: string[];
}

/** Clocks whose rates agree to this share run out together. */
const SAME_RATE = 1e-9;

/** How the number of jumps grows, and how it scatters, as all limits grow in proportion. */
export function jumpCountLimit(chain: ChainSource, options: JumpCountLimitOptions): JumpCountLimit {
  const { whole, given } = parseCall(chain, options, ['direction']);
  const parts = checkRenews(parseStart(whole, given).parts, 'The limit of the count');
  const direction = parseDirection(given.direction, parts);
  const members = onlyClass(parts);
  const leaving = outgoing(parts);
  const jumps = members.flatMap((state) => leaving[state]);
  const visits = stationaryVector(jumps, members);
  const fromEach = (term: (jump: Jump) => number): number[] =>
    members.map((state) => sum(leaving[state].map((jump) => jump.probability * term(jump))));
  const perJump = (term: (jump: Jump) => number): number => dot(fromEach(term), visits);
  const momentsOf = oncePerLaw((law) => ({
    mean: direction.map((_, u) => meanOn(law, u)),
    covariance: covarianceOf(law),
  }));

  const means = direction.map((_, u) => perJump(({ law }) => momentsOf(law).mean[u]));
  const rates = direction.map((speed, u) => (speed < Infinity ? speed / means[u] : Infinity));
  const rate = Math.min(...rates);
  if (!(rate > 0 && rate < Infinity)) {
    throw undefinedLimit(`The mean sojourn on the clocks of direction is ${rate > 0 ? 0 : 'infinite'}`);
  }
  const binding = [...rates.keys()].filter((u) => rates[u] <= rate * (1 + SAME_RATE));

  // With h solving Poisson's equation h = E[X − m + h(next)], the terms X − m + h(next) − h(now) are a martingale's
  // steps, so their covariances add. h is the excess until the next entry into the commonest state.
  const home = members[visits.indexOf(Math.max(...visits))];
  const elimination = eliminateAmong(jumps, members, (state) => state === home);
  const steps = binding.map((u) => {
    const excess = ({ law }: Jump): number => momentsOf(law).mean[u] - means[u];
    const totals = expectedTotals(elimination, fromEach(excess));
    const h = new Map(members.map((state, n) => [state, state === home ? 0 : totals[n]]));
    return (jump: Jump): number => excess(jump) + (h.get(jump.to) ?? 0) - (h.get(jump.from) ?? 0);
  });
  const covariance = binding.map((u, a) =>
    binding.map((v, b) => {
      const ofTimes = perJump(
        (jump) => momentsOf(jump.law).covariance[u][v] + steps[a](jump) * steps[b](jump),
      );
      return (rate * ofTimes) / means[u] / means[v];
    }),
  );
  if (!covariance.flat().every(Number.isFinite)) throw undefinedLimit('A sojourn has an infinite variance');
  // A direction has no scale, so only one with two finite clocks or more can be out of proportion.
  const speeds = direction.map((speed) => (speed < Infinity ? speed : 0));
  const warnings = asWarnings([
    ...noticesOf(whole.warnings),
    ...swappedClocks(whole, 'direction', given.direction, speeds),
  ]);
  return { rate, axes: binding.map((u) => parts.axes[u].name), covariance, warnings };
}

function parseDirection(value: unknown, { axes }: ChainParts): number[] {
  const listed = perAxis(value, 'direction', axes, 'a number', null);
  const direction = listed.map((speed, u) =>
    speed === null || speed === Infinity
      ? Infinity
      : checkNumber(speed, `direction[${u}]`, 'a number above 0, or null for no limit', (x) => x > 0),
  );
  if (direction.some(Number.isFinite)) return direction;
  throw unexpected('direction', value, 'a number on one clock or more');
}

/** The states among which the chain goes on jumping for ever. */
function onlyClass(parts: ChainParts): number[] {
  const reached = reachedFrom(
    parts.transitions,
    parts.initial.map((probability) => probability > 0),
  );
  const [members, other] = closedClasses(parts).filter(([first]) => reached[first]);
  const named = ([first]: readonly number[]): string => show(parts.states[first]);
  if (other)
    throw undefinedLimit(`The chain can end among the states of ${named(members)} or of ${named(other)}`);
  if (parts.transitions.some(({ from }) => from === members[0])) return members;
  throw undefinedLimit(`The chain stops jumping in ${named(members)}`);
}

function undefinedLimit(cause: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    `${cause}, so the count has no one rate with normal limits; warrantyDistribution gives it within finite limits.`,
  );
}

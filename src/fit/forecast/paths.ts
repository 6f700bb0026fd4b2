// The ways that a unit may go on from now. One that keeps its rate of use moves along a line, so that its cover ends at
// one time and its chain runs on one clock; where the rate is not known, each of some rates is a way.
import type { ChainParts } from '../../chain/model/parts.js';
import { reachAlong, rectangle } from '../../lattice/index.js';
import { sum } from '../../math/lists.js';
import type { LogSurvival } from '../../sojourn/hazard.js';
import { cannotOutlast } from '../../sojourn/in-service.js';
import { type CoverBox, boxesLeft } from './cover.js';
import { likelyRates, type UnitLine, linesOf } from './lines.js';
import type { CoverTerms, Unit } from './unit.js';

/** Its times are on the clocks of `parts`. */
export interface ClaimPath {
  readonly weight: number;
  readonly parts: ChainParts;
  /** The calendar time that one unit of the first of those clocks takes. */
  readonly pace: number;
  /** How long the current life is known to have lasted. */
  readonly elapsed: readonly number[];
  /** How long ago that was, where a failure since then would not have been seen. */
  readonly gap: number;
  /** Where a clock was not read, the readings of this life within which a failure would have been seen. */
  readonly seen?: readonly number[];
  /** What is left of the cover after `elapsed`. */
  readonly boxes: readonly CoverBox[];
  /** On a line, that of the current life. */
  readonly logSurvival?: LogSurvival;
}

/** `stretch` makes all the lives so many times as long, and `splits` is the fineness of any average. */
export type PathFinder = (unit: Unit, stretch: number, splits: number) => ClaimPath[];

/** A unit that is renewed is not followed at rates less likely than this, each of which may need a table. */
const LEAST_WEIGHT = 1e-7;

export function pathFinder(parts: ChainParts, terms: CoverTerms): PathFinder {
  const lines = linesOf(parts, terms.repair);
  if (!lines) return (unit, stretch, splits) => [freePath(parts, unit, stretch, terms, splits)];
  return (unit, stretch, splits) => {
    const known = lines.rateOf(unit, stretch);
    const rates =
      known === undefined ? likelyRates(lines, unit, terms, splits) : [{ rate: known, weight: 1 }];
    const paths = rates.map(({ rate }) => alongLine(lines.at(rate, unit), unit, stretch, terms));
    // Each rate counts by its density times the chance that a unit of that rate has made no claim so far.
    const likeliest = Math.max(...paths.map(({ logChance }) => logChance));
    const weights = paths.map(({ logChance }, n) => rates[n].weight * Math.exp(logChance - likeliest));
    const whole = sum(weights);
    if (!(whole > 0))
      throw cannotOutlast(
        unit.elapsed.map((x) => x || 0),
        parts.states[unit.initial.indexOf(1)],
      );
    const least = terms.repair === 'minimal' ? 0 : LEAST_WEIGHT;
    return paths.flatMap((path, n) => {
      path.weight = weights[n] / whole;
      if (!(path.weight > least)) return [];
      const standIns = lines.standIns?.(rates[n].rate, splits);
      return standIns?.map(({ parts, weight }) => ({ ...path, parts, weight: weight * path.weight })) ?? path;
    });
  };
}

/** Where each life has a way of its own through the clocks. */
function freePath(
  parts: ChainParts,
  unit: Unit,
  stretch: number,
  terms: CoverTerms,
  splits: number,
): ClaimPath {
  const { before, seenWithin } = unit;
  const seen = seenWithin?.map((limit, u) => Math.max(limit - (before[u] || 0), 0));
  // A life that has passed the limits of the records was last known to be running where it met them.
  const share =
    seen?.reduce((least, x, u) => (x < least * unit.elapsed[u] ? x / unit.elapsed[u] : least), 1) ?? 1;
  const elapsed = share < 1 ? unit.elapsed.map((x) => share * x) : unit.elapsed;
  const gap = unit.elapsed[0] - elapsed[0];
  const horizon = terms.ends[terms.ends.length - 1] - unit.wait + gap;
  const onChain = (times: readonly number[]): readonly number[] =>
    stretch === 1 ? times : times.map((x) => x / stretch);
  return {
    weight: 1,
    parts,
    pace: stretch,
    elapsed: onChain(elapsed),
    gap: gap / stretch,
    seen: seen && onChain(seen),
    boxes: boxesLeft(terms.region, { before, elapsed }, horizon, splits).map(({ sign, left }) => ({
      sign,
      left: onChain(left),
    })),
  };
}

/** With the logarithm of the chance that the life has shown no failure so far. */
function alongLine(
  line: UnitLine,
  unit: Unit,
  stretch: number,
  { region, repair }: CoverTerms,
): ClaimPath & { weight: number; logChance: number } {
  const { parts, shift, logSurvival } = line;
  const slopes = line.slopes.map((slope) => slope * stretch);
  const pace = slopes[0];
  const age = (unit.elapsed[0] - stretch * shift[0]) / pace;
  // The line runs through the unit's readings now. Any usage that was not read was at the same rate.
  const origin = unit.before.map((x, u) => {
    const earlier = Number.isNaN(x) ? (unit.before[0] * slopes[u]) / pace : x;
    return (
      earlier + (age > 0 && unit.elapsed[u] >= 0 ? unit.elapsed[u] - age * slopes[u] : stretch * shift[u])
    );
  });
  const lastSeen = unit.seenWithin
    ? Math.min(age, reachAlong([rectangle(unit.seenWithin)], origin, slopes))
    : age;
  // Under minimal repair the claims to come do not depend on those so far.
  const since = repair === 'minimal' ? age : lastSeen;
  return {
    weight: 1,
    parts,
    pace,
    elapsed: [since],
    gap: age - since,
    boxes: [{ sign: 1, left: [reachAlong(region, origin, slopes) - since] }],
    logSurvival,
    logChance: age > 0 ? logSurvival(lastSeen) : 0,
  };
}

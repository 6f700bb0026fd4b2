// The line along which a unit moves where it keeps its rate of use: under `usageRate: 'per-unit'`, or minimal repair.
import { livesOf } from '../../chain/model/assumptions.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { keepsRate, type RateComponent, unitRateOf } from '../../chain/model/unit-rate.js';
import { atomsOf, justAfter, reachAlong, rectangle } from '../../lattice/index.js';
import { pick } from '../../math/lists.js';
import { normalCdf, normalLogDensity, normalQuantile } from '../../math/normal.js';
import { gaussRule, lagrange } from '../../math/quadrature.js';
import { cornerRates } from '../../reliability/per-unit/index.js';
import type { Repair } from '../../reliability/warranty/repair.js';
import { type LogSurvival, logSurvivalOf } from '../../sojourn/hazard.js';
import { noSuchRate, revealedRate } from '../../sojourn/in-service.js';
import { lifeAtRate, slopesAt, usagesOf } from '../../sojourn/usage.js';
import type { CoverTerms, Unit } from './unit.js';

/** The model's clocks read `shift` + `slopes` × the one clock of the line. */
export interface UnitLine {
  readonly parts: ChainParts;
  readonly slopes: readonly number[];
  readonly shift: readonly number[];
  /** Of the unit's current life. */
  readonly logSurvival: LogSurvival;
}

export interface UnitLines {
  /** The distribution of the rate. */
  readonly components: readonly RateComponent[];
  readonly ageAxis: number;
  /** The rate that a unit's readings show, if they show one. */
  rateOf(unit: Unit, stretch: number): number | undefined;
  at(rate: number, unit: Unit): UnitLine;
  /** Where each rate has a chain of its own, some that stand for it, so that all rates share a few tables. */
  standIns?(rate: number, splits: number): { parts: ChainParts; weight: number }[];
}

/** Undefined where each life has a way of its own through the clocks. */
export function linesOf(parts: ChainParts, repair: Repair): UnitLines | undefined {
  if (parts.transitions.length === 0) return undefined;
  if (repair === 'minimal') return underMinimalRepair(parts);
  if (!keepsRate(parts)) return undefined;
  const { components, ageAxis, at } = unitRateOf(parts);
  const shift = parts.axes.map(() => 0);
  return {
    components,
    ageAxis,
    rateOf: (unit) => rateSinceStart(unit, ageAxis),
    standIns: at(1).parts === at(2).parts ? undefined : onGridOfRates((rate) => at(rate).parts),
    at(rate, { initial }) {
      const { parts, slopes } = at(rate);
      const choices = parts.transitions.filter(({ from }) => initial[from] === 1);
      const logSurvival =
        choices.length > 0 ? logSurvivalOf(livesOf({ ...parts, transitions: choices })) : () => 0;
      return { parts, slopes, shift, logSurvival };
    },
  };
}

/** The step in the logarithm of the rate. The coarsest division has twice that, which shows the error. */
const RATE_STEP = 0.3;

/** Lagrange's cubic in the logarithm of the rate. */
function onGridOfRates(chainAt: (rate: number) => ChainParts): UnitLines['standIns'] {
  const known = new Map<number, ChainParts>();
  const partsAt = (node: number): ChainParts => {
    const parts = known.get(node) ?? chainAt(Math.exp(node * RATE_STEP));
    known.set(node, parts);
    return parts;
  };
  return (rate, splits) => {
    if (rate === 0) return [{ parts: partsAt(-Infinity), weight: 1 }];
    const [place, stride] = [Math.log(rate) / RATE_STEP, splits > 1 ? 1 : 2];
    const nodes = [-1, 0, 1, 2].map((k) => stride * (Math.floor(place / stride) + k));
    return nodes.map((node, i) => ({ parts: partsAt(node), weight: lagrange(nodes, i, place) }));
  };
}

/** A unit's total usage over its total age; or that of its current life, or of its earlier ones, if no more was read. */
function rateSinceStart({ before, elapsed }: Unit, ageAxis: number): number | undefined {
  const read = [before, elapsed].filter((readings) => readings.length > 1 && !readings.some(Number.isNaN));
  const [age, usage] = [ageAxis, 1 - ageAxis].map((u) =>
    read.reduce((all, readings) => all + readings[u], 0),
  );
  return age > 0 ? usage / age : undefined;
}

function underMinimalRepair(parts: ChainParts): UnitLines {
  const { law, joint } = parts.transitions[0];
  const usages = usagesOf(joint ? [{ weight: 1, law: joint.law }] : livesOf(parts));
  if (!usages) {
    const plain = logSurvivalOf(livesOf(parts));
    const { points, lattices } = atomsOf(law, 0);
    const logSurvival: LogSurvival = points.length + lattices.length > 0 ? (x) => plain(justAfter(x)) : plain;
    return {
      components: [],
      ageAxis: 0,
      rateOf: () => 0,
      at: () => ({ parts, slopes: [1], shift: [0], logSurvival }),
    };
  }
  const [{ usage }] = usages;
  const clocks = joint?.axes ?? [0, 1];
  return {
    components: usages.map(({ weight, usage: { rate } }) => ({ weight, rate })),
    ageAxis: usage.ageAxis,
    rateOf(unit, stretch) {
      const { elapsed } = unit;
      const isRead = clocks.length > 1 && !elapsed.some(Number.isNaN);
      const own = isRead
        ? revealedRate(
            usage,
            elapsed.map((x) => x / stretch),
          )
        : undefined;
      const rate = (keepsRate(parts) ? rateSinceStart(unit, usage.ageAxis) : undefined) ?? own;
      if (rate === undefined || (rate >= 0 && lifeAtRate(usages, rate).logDensity > -Infinity)) return rate;
      throw noSuchRate(elapsed, parts.states[0]);
    },
    at: (rate) => ({
      parts,
      slopes: pick(slopesAt(usage, rate), clocks),
      shift: pick(usage.shift, clocks),
      logSurvival: lifeAtRate(usages, rate).logSurvival,
    }),
  };
}

/** A rate is averaged over its normal score, in which every distribution is equally wide, on panels between these. */
const SCORES = [-6, -4, -2, 0, 2, 4, 6];
/** Under minimal repair a cumulative hazard may grow so fast with the rate that far rarer ones count. */
const FAR_SCORES = [-20, -13, -9, ...SCORES, 9, 13, 20];

/** Rates with the weights of a rule for their distribution. Its panels end where the unit's claims bend most. */
export function likelyRates(
  { components, ageAxis }: UnitLines,
  { before, elapsed, wait, seenWithin }: Unit,
  { region, ends, repair }: CoverTerms,
  splits: number,
): { rate: number; weight: number }[] {
  const age = before[0] + elapsed[0];
  const kinks = (before.length < 2 ? [] : [region, ...(seenWithin ? [[rectangle(seenWithin)]] : [])])
    .flatMap((cover) => [
      ...cornerRates(cover, ageAxis),
      ...[age, age + ends[0] - wait, age + ends[ends.length - 1] - wait].map(
        (time) => (reachAlong(cover, [time, 0], [0, 1]) / time) ** (ageAxis === 0 ? 1 : -1),
      ),
    ])
    .filter((rate) => rate > 0 && rate < Infinity);
  const { nodes, weights } = gaussRule(4);
  const usual = repair === 'minimal' ? FAR_SCORES : SCORES;
  return components.flatMap(({ weight, rate: { family, shift } }) => {
    const scores = kinks.map((rate) =>
      normalQuantile(family.cdf(rate - shift), family.survival(rate - shift)),
    );
    const edges = [
      ...new Set([...usual, ...scores.filter((z) => Math.abs(z) < usual[usual.length - 1])]),
    ].sort((a, b) => a - b);
    return Array.from({ length: (edges.length - 1) * splits }, (_, panel) => {
      const k = Math.floor(panel / splits);
      const width = (edges[k + 1] - edges[k]) / splits;
      return nodes.map((node, i) => {
        const z = edges[k] + width * ((panel % splits) + node);
        const rate = shift + family.quantile(normalCdf(z), normalCdf(-z));
        return { rate, weight: weight * width * weights[i] * Math.exp(normalLogDensity(z)) };
      });
    }).flat();
  });
}

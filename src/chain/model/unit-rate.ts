// A rate of use that stays with the unit. Given its rate, a unit moves along a straight line through time, and its
// chain runs on one clock.
import { MarkovRenewalError, show } from '../../base/errors.js';
import { pick, sum } from '../../math/lists.js';
import { endlessLaw } from '../../sojourn/cure.js';
import { mixtureLaw, partsOf } from '../../sojourn/families/mixture.js';
import type { Law, Scalar, Usage } from '../../sojourn/law.js';
import { rayLaw } from '../../sojourn/ray.js';
import { shiftedLaw } from '../../sojourn/shift.js';
import { univariateLaw } from '../../sojourn/univariate.js';
import { slopesAt, stretchAt, type UsagePart } from '../../sojourn/usage.js';
import { type ChainParts, type Jump, marginalParts, oncePerLaw } from './parts.js';

export interface RateComponent {
  readonly weight: number;
  readonly rate: Scalar;
}

/** The chain of the units with one rate. */
export interface UnitAtRate {
  /** On one clock, with the states and the order of jumps of the whole. Rates share it where they only stretch time. */
  readonly parts: ChainParts;
  /** The clocks of the model read these times that clock. */
  readonly slopes: readonly number[];
}

export interface UnitRate {
  /** The distribution of the rate, as a mixture. */
  readonly components: readonly RateComponent[];
  /** On two clocks, which has the age. */
  readonly ageAxis: 0 | 1;
  at(rate: number): UnitAtRate;
}

/** Lives at a rate of 0 may never end. One this many times as long is as good, and keeps the slopes finite. */
const LONGEST_STRETCH = 1e100;

/** Whether results are averages over the rate, or are those of the one rate that a unit's readings show. */
export function keepsRate({ usageRate, transitions }: ChainParts): boolean {
  return usageRate === 'per-unit' && transitions.length > 0;
}

/** Of a chain that `keepsRate`, and whose rate is not known. */
export function unitRateOf(parts: ChainParts): UnitRate {
  const found = findUnitRate(parts);
  if (typeof found !== 'string') return found;
  throw new MarkovRenewalError('INVALID_MODEL', `usageRate is "per-unit", but ${found}.`);
}

/** The same for any chain with a transition; or, in words, why its units cannot keep one rate. */
export function findUnitRate(parts: ChainParts): UnitRate | string {
  const { transitions, states } = parts;
  const named = ({ from, to }: Jump): string =>
    `the sojourn from ${show(states[from])} to ${show(states[to])}`;
  const agesIn = oncePerLaw(agesOf);
  const lives: Age[][] = [];
  for (const jump of transitions) {
    const ages = agesIn(jump.joint?.law ?? jump.law);
    if (!ages)
      return `${named(jump)} has no rate: all must be of the family "usage-rate" or "accelerated-usage", or take no time`;
    if (ages.some(({ usage }) => usage.shift.some(Boolean)))
      return `${named(jump)} has a shift, during which usage is not rate × age; put the shift on its age`;
    lives.push(ages);
  }
  const leader = lives.findIndex((ages) => ages.length > 0);
  if (leader < 0) return 'no sojourn takes any time';
  const [{ usage: first, rates: components }] = lives[leader];
  const clocksOf = (n: number): readonly number[] => transitions[n].joint?.axes ?? [0, 1];
  const odd = lives.findIndex((ages, n) =>
    ages.some(
      ({ usage, rates }) =>
        clocksOf(n).join() !== clocksOf(leader).join() ||
        usage.ageAxis !== first.ageAxis ||
        !isSameRate(rates, components),
    ),
  );
  if (odd >= 0)
    return `${named(transitions[odd])} has another distribution of rates, and the whole model must have one`;

  const isShared = lives.flat().every(({ usage }) => usage.exponent === first.exponent);
  let shared: ChainParts | undefined;
  const stretchOf = (usage: Usage, rate: number): number => Math.min(stretchAt(usage, rate), LONGEST_STRETCH);
  const chainAt = (rate: number): ChainParts => {
    const lifeOf = oncePerLaw((law) => {
      const ages = (agesIn(law) ?? []).map(({ weight, life, usage }) => ({
        weight,
        law: scaled(life, stretchOf(usage, rate) / stretchOf(first, rate)),
      }));
      return ages.length > 0 ? mixtureLaw(ages) : law.marginal([0]);
    });
    return onOneClock(
      parts,
      transitions.map(({ joint, ...jump }) => ({ ...jump, law: lifeOf(joint?.law ?? jump.law) })),
    );
  };
  return {
    components,
    ageAxis: first.ageAxis,
    at: (rate) => ({
      parts: isShared ? (shared ??= chainAt(first.reference)) : chainAt(rate),
      slopes: pick(slopesAt(first, rate), clocksOf(leader)).map((slope) => slope * stretchOf(first, rate)),
    }),
  };
}

/**
 * The chain of a unit whose readings show its rate: every later sojourn lies on the same line. Readings of 0 show
 * nothing, and leave the chain as it is.
 */
export function atRevealedRate(parts: ChainParts, elapsed: readonly number[]): ChainParts {
  if (elapsed.every((reading) => reading === 0)) return parts;
  if (elapsed.length === 1) throw hiddenRate();
  const { at, ageAxis } = unitRateOf(parts);
  const rate = elapsed[1 - ageAxis] / elapsed[ageAxis];
  const unit = at(rate);
  const onLine = oncePerLaw((life) =>
    mixtureLaw(
      partsOf(life).map(({ weight, law }) => {
        const ray = rayLaw(law, unit.slopes);
        return { weight, law: law.isEndless ? endlessLaw(ray) : ray };
      }),
    ),
  );
  return {
    ...parts,
    transitions: unit.parts.transitions.map((jump, n) =>
      jump.law.isInstant() ? parts.transitions[n] : { ...jump, law: onLine(jump.law) },
    ),
    line: ageAxis === 0 ? [1, rate] : [rate, 1],
  };
}

export function hiddenRate(): MarkovRenewalError {
  return new MarkovRenewalError(
    'UNSUPPORTED',
    'elapsed has one reading, but the unit keeps a rate of use that only two clocks show; ask the model on both.',
  );
}

/** Of a chain that has a `line`. */
export function unitOnLine(parts: ChainParts, line: readonly number[]): UnitAtRate {
  const axis = line.indexOf(Math.max(...line));
  const { transitions } = marginalParts(parts, [axis]);
  return { parts: onOneClock(parts, transitions), slopes: line.map((slope) => slope / (line[axis] || 1)) };
}

function onOneClock(parts: ChainParts, transitions: readonly Jump[]): ChainParts {
  const { states, initial, exits, settings, warnings } = parts;
  return {
    states,
    axes: [parts.axes[0]],
    continuous: [true],
    initial,
    transitions,
    exits,
    settings,
    warnings,
  };
}

/** A distribution of the age at the reference rate, with that of the rate which goes with it. */
interface Age {
  readonly weight: number;
  readonly life: Law;
  readonly usage: Usage;
  readonly rates: readonly RateComponent[];
}

/**
 * None for a sojourn that takes no time, and else undefined unless every component is of a usage family. Lives that
 * never end count as one more age.
 */
function agesOf(law: Law): Age[] | undefined {
  if (law.points && law.isInstant()) return [];
  const groups = new Map<Scalar | undefined, UsagePart[]>();
  for (const {
    weight,
    law: { usage, isEndless },
  } of partsOf(law)) {
    if (!usage) return undefined;
    const key = isEndless ? undefined : usage.age;
    groups.set(key, [...(groups.get(key) ?? []), { weight, usage }]);
  }
  return Array.from(groups, ([age, group]) => {
    const [{ usage }] = group;
    const weight = sum(group.map((part) => part.weight));
    const life = shiftedLaw(univariateLaw(usage.age.family), [usage.age.shift]);
    const rates = [...new Set(group.map((part) => part.usage.rate))].map((rate) => ({
      weight: sum(group.map((part) => (part.usage.rate === rate ? part.weight : 0))) / weight,
      rate,
    }));
    return { weight, life: age ? life : endlessLaw(life), usage, rates };
  });
}

function scaled(life: Law, factor: number): Law {
  return factor === 1 || life.isEndless ? life : rayLaw(life, [factor]);
}

/** A family has three parameters at most, so a few quantiles tell its members apart. */
function isSameRate(a: readonly RateComponent[], b: readonly RateComponent[]): boolean {
  const isNear = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-9 * x;
  const isSame = (x: Scalar, y: Scalar): boolean =>
    x === y ||
    [0.01, 0.3, 0.7, 0.99].every((p) =>
      isNear(x.shift + x.family.quantile(p), y.shift + y.family.quantile(p)),
    );
  return (
    a.length === b.length &&
    a.every(({ weight, rate }, k) => isNear(weight, b[k].weight) && isSame(rate, b[k].rate))
  );
}

// What a spell shows as a part of its unit's history: it may start at a rounded reading, and share the unit's rate of use.
import { gaussRule } from '../../math/quadrature.js';
import { type Observing, SHARE_BELOW } from '../options.js';
import type { Case } from '../table.js';
import type { Evidence, Readings } from './evidence.js';
import { admitted, ended, running } from './readings.js';

type UnitReader = (spell: Case, how: Observing) => Evidence;

const stillRunning: UnitReader = ({ duration, cover }, how) => running(duration, cover, how);

export function evidenceOfEnd(spell: Case, how: Observing): Evidence {
  return how.keepsRate && spell.rate ? givenRate(ended, spell, how) : fromStart(ended, spell, how);
}

export function evidenceOfSuspension(spell: Case, how: Observing): Evidence {
  return how.keepsRate && spell.rate
    ? givenRate(stillRunning, spell, how)
    : fromStart(stillRunning, spell, how);
}

/** A unit's first spell came into the records before its rate was known. */
export function evidenceOfAdmission(spell: Case, how: Observing): Evidence {
  return how.keepsRate && spell.rate?.share === 0
    ? givenRate(admitted, spell, how)
    : fromStart(admitted, spell, how);
}

/** A unit of rounding below this share of the spread adds less than a thousandth to the variance. */
const FINE = 0.1;
/** Within so many units of 0 a density may change too fast to be taken at one point. */
const NEAR_ZERO = 2;
const NODES_NEAR_ZERO = 5;

/**
 * A difference of two rounded readings is counted from the first reading, but the spell began anywhere within the
 * unit that was rounded to it. On the first clock the term is averaged over that unit, unless its middle serves as well.
 */
function fromStart(read: UnitReader, spell: Case, how: Observing): Evidence {
  const { rounding, roundingMode, spreads } = how;
  if (!spell.isDifference || rounding.every((unit) => unit === 0)) return read(spell, how);
  const startingAt = (share: number): Evidence => {
    const delays = rounding.map((unit, u) => unit * ((u === 0 ? share : 0.5) - SHARE_BELOW[roundingMode]));
    const since = (readings: Readings): Readings => readings.map((x, u) => x - delays[u]);
    const { duration, entry, upper, truncation } = spell;
    return read(
      {
        ...spell,
        duration: since(duration),
        entry: entry?.map((x, u) => (x > 0 ? x - delays[u] : x)),
        upper: upper && since(upper),
        truncation: truncation && since(truncation),
      },
      how,
    );
  };
  const middle = startingAt(0.5);
  const isNearZero = spell.duration[0] < NEAR_ZERO * rounding[0];
  if (how.isMinimal || middle.kind === 'ray' || !(isNearZero || rounding[0] > FINE * spreads[0]))
    return middle;
  const { nodes, weights } = gaussRule(isNearZero ? NODES_NEAR_ZERO : 2);
  const parts = nodes.map((share, k) => ({ evidence: startingAt(share), logWeight: Math.log(weights[k]) }));
  return { kind: 'average', parts };
}

/** The unit's total age and usage, each at the middle of what its rounding allows. */
function totalsOf({ totals, readings }: NonNullable<Case['rate']>, how: Observing): number[] {
  return totals.map((total, u) => {
    const unit = how.rounding[u];
    return Math.max(total + readings * unit * (0.5 - SHARE_BELOW[how.roundingMode]), unit / 4);
  });
}

/** The rate of a unit that keeps it, as a density in its total usage. */
export function evidenceOfRate(rate: NonNullable<Case['rate']>, how: Observing): Evidence {
  const [age, usage] = totalsOf(rate, how);
  return { kind: 'rate', rate: usage / age, logWidth: Math.log((how.rounding[1] || 1) / age) };
}

/** Given its unit's rate a spell runs on one clock, and a bound on its usage is one on its age. */
function givenRate(read: UnitReader, spell: Case, how: Observing): Evidence {
  const [age, usage] = totalsOf(spell.rate as NonNullable<Case['rate']>, how);
  const rate = usage / age;
  const onAge = ([x, y]: Readings): Readings => [Number.isNaN(x) ? y / rate : x];
  const earlier = ([x, y]: Readings): Readings => [Math.max(Math.min(x, y / rate), Math.min(x, least))];
  // The rate is an estimate, and must not put a failure that was seen beyond a bound.
  const least = read === stillRunning ? 0 : onAge(spell.duration)[0] + how.rounding[0];
  const { duration, entry, upper, truncation, cover } = spell;
  const alone: Case = {
    ...spell,
    duration: onAge(duration),
    entry: entry && onAge(entry),
    upper: upper && onAge(upper),
    truncation: truncation && earlier(truncation),
    cover: cover && earlier(cover),
  };
  return {
    kind: 'given-rate',
    rate,
    age: fromStart(read, alone, { ...how, rounding: how.rounding.slice(0, 1) }),
  };
}

// Tallies at points in time, for any chain: where units keep their rates of use, they are averages over those.
import { checkRepair } from '../../chain/model/assumptions.js';
import { withCuredStates } from '../../chain/model/cured.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { keepsRate } from '../../chain/model/unit-rate.js';
import {
  type Estimate,
  rectangle,
  type Tally,
  tallyAt,
  type TallyQuestion,
  type Times,
} from '../../lattice/index.js';
import { pointsOf } from '../../lattice/tally/question.js';
import { dot } from '../../math/lists.js';
import { atEnds, averageOverUnits, type UnitReading } from '../per-unit/index.js';

/** For each tally, an estimate at each point of `times`. Progress stops short of 1. */
export function talliesAt(
  question: TallyQuestion & { readonly parts: ChainParts },
  times: Times,
): Estimate[] {
  const { parts, tallies, tolerance, scales } = question;
  // Minimal repair says nothing of a second sojourn among several states. A unit in service has its state twice.
  const goesOn = (): boolean =>
    parts.transitions.some(({ to }) => parts.transitions.some(({ from }) => from === to));
  if (parts.repair === 'minimal' && new Set(parts.states).size > 1 && goesOn()) checkRepair(parts, 'minimal');
  if (!keepsRate(parts)) return withCures(question, times);
  const places = pointsOf(times).map((k) => [[rectangle(k.map((i, u) => times[u][i]))]]);
  const allowed = (estimates: readonly Estimate[]): Float64Array[] => {
    const sizes = places.map((_, r) =>
      scales(
        estimates.map(({ values }) => values[r]),
        true,
      ),
    );
    return estimates.map((_, n) => Float64Array.from(sizes, (size) => tolerance * size[n]));
  };
  // A stay is asked on one clock, and all have the same discount.
  const rates = times.map(() =>
    tallies.reduce((rate, tally) => (tally.kind === 'stay' ? tally.rate : rate), 0),
  );
  const averages = averageOverUnits({ parts, places, rates, tolerance, allowed }, (group) => {
    const own = tallies.map((tally): Tally => {
      if (tally.kind === 'stay') return { ...tally, rate: group.discount };
      return 'axis' in tally ? { ...tally, axis: 0 } : tally;
    });
    const onOneClock = { ...question, parts: group.parts, tallies: own, tolerance: group.tolerance };
    return atEnds(group.units, (ends) => withCures(onOneClock, [ends])).map(({ values, errors }, n) => {
      const convert = (x: number, i: number): number => x * inModelUnits(tallies[n], group.units[i]);
      return { values: values.map(convert), errors: errors.map(convert) };
    });
  });
  return averages.map(({ values, errors }) => ({
    values: values.map((value) => Math.max(value, 0)),
    errors,
  }));
}

/** The lattice leaves out a clock that has no time. With none left it could not tell that a life never ends. */
function withCures(question: TallyQuestion & { readonly parts: ChainParts }, times: Times): Estimate[] {
  if (!times.every((list) => list.includes(Infinity))) return tallyAt(question, times);
  const { parts, original } = withCuredStates(question.parts);
  const tallies = question.tallies.map((tally): Tally => {
    if (!('states' in tally)) return tally;
    const members = new Set(tally.states);
    return { ...tally, states: [...original.keys()].filter((i) => members.has(original[i])) };
  });
  return tallyAt({ ...question, parts, tallies }, times);
}

/** What turns a tally on a unit's own clock into one on the model's. */
function inModelUnits(tally: Tally, { slopes, faces: [{ normal }] }: UnitReading): number {
  if (tally.kind === 'stay') return slopes[0];
  // A count rises along a clock only for the units whose time on that clock runs out first.
  if (tally.kind === 'slope') return normal[tally.axis] && normal[tally.axis] / dot(normal, slopes);
  return 1;
}

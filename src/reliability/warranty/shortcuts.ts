// Changes to a warranty's question that keep its answer and make the lattice's work far shorter.
import { oncePerLaw } from '../../chain/model/parts.js';
import {
  type Answer,
  isPlain,
  type Piece,
  type Question,
  type Region,
  totalRewards,
  withFirstJumps,
} from '../../lattice/index.js';
import { mixtureLaw, partsOf } from '../../sojourn/families/mixture.js';
import type { Law } from '../../sojourn/law.js';
import { quickLaw } from '../../sojourn/quick.js';
import { rateRange, shearedLaw } from '../../sojourn/sheared.js';

/** Under a discount that falls by more than e to this power, the cost may come of sojourns too rare for quick cells. */
const STEEPEST = 4;
/** Usage rates count as narrow where the largest is at most this many times the least. */
const NARROW = 3;
/** The share of a rate's law, at each end, that counts for nothing beside rounding. */
const TAIL = 1e-15;
/** A sloping edge takes longer to read than a box, which for more pieces than this outweighs the coarser lattice. */
const MOST_SLOPING = 200;

export function solveCosts(question: Question, regions: readonly Region[]): Answer {
  return totalRewards(...shortened(question, regions, true));
}

/** `takesFirstJumps` allows a path's first jump to be taken from its law. */
export function shortened(
  asked: Question,
  regions: readonly Region[],
  takesFirstJumps: boolean,
): [Question, readonly Region[]] {
  const question = takesFirstJumps ? withFirstJumps(asked, regions) : asked;
  const pieces = regions.flat();
  const isSteep = (rate: number, u: number): boolean =>
    pieces.some(({ extent }) => rate * extent[u] > STEEPEST);
  if (question.rates.some(isSteep)) return [question, regions];
  const range = narrowRange(question);
  if (!range || !needsShear(pieces, range)) return [withLaws(question, quickLaw), regions];

  // With a narrow rate, all the cost lies on a thin ridge, and a corner on that ridge needs a lattice fine enough to
  // see its width. Usage less the least rate × age is a clock on which the same ridge is wide.
  const [base, top] = range;
  const shear = (law: Law): Law =>
    mixtureLaw(partsOf(law).map((part) => ({ weight: part.weight, law: shearedLaw(part.law, base) })));
  const [onAge, onUsage] = question.rates;
  return [
    { ...withLaws(question, shear), rates: [onAge + base * onUsage, onUsage] },
    regions.map((region) => region.map((piece) => shearedBox(piece, base, top))),
  ];
}

function withLaws(question: Question, change: (law: Law) => Law): Question {
  const changed = oncePerLaw(change);
  return { ...question, jumps: question.jumps.map((jump) => ({ ...jump, law: changed(jump.law) })) };
}

/** Rates a little below and above those of all the sojourns, if these are narrow. */
function narrowRange({ jumps }: Question): number[] | undefined {
  let [least, most, steepest] = [Infinity, 0, 1];
  for (const law of new Set(jumps.flatMap((jump) => partsOf(jump.law).map((part) => part.law)))) {
    const range = rateRange(law, TAIL);
    if (!range) return undefined;
    [least, most] = [Math.min(least, range[0]), Math.max(most, range[1])];
    steepest = Math.max(steepest, law.usage?.exponent ?? 0);
  }
  // A difference of two rates that is under a millionth of them would have few digits.
  const base = least * (1 - 1e-6);
  // The new clock's reading at a failure, (rate − base) / rateᵉˣᵖᵒⁿᵉⁿᵗ, must rise with the rate.
  const rises = steepest * (most - base) < most;
  return base > 0 && most <= NARROW * least && rises ? [base, most * (1 + 1e-6)] : undefined;
}

function needsShear(pieces: readonly Piece[], [base, top]: readonly number[]): boolean {
  const onRidge = ({ limits: [age, used] }: Piece): boolean => used > base * age && used < top * age;
  const areBoxes = isPlain(pieces) && pieces.every(({ slopes }) => !slopes);
  return pieces.length <= MOST_SLOPING && areBoxes && pieces.some(onRidge);
}

function shearedBox({ sign, limits: [age, used] }: Piece, base: number, top: number): Piece {
  const oldest = Math.min(age, used / base);
  if (used === 0 || used >= top * age)
    return { sign, limits: [oldest, Infinity], extent: [oldest, Infinity] };
  return {
    sign,
    limits: [age, Infinity],
    slopes: [base / used, 1 / used],
    extent: [oldest, (top - base) * Math.min(oldest, used / top)],
  };
}

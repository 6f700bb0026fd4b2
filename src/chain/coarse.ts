// Whether a grid is too coarse to trust. It rounds each sojourn to the nearest multiple of its step, and a result is
// off by about as much as that moves the mean of a sojourn.
import { MarkovRenewalError, show } from '../base/errors.js';
import { asWarnings, type Notice, noticesOf } from '../base/notice.js';
import { sum } from '../math/lists.js';
import { type MatrixSequence, setWarnings } from '../algebra/sequence.js';
import type { Law } from '../sojourn/law.js';
import { reachedFrom } from './model/graph.js';
import { type ChainParts, type Jump, oncePerLaw } from './model/parts.js';
import { meanOn } from './moments/moments.js';

/** The share of its mean by which rounding may move a sojourn in silence. */
const MOST_SHIFT = 0.01;
/** That share is found to within this. */
const RESOLUTION = 0.002;
/** Rounding moves a time by at most half a step, which for a time of more steps than this is within the resolution. */
const MOST_STEPS = 0.5 / RESOLUTION;
/** Enough halvings of a step to reach any mean that matters beside it. */
const MOST_HALVINGS = 80;

/** Gives `result` the chain's warnings, and one for each clock whose step is too coarse for the sojourn of one of `jumps`. */
export function warnIfCoarse(
  result: MatrixSequence,
  parts: ChainParts,
  jumps: readonly Jump[],
): MatrixSequence {
  const warnings = parts.axes.flatMap((_, axis) => coarseStep(parts, axis, result.horizon[axis], jumps));
  return setWarnings(
    result,
    asWarnings([...noticesOf(result.warnings), ...noticesOf(parts.warnings), ...warnings]),
  );
}

/** The jumps that can be made from `start` on, up to the first entry into `target`. */
export function jumpsFrom(parts: ChainParts, start = parts.initial, target?: number): Jump[] {
  const visited = reachedFrom(
    parts.transitions.filter(({ to }) => to !== target),
    start.map((probability) => probability > 0),
  );
  return [...parts.transitions, ...parts.exits].filter(({ from }) => visited[from]);
}

function coarseStep(
  { axes, states }: ChainParts,
  axis: number,
  last: number,
  jumps: readonly Jump[],
): Notice[] {
  const { name, step } = axes[axis];
  if (step === undefined) return [];
  const shiftOf = oncePerLaw((law) =>
    roundingShift(axes.length > 1 ? law.marginal([axis]) : law, step, last),
  );
  const moved = jumps.filter(({ law }) => Math.abs(shiftOf(law)) > MOST_SHIFT);
  if (moved.length === 0) return [];
  const worst = moved.reduce((a, b) => (Math.abs(shiftOf(b.law)) > Math.abs(shiftOf(a.law)) ? b : a));
  const shift = shiftOf(worst.law);
  const change = `${Number((100 * Math.abs(shift)).toPrecision(2))}% ${shift > 0 ? 'longer' : 'shorter'}`;
  const others = new Set(moved.map(({ from }) => states[from])).size - 1;
  const more = others === 0 ? '' : `, and moves those in ${others} more state${others > 1 ? 's' : ''}`;
  return [
    {
      code: 'coarse-step',
      text: `The step ${step} on the clock ${show(name)} is coarse: rounding to it makes a mean stay in ${show(states[worst.from])} about ${change}${more}, so the result can be far off; set \`step\` shorter, or ask for a measure with \`at\`.`,
    },
  ];
}

/**
 * E[rounded X − X] as a share of E[X], for a law on one clock. Only times up to index `last` are rounded, as later ones
 * never show. A share that is surely within `MOST_SHIFT` is given as 0.
 */
function roundingShift(law: Law, step: number, last: number): number {
  const count = Math.min(last, MOST_STEPS) + 1;
  const ends = [0, ...Array.from({ length: count }, (_, k) => (k + 0.5) * step)];
  let pieces = ends.map((end): RoundedSpan => ({ end, unevenness: 1, isFirstHalf: false }));
  const hasDensity = !law.points && !law.parts && !law.lattice(0);
  for (let halvings = 0; ; halvings++) {
    const cells = law.cells([Float64Array.from(pieces, ({ end }) => end)]);
    // Each piece's mass is taken to lie at its middle, which can be wrong by the piece's `slack`.
    const slack = pieces.map(() => 0);
    let [shift, mean] = [0, cells[pieces.length] * ends[count]];
    for (let n = 1; n < pieces.length; n++) {
      const [start, { end, isFirstHalf }] = [pieces[n - 1].end, pieces[n]];
      if (hasDensity && isFirstHalf) {
        pieces[n].unevenness = pieces[n + 1].unevenness =
          Math.abs(cells[n] - cells[n + 1]) / (cells[n] + cells[n + 1]) || 0;
      }
      const middle = (start + end) / 2;
      shift += cells[n] * (Math.round(middle / step) * step - middle);
      mean += cells[n] * middle;
      slack[n] = pieces[n].unevenness * cells[n] * (end - middle);
    }
    const error = sum(slack);
    if (!(Math.abs(shift) + error > MOST_SHIFT * mean)) return 0;
    if (error <= RESOLUTION * mean || halvings === MOST_HALVINGS) return shift / wholeMean(law, mean);
    pieces = pieces.flatMap((piece, n) => {
      const rest = { ...piece, isFirstHalf: false };
      if (slack[n] < error / pieces.length) return [rest];
      return [{ ...piece, end: (pieces[n - 1].end + piece.end) / 2, isFirstHalf: true }, rest];
    });
  }
}

/** The times after the piece before, up to `end`. */
interface RoundedSpan {
  readonly end: number;
  /** 1 if its mass may lie anywhere. Less for a density that fell into nearly equal halves when this piece was made. */
  unevenness: number;
  /** Whether it and the next have just been made from one. */
  readonly isFirstHalf: boolean;
}

/** A mean that cannot be had must not stop a result that does not need it: the part within the grid stands in. */
function wholeMean(law: Law, withinGrid: number): number {
  try {
    return meanOn(law, 0);
  } catch (error) {
    if (error instanceof MarkovRenewalError) return withinGrid;
    throw error;
  }
}

// From the numbers at the nodes to a tally at any time between them.
import { accumulate, pointCount } from '../../base/box.js';
import { justBefore } from '../atoms.js';
import type { Ruler } from '../clock.js';
import { CUBIC } from '../cubic.js';
import { contract, nodeAt, NOTHING, type Stencil, upTo } from '../integrate.js';
import type { LatticeField } from './entries.js';
import type { Tally } from './question.js';

export interface TallyReader {
  /** The tally at a time that is moved by `shift` cells along `axis`. */
  at(time: readonly number[], axis: number, shift: number): number;
  /** What the noise of the field comes to in that. */
  readonly noise: number;
}

/** Takes over `field`, which is the presence or the flow that the tally is about. */
export function readerOf(tally: Tally, field: LatticeField, rulers: readonly Ruler[]): TallyReader {
  if (tally.kind === 'stay') return stayReader(field, rulers[0], tally.rate);
  const summed = rulers.map((_, u) => tally.kind !== 'presence' && u !== ownAxis(tally));
  const lattice = { rulers, sums: summedAlong(field.values, rulers, summed) };
  const terms = pointCount(rulers.map(({ last }, u) => (summed[u] ? last : 0)));
  const perCell = tally.kind === 'slope' ? rulers[tally.axis].step : 1;
  return {
    at: (time, axis, shift) =>
      contract(
        lattice,
        rulers.map((ruler, u) => stencilOf(tally, ruler, u, time[u], u === axis ? shift : 0)),
      ),
    noise: (field.noise * Math.sqrt(terms)) / perCell,
  };
}

/**
 * How far a tally would be out if all of `flow` within `cells` of a time, moved by `shift` cells on the clock `axis`,
 * were misplaced. Takes over `flow`.
 */
export function nearbyReader(
  tally: Tally,
  flow: Float64Array,
  rulers: readonly Ruler[],
  axis: number,
  cells: number,
): (time: readonly number[], shift: number) => number {
  const summed = rulers.map((_, u) => u !== axis && u !== ownAxis(tally));
  const lattice = { rulers, sums: summedAlong(flow, rulers, summed) };
  const { step } = rulers[axis];
  const weightAt = (time: number): number => {
    if (tally.kind === 'stay') return cells * step * Math.exp(-tally.rate * Math.max(time - cells * step, 0));
    if (ownAxis(tally) !== axis) return 1;
    return tally.kind === 'slope' ? 1 / step : 0;
  };
  return (time, shift) => {
    const window = {
      first: Math.round(time[axis] / step) + shift - cells,
      weights: new Array<number>(2 * cells + 1).fill(weightAt(time[axis] + shift * step)),
    };
    return Math.abs(
      contract(
        lattice,
        rulers.map((ruler, u) => (u === axis ? window : stencilOf(tally, ruler, u, time[u], 0))),
      ),
    );
  };
}

/** The clock along which a tally is not a running total, if any. */
function ownAxis(tally: Tally): number | undefined {
  return 'axis' in tally ? tally.axis : undefined;
}

function summedAlong(
  values: Float64Array,
  rulers: readonly Ruler[],
  summed: readonly boolean[],
): Float64Array {
  const horizon = rulers.map(({ last }) => last);
  horizon.forEach((last, u) => summed[u] && accumulate(values, [last], pointCount(horizon.slice(u + 1))));
  return values;
}

function stencilOf(tally: Tally, ruler: Ruler, axis: number, time: number, shift: number): Stencil {
  if (axis !== ownAxis(tally)) return upTo(ruler, time, shift);
  const { smooth, step } = ruler;
  if (tally.kind === 'slope') return smooth ? interpolation(time / step + shift, 1 / step) : NOTHING;
  const node = nodeAt(ruler, time);
  return !smooth && node * step > justBefore(time) ? { first: node, weights: [1] } : NOTHING;
}

function interpolation(cells: number, factor: number): Stencil {
  const cell = Math.floor(cells);
  return { first: cell + CUBIC.offset, weights: CUBIC.values(cells - cell).map((weight) => factor * weight) };
}

/**
 * On an exact ruler the presence is constant from one node to the next, so its integral is a sum. On a smooth one that
 * sum is the trapezoid rule for ∫ g dP, with g(x) the discounted time from x to the node, and Euler and Maclaurin's
 * term for the kink of g at that node makes it as accurate as the lattice.
 */
function stayReader({ values: presence, noise }: LatticeField, ruler: Ruler, rate: number): TallyReader {
  const { step, last, smooth } = ruler;
  const worth = (node: number, length: number): number =>
    Math.exp(-rate * node * step) * (rate * length === 0 ? length : -Math.expm1(-rate * length) / rate);
  const sums = presence.map((_, k) => (k === 0 ? 0 : presence[k - 1] * worth(k - 1, step)));
  accumulate(sums, [last]);
  if (smooth) {
    for (let k = 1; k <= last; k++)
      sums[k] += (step / 12) * Math.exp(-rate * k * step) * (presence[k] - presence[k - 1]);
  }
  return {
    at([time], _, shift) {
      if (smooth) return contract({ rulers: [ruler], sums }, [interpolation(time / step + shift, 1)]);
      const node = nodeAt(ruler, time);
      return sums[node] + presence[node] * worth(node, Math.max(time - node * step, 0));
    },
    noise: noise * worth(0, (last + 1) * step),
  };
}

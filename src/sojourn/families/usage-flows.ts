// The cells of a usage law, from the flow of units across their sides.
//
// A unit moves along a straight line until it fails. What fails in a cell is the units that leave it failed less those
// that enter it failed, or equally those that enter it working less those that leave it working. The flow across one
// side is an integral over the rates whose lines meet that side.
import { log } from '../../math/elementary.js';
import { countBelow } from '../../math/sums.js';
import type { Cuts, Usage } from '../law.js';
import { emptyCells } from '../tables.js';
import { stretchAt } from '../usage.js';
import { RateIntegrals, RatePanels } from './rate-panels.js';

/** Quick cells can do with less where no shift puts a kink in the integrand: the integrals are then far more exact. */
const TOLERANCE = { careful: 1e-13, smooth: 2e-12 };

export interface UsageCells {
  cells(cuts: Cuts): Float64Array;
  quickCells(cuts: Cuts): Float64Array;
}

/** Of (T, (R − base) T), for a `base` that the rate is all but surely above. The law's shift is left to the caller. */
export function usageCells(usage: Usage, base = 0): UsageCells {
  const { age, rate } = usage;
  let panels: RatePanels[] | undefined;

  /**
   * For each cell, the flow of failed units out of it less that into it, or the reverse for `working` ones. `sizes`
   * gets the flows that were subtracted, to which the error is in proportion.
   */
  const netFlows = (cuts: Cuts, working: boolean, sizes?: Float64Array): Float64Array => {
    // A cut times these factors is the age at the reference rate that matches it.
    panels ??= [
      new RatePanels(rate.family, (r) => 1 / stretchAt(usage, r + rate.shift)),
      new RatePanels(rate.family, (r) => perUsage(usage, r + rate.shift, base)),
    ];
    const tail = working ? age.family.survival : age.family.cdf;
    const monotone = (x: number): number => tail(x - age.shift);
    const tolerance = sizes || age.shift !== 0 || rate.shift !== 0 ? TOLERANCE.careful : TOLERANCE.smooth;
    const cells = emptyCells(cuts);
    const width = cuts[1].length + 1;
    const firsts = cuts.map((axis) => countBelow(axis, Number.MIN_VALUE));
    const inner = cuts.map((axis, u) => axis.subarray(firsts[u], countBelow(axis, Infinity)));
    const origin = firsts[0] * width + firsts[1];
    const corners = cornerRates(inner, base - rate.shift);

    panels.forEach((own, u) => {
      const count = inner[1 - u].length;
      const points = new Float64Array(count);
      const matter = sizes ? undefined : ([count > 0 ? u : 0, Math.max(count + u, 1)] as const);
      const integrals = new RateIntegrals(own, monotone, points, tolerance, matter);
      const [corner, cell] = [walk(u, count - 1, inner[1].length), walk(u, count, width)];
      inner[u].forEach((cut, n) => {
        for (let k = 0, at = corner.start + n * corner.across; k < count; k++, at += corner.along)
          points[k] = corners[at];
        const flows = integrals.at(cut);
        const { start, across, along } = cell;
        for (let k = 0, at = origin + start + n * across; k <= count; k++, at += along) {
          const flow = working ? -flows[k] : flows[k];
          cells[at] += flow;
          cells[at + across] -= flow;
          if (sizes) sizes[working ? at : at + across] += flows[k];
        }
      });
    });
    // Every unit starts working at the origin, and has failed by the end.
    cells[working ? origin : origin + inner[0].length * width + inner[1].length] += 1;
    return cells;
  };

  return {
    quickCells: (cuts) => netFlows(cuts, false),
    cells(cuts) {
      const [failedSizes, workingSizes] = [emptyCells(cuts), emptyCells(cuts)];
      const [cells, others] = [netFlows(cuts, false, failedSizes), netFlows(cuts, true, workingSizes)];
      for (let at = 0; at < cells.length; at++)
        cells[at] = Math.max(failedSizes[at] <= workingSizes[at] ? cells[at] : others[at], 0);
      return cells;
    },
  };
}

/**
 * How to go through a table in C order along the cuts of axis `u`, by rising rate. On a cut of age the rate rises with
 * usage; on a cut of usage it falls with age, so the walk starts in the row `lastRow`.
 */
function walk(u: number, lastRow: number, width: number): { start: number; across: number; along: number } {
  return u === 0
    ? { start: 0, across: width, along: 1 }
    : { start: lastRow * width, across: 1, along: -width };
}

/** 1 / ((rate − base) × stretch), as one power, since a tiny rate and its stretch may each leave the range of doubles. */
function perUsage(usage: Usage, rate: number, base: number): number {
  if (rate <= base) return Infinity;
  const perRate = 1 / stretchAt({ ...usage, exponent: usage.exponent - 1 }, rate) / usage.reference;
  return perRate * (rate / (rate - base));
}

/** For each corner of the cells, in C order, the logarithm of `offset` plus the rate whose line passes through it. */
function cornerRates([ages, usages]: Cuts, offset: number): Float64Array {
  const corners = emptyCells([ages.subarray(1), usages.subarray(1)]);
  const logUsages = usages.map(log);
  for (let i = 0, at = 0; i < ages.length; i++) {
    const logAge = log(ages[i]);
    for (let j = 0; j < usages.length; j++, at++)
      corners[at] = offset === 0 ? logUsages[j] - logAge : log(Math.max(usages[j] / ages[i] + offset, 0));
  }
  return corners;
}

// The cells of a usage law, from the flow of units across their sides.
//
// A unit moves along a straight line until it fails. What fails in a cell is the units that leave it failed less those
// that enter it failed, or equally those that enter it working less those that leave it working. The flow across one
// side is an integral over the rates whose lines meet that side.
import { pointCount } from '../../base/box.js';
import { addFlows, cornerRates } from '../../kernels/laws/flows.js';
import { type Columns, withColumns } from '../../kernels/laws/kernels.js';
import { NODES, type PanelJob, panelTables } from '../../kernels/laws/panel.js';
import { packTail } from '../../kernels/laws/tails.js';
import { pow } from '../../math/elementary.js';
import { countBelow } from '../../math/sums.js';
import type { Cuts, Usage } from '../law.js';
import { emptyCells, lastCell } from '../tables.js';
import { stretchAt } from '../usage.js';
import { RatePanels } from './rate-panels.js';

/** Quick cells can do with less where no shift puts a kink in the integrand: the integrals are then far more exact. */
const TOLERANCE = { careful: 1e-13, smooth: 2e-12 };
/** Cuts are taken in blocks of about this many flows, which stay in the cache. */
const BLOCK = 2 ** 14;
/** The cells in a band of a careful table. */
const BAND = 2 ** 20;

export interface UsageCells {
  cells(cuts: Cuts): Float64Array;
  quickCells(cuts: Cuts): Float64Array;
}

/** One table in the making. */
interface FlowTable {
  readonly columns: Columns;
  /** Whether it is of the flows of working units into each cell less those out, or of failed ones the other way. */
  readonly working: boolean;
  readonly cells: Float64Array;
  /** The flows that were subtracted, to which the error is in proportion. Quick cells have none. */
  readonly sizes?: Float64Array;
}

/** Of (T, (R − base) T), for a `base` that the rate is all but surely above. The law's shift is left to the caller. */
export function usageCells(usage: Usage, base = 0): UsageCells {
  const { age, rate } = usage;
  const backend = age.family.logTime ? usage.backend : 'ts';
  let panels: RatePanels | undefined;

  const addNetFlows = (cuts: Cuts, table: FlowTable): void => {
    // A cut times these factors is the age at the reference rate that matches it.
    panels ??= new RatePanels(rate.family, [
      (r) => 1 / stretchAt(usage, r + rate.shift),
      (r) => perUsage(usage, r + rate.shift, base),
    ]);
    const { columns, working, cells, sizes } = table;
    const width = cuts[1].length + 1;
    const firsts = cuts.map((axis) => countBelow(axis, Number.MIN_VALUE));
    const inner = cuts.map((axis, u) => axis.subarray(firsts[u], countBelow(axis, Infinity)));
    const origin = firsts[0] * width + firsts[1];
    for (const u of [0, 1]) {
      // Along a cut of age the rate rises with usage. Along one of usage it falls with age, so that goes backwards.
      const others = columns.column(inner[1 - u]);
      if (u === 1) others.reverse();
      const [first, across, along] =
        u === 0 ? [origin, width, 1] : [origin + others.length * width, 1, -width];
      const job = jobOf(usage, table, u, inner[u].length, others.length);
      for (let n = 0; n < inner[u].length; n += job.cuts.length) {
        const block = inner[u].subarray(n, n + job.cuts.length);
        job.cuts.set(block);
        columns.run(
          cornerRates,
          job.cuts,
          block.length,
          others,
          others.length,
          u,
          base - rate.shift,
          job.points,
        );
        panels.integrate(columns, job, u, block.length);
        const add = (target: Float64Array, factor: number, isBeyond: boolean): void => {
          const start = first + (n + Number(isBeyond)) * across;
          columns.run(
            addFlows,
            job.integrals,
            block.length,
            job.stretches,
            factor,
            target,
            start,
            across,
            along,
          );
        };
        add(cells, working ? -1 : 1, false);
        add(cells, working ? 1 : -1, true);
        if (sizes) add(sizes, 1, !working);
      }
    }
    // Every unit starts working at the origin, and has failed by the end.
    cells[working ? origin : origin + inner[0].length * width + inner[1].length] += 1;
  };

  const withTables = (
    cuts: Cuts,
    count: number,
    work: (columns: Columns, size: number) => Float64Array,
  ): Float64Array => {
    const size = pointCount(lastCell(cuts));
    const jobs = 2 * (6 * Math.min(BLOCK, size) + 5 * (cuts[0].length + cuts[1].length) + NODES * NODES);
    return withColumns(backend, count * (size + jobs), (columns) => columns.keep(work(columns, size)));
  };

  const carefulCells = (cuts: Cuts): Float64Array =>
    withTables(cuts, 4, (columns, size) => {
      const [failed, lasting] = [false, true].map((working) => {
        const table = { columns, working, cells: columns.column(size), sizes: columns.column(size) };
        addNetFlows(cuts, table);
        return table;
      });
      const { cells } = failed;
      for (let at = 0; at < size; at++)
        cells[at] = Math.max(failed.sizes[at] <= lasting.sizes[at] ? cells[at] : lasting.cells[at], 0);
      return cells;
    });

  return {
    quickCells: (cuts) =>
      withTables(cuts, 1, (columns, size) => {
        const cells = columns.column(size);
        addNetFlows(cuts, { columns, working: false, cells });
        return cells;
      }),
    cells: (cuts) => inBands(cuts, carefulCells),
  };
}

/** A large table in bands of rows, so that the four tables behind each band stay small. */
function inBands([ages, usages]: Cuts, cellsOf: (cuts: Cuts) => Float64Array): Float64Array {
  const width = usages.length + 1;
  const rows = Math.ceil(BAND / width);
  if (ages.length <= rows) return cellsOf([ages, usages]);
  const cells = emptyCells([ages, usages]);
  for (let first = 0; first <= ages.length; first += rows) {
    // A band starts from the last cut of the one before, and its row of all younger ages is dropped.
    const skipped = Math.min(first, 1);
    const band = cellsOf([ages.subarray(first - skipped, first + rows), usages]);
    cells.set(band.subarray(skipped * width, (skipped + rows) * width), first * width);
  }
  return cells;
}

/** For a block of the `count` cuts of axis `u`, each of which meets `others` cuts of the other. */
function jobOf(
  { age, rate }: Usage,
  { columns, working, sizes }: FlowTable,
  u: number,
  count: number,
  others: number,
): PanelJob {
  const stretches = others + 1;
  const block = Math.min(count, Math.ceil(BLOCK / stretches));
  const tail = packTail(columns, age.family, age.shift, working);
  const { transform, weights } = panelTables();
  // Quick cells are right relative to the flows up to the last cut of the other clock.
  const [firstThatMatters, endThatMatters] = sizes ? [0, 0] : [others > 0 ? u : 0, Math.max(others + u, 1)];
  return columns.record({
    stretches,
    tolerance: sizes || age.shift !== 0 || rate.shift !== 0 ? TOLERANCE.careful : TOLERANCE.smooth,
    firstThatMatters,
    endThatMatters,
    tail: tail.packed,
    transform: columns.column(transform),
    weights: columns.column(weights),
    factors: columns.column(NODES),
    densities: columns.column(NODES),
    cuts: columns.column(block),
    points: columns.column(block * others),
    integrals: columns.column(block * stretches),
    found: columns.column(block),
    pending: columns.column(block),
    scratch: columns.column(2 * block + stretches + 4),
    tailAt: tail.at,
  });
}

/** 1 / ((rate − base) × stretch), as one power, since a tiny rate and its stretch may each leave the range of doubles. */
function perUsage({ reference, exponent }: Usage, rate: number, base: number): number {
  if (rate <= base) return Infinity;
  return (1 / pow(rate / reference, 1 - exponent) / reference) * (rate / (rate - base));
}

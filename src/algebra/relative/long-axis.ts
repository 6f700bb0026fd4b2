// Relative accuracy on one long axis without quadratic time: products and renewal equations, entry by entry, over the
// product of two lines. Each function gives undefined where it does not apply, and the caller then sums directly.
import { MarkovRenewalError } from '../../base/errors.js';
import { holding } from '../../base/limits.js';
import { largestOf } from '../operands.js';
import type { Settings } from '../options.js';
import { MatrixSequence } from '../sequence.js';
import type { Vectors } from '../sparse/batches.js';
import type { SparseKernel, SparseTerm } from '../sparse/kernel.js';
import { resized } from '../termwise.js';
import { type Floor, lineProduct } from './line-product.js';
import { cut, hasMoreThan, type Line, type IndexRange, windowOf } from './line.js';

/** Up to this many terms in a table, direct sums are no slower. It is also the longest stretch solved by them. */
const MOST_DIRECT = 2048;
/** Up to this size, no sum of products of two numbers overflows. */
const LARGEST = 1e140;

/** Whether this is the kind of problem that the functions below may take. */
export function isLongAxis(horizon: readonly number[], { accuracy }: Settings): boolean {
  return accuracy === 'relative' && horizon.length === 1 && horizon[0] > 2 * MOST_DIRECT;
}

/** A matrix sequence as a kernel with a table for each entry that is not zero throughout. */
export function byEntries(sequence: MatrixSequence): SparseKernel {
  const { horizon, rows, cols } = sequence;
  const tables: MatrixSequence[] = [];
  const terms = entriesOf(sequence, horizon[0] + 1).flatMap((values, entry) => {
    if (!hasMoreThan(values, 0)) return [];
    const table = tables.push(MatrixSequence.create(horizon, 1, 1, {}, values)) - 1;
    return [{ from: Math.floor(entry / cols), to: entry % cols, weight: 1, table }];
  });
  return { rows, cols, tables, terms };
}

/** a * b, written to `target()`. */
export function convolveByLines(
  a: MatrixSequence,
  b: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
  target: () => MatrixSequence,
): MatrixSequence | undefined {
  if (!isLongAxis(horizon, settings)) return undefined;
  return writtenTo(target, multiplyByLines(byEntries(a), { sequence: b, areRows: false }, horizon, settings));
}

export function writtenTo(
  target: () => MatrixSequence,
  found: MatrixSequence | undefined,
): MatrixSequence | undefined {
  if (!found) return undefined;
  const result = target();
  result.data.set(found.data);
  return result;
}

/** q * x, or x * q for rows. */
export function multiplyByLines(
  q: SparseKernel,
  x: Vectors,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence | undefined {
  const { sequence, areRows } = x;
  if (!serves(q, sequence, horizon, settings) || sequence.horizon[0] < MOST_DIRECT) return undefined;
  const length = horizon[0] + 1;
  const [rows, cols] = areRows ? [sequence.rows, q.cols] : [q.rows, sequence.cols];
  return holding(length * (2 * rows * cols + 2 * sequence.rows * sequence.cols), 'This computation', () => {
    const sources = entriesOf(sequence, length);
    const sums = Array.from({ length: rows * cols }, () => new Float64Array(length));
    const whole = { start: 0, end: length };
    linksOf(q, x).forEach((link, done, links) => {
      carry(link, sources, whole, sums, whole, settings);
      settings.onProgress?.((done + 1) / links.length);
    });
    return joined(sums, rows, cols, whole);
  });
}

/** A solver of L = g + q * L by the usual means. It alone answers for q(0). */
export type PlainSolver = (
  q: SparseKernel,
  g: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
) => MatrixSequence;

/** A term of the default solution is believed if it is at least this share of the largest in its entry. */
const BELIEVED = 1e-9;

/**
 * L = g + q * L, or L = g + L * q for rows, by halving: the first half of a stretch is solved, its effect is added to the
 * forcing of the second half, and that is solved. Where the default solution shows that L is large, the far tails of
 * those effects need no care.
 */
export function solveByLines(
  q: SparseKernel,
  g: Vectors,
  horizon: readonly number[],
  settings: Settings,
  solvePlainly: PlainSolver,
): MatrixSequence | undefined {
  if (!serves(q, g.sequence, horizon, settings)) return undefined;
  const { rows, cols } = g.sequence;
  const whole = { start: 0, end: horizon[0] + 1 };
  const quiet = { ...settings, onProgress: undefined };
  const links = linksOf(q, g);
  const head = {
    ...q,
    tables: q.tables.map((table) => resized(table, [Math.min(table.horizon[0], MOST_DIRECT)])),
  };
  let done = 0;

  /** Undefined if L turns out to have a term that is negative, too large, or below its floor. */
  const solveAbove = (floors: Float64Array[] | undefined): MatrixSequence | undefined => {
    const x = entriesOf(g.sequence, whole.end);
    const solve = (range: IndexRange): boolean => {
      const { start, end } = range;
      if (end - start > MOST_DIRECT) {
        const middle = Math.ceil((start + end) / 2);
        const [known, unknown] = [
          { start, end: middle },
          { start: middle, end },
        ];
        if (!solve(known)) return false;
        for (const link of links) carry(link, x, known, x, unknown, quiet, floors);
        return solve(unknown);
      }
      const solution = unlessRefused(() =>
        solvePlainly(head, joined(x, rows, cols, range), [end - start - 1], quiet),
      );
      if (!solution || !isTame(solution)) return false;
      for (const [entry, values] of entriesOf(solution, end - start).entries()) {
        if (floors && isBelow(values, floors[entry].subarray(start))) return false;
        x[entry].set(values, start);
      }
      if (end > done) {
        done = end;
        settings.onProgress?.(done / whole.end);
      }
      return true;
    };
    return solve(whole) ? joined(x, rows, cols, whole) : undefined;
  };

  return holding(3 * whole.end * rows * cols, 'This computation', () => {
    const rough = unlessRefused(() =>
      solvePlainly(q, g.sequence, horizon, { ...quiet, accuracy: 'absolute' }),
    );
    return (rough && solveAbove(entriesOf(rough, whole.end).map(toFloor))) ?? solveAbove(undefined);
  });
}

/** Half of each term that is believed, and 0 for the others, in place. */
function toFloor(rough: Float64Array): Float64Array {
  const least = BELIEVED * largestOf(rough);
  for (let k = 0; k < rough.length; k++) rough[k] = rough[k] > least ? rough[k] / 2 : 0;
  return rough;
}

function isBelow(values: Float64Array, floor: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (values[k] < floor[k]) return true;
  return false;
}

function serves(
  { tables, terms }: SparseKernel,
  other: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): boolean {
  return (
    isLongAxis(horizon, settings) &&
    tables.some(({ data }) => hasMoreThan(data, MOST_DIRECT)) &&
    terms.every(({ weight }) => weight >= 0) &&
    [...tables, other].every(isTame)
  );
}

/** Whether nothing in a sequence can cancel or overflow. */
function isTame({ data }: MatrixSequence): boolean {
  for (let at = 0; at < data.length; at++) if (!(data[at] >= 0 && data[at] <= LARGEST)) return false;
  return true;
}

/** A refusal of the numbers is left for the direct sums to make, which can say where the fault lies. */
function unlessRefused(solve: () => MatrixSequence): MatrixSequence | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof MarkovRenewalError && ['OVERFLOW', 'INACCURATE'].includes(error.code))
      return undefined;
    throw error;
  }
}

/** One table times one entry of the operand, and the entries of the result that this adds to. */
interface LineLink {
  readonly table: Line;
  readonly source: number;
  readonly targets: { readonly entry: number; readonly weight: number }[];
}

function linksOf(q: SparseKernel, { sequence, areRows }: Vectors): LineLink[] {
  const tables = q.tables.map(({ data }) => cut({ first: 0, values: data }, 0, data.length));
  const count = areRows ? sequence.rows : sequence.cols;
  const ends = ({ from, to }: SparseTerm, vector: number): number[] =>
    areRows ? [vector * q.rows + from, vector * q.cols + to] : [to * count + vector, from * count + vector];
  const links = new Map<number, LineLink>();
  for (const term of q.terms.filter(({ weight }) => weight > 0)) {
    for (let vector = 0; vector < count; vector++) {
      const [source, entry] = ends(term, vector);
      const key = source * tables.length + term.table;
      const link = links.get(key) ?? { table: tables[term.table], source, targets: [] };
      link.targets.push({ entry, weight: term.weight });
      links.set(key, link);
    }
  }
  return [...links.values()];
}

/** Adds to `sums` within `to` what a link makes of its source within `from`. */
function carry(
  link: LineLink,
  sources: Float64Array[],
  from: IndexRange,
  sums: Float64Array[],
  to: IndexRange,
  settings: Settings,
  floors?: Float64Array[],
): void {
  const window = windowOf(
    link.table,
    cut({ first: 0, values: sources[link.source] }, from.start, from.end),
    to,
  );
  if (!window) return;
  const floor: Floor | undefined =
    floors &&
    ((k) =>
      link.targets.reduce(
        (least, { entry, weight }) => Math.min(least, floors[entry][k] / weight),
        Infinity,
      ));
  const { first, values } = lineProduct(window, settings, floor);
  for (const { entry, weight } of link.targets) {
    const sum = sums[entry];
    for (let k = 0; k < values.length; k++) sum[first + k] += weight * values[k];
  }
}

/** Each entry's first `length` terms. */
function entriesOf({ data, rows, cols }: MatrixSequence, length: number): Float64Array[] {
  const width = rows * cols;
  const known = Math.min(length, data.length / width);
  return Array.from({ length: width }, (_, entry) => {
    const values = new Float64Array(length);
    for (let k = 0; k < known; k++) values[k] = data[k * width + entry];
    return values;
  });
}

/** The sequence whose entries are those terms, with the start of the range at its origin. */
function joined(
  entries: Float64Array[],
  rows: number,
  cols: number,
  { start, end }: IndexRange,
): MatrixSequence {
  const sequence = MatrixSequence.create([end - start - 1], rows, cols);
  const { data } = sequence;
  entries.forEach((values, entry) => {
    for (let k = start, at = entry; k < end; k++, at += entries.length) data[at] = values[k];
  });
  return sequence;
}

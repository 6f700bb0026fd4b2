// Values on a grid of times, as every format and figure takes them.
import type { Axis, MatrixSequence } from '../algebra/sequence.js';

export interface TableClock {
  readonly name: string;
  readonly count: number;
  /** Whether only whole times exist. */
  readonly isDiscrete?: boolean;
  /** The time that an index stands for. Infinity is for no limit. */
  time(index: number): number;
}

/** The rows or the columns of a sequence, such as the states under the heading "from". */
export interface Category {
  readonly heading: string;
  readonly names: readonly string[];
}

export interface OutputTable {
  readonly clocks: readonly TableClock[];
  readonly categories: readonly Category[];
  /** Each is in C order, by clock and then by category. A figure shows the first. */
  readonly columns: readonly { readonly name: string; readonly data: Float64Array }[];
  /** Where a column holds the errors: whether they are within the tolerance. */
  readonly converged?: boolean;
  readonly warnings?: readonly string[];
}

/** What a sequence does not say of itself. */
export interface TimeMeaning {
  /** "from" by default. */
  readonly rowHeading?: string;
  /** "to" by default. */
  readonly colHeading?: string;
  /** With a step h, index k of a mass is the cell centred on kh. Any other quantity is at the cell's end, (k + ½)h. */
  readonly isMass?: boolean;
}

export function sequenceTable(
  sequence: MatrixSequence,
  { rowHeading = 'from', colHeading = 'to', isMass }: TimeMeaning,
): OutputTable {
  const { horizon, rowNames, colNames, cols, warnings, data } = sequence;
  const axes = sequence.axes ?? horizon.map((_, u): Axis => ({ name: `clock ${u + 1}` }));
  const clocks = axes.map(({ name, step }, u): TableClock => ({
    name,
    count: horizon[u] + 1,
    isDiscrete: step === undefined,
    time: (index) => (step === undefined ? index : withoutNoise((isMass ? index : index + 0.5) * step)),
  }));
  const categories: Category[] = rowNames ? [{ heading: rowHeading, names: rowNames }] : [];
  if (colNames) categories.push({ heading: colHeading, names: colNames });
  else if (cols > 1)
    categories.push({ heading: 'column', names: Array.from({ length: cols }, (_, j) => String(j + 1)) });
  return { clocks, categories, columns: [{ name: 'value', data }], warnings };
}

export function timesOf({ count, time }: TableClock): Float64Array {
  return new Float64Array(count).map((_, index) => time(index));
}

export function errorsOf({ columns }: OutputTable): Float64Array | undefined {
  return columns.find(({ name }) => name === 'error')?.data;
}

/** 0.15 for the product 1.5 × 0.1, which is 0.15000000000000002. */
export function withoutNoise(value: number): number {
  return Number(value.toPrecision(15));
}

/** Every choice of one name from each category, in C order. */
export function combinations(categories: readonly Category[]): string[][] {
  return categories.reduce<string[][]>(
    (earlier, { names }) => earlier.flatMap((choice) => names.map((name) => [...choice, name])),
    [[]],
  );
}

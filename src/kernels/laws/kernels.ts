// The kernels for distributions work on columns of doubles. They are a binary of their own, which the algebra does not
// carry, with a memory that never grows, so that a column is an ordinary Float64Array on either backend.
import compile from '../../../build/laws.wasm';
import { allocate } from '../../base/limits.js';
import { onRelease } from '../backends.js';
import type { Backend } from '../kernels.js';

export type BackendChoice = Backend | 'auto';

/** A function that assembly/laws exports as `name`, and its twin. That is given each column or job as an address. */
export interface Kernel<Arguments extends unknown[], Result = void> {
  readonly name: string;
  twin(...given: Arguments): Result;
}

export interface Columns {
  readonly backend: Backend;
  /** A new column of zeros, or a copy. The kernels take only these, and views of them. */
  column(from: number | ArrayLike<number>): Float64Array;
  /** A column that the kernels will only read: the array itself, where they can reach it. */
  reach(values: Float64Array): Float64Array;
  /** A job for a kernel. WebAssembly gets the address of a class with its numbers, and then its columns, in this order. */
  record<Job extends object>(job: Job): Job;
  /** A column's values in an array that outlives the columns. */
  keep(column: Float64Array): Float64Array;
  run<Arguments extends unknown[], Result>(kernel: Kernel<Arguments, Result>, ...given: Arguments): Result;
}

/** Doubles in a page of memory; those that hold the kernels' constants; and those that the shared scratch space has. */
const PAGE = 8192;
const CONSTANTS = 1024;
const SCRATCH = 2 ** 20;
/** Room for rounding columns up to whole vectors, and for small ones that are not worth counting. */
const SPARE = 1024;

/** A table of more doubles is best left to the twins, which need no copy of it: its loops wait on memory anyway. */
export const MOST_COPIED = 2 ** 19;

const TWINS: Columns = {
  backend: 'ts',
  column: (from) => (typeof from === 'number' ? allocate(from, 'A column') : Float64Array.from(from)),
  reach: (values) => values,
  record: (job) => job,
  keep: (column) => column,
  run: (kernel, ...given) => kernel.twin(...given),
};

class WasmColumns implements Columns {
  readonly backend = 'wasm';
  /** The first free place. */
  top = CONSTANTS;

  constructor(
    readonly doubles: Float64Array,
    private readonly exports: Record<string, (...given: unknown[]) => unknown>,
  ) {}

  column(from: number | ArrayLike<number>): Float64Array {
    const length = typeof from === 'number' ? from : from.length;
    // This throws where more is taken than was asked for, which `subarray` would hide.
    const column = new Float64Array(this.doubles.buffer, 8 * this.top, length);
    this.top += length + (length % 2);
    if (typeof from === 'number') return column.fill(0);
    column.set(from);
    return column;
  }

  reach(values: Float64Array): Float64Array {
    return this.column(values);
  }

  record<Job extends object>(job: Job): Job {
    const fields: unknown[] = Object.values(job);
    const numbers = fields.filter((field) => typeof field === 'number');
    const addresses = fields
      .filter((field) => field instanceof Float64Array)
      .map(({ byteOffset }) => byteOffset);
    const record = this.column(numbers.length + addresses.length);
    record.set(numbers);
    new Uint32Array(record.buffer, record.byteOffset + 8 * numbers.length).set(addresses);
    return { ...job, byteOffset: record.byteOffset };
  }

  keep(column: Float64Array): Float64Array {
    return column.slice();
  }

  run<Arguments extends unknown[], Result>({ name }: Kernel<Arguments, Result>, ...given: Arguments): Result {
    for (let n = 0; n < given.length; n++) {
      const item = given[n];
      if (typeof item === 'object') given[n] = (item as Float64Array).byteOffset;
    }
    return this.exports[name](...given) as Result;
  }
}

/** One binary of kernels, compiled on first use. */
export interface Binary {
  readonly compile: () => WebAssembly.Module;
  /** Null once compiling has failed. */
  module?: WebAssembly.Module | null;
  scratch?: WasmColumns;
}

const TABLES: Binary = { compile };

/** Undefined where SIMD WebAssembly or so much memory is not to be had. */
function instantiate(binary: Binary, size: number): WasmColumns | undefined {
  if (binary.module === null) return undefined;
  try {
    binary.module ??= binary.compile();
    const pages = Math.ceil((CONSTANTS + size + SPARE) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(binary.module, { env: { memory } });
    return new WasmColumns(new Float64Array(memory.buffer), exports as WasmColumns['exports']);
  } catch {
    binary.module ??= null;
    return undefined;
  }
}

/** Runs `work` with columns of `size` doubles in all, which are gone when it returns. */
export function withColumns<T>(
  backend: BackendChoice,
  size: number,
  work: (columns: Columns) => T,
  binary = TABLES,
): T {
  if (backend === 'ts') return work(TWINS);
  if (!binary.scratch) {
    binary.scratch = instantiate(binary, SCRATCH);
    onRelease(() => (binary.scratch = undefined));
  }
  const columns = binary.scratch;
  if (!columns) return work(TWINS);
  const { top } = columns;
  // What the scratch space cannot hold gets a memory of its own, which the garbage collector takes.
  if (top + size + SPARE > columns.doubles.length) return work(instantiate(binary, size) ?? TWINS);
  try {
    return work(columns);
  } finally {
    columns.top = top;
  }
}

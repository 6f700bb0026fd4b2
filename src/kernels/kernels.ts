// The contract between the algorithms and the hot loops. Addresses and sizes count doubles in one heap. A table of
// words holds 32-bit integers, two to a double. A job is plain data, cut into tasks that may run in any order.

export type Backend = 'wasm' | 'ts';

/** Doubles in an element: the real parts of two independent complex numbers, then their imaginary parts. */
export const ELEMENT = 4;
/** Doubles that the radices take at the head of a transform's table. */
export const RADICES = 16;
/** Stands in a table of slots for an entry that is zero throughout. */
export const ABSENT = -1;
/** The zeros before each line of a `DirectJob`, and the multiple to which its length is rounded up. */
export const TILE = 8;
/** The points of a line that one task of a `DirectJob` covers. */
export const SEGMENT = 256;
/** The start of the heap is the backend's own. */
export const RESERVED = 256;

/** The transform along the real axis, modulo xᴺ − i. A task is `pairsPerTask` pairs of rows. */
export interface RowsJob {
  /** Multiplies the values on the way back. */
  readonly factor: number;
  /** N, a multiple of 4. A row has up to 2N real values. */
  readonly length: number;
  /** It starts with radix 4, and does not list the last pass, whose radix is 4, 2 or 1. */
  readonly table: number;
  readonly lastRadix: number;
  readonly rowCount: number;
  /** Three words a row: the address of its first value, that value's position, and the position after its last. */
  readonly rows: number;
  /** From one value of a row to the next. */
  readonly step: number;
  readonly entryCount: number;
  /** A word for each slot: where its entry lies in a matrix. */
  readonly entries: number;
  readonly pairsPerTask: number;
  /** N / 2 strips, each of elements by [row][slot], with room for an even number of rows. */
  readonly strips: number;
  readonly stripSize: number;
  /** The weights of a folded axis, or 0: `twistPeriod` / 2 runs of N fine elements, then runs of N coarse numbers. */
  readonly twist: number;
  readonly twistPeriod: number;
  readonly scratch: number;
  /** Of each thread's scratch space: a tile, and where an axis is folded an element more for each pair and position. */
  readonly scratchSize: number;
}

/** Which slots of A and B meet in which slots of C = A·B. Slots run through the non-zero entries row by row. */
export interface MatrixProduct {
  readonly rows: number;
  readonly inner: number;
  readonly cols: number;
  /** A band is up to three neighbouring columns of B that have their zeros in the same rows. */
  readonly bands: number;
  readonly aSlots: number;
  readonly bSlots: number;
  readonly cSlots: number;
  /** Words: the first slot of each row of A, and the end of the last. */
  readonly rowStarts: number;
  /** Words: the column of each slot of A. */
  readonly termColumns: number;
  readonly bandWidths: number;
  /** Words by [band][row of B]: the first slot, or `ABSENT`. */
  readonly bandSlots: number;
  /** Words by [row of C][band]: the first slot, or `ABSENT`. */
  readonly resultSlots: number;
  /**
   * Where A is a list of transitions, two doubles for each: its weight, then words for its slot of A and its first slot
   * of B. `rowStarts` then counts these, a band is one column, and the other tables are not read. Otherwise 0.
   */
  readonly transitions: number;
}

/** One cyclic axis of a strip. */
export interface StripAxis {
  /** A multiple of 4. */
  readonly length: number;
  readonly table: number;
  /** The positions that the operands fill, and the window of the result that is kept. */
  readonly aCount: number;
  readonly bCount: number;
  readonly cStart: number;
  readonly cCount: number;
  /** The size of one position, with all the axes inside it. */
  readonly aWidth: number;
  readonly bWidth: number;
  readonly cWidth: number;
  /** Where the transforms go, from the start of a thread's scratch space. A square has one for a and b. */
  readonly aScratch: number;
  readonly bScratch: number;
  readonly cScratch: number;
}

/** Convolves the strips of a and b, into those of a. A task is a strip. */
export interface StripsJob {
  readonly count: number;
  readonly a: number;
  readonly aStripSize: number;
  readonly b: number;
  readonly bStripSize: number;
  /** a's strips are transformed along the first axis already, as an earlier job that kept them has left them. */
  readonly isAReady: boolean;
  /** b's strips have room for the first axis's whole length, and are transformed along it where they lie. */
  readonly keepsB: boolean;
  readonly scratch: number;
  readonly scratchSize: number;
  readonly product: MatrixProduct;
  readonly axes: readonly StripAxis[];
}

/** Sums over the non-zero terms of T, with X and Y laid out as [row][column][line][point]. */
export interface DirectJob {
  /** The first point of the first line of each. */
  readonly x: number;
  readonly y: number;
  /** Of Y. */
  readonly rows: number;
  readonly cols: number;
  readonly planeSize: number;
  readonly lineSize: number;
  readonly lineLength: number;
  readonly outerAxes: number;
  /** Words by [line][outer axis]. */
  readonly coordinates: number;
  /** Words: the first group of each row of T, and the end of the last. A row's first group is that of the origin. */
  readonly rowStarts: number;
  /** Three words a group: its line, its first term, and the end of its terms. */
  readonly groups: number;
  /** Two doubles a term: its value, then words for its reach into X and its lag along the line. */
  readonly terms: number;
  /** The segments, counted over all lines, that the recurrence is to solve. */
  readonly firstSegment: number;
  readonly endSegment: number;
  /**
   * What the recurrence does about a T that is not zero at the origin. Two doubles a step: a factor, then words for a
   * target row and a source row. At each point in turn, every step adds factor × source to its target.
   */
  readonly steps: number;
  readonly stepCount: number;
  /** Room for one point: `rows` doubles for each column. */
  readonly point: number;
}

/** Adds |values[n]| to sums[n mod period]. A task is one period, which is even; these tasks must run on one thread. */
export interface MagnitudesJob {
  readonly values: number;
  readonly size: number;
  readonly sums: number;
  readonly period: number;
}

/** target = factor × source, or with `adds` target += factor × source. A task is one run of `size` values. */
export interface CombineJob {
  readonly factor: number;
  readonly adds: boolean;
  readonly target: number;
  readonly source: number;
  /** From one run to the next. */
  readonly targetStride: number;
  readonly sourceStride: number;
  readonly size: number;
  /** From one value to the next. */
  readonly targetStep: number;
  readonly sourceStep: number;
}

export interface Jobs {
  forwardRows: RowsJob;
  multiplyStrips: StripsJob;
  backwardRows: RowsJob;
  /** Y += T * X. A task is one segment of one column. */
  convolveDirect: DirectJob;
  /** X = Y + T * X. A task is one column. */
  solveRecurrence: DirectJob;
  addMagnitudes: MagnitudesJob;
  combineRuns: CombineJob;
}

/** The memory, as doubles and as words. Both views are replaced when it grows. */
export interface Heap {
  readonly doubles: Float64Array;
  readonly words: Int32Array;
}

export interface Kernels extends Heap {
  readonly backend: Backend;
  /** Makes the heap at least `size` long, keeping the first `used`; false where the memory is not to be had. */
  grow(size: number, used: number): boolean;
  /** Runs the tasks from `from` up to `to`, on at most `threads` threads. */
  run<Name extends keyof Jobs>(name: Name, job: Jobs[Name], from: number, to: number, threads: number): void;
  /** Lets go of whatever would keep the memory alive. `isReusable` says that nothing will write to it again. */
  close(isReusable: boolean): void;
}

import {
  checkTimeVector,
  nextPoint,
  pointAt,
  pointCount,
  pointIndex,
  shapeOf,
  type TimeVector,
} from '../base/box.js';
import { checkInteger, checkNumber, checkRecord, unknownName } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { allocate } from '../base/limits.js';

/** A clock. It has a `step` when it is continuous and has been put on a grid. */
export interface Axis {
  readonly name: string;
  readonly step?: number;
}

/** What the rows, columns and axes of a sequence stand for. A chain's results carry these. */
export interface SequenceLabels {
  readonly rowNames?: readonly string[];
  readonly colNames?: readonly string[];
  readonly axes?: readonly Axis[];
  /** Sentences that say why the values may not be trusted. */
  readonly warnings?: readonly string[];
}

/** The size of a sequence. `rows` is 1 by default, and `cols` the same as `rows`. */
export interface SequenceShape extends SequenceLabels {
  readonly horizon: TimeVector;
  readonly rows?: number;
  readonly cols?: number;
}

/** The argument of `MatrixSequence.from`, and the form in which a sequence is saved. */
export interface SequenceData extends SequenceShape {
  readonly data: ArrayLike<number | NotFinite>;
}

/** The JSON form of a sequence. */
export interface SequenceJSON extends SequenceLabels {
  horizon: number[];
  rows: number;
  cols: number;
  data: (number | NotFinite)[];
}

/** JSON has no such numbers, but a failure rate may hold them, so they are saved as words. */
type NotFinite = 'NaN' | 'Infinity' | '-Infinity';

/** Arrays within arrays: one level for each axis, then one for rows and one for columns. */
export type NestedArray = readonly (number | NestedArray)[];

/** What every sequence has besides its data. */
const FIELDS = ['horizon', 'rows', 'cols', 'rowNames', 'colNames', 'axes'];
const SHAPE_KEYS = [...FIELDS, 'warnings'];

/** A matrix A(k) for every time vector k from the origin up to and including `horizon`. */
export class MatrixSequence {
  readonly horizon: readonly number[];
  readonly rows: number;
  readonly cols: number;
  /** The values, in the C order of an array of shape (k₁ + 1, …, k_d + 1, rows, cols). */
  readonly data: Float64Array;
  readonly rowNames: readonly string[] | undefined;
  readonly colNames: readonly string[] | undefined;
  readonly axes: readonly Axis[] | undefined;
  /** Sentences that say why the values may not be trusted, such as a grid that is too coarse. Usually there are none. */
  declare readonly warnings: readonly string[];

  private constructor(
    horizon: readonly number[],
    rows: number,
    cols: number,
    data: Float64Array,
    labels: SequenceLabels,
  ) {
    this.horizon = Object.freeze([...horizon]);
    this.rows = rows;
    this.cols = cols;
    this.data = data;
    // Copies, as labels that are read through a Proxy may be proxies too, which cannot be cloned.
    this.rowNames = labels.rowNames && Object.freeze([...labels.rowNames]);
    this.colNames = labels.colNames && Object.freeze([...labels.colNames]);
    this.axes = labels.axes?.map((axis) => ({ ...axis }));
    setWarnings(this, labels.warnings ?? []);
  }

  /** @internal Takes over `data`, or starts from zeros. Only the size in memory is checked. */
  static create(
    horizon: readonly number[],
    rows: number,
    cols: number,
    labels: SequenceLabels = {},
    data?: Float64Array,
  ): MatrixSequence {
    data ??= allocate(
      pointCount(horizon) * rows * cols,
      `A ${rows}×${cols} sequence to horizon ${show(horizon)}`,
    );
    return new MatrixSequence(horizon, rows, cols, data, labels);
  }

  /** A sequence with a copy of `data`. It opens what `toJSON` gave, and a structured clone. */
  static from(source: SequenceData): MatrixSequence {
    const { data, ...shape } = checkRecord(source, 'The sequence', [...SHAPE_KEYS, 'data']);
    if (!Array.isArray(data) && !(ArrayBuffer.isView(data) && 'length' in data)) {
      throw unexpected('data', data, 'an array or a Float64Array');
    }
    const values = data as ArrayLike<unknown>;
    const { horizon, rows, cols, labels } = checkShape(shape);
    const count = pointCount(horizon) * rows * cols;
    if (values.length !== count) {
      const expected = `${count} for ${rows}×${cols} matrices to horizon ${show(horizon)}`;
      throw unexpected('The length of data', values.length, expected, 'SHAPE_MISMATCH');
    }
    const sequence = MatrixSequence.create(horizon, rows, cols, labels);
    if (isClone(source)) {
      sequence.data.set(source.data);
      return sequence;
    }
    for (let at = 0; at < count; at++) {
      const value = values[at];
      if (value === 'NaN' || value === 'Infinity' || value === '-Infinity') sequence.data[at] = Number(value);
      else store(sequence, at, value, 'data');
    }
    return sequence;
  }

  /** The sequence whose entry (i, j) at time k is `value(k, i, j)`. */
  static fromFunction(
    shape: SequenceShape,
    value: (k: readonly number[], i: number, j: number) => number,
  ): MatrixSequence {
    if (typeof value !== 'function') throw unexpected('value', value, 'a function');
    const sequence = MatrixSequence.zeros(shape);
    const k = sequence.horizon.map(() => 0);
    let at = 0;
    do {
      const time = [...k];
      for (let i = 0; i < sequence.rows; i++) {
        for (let j = 0; j < sequence.cols; j++) store(sequence, at++, value(time, i, j), 'The function');
      }
    } while (nextPoint(k, sequence.horizon));
    return sequence;
  }

  /** From `nested[k₁]…[k_d][i][j]`; with `scalar`, from `nested[k₁]…[k_d]`. */
  static fromNested(nested: NestedArray, options: { readonly scalar?: boolean } = {}): MatrixSequence {
    const { scalar = false } = checkRecord(options, 'options', ['scalar']);
    if (typeof scalar !== 'boolean') throw unexpected('scalar', scalar, 'true or false');
    const sizes: number[] = [];
    // The cap on the depth stops at an array that holds itself.
    for (let level: unknown = nested; Array.isArray(level) && sizes.length < 64; level = level[0]) {
      sizes.push(level.length);
    }
    const axes = sizes.length - (scalar ? 0 : 2);
    if (axes < 1 || sizes.includes(0)) {
      const expected =
        'non-empty arrays by time, then row, then column (or by time alone, with scalar: true)';
      throw unexpected('nested', nested, expected);
    }
    const horizon = sizes.slice(0, axes).map((size) => size - 1);
    const sequence = MatrixSequence.zeros({ horizon, rows: sizes[axes], cols: sizes[axes + 1] });
    let at = 0;
    const read = (level: unknown, depth: number, place: string): void => {
      if (!Array.isArray(level) || level.length !== sizes[depth]) {
        throw unexpected(place, level, `an array of length ${sizes[depth]}`, 'SHAPE_MISMATCH');
      }
      for (let n = 0; n < level.length; n++) {
        if (depth + 1 < sizes.length) read(level[n], depth + 1, `${place}[${n}]`);
        else store(sequence, at++, level[n], 'nested');
      }
    };
    read(nested, 0, 'nested');
    return sequence;
  }

  /** The sequence that is zero throughout. */
  static zeros(shape: SequenceShape): MatrixSequence {
    const { horizon, rows, cols, labels } = checkShape(checkRecord(shape, 'The shape', SHAPE_KEYS));
    return MatrixSequence.create(horizon, rows, cols, labels);
  }

  /** The unit sequence **1**: every entry is 1 at every time. */
  static ones(shape: SequenceShape): MatrixSequence {
    const sequence = MatrixSequence.zeros(shape);
    sequence.data.fill(1);
    return sequence;
  }

  /** The identity of the convolution product: the identity matrix at the origin, zero afterwards. */
  static identity(shape: SequenceShape): MatrixSequence {
    const sequence = MatrixSequence.zeros(shape);
    checkSquare(sequence, 'The identity');
    for (let i = 0; i < sequence.rows; i++) sequence.data[i * sequence.cols + i] = 1;
    return sequence;
  }

  /** Entry (i, j) at time k. A number is an index; a string is a state's name, on a chain's results. */
  get(k: TimeVector, i: number | string = 0, j: number | string = 0): number {
    const point = pointIndex(checkInside(k, this.horizon), this.horizon);
    return this.data[(point * this.rows + rowIndex(this, i)) * this.cols + colIndex(this, j)];
  }

  /**
   * The time that index k stands for: k itself on a discrete axis, (k + ½) × step on a continuous one. In a mass such
   * as q, u or g, that is the end of the cell, whose centre is k × step.
   */
  timeAt(k: TimeVector): number[] {
    return checkInside(k, this.horizon).map((index, u) => {
      const step = this.axes?.[u].step;
      return step === undefined ? index : (index + 0.5) * step;
    });
  }

  /** The values as `nested[k₁]…[k_d][i][j]`. */
  toNested(): NestedArray {
    const sizes = [...shapeOf(this.horizon), this.rows, this.cols];
    let at = 0;
    const build = (depth: number): NestedArray =>
      Array.from({ length: sizes[depth] }, () =>
        depth + 1 < sizes.length ? build(depth + 1) : this.data[at++],
      );
    return build(0);
  }

  /** The form that `JSON.stringify` saves and `MatrixSequence.from` opens. */
  toJSON(): SequenceJSON {
    const { horizon, rows, cols, rowNames, colNames, axes, warnings } = this;
    return {
      horizon: [...horizon],
      rows,
      cols,
      ...(rowNames && { rowNames: [...rowNames] }),
      ...(colNames && { colNames: [...colNames] }),
      ...(axes && { axes: axes.map((axis) => ({ ...axis })) }),
      ...(warnings.length > 0 && { warnings: [...warnings] }),
      data: Array.from(this.data, (value) => (Number.isFinite(value) ? value : (String(value) as NotFinite))),
    };
  }
}

/** Replaces a sequence's warnings, each kept once. Only where there are some is the field logged, listed or cloned. */
export function setWarnings(sequence: MatrixSequence, warnings: readonly string[]): MatrixSequence {
  const enumerable = warnings.length > 0;
  const value = enumerable ? Object.freeze([...new Set(warnings)]) : NO_WARNINGS;
  if (sequence.warnings === value) return sequence;
  return Object.defineProperty(sequence, 'warnings', { value, enumerable, configurable: true });
}

const NO_WARNINGS: readonly string[] = Object.freeze([]);

/** An operand as a sequence. Its JSON form, or a copy that crossed to a worker, is as good as an instance. */
export function checkSequence(value: unknown, place: string): MatrixSequence {
  if (value instanceof MatrixSequence) {
    const count = pointCount(value.horizon) * value.rows * value.cols;
    if (value.data.length === count) return value;
    throw unexpected(`The length of ${place}.data`, value.data.length, String(count), 'SHAPE_MISMATCH');
  }
  if (typeof value === 'object' && value !== null && 'data' in value) {
    return MatrixSequence.from(value as SequenceData);
  }
  throw unexpected(place, value, 'a MatrixSequence');
}

export function checkSquare({ rows, cols }: MatrixSequence, place: string): void {
  if (rows === cols) return;
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `${place} has ${rows}×${cols} matrices, but they must be square.`,
  );
}

export function rowIndex(sequence: MatrixSequence, row: number | string): number {
  return findIndex(row, sequence.rows, sequence.rowNames, 'row');
}

export function colIndex(sequence: MatrixSequence, col: number | string): number {
  return findIndex(col, sequence.cols, sequence.colNames, 'column');
}

/** Place `at` of the data, in words for a message. */
export function showPlace(
  { horizon, rows, cols }: Pick<MatrixSequence, 'horizon' | 'rows' | 'cols'>,
  at: number,
): string {
  const k = pointAt(Math.floor(at / (rows * cols)), horizon);
  return `at time [${k.join(', ')}], entry (${Math.floor(at / cols) % rows}, ${at % cols})`;
}

/** A structured clone has every field of a sequence, those that are undefined too. It may hold NaN, as its original may. */
function isClone(source: SequenceData): source is SequenceData & { data: Float64Array } {
  const isDoubles = Object.prototype.toString.call(source.data) === '[object Float64Array]';
  return isDoubles && FIELDS.every((key) => key in source);
}

function findIndex(key: unknown, count: number, names: readonly string[] | undefined, kind: string): number {
  if (typeof key !== 'string') return checkInteger(key, `The ${kind}`, 0, count - 1);
  if (!names) throw unexpected(`The ${kind}`, key, `an index, as this sequence has no ${kind} names`);
  const index = names.indexOf(key);
  if (index < 0) throw unknownName(`The ${kind}`, 'state', key, names);
  return index;
}

function checkInside(k: unknown, horizon: readonly number[]): number[] {
  const time = checkTimeVector(k, 'k', horizon.length);
  if (time.some((index, u) => index > horizon[u]))
    throw unexpected('k', k, `within the horizon ${show(horizon)}`);
  return time;
}

function store(sequence: MatrixSequence, at: number, value: unknown, source: string): void {
  sequence.data[at] = Number.isFinite(value)
    ? (value as number)
    : checkNumber(value, `${source} ${showPlace(sequence, at)}`);
}

function checkShape(shape: Record<string, unknown>): {
  horizon: number[];
  rows: number;
  cols: number;
  labels: SequenceLabels;
} {
  const horizon = checkTimeVector(shape.horizon, 'horizon');
  const rows = checkInteger(shape.rows ?? 1, 'rows', 1);
  const cols = checkInteger(shape.cols ?? rows, 'cols', 1);
  const labels = {
    rowNames: checkNames(shape.rowNames, 'rowNames', rows),
    colNames: checkNames(shape.colNames, 'colNames', cols),
    axes: checkAxes(shape.axes, horizon.length),
    warnings: checkWarnings(shape.warnings ?? []),
  };
  return { horizon, rows, cols, labels };
}

function checkNames(names: unknown, place: string, count: number): readonly string[] | undefined {
  if (names === undefined) return undefined;
  const distinct = Array.isArray(names) && names.length === count ? [...new Set<unknown>(names)] : [];
  if (distinct.length === count && distinct.every((name) => typeof name === 'string')) return distinct;
  throw unexpected(place, names, `${count} different names`);
}

function checkWarnings(warnings: unknown): readonly string[] {
  if (Array.isArray(warnings) && [...warnings].every((each) => typeof each === 'string')) return warnings;
  throw unexpected('warnings', warnings, 'an array of sentences');
}

function checkAxes(axes: unknown, count: number): readonly Axis[] | undefined {
  if (axes === undefined) return undefined;
  if (!Array.isArray(axes) || axes.length !== count)
    throw unexpected('axes', axes, `${count} of { name, step? }`);
  return Array.from(axes, (axis: unknown, u) => {
    const { name, step } = checkRecord(axis, `axes[${u}]`, ['name', 'step']);
    if (typeof name !== 'string') throw unexpected(`axes[${u}].name`, name, 'a string');
    if (step === undefined) return { name };
    return { name, step: checkNumber(step, `axes[${u}].step`, 'a positive number', (h) => h > 0) };
  });
}

// Elementary row operations over the ring of scalar sequences, and the factorisation into them (the paper's section 2.5).
import { shapeOf } from '../base/box.js';
import { checkChoice, checkInteger, checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import { withWorkspace } from '../kernels/backends.js';
import { convolve } from './convolve.js';
import { allocateBlock, submatrix } from './engine/block.js';
import { duplicate } from './engine/moves.js';
import { load, valuesOf } from './engine/transfer.js';
import { inverse } from './inverse.js';
import { invertByGaussJordan } from './inversion/gauss-jordan.js';
import { invertOrigin } from './inversion/origin.js';
import { checkFinite, checkOverflow, largestOf, resultWarnings } from './operands.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions, type Settings, stage } from './options.js';
import { checkSequence, checkSquare, MatrixSequence, type SequenceShape, setWarnings } from './sequence.js';
import { type HorizonOptions, resize, resized, scale } from './termwise.js';

/** `by` is a 1×1 sequence, zero beyond its horizon. To scale a row, it must not be 0 at the origin. */
export type RowOperation =
  /** Exchanges two rows. */
  | { readonly kind: 'swap'; readonly row: number; readonly other: number }
  /** Convolves a row with `by`. */
  | { readonly kind: 'scale'; readonly row: number; readonly by: MatrixSequence }
  /** Adds `by` * row `other` to `row`. */
  | { readonly kind: 'add'; readonly row: number; readonly other: number; readonly by: MatrixSequence };

/** The sequence after a row operation: the same as its elementary sequence times `a`. */
export function applyRowOperation(
  a: MatrixSequence,
  operation: RowOperation,
  options: ComputeOptions = {},
): MatrixSequence {
  const source = checkSequence(a, 'a');
  checkFinite(source, 'a');
  const settings = checkSettings(checkRecord(options, 'options', COMPUTE_KEYS));
  const result = resized(source, source.horizon);
  const checked = checkOperation(operation, source.rows);
  operate(result, checked, settings);
  checkOverflow(result);
  return checked.kind === 'swap' ? result : setWarnings(result, resultWarnings(source, checked.by));
}

/** The elementary sequence of a row operation: the identity of that shape, after the operation. */
export function elementarySequence(operation: RowOperation, shape: SequenceShape): MatrixSequence {
  return applyRowOperation(MatrixSequence.identity(shape), operation);
}

/** The operation that undoes this one, up to `horizon`: by default that of `by`. */
export function inverseRowOperation(
  operation: RowOperation,
  options: ComputeOptions & HorizonOptions = {},
): RowOperation {
  const checked = checkOperation(operation, Infinity);
  const settings = checkSettings(checkRecord(options, 'options', [...COMPUTE_KEYS, 'horizon']));
  if (checked.kind === 'swap') return checked;
  const by = resize(checked.by, options.horizon ?? checked.by.horizon);
  return { ...checked, by: checked.kind === 'scale' ? inverse(by, settings) : scale(by, -1) };
}

/** The share of a's largest entry by which the product of its factors may miss it. */
const TOLERANCE = 1e-9;

/** Row operations whose elementary sequences E₁, …, Eₙ have a = E₁ * … * Eₙ. a(0) must be invertible. */
export function elementaryFactors(
  a: MatrixSequence,
  options: Omit<ComputeOptions, 'accuracy'> = {},
): RowOperation[] {
  const square = checkSequence(a, 'a');
  checkSquare(square, 'a');
  const settings = checkSettings(checkRecord(options, 'options', ['backend', 'threads', 'onProgress']));
  const factors = eliminate(square, stage(settings, 0, 0.5));

  // A pivot's inverse can grow without bound although a's does not, and then the factors cancel one another.
  const product = MatrixSequence.identity({ horizon: square.horizon, rows: square.rows });
  const isFinite = factors.every((factor) => factor.kind === 'swap' || factor.by.data.every(Number.isFinite));
  for (let n = 0; isFinite && n < factors.length && product.data.every(Number.isFinite); n++) {
    const part = stage(settings, 0.5 + (0.5 * n) / factors.length, 0.5 + (0.5 * (n + 1)) / factors.length);
    operate(product, factors[factors.length - 1 - n], part);
  }
  const allowed = TOLERANCE * largestOf(square.data);
  if (!product.data.every((value, at) => Math.abs(value - square.data[at]) <= allowed)) {
    throw new MarkovRenewalError(
      'INACCURATE',
      `The elementary factors of a grow too fast to be held to horizon ${show(square.horizon)}; use a smaller horizon.`,
    );
  }
  settings.onProgress?.(1);
  return factors;
}

/** Gauss-Jordan elimination takes a to the identity, so a is the product of its steps undone, in the same order. */
function eliminate(a: MatrixSequence, settings: Settings): RowOperation[] {
  const { horizon, rows, axes, warnings } = a;
  const shape = shapeOf(horizon);
  return withWorkspace(settings, (workspace) => {
    const factors: RowOperation[] = [];
    const block = load(workspace, a, shape, 'a');
    invertOrigin(a.data.slice(0, rows * rows), rows, 'a');
    invertByGaussJordan(
      workspace,
      block,
      allocateBlock(workspace, shape, rows, rows),
      (p, pivotRow, column) => {
        const entries = Array.from({ length: rows }, (_, i) => {
          const top = workspace.top;
          const entry = MatrixSequence.create(horizon, 1, 1, { axes, warnings });
          entry.data.set(valuesOf(workspace, duplicate(workspace, submatrix(column, i, 0, 1, 1))));
          workspace.top = top;
          return entry;
        });
        if (pivotRow !== p) factors.push({ kind: 'swap', row: p, other: pivotRow });
        if (entries[p].data.some((value, at) => value !== (at === 0 ? 1 : 0)))
          factors.push({ kind: 'scale', row: p, by: entries[p] });
        entries.forEach((by, row) => {
          if (row !== p && by.data.some((value) => value !== 0))
            factors.push({ kind: 'add', row, other: p, by });
        });
      },
    );
    return factors;
  });
}

function operate(a: MatrixSequence, operation: RowOperation, settings: Settings): void {
  const { horizon, rows, cols, data, axes } = a;
  const place = (at: number, i: number): number => (Math.floor(at / cols) * rows + i) * cols + (at % cols);
  const source = MatrixSequence.create(horizon, 1, cols, { axes });
  const from = operation.kind === 'scale' ? operation.row : operation.other;
  source.data.forEach((_, at) => (source.data[at] = data[place(at, from)]));
  if (operation.kind !== 'swap') convolve(operation.by, source, { ...settings, horizon, out: source });
  source.data.forEach((value, at) => {
    const to = place(at, operation.row);
    if (operation.kind === 'swap') data[place(at, from)] = data[to];
    data[to] = operation.kind === 'add' ? data[to] + value : value;
  });
}

const KEYS = {
  swap: ['kind', 'row', 'other'],
  scale: ['kind', 'row', 'by'],
  add: ['kind', 'row', 'other', 'by'],
};

function checkOperation(value: unknown, rows: number): RowOperation {
  const given = checkRecord(value, 'operation', KEYS.add);
  const kind = checkChoice(given.kind, 'operation.kind', ['swap', 'scale', 'add']);
  checkRecord(value, 'operation', KEYS[kind]);
  const row = checkInteger(given.row, 'operation.row', 0, rows - 1);
  const other = kind === 'scale' ? -1 : checkInteger(given.other, 'operation.other', 0, rows - 1);
  if (kind === 'swap') return { kind, row, other };
  if (other === row) throw unexpected('operation.other', other, 'another row than operation.row');
  const by = checkSequence(given.by, 'operation.by');
  if (by.rows * by.cols !== 1)
    throw unexpected('The size of operation.by', [by.rows, by.cols], '1×1', 'SHAPE_MISMATCH');
  checkFinite(by, 'operation.by');
  if (kind === 'add') return { kind, row, other, by };
  if (by.data[0] === 0)
    throw unexpected('operation.by at the origin', 0, 'other than 0 to scale a row', 'SINGULAR');
  return { kind, row, by };
}

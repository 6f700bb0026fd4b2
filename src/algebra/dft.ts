// The discrete Fourier transform of the paper's appendix, at any length, and the circular convolution that it turns
// into a pointwise product.
import { nextPoint, pointCount, pointIndex } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import { withWorkspace } from '../kernels/backends.js';
import type { Workspace } from '../kernels/workspace.js';
import { convolve } from './convolve.js';
import { allocateBlock } from './engine/block.js';
import { putRoot } from './engine/fft/tables.js';
import { multiply } from './engine/product.js';
import { checkFinite, checkOverflow, resultWarnings } from './operands.js';
import { checkSettings, COMPUTE_KEYS, type ComputeOptions } from './options.js';
import { checkSequence, MatrixSequence } from './sequence.js';
import { resized } from './termwise.js';

/** A sequence of complex matrices, as two of the same size. */
export interface ComplexSequence {
  readonly real: MatrixSequence;
  readonly imaginary: MatrixSequence;
}

export type TransformOptions = Omit<ComputeOptions, 'accuracy'>;

/** Â(m) = Σ_k A(k) exp(−2πi Σ_u k_u m_u / N_u), where axis u has N_u = horizon + 1 points; in natural order. */
export function dft(a: MatrixSequence | ComplexSequence, options: TransformOptions = {}): ComplexSequence {
  return transform(a, -1, options);
}

/** Undoes `dft`. Where the original was real, it is the `real` part of the result. */
export function inverseDft(
  a: MatrixSequence | ComplexSequence,
  options: TransformOptions = {},
): ComplexSequence {
  return transform(a, 1, options);
}

/** Σ_l A(l) B((k − l) mod N), for two sequences of the same horizon N − 1. */
export function circularConvolve(
  a: MatrixSequence,
  b: MatrixSequence,
  options: ComputeOptions = {},
): MatrixSequence {
  const [left, right] = [checkSequence(a, 'a'), checkSequence(b, 'b')];
  const { horizon } = left;
  if (horizon.join() !== right.horizon.join()) {
    throw new MarkovRenewalError(
      'SHAPE_MISMATCH',
      `a has horizon ${show(horizon)} and b has ${show(right.horizon)}, but a circular convolution needs the same.`,
    );
  }
  const settings = checkSettings(checkRecord(options, 'options', COMPUTE_KEYS));
  const full = convolve(left, right, { ...settings, horizon: horizon.map((last) => 2 * last) });
  const result = MatrixSequence.create(horizon, full.rows, full.cols, full);
  const width = full.rows * full.cols;
  const k = horizon.map(() => 0);
  for (let from = 0; from < full.data.length; from += width, nextPoint(k, full.horizon)) {
    const to =
      width *
      pointIndex(
        k.map((index, u) => index % (horizon[u] + 1)),
        horizon,
      );
    for (let e = 0; e < width; e++) result.data[to + e] += full.data[from + e];
  }
  checkOverflow(result);
  return result;
}

function transform(input: unknown, direction: 1 | -1, options: TransformOptions): ComplexSequence {
  const given = checkComplex(input);
  const settings = checkSettings(checkRecord(options, 'options', ['backend', 'threads', 'onProgress']));
  const { horizon, rowNames, colNames, rows, cols } = given.real;
  const warnings = resultWarnings(given.real, given.imaginary);
  return withWorkspace(settings, (workspace) => {
    const [real, imaginary] = [given.real, given.imaginary].map((part) =>
      MatrixSequence.create(
        horizon,
        rows,
        cols,
        { rowNames, colNames, warnings },
        resized(part, horizon).data,
      ),
    );
    workspace.progress.expect(COST * real.data.length * horizon.length);
    horizon.forEach((last, u) => {
      const stride = pointCount(horizon.slice(u + 1)) * rows * cols;
      if (last > 0) transformAxis(workspace, real.data, imaginary.data, last + 1, stride, direction);
    });
    checkOverflow(real);
    checkOverflow(imaginary);
    workspace.progress.finish();
    return { real, imaginary };
  });
}

/** Nanoseconds for one value on one axis, roughly. */
const COST = 40;
/** The lines that go through one product, as its columns. */
const BATCH = 16;

/**
 * Bluestein's algorithm. As 2km = k² + m² − (m − k)², the transform is a convolution with a chirp, between two
 * multiplications by its conjugate. A complex number acts on (re, im) as a real 2×2 matrix.
 */
// prettier-ignore
function transformAxis(workspace: Workspace, re: Float64Array, im: Float64Array, length: number, stride: number, direction: 1 | -1): void {
  const top = workspace.top;
  const chirp = new Float64Array(2 * length);
  // k² modulo 2N is kept by differences, since the square itself can pass 2⁵³.
  for (let k = 0, square = 0; k < length; square = (square + 2 * k++ + 1) % (2 * length)) {
    putRoot(chirp, 2 * k, 1, direction * square, 2 * length);
  }
  const filter = allocateBlock(workspace, [2 * length - 1], 2, 2);
  for (let n = 0; n < 2 * length - 1; n++) {
    const at = 2 * Math.abs(n - length + 1);
    workspace.doubles.set([chirp[at], chirp[at + 1], -chirp[at + 1], chirp[at]], filter.at + 4 * n);
  }
  const scale = direction === 1 ? 1 / length : 1;
  const lines = re.length / length;
  const batchTop = workspace.top;
  for (let first = 0; first < lines; first += BATCH, workspace.top = batchTop) {
    const cols = Math.min(BATCH, lines - first);
    const input = allocateBlock(workspace, [length], 2, cols);
    const output = allocateBlock(workspace, [length], 2, cols);
    const forEachValue = (visit: (at: number, inBlock: number, cos: number, sin: number) => void): void => {
      for (let j = 0, line = first; j < cols; j++, line++) {
        const start = (line - (line % stride)) * length + (line % stride);
        for (let k = 0; k < length; k++) visit(start + k * stride, 2 * cols * k + j, chirp[2 * k], chirp[2 * k + 1]);
      }
    };
    forEachValue((at, inBlock, cos, sin) => {
      workspace.doubles[input.at + inBlock] = re[at] * cos - im[at] * sin;
      workspace.doubles[input.at + inBlock + cols] = im[at] * cos + re[at] * sin;
    });
    multiply(workspace, output, filter, input, { start: [length - 1] });
    forEachValue((at, inBlock, cos, sin) => {
      const x = workspace.doubles[output.at + inBlock], y = workspace.doubles[output.at + inBlock + cols];
      re[at] = scale * (x * cos - y * sin);
      im[at] = scale * (y * cos + x * sin);
    });
  }
  workspace.top = top;
}

function checkComplex(input: unknown): ComplexSequence {
  if (typeof input !== 'object' || input === null || !('real' in input)) {
    const real = checkSequence(input, 'a');
    checkFinite(real, 'a');
    return { real, imaginary: MatrixSequence.create(real.horizon, real.rows, real.cols) };
  }
  const parts = checkRecord(input, 'a', ['real', 'imaginary']);
  const [real, imaginary] = (['real', 'imaginary'] as const).map((key) => {
    const part = checkSequence(parts[key], `a.${key}`);
    checkFinite(part, `a.${key}`);
    return part;
  });
  const sizes = [real, imaginary].map(
    ({ rows, cols, horizon }) => `${rows}×${cols} matrices to horizon [${horizon.join(', ')}]`,
  );
  if (sizes[0] === sizes[1]) return { real, imaginary };
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `a.real has ${sizes[0]} and a.imaginary has ${sizes[1]}, but they must be the same size.`,
  );
}

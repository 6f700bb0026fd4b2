// The log-likelihood of lives whose logarithm is μ + σZ, with its derivatives in μ and s = log σ.
import compile from '../../../build/likelihood.wasm';
import { millsRatio, normalLogDensity } from '../../math/normal.js';
import { logColumn } from './elementary.js';
import { type BackendChoice, type Binary, type Columns, type Kernel, withColumns } from './kernels.js';
import type { LogTime } from './tails.js';

const LIKELIHOOD: Binary = { compile };

function withLikelihood<T>(backend: BackendChoice, size: number, work: (columns: Columns) => T): T {
  return withColumns(backend, size, work, LIKELIHOOD);
}

const STANDARDS: readonly LogTime['standard'][] = ['extreme', 'normal', 'logistic'];

/** A life ends at `low`, beyond it, within (`low`, `high`], or below `high`. */
export const TERM_KINDS = ['at', 'beyond', 'within', 'below'] as const;
export type TermKind = (typeof TERM_KINDS)[number];

/** Terms of one kind. Times are given by their logarithms, and a density is that of log X. */
export interface Rows {
  readonly kind: TermKind;
  readonly weights: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Those of μ and then those of s. Each set starts with the constant 1, which is left undefined. */
  readonly design: readonly (Float64Array | undefined)[];
}

export interface LinearModel extends Pick<LogTime, 'standard'> {
  /** One for each column of the design, of which the first so many `locations` are of μ. */
  readonly coefficients: ArrayLike<number>;
  readonly locations: number;
}

/** Rows at a time: the columns then stay in the nearest caches, and a sum of many rows is one of short runs. */
const ROWS = 512;
/** Columns besides the design: the weights and two times before it; μ, s, 1 / σ and two jets of six after it. */
const [LEADING, WORKING] = [3, 15];

/** The log-likelihood, its derivative in each coefficient, and the lower triangle of the square of second derivatives. */
export function logTimeSums(
  backend: BackendChoice,
  model: LinearModel,
  parts: readonly Rows[],
): Float64Array {
  const size = model.coefficients.length;
  const standard = STANDARDS.indexOf(model.standard);
  const room = ROWS * (LEADING + size + WORKING);
  return withLikelihood(backend, room + (size + 2) ** 2, (columns) => {
    const block = columns.column(room).fill(1, LEADING * ROWS, (LEADING + size) * ROWS);
    const coefficients = columns.column(model.coefficients);
    const sums = columns.column(1 + size + size * size);
    for (const { kind, weights, low, high, design } of parts) {
      const given = [weights, low, kind === 'at' || kind === 'beyond' ? undefined : high, ...design];
      for (let start = 0; start < weights.length; start += ROWS) {
        const count = Math.min(ROWS, weights.length - start);
        // The kernel takes rows in eights, so the last is repeated at no weight.
        const padded = 8 * Math.ceil(count / 8);
        given.forEach((column, j) => {
          if (!column) return;
          block.set(column.subarray(start, start + count), j * ROWS);
          if (padded > count)
            block.fill(j === 0 ? 0 : column[start + count - 1], j * ROWS + count, j * ROWS + padded);
        });
        const code = TERM_KINDS.indexOf(kind);
        columns.run(
          addLogTimeSums,
          standard,
          code,
          block,
          ROWS,
          padded,
          coefficients,
          model.locations,
          size,
          sums,
        );
      }
    }
    return columns.keep(sums);
  });
}

/** At each logarithm of a time, that of the density of log X or of the survival function. The two arrays may be one. */
export function logTimeColumn(
  backend: BackendChoice,
  { standard, location, spread }: LogTime,
  kind: 'at' | 'beyond',
  logs: Float64Array,
  values: Float64Array,
): void {
  const { length } = logs;
  const count = length + (length % 2);
  const logSpread = kind === 'at' ? Math.log(spread) : 0;
  withLikelihood(backend, 4 * count, (columns) => {
    const [points, terms, slopes, bends] = [0, 1, 2, 3].map(() => columns.column(count));
    for (let n = 0; n < length; n++) points[n] = (logs[n] - location) / spread;
    columns.run(
      standardTerms,
      STANDARDS.indexOf(standard),
      kind === 'at',
      points,
      terms,
      slopes,
      bends,
      count,
    );
    for (let n = 0; n < length; n++) values[n] = terms[n] - logSpread;
  });
}

/** In place. */
export function takeLogs(backend: BackendChoice, values: Float64Array): void {
  withColumns(backend, ROWS, (columns) => {
    const column = columns.column(ROWS);
    for (let start = 0; start < values.length; start += column.length) {
      const part = values.subarray(start, start + column.length);
      column.set(part);
      columns.run(logColumn, column, column, part.length);
      part.set(column.subarray(0, part.length));
    }
  });
}

type KernelColumn = Float64Array;

/** The logarithm of Z's density or survival function at an even `count` of points, and its first two derivatives. */
const standardTerms: Kernel<
  [
    standard: number,
    isDensity: boolean,
    points: KernelColumn,
    values: KernelColumn,
    slopes: KernelColumn,
    bends: KernelColumn,
    count: number,
  ]
> = {
  name: 'standardTerms',
  twin(standard, isDensity, points, values, slopes, bends, count) {
    for (let n = 0; n < count; n++) {
      standardTerm(standard, isDensity, points[n]);
      values[n] = term[0];
      slopes[n] = term[1];
      bends[n] = term[2];
    }
  },
};

/** What the twins' parts give back, which keeps their numbers out of the heap. */
const term = /* @__PURE__ */ new Float64Array(3);
const jet = /* @__PURE__ */ new Float64Array(6);
const other = /* @__PURE__ */ new Float64Array(6);

function setTerm(value: number, slope: number, bend: number): void {
  term[0] = value;
  term[1] = slope;
  term[2] = bend;
}

function standardTerm(standard: number, isDensity: boolean, z: number): void {
  if (STANDARDS[standard] === 'extreme') {
    const bend = -Math.exp(z);
    return isDensity ? setTerm(z + bend, 1 + bend, bend) : setTerm(bend, bend, bend);
  }
  if (STANDARDS[standard] === 'logistic') {
    const odds = Math.exp(-Math.abs(z));
    const value = -Math.max(z, 0) - Math.log1p(odds);
    const slope = -(z > 0 ? 1 : odds) / (1 + odds);
    const bend = -odds / (1 + odds) ** 2;
    // The density is eᶻ times the square of the survival function.
    return isDensity ? setTerm(z + 2 * value, 1 + 2 * slope, 2 * bend) : setTerm(value, slope, bend);
  }
  const logDensity = normalLogDensity(z);
  if (isDensity) return setTerm(logDensity, -z, -1);
  const ratio = millsRatio(Math.abs(z));
  const tail = Math.exp(logDensity) * ratio;
  const hazard = z > 0 ? 1 / ratio : tail / ratio / (1 - tail);
  setTerm(z > 0 ? logDensity + Math.log(ratio) : Math.log1p(-tail), -hazard, hazard * (z - hazard));
}

/** A term's jet: its value, its derivatives in μ and s, and those in μμ, μs and ss. */
function setJet(
  into: KernelColumn,
  standard: number,
  isDensity: boolean,
  excess: number,
  logSpread: number,
): void {
  const r = Math.exp(-logSpread);
  const z = excess * r;
  standardTerm(standard, isDensity, z);
  const mixed = z * term[2] + term[1];
  into[0] = term[0] - (isDensity ? logSpread : 0);
  into[1] = -r * term[1];
  into[2] = -z * term[1] - Number(isDensity);
  into[3] = r * r * term[2];
  into[4] = r * mixed;
  into[5] = z * mixed;
}

/** Turns the jet of A into that of log(eᴬ − eᴮ). */
function subtractJets(a: KernelColumn, b: KernelColumn): void {
  const share = -Math.expm1(b[0] - a[0]);
  const odds = 1 / share - 1;
  const inLocation = a[1] - b[1];
  const inSpread = a[2] - b[2];
  a[0] += Math.log(share);
  for (let k = 1; k < 6; k++) {
    a[k] += odds * (a[k] - b[k]);
    if (k > 2) a[k] -= odds * (k < 5 ? inLocation : inSpread) * ((k < 4 ? inLocation : inSpread) / share);
  }
}

/** Adds `count` terms, a multiple of 8, to the `sums`. The `block` has columns of so many `rows` each. */
const addLogTimeSums: Kernel<
  [
    standard: number,
    kind: number,
    block: KernelColumn,
    rows: number,
    count: number,
    coefficients: KernelColumn,
    locations: number,
    size: number,
    sums: KernelColumn,
  ]
> = {
  name: 'addLogTimeSums',
  twin(standard, code, block, rows, count, coefficients, locations, size, sums) {
    const kind = TERM_KINDS[code];
    let value = 0;
    for (let n = 0; n < count; n++) {
      const design = LEADING * rows + n;
      let location = 0;
      let logSpread = 0;
      for (let j = 0; j < locations; j++) location += coefficients[j] * block[design + j * rows];
      for (let j = locations; j < size; j++) logSpread += coefficients[j] * block[design + j * rows];
      if (kind === 'below') jet.fill(0);
      else setJet(jet, standard, kind === 'at', block[rows + n] - location, logSpread);
      if (kind === 'within' || kind === 'below') {
        setJet(other, standard, false, block[2 * rows + n] - location, logSpread);
        subtractJets(jet, other);
      }
      value += block[n] * jet[0];
      for (let j = 0; j < size; j++) {
        const weighted = block[n] * block[design + j * rows];
        const ofSpread = j < locations ? 0 : 1;
        sums[1 + j] += weighted * jet[1 + ofSpread];
        for (let k = 0; k <= j; k++)
          sums[1 + size * (j + 1) + k] +=
            weighted * block[design + k * rows] * jet[ofSpread + (k < locations ? 3 : 4)];
      }
    }
    sums[0] += value;
  },
};

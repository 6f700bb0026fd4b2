// The results that are sequences: on a grid, or at times that the caller listed.
import { checkSequence, colIndex, MatrixSequence, rowIndex, type SequenceData } from '../algebra/sequence.js';
import { nextPoint, pointIndex } from '../base/box.js';
import { checkNumber } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { sequenceTable, type OutputTable } from '../formats/table.js';
import { tableFigure } from './figure.js';
import type { PlotKind, PlotOptions } from './kind.js';

interface PlottedEstimates {
  readonly value: MatrixSequence | SequenceData;
  readonly error: MatrixSequence | SequenceData;
  readonly converged: boolean;
}

/** A list for each clock. JSON turns Infinity into null. */
type PlottedTimes = readonly (readonly (number | null)[])[];

export interface Surface extends PlottedEstimates {
  readonly limits: PlottedTimes;
}

export interface MeasureAtTimes extends PlottedEstimates {
  readonly times: PlottedTimes;
}

export const SEQUENCE: PlotKind = {
  name: 'a MatrixSequence',
  keys: ['horizon', 'data'],
  options: ['label', 'rows', 'cols'],
  draw: (result, options) =>
    tableFigure(chosenTable(checkSequence(result, 'result'), options), { unit: options.label ?? 'value' }),
};

export const SURFACE: PlotKind = {
  name: 'a warranty surface',
  keys: ['limits', 'value', 'error'],
  options: ['label'],
  draw: (result: Surface, options) =>
    tableFigure(listedTable(result, result.limits, 'result.limits', options), {
      title: 'Warranty cost',
      unit: options.label ?? 'expected cost',
    }),
};

export const MEASURE: PlotKind = {
  name: 'a measure with times',
  keys: ['times', 'value', 'error'],
  options: SEQUENCE.options,
  draw: (result: MeasureAtTimes, options) =>
    tableFigure(listedTable(result, result.times, 'result.times', options), {
      unit: options.label ?? 'value',
    }),
};

/** Times may be listed in any order, and twice; a figure takes them rising, once each. */
function listedTable(
  result: PlottedEstimates,
  lists: unknown,
  place: string,
  options: PlotOptions,
): OutputTable {
  const value = checkSequence(result.value, 'result.value');
  const error = checkSequence(result.error, 'result.error');
  const [shape, errorShape] = [value, error].map(({ horizon, rows, cols }) =>
    [...horizon, rows, cols].join(),
  );
  if (errorShape !== shape)
    throw unexpected('result.error', error, 'a sequence of the same shape as result.value', 'SHAPE_MISMATCH');

  const listed = checkTimes(lists, place, value.horizon);
  const indexOf = listed.map((list) => new Map(list.map((time, index) => [time, index])));
  const rising = indexOf.map((found) => [...found].sort(([a], [b]) => a - b));
  const indices = rising.map((pairs) => pairs.map(([, index]) => index));
  const table = chosenTable(value, options, indices);
  const errors = part(error, indices, ...chosenEntries(value, options));
  return {
    clocks: table.clocks.map(({ name, count }, u) => ({ name, count, time: (index) => rising[u][index][0] })),
    categories: table.categories,
    columns: [...table.columns, { name: 'error', data: errors.data }],
    converged: result.converged,
  };
}

function checkTimes(lists: unknown, place: string, horizon: readonly number[]): number[][] {
  const lengths = horizon.map((last) => last + 1);
  const fits = (list: unknown, u: number): boolean => Array.isArray(list) && list.length === lengths[u];
  if (!Array.isArray(lists) || lists.length !== lengths.length || !Array.from(lists).every(fits))
    throw unexpected(place, lists, `a list for each clock, of lengths ${show(lengths)}`, 'SHAPE_MISMATCH');
  return lists.map((list: unknown[], u) =>
    Array.from(list, (time, n) =>
      time === null || time === Infinity
        ? Infinity
        : checkNumber(time, `${place}[${u}][${n}]`, 'a number, 0 or more', (t) => t >= 0),
    ),
  );
}

/** The rows and columns that the options choose, at these `indices` on each clock or else at all. */
function chosenTable(
  sequence: MatrixSequence,
  options: PlotOptions,
  indices?: readonly number[][],
): OutputTable {
  const { horizon, rowNames, colNames, cols } = sequence;
  const chosen = part(
    sequence,
    indices ?? horizon.map((last) => upTo(last + 1)),
    ...chosenEntries(sequence, options),
  );
  return sequenceTable(chosen, {
    // A single unnamed column holds a number for each state, which need not be the start.
    rowHeading: !rowNames ? 'row' : colNames || cols > 1 ? 'from' : 'state',
    colHeading: colNames ? 'to' : 'column',
  });
}

function chosenEntries(sequence: MatrixSequence, { rows, cols }: PlotOptions): [number[], number[]] {
  return [
    rows ? Array.from(rows, (row) => rowIndex(sequence, row)) : upTo(sequence.rows),
    cols ? Array.from(cols, (col) => colIndex(sequence, col)) : upTo(sequence.cols),
  ];
}

/** A copy of some times, rows and columns. Rows and columns that have no names take their indices as names. */
function part(
  whole: MatrixSequence,
  indices: readonly number[][],
  rows: readonly number[],
  cols: readonly number[],
): MatrixSequence {
  const horizon = indices.map((list) => list.length - 1);
  const copy = MatrixSequence.create(horizon, rows.length, cols.length, {
    axes: whole.axes,
    warnings: whole.warnings,
    rowNames: namesOf(rows, whole.rowNames, whole.rows),
    colNames: namesOf(cols, whole.colNames, whole.cols),
  });
  const k = horizon.map(() => 0);
  let at = 0;
  do {
    const source = k.map((index, u) => indices[u][index]);
    const first = pointIndex(source, whole.horizon) * whole.rows;
    for (const i of rows) for (const j of cols) copy.data[at++] = whole.data[(first + i) * whole.cols + j];
  } while (nextPoint(k, horizon));
  return copy;
}

function namesOf(
  chosen: readonly number[],
  names: readonly string[] | undefined,
  count: number,
): string[] | undefined {
  return names || count > 1 ? chosen.map((index) => names?.[index] ?? String(index)) : undefined;
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

// Only entries that are not zero throughout are transformed. Each has a slot; these tables say which slots meet.
import { ABSENT, type MatrixProduct } from '../../../kernels/kernels.js';
import type { PackedRecords, Workspace } from '../../../kernels/workspace.js';
import type { Block, Transitions } from '../block.js';
import { addPatternKey, isPresent } from '../pattern.js';
import { memoize } from '../memo.js';

/** The tables of a `MatrixProduct`, and for each slot its entry, counted row by row. */
export interface Slots {
  readonly aEntries: readonly number[];
  readonly bEntries: readonly number[];
  readonly cEntries: readonly number[];
  /** The complex multiply-adds of one matrix product. */
  readonly terms: number;
  readonly rowStarts: readonly number[];
  readonly termColumns: readonly number[];
  readonly bandWidths: readonly number[];
  readonly bandSlots: readonly number[];
  readonly resultSlots: readonly number[];
  readonly transitions?: PackedRecords;
}

export function slotsOf(a: Block, b: Block): Slots {
  if (a.transitions) return slotsOfTransitions(a.transitions, b.cols);
  const key = [a.rows, a.cols, b.cols];
  addPatternKey(key, a.pattern);
  addPatternKey(key, b.pattern);
  return memoize('slots', key, 2 * (a.rows + b.cols) * (a.cols + b.cols), () => listSlots(a, b));
}

export function storeSlots(workspace: Workspace, slots: Slots, inner: number): MatrixProduct {
  return {
    rows: slots.rowStarts.length - 1,
    inner,
    cols: slots.bandWidths.reduce((cols, width) => cols + width),
    bands: slots.bandWidths.length,
    aSlots: slots.aEntries.length,
    bSlots: slots.bEntries.length,
    cSlots: slots.cEntries.length,
    rowStarts: workspace.store(slots.rowStarts),
    termColumns: workspace.store(slots.termColumns),
    bandWidths: workspace.store(slots.bandWidths),
    bandSlots: workspace.store(slots.bandSlots),
    resultSlots: workspace.store(slots.resultSlots),
    transitions: slots.transitions ? workspace.storeRecords(slots.transitions) : 0,
  };
}

/** A solve multiplies by the same transitions many times. */
const listed = new WeakMap<Transitions, Slots>();

/** A slot for each table, for each row of B that a transition leads to, and for each row of C that one leaves. */
function slotsOfTransitions(transitions: Transitions, cols: number): Slots {
  const known = listed.get(transitions);
  if (known?.bandWidths.length === cols) return known;
  const { tableCount, rowStarts, columns, tables, weights } = transitions;
  const entriesOf = (rows: number[]): number[] => rows.flatMap((i) => upTo(cols).map((j) => i * cols + j));
  const reached = [...new Set(columns)].sort((i, j) => i - j);
  const places = new Map(reached.map((row, place) => [row, place]));
  const left = upTo(rowStarts.length - 1).filter((i) => rowStarts[i + 1] > rowStarts[i]);
  const slots = {
    aEntries: upTo(tableCount),
    bEntries: entriesOf(reached),
    cEntries: entriesOf(left),
    terms: weights.length * cols,
    rowStarts: [0, ...left.map((i) => rowStarts[i + 1])],
    termColumns: [],
    bandWidths: new Array<number>(cols).fill(1),
    bandSlots: [],
    resultSlots: [],
    transitions: {
      values: weights,
      pairs: columns.flatMap((j, n) => [tables[n], (places.get(j) as number) * cols]),
    },
  };
  listed.set(transitions, slots);
  return slots;
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, n) => n);
}

function listSlots(a: Block, b: Block): Slots {
  const inner = a.cols;
  const bandWidths = bandsOf(b);
  const bEntries: number[] = [];
  const bandSlots = new Array<number>(bandWidths.length * inner).fill(ABSENT);
  for (let r = 0, entry = 0; r < inner; r++) {
    for (let band = 0; band < bandWidths.length; entry += bandWidths[band++]) {
      if (!isPresent(b.pattern, entry)) continue;
      bandSlots[band * inner + r] = bEntries.length;
      for (let j = 0; j < bandWidths[band]; j++) bEntries.push(entry + j);
    }
  }

  const aEntries: number[] = [];
  const cEntries: number[] = [];
  const rowStarts = [0];
  const termColumns: number[] = [];
  const resultSlots: number[] = [];
  let terms = 0;
  for (let i = 0, entry = 0; i < a.rows; i++) {
    for (let r = 0; r < inner; r++) {
      if (!isPresent(a.pattern, i * inner + r)) continue;
      aEntries.push(i * inner + r);
      termColumns.push(r);
    }
    rowStarts.push(aEntries.length);
    for (let band = 0; band < bandWidths.length; entry += bandWidths[band++]) {
      let meetings = 0;
      for (let term = rowStarts[i]; term < rowStarts[i + 1]; term++) {
        if (bandSlots[band * inner + termColumns[term]] !== ABSENT) meetings++;
      }
      terms += meetings * bandWidths[band];
      resultSlots.push(meetings > 0 ? cEntries.length : ABSENT);
      for (let j = 0; meetings > 0 && j < bandWidths[band]; j++) cEntries.push(entry + j);
    }
  }
  return { aEntries, bEntries, cEntries, terms, rowStarts, termColumns, bandWidths, bandSlots, resultSlots };
}

/** Pairs of columns, and a three for an odd one out: the sums of a wider band would not stay in registers. */
function bandsOf({ pattern, rows, cols }: Block): number[] {
  const widths = [1];
  for (let j = 1; j < cols; j++) {
    let joins = true;
    for (let at = j; joins && pattern && at < rows * cols; at += cols)
      joins = isPresent(pattern, at) === isPresent(pattern, at - 1);
    if (!joins) widths.push(1);
    else if (++widths[widths.length - 1] === 4) widths.splice(-1, 1, 2, 2);
  }
  return widths;
}

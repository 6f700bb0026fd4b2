// By Cramer's rule u = adj / det, for the adjugate and the determinant of I − q. Where states are few and sojourns short,
// both are short, and g = (u − I) * dg(u)⁽⁻¹⁾ = (adj − det I) * dg(adj)⁽⁻¹⁾ takes far smaller products than u would.
import { pointCount } from '../../base/box.js';
import { productOf } from '../../algebra/convolve.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { denseOf } from '../../algebra/sparse/index.js';
import { resized } from '../../algebra/termwise.js';
import type { ChainParts } from '../model/parts.js';
import { type LawTables, listed } from './law-tables.js';
import { silent } from './progress.js';

/** With more states, the recurrence below would cancel too much. */
const MOST_STATES = 5;
/** The total of 1 / adj_jj magnifies the adjugate's rounding errors. It is large where a path can long avoid j. */
const MOST_MAGNIFIED = 32;

export interface Adjugate {
  readonly adjugate: MatrixSequence;
  /** adj − det I, which is q * adj. */
  readonly lessDeterminant: MatrixSequence;
}

/** Undefined where it is not short beside the horizon, or would cost digits. */
export function shortAdjugate(
  { states, transitions, settings }: ChainParts,
  tables: LawTables,
): Adjugate | undefined {
  const { horizon } = tables.grid;
  const rows = states.length;
  if (rows > MOST_STATES) return undefined;
  const reach = horizon.map((_, u) =>
    Math.max(0, ...transitions.map(({ law }) => tables.support(law).horizon[u])),
  );
  const box = reach.map((last, u) => Math.min(rows * last, horizon[u]));
  if (8 * pointCount(box) > pointCount(horizon)) return undefined;

  // Faddeev and LeVerrier: adj is the sum of M₁ = I and Mₙ₊₁ = q * Mₙ − tr(q * Mₙ) / n × I, up to n = s − 1.
  const q = denseOf(listed(transitions, rows, rows, tables.mass), reach);
  let term = MatrixSequence.identity({ horizon: box, rows });
  const [adjugate, lessDeterminant] = [0, 1].map(() => MatrixSequence.create(box, rows, rows));
  for (let n = 1; n <= rows; n++) {
    addTo(adjugate, term);
    const within = reach.map((last, u) => Math.min(n * last, box[u]));
    term = resized(productOf(q, term, within, silent(settings)), box);
    addTo(lessDeterminant, term);
    subtractTrace(term, n);
  }

  for (let j = 0; j < rows; j++) {
    let total = 0;
    for (let at = j * (rows + 1); at < adjugate.data.length; at += rows * rows) total += adjugate.data[at];
    if (!(total * MOST_MAGNIFIED >= 1)) return undefined;
  }
  return { adjugate, lessDeterminant };
}

function addTo({ data }: MatrixSequence, term: MatrixSequence): void {
  for (let at = 0; at < data.length; at++) data[at] += term.data[at];
}

/** Takes 1/n of each matrix's trace off its diagonal. */
function subtractTrace({ data, rows }: MatrixSequence, n: number): void {
  for (let start = 0; start < data.length; start += rows * rows) {
    let trace = 0;
    for (let i = 0; i < rows; i++) trace += data[start + i * (rows + 1)];
    for (let i = 0; i < rows; i++) data[start + i * (rows + 1)] -= trace / n;
  }
}

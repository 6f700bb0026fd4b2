// A kernel written out so that the sums of its rows can be known to the last bit: each entry has a table of its own,
// holding the very numbers that a solver will use.
import { copyOverlap, pointCount } from '../../base/box.js';
import { checkBesideHeld } from '../../base/limits.js';
import type { Settings } from '../../algebra/options.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { SparseKernel, SparseTerm } from '../../algebra/sparse/index.js';
import { instantSteps } from '../../algebra/sparse/instant.js';
import { reachOf } from '../../algebra/sparse/kernel.js';
import { expectedTotals } from '../moments/elimination.js';
import { atOrigin, copied } from './columns.js';
import { negligible } from './tables.js';

/** The same kernel with one term of weight 1 for each entry. Entries with the same terms still share a table. */
export function writtenOut(kernel: SparseKernel): SparseKernel {
  const entries = new Map<number, SparseTerm[]>();
  for (const term of kernel.terms) {
    const entry = term.from * kernel.cols + term.to;
    if (!entries.get(entry)?.push(term)) entries.set(entry, [term]);
  }
  const sums = new Map<string, { terms: SparseTerm[]; table: number }>();
  const terms = [...entries.values()].map((own) => {
    const key = own.map(({ weight, table }) => `${weight}*${table}`).join();
    const { table } = sums.get(key) ?? { table: sums.size };
    sums.set(key, { terms: own, table });
    return { ...own[0], weight: 1, table };
  });
  const parts = [...sums.values()].map((each) => ({ ...kernel, terms: each.terms }));
  checkBesideHeld(
    parts.reduce((size, part) => size + pointCount(reachOf(part)), 0),
    'A kernel with so many transitions to the horizon',
  );
  return { ...kernel, terms, tables: parts.map(sumOfTerms) };
}

function sumOfTerms(kernel: SparseKernel): MatrixSequence {
  const total = MatrixSequence.create(reachOf(kernel), 1, 1);
  const { data, horizon } = total;
  for (const { weight, table } of kernel.terms) {
    const values = new Float64Array(data.length);
    copyOverlap(values, horizon, kernel.tables[table].data, kernel.tables[table].horizon, 1);
    for (let at = 0; at < data.length; at++) data[at] += weight * values[at];
  }
  return total;
}

export interface Folded {
  readonly kernel: SparseKernel;
  readonly lost: readonly number[];
  /** v = (I − q(0))⁻¹. */
  readonly visitsAtOnce: SparseKernel;
}

/**
 * Folds each run of zero-time jumps into the jump that ends it: the new kernel is q′ = v (q − q(0)), and u = (I − q′)⁽⁻¹⁾ v.
 * The rows of q sum to 1 − `lost`.
 */
export function withoutInstantJumps(
  kernel: SparseKernel,
  lost: readonly number[],
  settings: Settings,
): Folded {
  const { rows, cols, tables } = kernel;
  const steps = instantSteps(kernel);
  const leaving = lost.map((): SparseTerm[] => []);
  for (const term of kernel.terms) leaving[term.from].push(term);
  const [visits, terms]: SparseTerm[][] = [[], []];
  for (let via = 0; via < rows; via++) {
    expectedTotals(
      steps,
      lost.map((_, i) => Number(i === via)),
    ).forEach((count, from) => {
      if (count <= negligible(settings)) return;
      visits.push({ from, to: via, weight: count, table: 0 });
      for (const term of leaving[via]) terms.push({ ...term, from, weight: count * term.weight });
    });
  }
  const later = tables.map(copied);
  for (const { data } of later) data[0] = 0;
  return {
    kernel: { rows, cols, tables: later, terms },
    lost: [...expectedTotals(steps, lost)],
    visitsAtOnce: { rows, cols, tables: [atOrigin(tables[0].horizon.length, 1, 1, [1])], terms: visits },
  };
}

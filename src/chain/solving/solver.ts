// The steps from which the paper's formulas are made, for one chain on one grid. Each takes the cheapest way that keeps
// the promised accuracy, so the formulas themselves need know nothing of rounding.
import { pointCount } from '../../base/box.js';
import { holding } from '../../base/limits.js';
import { sum } from '../../math/lists.js';
import { overDiagonal } from '../../algebra/diagonal.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import { denseOf } from '../../algebra/sparse/index.js';
import { reachOf } from '../../algebra/sparse/kernel.js';
import type { Grid } from '../../sojourn/law.js';
import { type ChainParts, type Jump, pointMass } from '../model/parts.js';
import { shortAdjugate } from './adjugate.js';
import { atOrigin, column, fromColumns, rowOrAll } from './columns.js';
import { mostlyInstant } from './drift.js';
import { movingProbabilities, renewalEquation, solveColumns, solveRows, taboo } from './equation.js';
import { lastDensity } from './kept.js';
import { type LawTables, lawTables, listed } from './law-tables.js';
import { occupancy, rescaleRows } from './occupancy.js';
import { equalStages, stages } from './progress.js';
import { productOn } from './sides.js';
import { byState, mass, originOf } from './tables.js';

/** The states of a first passage. Each one left out stands for all. */
export interface Ends {
  readonly from?: number;
  readonly to?: number;
}

/** On a longer axis than this, dividing by dg(u), which does not decay, costs too many digits. */
const LONGEST_QUOTIENT = 1024;
/** One row of g does not take the whole of a u with more numbers than this. */
const LARGEST_FOR_ONE_ROW = 2 ** 24;

export class Solver {
  readonly #parts: ChainParts;
  readonly #grid: Grid;
  readonly #tables: LawTables;

  constructor(parts: ChainParts, grid: Grid, tables = lawTables(grid, parts.settings)) {
    this.#parts = parts;
    this.#grid = grid;
    this.#tables = tables;
  }

  /** A solver for each step of a call, which reports progress within the step's share of it. */
  stages(weights: readonly number[]): Solver[] {
    return stages(this.#parts.settings, weights).map(
      (settings) => new Solver({ ...this.#parts, settings }, this.#grid, this.#tables),
    );
  }

  /**
   * u; with `start` the row `start` u, and with `to` that column alone. It is shared with later calls: read it, and never
   * write to it or hand it out.
   */
  density(start?: readonly number[], to?: number): MatrixSequence {
    if (start && to !== undefined) return column(this.density(start), to);
    const [parts, grid] = [this.#parts, this.#grid];
    const { horizon } = originOf(grid);
    const rows = parts.states.length;
    const solve = (): MatrixSequence => {
      const equation = renewalEquation(parts, this.#tables);
      if (start) return solveRows(equation, atOrigin(horizon.length, 1, rows, start), parts.settings);
      const first =
        to === undefined
          ? MatrixSequence.identity({ horizon, rows })
          : atOrigin(horizon.length, rows, 1, pointMass(parts, to));
      return solveColumns(equation, first, parts.settings);
    };
    // Every formula goes on to make a result as large as u, and what will not fit is to be refused before the work.
    const size = pointCount(grid.horizon) * rows * (start || to !== undefined ? 1 : rows);
    return lastDensity.of(parts, [grid.horizon, grid.steps, start, to], () =>
      holding(size, 'This computation', solve),
    );
  }

  /** The bound on a term of u: it is a probability, unless jumps of zero time let it count several visits. */
  mostVisitsAtOnce(): number {
    const instant = byState(this.#parts, originOf(this.#grid), mass).data;
    return instant.some((probability) => probability > 0) ? Infinity : 1;
  }

  /** u * H̃, for the u of `start` and `to`. */
  timesSojournTail(u: MatrixSequence, start?: readonly number[], to?: number): MatrixSequence {
    if (to !== undefined) return occupancy(this.#parts, this.#tables, u, [{ state: to, column: 0 }]);
    return this.timesGroupedTail(u, [...this.#parts.states.keys()], start);
  }

  /** u * H̃ with the states added up in groups: state j counts towards column `groups[j]`. */
  timesGroupedTail(u: MatrixSequence, groups: readonly number[], start?: readonly number[]): MatrixSequence {
    const p = occupancy(
      this.#parts,
      this.#tables,
      u,
      groups.map((column, state) => ({ state, column })),
    );
    if (this.#parts.exits.length === 0) rescaleRows(p, start ? sum(start) : 1);
    return p;
  }

  /** u * q, with only these jumps in q. The `to` of each is its column, of `cols`. */
  timesJumps(u: MatrixSequence, jumps: readonly Jump[], cols: number): MatrixSequence {
    return productOn(
      'rows',
      listed(jumps, u.cols, cols, this.#tables.mass),
      u,
      u.horizon,
      this.#parts.settings,
    );
  }

  /** Whether `quotient` is accurate enough here, and worth the whole of u. */
  quotientServes({ from, to }: Ends): boolean {
    const { states, settings } = this.#parts;
    const { horizon } = this.#grid;
    return (
      to === undefined &&
      (from === undefined || pointCount(horizon) * states.length ** 2 <= LARGEST_FOR_ONE_ROW) &&
      settings.accuracy === 'absolute' &&
      Math.max(...horizon) <= LONGEST_QUOTIENT &&
      !mostlyInstant(movingProbabilities(this.#parts, this.#tables))
    );
  }

  /** (u − I) * dg(u)⁽⁻¹⁾. The inverse of u_jj is 1 less a distribution, so it cannot grow. */
  quotient(): MatrixSequence {
    const { horizon } = this.#grid;
    const { settings } = this.#parts;
    const short = shortAdjugate(this.#parts, this.#tables);
    if (short) return overDiagonal(short.adjugate, horizon, settings, short.lessDeterminant);
    const [solving, dividing] = this.stages([1, 1]);
    return overDiagonal(solving.density(), horizon, dividing.#parts.settings);
  }

  /** g from the paths that avoid the target until their last jump: a solve for each target, and nothing subtracted. */
  firstEntries({ from, to }: Ends): MatrixSequence {
    const { states, transitions, settings } = this.#parts;
    const { horizon } = this.#grid;
    const equation = renewalEquation(this.#parts, this.#tables);
    const targets = to === undefined ? [...states.keys()] : [to];
    const each = equalStages(settings, targets.length);
    return fromColumns(horizon, from === undefined ? states.length : 1, targets.length, (n) => {
      const forbidden = states.map((_, j) => j === targets[n]);
      const last = transitions.filter((jump) => forbidden[jump.to]).map((jump) => ({ ...jump, to: 0 }));
      const arrival = listed(last, states.length, 1, this.#tables.mass);
      return rowOrAll(
        solveColumns(taboo(equation, forbidden), denseOf(arrival, reachOf(arrival, horizon)), each[n]),
        from,
      );
    });
  }
}

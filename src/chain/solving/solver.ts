// The steps from which the paper's formulas are made, for one chain on one grid. Each takes the cheapest way that keeps
// the promised accuracy, so the formulas themselves need know nothing of rounding.
import { overOwnDiagonal } from '../../algebra/diagonal.js';
import { MatrixSequence } from '../../algebra/sequence.js';
import type { Grid } from '../../sojourn/law.js';
import type { ChainParts } from '../model/parts.js';
import { atOrigin, column, fromColumns, rowOrAll } from './columns.js';
import {
  mostlyInstant,
  movingProbabilities,
  renewalEquation,
  solveColumns,
  solveRows,
  taboo,
} from './equation.js';
import { lastDensity } from './kept.js';
import { occupancy } from './occupancy.js';
import { equalStages, stages } from './progress.js';
import { byState, mass, originOf } from './tables.js';

/** The states of a first passage. Each one left out stands for all. */
export interface Ends {
  readonly from?: number;
  readonly to?: number;
}

/** On a longer axis than this, dividing by dg(u), which does not decay, costs too many digits. */
const LONGEST_QUOTIENT = 1024;

export class Solver {
  readonly #parts: ChainParts;
  readonly #grid: Grid;

  constructor(parts: ChainParts, grid: Grid) {
    this.#parts = parts;
    this.#grid = grid;
  }

  /** A solver for each step of a call, which reports progress within the step's share of it. */
  stages(weights: readonly number[]): Solver[] {
    return stages(this.#parts.settings, weights).map(
      (settings) => new Solver({ ...this.#parts, settings }, this.#grid),
    );
  }

  /** u, or the row `start` u. It is shared with later calls: read it, and never write to it or hand it out. */
  density(start?: readonly number[]): MatrixSequence {
    const [parts, grid] = [this.#parts, this.#grid];
    return lastDensity.of(parts, grid, start, () => {
      const equation = renewalEquation(parts, grid);
      const { horizon } = originOf(grid);
      const rows = parts.states.length;
      return start
        ? solveRows(equation, atOrigin(horizon.length, 1, rows, start), parts.settings)
        : solveColumns(equation, MatrixSequence.identity({ horizon, rows }), parts.settings);
    });
  }

  /** The bound on a term of u: it is a probability, unless jumps of zero time let it count several visits. */
  mostVisitsAtOnce(): number {
    const instant = byState(this.#parts, originOf(this.#grid), mass).data;
    return instant.some((probability) => probability > 0) ? Infinity : 1;
  }

  /** u * H̃, for the u of `start`. */
  timesSojournTail(u: MatrixSequence, start?: readonly number[]): MatrixSequence {
    return occupancy(this.#parts, this.#grid, u, start);
  }

  /** Whether `overOwnDiagonal` is accurate enough here, and worth the whole of u. */
  quotientServes({ to }: Ends): boolean {
    return (
      to === undefined &&
      this.#parts.settings.accuracy === 'absolute' &&
      Math.max(...this.#grid.horizon) <= LONGEST_QUOTIENT &&
      !mostlyInstant(movingProbabilities(this.#parts, this.#grid))
    );
  }

  /** (u − I) * dg(u)⁽⁻¹⁾. */
  overOwnDiagonal(u: MatrixSequence): MatrixSequence {
    return overOwnDiagonal(u, this.#parts.settings);
  }

  /** g from the paths that avoid the target until their last jump: a solve for each target, and nothing subtracted. */
  firstEntries({ from, to }: Ends): MatrixSequence {
    const { states, settings } = this.#parts;
    const equation = renewalEquation(this.#parts, this.#grid);
    const targets = to === undefined ? [...states.keys()] : [to];
    const each = equalStages(settings, targets.length);
    return fromColumns(this.#grid.horizon, from === undefined ? states.length : 1, targets.length, (n) => {
      const forbidden = states.map((_, j) => j === targets[n]);
      const arrival = column(equation.kernel, targets[n]);
      return rowOrAll(solveColumns(taboo(equation, forbidden), arrival, each[n]), from);
    });
  }
}

// The Markov renewal equation L = G + q * L of a chain on a grid, with the care that jumps of zero time need.
import { pointCount } from '../../base/box.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Settings } from '../../algebra/options.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import { resized, transpose } from '../../algebra/termwise.js';
import { productOf } from '../../algebra/convolve.js';
import type { Grid } from '../../sojourn/law.js';
import { atOrigin, fromColumns } from './columns.js';
import { canDrift, measureDrift, solveWithoutDrift } from './drift.js';
import { eliminate, expectedTotals, SMALLEST_PIVOT } from '../moments/elimination.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, oncePerLaw, outgoing, pointMass } from '../model/parts.js';
import { silent } from './progress.js';
import { byTransition, chainSupport, mass, originOf } from './tables.js';

export interface Equation {
  readonly states: readonly string[];
  readonly grid: Grid;
  /** q, cut to its support. */
  readonly kernel: MatrixSequence;
  /** For each state, 1 − Σ_j q_ij(0), formed without that subtraction. */
  readonly moving: readonly number[];
  /** For each state, 1 − the sum of its row of `kernel`, formed likewise. Only where the horizon is long enough to drift. */
  readonly lost?: readonly number[];
}

export function renewalEquation(parts: ChainParts, grid: Grid): Equation {
  const short = chainSupport(parts, grid);
  return {
    states: parts.states,
    grid,
    kernel: byTransition(parts, short, mass),
    moving: movingProbabilities(parts, grid),
    lost: canDrift(grid.horizon) ? outside(parts, short) : undefined,
  };
}

/** For each state, the probability that what comes next is anything but a transition of zero time. */
export function movingProbabilities(parts: ChainParts, grid: Grid): number[] {
  return outside(parts, originOf(grid));
}

/** For each state, the probability that what comes next is anything but a transition within the box. */
function outside(parts: ChainParts, box: Grid): number[] {
  const beyond = oncePerLaw((law) => law.complement(box)[pointCount(box.horizon) - 1]);
  const chances = outgoing(parts).map((jumps): number => (jumps.length === 0 ? 1 : 0));
  for (const { from, probability, law } of parts.transitions) chances[from] += probability * beyond(law);
  for (const { from, probability } of parts.exits) chances[from] += probability;
  return chances;
}

/** The equation of the paths that enter none of the states marked in `forbidden`; they may start there. */
export function taboo(equation: Equation, forbidden: readonly boolean[]): Equation {
  const kernel = resized(equation.kernel, equation.kernel.horizon);
  const { data, cols } = kernel;
  const moving = [...equation.moving];
  const removed = new Float64Array(cols);
  for (let j = 0; j < cols; j++) {
    if (!forbidden[j]) continue;
    for (let i = 0; i < cols; i++) moving[i] += data[i * cols + j];
    for (let at = j, i = 0; at < data.length; at += cols, i = i + 1 < cols ? i + 1 : 0) {
      removed[i] += data[at];
      data[at] = 0;
    }
  }
  return { ...equation, kernel, moving, lost: equation.lost?.map((chance, i) => chance + removed[i]) };
}

/** L = u * G, for any number of columns. */
export function solveColumns(
  equation: Equation,
  forcing: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  const { horizon } = equation.grid;
  const { kernel, lost, visitsAtOnce } = withoutInstantJumps(equation, settings);
  if (visitsAtOnce) forcing = multiply(visitsAtOnce, forcing, forcing.horizon, settings);
  const drift = lost && measureDrift(kernel, lost, horizon, settings);
  return solveWithoutDrift(kernel, forcing, drift, horizon, settings);
}

/** L = G * u, for any number of rows, from the transposed equation. */
export function solveRows(equation: Equation, forcing: MatrixSequence, settings: Settings): MatrixSequence {
  const { horizon } = equation.grid;
  const { kernel, lost, visitsAtOnce } = withoutInstantJumps(equation, settings);
  const drift = lost && measureDrift(kernel, lost, horizon, settings);
  const rows = transpose(solveWithoutDrift(transpose(kernel), transpose(forcing), drift, horizon, settings));
  return visitsAtOnce ? multiply(rows, visitsAtOnce, horizon, settings) : rows;
}

/** Whether jumps of zero time are so likely that I − q(0) could lose digits, or be singular. */
export function mostlyInstant(moving: readonly number[]): boolean {
  return moving.some((probability) => probability < 0.25);
}

/** Beyond this many steps, the rounding of the solver's own (I − q(0))⁻¹ would add up to a drift that is not measured. */
const LONGEST_UNFOLDED = 10_000;

/**
 * Where need be, folds each run of zero-time jumps into the jump that ends it. With v = (I − q(0))⁻¹ from an elimination
 * that subtracts nothing, the new kernel is q′ = v (q − q(0)), and u = (I − q′)⁽⁻¹⁾ v.
 */
function withoutInstantJumps(
  equation: Equation,
  settings: Settings,
): Pick<Equation, 'kernel' | 'lost'> & { visitsAtOnce?: MatrixSequence } {
  const { kernel, moving, lost, states, grid } = equation;
  const count = states.length;
  const origin = kernel.data.subarray(0, count * count);
  const drifts = sum(grid.horizon) > LONGEST_UNFOLDED && origin.some((probability) => probability > 0);
  if (!drifts && !mostlyInstant(moving)) return { kernel, lost };
  const instant = eliminate(origin.slice(), moving);
  const trapped = instant.pivots.findIndex((pivot) => !(pivot >= SMALLEST_PIVOT));
  if (trapped >= 0) {
    throw new MarkovRenewalError(
      'INVALID_MODEL',
      `With steps ${show(grid.steps)} the chain can jump for ever in zero time from state ${show(states[trapped])}, as its sojourns round to 0; use smaller steps.`,
    );
  }
  const axes = kernel.horizon.length;
  const visitsAtOnce = fromColumns(originOf(grid).horizon, count, count, (j) =>
    atOrigin(axes, count, 1, expectedTotals(instant, pointMass(equation, j))),
  );
  const later = resized(kernel, kernel.horizon);
  later.data.fill(0, 0, count * count);
  return {
    kernel: multiply(visitsAtOnce, later, kernel.horizon, settings),
    lost: lost && [...expectedTotals(instant, lost)],
    visitsAtOnce,
  };
}

/** A product in which one side is a single matrix. */
function multiply(
  a: MatrixSequence,
  b: MatrixSequence,
  horizon: readonly number[],
  settings: Settings,
): MatrixSequence {
  return productOf(a, b, horizon, silent(settings), 'direct');
}

// The Markov renewal equation L = G + q * L of a chain on a grid. q stays a list of transitions that share their tables.
import { pointCount } from '../../base/box.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import { checkBesideHeld } from '../../base/limits.js';
import { sum } from '../../math/lists.js';
import type { Settings } from '../../algebra/options.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { Law } from '../../sojourn/law.js';
import { type ChainParts, outgoing } from '../model/parts.js';
import { solveWithoutDrift, type DriftSystem } from './drift.js';
import { type LawTables, listed } from './law-tables.js';

export interface Equation extends DriftSystem {
  readonly parts: ChainParts;
  readonly tables: LawTables;
}

export function renewalEquation(parts: ChainParts, tables: LawTables): Equation {
  const { states, transitions } = parts;
  const { horizon, steps } = tables.grid;
  const laws = new Set(transitions.map(({ law }) => law));
  checkBesideHeld(
    sum([...laws].map((law) => pointCount(tables.support(law).horizon))),
    'Tabulating the sojourns',
  );
  const trapped = (state: number): Error =>
    new MarkovRenewalError(
      'INVALID_MODEL',
      `With steps ${show(steps)} the chain can move for ever in zero time from state ${show(states[state])}, as its sojourns round to 0; use smaller steps.`,
    );
  const instant = { moving: movingProbabilities(parts, tables), trapped };
  return {
    parts,
    tables,
    horizon,
    kernel: { ...listed(transitions, states.length, states.length, tables.mass), instant },
    lost: () => notWithin(parts, tables.beyond),
  };
}

/** For each state, 1 − Σ_j q_ij(0), formed without that subtraction. */
export function movingProbabilities(parts: ChainParts, tables: LawTables): number[] {
  return notWithin(parts, tables.moving);
}

/** For each state, the probability that what comes next is anything but a transition within a box. */
function notWithin(parts: ChainParts, outsideBox: (law: Law) => number): number[] {
  const chances = outgoing(parts).map((jumps): number => (jumps.length === 0 ? 1 : 0));
  for (const { from, probability, law } of parts.transitions) chances[from] += probability * outsideBox(law);
  for (const { from, probability } of parts.exits) chances[from] += probability;
  return chances;
}

/** The equation of the paths that enter none of the states marked in `forbidden`; they may start there. */
export function taboo({ parts, tables }: Equation, forbidden: readonly boolean[]): Equation {
  const transitions = parts.transitions.filter(({ to }) => !forbidden[to]);
  const exits = [...parts.exits, ...parts.transitions.filter(({ to }) => forbidden[to])];
  return renewalEquation({ ...parts, transitions, exits }, tables);
}

/** L = u * G, for any number of columns. */
export function solveColumns(
  equation: Equation,
  forcing: MatrixSequence,
  settings: Settings,
): MatrixSequence {
  return solveWithoutDrift(equation, 'columns', forcing, settings);
}

/** L = G * u, for any number of rows. */
export function solveRows(equation: Equation, forcing: MatrixSequence, settings: Settings): MatrixSequence {
  return solveWithoutDrift(equation, 'rows', forcing, settings);
}

// The inverse by Newton's step B ← B + B * (I − A * B) (the paper's section 2.4), doubling along one axis at a time over
// the ring of the others. The known half of B never changes, so a step forms only the new half of each product.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, sizeOf, slice, volume } from '../engine/block.js';
import { COSTS } from '../engine/costs.js';
import { memoize } from '../engine/memo.js';
import { closure } from '../engine/pattern.js';
import { multiplyTwice, productCost, reserveProduct } from '../engine/product.js';
import { scalarOrigin } from './origin.js';
import { keyOf, recurrenceCost, solveByRecurrence, type RecurrenceSystem } from './recurrence.js';

/** Steps from the first, smallest box to the whole. The recurrence gives `base`. */
export interface NewtonPlan {
  readonly base: Block;
  readonly steps: readonly NewtonStep[];
  readonly cost: number;
}

/** The two halves of a box along `axis`. */
interface NewtonStep {
  readonly axis: number;
  readonly known: Block;
  readonly unknown: Block;
}

/** `insist` takes at least one step where there is room. */
export function planNewton(
  workspace: Workspace,
  system: RecurrenceSystem,
  b: Block,
  insist: boolean,
): NewtonPlan {
  let base: Block = { ...b, pattern: closure(system.a.pattern, b.rows) };
  const { count, cost } = memoize(
    insist ? 'forced newton' : 'newton',
    keyOf(workspace, system, base),
    0,
    () => countSteps(workspace, system, base, insist),
  );
  const steps: NewtonStep[] = [];
  for (let n = 0; n < count; n++) {
    steps.push(lastStep(base));
    base = steps[n].known;
  }
  return { base, steps: steps.reverse(), cost };
}

/** Halves the box for as long as a step beats the recurrence. */
function countSteps(
  workspace: Workspace,
  system: RecurrenceSystem,
  base: Block,
  insist: boolean,
): { count: number; cost: number } {
  let baseCost = recurrenceCost(workspace, system, base);
  let count = 0;
  let cost = 0;
  for (; volume(base.shape) > 1; count++) {
    const isForced = insist && count === 0;
    if (baseCost < leastStepCost(workspace) && !isForced) break;
    const step = lastStep(base);
    const { later, start, error } = operandsOf(system, step);
    const stepCost =
      productCost(workspace, error, later, step.known, { start }) +
      productCost(workspace, step.unknown, step.known, error);
    const halfCost = recurrenceCost(workspace, system, step.known);
    if (stepCost + halfCost >= baseCost && !isForced) break;
    [base, baseCost, cost] = [step.known, halfCost, cost + stepCost];
  }
  return { count, cost: cost + baseCost };
}

/** The step that completes a box of more than one point. */
function lastStep(b: Block): NewtonStep {
  const axis = b.shape.findIndex((size) => size > 1);
  const half = Math.ceil(b.shape[axis] / 2);
  return { axis, known: slice(b, axis, 0, half), unknown: slice(b, axis, half) };
}

/** No step, with the recurrence on its first half, costs less. Below it there is nothing to plan. */
export function leastStepCost({ kernels }: Workspace): number {
  return 6 * COSTS[kernels.backend].fftCall;
}

export function invertByNewton(workspace: Workspace, system: RecurrenceSystem, plan: NewtonPlan): void {
  workspace.progress.expect(plan.cost);
  const top = workspace.top;
  const last = plan.steps.at(-1);
  if (last && sizeOf(last.known) > LARGE) reserveStep(workspace, system, last);
  solveByRecurrence(workspace, system, plan.base);
  for (const step of plan.steps) {
    const { later, start, error: like } = operandsOf(system, step);
    const error = allocateBlock(workspace, like.shape, like.rows, like.cols, like.pattern);
    multiplyTwice(workspace, step.unknown, error, later, step.known, start);
    workspace.top = top;
  }
}

/** From this many numbers on, the work before the largest step takes long enough to be worth sparing. */
const LARGE = 2 ** 18;

function reserveStep(workspace: Workspace, system: RecurrenceSystem, step: NewtonStep): void {
  const { later, start, error } = operandsOf(system, step);
  reserveProduct(workspace, sizeOf(error), step.unknown, step.known, error);
  reserveProduct(workspace, sizeOf(error), error, later, step.known, { start });
}

/** b = 1/a, for a scalar sequence that is not zero at the origin. */
export function invertScalar(workspace: Workspace, a: Block, b: Block): void {
  const system = { a, origin: scalarOrigin(workspace.doubles[a.at]) };
  invertByNewton(workspace, system, planNewton(workspace, system, b, false));
}

/**
 * The error A * B on the unknown half is a window of `later` * B. A's first slab does not reach there; leaving it out
 * lets 2ⁿ + 1 points go through a transform of 2ⁿ. `error` has the shape of that window, which a short A cuts short.
 */
export function operandsOf(
  { a }: Pick<RecurrenceSystem, 'a'>,
  { axis, known, unknown }: NewtonStep,
): { later: Block; start: number[]; error: Block } {
  const later = slice(a, axis, 1);
  const start = known.shape.map((size, u) => (u === axis ? size - 1 : 0));
  return { later, start, error: slice(unknown, axis, 0, later.shape[axis]) };
}

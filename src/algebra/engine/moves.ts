// Copying, clearing and adding between blocks of any layout.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block } from './block.js';
import { COSTS } from './costs.js';

export function clear(workspace: Workspace, block: Block): void {
  const { doubles } = workspace;
  forEachRun(block, (at, size, step) => {
    if (step === 1) doubles.fill(0, at, at + size);
    else for (let n = 0; n < size; n++, at += step) doubles[at] = 0;
  });
}

/** target = factor × source, on the points that they share. */
export function copy(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  combine(workspace, target, source, factor, false);
}

/** target += factor × source, on the points that they share. */
export function addTo(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  combine(workspace, target, source, factor, true);
}

/** target = factor × source, with zeros where the source ends. */
export function assign(workspace: Workspace, target: Block, source: Block, factor = 1): void {
  if (source.shape.some((size, u) => size < target.shape[u])) clear(workspace, target);
  copy(workspace, target, source, factor);
}

/** A new block with factor × source. */
export function duplicate(workspace: Workspace, source: Block, factor = 1): Block {
  const target = allocateBlock(workspace, source.shape, source.rows, source.cols, source.pattern);
  copy(workspace, target, source, factor);
  return { ...target, density: source.density };
}

/** Visits all the values of a block, as evenly spaced runs. */
export function forEachRun(block: Block, visit: (at: number, size: number, step: number) => void): void {
  const loops = loopsOf(block, block);
  const { size, targetStep } = loops.pop() ?? ONCE;
  walk(loops, 0, block.at, block.at, (at) => visit(at, size, targetStep));
}

function combine(workspace: Workspace, target: Block, source: Block, factor: number, adds: boolean): void {
  const loops = loopsOf(target, source);
  const { size, targetStep, sourceStep } = loops.pop() ?? ONCE;
  const { size: runs, targetStep: targetStride, sourceStep: sourceStride } = loops.pop() ?? ONCE;
  const threads = workspace.threadsFor(runs * size * COSTS.wasm.layout);
  walk(loops, 0, target.at, source.at, (to, from) => {
    const job = {
      factor,
      adds,
      target: to,
      source: from,
      targetStride,
      sourceStride,
      size,
      targetStep,
      sourceStep,
    };
    workspace.kernels.run('combineRuns', job, 0, runs, threads);
  });
}

interface Loop {
  readonly size: number;
  readonly targetStep: number;
  readonly sourceStep: number;
}

const ONCE: Loop = { size: 1, targetStep: 1, sourceStep: 1 };
/** An innermost loop shorter than this gives way to a longer one, however well it lies. */
const SHORT_RUN = 8;

/** Nested loops over the values that two blocks share, merged as far as their layouts allow. */
function loopsOf(target: Block, source: Block): Loop[] {
  const loops: Loop[] = [];
  const nest = (size: number, targetStep: number, sourceStep: number): void => {
    if (size === 1) return;
    const outer = loops.at(-1);
    const merges = outer?.targetStep === size * targetStep && outer.sourceStep === size * sourceStep;
    if (merges) loops[loops.length - 1] = { size: size * outer.size, targetStep, sourceStep };
    else loops.push({ size, targetStep, sourceStep });
  };
  for (let u = 0; u < target.shape.length; u++) {
    nest(Math.min(target.shape[u], source.shape[u]), target.strides[u], source.strides[u]);
  }
  nest(target.rows, target.rowStride, source.rowStride);
  nest(target.cols, target.colStride, source.colStride);

  let inner = loops.length - 1;
  for (let n = inner - 1; n >= 0 && loops[inner].size < SHORT_RUN; n--) {
    if (loops[n].size > loops[inner].size) inner = n;
  }
  if (inner < loops.length - 1) loops.push(loops.splice(inner, 1)[0]);
  return loops;
}

// prettier-ignore
function walk(loops: readonly Loop[], depth: number, to: number, from: number, visit: (to: number, from: number) => void): void {
  if (depth === loops.length) return visit(to, from);
  const { size, targetStep, sourceStep } = loops[depth];
  for (let n = 0; n < size; n++) walk(loops, depth + 1, to + n * targetStep, from + n * sourceStep, visit);
}

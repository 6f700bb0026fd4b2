// The convolution product of two blocks, by whichever way is cheaper. Every algorithm above multiplies through here.
import type { Workspace } from '../../kernels/workspace.js';
import { type Block, sizeOf, slice, volume } from './block.js';
import { clear } from './moves.js';
import { COSTS } from './costs.js';
import { directCost, directMemory, multiplyDirect, multiplyMatrices } from './direct/product.js';
import { planTransform, type TransformPlan } from './fft/plan.js';
import { multiplyByTransform, type Sharing, type Strips } from './fft/product.js';
import { type Slots, slotsOf } from './fft/slots.js';
import { countPresent } from './pattern.js';
import { mirrored, type Product, trim } from './window.js';

export type ProductMethod = 'auto' | 'direct' | 'fft';

export interface ProductOptions {
  /** The index of the product at which c starts: the origin by default. */
  readonly start?: readonly number[];
  readonly sign?: number;
  readonly method?: ProductMethod;
}

/** c = a * b. c must share no memory with a or b; its own pattern is not read. */
export function multiply(
  workspace: Workspace,
  c: Block,
  a: Block,
  b: Block,
  options: ProductOptions = {},
): void {
  const top = workspace.top;
  carryOut(workspace, c, choose(workspace, c, a, b, options));
  workspace.top = top;
}

/** Sharing saves about this much of the second product, which may therefore take a slightly worse plan. */
const SHARED_PART = 0.25;

/** Newton's two products: e is a * b from `start` on, and c = −b * e. Where it pays, b is transformed once. */
// prettier-ignore
export function multiplyTwice(workspace: Workspace, c: Block, e: Block, a: Block, b: Block, start: readonly number[]): void {
  const first = choose(workspace, e, a, b, { start });
  let second = choose(workspace, c, b, e, { sign: -1 });
  let isShared = false;
  if (first?.transform && second?.transform && isSame(first.product.b, b) && volume(first.product.c.shape) === volume(c.shape)) {
    const product = { c, a: b, b: e, start: start.map(() => 0), sign: -1 };
    const slots = slotsOf(b, e);
    const plan = planTransform(workspace.kernels.backend, product, slots, first.transform.plan);
    isShared = (1 - SHARED_PART) * plan.cost < second.cost;
    if (isShared) second = { product, cost: plan.cost, transform: { plan, slots } };
  }
  const top = workspace.top;
  const made = carryOut(workspace, e, first, { isKept: isShared });
  if (!isShared) workspace.top = top;
  carryOut(workspace, c, second, isShared ? { made } : {});
  workspace.top = top;
}

/** Up to this many multiply-adds, one spoilt matrix is mended by a plain loop. */
const MOST_PLAIN = 1000;

/** Leaves the strips of b, if it made any, on top of the workspace. */
function carryOut(
  workspace: Workspace,
  c: Block,
  choice: MethodChoice | undefined,
  sharing: Sharing = {},
): Strips | undefined {
  if (!choice) {
    clear(workspace, c);
    return undefined;
  }
  const { product, transform } = choice;
  if (!sharing.made && transform) workspace.reserve(transform.plan.memory);
  const isPartial = transform && transform.slots.cEntries.length < c.rows * c.cols;
  if (isPartial || volume(product.c.shape) < volume(c.shape)) clear(workspace, c);
  workspace.progress.expect(choice.cost);
  if (!transform) {
    multiplyDirect(workspace, product, choice.cost);
    return undefined;
  }
  const strips = multiplyByTransform(workspace, product, transform.plan, transform.slots, sharing);

  // A transform may be a little short, which spoils the first few points of that axis. They are a far smaller product.
  for (const { axis, wrapped } of transform.plan.extents) {
    if (wrapped === 0) continue;
    const { start, sign } = product;
    const spoilt = slice(product.c, axis, 0, wrapped);
    const isOrigin = volume(spoilt.shape) === 1 && !start.some(Boolean) && !product.a.transitions;
    if (isOrigin && sizeOf(spoilt) * product.a.cols <= MOST_PLAIN) multiplyMatrices(workspace, product);
    else multiply(workspace, spoilt, product.a, product.b, { start, sign });
  }
  return strips;
}

/** Whether an operand of a chosen product is all of `block`: it has been neither cut nor swapped with the other. */
function isSame({ at, shape }: Block, block: Block): boolean {
  return at === block.at && volume(shape) === volume(block.shape);
}

/** What `multiply` would take, in nanoseconds. Only the shapes and patterns are read. */
export function productCost(
  workspace: Workspace,
  c: Block,
  a: Block,
  b: Block,
  options: ProductOptions = {},
): number {
  return choose(workspace, c, a, b, options)?.cost ?? 0;
}

/** Makes sure of the working memory of a product, beside `extra` doubles: a job too large is refused before its work. */
// prettier-ignore
export function reserveProduct(workspace: Workspace, extra: number, c: Block, a: Block, b: Block, options: ProductOptions = {}): void {
  workspace.reserve(extra + productMemory(workspace, c, a, b, options));
}

/** The doubles that `multiply` would work in. */
// prettier-ignore
export function productMemory(workspace: Workspace, c: Block, a: Block, b: Block, options: ProductOptions = {}): number {
  const choice = choose(workspace, c, a, b, options);
  if (!choice) return 0;
  const { product, transform } = choice;
  if (transform) return transform.plan.memory + workspace.threadsFor(choice.cost) * transform.plan.scratch;
  return directMemory(workspace, product);
}

interface MethodChoice {
  readonly product: Product;
  readonly cost: number;
  readonly transform?: { readonly plan: TransformPlan; readonly slots: Slots };
}

function choose(
  workspace: Workspace,
  c: Block,
  a: Block,
  b: Block,
  options: ProductOptions,
): MethodChoice | undefined {
  const { start = c.shape.map(() => 0), sign = 1, method = 'auto' } = options;
  const product = trim({ c, a, b, start, sign });
  if (!product) return undefined;
  const { backend } = workspace.kernels;

  // Both ways list the terms of the left operand, so the sparser one is put there. A list of transitions stays there.
  const leftCost = method === 'fft' ? Infinity : directCost(COSTS[backend], product, product.a, b.cols);
  const rightCost =
    method === 'fft' || a.transitions
      ? Infinity
      : directCost(COSTS[backend], product, product.b, a.rows, true);
  const cost = Math.min(leftCost, rightCost);
  // Planning a transform has a cost of its own, which a product near the least cannot win back.
  if (method !== 'direct' && cost > 1.3 * COSTS[backend].fftCall) {
    const turned =
      !a.transitions && countPresent(b) * a.rows < countPresent(a) * b.cols ? mirrored(product) : product;
    const slots = slotsOf(turned.a, turned.b);
    if (slots.terms === 0) return undefined;
    const plan = planTransform(backend, turned, slots);
    if (plan.cost < cost) return { product: turned, cost: plan.cost, transform: { plan, slots } };
  }
  return { product: rightCost < leftCost ? mirrored(product) : product, cost };
}

// The convolution product of two blocks, by whichever way is cheaper. Every algorithm above multiplies through here.
import type { Workspace } from '../../kernels/workspace.js';
import { type Block, slice, volume } from './block.js';
import { clear } from './moves.js';
import { COSTS } from './costs.js';
import { directCost, multiplyDirect } from './direct/product.js';
import { planTransform, type Plan } from './fft/plan.js';
import { multiplyByTransform } from './fft/product.js';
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
  const choice = choose(workspace, c, a, b, options);
  if (!choice) return clear(workspace, c);
  const { product, transform } = choice;
  workspace.reserve(memoryOf(choice));
  const isPartial = transform && transform.slots.cEntries.length < c.rows * c.cols;
  if (isPartial || product.c.shape.some((size, u) => size < c.shape[u])) clear(workspace, c);
  workspace.progress.expect(choice.cost);
  const top = workspace.top;
  if (transform) multiplyByTransform(workspace, product, transform.plan, transform.slots);
  else multiplyDirect(workspace, product, choice.cost);
  workspace.top = top;

  // A transform may be a little short, which spoils the first few points of that axis. They are a far smaller product.
  for (const { axis, wrapped } of transform?.plan.extents ?? []) {
    if (wrapped === 0) continue;
    const { start, sign } = product;
    multiply(workspace, slice(product.c, axis, 0, wrapped), product.a, product.b, { start, sign });
  }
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
  const choice = choose(workspace, c, a, b, options);
  workspace.reserve(extra + (choice ? memoryOf(choice) : 0));
}

function memoryOf({ product: { c, a }, transform }: Choice): number {
  return transform ? transform.plan.memory : volume(c.shape) * (a.rows + a.cols) * c.cols;
}

interface Choice {
  readonly product: Product;
  readonly cost: number;
  readonly transform?: { readonly plan: Plan; readonly slots: Slots };
}

function choose(
  workspace: Workspace,
  c: Block,
  a: Block,
  b: Block,
  options: ProductOptions,
): Choice | undefined {
  const { start = c.shape.map(() => 0), sign = 1, method = 'auto' } = options;
  const product = trim({ c, a, b, start, sign });
  if (!product) return undefined;
  const { backend } = workspace.kernels;

  // Both ways list the terms of the left operand, so the sparser one is put there.
  const leftCost = method === 'fft' ? Infinity : directCost(COSTS[backend], product, product.a, b.cols);
  const rightCost =
    method === 'fft' ? Infinity : directCost(COSTS[backend], product, product.b, a.rows, true);
  const cost = Math.min(leftCost, rightCost);
  if (method !== 'direct' && cost > COSTS[backend].fftCall) {
    const turned = countPresent(b) * a.rows < countPresent(a) * b.cols ? mirrored(product) : product;
    const slots = slotsOf(turned.a, turned.b);
    if (slots.terms === 0) return undefined;
    const plan = planTransform(backend, turned, slots);
    if (plan.cost < cost) return { product: turned, cost: plan.cost, transform: { plan, slots } };
  }
  return { product: rightCost < leftCost ? mirrored(product) : product, cost };
}

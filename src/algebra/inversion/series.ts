// The finite series of the paper's Theorem 2.1: with T = I − A(0)⁻¹A, the inverse is Σ T⁽ⁿ⁾ A(0)⁻¹ over n ≤ k₁ + … + k_d.
// The sum is formed by doubling, S ← S + T⁽ᵐ⁾ * S, which takes m terms to 2m.
import type { Workspace } from '../../kernels/workspace.js';
import { allocateBlock, type Block, crop, origin, sizeOf } from '../engine/block.js';
import { addTo, assign, clear } from '../engine/moves.js';
import { closure } from '../engine/pattern.js';
import { multiply, productCost, reserveProduct, type ProductMethod } from '../engine/product.js';
import { normalised, originInverse, type RecurrenceSystem } from './recurrence.js';

export function invertBySeries(
  workspace: Workspace,
  system: RecurrenceSystem,
  b: Block,
  method: ProductMethod,
): void {
  const top = workspace.top;
  const { shape, rows } = b;
  const pattern = closure(system.a.pattern, rows);
  const degree = shape.reduce((sum, size) => sum + size - 1, 0);
  const sum = { ...b, pattern };
  reserveProduct(workspace, 2 * sizeOf(b), sum, sum, { ...sum }, { method });
  let power = allocateBlock(workspace, shape, rows, rows, pattern);
  let spare = allocateBlock(workspace, shape, rows, rows, pattern);
  workspace.progress.expect(
    2 * Math.log2(degree + 1) * productCost(workspace, spare, power, sum, { method }),
  );

  assign(workspace, power, normalised(workspace, system, system.a), -1);
  clear(workspace, origin(power));
  assign(workspace, sum, originInverse(workspace, system));
  // Early powers of a short sequence are short too.
  let reach = system.a.shape;
  for (let terms = 1; terms <= degree; terms *= 2) {
    const factor = crop(power, reach);
    multiply(workspace, spare, factor, crop(sum, reach), { method });
    addTo(workspace, sum, spare);
    if (2 * terms > degree) break;
    multiply(workspace, spare, factor, factor, { method });
    [power, spare, reach] = [spare, power, reach.map((size) => 2 * size - 1)];
  }
  workspace.top = top;
}

// The scalar twin of assembly/pointwise.ts.
import { ABSENT, ELEMENT, type Heap, type MatrixProduct } from '../kernels.js';

export function multiplyPointwise(
  heap: Heap,
  product: MatrixProduct,
  c: number,
  a: number,
  b: number,
  count: number,
): void {
  const { words } = heap;
  const { rows, bands, inner, aSlots, bSlots, cSlots } = product;
  for (let f = 0; f < count; f++, a += aSlots * ELEMENT, b += bSlots * ELEMENT, c += cSlots * ELEMENT) {
    if (product.transitions !== 0) {
      sumTransitions(heap, product, c, a, b);
      continue;
    }
    for (let i = 0; i < rows; i++) {
      for (let band = 0; band < bands; band++) {
        const slot = words[2 * product.resultSlots + i * bands + band];
        if (slot === ABSENT) continue;
        const slots = 2 * product.bandSlots + band * inner;
        for (let j = 0, width = words[2 * product.bandWidths + band]; j < width; j++) {
          sumEntry(heap, product, i, slots, c + (slot + j) * ELEMENT, a, b + j * ELEMENT);
        }
      }
    }
  }
}

/** Row i of A times one column of B, in both lanes. */
// prettier-ignore
function sumEntry({ doubles: h, words }: Heap, product: MatrixProduct, i: number, slots: number, c: number, a: number, b: number): void {
  const columns = 2 * product.termColumns, starts = 2 * product.rowStarts + i;
  let r0 = 0, r1 = 0, i0 = 0, i1 = 0;
  for (let term = words[starts], end = words[starts + 1]; term < end; term++) {
    const slot = words[slots + words[columns + term]];
    if (slot === ABSENT) continue;
    const x = a + term * ELEMENT, y = b + slot * ELEMENT;
    const xr0 = h[x], xr1 = h[x + 1], xi0 = h[x + 2], xi1 = h[x + 3];
    const yr0 = h[y], yr1 = h[y + 1], yi0 = h[y + 2], yi1 = h[y + 3];
    r0 += xr0 * yr0 - xi0 * yi0;
    r1 += xr1 * yr1 - xi1 * yi1;
    i0 += xr0 * yi0 + xi0 * yr0;
    i1 += xr1 * yi1 + xi1 * yr1;
  }
  h[c] = r0; h[c + 1] = r1; h[c + 2] = i0; h[c + 3] = i1;
}

// prettier-ignore
function sumTransitions({ doubles: h, words }: Heap, product: MatrixProduct, c: number, a: number, b: number): void {
  const { rows, bands, rowStarts, transitions } = product;
  for (let i = 0; i < rows; i++) {
    const first = transitions + 2 * words[2 * rowStarts + i], end = transitions + 2 * words[2 * rowStarts + i + 1];
    for (let j = 0; j < bands; j++, c += ELEMENT) {
      let r0 = 0, r1 = 0, i0 = 0, i1 = 0;
      for (let at = first; at < end; at += 2) {
        const weight = h[at], x = a + words[2 * at + 2] * ELEMENT, y = b + (words[2 * at + 3] + j) * ELEMENT;
        const xr0 = h[x], xr1 = h[x + 1], xi0 = h[x + 2], xi1 = h[x + 3];
        const yr0 = h[y], yr1 = h[y + 1], yi0 = h[y + 2], yi1 = h[y + 3];
        r0 += weight * (xr0 * yr0 - xi0 * yi0);
        r1 += weight * (xr1 * yr1 - xi1 * yi1);
        i0 += weight * (xr0 * yi0 + xi0 * yr0);
        i1 += weight * (xr1 * yi1 + xi1 * yr1);
      }
      h[c] = r0; h[c + 1] = r1; h[c + 2] = i0; h[c + 3] = i1;
    }
  }
}

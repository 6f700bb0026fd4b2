// The complex matrix product C = A·B at each of a run of frequencies. Only entries that are not zero throughout have
// a slot. A is walked by its rows' lists of terms; B and C by bands of up to three neighbouring columns, whose sums
// stay in registers.
import { add, addProduct, ELEMENT, im, put, re, timesIm, timesRe, word } from './complex';

@unmanaged
export class MatrixProduct {
  rows: usize;
  inner: usize;
  cols: usize;
  bands: usize;
  aSlots: usize;
  bSlots: usize;
  cSlots: usize;
  rowStarts: usize;
  termColumns: usize;
  bandWidths: usize;
  bandSlots: usize;
  resultSlots: usize;
  transitions: usize;
}

@unmanaged
class Transition {
  weight: f64;
  aSlot: usize;
  bSlot: usize;
}

const ABSENT: usize = 0xffffffff;

export function multiplyPointwise(product: MatrixProduct, c: usize, a: usize, b: usize, count: usize): void {
  if (product.transitions != 0) {
    sumTransitions(product, c, a, b, count);
    return;
  }
  for (let i: usize = 0; i < product.rows; i++) {
    const first = word(product.rowStarts, i);
    const terms = word(product.rowStarts, i + 1) - first;
    const row = a + first * ELEMENT;
    const columns = product.termColumns + 4 * first;
    const isFull = terms == product.inner && product.bSlots == product.inner * product.cols;
    for (let band: usize = 0; band < product.bands; band++) {
      const slot = word(product.resultSlots, i * product.bands + band);
      if (slot == ABSENT) continue;
      const result = c + slot * ELEMENT;
      const slots = product.bandSlots + 4 * band * product.inner;
      const width = word(product.bandWidths, band);
      const y = b + word(slots, word(columns, 0)) * ELEMENT;
      if (terms == 1) scaleBand(product, result, row, y, width, count);
      else if (isFull && width == 3) inline.always(sumFullBand(product, result, row, y, 3, count));
      else if (isFull && width == 2) inline.always(sumFullBand(product, result, row, y, 2, count));
      else if (isFull) inline.always(sumFullBand(product, result, row, y, 1, count));
      else if (width == 3) inline.always(sumBand(product, result, row, b, columns, terms, slots, 3, count));
      else if (width == 2) inline.always(sumBand(product, result, row, b, columns, terms, slots, 2, count));
      else inline.always(sumBand(product, result, row, b, columns, terms, slots, 1, count));
    }
  }
}

/** A row of A with one term, as in a scalar or diagonal operand, needs no sum. */
// prettier-ignore
function scaleBand(product: MatrixProduct, c: usize, a: usize, b: usize, width: usize, count: usize): void {
  const aSize = product.aSlots * ELEMENT;
  const bSize = product.bSlots * ELEMENT;
  const cSize = product.cSlots * ELEMENT;
  const end = c + cSize * count;
  for (let e: usize = 0; e < width * ELEMENT; e += ELEMENT) {
    let x = a, y = b + e, z = c + e;
    do {
      const xr = re(x), xi = im(x), yr = re(y), yi = im(y);
      put(z, timesRe(xr, xi, yr, yi), timesIm(xr, xi, yr, yi));
      x += aSize; y += bSize;
    } while ((z += cSize) < end);
  }
}

/** One row of A times one band of B. It is inlined for each constant `width`, and the tests on that fold away. */
// prettier-ignore
function sumBand(
  product: MatrixProduct, c: usize, a: usize, b: usize,
  columns: usize, terms: usize, slots: usize, width: usize, count: usize,
): void {
  const aSize = product.aSlots * ELEMENT, bSize = product.bSlots * ELEMENT, cSize = product.cSlots * ELEMENT;
  const end = columns + 4 * terms;
  const zero = f64x2.splat(0);
  do {
    let c0r = zero, c0i = zero, c1r = zero, c1i = zero, c2r = zero, c2i = zero;
    let column = columns, x = a - ELEMENT;
    do {
      x += ELEMENT;
      const slot = word(slots, load<u32>(column));
      if (slot == ABSENT) continue;
      const y = b + slot * ELEMENT;
      const xr = re(x), xi = im(x);
      let yr = re(y), yi = im(y);
      c0r = add(c0r, timesRe(xr, xi, yr, yi));
      c0i = add(c0i, timesIm(xr, xi, yr, yi));
      if (width > 1) {
        yr = v128.load(y, 32); yi = v128.load(y, 48);
        c1r = add(c1r, timesRe(xr, xi, yr, yi));
        c1i = add(c1i, timesIm(xr, xi, yr, yi));
      }
      if (width > 2) {
        yr = v128.load(y, 64); yi = v128.load(y, 80);
        c2r = add(c2r, timesRe(xr, xi, yr, yi));
        c2i = add(c2i, timesIm(xr, xi, yr, yi));
      }
    } while ((column += 4) != end);
    put(c, c0r, c0i);
    if (width > 1) put(c + ELEMENT, c1r, c1i);
    if (width > 2) put(c + 2 * ELEMENT, c2r, c2i);
    a += aSize; b += bSize; c += cSize;
  } while (--count != 0);
}

/** The same where neither the row nor B has a zero: no slot is looked up, and the first term starts the sums. */
// prettier-ignore
function sumFullBand(product: MatrixProduct, c: usize, a: usize, b: usize, width: usize, count: usize): void {
  const aSize = product.aSlots * ELEMENT, bSize = product.bSlots * ELEMENT, cSize = product.cSlots * ELEMENT;
  const rowSize = product.inner * ELEMENT, apart = product.cols * ELEMENT;
  do {
    const ar = re(a), ai = im(a);
    let br = re(b), bi = im(b), c0r = timesRe(ar, ai, br, bi), c0i = timesIm(ar, ai, br, bi);
    if (width > 1) { br = v128.load(b, 32); bi = v128.load(b, 48); }
    let c1r = timesRe(ar, ai, br, bi), c1i = timesIm(ar, ai, br, bi);
    if (width > 2) { br = v128.load(b, 64); bi = v128.load(b, 80); }
    let c2r = timesRe(ar, ai, br, bi), c2i = timesIm(ar, ai, br, bi);
    let x = a + ELEMENT, y = b + apart;
    do {
      const xr = re(x), xi = im(x);
      let yr = re(y), yi = im(y);
      c0r = add(c0r, timesRe(xr, xi, yr, yi)); c0i = add(c0i, timesIm(xr, xi, yr, yi));
      if (width > 1) {
        yr = v128.load(y, 32); yi = v128.load(y, 48);
        c1r = add(c1r, timesRe(xr, xi, yr, yi)); c1i = add(c1i, timesIm(xr, xi, yr, yi));
      }
      if (width > 2) {
        yr = v128.load(y, 64); yi = v128.load(y, 80);
        c2r = add(c2r, timesRe(xr, xi, yr, yi)); c2i = add(c2i, timesIm(xr, xi, yr, yi));
      }
      y += apart;
    } while ((x += ELEMENT) != a + rowSize);
    put(c, c0r, c0i);
    if (width > 1) put(c + ELEMENT, c1r, c1i);
    if (width > 2) put(c + 2 * ELEMENT, c2r, c2i);
    a += aSize; b += bSize; c += cSize;
  } while (--count != 0);
}

/** The product where each entry of A is a sum of weighted slots. */
// prettier-ignore
function sumTransitions(product: MatrixProduct, c: usize, a: usize, b: usize, count: usize): void {
  const rows = product.rows, rowStarts = product.rowStarts, transitions = product.transitions;
  const width = product.bands * ELEMENT;
  for (; count > 0; count--, a += product.aSlots * ELEMENT, b += product.bSlots * ELEMENT, c += rows * width) {
    for (let column: usize = 0; column < width; column += ELEMENT) {
      for (let i: usize = 0, at = transitions, to = c + column; i < rows; i++, to += width) {
        let sumRe = f64x2.splat(0), sumIm = sumRe;
        for (const end = transitions + word(rowStarts, i + 1) * offsetof<Transition>(); at < end; at += offsetof<Transition>()) {
          const transition = changetype<Transition>(at), weight = v128.load64_splat(at);
          const x = a + transition.aSlot * ELEMENT, y = b + column + transition.bSlot * ELEMENT;
          const xr = re(x), xi = im(x), yr = re(y), yi = im(y);
          sumRe = addProduct(sumRe, weight, timesRe(xr, xi, yr, yi));
          sumIm = addProduct(sumIm, weight, timesIm(xr, xi, yr, yi));
        }
        put(to, sumRe, sumIm);
      }
    }
  }
}

// A bundle holds some lines for an FFT: for each point, a run of elements, each of which has that point of two lines. A table of
// `slots` says which run belongs to each point.
import { Matrix } from "../matrix";
import { ELEMENT } from "./butterflies";
import { loadLanes, pairedBytes, productDifference, productSum, storeLanes, swapLanes } from "./vector";

export type Slots = StaticArray<i32>;

/** The bytes of one point in a bundle of this many rows. */
export function runOfRows(rows: i32): usize {
  return <usize>((rows + 1) >> 1) * ELEMENT;
}


@inline
function pack(element: usize, x: usize, imag: usize, both: bool): void {
  v128.store(element, loadLanes(x, both));
  v128.store(element, loadLanes(x + imag, both), 16);
}


@inline
function unpack(x: usize, imag: usize, element: usize, both: bool): void {
  storeLanes(x, v128.load(element), both);
  storeLanes(x + imag, v128.load(element, 16), both);
}


@inline
function move(x: usize, imag: usize, element: usize, both: bool, packs: bool): void {
  if (packs) pack(element, x, imag, both);
  else unpack(x, imag, element, both);
}


@inline
function moveRows(a: Matrix, bundle: usize, slots: Slots, packs: bool): void {
  if (!ASC_NO_ASSERT) assert(a.rows >= 1 && a.cols <= slots.length);
  const run = runOfRows(a.rows);
  const paired = pairedBytes(a.rows);
  const isOdd = (a.rows & 1) != 0;
  const imag = a.imag;
  const step = a.step;
  for (let j = 0, cols = a.cols, column = a.data; j < cols; j++, column += step) {
    let element = bundle + <usize>slots[j] * run;
    let x = column;
    for (const end = x + paired; x < end; x += 16, element += ELEMENT) move(x, imag, element, true, packs);
    if (isOdd) move(x, imag, element, false, packs);
  }
}

/** Sets the points from `first` on to zero. */
export function clearPoints(bundle: usize, run: usize, slots: Slots, first: i32): void {
  if (!ASC_NO_ASSERT) assert(run >= ELEMENT && run % ELEMENT == 0 && first >= 0);
  const zero = f64x2.splat(0);
  for (let j = first, count = slots.length; j < count; j++) {
    let element = bundle + <usize>slots[j] * run;
    for (const end = element + run; element < end; element += ELEMENT) {
      v128.store(element, zero);
      v128.store(element, zero, 16);
    }
  }
}

/** Each row of a is a line. It is padded with zeros to the length of `slots`. */
export function packRows(bundle: usize, slots: Slots, a: Matrix): void {
  moveRows(a, bundle, slots, true);
  clearPoints(bundle, runOfRows(a.rows), slots, a.cols);
}

export function unpackRows(a: Matrix, bundle: usize, slots: Slots): void {
  moveRows(a, bundle, slots, false);
}


@inline
function moveColumns(a: Matrix, bundle: usize, slots: Slots, packs: bool): void {
  if (!ASC_NO_ASSERT) assert(a.cols >= 1 && a.rows <= 2 * slots.length);
  const run = <usize>a.cols * ELEMENT;
  const pairs = a.rows >> 1;
  const imag = a.imag;
  for (let j = 0; j < a.cols; j++, bundle += ELEMENT) {
    let x = a.at(0, j);
    for (let i = 0; i < pairs; i++, x += 16) move(x, imag, bundle + <usize>slots[i] * run, true, packs);
    if (a.rows & 1) move(x, imag, bundle + <usize>slots[pairs] * run, false, packs);
  }
}

/** Each column of a is two lines, its even entries and its odd ones. They are padded with zeros to the length of `slots`. */
export function packColumns(bundle: usize, slots: Slots, a: Matrix): void {
  moveColumns(a, bundle, slots, true);
  clearPoints(bundle, <usize>a.cols * ELEMENT, slots, (a.rows + 1) >> 1);
}

export function unpackColumns(a: Matrix, bundle: usize, slots: Slots): void {
  moveColumns(a, bundle, slots, false);
}

/** Multiplies each run by its entry in a column of `factors`. */
export function scaleRuns(x: usize, run: usize, factors: Matrix): void {
  if (!ASC_NO_ASSERT) assert(run >= ELEMENT && run % ELEMENT == 0 && factors.cols == 1);
  const imag = factors.imag;
  for (let factor = factors.data, last = factors.at(factors.rows, 0); factor < last; factor += 8) {
    const c = v128.load64_splat(factor);
    const s = v128.load64_splat(factor + imag);
    const end = x + run;
    do {
      const re = v128.load(x);
      const im = v128.load(x, 16);
      v128.store(x, productDifference(re, c, im, s));
      v128.store(x, productSum(re, s, im, c), 16);
      x += ELEMENT;
    } while (x < end);
  }
}

/** Sets an element to a x + b y. Each of the four is a pair of real and imaginary parts. */
@inline
function putMixed(
  element: usize,
  ar: v128,
  ai: v128,
  xr: v128,
  xi: v128,
  br: v128,
  bi: v128,
  yr: v128,
  yi: v128,
): void {
  v128.store(element, f64x2.add(productDifference(ar, xr, ai, xi), productDifference(br, yr, bi, yi)));
  v128.store(element, f64x2.add(productSum(ar, xi, ai, xr), productSum(br, yi, bi, yr)), 16);
}

/**
 * Multiplies the two lanes of each element by a complex 2 × 2 matrix. `matrices` has two rows for each run, one for each lane,
 * and its columns are the diagonal and the antidiagonal.
 */
export function mixLanes(x: usize, run: usize, matrices: Matrix): void {
  if (!ASC_NO_ASSERT) assert(run >= ELEMENT && run % ELEMENT == 0 && matrices.rows % 2 == 0 && matrices.cols == 2);
  const imag = matrices.imag;
  const step = matrices.step;
  for (let own = matrices.data, last = matrices.at(matrices.rows, 0); own < last; own += 16) {
    const ar = v128.load(own);
    const ai = v128.load(own + imag);
    const br = v128.load(own + step);
    const bi = v128.load(own + step + imag);
    const end = x + run;
    do {
      const re = v128.load(x);
      const im = v128.load(x, 16);
      putMixed(x, ar, ai, re, im, br, bi, swapLanes(re), swapLanes(im));
      x += ELEMENT;
    } while (x < end);
  }
}

/** Point k of n becomes weights[k, 0] times itself, plus weights[k, 1] times point −k modulo n. */
export function mixMirrored(bundle: usize, run: usize, slots: Slots, weights: Matrix): void {
  if (!ASC_NO_ASSERT) assert(run >= ELEMENT && run % ELEMENT == 0 && weights.rows <= slots.length && weights.cols == 2);
  const n = weights.rows;
  for (let k = 0, mirror = 0; 2 * k <= n; mirror = n - ++k) {
    const ar = f64x2.splat(weights.re(k, 0)),
      ai = f64x2.splat(weights.im(k, 0));
    const br = f64x2.splat(weights.re(k, 1)),
      bi = f64x2.splat(weights.im(k, 1));
    const cr = f64x2.splat(weights.re(mirror, 0)),
      ci = f64x2.splat(weights.im(mirror, 0));
    const dr = f64x2.splat(weights.re(mirror, 1)),
      di = f64x2.splat(weights.im(mirror, 1));
    let x = bundle + <usize>slots[k] * run;
    let y = bundle + <usize>slots[mirror] * run;
    for (const end = x + run; x < end; x += ELEMENT, y += ELEMENT) {
      const xr = v128.load(x),
        xi = v128.load(x, 16),
        yr = v128.load(y),
        yi = v128.load(y, 16);
      putMixed(x, ar, ai, xr, xi, br, bi, yr, yi);
      putMixed(y, cr, ci, yr, yi, dr, di, xr, xi);
    }
  }
}

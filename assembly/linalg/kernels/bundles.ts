// A bundle holds some lines for an FFT: for each point, a run of elements, each of which has that point of two lines. A table of
// `slots` says which run belongs to each point.
import { Matrix } from "../matrix";
import { ELEMENT } from "./butterflies";
import { loadLanes, productDifference, productSum, storeLanes, swapLanes } from "./vector";

export type Slots = StaticArray<i32>;

/** The bytes of one point in a bundle of this many rows. */
@inline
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

/** The same for four elements, and a cache line each of real parts at x and imaginary parts at y. Spelled-out offsets cost nothing. */
@inline
function moveFour(x: usize, y: usize, e0: usize, e1: usize, e2: usize, e3: usize, packs: bool): void {
  if (packs) {
    v128.store(e0, v128.load(x, 0), 0);
    v128.store(e0, v128.load(y, 0), 16);
    v128.store(e1, v128.load(x, 16), 0);
    v128.store(e1, v128.load(y, 16), 16);
    v128.store(e2, v128.load(x, 32), 0);
    v128.store(e2, v128.load(y, 32), 16);
    v128.store(e3, v128.load(x, 48), 0);
    v128.store(e3, v128.load(y, 48), 16);
  } else {
    v128.store(x, v128.load(e0, 0), 0);
    v128.store(x, v128.load(e1, 0), 16);
    v128.store(x, v128.load(e2, 0), 32);
    v128.store(x, v128.load(e3, 0), 48);
    v128.store(y, v128.load(e0, 16), 0);
    v128.store(y, v128.load(e1, 16), 16);
    v128.store(y, v128.load(e2, 16), 32);
    v128.store(y, v128.load(e3, 16), 48);
  }
}

/** `height` is 8, 2 or 1 rows from row i. */
@inline
function moveStrip(a: Matrix, i: i32, height: i32, bundle: usize, slots: Slots, packs: bool): void {
  const run = runOfRows(a.rows);
  const first = bundle + <usize>(i >> 1) * ELEMENT;
  const imag = a.imag;
  const step = a.step;
  let x = a.at(i, 0);
  let slot = changetype<usize>(slots);
  const last = slot + 4 * <usize>a.cols;
  do {
    const element = first + <usize>load<u32>(slot) * run;
    if (height == 8) moveFour(x, x + imag, element, element + 32, element + 64, element + 96, packs);
    else move(x, imag, element, height == 2, packs);
    x += step;
    slot += 4;
  } while (slot < last);
}


@inline
function moveRows(a: Matrix, bundle: usize, slots: Slots, packs: bool): void {
  if (!ASC_NO_ASSERT) assert(a.rows >= 1 && a.cols >= 1 && a.cols <= slots.length);
  let i = 0;
  for (; i + 8 <= a.rows; i += 8) moveStrip(a, i, 8, bundle, slots, packs);
  for (; i + 2 <= a.rows; i += 2) moveStrip(a, i, 2, bundle, slots, packs);
  if (i < a.rows) moveStrip(a, i, 1, bundle, slots, packs);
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
  const imag = a.imag;
  const last = changetype<usize>(slots) + 4 * <usize>(a.rows >> 1);
  const lastOfFours = changetype<usize>(slots) + 16 * <usize>(a.rows >> 3);
  for (let j = 0; j < a.cols; j++, bundle += ELEMENT) {
    let x = a.at(0, j);
    let slot = changetype<usize>(slots);
    for (; slot < lastOfFours; slot += 16, x += 64) {
      const e0 = bundle + <usize>load<u32>(slot, 0) * run;
      const e1 = bundle + <usize>load<u32>(slot, 4) * run;
      const e2 = bundle + <usize>load<u32>(slot, 8) * run;
      const e3 = bundle + <usize>load<u32>(slot, 12) * run;
      moveFour(x, x + imag, e0, e1, e2, e3, packs);
    }
    for (; slot < last; slot += 4, x += 16) move(x, imag, bundle + <usize>load<u32>(slot) * run, true, packs);
    if (a.rows & 1) move(x, imag, bundle + <usize>load<u32>(slot) * run, false, packs);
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

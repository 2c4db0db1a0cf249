// The passes of an FFT, in place. An element is 32 bytes: the real parts of two lines, then their imaginary parts. Both
// lanes take the same twiddles, so no radix needs a shuffle.
import { mulAdd, productDifference, productSum } from "./vector";

export const ELEMENT: usize = 32;

// V8 rebuilds a vector constant at each use, in three instructions. A load takes one.
/** cos and sin of 2πk / radix, for k = 1, 2 … */
const THIRDS = memory.data<f64>([-0.5, 0.8660254037844386]);
const FIFTHS = memory.data<f64>([0.30901699437494745, 0.9510565162951535, -0.8090169943749475, 0.5877852522924731]);
const SEVENTHS = memory.data<f64>([
  0.6234898018587335, 0.7818314824680298, -0.2225209339563144, 0.9749279121818236, -0.9009688679024191,
  0.4338837391175581,
]);
const EIGHTHS = memory.data<f64>([0.7071067811865476, 0.7071067811865476]);
/** Half the sum and half the difference of the cosines in `FIFTHS`. */
const FIFTH_COSINES = memory.data<f64>([-0.25, 0.5590169943749475]);


@inline
function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}


@inline
function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** The parts of entry k = 1, 2 … of a table of complex numbers, in both lanes. */
@inline
function cos(table: usize, k: usize): v128 {
  return v128.load64_splat(table + 16 * (k - 1));
}


@inline
function sin(table: usize, k: usize): v128 {
  return v128.load64_splat(table + 16 * (k - 1), 8);
}

/** The parts of point k of the butterfly at x, whose points are `gap` apart. */
@inline
function re(k: usize, x: usize, gap: usize): v128 {
  return v128.load(x + k * gap);
}


@inline
function im(k: usize, x: usize, gap: usize): v128 {
  return v128.load(x + k * gap, 16);
}

/** Sets point k. If the butterfly `turns`, that is times entry k of the twiddles w. */
@inline
function put(k: usize, re: v128, im: v128, x: usize, gap: usize, w: usize, turns: bool): void {
  const at = x + k * gap;
  if (turns && k > 0) {
    const c = cos(w, k);
    const s = sin(w, k);
    v128.store(at, productDifference(re, c, im, s));
    v128.store(at, productSum(re, s, im, c), 16);
  } else {
    v128.store(at, re);
    v128.store(at, im, 16);
  }
}

/** Point k becomes p − iq, and point l becomes p + iq. */
@inline
function putPair(
  k: usize,
  l: usize,
  pr: v128,
  pi: v128,
  qr: v128,
  qi: v128,
  x: usize,
  gap: usize,
  w: usize,
  turns: bool,
): void {
  put(k, add(pr, qi), sub(pi, qr), x, gap, w, turns);
  put(l, sub(pr, qi), add(pi, qr), x, gap, w, turns);
}


@inline
function butterfly2(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    i1 = im(1, x, gap);
  const r0 = re(0, x, gap),
    i0 = im(0, x, gap);
  put(0, add(r0, r1), add(i0, i1), x, gap, w, turns);
  put(1, sub(r0, r1), sub(i0, i1), x, gap, w, turns);
}


@inline
function butterfly3(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    i1 = im(1, x, gap);
  const r2 = re(2, x, gap),
    i2 = im(2, x, gap);
  const r0 = re(0, x, gap),
    i0 = im(0, x, gap);
  const sr = add(r1, r2),
    si = add(i1, i2);
  const c = cos(THIRDS, 1),
    s = sin(THIRDS, 1);
  put(0, add(r0, sr), add(i0, si), x, gap, w, turns);
  putPair(
    1,
    2,
    mulAdd(r0, c, sr),
    mulAdd(i0, c, si),
    f64x2.mul(s, sub(r1, r2)),
    f64x2.mul(s, sub(i1, i2)),
    x,
    gap,
    w,
    turns,
  );
}


@inline
function butterfly4(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    i1 = im(1, x, gap);
  const r3 = re(3, x, gap),
    i3 = im(3, x, gap);
  const r2 = re(2, x, gap),
    i2 = im(2, x, gap);
  const r0 = re(0, x, gap),
    i0 = im(0, x, gap);
  const sr = add(r1, r3),
    si = add(i1, i3);
  const tr = add(r0, r2),
    ti = add(i0, i2);
  put(0, add(tr, sr), add(ti, si), x, gap, w, turns);
  put(2, sub(tr, sr), sub(ti, si), x, gap, w, turns);
  putPair(1, 3, sub(r0, r2), sub(i0, i2), sub(r1, r3), sub(i1, i3), x, gap, w, turns);
}


@inline
function butterfly5(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    i1 = im(1, x, gap);
  const r4 = re(4, x, gap),
    i4 = im(4, x, gap);
  const r2 = re(2, x, gap),
    i2 = im(2, x, gap);
  const r3 = re(3, x, gap),
    i3 = im(3, x, gap);
  const r0 = re(0, x, gap),
    i0 = im(0, x, gap);
  const sr = add(r1, r4),
    si = add(i1, i4),
    dr = sub(r1, r4),
    di = sub(i1, i4);
  const tr = add(r2, r3),
    ti = add(i2, i3),
    er = sub(r2, r3),
    ei = sub(i2, i3);
  const allRe = add(sr, tr),
    allIm = add(si, ti);
  put(0, add(r0, allRe), add(i0, allIm), x, gap, w, turns);
  const mean = v128.load64_splat(FIFTH_COSINES),
    spread = v128.load64_splat(FIFTH_COSINES + 8);
  const mr = mulAdd(r0, mean, allRe),
    mi = mulAdd(i0, mean, allIm);
  const nr = f64x2.mul(spread, sub(sr, tr)),
    ni = f64x2.mul(spread, sub(si, ti));
  const pr = add(mr, nr),
    pi = add(mi, ni),
    ur = sub(mr, nr),
    ui = sub(mi, ni);
  const s1 = sin(FIFTHS, 1),
    s2 = sin(FIFTHS, 2);
  putPair(1, 4, pr, pi, productSum(s1, dr, s2, er), productSum(s1, di, s2, ei), x, gap, w, turns);
  putPair(2, 3, ur, ui, productDifference(s2, dr, s1, er), productDifference(s2, di, s1, ei), x, gap, w, turns);
}


@inline
function butterfly8(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    i1 = im(1, x, gap);
  const r5 = re(5, x, gap),
    i5 = im(5, x, gap);
  const r3 = re(3, x, gap),
    i3 = im(3, x, gap);
  const r7 = re(7, x, gap),
    i7 = im(7, x, gap);
  const ar = add(r1, r5),
    ai = add(i1, i5),
    br = sub(r1, r5),
    bi = sub(i1, i5);
  const cr = add(r3, r7),
    ci = add(i3, i7),
    dr = sub(r3, r7),
    di = sub(i3, i7);
  const h = cos(EIGHTHS, 1);
  const er = f64x2.mul(h, sub(br, dr)),
    ei = f64x2.mul(h, sub(bi, di));
  const fr = f64x2.mul(h, add(br, dr)),
    fi = f64x2.mul(h, add(bi, di));
  const r0 = re(0, x, gap),
    i0 = im(0, x, gap);
  const r4 = re(4, x, gap),
    i4 = im(4, x, gap);
  const r2 = re(2, x, gap),
    i2 = im(2, x, gap);
  const r6 = re(6, x, gap),
    i6 = im(6, x, gap);
  const gr = add(r0, r4),
    gi = add(i0, i4),
    hr = sub(r0, r4),
    hi = sub(i0, i4);
  const jr = add(r2, r6),
    ji = add(i2, i6),
    kr = sub(r2, r6),
    ki = sub(i2, i6);
  const sr = add(ar, cr),
    si = add(ai, ci),
    tr = add(gr, jr),
    ti = add(gi, ji);
  put(0, add(tr, sr), add(ti, si), x, gap, w, turns);
  put(4, sub(tr, sr), sub(ti, si), x, gap, w, turns);
  putPair(2, 6, sub(gr, jr), sub(gi, ji), sub(ar, cr), sub(ai, ci), x, gap, w, turns);
  putPair(1, 7, add(hr, er), add(hi, ei), add(fr, kr), add(fi, ki), x, gap, w, turns);
  putPair(3, 5, sub(hr, er), sub(hi, ei), sub(fr, kr), sub(fi, ki), x, gap, w, turns);
}


@inline
function three(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return mulAdd(productSum(a, x, b, y), c, z);
}

/** Sets the real or the imaginary part of a point. */
@inline
function putPart(at: usize, value: v128, isRe: bool): void {
  if (isRe) v128.store(at, value);
  else v128.store(at, value, 16);
}

/** One part of all seven points, from that part of point 0 and of the sums s, t, u, and the other part of the differences d, e, f. */
@inline
function putSevenths(
  x: usize,
  gap: usize,
  a: v128,
  s: v128,
  t: v128,
  u: v128,
  d: v128,
  e: v128,
  f: v128,
  isRe: bool,
): void {
  putPart(x, add(add(a, s), add(t, u)), isRe);
  const p1 = add(a, three(cos(SEVENTHS, 1), s, cos(SEVENTHS, 2), t, cos(SEVENTHS, 3), u));
  const q1 = three(sin(SEVENTHS, 1), d, sin(SEVENTHS, 2), e, sin(SEVENTHS, 3), f);
  putPart(x + gap, add(p1, q1), isRe);
  putPart(x + 6 * gap, sub(p1, q1), isRe);
  const p2 = add(a, three(cos(SEVENTHS, 2), s, cos(SEVENTHS, 3), t, cos(SEVENTHS, 1), u));
  const q2 = sub(f64x2.mul(sin(SEVENTHS, 2), d), productSum(sin(SEVENTHS, 3), e, sin(SEVENTHS, 1), f));
  putPart(x + 2 * gap, add(p2, q2), isRe);
  putPart(x + 5 * gap, sub(p2, q2), isRe);
  const p3 = add(a, three(cos(SEVENTHS, 3), s, cos(SEVENTHS, 1), t, cos(SEVENTHS, 2), u));
  const q3 = mulAdd(productDifference(sin(SEVENTHS, 3), d, sin(SEVENTHS, 1), e), sin(SEVENTHS, 2), f);
  putPart(x + 3 * gap, add(p3, q3), isRe);
  putPart(x + 4 * gap, sub(p3, q3), isRe);
}

/** The real parts go first and the imaginary parts after them, since the registers cannot hold both. */
@inline
function butterfly7(x: usize, gap: usize, w: usize, turns: bool): void {
  const r1 = re(1, x, gap),
    r6 = re(6, x, gap),
    r2 = re(2, x, gap),
    r5 = re(5, x, gap),
    r3 = re(3, x, gap),
    r4 = re(4, x, gap);
  const d = sub(im(1, x, gap), im(6, x, gap)),
    e = sub(im(2, x, gap), im(5, x, gap)),
    f = sub(im(3, x, gap), im(4, x, gap));
  putSevenths(x, gap, re(0, x, gap), add(r1, r6), add(r2, r5), add(r3, r4), d, e, f, true);
  const s = add(im(1, x, gap), im(6, x, gap)),
    t = add(im(2, x, gap), im(5, x, gap)),
    u = add(im(3, x, gap), im(4, x, gap));
  putSevenths(x, gap, im(0, x, gap), s, t, u, sub(r6, r1), sub(r5, r2), sub(r4, r3), false);
  for (let k: usize = 1; turns && k < 7; k++) put(k, re(k, x, gap), im(k, x, gap), x, gap, w, true);
}


@inline
function butterfly(radix: usize, x: usize, gap: usize, w: usize, turns: bool): void {
  if (radix == 2) butterfly2(x, gap, w, turns);
  else if (radix == 3) butterfly3(x, gap, w, turns);
  else if (radix == 4) butterfly4(x, gap, w, turns);
  else if (radix == 5) butterfly5(x, gap, w, turns);
  else if (radix == 7) butterfly7(x, gap, w, turns);
  else butterfly8(x, gap, w, turns);
}


@inline
function plain(radix: usize, x: usize, end: usize, gap: usize): void {
  if (!ASC_NO_ASSERT) assert(gap % ELEMENT == 0 && end > x && (end - x) % (radix * gap) == 0);
  let stop = x + gap;
  do {
    butterfly(radix, x, gap, 0, false);
    x += ELEMENT;
    if (x == stop) {
      x += (radix - 1) * gap;
      stop = x + gap;
    }
  } while (x < end);
}


@inline
function twiddled(
  radix: usize,
  x: usize,
  end: usize,
  gap: usize,
  run: usize,
  w: usize,
  table: usize,
  tableEnd: usize,
): void {
  if (!ASC_NO_ASSERT) {
    assert(run % ELEMENT == 0 && gap % run == 0 && end > x && (end - x) % (radix * gap) == 0);
    assert(table <= w && w < tableEnd && (tableEnd - w) % ((radix - 1) * 16) == 0);
  }
  let stop = x + gap;
  do {
    const next = x + run;
    do {
      butterfly(radix, x, gap, w, true);
      x += ELEMENT;
    } while (x < next);
    w += (radix - 1) * 16;
    if (w == tableEnd) w = table;
    if (x == stop) {
      x += (radix - 1) * gap;
      stop = x + gap;
    }
  } while (x < end);
}

/** From x to `end` lie blocks of `radix` stretches of `gap` bytes. It takes the DFT across the stretches of each block. */
type PlainPass = (x: usize, end: usize, gap: usize) => void;

/**
 * The same, and then it multiplies stretches 1, 2 … by radix − 1 twiddles. It starts with those at w, and after each `run` of
 * bytes it takes the next ones of a table, round and round.
 */
type TwiddledPass = (x: usize, end: usize, gap: usize, run: usize, w: usize, table: usize, tableEnd: usize) => void;

// Each pass is a function of its own, so that the engine compiles only those that a length needs.
export function plainPass(radix: i32): PlainPass {
  if (radix == 2) return (x, end, gap) => plain(2, x, end, gap);
  if (radix == 3) return (x, end, gap) => plain(3, x, end, gap);
  if (radix == 4) return (x, end, gap) => plain(4, x, end, gap);
  if (radix == 5) return (x, end, gap) => plain(5, x, end, gap);
  if (radix == 7) return (x, end, gap) => plain(7, x, end, gap);
  assert(radix == 8);
  return (x, end, gap) => plain(8, x, end, gap);
}

/** There is none for radix 2, which a plan needs only for a lone factor. */
export function twiddledPass(radix: i32): TwiddledPass {
  if (radix == 3) return (x, end, gap, run, w, table, last) => twiddled(3, x, end, gap, run, w, table, last);
  if (radix == 4) return (x, end, gap, run, w, table, last) => twiddled(4, x, end, gap, run, w, table, last);
  if (radix == 5) return (x, end, gap, run, w, table, last) => twiddled(5, x, end, gap, run, w, table, last);
  if (radix == 7) return (x, end, gap, run, w, table, last) => twiddled(7, x, end, gap, run, w, table, last);
  assert(radix == 8);
  return (x, end, gap, run, w, table, last) => twiddled(8, x, end, gap, run, w, table, last);
}

/**
 * A plain pass for any odd radix, in time radix² for each butterfly. `roots` has cos and sin of 2πjk / radix for j and k
 * from 1 to radix / 2, and `spare` is room for radix − 1 elements.
 */
export function oddPass(x: usize, end: usize, gap: usize, radix: usize, roots: usize, spare: usize): void {
  if (!ASC_NO_ASSERT) assert(radix % 2 == 1 && radix > 1 && gap % ELEMENT == 0 && (end - x) % (radix * gap) == 0);
  const spareEnd = spare + (radix - 1) * ELEMENT;
  for (; x < end; x += (radix - 1) * gap) {
    for (const stop = x + gap; x < stop; x += ELEMENT) {
      const r0 = re(0, x, gap),
        i0 = im(0, x, gap);
      let sumRe = r0,
        sumIm = i0;
      for (let k: usize = 1, to = spare; to < spareEnd; k++, to += 2 * ELEMENT) {
        const ar = re(k, x, gap),
          ai = im(k, x, gap),
          br = re(radix - k, x, gap),
          bi = im(radix - k, x, gap);
        put(0, add(ar, br), add(ai, bi), to, ELEMENT, 0, false);
        put(1, sub(ar, br), sub(ai, bi), to, ELEMENT, 0, false);
        sumRe = add(sumRe, add(ar, br));
        sumIm = add(sumIm, add(ai, bi));
      }
      put(0, sumRe, sumIm, x, gap, 0, false);
      for (let k: usize = 1, root = roots; k < radix - k; k++) {
        let pr = r0,
          pi = i0,
          qr = f64x2.splat(0),
          qi = qr;
        for (let from = spare; from < spareEnd; from += 2 * ELEMENT, root += 16) {
          const c = cos(root, 1),
            s = sin(root, 1);
          pr = mulAdd(pr, c, v128.load(from));
          pi = mulAdd(pi, c, v128.load(from, 16));
          qr = mulAdd(qr, s, v128.load(from, 32));
          qi = mulAdd(qi, s, v128.load(from, 48));
        }
        putPair(k, radix - k, pr, pi, qr, qi, x, gap, 0, false);
      }
    }
  }
}

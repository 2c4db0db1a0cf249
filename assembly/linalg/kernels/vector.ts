// Level-1 kernels on runs of doubles. A complex run is its real parts and, `imag` bytes further on, its imaginary parts.
// Only the benchmark builds with relaxed SIMD, to measure what fused multiply-add would gain.

@inline
export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum);
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** a b − c d: the real part of a complex product. */
@inline
export function productDifference(a: v128, b: v128, c: v128, d: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(c, d, f64x2.mul(a, b));
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a b + c d: the imaginary part of a complex product. */
@inline
export function productSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return mulAdd(f64x2.mul(a, b), c, d);
}

/** sum + (a b − c d) */
@inline
export function addDifference(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(c, d, mulAdd(sum, a, b));
  return f64x2.add(sum, productDifference(a, b, c, d));
}

/** sum + (a b + c d) */
@inline
export function addSum(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return mulAdd(mulAdd(sum, a, b), c, d);
  return f64x2.add(sum, productSum(a, b, c, d));
}


@inline
export function swapLanes(v: v128): v128 {
  return v128.shuffle<f64>(v, v, 1, 0);
}


@inline
export function laneSum(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** Two doubles, or one and a zero. Kernels pass a constant for `both`, and so share one body with their odd tail. */
@inline
export function loadLanes(address: usize, both: bool): v128 {
  return both ? v128.load(address) : v128.load64_zero(address);
}


@inline
export function storeLanes(address: usize, v: v128, both: bool): void {
  if (both) v128.store(address, v);
  else store<f64>(address, f64x2.extract_lane(v, 0));
}

/** The bytes of a run that whole vectors cover. */
@inline
export function pairedBytes(count: i32): usize {
  return (<usize>(count & ~1)) << 3;
}

/** Whether a run has a length and starts at a double. */
export function isRun(x: usize, count: i32): bool {
  return count >= 0 && (x & 7) == 0;
}

/** The same for a complex run, whose real parts must also end before its imaginary parts begin. */
export function isComplexRun(x: usize, imag: usize, count: i32): bool {
  return isRun(x | imag, count) && imag >= (<usize>count) << 3;
}

/** Whether the `bytes` from x and those from y have none in common. */
export function areApart(x: usize, y: usize, bytes: usize): bool {
  return max(x, y) - min(x, y) >= bytes;
}

export function copyRun(to: usize, from: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isRun(to, count) && isRun(from, count));
  // `memory.copy` is a call into the engine, and on shared memory a slow one.
  const end = pairedBytes(count);
  for (let o: usize = 0; o < end; o += 16) v128.store(to + o, v128.load(from + o));
  if (count & 1) store<f64>(to + end, load<f64>(from + end));
}

export function realDot(x: usize, y: usize, count: i32): f64 {
  if (!ASC_NO_ASSERT) assert(isRun(x, count) && isRun(y, count));
  let even = f64x2.splat(0);
  let odd = even;
  const end = (<usize>(count & ~3)) << 3;
  for (let o: usize = 0; o < end; o += 32) {
    even = mulAdd(even, v128.load(x + o), v128.load(y + o));
    odd = mulAdd(odd, v128.load(x + o, 16), v128.load(y + o, 16));
  }
  let sum = laneSum(f64x2.add(even, odd));
  for (let o = end; o < (<usize>count) << 3; o += 8) sum += load<f64>(x + o) * load<f64>(y + o);
  return sum;
}

/** out = a x + b y. */
export function realCombine(out: usize, a: f64, x: usize, b: f64, y: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isRun(out, count) && isRun(x, count) && isRun(y, count));
  const va = f64x2.splat(a);
  const vb = f64x2.splat(b);
  const end = pairedBytes(count);
  for (let o: usize = 0; o < end; o += 16) v128.store(out + o, productSum(va, v128.load(x + o), vb, v128.load(y + o)));
  if (count & 1) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end));
}

/** (x, y) ← (c x − s y, s x + c y). */
export function realRotate(x: usize, y: usize, c: f64, s: f64, count: i32): void {
  if (!ASC_NO_ASSERT) {
    assert(isRun(x, count) && isRun(y, count));
    assert(areApart(x, y, 8 * count));
  }
  const vc = f64x2.splat(c);
  const vs = f64x2.splat(s);
  const end = pairedBytes(count);
  for (let o: usize = 0; o < end; o += 16) rotateLanes(x + o, y + o, vc, vs, true);
  if (count & 1) rotateLanes(x + end, y + end, vc, vs, false);
}


@inline
function rotateLanes(x: usize, y: usize, c: v128, s: v128, both: bool): void {
  const vx = loadLanes(x, both);
  const vy = loadLanes(y, both);
  storeLanes(x, productDifference(c, vx, s, vy), both);
  storeLanes(y, productSum(s, vx, c, vy), both);
}

/** xᴴ y, with its real part in lane 0 and its imaginary part in lane 1. */
export function dot(x: usize, xImag: usize, y: usize, yImag: usize, count: i32): v128 {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, xImag, count) && isComplexRun(y, yImag, count));
  let re = f64x2.splat(0);
  let im = re;
  for (const end = x + pairedBytes(count); x < end; x += 16, y += 16) {
    const xr = v128.load(x);
    const xi = v128.load(x + xImag);
    const yr = v128.load(y);
    const yi = v128.load(y + yImag);
    re = addSum(re, xr, yr, xi, yi);
    im = addDifference(im, xr, yi, xi, yr);
  }
  let sumRe = laneSum(re);
  let sumIm = laneSum(im);
  if (count & 1) {
    sumRe += load<f64>(x) * load<f64>(y) + load<f64>(x + xImag) * load<f64>(y + yImag);
    sumIm += load<f64>(x) * load<f64>(y + yImag) - load<f64>(x + xImag) * load<f64>(y);
  }
  return f64x2(sumRe, sumIm);
}


@inline
function axpyLanes(y: usize, yImag: usize, re: v128, im: v128, x: usize, xImag: usize, both: bool): void {
  const xr = loadLanes(x, both);
  const xi = loadLanes(x + xImag, both);
  storeLanes(y, addDifference(loadLanes(y, both), re, xr, im, xi), both);
  storeLanes(y + yImag, addSum(loadLanes(y + yImag, both), re, xi, im, xr), both);
}

/** y += (re + i im) x. */
export function axpy(y: usize, yImag: usize, re: f64, im: f64, x: usize, xImag: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, xImag, count) && isComplexRun(y, yImag, count));
  const vr = f64x2.splat(re);
  const vi = f64x2.splat(im);
  for (const end = x + pairedBytes(count); x < end; x += 16, y += 16) axpyLanes(y, yImag, vr, vi, x, xImag, true);
  if (count & 1) axpyLanes(y, yImag, vr, vi, x, xImag, false);
}


@inline
function scaleLanes(x: usize, imag: usize, re: v128, im: v128, both: bool): void {
  const xr = loadLanes(x, both);
  const xi = loadLanes(x + imag, both);
  storeLanes(x, productDifference(re, xr, im, xi), both);
  storeLanes(x + imag, productSum(re, xi, im, xr), both);
}

/** x *= re + i im. */
export function scaleRun(x: usize, imag: usize, re: f64, im: f64, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count));
  const vr = f64x2.splat(re);
  const vi = f64x2.splat(im);
  for (const end = x + pairedBytes(count); x < end; x += 16) scaleLanes(x, imag, vr, vi, true);
  if (count & 1) scaleLanes(x, imag, vr, vi, false);
}

/** x *= a y, entry by entry, for a real a and a real run y. */
export function scaleEntries(x: usize, imag: usize, a: f64, y: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count) && isRun(y, count));
  for (let left = count; left > 0; left -= 2, x += 16, y += 16) {
    const factor = f64x2.mul(f64x2.splat(a), loadLanes(y, left > 1));
    storeLanes(x, f64x2.mul(factor, loadLanes(x, left > 1)), left > 1);
    storeLanes(x + imag, f64x2.mul(factor, loadLanes(x + imag, left > 1)), left > 1);
  }
}

export function isZeroRun(x: usize, count: i32): bool {
  if (!ASC_NO_ASSERT) assert(isRun(x, count));
  for (const end = x + pairedBytes(count); x < end; x += 16) {
    if (v128.any_true(f64x2.ne(v128.load(x), f64x2.splat(0)))) return false;
  }
  return (count & 1) == 0 || load<f64>(x) == 0;
}

/** x *= y, entry by entry. */
export function multiplyRuns(x: usize, xImag: usize, y: usize, yImag: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, xImag, count) && isComplexRun(y, yImag, count));
  for (const end = x + pairedBytes(count); x < end; x += 16, y += 16) {
    scaleLanes(x, xImag, v128.load(y), v128.load(y + yImag), true);
  }
  if (count & 1) scaleLanes(x, xImag, v128.load64_zero(y), v128.load64_zero(y + yImag), false);
}


@inline
export function abs2Lanes(x: usize, imag: usize, both: bool): v128 {
  const re = loadLanes(x, both);
  const im = loadLanes(x + imag, both);
  return productSum(re, re, im, im);
}

export function sumAbs2(x: usize, imag: usize, count: i32): f64 {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count));
  let sum = f64x2.splat(0);
  for (const end = x + pairedBytes(count); x < end; x += 16) sum = f64x2.add(sum, abs2Lanes(x, imag, true));
  return laneSum(count & 1 ? f64x2.add(sum, abs2Lanes(x, imag, false)) : sum);
}

export function maxAbs2(x: usize, imag: usize, count: i32): f64 {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count));
  let most = f64x2.splat(0);
  for (const end = x + pairedBytes(count); x < end; x += 16) most = f64x2.pmax(most, abs2Lanes(x, imag, true));
  if (count & 1) most = f64x2.pmax(most, abs2Lanes(x, imag, false));
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** The position of the first entry whose |x|² is at least `value`, or else the last. */
export function findAbs2(x: usize, imag: usize, count: i32, value: f64): i32 {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count) && count >= 1);
  const wanted = f64x2.splat(value);
  for (let i = 0; i + 1 < count; i += 2, x += 16) {
    const found = i64x2.bitmask(f64x2.ge(abs2Lanes(x, imag, true), wanted));
    if (found) return i + ctz(found);
  }
  return count - 1;
}

/** The real run `sums` += |x|². */
export function addAbs2(sums: usize, x: usize, imag: usize, count: i32): void {
  if (!ASC_NO_ASSERT) assert(isRun(sums, count) && isComplexRun(x, imag, count));
  for (const end = x + pairedBytes(count); x < end; x += 16, sums += 16) {
    v128.store(sums, f64x2.add(v128.load(sums), abs2Lanes(x, imag, true)));
  }
  if (count & 1) storeLanes(sums, f64x2.add(v128.load64_zero(sums), abs2Lanes(x, imag, false)), false);
}

// The closed-form reaction, two points at a time. WebAssembly has no vector logarithm or sine, so they are series here.
import {
  isComplexRun,
  loadLanes,
  mulAdd,
  pairedBytes,
  productDifference,
  productSum,
  storeLanes,
  swapLanes,
} from "../../../linalg/kernels/vector";

// V8 rebuilds a vector constant at each use, in three instructions. A load takes one.
/** 2 / (2k + 1): 2 atanh(s) / s in powers of s². */
const ATANH = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);
/** sin(x) / x and cos(x) in powers of x², for |x| ≤ π/4. */
const SINE = memory.data<f64>([
  1,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800,
  -1.0 / 1307674368000,
  1.0 / 355687428096000,
  0,
]);
const COSINE = memory.data<f64>([
  1,
  -1.0 / 2,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  -1.0 / 3628800,
  1.0 / 479001600,
  -1.0 / 87178291200,
  1.0 / 20922789888000,
  0,
]);
const CONSTANTS = memory.data<f64>([
  1, 2, 0.7071067811865476, 0.6931471805599453, 0.15915494309189535, 1.5707963267948966, 4503599627370496,
]);
const enum Constant {
  One,
  Two,
  RootHalf,
  Ln2,
  InverseTwoPi,
  HalfPi,
  TwoToThe52,
}


@inline
function entry(table: usize, index: i32): v128 {
  return v128.load64_splat(table + ((<usize>index) << 3));
}


@inline
function linear(table: usize, index: i32, x: v128): v128 {
  return mulAdd(entry(table, index), entry(table, index + 1), x);
}

/** Ten coefficients, in pairs to shorten the chain of dependent operations. */
@inline
function polynomial(table: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const high = mulAdd(linear(table, 4, x), x2, mulAdd(linear(table, 6, x), x2, linear(table, 8, x)));
  return mulAdd(linear(table, 0, x), x2, mulAdd(linear(table, 2, x), x2, high));
}

/** log(1 + z) for z > −1, from 1 + z = 2ᵉ m with m near 1. */
@inline
function log1p(z: v128): v128 {
  const one = entry(CONSTANTS, Constant.One);
  const y = f64x2.add(one, z);
  const biased = i64x2.shr_u(i64x2.add(y, i64x2.sub(one, entry(CONSTANTS, Constant.RootHalf))), 52);
  const power = i64x2.shl(biased, 52);
  const big = entry(CONSTANTS, Constant.TwoToThe52);
  const exponent = f64x2.sub(v128.or(biased, big), v128.or(i64x2.shr_u(one, 52), big));
  // Where e = 0, z itself is m − 1 without the rounding of 1 + z.
  const f = v128.bitselect(z, f64x2.sub(f64x2.div(y, power), one), f64x2.eq(power, one));
  const s = f64x2.div(f, f64x2.add(entry(CONSTANTS, Constant.Two), f));
  return productSum(exponent, entry(CONSTANTS, Constant.Ln2), s, polynomial(ATANH, f64x2.mul(s, s)));
}

/** The doubles that `reactRun` reads, in order. */
export const enum FlowParameter {
  /** w = load |u|². The others take κ and ξ in the units that this one gives w. */
  Load,
  /** exp(γτ) */
  Growth,
  TwoKappa,
  /** −ξ / 2κ, the angle for each unit of log(1 + 2κw); −ξ where κ = 0. */
  Turn,
  /** Load over the spacing of the table's cells; and in those units, where four terms stop being enough and where the cells end. */
  CellLoad,
  FaintEnd,
  CellsEnd,
  Count,
}

/** A cell of a `FlowTable` has this many real coefficients, and then as many imaginary ones. */
export const CELL_TERMS = 6;
export const CELL_DOUBLES = 2 * CELL_TERMS;


@inline
function closedFormLanes(x: usize, imag: usize, parameters: usize, both: bool): void {
  const re = loadLanes(x, both);
  const im = loadLanes(x + imag, both);
  const w = f64x2.mul(entry(parameters, FlowParameter.Load), productSum(re, re, im, im));
  const z = f64x2.mul(entry(parameters, FlowParameter.TwoKappa), w);
  const one = entry(CONSTANTS, Constant.One);
  const two = entry(CONSTANTS, Constant.Two);
  const size = f64x2.div(entry(parameters, FlowParameter.Growth), f64x2.sqrt(f64x2.add(one, z)));
  const isDamped = load<f64>(parameters, FlowParameter.TwoKappa * 8) != 0;
  const angle = f64x2.mul(entry(parameters, FlowParameter.Turn), isDamped ? log1p(z) : w);
  const turns = f64x2.mul(angle, entry(CONSTANTS, Constant.InverseTwoPi));
  const quarter = f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), entry(CONSTANTS, Constant.HalfPi));
  const square = f64x2.mul(quarter, quarter);
  const sine = f64x2.mul(quarter, polynomial(SINE, square));
  const twice = f64x2.mul(two, sine);
  const halfSine = f64x2.mul(twice, polynomial(COSINE, square));
  const halfCosine = f64x2.sub(one, f64x2.mul(twice, sine));
  const halfTwice = f64x2.mul(two, halfSine);
  const factorRe = f64x2.mul(size, f64x2.sub(one, f64x2.mul(halfTwice, halfSine)));
  const factorIm = f64x2.mul(size, f64x2.mul(halfTwice, halfCosine));
  storeLanes(x, productDifference(re, factorRe, im, factorIm), both);
  storeLanes(x + imag, productSum(re, factorIm, im, factorRe), both);
}

/** u ← u exp(γτ) (1 + 2κw)^(−(κ + iξ) / 2κ), or its limit for κ = 0. */
function closedFormRun(x: usize, imag: usize, count: i32, parameters: usize): void {
  for (; count > 0; count -= 2, x += 16) closedFormLanes(x, imag, parameters, count > 1);
}

/** Points that are looked up together. */
const BATCH = 64;
/** For each pair of points: their cells, and their distances from the middles of those. */
const LOOKUP: usize = 32;
export const LOOKUP_BYTES: usize = <usize>(BATCH / 2) * LOOKUP;


@inline
function placeOf(x: usize, imag: usize, cellLoad: v128, isReal: bool): v128 {
  const re = v128.load(x);
  if (isReal) return f64x2.mul(cellLoad, f64x2.mul(re, re));
  const im = v128.load(x + imag);
  return f64x2.mul(cellLoad, productSum(re, re, im, im));
}

/** Finds the cells of the points up to `end`. Returns a close bound on their places in the table, which is not finite if one is not. */
@inline
function findCells(lookup: usize, x: usize, end: usize, imag: usize, parameters: usize, isReal: bool): f64 {
  const cellLoad = entry(parameters, FlowParameter.CellLoad);
  // Adding 2⁵² rounds to a whole number, and leaves it in the lowest bits.
  const big = entry(CONSTANTS, Constant.TwoToThe52);
  let most = f64x2.splat(0);
  do {
    const place = placeOf(x, imag, cellLoad, isReal);
    const cell = f64x2.add(place, big);
    most = i32x4.max_u(most, place);
    v128.store(lookup, cell);
    v128.store(lookup, f64x2.sub(place, f64x2.sub(cell, big)), 16);
    x += 16;
    lookup += LOOKUP;
  } while (x < end);
  return f64x2.extract_lane(i32x4.max_u(most, swapLanes(most)), 0);
}


@inline
function multiplyLanes(x: usize, imag: usize, factorRe: v128, factorIm: v128): void {
  const re = v128.load(x);
  const im = v128.load(x + imag);
  v128.store(x, productDifference(re, factorRe, im, factorIm));
  v128.store(x + imag, productSum(re, factorIm, im, factorRe));
}

/** c₀ + c₁ x + c₂ x² */
@inline
function quadratic(c0: v128, c1: v128, c2: v128, x: v128): v128 {
  return mulAdd(c0, x, mulAdd(c1, x, c2));
}

/** From the even and the odd terms of two points, each in one vector. */
@inline
function joinTerms(first: v128, second: v128, distance: v128): v128 {
  return mulAdd(v128.shuffle<f64>(first, second, 0, 2), distance, v128.shuffle<f64>(first, second, 1, 3));
}


@inline
function applyCells(x: usize, end: usize, imag: usize, lookup: usize, table: usize, growth: v128, isReal: bool): void {
  do {
    const a = table + <usize>load<u32>(lookup) * (8 * CELL_DOUBLES);
    const b = table + <usize>load<u32>(lookup, 8) * (8 * CELL_DOUBLES);
    const distance = v128.load(lookup, 16);
    const square = f64x2.mul(distance, distance);
    const ofA = v128.shuffle<f64>(square, square, 0, 0);
    const ofB = v128.shuffle<f64>(square, square, 1, 1);
    const reA = quadratic(v128.load(a), v128.load(a, 16), v128.load(a, 32), ofA);
    const reB = quadratic(v128.load(b), v128.load(b, 16), v128.load(b, 32), ofB);
    const factorRe = f64x2.mul(growth, joinTerms(reA, reB, distance));
    if (isReal) v128.store(x, f64x2.mul(v128.load(x), factorRe));
    else {
      const imA = quadratic(v128.load(a, 48), v128.load(a, 64), v128.load(a, 80), ofA);
      const imB = quadratic(v128.load(b, 48), v128.load(b, 64), v128.load(b, 80), ofB);
      multiplyLanes(x, imag, factorRe, f64x2.mul(growth, joinTerms(imA, imB, distance)));
    }
    x += 16;
    lookup += LOOKUP;
  } while (x < end);
}

/** For places so near 0 that four terms of the first cell do. */
function applyFirstCell(x: usize, end: usize, imag: usize, lookup: usize, table: usize, growth: v128): void {
  const r1 = f64x2.mul(growth, entry(table, 1)),
    r2 = f64x2.mul(growth, entry(table, 2)),
    r3 = f64x2.mul(growth, entry(table, 3));
  const i1 = f64x2.mul(growth, entry(table, CELL_TERMS + 1)),
    i2 = f64x2.mul(growth, entry(table, CELL_TERMS + 2)),
    i3 = f64x2.mul(growth, entry(table, CELL_TERMS + 3));
  do {
    const place = v128.load(lookup, 16);
    multiplyLanes(
      x,
      imag,
      mulAdd(growth, place, quadratic(r1, r2, r3, place)),
      f64x2.mul(place, quadratic(i1, i2, i3, place)),
    );
    x += 16;
    lookup += LOOKUP;
  } while (x < end);
}


@inline
function reactInBatches(
  x: usize,
  imag: usize,
  count: i32,
  parameters: usize,
  table: usize,
  lookup: usize,
  isReal: bool,
): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count));
  for (const last = x + pairedBytes(count); x < last;) {
    const end = x + min<usize>(8 * BATCH, last - x);
    const most = findCells(lookup, x, end, imag, parameters, isReal);
    const growth = entry(parameters, FlowParameter.Growth);
    if (!isReal && most < load<f64>(parameters, 8 * FlowParameter.FaintEnd))
      applyFirstCell(x, end, imag, lookup, table, growth);
    else if (most < load<f64>(parameters, 8 * FlowParameter.CellsEnd))
      applyCells(x, end, imag, lookup, table, growth, isReal);
    else closedFormRun(x, imag, (<i32>(end - x)) >> 3, parameters);
    x = end;
  }
  if (count & 1) closedFormRun(x, imag, 1, parameters);
}

/**
 * The flow of a run of points: from the `table` of cells where that reaches, and else by the closed form. `lookup` is room
 * for `LOOKUP_BYTES`.
 */
export function reactRun(x: usize, imag: usize, count: i32, parameters: usize, table: usize, lookup: usize): void {
  reactInBatches(x, imag, count, parameters, table, lookup, false);
}

/** The same for real values and a real factor. */
export function reactRealRun(x: usize, imag: usize, count: i32, parameters: usize, table: usize, lookup: usize): void {
  reactInBatches(x, imag, count, parameters, table, lookup, true);
}


@inline
function rateLanes(x: usize, imag: usize, gamma: v128, kappa: v128, xi: v128, both: bool): void {
  const re = loadLanes(x, both);
  const im = loadLanes(x + imag, both);
  const size = productSum(re, re, im, im);
  const gain = f64x2.sub(gamma, f64x2.mul(kappa, size));
  const turn = f64x2.mul(xi, size);
  storeLanes(x, productSum(gain, re, turn, im), both);
  storeLanes(x + imag, productDifference(gain, im, turn, re), both);
}

/** u ← γu − (κ + iξ)|u|²u */
export function rateRun(x: usize, imag: usize, count: i32, gamma: f64, kappa: f64, xi: f64): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count));
  const g = f64x2.splat(gamma);
  const k = f64x2.splat(kappa);
  const q = f64x2.splat(xi);
  for (const end = x + pairedBytes(count); x < end; x += 16) rateLanes(x, imag, g, k, q, true);
  if (count & 1) rateLanes(x, imag, g, k, q, false);
}

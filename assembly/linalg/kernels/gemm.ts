// Register-blocked matrix products. The names give the tile, as rows × columns. V8 issues a loop's loads before its
// arithmetic, so a tile's sums and operands together must fit in 15 registers.
import { Matrix, RealMatrix } from "../matrix";
import { addDifference, addSum, laneSum, loadLanes, mulAdd, storeLanes } from "./vector";


@inline
function finish(address: usize, sum: v128, accumulate: bool, both: bool): void {
  storeLanes(address, accumulate ? f64x2.add(loadLanes(address, both), sum) : sum, both);
}

/** Rows [first, end) of `columns` columns of c, from column j. Entry (k, n) of the right factor is at b + k down + n across. */
@inline
function complexTiles(
  c: Matrix,
  a: Matrix,
  first: i32,
  end: i32,
  j: i32,
  b: usize,
  down: usize,
  across: usize,
  bImag: usize,
  accumulate: bool,
  columns: i32,
  both: bool,
): void {
  const aStep = a.step;
  const aImag = a.imag;
  for (let i = first; i < end; i += 2) {
    let re0 = f64x2.splat(0);
    let im0 = re0;
    let re1 = re0;
    let im1 = re0;
    let re2 = re0;
    let im2 = re0;
    let left = a.at(i, 0);
    let right = b;
    let depth = a.cols;
    do {
      const ar = loadLanes(left, both);
      const ai = loadLanes(left + aImag, both);
      let br = v128.load64_splat(right);
      let bi = v128.load64_splat(right + bImag);
      re0 = addDifference(re0, ar, br, ai, bi);
      im0 = addSum(im0, ar, bi, ai, br);
      if (columns > 1) {
        br = v128.load64_splat(right + across);
        bi = v128.load64_splat(right + across + bImag);
        re1 = addDifference(re1, ar, br, ai, bi);
        im1 = addSum(im1, ar, bi, ai, br);
      }
      if (columns > 2) {
        br = v128.load64_splat(right + across + across);
        bi = v128.load64_splat(right + across + across + bImag);
        re2 = addDifference(re2, ar, br, ai, bi);
        im2 = addSum(im2, ar, bi, ai, br);
      }
      left += aStep;
      right += down;
    } while (--depth);
    const out = c.at(i, j);
    const step = c.step;
    const imag = c.imag;
    finish(out, re0, accumulate, both);
    finish(out + imag, im0, accumulate, both);
    if (columns > 1) {
      finish(out + step, re1, accumulate, both);
      finish(out + step + imag, im1, accumulate, both);
    }
    if (columns > 2) {
      finish(out + 2 * step, re2, accumulate, both);
      finish(out + 2 * step + imag, im2, accumulate, both);
    }
  }
}

/** c (m × n) = or += a (m × k) times b (k × n) or bᵀ. Needs k ≥ 1. */
export function complexGemm2x3(c: Matrix, a: Matrix, b: Matrix, transposed: bool, accumulate: bool): void {
  const down: usize = transposed ? b.step : 8;
  const across: usize = transposed ? 8 : b.step;
  const paired = c.rows & ~1;
  for (let j = 0; j < c.cols;) {
    const right = b.data + <usize>j * across;
    const left = c.cols - j;
    const columns = left == 4 ? 2 : min(left, 3);
    if (columns == 3) complexTiles(c, a, 0, paired, j, right, down, across, b.imag, accumulate, 3, true);
    else if (columns == 2) complexTiles(c, a, 0, paired, j, right, down, across, b.imag, accumulate, 2, true);
    else complexTiles(c, a, 0, paired, j, right, down, across, b.imag, accumulate, 1, true);
    j += columns;
  }
  if (paired == c.rows) return;
  for (let j = 0; j < c.cols; j++) {
    complexTiles(c, a, paired, c.rows, j, b.data + <usize>j * across, down, across, b.imag, accumulate, 1, false);
  }
}


@inline
function addEntry(c: Matrix, i: i32, j: i32, re: v128, im: v128): void {
  c.set(i, j, c.re(i, j) + laneSum(re), c.im(i, j) + laneSum(im));
}


@inline
function innerTile(c: Matrix, a: Matrix, b: Matrix, first: i32, end: i32, j: i32, columns: i32, both: bool): void {
  const aImag = a.imag;
  const bImag = b.imag;
  const across = b.step;
  for (let i = 0; i < a.cols; i++) {
    let re0 = f64x2.splat(0);
    let im0 = re0;
    let re1 = re0;
    let im1 = re0;
    let re2 = re0;
    let im2 = re0;
    let right = b.at(first, j);
    for (let left = a.at(first, i), stop = a.at(end, i); left < stop; left += 16, right += 16) {
      const ar = loadLanes(left, both);
      const ai = loadLanes(left + aImag, both);
      let br = loadLanes(right, both);
      let bi = loadLanes(right + bImag, both);
      re0 = addSum(re0, ar, br, ai, bi);
      im0 = addDifference(im0, ar, bi, ai, br);
      if (columns > 1) {
        br = loadLanes(right + across, both);
        bi = loadLanes(right + across + bImag, both);
        re1 = addSum(re1, ar, br, ai, bi);
        im1 = addDifference(im1, ar, bi, ai, br);
      }
      if (columns > 2) {
        br = loadLanes(right + across + across, both);
        bi = loadLanes(right + across + across + bImag, both);
        re2 = addSum(re2, ar, br, ai, bi);
        im2 = addDifference(im2, ar, bi, ai, br);
      }
    }
    addEntry(c, i, j, re0, im0);
    if (columns > 1) addEntry(c, i, j + 1, re1, im1);
    if (columns > 2) addEntry(c, i, j + 2, re2, im2);
  }
}

/** c (m × n) += aᴴ b, for a (k × m) and b (k × n). */
export function complexInner1x3(c: Matrix, a: Matrix, b: Matrix): void {
  const paired = a.rows & ~1;
  for (let j = 0; j < b.cols;) {
    const left = b.cols - j;
    const columns = left == 4 ? 2 : min(left, 3);
    if (columns == 3) innerTile(c, a, b, 0, paired, j, 3, true);
    else if (columns == 2) innerTile(c, a, b, 0, paired, j, 2, true);
    else innerTile(c, a, b, 0, paired, j, 1, true);
    j += columns;
  }
  if (paired < a.rows) for (let j = 0; j < b.cols; j++) innerTile(c, a, b, paired, a.rows, j, 1, false);
}

/** A tile of c at (i, j) with 8, 2 or 1 rows and 2 columns or 1. */
@inline
function realTile(c: RealMatrix, a: RealMatrix, b: RealMatrix, i: i32, j: i32, add: bool, rows: i32, wide: bool): void {
  let s00 = f64x2.splat(0);
  let s10 = s00;
  let s20 = s00;
  let s30 = s00;
  let s01 = s00;
  let s11 = s00;
  let s21 = s00;
  let s31 = s00;
  const aStep = a.step;
  const across = b.step;
  let left = a.at(i, 0);
  for (let right = b.at(0, j), stop = b.at(a.cols, j); right < stop; left += aStep, right += 8) {
    const b0 = v128.load64_splat(right);
    const b1 = wide ? v128.load64_splat(right + across) : b0;
    const a0 = loadLanes(left, rows > 1);
    s00 = mulAdd(s00, a0, b0);
    if (wide) s01 = mulAdd(s01, a0, b1);
    if (rows == 8) {
      const a1 = v128.load(left, 16);
      const a2 = v128.load(left, 32);
      const a3 = v128.load(left, 48);
      s10 = mulAdd(s10, a1, b0);
      s20 = mulAdd(s20, a2, b0);
      s30 = mulAdd(s30, a3, b0);
      if (wide) {
        s11 = mulAdd(s11, a1, b1);
        s21 = mulAdd(s21, a2, b1);
        s31 = mulAdd(s31, a3, b1);
      }
    }
  }
  const out = c.at(i, j);
  finishRealColumn(out, s00, s10, s20, s30, add, rows);
  if (wide) finishRealColumn(out + c.step, s01, s11, s21, s31, add, rows);
}


@inline
function finishRealColumn(out: usize, s0: v128, s1: v128, s2: v128, s3: v128, accumulate: bool, rows: i32): void {
  finish(out, s0, accumulate, rows > 1);
  if (rows == 8) {
    finish(out + 16, s1, accumulate, true);
    finish(out + 32, s2, accumulate, true);
    finish(out + 48, s3, accumulate, true);
  }
}


@inline
function realStrip(c: RealMatrix, a: RealMatrix, b: RealMatrix, i: i32, accumulate: bool, rows: i32): void {
  const paired = c.cols & ~1;
  for (let j = 0; j < paired; j += 2) realTile(c, a, b, i, j, accumulate, rows, true);
  if (paired < c.cols) realTile(c, a, b, i, paired, accumulate, rows, false);
}

/** c (m × n) = or += a (m × k) times b (k × n), all real. */
export function realGemm8x2(c: RealMatrix, a: RealMatrix, b: RealMatrix, accumulate: bool): void {
  let i = 0;
  for (; i + 8 <= c.rows; i += 8) realStrip(c, a, b, i, accumulate, 8);
  for (; i + 2 <= c.rows; i += 2) realStrip(c, a, b, i, accumulate, 2);
  if (i < c.rows) realStrip(c, a, b, i, accumulate, 1);
}

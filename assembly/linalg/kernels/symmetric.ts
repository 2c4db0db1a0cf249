// The two inner loops of the symmetric eigenproblem.
import { RealMatrix } from "../matrix";
import { isRun, laneSum, mulAdd, productDifference, productSum } from "./vector";

/**
 * One pass over a column of the lower triangle, below its diagonal: a −= α v + β w, and then y += γ a. Returns a · x.
 */
export function updateColumn(
  a: usize,
  alpha: f64,
  v: usize,
  beta: f64,
  w: usize,
  gamma: f64,
  y: usize,
  x: usize,
  count: i32,
): f64 {
  if (!ASC_NO_ASSERT) assert(isRun(a | v | w | y | x, count));
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  const gammas = f64x2.splat(gamma);
  let sum = f64x2.splat(0);
  let o: usize = 0;
  for (const end = (<usize>(count & ~1)) << 3; o < end; o += 16) {
    const entry = f64x2.sub(v128.load(a + o), productSum(alphas, v128.load(v + o), betas, v128.load(w + o)));
    v128.store(a + o, entry);
    v128.store(y + o, mulAdd(v128.load(y + o), gammas, entry));
    sum = mulAdd(sum, entry, v128.load(x + o));
  }
  if ((count & 1) == 0) return laneSum(sum);
  const entry = load<f64>(a + o) - (alpha * load<f64>(v + o) + beta * load<f64>(w + o));
  store<f64>(a + o, entry);
  store<f64>(y + o, load<f64>(y + o) + gamma * entry);
  return laneSum(sum) + entry * load<f64>(x + o);
}

/** The rows that `rotateStrip` takes. */
export const STRIP = 8;

/** Stores c x − s y in the place of x, and returns s x + c y. */
@inline
function rotated(to: usize, from: usize, x: v128, c: v128, s: v128): v128 {
  const y = v128.load(from);
  v128.store(to, productDifference(c, x, s, y));
  return productSum(s, x, c, y);
}

/** Rotates column k of a strip against column k + 1, for `count` k from `first`. `turns` has a cosine and a sine for each. */
export function rotateStrip(strip: RealMatrix, first: i32, count: i32, turns: usize): void {
  if (!ASC_NO_ASSERT) assert(strip.rows == STRIP && first >= 0 && first + count < strip.cols);
  const step = strip.step;
  let at = strip.at(0, first);
  let x0 = v128.load(at);
  let x1 = v128.load(at, 16);
  let x2 = v128.load(at, 32);
  let x3 = v128.load(at, 48);
  for (const end = turns + 16 * <usize>count; turns < end; turns += 16, at += step) {
    const c = v128.load64_splat(turns);
    const s = v128.load64_splat(turns, 8);
    x0 = rotated(at, at + step, x0, c, s);
    x1 = rotated(at + 16, at + step + 16, x1, c, s);
    x2 = rotated(at + 32, at + step + 32, x2, c, s);
    x3 = rotated(at + 48, at + step + 48, x3, c, s);
  }
  v128.store(at, x0);
  v128.store(at, x1, 16);
  v128.store(at, x2, 32);
  v128.store(at, x3, 48);
}

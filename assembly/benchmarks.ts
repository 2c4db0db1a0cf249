// The entry point that `bench/kernels.ts` compiles. Each function runs a kernel, and returns the flops that it did.
import { assign } from "./linalg/blas";
import { Convolution, Ring } from "./linalg/convolution";
import { laneSum, mulAdd } from "./linalg/kernels/vector";
import { Matrix, RealMatrix } from "./linalg/matrix";
import { innerProduct, multiply, multiplyReal } from "./linalg/products";
import { qr } from "./linalg/qr";
import { Random } from "./linalg/random";
import { CubicReaction } from "./equation/reaction/cubic";
import { FactoredReaction } from "./equation/reaction/factored";
import { cubic8x2, Entry, Term } from "./equation/reaction/kernels/cubic";
import { pairProducts } from "./equation/reaction/kernels/pairs";
import { BLOCK_ROWS } from "./equation/reaction/projected";
import { currentArena, mark, release } from "./runtime/arena";

const ROWS = 512;
const RANK = 24;

function start(): Random {
  currentArena().reset();
  return new Random(1);
}

/** Twelve independent chains of multiplies and adds, which is as many as V8 keeps in registers. */
export function bareLoop(repeats: i32, unit: f64): f64 {
  const one = f64x2.splat(unit);
  // prettier-ignore
  let a = f64x2(1, unit), b = f64x2(2, unit), c = f64x2(3, unit), d = f64x2(4, unit), e = f64x2(5, unit), f = f64x2(6, unit),
    g = f64x2(7, unit), h = f64x2(8, unit), i = f64x2(9, unit), j = f64x2(10, unit), k = f64x2(11, unit), l = f64x2(12, unit);
  for (let turn = 0; turn < 1000 * repeats; turn++) {
    a = mulAdd(one, a, one);
    b = mulAdd(one, b, one);
    c = mulAdd(one, c, one);
    d = mulAdd(one, d, one);
    e = mulAdd(one, e, one);
    f = mulAdd(one, f, one);
    g = mulAdd(one, g, one);
    h = mulAdd(one, h, one);
    i = mulAdd(one, i, one);
    j = mulAdd(one, j, one);
    k = mulAdd(one, k, one);
    l = mulAdd(one, l, one);
  }
  // Summed in this order, the chains stay in registers.
  let all = mulAdd(mulAdd(mulAdd(a, b, one), c, one), d, one);
  all = mulAdd(mulAdd(mulAdd(mulAdd(all, e, one), f, one), g, one), h, one);
  all = mulAdd(mulAdd(mulAdd(mulAdd(all, i, one), j, one), k, one), l, one);
  return laneSum(all) > 0 ? 48e3 * repeats : 0;
}

export function complexGemm(repeats: i32): f64 {
  const random = start();
  const a = random.matrix(ROWS, RANK);
  const b = random.matrix(RANK, RANK);
  const c = Matrix.create(ROWS, RANK);
  for (let turn = 0; turn < repeats; turn++) multiply(c, a, b);
  return 8.0 * ROWS * RANK * RANK * repeats;
}

export function complexInnerProduct(repeats: i32): f64 {
  const a = start().matrix(ROWS, RANK);
  for (let turn = 0, top = mark(); turn < repeats; turn++, release(top)) innerProduct(a, a);
  return 8.0 * ROWS * RANK * RANK * repeats;
}

export function realGemm(repeats: i32): f64 {
  const random = start();
  const a = random.matrix(64, 32).asReal();
  const b = random.matrix(64, 32).asReal();
  const c = Matrix.create(64, 32).asReal();
  for (let turn = 0; turn < repeats; turn++) multiplyReal(c, a, b);
  return 2.0 * 64 * 64 * 64 * repeats;
}

/** At rank 8. Only the flops that it does count, not the ones that it saves. */
function cubic(repeats: i32, whole: bool): f64 {
  const r = 8;
  const random = start();
  const reaction = new FactoredReaction(new CubicReaction(1, 1, 1), random.matrix(2 * r, r));
  const k = random.matrix(BLOCK_ROWS, r);
  const out = Matrix.create(BLOCK_ROWS, r);
  const pairs = RealMatrix.create(BLOCK_ROWS, r * r);
  pairProducts(pairs, k);
  for (let turn = 0; turn < repeats; turn++) {
    if (whole) reaction.evaluate(out, k);
    else cubic8x2(out, k, pairs, changetype<Entry>(reaction.table));
  }
  let flops: f64 = whole ? 3 * r * r + 10 * r : 0;
  for (let n = 0, address = reaction.table; n < (r * (r + 1)) / 2; n++) {
    const terms = changetype<Entry>(address).count;
    flops += n < r ? 2 * terms + 2 : 4 * terms + 16;
    address += offsetof<Entry>() + terms * offsetof<Term>();
  }
  return flops * BLOCK_ROWS * repeats;
}

export function cubicKernel(repeats: i32): f64 {
  return cubic(repeats, false);
}

export function cubicTerm(repeats: i32): f64 {
  return cubic(repeats, true);
}

export function householderQr(repeats: i32): f64 {
  const a = start().matrix(ROWS, 8);
  const work = Matrix.create(ROWS, 8);
  for (let turn = 0, top = mark(); turn < repeats; turn++, release(top)) {
    assign(work, a);
    qr(work);
  }
  return 16.0 * (ROWS - 8.0 / 3) * 64 * repeats;
}

/** Counted as usual: 5 n log₂ n for each of two transforms. */
export function fftConvolution(repeats: i32): f64 {
  const x = start().matrix(ROWS, 8);
  const identity = Convolution.toeplitz(new Ring(ROWS), Matrix.identity(1, 1));
  for (let turn = 0; turn < repeats; turn++) identity.apply(x);
  return (10.0 * ROWS * Math.log2(ROWS) + 6 * ROWS) * x.cols * repeats;
}

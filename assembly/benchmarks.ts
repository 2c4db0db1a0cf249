// The entry point that `bench/kernels.ts` compiles. Each function runs a kernel, and returns the flops that it did.
import { assign } from "./linalg/blas";
import { Convolution } from "./linalg/convolution";
import { Fft } from "./linalg/fft";
import { laneSum, mulAdd } from "./linalg/kernels/vector";
import { Matrix } from "./linalg/matrix";
import { innerProduct, multiply, multiplyReal } from "./linalg/products";
import { qr } from "./linalg/qr";
import { Random } from "./linalg/random";
import { FactoredReaction } from "./reaction/factored";
import { Entry, Term } from "./reaction/kernels/cubic";
import { BLOCK_ROWS } from "./reaction/projected";
import { Reaction } from "./reaction/reaction";
import { currentArena, mark, release } from "./runtime/arena";

const ROWS = 512;
const RANK = 24;

function start(): Random {
  currentArena().reset();
  return new Random(1);
}

/** Twelve independent chains of a multiply and an add, all in registers. */
export function bareLoop(repeats: i32, seed: f64): f64 {
  const p = f64x2.splat(0.5 * seed);
  const q = f64x2.splat(seed);
  // prettier-ignore
  let a = f64x2(1, seed), b = f64x2(2, seed), c = f64x2(3, seed), d = f64x2(4, seed), e = f64x2(5, seed), f = f64x2(6, seed),
    g = f64x2(7, seed), h = f64x2(8, seed), i = f64x2(9, seed), j = f64x2(10, seed), k = f64x2(11, seed), l = f64x2(12, seed);
  for (let turn = 0; turn < 1000 * repeats; turn++) {
    a = mulAdd(q, a, p);
    b = mulAdd(q, b, p);
    c = mulAdd(q, c, p);
    d = mulAdd(q, d, p);
    e = mulAdd(q, e, p);
    f = mulAdd(q, f, p);
    g = mulAdd(q, g, p);
    h = mulAdd(q, h, p);
    i = mulAdd(q, i, p);
    j = mulAdd(q, j, p);
    k = mulAdd(q, k, p);
    l = mulAdd(q, l, p);
  }
  const all = mulAdd(mulAdd(mulAdd(mulAdd(mulAdd(f64x2.add(a, b), c, d), e, f), g, h), i, j), k, l);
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

/** At rank 8, with the pair products that feed it. Only the flops that it does count, not the ones that it saves. */
export function cubic(repeats: i32): f64 {
  const r = 8;
  const random = start();
  const reaction = new FactoredReaction(new Reaction(1, 1, 1), random.matrix(2 * r, r));
  const k = random.matrix(BLOCK_ROWS, r);
  const out = Matrix.create(BLOCK_ROWS, r);
  for (let turn = 0; turn < repeats; turn++) reaction.evaluate(out, k);
  let flops: f64 = 3 * r * r + 10 * r;
  for (let n = 0, address = reaction.entries; n < (r * (r + 1)) / 2; n++) {
    const terms = changetype<Entry>(address).count;
    flops += n < r ? 2 * terms + 2 : 4 * terms + 16;
    address += offsetof<Entry>() + terms * offsetof<Term>();
  }
  return flops * BLOCK_ROWS * repeats;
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
  const identity = Convolution.toeplitz(new Fft(ROWS), Matrix.identity(1, 1));
  for (let turn = 0; turn < repeats; turn++) identity.apply(x);
  return (10.0 * ROWS * Math.log2(ROWS) + 6 * ROWS) * x.cols * repeats;
}

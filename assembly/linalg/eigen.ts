// The real symmetric eigenproblem: Householder reduction to a tridiagonal matrix, then QR steps with Wilkinson's shift
// (Golub and Van Loan, "Matrix Computations", 4th edition, §8.3).
import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, Task } from "../runtime/parallel";
import { rotateStrip, STRIP, updateColumn } from "./kernels/symmetric";
import { realCombine, realDot } from "./kernels/vector";
import { RealMatrix } from "./matrix";

/** The columns that take the reflectors together, and the QR steps that are gathered for one pass over the vectors. */
const BUNDLE = 16;
const STEPS_AT_ONCE = 32;

/** Turns a run into a reflector I − v vᵀ that takes it to a multiple of its first entry, and returns that multiple. */
function makeReflector(v: usize, length: i32): f64 {
  const size = copysign(Math.sqrt(realDot(v, v, length)), load<f64>(v));
  if (size == 0) return 0;
  store<f64>(v, load<f64>(v) + size);
  realCombine(v, 1 / Math.sqrt(size * load<f64>(v)), v, 0, v, length);
  return -size;
}

/**
 * Finds the diagonal d and the subdiagonal e from the lower triangle of a, and leaves the reflectors there. A reflector acts
 * as a −= v wᵀ + w vᵀ. That waits for the pass which multiplies by the next one, so that there is one pass for each.
 */
function reduce(a: RealMatrix, d: StaticArray<f64>, e: StaticArray<f64>): void {
  const n = a.rows;
  let v = RealMatrix.zeros(n, 1);
  let w = RealMatrix.zeros(n, 1);
  let y = RealMatrix.create(n, 1);
  for (let k = 0; k < n; k++) {
    realCombine(a.at(k, k), 1, a.at(k, k), -w.get(k, 0), v.at(k, 0), n - k);
    realCombine(a.at(k, k), 1, a.at(k, k), -v.get(k, 0), w.at(k, 0), n - k);
    d[k] = a.get(k, k);
    if (k + 1 == n) break;
    const x = a.block(0, k, n, 1);
    e[k] = makeReflector(x.at(k + 1, 0), n - k - 1);
    memory.fill(y.data, 0, 8 * <usize>n);
    for (let j = k + 1; j < n; j++) {
      a.set(j, j, a.get(j, j) - 2 * v.get(j, 0) * w.get(j, 0));
      const i = j + 1;
      const below = updateColumn(
        a.at(i, j),
        w.get(j, 0),
        v.at(i, 0),
        v.get(j, 0),
        w.at(i, 0),
        x.get(j, 0),
        y.at(i, 0),
        x.at(i, 0),
        n - i,
      );
      y.set(j, 0, y.get(j, 0) + below + a.get(j, j) * x.get(j, 0));
    }
    const next = y.at(k + 1, 0);
    realCombine(next, 1, next, -realDot(x.at(k + 1, 0), next, n - k - 1) / 2, x.at(k + 1, 0), n - k - 1);
    const spare = w;
    v = x;
    w = y;
    y = spare;
  }
}

/** The product of the reflectors, cut into strips of rows that each lie in one piece of memory. */
class Strips {
  readonly count: i32;
  private readonly data: usize;

  constructor(private readonly n: i32) {
    const count = ceilDivide(n, STRIP);
    this.count = count;
    this.data = RealMatrix.zeros(STRIP, n * count).data;
  }

  strip(k: i32): RealMatrix {
    return new RealMatrix(this.data + 8 * STRIP * <usize>this.n * <usize>k, STRIP, this.n, 8 * STRIP);
  }

  at(i: i32, j: i32): usize {
    return this.data + 8 * <usize>(STRIP * (this.n * (i / STRIP) + j) + (i % STRIP));
  }
}

class Reflect extends Task {
  constructor(
    private readonly strips: Strips,
    private readonly reflectors: RealMatrix,
  ) {
    super();
  }

  run(piece: i32): void {
    const n = this.reflectors.rows;
    const first = piece * BUNDLE;
    const columns = RealMatrix.zeros(n, min(BUNDLE, n - first));
    for (let j = 0; j < columns.cols; j++) columns.set(first + j, j, 1);
    for (let k = first + columns.cols - 2; k >= 0; k--) {
      const v = this.reflectors.at(k + 1, k);
      for (let j = max(k + 1 - first, 0); j < columns.cols; j++) {
        const column = columns.at(k + 1, j);
        realCombine(column, 1, column, -realDot(v, column, n - k - 1), v, n - k - 1);
      }
    }
    for (let j = 0; j < columns.cols; j++)
      for (let i = 0; i < n; i++) store<f64>(this.strips.at(i, first + j), columns.get(i, j));
  }
}

/** QR steps on the tridiagonal matrix (d, e). Their rotations are gathered, and then applied to one strip after another. */
class QrSteps extends Task {
  private count: i32 = 0;
  private readonly firsts: StaticArray<i32> = new StaticArray<i32>(STEPS_AT_ONCE);
  private readonly lasts: StaticArray<i32> = new StaticArray<i32>(STEPS_AT_ONCE);
  /** A column of cosines and sines for each step. */
  private readonly turns: RealMatrix;

  constructor(
    private readonly d: StaticArray<f64>,
    private readonly e: StaticArray<f64>,
    private readonly strips: Strips,
  ) {
    super();
    this.turns = RealMatrix.create(2 * d.length, STEPS_AT_ONCE);
  }

  /** Chases one shifted bulge down rows first … last. */
  take(first: i32, last: i32): void {
    const d = this.d;
    const e = this.e;
    const gap = (d[last - 1] - d[last]) / 2;
    const corner = e[last - 1];
    let x = d[first] - d[last] + (corner * corner) / (gap + copysign(Math.hypot(gap, corner), gap));
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const length = Math.hypot(x, bulge);
      const c = length == 0 ? 1 : x / length;
      const s = length == 0 ? 0 : -bulge / length;
      if (k > first) e[k - 1] = length;
      const difference = d[k] - d[k + 1];
      const moved = s * (s * difference + 2 * c * e[k]);
      d[k] -= moved;
      d[k + 1] += moved;
      x = e[k] = c * s * difference + (c * c - s * s) * e[k];
      if (k + 1 < last) {
        bulge = -s * e[k + 1];
        e[k + 1] *= c;
      }
      this.turns.set(2 * k, this.count, c);
      this.turns.set(2 * k + 1, this.count, s);
    }
    this.firsts[this.count] = first;
    this.lasts[this.count] = last;
    if (++this.count == STEPS_AT_ONCE) this.flush();
  }

  flush(): void {
    parallel(this, this.strips.count);
    this.count = 0;
  }

  run(piece: i32): void {
    const strip = this.strips.strip(piece);
    for (let k = 0; k < this.count; k++) {
      rotateStrip(strip, this.firsts[k], this.lasts[k] - this.firsts[k], this.turns.at(2 * this.firsts[k], k));
    }
  }
}

/** a = vectors diag(values) vectorsᵀ, in no particular order. Overwrites a. */
export function symmetricEigen(a: RealMatrix, values: StaticArray<f64>, vectors: RealMatrix): void {
  if (!ASC_NO_ASSERT) assert(a.rows == a.cols && values.length == a.rows && vectors.hasShape(a.rows, a.rows));
  const top = mark();
  const n = a.rows;
  const e = new StaticArray<f64>(n);
  reduce(a, values, e);
  const strips = new Strips(n);
  parallel(new Reflect(strips, a), ceilDivide(n, BUNDLE));
  const steps = new QrSteps(values, e, strips);
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && abs(e[first - 1]) > (f64.EPSILON / 2) * (abs(values[first - 1]) + abs(values[first]))) first--;
    if (first == last) last--;
    else steps.take(first, last);
  }
  steps.flush();
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) vectors.set(i, j, load<f64>(strips.at(i, j)));
  release(top);
}

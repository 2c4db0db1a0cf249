import { multiplyEntries } from "../../linalg/blas";
import { symmetricEigen } from "../../linalg/eigen";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { multiply, multiplyReal } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { Modes } from "./modes";
import { Riesz } from "./riesz";
import { EVEN, fold, ODD, part, partSize, unfold } from "./parity";
import { rieszWeights } from "./weights";

/** One parity of the symmetric Toeplitz matrix whose first column is g. */
function foldedBlock(g: StaticArray<f64>, parity: i32): RealMatrix {
  const n = g.length;
  const block = RealMatrix.create(partSize(n, parity), partSize(n, parity));
  for (let j = 0; j < block.cols; j++) {
    for (let i = 0; i < block.rows; i++) {
      const mirrored = parity == EVEN ? g[n - 1 - i - j] : -g[n - 1 - i - j];
      const weight = (2 * i + 1 == n ? Math.SQRT1_2 : 1) * (2 * j + 1 == n ? Math.SQRT1_2 : 1);
      block.set(i, j, weight * (g[abs(i - j)] + mirrored));
    }
  }
  return block;
}

/**
 * The waves of a periodic or a Neumann axis that have one parity, folded. Computed eigenvalues would each be off by the rounding of the largest, and
 * on a stiff axis that would make a constant decay.
 */
function fourierModes(riesz: Riesz, parity: i32, values: StaticArray<f64>, vectors: RealMatrix): void {
  const n = riesz.size;
  for (let column = 0; column < vectors.cols; column++) {
    // It has k half waves in the length of the axis.
    const k = riesz.axis.periodic ? 2 * (column + parity) : 2 * column + parity;
    values[column] = riesz.symbol((Math.PI * k) / n);
    const amplitude = Math.sqrt((k == 0 || k == n ? 2.0 : 4.0) / n);
    for (let i = 0; i < vectors.rows; i++) {
      const angle = (Math.PI * <f64>((<i64>k * (2 * i + 1)) % (4 * n))) / (2 * n);
      const wave = parity == ODD && riesz.axis.periodic ? Math.sin(angle) : Math.cos(angle);
      vectors.set(i, column, (2 * i + 1 == n ? Math.SQRT1_2 : 1) * amplitude * wave);
    }
  }
}

/** For an axis with equal intervals. Between Dirichlet walls it takes O(n³). */
export function eigenbasisOf(riesz: Riesz): Modes {
  const modes = new Modes(riesz.size);
  for (let parity = EVEN; parity <= ODD; parity++) {
    const top = mark();
    const values = new StaticArray<f64>(partSize(riesz.size, parity));
    if (!riesz.axis.isDirichlet) fourierModes(riesz, parity, values, modes.vectors[parity]);
    else {
      const weights = rieszWeights(riesz.order, riesz.accuracy, riesz.size);
      symmetricEigen(foldedBlock(weights, parity), values, modes.vectors[parity]);
    }
    modes.complete(parity, values);
    release(top);
  }
  return modes;
}

/** exp(τA) as two dense blocks. It wins on small grids, and where waves cross much of the grid in one step. */
export class DensePropagator extends Operator {
  private readonly blocks: StaticArray<Matrix> = new StaticArray<Matrix>(2);

  constructor(riesz: Riesz, basis: Modes, tau: f64) {
    super();
    for (let parity = EVEN; parity <= ODD; parity++) {
      const size = partSize(riesz.size, parity);
      this.blocks[parity] = Matrix.create(size, size);
      const top = mark();
      const vectors = basis.vectors[parity];
      const scaled = Matrix.create(size, size);
      const factor = Matrix.create(1, 1);
      for (let k = 0; k < size; k++) {
        riesz.setExponential(factor, 0, 0, tau, basis.values[parity * partSize(riesz.size, EVEN) + k]);
        for (let j = 0; j < size; j++) {
          scaled.set(k, j, factor.re(0, 0) * vectors.get(j, k), factor.im(0, 0) * vectors.get(j, k));
        }
      }
      multiplyReal(this.blocks[parity].asReal(), vectors, scaled.asReal());
      release(top);
    }
  }

  apply(x: Matrix): void {
    const top = mark();
    const from = fold(x);
    const to = Matrix.create(x.rows, x.cols);
    for (let parity = EVEN; parity <= ODD; parity++)
      multiply(part(to, parity), this.blocks[parity], part(from, parity));
    unfold(x, to);
    release(top);
  }
}

/** exp(τA) by way of the eigenvectors. It takes as long to apply as the dense form, and no time to build. */
export class ModalPropagator extends Operator {
  private readonly factors: Matrix;

  constructor(
    riesz: Riesz,
    private readonly modes: Modes,
    tau: f64,
  ) {
    super();
    const factors = Matrix.create(riesz.size, 1);
    for (let k = 0; k < riesz.size; k++) riesz.setExponential(factors, k, 0, tau, modes.values[k]);
    this.factors = factors;
  }

  apply(x: Matrix): void {
    const top = mark();
    const amplitudes = this.modes.analyse(x);
    for (let j = 0; j < x.cols; j++) multiplyEntries(amplitudes.columnRange(j, 1), this.factors);
    this.modes.synthesize(x, amplitudes);
    release(top);
  }
}

import { assign } from "../../linalg/blas";
import { symmetricEigen } from "../../linalg/eigen";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { multiply, multiplyReal } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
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

/** The eigenvalues and real eigenvectors of −h^μ D, one set for each parity. Between Dirichlet walls they take O(n³) to find. */
@final
export class Eigenbasis {
  /** The even ones first, as in folded coordinates. */
  readonly values: StaticArray<f64>;
  readonly vectors: StaticArray<RealMatrix> = new StaticArray<RealMatrix>(2);
  readonly transposes: StaticArray<RealMatrix> = new StaticArray<RealMatrix>(2);

  constructor(riesz: Riesz) {
    this.values = new StaticArray<f64>(riesz.size);
    for (let parity = EVEN; parity <= ODD; parity++) {
      const size = partSize(riesz.size, parity);
      this.vectors[parity] = RealMatrix.create(size, size);
      const top = mark();
      const values = new StaticArray<f64>(size);
      if (!riesz.axis.isDirichlet) fourierModes(riesz, parity, values, this.vectors[parity]);
      else {
        const weights = rieszWeights(riesz.order, riesz.accuracy, riesz.size);
        symmetricEigen(foldedBlock(weights, parity), values, this.vectors[parity]);
      }
      for (let k = 0; k < size; k++) this.values[parity * partSize(riesz.size, EVEN) + k] = max(values[k], 0);
      release(top);
      this.transposes[parity] = this.vectors[parity].transposed();
    }
  }
}

/** From grid values to the coordinates of an eigenbasis, or back. */
export class ChangeOfBasis extends Operator {
  constructor(
    private readonly basis: Eigenbasis,
    private readonly back: bool,
  ) {
    super();
  }

  apply(x: Matrix): void {
    const top = mark();
    const from = this.back ? x : fold(x);
    const to = Matrix.create(x.rows, x.cols);
    const blocks = this.back ? this.basis.vectors : this.basis.transposes;
    for (let parity = EVEN; parity <= ODD; parity++) {
      multiplyReal(part(to, parity).asReal(), blocks[parity], part(from, parity).asReal());
    }
    if (this.back) unfold(x, to);
    else assign(x, to);
    release(top);
  }
}

/** exp(τA) as two dense blocks. It wins on small grids, and where waves cross much of the grid in one step. */
export class DensePropagator extends Operator {
  private readonly blocks: StaticArray<Matrix> = new StaticArray<Matrix>(2);

  constructor(riesz: Riesz, basis: Eigenbasis, tau: f64) {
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

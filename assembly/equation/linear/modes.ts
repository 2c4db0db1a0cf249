import { assign } from "../../linalg/blas";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { multiplyReal } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { EVEN, fold, ODD, part, partSize, unfold } from "./parity";

/** The eigenvalues and real eigenvectors of −h^μ D along one axis, one set for each parity. */
@final
export class Modes {
  /** The even ones first, as in folded coordinates. */
  readonly values: StaticArray<f64>;
  readonly vectors: StaticArray<RealMatrix> = new StaticArray<RealMatrix>(2);
  private readonly transposes: StaticArray<RealMatrix> = new StaticArray<RealMatrix>(2);
  largestValue: f64 = 0;

  /** The `vectors` of each parity are to be filled in, and then `complete`d. */
  constructor(size: i32) {
    this.values = new StaticArray<f64>(size);
    for (let parity = EVEN; parity <= ODD; parity++) {
      this.vectors[parity] = RealMatrix.create(partSize(size, parity), partSize(size, parity));
      this.transposes[parity] = RealMatrix.create(partSize(size, parity), partSize(size, parity));
    }
  }

  complete(parity: i32, values: StaticArray<f64>): void {
    const first = parity * partSize(this.values.length, EVEN);
    for (let k = 0; k < values.length; k++) {
      this.values[first + k] = max(values[k], 0);
      this.largestValue = max(this.largestValue, values[k]);
      for (let i = 0; i < values.length; i++) this.transposes[parity].set(k, i, this.vectors[parity].get(i, k));
    }
  }

  /** The amplitudes of the columns of x, in new storage. */
  analyse(x: Matrix): Matrix {
    return timesBlocks(this.transposes, fold(x));
  }

  synthesize(x: Matrix, amplitudes: Matrix): void {
    unfold(x, timesBlocks(this.vectors, amplitudes));
  }
}

function timesBlocks(blocks: StaticArray<RealMatrix>, folded: Matrix): Matrix {
  const result = Matrix.create(folded.rows, folded.cols);
  for (let parity = EVEN; parity <= ODD; parity++) {
    multiplyReal(part(result, parity).asReal(), blocks[parity], part(folded, parity).asReal());
  }
  return result;
}

/** From grid values to the amplitudes of some modes, or back. */
export class ChangeOfBasis extends Operator {
  constructor(
    private readonly modes: Modes,
    private readonly back: bool,
  ) {
    super();
  }

  apply(x: Matrix): void {
    const top = mark();
    if (this.back) this.modes.synthesize(x, x);
    else assign(x, this.modes.analyse(x));
    release(top);
  }
}

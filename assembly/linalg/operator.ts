import { mark, release } from "../runtime/arena";
import { dropImaginaryPart, transposed } from "./blas";
import { transpose2x2 } from "./kernels/transpose";
import { Matrix } from "./matrix";

/** A square matrix that is known by what it does. */
export abstract class Operator {
  /** Multiplies the columns of x, in place. */
  abstract apply(x: Matrix): void;

  /** The same for its rows, which are few enough for the cache. */
  applyToRows(x: Matrix): void {
    const top = mark();
    const columns = transposed(x);
    this.apply(columns);
    transpose2x2(x, columns);
    release(top);
  }
}

/** A real operator for real lines, at half the cost: it takes two of them as the parts of a complex one. They stay exactly real. */
class OnRealLines extends Operator {
  constructor(private readonly operator: Operator) {
    super();
  }

  apply(x: Matrix): void {
    const top = mark();
    if (x.cols > 1) this.operator.apply(new Matrix(x.data, x.rows, x.cols >> 1, 2 * x.step, x.step));
    if (x.cols & 1) {
      const last = x.columnRange(x.cols - 1, 1);
      this.operator.apply(last);
      dropImaginaryPart(last);
    }
    release(top);
  }

  applyToRows(x: Matrix): void {
    const top = mark();
    const half = x.rows >> 1;
    if (half > 0) this.operator.applyToRows(new Matrix(x.data, half, x.cols, x.step, 8 * <usize>half));
    if (x.rows & 1) {
      const last = x.rowRange(x.rows - 1, 1);
      this.operator.applyToRows(last);
      dropImaginaryPart(last);
    }
    release(top);
  }
}

/** The operator in its cheapest form, given whether it and its lines `areReal`. */
export function onLines(operator: Operator, areReal: bool): Operator {
  return areReal ? new OnRealLines(operator) : operator;
}

import { ColumnTask } from "../linalg/columns";
import { Matrix } from "../linalg/matrix";
import { mapRun, polarRun, turnRun } from "./kernels/elementary";
import { Op } from "./operations";

class Exponentials extends ColumnTask {
  runColumn(column: Matrix, _j: i32): void {
    const count = (column.rows + 1) & ~1;
    if (count > column.rows) column.set(column.rows, 0, 0, 0);
    mapRun(Op.Exp, column.data, count);
    polarRun(column.data, column.data + column.imag, count);
  }
}

/** Replaces each entry by its exponential. Not for a view of some rows, as it works on pairs and so may write one more. */
export function exponentiate(a: Matrix): void {
  new Exponentials(a).runAll();
}

class Turns extends ColumnTask {
  constructor(
    a: Matrix,
    private readonly rate: f64,
  ) {
    super(a);
  }

  runColumn(column: Matrix, _j: i32): void {
    const count = (column.rows + 1) & ~1;
    if (count > column.rows) column.set(column.rows, 0, 0, 0);
    turnRun(column.data, column.data + column.imag, this.rate, count);
  }
}

/** Likewise, replaces each real entry x by exp(i rate x). */
export function turn(a: Matrix, rate: f64): void {
  new Turns(a, rate).runAll();
}

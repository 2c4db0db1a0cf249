import { Matrix } from "./matrix";

/** A square matrix that is known by what it does. */
export abstract class Operator {
  /** Multiplies the columns of x, in place. */
  abstract apply(x: Matrix): void;
}

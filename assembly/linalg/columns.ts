import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, Task } from "../runtime/parallel";
import { Matrix } from "./matrix";

const POINTS_PER_PIECE = 4096;

/** Work on each column of a matrix, which threads share. */
export abstract class ColumnTask extends Task {
  private readonly columnsPerPiece: i32;

  constructor(private readonly matrix: Matrix) {
    super();
    this.columnsPerPiece = ceilDivide(POINTS_PER_PIECE, matrix.rows);
  }

  /** `column` is number j. What this takes from the arena is released when it returns. */
  abstract runColumn(column: Matrix, j: i32): void;

  runAll(): void {
    parallel(this, ceilDivide(this.matrix.cols, this.columnsPerPiece));
  }

  run(piece: i32): void {
    const end = min((piece + 1) * this.columnsPerPiece, this.matrix.cols);
    for (let j = piece * this.columnsPerPiece; j < end; j++) {
      const top = mark();
      this.runColumn(this.matrix.columnRange(j, 1), j);
      release(top);
    }
  }
}

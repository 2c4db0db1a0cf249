import { conjugate, copy } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { multiply } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { CubicReaction } from "./cubic";
import { ProjectedReaction } from "./projected";

const TILE_COLUMNS = 48;

/** F_B at any rank: through the grid, one tile at a time: 16 n r flops for each row. */
export class TiledReaction extends ProjectedReaction {
  private readonly conjugateBasis: Matrix;

  constructor(
    private readonly reaction: CubicReaction,
    basis: Matrix,
  ) {
    super(basis);
    this.conjugateBasis = conjugate(copy(basis));
  }

  evaluate(out: Matrix, k: Matrix): void {
    for (let j = 0; j < this.basis.rows; j += TILE_COLUMNS) {
      const top = mark();
      const rows = this.basis.rowRange(j, TILE_COLUMNS);
      const tile = Matrix.create(k.rows, rows.rows);
      multiply(tile, k, rows, true);
      this.reaction.rate(tile);
      multiply(out, tile, this.conjugateBasis.rowRange(j, TILE_COLUMNS), false, j > 0);
      release(top);
    }
  }
}

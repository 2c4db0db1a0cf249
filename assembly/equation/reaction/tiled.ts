import { Matrix } from "../../linalg/matrix";
import { multiply } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { CubicReaction } from "./cubic";
import { ProjectedReaction } from "./projected";

const TILE_COLUMNS = 48;

/**
 * G(K Bᵀ) W at any rank: through the grid, one tile at a time: 16 n r flops for each row. That is F_B if the `weights` W
 * are conj(B).
 */
export class TiledReaction extends ProjectedReaction {
  constructor(
    private readonly reaction: CubicReaction,
    basis: Matrix,
    private readonly weights: Matrix,
  ) {
    super(basis);
  }

  evaluate(out: Matrix, k: Matrix): void {
    for (let j = 0; j < this.basis.rows; j += TILE_COLUMNS) {
      const top = mark();
      const rows = this.basis.rowRange(j, TILE_COLUMNS);
      const tile = Matrix.create(k.rows, rows.rows);
      multiply(tile, k, rows, true);
      this.reaction.rate(tile);
      multiply(out, tile, this.weights.rowRange(j, TILE_COLUMNS), false, j > 0);
      release(top);
    }
  }
}

// F_B(K) = G(K Bᵀ) conj(B): the reaction as seen from an orthonormal basis B. It acts on each row of K alone.
import { assign, conjugate, copy } from "../linalg/blas";
import { realGemm8x2 } from "../linalg/kernels/gemm";
import { transposeReal } from "../linalg/kernels/transpose";
import { realCombine } from "../linalg/kernels/vector";
import { Matrix, RealMatrix } from "../linalg/matrix";
import { multiply, multiplyReal } from "../linalg/products";
import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, Task } from "../runtime/parallel";
import { contractPairs, pairProducts } from "./kernels/pairs";
import { Reaction } from "./reaction";
import { Rate, rk4 } from "./rk4";

/** All four RK4 stages of this many rows stay in the first-level cache. */
const BLOCK_ROWS = 32;
const BLOCKS_PER_PIECE = 4;
const TILE_COLUMNS = 48;
/** Above this rank the r⁴ entries of the Gram matrix leave the cache. */
const MAX_FACTORED_RANK = 24;

/** Up to BLOCK_ROWS rows of a, padded with zeros. */
function paddedBlock(a: Matrix, first: i32): Matrix {
  const rows = a.rowRange(first, BLOCK_ROWS);
  const height = (rows.rows + 7) & ~7;
  const block = height == rows.rows ? Matrix.create(height, a.cols) : Matrix.zeros(height, a.cols);
  assign(block, rows);
  return block;
}

/** `evaluate` takes one padded block of rows. */
export abstract class ProjectedReaction extends Rate {
  constructor(
    readonly reaction: Reaction,
    readonly basis: Matrix,
  ) {
    super();
  }

  /** Solves K′ = F_B(K) over τ, in place. */
  advance(k: Matrix, tau: f64, substeps: i32): void {
    parallel(new RowBlocks(this, k, tau, substeps), ceilDivide(k.rows, BLOCK_ROWS * BLOCKS_PER_PIECE));
  }

  /** K ← F_B(K) */
  apply(k: Matrix): void {
    this.advance(k, 0, 0);
  }
}

/** Integrates each block of rows or, with no substeps, replaces it by its rate. */
class RowBlocks extends Task {
  constructor(
    private readonly rate: ProjectedReaction,
    private readonly k: Matrix,
    private readonly tau: f64,
    private readonly substeps: i32,
  ) {
    super();
  }

  run(piece: i32): void {
    const k = this.k.rowRange(piece * BLOCK_ROWS * BLOCKS_PER_PIECE, BLOCK_ROWS * BLOCKS_PER_PIECE);
    for (let i = 0; i < k.rows; i += BLOCK_ROWS) {
      const top = mark();
      const rows = k.rowRange(i, BLOCK_ROWS);
      const block = paddedBlock(k, i);
      if (this.substeps == 0) this.rate.evaluate(block, copy(block));
      else rk4(this.rate, block, this.tau, this.substeps);
      assign(rows, block.rowRange(0, rows.rows));
      release(top);
    }
  }
}

/** Through the grid, one tile at a time: 16 n r flops for each row. */
export class TiledReaction extends ProjectedReaction {
  private readonly conjugateBasis: Matrix;

  constructor(reaction: Reaction, basis: Matrix) {
    super(reaction, basis);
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

/** Sums the lower triangle of Pᵀ P over pieces of the basis, where P holds its pair products. */
class PairGram extends Task {
  readonly pieces: i32;
  private readonly rowsPerPiece: i32;
  /** The sums of the pieces, side by side. */
  private readonly sums: RealMatrix;

  constructor(private readonly basis: Matrix) {
    super();
    const size = basis.cols * basis.cols;
    const rows = BLOCK_ROWS * max(8, ceilDivide(basis.rows, 16 * BLOCK_ROWS));
    this.rowsPerPiece = rows;
    this.pieces = ceilDivide(basis.rows, rows);
    this.sums = RealMatrix.create((size + 7) & ~7, size * ceilDivide(basis.rows, rows));
  }

  run(piece: i32): void {
    const size = this.basis.cols * this.basis.cols;
    const basis = this.basis.rowRange(piece * this.rowsPerPiece, this.rowsPerPiece);
    const sum = this.sums.block(0, piece * size, this.sums.rows, size);
    const flipped = RealMatrix.zeros(sum.rows, BLOCK_ROWS);
    for (let i = 0; i < basis.rows; i += BLOCK_ROWS) {
      const top = mark();
      const block = paddedBlock(basis, i);
      const pairs = RealMatrix.create(block.rows, size);
      pairProducts(pairs, block);
      transposeReal(flipped, pairs);
      for (let m = 0; m < size; m += 8) {
        const width = min(m + 8, size);
        realGemm8x2(sum.block(m, 0, 8, width), flipped.block(m, 0, 8, block.rows), pairs, i > 0);
      }
      release(top);
    }
  }

  total(): RealMatrix {
    const size = this.basis.cols * this.basis.cols;
    const gram = this.sums.block(0, 0, size, size);
    for (let j = 0; j < size; j++) {
      for (let piece = 1; piece < this.pieces; piece++) {
        realCombine(gram.at(j, j), 1, gram.at(j, j), 1, this.sums.at(j, piece * size + j), size - j);
      }
      for (let i = j + 1; i < size; i++) gram.set(j, i, gram.get(i, j));
    }
    return gram;
  }
}

/** From the Gram matrix of the basis's pair products: 2 r⁴ flops for each row, whatever n is. */
export class FactoredReaction extends ProjectedReaction {
  /** Σ_j φ(B_j) φ(B_j)ᵀ, with φ the real coordinates of `pairs.ts`. */
  readonly gram: RealMatrix;
  /** Maps φ(k) to Σ_j |u_j|² φ(B_j). It is the Gram matrix with its rows weighted by 1, 2 and −2. */
  readonly weighted: RealMatrix;

  constructor(reaction: Reaction, basis: Matrix) {
    super(reaction, basis);
    const task = new PairGram(basis);
    parallel(task, task.pieces);
    const gram = task.total();
    const r = basis.cols;
    const weighted = RealMatrix.create(r * r, r * r);
    for (let n = 0; n < r * r; n++) {
      for (let a = 0; a < r; a++) {
        for (let b = 0; b < r; b++) weighted.set(a * r + b, n, (a == b ? 1 : a < b ? 2 : -2) * gram.get(a * r + b, n));
      }
    }
    this.gram = gram;
    this.weighted = weighted;
  }

  evaluate(out: Matrix, k: Matrix): void {
    const top = mark();
    const pairs = RealMatrix.create(k.rows, k.cols * k.cols);
    const hermitian = RealMatrix.create(k.rows, k.cols * k.cols);
    pairProducts(pairs, k);
    multiplyReal(hermitian, pairs, this.weighted);
    contractPairs(out, k, hermitian, this.reaction.gamma, this.reaction.kappa, this.reaction.xi);
    release(top);
  }
}

/** The cheaper of the two forms. */
export function project(reaction: Reaction, basis: Matrix): ProjectedReaction {
  const r = basis.cols;
  if (r <= MAX_FACTORED_RANK && r * r * r <= 8 * basis.rows) return new FactoredReaction(reaction, basis);
  return new TiledReaction(reaction, basis);
}

import { transposed } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { product, productTransposed } from "../linalg/products";
import { qr } from "../linalg/qr";
import { Tensor } from "../linalg/tensor";
import { galerkinRate } from "../equation/reaction/galerkin";
import { ReactionOnLines } from "../equation/reaction/on-lines";
import { ProjectedReaction } from "../equation/reaction/projected";
import { project } from "../equation/reaction/projection";
import { CubicReaction } from "../equation/reaction/cubic";
import { rk4 } from "../equation/reaction/rk4";
import { Field } from "../fields/field";

const X = 0;
const Y = 1;

/**
 * The substeps of the projector-splitting integrator on u = X S Yᵀ (Lubich and Oseledets 2014,
 * doi:10.1007/s10543-013-0454-0). None inverts S.
 */
@final
export class ProjectorSplitting {
  private readonly projections: StaticArray<ProjectedReaction | null> = new StaticArray<ProjectedReaction | null>(2);

  /** The `lines` take each substep that they can. */
  constructor(
    private readonly reaction: CubicReaction,
    private readonly substeps: i32,
    private readonly lines: ReactionOnLines | null,
  ) {}

  /** F_X or F_Y. Each serves the substeps until its basis changes. */
  private along(u: Field, axis: i32): ProjectedReaction {
    const basis = u.bases[axis];
    const known = this.projections[axis];
    if (known != null && known.basis == basis) return known;
    this.projections[axis] = project(this.reaction, basis);
    return this.projections[axis]!;
  }

  /** K′ = F_B(K) in place, where the rows of K lie on this `axis` and B is the basis of the other. */
  private advanceRows(k: Matrix, u: Field, axis: i32, tau: f64): void {
    const lines = this.lines;
    if (lines != null && lines.advanceRows(k, u, axis, tau)) return;
    this.along(u, 1 - axis).advance(k, tau, this.substeps);
  }

  /** K′ = F_Y(K) from K = X S; then K = X S by QR. */
  advanceK(u: Field, tau: f64): void {
    const k = product(u.bases[X], u.core.entries);
    this.advanceRows(k, u, X, tau);
    const factors = qr(k);
    u.bases[X] = factors.q;
    u.core = Tensor.of(factors.r);
  }

  /** S′ = Xᴴ F_Y(X S). The splitting runs it backward. */
  advanceS(u: Field, tau: f64): void {
    const lines = this.lines;
    if (lines != null && lines.advanceCore(u, tau)) return;
    rk4(galerkinRate(this.along(u, X), this.along(u, Y)), u.core.entries, tau, this.substeps);
  }

  /** L′ = F_X(L) from L = Y Sᵀ; then L = Y Sᵀ by QR. */
  advanceL(u: Field, tau: f64): void {
    const l = productTransposed(u.bases[Y], u.core.entries);
    this.advanceRows(l, u, Y, tau);
    const factors = qr(l);
    u.bases[Y] = factors.q;
    u.core = Tensor.of(transposed(factors.r));
  }
}

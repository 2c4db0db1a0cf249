import { transposed } from "../linalg/blas";
import { product, productTransposed } from "../linalg/products";
import { qr } from "../linalg/qr";
import { Tensor } from "../linalg/tensor";
import { galerkinRate } from "../equation/reaction/galerkin";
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

  constructor(
    private readonly reaction: CubicReaction,
    private readonly substeps: i32,
  ) {}

  /** F_X or F_Y. Each serves the substeps until its basis changes. */
  private along(u: Field, axis: i32): ProjectedReaction {
    const basis = u.bases[axis];
    const known = this.projections[axis];
    if (known != null && known.basis == basis) return known;
    this.projections[axis] = project(this.reaction, basis);
    return this.projections[axis]!;
  }

  /** K′ = F_Y(K) from K = X S; then K = X S by QR. */
  advanceK(u: Field, tau: f64): void {
    const k = product(u.bases[X], u.core.entries);
    this.along(u, Y).advance(k, tau, this.substeps);
    const factors = qr(k);
    u.bases[X] = factors.q;
    u.core = Tensor.of(factors.r);
  }

  /** S′ = Xᴴ F_Y(X S). The splitting runs it backward. */
  advanceS(u: Field, tau: f64): void {
    rk4(galerkinRate(this.along(u, X), this.along(u, Y)), u.core.entries, tau, this.substeps);
  }

  /** L′ = F_X(L) from L = Y Sᵀ; then L = Y Sᵀ by QR. */
  advanceL(u: Field, tau: f64): void {
    const l = productTransposed(u.bases[Y], u.core.entries);
    this.along(u, X).advance(l, tau, this.substeps);
    const factors = qr(l);
    u.bases[Y] = factors.q;
    u.core = Tensor.of(transposed(factors.r));
  }
}

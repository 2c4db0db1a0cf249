import { Equation } from "../equation/equation";
import { Field } from "../fields/field";
import { peakValue } from "../fields/peak";
import { imaginaryShare, inRealBases } from "../fields/real";
import { Store } from "../fields/store";
import { NOISE } from "../fields/truncation";
import { dropImaginaryPart, scale } from "../linalg/blas";
import { Archive } from "../runtime/archive";

/**
 * Keeps a real solution exactly real. A real front is unstable in the complex equation, so an imaginary part of the size
 * of rounding would grow and take over. Data with another constant phase is turned to be real while the solver moves.
 *
 * A formula may make the solution complex at any time. The steps of an equation that has one keep it real for as long as
 * nothing does.
 */
@final
export class RealFrame {
  /** The constant phase. */
  private cos: f64 = 1;
  private sin: f64 = 0;
  private isInside: bool = false;

  constructor(private readonly equation: Equation) {}

  /** Looks for a constant phase in the initial values, and enters its frame if there is one. */
  choose(initial: Store): void {
    if (!this.equation.keepsReal) return;
    let u = initial.field;
    // What is off the phase by less than this is rounding. Factors are found to one digit less than a grid is given.
    const noise = u.factored ? 10 * NOISE : NOISE;
    const peak = peakValue(u);
    const size = Math.hypot(peak.re(0, 0), peak.im(0, 0));
    let cos = abs(peak.im(0, 0)) <= noise * size ? 1 : peak.re(0, 0) / size;
    if (abs(cos) <= noise) cos = 0;
    const sin = abs(peak.im(0, 0)) <= noise * size ? 0 : peak.im(0, 0) / size;
    if (sin != 0 && !this.equation.commutesWithPhase) return;
    if (u.factored) u = inRealBases(u);
    if (imaginaryShare(u.core.entries, cos, -sin) > noise) return;
    initial.put(u);
    this.cos = cos;
    this.sin = sin;
    this.equation.linear.hasRealSolution = !this.equation.hasFormulas;
    this.enter(initial.field);
    dropImaginaryPart(initial.field.core.entries);
  }

  enter(u: Field): void {
    if (this.isInside || this.sin == 0) return;
    this.isInside = true;
    scale(u.core.entries, this.cos, -this.sin);
    const isReal = this.equation.linear.hasRealSolution || imaginaryShare(u.core.entries, 1, 0) <= NOISE;
    if (isReal) dropImaginaryPart(u.core.entries);
  }

  leave(u: Field): void {
    if (this.isInside) scale(u.core.entries, this.cos, this.sin);
    this.isInside = false;
  }

  /** Turns a field that is kept in the frame, for good. */
  turnOut(u: Field): Field {
    if (this.sin != 0) scale(u.core.entries, this.cos, this.sin);
    return u;
  }

  transfer(archive: Archive): void {
    this.equation.linear.hasRealSolution = archive.flag(this.equation.linear.hasRealSolution);
    this.cos = archive.number(this.cos);
    this.sin = archive.number(this.sin);
    this.isInside = archive.flag(this.isInside);
  }
}

import { Equation } from "../../equation/equation";
import { Field } from "../../fields/field";
import { emptySketch, sketch } from "../../fields/sketch";
import { transferMatrix } from "../../fields/store";
import { relative } from "../../fields/underflow";
import { addScaled, assign, copy, norm } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { innerProduct } from "../../linalg/products";
import { Archive } from "../../runtime/archive";

/** In steps. A step is about as long as the reaction's own time scale, so an instability shows within two windows. */
const SHORTEST_WINDOW: f64 = 32;

function projectionsPerAxis(axes: i32): i32 {
  return axes == 1 ? 8 : 4;
}

/**
 * Notices when equal steps have stopped changing a solution, or only turn its phase. The steps that remain can then be
 * skipped. It compares the solution across windows of steps, which double while they are quiet.
 */
@final
export class SteadyState {
  /** The solution is steady, for as long as the step stays the same. */
  isReached: bool = false;
  /** The angle by which a step turns it. */
  turn: f64 = 0;
  /** A bound on the relative change in a step, beside that. */
  drift: f64 = 0;

  private tau: f64 = 0;
  /** The steps since the window began. It is negative before the first one. */
  private age: f64 = 0;
  private window: f64 = 0;
  private quietWindows: f64 = 0;
  private lastChange: f64 = 0;
  /** The sketch at the start of the window. */
  private readonly start: Matrix;

  /** Only an equation that commutes with a constant phase has solutions that merely turn. */
  private readonly canTurn: bool;

  constructor(equation: Equation) {
    const axes = equation.axes.length;
    this.canTurn = equation.commutesWithPhase;
    this.start = emptySketch(axes, projectionsPerAxis(axes));
  }

  /** Forgets all that it has seen. */
  reset(): void {
    this.isReached = false;
    this.quietWindows = this.tau = 0;
    this.window = SHORTEST_WINDOW;
    this.age = -SHORTEST_WINDOW;
  }

  /**
   * Takes the state after each step. A window is quiet if it changes the state by no more than `quietChange`, and
   * the state is steady once the changes also stay below `allowedRate` for each unit of time.
   */
  observe(u: Field, tau: f64, quietChange: f64, allowedRate: f64): void {
    if (tau != this.tau) this.reset();
    this.tau = tau;
    if (this.isReached) return;
    const age = ++this.age;
    if (age == 0) assign(this.start, sketch(u, this.start.rows));
    if (age != 1 && age != this.window) return;

    const now = sketch(u, this.start.rows);
    const angle = this.canTurn ? this.angleTo(now) : 0;
    const rest = copy(now);
    addScaled(rest, -Math.cos(angle), -Math.sin(angle), this.start);
    const change = relative(norm(rest), norm(now));
    const isGrowing = age > 1 && this.quietWindows > 0 && change > 4 * this.lastChange + quietChange / 100;
    if (!(change <= quietChange) || isGrowing) {
      this.reset();
      this.tau = tau;
    } else if (age == 1) {
      // A single step must be quiet too, or an oscillation whose period divides the window would pass.
      this.turn = angle;
    } else {
      const wholeTurns = Math.round((this.turn * age - angle) / (2 * Math.PI));
      this.turn = (angle + 2 * Math.PI * wholeTurns) / age;
      this.drift = change / age;
      this.isReached = ++this.quietWindows >= 2 && this.drift <= allowedRate * tau;
      this.lastChange = change;
      this.window *= 2;
      this.age = 0;
      assign(this.start, now);
    }
  }

  private angleTo(now: Matrix): f64 {
    const overlaps = innerProduct(this.start, now);
    let re: f64 = 0;
    let im: f64 = 0;
    for (let k = 0; k < overlaps.cols; k++) {
      re += overlaps.re(k, k);
      im += overlaps.im(k, k);
    }
    return Math.atan2(im, re);
  }

  transfer(archive: Archive): void {
    this.isReached = archive.flag(this.isReached);
    this.turn = archive.number(this.turn);
    this.drift = archive.number(this.drift);
    this.tau = archive.number(this.tau);
    this.age = archive.number(this.age);
    this.window = archive.number(this.window);
    this.quietWindows = archive.number(this.quietWindows);
    this.lastChange = archive.number(this.lastChange);
    transferMatrix(archive, this.start);
  }
}

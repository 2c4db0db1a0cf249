import { Equation } from "../equation/equation";
import { Field } from "../fields/field";
import { valuesOf } from "../fields/scaling";
import { Store } from "../fields/store";
import { Axis } from "../grid/axis";
import { Shape } from "../linalg/tensor";
import { GridView, View } from "../observables/view";
import { Archive } from "../runtime/archive";
import { Status } from "../runtime/status";
import { Problem } from "./problem";
import { RealFrame } from "./real-frame";
import { Report } from "./report";
import { ResolutionMonitor } from "./resolution";

/** How a control wants its initial values. */
@final
export class InitialForm {
  constructor(
    /** The most columns worth finding, or 0 for the full grid. */
    readonly rankLimit: i32,
    /** The relative error above which the full grid is better than factors at that limit. */
    readonly acceptableError: f64,
  ) {}
}

/** Takes the solution from one time to the next: it decides which steps a scheme takes, and how sure the result is. */
export abstract class Control {
  /** The solution at `time`, whenever `advance` has returned anything but `More`. */
  readonly state: Store = new Store();
  time: f64 = 0;
  steps: f64 = 0;
  readonly report: Report = new Report();
  readonly resolution: ResolutionMonitor;
  readonly equation: Equation;
  protected readonly frame: RealFrame;

  constructor(readonly problem: Problem) {
    this.equation = problem.equation;
    this.resolution = new ResolutionMonitor(problem.equation.axes);
    this.frame = new RealFrame(problem.equation);
  }

  initialForm(): InitialForm {
    return new InitialForm(0, 0);
  }

  /** Where it wants them. */
  get initialAxes(): StaticArray<Axis> {
    return this.equation.axes;
  }

  /**
   * `state` holds the initial values, to within the Frobenius norm `loss`. Returns `NotFinite` if a formula is not, and
   * `More` if it wants them again on other axes.
   */
  start(loss: f64): Status {
    const equation = this.equation;
    const values = valuesOf(this.state.field, equation.axes);
    if (equation.place.isNoted || !equation.reaction.isFiniteAt(values, equation.timeline.justAfter(0)))
      return Status.NotFinite;
    this.beginInFrame(loss);
    return Status.Ok;
  }

  protected beginInFrame(loss: f64): void {
    this.frame.choose(this.state);
    this.begin(loss);
    this.frame.leave(this.state.field);
  }

  /** Does about one step's work towards `target`. After `More`, the next call has the same target. */
  advance(target: f64): Status {
    if (this.hasReached(target)) return Status.Ok;
    this.frame.enter(this.state.field);
    const status = this.proceed(target);
    if (status != Status.More) this.frame.leave(this.state.field);
    return status;
  }

  /** `start` and `advance`, in the frame in which a solution of constant phase is real. */
  protected abstract begin(loss: f64): void;
  protected abstract proceed(target: f64): Status;

  protected hasReached(target: f64): bool {
    return this.problem.steps > 0 ? this.problem.stepsTo(target) <= this.steps : target <= this.time;
  }

  /** Where the work is. It differs from `time` in a control that goes back to refine. */
  get workingTime(): f64 {
    return this.time;
  }

  get workingField(): Field {
    return this.state.field;
  }

  /** The state, for measuring. */
  view(): View {
    return new GridView(this.equation, this.state.field);
  }

  /** Frees what it holds beside the arena that it was made in. */
  dispose(): void {}

  /** That of the state. */
  protected transferShape(_archive: Archive): Shape {
    return this.equation.shape;
  }

  transfer(archive: Archive): void {
    this.state.transfer(archive, this.transferShape(archive));
    this.time = archive.number(this.time);
    this.steps = archive.number(this.steps);
    this.report.transfer(archive);
    if (archive.format == 1) return;
    this.frame.transfer(archive);
    this.resolution.transfer(archive);
  }
}

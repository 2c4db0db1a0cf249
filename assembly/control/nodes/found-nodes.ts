import { Model } from "../../equation/model";
import { Expansion } from "../../fields/expansion";
import { Field } from "../../fields/field";
import { NOISE, truncate } from "../../fields/truncation";
import { relative } from "../../fields/underflow";
import { Axis } from "../../grid/axis";
import { copyList, Shape } from "../../linalg/tensor";
import { FunctionView } from "../../observables/function-view";
import { View } from "../../observables/view";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Control, InitialForm } from "../control";
import { Problem } from "../problem";
import { Cause } from "../report";
import { FEWEST_NODES, mostNodes } from "./counts";
import { Level } from "./level";
import { Shared } from "./shared";

/** Two times of a blow-up agree if they are this close, relative to their size. */
const SAME_TIME: f64 = 1e-3;

/**
 * The tolerance bounds the error against the solution of the equation itself. Between Dirichlet walls the nodes are those of
 * `equation/linear/collocation.ts`, or at order 2 perhaps those of a sine series. On other axes they are evenly spaced.
 *
 * 1. A survey finds the nodes that the initial values and the formulas need (`survey.ts`).
 * 2. A level solves on them as `DenseOutput` does, and repeats one of its runs on more nodes (`level.ts`).
 * 3. If the two differ too much, a level with more nodes (`growth.ts`) takes its place, and starts again from t = 0.
 *
 * The state lies on the nodes of the level that found it. Its own equation lies on the survey's first grid, and takes no step.
 */
export class FoundNodes extends Control {
  private level: Level | null = null;
  /** Whether the formulas were finite for the first level. */
  private outset: Status = Status.Ok;

  private constructor(
    private readonly shared: Shared,
    problem: Problem,
  ) {
    super(problem);
  }

  static create(model: Model, tolerance: f64): FoundNodes {
    const shared = new Shared(model, tolerance);
    const equation = model.onAxes(shared.survey.initialAxes, 2);
    return new FoundNodes(shared, new Problem(equation, model.duration, 0, 0, 0, tolerance));
  }

  initialForm(): InitialForm {
    return new InitialForm(this.shared.survey.initialRank, Infinity);
  }

  get initialAxes(): StaticArray<Axis> {
    return this.shared.survey.initialAxes;
  }

  start(loss: f64): Status {
    if (this.equation.place.isNoted) return Status.NotFinite;
    if (!this.state.field.factored) {
      const cut = truncate(this.state.field, NOISE);
      this.state.put(cut.field);
      loss += cut.loss;
    }
    const share = relative(loss, this.state.field.norm());
    if (!this.shared.survey.takeInitial(this.state.field, share)) return Status.More;
    this.shared.survey.takeFormulas(this.equation.timeline);
    this.beginInFrame(share);
    return this.outset;
  }

  /** Here the `loss` is relative. */
  protected begin(loss: f64): void {
    const initial = this.shared.initial;
    initial.store.swap(this.state);
    initial.loss = loss;
    this.outset = this.startLevel(this.shared.survey.least);
    this.takeResult();
  }

  private startLevel(wanted: Shape): Status {
    const nodes = copyList(wanted);
    this.dispose();
    const level = Level.create(this.shared, nodes);
    this.level = level;
    return level.start(this.shared.initial.putOn(level.equation.axes, level.state));
  }

  protected proceed(target: f64): Status {
    const level = this.level!;
    const status = level.advance(target);
    if (status == Status.BlowUp) {
      // A solution narrows as it blows up, so the nodes are to blame until more of them no longer change the time.
      const time = level.report.blowUpTime;
      if (abs(time - this.report.blowUpTime) > SAME_TIME * time) level.askForNodes();
      this.report.blowUpTime = max(time, this.time);
    }
    if (level.wantsNodes) return this.startLevel(level.wanted) == Status.Ok ? Status.More : Status.NotFinite;
    if (status == Status.More) return status;
    this.shared.growth.clear();
    if (status != Status.BlowUp) this.report.blowUpTime = 0;
    // A new level can fail before it has caught up.
    if (level.time >= this.time) this.takeResult();
    return status;
  }

  private takeResult(): void {
    const level = this.level!;
    const cause = level.report.cause;
    this.state.put(level.state.field);
    this.time = level.time;
    this.steps = level.steps;
    this.report.errorEstimate = level.report.errorEstimate;
    this.report.cause = cause == Cause.Space && this.shared.survey.unseen > 0 ? Cause.Data : cause;
    this.report.decayedTime = this.report.decayedTime || level.report.decayedTime;
  }

  get workingTime(): f64 {
    return this.level!.workingTime;
  }

  get workingField(): Field {
    return this.level!.workingField;
  }

  /** Whether a field can be a state of this solve, at this or another time. */
  isState(u: Field): bool {
    const domain = this.shared.model.domain;
    let fits = u.axes == domain.length;
    for (let axis = 0; fits && axis < u.axes; axis++) {
      fits = u.size(axis) % 2 == 0 && u.size(axis) >= FEWEST_NODES && u.size(axis) <= mostNodes(domain[axis], u.axes);
    }
    return fits;
  }

  /** The function that such a state stands for; with none, the initial values. */
  functionOf(u: Field | null): Expansion {
    if (u != null) return new Expansion(u, this.shared.series.on(u.shape()));
    return this.shared.initial.expansionOf(this.frame.turnOut(this.shared.initial.store.field.copy()));
  }

  view(): View {
    const shared = this.shared;
    const u = this.state.field;
    const values = this.functionOf(this.time == 0 ? null : u);
    return new FunctionView(shared.model, values, u, shared.series.on(u.shape()), shared.tolerance);
  }

  dispose(): void {
    if (this.level != null) this.level!.dispose();
    this.level = null;
  }

  private transferNodes(archive: Archive, u: Shape | null): Shape {
    const domain = this.shared.model.domain;
    const nodes = new StaticArray<i32>(domain.length);
    for (let axis = 0; axis < nodes.length; axis++) {
      const half = u == null ? 0 : u[axis] / 2;
      nodes[axis] = 2 * archive.integer(half, FEWEST_NODES / 2, mostNodes(domain[axis], nodes.length) / 2);
    }
    return nodes;
  }

  protected transferShape(archive: Archive): Shape {
    return this.transferNodes(archive, archive.reading ? null : this.state.field.shape());
  }

  transfer(archive: Archive): void {
    const shared = this.shared;
    shared.survey.transfer(archive);
    super.transfer(archive);
    shared.growth.transfer(archive);
    shared.initial.store.transfer(archive, shared.survey.shape);
    shared.initial.loss = archive.number(shared.initial.loss);
    const nodes = this.transferNodes(archive, archive.reading ? null : this.level!.nodes);
    if (archive.damaged) return;
    if (archive.reading) this.level = Level.create(shared, nodes);
    this.level!.transfer(archive);
  }
}

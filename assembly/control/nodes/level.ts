import { Lines } from "../../fields/lines";
import { copyList, pointCount, Shape } from "../../linalg/tensor";
import { Archive } from "../../runtime/archive";
import { Arena } from "../../runtime/arena";
import { Status } from "../../runtime/status";
import { Budget, Estimate } from "../adaptive/budget";
import { stepFlops } from "../adaptive/costs";
import { Decision, Options } from "../adaptive/decision";
import { DenseOutput } from "../adaptive/dense-output";
import { LARGEST_ERROR } from "../adaptive/extrapolation";
import { MeshRun } from "../adaptive/mesh-run";
import { StrangRun } from "../adaptive/strang-run";
import { roundedUp } from "./counts";
import { Shared } from "./shared";
import { SpaceCheck } from "./space-check";

/** The nodes of the checks, as multiples of the level's. Rough data gets both, as one can agree with the level by chance. */
const CHECK_RATIOS: f64[] = [1.5, 1.23];
/** Differences of this order see little but the upper half of the waves that the nodes hold. */
const ROUGHNESS_ORDER = 16;
/** Axes whose roughness is below this share of the largest get no new nodes at first. Below the next, it is rounding. */
const ROUGH_SHARE: f64 = 0.03;
const SMOOTH: f64 = 1e-13;
/** Fewer new nodes than this factor are not worth a solve. */
const LEAST_ROOM: f64 = 1.1;
/** With rough data, what the checks show counts this many times. */
const ROUGH_MARGIN: f64 = 1.3;
/** The flops that it may cost to see whether more nodes move a blow-up, or avert it. */
const WORTH_AFTER_BLOW_UP: f64 = 2e10;
/** The pilot takes each step whole and in two halves. */
const PILOT_STEPS: f64 = 3;
/** A level takes about this many times the flops of its finest run, and more for each check. Its modes take the last times n³. */
const RUNS_PER_LEVEL: f64 = 3;
const RUNS_PER_CHECK: f64 = 1.5;
const MODES_FLOPS: f64 = 12;

/** A solve to the tolerance on one set of nodes. It adds the error in space to its budget, and says if it needs more nodes. */
export class Level extends DenseOutput {
  /** The nodes that it asks for, if `wantsNodes`. It cannot go on then. */
  readonly wanted: Shape;
  wantsNodes: bool = false;
  private readonly checks: StaticArray<SpaceCheck | null> = new StaticArray<SpaceCheck | null>(CHECK_RATIOS.length);
  /** The parts of the run that the checks copy, or 0; and what they last showed. */
  private twinParts: f64 = 0;
  private lastSpaceError: f64 = 0;
  /** For each axis, the most that the finest run has shown. */
  private readonly roughness: StaticArray<f64>;

  private constructor(
    private readonly home: Arena,
    private readonly shared: Shared,
    nodes: Shape,
  ) {
    super(shared.problemOn(nodes));
    this.wanted = copyList(nodes);
    this.roughness = new StaticArray<f64>(nodes.length).fill(0);
  }

  /** It lives in an arena of its own, until `dispose`. */
  static create(shared: Shared, nodes: Shape): Level {
    const home = Arena.create();
    const outer = home.enter();
    const level = new Level(home, shared, nodes);
    home.trim();
    outer.enter();
    return level;
  }

  dispose(): void {
    this.home.dispose();
  }

  get nodes(): Shape {
    return this.equation.shape;
  }

  private get checkCount(): i32 {
    return this.shared.survey.isRough ? 2 : 1;
  }

  private createCheck(k: i32): SpaceCheck {
    const nodes = copyList(this.nodes);
    for (let axis = 0; axis < nodes.length; axis++)
      nodes[axis] = roundedUp(this.equation.axes[axis], CHECK_RATIOS[k] * nodes[axis]);
    const outer = this.home.enter();
    const check = new SpaceCheck(this.shared.problemOn(nodes), this.mesh, CHECK_RATIOS[k]);
    this.home.trim();
    outer.enter();
    check.setup.problem.equation.linear.hasRealSolution = this.equation.linear.hasRealSolution;
    this.checks[k] = check;
    return check;
  }

  private startChecks(): void {
    this.twinParts = this.runs.secondFinest.parts;
    for (let k = 0; k < this.checkCount; k++) {
      if (this.checks[k] == null) this.createCheck(k).takeInitial(this.shared.initial);
      this.checks[k]!.reset(this.setup);
      this.runs.start(this.checks[k]!.each, this.twinParts);
    }
  }

  /** A check that has passed goes on. One that has not may have suffered from its steps, so a finer run outdates it. */
  private get twin(): MeshRun | null {
    const hasPassed = this.lastSpaceError <= this.goal / 2 || this.hasGivenUp;
    return hasPassed || this.twinParts == this.runs.secondFinest.parts ? this.runs.withParts(this.twinParts) : null;
  }

  protected returnTo(horizon: f64): void {
    super.returnTo(horizon);
    this.twinParts = 0;
  }

  private laggingCheck(): SpaceCheck | null {
    for (let k = 0; this.twin != null && k < this.checkCount; k++) if (!this.checks[k]!.isDone) return this.checks[k];
    return null;
  }

  protected step(each: MeshRun): Status {
    const status = super.step(each);
    const isDue = each.hasArrived || each.run.steps % max(Math.floor(each.run.steps / 32), 4) == 0;
    if (status != Status.More || each != this.runs.finest || each.run.steps == 0 || !isDue) return status;
    const lines = new Lines(each.run.field);
    for (let axis = 0; axis < this.nodes.length; axis++) {
      const found = lines.roughness(
        axis,
        this.equation.axes[axis].periodic,
        min(ROUGHNESS_ORDER, this.nodes[axis] / 2),
      );
      this.roughness[axis] = max(this.roughness[axis], found);
    }
    return status;
  }

  protected conclude(): Status {
    const check = this.laggingCheck();
    if (check == null) return super.conclude();
    const isFinite = !this.equation.place.isNoted && check.step() != Status.NotFinite;
    return isFinite ? Status.More : this.abandon(this.runs.finest.run, Status.NotFinite);
  }

  protected estimate(): Estimate {
    const best = super.estimate();
    const budget = best.budget;
    const twin = this.twin;
    budget.spaceIsChecked = twin != null;
    if (twin != null) {
      this.lastSpaceError = this.shared.survey.unseen;
      const margin = this.shared.survey.isRough ? ROUGH_MARGIN : 1;
      for (let k = 0; k < this.checkCount; k++) {
        const error = margin * this.checks[k]!.error(twin.run, this.shared.series.on(this.nodes));
        this.lastSpaceError = min(max(this.lastSpaceError, error), LARGEST_ERROR);
      }
    }
    budget.spaceError = this.lastSpaceError;
    const error = this.measuredError(budget);
    const worth = this.shared.growth.worth(error, this.goal, this.room(error));
    budget.canAddNodes = !this.hasGivenUp && this.planNodes(error, this.runFlops) < worth;
    return best;
  }

  /** 0 if the solution has outgrown the nodes before it could be measured. */
  private measuredError(budget: Budget): f64 {
    return budget.spaceIsChecked ? budget.spaceError : 0;
  }

  protected options(budget: Budget): Options {
    const options = super.options(budget);
    options.hasOutgrownNodes = this.resolution.unresolvedTime > 0;
    options.nodesHaveStalled = this.shared.growth.hasStalled(budget.spaceError);
    return options;
  }

  protected actOnNodes(decision: Decision, budget: Budget): void {
    if (decision == Decision.CheckSpace) return this.startChecks();
    const error = this.measuredError(budget);
    this.shared.growth.beforeAddingNodes(error, this.goal, this.room(error));
    this.wantsNodes = true;
  }

  /** Whether an axis is to get nodes. All do that are not plainly smooth, once the roughest alone have not helped. */
  private isCoarse(axis: i32, error: f64): bool {
    let roughest: f64 = 0;
    for (let other = 0; other < this.nodes.length; other++) roughest = max(roughest, this.roughness[other]);
    if (this.roughness[axis] >= ROUGH_SHARE * roughest || roughest < SMOOTH) return true;
    const maySuffer = this.roughness[axis] > SMOOTH || this.equation.axes[axis].vanishesAtWalls;
    return maySuffer && this.shared.growth.hasStalled(error);
  }

  /** The factor by which the nodes of the coarse axes can still grow. */
  private room(error: f64): f64 {
    let room: f64 = 1;
    for (let axis = 0; axis < this.nodes.length; axis++) {
      if (this.isCoarse(axis, error)) room = max(room, <f64>this.shared.survey.most[axis] / this.nodes[axis]);
    }
    return room;
  }

  /** After a blow-up: asks for more nodes, if they are cheap. */
  askForNodes(): void {
    const pilotFlops = PILOT_STEPS * this.steps * stepFlops(this.problem, this.working.field);
    this.wantsNodes = this.planNodes(0, pilotFlops) < WORTH_AFTER_BLOW_UP;
  }

  /** Finds the nodes that it would want for this error in space. Returns the flops of a solve on them, or ∞ if there are none. */
  private planNodes(error: f64, runFlops: f64): f64 {
    const growth = this.shared.growth;
    const room = this.room(error);
    const factor = growth.factor(error, this.goal, room);
    let flops = (RUNS_PER_LEVEL + RUNS_PER_CHECK * this.checkCount) * runFlops * factor;
    let modesFlops: f64 = 0;
    let hasDenseAxis = false;
    for (let axis = 0; axis < this.nodes.length; axis++) {
      const interval = this.equation.axes[axis];
      const count = this.isCoarse(axis, error) ? roundedUp(interval, factor * this.nodes[axis]) : this.nodes[axis];
      this.wanted[axis] = min(count, this.shared.survey.most[axis]);
      hasDenseAxis = hasDenseAxis || interval.isDirichlet;
      if (interval.isDirichlet) modesFlops += MODES_FLOPS * Math.pow(this.wanted[axis], 3);
    }
    flops *= this.working.field.factored ? factor : pointCount(this.wanted) / pointCount(this.nodes);
    if (hasDenseAxis) flops *= factor;
    return room >= LEAST_ROOM && this.shared.survey.unseen == 0 ? flops + modesFlops : Infinity;
  }

  protected get working(): StrangRun {
    const check = this.runs.lagging() == null ? this.laggingCheck() : null;
    return check != null ? check.each.run : super.working;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    for (let axis = 0; axis < this.nodes.length; axis++) this.roughness[axis] = archive.number(this.roughness[axis]);
    this.lastSpaceError = archive.number(this.lastSpaceError);
    this.twinParts = archive.number(this.twinParts);
    for (let k = 0; this.twinParts != 0 && k < this.checkCount && !archive.damaged; k++) {
      (archive.reading ? this.createCheck(k) : this.checks[k]!).transfer(archive);
    }
  }
}

import { Field } from "../../lowrank/field";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Problem } from "../problem";
import { Adaptive, relative } from "./base";
import { factoredStepFlops, gridStepFlops } from "./costs";
import { Extrapolation } from "./extrapolation";
import { Mesh } from "./mesh";
import { Pilot } from "./pilot";
import { Setting, StrangRun } from "./strang-run";

const FEWEST_RUNS = 3;
const MOST_RUNS = 5;
const MAX_LEVEL = 16;
/** Refinement is hopeless if this many more levels would not do at the present rate. */
const HORIZON: f64 = 5;
/** It ends after this many hopeless levels in a row, once the next would cost more than the flops below. */
const PATIENCE = 3;
const CHEAP_FLOPS: f64 = 1.5e11;

/** A run over the mesh with each step cut into 2^level. */
class Pass {
  readonly run: StrangRun;
  level: i32 = 0;
  segment: i32 = 0;
  /** The steps taken in that segment. */
  taken: f64 = 0;

  constructor(setting: Setting) {
    this.run = new StrangRun(setting);
  }

  /** Returns false if the solution blows up. */
  step(mesh: Mesh): bool {
    const parts = Math.pow(2, this.level);
    if (!this.run.step(mesh.tau(this.segment) / parts)) return false;
    if (++this.taken < parts * mesh.count(this.segment)) return true;
    this.taken = 0;
    return ++this.segment < mesh.length || this.run.settle();
  }
}

/**
 * Solves to a tolerance. A pilot lays a mesh to the target, Strang runs follow it with M, 2M, 4M … steps, and their
 * extrapolation is the result. While the estimate of its global error is too large, a finer run catches up from t = 0.
 */
export class AdaptiveSteps extends Adaptive {
  private readonly mesh: Mesh = new Mesh();
  private readonly pilot!: Pilot;
  /** The first `count` are in use, from coarse to fine. */
  private readonly passes: StaticArray<Pass> = new StaticArray<Pass>(MOST_RUNS);
  private count: i32 = FEWEST_RUNS;
  /** The time that the mesh reaches, or will when the pilot is done. */
  private horizon: f64 = 0;
  private hopeless: i32 = 0;

  constructor(problem: Problem) {
    super(problem);
    this.pilot = new Pilot(this.setting, this.mesh);
    for (let k = 0; k < MOST_RUNS; k++) {
      this.passes[k] = new Pass(this.setting);
      this.passes[k].level = k;
    }
  }

  private get finest(): Pass {
    return this.passes[this.count - 1];
  }

  begin(): void {
    for (let k = 0; k < this.count; k++) this.rewind(this.passes[k]);
  }

  private rewind(pass: Pass): void {
    pass.segment = 0;
    pass.taken = 0;
    this.restart(pass.run);
  }

  /** The coarsest pass that has not reached the end of the mesh. */
  private lagging(): Pass | null {
    for (let k = 0; k < this.count; k++) if (this.passes[k].segment < this.mesh.length) return this.passes[k];
    return null;
  }

  advance(target: f64): Status {
    if (target <= this.time) return Status.Ok;
    if (this.horizon < target) {
      this.pilot.launch(this.finest.run.store.field, this.time, target);
      this.horizon = target;
    }
    if (this.pilot.active) {
      const status = this.pilot.advance();
      if (status == Status.More) return status;
      this.steps = this.mesh.steps;
      return this.abandon(this.pilot.run, status);
    }
    const pass = this.lagging();
    if (pass == null) return this.conclude();
    if (!pass.step(this.mesh)) return this.afterBlowUp(pass);
    if (pass.segment == this.mesh.length && this.tighten(pass.run)) this.begin();
    return Status.More;
  }

  /** The pilot got through, so a coarse pass may have blown up by its own error. */
  private afterBlowUp(pass: Pass): Status {
    if (pass.level >= 6) {
      this.steps = pass.run.steps;
      return this.abandon(pass.run, Status.BlowUp);
    }
    this.count = FEWEST_RUNS;
    for (let k = 0, level = pass.level + 1; k < this.count; k++) this.passes[k].level = level + k;
    this.begin();
    return Status.More;
  }

  /** All passes are at the target: gives the result, or refines. */
  private conclude(): Status {
    const fields = new StaticArray<Field>(this.count);
    for (let k = 0; k < this.count; k++) fields[k] = this.passes[k].run.store.field;
    const best = new Extrapolation(fields, max(1e-3 * this.problem.tolerance, 1e-15));
    let truncation: f64 = 0;
    for (let k = 0; k < this.count; k++) {
      const run = this.passes[k].run;
      truncation += abs(best.weights[k]) * (min(relative(run.drift, fields[k].norm()), 1) + run.noise);
    }
    const error = best.error + truncation;
    if (!this.suffices(error) && !this.resigned) {
      if (this.worthRefining(best, truncation)) return this.refine();
      this.resigned = true;
    }
    this.hopeless = 0;
    this.time = this.horizon;
    this.steps = this.finest.run.steps;
    const status = this.deliver(best.field, error);
    // Once no digit is right, short steps buy nothing.
    if (best.error > 0.5) for (let k = 0; k < this.count; k++) this.passes[k].level = k;
    return status;
  }

  private worthRefining(best: Extrapolation, truncation: f64): bool {
    if (this.finest.level >= MAX_LEVEL || (!this.suffices(truncation) && best.error < truncation)) return false;
    const reachable = this.suffices(truncation + best.error * Math.pow(best.contraction, HORIZON));
    this.hopeless = reachable ? 0 : this.hopeless + 1;
    const u = this.finest.run.store.field;
    const stepFlops = u.factored ? factoredStepFlops(this.problem, u.core.shape[0]) : gridStepFlops(this.problem);
    const nextRun = 2 * this.finest.run.steps * stepFlops * (this.problem.end / this.horizon);
    return this.hopeless < PATIENCE || nextRun < CHEAP_FLOPS;
  }

  private refine(): Status {
    const level = this.finest.level + 1;
    if (this.count < MOST_RUNS) this.count++;
    else {
      const coarsest = this.passes[0];
      for (let k = 1; k < MOST_RUNS; k++) this.passes[k - 1] = this.passes[k];
      this.passes[MOST_RUNS - 1] = coarsest;
    }
    this.finest.level = level;
    this.rewind(this.finest);
    return Status.More;
  }

  private get working(): StrangRun {
    if (this.pilot.active) return this.pilot.run;
    const pass = this.lagging();
    return (pass == null ? this.finest : pass).run;
  }

  get workingTime(): f64 {
    return this.working.time;
  }

  get workingField(): Field {
    return this.working.store.field;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    this.mesh.transfer(archive);
    this.pilot.transfer(archive);
    this.horizon = archive.number(this.horizon);
    this.hopeless = archive.integer(this.hopeless, 0, MAX_LEVEL);
    this.count = archive.integer(this.count, FEWEST_RUNS, MOST_RUNS);
    for (let k = 0; k < this.count; k++) {
      const pass = this.passes[k];
      pass.level = archive.integer(pass.level, 0, MAX_LEVEL);
      pass.segment = archive.integer(pass.segment, 0, this.mesh.length);
      pass.taken = archive.number(pass.taken);
      pass.run.transfer(archive);
    }
  }
}

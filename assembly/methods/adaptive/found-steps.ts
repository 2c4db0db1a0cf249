import { Field } from "../../lowrank/field";
import { distance } from "../../lowrank/span";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Problem } from "../problem";
import { Adaptive, relative } from "./base";
import { factoredStepFlops, gridStepFlops } from "./costs";
import { Extrapolation } from "./extrapolation";
import { Mesh } from "./mesh";
import { MAX_LEVEL, Pass } from "./pass";
import { Pilot } from "./pilot";
import { FINEST_CUT, StrangRun } from "./strang-run";

const FEWEST_RUNS = 3;
const MOST_RUNS = 5;
/** Refinement is hopeless if this many more levels would not do at the present rate. */
const HORIZON: f64 = 5;
/** It ends after this many hopeless levels in a row, once the next would cost more than the flops below. */
const PATIENCE = 3;
const CHEAP_FLOPS: f64 = 2e10;
/** The shadow errs 16 times more in each step, but the finest run has up to 16 times the steps, in a random walk. */
const SPREAD_SHARE: f64 = 0.35;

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
  /** Of the coarsest pass. */
  private readonly shadow!: Pass;
  /** The time that the mesh reaches, or will when the pilot is done. */
  private horizon: f64 = 0;
  private hopeless: i32 = 0;

  constructor(problem: Problem) {
    super(problem);
    this.pilot = new Pilot(this.setting, this.mesh);
    for (let k = 0; k < MOST_RUNS; k++) this.passes[k] = new Pass(new StrangRun(this.setting), this.mesh, k);
    this.shadow = new Pass(new StrangRun(this.setting, true), this.mesh, 0);
  }

  private get finest(): Pass {
    return this.passes[this.count - 1];
  }

  begin(): void {
    this.shadowed = false;
    for (let k = 0; k < this.count; k++) this.restart(this.passes[k].rewind());
  }

  /** The coarsest pass that has not reached the end of the mesh. */
  private lagging(): Pass | null {
    for (let k = 0; k < this.count; k++) if (!this.passes[k].arrived) return this.passes[k];
    return this.shadowed && !this.shadow.arrived ? this.shadow : null;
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
    if (!pass.step()) return this.afterBlowUp(pass);
    if (pass.arrived && pass != this.shadow) this.tighten(pass.run);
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
    const worstCase = this.worstCase(best);
    let losses = this.suffices(best.error + worstCase) ? worstCase : this.likelyLosses(best);
    // Extrapolation cannot see amplified noise, which enters the result whole but its last change hardly at all.
    if (losses < worstCase && this.shadowed) {
      losses = min(losses + this.spread, worstCase);
      if (losses < 0.1 && this.isLimitedBy(losses, best) && this.resortToGrid()) return Status.More;
    } else if (losses < worstCase && (this.suffices(best.error + losses) || this.count == MOST_RUNS || this.resigned)) {
      return this.castShadow();
    }
    if (!this.suffices(best.error + losses) && !this.resigned) {
      if (this.worthRefining(best, losses)) return this.refine();
      this.resigned = true;
    }
    this.hopeless = 0;
    this.time = this.horizon;
    this.steps = this.finest.run.steps;
    const status = this.deliver(best.field, best.error + losses);
    // Once no digit is right, short steps buy nothing.
    if (best.error > 0.5) {
      for (let k = 0; k < this.count; k++) this.passes[k].level = k;
      this.shadow.level = 0;
    }
    return status;
  }

  /** A bound on the relative error from truncation and rounding. */
  private worstCase(best: Extrapolation): f64 {
    let sum = this.setting.linearFlow.errorRate * this.horizon;
    for (let k = 0; k < this.count; k++) {
      const run = this.passes[k].run;
      sum += abs(best.weights[k]) * relative(run.worstCase, run.store.field.norm());
    }
    return sum;
  }

  /** The same if rounding and the finest cuts are not amplified. */
  private likelyLosses(best: Extrapolation): f64 {
    let sum = this.setting.linearFlow.errorRate * this.horizon;
    for (let k = 0; k < this.count; k++) {
      const run = this.passes[k].run;
      sum += abs(best.weights[k]) * (min(relative(run.drift, run.store.field.norm()), 1) + run.noise);
    }
    return sum;
  }

  /** What the shadow says that they come to when they are. */
  private get spread(): f64 {
    const u = this.passes[0].run.store.field;
    return min(SPREAD_SHARE * relative(distance(u, this.shadow.run.store.field, FINEST_CUT / 100), u.norm()), 1);
  }

  /** Shorter steps cannot reach the tolerance, and would gain little on the way. */
  private isLimitedBy(losses: f64, best: Extrapolation): bool {
    return !this.suffices(losses) && best.error < 30 * losses;
  }

  private castShadow(): Status {
    this.shadowed = true;
    this.shadow.level = this.passes[0].level;
    this.restart(this.shadow.rewind());
    return Status.More;
  }

  private worthRefining(best: Extrapolation, losses: f64): bool {
    if (this.finest.level >= MAX_LEVEL || this.isLimitedBy(losses, best)) return false;
    const reachable = this.suffices(losses + best.error * Math.pow(best.contraction, HORIZON));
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
      this.shadowed = false;
    }
    this.finest.level = level;
    this.restart(this.finest.rewind());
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
    for (let k = 0; k < this.count; k++) this.passes[k].transfer(archive);
    if (this.shadowed) this.shadow.transfer(archive);
  }
}

import { relative } from "../../fields/underflow";
import { Archive } from "../../runtime/archive";
import { Budget, Results, RunResult } from "./budget";
import { Ladder, MOST_RUNS, rungOf, SURELY_KEPT } from "./ladder";
import { FINEST_CUT, STEP_ROUNDING } from "./losses";
import { Mesh } from "./mesh";
import { MeshRun } from "./mesh-run";
import { partsToCheckResonance } from "./resonance";
import { Setup } from "./setup";
import { Accuracy } from "./strang-run";

const MOST_PARTS: f64 = 16777216;
/** The share of the tolerance for the cuts of one run. */
const TRUNCATION_SHARE: f64 = 0.2;
/** A perturbed run's finest cut is this much coarser. */
const PERTURBED_CUT: f64 = 16;
/** Its noise, in units of a step's rounding. A copy of the coarsest run stands for runs with up to 16 times its steps. */
const COARSEST_NOISE: f64 = 16;
const FINEST_NOISE: f64 = 2;

function resultOf(each: MeshRun): RunResult {
  return new RunResult(each.run.field, each.parts, each.run.losses, each.run.norms);
}

/**
 * All the runs over the mesh. The main ones cut each of its steps into more and more parts, and give the result. Two more
 * are started only to judge it: a perturbed run, and a check for resonance. A run that is started catches up from t = 0.
 */
@final
export class Runs {
  /** The first `count` are in use, from coarse to fine. */
  private readonly main: StaticArray<MeshRun> = new StaticArray<MeshRun>(MOST_RUNS);
  private count: i32;
  private readonly perturbed: MeshRun;
  private hasPerturbed: bool = false;
  private readonly resonanceCheck: MeshRun;
  private hasResonanceCheck: bool = false;
  private readonly ladder: Ladder;
  /** Runs that are closer than a doubling have magnified too much noise, so no more of them are added. */
  private onlyDoubles: bool = false;

  constructor(
    private readonly setup: Setup,
    private readonly mesh: Mesh,
    private readonly fewest: i32,
  ) {
    this.count = fewest;
    this.ladder = new Ladder(setup.problem.equation.resonantStep < Infinity);
    this.perturbed = new MeshRun(setup, mesh);
    this.resonanceCheck = new MeshRun(setup, mesh);
    for (let k = 0; k < MOST_RUNS; k++) this.main[k] = new MeshRun(setup, mesh);
  }

  get coarsest(): MeshRun {
    return this.main[0];
  }

  get finest(): MeshRun {
    return this.main[this.count - 1];
  }

  get secondFinest(): MeshRun {
    return this.main[this.count - 2];
  }

  /** The main run with this many parts, if there is one. */
  withParts(parts: f64): MeshRun | null {
    for (let k = 0; k < this.count; k++) if (this.main[k].parts == parts) return this.main[k];
    return null;
  }

  get canRefine(): bool {
    return this.count > 1 && this.finest.parts < MOST_PARTS;
  }

  /** The coarsest run that has not reached the end of the mesh. */
  lagging(): MeshRun | null {
    for (let k = 0; k < this.count; k++) if (!this.main[k].hasArrived) return this.main[k];
    if (this.hasResonanceCheck && !this.resonanceCheck.hasArrived) return this.resonanceCheck;
    return this.hasPerturbed && !this.perturbed.hasArrived ? this.perturbed : null;
  }

  private get allowance(): f64 {
    return TRUNCATION_SHARE * this.setup.problem.tolerance * this.setup.cutScale;
  }

  /** Starts any run with the accuracy of the main ones. */
  start(each: MeshRun, parts: f64): void {
    each.restart(parts, new Accuracy(this.allowance, FINEST_CUT));
  }

  /** Starts the fewest runs afresh, the coarsest with this many parts. */
  startFrom(parts: f64): void {
    this.count = this.fewest;
    for (let k = 0; k < this.count; k++) this.main[k].parts = parts * Math.pow(2, k);
    this.startOver();
  }

  /** Sends the main runs back to t = 0, and drops the other two. */
  startOver(): void {
    this.hasPerturbed = this.hasResonanceCheck = false;
    for (let k = 0; k < this.count; k++) this.start(this.main[k], this.main[k].parts);
  }

  /** The parts of the run that is best added next, to get from this `budget` to the `goal`. */
  nextParts(budget: Budget, goal: f64): f64 {
    if (this.onlyDoubles) return this.ladder.doubled(this.finest.parts);
    const parts = new StaticArray<f64>(this.count);
    for (let k = 0; k < this.count; k++) parts[k] = this.main[k].parts;
    return this.ladder.next(parts, budget, goal);
  }

  /** Past the most that are kept, it takes the place of the coarsest. */
  add(parts: f64): void {
    if (this.count == MOST_RUNS) this.remove(0);
    const added = this.main[this.count];
    let k = this.count++;
    for (; k > 0 && this.main[k - 1].parts > parts; k--) this.main[k] = this.main[k - 1];
    this.main[k] = added;
    this.start(added, parts);
    this.dropOutdatedChecks();
  }

  get canSpareCoarsest(): bool {
    return this.count > SURELY_KEPT;
  }

  dropCoarsest(): void {
    this.remove(0);
    this.dropOutdatedChecks();
  }

  private remove(k: i32): void {
    const removed = this.main[k];
    removed.run.clear();
    for (this.count--; k < this.count; k++) this.main[k] = this.main[k + 1];
    this.main[this.count] = removed;
  }

  private dropOutdatedChecks(): void {
    const copied = this.perturbed.parts;
    this.hasPerturbed = this.hasPerturbed && (copied == this.coarsest.parts || copied == this.finest.parts);
    this.hasResonanceCheck = false;
  }

  /** Keeps only runs that are a doubling apart, as those magnify the least noise. Returns whether any were closer. */
  spreadOut(): bool {
    const before = this.count;
    for (let k = this.count - 2; k >= 0; k--) {
      if (rungOf(this.main[k + 1].parts) - rungOf(this.main[k].parts) < 2) this.remove(k);
    }
    if (this.count == before) return false;
    this.onlyDoubles = true;
    this.dropOutdatedChecks();
    while (this.count < this.fewest) this.add(this.ladder.doubled(this.finest.parts));
    return true;
  }

  /** Starts a copy of the `coarsest` or the `finest` run: the same steps, with coarser finest cuts and added noise. */
  perturb(original: MeshRun): void {
    const noise = (original == this.coarsest ? COARSEST_NOISE : FINEST_NOISE) * STEP_ROUNDING;
    this.hasPerturbed = true;
    this.perturbed.restart(original.parts, new Accuracy(this.allowance, PERTURBED_CUT * FINEST_CUT, noise));
  }

  checkResonance(): void {
    this.hasResonanceCheck = true;
    this.start(this.resonanceCheck, partsToCheckResonance(this.finest.parts));
  }

  /** If the cuts of a main run that has arrived cost more than their share, starts over with finer ones. */
  cutFinerIfOverspent(each: MeshRun): void {
    const setup = this.setup;
    if (each == this.perturbed || each == this.resonanceCheck || setup.cutScale == 0) return;
    const spent = relative(each.run.losses.truncationBound, each.run.field.norm());
    const excess = spent / (TRUNCATION_SHARE * setup.problem.tolerance);
    if (excess <= 1) return;
    // At least squaring the scale keeps the restarts few.
    setup.cutScale *= min(0.25 / excess, setup.cutScale);
    if (setup.cutScale < FINEST_CUT) setup.cutScale = 0;
    this.startOver();
  }

  /** Goes on from the end of the mesh with the longest steps, for when no digit is right anyway. */
  coarsen(): void {
    const copiesFinest = this.perturbed.parts == this.finest.parts;
    for (let k = 0; k < this.count; k++) this.main[k].parts = min(this.main[k].parts, Math.pow(2, k));
    this.perturbed.parts = (copiesFinest ? this.finest : this.coarsest).parts;
    this.hasResonanceCheck = false;
  }

  /** For when all have arrived. It leaves out the `first` main runs. */
  results(first: i32 = 0): Results {
    const main = new StaticArray<RunResult>(this.count - first);
    for (let k = first; k < this.count; k++) main[k - first] = resultOf(this.main[k]);
    const results = new Results(main);
    if (this.hasPerturbed) results.perturbed = resultOf(this.perturbed);
    if (this.hasResonanceCheck) results.resonanceCheck = resultOf(this.resonanceCheck);
    const finest = this.finest.run;
    results.longestStep = this.mesh.longestStep();
    results.time = finest.time;
    // A steady state forgets all errors but those of its phase, and a real one has none.
    const skipped = this.setup.problem.equation.isReal(finest.field) ? finest.skippedTime : 0;
    results.exposure = max(finest.time - skipped, 0);
    return results;
  }

  transfer(archive: Archive): void {
    this.count = archive.integer(this.count, this.fewest, this.fewest == 1 ? 1 : MOST_RUNS);
    for (let k = 0; k < this.count; k++) {
      this.main[k].transfer(archive);
      if (k > 0 && rungOf(this.main[k].parts) <= rungOf(this.main[k - 1].parts)) archive.damaged = true;
    }
    this.hasPerturbed = archive.flag(this.hasPerturbed);
    if (this.hasPerturbed) this.perturbed.transfer(archive);
    this.hasResonanceCheck = archive.flag(this.hasResonanceCheck);
    if (this.hasResonanceCheck) this.resonanceCheck.transfer(archive);
    if (archive.format > 2) this.onlyDoubles = archive.flag(this.onlyDoubles);
  }
}

import { Field } from "../fields/field";
import { Lines } from "../fields/lines";
import { Axis } from "../grid/axis";
import { Archive } from "../runtime/archive";

/** Differences of this order see little but the upper half of the grid's waves. */
const ORDER = 8;
/** A solution counts as resolved until those waves hold this share of it. */
const ROUGH: f64 = 0.015;
/** It must also have become this much rougher than it was, since rough initial values get their own warning. */
const GROWTH: f64 = 4;
/** What is left below this share of an earlier norm may be mostly rounding, which is rough on any grid. */
const FAINT: f64 = 1e-12;

/** Notices when the solution of a run becomes finer than the grid, as a collapsing beam does. */
@final
export class ResolutionMonitor {
  /** When it first did, or 0. */
  unresolvedTime: f64 = 0;
  /** For each axis, the least roughness so far. */
  private readonly smoothest: StaticArray<f64>;
  private nextStep: f64 = 0;

  constructor(private readonly axes: StaticArray<Axis>) {
    const smoothest = new StaticArray<f64>(axes.length);
    for (let axis = 0; axis < axes.length; axis++) smoothest[axis] = 1;
    this.smoothest = smoothest;
  }

  /** Begins a run from these initial values. */
  restart(u: Field): void {
    this.unresolvedTime = 0;
    for (let axis = 0; axis < this.axes.length; axis++) this.smoothest[axis] = 1;
    this.look(u, 0, 0, 0);
  }

  /** Looks at the state after some of the steps, often enough to give the time to about a tenth. */
  afterStep(u: Field, time: f64, steps: f64, earlierNorm: f64): void {
    if (steps >= this.nextStep) this.look(u, time, steps, earlierNorm);
  }

  look(u: Field, time: f64, steps: f64, earlierNorm: f64): void {
    this.nextStep = steps + min(max(steps / 8, 4), 64);
    if (this.unresolvedTime > 0 || !(u.norm() > max(FAINT * earlierNorm, 1e-280))) return;
    const lines = new Lines(u);
    for (let axis = 0; axis < this.axes.length; axis++) {
      if (this.axes[axis].size <= ORDER) continue;
      const roughness = lines.roughness(axis, this.axes[axis].periodic, ORDER);
      if (roughness > max(ROUGH, GROWTH * this.smoothest[axis])) this.unresolvedTime = time;
      this.smoothest[axis] = min(this.smoothest[axis], roughness);
    }
  }

  transfer(archive: Archive): void {
    this.unresolvedTime = archive.number(this.unresolvedTime);
    this.nextStep = archive.number(this.nextStep);
    for (let axis = 0; axis < this.axes.length; axis++) this.smoothest[axis] = archive.number(this.smoothest[axis]);
  }
}

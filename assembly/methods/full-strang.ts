import { peakAbs2 } from "../linalg/blas";
import { Archive } from "../runtime/archive";
import { Status } from "../runtime/status";
import { FullSplitting } from "./full-rank";

/** Strang splitting on the full grid: half a reaction, the linear flow, half a reaction. Second order. */
export class FullStrang extends FullSplitting {
  /** The half reaction that the last step left, to be done with the first half of the next. */
  private owed: f64 = 0;

  takeStep(last: bool): Status {
    const u = this.state.field;
    if (!this.survives(peakAbs2(u.core.entries), this.owed)) {
      this.settle();
      return Status.BlowUp;
    }
    this.problem.reaction.flow(u.core.entries, this.owed + this.tau / 2);
    this.linearFlow.apply(u, this.tau);
    this.owed = this.tau / 2;
    if (!last || this.settle()) return Status.Ok;
    // The step cannot be finished or undone. What there is stands for its middle, where the reaction has got to.
    this.time += this.owed;
    this.survives(peakAbs2(u.core.entries));
    return Status.BlowUp;
  }

  /** Does the reaction that is owed, unless it blows up. */
  private settle(): bool {
    const values = this.state.field.core.entries;
    if (this.problem.reaction.lifetime(peakAbs2(values)) <= this.owed) return false;
    this.problem.reaction.flow(values, this.owed);
    this.owed = 0;
    return true;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    this.owed = archive.number(this.owed);
  }
}

import { peakAbs2 } from "../linalg/blas";
import { Status } from "../runtime/status";
import { FullSplitting } from "./full-rank";

/** Lie-Trotter splitting on the full grid: the exact reaction, then the linear flow. First order. */
export class FullLie extends FullSplitting {
  takeStep(_last: bool): Status {
    const u = this.state.field;
    if (!this.survives(peakAbs2(u.core.entries))) return Status.BlowUp;
    this.problem.reaction.flow(u.core.entries, this.tau);
    this.linearFlow.apply(u, this.tau);
    return Status.Ok;
  }
}

import { peakAbs2 } from "../linalg/blas";
import { LinearFlow } from "../lowrank/linear-flow";
import { Status } from "../runtime/status";
import { FullRank } from "./full-rank";
import { Problem } from "./problem";

/** Lie-Trotter splitting on the full grid: the exact reaction, then the linear flow. First order. */
export class FullLie extends FullRank {
  private readonly linearFlow: LinearFlow;

  constructor(problem: Problem) {
    super(problem);
    this.linearFlow = new LinearFlow(problem.axes, problem.end, 0, false);
  }

  start(loss: f64): void {
    super.start(loss);
    this.linearFlow.prepare(this.state.field, this.tau);
  }

  takeStep(_last: bool): Status {
    const u = this.state.field;
    if (!this.survives(peakAbs2(u.core.entries))) return Status.BlowUp;
    this.problem.reaction.flow(u.core.entries, this.tau);
    this.linearFlow.apply(u, this.tau);
    return Status.Ok;
  }
}

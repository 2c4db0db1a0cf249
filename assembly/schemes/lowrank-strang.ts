import { Equation } from "../equation/equation";
import { Flow } from "../equation/flow";
import { LinearFlow } from "../equation/linear-flow";
import { Field } from "../fields/field";
import { LowRank } from "./low-rank";
import { ProjectorSplitting } from "./projector-splitting";
import { Scheme } from "./scheme";
import { Strang } from "./strang";

/**
 * Half steps of the linear flow around the symmetric projector splitting (Lubich and Oseledets 2014,
 * doi:10.1007/s10543-013-0454-0). Second order.
 */
export class LowRankStrang extends LowRank {
  constructor(equation: Equation, linearFlow: LinearFlow, substeps: i32) {
    super(equation, linearFlow, substeps, 2);
  }

  split(reaction: Flow, linear: Flow): Scheme {
    return new Strang(linear, reaction);
  }

  react(u: Field, tau: f64, splitting: ProjectorSplitting): void {
    const half = tau / 2;
    splitting.advanceK(u, half);
    splitting.advanceS(u, -half);
    splitting.advanceL(u, tau);
    splitting.advanceS(u, -half);
    splitting.advanceK(u, half);
  }
}

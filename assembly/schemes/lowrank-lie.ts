import { Equation } from "../equation/equation";
import { Flow } from "../equation/flow";
import { LinearFlow } from "../equation/linear-flow";
import { Field } from "../fields/field";
import { Lie } from "./lie";
import { LowRank } from "./low-rank";
import { ProjectorSplitting } from "./projector-splitting";
import { Scheme } from "./scheme";

/** The low-rank Lie-Trotter splitting of Zhao, Ostermann and Gu (arXiv:2010.05249). First order. */
export class LowRankLie extends LowRank {
  constructor(equation: Equation, linearFlow: LinearFlow, substeps: i32) {
    super(equation, linearFlow, substeps, 1);
  }

  split(reaction: Flow, linear: Flow): Scheme {
    return new Lie(reaction, linear);
  }

  react(u: Field, tau: f64, splitting: ProjectorSplitting): void {
    // The paper lists the substeps as L, S, K, but its tables were computed in this order.
    splitting.advanceK(u, tau);
    splitting.advanceS(u, -tau);
    splitting.advanceL(u, tau);
  }
}

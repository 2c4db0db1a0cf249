// Each method that a host can name is a control over a scheme.
import { DenseOutput } from "../control/adaptive/dense-output";
import { GivenSteps } from "../control/adaptive/given-steps";
import { Control } from "../control/control";
import { FixedRank } from "../control/fixed-rank";
import { FixedSteps } from "../control/fixed-steps";
import { Problem } from "../control/problem";
import { LinearFlow } from "../equation/linear-flow";
import { GridReaction } from "../equation/reaction-flows";
import { Lbdf2 } from "../schemes/lbdf2";
import { Lie } from "../schemes/lie";
import { LowRankLie } from "../schemes/lowrank-lie";
import { LowRankStrang } from "../schemes/lowrank-strang";
import { Strang } from "../schemes/strang";

/** The numbers are part of the interface; see `fgle.h`. */
export const enum Method {
  LowRankLie,
  LowRankStrang,
  FullLie,
  FullStrang,
  Lbdf2,
  Adaptive,
}

export const LAST_METHOD = Method.Adaptive;

export function hasFixedRank(method: Method): bool {
  return method == Method.LowRankLie || method == Method.LowRankStrang;
}

export function takesEveryTerm(method: Method): bool {
  return !hasFixedRank(method) && method != Method.Lbdf2;
}

export function takesSource(method: Method): bool {
  return !hasFixedRank(method);
}

export function takesAxes(method: Method, axes: i32): bool {
  return hasFixedRank(method) ? axes == 2 : axes >= 1 && (axes <= 2 || method != Method.Lbdf2);
}

function linearFlow(problem: Problem): LinearFlow {
  return new LinearFlow(problem.equation, problem.plan, problem.rank);
}

export function createControl(method: Method, problem: Problem): Control {
  const equation = problem.equation;
  switch (method) {
    case Method.LowRankLie:
      return new FixedRank(problem, new LowRankLie(equation, linearFlow(problem), problem.substeps));
    case Method.LowRankStrang:
      return new FixedRank(problem, new LowRankStrang(equation, linearFlow(problem), problem.substeps));
    case Method.FullLie:
      return new FixedSteps(problem, new Lie(new GridReaction(equation), linearFlow(problem)));
    case Method.FullStrang:
      return new FixedSteps(problem, new Strang(new GridReaction(equation), linearFlow(problem)));
    case Method.Lbdf2:
      return new FixedSteps(problem, new Lbdf2(equation));
    case Method.Adaptive:
      if (problem.steps > 0) return new GivenSteps(problem);
      return new DenseOutput(problem);
  }
  return unreachable();
}

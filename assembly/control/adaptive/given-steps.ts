import { Status } from "../../runtime/status";
import { Problem } from "../problem";
import { adviseSteps, Demand, stepsAreTolerable } from "../step-advice";
import { Adaptive } from "./adaptive";
import { Budget, Estimate } from "./budget";
import { MeshRun } from "./mesh-run";

/** One run at the problem's own steps. The tolerance bounds its distance to the same steps on the full grid. */
export class GivenSteps extends Adaptive {
  constructor(problem: Problem) {
    super(problem, 1);
  }

  protected extendMesh(target: f64): f64 {
    const steps = this.problem.stepsTo(target);
    this.mesh.append(this.problem.tau, steps - this.mesh.lastCount);
    return this.problem.timeAfter(steps);
  }

  protected step(each: MeshRun): Status {
    const status = super.step(each);
    const problem = this.problem;
    const stiffness = this.equation.stiffness(each.run.peak);
    if (problem.tau * stiffness > this.report.stiffness || status == Status.Unstable) {
      this.report.stiffness = max(this.report.stiffness, min(problem.tau * stiffness, f64.MAX_VALUE));
      const demand = new Demand(this.report.stiffness / problem.tau, 0);
      if (status == Status.Unstable || !stepsAreTolerable(problem, each.run.strang, demand)) {
        this.report.advisedSteps = adviseSteps(problem, each.run.strang, demand);
      }
    }
    return status;
  }

  /** The full grid has the same propagators, and the same rounding if the run is on it, so neither counts. */
  protected estimate(): Estimate {
    if (this.setup.isOnGrid) return new Estimate(this.runs.finest.run.field, new Budget());
    const best = super.estimate();
    best.budget.propagation = 0;
    return best;
  }
}

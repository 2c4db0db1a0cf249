import { Cause } from "../../report";
import { Budget, Measured } from "../budget";
import { causeOf, decide, Decision, History, Options } from "../decision";

const GOAL: f64 = 1e-6;
const CHEAP: f64 = 1e8;
const COSTLY: f64 = 1e13;

function budgetOf(time: f64, contraction: f64 = 0.02): Budget {
  const budget = new Budget();
  budget.timeError = time;
  budget.contraction = contraction;
  budget.parts = 4;
  return budget;
}

function amplified(budget: Budget, amplification: f64, measured: Measured): Budget {
  budget.amplification = amplification;
  budget.measured = measured;
  return budget;
}

function costing(flops: f64): Options {
  const options = new Options();
  options.finerRunFlops = flops;
  return options;
}

/** The history after a finer run was added for each of these budgets. */
function after(budgets: Budget[]): History {
  const history = new History();
  for (let k = 0; k < budgets.length; k++) history.beforeFinerRun(budgets[k], GOAL);
  return history;
}

function first(budget: Budget, flops: f64 = CHEAP): Decision {
  return decide(budget, GOAL, new History(), costing(flops));
}

describe("accepting", () => {
  test("all parts together must be within the goal", () => {
    const budget = budgetOf(0.6 * GOAL);
    expect(first(budget)).toBe(Decision.Accept);
    budget.truncation = budget.propagation = 0.3 * GOAL;
    expect(first(budget)).toBe(Decision.AddFinerRun);
  });

  test("steps that may resonate are checked first", () => {
    const budget = budgetOf(GOAL / 10);
    budget.mayResonate = true;
    expect(first(budget)).toBe(Decision.CheckResonance);
    budget.resonanceIsChecked = true;
    expect(first(budget)).toBe(Decision.Accept);
  });

  test("a solution that has decayed to rounding is accepted as such, and one that has not is refused", () => {
    const budget = budgetOf(1e-9);
    budget.propagation = 1e-4;
    expect(first(budget)).toBe(Decision.GiveUp);
    budget.remainingShare = 1e-12;
    expect(first(budget)).toBe(Decision.AcceptDecayed);
  });
});

describe("the amplification", () => {
  test("is measured on the coarsest run and then on the finest, when it alone is in the way", () => {
    expect(first(amplified(budgetOf(GOAL / 10), 1e9, Measured.ByBound))).toBe(Decision.PerturbCoarsestRun);
    expect(first(amplified(budgetOf(GOAL / 10), 0.5, Measured.OnCoarsestRun))).toBe(Decision.PerturbFinestRun);
  });

  test("is not measured while shorter steps still help", () => {
    expect(first(amplified(budgetOf(1e-2), 1e9, Measured.ByBound))).toBe(Decision.AddFinerRun);
  });

  test("belongs to the equation once two runs with different steps have found it", () => {
    const budget = amplified(budgetOf(1e-5), 1e-4, Measured.OnFinestRun);
    expect(first(budget)).toBe(Decision.AddFinerRun);
    expect(decide(budget, GOAL, after([budget]), costing(CHEAP))).toBe(Decision.GiveUp);
    expect(causeOf(budget, GOAL)).toBe(Cause.Sensitivity);
  });

  test("may come from the steps, as long as they can resonate", () => {
    const budget = amplified(budgetOf(2, 0.9), 0.5, Measured.OnFinestRun);
    const history = after([budget, budget, budget]);
    expect(decide(budget, GOAL, history, costing(1e10))).toBe(Decision.GiveUp);
    budget.mayResonate = true;
    expect(decide(budget, GOAL, history, costing(1e10))).toBe(Decision.AddFinerRun);
  });
});

describe("giving up", () => {
  test("never comes while the runs converge, whatever the next one costs", () => {
    expect(first(budgetOf(0.05, 0.25), COSTLY)).toBe(Decision.AddFinerRun);
  });

  test("comes for slow convergence only after three runs, and if the next is very long", () => {
    const slow = budgetOf(0.01, 0.9);
    expect(decide(slow, GOAL, after([slow]), costing(COSTLY))).toBe(Decision.AddFinerRun);
    expect(decide(slow, GOAL, after([slow, slow]), costing(CHEAP))).toBe(Decision.AddFinerRun);
    expect(decide(slow, GOAL, after([slow, slow]), costing(COSTLY))).toBe(Decision.GiveUp);
    expect(causeOf(slow, GOAL)).toBe(Cause.Work);
  });

  test("comes when more steps have twice made a sensitive solution worse", () => {
    const history = after([budgetOf(2e-6), budgetOf(3e-6)]);
    const worse = amplified(budgetOf(1e-5, 0.25), 1e-8, Measured.OnCoarsestRun);
    expect(decide(worse, GOAL, history, costing(5e11))).toBe(Decision.GiveUp);
  });

  test("waits until the result is near the best that can be had", () => {
    const budget = budgetOf(1e-2);
    budget.truncation = 1e-5;
    expect(first(budget)).toBe(Decision.AddFinerRun);
    budget.timeError = 1e-5;
    expect(first(budget)).toBe(Decision.GiveUp);
    expect(causeOf(budget, GOAL)).toBe(Cause.Rank);
  });

  test("is put off if the full grid would remove the cuts", () => {
    const budget = budgetOf(1e-7);
    budget.finestCuts = 2 * GOAL;
    const options = costing(CHEAP);
    options.canUseFullGrid = true;
    expect(decide(budget, GOAL, new History(), options)).toBe(Decision.UseFullGrid);
    expect(causeOf(budget, GOAL)).toBe(Cause.Rounding);
  });

  test("ends the refinement of later results too", () => {
    const options = costing(CHEAP);
    options.hasGivenUp = true;
    expect(decide(budgetOf(1e-3), GOAL, new History(), options)).toBe(Decision.GiveUp);
  });
});

function inSpace(budget: Budget, error: f64, canAddNodes: bool = true): Budget {
  budget.spaceError = error;
  budget.spaceIsChecked = error > 0;
  budget.canAddNodes = canAddNodes;
  return budget;
}

describe("with nodes to find", () => {
  test("nothing is accepted before space is checked, and space is not checked before the runs resemble the solution", () => {
    expect(first(inSpace(budgetOf(0.1 * GOAL), 0))).toBe(Decision.CheckSpace);
    expect(first(inSpace(budgetOf(0.1), 0))).toBe(Decision.AddFinerRun);
    expect(first(inSpace(budgetOf(0.1 * GOAL), 0.8 * GOAL))).toBe(Decision.Accept);
  });

  test("the larger of the two errors is refined", () => {
    expect(first(inSpace(budgetOf(10 * GOAL), 100 * GOAL))).toBe(Decision.AddNodes);
    expect(first(inSpace(budgetOf(100 * GOAL), 10 * GOAL))).toBe(Decision.AddFinerRun);
  });

  test("without more nodes, the steps are not refined far below the error in space", () => {
    const budget = inSpace(budgetOf(10 * GOAL), 100 * GOAL, false);
    expect(first(budget)).toBe(Decision.GiveUp);
    expect(causeOf(budget, GOAL)).toBe(Cause.Space);
  });

  test("a difference that amplified rounding explains asks for no nodes", () => {
    const budget = amplified(inSpace(budgetOf(10 * GOAL), 100 * GOAL), 50 * GOAL, Measured.OnFinestRun);
    expect(first(budget, COSTLY)).toBe(Decision.GiveUp);
    expect(causeOf(budget, GOAL)).toBe(Cause.Sensitivity);
  });

  test("a solution that has decayed far still gets nodes", () => {
    const budget = inSpace(budgetOf(1e-13), 1e-8);
    budget.remainingShare = 1e-5;
    expect(decide(budget, 1e-9, new History(), costing(CHEAP))).toBe(Decision.AddNodes);
  });
});

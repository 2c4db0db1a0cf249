import { expectClose, scaled, valuesOf } from "../../__tests__/naive";
import { Equation } from "../../equation/equation";
import { LinearFlow } from "../../equation/linear-flow";
import { StepPlan } from "../../equation/source/forcing";
import { GridReaction } from "../../equation/reaction-flows";
import { Field } from "../../fields/field";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { mark, release } from "../../runtime/arena";
import { Status } from "../../runtime/status";
import { Strang } from "../../schemes/strang";
import { FoundSteps } from "../adaptive/found-steps";
import { GivenSteps } from "../adaptive/given-steps";
import { Control } from "../control";
import { FixedSteps } from "../fixed-steps";
import { Problem } from "../problem";
import { ResolutionMonitor } from "../resolution";
import { onTorus } from "./equations";

const SIZE = 16;

/** exp(ikx) */
function wave(k: i32): Matrix {
  const values = Matrix.create(SIZE, SIZE);
  for (let i = 0; i < SIZE; i++) {
    const angle = (2 * Math.PI * k * i) / SIZE;
    for (let j = 0; j < SIZE; j++) values.set(i, j, Math.cos(angle), Math.sin(angle));
  }
  return values;
}

function onGrid(values: Matrix): Field {
  return Field.onGrid(Tensor.of(values));
}

function fixedSteps(equation: Equation, end: f64, steps: i32): Control {
  const linear = new LinearFlow(equation, new StepPlan(end, 1), 1);
  return new FixedSteps(new Problem(equation, end, steps, 0, 0, 0), new Strang(new GridReaction(equation), linear));
}

function solve(control: Control, start: Matrix): Status {
  control.state.put(onGrid(start));
  control.start(0);
  let status = Status.More;
  while (status == Status.More) {
    const top = mark();
    status = control.advance(control.problem.end);
    release(top);
  }
  return status;
}

describe("every control", () => {
  test("turns a plane wave of the Schrödinger equation by (ηk² + ξ|u|²) t", () => {
    const controls: Control[] = [
      fixedSteps(onTorus(SIZE, 0, 0.5, 0, 1, 0), 1, 10),
      new GivenSteps(new Problem(onTorus(SIZE, 0, 0.5, 0, 1, 0), 1, 10, 0, 0, 1e-10)),
      new FoundSteps(new Problem(onTorus(SIZE, 0, 0.5, 0, 1, 0), 1, 0, 0, 0, 1e-10)),
    ];
    for (let k = 0; k < controls.length; k++) {
      expect(solve(controls[k], wave(2))).toBe(Status.Ok);
      expectClose(valuesOf(controls[k].state.field), scaled(wave(2), Math.cos(3), -Math.sin(3)), 1e-10);
    }
  });

  test("finds that u = 2 blows up at t = 1/8 with κ = −1", () => {
    const controls: Control[] = [
      fixedSteps(onTorus(SIZE, 0, 0, -1, 0, 0), 1, 100),
      new GivenSteps(new Problem(onTorus(SIZE, 0, 0, -1, 0, 0), 1, 100, 0, 0, 1e-6)),
      new FoundSteps(new Problem(onTorus(SIZE, 0, 0, -1, 0, 0), 1, 0, 0, 0, 1e-6)),
    ];
    for (let k = 0; k < controls.length; k++) {
      expect(solve(controls[k], scaled(wave(0), 2))).toBe(Status.BlowUp);
      expect(controls[k].report.blowUpTime).toBeCloseTo(0.125, 8);
    }
  });
});

describe("fixed steps", () => {
  test("a time goes to the nearest step, and the last step ends exactly at the end", () => {
    const problem = new Problem(onTorus(SIZE, 1, 0, 0, 0, 0), 0.3, 3, 0, 0, 0);
    expect(problem.stepsTo(0.14)).toBe(1);
    expect(problem.stepsTo(0.16)).toBe(2);
    expect(problem.timeAfter(3)).toBe(0.3);
  });

  test("steps that turn the phase by 25 radians get advice that turns it by at most a quarter", () => {
    const control = fixedSteps(onTorus(SIZE, 0, 0, 0, 1, 0), 1, 4);
    solve(control, scaled(wave(0), 10));
    expect(control.report.stiffness).toBeCloseTo(25, 10);
    expect(control.report.advisedSteps).toBe(512);
  });
});

describe("the resolution monitor", () => {
  test("notes when a smooth solution first becomes rough, and not one that began so", () => {
    const monitor = new ResolutionMonitor(onTorus(SIZE, 1, 0, 0, 0, 0).axes);
    monitor.restart(onGrid(wave(1)));
    monitor.look(onGrid(wave(2)), 1, 1, 0);
    monitor.look(onGrid(wave(7)), 2, 2, 0);
    monitor.look(onGrid(wave(8)), 3, 3, 0);
    expect(monitor.unresolvedTime).toBe(2);
    monitor.restart(onGrid(wave(7)));
    monitor.look(onGrid(wave(8)), 1, 1, 0);
    expect(monitor.unresolvedTime).toBe(0);
  });
});

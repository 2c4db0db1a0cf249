import { Axis, Boundary } from "../../grid/axis";
import { Equation } from "../equation";
import { LinearPart } from "../linear/linear-part";
import { Riesz } from "../linear/riesz";
import { CubicReaction } from "../reaction/cubic";

/** The Laplacian on [0, 4] × [0, 3], with a spacing of 1/2. */
function equation(nu: f64, eta: f64, reaction: CubicReaction, boundary: Boundary = Boundary.Dirichlet): Equation {
  const x = new Axis(0, 4, 8, boundary);
  const y = new Axis(0, 3, 6, boundary);
  return new Equation([x, y], new LinearPart([new Riesz(x, 2, 2, nu, eta), new Riesz(y, 2, 2, nu, eta)]), reaction);
}

describe("an equation", () => {
  test("has the unknowns of its axes", () => {
    expect(equation(1, 0, new CubicReaction(1, 0, 0)).shape).toStrictEqual([7, 5]);
    expect(equation(1, 0, new CubicReaction(1, 0, 0), Boundary.Periodic).shape).toStrictEqual([8, 6]);
  });

  test("keeps a solution real only if η and ξ are both 0", () => {
    expect(equation(1, 0, new CubicReaction(1, 0, 1)).keepsReal).toBe(true);
    expect(equation(1, 0.1, new CubicReaction(1, 0, 1)).keepsReal).toBe(false);
    expect(equation(1, 0, new CubicReaction(1, 0.1, 1)).keepsReal).toBe(false);
  });

  test("expects resonance before the shortest wave turns by half a turn in a step, but not before a radian", () => {
    // That wave turns at the rate |η| 4/h² along each axis.
    const angle = equation(0, -3, new CubicReaction(0, 1, 0)).resonantStep * (3 * 2 * 16);
    expect(angle).toBeGreaterThan(1);
    expect(angle).toBeLessThan(Math.PI);
  });

  test("expects no resonance if waves are damped, or if nothing couples them", () => {
    expect(equation(1, 1, new CubicReaction(0, 1, 0)).resonantStep).toBe(Infinity);
    expect(equation(0, 1, new CubicReaction(0, 0, 1)).resonantStep).toBe(Infinity);
  });

  test("lets a small longest wave grow at γ less ν times its eigenvalue", () => {
    const eigenvalue = 16 * (Math.pow(Math.sin(Math.PI / 16), 2) + Math.pow(Math.sin(Math.PI / 12), 2));
    const factor = equation(0.7, 2, new CubicReaction(1, 1, 0.5)).longestWaveFactor(1e-30, 3);
    expect(Math.log(factor)).toBeCloseTo(3 * (0.5 - 0.7 * eigenvalue), 13);
  });

  test("lets a constant on a ring saturate at |u|² = γ/κ", () => {
    expect(equation(1, 1, new CubicReaction(2, 1, 8), Boundary.Periodic).longestWaveFactor(0.25, 100)).toBeCloseTo(
      4,
      10,
    );
  });
});

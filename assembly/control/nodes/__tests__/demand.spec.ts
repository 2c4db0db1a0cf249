import { along } from "../../../equation/__tests__/terms";
import { Field } from "../../../fields/field";
import { Axis, Boundary } from "../../../grid/axis";
import { surveyAxis } from "../../../grid/series";
import { Tensor } from "../../../linalg/tensor";
import { currentArena } from "../../../runtime/arena";
import { nodesNeeded, Tails, tailsOf } from "../demand";

afterEach(() => currentArena().reset());

/** On (−π, π). */
function tails(boundary: Boundary, f: (x: f64) => f64): Tails {
  const interval = new Axis(-Math.PI, Math.PI, 2, boundary);
  return tailsOf(Field.onGrid(new Tensor([4096], along(surveyAxis(interval, 4096), f))), 0, interval, 0);
}

function expectEndAt(found: Tails, nodes: i32): void {
  expect(found[nodes]).toBeGreaterThan(0.1);
  expect(found[nodes + 1]).toBeLessThan(1e-13);
}

test("the tails of one wave or polynomial end at the nodes that just fail to hold it", () => {
  expectEndAt(
    tails(Boundary.Periodic, (x: f64): f64 => Math.sin(10 * x)),
    20,
  );
  expectEndAt(
    tails(Boundary.Neumann, (x: f64): f64 => Math.cos(10 * x)),
    20,
  );
  expectEndAt(
    tails(Boundary.Odd, (x: f64): f64 => Math.sin(10 * x)),
    19,
  );
  expectEndAt(
    tails(Boundary.Dirichlet, (x: f64): f64 => x * x * x),
    3,
  );
});

describe("the nodes that are needed", () => {
  // The spectrum of exp(−x²/w²) is exp(−k²w²/4), and n nodes on this ring reach k = n/2.
  test("for a Gaussian are where its spectrum passes the tolerance", () => {
    const nodes = nodesNeeded(
      tails(Boundary.Periodic, (x: f64): f64 => Math.exp(-100 * x * x)),
      1e-6,
      1e-12,
    );
    expect(nodes / (40 * Math.sqrt(Math.log(1e6)))).toBeCloseTo(1, 0);
  });

  test("see a narrow bump that is below the tolerance, since it may grow", () => {
    const f = (x: f64): f64 => Math.exp(-4 * x * x) + 1e-4 * Math.exp(-1e4 * (x - 2) ** 2);
    expect(nodesNeeded(tails(Boundary.Periodic, f), 1e-3, 1e-12)).toBeGreaterThan(100);
  });

  test("do not chase a jump", () => {
    expect(
      nodesNeeded(
        tails(Boundary.Periodic, (x: f64): f64 => (abs(x) < 1 ? 1 : 0)),
        1e-9,
        1e-12,
      ),
    ).toBeLessThan(100);
  });
});

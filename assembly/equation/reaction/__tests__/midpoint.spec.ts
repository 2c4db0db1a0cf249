import { expectClose, scaled, view } from "../../../__tests__/naive";
import { assign } from "../../../linalg/blas";
import { Matrix } from "../../../linalg/matrix";
import { currentArena } from "../../../runtime/arena";
import { Status } from "../../../runtime/status";
import { integrate } from "../midpoint";
import { Rate } from "../rk4";

afterEach(() => currentArena().reset());

/** u′ = (re + i im) u */
class Linear extends Rate {
  constructor(
    private readonly re: f64,
    private readonly im: f64,
  ) {
    super();
  }

  evaluate(out: Matrix, u: Matrix): void {
    assign(out, scaled(u, this.re, this.im));
  }
}

/** u′ = f(u), for one real value. */
class Scalar extends Rate {
  constructor(private readonly f: (u: f64) => f64) {
    super();
  }

  evaluate(out: Matrix, u: Matrix): void {
    out.set(0, 0, this.f(u.re(0, 0)), 0);
  }
}

function single(value: f64): Matrix {
  return scaled(Matrix.identity(1, 1), value);
}

describe("the extrapolated midpoint rule", () => {
  test("follows an exponential to rounding, over short and long times and at any size", () => {
    for (let tau = 1e-18; tau < 20; tau *= 10) {
      for (let size = 1e-200; size < 1e90; size *= 1e70) {
        const u = scaled(view(5, 2), size);
        const expected = scaled(u, Math.exp(-0.3 * tau) * Math.cos(2 * tau), Math.exp(-0.3 * tau) * Math.sin(2 * tau));
        expect(integrate(new Linear(-0.3, 2), u, tau, 0)).toBe(Status.Ok);
        expectClose(u, expected, 1e-14 * max(tau, 1));
      }
    }
  });

  test("follows u′ = u² until shortly before its pole, and finds a blow-up beyond it", () => {
    const square = new Scalar((u: f64): f64 => u * u);
    const u = single(1);
    expect(integrate(square, u, 0.99, 0)).toBe(Status.Ok);
    expectClose(u, single(100), 1e-12);
    expect(integrate(square, single(1), 1.01, 0)).toBe(Status.BlowUp);
  });

  test("gives up on a rate that is far too stiff", () => {
    expect(integrate(new Linear(0, 1e7), single(1), 1, 0)).toBe(Status.Unstable);
  });

  test("leaves the value at which the rate is not finite", () => {
    const u = single(-2);
    expect(integrate(new Scalar((u: f64): f64 => Math.sqrt(u)), u, 1, 0)).toBe(Status.NotFinite);
    expect(u.re(0, 0)).toBe(-2);
  });
});

// Against a sum over every wave of a periodic and a Neumann axis, with dense matrices.
import { expectClose, flipped, times, valuesOf } from "../../../__tests__/naive";
import { BeyondLimit, Compression } from "../../../fields/compression";
import { Field } from "../../../fields/field";
import { Axis, Boundary } from "../../../grid/axis";
import { Matrix } from "../../../linalg/matrix";
import { currentArena } from "../../../runtime/arena";
import { along, linearOn, outer, randomFactors } from "../../__tests__/terms";
import { Isotropic } from "../isotropic";

afterEach(() => currentArena().reset());

const ORDER = 1.3;
const NU = 0.4;

function axesOf(rows: i32, cols: i32): StaticArray<Axis> {
  return [new Axis(-6, 6, rows, Boundary.Periodic), new Axis(0, 7, cols, Boundary.Neumann)];
}

function waveNumber(axis: Axis, k: i32): f64 {
  return (Math.PI * (axis.periodic ? 2 * (2 * k > axis.size ? k - axis.size : k) : k)) / axis.length;
}

/** Exponentials or cosines, as orthonormal columns. */
function denseWaves(axis: Axis): Matrix {
  const n = axis.size;
  const waves = Matrix.create(n, n);
  for (let k = 0; k < n; k++) {
    const size = Math.sqrt((axis.periodic || k == 0 ? 1.0 : 2.0) / n);
    for (let j = 0; j < n; j++) {
      const phase = waveNumber(axis, k) * axis.coordinate(j);
      waves.set(j, k, size * Math.cos(phase), axis.periodic ? size * Math.sin(phase) : 0);
    }
  }
  return waves;
}

function denseFlow(axes: StaticArray<Axis>, u: Field, eta: f64, tau: f64): Matrix {
  const x = denseWaves(axes[0]);
  const y = denseWaves(axes[1]);
  const c = times(times(flipped(x, true), valuesOf(u)), y);
  for (let j = 0; j < c.cols; j++) {
    for (let i = 0; i < c.rows; i++) {
      const s = tau * Math.pow(Math.hypot(waveNumber(axes[0], i), waveNumber(axes[1], j)), ORDER);
      const re = Math.exp(-NU * s) * Math.cos(eta * s);
      const im = -Math.exp(-NU * s) * Math.sin(eta * s);
      c.set(i, j, re * c.re(i, j) - im * c.im(i, j), re * c.im(i, j) + im * c.re(i, j));
    }
  }
  return times(times(x, c), flipped(y));
}

function flowOn(axes: StaticArray<Axis>, eta: f64): Isotropic {
  return new Isotropic(linearOn(axes, ORDER, NU, eta, true));
}

function bumpOn(axes: StaticArray<Axis>): Field {
  return outer(
    along(axes[0], (x: f64): f64 => Math.exp(-(x - 1) * (x - 1))),
    along(axes[1], (y: f64): f64 => Math.exp(-2 * (y - 3) * (y - 3))),
  );
}

function toAccuracy(tolerance: f64): Compression {
  return new Compression(30, BeyondLimit.Truncate).begin(tolerance);
}

describe("the isotropic flow", () => {
  test("multiplies each wave by exp(−τ(ν + iη)|k|^μ) on the full grid, as τ changes and comes back", () => {
    const steps: f64[] = [0.3, 0.3, 0.05, 0.3];
    for (let rows = 7; rows <= 8; rows++) {
      const axes = axesOf(rows, 13 - rows);
      const flow = flowOn(axes, -0.7);
      for (let k = 0; k < steps.length; k++) {
        const u = randomFactors(rows, 13 - rows, 5).expanded();
        const expected = denseFlow(axes, u, -0.7, steps[k]);
        expectClose(valuesOf(flow.apply(u, steps[k], 1, Compression.none())), expected);
      }
    }
  });

  test("does so in factors to within the tolerance, at a low rank", () => {
    const axes = axesOf(64, 45);
    const expected = denseFlow(axes, bumpOn(axes), -0.7, 0.3);
    for (let tolerance = 1e-3; tolerance > 1e-11; tolerance /= 1000) {
      const result = flowOn(axes, -0.7).apply(bumpOn(axes), 0.3, 1, toAccuracy(tolerance));
      expect(result.factored && result.core.shape[0] < 20).toBe(true);
      expectClose(valuesOf(result), expected, tolerance);
    }
  });

  test("keeps real factors exactly real if η is 0", () => {
    const axes = axesOf(64, 45);
    const result = flowOn(axes, 0).apply(bumpOn(axes), 0.3, 1, toAccuracy(1e-8));
    expect(result.isReal).toBe(true);
    expectClose(valuesOf(result), denseFlow(axes, bumpOn(axes), 0, 0.3), 1e-8);
  });
});

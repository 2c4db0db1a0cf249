import { diagonal, expectClose, flipped, frobenius, plus, scaled, times, valuesOf, view } from "../../__tests__/naive";
import { Equation } from "../../equation/equation";
import { Flow, Interval } from "../../equation/flow";
import { LinearFlow } from "../../equation/linear-flow";
import { LinearPart } from "../../equation/linear/linear-part";
import { StepPlan } from "../../equation/source/forcing";
import { Riesz } from "../../equation/linear/riesz";
import { CubicReaction } from "../../equation/reaction/cubic";
import { GridReaction } from "../../equation/reaction-flows";
import { Field } from "../../fields/field";
import { Store } from "../../fields/store";
import { Axis, Boundary } from "../../grid/axis";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { currentArena, mark, release } from "../../runtime/arena";
import { Lbdf2 } from "../lbdf2";
import { Lie } from "../lie";
import { LowRank } from "../low-rank";
import { LowRankLie } from "../lowrank-lie";
import { LowRankStrang } from "../lowrank-strang";
import { Scheme } from "../scheme";
import { Strang } from "../strang";

const END: f64 = 0.5;

afterEach(() => currentArena().reset());

/** The values at END after equal steps, taken as a control takes them. */
function solve(scheme: Scheme, start: Field, steps: i32): Matrix {
  const state = new Store();
  state.put(start);
  scheme.prepare(state.field, END / steps);
  for (let step = 0; step < steps; step++) {
    const top = mark();
    scheme.keep(state, scheme.step(state.field, (END * step) / steps, END / steps, 0)!);
    release(top);
  }
  return valuesOf(scheme.finish(state.field, END)!);
}

/** From the errors with `steps` and with twice as many. */
function observedOrder(create: () => Scheme, start: Field, exact: Matrix, steps: i32): f64 {
  const coarse = frobenius(plus(solve(create(), start, steps), scaled(exact, -1)));
  return Math.log2(coarse / frobenius(plus(solve(create(), start, 2 * steps), scaled(exact, -1))));
}

function onGrid(values: Matrix): Field {
  return Field.onGrid(Tensor.of(values));
}

/** x yᵀ */
function factored(x: Matrix, y: Matrix): Field {
  return new Field(Tensor.of(Matrix.identity(x.cols, x.cols)), [x, y]).orthonormalize();
}

/** u′ = N u for the 2 × 2 matrix N with a single 1, off the diagonal in this row. N² = 0, so exp(τN) = I + τN. */
class Shear extends Flow {
  calls: i32 = 0;
  /** It cannot be followed for longer than this. */
  limit: f64 = Infinity;

  constructor(private readonly row: i32) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    const tau = over.duration;
    if (tau > this.limit) return null;
    this.calls++;
    const exponential = Matrix.identity(2, 2);
    exponential.set(this.row, 1 - this.row, tau, 0);
    return onGrid(times(exponential, u.core.entries));
  }
}

function identity(): Field {
  return onGrid(Matrix.identity(2, 2));
}

/** The flow of the sum of both shears over END. */
function hyperbolicRotation(): Matrix {
  const result = diagonal([Math.cosh(END), Math.cosh(END)]);
  result.set(0, 1, Math.sinh(END), 0);
  result.set(1, 0, Math.sinh(END), 0);
  return result;
}

describe("splittings of two shears that do not commute", () => {
  test("Lie has order 1", () => {
    const order = observedOrder(() => new Lie(new Shear(0), new Shear(1)), identity(), hyperbolicRotation(), 32);
    expect(order).toBeCloseTo(1, 1);
  });

  test("Lie takes its first flow first", () => {
    expect(solve(new Lie(new Shear(0), new Shear(1)), identity(), 1).re(1, 1)).toBe(1 + END * END);
  });

  test("Strang has order 2", () => {
    const order = observedOrder(() => new Strang(new Shear(0), new Shear(1)), identity(), hyperbolicRotation(), 32);
    expect(order).toBeCloseTo(2, 2);
  });

  test("Strang's pending half step gives what finished steps give, in one outer flow for each step", () => {
    const lengths = [0.1, 0.3, 0.05, 0.2];
    const outer = new Shear(0);
    const merging = new Strang(outer, new Shear(1));
    const finishing = new Strang(new Shear(0), new Shear(1));
    let merged = identity();
    let finished = identity();
    for (let k = 0; k < lengths.length; k++) {
      merged = merging.step(merged, 0, lengths[k], 0)!;
      finished = finishing.finishedStep(finished, 0, lengths[k])!;
      expect(merging.pendingHalfStep).toBe(lengths[k] / 2);
      expect(finishing.pendingHalfStep).toBe(0);
    }
    expectClose(valuesOf(merging.finish(merging.finish(merged, 0)!, 0)!), valuesOf(finished));
    expect(outer.calls).toBe(lengths.length + 1);
  });

  test("a step fails if a flow does, and Strang's half step then stays pending", () => {
    const limited = new Shear(0);
    limited.limit = 0.2;
    expect(new Lie(limited, new Shear(1)).step(identity(), 0, 1, 0) == null).toBe(true);
    const strang = new Strang(limited, new Shear(1));
    const u = strang.step(identity(), 0, 0.25, 0)!;
    expect(strang.step(u, 0, 0.25, 0) == null).toBe(true);
    expect(strang.pendingHalfStep).toBe(0.125);
  });
});

const ETA: f64 = 0.7;
const KAPPA: f64 = 0.8;
const XI: f64 = -1.7;
const GAMMA: f64 = 0.6;
const ROWS = 8;
const COLS = 6;

/** On a periodic square of side 2π, with orders 1.5 and 1.2. */
function equation(nu: f64, eta: f64, kappa: f64 = KAPPA): Equation {
  const x = new Axis(0, 2 * Math.PI, ROWS, Boundary.Periodic);
  const y = new Axis(0, 2 * Math.PI, COLS, Boundary.Periodic);
  const linear = new LinearPart([new Riesz(x, 1.5, 2, nu, eta), new Riesz(y, 1.2, 2, nu, eta)]);
  return new Equation([x, y], linear, new CubicReaction(kappa, XI, GAMMA));
}

function linearFlow(equation: Equation): LinearFlow {
  return new LinearFlow(equation, new StepPlan(END, 1), 1);
}

function fullStrang(equation: Equation): Scheme {
  return new Strang(new GridReaction(equation), linearFlow(equation));
}

function lowRankLie(equation: Equation, substeps: i32): LowRank {
  return new LowRankLie(equation, linearFlow(equation), substeps);
}

function lowRankStrang(equation: Equation, substeps: i32): LowRank {
  return new LowRankStrang(equation, linearFlow(equation), substeps);
}

/** The solution at END of u′ = (gain + i turn) u − (κ + iξ)|u|²u at each point. */
function pointwiseSolution(start: Matrix, gain: f64, turn: f64, kappa: f64 = KAPPA): Matrix {
  const result = Matrix.create(start.rows, start.cols);
  for (let j = 0; j < start.cols; j++) {
    for (let i = 0; i < start.rows; i++) {
      const w = (start.abs2(i, j) * Math.expm1(2 * gain * END)) / (2 * gain);
      const integral = kappa == 0 ? w : Math.log1p(2 * kappa * w) / (2 * kappa);
      const size = Math.sqrt(start.abs2(i, j)) * Math.exp(gain * END - kappa * integral);
      const angle = Math.atan2(start.im(i, j), start.re(i, j)) + turn * END - XI * integral;
      result.set(i, j, size * Math.cos(angle), size * Math.sin(angle));
    }
  }
  return result;
}

function wave(size: i32, waveNumber: i32): Matrix {
  const column = Matrix.create(size, 1);
  for (let i = 0; i < size; i++) {
    column.set(i, 0, Math.cos((2 * Math.PI * waveNumber * i) / size), Math.sin((2 * Math.PI * waveNumber * i) / size));
  }
  return column;
}

/** 0.9 exp(i (2x − y)), which stays a plane wave. */
function planeWave(): Field {
  return factored(scaled(wave(ROWS, 2), 0.9), wave(COLS, -1));
}

function planeWaveAtEnd(nu: f64): Matrix {
  const eigenvalue = Math.pow(2, 1.5) + 1;
  return pointwiseSolution(valuesOf(planeWave()), GAMMA - nu * eigenvalue, -ETA * eigenvalue);
}

describe("on a plane wave", () => {
  test("Strang on the full grid has order 2", () => {
    const start = onGrid(valuesOf(planeWave()));
    expect(observedOrder(() => fullStrang(equation(0.3, ETA)), start, planeWaveAtEnd(0.3), 16)).toBeCloseTo(2, 1);
  });

  test("LBDF2 has order 2", () => {
    const start = onGrid(valuesOf(planeWave()));
    expect(observedOrder(() => new Lbdf2(equation(0.3, ETA)), start, planeWaveAtEnd(0.3), 64)).toBeCloseTo(2, 1);
  });

  test("low-rank Lie has order 1, and low-rank Strang order 2", () => {
    const exact = planeWaveAtEnd(0.3);
    expect(observedOrder(() => lowRankLie(equation(0.3, ETA), 2), planeWave(), exact, 16)).toBeCloseTo(1, 1);
    expect(observedOrder(() => lowRankStrang(equation(0.3, ETA), 2), planeWave(), exact, 16)).toBeCloseTo(2, 1);
  });

  test("with ν = 0 the flows commute, and both have only the error of RK4", () => {
    const exact = planeWaveAtEnd(0);
    expect(observedOrder(() => lowRankLie(equation(0, ETA), 1), planeWave(), exact, 32)).toBeCloseTo(4, 0);
    expect(observedOrder(() => lowRankStrang(equation(0, ETA), 1), planeWave(), exact, 32)).toBeCloseTo(4, 0);
    expectClose(solve(lowRankLie(equation(0, ETA), 400), planeWave(), 1), exact, 1e-11);
    expectClose(solve(lowRankStrang(equation(0, ETA), 400), planeWave(), 1), exact, 1e-11);
  });
});

/** Entries of modulus 1, one in each row. The reaction keeps K Bᵀ in this form, for any K. */
function disjointColumns(rows: i32, cols: i32): Matrix {
  const basis = Matrix.zeros(rows, cols);
  for (let i = 0; i < rows; i++) basis.set(i, i % cols, Math.cos(i), Math.sin(i));
  return basis;
}

function expectExactStep(start: Field): void {
  const exact = pointwiseSolution(valuesOf(start), GAMMA, 0);
  expectClose(solve(lowRankLie(equation(0, 0), 300), start, 1), exact, 1e-9, "Lie");
  expectClose(solve(lowRankStrang(equation(0, 0), 300), start, 1), exact, 1e-9, "Strang");
}

describe("the projector splitting", () => {
  test("is exact in one step where the reaction keeps the rank and moves one basis", () => {
    expectExactStep(factored(scaled(view(ROWS, 3), 0.7), disjointColumns(COLS, 3)));
    expectExactStep(factored(disjointColumns(ROWS, 3), scaled(view(COLS, 3), 0.7)));
  });

  test("stays exact with a singular S", () => {
    const x = Matrix.zeros(ROWS, 3);
    for (let i = 0; i < ROWS; i++) x.set(i, 0, Math.sin(i + 1), 0.3);
    expectExactStep(factored(x, disjointColumns(COLS, 3)));
  });

  test("has order 1, or 2 in its symmetric form, where the reaction keeps the rank and moves both", () => {
    // u = p(x) + i q(y) has |u|² = p² + q², so with κ = 0 the reaction only multiplies its rows and columns by phases.
    const x = Matrix.create(ROWS, 2);
    const y = Matrix.create(COLS, 2);
    for (let i = 0; i < ROWS; i++) for (let k = 0; k < 2; k++) x.set(i, k, k == 0 ? Math.sin(i) : 1, 0);
    for (let j = 0; j < COLS; j++) for (let k = 0; k < 2; k++) y.set(j, k, 1 - k, k * Math.cos(j));
    const exact = pointwiseSolution(times(x, flipped(y)), GAMMA, 0, 0);
    const start = factored(x, y);
    expect(observedOrder(() => lowRankLie(equation(0, 0, 0), 2), start, exact, 32)).toBeGreaterThan(0.9);
    expect(observedOrder(() => lowRankStrang(equation(0, 0, 0), 2), start, exact, 32)).toBeGreaterThan(1.9);
  });

  test("leaves the state that it starts from as it was", () => {
    const u = planeWave();
    const before = valuesOf(u);
    lowRankStrang(equation(0.3, ETA), 1).step(u, 0, 0.1, 0);
    expectClose(valuesOf(u), before, 0);
  });
});

import { expectClose, flipped, scaled, times, view } from "../../../__tests__/naive";
import { Field } from "../../../fields/field";
import { isReal } from "../../../linalg/blas";
import { Matrix } from "../../../linalg/matrix";
import { qr } from "../../../linalg/qr";
import { Tensor } from "../../../linalg/tensor";
import { currentArena } from "../../../runtime/arena";
import { CubicReaction } from "../cubic";
import { ReactionOnLines } from "../on-lines";
import { rungeKutta } from "./dense";

const REACTION = new CubicReaction(0.8, -1.7, 0.6);
const RANK = 5;
const TAU = 0.02;
/** Fewer than either axis has. */
const LIMIT = 60;

afterEach(() => currentArena().reset());

/** Bumps times polynomials, which turn at this `frequency`. The last `rough` columns are random. */
function columns(rows: i32, rough: i32 = 0, frequency: f64 = 2): Matrix {
  const a = view(rows, RANK);
  for (let j = 0; j < RANK - rough; j++) {
    for (let i = 0; i < rows; i++) {
      const x = (2.0 * i) / rows - 1;
      const size = Math.pow(x, j) * Math.exp(-2 * x * x);
      a.set(i, j, size * Math.cos(frequency * x * x), size * Math.sin(frequency * x * x));
    }
  }
  return a;
}

/** Each column counts a tenth as much as the one before, and the last `empty` ones not at all. */
function field(x: Matrix, y: Matrix, empty: i32 = 0): Field {
  const core = Matrix.zeros(RANK, RANK);
  for (let k = 0; k < RANK - empty; k++) core.set(k, k, 30 * Math.pow(0.1, k), 0);
  return new Field(Tensor.of(core), [qr(x).q, qr(y).q]);
}

function startOf(u: Field, axis: i32): Matrix {
  return times(u.bases[axis], axis == 0 ? u.core.entries : flipped(u.core.entries));
}

/** K, L and S from u, each against the whole grid. */
function expectExact(u: Field, limit: i32 = LIMIT, change: f64 = TAU): void {
  const lines = new ReactionOnLines(REACTION, u, change, 2, limit);
  for (let axis = 0; axis < 2; axis++) {
    const k = startOf(u, axis);
    const expected = rungeKutta(REACTION, k, TAU, 2, null, u.bases[1 - axis]);
    expect(lines.advanceRows(k, u, axis, TAU)).toBe(true);
    expectClose(k, expected, 1e-13);
  }
  const expected = rungeKutta(REACTION, u.core.entries, -TAU, 2, u.bases[0], u.bases[1]);
  expect(lines.advanceCore(u, -TAU)).toBe(true);
  expectClose(u.core.entries, expected, 1e-13);
}

describe("the substeps on a few lines", () => {
  test("are those on the whole grid, for smooth bases", () => expectExact(field(columns(101), columns(88))));

  test("take all lines of a short axis", () => expectExact(field(columns(101), columns(9, 3))));

  test("find a feature that is one line wide", () => {
    const x = columns(101);
    const y = columns(88);
    x.set(17, 3, 0.01, 0);
    y.set(71, 4, 0, 0.01);
    expectExact(field(x, y));
  });

  test("add the lines that only the stages call for", () => expectExact(field(columns(101), columns(88)), LIMIT, 0));

  test("follow a rough column that starts with no weight and gains some", () =>
    expectExact(field(columns(101, 1), columns(120, 1), 1), 100));

  test("keep a real solution real", () => {
    const u = field(columns(101, 0, 0), columns(88, 0, 0));
    const k = startOf(u, 0);
    expect(new ReactionOnLines(new CubicReaction(1, 0, 1), u, TAU, 1, LIMIT).advanceRows(k, u, 0, TAU)).toBe(true);
    expect(isReal(k)).toBe(true);
  });

  test("let a row grow that is too faint to be noticed", () => {
    const u = field(columns(101), columns(88));
    for (let j = 0; j < RANK; j++) u.bases[0].set(50, j, 1e-30, 0);
    const k = startOf(u, 0);
    const expected = rungeKutta(REACTION, k.rowRange(50, 1), TAU, 1, null, u.bases[1]);
    expect(new ReactionOnLines(REACTION, u, TAU, 1, LIMIT).advanceRows(k, u, 0, TAU)).toBe(true);
    expectClose(k.rowRange(50, 1), expected);
  });

  test("refuse rough bases, and stages that overflow, and then change nothing", () => {
    for (let rough = 0; rough <= RANK; rough += RANK) {
      const u = field(columns(101), columns(88, rough));
      const tau = rough ? TAU : 1e100;
      const k = startOf(u, 0);
      const core = scaled(u.core.entries);
      expect(new ReactionOnLines(REACTION, u, TAU, 1, LIMIT).advanceRows(k, u, 0, tau)).toBe(false);
      expect(new ReactionOnLines(REACTION, u, TAU, 1, LIMIT).advanceCore(u, tau)).toBe(false);
      expectClose(k, startOf(u, 0), 0);
      expectClose(u.core.entries, core, 0);
    }
  });
});

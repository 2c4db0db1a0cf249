// The warnings about seams, and their absence for noise, for each form that initial values can have.
import { describe, expect, test } from "vitest";
import { gridCoordinates, gridShape } from "../../src/problem/grid.js";
import { initialWarnings } from "../../src/problem/initial-warnings/index.js";
import { PRESETS } from "../../web/presets.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { evaluate, evaluator, resolved } from "./problems.js";

const TURN = [0, 2 * Math.PI];
const WIDE = [-20, 20];

const cube = (side, intervals, boundary, axes = 2) => ({
  domain: Array(axes).fill(side),
  intervals: Array(axes).fill(intervals),
  boundary,
  accuracy: 2,
});
const warningsOf = (initial, grid) => initialWarnings(resolved({ equation: { orders: 2 }, grid, initial }), evaluator);
const linspace = ([low, high], count) =>
  Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1));
const arrayOn = (text, lists) => ({ shape: lists.map((list) => list.length), data: evaluate(text, lists) });

const FORMS = {
  "a formula": (text) => text,
  "an array": (text, grid) => arrayOn(text, gridCoordinates(grid)),
  "an array with the boundary": (text, { domain, intervals }) =>
    arrayOn(
      text,
      domain.map((side, axis) => linspace(side, intervals[axis] + 1)),
    ),
  "a function": (text, grid) => {
    const [lists, shape] = [gridCoordinates(grid), gridShape(grid)];
    const values = evaluate(text, lists);
    return (...point) => {
      const entry = lists.reduce((sum, list, axis) => sum * shape[axis] + list.indexOf(point[axis]), 0);
      return [values[2 * entry], values[2 * entry + 1]];
    };
  },
};

describe.each(Object.keys(FORMS))("%s", (form) => {
  const on = (text, ...box) => warningsOf(FORMS[form](text, cube(...box)), cube(...box));

  test.each([
    ["tanh(x)", WIDE, 128, 2, "200% of its peak at the periodic seam, where x = 20 meets x = -20"],
    ["tanh(y) + 0.01 * noise(1)", WIDE, 64, 2, "where y = 20 meets"],
    ["sech(x / 3) * sech(y / 3) * tanh(z)", WIDE, 32, 3, "where z = 20 meets"],
    ["exp(4.1i * x)", TURN, 32, 2, "where x = 6.283185307 meets x = 0"],
    ["1 + 0.01 * cos(1.3 * y)", TURN, 32, 2, "where y ="],
    ["sech(x - 18) * sech(y)", WIDE, 256, 2, "where x ="],
  ])("%s jumps at a seam", (text, side, intervals, axes, words) => {
    expect(on(text, side, intervals, "periodic", axes)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ["exp(4i * x)", TURN, 16, 2],
    ["cos(x) + 0.2 * cos(7 * x + y)", TURN, 32, 2],
    ["sin(x) * sin(y) * exp(i * cos(z))", TURN, 16, 3],
    ["exp(20 * cos(x - 0.3))", TURN, 32, 2],
    ["tanh(7 * sin(x + y + 0.1))", TURN, 64, 2],
    ["sech(x) * exp(i * x)", [-10, 10], 64, 2],
    ["x^2", [-1, 1], 32, 2],
    ["1", TURN, 2, 2],
  ])("%s joins up", (text, side, intervals, axes) => {
    expect(on(text, side, intervals, "periodic", axes)).toEqual([]);
  });

  describe.each(["dirichlet", "periodic"])("on a %s grid", (boundary) => {
    test.each([
      ["0.01 * noise(1)", 16, 2],
      ["0.01 * noise(1)", 128, 2],
      ["0.01 * noise(1)", 24, 3],
      ["rand(2)", 64, 2],
      ["exp(2i * pi * rand(3))", 64, 2],
      ["sech(x / 2) * sech(y / 2) + 0.1 * randn(4)", 128, 2],
    ])("the noise in %s at N = %d, with %d axes, is taken as meant", (text, intervals, axes) => {
      expect(on(text, WIDE, intervals, boundary, axes)).toEqual([]);
    });
  });

  test.each([
    ["1 + 0.01 * noise(1)", "far from zero at a wall"],
    ["sech(x) * sech(y) * cos(8 * y) + 0.001 * noise(1)", "too fine for the grid along y"],
    ["exp(-100 * (x^2 + y^2)) + 0.001 * noise(1)", "too fine for the grid along x and y"],
  ])("noise does not hide the fault of %s", (text, words) => {
    expect(on(text, [-10, 10], 64, "dirichlet")).toEqual([expect.stringContaining(words)]);
  });
});

test.each([2, 4, 7, 8, 11, 1000, 100_000])("noise in a formula gets no warning at N = %d", (intervals) => {
  for (const text of ["0.01 * noise(1)", "rand(1)", "noise(2) / abs(noise(2))"]) {
    expect(warningsOf(text, cube(WIDE, intervals, "dirichlet"))).toEqual([]);
  }
});

describe("an array from linspace(low, high, N)", () => {
  const grid = cube(TURN, 32, "periodic");
  const [points] = gridCoordinates(grid);
  const WAVES = ["exp(4i * x)", "exp(9i * x)", "sin(x) * cos(y)", "cos(x)", "1 + 0.01 * cos(2 * x)"];

  test.each(WAVES)("of %s has its first point twice", (text) => {
    expect(warningsOf(arrayOn(text, [linspace(TURN, 32), points]), grid)).toEqual([
      expect.stringMatching(/along x with a copy of its first point.* Set grid.intervals to 31 for x/),
    ]);
  });

  test("is found in single precision and on a third axis", () => {
    const { shape, data } = arrayOn("cos(x) * exp(2i * z)", [points, points, linspace(TURN, 32)]);
    expect(warningsOf({ shape, data: Float32Array.from(data) }, cube(TURN, 32, "periodic", 3))).toEqual([
      expect.stringContaining("along z with a copy"),
    ]);
  });

  test("gets no warning once the advice is followed", () => {
    const array = arrayOn("exp(4i * x - i * y)", [linspace(TURN, 32), linspace(TURN, 32)]);
    const advised = warningsOf(array, grid).map((warning) => Number(/intervals to (\d+)/.exec(warning)[1]));
    expect(warningsOf(array, { ...grid, intervals: advised })).toEqual([]);
  });

  test.each(WAVES)("is not mistaken for %s at the centres of the cells", (text) => {
    const centres = points.map((point) => point + Math.PI / 32);
    expect(warningsOf(arrayOn(text, [centres, centres]), grid)).toEqual([]);
  });
});

test("a formula that is not finite at the high end alone has no jump to report", () => {
  expect(warningsOf("1 + 0 / (x - 20)", cube(WIDE, 16, "periodic"))).toEqual([]);
});

test.each(PRESETS)("the page's preset $name gets none", ({ problem }) => {
  expect(initialWarnings(resolveProblem(problem).problem, evaluator)).toEqual([]);
});

describe("each axis is judged by its own boundary", () => {
  describe.each(["a formula", "an array", "a function"])("in %s", (form) => {
    const on = (text, grid) => warningsOf(FORMS[form](text, grid), grid);

    test.each([
      ["tanh(x)", "dirichlet", ["far from zero at a wall in x (100%"]],
      ["tanh(x)", "periodic", ["jumps by about 200%"]],
      ["tanh(x)", "neumann", []],
      ["x", "neumann", []],
      ["sech(x) * cos(8 * x)", "neumann", ["too fine for the grid along x"]],
      // A scan of every third point would miss this peak, and take the plateau for all there is.
      ["0.01 + exp(-3 * (x - 1)^2)", "dirichlet", []],
    ])("%s on one %s axis", (text, boundary, words) => {
      expect(on(text, cube(WIDE, 128, boundary, 1))).toEqual(words.map((part) => expect.stringContaining(part)));
    });

    test.each(["dirichlet", "periodic", "neumann"])("zero and noise get no warning on one %s axis", (boundary) => {
      const noises = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].flatMap((seed) => [`rand(${seed})`, `randn(${seed})`]);
      for (const text of ["0", ...noises]) expect(on(text, cube(WIDE, 128, boundary, 1))).toEqual([]);
    });

    test("a wall and a seam are both found, and the Neumann axis between them is not blamed", () => {
      expect(on("(30 + x) * (30 + y) * (30 + z)", cube(WIDE, 16, ["periodic", "neumann", "dirichlet"], 3))).toEqual([
        expect.stringMatching(/wall in z .* "periodic" or "neumann" for z/),
        expect.stringContaining("seam, where x = 20"),
      ]);
    });
  });
});

test.each([
  ["1", "u * sech(x)", []],
  ["sech(x)", "u + 1", [expect.stringContaining("far from zero")]],
  ["sech(x)", "u * exp(8i * x)", [expect.stringContaining("too fine")]],
  ["sech(x)", "u + 0.1 * noise(1)", []],
])("the array %s with the formula %s is judged by what results", (text, expression, warnings) => {
  const grid = cube(WIDE, 128, "dirichlet", 1);
  const contents = FORMS["an array with the boundary"](text, grid);
  expect(warningsOf({ file: "u0.npy", contents, expression }, grid)).toEqual(warnings);
});

test("a start from exact is judged at time.start, under that name", () => {
  const problem = {
    equation: { orders: 2 },
    grid: cube(WIDE, 128, "dirichlet", 1),
    initial: undefined,
    exact: "sech(x - t)",
  };
  const from = (start) => initialWarnings(resolved({ ...problem, time: { start, end: 30 } }), evaluator);
  expect([from(0), from(20)]).toEqual([[], [expect.stringMatching(/^exact at t = 20 is far from zero at a wall/)]]);
});

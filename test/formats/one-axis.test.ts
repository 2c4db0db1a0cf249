/** Initial values for one axis, in the forms that users save them in, and arrays on Neumann axes. */
import { describe, expect, test } from "vitest";
import { readInitialValues } from "../../src/formats/initial-values.js";
import { firstUnknowns } from "../../src/problem/array-fit.js";
import { codeBlocks } from "../e2e/manual.js";
import { refusalOf } from "../problem/problems.js";
import { mat, memorySource, npy, npz } from "./builders.js";

const line = (boundary, intervals = 6, domain = [0, 3]) => ({ domain: [domain], intervals: [intervals], boundary });
const PERIODIC = line("periodic");
const X = [0, 0.5, 1, 1.5, 2, 2.5];
const RE = [1, 0.75, -0.05, 2.5, -3, 0.125];
const IM = [0.5, -1, 0.25, 4, 0, -0.5];
const COUNT = [0, 1, 2, 3, 4, 5];
const REAL = RE.flatMap((re) => [re, 0]);
const COMPLEX = RE.flatMap((re, k) => [re, IM[k]]);

const columns = (lists, separator = ",") => lists[0].map((_, k) => lists.map((list) => list[k]).join(separator));
const csv = (...lists) => columns(lists).join("\n");
const vector = (values) => npy("<f8", [values.length], values);

function read(file, grid = PERIODIC, variable = undefined) {
  const { contents, warnings } = readInitialValues(memorySource("a", Buffer.from(file)), variable, grid);
  return { shape: contents.shape, data: [...contents.data], warnings };
}

test.each([
  [".npy", vector(RE), REAL],
  ["a complex column in .npy", npy("<c16", [6, 1], COMPLEX), COMPLEX],
  ["x beside u in .npy", npy("<f8", [6, 2], [...X, ...RE], true), REAL],
  ["x above u in .npy", npy("<f8", [2, 6], [...X, ...RE]), REAL],
  ["x, y and the domain in .npz", npz({ x: vector(X), y: vector(RE), domain: vector([0, 3]) }), REAL],
  [
    "a row beside a column x in .mat",
    mat([
      { name: "x", shape: [6, 1], re: X },
      { name: "u0", shape: [1, 6], re: RE, im: IM },
    ]),
    COMPLEX,
  ],
  [
    "Octave's text with a range",
    "# name: x\n# type: double_range\n# base, limit, increment\n0 2.5 0.5\n\n" +
      `# name: u \n# type: matrix \n# rows: 1\n# columns: 6\n ${RE.join(" ")}\n`,
    REAL,
  ],
  ["one column", csv(RE), REAL],
  ["one row", RE.join(", "), REAL],
  ["one column under a name", `u0\n${csv(RE)}`, REAL],
  ["one column that R calls x", `"","x"\n${csv([1, 2, 3, 4, 5, 6], RE)}`, REAL],
  ["one column with decimal commas", `u\n${csv(RE).replaceAll(".", ",")}`, REAL],
  ["one complex column", RE.map((re, k) => `(${re},${IM[k]})`).join("\n"), COMPLEX],
  ["x beside u, whose first row is 0,1", csv(X, RE), REAL],
  ["x above u", `${X.join(" ")}\n${RE.join(" ")}`, REAL],
  ["row numbers, x and u", csv(COUNT, X, RE), REAL],
  ["u beside x, by name", `u,x [mm]\n${csv(RE, X)}`, REAL],
  ["another name for x", `tau,A\n${csv(X, RE)}`, REAL],
  ["a comment that names nothing", `# real part\n${csv(X, RE)}`, REAL],
  ["savetxt's header", `# x Re(u) Im(u)\n${columns([X, RE, IM], " ").join("\n")}`, COMPLEX],
  ["the imaginary part first", `imag,real\n${csv(IM, RE)}`, COMPLEX],
  ["pandas' index", `,x,re,im\n${csv(COUNT, X, RE, IM)}`, COMPLEX],
  ...["u_re,u_im", "ur,ui", "uReal,uImag", "Real part,Imaginary part", "reu,imu", "psi.real,psi.imag"].map((names) => [
    `the names ${names}`,
    `x,${names}\n${csv(X, RE, IM)}`,
    COMPLEX,
  ]),
])("%s is read with no warning", (_, file, data) => {
  expect(read(file)).toEqual({ shape: [6], data, warnings: [] });
});

test.each([
  ["pandas' column numbers", `0,1\n${csv(X, RE)}`, /first line.* skipped/],
  ["pandas' Series", `,0\n${csv(COUNT, RE)}`, /skipped as a heading/],
  ["a title", `Run 7\nx,u\n${csv(X, RE)}`, /up to line 2 is skipped/],
  ["a mistyped first value", `1.5.\n${csv(RE)}`, /up to line 1 is skipped/],
  ["an empty first cell", `u\n""\n${csv(RE)}`, /line 2 has no value/],
  ["a named column with no values", `x,re,im\n${csv(X, RE)}`, /line 1 names 3 columns, but the rows have 2/],
  ["an empty cell", csv(RE).replace("\n", "\n\n"), /line 2 has no value/],
  ["x of another domain", csv([-3, -2, -1, 0, 1, 2], RE), /x in a runs from -3 to 2, but grid.domain has \[0, 3\]/],
  ["x that falls", csv(X.toReversed(), RE), /x in a runs from 2.5 to 0/],
  ["another vector", npz({ u: vector([1, 2, 3, 4]), k: vector(RE) }), /k in a is taken, and not u/],
])("%s gets a warning", (_, file, warning) => {
  expect(read(file)).toEqual({ shape: [6], data: REAL, warnings: [expect.stringMatching(warning)] });
});

test.each([
  ["two columns without names", csv(RE, IM), /2 columns, and does not say what they are.* such as re,im/],
  ["the same beside x", csv(X, RE, IM), /2 columns beside x.* such as x,re,im/],
  ["two rows in .npy", npy("<f8", [2, 6], [...RE, ...IM]), /2 rows.* Save u alone/],
  ["a modulus and a phase that is x", `abs,phase\n${csv(RE, X)}`, /abs .* and phase .* Name one in initial.variable/],
  ["parts of two things", `u_re,v_im\n${csv(RE, IM)}`, /several arrays/],
  ["words that only start as the parts do", `result,impulse\n${csv(RE, IM)}`, /several arrays/],
  ["a column under 0", `0\n${csv(RE.map((re) => re.toFixed(3)))}`, /value or the heading that pandas writes/],
  ["a missing first value", `N/A\n${csv(RE)}`, /line 1, column 1: "N\/A" is not a number/],
  ["many states", npy("<f8", [5, 6], Array(30).fill(1)), /5 × 6, but this grid needs a vector of 6 .* one row/],
  ["x alone", npz({ x: vector(X), n: npy("<f8", [], [6]) }), /None fits/],
  [
    "too many rows",
    csv([...X, 3, 3.5], [...RE, 1, 2]),
    /u is a vector of 8.* = 7 if it has the boundary.* or 8 if not/,
  ],
])("%s is refused", (_, file, message) => {
  expect(refusalOf(() => read(file)).message).toMatch(message);
});

test("x beside an empty column does not pass for the values in silence", () => {
  expect(read(X.map((x) => `${x.toFixed(1)},`).join("\n")).warnings).toEqual([
    expect.stringContaining("as x would be"),
  ]);
});

test("the columns in the manual are read as written", () => {
  const table = codeBlocks("problem-files.md", "text").find((text) => text.startsWith("x,"));
  expect(read(table, line("neumann", 2, [0, 1]))).toEqual({ shape: [2], data: [1, 0, 0.5, -0.5], warnings: [] });
});

test("initial.variable names a column", () => {
  expect(read(`x,before,after\n${csv(X, IM, RE)}`, PERIODIC, "after")).toEqual({
    shape: [6],
    data: REAL,
    warnings: [],
  });
});

test("between walls, a first 0 is the value at the wall, and a first 0,1 above the unknowns is a heading", () => {
  const walls = line("dirichlet");
  expect(read("0\n0.5\n1.5\n2.5\n1.5\n0.5\n1e-16", walls).shape).toEqual([7]);
  expect(read(`0,1\n${csv(X.slice(1), RE.slice(1))}`, walls).data).toEqual(REAL.slice(2));
});

describe("on a Neumann axis", () => {
  const centres = X.map((x) => x + 0.25);

  test("the ends of the cells are refused, with the way out", () => {
    for (const file of [vector([...RE, 1]), csv([...X, 3], [...RE, 1])]) {
      expect(refusalOf(() => read(file, line("neumann"))).message).toMatch(
        /needs a vector of 6\. Along x, .* centres of the cells.* average .* grid.intervals = 7\.$/,
      );
    }
  });

  test("stored coordinates must be the centres, or the ends of their cells", () => {
    const warningsWith = (x) => read(npz({ x: vector(x), u: vector(RE) }), line("neumann")).warnings;
    expect([warningsWith(centres), warningsWith([...X, 3])]).toEqual([[], []]);
    expect(warningsWith(X)).toEqual([expect.stringContaining("6 centres of cells run from 0.25 to 2.75")]);
  });

  test("the other axes may still have their boundary points", () => {
    const grid = {
      domain: Array(3).fill([0, 1]),
      intervals: [3, 4, 2],
      boundary: ["dirichlet", "neumann", "periodic"],
    };
    const box = (...shape) => npy("<f8", shape, [...Array(shape[0] * shape[1] * shape[2]).keys()]);
    // The first unknown along x, y and z, as an entry of the file.
    for (const [shape, entry] of [
      [[2, 4, 2], 0],
      [[4, 4, 2], 8],
      [[2, 4, 3], 0],
      [[4, 4, 3], 12],
    ]) {
      const array = read(box(...shape), grid);
      const [i, j, k] = firstUnknowns(array.shape, grid);
      const at = (j, k) => array.data[2 * ((i * array.shape[1] + j) * array.shape[2] + k)];
      expect([at(j, k), at(j + 1, k + 1)]).toEqual([entry, entry + shape[2] + 1]);
    }
    expect(refusalOf(() => read(box(4, 5, 3), grid)).message).toMatch(/Along y, .* = \[3, 5, 2\]/);
  });
});

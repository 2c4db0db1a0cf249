import fc from "fast-check";
import { expect, test } from "vitest";
import { listArrays } from "../../src/formats/array-file.js";
import { readArray } from "../../src/formats/stored-array.js";
import { codeBlocks } from "../e2e/manual.js";
import { refusalOf } from "../problem/problems.js";
import { memorySource } from "./builders.js";

const list = (text) => listArrays(memorySource("u0.csv", Buffer.from(text)), 2);

function read(text) {
  const [array] = list(text);
  const { shape, data } = readArray(array);
  return { shape, data: [...data], remark: array.remark };
}

const CSV = "0.5,-2,1250\n4,0.001,-6.25\n";
const TABLE = { shape: [2, 3], data: [0.5, -2, 1250, 4, 0.001, -6.25].flatMap((value) => [value, 0]) };

test.each([
  ["commas", CSV],
  ["commas and spaces", CSV.replaceAll(",", ", ")],
  ["aligned columns", "   5.0e-01  -2.0e+00   1.25e+03\n   4.0e+00   1.0e-03  -6.25e+00"],
  ["tabs", CSV.replaceAll(",", "\t")],
  ["semicolons and decimal commas", "0,5;-2;1250\r\n4;0,001;-6,25\r\n"],
  ["spaces and decimal commas", "0,5 -2 1250\n4 0,001 -6,25"],
  ["quotes", '"0.5","-2","1250"\r"4","0.001","-6.25"'],
  [
    "comments, blank lines and empty cells at the end",
    "# x down, y across\n\n0.5,-2,1250,,\n,,,,\n% more\n4,0.001,-6.25,,",
  ],
  ["Fortran's exponents", ".5 -2. 1.25D+03\n+4 1d-3 -6.25"],
  ["typographic minus signs and full-width digits", "０．５,−2,1250\n4,0.001,−6.25"],
  ["a byte-order mark", `\ufeffsep=,\n${CSV}`],
  ["UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le")],
])("a table with %s", (_, text) => {
  expect(read(text)).toEqual(TABLE);
});

test.each([
  ["names", `Run 7\ny0,y1,y2\n${CSV}`, "up to line 2"],
  ["pandas' column numbers", `0,1,2\n${CSV}`, "up to line 1"],
  ["pandas' column and row numbers", ",0,1,2\n0,0.5,-2,1250\n1,4,0.001,-6.25", "the first column"],
])("a heading of %s is skipped, with a remark", (_, text, remark) => {
  expect(read(text)).toEqual({ ...TABLE, remark: expect.stringContaining(remark) });
});

test("the table in the manual is read as written", () => {
  const [table] = codeBlocks("problem-files.md", "text");
  expect(read(table)).toEqual({ shape: [2, 3], data: [0.5, 0, 0.001, 0, 1, 2, -2, 0, 1, 2, 0, 0] });
});

test("what may be read in another way gets a remark", () => {
  expect(read("0,1,2\n1,2,3")).toMatchObject({ shape: [2, 3], remark: expect.stringContaining("taken as values") });
  expect(read("1.125\t2")).toMatchObject({ data: [1.125, 0, 2, 0], remark: expect.stringContaining("decimal point") });
});

test.each([
  " (1.0e+00+2.0e+00j)  (-3.0e+00-5.0e-01j)  (0.0e+00+4.0e+00j)",
  "(1+2j), (-3+-0.5j),4j",
  "1+2i,-3-0.5i,0+4i",
  "1 + 2i   -3 - 0.5i   0 + 4i",
  "1.0 + 2.0im\t-3.0 - 0.5im\t0.0 + 4.0im",
  "(1,2) (-3,-0.5) (0,4)",
  "(1,2),(-3,-0.5),(0,4)",
  "1+2i;-3-0,5i;4i",
])("complex numbers: %s", (text) => {
  expect(read(text)).toEqual({ shape: [1, 3], data: [1, 2, -3, -0.5, 0, 4] });
});

test.each([
  ["1,2,3\n4,,6", /line 2, column 2: the cell is empty/],
  ["1,2,3\n4,5", /line 2: this row has 2 cells, but line 1 has 3/],
  ["#DIV/0!,2\n3,4", /line 1, column 1: "#DIV\/0!" is not a number/],
  ["1,2\n3,4\nsum,6", /line 3, column 1: "sum" is not a number/],
  ["1,(2.5)\n3,4", /column 2: .*minus sign/],
  ["1,2\n3,0x10", /"0x10" is not a number/],
  ['1,"2,500"\n3,4', /"2,500" is not a number.*thousands/],
  ["1;2,500\n3;4", /line 1, column 2: "2,500" has a comma, which may mark decimals or thousands/],
  ["1;2.500\n3;4", /line 1, column 2: "2.500" has a point, which .* may mark decimals or thousands/],
  ["1,5;2.5\n3;4", /"1,5" has a comma, but other numbers have a point/],
])("%j is refused", (text, message) => {
  expect(refusalOf(() => read(text)).message).toMatch(message);
});

test("any doubles come back exactly, wherever the pieces of the file are cut", () => {
  const double = fc.double({ noNaN: true }).map((value) => value + 0);
  const rows = fc.array(fc.array(double, { minLength: 5, maxLength: 5 }), { minLength: 2, maxLength: 60, size: "max" });
  const forms = [fc.constantFrom(",", ", ", " ", "\t", ";"), fc.constantFrom("\n", "\r\n", "\r")];
  const property = fc.property(rows, ...forms, (rows, separator, lineEnd) => {
    const { shape, data } = read(
      rows.map((row) => row.map((value) => value.toExponential()).join(separator)).join(lineEnd),
    );
    expect([shape, data]).toEqual([[rows.length, 5], rows.flat().flatMap((value) => [value, 0])]);
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});

const OCTAVE = `# Created by Octave 7.3.0
# name: s
# type: scalar struct
# ndims: 2
 1 1
# length: 1
# name: u0
# type: scalar
9

# name: u0
# type: complex matrix
# rows: 2
# columns: 2
 (1,2) (3,4)
 (5,6) (7,8)

# name: box
# type: int8 matrix
# ndims: 3
 2 1 2
  1
  2
  3
  4
`;

test("Octave's text has matrices by rows, other arrays by columns, and members that are no variables", () => {
  const [struct, matrix, box, ...rest] = list(OCTAVE);
  expect([struct.content, matrix.name, matrix.remark, rest]).toEqual(["a struct", "u0", undefined, []]);
  expect([...readArray(matrix).data]).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect([...readArray(box).data]).toEqual([1, 0, 3, 0, 2, 0, 4, 0]);
  expect(refusalOf(() => list(OCTAVE.slice(0, -4))).message).toContain("box is 2 × 1 × 2, but has 3 numbers");
});

test.each([CSV, OCTAVE])("any edit of text %# is read or refused as bad input", (text) => {
  const insertion = fc.string({ unit: fc.constantFrom(...'(),;"# \t\n-.e09ij'), maxLength: 4 });
  const property = fc.property(fc.nat(text.length), fc.nat(5), insertion, (at, cut, inserted) => {
    refusalOf(() => {
      for (const array of list(text.slice(0, at) + inserted + text.slice(at + cut))) {
        if (array.content === "numbers") expect(readArray(array).shape.every(Number.isInteger)).toBe(true);
      }
    });
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

import { expect, test } from "vitest";
import { exponential, fixed, toCsv, toLatex, toText } from "../../src/study/table.js";

const columns = [
  { name: "name", value: (row) => row[0] },
  { name: "x_1", heading: "x", latex: "$x_1$", value: (row) => row[1], format: fixed(1) },
];

test("text is aligned, with a blank line between groups", () => {
  const groups = [
    [
      ["a", 1],
      ["longer", -12.34],
    ],
    [["b\n", undefined]],
  ];
  expect(toText(columns, groups)).toBe("  name      x\n     a    1.0\nlonger  -12.3\n\n    b       -\n");
});

test("numbers are written with two exponent digits and no negative zero", () => {
  expect([0.48609, 1.5e-12, 0].map(exponential)).toEqual(["4.8609e-01", "1.5000e-12", "0.0000e+00"]);
  expect([-0.001, -0.01].map(fixed(2))).toEqual(["0.00", "-0.01"]);
});

test.each([
  ["plain", "plain"],
  ['a, "b"', '"a, ""b"""'],
  ["two\nlines", '"two\nlines"'],
  ["=1+1", "'=1+1"],
  ["-x^2", "'-x^2"],
  ["@SUM(1,2)", `"'@SUM(1,2)"`],
  ["-1.5", "-1.5"],
])("CSV keeps %j as text, and numbers whole", (text, field) => {
  expect(
    toCsv(columns, [
      [text, -1 / 3],
      ["b", undefined],
    ]),
  ).toBe(`name,x_1\n${field},-0.3333333333333333\nb,\n`);
});

test("LaTeX keeps text as text, and sets a real minus sign", () => {
  const latex = toLatex(
    columns,
    [
      [
        ["\\input{a_b} & 5% ~^#$", -2],
        ["[1]", undefined],
      ],
    ],
    "50% of {it}",
  );
  expect(latex).toContain(
    "\\textbackslash{}input\\{a\\_b\\} \\& 5\\% \\textasciitilde{}\\textasciicircum{}\\#\\$ & $-$2.0 \\\\\n{[}1] & -- \\\\\n",
  );
  expect(latex).toContain("name & $x_1$ \\\\");
  expect(latex).toContain("\\caption{50\\% of \\{it\\}}");
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distance, evaluate, evaluator, programOf, refusalOf } from "./problems.js";

/** At x = 3, y = -2. */
const valueOf = (text, parameters) => evaluate(text, [[3], [-2]], parameters);

test.each([
  ["-x^2", -9],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["2^-x^2", 1 / 512],
  ["-2**2", -4],
  ["x - y - 1", 4],
  ["12 / x / 2", 2],
  ["1 + 2 * x ^ 2", 19],
  ["--x + +y", 1],
  ["x.^2 .* y ./ 4;", -4.5],
  ["2.^x + 1./y + 1.e1 + .5 + 1E-1", 18.1],
  ["−x × y ÷ 2 + 1e−1", 3.1],
  ["x² + y³", 1],
  ["np.exp(0) + numpy.pi - π + math.log(e)", 2],
  ["X * Y + Cos(PI)", -7],
  ["x +\n\u00a0y", 1],
  ["x + 1...\n + y \\\n + 2", 4],
  ["complex(x, y) + complex(i, i)", 2, -1],
  ["fix(-2.7) + np.trunc(1.5) + np.fabs(y)", 1],
  ["1i * 2j + i * I * x", -5],
  ["sqrt(-4)", 0, 2],
  ["sqrt(-(4 + i - i))", 0, 2],
  ["log(-1)", 0, Math.PI],
  ["(-8)^(1/3)", 1, Math.sqrt(3)],
  ["y^3", -8],
  ["0^0", 1],
  ["i^i", Math.exp(-Math.PI / 2)],
  ["(1 + 2i)^-2", -3 / 25, -4 / 25],
  ["(1 + 2i) / (3 - 4i)", -0.2, 0.4],
  ["1e300i / (1e300 + 1e300i)", 0.5, 0.5],
  ["exp(i * pi / 2)", 0, 1],
  ["sech(800)", 0],
  ["sech(800 + i) + csch(-800 + i) + exp(i) / cosh(800)", 0],
  ["tanh(800 + i)", 1],
  ["abs(3 + 4i) + real(2 - i) + imag(2 - i)", 6],
  ["conj(x + i * y)", 3, 2],
  ["angle(y)", Math.PI],
  ["atan2(1, -1)", 0.75 * Math.PI],
  ["mod(y, 3) + mod(x, -2) * 10 + mod(-4, 2)", -9],
  ["round(2.5) - round(-2.5) + heaviside(0)", 6.5],
  ["(x > 2) + 2 * (y >= 0) + 4 * (x ~= y) + 8 * (x == 3) + 16 * (y ≤ -2)", 29],
  ["x > 0 & y > 0 | !(x < 0) && 1", 1],
  ["where(x > 0, i, 1 / 0)", 0, 1],
])("%s", (text, re, im = 0) => {
  expect(distance(valueOf(text), [re, im])).toBeLessThan(1e-14);
});

test("parameters keep their case, may shadow e and j, and are found in another case if only one fits", () => {
  expect([...valueOf("A + 10*a + 100*e + 1000*SIGMA + σ_0", { A: 1, a: 2, e: 3, sigma: 4, σ_0: 0.5 })]).toEqual([
    4321.5, 0,
  ]);
});

test.each([
  ["2x", 2, "Write products with *"],
  ["3i(x + y)", 3, "Write products with *"],
  ["x(1 + y)", 1, "Write products with *"],
  ["1 + sehc(x)", 5, "Did you mean sech?"],
  ["2 * amplitdue", 5, "Did you mean amplitude?"],
  ["t", 1, "under parameters"],
  ["exp(-(x + 1)", 4, "never closed"],
  ["x + 1)", 6, "never opened"],
  ["x *", 4, "ends"],
  ["", 1, "ends"],
  ["x * / y", 5, "a value should come"],
  ["1,5 * x", 2, "with a point"],
  ["atan2(x)", 1, "takes 2 arguments, not 1"],
  ["sin", 1, "is a function"],
  ["0 < x < 1", 7, "(a < b) & (b < c)"],
  ["randn(x)", 1, "seed"],
  ["rand()", 1, "seed"],
  ["0.1 * rand", 7, "1 is the seed"],
  ["np.random.randn(3)", 10, "1 is the seed"],
  ["randn(size(x))", 7, "needs no sizes"],
  ["np.ones_like(x)", 1, "A plain number"],
  ["x > 0 and y > 0", 7, "with &"],
  ["x if x > 0 else 0", 3, "where("],
  ["lambda x, y: x", 1, "only the formula"],
  ["x.' * y", 2, "transposing"],
  ["exp(-r^2)", 6, "sqrt(x^2 + y^2)"],
  ["u = x", 3, "right-hand side"],
  ["|x|", 1, "abs()"],
  ["1e999", 1, "too large"],
  ["process.exit(1)", 8, "no meaning"],
  ["constructor(1)", 1, "not a known function"],
  ["__proto__", 1, "not defined"],
])("%j is refused at column %d", (text, column, words) => {
  const { message } = refusalOf(() => valueOf(text, { amplitude: 1 }));
  expect(message).toContain(`column ${column}: `);
  expect(message).toContain(words);
  expect(message.split("\n").at(-1)).toBe(`${" ".repeat(column + 1)}^`);
});

test.each([
  ["(", ")"],
  ["-", ""],
  ["2^", ""],
])("nesting 50,000 deep with %s is refused", (open, close) => {
  expect(refusalOf(() => valueOf(`${open.repeat(50_000)}x${close.repeat(50_000)}`)).message).toContain(
    "nested more than 200",
  );
});

test("the deepest stack that the parser allows is evaluated", () => {
  const level = "0 | 1 & 1 < 2 + 1 * where(0, 1, ";
  expect([...valueOf(`${level.repeat(199)}x${")".repeat(199)}`)]).toEqual([1, 0]);
});

test("a sum of 50,000 terms is not nesting", () => {
  expect(valueOf(`x${"+y".repeat(50_000)}`)[0]).toBe(3 - 100_000);
});

describe("fuzzing", () => {
  test("any text is evaluated or refused with a column", () => {
    const words = "x y z i 2 1e3 .5 3j ( ) ( ) , + - * / ^ .^ ** < == & ! sin atan2 where noise np. a . e ²".split(" ");
    const soup = fc.array(
      fc.oneof({ arbitrary: fc.constantFrom(...words), weight: 9 }, fc.string({ unit: "binary", maxLength: 2 })),
    );
    const property = fc.property(soup, (parts) => {
      expect(refusalOf(() => valueOf(parts.join("")))?.message ?? "column 1").toMatch(/column \d+/);
    });
    fc.assert(property, { seed: 3, numRuns: 5000 });
  });

  test("random formulas on random subgrids agree with point-by-point arithmetic", () => {
    const binary = {
      "+": ([a, b], [c, d]) => [a + c, b + d],
      "-": ([a, b], [c, d]) => [a - c, b - d],
      "*": ([a, b], [c, d]) => [a * c - b * d, a * d + b * c],
    };
    const unary = {
      "-": ([a, b]) => [-a, -b],
      conj: ([a, b]) => [a, -b],
      abs: ([a, b]) => [Math.hypot(a, b), 0],
      imag: ([, b]) => [b, 0],
    };
    const leaves = [
      ...["x", "y", "z"].map((text, axis) => ({ text, at: (point) => [point[axis], 0] })),
      { text: "0.75", at: () => [0.75, 0] },
      { text: "0.5i", at: () => [0, 0.5] },
    ];
    const { tree } = fc.letrec((inner) => ({
      tree: fc.oneof(
        { maxDepth: 5, depthSize: "large" },
        fc.constantFrom(...leaves),
        fc.tuple(fc.constantFrom(...Object.keys(unary)), inner("tree")).map(([name, a]) => ({
          text: `${name}(${a.text})`,
          at: (point) => unary[name](a.at(point)),
        })),
        fc.tuple(fc.constantFrom(...Object.keys(binary)), inner("tree"), inner("tree")).map(([name, a, b]) => ({
          text: `(${a.text} ${name} ${b.text})`,
          at: (point) => binary[name](a.at(point), b.at(point)),
        })),
      ),
    }));
    const axis = fc
      .constantFrom(1, 2, 3, 7, 19)
      .map((size) => Array.from({ length: size }, (_, k) => Math.sin(size + k)));
    const property = fc.property(tree, axis, axis, axis, ({ text, at }, xs, ys, zs) => {
      const expected = xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => at([x, y, z]))));
      expect(distance(evaluate(text, [xs, ys, zs]), expected)).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });
});

describe("noise", () => {
  const grid = [[...Array(200).keys()], [...Array(200).keys()]];
  const mean = (text) => evaluate(text, grid).reduce((sum, value, k) => sum + (k % 2 ? 0 : value), 0) / 200 ** 2;

  // Stored problems rely on these. They are the values of version 0.1.0 at the indices (5, 2²⁴ − 1) and (3, 4, 5).
  test.each([
    ["rand(1)", [0.08102858380880207, 0], [0.823334799730219, 0]],
    ["randn(2)", [0.03341617709354717, 0], [-0.11077651148948536, 0]],
    ["noise(3)", [0.06163252276265946, 1.0732627875779965], [-0.6789120768968898, 0.025620042685612555]],
  ])("%s keeps every bit", (text, ...expected) => {
    const values = [
      [5, 2 ** 24 - 1],
      [3, 4, 5],
    ].map((point) => {
      const [indices, coordinates] = [Int32Array, Float64Array].map((Type) => point.map((index) => Type.of(index)));
      const out = new Float64Array(2);
      evaluator(programOf(text, point.length), { indices, coordinates }, out);
      return [...out];
    });
    expect(values).toEqual(expected);
  });

  // The standard error of each mean is at most 0.007.
  test.each([
    ["rand(1)", 1 / 2],
    ["rand(1)^2", 1 / 3],
    ["randn(1)", 0],
    ["randn(1)^2", 1],
    ["abs(noise(1))^2", 1],
    ["noise(1)^2", 0],
    ["randn(1) * randn(2)", 0],
    ["randn(1) * real(noise(1))", 0],
  ])("the mean of %s is %d", (text, expected) => {
    expect(Math.abs(mean(text) - expected)).toBeLessThan(0.025);
  });

  test.each([1, 200, 201])("values %d apart are uncorrelated", (lag) => {
    const values = evaluate("randn(7)", grid);
    const product = values.reduce((sum, value, k) => sum + value * (values[k + 2 * lag] ?? 0), 0);
    expect(Math.abs(product / 200 ** 2)).toBeLessThan(0.02);
  });
});

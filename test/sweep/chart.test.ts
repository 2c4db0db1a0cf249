import { decode } from "fast-png";
import { expect, test } from "vitest";
import { sweepChart } from "../../src/sweep/chart.js";
import { labelsOf } from "../../src/sweep/labels.js";
import { numberIn, texts } from "../figures/svg.js";

const rowsOf = (norms) => norms.map((norm) => (norm === null ? { status: "blow-up" } : { status: "ok", norm }));

test("a map sorts its axes, and greys the cases that failed", () => {
  const vary = [
    { key: "equation.nu", values: [3, 1, 2] },
    { key: "equation.xi", values: [0, 1] },
  ];
  const svg = sweepChart(vary, rowsOf([1, 1, 1, 9, null, 1]), "norm", vary);
  const { data, channels, width, height } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
  const pixels = Array.from({ length: width * height }, (_, k) => [...data.slice(k * channels, k * channels + 3)]);
  // The two ends of viridis. An image starts at the top left.
  const [low, high, grey] = [[68, 1, 84], [253, 231, 37], Array(3).fill(pixels[4][0])];
  expect(pixels).toEqual([high, low, low, low, grey, low]);
  expect(texts(svg)).toContain("Not solved (grey): 1 of 6 cases.");
});

test("a key that is on no axis gives a line for each value, whose text stays text", () => {
  const vary = [
    { key: "initial", values: ["(x<1)&(y>2)", "</text><script>"] },
    { key: "method.name", values: ["full-lie", "adaptive"] },
  ];
  const svg = sweepChart(vary, rowsOf([1, 2, 3, 4]), "norm", [vary[1]]);
  expect(texts(svg)).toEqual(
    expect.arrayContaining(["initial = (x<1)&(y>2)", "initial = </text><script>", "full-lie", "adaptive"]),
  );
  expect(svg).not.toContain("<script");
});

test("a picture says when it leaves combinations out", () => {
  const vary = [2, 2, 20].map((length, k) => ({ key: `parameters.p${k}`, values: [...Array(length).keys()] }));
  const svg = sweepChart(vary, rowsOf([...Array(80).keys()]), "norm", vary.slice(0, 2));
  expect(texts(svg)).toContain("The first 12 of 20 combinations.");
  expect(texts(svg).filter((text) => text.startsWith("parameters.p2 = "))).toHaveLength(12);
});

test("an energy that differs only in its 12th digit is drawn as its change, as lines and as a map", () => {
  const vary = ["equation.nu", "equation.xi"].map((key) => ({ key, values: [0, 1] }));
  const rows = [0, 1, 2, 4].map((k) => ({ status: "ok", energy: -8.5 + k * 1.01e-11 }));
  for (const axes of [vary.slice(1), vary]) {
    const all = texts(sweepChart(vary, rows, "energy", axes));
    expect(all).toEqual(expect.arrayContaining(["final energy + 8.5", "2×10⁻¹¹", "4×10⁻¹¹"]));
  }
});

test.each([
  [[-1.000001e12, -1.000002e12, -1.000003e12]],
  [[10000001, 10000002, 10000003]],
  [[1 + 1e-12, 1 + 2e-12, 1 + 3e-12]],
  [[1e-320, 2e-320, 3e-320]],
])("the ticks of a sweep over %j read differently, and lie among its values", (values) => {
  const vary = [{ key: "equation.gamma", values }];
  const ticks = texts(sweepChart(vary, rowsOf([5, 5, 5]), "norm", vary))
    .map(numberIn)
    .filter((value) => value >= Math.min(...values) && value <= Math.max(...values));
  expect(ticks.length).toBeGreaterThan(1);
  expect(new Set(ticks).size).toBe(ticks.length);
});

// prettier-ignore
test.each([
  [[1 / 3, 1.125, 16384, -2], ["0.333", "1.125", "16384", "−2"]],
  [[1.00001, 1.00002], ["1.00001", "1.00002"]],
  [[0.3, 0.1 + 0.2], ["0.3", "0.30000000000000004"]],
  [[2 ** 53 - 1, 2 ** 53], ["9.007199254740991×10¹⁵", "9.007199254740992×10¹⁵"]],
  [[[1.2, 1.9], { name: "lowrank-lie", rank: 5 }], ["[1.2, 1.9]", "lowrank-lie, rank 5"]],
  [["x".repeat(40), "x".repeat(41)], [`1: ${"x".repeat(31)}…`, `2: ${"x".repeat(31)}…`]],
])("the labels of %j are short, and differ", (values, labels) => {
  expect(labelsOf(values)).toEqual(labels);
});

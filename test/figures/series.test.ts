import { expect, test } from "vitest";
import { errorPicture, seriesPicture } from "../../src/figures/series.js";
import { evenly, lineView } from "./results.js";
import { linesIn, numberIn, texts } from "./svg.js";

/** A view of a result whose series are these functions of t. */
function sampled(functions, times = evenly(-1, 1, 21)) {
  const view = lineView(() => 1, [times[0], times.at(-1)], { intervals: 4 });
  const all = { t: (t) => t, norm: () => 1, peak: () => 1, energy: () => 1, ...functions };
  view.result.series = Object.fromEntries(Object.entries(all).map(([name, f]) => [name, Float64Array.from(times, f)]));
  return view;
}

test("each series has a panel with its own scale, and names stay text", () => {
  const name = "</text><script>";
  const view = sampled({ norm: (t) => 1e-9 * (2 + t), [name]: (t) => 1e9 * t });
  const svg = seriesPicture(view);
  expect(texts(svg)).toEqual(expect.arrayContaining(["norm", "peak", "energy", name, "3×10⁻⁹", "−1×10⁹"]));
  expect(svg).not.toContain("<script");
  const chosen = seriesPicture({ ...view, series: [name] });
  expect(texts(chosen)).not.toContain("norm");
  for (const [t, value] of linesIn(chosen)[0]) expect(value / 1e9).toBeCloseTo(t, 3);
});

test.each([
  [8.5, "energy − 8.5"],
  [-8.5, "energy + 8.5"],
])("an energy of %d that moves in its 12th digit is drawn as its change", (energy, label) => {
  const svg = seriesPicture({ ...sampled({ energy: (t) => energy + 2e-11 * (t + 1) }), series: ["energy"] });
  expect(texts(svg)).toContain(label);
  for (const [t, change] of linesIn(svg)[0]) expect(change / 1e-11).toBeCloseTo(2 * (t + 1), 2);
});

test("a spike in one of 100,000 samples is drawn, in a small file", () => {
  const view = sampled({ peak: (t) => (t === 30_001 ? 9 : 2 + Math.sin(t)) }, [...Array(100_000).keys()]);
  const svg = seriesPicture({ ...view, series: ["peak"] });
  expect(Math.max(...linesIn(svg)[0].map(([, peak]) => peak))).toBeCloseTo(9, 2);
  expect(svg.length).toBeLessThan(30_000);
});

test("values that are not finite, and a single sample, draw without a NaN", () => {
  for (const view of [sampled({ energy: (t) => 1 / t, peak: () => NaN }), sampled({}, [3])]) {
    expect(seriesPicture(view)).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test("the error of an exact start does not stretch the axis, and the title has the last error", () => {
  const view = lineView(() => 1, [0, 1, 2, 3], { intervals: 4 });
  [1e-17, 1e-9, 1e-8, 2.5e-6].forEach((error, k) => (view.result.snapshots[k].error = error));
  const all = texts(errorPicture(view));
  expect(all).toContain("Error against exact: 2.5×10⁻⁶ at t = 3");
  expect(all.filter((text) => text.startsWith("10⁻")).map(numberIn)).toEqual([1e-9, 1e-8, 1e-7, 1e-6]);
});

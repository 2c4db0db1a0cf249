import { expect, test } from "vitest";
import { historyPicture } from "../../src/figures/history.js";
import { animationFrames, modulusPicture, phasePicture, singularValuePicture } from "../../src/figures/pictures.js";
import { planesOf } from "../../src/figures/plane.js";
import { numericalRank, spectraOf } from "../../src/figures/spectra.js";
import { viewOf } from "../../src/figures/view.js";
import { solve } from "../../src/solver/solve.js";
import { numberIn, texts } from "./svg.js";

/** A result in which u is only multiplied by exp(γt). */
function growing(initial, grid, { gamma = 0, method = { name: "full-lie" } } = {}) {
  const equation = { nu: 0, eta: 0, kappa: 0, xi: 0, gamma, orders: 2 };
  return solve({ equation, grid, initial, method, time: { end: 1, steps: 2, snapshots: 2 } });
}

const lastView = (result) => viewOf(result, result.snapshots.at(-1));
const SQUARE = {
  domain: [
    [-8, 8],
    [-8, 8],
  ],
  intervals: 16,
};
const BOX = {
  domain: [
    [-8, 8],
    [-6, 6],
    [0, 10],
  ],
  intervals: [16, 12, 20],
};

async function frameTexts(result) {
  const frames = [];
  for await (const frame of animationFrames(await lastView(result))) frames.push(texts(frame));
  return frames;
}

test.each([
  ["dirichlet", [1, 1, 1, 2, 2, 3, 3, 3]],
  ["periodic", [0, 1, 1, 2, 2, 3, 3, 0]],
  ["neumann", [0.5, 0.5, 1.5, 1.5, 2.5, 2.5, 3.5, 3.5]],
])("on a %s grid each cell shows the nearest unknown", async (boundary, nodes) => {
  const result = await growing("(1 + x) * exp(0.1i * y)", {
    domain: [
      [0, 4],
      [0, 3],
    ],
    intervals: [4, 3],
    boundary,
  });
  const [plane] = await planesOf(result.snapshots[0], result.problem.grid, 100);
  expect(plane.shape).toEqual([8, 6]);
  expect([...plane.modulus.filter((_, k) => k % 6 === 0)]).toEqual(nodes.map((x) => expect.closeTo(1 + x, 12)));
  expect(plane.phase[3]).toBeCloseTo(boundary === "neumann" ? 0.15 : 0.2, 12);
});

test("with a boundary for each axis, a slice lies at an unknown of its own axis", async () => {
  const domain = [0, 0, 0].map(() => [0, 4]);
  const grid = { domain, intervals: 4, boundary: ["neumann", "dirichlet", "periodic"] };
  const result = await growing("1 + x + 10 * y + 100 * z", grid);
  const planes = await planesOf(result.snapshots[0], result.problem.grid, 100, [4, 4, 4]);
  expect(planes.map(({ cut }) => cut.at)).toEqual([0, 3, 3.5]);
  // The cell at the lowest corner shows x = 0.5, y = 1 and z = 0, unless the cut says otherwise.
  expect(planes.map(({ modulus }) => modulus[0])).toEqual([11.5, 31.5, 14.5]);
});

test("a grid of 17 billion points is drawn from its factors", async () => {
  const n = 2 ** 17;
  const wave = (k) =>
    Float64Array.from({ length: 2 * n }, (_, i) => Math.sin((Math.PI * k * (i >> 1)) / n) * ((i + 1) % 2));
  const bases = [1, 2].map((k) => ({ shape: [n, 1], data: wave(k) }));
  const snapshot = { time: 0, norm: 1, factors: { core: { shape: [1, 1], data: Float64Array.of(0, 3) }, bases } };
  const [plane] = await planesOf(
    snapshot,
    {
      domain: [
        [0, 1],
        [0, 1],
      ],
      intervals: [n, n],
      boundary: "periodic",
    },
    64,
  );
  const exact = (i, j) => 3 * Math.abs(Math.sin((Math.PI * (i + 0.5)) / 64) * Math.sin((2 * Math.PI * (j + 0.5)) / 64));
  expect(plane.shape).toEqual([64, 64]);
  expect(plane.modulus[10 * 64 + 41]).toBeCloseTo(exact(10, 41), 12);
});

test("slices pass through the centre, unless the solution is elsewhere", async () => {
  const titles = async (initial) => texts(await phasePicture(await lastView(await growing(initial, BOX))));
  expect(await titles("exp(-(x - 0.6)^2 - y^2 - (z - 4)^2)")).toEqual(
    expect.arrayContaining(["z = 5", "y = 0", "x = 0"]),
  );
  expect(await titles("exp(-(x - 4)^2 - (y + 3)^2 - (z - 2.5)^2)")).toEqual(
    expect.arrayContaining(["z = 2.5", "y = −3", "x = 4"]),
  );
});

test("each slice of a 3D result holds the values on its own plane", async () => {
  const result = await growing("100 + x + 3 * y + 7 * z", BOX);
  const planes = await planesOf(result.snapshots[0], result.problem.grid, 100, [1, 2, 3]);
  // The greatest unknowns are at x = 7, y = 5 and z = 9.5.
  expect(planes.map((plane) => plane.peak)).toEqual([100 + 7 + 15 + 21, 100 + 7 + 6 + 66.5, 100 + 1 + 15 + 66.5]);
  expect(planes.map((plane) => plane.shape)).toEqual([
    [32, 24],
    [32, 40],
    [24, 40],
  ]);
});

test("the phase says so when it hides points where u is almost zero", async () => {
  const note = async (initial) => texts(await phasePicture(await lastView(await growing(initial, SQUARE)))).join();
  expect(await note("exp(-x^2 - y^2)")).toContain("grey");
  expect(await note("exp(i * x)")).not.toContain("grey");
});

test("frames share a colour scale, unless the solution changes more than tenfold", async () => {
  const scales = async (gamma) => {
    const frames = await frameTexts(await growing("exp(-x^2 - y^2)", SQUARE, { gamma }));
    expect(frames.map((frame) => frame.find((text) => text.includes("t =")))).toEqual(
      [0, 0.5, 1].map((t) => `Modulus at t = ${t}`),
    );
    return new Set(frames.map((frame) => frame.filter((text) => !text.includes("t =")).join())).size;
  };
  expect([await scales(-2), await scales(-5)]).toEqual([1, 3]);
});

test("the numerical rank counts singular values relative to the largest", () => {
  expect(numericalRank(Float64Array.of(100, 1, 1e-3, 1e-5), 1e-6)).toBe(3);
  expect(numericalRank(Float64Array.of(0, 0), 1e-6)).toBe(0);
});

test.each([{ name: "full-lie" }, { name: "lowrank-lie", rank: 2 }])(
  "a zero solution from $name draws without a NaN",
  async (method) => {
    const result = await growing("0", SQUARE, { method });
    for (const picture of [phasePicture, singularValuePicture, historyPicture]) {
      expect((await picture(await lastView(result))).replace(/href="[^"]*"/g, "")).not.toMatch(
        /NaN|Infinity|undefined/,
      );
    }
    expect((await frameTexts(result)).join()).not.toContain("NaN");
  },
);

/** A result whose snapshots are one state, with a peak and a largest singular value of 1, times each of `sizes`. */
async function scaledBy(sizes, method) {
  const result = await growing("exp(-9 * x^2 - 9 * y^2)", SQUARE, { method });
  const [{ values, factors }] = result.snapshots;
  const snapshots = sizes.map((size, time) => {
    const times = ({ shape, data }) => ({ shape, data: data.map((part) => part * size) });
    const state = factors ? { factors: { ...factors, core: times(factors.core) } } : { values: times(values) };
    return { time, norm: size, ...state };
  });
  return { ...result, snapshots };
}

test.each(
  [
    [0.5, 2.5e-323],
    [5e-324, 5e-324],
    [1, 1e-200, 0],
    [0, 1e-310],
    [5e-324, 1, 1.7e308],
  ].flatMap((sizes) => [{ name: "full-lie" }, { name: "lowrank-lie", rank: 2 }].map((method) => [sizes, method])),
)("every picture is drawn for the norms %j from %j", async (sizes, method) => {
  const view = await lastView(await scaledBy(sizes, method));
  const svgs = [];
  for (const draw of [modulusPicture, phasePicture, singularValuePicture, historyPicture]) svgs.push(await draw(view));
  for await (const frame of animationFrames(view)) svgs.push(frame);
  for (const svg of svgs) expect(svg.replace(/href="[^"]*"/g, "")).not.toMatch(/NaN|Infinity|undefined/);
  // The top of the colour bar is labelled last, before its name.
  const top = numberIn(texts(svgs[0]).at(-2)) / (sizes.at(-1) || 1);
  expect(top > 0.7 && top <= 1).toBe(true);
});

test("a solution that has decayed to 0 is said to be so, and its history still runs to the end", async () => {
  const view = await lastView(await scaledBy([1, 1e-200, 0], { name: "full-lie" }));
  expect(texts(await singularValuePicture(view))).toContain("Singular values at t = 2: all are 0");
  const history = texts(await historyPicture(view));
  expect(history).toContain("Norm (not drawn where it is 0)");
  expect(history.filter((text) => text === "2.0")).toHaveLength(2);
});

test("titles tell close times and close slices apart", async () => {
  const result = await growing("1", { domain: [0, 0, 1e6].map((low) => [low, low + 1]), intervals: 4 });
  result.snapshots.forEach((snapshot, k) => (snapshot.time = 1000 + k / 1e4));
  const frames = await frameTexts(result);
  expect(frames.map(([title]) => title)).toEqual(["1000", "1000.0001", "1000.0002"].map((t) => `Modulus at t = ${t}`));
  expect(frames[0]).toContain("z = 1.0000005×10⁶");
});

test.each([
  ["fall fast", (k) => 2 ** -k],
  ["hardly fall", (k) => 1 / (1 + k / 100)],
])("singular values of a full grid that %s are exact", async (_, sigma) => {
  // The Fourier modes are orthogonal, so this circulant matrix has the singular values sigma(k).
  const n = 200;
  const part = (f, d) =>
    Array.from({ length: n }, (_, k) => sigma(k) * f((2 * Math.PI * k * d) / n)).reduce((a, b) => a + b) / n;
  const column = Array.from({ length: n }, (_, d) => [part(Math.cos, d), part(Math.sin, d)]);
  const data = Float64Array.from(
    { length: 2 * n * n },
    (_, k) => column[(Math.floor(k / 2 / n) + n - ((k >> 1) % n)) % n][k % 2],
  );
  const [values] = await spectraOf({ time: 0, norm: 1, values: { shape: [n, n], data } });
  for (let k = 0; k < 60; k++) expect(values[k]).toBeCloseTo(sigma(k), 11);
});

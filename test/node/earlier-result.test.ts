/** A result as the start of another run, and results that a user has saved again with changes. */
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { resultToBytes } from "../../src/formats/result-write.js";
import { loadProblem } from "../../src/node/problem-file.js";
import { loadResult } from "../../src/node/result-file.js";
import { solve } from "../../src/solver/solve.js";
import { npy } from "../formats/builders.js";
import { distance, PLANE_WAVE, problemWith, resolved, sampled } from "../problem/problems.js";
import { scratch } from "./scratch.js";

/** With no terms at all, the last state is the first. */
const STILL = { nu: 0, eta: 0, kappa: 0, xi: 0, gamma: 0 };

function startFrom(bytes, grid, variable) {
  const { write } = scratch();
  write("r", bytes);
  return loadProblem(write("p.json", problemWith({ grid, initial: { file: "r", variable } })));
}

describe.each([
  ["values", { name: "full-lie" }, {}],
  ["values and factors", { tolerance: 1e-12 }, {}],
  ["factors", { tolerance: 1e-12 }, { factors: true }],
])("a result with %s on another grid", (form, method, options) => {
  const saved = async (grid, initial) =>
    resultToBytes(await solve(problemWith({ equation: STILL, grid, initial, method })), "mat", options);

  test("is interpolated spectrally if periodic, and stays as small as it was", async () => {
    const [initial, { grid }] = ["exp(sin(x) + i*cos(x + y))", PLANE_WAVE];
    const fine = { ...grid, intervals: [64, 45], domain: Array(2).fill([0, 6.283185307179]) };
    const { problem, warnings } = await startFrom(await saved({ ...grid, intervals: 32 }, initial), fine);
    expect(distance(sampled(problem), sampled(resolved({ grid: fine, initial })))).toBeLessThan(1e-9);
    expect(warnings).toEqual([expect.stringMatching(/= 32, so .* interpolated to \[64, 45\], by Fourier series\.$/)]);
    expect("core" in problem.initial.contents).toBe(form !== "values");
  });

  test("is interpolated between walls, and the loss on a coarser grid is given", async () => {
    const initial = "(x + 6) * (5 - x) * sin(pi * (y + 4) / 11) * exp(0.1i * x * y) / 30";
    const bytes = await saved({ intervals: 64 }, initial);
    for (const intervals of [128, 24]) {
      const { problem, warnings } = await startFrom(bytes, { intervals });
      expect(distance(sampled(problem), sampled(resolved({ grid: { intervals }, initial })))).toBeLessThan(1e-8);
      expect(warnings[0].includes("The coarser grid loses")).toBe(intervals < 64);
    }
  });

  test("is refused if the boundary differs too", async () => {
    await expect(startFrom(await saved({}, "1"), { boundary: "periodic" })).rejects.toThrow(
      'grid.boundary = "dirichlet" to have it interpolated',
    );
  });
});

describe("a low-rank result that was saved again", async () => {
  const grid = { intervals: [4, 6] };
  const run = problemWith({ equation: STILL, grid, initial: "x + y", time: { snapshots: 2 }, method: {} });
  const members = unzipSync(await resultToBytes(await solve(run)));
  const original = [...sampled(resolved({ grid, initial: "x + y" }))];
  const other = original.map((_, k) => k);
  const withArrays = (arrays) =>
    zipSync({
      ...members,
      ...Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])),
    });
  const opened = (bytes) => loadResult(scratch().write("r", bytes));

  test("unchanged gives its factors, and no warning", async () => {
    const { snapshots, warnings } = await opened(withArrays({}));
    expect([Object.keys(snapshots[2]).includes("factors"), warnings.filter((text) => text.includes("u "))]).toEqual([
      true,
      [],
    ]);
    expect((await startFrom(withArrays({}), grid)).warnings).toEqual([]);
  });

  test.each([
    ["another u", other],
    ["a u with one changed point", original.with(7, 1e-6)],
  ])("with %s means that u, both to draw and to start from", async (_, last) => {
    const bytes = withArrays({ u: npy("<c16", [3, 3, 5], [...original, ...original, ...last]) });
    const [result, start] = [await opened(bytes), await startFrom(bytes, grid)];
    expect([[...result.snapshots[2].values.data], result.snapshots[2].factors]).toEqual([last, undefined]);
    expect([...sampled(start.problem)]).toEqual(last);
    for (const { warnings } of [result, start]) expect(warnings.at(-1)).toMatch(/u in .* differs from .*u is taken/);
    const finer = (await startFrom(bytes, { intervals: [4, 12] })).problem;
    expect([
      ...sampled(finer, [
        [0, 1, 2],
        [1, 3, 5, 7, 9],
      ]),
    ]).toEqual(last);
  });

  test.each([undefined, "u", "U"])(
    "with u cut to one state starts from that, given the variable %s",
    async (variable) => {
      for (const shape of [
        [3, 5],
        [1, 3, 5],
      ]) {
        const bytes = withArrays({ u: npy("<c16", shape, other), rank: npy("<f8", [], [5]) });
        expect([...sampled((await startFrom(bytes, grid, variable)).problem)]).toEqual(other);
      }
    },
  );

  test("with u cut to one state is drawn from its factors, with a warning", async () => {
    const { snapshots, warnings } = await opened(withArrays({ u: npy("<c16", [3, 5], original) }));
    expect(snapshots).toHaveLength(3);
    expect(warnings.at(-1)).toMatch(/u is 3 × 5, but should be 3 × 3 × 5. Its factors are taken/);
  });

  test("with a u for another grid starts from that", async () => {
    const { problem, warnings } = await startFrom(withArrays({ u: npy("<c16", [2, 2], other.slice(0, 8)) }), {
      intervals: 3,
    });
    expect([[...sampled(problem)], warnings[0]]).toEqual([
      other.slice(0, 8),
      expect.stringMatching(/^u in .* is taken/),
    ]);
  });

  test("with an added array that fits asks which is meant", async () => {
    const bytes = withArrays({ u0: npy("<c16", [3, 5], other) });
    await expect(startFrom(bytes, grid)).rejects.toThrow("also holds u0 (3 × 5). Name the array in initial.variable");
    expect([...sampled((await startFrom(bytes, grid, "u0")).problem)]).toEqual(other);
    expect(distance(sampled((await startFrom(bytes, grid, "u")).problem), original)).toBeLessThan(1e-12);
    expect((await startFrom(bytes, { intervals: 8 })).warnings[0]).toMatch(/last state in .* is taken, and not u0/);
  });
});

describe("a result with one axis", () => {
  const line = (changes) => ({ equation: { orders: 2 }, initial: "x", time: { end: 5 }, ...changes });
  const on = (boundary, intervals) => ({ domain: [0, Math.PI], intervals, boundary });

  async function continued(earlier, format, changes) {
    const { write } = scratch();
    write("r", await resultToBytes(await solve(earlier), format));
    return loadProblem(write("p.json", line({ initial: { file: "r" }, grid: earlier.grid, ...changes })));
  }

  test.each([
    ["npz", 7],
    ["mat", 7],
    ["mat", [5]],
  ])(
    "in .%s with the snapshots %j gives its last state, though t and u are as long as x",
    async (format, snapshots) => {
      const time = { end: 5, snapshots, samples: 7 };
      const earlier = line({ equation: { gamma: 0.2, orders: 2 }, grid: on("neumann", 8), time });
      const { problem, warnings } = await continued(earlier, format, { time: { start: 5, end: 6 } });
      const expected = Array.from({ length: 8 }, (_, k) => [(Math.E * (k + 0.5) * Math.PI) / 8, 0]).flat();
      expect([distance(sampled(problem), expected) < 1e-12, warnings]).toEqual([true, []]);
    },
  );

  test.each([
    ["neumann", "cos(3 * x) + 2i", "cosine series"],
    ["periodic", "exp(4i * x)", "Fourier series"],
    ["dirichlet", "x^3 * (pi - x)", "polynomials of degree 7"],
  ])("is interpolated to another %s grid", async (boundary, initial, means) => {
    const grid = on(boundary, 21);
    const { problem, warnings } = await continued(line({ grid: on(boundary, 12), initial }), "npz", { grid });
    expect(distance(sampled(problem), sampled({ ...problem, initial: { expression: initial } }))).toBeLessThan(1e-12);
    expect(warnings).toEqual([expect.stringContaining(`interpolated to 21, by ${means}.`)]);
  });

  test("gets a warning where time.start is not the time of its last state", async () => {
    const earlier = line({ grid: on("neumann", 8), time: { end: 5, snapshots: 5 } });
    expect((await continued(earlier, "npz", { time: { start: 4, end: 6 } })).warnings).toEqual([
      expect.stringContaining("ends at t = 5, but time.start is 4. Its last state is taken"),
    ]);
  });

  test("is not taken for a state on two axes that has the shape of u", async () => {
    const earlier = line({ grid: on("neumann", 8), time: { end: 5, snapshots: 7 } });
    const grid = { ...earlier.grid, domain: Array(2).fill([0, Math.PI]) };
    await expect(continued(earlier, "npz", { grid })).rejects.toThrow(
      "on 8 points, but this grid has 8 × 8. It needs one",
    );
  });
});

test("a result with a boundary for each axis is interpolated along each by its own means", async () => {
  const [boundary, initial] = [["neumann", "periodic"], "cos(3 * x) * exp(2i * y) + cos(x)"];
  const grid = { ...PLANE_WAVE.grid, boundary, intervals: [12, 8] };
  const bytes = await resultToBytes(await solve(problemWith({ equation: STILL, grid, initial, method: {} })));
  const fine = { ...grid, intervals: [17, 12] };
  const { problem, warnings } = await startFrom(bytes, fine);
  expect(distance(sampled(problem), sampled(resolved({ grid: fine, initial })))).toBeLessThan(1e-12);
  expect(warnings).toEqual([expect.stringContaining("by cosine series along x and Fourier series along y.")]);
});

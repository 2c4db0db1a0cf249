import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { listArrays } from "../../src/formats/array-file.js";
import { readInitialValues } from "../../src/formats/initial-values.js";
import { asStartOf } from "../../src/formats/last-state.js";
import { readResultAndValues } from "../../src/formats/result-read.js";
import { checkResultFits, resultToBytes } from "../../src/formats/result-write.js";
import { readSlabs } from "../../src/formats/stored-array.js";
import { distance, refusalOf, resolved, sampled } from "../problem/problems.js";
import { memorySource } from "./builders.js";
import { madeUpResult } from "./results.js";

const readResult = (source) => readResultAndValues(source)[0];
const startFrom = (source, problem) =>
  asStartOf(problem, source.name, readInitialValues(source, undefined, problem.grid));

const results = {
  "full rank": madeUpResult([6, 4]),
  "full rank in 3D": madeUpResult([6, 4, 5]),
  "varying ranks": madeUpResult(
    [6, 4],
    [
      [1, 1],
      [3, 3],
      [2, 2],
    ],
  ),
  "varying ranks in 3D": madeUpResult(
    [6, 4, 5],
    [
      [1, 2, 1],
      [4, 1, 2],
      [2, 3, 3],
    ],
  ),
};

describe.each(["npz", "mat"])("%s", (format) => {
  const saved = async (result, options) => memorySource("r", await resultToBytes(result, format, options));
  const shapes = (source) => Object.fromEntries(listArrays(source).map(({ name, shape }) => [name, shape]));

  test.each(Object.entries(results))("a result with %s comes back as it was", async (_, result) => {
    expect(readResult(await saved(result))).toEqual(result);
  });

  test("a result that is written in many pieces comes back as it was", async () => {
    const result = madeUpResult([1200, 901]);
    const { snapshots } = readResult(await saved(result));
    snapshots.forEach(({ values }, k) => expect(distance(values.data, result.snapshots[k].values.data)).toBe(0));
  });

  test("factors are padded to the largest rank, and u is their product unless left out", async () => {
    const result = results["varying ranks in 3D"];
    const source = await saved(result);
    expect(shapes(source)).toMatchObject({ u: [3, 5, 3, 4], core: [3, 4, 3, 3], basis_y: [3, 3, 3], rank: [3, 3] });
    readSlabs(listArrays(source).find(({ name }) => name === "u")).forEach(({ data }, k) => {
      const product = sampled({ ...result.problem, initial: { file: "r", contents: result.snapshots[k].factors } });
      expect(distance(data, product)).toBeLessThan(1e-13);
    });
    expect(shapes(await saved(result, { factors: true }))).not.toHaveProperty("u");
  });

  test("the problem names an array file, and does not hold its contents or a function", async () => {
    const result = results["full rank"];
    const initialOf = async (initial) =>
      readResult(await saved({ ...result, problem: { ...result.problem, initial } })).problem.initial;
    expect(await initialOf({ file: "é.npy", contents: result.snapshots[0].values })).toEqual({ file: "é.npy" });
    expect(await initialOf(() => 1)).toThrow("a result file does not hold");
  });

  test("an earlier result starts a run from its last state", async () => {
    const [full, low] = [results["full rank"], results["varying ranks"]];
    const { grid } = full.problem;
    const source = await saved(full);
    expect(await startFrom(source, full.problem)).toEqual({ contents: full.snapshots[2].values, warnings: [] });
    expect(readInitialValues(await saved(low, { factors: true }), undefined, grid).contents).toEqual(
      low.snapshots[2].factors,
    );
    expect(
      readInitialValues(source, "u", {
        ...grid,
        domain: [
          [0, 1],
          [0, 1],
        ],
      }).warnings[0],
    ).toContain("grid.domain");
    // 5 × 3 is also the shape of this grid with its boundary.
    const other = { ...grid, intervals: [4, 2], domain: grid.domain.with(0, [0, 1]) };
    expect(refusalOf(() => readInitialValues(source, undefined, other)).message).toContain(
      "Set grid.intervals = [6, 4]",
    );
  });

  test("a start from a run that stopped early gets a warning, and one with other axes the right advice", async () => {
    const whole = results["full rank"];
    const source = await saved({ ...whole, snapshots: whole.snapshots.slice(0, 2) });
    const { grid } = whole.problem;
    expect((await startFrom(source, whole.problem)).warnings).toEqual([expect.stringContaining("ends at t = 0.25")]);
    const box = { ...grid, domain: [...grid.domain, [0, 1]], intervals: [6, 4, 4] };
    expect(refusalOf(() => readInitialValues(source, undefined, box)).message).toContain("needs 2 axes");
  });

  test("the sample of format version 1 is still read", () => {
    const bytes = readFileSync(new URL(`../fixtures/result-v1.${format}`, import.meta.url));
    const { problem, snapshots } = readResult(memorySource("sample", bytes));
    expect(snapshots.map(({ time }) => time)).toEqual([0, 0.25, 0.5]);
    const start = sampled({ ...problem, initial: { file: "sample", contents: snapshots[0].factors } });
    expect(distance(start, sampled(problem))).toBeLessThan(1e-6);
  });

  test("a result with changed bytes is read or refused as bad input", async () => {
    const bytes = await resultToBytes(results["varying ranks"], format, { factors: true });
    const property = fc.property(fc.nat(bytes.length - 1), fc.nat(255), (at, value) => {
      refusalOf(() => readResult(memorySource("r", bytes.with(at, value))));
    });
    fc.assert(property, { seed: 7, numRuns: 1500 });
  });
});

test("u is left out of a low-rank result that would pass 1 GiB", async () => {
  const bytes = await resultToBytes(
    madeUpResult(
      [5000, 5000],
      [
        [1, 1],
        [1, 1],
        [1, 1],
      ],
    ),
  );
  expect(listArrays(memorySource("r", bytes)).map(({ name }) => name)).not.toContain("u");
});

test("a u of 2 GiB is refused for .mat before the solve", () => {
  const problem = (snapshots) =>
    resolved({ grid: { intervals: 1024, boundary: "periodic" }, time: { steps: snapshots, snapshots } });
  expect(refusalOf(() => checkResultFits(problem(127), "mat")).message).toContain("u takes 2 GiB");
  expect(refusalOf(() => checkResultFits(problem(126), "mat"))).toBeUndefined();
  expect(refusalOf(() => checkResultFits(problem(127), "npz"))).toBeUndefined();
});

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { loadResult } from "../../src/node.js";
import { npy } from "../formats/builders.js";
import { problemWith } from "../problem/problems.js";
import { workspace } from "./command.js";

test("init writes a problem that solve takes, and replaces no file unasked", () => {
  const { fgle, path, write } = workspace();
  expect(fgle("init").status).toBe(0);
  const { status, stdout, stderr } = fgle(
    "solve",
    "problem.toml",
    "--set",
    "grid.intervals=64",
    "--set",
    "method.tolerance=1e-3",
  );
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/method +adaptive\ngrid +63 × 63\n[^]*error estimate[^]*problem.npz \(1 snapshot\)/);

  write("vortex.toml", "mine");
  expect(fgle("init", "vortex").status).toBe(2);
  expect(readFileSync(path("vortex.toml"), "utf8")).toBe("mine");
  expect(fgle("init", "vortex", "--force").status).toBe(0);
  expect(fgle("init", "vortex", "--out", "-").stdout).toBe(readFileSync(path("vortex.toml"), "utf8"));
  expect(fgle("init", "vortx").stderr).toContain("Did you mean vortex?");
});

test("--json prints one object that agrees with the file, and warnings go to standard error too", async () => {
  const { fgle, path, write } = workspace();
  write(
    "p.json",
    problemWith({ grid: { intervals: [48, 40] }, time: { steps: undefined, step: 0.03 }, method: { tolerance: 1e-4 } }),
  );
  const { stdout, stderr } = fgle("solve", "p.json", "--json", "--out", "R.MAT", "--threads", "1");
  const { method, steps, rank, norm, errorEstimate, warnings } = await loadResult(path("R.MAT"));
  expect(JSON.parse(stdout)).toEqual({
    ...{ method, steps, rank, norm, errorEstimate, warnings },
    ...{ status: "ok", time: 0.5, seconds: expect.any(Number), file: "R.MAT" },
  });
  expect(steps).toBe(17);
  expect(stderr).toBe(`warning: ${warnings[0]}\n`);
});

test.each([
  [[], "Usage"],
  [["slove"], "Did you mean solve?"],
  [["solve"], "missing required argument"],
  [["solve", "none.toml"], "none.toml: no such file"],
  [["solve", "p.json", "--threads", "0"], "whole number"],
  [["solve", "p.json", "--out", "r.csv"], ".npz or .mat"],
  [["solve", "p.json", "--out", "none/r.npz"], "does not exist"],
  [["solve", "p.json", "--checkpoint", "none/c"], "does not exist"],
  [["solve", "p.json", "--checkpoint", "./p.npz"], "both the result and the checkpoint"],
  [["solve", "p.json", "--resume"], "needs --checkpoint"],
  [["solve", "p.json", "--factors"], "needs a low-rank result"],
  [["solve", "p.json", "--set", "time.ends=1"], "Did you mean time.end?"],
  [
    ["solve", "p.json", "--set", "time.snapshots=99", "--set", "grid.intervals=2048", "--out", "r.mat"],
    "less than 2 GiB",
  ],
  [["solve", "p.json", "--set", "time.snapshots=100000", "--set", "grid.intervals=8192"], "Take fewer snapshots"],
  [["solve", "p.json", "--set", "initial.file=u0.npz", "--out", "u0.npz"], "holds the initial values"],
])("%j is refused before the solve", (args, words) => {
  const { fgle, folder, write } = workspace();
  // Solving this would take hours.
  write("p.json", problemWith({ time: { steps: 1e9 } }));
  write("u0.npz", npy("<f8", [23, 19], Array(23 * 19).fill(0)));
  const { status, stdout, stderr } = fgle(...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(words);
  expect(readdirSync(folder)).toEqual(["p.json", "u0.npz"]);
});

test("warnings come before the solve, which then outlives the end of a login", async () => {
  const { start, write } = workspace();
  const child = start(
    "solve",
    write("p.json", problemWith({ initial: "1", time: { steps: 1e9 } })),
    "--checkpoint",
    "c",
  );
  onTestFinished(() => child.kill("SIGKILL"));
  expect(String(await once(child.stderr, "data"))).toContain("far from zero at a wall");
  child.kill("SIGHUP");
  child.kill("SIGTERM");
  expect(await once(child, "close")).toEqual([1, null]);
});

test("--help and --version succeed", () => {
  const { fgle } = workspace();
  expect(fgle("solve", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--checkpoint-every") });
  expect(fgle("--version").stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test("a run from an earlier result goes on where that one ended", async () => {
  const { solve, path } = workspace();
  const whole = solve(problemWith({ time: { end: 1, steps: 20 } }));
  solve(problemWith({ time: { snapshots: 2 } }), "--out", "half.mat");
  expect(solve(problemWith({ initial: { file: "half.mat" } })).norm).toBeCloseTo(whole.norm, 12);
  expect((await loadResult(path("p.npz"))).problem.initial).toEqual({ file: "half.mat" });
});

test("factors on a grid too large to form serve as a start", () => {
  const { solve } = workspace();
  const problem = (changes) =>
    problemWith({
      grid: { intervals: [9000, 7500] },
      method: { name: "lowrank-lie", rank: 4, substeps: 1 },
      ...changes,
    });
  const whole = solve(problem({ time: { end: 0.04, steps: 4 } }));
  expect(whole.warnings).toContainEqual(expect.stringContaining("the file holds its factors alone"));
  solve(problem({ time: { end: 0.02, steps: 2 } }), "--factors", "--out", "half.npz");
  expect(solve(problem({ time: { end: 0.02, steps: 2 }, initial: { file: "half.npz" } })).norm).toBeCloseTo(
    whole.norm,
    8,
  );
});

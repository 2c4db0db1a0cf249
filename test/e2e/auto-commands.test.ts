// The commands on problems with no grid of their own.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fingerprintOf, saveCheckpoint } from "../../src/node/checkpoint.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { decayingMode, PULSE, WINDING } from "../solver/auto-problems.js";
import { statesThroughout } from "../solver/stepwise.js";
import { workspace } from "./command.js";
import { codeBlocks } from "./manual.js";

test("the README's first commands work as they are written", () => {
  const { fgle } = workspace();
  const lines = codeBlocks("../README.md", "sh")[0].matchAll(/^fgle ([^#\n]*)/gm);
  const outcomes = [...lines].map(([, words]) => fgle(...words.trim().split(" ")));
  expect(outcomes.map(({ status, stderr }) => [status, stderr])).toEqual(new Array(3).fill([0, ""]));
  expect(outcomes[1].stdout).toMatch(/^grid +\d+ × \d+\nnodes +\d+ × \d+$/m);
  expect(outcomes[2].stdout).toContain("gaussian-modulus.png");
});

test("--set turns a grid into the place of the report, and NumPy reads the nodes and the solution there", () => {
  const { solve, python } = workspace();
  const { problem } = decayingMode(2, { intervals: 6 });
  expect(solve(problem).nodes).toBeUndefined();
  for (const setting of ["grid.intervals=", "grid.accuracy=auto"]) {
    const { nodes } = solve(problem, "--set", setting);
    const [stored, error, intervals] = JSON.parse(
      python(`
import json, numpy as np
r = np.load("p.npz")
u = np.exp(-(1 + 2**1.5) * r["t"])[:, None, None] * np.outer(np.sin(r["x"]), np.cos(2 * r["y"]))
print(json.dumps([r["nodes"].tolist(), abs(r["u"] - u).max(), json.loads(r["problem"].item())["grid"]["intervals"]]))`),
    );
    expect([stored, intervals[0] === 6]).toEqual([nodes, setting === "grid.accuracy=auto"]);
    expect(error).toBeLessThan(1e-6);
  }
});

test("a report on 4096³ points is written as factors", () => {
  const { problem } = decayingMode(3, { intervals: 4096, accuracy: "auto" });
  expect(workspace().solve(problem, "--factors", "--threads", "2")).toMatchObject({ status: "ok", warnings: [] });
});

test("a refusal has status 2, and a tolerance out of reach has status 3 and a result", () => {
  const { fgle, write, path } = workspace();
  const file = write("p.json", PULSE);
  const refused = fgle("solve", file, "--set", "time.steps=10");
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("grid.intervals is missing") });
  const { status, stdout } = fgle("solve", file, "--json", "--set", "initial=sign(x) * exp(-x^2) / sqrt(abs(x))");
  expect([status, JSON.parse(stdout).status, existsSync(path("p.npz"))]).toEqual([3, "tolerance", true]);
});

test("--resume gives the file of an unbroken run", async () => {
  const { solve, path } = workspace();
  solve(WINDING, "--out", "unbroken.npz");
  const states = await statesThroughout(WINDING, 20);
  await saveCheckpoint(path("state"), fingerprintOf(resolveProblem(WINDING).problem), states.at(-2));
  solve(WINDING, "--checkpoint", "state", "--resume");
  expect(readFileSync(path("p.npz")).equals(readFileSync(path("unbroken.npz")))).toBe(true);
});

test("converge varies the tolerance by default, and measures differences against auto on its workers", () => {
  const { fgle, write } = workspace();
  const file = write("p.json", decayingMode(1).problem);
  expect(fgle("converge", file, "--jobs", "1").stdout).toMatch(/in tolerance\nReference: the equation's own solution/);
  const options = ["--set", "grid.intervals=32", "--vary", "space", "--reference", "auto", "--json", "--jobs", "2"];
  const { rows, warnings } = JSON.parse(fgle("converge", file, ...options).stdout);
  expect([rows.at(-1).order, warnings]).toEqual([expect.closeTo(2, 1), []]);
});

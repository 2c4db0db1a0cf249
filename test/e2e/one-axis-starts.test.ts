/** Starts and studies with one axis, from what NumPy and Octave really write. */
import { expect, test } from "vitest";
import { workspace } from "./command.js";
import { codeBlocks } from "./manual.js";

/** A wave between Neumann walls that only decays, so that `exact` measures how its start was read. */
const WAVE = {
  equation: { nu: 1, orders: 2 },
  grid: { domain: [0, "pi"], intervals: 16, boundary: "neumann" },
  exact: "exp(-t) * cos(x) + 2i * exp(-4 * t) * cos(2 * x)",
  time: { end: 0.5, snapshots: 15 },
};

test("vectors, columns and a result that was saved again all give the start", () => {
  const { solve, python, octave } = workspace();
  python(`
import numpy as np
x = (np.arange(16) + 0.5) * np.pi / 16
u = np.cos(x) + 2j * np.cos(2 * x)
np.savez("a.npz", x=x, u=u)
np.savetxt("b.txt", np.c_[x, u.real, u.imag], header="x re im")
np.savetxt("c.csv", np.c_[x, u], delimiter=",")`);
  solve(WAVE, "--out", "r.mat");
  octave(`
x = pi/32:pi/16:pi; u = cos(x) + 2i * cos(2 * x);
save d.txt x u
csvwrite("e.csv", u);
r = load("r.mat"); save("-v7", "again.mat", "-struct", "r");`);

  const later = { time: { start: 0.5, end: 1 } };
  for (const [file, changes] of [["a.npz"], ["b.txt"], ["c.csv"], ["d.txt"], ["e.csv"], ["again.mat", later]]) {
    const { exactError, warnings } = solve({ ...WAVE, initial: { file }, ...changes });
    expect([file, exactError < 1e-12, warnings]).toEqual([file, true, []]);
  }
});

test("the manual's study against exact shows order 2, and its workers call no parameter idle", () => {
  const { fgle, write } = workspace();
  const file = write("heat.toml", codeBlocks("studies.md", "toml")[0]);
  const idle = ["--set", "parameters.T=1", "--set", "time.end=T"];
  const { stdout, stderr } = fgle("converge", file, "--vary", "space", "--json", "--jobs", "1", ...idle);
  const { reference, rows } = JSON.parse(stdout);
  expect([reference, rows[3].order, stderr]).toEqual(["the formula in exact", expect.closeTo(2, 2), ""]);
});

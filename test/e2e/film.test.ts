import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { PLANE_WAVE } from "../problem/problems.js";
import { workspace } from "./command.js";

/** A snapshot takes 1 MiB, and 32 stay in memory. */
const film = (count) => ({
  ...PLANE_WAVE,
  grid: { ...PLANE_WAVE.grid, intervals: [512, 128] },
  time: { end: 0.1, steps: count, snapshots: count },
  method: { name: "full-strang" },
});

/** Sends a signal once a new file whose name has this ending is there. Returns the status and the signal of the end. */
async function interrupt({ start, folder }, ending, signal, ...args) {
  const before = readdirSync(folder);
  const child = start(...args);
  const closed = once(child, "close");
  const isNew = (name) => name.endsWith(ending) && !before.includes(name);
  // The check of the path makes a file too, for a moment.
  for (let seen = 0; seen < 5 && child.exitCode === null; await sleep(1))
    seen = readdirSync(folder).some(isNew) ? seen + 1 : 0;
  child.kill(signal);
  return closed;
}

test("a film that is stopped or killed leaves the older result, and no pile of temporary files", async () => {
  const space = workspace();
  const { folder, path, write, solve } = space;
  write("p.json", film(2000));
  write("p.npz", "older");
  expect(await interrupt(space, ".tmp", "SIGINT", "solve", "p.json")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual(["p.json", "p.npz"]);
  for (let kills = 0; kills < 2; kills++) await interrupt(space, ".tmp", "SIGKILL", "solve", "p.json");
  expect([readdirSync(folder).length, readFileSync(path("p.npz"), "utf8")]).toEqual([3, "older"]);
  solve(film(1));
  expect(readdirSync(folder)).toEqual(["p.json", "p.npz"]);
});

test("a film goes on from a checkpoint into either format, and NumPy and SciPy find the exact solution there", async () => {
  const space = workspace();
  const resume = ["--checkpoint=state", "--resume"];
  space.write("p.json", film(100));
  for (const out of ["p.npz", "p.mat"]) {
    expect(await interrupt(space, ".snapshots", "SIGTERM", "solve", "p.json", ...resume)).toEqual([1, null]);
    space.solve(film(100), `--out=${out}`, ...resume);
  }
  expect(readdirSync(space.folder)).toEqual(["p.json", "p.mat", "p.npz"]);
  const error = space.python(`
import numpy as np, scipy.io
r = np.load("p.npz")
t, x, y = np.ix_(r["t"], r["x"], r["y"])
exact = np.exp(t * (0.25 - (0.5 + 1j) * (2**1.3 + 3**1.8))) * np.exp(1j * (2 * x - 3 * y))
print(max(abs(u - exact).max() for u in (r["u"], scipy.io.loadmat("p.mat")["u"])))`);
  expect(Number(error)).toBeLessThan(1e-11);
});

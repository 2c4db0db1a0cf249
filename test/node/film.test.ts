// Runs with more snapshots than stay in memory. Their files must be those that `solve` and `saveResult` give.
import fs from "node:fs";
import os from "node:os";
import { unzipSync } from "fflate";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { gridValues, solve, SolveError } from "../../src/index.js";
import { loadResult, saveResult, solveToFile } from "../../src/node.js";
import { fingerprintOf, loadCheckpoint, saveCheckpoint } from "../../src/node/checkpoint.js";
import { withResult, writeResultFile } from "../../src/node/result-file.js";
import { Spool } from "../../src/node/spool.js";
import { run } from "../../src/solver/solve.js";
import { distance, PLANE_WAVE, refusalOf, resolved } from "../problem/problems.js";
import { scratch } from "./scratch.js";

// With this little memory, 32 MiB of any snapshots stay in it.
beforeEach(() => void vi.spyOn(os, "totalmem").mockReturnValue(2 ** 31));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const film = (intervals, count, changes) => ({
  ...PLANE_WAVE,
  grid: { ...PLANE_WAVE.grid, intervals },
  time: { end: 0.1, steps: count, snapshots: count },
  method: { name: "full-strang" },
  ...changes,
});
/** 41 snapshots of 1 MiB. */
const FULL = film([512, 128], 40);
const LINE = { domain: [0, 2 * Math.PI], boundary: "periodic" };
const onLine = (grid, changes) => ({
  equation: { eta: 1, orders: 2 },
  grid: { ...LINE, ...grid },
  initial: "exp(2i * x)",
  ...changes,
});

const areEqual = (a, b) => fs.readFileSync(a).equals(fs.readFileSync(b));
const noSpace = () => Object.assign(new Error(), { errno: -os.constants.errno.ENOSPC });

test.each([
  ["values", "npz", FULL, {}],
  ["values", "mat", FULL, {}],
  ["factors", "npz", film([16384, 16], 40, { method: { name: "lowrank-lie", rank: 4 } }), { factors: true }],
  [
    "states on their own nodes",
    "npz",
    onLine({ intervals: 65536, accuracy: "auto" }, { time: { end: 0.1, snapshots: 40 } }),
    {},
  ],
])("a film of %s gives the same .%s file from the disk as from memory", async (_, format, problem, options) => {
  const { folder, path } = scratch();
  const [whole, streamed] = [path(`a.${format}`), path(`b.${format}`)];
  const result = await solve(problem);
  await saveResult(whole, result, options);
  const opened = vi.spyOn(fs, "openSync");
  const { snapshots } = await solveToFile(streamed, problem, options);
  expect(opened).toHaveBeenCalledWith(expect.stringMatching(/\.tmp$/), "wx+");
  expect(areEqual(whole, streamed)).toBe(true);
  expect(fs.readdirSync(folder)).toHaveLength(2);
  expect(snapshots.map(({ norm }) => norm)).toEqual(result.snapshots.map(({ norm }) => norm));
  expect(snapshots.filter(({ values, factors }) => values ?? factors)).toHaveLength(1);

  const at = async (snapshot) => (await gridValues(snapshot)).data;
  expect(distance(await at(snapshots[40]), await at(result.snapshots[40]))).toBe(0);
  const expected = await at(result.snapshots[17]);
  expect(distance(await at((await loadResult(streamed)).snapshots[17]), expected)).toBe(0);
  expect(distance(await withResult(streamed, 0, (lent) => at(lent.snapshots[17])), expected)).toBe(0);
});

test("the values of a film are written once, in an archive that fflate reads", async () => {
  const path = scratch().path("r.npz");
  const writes = vi.spyOn(fs, "writeSync");
  await solveToFile(path, FULL);
  expect(writes.mock.results.reduce((sum, { value }) => sum + value, 0)).toBeLessThan(42 * 2 ** 20);
  const members = unzipSync(fs.readFileSync(path));
  expect(Object.keys(members).slice(0, 5)).toEqual(["x.npy", "y.npy", "t.npy", "norm.npy", "u.npy"]);
  expect(members["u.npy"].length).toBe(128 + 41 * 2 ** 20);
});

test("a film that blows up has the snapshots so far, and its last finite state", async () => {
  const path = scratch().path("r.npz");
  const problem = film([512, 128], 50, { equation: { kappa: -1, orders: 2 }, initial: "2.5" });
  const error = await solveToFile(path, problem).catch((error) => error);
  expect(error).toBeInstanceOf(SolveError);
  const { snapshots, warnings } = await loadResult(path);
  expect(warnings.at(-1)).toContain("The run failed");
  expect(snapshots).toHaveLength(error.result.snapshots.length);
  expect(snapshots.length).toBeGreaterThan(35);
  for (const { time, values } of snapshots.slice(0, 39))
    expect(values.data[0]).toBeCloseTo(2.5 / Math.sqrt(1 - 12.5 * time), 8);
});

/** Runs `act` when the snapshots have begun to go to the disk. */
function onceOnDisk(act) {
  const open = fs.openSync;
  vi.spyOn(fs, "openSync").mockImplementation((path, flags) => {
    const descriptor = open(path, flags);
    if (flags === "wx+") act();
    return descriptor;
  });
}

test("an aborted film leaves the older file, and nothing else", async () => {
  const { folder, write } = scratch();
  const [path, stop] = [write("r.npz", "older"), new AbortController()];
  onceOnDisk(() => stop.abort());
  await expect(solveToFile(path, film([512, 128], 1000), { signal: stop.signal })).rejects.toThrow(/abort/);
  expect([fs.readdirSync(folder), fs.readFileSync(path, "utf8")]).toEqual([["r.npz"], "older"]);
});

test("a film whose folder goes, or whose disk is full for a while, is still saved", async () => {
  const { folder, path } = scratch();
  await solveToFile(path("whole.npz"), FULL);
  vi.stubEnv("TMPDIR", folder);
  fs.mkdirSync(path("gone"));
  onceOnDisk(() => fs.rmSync(path("gone"), { recursive: true }));
  const { message } = await solveToFile(path("gone/r.npz"), FULL).catch((error) => error);
  expect(areEqual(/The result is in (.*) instead/.exec(message)[1], path("whole.npz"))).toBe(true);

  vi.restoreAllMocks();
  const write = fs.writeSync;
  let calls = 0;
  vi.spyOn(fs, "writeSync").mockImplementation((...args) => {
    if (++calls > 10 && calls < 14) throw noSpace();
    return write(...args);
  });
  await solveToFile(path("r.npz"), FULL);
  expect(areEqual(path("r.npz"), path("whole.npz"))).toBe(true);
});

test("a film that fits neither on the disk nor in memory stops, and says why", async () => {
  const { folder, path } = scratch();
  vi.spyOn(os, "totalmem").mockReturnValue(70 * 2 ** 20);
  vi.spyOn(fs, "writeSync").mockImplementation(() => {
    throw noSpace();
  });
  await expect(solveToFile(path("r.npz"), FULL)).rejects.toThrow(/r\.npz: no space left on device/);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("a checkpoint leaves a film's snapshots beside it, and needs them intact", async () => {
  const { folder, path } = scratch();
  const [out, checkpoint, problem] = [path("r.npz"), path("state"), resolved(FULL)];
  const fingerprint = fingerprintOf(problem);
  const first = new Spool(out, problem, { checkpoint });
  const save = async (state) => state.snapshots.length === 37 && saveCheckpoint(checkpoint, fingerprint, state, first);
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 100));
  await saveResult(path("whole.npz"), await run(problem, { keep: first.keep, checkpoint: { everySeconds: 0, save } }));
  clock.mockRestore();
  first.close();
  expect(fs.statSync(checkpoint).size).toBeLessThan(3 * 2 ** 20);

  const spool = new Spool(out, problem, { checkpoint });
  const beside = fs.readFileSync(path("state.snapshots"));
  for (const bytes of [beside.subarray(0, 1000), beside.with(1000, beside[1000] ^ 1)]) {
    fs.writeFileSync(path("state.snapshots"), bytes);
    expect(refusalOf(() => loadCheckpoint(checkpoint, fingerprint, spool)).message).toContain("missing or damaged");
    spool.close();
  }
  fs.writeFileSync(path("state.snapshots"), Buffer.concat([beside, Buffer.alloc(2 ** 22, 1)]));
  const result = await run(problem, { keep: spool.keep, resume: loadCheckpoint(checkpoint, fingerprint, spool) });
  await writeResultFile(out, result, { spool });
  spool.close();
  expect(areEqual(out, path("whole.npz"))).toBe(true);
  expect(fs.readdirSync(folder)).toEqual(["r.npz", "state", "whole.npz"]);
});

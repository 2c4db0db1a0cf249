import fs from "node:fs";
import os from "node:os";
import { afterEach, expect, test, vi } from "vitest";
import { saveOrRescue } from "../../src/node/rescue.js";
import { checkResultPath, loadResult } from "../../src/node/result-file.js";
import { madeUpResult } from "../formats/results.js";
import { refusalOf, resolved } from "../problem/problems.js";
import { scratch } from "./scratch.js";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Eight snapshots of 1024² complex numbers are 128 MiB, and their factors at rank 4 are 1 MiB. */
const eightSnapshots = (method) => resolved({ grid: { intervals: 1025 }, time: { steps: 7, snapshots: 7 }, method });
const [FULL, LOW_RANK] = [{ name: "full-lie" }, { name: "lowrank-lie", rank: 4 }].map(eightSnapshots);

test("the memory must hold a few snapshots, and not all of them", () => {
  const path = scratch().path("r.npz");
  const memory = vi.spyOn(os, "totalmem").mockReturnValue(2 ** 26);
  expect(refusalOf(() => checkResultPath(path, FULL))).toBeUndefined();
  memory.mockReturnValue(2 ** 25);
  expect(refusalOf(() => checkResultPath(path, FULL)).message).toMatch(/need 48 MiB of memory .* has 32 MiB/);
  expect(refusalOf(() => checkResultPath(path, LOW_RANK))).toBeUndefined();
});

test("a .mat file needs room for its snapshots twice, and those beside a checkpoint have theirs already", () => {
  const { path, write } = scratch();
  vi.spyOn(os, "totalmem").mockReturnValue(2 ** 31);
  vi.spyOn(fs, "statfsSync").mockReturnValue({ blocks: 2 ** 20, bavail: 100, bsize: 2 ** 20 });
  expect(refusalOf(() => checkResultPath(path("r.mat"), FULL)).message).toContain("needs 240 MiB");
  const check = () => checkResultPath(path("r.npz"), FULL, { checkpoint: path("state") });
  expect(refusalOf(check).message).toContain("needs 128 MiB");
  fs.truncateSync(write("state.snapshots", ""), 2 ** 25);
  expect(refusalOf(check)).toBeUndefined();
});

test("a result that cannot fit on its disk is refused before the solve, unless the disk has no known size", () => {
  const path = scratch().path("r.npz");
  const disk = vi.spyOn(fs, "statfsSync").mockReturnValue({ blocks: 2 ** 20, bavail: 512, bsize: 4096 });
  expect(refusalOf(() => checkResultPath(path, LOW_RANK)).message).toContain("needs 129 MiB, but 2 MiB is free");
  expect(refusalOf(() => checkResultPath(path, LOW_RANK, { factors: true }))).toBeUndefined();
  disk.mockReturnValue({ blocks: 0, bavail: 0, bsize: 4096 });
  expect(refusalOf(() => checkResultPath(path, FULL))).toBeUndefined();
});

test("a result whose folder went during the solve is saved in the temporary folder", async () => {
  const { folder, path } = scratch();
  vi.stubEnv("TMPDIR", folder);
  const result = madeUpResult([6, 4]);
  const { message } = await saveOrRescue(path("gone/r.mat"), result, {}).catch((error) => error);
  const [, copy] = /does not exist\. The result is in (.*r\.mat) instead/.exec(message);
  expect((await loadResult(copy)).snapshots).toEqual(result.snapshots);
});

test("if no disk has room, the first failure is reported and nothing is left behind", async () => {
  const { folder, write } = scratch();
  vi.stubEnv("TMPDIR", folder);
  const path = write("r.npz", "older");
  vi.spyOn(fs, "writeSync").mockImplementation(() => {
    throw Object.assign(new Error(), { errno: -os.constants.errno.ENOSPC });
  });
  await expect(saveOrRescue(path, madeUpResult([6, 4]), {})).rejects.toThrow(/r\.npz: no space left on device\.$/);
  expect(fs.readdirSync(folder)).toEqual(["r.npz"]);
  expect(fs.readFileSync(path, "utf8")).toBe("older");
});

import { spawnSync } from "node:child_process";
import fs, {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { basename } from "node:path";
import os from "node:os";
import { callbackify } from "node:util";
import { afterEach, expect, test, vi } from "vitest";
import {
  checkWritable,
  isSameFile,
  removeAbandoned,
  removeWithLeftovers,
  temporaryFor,
  writeAtomically,
} from "../../src/node/atomic.js";
import { refusalOf } from "../problem/problems.js";
import { scratch } from "./scratch.js";

afterEach(() => vi.restoreAllMocks());

test("a write that fails leaves the older file and nothing else", async () => {
  const { folder, write } = scratch();
  const path = write("r.npz", "older");
  const failing = async (sink) => {
    await sink(Uint8Array.of(1, 2, 3), 0);
    throw new Error("halfway");
  };
  await expect(writeAtomically(path, failing)).rejects.toThrow("halfway");
  expect(readFileSync(path, "utf8")).toBe("older");
  expect(readdirSync(folder)).toEqual(["r.npz"]);
});

test("a link stays a link, and its file keeps its permissions", async () => {
  const { path, write } = scratch();
  chmodSync(write("real", "older"), 0o600);
  symlinkSync("real", path("link"));
  await writeAtomically(path("link"), "newer");
  expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(path("real"), "utf8")).toBe("newer");
  expect(statSync(path("real")).mode & 0o777).toBe(0o600);
});

test("a path that cannot be written is found without leaving a trace", () => {
  const { folder, path, write } = scratch();
  write("file", "");
  expect(refusalOf(() => checkWritable(path("none/r.npz"))).message).toContain("does not exist");
  expect(refusalOf(() => checkWritable(path("file/r.npz"))).message).toContain("Cannot write");
  expect(refusalOf(() => checkWritable(path("n".repeat(300)))).message).toContain("too long");
  expect(refusalOf(() => checkWritable(folder)).message).toContain("it is a folder");
  expect(refusalOf(() => checkWritable(path("r.npz")))).toBeUndefined();
  expect(readdirSync(folder)).toEqual(["file"]);
});

test("removing a file takes its own leftovers alone", () => {
  const { folder, path, write } = scratch();
  for (const name of ["a", ".a.fgle-1.tmp", ".ab.fgle-1.tmp"]) write(name, "");
  removeWithLeftovers(path("a"));
  expect(readdirSync(folder)).toEqual([".ab.fgle-1.tmp"]);
});

test("what a dead writer left is removed, and what a living one may be writing is not", () => {
  const { folder, path, write } = scratch();
  const living = basename(temporaryFor(path("a")));
  const dead = living.replace(`_${process.pid}_`, `_${spawnSync(process.execPath, ["-v"]).pid}_`);
  const [remote, old] = [".b.fgle-elsewhere_1_x.tmp", ".c.fgle-elsewhere_1_x.tmp"];
  for (const name of [living, dead, remote, old, "a.tmp"]) write(name, "");
  utimesSync(path(old), 0, 0);
  removeAbandoned(folder);
  expect(readdirSync(folder)).toEqual([living, remote, "a.tmp"]);
});

test("a chain of links to a file that does not exist yet leads to that file", async () => {
  const { path } = scratch();
  mkdirSync(path("disk/runs"), { recursive: true });
  symlinkSync("disk/runs", path("runs"));
  symlinkSync("../real", path("disk/runs/second"));
  symlinkSync("runs/second", path("first"));
  expect(isSameFile(path("first"), path("disk/real"))).toBe(true);
  await writeAtomically(path("first"), "new");
  expect(readFileSync(path("disk/real"), "utf8")).toBe("new");
  expect(["first", "runs/second"].map((name) => lstatSync(path(name)).isSymbolicLink())).toEqual([true, true]);
});

test("a link into a missing folder, and a loop of links, are refused", () => {
  const { path } = scratch();
  symlinkSync("gone/real", path("astray"));
  symlinkSync("loop", path("loop"));
  expect(refusalOf(() => checkWritable(path("astray"))).message).toMatch(/the folder .*gone does not exist/);
  expect(refusalOf(() => checkWritable(path("loop"))).message).toContain("its links form a loop");
});

test("files are compared, and not their names", () => {
  const { path, write } = scratch();
  linkSync(write("u0.npz", "values"), path("other name"));
  expect(isSameFile(path("other name"), path("u0.npz"))).toBe(true);
  expect(isSameFile(write("copy.npz", "values"), path("u0.npz"))).toBe(false);
  expect(isSameFile(path("new.npz"), path("u0.npz"))).toBe(false);
});

test("names that differ in case are one file just where the disk says so", () => {
  const { folder, path, write } = scratch();
  write("u0.npz", "values");
  const answers = () => [isSameFile(path("U0.npz"), path("u0.npz")), isSameFile(path("new"), path("NEW"))];
  const ignoresCase = fs.existsSync(path("U0.npz"));
  expect(answers()).toEqual([ignoresCase, ignoresCase]);

  for (const name of ["existsSync", "statSync"]) {
    const real = fs[name];
    const folded = (file) => folder + file.slice(folder.length).toLowerCase();
    vi.spyOn(fs, name).mockImplementation((file, ...rest) => real(folded(file), ...rest));
  }
  expect(answers()).toEqual([true, true]);
  expect(readdirSync(folder)).toEqual(["u0.npz"]);
});

test("a rename is tried again while another program holds the file, and not after any other failure", async () => {
  const { folder, write } = scratch();
  const path = write("r.npz", "older");
  const { renameSync } = fs;
  let failures = ["EPERM", "EBUSY", "EACCES"];
  const rename = (from, to) => {
    const code = failures.shift();
    if (code) throw Object.assign(new Error(code), { code, errno: -os.constants.errno[code] });
    renameSync(from, to);
  };
  vi.spyOn(fs, "renameSync").mockImplementation(rename);
  vi.spyOn(fs, "rename").mockImplementation(callbackify(async (from, to) => rename(from, to)));
  await writeAtomically(path, "newer");
  expect([failures, readFileSync(path, "utf8")]).toEqual([[], "newer"]);

  failures = ["EROFS", "EROFS"];
  await expect(writeAtomically(path, "newest")).rejects.toThrow("r.npz: read-only file system");
  expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["r.npz"], "newer"]);
});

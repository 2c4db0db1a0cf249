import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { checkWritable, removeWithLeftovers, writeAtomically } from "../../src/node/atomic.js";
import { refusalOf } from "../problem/problems.js";
import { scratch } from "./scratch.js";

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
